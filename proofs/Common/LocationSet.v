(** Sets of locations as the extracted code keeps them, and tests on lists that stand for sets. *)

From Adjudge Require Import Prelude Trie.

Definition location_set := trie unit.

Fixpoint add_all (ls : list loc) (s : location_set) : location_set :=
  match ls with [] => s | l :: rest => add_all rest (put l tt s) end.

Fixpoint all_in (ls : list loc) (s : location_set) : bool :=
  match ls with [] => true | l :: rest => has l s && all_in rest s end.

Fixpoint none_in (ls : list loc) (s : location_set) : bool :=
  match ls with [] => true | l :: rest => negb (has l s) && none_in rest s end.

Fixpoint is_absent (l : loc) (ls : list loc) : bool :=
  match ls with [] => true | m :: rest => negb (Pos.eqb l m) && is_absent l rest end.

Definition same_set (a b : list loc) : bool := all_in a (add_all b Nothing) && all_in b (add_all a Nothing).
