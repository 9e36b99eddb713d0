(** The results, restated in full under the papers' numbers. [docs/theorems.md] says where they differ from
    the printed statements. Beside each is an example that meets its hypotheses. *)

From Adjudge.Aml Require Counterexamples CheckerExamples RoundsExamples.
From Adjudge.Sail Require Examples CheckerExamples RoundsExamples.

(** * AML
    [well_formed σ e e' L] says that [e↑σ] is [e'] and that [reach(e, σ)] is [L]. [memo_free] and
    [memo_free_into] are the stable and the changeable [==>∅], and [pure] is [==>det]. *)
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
    trace in the changed input, and hits each memo point at most once. [RoundsFacts.v] defines both. *)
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
