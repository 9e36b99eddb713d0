(** Inputs for AML's [run]. *)

From Adjudge.Aml Require Import Rounds.

(** Doubles each number of the modifiable list at location 1. *)
Definition map_program : expr :=
  let cell :=
    LetStar (Var 0) (Let (Prim Multiply (Var 1) (Int 2))
      (Let (Apply Stable (Var 6) (Var 1)) (Write (Inr (Pair (Var 1) (Var 0)))))) in
  Apply Stable (Fun (Memo (Mod (Read (Var 0) (Case (Var 0) (Write (Inl Unit)) cell))))) (Loc 1%positive).

Definition cell (n : Z) (rest : loc) : value := Inr (Pair (Int n) (Loc rest)).

Definition samples : list (nat * store * expr * list change) :=
  let σ := put_all [(1, cell 5 2); (2, cell (-9223372036854775808) 3); (3, Inl Unit)]%positive Nothing in
  [(200, σ, map_program, [[(1, cell 5 4); (4, cell 7 2)]; [(2, Int 0)]; []]%positive);
   (20, σ, Apply Stable (Fun (Apply Stable (Var 1) (Var 0))) Unit, [[]]);
   (20, σ, Let (Prim Divide (Int (-7)) (Int 2)) (Prim Remainder (Var 0) (Int 0)), []);
   (20, σ, Mod (Memo (Read (Loc 3%positive) (Write (Var 0)))), [[(3, Loc 3)]; [(3, Unit)]]%positive)].
