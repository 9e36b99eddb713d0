(** Searches of the graph of a store. Each follows an edge at most once. *)

From Adjudge Require Import Prelude Trie.
From Adjudge Require Export LocationSet.

(** For each location of a store, those that its contents mention. *)
Definition graph := trie (list loc).

Definition successors (g : graph) (l : loc) : list loc :=
  match get l g with Some next => next | None => [] end.

Fixpoint count_edges (nodes : list (loc * list loc)) (n : nat) : nat :=
  match nodes with [] => n | (_, next) :: rest => count_edges rest (length next + n) end.

(** Neither search runs out of this much. *)
Definition ample_fuel (g : graph) (roots : list loc) : nat := count_edges (entries g) (length roots).

Fixpoint explore (fuel : nat) (g : graph) (seen : location_set) (todo : list loc) : location_set :=
  match fuel, todo with
  | S fuel, l :: rest =>
      if has l seen then explore fuel g seen rest
      else explore fuel g (put l tt seen) (successors g l ++ rest)
  | _, _ => seen
  end.

(** All that the roots lead to, dangling locations included. *)
Definition reach_from (g : graph) (roots : list loc) : location_set :=
  explore (ample_fuel g roots) g Nothing roots.

Fixpoint all_present (members : list (loc * unit)) (g : graph) : bool :=
  match members with [] => true | (l, _) :: rest => has l g && all_present rest g end.

(** The roots lead to no dangling location. *)
Definition is_closed_from (g : graph) (roots : list loc) : bool :=
  all_present (entries (reach_from g roots)) g.

(** Depth-first search below the locations of [path]. It gives up at a cycle or a dangling location, and
    otherwise adds [todo] to [cleared], the locations that lead to neither. *)
Fixpoint descend (fuel : nat) (g : graph) (path cleared : location_set) (todo : list loc)
    : option location_set :=
  match todo, fuel with
  | [], _ => Some cleared
  | _ :: _, O => None
  | l :: rest, S fuel =>
      if has l cleared then descend fuel g path cleared rest
      else if has l path || negb (has l g) then None
      else match descend fuel g (put l tt path) cleared (successors g l) with
           | Some cleared => descend fuel g path (put l tt cleared) rest
           | None => None
           end
  end.

(** The roots lead to no dangling location and to no cycle. *)
Definition is_grounded_from (g : graph) (roots : list loc) : bool :=
  match descend (ample_fuel g roots) g Nothing Nothing roots with Some _ => true | None => false end.
