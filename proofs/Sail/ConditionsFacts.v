(** What the tests of Conditions.v decide. *)

From Adjudge Require Import LocationSetFacts.
From Adjudge.Sail Require Export Conditions.

Lemma same_value_spec a b : same_value a b = true ↔ a = b.
Proof. unfold same_value. by case_match. Qed.

Lemma same_expr_spec a b : same_expr a b = true ↔ a = b.
Proof. unfold same_expr. by case_match. Qed.

Lemma same_trace_spec a b : same_trace a b = true ↔ a = b.
Proof. unfold same_trace. by case_match. Qed.

Lemma same_store_spec a b : same_store a b = true ↔ a = b.
Proof. unfold same_store. by case_match. Qed.

Lemma alloc_onto_spec T later : alloc_onto T later = alloc T ++ later.
Proof.
  revert later. induction T; intros later; simpl; rewrite <-?app_assoc; congruence.
Qed.

Lemma allocates_outside_spec T s : allocates_outside T s = true ↔ ∀ l, l ∈ alloc T → has l s ≠ true.
Proof. unfold allocates_outside. by rewrite alloc_onto_spec, app_nil_r, none_in_spec. Qed.

Lemma allocate_apart_spec T1 T2 : allocate_apart T1 T2 = true ↔ alloc T1 ## alloc T2.
Proof.
  unfold allocate_apart, allocates_outside. rewrite !alloc_onto_spec, !app_nil_r.
  destruct (alloc T1); [set_solver|apply are_disjoint_spec].
Qed.
