(** Computes what an expression can reach in a store (Figure 8). *)

From Adjudge Require Export Reach.
From Adjudge.Sail Require Export Syntax.

Fixpoint edges_of (cells : list (loc * value)) : list (loc * list loc) :=
  match cells with [] => [] | (l, v) :: rest => (l, value_locations v) :: edges_of rest end.

Definition graph_of (σ : store) : graph := put_all (edges_of (entries σ)) Nothing.

(** [reach(e, σ)] *)
Definition reachable_set (σ : store) (e : expr) : location_set := reach_from (graph_of σ) (locations e).

(** [reach(e, σ) ⊆ dom(σ)] *)
Definition is_contained (σ : store) (e : expr) : bool := is_closed_from (graph_of σ) (locations e).
