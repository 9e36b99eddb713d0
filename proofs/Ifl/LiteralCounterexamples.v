(** A program that the rules of Literal.v get wrong, whichever branch a miss records. The two programs of
    Counterexamples.v go wrong there only if it records the matched events alone. *)

From Adjudge Require Import LocationSetFacts.
From Adjudge.Ifl Require Export Counterexamples.
From Adjudge.Ifl Require Literal.

(** [derive], for the literal rules. *)
Local Ltac derive_literally :=
  lazy;
  lazymatch goal with
  | |- _ = _ => reflexivity
  | |- Literal.stable _ (State ?α _ _ _) (Mod _) _ _ _ =>
      let l := eval vm_compute in (unused α) in eapply (Literal.stable_mod _ l); derive_literally
  | |- Literal.stable_expr _ (State ?α _ _ _) _ ?β (Return _) _ _ _ =>
      let copies := eval vm_compute in (unused_copies α β) in
      first [eapply Literal.stable_hit; [calculate|..]|eapply (Literal.stable_miss _ copies)]; derive_literally
  | |- copying _ _ _ _ _ => eapply copying_by_computation; calculate
  | |- Literal.changeable_propagation _ _ _ (TRead _ _ _) _ _ =>
      first [eapply Literal.changeable_keep_read; [calculate|]|eapply Literal.changeable_repeat_read]; derive_literally
  | |- _ => econstructor; derive_literally
  end.

(** After [change] to [input_to a], some history of [t] answers [found], and a pure run gives [expected]. *)
Definition answers_after (change : list (loc * value))
    (history : expr → list store → value → store → nat → trace → Prop) (t : expr) (found expected : Z) : Prop :=
  let input := put_all change (input_to a) in
  ∃ v α μ T t', history t [input; input_to a] v α μ T ∧ lift_value α v (Int found) ∧
                lift input t t' ∧ pure t' (Int expected).

Local Lemma disjoint_by_computation (ls ks : list loc) : bool_decide (Forall (.∉ ks) ls) = true → ls ## ks.
Proof. intros Hall%bool_decide_eq_true l. by apply (proj1 (Forall_forall _ _) Hall). Qed.

(** [start] and [later] are the constructors of a history, and [by_rules] derives each round. *)
Local Ltac answer_by start later by_rules :=
  do 5 eexists; split;
  [eapply later; [eapply (start _ _ _ 0); by_rules|apply disjoint_by_computation; vm_compute; reflexivity|by_rules]
  |split_and!; derive].

Local Ltac answer_literally := answer_by Literal.history_evaluate Literal.history_propagate derive_literally.
Local Ltac answer := answer_by History_Evaluate History_Propagate derive.

(** ** A memoized function escapes with a copy inside *)

(** [let g = ms_fun g(_) is return(mod read @a as n in write(n)) in
     let f = ms_fun f(arg) is let ?y = arg in return(g) in
     mod read @p as q in let h = ms_app(f, ?q) in let r = ms_app(h, 0) in read r as n in write(n)]

    At first [q] is [@a], so [f] returns a [g] that reads the copy, and has the identifier of the real [g]. *)
Definition escapes : expr :=
  Let (NewMemoFun Stable (Return (Mod (Read (Loc a) (Write #0))))) $
  Let (NewMemoFun Stable (LetQuestion #0 (Return (Value #3)))) $
  Mod $ Read (Loc p) $ Let (MemoApply Stable #1 (Question #0)) $ Let (MemoApply Stable #0 (Int 0)) $
  Read #0 (Write #0).

Definition repointing : list (loc * value) := [(p, Loc b); (a, Int 5)].

Lemma escapes_typed : Forall (well_typed escapes) [put_all repointing (input_to a); input_to a].
Proof.
  pose (cells l n := [(p, (Loc l, TyMod TyInt)); (a, (Int n, TyInt)); (b, (Int 2, TyInt))]).
  constructor; [|constructor; [|constructor]].
  - apply (well_typed_by_list escapes (TyMod TyInt) (cells b 5%Z)); derive.
  - apply (well_typed_by_list escapes (TyMod TyInt) (cells a 1%Z)); derive.
Qed.

(** [f] misses, and returns the real [g]. That hits the old call, whose copy nothing fills any more. *)
Example escapes_literally :
  Forall (well_typed escapes) [put_all repointing (input_to a); input_to a] ∧
  answers_after repointing (Literal.history Literal.WholeBranch) escapes 1 5.
Proof. split; [apply escapes_typed|answer_literally]. Qed.

(** If [f] can hit, it fills the copy from [@b]. That is wrong too, with either look-up. *)
Example escapes_with_matched_events :
  answers_after repointing (Literal.history Literal.MatchedEvents) escapes 2 5 ∧
  answers_after repointing (history Printed) escapes 2 5.
Proof. split; [answer_literally|answer]. Qed.

Example escapes_repaired : answers_after repointing (history Repaired) escapes 5 5.
Proof. answer. Qed.

Theorem literal_correctness_fails rc :
  ¬ ∀ t input earlier v α μ T t',
      Literal.history rc t (input :: earlier) v α μ T → Forall (well_typed t) (input :: earlier) →
      lift input t t' → ∃ v', lift_value α v v' ∧ pure t' v'.
Proof.
  intros Hcorrect.
  assert (∃ found, found ≠ 5%Z ∧ answers_after repointing (Literal.history rc) escapes found 5)
    as (found & Hwrong & v & α & μ & T & t' & Hhistory & Hfound & Hlift & Hexpected).
  { destruct rc; [exists 1%Z|exists 2%Z]; (split; [done|]);
      [apply escapes_literally|apply escapes_with_matched_events]. }
  destruct (Hcorrect _ _ _ _ _ _ _ _ Hhistory escapes_typed Hlift) as (v' & Hv' & Hpure).
  rewrite (lift_deterministic _ _ _ _ Hv' Hfound) in Hpure.
  by injection (pure_deterministic _ _ _ Hpure Hexpected).
Qed.

(** ** One location as two arguments *)

(** Both calls miss in the second round, and so are right. *)
Example aliases_literally :
  answers_after [(p, Loc b)] (Literal.history Literal.WholeBranch) matched_and_unmatched 1 1 ∧
  answers_after [(p, Loc b)] (Literal.history Literal.WholeBranch) unmatched_twice (-1) (-1).
Proof. split; answer_literally. Qed.

(** The recorded branch is all that they need of [Printed]: not its look-up, and no cutoff. *)
Example aliases_with_matched_events :
  answers_after [(p, Loc b)] (Literal.history Literal.MatchedEvents) matched_and_unmatched 2 1 ∧
  answers_after [(p, Loc b)] (Literal.history Literal.MatchedEvents) unmatched_twice 0 (-1).
Proof. split; answer_literally. Qed.
