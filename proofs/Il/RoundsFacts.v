(** Each round of [run] is a balanced reduction in [sparing] steps, whatever the program. *)

From Adjudge Require Import StrategyFacts.
From Adjudge.Il Require Export Rounds AlgorithmFacts.

(** The round's steps lead from its start, in its input, to its results. *)
Definition ran (m : variant) (r : round) : Prop :=
  store_of (start r) = input r ∧
  ∃ c, leads m (start r) (steps r) c ∧ finish c = Some (final_trace r, output r, answer r).

(** The round evaluates the program, with [T] to reuse. *)
Definition evaluates (m : variant) (ρ : environment) (e : expr) (T : trace) (r : round) : Prop :=
  start r = Traced [] T (input r) [] ρ (Expr e) ∧ ran m r ∧
  balanced_evaluation (sparing m) T (input r) ρ (Expr e) (final_trace r) (output r) (answer r).

Definition propagates (m : variant) (T : trace) (r : round) : Prop :=
  start r = Traced [] T (input r) [] Nothing Propagate ∧ ran m r ∧
  balanced_propagation (sparing m) T (input r) (final_trace r) (output r) (answer r).

Definition follows (m : variant) (ρ : environment) (e : expr) (last : round) (c : change) (r : round)
    : Prop :=
  input r = put_all c (input last) ∧
  (propagates m (final_trace last) r ∨ evaluates m ρ e (final_trace last) r).

Local Definition as_result (o : outcome) : result traced unit round :=
  match o with Completed r => Done r | StuckAt c => Stuck c tt | Exhausted => OutOfFuel end.

(** There is an outcome for the start and for each change, up to the first failure. If they are
    [Completed], the first meets [this], and each other meets [later], given the round and change
    before it. *)
Definition outcomes_meet (this : round → Prop) (later : round → change → round → Prop)
    (changes : list change) (outcomes : list outcome) : Prop :=
  rounds_meet this later changes (map as_result outcomes).

(** No input has a location that the strategy allocates. *)
Definition ready (base next : loc) (σ : store) (T : trace) : Prop :=
  (base ≤ next)%positive ∧ domain_below base σ ∧ taken base next (allocated_in T).

Lemma ready_invariant base next σ T κ ρ α : ready base next σ T → invariant base next (Traced [] T σ κ ρ α).
Proof.
  intros (? & Hbelow & Htaken). split; simpl; rewrite ?app_nil_r; [done|intros l ?%Hbelow; lia|done|].
  intros l ?%Htaken (? & ? & ?). enough (l < base)%positive by lia. eauto.
Qed.

Lemma run_from_spec fuel m base next T σ ρ α r :
  run_from fuel m next (Traced [] T σ [] ρ α) = Completed r → ready base next σ T →
  input r = σ ∧ start r = Traced [] T σ [] ρ α ∧ ran m r ∧ ready base (next_fresh r) σ (final_trace r).
Proof.
  unfold run_from. intros Hrun Hready. destruct (drive _ _ _ _) as [[c next' ? ? ?]|] eqn:Hdrive; [|done].
  destruct (finish c) as [[[T' σ'] ws]|] eqn:Hfinish; [|done]. injection Hrun as <-.
  apply (drive_sound m base (Traced [] T σ [] ρ α)) in Hdrive as (? & Hinvariant & _).
  2: { split; [constructor|]. split; [by apply ready_invariant|done]. }
  do 2 (split; [done|]). split; [by split; [|exists c]|].
  apply finish_spec in Hfinish as (Π & -> & Hback%rewind_complete).
  destruct (rewind_separated _ _ _ _ _ _ _ _ _ Hback Hinvariant) as [? _ Htaken _].
  simpl in Htaken. rewrite app_nil_r in Htaken. split; [done|]. split; [apply Hready|done].
Qed.

Lemma run_from_evaluates fuel m base next T σ ρ e r :
  run_from fuel m next (Traced [] T σ [] ρ (Expr e)) = Completed r → ready base next σ T →
  ready base (next_fresh r) (input r) (final_trace r) ∧ input r = σ ∧ evaluates m ρ e T r.
Proof.
  intros Hrun Hready. destruct (run_from_spec _ _ _ _ _ _ _ _ _ Hrun Hready) as (<- & Hstart & Hran & ?).
  do 4 (split; [done|]). destruct Hran as (_ & c & ?%leads_sparing & ?).
  apply balanced_evaluation_finish. rewrite <-Hstart. eauto.
Qed.

Lemma run_from_propagates fuel m base next T σ r :
  run_from fuel m next (Traced [] T σ [] Nothing Propagate) = Completed r → ready base next σ T →
  ready base (next_fresh r) (input r) (final_trace r) ∧ input r = σ ∧ propagates m T r.
Proof.
  intros Hrun Hready. destruct (run_from_spec _ _ _ _ _ _ _ _ _ Hrun Hready) as (<- & Hstart & Hran & ?).
  do 4 (split; [done|]). destruct Hran as (_ & c & ?%leads_sparing & ?).
  apply balanced_propagation_finish. rewrite <-Hstart. eauto.
Qed.

Lemma next_round_follows fuel m base ρ e last c r :
  ready base (next_fresh last) (input last) (final_trace last) → keys_below base c →
  next_round fuel m ρ e last c = Completed r →
  ready base (next_fresh r) (input r) (final_trace r) ∧ follows m ρ e last c r.
Proof.
  intros (? & ? & ?) ? Hrun. unfold next_round, follows in *.
  assert (ready base (next_fresh last) (put_all c (input last)) (final_trace last)).
  { split; auto using domain_below_put_all. }
  split_step Hrun.
  - edestruct run_from_propagates as (? & ? & ?); eauto.
  - edestruct run_from_evaluates as (? & ? & ?); eauto.
Qed.

Lemma first_fresh_above σ ρ changes :
  domain_below (first_fresh σ ρ changes) σ ∧ Forall (keys_below (first_fresh σ ρ changes)) changes.
Proof.
  assert (Hcells : ∀ cells found, in_cells cells found = in_cells cells [] ++ found).
  { induction cells as [|[? [|l]] cells IH]; intros found; simpl; [done..|].
    by rewrite IH, (IH [l]), <-app_assoc. }
  assert (Hlast : ∀ ls l bound, above (ls ++ [l]) bound = above (l :: ls) bound).
  { induction ls as [|k ls IH]; intros l bound; [done|]. simpl. rewrite IH. simpl. f_equal. lia. }
  eapply (above_inputs (λ b, match b with Garbage => [] | Block _ cells => in_cells (entries cells) [] end)
           above_blocks above_changes); [|by intros []|done].
  intros [|[l [|? cells]] rest] bound; [done..|]. cbn [above_blocks]. by rewrite Hcells, Hlast.
Qed.

Lemma run_spec fuel m σ ρ e changes :
  outcomes_meet (λ r, input r = σ ∧ evaluates m ρ e [] r) (follows m ρ e) changes (run fuel m σ ρ e changes) ∧
  ∀ r, Completed r ∈ run fuel m σ ρ e changes →
    ready (first_fresh σ ρ changes) (next_fresh r) (input r) (final_trace r).
Proof.
  unfold run. destruct (first_fresh_above σ ρ changes) as [Hσ Hchanges].
  revert Hσ Hchanges. generalize (first_fresh σ ρ changes). intros base Hσ Hchanges.
  set (is_ready r := ready base (next_fresh r) (input r) (final_trace r)).
  enough (Hrounds : ∀ first (this : round → Prop), (∀ r, first = Completed r → is_ready r ∧ this r) →
    outcomes_meet this (follows m ρ e) changes (rounds_from fuel m ρ e first changes) ∧
    ∀ r, Completed r ∈ rounds_from fuel m ρ e first changes → is_ready r).
  { apply Hrounds. intros r Hrun. apply (run_from_evaluates _ _ _ _ _ _ _ _ _ Hrun).
    split; [done|]. split; [done|]. split; [constructor|by intros ? ?%elem_of_nil]. }
  induction Hchanges as [|c changes ? _ IH]; intros [last| |] this Hfirst; simpl;
    try (split; [done|by intros ? ?%elem_of_list_singleton]); destruct (Hfirst last eq_refl).
  - split; [done|]. by intros ? [= ->]%elem_of_list_singleton.
  - destruct (IH (next_round fuel m ρ e last c) (follows m ρ e last c)); [intros ?; by apply next_round_follows|].
    split; [done|]. intros ? [[= ->]|?]%elem_of_cons; auto.
Qed.

Theorem run_derivable fuel m σ ρ e changes :
  outcomes_meet (λ r, input r = σ ∧ evaluates m ρ e [] r) (follows m ρ e) changes (run fuel m σ ρ e changes).
Proof. apply run_spec. Qed.

(** [rounds_induction], for IL's own type of outcomes. *)
Lemma run_induction (P : round → Prop) fuel m σ ρ e changes :
  let outcomes := run fuel m σ ρ e changes in
  (∀ r, input r = σ → evaluates m ρ e [] r → P r) →
  (∀ last c r, Completed last ∈ outcomes → c ∈ changes → P last → follows m ρ e last c r → P r) →
  ∀ r, Completed r ∈ outcomes → P r.
Proof.
  intros outcomes Hfirst Hlater r Hin%(elem_of_list_fmap_1 as_result). revert r Hin.
  apply (rounds_induction P _ _ _ _ (run_derivable fuel m σ ρ e changes)); [intros ? []; auto|].
  intros last c r ([] & [= ->] & ?)%(elem_of_list_fmap as_result). by apply Hlater.
Qed.

(** [steps] is the run, and each of its steps is [sparing]. *)
Theorem run_replays fuel m σ ρ e changes r :
  Completed r ∈ run fuel m σ ρ e changes →
  ∃ c, replay m (start r) (rev (steps r)) = Some c ∧ leads m (start r) (steps r) c ∧
       finish c = Some (final_trace r, output r, answer r).
Proof.
  intros Hin. enough (ran m r) as (_ & c & ? & ?) by eauto using leads_replay. revert r Hin.
  apply run_induction; [by intros r _ (_ & ? & _)|]. by intros ? ? r _ _ _ [_ [(_ & ? & _)|(_ & ? & _)]].
Qed.
