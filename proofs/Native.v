(** What extraction replaces by Rust's own types and functions. These lines are trusted, with their other
    half in extracted/generated/src/native. A function's marker gives its Rust name and its arity. *)

From Coq Require Export Extraction.
From Adjudge Require Import Prelude.

Extraction Language JSON.
#[export] Set Extraction KeepSingleton.

Extract Inductive unit => "%unit" ["%tt"].
Extract Inductive bool => "%bool" ["%true" "%false"].
Extract Inductive sumbool => "%bool" ["%true" "%false"].
Extract Inductive option => "%option" ["%Some" "%None"].
Extract Inductive prod => "%prod" ["%pair"].
Extract Inductive list => "%list" ["%nil" "%cons"].
Extract Inductive nat => "%nat" ["%O" "%S"].
Extract Inductive positive => "%positive" ["%xI" "%xO" "%xH"].
Extract Inductive Z => "%Z" ["%Z0" "%Zpos" "%Zneg"].

(** Extraction tells apart the copies of [Nat] in Coq's library, which names and notations reach. *)
Extract Inlined Constant Nat.eqb => "%equal/2".
Extract Inlined Constant Nat.leb => "%at_most/2".
Extract Inlined Constant Nat.ltb => "%less/2".
Extract Inlined Constant Nat.add => "%add/2".
Extract Inlined Constant PeanoNat.Nat.eqb => "%equal/2".
Extract Inlined Constant PeanoNat.Nat.leb => "%at_most/2".
Extract Inlined Constant PeanoNat.Nat.ltb => "%less/2".
Extract Inlined Constant PeanoNat.Nat.add => "%add/2".
Extract Inlined Constant Init.Nat.add => "%add/2".

Extract Inlined Constant Pos.eqb => "%equal/2".
Extract Inlined Constant Pos.succ => "%succ/1".
Extract Inlined Constant Pos.max => "%max/2".

Extract Inlined Constant Z.eqb => "%equal/2".
Extract Inlined Constant Z.leb => "%at_most/2".
Extract Inlined Constant Z.ltb => "%less/2".
Extract Inlined Constant Z.add => "%z_add/2".
Extract Inlined Constant Z.sub => "%z_sub/2".
Extract Inlined Constant Z.mul => "%z_mul/2".
Extract Inlined Constant Z.div => "%z_div/2".
Extract Inlined Constant Z.modulo => "%z_modulo/2".
Extract Inlined Constant Z.of_nat => "%z_of_nat/1".
Extract Inlined Constant Z.to_pos => "%z_to_pos/1".

(** Only a function of this type may be mapped to ["%equal/2"], which is Rust's structural equality. *)
Notation decides_equality f := (f : ∀ a b, {a = b} + {a ≠ b}) (only parsing).
