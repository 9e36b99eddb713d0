(** What the functions of LocationSet.v compute. *)

From Adjudge Require Import Prelude Trie.
From Adjudge Require Export LocationSet.

Lemma has_add_all l ls s : has l (add_all ls s) = true ↔ l ∈ ls ∨ has l s = true.
Proof.
  revert s. induction ls as [|m ls IH]; intros s; simpl; [rewrite elem_of_nil; tauto|].
  rewrite IH, has_put, elem_of_cons. tauto.
Qed.

Lemma has_set_of l ls : has l (add_all ls Nothing) = true ↔ l ∈ ls.
Proof. rewrite has_add_all. by split; [intros []|left]. Qed.

Lemma all_in_spec ls s : all_in ls s = true ↔ ∀ l, l ∈ ls → has l s = true.
Proof.
  rewrite <-Forall_forall. induction ls as [|l ls IH]; simpl; [done|].
  by rewrite andb_true_iff, Forall_cons, IH.
Qed.

Lemma none_in_spec ls s : none_in ls s = true ↔ ∀ l, l ∈ ls → has l s ≠ true.
Proof.
  rewrite <-Forall_forall. induction ls as [|l ls IH]; simpl; [done|].
  by rewrite andb_true_iff, Forall_cons, IH, negb_true_iff, not_true_iff_false.
Qed.

Lemma is_absent_spec l ls : is_absent l ls = true ↔ l ∉ ls.
Proof.
  induction ls as [|m ls IH]; simpl; [rewrite elem_of_nil; tauto|].
  by rewrite andb_true_iff, not_elem_of_cons, IH, negb_true_iff, Pos.eqb_neq.
Qed.

Lemma same_set_spec a b : same_set a b = true ↔ a ≡ b.
Proof. unfold same_set. rewrite andb_true_iff, !all_in_spec. setoid_rewrite has_set_of. set_solver. Qed.

Lemma are_disjoint_spec a b : none_in b (add_all a Nothing) = true ↔ a ## b.
Proof. rewrite none_in_spec. setoid_rewrite has_set_of. set_solver. Qed.
