(** Whatever [run] returns is derivable in AML, for any program, store and changes. *)

From Adjudge.Aml Require Export Rounds MemoTable.
From Adjudge.Aml Require Import Stamps AlgorithmFacts ReachabilityFacts.

(** The round is an evaluation of [e] in its own input, and allocates no location twice. *)
Definition evaluates (e : expr) (r : round) : Prop :=
  stable (input r) e (answer r) (output r) (erase (past r)) ∧ NoDup (alloc (erase (past r))).

Definition starts (σ : store) (e : expr) (r : round) : Prop :=
  input r = σ ∧ evaluates e r ∧ hits (events (final r)) = [].

(** [r] propagates the change [c] through the round [last]. *)
Record follows (e : expr) (last : round) (c : change) (r : round) : Prop := {
  follows_input : input r = put_all c (input last);
  follows_answer : answer r = answer last;
  follows_propagation : stable_propagation (input r) (erase (past last)) (output r) (erase (past r));
  follows_evaluates : evaluates e r;
  follows_hits_once : NoDup (hits (events (final r)));
  follows_hits point : point ∈ hits (events (final r)) → point ∈ memo_points (past last) ∧ valid_point point
}.

(** What holds between rounds, where allocation began at [lowest]. *)
Record settled (lowest : loc) (e : expr) (r : round) : Prop := {
  settled_records : records (input r) e (answer r) (output r) (past r);
  settled_tidy : tidy lowest (next (final r)) (outline_of (past r));
  settled_input : domain_below lowest (input r);
  settled_flag : well_formed_input r = is_well_formed (input r) e
}.

Lemma settled_evaluates lowest e r : settled lowest e r → evaluates e r.
Proof.
  intros [Hrecords Hdistinct%tidy_distinct _ _]. rewrite allocations_outline in Hdistinct.
  split; [by apply records_stable|done].
Qed.

Lemma settled_fresh lowest e r l : settled lowest e r → l ∈ alloc (erase (past r)) → get l (input r) = None.
Proof. intros [_ Htidy Hinput _]. rewrite <-allocations_outline. by eapply tidy_fresh. Qed.

Local Lemma reached_in_store σ e e' L l : well_formed σ e e' L → l ∈ L → is_Some (get l σ).
Proof.
  induction 1; try (select (_ ≡ _) (fun Hset => rewrite (Hset l)));
    rewrite ?elem_of_nil, ?elem_of_app, ?elem_of_cons; intuition (subst; eauto).
Qed.

Lemma settled_well_formed lowest e r :
  settled lowest e r → well_formed_input r = true →
  ∃ e' L, well_formed (input r) e e' L ∧ alloc (erase (past r)) ## L.
Proof.
  intros Hsettled. rewrite (settled_flag _ _ _ Hsettled). intros (e' & L & Hlift)%is_well_formed_spec.
  exists e', L. split; [done|]. intros l Hnew%(settled_fresh _ _ _ _ Hsettled) Hreached.
  destruct (reached_in_store _ _ _ _ _ Hlift Hreached). congruence.
Qed.

Lemma first_round_spec fuel lowest σ e r :
  domain_below lowest σ → first_round fuel lowest σ e = Done r → settled lowest e r ∧ starts σ e r.
Proof.
  unfold first_round. intros Hσ Hrun. destruct (evaluate _ _ _ _ _ _) as [[v σ' h s]| |] eqn:Hcall; [|done..].
  injection Hrun as <-.
  destruct (tidy_round start_of Nothing _ _ _ s (outline_of h) (tidy_blank lowest)) as (Htidy & _ & Hhits).
  { intros old _. destruct (algorithm_builds old Nothing) with (fuel := S fuel) as [Hbuilds _].
    - by intros ? ?%offers_nothing.
    - destruct (Hbuilds _ _ _ _ _ _ _ _ Hcall); eauto. }
  assert (Hsettled : settled lowest e (Round σ (is_well_formed σ e) v σ' h s)).
  { split; [|done..]. destruct (algorithm_records Nothing) with (fuel := S fuel) as [Hrecords _].
    - by intros ? ?%offers_nothing.
    - eapply Hrecords; [done|]. rewrite <-allocations_outline. apply Htidy. }
  split; [done|]. split_and!; [done|by eapply settled_evaluates|].
  apply elem_of_nil_inv. by intros ? ?%Hhits%offers_nothing.
Qed.

Lemma next_round_spec fuel lowest e last c r :
  settled lowest e last → keys_below lowest c → next_round fuel e last c = Done r →
  settled lowest e r ∧ follows e last c r.
Proof.
  unfold next_round. intros Hlast Hc. pose proof Hlast as [Hrecords Htidy Hinput _].
  set (memos := if well_formed_input last then _ else _).
  assert (Hoffers : ∀ point, offers memos point → point ∈ memo_points (past last) ∧ valid_point point).
  { subst memos. destruct (well_formed_input last) eqn:Hflag; [|by intros ? ?%offers_nothing].
    intros point ?%offers_memo_points. destruct (settled_well_formed _ _ _ Hlast Hflag) as (? & ? & ? & ?).
    split; [done|]. eapply Forall_forall; [by eapply memo_points_valid|done]. }
  destruct (propagate _ _ _ _ _) as [[σ' h s]| |] eqn:Hcall; [|done..]. intros [= <-].
  destruct (tidy_round start_of memos _ _ _ s (outline_of h) Htidy) as (Htidy' & ? & Hhits).
  { intros old Hdated. destruct (algorithm_builds old memos) with (fuel := S fuel) as (_ & _ & Hbuilds & _).
    - intros point [Hin _]%Hoffers. revert point Hin. by eapply Forall_forall, memo_points_dated.
    - do 2 eexists. exact (Hbuilds _ _ _ _ _ _ _ Hcall Hdated). }
  destruct (algorithm_records memos) with (fuel := S fuel) as (_ & _ & Hpropagate & _).
  { intros point [? _]%Hoffers. eapply Forall_forall; [by eapply (proj1 memo_points_truthful)|done]. }
  destruct (Hpropagate _ _ _ _ _ Hrecords _ _ _ _ _ Hcall); [rewrite <-allocations_outline; apply Htidy'|].
  refine ((λ Hsettled, conj Hsettled _) _).
  - split; simpl; eauto using settled_evaluates.
  - split; simpl; auto using domain_below_put_all.
Qed.

Lemma first_fresh_spec σ e changes :
  domain_below (first_fresh σ e changes) σ ∧ Forall (keys_below (first_fresh σ e changes)) changes.
Proof.
  eapply (above_inputs value_locations above_entries above_changes); [by intros []..|reflexivity].
Qed.

Lemma run_spec fuel σ e changes :
  rounds_meet (starts σ e) (follows e) changes (run fuel σ e changes) ∧
  ∀ r, Done r ∈ run fuel σ e changes → settled (first_fresh σ e changes) e r.
Proof.
  destruct (first_fresh_spec σ e changes) as [Hσ Hchanges].
  eapply (rounds_spec (next_round fuel e) (rounds_from fuel e)); [by intros ? []| |exact Hchanges|].
  - intros last c r. apply next_round_spec.
  - intros r. by apply first_round_spec.
Qed.

Theorem run_derivable fuel σ e changes : rounds_meet (starts σ e) (follows e) changes (run fuel σ e changes).
Proof. apply run_spec. Qed.

(** Allocation is fresh: no round allocates a location of its input. *)
Theorem run_allocates_fresh fuel σ e changes r l :
  Done r ∈ run fuel σ e changes → l ∈ alloc (erase (past r)) → get l (input r) = None.
Proof. intros Hsettled%run_spec. by eapply settled_fresh. Qed.

Theorem run_well_formed_input fuel σ e changes r :
  Done r ∈ run fuel σ e changes → well_formed_input r = true ↔ ∃ e' L, well_formed (input r) e e' L.
Proof. intros [_ _ _ ->]%run_spec. apply is_well_formed_spec. Qed.

Theorem run_valid fuel σ e changes r :
  Done r ∈ run fuel σ e changes → well_formed_input r = true →
  valid_stable (input r) e (answer r) (output r) (erase (past r)).
Proof.
  intros Hsettled%run_spec (e' & L & ? & ?)%(settled_well_formed _ _ _ Hsettled).
  econstructor; [by eapply settled_evaluates|done..].
Qed.
