(** Any two valid evaluations agree up to a renaming of the locations that they allocate.

    Without their memo hits the two runs proceed in lock step, while a one-to-one renaming grows by a pair at
    each [mod]. Contents are compared by renaming, never by following pointers, so cycles need no care. *)

From Adjudge.Sail Require Export MemoElimination RenamingFacts.

Implicit Types (f g : loc → loc) (D E : loc → Prop).

(** No pointer of [σ1] leaves [D], and [f] copies that part of [σ1] one-to-one into [σ2]. *)
Local Definition copies f D (σ1 σ2 : store) :=
  (∀ l l', D l → D l' → f l = f l' → l = l') ∧
  (∀ l, D l → ∃ v, get l σ1 = Some v ∧ get (f l) σ2 = Some (rename_value f v) ∧ Forall D (value_locations v)).

(** [g] on [E] is [f] on [D], with some more pairs from [new1] and [new2]. *)
Local Definition extends f D (new1 new2 : list loc) g E :=
  (∀ l, D l → E l ∧ g l = f l) ∧ (∀ l, E l → D l ∨ l ∈ new1 ∧ g l ∈ new2).

Local Definition avoids f D (new1 new2 : list loc) := ∀ l, D l → l ∉ new1 ∧ f l ∉ new2.

Local Definition in_step f D v1 σ1 T1 v2 σ2 T2 :=
  ∃ g E, extends f D (alloc T1) (alloc T2) g E ∧ copies g E σ1 σ2 ∧
         v2 = rename_value g v1 ∧ Forall E (value_locations v1).

Local Lemma extends_keeps f D new1 new2 g E ls :
  extends f D new1 new2 g E → Forall D ls → Forall E ls ∧ Forall (λ l, f l = g l) ls.
Proof. intros [Hold _] Hall. split; apply (Forall_impl _ _ _ Hall); by intros l [? ?]%Hold. Qed.

Local Lemma extends_trans f D a1 a2 g E b1 b2 h F :
  extends f D a1 a2 g E → extends g E b1 b2 h F → extends f D (a1 ++ b1) (a2 ++ b2) h F.
Proof.
  intros [Hold Hnew] [Hold' Hnew']. split.
  - intros l [HE <-]%Hold. auto.
  - intros l [HE|[? ?]]%Hnew'; rewrite !elem_of_app; [|tauto].
    destruct (Hold' l HE) as [_ ->]. destruct (Hnew l HE); tauto.
Qed.

Local Lemma avoids_app f D a1 a2 b1 b2 :
  avoids f D (a1 ++ b1) (a2 ++ b2) → avoids f D a1 a2 ∧ avoids f D b1 b2.
Proof. intros Havoids. split; intros l Hl%Havoids; rewrite !elem_of_app in Hl; tauto. Qed.

Local Lemma avoids_extends f D a1 a2 b1 b2 g E :
  extends f D a1 a2 g E → a1 ## b1 → a2 ## b2 → avoids f D b1 b2 → avoids g E b1 b2.
Proof.
  intros [Hold Hnew] Hapart1 Hapart2 Havoids l [HD|[Hin1 Hin2]]%Hnew.
  - destruct (Hold l HD) as [_ ->]. auto.
  - split; [exact (Hapart1 _ Hin1) | exact (Hapart2 _ Hin2)].
Qed.

Local Lemma in_step_now f D v σ1 T1 σ2 T2 :
  copies f D σ1 σ2 → Forall D (value_locations v) → in_step f D v σ1 T1 (rename_value f v) σ2 T2.
Proof. intros Hcopies Hv. exists f, D. unfold extends. auto 7. Qed.

Local Lemma copies_write f D σ1 σ2 l v :
  copies f D σ1 σ2 → D l → Forall D (value_locations v) →
  copies f D (put l v σ1) (put (f l) (rename_value f v) σ2).
Proof.
  intros [Hinjective Hcontents] Hl Hv. split; [done|]. intros l' Hl'.
  destruct (decide (l' = l)) as [->|Hother].
  - rewrite !get_put_same. eauto.
  - rewrite !get_put_other; auto.
Qed.

(** The one place that needs validity: neither new location is paired yet. *)
Local Lemma in_step_mod f D σ1 σ2 l1 l2 v w :
  copies f D σ1 σ2 → avoids f D [l1] [l2] → Forall D (value_locations v) →
  in_step f D (Loc l1) (put l1 v σ1) (TMod l1 v) (Loc l2) (put l2 (rename_value f v) σ2) (TMod l2 w).
Proof.
  intros [Hinjective Hcontents] Havoids Hv.
  set (g l := if decide (l = l1) then l2 else f l). set (E l := D l ∨ l = l1).
  assert (Hnew : g l1 = l2) by by apply decide_True.
  assert (Hold : ∀ l, D l → l ≠ l1 ∧ f l ≠ l2 ∧ g l = f l).
  { intros l Hl%Havoids. rewrite !elem_of_list_singleton in Hl. unfold g. case_decide; tauto. }
  assert (Hextends : extends f D [l1] [l2] g E).
  { unfold E. split.
    - intros l Hl. destruct (Hold l Hl). tauto.
    - intros l [Hl| ->]; rewrite !elem_of_list_singleton; auto. }
  exists g, E. split_and!; [done|split|simpl; congruence|apply Forall_singleton; by right].
  - intros l l' [Hl| ->] [Hl'| ->]; try destruct (Hold _ Hl) as (_ & ? & ->);
      try destruct (Hold _ Hl') as (_ & ? & ->); auto; congruence.
  - intros l [Hl| ->].
    + destruct (Hold l Hl) as (? & ? & ->), (Hcontents l Hl) as (u & ? & ? & Hu).
      destruct (extends_keeps _ _ _ _ _ _ _ Hextends Hu) as [? Hsame%rename_agree].
      exists u. by rewrite !get_put_other, <-Hsame.
    + destruct (extends_keeps _ _ _ _ _ _ _ Hextends Hv) as [? Hsame%rename_agree].
      exists v. by rewrite Hnew, !get_put_same, Hsame.
Qed.

Local Lemma lock_step σ1 e k1 v1 σ1' T1 :
  hit_free σ1 e k1 v1 σ1' T1 → ∀ f D σ2 k2 v2 σ2' T2,
  hit_free σ2 (rename f e) k2 v2 σ2' T2 →
  copies f D σ1 σ2 → Forall D (locations e) → avoids f D (alloc T1) (alloc T2) →
  in_step f D v1 σ1' T1 v2 σ2' T2.
Proof.
  induction 1 as [|σ o a b v Hresult|? ? ? ? ? ? ? _ IH|σ e1 e2 ? ? u ? ? ? Ta Tb _ IHfirst _ IHsecond Hapart|
                  |σ l v e ? ? ? Hget _ IH| |? ? ? ? ? ? _ IH| | |? ? ? ? ? ? ? ? _ IH|? ? ? ? ? ? ? ? _ IH];
    intros f D τ j w τ' U Hother Hcopies Hinside Havoids; simpl in Hother, Hinside;
    inversion Hother; clear Hother; subst; rewrite ?Forall_cons, ?Forall_app in Hinside;
    destruct_and?; rewrite <-?rename_subst in *; eauto using in_step_now, in_step_mod, Forall_locations_subst.
  - assert (w = v) as -> by (rewrite primitive_rename in *; congruence).
    destruct (primitive_no_locations f _ _ _ _ Hresult) as [Hnone Hsame].
    rewrite <-Hsame at 2. apply in_step_now; by rewrite ?Hnone.
  - simpl in Havoids. apply avoids_app in Havoids as [Havoids_first Havoids_second].
    edestruct IHfirst as (g & E & Hextends & Hcopies' & Hrenamed & Hu); [eassumption..|]. subst.
    destruct (extends_keeps _ _ _ _ _ _ (locations e2) Hextends) as [He2 Hsame%rename_agree]; [done|].
    rewrite Hsame, <-rename_subst in *.
    edestruct (IHsecond g E) as (h & F & Hextends' & Hrest);
      [eassumption|done|by apply Forall_locations_subst|by eapply avoids_extends|].
    exists h, F. split; [by eapply extends_trans | done].
  - destruct (proj2 Hcopies l) as (u & Hget1 & Hget2 & Hu); [done|]. simplify_eq.
    rewrite <-rename_subst in *. unfold in_step in *. simpl in *. eauto using Forall_locations_subst.
  - apply (in_step_now f D Unit); [by apply copies_write | constructor].
Qed.

Local Lemma copies_reachable σ roots : contains_reach σ roots → copies id (reachable σ roots) σ σ.
Proof.
  intros Hcontains. split; [done|]. intros l Hl. destruct (Hcontains l Hl) as [v Hget].
  exists v. rewrite (proj1 rename_id), Forall_forall. eauto using reachable_through.
Qed.

Local Lemma copies_isomorphism f D σ1 σ2 roots :
  copies f D σ1 σ2 → Forall D roots → store_isomorphism f σ1 roots σ2 (f <$> roots).
Proof.
  intros [Hinjective Hcontents] Hroots. rewrite Forall_forall in Hroots.
  assert (Hinside : ∀ l, reachable σ1 roots l → D l).
  { induction 1 as [|l v l' _ IH Hget Hin]; [auto|].
    destruct (Hcontents l IH) as (u & ? & _ & Hu). simplify_eq. rewrite Forall_forall in Hu. auto. }
  split; [auto|split|].
  - induction 1 as [l Hin|l v l' _ (l1 & Hl1 & ->) Hget Hin].
    + apply elem_of_list_fmap in Hin as (l1 & -> & Hin). eauto using reachable_root.
    + destruct (Hcontents l1) as (u & ? & ? & _); [auto|]. simplify_eq.
      rewrite (proj1 (locations_rename f)) in Hin. apply elem_of_list_fmap in Hin as (l1' & -> & Hin).
      eauto using reachable_through.
  - intros (l1 & Hl1 & ->). induction Hl1 as [l Hin|l v l' Hl IH Hget Hin].
    + by apply reachable_root, elem_of_list_fmap_1.
    + destruct (Hcontents l) as (u & ? & Hget2 & _); [auto|]. simplify_eq.
      apply (reachable_through _ _ _ _ _ IH Hget2).
      rewrite (proj1 (locations_rename f)). by apply elem_of_list_fmap_1.
  - intros l (v & ? & ? & _)%Hinside%Hcontents. eauto.
Qed.

Theorem valid_evaluations_isomorphic σ e k1 v1 σ1 T1 k2 v2 σ2 T2 :
  valid σ e k1 v1 σ1 T1 → valid σ e k2 v2 σ2 T2 → isomorphic_results σ e v1 σ1 v2 σ2.
Proof.
  inversion 1 as [? ? ? ? ? ? Hrun1 Hcontains Hfresh1]. inversion 1 as [? ? ? ? ? ? Hrun2 _ Hfresh2]. subst.
  apply complete_memo_elimination in Hrun1 as (j1 & _ & Hrun1), Hrun2 as (j2 & _ & Hrun2).
  rewrite <-(proj2 rename_id e) in Hrun2.
  assert (Hroots : Forall (reachable σ (locations e)) (locations e)) by apply Forall_forall, reachable_root.
  destruct (lock_step _ _ _ _ _ _ Hrun1 _ _ _ _ _ _ _ Hrun2 (copies_reachable _ _ Hcontains) Hroots)
    as (f & D & Hextends & Hcopies & -> & Hv1).
  { intros l Hl. split; [by intros ?%Hfresh1 | by intros ?%Hfresh2]. }
  destruct (extends_keeps _ _ _ _ _ _ _ Hextends Hroots) as [He Hfixed%Forall_fmap_ext].
  exists f. split_and!; [apply Hextends | done |].
  rewrite list_fmap_id in Hfixed. rewrite Hfixed at 2. rewrite (proj1 (locations_rename f)), <-fmap_app.
  eauto using copies_isomorphism, Forall_app_2.
Qed.
