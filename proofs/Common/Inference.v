(** Derivations as data, over any judgments and rule names. *)

From Adjudge Require Import Prelude.

Inductive derivation_of (J R : Type) :=
  Step (conclusion : J) (rule : R) (premises : list (derivation_of J R)).
Arguments Step {J R}.

Definition conclusion {J R} (d : derivation_of J R) : J := match d with Step j _ _ => j end.

Fixpoint conclusions {J R} (ds : list (derivation_of J R)) : list J :=
  match ds with [] => [] | d :: rest => conclusion d :: conclusions rest end.

(** A checker's rule computes the results of its conclusion, or [None] if it does not apply. *)
Module RuleNotations.
  Notation "'given' results := premise 'in' rest" :=
    (match premise with Some results => rest | None => None end)
    (at level 200, results pattern, premise at level 100, rest at level 200, only parsing).

  Notation "'provided' condition 'in' rest" := (if condition then rest else None)
    (at level 200, condition at level 100, rest at level 200, only parsing).
End RuleNotations.
