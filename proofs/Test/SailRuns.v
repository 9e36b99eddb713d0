(** Inputs for SAIL's [run]. *)

From Adjudge.Sail Require Import Rounds.

(** Doubles each number of the modifiable list at location 1. A function recurs by being passed to itself. *)
Definition map_program : expr :=
  let cell :=
    Let (Fst (Var 0)) (Let (Snd (Var 1)) (Let (Prim Multiply (Var 1) (Int 2))
      (Let (Apply (Var 7) (Var 7)) (Let (Apply (Var 0) (Var 2))
        (Write (Var 7) (Inr (Pair (Var 2) (Var 0)))))))) in
  let map :=
    Fun (Value (Fun (Memo (Let (Mod Unit)
      (Let (Read (Var 1) (Case (Var 0) (Write (Var 2) (Inl Unit)) cell)) (Value (Var 1))))))) in
  Let (Apply map map) (Apply (Var 0) (Loc 1%positive)).

Definition cell (n : Z) (rest : loc) : value := Inr (Pair (Int n) (Loc rest)).

Definition samples : list (nat * store * expr * list change) :=
  let σ := put_all [(1, cell 5 2); (2, cell (-9223372036854775808) 3); (3, Inl Unit)]%positive Nothing in
  let twice := Fun (Apply (Var 0) (Var 0)) in
  [(200, σ, map_program, [[(1, cell 5 4); (4, cell 7 2)]; [(2, Int 0)]; []]%positive);
   (20, σ, Apply twice twice, [[]]);
   (20, σ, Let (Prim Divide (Int (-7)) (Int 2)) (Prim Remainder (Var 0) (Int 0)), []);
   (20, Nothing, Let (Prim Less (Int 1) (Int 2)) (Mod (Var 0)), [[]])].
