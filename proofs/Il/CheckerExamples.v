(** Judgments that the checkers accept, and faulty ones that they reject. *)

From Adjudge.Il Require Import CheckerFacts.

Local Open Scope positive_scope.

Local Definition p : name := 2.
Local Definition x : name := 3.
Local Definition a : loc := 1.

Local Definition holding (n : Z) : store := put a (Block 1 (put 1 (Int n) Nothing)) Nothing.
Local Definition ρ : environment := put p (Word (Loc a)) Nothing.
Local Definition having (n : Z) : environment := put x (Word (Int n)) ρ.
Local Definition fetch : instruction := Read (Var p) (Lit 0).
Local Definition peek : expr := Store x fetch (Pop [Var x]).

Example store_accepted :
  check_store Nothing ρ (Alloc (Lit 2)) S1 (put 7 (Block 2 Nothing) Nothing) (Loc 7) = true ∧
  store_step Nothing ρ (Alloc (Lit 2)) (put 7 (Block 2 Nothing) Nothing) (Loc 7).
Proof. split; [|apply (check_store_sound S1)]; vm_compute; reflexivity. Qed.

Example store_rejected :
  check_store (holding 4) ρ fetch S2 (holding 4) (Int 4) = true ∧
  check_store (holding 4) ρ fetch S2 (holding 4) (Int 9) = false ∧
  check_store (holding 4) ρ fetch S3 (holding 4) (Int 4) = false ∧
  check_store (holding 4) ρ (Alloc (Lit 1)) S1 (put a (Block 1 Nothing) Nothing) (Loc a) = false.
Proof. vm_compute. auto. Qed.

(** The steps of [peek], if the cell holds 4 and the read gives [n]. *)
Local Definition peeking (n : Z) : list (reference_rule * loc * configuration) :=
  [(R6, 1, Configuration (holding 4) [] (having n) (Expr (Pop [Var x])));
   (R10, 1, Configuration (holding 4) [] Nothing (Vals [Int n]))].

Example reference_accepted :
  check_reference (Configuration (holding 4) [] ρ (Expr peek)) (peeking 4) = true ∧
  rtc reference (Configuration (holding 4) [] ρ (Expr peek))
                (Configuration (holding 4) [] Nothing (Vals [Int 4])).
Proof. split; [|apply (check_reference_sound (peeking 4))]; vm_compute; reflexivity. Qed.

Example reference_rejected : check_reference (Configuration (holding 4) [] ρ (Expr peek)) (peeking 9) = false.
Proof. vm_compute. reflexivity. Qed.

Local Definition rewinds := [(RewindAction, Rewinder [BoxMinus []] [AAlloc a 1] [AVals []]);
                             (RewindLeftover, Rewinder [] [APush [AAlloc a 1]] [AVals []])].

Example rewinding_accepted :
  check_rewinding (Rewinder [Action (AVals []); BoxMinus []] [AAlloc a 1] []) rewinds = true ∧
  rtc rewinding (Rewinder [Action (AVals []); BoxMinus []] [AAlloc a 1] [])
                (Rewinder [] [APush [AAlloc a 1]] [AVals []]).
Proof. split; [|apply (check_rewinding_sound rewinds)]; vm_compute; reflexivity. Qed.

Example rewinding_rejected :
  check_rewinding (Rewinder [BoxMinus []] [AAlloc a 1] []) [(RewindUndone, Rewinder [] [] [])] = false.
Proof. vm_compute. reflexivity. Qed.

Local Definition checkpoint : action := AUpdate ρ peek.
Local Definition trace_for (n : Z) : trace := [checkpoint; ARead a 0 (Int n); AVals [Int n]].

(** From the guard on, with [T] to reuse and 9 in the cell. *)
Local Definition evaluating (r : tracing_rule) (T : trace) : list (tracing_rule * loc * traced) :=
  [(r, 1, Traced [Action checkpoint] T (holding 9) [] ρ (Expr peek));
   (E2, 1, Traced [Action (ARead a 0 (Int 9)); Action checkpoint] T (holding 9) [] (having 9)
                  (Expr (Pop [Var x])));
   (E7, 1, Traced (map Action (rev (trace_for 9))) T (holding 9) [] Nothing (Vals [Int 9]))].

Local Definition ending_with (T : trace) : traced :=
  Traced (map Action (rev (trace_for 9))) T (holding 9) [] Nothing (Vals [Int 9]).

Example tracing_accepted :
  check_tracing LiveVariables (Traced [] [] (holding 9) [] ρ (Expr (Update peek))) (evaluating E5 []) = true ∧
  rtc (tracing LiveVariables) (Traced [] [] (holding 9) [] ρ (Expr (Update peek))) (ending_with []).
Proof. split; [|apply (check_tracing_sound (evaluating E5 []))]; vm_compute; reflexivity. Qed.

(** The cell no longer holds what the trace read. *)
Example tracing_rejected :
  check_tracing Printed (Traced [] [ARead a 0 (Int 4)] (holding 9) [] Nothing Propagate)
    [(P2, 1, Traced [Action (ARead a 0 (Int 4))] [] (holding 9) [] Nothing Propagate)] = false.
Proof. vm_compute. reflexivity. Qed.

Example balanced_evaluation_accepted :
  check_balanced_evaluation Printed [] (holding 9) ρ (Expr (Update peek)) (trace_for 9) (holding 9) [Int 9]
    (evaluating E5 []) = true ∧
  balanced_evaluation (tracing Printed) [] (holding 9) ρ (Expr (Update peek))
    (trace_for 9) (holding 9) [Int 9].
Proof. split; [|apply (check_balanced_evaluation_sound (evaluating E5 []))]; vm_compute; reflexivity. Qed.

Example balanced_evaluation_rejected :
  check_balanced_evaluation Printed [] (holding 9) ρ (Expr (Update peek)) (trace_for 4) (holding 9) [Int 9]
    (evaluating E5 []) = false.
Proof. vm_compute. reflexivity. Qed.

Local Definition before_undoing := evaluating PE (tail (trace_for 4)).
Local Definition undoing := app before_undoing [(U2, 1, ending_with [AVals [Int 4]]); (U2, 1, ending_with [])].

Example balanced_propagation_accepted :
  check_balanced_propagation Printed (trace_for 4) (holding 9) (trace_for 9) (holding 9) [Int 9] undoing = true ∧
  balanced_propagation (tracing Printed) (trace_for 4) (holding 9) (trace_for 9) (holding 9) [Int 9].
Proof. split; [|apply (check_balanced_propagation_sound undoing)]; vm_compute; reflexivity. Qed.

(** Each step is valid, but part of the old trace is left. *)
Example balanced_propagation_rejected :
  check_tracing Printed (Traced [] (trace_for 4) (holding 9) [] Nothing Propagate) before_undoing = true ∧
  check_balanced_propagation Printed (trace_for 4) (holding 9) (trace_for 9) (holding 9) [Int 9]
    before_undoing = false.
Proof. vm_compute. auto. Qed.
