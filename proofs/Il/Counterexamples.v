(** Theorem 4.3 is false as printed, the remark after it is inexact, and the repaired theorem needs CSA. The runs
    have the names that they have in tests/cases/il-counterexamples.adj. Each holds in both variants. *)

From Adjudge.Il Require Import Witnesses MachineFacts.

(** Theorem 4.3, for second runs made of [step]s and first programs that satisfy [agnostic]. The paper has
    [tracing Printed] and [CSA]. *)
Definition evaluation_claim m (step : relation traced) (agnostic : store → environment → command → Prop) :=
  ∀ σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2,
    balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → agnostic σ1 ρ1 α1 →
    balanced_evaluation step T1 σ2 ρ2 α2 T' σ2' ws2 →
    balanced_evaluation (tracing m) [] (gc σ2) ρ2 α2 T' (gc σ2') ws2.

Definition propagation_claim m (step : relation traced) (agnostic : store → environment → command → Prop) :=
  ∀ σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2,
    balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → agnostic σ1 ρ1 α1 →
    balanced_propagation step T1 σ2 T' σ2' ws2 →
    balanced_evaluation (tracing m) [] (gc σ2) ρ1 α1 T' (gc σ2') ws2.

Local Definition x : name := 2%positive.
Local Definition p : name := 3%positive.
Local Definition k : name := 4%positive.
Local Definition r : name := 5%positive.
Local Definition a : loc := 1%positive.

Local Definition allocated := table [(a, Block 1 Nothing)].
Local Definition freed := table [(a, Garbage)].
Local Definition holding (n : Z) := table [(a, block_of [Int n])].

Local Ltac evaluates ensuring rules :=
  match goal with m : variant |- _ =>
    apply (follow_evaluation (ensuring m) a rules); destruct m; by vm_compute end.

Local Ltac propagates ensuring rules :=
  match goal with m : variant |- _ =>
    apply (follow_propagation (ensuring m) a rules); destruct m; by vm_compute end.

Local Lemma freed_is_inconsistent m σ ρ α T ws :
  a ∈ allocated_in T → ¬ balanced_evaluation (tracing m) [] σ ρ α T (gc freed) ws.
Proof. intros ? Hrun. by destruct (from_scratch_live _ _ _ _ _ _ _ a Hrun) as (? & ? & ?); [right|]. Qed.

(** * Part 1: U.1 frees a live block *)

Local Definition fresh := Store x (Alloc (Lit 1)) (Pop [Var x]).
Local Definition T := [AAlloc a 1; AVals [Loc a]].

Example first_run m : balanced_evaluation (tracing m) [] Nothing Nothing (Expr fresh) T allocated [Loc a].
Proof. evaluates any_change_tracing [E1; E7]. Qed.

Example fresh_CSA : CSA Nothing Nothing (Expr fresh).
Proof. by apply (pops_constants_CSA [0%Z]). Qed.

(** E.1 picks the location that the reuse trace still allocates. *)
Example returns_garbage m :
  balanced_evaluation (tracing m) T Nothing Nothing (Expr fresh) T freed [Loc a] ∧
  ¬ balanced_evaluation (tracing m) [] (gc Nothing) Nothing (Expr fresh) T (gc freed) [Loc a].
Proof. split; [evaluates any_change_tracing [E1; U1; U2; E7]|]. apply freed_is_inconsistent. left. Qed.

(** The new store already holds that location. This is the run, split at its U.1. *)
Example freeing_steps m :
  let c := Traced [] T (holding 5) [] Nothing (Expr (Pop [Lit 0])) in
  let c' := Traced [] [AVals [Loc a]] freed [] Nothing (Expr (Pop [Lit 0])) in
  let Π := [Action (AVals [Int 0])] in
  rtc (tracing m) c c ∧ tracing m c c' ∧ rtc (tracing m) c' (Traced Π [] freed [] Nothing (Vals [Int 0])) ∧
  rtc rewinding (Rewinder Π [] []) (Rewinder [] [] [AVals [Int 0]]) ∧
  is_live (store_of c) a ∧ ¬ is_live (store_of c') a.
Proof.
  split_and!.
  - apply rtc_refl.
  - by apply (Tracing_U1 m [] [AVals [Loc a]] (holding 5) [] Nothing (Expr (Pop [Lit 0])) a 1).
  - eapply rtc_l; [by apply Tracing_U2|]. by apply rtc_once, Tracing_E7.
  - apply rtc_once, Rewinding_Action.
  - by eexists _, _.
  - by intros (? & ? & ?).
Qed.

Example frees_an_input m :
  balanced_evaluation (tracing m) T (holding 5) Nothing (Expr (Pop [Lit 0])) [AVals [Int 0]] freed [Int 0] ∧
  ¬ balanced_evaluation (tracing m) [] (gc (holding 5)) Nothing (Expr (Pop [Lit 0]))
      [AVals [Int 0]] (gc freed) [Int 0].
Proof.
  split; [evaluates any_change_tracing [U1; U2; E7]|].
  destruct (freeing_steps m) as (? & ? & ? & ? & ? & ?). by eapply freeing_is_inconsistent.
Qed.

Theorem printed_consistency_evaluation_false m : ¬ evaluation_claim m (tracing m) CSA.
Proof. intros Hclaim. destruct (returns_garbage m). eauto using first_run, fresh_CSA. Qed.

(** * Part 2: the same, after P.E *)

Local Definition waste := Store x (Alloc (Lit 1)) (Pop [Lit 0]).
Local Definition wasted := [AUpdate Nothing waste; AAlloc a 1; AVals [Int 0]].

Example guarded_run m :
  balanced_evaluation (tracing m) [] Nothing Nothing (Expr (Update waste)) wasted allocated [Int 0].
Proof. evaluates any_change_tracing [E5; E1; E7]. Qed.

Example propagates_garbage m : balanced_propagation (tracing m) wasted Nothing wasted freed [Int 0].
Proof. propagates any_change_tracing [PE; E1; U1; U2; E7]. Qed.

Theorem printed_consistency_propagation_false m : ¬ propagation_claim m (tracing m) CSA.
Proof.
  intros Hclaim. eapply freed_is_inconsistent, Hclaim, propagates_garbage; [left|apply guarded_run|].
  by apply (pops_constants_CSA [0%Z]).
Qed.

(** * The remark on garbage: an input may point to what the reuse trace allocated *)

Local Definition dangling := table [(p, Word (Loc a))].

Example returns_a_dangling_input m :
  balanced_evaluation (sparing m) T Nothing dangling (Expr (Pop [Var p])) [AVals [Loc a]] freed [Loc a].
Proof. evaluates frees_nothing_sparing [U1; U2; E7]. Qed.

(** Even a sparing run, and so a consistent one, can return garbage. *)
Theorem garbage_needs_live_inputs m :
  ∃ σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' l,
    balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 ∧ CSA σ1 ρ1 α1 ∧
    balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' [Loc l] ∧ get l σ2' = Some Garbage.
Proof.
  do 12 eexists. split_and!; [apply first_run|apply fresh_CSA|apply returns_a_dangling_input|done].
Qed.

(** * Without CSA, P.8 drops a result that has changed *)

Local Definition peek := Store x (Read (Var p) (Lit 0)) (Pop [Var x]).
Local Definition env := table [(p, Word (Loc a)); (k, Function k [r] (Pop [Var r]))].
Local Definition forward := Push k (Update peek).
Local Definition peeked m (seen returned : Z) :=
  [APush [AUpdate (keep m env peek) peek; ARead a 0 (Int seen); AVals [Int seen]]; AVals [Int returned]].

Example peeking_run m :
  balanced_evaluation (tracing m) [] (holding 4) env (Expr forward) (peeked m 4 4) (holding 4) [Int 4].
Proof. evaluates any_change_tracing [E6; E5; E2; E7; E8; E7]. Qed.

Example stale_return m :
  balanced_propagation (sparing m) (peeked m 4 4) (holding 9) (peeked m 9 4) (holding 9) [Int 4].
Proof. propagates frees_nothing_sparing [P6; PE; E2; E7; U2; U2; P8; P7]. Qed.

Local Lemma forward_is_not_stale σ' : ¬ returns (gc (holding 9)) env (Expr forward) σ' [Int 4].
Proof.
  intros Hrun.
  repeat (apply rtc_inv in Hrun as [Hend|(? & (rule & ? & Hstep)%reference_step_complete & Hrun)];
          [discriminate Hend|];
          destruct rule; vm_compute in Hstep; try discriminate Hstep; injection Hstep as <-).
Qed.

Theorem consistency_propagation_needs_CSA m : ¬ propagation_claim m (sparing m) (λ _ _ _, True).
Proof.
  intros Hclaim.
  eapply forward_is_not_stale, balanced_returns, Hclaim, stale_return; [apply peeking_run|done].
Qed.

(** A memo match takes evaluation to the same propagation. *)
Theorem consistency_evaluation_needs_CSA m : ¬ evaluation_claim m (sparing m) (λ _ _ _, True).
Proof.
  intros Hclaim. pose (marked seen := AMemo (keep m env forward) forward :: peeked m seen 4).
  assert (Hscratch : returns (gc (holding 9)) env (Expr (Memo forward)) (gc (holding 9)) [Int 4]).
  { eapply balanced_returns, (Hclaim (holding 4) env (Expr (Memo forward)) (marked 4%Z) (holding 4) [Int 4]
                                _ _ _ (marked 9%Z)); [|done|].
    - evaluates any_change_tracing [E4; E6; E5; E2; E7; E8; E7].
    - evaluates frees_nothing_sparing [EP; P6; PE; E2; E7; U2; U2; P8; P7]. }
  apply rtc_inv in Hscratch as [?|(? & Hstep & ?)]; [done|]. inversion Hstep; subst.
  by eapply forward_is_not_stale.
Qed.
