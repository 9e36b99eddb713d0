(** Section 5.1's program, [f] of the larger of [p[0]] and [q[0]], meets the hypotheses of each theorem of
    section 5. Two other programs show that those hypotheses are needed. *)

From Adjudge.Il Require Import ConvertsFacts Destinations Witnesses DpsSimulation Chain RoundsExamples.

Local Open Scope positive_scope.

Local Definition p : name := 2.
Local Definition q : name := 3.
Local Definition f : name := 4.
Local Definition n : name := 5.
Local Definition x : name := 6.
Local Definition y : name := 7.
Local Definition more : name := 8.
Local Definition twice : name := 9.

Local Definition larger :=
  Store x (Read (Var p) (Lit 0)) (Store y (Read (Var q) (Lit 0))
    (Prim more Greater (Var x) (Var y) (If (Var more) (Pop [Var x]) (Pop [Var y])))).

Local Definition ρ :=
  table [(p, Word (Loc 1)); (q, Word (Loc 2));
         (f, Function f [n] (Prim twice Multiply (Var n) (Lit 2) (Pop [Var twice])))].

Local Definition e := Push f (Update larger).
Local Definition σ (at_p : Z) := table [(1, block_of [Int at_p]); (2, block_of [Int 4])].
Local Definition converted := dps ρ e 1.

(** The first round is a run of the reference machine, so [run] can find one. *)
Local Lemma returns_by_run σ0 ρ0 e0 σ' ws :
  match run 50 Printed σ0 ρ0 e0 [] with
  | [Completed r] => (gc (input r), gc (output r), answer r) = (σ0, σ', ws)
  | _ => False
  end → returns σ0 ρ0 (Expr e0) σ' ws.
Proof.
  pose proof (run_derivable 50 Printed σ0 ρ0 e0 []) as Hrounds.
  destruct (run _ _ _ _ _ _) as [|[r| |] [|]]; try done. intros [= <- <- <-].
  eapply agrees_returns, first_round_agrees, Hrounds.
Qed.

Example max_not_CSA : ¬ CSA (σ 3) ρ (Expr e).
Proof.
  intros Hagnostic%CSA_iff_SA.
  destruct (Hagnostic _ _ _ _ (rtc_once _ _ (Reference_R9 _ _ _ _ _))) as [vs Hvs].
  assert ([Int 4] = vs) as <- by (apply (Hvs (σ 3) (σ 3)), returns_by_run; by vm_compute).
  enough ([Int 5] = [Int 4]) by done. apply (Hvs (σ 5) (σ 5)), returns_by_run. by vm_compute.
Qed.

Local Notation converts := (dps ρ e 1 = (converted.1, converted.2)) (only parsing).

Local Lemma converted_spec : converts.
Proof. apply surjective_pairing. Qed.

Example dps_CSA_example : converts ∧ CSA (σ 3) converted.1 (Expr converted.2).
Proof. split; [|apply (dps_CSA ρ e 1)]; apply converted_spec. Qed.

Example max_arities_agree : NoDup (program_signatures ρ e).*1 ∧ arities_agree ρ e.
Proof. split; [|apply distinct_names_arities_agree]; apply NoDup_singleton. Qed.

Example dps_preserves_example :
  converts ∧ arities_agree ρ e ∧ (Z.of_nat (length [Int 8]) ≤ 1)%Z ∧ returns (σ 3) ρ (Expr e) (σ 3) [Int 8] ∧
  ∃ τ d, returns (σ 3) converted.1 (Expr converted.2) τ [Loc d] ∧ delivers τ d (σ 3) [Int 8].
Proof.
  assert (Hreturns : returns (σ 3) ρ (Expr e) (σ 3) [Int 8]) by (apply returns_by_run; by vm_compute).
  split_and!; [..|apply (dps_preserves ρ e 1)];
    first [exact converted_spec|exact (proj2 max_arities_agree)|exact Hreturns|done].
Qed.

Example dps_reflects_example :
  let τ := put 3 (block_of [Int 8]) (put 4 (block_of [Int 4]) (σ 3)) in
  converts ∧ inputs_within (λ l, is_Some (get l τ) → is_Some (get l (σ 3))) (σ 3) ρ (Expr e) ∧
  returns (σ 3) converted.1 (Expr converted.2) τ [Loc 3] ∧
  ∃ σ' ws d, returns (σ 3) ρ (Expr e) σ' ws ∧ [Loc 3] = [Loc d] ∧ delivers τ d σ' ws.
Proof.
  intros τ.
  assert (Hinputs : inputs_within (λ l, is_Some (get l τ) → is_Some (get l (σ 3))) (σ 3) ρ (Expr e)).
  { apply inputs_within_entries; vm_compute; repeat econstructor. }
  assert (Hreturns : returns (σ 3) converted.1 (Expr converted.2) τ [Loc 3]) by (apply returns_by_run; by vm_compute).
  split_and!; [exact converted_spec|exact Hinputs|exact Hreturns|].
  exact (dps_reflects _ _ _ _ _ _ _ _ converted_spec Hinputs Hreturns).
Qed.

(** Runs a program, and then changes [p[0]] from 3 to 5. *)
Local Definition changing m '(ρ0, e0) := run 50 m (σ 3) ρ0 e0 [[(1, block_of [Int 5])]].

Local Definition observing {A} (observe : round → A) : list outcome → list (option A) :=
  map (λ o, match o with Completed r => Some (observe r) | _ => None end).

(** Before the conversion, propagation replays the old result. *)
Example max_stale m : observing answer (changing m (ρ, e)) = [Some [Int 8]; Some [Int 8]].
Proof. destruct m; by vm_compute. Qed.

Example max_repaired m :
  observing (λ r, (answer r, load (output r) 3 0)) (changing m converted) =
  [Some ([Loc 3], Some (Int 8)); Some ([Loc 3], Some (Int 10))].
Proof. destruct m; by vm_compute. Qed.

Example dps_run_agrees_example m r :
  converts ∧
  (∃ second, Completed second ∈ run 50 m (σ 3) converted.1 converted.2 [[(1, block_of [Int 5])]] ∧ input second = σ 5) ∧
  (Completed r ∈ changing m converted →
   ∃ σ' ws d, returns (gc (input r)) ρ (Expr e) σ' ws ∧ answer r = [Loc d] ∧ delivers (gc (output r)) d σ' ws).
Proof.
  split_and!; [exact converted_spec|apply (completed_at _ 1); destruct m; by vm_compute|].
  unfold changing. destruct converted eqn:Hdps. by apply (dps_run_agrees ρ e 1).
Qed.

(** * The hypotheses are needed *)

(** [f] is defined twice, and the conversion takes the first definition's arity for the second's. *)
Example dps_preserves_needs_arities :
  let e := LetFun f [] (Pop []) (LetFun f [x] (Pop []) (Push f (Pop [Lit 7]))) in
  returns Nothing Nothing (Expr e) Nothing [] ∧
  ∀ τ ws, ¬ returns Nothing (dps Nothing e 0).1 (Expr (dps Nothing e 0).2) τ ws.
Proof.
  split; [apply returns_by_run; by vm_compute|]. intros τ ws Hrun. vm_compute (dps _ _ _) in Hrun.
  simpl in Hrun.
  apply returns_ends in Hrun as [k (? & ? & _ & Hends)%ends_next].
  do 3 apply ends_next in Hends as (? & ? & [= <- <-] & Hends).
  apply ends_next, ends_next, ends_next in Hends as (? & ? & (l & -> & _ & _ & ->)%store_step_alloc & Hends).
  apply ends_next in Hends as (? & ? & Hwrite & _).
  inversion Hwrite as [| |? ? ? ? ? ? ? Hblock Hoffset _ Hassign]; subst.
  rewrite word_of_extend_same in Hblock by done. injection Hblock as <-. injection Hoffset as <-.
  by rewrite assign_put in Hassign.
Qed.

(** [p] dangles, so the source is stuck. The converted program can allocate its destination there. *)
Example dps_reflects_needs_inputs :
  let e := Store blank (Write (Var p) (Lit 0) (Lit 7)) (Pop [Lit 0]) in
  (∃ τ, returns Nothing (dps ρ e 1).1 (Expr (dps ρ e 1).2) τ [Loc 1]) ∧
  ∀ σ' ws, ¬ returns Nothing ρ (Expr e) σ' ws.
Proof.
  split.
  - exists (table [(1, block_of [Int 0])]). eapply (balanced_returns Printed).
    apply (follow_evaluation (any_change_tracing Printed) 1 [E1; E3; E3; E7] []). by vm_compute.
  - intros σ' ws [k (? & ? & Hwrite & _)%ends_next]%returns_ends. by inversion Hwrite.
Qed.
