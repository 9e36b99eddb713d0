(** Whatever [run] returns is derivable in IFL, for any program, store and changes. *)

From Adjudge Require Export StrategyFacts.
From Adjudge.Ifl Require Export Rounds History.
From Adjudge.Ifl Require Import AlgorithmFacts.

(** [r] evaluates [t] in [α], with nothing marked and nothing to reuse. *)
Definition starts (α : store) (μ : nat) (t : expr) (r : round) : Prop :=
  input r = α ∧
  ∃ χ R, stable Repaired (State α μ Nothing TEmpty) t (answer r) (State (output r) (identifiers r) χ R) (past r).

(** [r] propagates the change [c] through the round [last]. *)
Record follows (last : round) (c : change) (r : round) : Prop := {
  follows_input : input r = put_all c (input last);
  follows_answer : answer r = answer last;
  follows_apart : c.*1 ## alloc (past last);
  follows_propagation : ∃ χ,
    stable_propagation Repaired (Memory (put_all c (output last)) (identifiers last) (add_all c.*1 Nothing))
      (past last) (Memory (output r) (identifiers r) χ) (past r)
}.

(** What holds between rounds, where allocation began at [lowest]. *)
Record settled (lowest : loc) (r : round) : Prop := {
  settled_input : domain_below lowest (input r);
  settled_bound : (lowest ≤ unused (final r))%positive;
  settled_output : domain_below (unused (final r)) (output r);
  settled_past : placed lowest (unused (final r)) (past r)
}.

Lemma settled_alloc lowest r l : settled lowest r → l ∈ alloc (past r) → (lowest ≤ l)%positive.
Proof. intros [_ _ _ Hall%placed_alloc] Hin. apply (proj1 (Forall_forall _ _) Hall _ Hin). Qed.

Lemma first_round_spec fuel cutoff lowest α μ t r :
  domain_below lowest α → first_round fuel cutoff lowest α μ t = Done r → settled lowest r ∧ starts α μ t r.
Proof.
  unfold first_round. intros Hα Hrun.
  destruct (evaluate _ _ _ _ _ _ _) as [[v [α' μ' χ' R] T s]| |] eqn:Hcall; [|done..]. injection Hrun as <-.
  destruct (algorithm_sound cutoff Nothing lowest lowest (reflexivity _) (S fuel)) as [Hevaluate _].
  destruct (Hevaluate _ _ _ _ _ _ _ _ Hcall) as (Hholds & [? _] & ? & ?); [done..|].
  split; [done|]. split; [done|]. by exists χ', R.
Qed.

Lemma changed_spec c : changed c = c.*1.
Proof. induction c as [|[]]; csimpl; congruence. Qed.

Lemma next_round_spec fuel cutoff lowest last c r :
  settled lowest last → keys_below lowest c → next_round fuel cutoff last c = Done r →
  settled lowest r ∧ follows last c r.
Proof.
  unfold next_round. rewrite changed_spec. intros Hlast Hc Hrun. pose proof Hlast as [? Hbound ? ?].
  destruct (propagate _ _ _ _ _ _ _) as [[[α' μ' χ'] T s]| |] eqn:Hcall; [|done..]. injection Hrun as <-.
  destruct (algorithm_sound cutoff (memo_keys (past last) Nothing) _ _ Hbound (S fuel)) as (_ & _ & Hpropagate).
  destruct (Hpropagate _ _ _ _ _ _ _ Hcall) as (Hholds & ? & Hlater & ?); [done|..].
  - split; [|by apply reusable_memo_keys]. apply domain_below_put_all; [|done].
    apply (Forall_impl _ _ _ Hc). simpl. lia.
  - simpl in Hlater. split; split; simpl; try done; [by apply domain_below_put_all|lia| |by exists χ'].
    intros l (entry & -> & Hentry)%elem_of_list_fmap ?%(settled_alloc _ _ _ Hlast).
    apply (proj1 (Pos.le_nlt lowest entry.1)); [done|]. exact (proj1 (Forall_forall _ _) Hc _ Hentry).
Qed.

Lemma first_fresh_spec lowest α changes :
  Forall (keys_below (first_fresh lowest α changes)) (entries α :: changes).
Proof. apply Forall_concat. exact (proj2 (above_keys_spec _ lowest _ (Pos.le_refl _))). Qed.

Lemma run_spec fuel cutoff lowest α μ t changes :
  rounds_meet (starts α μ t) follows changes (run fuel cutoff lowest α μ t changes) ∧
  ∀ r, Done r ∈ run fuel cutoff lowest α μ t changes → settled (first_fresh lowest α changes) r.
Proof.
  destruct (Forall_cons_1 _ _ _ (first_fresh_spec lowest α changes)) as [Hα%domain_below_entries Hchanges].
  eapply (rounds_spec (next_round fuel cutoff) (rounds_from fuel cutoff)); [by intros ? []| |exact Hchanges|].
  - intros last c r. apply next_round_spec.
  - intros r. by apply first_round_spec.
Qed.

Theorem run_derivable fuel cutoff lowest α μ t changes :
  rounds_meet (starts α μ t) follows changes (run fuel cutoff lowest α μ t changes).
Proof. apply run_spec. Qed.

(** Allocation is fresh: no round allocates a location of its input. *)
Theorem run_allocates_fresh fuel cutoff lowest α μ t changes r l :
  Done r ∈ run fuel cutoff lowest α μ t changes → l ∈ alloc (past r) → get l (input r) = None.
Proof. intros Hsettled%run_spec ?. eauto using domain_below_fresh, settled_input, settled_alloc. Qed.

(** Each round ends a history, whose inputs have whatever those of the rounds have. *)
Lemma run_history (P : store → Prop) fuel cutoff lowest α μ t changes :
  let rounds := run fuel cutoff lowest α μ t changes in
  (∀ r, Done r ∈ rounds → P (input r)) →
  ∀ r, Done r ∈ rounds →
  ∃ earlier, history Repaired t (input r :: earlier) (answer r) (output r) (identifiers r) (past r) ∧ Forall P earlier.
Proof.
  intros rounds HP. refine (rounds_induction _ _ _ _ rounds (run_derivable _ _ _ _ _ _ _) _ _).
  - intros r (<- & ? & ? & ?). exists []. split; [by econstructor|done].
  - intros last c r ? _ (earlier & ? & ?) [-> -> ? [? ?]]. exists (input last :: earlier).
    split; [by econstructor|auto].
Qed.
