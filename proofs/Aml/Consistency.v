(** Theorem 1 (consistency). The paper derives it from correctness. Relating the two evaluations directly,
    by a correspondence between their locations, proves it for open terms too. *)

From Adjudge.Aml Require Export MemoFreedom Replacement.

(** [R] pairs locations in [L1] with locations in [L2] whose contents correspond. *)
Local Definition pairs (σ1 : store) (L1 : list loc) (σ2 : store) (L2 : list loc) (R : loc → value → Prop) :=
  ∀ l1 w, R l1 w → ∃ l2 v1 v2,
    w = Loc l2 ∧ l1 ∈ L1 ∧ l2 ∈ L2 ∧ get l1 σ1 = Some v1 ∧ get l2 σ2 = Some v2 ∧ replaces_value R v1 v2.

Local Lemma pairs_subst σ1 L1 σ2 L2 R w w' e e' x :
  pairs σ1 L1 σ2 L2 R → replaces_value R w w' → replaces R e e' → replaces R (subst x w e) (subst x w' e').
Proof. intros HR Hw He. apply replaces_subst; [by intros l v (? & ? & ? & -> & _)%HR | done..]. Qed.

Local Lemma pairs_lift σ1 L1 σ2 L2 R e1 e2 e' L :
  pairs σ1 L1 σ2 L2 R → well_formed σ1 e1 e' L → replaces R e1 e2 → ∃ L', well_formed σ2 e2 e' L'.
Proof.
  intros HR Hwf. revert e2.
  induction Hwf as [[]|l v v' ? ? Hget _ IH| |[]| | | | | | | | | | |]; intros other Hreplaces;
    simplify_eq/=; invert_replaces; try (eexists; by apply WellFormed_Const).
  { edestruct HR as (l2 & v1 & v2 & ? & _ & _ & ? & ? & ?); [done|]. simplify_eq.
    destruct (IH (Value v2)); [by constructor|]. eexists. by eapply WellFormed_Loc. }
  all: repeat match goal with
              | IH : ∀ _, replaces _ ?e _ → _ |- _ =>
                  eassert (replaces R e _) as [? ?]%IH by (eassumption || by constructor); clear IH
              end;
    eexists; well_formed_by_parts.
Qed.

Local Definition unmoved (σ : store) (L1 L2 : list loc) (l : loc) (w : value) : Prop :=
  w = Loc l ∧ confined σ L1 [l] ∧ confined σ L2 [l].

Local Lemma replaces_unmoved σ L1 L2 :
  (∀ v, confined σ L1 (value_locations v) → confined σ L2 (value_locations v) →
     replaces_value (unmoved σ L1 L2) v v) ∧
  (∀ e, confined σ L1 (locations e) → confined σ L2 (locations e) → replaces (unmoved σ L1 L2) e e).
Proof.
  apply syntax_ind; simpl; intros; rewrite ?confined_app in *; constructor; unfold unmoved in *; tauto.
Qed.

Local Lemma unmoved_pairs σ L1 L2 : pairs σ L1 σ L2 (unmoved σ L1 L2).
Proof.
  intros l w (-> & Hfirst & Hsecond). inversion Hfirst as [|? v]; inversion Hsecond as [|? v2].
  exists l, v, v2. simplify_eq. split_and!; [done..|by apply replaces_unmoved].
Qed.

Local Lemma memo_free_primitive σ e v w σ' T :
  primitive e = Some v → memo_free σ e w σ' T → w = v ∧ σ' = σ ∧ T = TEmpty.
Proof. intros Hresult Hrun. destruct Hrun; by simplify_eq/=. Qed.

(** [v1] corresponds to [v2], by an extension of [R]. *)
Local Definition correspond R σ1 L1 v1 σ2 L2 v2 :=
  ∃ R', included R R' ∧ pairs σ1 L1 σ2 L2 R' ∧ replaces_value R' v1 v2.

Local Lemma correspond_weaken R R' σ1 L1 v1 σ2 L2 v2 :
  included R R' → correspond R' σ1 L1 v1 σ2 L2 v2 → correspond R σ1 L1 v1 σ2 L2 v2.
Proof.
  intros Hgrown (R'' & Hmore & ?). exists R''. split; [intros l w Hl; by apply Hmore, Hgrown | done].
Qed.

Local Lemma memo_free_correspond :
  (∀ σ1 e1 v1 σ1' T1, memo_free σ1 e1 v1 σ1' T1 →
   ∀ σ2 e2 v2 σ2' T2 L1 L2 R, memo_free σ2 e2 v2 σ2' T2 → pairs σ1 L1 σ2 L2 R → replaces R e1 e2 →
     alloc T1 ## L1 → alloc T2 ## L2 →
     correspond R σ1' (L1 ++ alloc T1) v1 σ2' (L2 ++ alloc T2) v2) ∧
  (∀ σ1 l1 e1 σ1' T1, memo_free_into σ1 l1 e1 σ1' T1 →
   ∀ σ2 l2 e2 σ2' T2 L1 L2 R, memo_free_into σ2 l2 e2 σ2' T2 → pairs σ1 L1 σ2 L2 R → replaces R e1 e2 →
     alloc T1 ## L1 → alloc T2 ## L2 → l1 ∉ L1 ++ alloc T1 → l2 ∉ L2 ++ alloc T2 →
     ∃ v1 v2, get l1 σ1' = Some v1 ∧ get l2 σ2' = Some v2 ∧
              correspond R σ1' (L1 ++ alloc T1) v1 σ2' (L2 ++ alloc T2) v2).
Proof.
  apply memo_free_evaluation_ind; simpl;
    try solve [ intros; invert_replaces;
                match goal with
                | IH : ∀ _ : store, _, Hother : _ ?σ2 _ _ _ _, _ : pairs _ _ ?σ2 _ _ |- _ =>
                    inversion Hother; simplify_eq/=; eapply IH; [eassumption|eassumption| |assumption..]
                end;
                unfold subst2; repeat first [eassumption | eapply pairs_subst | constructor] ].
  - intros σ1 v1 σ2 e2 v2 σ2' T2 L1 L2 R Hother HR He _ _. invert_replaces. inversion Hother; simplify_eq/=.
    rewrite !app_nil_r. exists R. by split; [intros ?|].
  - intros σ1 e v1 Hresult σ2 e2 v2 σ2' T2 L1 L2 R Hother HR He _ _.
    destruct (replaces_primitive _ _ _ _ Hresult He) as (-> & ? & _).
    destruct (memo_free_primitive _ _ _ _ _ _ Hresult Hother) as (-> & -> & ->).
    rewrite !app_nil_r. exists R. by split; [intros ?|].
  - intros σ1 l1 e1 σ1' T1 _ IH Hnew σ2 e2 w σ2' T L1 L2 R Hother HR He Hfresh1 Hfresh2. invert_replaces.
    inversion Hother as [| |? l2 ? ? T2 Hbody| | | | | |]; simplify_eq/=.
    destruct (IH _ _ _ _ _ L1 L2 R Hbody) as (v1 & v2 & ? & ? & R1 & Hgrown & HR1 & Hv);
      [done|done|by_sets..|].
    set (R2 m w := R1 m w ∨ m = l1 ∧ w = Loc l2).
    assert (Hmore : ∀ a a', replaces_value R1 a a' → replaces_value R2 a a')
      by (apply replaces_weaken; by left).
    exists R2. split_and!; [left; auto | | constructor; by right].
    intros m w [(m2 & a1 & a2 & ? & ? & ? & ? & ? & ?)%HR1|[-> ->]]; [exists m2, a1, a2 | exists l2, v1, v2];
      split_and!; auto; by_sets.
  - intros σ1 d e a1 v1 σa1 σ1' Ta1 Tb1 _ IH1 _ IH2 Hapart σ2 e2 v2 σ2' T L1 L2 R Hother HR He
      Hfresh1 Hfresh2.
    invert_replaces. inversion Hother as [| | | | |? ? ? ? ? ? ? ? ? Hbound Hbody| | |]; simplify_eq/=.
    destruct (IH1 _ _ _ _ _ L1 L2 R Hbound) as (R1 & Hgrown & HR1 & Ha); [done|done|by_sets..|].
    rewrite !app_assoc. eapply correspond_weaken, IH2; [done|done|done| |by_sets..].
    eapply pairs_subst; [done..|by eapply replaces_weaken].
  - intros σ1 l1 v1 σ2 l2 e2 σ2' T2 L1 L2 R Hother HR He _ _. invert_replaces.
    inversion Hother; simplify_eq/=.
    rewrite !app_nil_r, !get_put_same. intros Htarget1 Htarget2. eexists _, _. split_and!; [done..|].
    exists R. split_and!; [by intros ? | | done].
    intros m w (m2 & a1 & a2 & ? & ? & ? & ?)%HR. exists m2, a1, a2.
    by rewrite !get_put_other by (by intros ->).
  - intros σ1 l1 m v e σ1' T1 Hget _ IH σ2 l2 e2 σ2' T2 L1 L2 R Hother HR He. invert_replaces.
    edestruct HR as (m2 & a1 & a2 & ? & _ & _ & ? & ? & ?); [done|]. inversion Hother; simplify_eq/=.
    eapply IH; [done..|by eapply pairs_subst].
  - intros σ1 l1 d e a1 σa1 σ1' Ta1 Tb1 _ IH1 _ IH2 Hapart σ2 l2 e2 σ2' T L1 L2 R Hother HR He.
    invert_replaces. inversion Hother as [| | | |? ? ? ? ? ? ? ? ? Hbound Hbody| | |]; simplify_eq/=.
    rewrite !app_assoc. intros Hfresh1 Hfresh2 Htarget1 Htarget2.
    destruct (IH1 _ _ _ _ _ L1 L2 R Hbound) as (R1 & Hgrown & HR1 & Ha); [done|done|by_sets..|].
    destruct (IH2 _ _ _ _ _ _ _ _ Hbody HR1) as (v1 & v2 & ? & ? & ?); [|by_sets|by_sets|done|done|].
    + eapply pairs_subst; [done..|by eapply replaces_weaken].
    + eauto 6 using correspond_weaken.
Qed.

(** Theorem 1 (consistency): [v1↑σ1] and [v2↑σ2] both exist, and are the same value [v']. *)
Theorem consistency σ e v1 σ1 T1 v2 σ2 T2 :
  valid_stable σ e v1 σ1 T1 → valid_stable σ e v2 σ2 T2 →
  ∃ v' L1 L2, well_formed σ1 (Value v1) (Value v') L1 ∧ well_formed σ2 (Value v2) (Value v') L2.
Proof.
  intros Hfirst Hsecond.
  destruct (memo_freedom_stable _ _ _ _ _ Hfirst) as (Hrun1 & _ & _ & v' & reached1 & _ & Hv1 & _).
  inversion Hfirst as [? ? ? ? ? e1 L1 _ Hwf1%well_formed_confined Hfresh1]; subst.
  inversion Hsecond as [? ? ? ? ? e2 L2 Hrun2%stable_iff_memo_free Hwf2%well_formed_confined Hfresh2]; subst.
  destruct (proj1 memo_free_correspond _ _ _ _ _ Hrun1 _ _ _ _ _ _ _ _ Hrun2 (unmoved_pairs σ L1 L2))
    as (R & _ & HR & Hv); [by apply replaces_unmoved | done..|].
  destruct (pairs_lift _ _ _ _ _ _ _ _ _ HR Hv1 (Replaces_Value _ _ _ Hv)) as [reached2 Hv2]. eauto.
Qed.
