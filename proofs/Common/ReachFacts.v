(** The searches of Reach.v are exact, and their fuel is enough. *)

From stdpp Require Import relations.
From Adjudge Require Import Prelude Trie.
From Adjudge Require Export Reach.

Definition edge (g : graph) (l m : loc) : Prop := m ∈ successors g l.

Definition leads_to (g : graph) (roots : list loc) (m : loc) : Prop := ∃ l, l ∈ roots ∧ rtc (edge g) l m.

(** Every path from [l] is finite, and stays in the graph. *)
Inductive grounded (g : graph) (l : loc) : Prop :=
| grounded_intro : has l g = true → (∀ m, m ∈ successors g l → grounded g m) → grounded g l.

Lemma leads_to_nil g m : leads_to g [] m ↔ False.
Proof. unfold leads_to. set_solver. Qed.

Lemma leads_to_app g a b m : leads_to g (a ++ b) m ↔ leads_to g a m ∨ leads_to g b m.
Proof. unfold leads_to. set_solver. Qed.

Lemma leads_to_singleton g l m : leads_to g [l] m ↔ m = l ∨ leads_to g (successors g l) m.
Proof.
  split.
  - intros (? & ->%elem_of_list_singleton & [->|Hnext]%rtc_inv); auto.
  - intros [->|(next & Hedge & Hpath)]; exists l; (split; [left|]); [done|by apply rtc_l with next].
Qed.

Lemma grounded_acyclic g l : grounded g l → ¬ tc (edge g) l l.
Proof.
  induction 1 as [l _ _ IH]. intros Hcycle. inversion Hcycle as [? ? Hedge|? m ? Hedge Hback]; subst.
  - by apply (IH l).
  - apply (IH m Hedge). by apply tc_r with l.
Qed.

(** * Fuel *)

(** The number of edges that leave the nodes outside [seen]. *)
Fixpoint edges_left (nodes : list (loc * list loc)) (seen : location_set) : nat :=
  match nodes with
  | [] => 0
  | (l, next) :: rest => (if has l seen then 0 else length next) + edges_left rest seen
  end.

Lemma ample_fuel_eq g roots : ample_fuel g roots = edges_left (entries g) Nothing + length roots.
Proof.
  unfold ample_fuel. generalize (length roots).
  induction (entries g) as [|[l next] nodes IH]; intros n; simpl; rewrite ?IH; lia.
Qed.

Lemma edges_left_put_le nodes l seen : edges_left nodes (put l tt seen) ≤ edges_left nodes seen.
Proof.
  induction nodes as [|[m next] nodes IH]; simpl; [done|]. destruct (has m seen) eqn:Hseen.
  - by rewrite (proj2 (has_put l m tt seen)) by auto.
  - case_match; lia.
Qed.

Lemma edges_left_put g l seen :
  has l seen = false →
  length (successors g l) + edges_left (entries g) (put l tt seen) ≤ edges_left (entries g) seen.
Proof.
  intros Hnew. unfold successors. destruct (get l g) as [next|] eqn:Hnode; [|apply edges_left_put_le].
  apply elem_of_entries in Hnode. induction (entries g) as [|[m others] nodes IH]; [set_solver|].
  apply elem_of_cons in Hnode as [[= <- <-]|Hlater%IH]; simpl.
  - rewrite Hnew, (proj2 (has_put l l tt seen)) by auto. pose proof (edges_left_put_le nodes l seen). lia.
  - pose proof (edges_left_put_le [(m, others)] l seen) as Hhead. simpl in Hhead. lia.
Qed.

(** * Reachability *)

Lemma explore_sound g (P : loc → Prop) fuel seen todo :
  (∀ l m, P l → edge g l m → P m) → (∀ l, has l seen = true ∨ l ∈ todo → P l) →
  ∀ l, has l (explore fuel g seen todo) = true → P l.
Proof.
  intros Hclosed. revert seen todo. induction fuel as [|fuel IH]; intros seen [|m rest] Hknown; simpl; auto.
  setoid_rewrite elem_of_cons in Hknown. case_match; apply IH; intros l.
  - intros [?|?]; auto.
  - rewrite has_put, elem_of_app. intros [[?|?]|[?|?]]; auto. apply (Hclosed m); auto.
Qed.

Lemma explore_complete g fuel seen todo :
  edges_left (entries g) seen + length todo ≤ fuel →
  (∀ l m, has l seen = true → edge g l m → has m seen = true ∨ m ∈ todo) →
  ∀ l m, has l seen = true ∨ l ∈ todo → rtc (edge g) l m → has m (explore fuel g seen todo) = true.
Proof.
  revert seen todo. induction fuel as [|fuel IH]; intros seen [|next rest] Hfuel Hfrontier; simpl in *.
  1,3: setoid_rewrite elem_of_nil in Hfrontier; intros l m [Hseen|[]%elem_of_nil] Hpath;
    induction Hpath as [|l l' m Hedge _ IHpath]; [done|by destruct (Hfrontier l l'); auto].
  { lia. }
  setoid_rewrite elem_of_cons in Hfrontier. intros l m Hknown. rewrite elem_of_cons in Hknown.
  destruct (has next seen) eqn:Hnext; apply IH; clear IH.
  - lia.
  - intros a b Ha Hedge. destruct (Hfrontier a b Ha Hedge) as [?|[->|?]]; auto.
  - destruct Hknown as [?|[->|?]]; auto.
  - pose proof (edges_left_put g next seen Hnext). rewrite app_length. lia.
  - intros a b. rewrite !has_put, elem_of_app. intros [->|Ha] Hedge; [auto|].
    specialize (Hfrontier a b Ha Hedge). tauto.
  - rewrite has_put, elem_of_app. tauto.
Qed.

Theorem reach_from_spec g roots l : has l (reach_from g roots) = true ↔ leads_to g roots l.
Proof.
  split.
  - apply explore_sound.
    + intros a b (root & ? & ?) ?. exists root. eauto using rtc_r.
    + intros a [?|?]; [done|by exists a].
  - intros (root & Hroot & Hpath). apply explore_complete with root; [by rewrite ample_fuel_eq|done|auto..].
Qed.

Lemma all_present_spec members g : all_present members g = true ↔ ∀ l, (l, tt) ∈ members → has l g = true.
Proof.
  induction members as [|[m []] members IH]; simpl; [set_solver|].
  rewrite andb_true_iff, IH. clear IH. set_solver.
Qed.

Theorem is_closed_from_spec g roots :
  is_closed_from g roots = true ↔ ∀ l, leads_to g roots l → has l g = true.
Proof.
  unfold is_closed_from. rewrite all_present_spec. apply forall_proper. intros l.
  rewrite elem_of_entries, <-reach_from_spec, (has_spec l (reach_from g roots)).
  split; [intros Hpresent [[] ?]|]; eauto.
Qed.

(** * Cycles *)

Lemma descend_sound g fuel path cleared todo cleared' :
  descend fuel g path cleared todo = Some cleared' →
  (∀ l, has l cleared = true → grounded g l) →
  (∀ l, has l cleared' = true → grounded g l) ∧ Forall (grounded g) todo.
Proof.
  revert path cleared todo cleared'.
  induction fuel as [|fuel IH]; intros path cleared [|l rest] cleared' Hrun Hcleared; simplify_eq/=; auto.
  destruct (has l cleared) eqn:Hl; [apply IH in Hrun as [? ?]; auto|].
  destruct (has l path), (has l g) eqn:Hnode; simplify_eq/=.
  destruct (descend _ _ (put _ _ _) _ _) as [below|] eqn:Hbelow; [|done].
  apply IH in Hbelow as [Hbelow Hnext]; [|done].
  assert (grounded g l) by (constructor; [|apply Forall_forall]; done).
  apply IH in Hrun as [? ?]; [auto|]. intros m [->|?]%has_put; auto.
Qed.

Lemma descend_complete g fuel path cleared todo :
  edges_left (entries g) path + length todo ≤ fuel →
  (∀ l, l ∈ todo → grounded g l ∧ ∀ above, has above path = true → tc (edge g) above l) →
  is_Some (descend fuel g path cleared todo).
Proof.
  revert path cleared todo.
  induction fuel as [|fuel IH]; intros path cleared [|l rest] Hfuel Htodo; simpl in *; [done|lia|done|].
  assert (Hrest : ∀ cleared, is_Some (descend fuel g path cleared rest)).
  { intros ?. apply IH; [lia|]. intros ? ?. apply Htodo. by right. }
  destruct (has l cleared); [done|]. destruct (Htodo l) as [Hgrounded Habove]; [left|].
  destruct (has l path) eqn:Hpath; [by destruct (grounded_acyclic g l); auto|].
  destruct Hgrounded as [-> Hnext]. simpl.
  destruct (IH (put l tt path) cleared (successors g l)) as [below ->]; [| |done].
  - pose proof (edges_left_put g l path Hpath). lia.
  - intros m Hedge. split; [auto|]. intros above [->|?]%has_put; [by apply tc_once|].
    apply tc_r with l; auto.
Qed.

Theorem is_grounded_from_spec g roots : is_grounded_from g roots = true ↔ Forall (grounded g) roots.
Proof.
  unfold is_grounded_from. split.
  - destruct (descend _ _ _ _ _) eqn:Hrun; [|done]. by apply descend_sound in Hrun as [_ ?].
  - rewrite Forall_forall. intros Hroots.
    destruct (descend_complete g (ample_fuel g roots) Nothing Nothing roots) as [? ->]; [| |done].
    + by rewrite ample_fuel_eq.
    + split; [auto|done].
Qed.

(** * The graph of a store *)

(** Each calculus has its own first-order copy of [edges_of]. *)
Lemma get_store_graph {V} (mentions : V → list loc) edges_of (σ : trie V) l :
  (∀ cells, edges_of cells = match cells with [] => [] | (m, v) :: rest => (m, mentions v) :: edges_of rest end) →
  get l (put_all (edges_of (entries σ)) Nothing) = mentions <$> get l σ.
Proof.
  intros Hunfold. rewrite <-(put_all_entries σ) at 2.
  induction (entries σ) as [|[m v] cells IH]; rewrite Hunfold; simpl; [done|].
  rewrite !get_put. by destruct (Pos.eqb l m).
Qed.
