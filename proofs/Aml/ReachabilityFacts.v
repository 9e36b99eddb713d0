(** Reachability.v decides whether Figure 2 has a derivation, and computes that derivation's set. *)

From Adjudge Require Import ReachFacts.
From Adjudge.Aml Require Export Lifting Reachability.
From Adjudge.Aml Require Import Confined.

Lemma get_graph_of σ l : get l (graph_of σ) = value_locations <$> get l σ.
Proof. apply (get_store_graph _ edges_of). by intros []. Qed.

Lemma successors_graph_of σ l v : get l σ = Some v → successors (graph_of σ) l = value_locations v.
Proof. intros Hcell. unfold successors. by rewrite get_graph_of, Hcell. Qed.

Lemma well_formed_leads_to σ e e' L :
  well_formed σ e e' L → ∀ m, leads_to (graph_of σ) (locations e) m ↔ m ∈ L.
Proof.
  induction 1 as [v|l v ? ? ? Hcell| |[]| | | | | | | | | | |]; intros target; simpl in *;
    try match goal with Hset : _ ≡ _ |- _ => rewrite (Hset target) end;
    rewrite ?leads_to_app, ?elem_of_app; auto using or_iff_compat_l.
  1: destruct v; try done; simpl; by rewrite leads_to_nil, elem_of_nil.
  1: rewrite leads_to_singleton, (successors_graph_of σ l v Hcell), elem_of_cons.
  all: by repeat match goal with IH : ∀ m, _ ↔ _ |- _ => rewrite IH; clear IH end.
Qed.

Lemma well_formed_grounded σ e e' L : well_formed σ e e' L → Forall (grounded (graph_of σ)) (locations e).
Proof.
  induction 1 as [v|l v ? ? ? Hcell| |[]| | | | | | | | | | |]; simpl in *; rewrite ?Forall_app; auto.
  - destruct v; simpl; done.
  - apply Forall_singleton. constructor.
    + apply has_spec. by rewrite get_graph_of, Hcell.
    + rewrite (successors_graph_of σ l v Hcell). by apply Forall_forall.
Qed.

Local Lemma grounded_liftable σ l : grounded (graph_of σ) l → value_lifts_within σ (λ _, True) (Loc l).
Proof.
  induction 1 as [l Hnode _ IH]. rewrite has_spec, get_graph_of, fmap_is_Some in Hnode.
  destruct Hnode as [v Hcell]. rewrite (successors_graph_of σ l v Hcell) in IH.
  apply Forall_forall, lifts_by_locations in IH as (v' & L & Hlift & ?).
  exists v', (l :: L). split; [by eapply WellFormed_Loc|by constructor].
Qed.

Theorem is_well_formed_spec σ e : is_well_formed σ e = true ↔ ∃ e' L, well_formed σ e e' L.
Proof.
  unfold is_well_formed. rewrite is_grounded_from_spec. split.
  - intros Hgrounded. enough (lifts_within σ (λ _, True) e) as (? & ? & ? & _) by eauto.
    apply lifts_by_locations. eauto using Forall_impl, grounded_liftable.
  - intros (e' & L & Hlift). by eapply well_formed_grounded.
Qed.

Theorem reachable_set_spec σ e e' L l : well_formed σ e e' L → has l (reachable_set σ e) = true ↔ l ∈ L.
Proof. intros Hlift. unfold reachable_set. rewrite reach_from_spec. by eapply well_formed_leads_to. Qed.

Example sharing_is_well_formed :
  let σ := put_all [(1, Pair (Loc 2) (Loc 2)); (2, Unit)]%positive Nothing in
  ∃ e' L, well_formed σ (Value (Loc 1%positive)) e' L.
Proof. by apply is_well_formed_spec. Qed.

Example cycle_is_not_well_formed :
  let σ := put_all [(1, Loc 2); (2, Loc 1)]%positive Nothing in
  ¬ ∃ e' L, well_formed σ (Value (Loc 1%positive)) e' L.
Proof. intros σ. by rewrite <-is_well_formed_spec. Qed.
