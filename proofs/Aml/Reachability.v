(** Decides well-formedness (Figure 2) without lifting, whose result can be exponentially large. *)

From Adjudge Require Export Reach.
From Adjudge.Aml Require Export Syntax.

Fixpoint edges_of (cells : list (loc * value)) : list (loc * list loc) :=
  match cells with [] => [] | (l, v) :: rest => (l, value_locations v) :: edges_of rest end.

Definition graph_of (σ : store) : graph := put_all (edges_of (entries σ)) Nothing.

(** [reach(e, σ)] *)
Definition reachable_set (σ : store) (e : expr) : location_set := reach_from (graph_of σ) (locations e).

Definition is_well_formed (σ : store) (e : expr) : bool := is_grounded_from (graph_of σ) (locations e).
