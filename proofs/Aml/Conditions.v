(** The tests that the checker makes of terms, stores and traces. *)

From Adjudge Require Export LocationSet.
From Adjudge.Aml Require Export Syntax.

Definition trace_eq_dec (a b : trace) : {a = b} + {a ≠ b}.
Proof. decide equality; first [apply value_eq_dec | apply expr_eq_dec | apply Pos.eq_dec]. Defined.

Definition store_eq_dec (a b : store) : {a = b} + {a ≠ b} := trie_eq_dec value_eq_dec a b.

Definition same_value (a b : value) : bool := if value_eq_dec a b then true else false.
Definition same_expr (a b : expr) : bool := if expr_eq_dec a b then true else false.
Definition same_trace (a b : trace) : bool := if trace_eq_dec a b then true else false.
Definition same_store (a b : store) : bool := if store_eq_dec a b then true else false.

Definition same_mode (a b : mode) : bool :=
  match a, b with Stable, Stable | Changeable, Changeable => true | _, _ => false end.

(** [alloc T ++ later], in linear time. *)
Fixpoint alloc_onto (T : trace) (later : list loc) : list loc :=
  match T with
  | TEmpty | TWrite _ => later
  | TMod l T => l :: alloc_onto T later
  | TLet T1 T2 => alloc_onto T1 (alloc_onto T2 later)
  | TRead _ _ _ T => alloc_onto T later
  end.

Definition allocates_outside (T : trace) (s : location_set) : bool := none_in (alloc_onto T []) s.

(** Most [let]s bind something that allocates nothing, and then the body's trace need not be walked. *)
Definition allocate_apart (T1 T2 : trace) : bool :=
  match alloc_onto T1 [] with [] => true | first => allocates_outside T2 (add_all first Nothing) end.

Definition never_allocates (T : trace) (l : loc) : bool := is_absent l (alloc_onto T []).

Definition is_location_free (e : expr) : bool := match locations e with [] => true | _ :: _ => false end.
