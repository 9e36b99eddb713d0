(** Reachability.v computes the sets of Figure 8. *)

From stdpp Require Import relations.
From Adjudge Require Import ReachFacts.
From Adjudge.Sail Require Export Rules Reachability.

Lemma get_graph_of σ l : get l (graph_of σ) = value_locations <$> get l σ.
Proof. apply (get_store_graph _ edges_of). by intros []. Qed.

Lemma leads_to_reachable σ roots l : leads_to (graph_of σ) roots l ↔ reachable σ roots l.
Proof.
  split.
  - intros (root & Hroot%(reachable_root σ) & Hpath).
    induction Hpath as [|l next m Hedge _ IH]; [done|]. apply IH.
    unfold edge, successors in Hedge. rewrite get_graph_of in Hedge.
    destruct (get l σ) eqn:Hcell; [by eapply reachable_through|by apply elem_of_nil in Hedge].
  - induction 1 as [l|l v m _ (root & Hroot & Hpath) Hcell Hmention]; [by exists l|].
    exists root. split; [done|]. apply rtc_r with l; [done|].
    unfold edge, successors. by rewrite get_graph_of, Hcell.
Qed.

Theorem reachable_set_spec σ e l : has l (reachable_set σ e) = true ↔ reachable σ (locations e) l.
Proof. unfold reachable_set. by rewrite reach_from_spec, leads_to_reachable. Qed.

Theorem is_contained_spec σ e : is_contained σ e = true ↔ contains_reach σ (locations e).
Proof.
  unfold is_contained. rewrite is_closed_from_spec. apply forall_proper. intros l.
  by rewrite leads_to_reachable, has_spec, get_graph_of, fmap_is_Some.
Qed.

Example cycle_is_contained :
  let σ := put_all [(1, Loc 2); (2, Loc 1); (3, Loc 4)]%positive Nothing in
  contains_reach σ (locations (Value (Loc 1%positive))).
Proof. by apply is_contained_spec. Qed.

Example dangling_is_not_contained :
  let σ := put_all [(1, Loc 2); (2, Loc 3)]%positive Nothing in
  ¬ contains_reach σ (locations (Value (Loc 1%positive))).
Proof. intros σ. by rewrite <-is_contained_spec. Qed.
