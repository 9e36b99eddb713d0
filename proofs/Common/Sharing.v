(** Helpers for a rewrite that answers [None] where it changes nothing, so that the extracted code
    shares the untouched parts of a term. *)

From Adjudge Require Import Prelude.

Definition or_same {A} (old : A) (new : option A) : A := match new with Some a => a | None => old end.

(** The two parts of a node, unless neither has changed. *)
Definition either {A B} (a : A) (new_a : option A) (b : B) (new_b : option B) : option (A * B) :=
  match new_a, new_b with None, None => None | _, _ => Some (or_same a new_a, or_same b new_b) end.

Notation "'rebuild' parts := changed 'in' node" :=
  (match changed with None => None | Some parts => Some node end)
  (at level 200, parts pattern, changed at level 100, node at level 200, only parsing).

(** Proves one constructor's case of "the rewrite agrees with substitution", by the induction hypotheses. *)
Ltac by_shared_parts :=
  intros; simpl;
  repeat match goal with IH : ∀ x w, _ = _ |- _ => rewrite <-IH; clear IH end;
  unfold either; by repeat (case_match; simplify_eq/=).
