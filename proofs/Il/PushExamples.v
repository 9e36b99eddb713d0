(** Runs for Theorem 4.3 that take P.8, the rule that CSA exists for. An [update] inside a replayed [push] is
    evaluated again, and P.8 drops its results. Counterexamples.v has such a run without CSA. *)

From Adjudge.Il Require Import Witnesses MachineFacts.

Local Definition p : name := 2%positive.
Local Definition x : name := 3%positive.
Local Definition k : name := 4%positive.
Local Definition r : name := 5%positive.
Local Definition a : loc := 1%positive.

(** [let x = read(p[0]) in let _ = write(p[1], x) in pop(0)]: what depends on the store goes through the store. *)
Local Definition copy := Store x (Read (Var p) (Lit 0)) (Store blank (Write (Var p) (Lit 1) (Var x)) (Pop [Lit 0])).
Local Definition call := Push k (Update copy).
Local Definition program := Memo call.
Local Definition ρ := table [(p, Word (Loc a)); (k, Function k [r] (Pop [Var r]))].

Local Definition holding (first second : Z) := table [(a, block_of [Int first; Int second])].
Local Definition copied m (n : Z) :=
  [AMemo (keep m ρ call) call;
   APush [AUpdate (keep m ρ copy) copy; ARead a 0 (Int n); AWrite a 1 (Int n); AVals [Int 0]];
   AVals [Int 0]].

(** The reference machine has one run, and the only [update] on it is that of [copy]. *)
Local Lemma program_CSA : CSA (holding 4 0) ρ (Expr program).
Proof.
  apply CSA_iff_SA. intros σ κ ρ' body Hrun. enough (body = copy) as ->.
  { eapply (proj1 (CSA_iff_SA σ ρ' (Expr (Update copy)))), rtc_refl. by apply (pops_constants_CSA [0%Z]). }
  repeat (apply rtc_inv in Hrun as [Hend|(? & (rule & ? & Hstep)%reference_step_complete & Hrun)];
          [discriminate Hend || by injection Hend as _ _ _ <-|];
          destruct rule; vm_compute in Hstep; try discriminate Hstep; injection Hstep as <-).
Qed.

Local Lemma first_evaluation m :
  balanced_evaluation (tracing m) [] (holding 4 0) ρ (Expr program) (copied m 4) (holding 4 4) [Int 0].
Proof.
  apply (follow_evaluation (any_change_tracing m) a [E4; E6; E5; E2; E3; E7; E8; E7]). destruct m; by vm_compute.
Qed.

(** The second run, from its memo point on. *)
Local Definition through_P8 := [P6; PE; E2; E3; E7; U2; U2; U2; P8; P7].

Example evaluation_takes_P8 m :
  follow frees_nothing m a (EP :: through_P8) (Traced [] (copied m 4) (holding 9 0) [] ρ (Expr program)) =
    Some (copied m 9, holding 9 9, [Int 0]) ∧
  balanced_evaluation (tracing m) [] (holding 4 0) ρ (Expr program) (copied m 4) (holding 4 4) [Int 0] ∧
  CSA (holding 4 0) ρ (Expr program) ∧
  balanced_evaluation (sparing m) (copied m 4) (holding 9 0) ρ (Expr program) (copied m 9) (holding 9 9) [Int 0] ∧
  balanced_evaluation (tracing m) [] (gc (holding 9 0)) ρ (Expr program) (copied m 9) (gc (holding 9 9)) [Int 0].
Proof.
  match goal with |- ?run ∧ _ => assert (Hrun : run) by (destruct m; by vm_compute) end.
  pose proof (follow_evaluation (frees_nothing_sparing m) _ _ _ _ _ _ _ _ _ Hrun).
  eauto 10 using consistency_evaluation, first_evaluation, program_CSA.
Qed.

Example propagation_takes_P8 m :
  follow frees_nothing m a (P4 :: through_P8) (Traced [] (copied m 4) (holding 9 0) [] Nothing Propagate) =
    Some (copied m 9, holding 9 9, [Int 0]) ∧
  balanced_evaluation (tracing m) [] (holding 4 0) ρ (Expr program) (copied m 4) (holding 4 4) [Int 0] ∧
  CSA (holding 4 0) ρ (Expr program) ∧
  balanced_propagation (sparing m) (copied m 4) (holding 9 0) (copied m 9) (holding 9 9) [Int 0] ∧
  balanced_evaluation (tracing m) [] (gc (holding 9 0)) ρ (Expr program) (copied m 9) (gc (holding 9 9)) [Int 0].
Proof.
  match goal with |- ?run ∧ _ => assert (Hrun : run) by (destruct m; by vm_compute) end.
  pose proof (follow_propagation (frees_nothing_sparing m) _ _ _ _ _ _ _ Hrun).
  eauto 10 using consistency_propagation, first_evaluation, program_CSA.
Qed.
