(** Whatever [run] returns is derivable in SAIL, for any program, store and changes. *)

From Adjudge.Sail Require Export Rounds History.
From Adjudge.Sail Require Import Stamps AlgorithmFacts.

(** The round is an evaluation of [e] in its own input, and allocates no location twice. *)
Definition evaluates (e : expr) (r : round) : Prop :=
  (∃ k, evaluation (input r) e k (answer r) (output r) (erase (past r))) ∧ NoDup (alloc (erase (past r))).

Definition starts (σ : store) (e : expr) (r : round) : Prop :=
  input r = σ ∧ evaluates e r ∧ hits (events (final r)) = [].

(** [r] propagates the change [c] through the round [last]. *)
Record follows (e : expr) (last : round) (c : change) (r : round) : Prop := {
  follows_input : input r = put_all c (input last);
  follows_answer : answer r = answer last;
  follows_propagation : ∃ k, propagation (input r) (erase (past last)) k (output r) (erase (past r));
  follows_evaluates : evaluates e r;
  follows_hits_once : NoDup (hits (events (final r)));
  follows_hits point : point ∈ hits (events (final r)) → point ∈ memo_points (past last) ∧ reusable point
}.

(** What holds between rounds, where allocation began at [lowest]. *)
Record settled (lowest : loc) (e : expr) (r : round) : Prop := {
  settled_records : records (input r) e (answer r) (output r) (past r);
  settled_tidy : tidy lowest (next (final r)) (outline_of (past r));
  settled_input : domain_below lowest (input r)
}.

Lemma settled_evaluates lowest e r : settled lowest e r → evaluates e r.
Proof.
  intros [Hrecords Hdistinct%tidy_distinct _]. rewrite allocations_outline in Hdistinct.
  split; [by apply records_evaluation|done].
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
  assert (Hsettled : settled lowest e (Round σ v σ' h s)).
  { split; [|done..]. refine (proj1 (algorithm_records Nothing _ _) _ _ _ _ _ _ _ _ Hcall).
    by intros ? ?%offers_nothing. }
  split; [done|]. split_and!; [done|by eapply settled_evaluates|].
  apply elem_of_nil_inv. by intros ? ?%Hhits%offers_nothing.
Qed.

Lemma next_round_spec fuel lowest e last c r :
  settled lowest e last → keys_below lowest c → next_round fuel last c = Done r →
  settled lowest e r ∧ follows e last c r.
Proof.
  unfold next_round. intros Hlast Hc Hrun. destruct (settled_evaluates _ _ _ Hlast) as [_ Hdistinct].
  destruct Hlast as [Hrecords Htidy Hinput].
  destruct (propagate _ _ _ _ _) as [[σ' h s]| |] eqn:Hcall; [|done..]. injection Hrun as <-.
  destruct (tidy_round start_of (index (past last) Nothing) _ _ _ s (outline_of h) Htidy) as (? & ? & Hhits).
  { intros old Hdated.
    destruct (algorithm_builds old (index (past last) Nothing)) with (fuel := S fuel) as [_ Hbuilds].
    - intros point Hin%offers_memo_points. revert point Hin. by eapply Forall_forall, memo_points_dated.
    - do 2 eexists. exact (Hbuilds _ _ _ _ _ _ _ Hcall Hdated). }
  destruct (algorithm_records (index (past last) Nothing)) with (fuel := S fuel) as [_ Hpropagate].
  { intros point ?%offers_memo_points. eapply Forall_forall; [by eapply memo_points_truthful|done]. }
  destruct (Hpropagate _ _ _ _ _ Hrecords _ _ _ _ _ Hcall) as [? Hpropagation].
  assert (Hsettled : settled lowest e (Round (put_all c (input last)) (answer last) σ' h s)).
  { split; [done..|]. by apply domain_below_put_all. }
  pose proof (settled_evaluates _ _ _ Hsettled) as Hevaluates.
  split; [done|]. split; [done|done|apply Hpropagation, Hevaluates|done|done|].
  intros point ?%Hhits%offers_memo_points. eauto using memo_points_reusable.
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
  eapply (rounds_spec (next_round fuel) (rounds_from fuel)); [by intros ? []| |exact Hchanges|].
  - intros last c r. apply next_round_spec.
  - intros r. by apply first_round_spec.
Qed.

Theorem run_derivable fuel σ e changes : rounds_meet (starts σ e) (follows e) changes (run fuel σ e changes).
Proof. apply run_spec. Qed.

(** Allocation is fresh: no round allocates a location of its input. *)
Theorem run_allocates_fresh fuel σ e changes r l :
  Done r ∈ run fuel σ e changes → l ∈ alloc (erase (past r)) → get l (input r) = None.
Proof.
  intros [_ Htidy Hinput]%run_spec. rewrite <-allocations_outline. by eapply tidy_fresh.
Qed.

Theorem run_valid fuel σ e changes r :
  Done r ∈ run fuel σ e changes → contains_reach (input r) (locations e) →
  ∃ k, valid (input r) e k (answer r) (output r) (erase (past r)).
Proof.
  intros Hin Hclosed. pose proof Hin as [[k Hevaluation] _]%run_spec%settled_evaluates.
  exists k. constructor; [done..|]. intros l Hnew [? ?]%Hclosed.
  eapply run_allocates_fresh in Hnew; [congruence|done].
Qed.
