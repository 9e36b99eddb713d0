(** The results, restated in full under the papers' numbers. [docs/theorems.md] says where they differ from
    the printed statements. Beside each is an example whose type includes its hypotheses, which audit.sh checks. *)

From Adjudge.Aml Require Counterexamples CheckerExamples RoundsExamples.
From Adjudge.Sail Require Examples CheckerExamples RoundsExamples.
From Adjudge.Il Require Examples PushExamples Counterexamples CheckerExamples RoundsExamples DpsExamples.
From Adjudge.Adapton Require Counterexamples CheckerExamples RoundsExamples.
From Adjudge.Ifl Require LiteralCounterexamples InsertionSort CheckerExamples RoundsExamples.

(** * AML
    [well_formed σ e e' L] says that [e↑σ] is [e'] and that [reach(e, σ)] is [L]. [memo_free] and
    [memo_free_into] are the stable and the changeable [==>∅], and [pure] is [==>det]. The primitive operations are
    a fixed set, where the paper allows any that meet two conditions. *)
Module Aml.
Import Aml.Counterexamples Aml.CheckerFacts Aml.Agreement.

(** ** Lifts and pure results are unique, so the [∃] of each theorem below has one witness *)

Theorem lift_unique σ e e1 L1 e2 L2 : well_formed σ e e1 L1 → well_formed σ e e2 L2 → e1 = e2 ∧ L1 ≡ L2.
Proof. exact (well_formed_unique σ e e1 L1 e2 L2). Qed.
Example lift_unique_example := Aml.Examples.stable_program_lifts.

Theorem pure_unique e v1 v2 : pure e v1 → pure e v2 → v1 = v2.
Proof. exact (pure_deterministic e v1 v2). Qed.
Example pure_unique_example := Aml.Examples.correctness_example.

(** ** The evaluation invariants (section 2.3) *)

Theorem invariant_1_stable σ e v σ' T :
  valid_stable σ e v σ' T → ∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T.
Proof. exact (stable_domain σ e v σ' T). Qed.
Example invariant_1_stable_example := Aml.Examples.stable_domain_example.

Theorem invariant_1_as_printed_fails :
  ¬ ∀ σ target e σ' T, valid_changeable σ target e σ' T →
      ∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T.
Proof. exact printed_invariant_1_fails. Qed.

(** Repaired: the target joins the domain too. *)
Theorem invariant_1_changeable σ target e σ' T :
  valid_changeable σ target e σ' T →
  ∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T ∨ l = target.
Proof. exact (changeable_domain σ target e σ' T). Qed.
Example invariant_1_changeable_example := Aml.Examples.changeable_domain_example.

Theorem invariant_1_as_printed_iff σ target e σ' T :
  valid_changeable σ target e σ' T →
  (∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T) ↔ is_Some (get target σ).
Proof. exact (changeable_domain_as_printed σ target e σ' T). Qed.
Example invariant_1_as_printed_iff_example := Aml.Examples.changeable_hit.

Theorem invariant_2 σ e v σ' T l : valid_stable σ e v σ' T → get l σ' ≠ get l σ → l ∈ alloc T.
Proof. exact (stable_changes σ e v σ' T l). Qed.
Example invariant_2_example := Aml.Examples.stable_changes_example.

Theorem invariant_3 σ target e σ' T l :
  valid_changeable σ target e σ' T → get l σ' ≠ get l σ → l ∈ alloc T ∨ l = target.
Proof. exact (changeable_changes σ target e σ' T l). Qed.
Example invariant_3_example := Aml.Examples.changeable_changes_example.

(** ** Purity and memo-freedom (section 3.2)
    In Lemmas 1 and 2, the first line of hypotheses spells out [==>∅,ok]. *)

Theorem lemma_1 σ e v σ' T e' L :
  memo_free σ e v σ' T → well_formed σ e e' L → alloc T ## L →
  closed e → closed_on L σ →
  ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof. exact (purity_stable σ e v σ' T e' L). Qed.
Example lemma_1_example := Aml.Examples.purity_stable_example.

Theorem lemma_2 σ l e σ' T e' L :
  memo_free_into σ l e σ' T → well_formed σ e e' L → alloc T ## L → l ∉ L ++ alloc T →
  closed e → closed_on L σ →
  ∃ v' L', well_formed σ' (Value (Loc l)) (Value v') L' ∧ pure e' v'.
Proof. exact (purity_changeable σ l e σ' T e' L). Qed.
Example lemma_2_example := Aml.Examples.purity_changeable_example.

Theorem lemma_3 σ e v σ' T :
  valid_stable σ e v σ' T →
  memo_free σ e v σ' T ∧
  ∃ e' L v' L', well_formed σ e e' L ∧ well_formed σ' (Value v) (Value v') L' ∧ L' ⊆ L ++ alloc T.
Proof. exact (memo_freedom_stable σ e v σ' T). Qed.
Example lemma_3_example := Aml.Examples.memo_freedom_stable_example.

Theorem lemma_4 σ l e σ' T :
  valid_changeable σ l e σ' T →
  memo_free_into σ l e σ' T ∧
  ∃ e' L v v' L', well_formed σ e e' L ∧ get l σ' = Some v ∧
                  well_formed σ' (Value v) (Value v') L' ∧ L' ⊆ L ++ alloc T.
Proof. exact (memo_freedom_changeable σ l e σ' T). Qed.
Example lemma_4_example := Aml.Examples.memo_freedom_changeable_example.

(** ** Consistency and correctness (section 3.1) *)

Theorem theorem_1 σ e v1 σ1 T1 v2 σ2 T2 :
  valid_stable σ e v1 σ1 T1 → valid_stable σ e v2 σ2 T2 →
  ∃ v' L1 L2, well_formed σ1 (Value v1) (Value v') L1 ∧ well_formed σ2 (Value v2) (Value v') L2.
Proof. exact (consistency σ e v1 σ1 T1 v2 σ2 T2). Qed.
Example theorem_1_example := Aml.Examples.consistency_example.

Theorem theorem_2 σ e v σ' T e' L :
  valid_stable σ e v σ' T → well_formed σ e e' L →
  closed e → closed_on L σ →
  ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof. exact (correctness σ e v σ' T e' L). Qed.
Example theorem_2_example := Aml.Examples.correctness_example.
Example theorem_2_needs_closed_program := correctness_needs_closed_program.
Example theorem_2_needs_closed_store := correctness_needs_closed_store.

(** ** The extracted checker *)

Theorem check_sound d : check d = true → holds (conclusion d).
Proof. exact (Aml.CheckerFacts.check_sound d). Qed.
Example check_sound_example := Aml.CheckerExamples.memo_hit_accepted.

Theorem check_complete j : holds j → ∃ d, conclusion d = j ∧ check d = true.
Proof. exact (Aml.CheckerFacts.check_complete j). Qed.
Example check_complete_example := Aml.CheckerExamples.memo_hit_has_derivation.

(** ** The extracted algorithm *)

(** The first round [starts]: it evaluates [e] in [σ]. Each other [follows]: it propagates the last round's
    trace in the changed input, and hits each memo point at most once. [RoundsFacts.v] defines both, and
    [Common/StrategyFacts.v] defines [rounds_meet]. *)
Theorem run_derivable fuel σ e changes : rounds_meet (starts σ e) (follows e) changes (run fuel σ e changes).
Proof. exact (Aml.RoundsFacts.run_derivable fuel σ e changes). Qed.
Example run_derivable_example := Aml.RoundsExamples.map_reuses_its_trace.

Theorem run_allocates_fresh fuel σ e changes r l :
  Done r ∈ run fuel σ e changes → l ∈ alloc (erase (past r)) → get l (input r) = None.
Proof. exact (Aml.RoundsFacts.run_allocates_fresh fuel σ e changes r l). Qed.
Example run_allocates_fresh_example := Aml.RoundsExamples.map_round_allocates.

Theorem run_well_formed_input fuel σ e changes r :
  Done r ∈ run fuel σ e changes → well_formed_input r = true ↔ ∃ e' L, well_formed (input r) e e' L.
Proof. exact (Aml.RoundsFacts.run_well_formed_input fuel σ e changes r). Qed.
Example run_well_formed_input_example := Aml.RoundsExamples.map_round_is_valid.

Theorem run_valid fuel σ e changes r :
  Done r ∈ run fuel σ e changes → well_formed_input r = true →
  valid_stable (input r) e (answer r) (output r) (erase (past r)).
Proof. exact (Aml.RoundsFacts.run_valid fuel σ e changes r). Qed.
Example run_valid_example := Aml.RoundsExamples.map_round_is_valid.

Theorem run_agrees fuel σ e changes r v σ' T :
  Done r ∈ run fuel σ e changes → valid_stable (input r) e v σ' T →
  ∃ v' L1 L2, well_formed (output r) (Value (answer r)) (Value v') L1 ∧
              well_formed σ' (Value v) (Value v') L2.
Proof. exact (Aml.Agreement.run_agrees fuel σ e changes r v σ' T). Qed.
Example run_agrees_example := Aml.RoundsExamples.map_round_agrees.

Theorem run_correct fuel σ e changes r e' L :
  Done r ∈ run fuel σ e changes → well_formed (input r) e e' L → closed e → closed_on L (input r) →
  ∃ v' L', well_formed (output r) (Value (answer r)) (Value v') L' ∧ pure e' v'.
Proof. exact (Aml.Agreement.run_correct fuel σ e changes r e' L). Qed.
Example run_correct_example := Aml.RoundsExamples.map_round_is_correct.

End Aml.

(** * SAIL
    [hit_free] is [==>∅], and [contains_reach σ roots] is [σ : roots]. *)
Module Sail.
Import Sail.Consistency Sail.CheckerFacts Sail.Agreement.

(** ** Memo elimination (sections 4.7 and 4.8) *)

Theorem corollary_4_4 σ0 e j1 v σ0' T σ j2 σ' T' :
  evaluation σ0 e j1 v σ0' T → propagation σ T j2 σ' T' →
  ∃ j, j ≤ j1 + j2 ∧ evaluation σ e j v σ' T'.
Proof. exact (memo_elimination σ0 e j1 v σ0' T σ j2 σ' T'). Qed.
Example corollary_4_4_example := Sail.Examples.memo_elimination_example.

Theorem lemma_4_7 σ e k v σ' T : evaluation σ e k v σ' T → ∃ j, j ≤ k ∧ hit_free σ e j v σ' T.
Proof. exact (complete_memo_elimination σ e k v σ' T). Qed.
Example lemma_4_7_example := Sail.Examples.complete_memo_elimination_example.

(** In [hit_free] a memo runs its body; in the paper's [==>∅] it picks [σ0 = σ]. Each can do as the other. *)
Theorem miss_is_hit σ e k v σ' T :
  hit_free σ e k v σ' T → evaluation σ e k v σ' T ∧ propagation σ T 0 σ' T.
Proof. exact (Sail.MemoElimination.miss_is_hit σ e k v σ' T). Qed.
Example miss_is_hit_example := Sail.Examples.miss_is_hit_example.

Theorem hit_in_same_store_is_miss σ e k0 v σ0' T0 k σ' T :
  hit_free σ e k0 v σ0' T0 → propagation σ T0 k σ' T → k = 0 ∧ σ' = σ0' ∧ T = T0.
Proof. exact (Sail.MemoElimination.hit_in_same_store_is_miss σ e k0 v σ0' T0 k σ' T). Qed.
Example hit_in_same_store_is_miss_example := Sail.Examples.hit_in_same_store_is_miss_example.

(** ** Consistency (section 4.8) *)

(** [Context.v] has Definition 4.1. *)
Theorem theorem_4_6 e : contextually_equivalent e e.
Proof. exact (consistency e). Qed.
Example theorem_4_6_example := Sail.Examples.consistency_example.
Example equivalence_observes_results := Sail.Examples.contexts_observe_results.
Example equivalence_observes_writes := Sail.Examples.contexts_observe_writes.

(** Theorem 4.6 compares integers, and those agree even without validity or a common store. *)
Theorem integer_results_agree e σ1 k1 n σ1' T1 σ2 k2 v σ2' T2 :
  evaluation σ1 e k1 (Int n) σ1' T1 → evaluation σ2 e k2 v σ2' T2 → v = Int n.
Proof. exact (Sail.Consistency.integer_results_agree e σ1 k1 n σ1' T1 σ2 k2 v σ2' T2). Qed.
Example integer_results_agree_example := Sail.Examples.integer_results_agree_example.

(** Consistency of the stores. The conclusion is [isomorphic_results], unfolded. *)
Theorem valid_evaluations_isomorphic σ e k1 v1 σ1 T1 k2 v2 σ2 T2 :
  valid σ e k1 v1 σ1 T1 → valid σ e k2 v2 σ2 T2 →
  ∃ f, (∀ l, reachable σ (locations e) l → f l = l) ∧
       v2 = rename_value f v1 ∧
       store_isomorphism f σ1 (value_locations v1 ++ locations e) σ2 (value_locations v2 ++ locations e).
Proof. exact (Sail.Isomorphism.valid_evaluations_isomorphic σ e k1 v1 σ1 T1 k2 v2 σ2 T2). Qed.
Example valid_evaluations_isomorphic_example := Sail.Examples.valid_evaluations_isomorphic_example.
Example isomorphism_needs_validity := Sail.Examples.isomorphism_needs_validity.

(** ** The extracted checker *)

Theorem check_sound d : check d = true → holds (conclusion d).
Proof. exact (Sail.CheckerFacts.check_sound d). Qed.
Example check_sound_example := Sail.CheckerExamples.memo_hit_accepted.

Theorem check_complete j : holds j → ∃ d, conclusion d = j ∧ check d = true.
Proof. exact (Sail.CheckerFacts.check_complete j). Qed.
Example check_complete_example := Sail.CheckerExamples.memo_hit_has_derivation.

(** ** The extracted algorithm, with [starts] and [follows] as for AML *)

Theorem run_derivable fuel σ e changes : rounds_meet (starts σ e) (follows e) changes (run fuel σ e changes).
Proof. exact (Sail.RoundsFacts.run_derivable fuel σ e changes). Qed.
Example run_derivable_example := Sail.RoundsExamples.map_reuses_its_trace.

Theorem run_allocates_fresh fuel σ e changes r l :
  Done r ∈ run fuel σ e changes → l ∈ alloc (erase (past r)) → get l (input r) = None.
Proof. exact (Sail.RoundsFacts.run_allocates_fresh fuel σ e changes r l). Qed.
Example run_allocates_fresh_example := Sail.RoundsExamples.map_round_allocates.

Theorem run_valid fuel σ e changes r :
  Done r ∈ run fuel σ e changes → contains_reach (input r) (locations e) →
  ∃ k, valid (input r) e k (answer r) (output r) (erase (past r)).
Proof. exact (Sail.RoundsFacts.run_valid fuel σ e changes r). Qed.
Example run_valid_example := Sail.RoundsExamples.map_round_is_valid.

Theorem run_agrees fuel σ e changes r k v σ' T :
  Done r ∈ run fuel σ e changes → valid (input r) e k v σ' T →
  isomorphic_results (input r) e (answer r) (output r) v σ'.
Proof. exact (Sail.Agreement.run_agrees fuel σ e changes r k v σ' T). Qed.
Example run_agrees_example := Sail.RoundsExamples.map_round_agrees.

End Sail.

(** * IL
    The variant [m] is [Printed] or [LiveVariables]. [Agnosticism.v] defines [returns], [SA], [CSA], [gc], and
    [sparing m]: a step of [tracing m] that frees no live block. *)
Module Il.
Import Il.Counterexamples Il.CheckerFacts Il.Chain Il.DpsSimulation.

(** ** Store agnosticism and from-scratch runs (sections 4.1 and 4.2) *)

Theorem lemma_4_1 σ ρ α σ' κ ρ' e' :
  rtc reference (Configuration σ [] ρ α) (Configuration σ' κ ρ' (Expr e')) → CSA σ ρ α → CSA σ' ρ' (Expr e').
Proof. exact (CSA_preserved σ ρ α σ' κ ρ' e'). Qed.
Example lemma_4_1_example := Il.Examples.CSA_preserved_example.

Theorem CSA_iff_SA σ ρ α : CSA σ ρ α ↔ SA σ ρ α.
Proof. exact (Il.FromScratch.CSA_iff_SA σ ρ α). Qed.
Example CSA_iff_SA_example := Il.Examples.program_CSA.

Theorem theorem_4_2 m σ ρ α Π T σ' ws :
  α ≠ Propagate → rtc (tracing m) (Traced [] [] σ [] ρ α) (Traced Π T σ' [] Nothing (Vals ws)) →
  returns σ ρ α σ' ws.
Proof. exact (from_scratch_consistency m σ ρ α Π T σ' ws). Qed.
Example theorem_4_2_example := Il.Examples.from_scratch_consistency_example.

(** ** Consistency (section 4.2) *)

Theorem theorem_4_3_1_as_printed_fails m :
  ¬ ∀ σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2,
      balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
      balanced_evaluation (tracing m) T1 σ2 ρ2 α2 T' σ2' ws2 →
      balanced_evaluation (tracing m) [] (gc σ2) ρ2 α2 T' (gc σ2') ws2.
Proof. exact (printed_consistency_evaluation_false m). Qed.

Theorem theorem_4_3_2_as_printed_fails m :
  ¬ ∀ σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2,
      balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
      balanced_propagation (tracing m) T1 σ2 T' σ2' ws2 →
      balanced_evaluation (tracing m) [] (gc σ2) ρ1 α1 T' (gc σ2') ws2.
Proof. exact (printed_consistency_propagation_false m). Qed.

(** Repaired: the second run is [sparing]. *)
Theorem theorem_4_3_1 m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' ws2 →
  balanced_evaluation (tracing m) [] (gc σ2) ρ2 α2 T' (gc σ2') ws2.
Proof. exact (consistency_evaluation m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2). Qed.
Example theorem_4_3_1_example := Il.Examples.consistency_evaluation_example.
Example theorem_4_3_1_takes_P8 := Il.PushExamples.evaluation_takes_P8.

Theorem theorem_4_3_2 m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_propagation (sparing m) T1 σ2 T' σ2' ws2 →
  balanced_evaluation (tracing m) [] (gc σ2) ρ1 α1 T' (gc σ2') ws2.
Proof. exact (consistency_propagation m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2). Qed.
Example theorem_4_3_2_example := Il.Examples.consistency_propagation_example.
Example theorem_4_3_2_takes_P8 := Il.PushExamples.propagation_takes_P8.

Theorem theorem_4_3_1_needs_CSA m :
  ¬ ∀ σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2,
      balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 →
      balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' ws2 →
      balanced_evaluation (tracing m) [] (gc σ2) ρ2 α2 T' (gc σ2') ws2.
Proof. intros Hclaim. apply (consistency_evaluation_needs_CSA m). red. eauto. Qed.

Theorem theorem_4_3_2_needs_CSA m :
  ¬ ∀ σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2,
      balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 →
      balanced_propagation (sparing m) T1 σ2 T' σ2' ws2 →
      balanced_evaluation (tracing m) [] (gc σ2) ρ1 α1 T' (gc σ2') ws2.
Proof. intros Hclaim. apply (consistency_propagation_needs_CSA m). red. eauto. Qed.

(** No weaker repair exists: if one step frees a live block, no from-scratch run has the same outcome. *)
Theorem freeing_is_inconsistent m T σ ρ α Π T' σ' ws ρ0 α0 c c' l :
  rtc (tracing m) (Traced [] T σ [] ρ α) c → tracing m c c' →
  rtc (tracing m) c' (Traced Π [] σ' [] Nothing (Vals ws)) →
  rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T') →
  is_live (store_of c) l → ¬ is_live (store_of c') l →
  ¬ balanced_evaluation (tracing m) [] (gc σ) ρ0 α0 T' (gc σ') ws.
Proof. exact (Il.Sparing.freeing_is_inconsistent m T σ ρ α Π T' σ' ws ρ0 α0 c c' l). Qed.
Example freeing_is_inconsistent_example m := conj (freeing_steps m) (frees_an_input m).

Theorem theorem_4_3_1_iff m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' ws2 ↔
  balanced_evaluation (tracing m) T1 σ2 ρ2 α2 T' σ2' ws2 ∧
  balanced_evaluation (tracing m) [] (gc σ2) ρ2 α2 T' (gc σ2') ws2.
Proof. exact (sparing_evaluation_iff m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2). Qed.
Example theorem_4_3_1_iff_example := Il.Examples.sparing_evaluation_iff_example.

Theorem theorem_4_3_2_iff m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_propagation (sparing m) T1 σ2 T' σ2' ws2 ↔
  balanced_propagation (tracing m) T1 σ2 T' σ2' ws2 ∧
  balanced_evaluation (tracing m) [] (gc σ2) ρ1 α1 T' (gc σ2') ws2.
Proof. exact (sparing_propagation_iff m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2). Qed.
Example theorem_4_3_2_iff_example := Il.Examples.sparing_propagation_iff_example.

(** ** The result mentions no garbage (the end of section 4.2)
    [inputs_within P] and [result_within P] say that every location mentioned satisfies [P]. *)

Theorem no_garbage_as_printed_fails m :
  ∃ σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' l,
    balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 ∧ CSA σ1 ρ1 α1 ∧
    balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' [Loc l] ∧ get l σ2' = Some Garbage.
Proof. exact (garbage_needs_live_inputs m). Qed.

(** Repaired: the inputs mention live blocks only. *)
Theorem no_garbage_evaluation m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' ws2 →
  inputs_within (is_live σ2) σ2 ρ2 α2 → result_within (is_live σ2') T' σ2' ws2.
Proof. exact (Il.Garbage.no_garbage_evaluation m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2). Qed.
Example no_garbage_evaluation_example := Il.Examples.no_garbage_evaluation_example.

Theorem no_garbage_propagation m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_propagation (sparing m) T1 σ2 T' σ2' ws2 →
  inputs_within (is_live σ2) σ2 ρ1 α1 → result_within (is_live σ2') T' σ2' ws2.
Proof. exact (Il.Garbage.no_garbage_propagation m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2). Qed.
Example no_garbage_propagation_example := Il.Examples.no_garbage_propagation_example.

(** ** Destination-passing style (section 5)
    [dps ρ e n] is [⟦ρ⟧] and [let d = alloc(n) in ⟦e⟧d]. [delivers τ d σ ws] says that [τ] is [σ ⊎ σ2], where
    [σ2] has [ws] at [d]. *)

Theorem theorem_5_1 ρ e n ρ' e' σ : dps ρ e n = (ρ', e') → CSA σ ρ' (Expr e').
Proof. exact (dps_CSA ρ e n ρ' e' σ). Qed.
Example theorem_5_1_example := Il.DpsExamples.dps_CSA_example.

Theorem theorem_5_2 ρ e n ρ' e' σ σ' ws :
  dps ρ e n = (ρ', e') → arities_agree ρ e → (Z.of_nat (length ws) ≤ n)%Z → returns σ ρ (Expr e) σ' ws →
  ∃ τ d, returns σ ρ' (Expr e') τ [Loc d] ∧ delivers τ d σ' ws.
Proof. exact (dps_preserves ρ e n ρ' e' σ σ' ws). Qed.
Example theorem_5_2_example := Il.DpsExamples.dps_preserves_example.
Example theorem_5_2_needs_arities := Il.DpsExamples.dps_preserves_needs_arities.

Theorem distinct_names_arities_agree ρ e : NoDup (program_signatures ρ e).*1 → arities_agree ρ e.
Proof. exact (Il.WellFormed.distinct_names_arities_agree ρ e). Qed.
Example distinct_names_arities_agree_example := Il.DpsExamples.max_arities_agree.

(** The converted run must not allocate a location that dangles in the input. *)
Theorem dps_reflects ρ e n ρ' e' σ τ result :
  dps ρ e n = (ρ', e') → inputs_within (λ l, is_Some (get l τ) → is_Some (get l σ)) σ ρ (Expr e) →
  returns σ ρ' (Expr e') τ result →
  ∃ σ' ws d, returns σ ρ (Expr e) σ' ws ∧ result = [Loc d] ∧ delivers τ d σ' ws.
Proof. exact (Il.DpsConverse.dps_reflects ρ e n ρ' e' σ τ result). Qed.
Example dps_reflects_example := Il.DpsExamples.dps_reflects_example.
Example dps_reflects_needs_inputs := Il.DpsExamples.dps_reflects_needs_inputs.

(** ** The extracted checkers
    Each example is a judgment that holds because the checker accepts it, so it serves both theorems. *)

Theorem check_store_sound r σ ρ i σ' w : check_store σ ρ i r σ' w = true → store_step σ ρ i σ' w.
Proof. exact (Il.CheckerFacts.check_store_sound r σ ρ i σ' w). Qed.
Theorem check_store_complete σ ρ i σ' w : store_step σ ρ i σ' w → ∃ r, check_store σ ρ i r σ' w = true.
Proof. exact (Il.CheckerFacts.check_store_complete σ ρ i σ' w). Qed.
Example check_store_example := Il.CheckerExamples.store_accepted.

Theorem check_reference_sound c steps :
  check_reference c steps = true → rtc reference c (last_of c steps).
Proof. intros Haccepted. apply check_reference_spec. by exists steps. Qed.
Theorem check_reference_complete c c' :
  rtc reference c c' → ∃ steps, check_reference c steps = true ∧ last_of c steps = c'.
Proof. apply check_reference_spec. Qed.
Example check_reference_example := Il.CheckerExamples.reference_accepted.

Theorem check_rewinding_sound r steps :
  check_rewinding r steps = true → rtc rewinding r (last_of r steps).
Proof. intros Haccepted. apply check_rewinding_spec. by exists steps. Qed.
Theorem check_rewinding_complete r r' :
  rtc rewinding r r' → ∃ steps, check_rewinding r steps = true ∧ last_of r steps = r'.
Proof. apply check_rewinding_spec. Qed.
Example check_rewinding_example := Il.CheckerExamples.rewinding_accepted.

Theorem check_tracing_sound m c steps :
  check_tracing m c steps = true → rtc (tracing m) c (last_of c steps).
Proof. intros Haccepted. apply check_tracing_spec. by exists steps. Qed.
Theorem check_tracing_complete m c c' :
  rtc (tracing m) c c' → ∃ steps, check_tracing m c steps = true ∧ last_of c steps = c'.
Proof. apply check_tracing_spec. Qed.
Example check_tracing_example := Il.CheckerExamples.tracing_accepted.

Theorem check_balanced_evaluation_sound steps m T σ ρ α T' σ' ws :
  check_balanced_evaluation m T σ ρ α T' σ' ws steps = true →
  balanced_evaluation (tracing m) T σ ρ α T' σ' ws.
Proof. exact (Il.CheckerFacts.check_balanced_evaluation_sound steps m T σ ρ α T' σ' ws). Qed.
Theorem check_balanced_evaluation_complete m T σ ρ α T' σ' ws :
  balanced_evaluation (tracing m) T σ ρ α T' σ' ws →
  ∃ steps, check_balanced_evaluation m T σ ρ α T' σ' ws steps = true.
Proof. exact (Il.CheckerFacts.check_balanced_evaluation_complete m T σ ρ α T' σ' ws). Qed.
Example check_balanced_evaluation_example := Il.CheckerExamples.balanced_evaluation_accepted.

Theorem check_balanced_propagation_sound steps m T σ T' σ' ws :
  check_balanced_propagation m T σ T' σ' ws steps = true → balanced_propagation (tracing m) T σ T' σ' ws.
Proof. exact (Il.CheckerFacts.check_balanced_propagation_sound steps m T σ T' σ' ws). Qed.
Theorem check_balanced_propagation_complete m T σ T' σ' ws :
  balanced_propagation (tracing m) T σ T' σ' ws →
  ∃ steps, check_balanced_propagation m T σ T' σ' ws steps = true.
Proof. exact (Il.CheckerFacts.check_balanced_propagation_complete m T σ T' σ' ws). Qed.
Example check_balanced_propagation_example := Il.CheckerExamples.balanced_propagation_accepted.

(** ** The extracted strategy (section 6.1) *)

(** The first round [evaluates] [e] with nothing to reuse. Each other [follows]: in the changed input, it
    propagates the last round's trace or evaluates [e] with it. Both are balanced and [sparing]; see
    [RoundsFacts.v]. *)
Theorem run_derivable fuel m σ ρ e changes :
  outcomes_meet (λ r, input r = σ ∧ evaluates m ρ e [] r) (follows m ρ e) changes (run fuel m σ ρ e changes).
Proof. exact (Il.RoundsFacts.run_derivable fuel m σ ρ e changes). Qed.
Example run_derivable_example := Il.RoundsExamples.run_reuses.

(** The steps that a round reports are its run, and [leads] says that each is [sparing]. *)
Theorem run_replays fuel m σ ρ e changes r :
  Completed r ∈ run fuel m σ ρ e changes →
  ∃ c, replay m (start r) (rev (steps r)) = Some c ∧ leads m (start r) (steps r) c ∧
       finish c = Some (final_trace r, output r, answer r).
Proof. exact (Il.RoundsFacts.run_replays fuel m σ ρ e changes r). Qed.
Example run_replays_example := conj Il.RoundsExamples.second_round_completes Il.RoundsExamples.run_reuses.

Theorem first_round_agrees m ρ e r :
  evaluates m ρ e [] r →
  balanced_evaluation (tracing m) [] (gc (input r)) ρ (Expr e) (final_trace r) (gc (output r)) (answer r).
Proof. exact (Il.Agreement.first_round_agrees m ρ e r). Qed.
Example first_round_agrees_example := Il.RoundsExamples.guarded_first_round_agrees.

Theorem run_agrees fuel m σ ρ e changes :
  (∀ r, Completed r ∈ run fuel m σ ρ e changes → CSA (gc (input r)) ρ (Expr e)) →
  ∀ r, Completed r ∈ run fuel m σ ρ e changes →
    balanced_evaluation (tracing m) [] (gc (input r)) ρ (Expr e) (final_trace r) (gc (output r)) (answer r) ∧
    returns (gc (input r)) ρ (Expr e) (gc (output r)) (answer r).
Proof. exact (Il.Agreement.run_agrees fuel m σ ρ e changes). Qed.
Example run_agrees_example := Il.RoundsExamples.guarded_agrees.

(** Convert any program, run it, change the store and propagate: the answer is the reference machine's. *)
Theorem dps_run_agrees ρ e n ρ' e' fuel m σ changes r :
  dps ρ e n = (ρ', e') → Completed r ∈ run fuel m σ ρ' e' changes →
  ∃ σ' ws d, returns (gc (input r)) ρ (Expr e) σ' ws ∧ answer r = [Loc d] ∧ delivers (gc (output r)) d σ' ws.
Proof. exact (Il.Chain.dps_run_agrees ρ e n ρ' e' fuel m σ changes r). Qed.
Example dps_run_agrees_example := Il.DpsExamples.dps_run_agrees_example.
Example dps_run_completes := Il.DpsExamples.max_repaired.

End Il.

(** * Adapton
    The numbers and the rules are those of the 2013 technical report, and not those of PLDI 2014.
    Terms are closed: [Σ] types the addresses, and no variable is in scope. [ed] is [Printed], or [Repaired]
    to allow the rule [repair] too. [layer_of C = Some Inner] says that [C] has the form [(D)^inner]. *)
Module Adapton.
Import Adapton.Counterexamples.

(** ** The basic semantics (section 3.2) *)

Theorem theorem_3_1_as_printed_fails :
  ¬ ∀ Σ σ1 e C n σ2 r,
      store_typing Σ [] σ1 → typing Σ [] e C → basic σ1 e n σ2 r →
      ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ typing Σ' [] r C.
Proof. exact printed_subject_reduction_fails. Qed.

(** Repaired: the store gains no address that [Σ] types already, and the result may stay at the inner layer. *)
Theorem theorem_3_1 Σ σ1 e C n σ2 r :
  store_typing Σ [] σ1 → typing Σ [] e C → basic σ1 e n σ2 r →
  (∀ a, is_Some (get a Σ) → is_Some (get a σ2) → is_Some (get a σ1)) →
  ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ (typing Σ' [] r C ∨ typing Σ' [] r (coerce Inner C)).
Proof. exact (subject_reduction Σ σ1 e C n σ2 r). Qed.
Example theorem_3_1_example := subject_reduction_example.

(** Below, that hypothesis is [spares Σ σ1 σ2] and that conclusion [fits Σ' r C]. Neither repair is enough alone. *)
Example theorem_3_1_needs_spares := subject_reduction_needs_spares fits.
Example theorem_3_1_needs_fits := subject_reduction_needs_fits.
Example fits_is_typing Σ r C : fits Σ r C → (∃ v, r = Ret v) ∨ layer_of C = Some Inner → typing Σ [] r C :=
  fits_exactly Σ r C.

Theorem theorem_3_2_as_printed_fails :
  ¬ ∀ Σ σ1 e C n σ2 r, typing Σ [] e C → layer_of C = Some Inner → basic σ1 e n σ2 r → σ1 = σ2.
Proof. exact printed_purity_fails. Qed.

(** Repaired: the store is ok. *)
Theorem theorem_3_2 Σ σ1 e C n σ2 r :
  store_typing Σ [] σ1 → typing Σ [] e C → layer_of C = Some Inner → basic σ1 e n σ2 r → σ1 = σ2.
Proof. exact (inner_purity Σ σ1 e C n σ2 r). Qed.
Example theorem_3_2_example := inner_purity_example.

Theorem theorem_3_3_as_printed_fails :
  ¬ ∀ Σ σ1 e C n σ2 r2 σ3 r3,
      typing Σ [] e C → layer_of C = Some Inner → basic σ1 e n σ2 r2 → basic σ1 e n σ3 r3 → σ2 = σ3 ∧ r2 = r3.
Proof. exact printed_determinism_fails. Qed.

(** Repaired: the store is ok. The paper assumes that the costs are equal; here that follows. *)
Theorem theorem_3_3 Σ σ1 e C n σ2 r2 m σ3 r3 :
  store_typing Σ [] σ1 → typing Σ [] e C → layer_of C = Some Inner →
  basic σ1 e n σ2 r2 → basic σ1 e m σ3 r3 → σ2 = σ3 ∧ r2 = r3 ∧ n = m.
Proof. exact (inner_determinism Σ σ1 e C n σ2 r2 m σ3 r3). Qed.
Example theorem_3_3_example := inner_determinism_example.

(** ** The incremental semantics (section 4.2)
    [events T] counts the forces and gets in [T]. *)

Theorem theorem_4_1_as_printed_fails ed :
  ¬ ∀ σ1 e n σ2 T, incremental ed [] σ1 e n σ2 T → basic σ1 e n σ2 (trm T).
Proof. exact (printed_blind_equivalence_fails ed). Qed.

(** "Only if", repaired: the hypotheses are those of Theorem 3.1, and the basic cost is [events T]. *)
Theorem theorem_4_1 ed Σ σ1 e C n σ2 T :
  store_typing Σ [] σ1 → typing Σ [] e C → incremental ed [] σ1 e n σ2 T → spares Σ σ1 σ2 →
  basic σ1 e (events T) σ2 (trm T).
Proof. exact (blind_soundness ed Σ σ1 e C n σ2 T). Qed.
Example theorem_4_1_example := blind_soundness_example.
Example theorem_4_1_needs_other_cost := blind_costs_differ.
Example theorem_4_1_needs_typing := soundness_needs_typing.

Theorem theorem_4_1_if ed σ1 e n σ2 r : basic σ1 e n σ2 r → ∃ T, incremental ed [] σ1 e n σ2 T ∧ trm T = r.
Proof. exact (basic_incremental ed [] σ1 e n σ2 r). Qed.
Example theorem_4_1_if_example := basic_incremental_example [].

Theorem theorem_4_2_as_printed_fails ed :
  ¬ ∀ Σ K σ1 e C n σ2 T,
      knowledge ed Σ [] K → store_typing Σ [] σ1 → typing Σ [] e C → incremental ed K σ1 e n σ2 T →
      ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ typing Σ' [] (trm T) C.
Proof. exact (printed_incremental_subject_reduction_fails ed). Qed.

(** Repaired as Theorem 3.1 is. *)
Theorem theorem_4_2 ed Σ K σ1 e C n σ2 T :
  knowledge ed Σ [] K → store_typing Σ [] σ1 → typing Σ [] e C → incremental ed K σ1 e n σ2 T → spares Σ σ1 σ2 →
  ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ fits Σ' (trm T) C.
Proof. exact (incremental_subject_reduction ed Σ K σ1 e C n σ2 T). Qed.
Example theorem_4_2_example := incremental_subject_reduction_example.

Theorem theorem_4_3_as_printed_fails ed :
  ¬ ∀ Σ K σ1 e n σ2 T,
      knowledge ed Σ [] K → store_typing Σ [] σ1 → incremental ed K σ1 e n σ2 T → ∃ m, basic σ1 e m σ2 (trm T).
Proof. exact (printed_soundness_fails ed). Qed.

(** "Only if", repaired: [e] has a type, and the run spares [Σ]. *)
Theorem theorem_4_3 ed Σ K σ1 e C n σ2 T :
  knowledge ed Σ [] K → store_typing Σ [] σ1 → typing Σ [] e C → incremental ed K σ1 e n σ2 T → spares Σ σ1 σ2 →
  basic σ1 e (events T) σ2 (trm T).
Proof. exact (soundness ed Σ K σ1 e C n σ2 T). Qed.
Example theorem_4_3_example := soundness_example.
Example theorem_4_3_needs_spares := soundness_needs_spares.

Theorem theorem_4_3_if ed K σ1 e n σ2 r : basic σ1 e n σ2 r → ∃ T, incremental ed K σ1 e n σ2 T ∧ trm T = r.
Proof. exact (basic_incremental ed K σ1 e n σ2 r). Qed.
Example theorem_4_3_if_example := basic_incremental_example [old_leaf].

(** ** The algorithm (section 5)
    [algorithm] evaluates a thunk again by [incremental], whose [force-prop] may take any [propagation]. *)

Theorem lemma_5_1 σ e T : schedule σ e T None → checking σ T.
Proof. exact (unscheduled_checks σ e T). Qed.
Example lemma_5_1_example := unscheduled_checks_example.

Theorem theorem_5_2 ed K σ T1 n T2 : algorithm ed K σ T1 n T2 → propagation ed K σ T1 n T2.
Proof. exact (algorithm_propagation ed K σ T1 n T2). Qed.
Example theorem_5_2_example := algorithm_propagation_example.

(** ** Why there is a rule [repair]
    These contradict nothing in the report: [force] can always evaluate a thunk afresh. *)

Theorem printed_propagation_keeps_result K σ e r T n T' : propagation Printed K σ (TForce e r T) n T' → trm T' = r.
Proof. exact (printed_propagation_recorded K σ (TForce e r T) n T'). Qed.
Example printed_propagation_keeps_result_example := algorithm_propagation_example.

(** So propagation is stuck when the result of a typed root has changed, and by Theorem 5.2 so is Figure 11. *)
Theorem printed_propagation_is_stuck Σ K σ e C r T m σ' r' :
  knowledge Printed Σ [] K → store_typing Σ [] σ → typing Σ [] e C ∧ layer_of C = Some Inner →
  known (TForce e r T) K → basic σ e m σ' r' → r' ≠ r → ∀ n T', ¬ propagation Printed K σ (TForce e r T) n T'.
Proof. exact (λ HK, printed_propagation_stuck Σ K σ e C r T m σ' r' (knowledge_shaped _ _ _ _ HK)). Qed.
Example printed_propagation_is_stuck_example := printed_propagation_stuck_example.
Example printed_algorithm_is_stuck := printed_algorithm_stuck.

(** With [repair], Figure 11 can take a trace of [e] from empty knowledge to the result that [e] has now, if [e] has
    an inner type and the present store is ok. *)
Theorem repair_is_never_stuck ed Σ K σ0 e C n0 σ0' T σ n σ' r :
  incremental ed [] σ0 e n0 σ0' T →
  store_typing Σ [] σ → typing Σ [] e C → layer_of C = Some Inner → basic σ e n σ' r →
  ∃ m T', algorithm Repaired K σ (TForce e (trm T) T) m (TForce e r T').
Proof. exact (repair_finishes ed Σ K σ0 e C n0 σ0' T σ n σ' r). Qed.
Example repair_is_never_stuck_example := repair_finishes_example.

Example ancestors_repeat_work :
  (∀ n T, algorithm Printed [old_parent] (holding 2) old_parent n T → 3 ≤ n) ∧
  algorithm Repaired [old_parent] (holding 2) old_parent 2 new_parent :=
  conj printed_must_read_twice repaired_reads_once.
Example tail_forces_skip_ahead := tail_force_skips_ahead.

(** ** The extracted checker *)

Import Adapton.CheckerFacts.

Theorem check_sound d : check d = true → holds (conclusion d).
Proof. exact (Adapton.CheckerFacts.check_sound d). Qed.
Example check_sound_example := Adapton.CheckerExamples.a_repair_holds.

Theorem check_complete j : holds j → ∃ d, conclusion d = j ∧ check d = true.
Proof. exact (Adapton.CheckerFacts.check_complete j). Qed.
Example check_complete_example := Adapton.CheckerExamples.a_judgment_has_a_derivation.

(** ** The extracted algorithm
    [reduces_under e K σ r] says that [K; σ |- e ==>^(cost r) output r; past r], and that the round has
    [K] for its [prior], [σ] for its [input], and the trace's terminal for its [answer]. *)

Import Adapton.InOrderFacts.

Theorem run_derivable fuel lowest σ e changes :
  rounds_meet (reduces_under e [] σ)
    (λ last c, reduces_under e (past last :: prior last) (put_all c (input last)))
    changes (run fuel lowest σ e changes).
Proof. exact (Adapton.RoundsFacts.run_derivable fuel lowest σ e changes). Qed.
Example run_derivable_example := Adapton.RoundsExamples.the_sheet_reuses_its_trace.

(** [in_order] is [incremental Repaired] with Figure 11 for every [force-prop], at any depth. Its last argument
    lists those propagations. So the ones that a round reports are just those of a derivation from its knowledge. *)
Theorem run_is_in_order fuel lowest σ e changes r :
  Done r ∈ run fuel lowest σ e changes →
  in_order (prior r) (input r) e (cost r) (output r) (past r) (propagations (deeds r)).
Proof. exact (run_in_order fuel lowest σ e changes r). Qed.
Example run_is_in_order_example := Adapton.RoundsExamples.a_round_is_in_order.
Example in_order_is_incremental := proj1 in_order_derivable.
Example in_order_needs_knowledge := Adapton.RoundsExamples.in_order_needs_knowledge.

(** Deprecated for [run_is_in_order]. Nothing ties this [K] to the round, so [known T K] says nothing. *)
Theorem run_follows_figure_11 fuel lowest σ e changes r τ T n T' :
  Done r ∈ run fuel lowest σ e changes → Propagates τ T n T' ∈ deeds r →
  ∃ K, known T K ∧ algorithm Repaired K τ T n T'.
Proof. exact (Adapton.RoundsFacts.run_follows_figure_11 fuel lowest σ e changes r τ T n T'). Qed.
Example run_follows_figure_11_example := Adapton.RoundsExamples.a_propagation_alters_the_result.

Theorem run_agrees fuel lowest σ e changes r :
  Done r ∈ run fuel lowest σ e changes → basic (input r) e (Shape.events (past r)) (output r) (answer r).
Proof. exact (Adapton.RoundsFacts.run_agrees fuel lowest σ e changes r). Qed.
Example run_agrees_example := Adapton.RoundsExamples.a_round_agrees.

End Adapton.

(** * IFL
    The paper states no theorem about its semantics. [history ed t (input :: earlier) v α μ T] says that [t] was
    evaluated with answer [v], and then changed and propagated once for each further input, ending in the store [α].
    History.v defines it and [well_typed], and Lifting.v defines [lift] and [pure]. Most typing rules, and most
    rules for stable terms, are rebuilt: our copy of the paper has lost them. *)
Module Ifl.
Import Ifl.LiteralCounterexamples.

(** ** Look-up (Figure 26, but searching inside a memo node that does not match) *)

Theorem look_up_finds m β T T1 T2 : finds m β T T1 T2 ↔ look_up m β T = (T1, T2).
Proof. exact (look_up_spec m β T T1 T2). Qed.
Example look_up_finds_example := look_up_example.

(** ** Lifts and pure results are unique, so the [∃] below has one witness *)

Theorem lift_unique α v v1 v2 : lift_value α v v1 → lift_value α v v2 → v1 = v2.
Proof. exact (lift_deterministic α v v1 v2). Qed.
Example lift_unique_example := matched_and_unmatched_repaired.

Theorem pure_unique t v1 v2 : pure t v1 → pure t v2 → v1 = v2.
Proof. exact (pure_deterministic t v1 v2). Qed.
Example pure_unique_example := matched_and_unmatched_repaired.

(** ** Correctness *)

(** Literal.v has the figures with no repair, if [rc] is [WholeBranch]. With [MatchedEvents], a miss records the branch
    without its [?] events, so that a call with an unmatched argument can hit. One program refutes both. *)
Theorem literal_correctness_fails rc :
  ¬ ∀ t input earlier v α μ T t',
      Literal.history rc t (input :: earlier) v α μ T → Forall (well_typed t) (input :: earlier) →
      lift input t t' → ∃ v', lift_value α v v' ∧ pure t' v'.
Proof. exact (Ifl.LiteralCounterexamples.literal_correctness_fails rc). Qed.
Example escapes_literally := Ifl.LiteralCounterexamples.escapes_literally.
Example escapes_with_matched_events := Ifl.LiteralCounterexamples.escapes_with_matched_events.
Example escapes_repaired := Ifl.LiteralCounterexamples.escapes_repaired.

(** [Printed] has the figures' substitution, and otherwise our rules: it is not the printed system. *)
Theorem correctness_as_printed_fails :
  ¬ ∀ t input earlier v α μ T t',
      history Printed t (input :: earlier) v α μ T → Forall (well_typed t) (input :: earlier) →
      lift input t t' → ∃ v', lift_value α v v' ∧ pure t' v'.
Proof. exact printed_correctness_fails. Qed.
Example matched_and_unmatched_as_printed := matched_and_unmatched_printed.
Example unmatched_twice_as_printed := unmatched_twice_printed.

(** The literal rules get those two programs right. They go wrong once a miss records the matched events alone. *)
Example aliases_literally := Ifl.LiteralCounterexamples.aliases_literally.
Example aliases_with_matched_events := Ifl.LiteralCounterexamples.aliases_with_matched_events.

(** Repaired: [return] puts a local copy only where [let?] bound its original. *)
Theorem correctness t input earlier v α μ T t' :
  history Repaired t (input :: earlier) v α μ T → Forall (well_typed t) (input :: earlier) →
  lift input t t' → ∃ v', lift_value α v v' ∧ pure t' v'.
Proof. exact (Ifl.Correctness.correctness t input earlier v α μ T t'). Qed.
Example correctness_example := Ifl.Counterexamples.correctness_example.
Example correctness_needs_typing := Ifl.Counterexamples.correctness_needs_typing.
Example correctness_needs_source := Ifl.Counterexamples.correctness_needs_source.

(** ** The insertion sorts (Figures 6 and 15) *)

Example figure_6_untyped := Ifl.InsertionSort.figure_6_untyped.
Example figure_6_drops_a_key := Ifl.InsertionSort.figure_6_drops_a_key.
Example figure_15_typed := Ifl.InsertionSort.figure_15_typed.
Example figure_15_sorts := Ifl.InsertionSort.figure_15_sorts.

(** ** The extracted checker *)

Import Ifl.CheckerFacts Ifl.Agreement.

Theorem check_sound d : check d = true → holds (conclusion d).
Proof. exact (Ifl.CheckerFacts.check_sound d). Qed.
Example check_sound_example := Ifl.CheckerExamples.memo_hit_accepted.

Theorem check_complete j : holds j → ∃ d, conclusion d = j ∧ check d = true.
Proof. exact (Ifl.CheckerFacts.check_complete j). Qed.
Example check_complete_example := Ifl.CheckerExamples.memo_hit_has_derivation.

(** ** The extracted algorithm *)

(** The first round [starts]: it evaluates [t] in [α]. Each other [follows]: it propagates the last round's
    trace in that round's final store, with the change applied and marked. [RoundsFacts.v] defines both. *)
Theorem run_derivable fuel cutoff lowest α μ t changes :
  rounds_meet (starts α μ t) follows changes (run fuel cutoff lowest α μ t changes).
Proof. exact (Ifl.RoundsFacts.run_derivable fuel cutoff lowest α μ t changes). Qed.
Example run_derivable_example := Ifl.RoundsExamples.doubling_adapts_its_memo.

Theorem run_allocates_fresh fuel cutoff lowest α μ t changes r l :
  Done r ∈ run fuel cutoff lowest α μ t changes → l ∈ alloc (past r) → get l (input r) = None.
Proof. exact (Ifl.RoundsFacts.run_allocates_fresh fuel cutoff lowest α μ t changes r l). Qed.
Example run_allocates_fresh_example := Ifl.RoundsExamples.doubling_round_allocates.

Theorem run_correct fuel cutoff lowest α μ t changes r t' :
  (∀ any, Done any ∈ run fuel cutoff lowest α μ t changes → well_typed t (input any)) →
  Done r ∈ run fuel cutoff lowest α μ t changes → lift (input r) t t' →
  ∃ v', lift_value (output r) (answer r) v' ∧ pure t' v'.
Proof. exact (Ifl.Agreement.run_correct fuel cutoff lowest α μ t changes r t'). Qed.
Example run_correct_example := Ifl.RoundsExamples.doubling_meets_the_hypotheses.

End Ifl.
