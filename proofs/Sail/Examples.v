(** Runs that meet the hypotheses of SAIL's theorems, and counterexamples that mark their limits. *)

From Adjudge.Sail Require Import Consistency.

Local Notation a := 1%positive.
Local Notation b := 2%positive.
Local Notation c := 3%positive.
Local Notation d := 4%positive.

(** Builds a derivation from the shape of the term or trace; the goal's trace picks the new locations. *)
Local Ltac derive :=
  simpl;
  lazymatch goal with
  | |- evaluation _ _ _ _ _ _ => econstructor; derive
  | |- propagation _ _ _ _ _ => econstructor; derive
  | |- hit_free _ _ _ _ _ _ => econstructor; derive
  | |- _ ## _ => set_solver
  | |- _ ≠ _ => discriminate
  | |- _ = _ => reflexivity
  end.

(** Lets a derivation compute its step count and final store. *)
Local Lemma evaluation_computed σ e k k' v σ1 σ1' T :
  evaluation σ e k' v σ1' T → k' = k → σ1' = σ1 → evaluation σ e k v σ1 T.
Proof. by intros ? <- <-. Qed.

Local Ltac run := eapply evaluation_computed; [derive | reflexivity..].

(** * Stores with a cycle *)

(** [a] holds a number and points to [b], which points back. *)
Definition ring (n : Z) : store := put_all [(a, Pair (Int n) (Loc b)); (b, Loc a)] Nothing.

Lemma ring_reach n roots l : roots ⊆ [a; b] → reachable (ring n) roots l → l = a ∨ l = b.
Proof.
  intros Hroots. induction 1 as [l Hin%Hroots|l v l' _ [-> | ->] [= <-] Hin]; simpl in Hin;
    rewrite ?elem_of_cons, elem_of_nil in Hin; tauto.
Qed.

Lemma ring_contains n roots : roots ⊆ [a; b] → contains_reach (ring n) roots.
Proof. intros Hroots l [-> | ->]%ring_reach; [by eexists..|done]. Qed.

Lemma valid_in_ring n e k v σ' T :
  evaluation (ring n) e k v σ' T → locations e ⊆ [a; b] → alloc T ## [a; b] → valid (ring n) e k v σ' T.
Proof.
  intros Hrun Hroots Hfresh. split; [done|by apply ring_contains|].
  intros l Hin Hreach%ring_reach; [|done]. apply (Hfresh l Hin). rewrite !elem_of_cons. tauto.
Qed.

(** * A memo hit with a changed read *)

(** [let r = mod () in let _ = (read a as x in write r <- (x, r)) in r], which makes a cycle of its own. *)
Definition snapshot : expr :=
  Let (Mod Unit) (Let (Read (Loc a) (Write (Var 1) (Pair (Var 0) (Var 1)))) (Value (Var 1))).

Definition snapshot_cell (n : Z) (r : loc) : value := Pair (Pair (Int n) (Loc b)) (Loc r).

Definition snapshot_store (n : Z) (r : loc) : store := put r (snapshot_cell n r) (ring n).

Definition snapshot_trace (n : Z) (r : loc) : trace :=
  TLet (TMod r Unit)
    (TLet (TRead a (Pair (Int n) (Loc b)) (Write (Loc r) (Pair (Var 0) (Loc r)))
             (TWrite r (snapshot_cell n r)))
          TEmpty).

Example snapshot_run : evaluation (ring 0) snapshot 5 (Loc c) (snapshot_store 0 c) (snapshot_trace 0 c).
Proof. run. Qed.

Example snapshot_propagation :
  propagation (ring 7) (snapshot_trace 0 c) 2 (snapshot_store 7 c) (snapshot_trace 7 c).
Proof.
  eapply (Propagation_Let _ _ _ 0 2); [constructor| |set_solver].
  eapply (Propagation_Let _ _ _ 2 0); [|constructor|set_solver].
  apply (Propagation_ReadCh _ _ _ _ _ _ 1); [done..|run].
Qed.

Example snapshot_hit :
  evaluation (ring 7) (Memo snapshot) 7 (Loc c) (snapshot_store 7 c) (snapshot_trace 7 c).
Proof. exact (Evaluation_Memo _ _ _ _ _ _ _ _ _ _ snapshot_run snapshot_propagation). Qed.

Example memo_elimination_example :
  evaluation (ring 0) snapshot 5 (Loc c) (snapshot_store 0 c) (snapshot_trace 0 c) ∧
  propagation (ring 7) (snapshot_trace 0 c) 2 (snapshot_store 7 c) (snapshot_trace 7 c) ∧
  ∃ j, j ≤ 5 + 2 ∧ evaluation (ring 7) snapshot j (Loc c) (snapshot_store 7 c) (snapshot_trace 7 c).
Proof. split_and!; eauto using memo_elimination, snapshot_run, snapshot_propagation. Qed.

Example complete_memo_elimination_example :
  evaluation (ring 7) (Memo snapshot) 7 (Loc c) (snapshot_store 7 c) (snapshot_trace 7 c) ∧
  ∃ j, j ≤ 7 ∧ hit_free (ring 7) (Memo snapshot) j (Loc c) (snapshot_store 7 c) (snapshot_trace 7 c).
Proof. exact (conj snapshot_hit (complete_memo_elimination _ _ _ _ _ _ snapshot_hit)). Qed.

Example miss_is_hit_example :
  (∃ j, hit_free (ring 7) (Memo snapshot) j (Loc c) (snapshot_store 7 c) (snapshot_trace 7 c)) ∧
  propagation (ring 7) (snapshot_trace 7 c) 0 (snapshot_store 7 c) (snapshot_trace 7 c).
Proof.
  destruct complete_memo_elimination_example as (_ & j & _ & Hrun).
  split; [by exists j|exact (proj2 (miss_is_hit _ _ _ _ _ _ Hrun))].
Qed.

Example hit_in_same_store_is_miss_example k σ' T :
  (∃ j, hit_free (ring 7) (Memo snapshot) j (Loc c) (snapshot_store 7 c) (snapshot_trace 7 c)) ∧
  propagation (ring 7) (snapshot_trace 7 c) 0 (snapshot_store 7 c) (snapshot_trace 7 c) ∧
  (propagation (ring 7) (snapshot_trace 7 c) k σ' T → k = 0 ∧ σ' = snapshot_store 7 c ∧ T = snapshot_trace 7 c).
Proof.
  destruct miss_is_hit_example as [[j Hrun] Hsame].
  split_and!; [by exists j|done|exact (hit_in_same_store_is_miss _ _ _ _ _ _ _ _ _ Hrun)].
Qed.

(** This run misses, and allocates another location than the hit. *)
Example snapshot_miss :
  evaluation (ring 7) (Memo snapshot) 5 (Loc d) (snapshot_store 7 d) (snapshot_trace 7 d).
Proof. apply Evaluation_MemoMiss. run. Qed.

Example valid_evaluations_isomorphic_example :
  valid (ring 7) (Memo snapshot) 7 (Loc c) (snapshot_store 7 c) (snapshot_trace 7 c) ∧
  valid (ring 7) (Memo snapshot) 5 (Loc d) (snapshot_store 7 d) (snapshot_trace 7 d) ∧
  isomorphic_results (ring 7) (Memo snapshot) (Loc c) (snapshot_store 7 c) (Loc d) (snapshot_store 7 d).
Proof.
  split_and!; [..|eapply valid_evaluations_isomorphic];
    (apply valid_in_ring; [exact snapshot_hit || exact snapshot_miss|set_solver..]).
Qed.

(** The hypotheses of Definition 4.1 hold for an open term whose hole is inside a value, under a binder:
    [(fun x -> let _ = memo snapshot in x) 42]. The run takes the memo hit above. *)
Example consistency_example :
  let e := Let (Memo snapshot) (Value (Var 1)) in
  let C := InApply1 (InFun Hole) (Int 42) in
  scope e = 1 ∧ closes C (scope e) ∧ contains_reach (ring 7) (context_locations C ++ locations e) ∧
  returns (ring 7) (plug C e) (Int 42) ∧ ∀ v, returns (ring 7) (plug C e) v → v = Int 42.
Proof.
  intros e C. assert (Hreturns : returns (ring 7) (plug C e) (Int 42)).
  { do 3 eexists. apply valid_in_ring.
    - apply Evaluation_Apply. eapply Evaluation_Let; [exact snapshot_hit|derive..].
    - set_solver.
    - set_solver. }
  split_and!; [done|done|apply ring_contains; set_solver|done|].
  apply (proj1 (consistency e) C); [done|apply ring_contains; set_solver|done].
Qed.

(** The first run is invalid, for it allocates [a]; the second may start in any store. *)
Example integer_results_agree_example σ k v σ' T :
  let e := Let (Memo snapshot) (Value (Int 42)) in
  (∃ k1 σ1 T1, evaluation (ring 0) e k1 (Int 42) σ1 T1 ∧ a ∈ alloc T1) ∧
  (∃ k2 σ2 T2, evaluation (ring 7) e k2 (Int 42) σ2 T2) ∧
  (evaluation σ e k v σ' T → v = Int 42).
Proof.
  intros e. eassert (Hinvalid : evaluation (ring 0) e _ (Int 42) _ _).
  { eapply Evaluation_Let; [apply Evaluation_MemoMiss|derive|].
    - eapply Evaluation_Let; [apply (Evaluation_Mod _ _ a)|derive..].
    - set_solver. }
  split_and!.
  - do 3 eexists. split; [exact Hinvalid|set_solver].
  - do 3 eexists. eapply Evaluation_Let; [exact snapshot_hit|derive..].
  - by eapply integer_results_agree.
Qed.

(** * Validity cannot be dropped

    In [let _ = mod () in a], a run that allocates the reachable [a] overwrites it. *)
Example isomorphism_needs_validity :
  let e := Let (Mod Unit) (Value (Loc a)) in
  let T l := TLet (TMod l Unit) TEmpty in
  valid (ring 0) e 2 (Loc a) (put c Unit (ring 0)) (T c) ∧
  evaluation (ring 0) e 2 (Loc a) (put a Unit (ring 0)) (T a) ∧
  ¬ isomorphic_results (ring 0) e (Loc a) (put c Unit (ring 0)) (Loc a) (put a Unit (ring 0)).
Proof.
  split_and!; [apply valid_in_ring; [run|set_solver..] | run |].
  intros (f & _ & [= Hfixed] & [_ _ Hcontents]).
  destruct (Hcontents a) as (v & [= <-] & Hget); [apply reachable_root; left|].
  rewrite <-Hfixed in Hget. discriminate Hget.
Qed.

(** * Contextual equivalence tells programs apart *)

Example contexts_observe_results : ¬ contextually_equivalent (Value (Int 0)) (Value (Int 1)).
Proof.
  assert (Hreturns : ∀ n, returns (ring 0) (Value (Int n)) (Int n)).
  { intros n. do 3 eexists. apply valid_in_ring; [constructor|set_solver..]. }
  intros [Happroximates _].
  destruct (Happroximates Hole (ring 0) 0%Z) as [_ Hsame];
    [done|apply ring_contains; set_solver|apply Hreturns|].
  discriminate (Hsame _ (Hreturns 1%Z)).
Qed.

(** Both writes return [()]. The context [let _ = [] in let _ = (read a as x in let _ = 1 / x in ()) in 0]
    gets stuck after the second. *)
Example contexts_observe_writes : ¬ contextually_equivalent (Write (Loc a) (Int 1)) (Write (Loc a) (Int 0)).
Proof.
  set (C := InLet1 Hole
    (Let (Read (Loc a) (Let (Prim Divide (Int 1) (Var 0)) (Value Unit))) (Value (Int 0)))).
  intros [Happroximates _]. destruct (Happroximates C (ring 0) 0%Z) as [(v & k & σ' & T & Hvalid) _].
  - done.
  - apply ring_contains. set_solver.
  - do 3 eexists. apply valid_in_ring; [derive|set_solver..].
  - inversion Hvalid as [? ? ? ? ? ? (j & _ & Hrun)%complete_memo_elimination _ _]. subst. clear -Hrun.
    repeat match goal with
    | Hget : get _ (put _ _ _) = Some _ |- _ => rewrite get_put_same in Hget; simplify_eq
    | Hstep : hit_free _ (Write _ _) _ _ _ _ |- _ => inversion Hstep; clear Hstep; subst
    | Hstep : hit_free _ _ _ _ _ _ |- _ =>
        simpl in Hstep; inversion Hstep; clear Hstep; subst; try discriminate
    end.
Qed.
