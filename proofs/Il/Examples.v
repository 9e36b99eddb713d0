(** One program that meets the hypotheses of each theorem of section 4, in both variants. Its second runs
    re-evaluate (P.E), free a block of the first run (U.1) and reuse a memo point (E.P). *)

From Adjudge.Il Require Import Witnesses.

Local Definition p : name := 2%positive.
Local Definition x : name := 3%positive.
Local Definition input : loc := 1%positive.
Local Definition scratch : loc := 2%positive.

(** [let _ = write(p[1], 7) in pop(0)] *)
Local Definition report := Store blank (Write (Var p) (Lit 1) (Lit 7)) (Pop [Lit 0]).

(** [let x = read(p[0]) in if x then let _ = alloc(1) in let x = 0 + 0 in memo report else memo report].
    Clearing [x] lets the memo points match in the printed variant too. *)
Local Definition body :=
  Store x (Read (Var p) (Lit 0))
    (If (Var x) (Store blank (Alloc (Lit 1)) (Prim x Add (Lit 0) (Lit 0) (Memo report))) (Memo report)).

Local Definition program := Update body.

Local Definition ρ := table [(p, Word (Loc input))].
Local Definition reporting m :=
  [AMemo (keep m (put x (Word (Int 0)) ρ) report) report; AWrite input 1 (Int 7)].

Local Definition σ1 := table [(input, block_of [Int 1; Int 0])].
Local Definition σ1' := table [(input, block_of [Int 1; Int 7]); (scratch, Block 1 Nothing)].
Local Definition T1 m :=
  [AUpdate (keep m ρ body) body; ARead input 0 (Int 1); AAlloc scratch 1] ++ reporting m ++ [AVals [Int 0]].

Local Definition σ2 := table [(input, block_of [Int 0; Int 0])].
Local Definition σ2' := table [(input, block_of [Int 0; Int 7]); (scratch, Garbage)].
Local Definition T2 m :=
  [AUpdate (keep m ρ body) body; ARead input 0 (Int 0)] ++ reporting m ++ [AVals [Int 0]].

Example program_CSA : CSA σ1 ρ (Expr program).
Proof. by apply (pops_constants_CSA [0%Z]). Qed.

Example first_evaluation m : balanced_evaluation (tracing m) [] σ1 ρ (Expr program) (T1 m) σ1' [Int 0].
Proof.
  apply (follow_evaluation (any_change_tracing m) scratch [E5; E2; E0; E1; E0; E4; E3; E7]).
  destruct m; by vm_compute.
Qed.

Example second_evaluation m : balanced_evaluation (sparing m) (T1 m) σ2 ρ (Expr program) (T2 m) σ2' [Int 0].
Proof.
  apply (follow_evaluation (frees_nothing_sparing m) scratch [E5; E2; E0; U2; U2; U1; EP; P3; P7]).
  destruct m; by vm_compute.
Qed.

Example second_propagation m : balanced_propagation (sparing m) (T1 m) σ2 (T2 m) σ2' [Int 0].
Proof.
  apply (follow_propagation (frees_nothing_sparing m) scratch [PE; E2; E0; U2; U1; EP; P3; P7]).
  destruct m; by vm_compute.
Qed.

(** The hypotheses of Theorem 4.3, and its conclusion. *)
Local Notation first_run m := (balanced_evaluation (tracing m) [] σ1 ρ (Expr program) (T1 m) σ1' [Int 0])
  (only parsing).
Local Notation agnostic := (CSA σ1 ρ (Expr program)) (only parsing).
Local Notation evaluates_by step m := (balanced_evaluation (step m) (T1 m) σ2 ρ (Expr program) (T2 m) σ2' [Int 0])
  (only parsing).
Local Notation propagates_by step m := (balanced_propagation (step m) (T1 m) σ2 (T2 m) σ2' [Int 0]) (only parsing).
Local Notation from_scratch m := (balanced_evaluation (tracing m) [] (gc σ2) ρ (Expr program) (T2 m) (gc σ2') [Int 0])
  (only parsing).

Local Hint Resolve first_evaluation program_CSA second_evaluation second_propagation : core.

Example CSA_preserved_example :
  rtc reference (Configuration σ1 [] ρ (Expr program)) (Configuration σ1 [] ρ (Expr body)) ∧ agnostic ∧
  CSA σ1 ρ (Expr body).
Proof. split_and!; [..|eapply CSA_preserved, program_CSA]; auto; apply rtc_once, Reference_R8. Qed.

Example from_scratch_consistency_example :
  Expr program ≠ Propagate ∧
  (∃ Π, rtc (tracing Printed) (Traced [] [] σ1 [] ρ (Expr program)) (Traced Π [] σ1' [] Nothing (Vals [Int 0]))) ∧
  returns σ1 ρ (Expr program) σ1' [Int 0].
Proof.
  pose proof (first_evaluation Printed) as Hrun.
  split_and!; [done|inversion Hrun; by eexists|by eapply balanced_returns].
Qed.

Example consistency_evaluation_example m : first_run m ∧ agnostic ∧ evaluates_by sparing m ∧ from_scratch m.
Proof. split_and!; eauto using consistency_evaluation. Qed.

Example consistency_propagation_example m : first_run m ∧ agnostic ∧ propagates_by sparing m ∧ from_scratch m.
Proof. split_and!; eauto using consistency_propagation. Qed.

Example sparing_evaluation_iff_example m : first_run m ∧ agnostic ∧ evaluates_by sparing m ∧ evaluates_by tracing m.
Proof. split_and!; [auto..|]. eapply sparing_evaluation_iff, second_evaluation; auto. Qed.

Example sparing_propagation_iff_example m : first_run m ∧ agnostic ∧ propagates_by sparing m ∧ propagates_by tracing m.
Proof. split_and!; [auto..|]. eapply sparing_propagation_iff, second_propagation; auto. Qed.

Example live_inputs : inputs_within (is_live σ2) σ2 ρ (Expr program).
Proof. apply inputs_within_entries; vm_compute; repeat econstructor. Qed.

(** The store does hold garbage, which the result does not mention. *)
Example no_garbage_evaluation_example m :
  first_run m ∧ agnostic ∧ evaluates_by sparing m ∧ inputs_within (is_live σ2) σ2 ρ (Expr program) ∧
  get scratch σ2' = Some Garbage ∧ result_within (is_live σ2') (T2 m) σ2' [Int 0].
Proof. split_and!; [auto..|exact live_inputs|done|eapply no_garbage_evaluation, live_inputs; auto]. Qed.

Example no_garbage_propagation_example m :
  first_run m ∧ agnostic ∧ propagates_by sparing m ∧ inputs_within (is_live σ2) σ2 ρ (Expr program) ∧
  result_within (is_live σ2') (T2 m) σ2' [Int 0].
Proof. split_and!; [auto..|exact live_inputs|eapply no_garbage_propagation, live_inputs; auto]. Qed.
