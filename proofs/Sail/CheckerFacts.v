(** The checker accepts a derivation of just those judgments that hold. *)

From Adjudge Require Import InferenceFacts.
From Adjudge.Sail Require Export Checker.
From Adjudge.Sail Require Import ConditionsFacts Instantiate ReachabilityFacts.

Lemma evaluates_spec σ e p k v σ' T : evaluates σ e p = Some (k, v, σ', T) ↔ p = JEvaluation σ e k v σ' T.
Proof.
  split; [unfold evaluates; intros ?; follow_rule|intros ->; simpl].
  - rewrite same_store_spec, same_expr_spec in *. congruence.
  - by rewrite (proj2 (same_store_spec _ _)), (proj2 (same_expr_spec _ _)).
Qed.

Lemma propagates_spec σ T p k σ' T' : propagates σ T p = Some (k, σ', T') ↔ p = JPropagation σ T k σ' T'.
Proof.
  split; [unfold propagates; intros ?; follow_rule|intros ->; simpl].
  - rewrite same_store_spec, same_trace_spec in *. congruence.
  - by rewrite (proj2 (same_store_spec _ _)), (proj2 (same_trace_spec _ _)).
Qed.

Lemma yields_spec inferred k v σ T : yields inferred k v σ T = true ↔ inferred = Some (k, v, σ, T).
Proof.
  destruct inferred as [[[[] ?] ?]|]; simpl; [|done].
  rewrite !andb_true_iff, Nat.eqb_eq, same_value_spec, same_store_spec, same_trace_spec. naive_solver.
Qed.

Lemma adjusts_spec inferred k σ T : adjusts inferred k σ T = true ↔ inferred = Some (k, σ, T).
Proof.
  destruct inferred as [[[] ?]|]; simpl; [|done].
  rewrite !andb_true_iff, Nat.eqb_eq, same_store_spec, same_trace_spec. naive_solver.
Qed.

Lemma allocates_outside_reach σ e T :
  allocates_outside T (reachable_set σ e) = true ↔ ∀ l, l ∈ alloc T → ¬ reachable σ (locations e) l.
Proof. rewrite allocates_outside_spec. by setoid_rewrite reachable_set_spec. Qed.

Lemma check_checks_each_step : checks_each_step check_step check 2.
Proof. intros j r [|d1 [|d2 [|d3 ds]]]; simpl; by rewrite ?andb_true_r, ?andb_false_r. Qed.

(** * Soundness *)

Local Ltac read_tests :=
  repeat match goal with
  | Htest : evaluates _ _ _ = Some _ |- _ => apply evaluates_spec in Htest
  | Htest : propagates _ _ _ = Some _ |- _ => apply propagates_spec in Htest
  | Htest : context [same_value _ _] |- _ => rewrite same_value_spec in Htest
  | Htest : same_expr _ _ = true |- _ => apply same_expr_spec in Htest
  | Htest : allocate_apart _ _ = true |- _ => apply allocate_apart_spec in Htest
  | Htest : is_contained _ _ = true |- _ => apply is_contained_spec in Htest
  | Htest : allocates_outside _ _ = true |- _ => rewrite allocates_outside_reach in Htest
  | Htest : context [instantiate _ _] |- _ => rewrite instantiate_spec in Htest
  end.

Lemma check_step_sound j r ps : check_step j r ps = true → Forall holds ps → holds j.
Proof.
  destruct j; simpl; rewrite ?yields_spec, ?adjusts_spec;
    unfold infer_evaluation, infer_propagation, infer_valid; intros Hrule;
    follow_rule; read_tests; simplify_eq; intros Hpremises; decompose_Forall_hyps; by econstructor.
Qed.

Theorem check_sound d : check d = true → holds (conclusion d).
Proof. exact (sound_by_steps _ _ _ check_checks_each_step holds check_step_sound d). Qed.

(** * Completeness *)

Local Ltac pass_tests :=
  repeat first
    [ progress cbn beta iota delta [negb]
    | rewrite instantiate_spec
    | rewrite (proj2 (evaluates_spec _ _ _ _ _ _ _) eq_refl)
    | rewrite (proj2 (propagates_spec _ _ _ _ _ _) eq_refl)
    | rewrite (proj2 (same_value_spec _ _) eq_refl)
    | rewrite (proj2 (same_expr_spec _ _) eq_refl)
    | match goal with
      | Hknown : _ = Some _ |- _ => rewrite Hknown
      | Hapart : _ ## _ |- _ => apply allocate_apart_spec in Hapart as ->
      | Hchanged : _ ≠ _ |- _ => rewrite <-same_value_spec, not_true_iff_false in Hchanged; rewrite Hchanged
      end ].

Local Ltac by_rule r :=
  derive_by check_checks_each_step r; first [apply yields_spec | apply adjusts_spec];
  unfold infer_evaluation, infer_propagation, infer_valid; pass_tests; try done.

Lemma judgments_derivable :
  (∀ σ e k v σ' T, evaluation σ e k v σ' T → derivable check (JEvaluation σ e k v σ' T)) ∧
  (∀ σ T k σ' T', propagation σ T k σ' T' → derivable check (JPropagation σ T k σ' T')).
Proof.
  apply judgments_ind; intros;
    [ by_rule ByValue | by_rule ByPrim | by_rule ByApply | by_rule ByLet | by_rule ByMod | by_rule ByRead
    | by_rule ByWrite | by_rule ByMemo | by_rule ByMemoMiss | by_rule ByFst | by_rule BySnd
    | by_rule ByCaseInl | by_rule ByCaseInr
    | by_rule ByEmpty | by_rule ByMod | by_rule ByWrite | by_rule ByLet | by_rule ByReadNoCh
    | by_rule ByReadCh ].
Qed.

Theorem check_complete j : holds j → ∃ d, conclusion d = j ∧ check d = true.
Proof.
  change (holds j → derivable check j). destruct j; [apply judgments_derivable..|].
  destruct 1 as [? ? ? ? ? ? Hrun%judgments_derivable Hcontained%is_contained_spec Houtside].
  apply allocates_outside_reach in Houtside. by_rule ByValid. by rewrite Hcontained, Houtside.
Qed.
