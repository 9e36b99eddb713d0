(** Valid evaluation preserves well-formedness. With memo elimination this gives Lemmas 3 and 4. *)

From Adjudge.Aml Require Export Invariants Confined.

Lemma confined_after σ e v σ' T L roots :
  memo_free σ e v σ' T → alloc T ## L → confined σ L roots → confined σ' (L ++ alloc T) roots.
Proof.
  intros Hover%memo_free_overwrites Hfresh Hconfined. apply (confined_frame _ _ _ _ _ Hconfined).
  intros l Hin. split; [|apply Hover]; clear -Hin Hfresh; set_solver.
Qed.

Lemma confined_read σ L m v e :
  get m σ = Some v → confined σ L (m :: locations e) → confined σ L (locations (subst 0 v e)).
Proof. intros Hget. inversion 1; simplify_eq. by apply confined_subst. Qed.

Lemma memo_free_confined :
  (∀ σ e v σ' T, memo_free σ e v σ' T → ∀ L, confined σ L (locations e) → alloc T ## L →
     confined σ' (L ++ alloc T) (value_locations v)) ∧
  (∀ σ l e σ' T, memo_free_into σ l e σ' T → ∀ L, confined σ L (locations e) → alloc T ## L →
     l ∉ L ++ alloc T → ∃ v, get l σ' = Some v ∧ confined σ' (L ++ alloc T) (value_locations v)).
Proof.
  apply memo_free_evaluation_ind; simpl;
    try (intros; match goal with IH : ∀ _, _ → _ |- _ => apply IH; [confined_premise|done..] end).
  - intros. by rewrite app_nil_r.
  - intros σ e v ->%primitive_no_locations. constructor.
  - intros σ l e σ' T _ IH Hnew L He Hfresh. destruct (IH L He) as (v & Hget & Hv); [by_sets..|].
    apply (Confined_Cons _ _ l v); [by_sets|done| |constructor]. apply (confined_weaken _ _ _ _ Hv). by_sets.
  - intros σ e1 e2 v1 v2 σ1 σ2 T1 T2 Hfirst IH1 _ IH2 Hapart L [He1 He2]%confined_app Hfresh.
    rewrite app_assoc. apply IH2; [|by_sets].
    apply confined_subst; [apply IH1 | eapply confined_after]; eauto; by_sets.
  - intros σ l v L Hv _. rewrite app_nil_r. intros Htarget. exists v. split; [apply get_put_same|].
    apply (confined_frame _ _ _ _ _ Hv). intros m Hin. split; [done|]. apply get_put_other. by intros ->.
  - eauto using confined_read.
  - intros σ l e1 e2 v σ1 σ2 T1 T2 Hfirst IH1 _ IH2 Hapart L [He1 He2]%confined_app Hfresh.
    rewrite app_assoc. apply IH2; [|by_sets].
    apply confined_subst; [apply IH1 | eapply confined_after]; eauto; by_sets.
Qed.

Lemma confined_let σ e1 e2 v σ1 T L :
  memo_free σ e1 v σ1 T → confined σ L (locations e1 ++ locations e2) → alloc T ## L →
  confined σ1 (L ++ alloc T) (locations (subst 0 v e2)).
Proof.
  intros Hfirst [He1 He2]%confined_app Hfresh.
  apply confined_subst; [by eapply memo_free_confined | by eapply confined_after].
Qed.

(** Lemma 3 (memo-freedom, stable). [L] is [reach(e, σ)], and [L'] is [reach(v, σ')]. *)
Theorem memo_freedom_stable σ e v σ' T :
  valid_stable σ e v σ' T →
  memo_free σ e v σ' T ∧
  ∃ e' L v' L', well_formed σ e e' L ∧ well_formed σ' (Value v) (Value v') L' ∧ L' ⊆ L ++ alloc T.
Proof.
  destruct 1 as [σ e v σ' T e' L Hrun%stable_iff_memo_free Hwf Hfresh]. split; [done|].
  destruct (confined_value_well_formed σ' (L ++ alloc T) v) as (v' & L' & ? & ?); [|by exists e', L, v', L'].
  eapply memo_free_confined; eauto using well_formed_confined.
Qed.

(** Lemma 4 (memo-freedom, changeable). [L'] is [reach(σ'(l), σ')]. *)
Theorem memo_freedom_changeable σ l e σ' T :
  valid_changeable σ l e σ' T →
  memo_free_into σ l e σ' T ∧
  ∃ e' L v v' L', well_formed σ e e' L ∧ get l σ' = Some v ∧
                  well_formed σ' (Value v) (Value v') L' ∧ L' ⊆ L ++ alloc T.
Proof.
  destruct 1 as [σ l e σ' T e' L Hrun%changeable_iff_memo_free Hwf Hfresh Htarget]. split; [done|].
  destruct (proj2 memo_free_confined _ _ _ _ _ Hrun L) as (v & Hget & Hv); eauto using well_formed_confined.
  apply confined_value_well_formed in Hv as (v' & L' & ? & ?). by exists e', L, v, v', L'.
Qed.
