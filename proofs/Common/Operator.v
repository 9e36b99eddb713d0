(** The binary operators, which mean the same in every calculus. *)

From Adjudge Require Import Prelude.

Inductive operator :=
| Add | Subtract | Multiply | Divide | Remainder
| Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual.

(** Each calculus has its own encoding of truth. *)
Inductive operation_result := Number (n : Z) | Truth (b : bool) | Undefined.

(** Division rounds towards minus infinity. *)
Definition operate (o : operator) (a b : Z) : operation_result :=
  match o with
  | Add => Number (Z.add a b)
  | Subtract => Number (Z.sub a b)
  | Multiply => Number (Z.mul a b)
  | Divide => if Z.eqb b 0 then Undefined else Number (Z.div a b)
  | Remainder => if Z.eqb b 0 then Undefined else Number (Z.modulo a b)
  | Equal => Truth (Z.eqb a b)
  | NotEqual => Truth (negb (Z.eqb a b))
  | Less => Truth (Z.ltb a b)
  | LessOrEqual => Truth (Z.leb a b)
  | Greater => Truth (Z.ltb b a)
  | GreaterOrEqual => Truth (Z.leb b a)
  end.

Definition operator_eq_dec (a b : operator) : {a = b} + {a ≠ b}.
Proof. decide equality. Defined.
