(** What the checker's tests of premises and conclusions decide. *)

From Adjudge Require Import InferenceFacts LocationSetFacts.
From Adjudge.Aml Require Import Checker ConditionsFacts ReachabilityFacts.

Local Ltac premise_spec :=
  split;
  [ intros Htest; hnf in Htest; follow_rule;
    rewrite ?same_store_spec, ?same_expr_spec, ?same_trace_spec, ?Pos.eqb_eq in *; congruence
  | intros ->; simpl;
    by rewrite ?(proj2 (same_store_spec _ _)), ?(proj2 (same_expr_spec _ _)), ?(proj2 (same_trace_spec _ _)),
      ?Pos.eqb_refl ].

Lemma evaluates_spec σ e p v σ' T : evaluates σ e p = Some (v, σ', T) ↔ p = JStable σ e v σ' T.
Proof. unfold evaluates. premise_spec. Qed.

Lemma writes_spec σ l e p σ' T : writes σ l e p = Some (σ', T) ↔ p = JChangeable σ l e σ' T.
Proof. unfold writes. premise_spec. Qed.

Lemma propagates_spec σ T p σ' T' : propagates σ T p = Some (σ', T') ↔ p = JStablePropagation σ T σ' T'.
Proof. unfold propagates. premise_spec. Qed.

Lemma propagates_into_spec σ l T p σ' T' :
  propagates_into σ l T p = Some (σ', T') ↔ p = JChangeablePropagation σ l T σ' T'.
Proof. unfold propagates_into. premise_spec. Qed.

Lemma lifts_spec σ e p e' L : lifts σ e p = Some (e', L) ↔ p = JWellFormed σ e e' L.
Proof. unfold lifts. premise_spec. Qed.

Lemma lifts_value_spec σ v p v' L :
  lifts_value σ v p = Some (v', L) ↔ p = JWellFormed σ (Value v) (Value v') L.
Proof. rewrite <-lifts_spec. unfold lifts_value. split; [intros ?; follow_rule; congruence|by intros ->]. Qed.

Lemma purely_spec e p v : purely e p = Some v ↔ p = JPure e v.
Proof. unfold purely. premise_spec. Qed.

Lemma yields_spec inferred v σ T : yields inferred v σ T = true ↔ inferred = Some (v, σ, T).
Proof.
  destruct inferred as [[[] ?]|]; simpl; [|done].
  rewrite !andb_true_iff, same_value_spec, same_store_spec, same_trace_spec. naive_solver.
Qed.

Lemma leaves_spec inferred σ T : leaves inferred σ T = true ↔ inferred = Some (σ, T).
Proof.
  destruct inferred as [[]|]; simpl; [|done].
  rewrite andb_true_iff, same_store_spec, same_trace_spec. naive_solver.
Qed.

Lemma lifts_to_spec inferred e L : lifts_to inferred e L = true ↔ ∃ L0, inferred = Some (e, L0) ∧ L ≡ L0.
Proof.
  destruct inferred as [[]|]; simpl; [|naive_solver].
  rewrite andb_true_iff, same_expr_spec, same_set_spec. naive_solver.
Qed.

Lemma returns_spec inferred v : returns inferred v = true ↔ inferred = Some v.
Proof. destruct inferred; simpl; [|done]. rewrite same_value_spec. naive_solver. Qed.

Lemma allocates_outside_reach σ e e' L T :
  well_formed σ e e' L → allocates_outside T (reachable_set σ e) = true ↔ alloc T ## L.
Proof.
  intros Hlift. rewrite allocates_outside_spec. apply forall_proper. intros l.
  by rewrite (reachable_set_spec σ e e' L l Hlift).
Qed.

Lemma check_checks_each_step : checks_each_step check_step check 3.
Proof.
  intros j r [|d1 [|d2 [|d3 [|d4 ds]]]]; simpl; by rewrite ?andb_true_r, ?andb_false_r, ?andb_assoc.
Qed.
