(** How renaming, substitution and the locations of a term interact. *)

From Adjudge.Sail Require Export Renaming.

Lemma rename_subst f w x e : rename f (subst x w e) = subst x (rename_value f w) (rename f e).
Proof.
  revert e x.
  apply (expr_mut
    (λ v, ∀ x, rename_value f (subst_value x w v) = subst_value x (rename_value f w) (rename_value f v))
    (λ e, ∀ x, rename f (subst x w e) = subst x (rename_value f w) (rename f e)));
    intros; simpl; f_equal; auto.
  by case_match.
Qed.

Lemma rename_agree f g :
  (∀ v, Forall (λ l, f l = g l) (value_locations v) → rename_value f v = rename_value g v) ∧
  (∀ e, Forall (λ l, f l = g l) (locations e) → rename f e = rename g e).
Proof. apply syntax_ind; simpl; intros; decompose_Forall_hyps; f_equal; auto. Qed.

Lemma rename_id : (∀ v, rename_value id v = v) ∧ (∀ e, rename id e = e).
Proof. apply syntax_ind; simpl; intros; congruence. Qed.

Lemma locations_rename f :
  (∀ v, value_locations (rename_value f v) = f <$> value_locations v) ∧
  (∀ e, locations (rename f e) = f <$> locations e).
Proof. apply syntax_ind; intros; simpl; rewrite ?fmap_app; by try congruence. Qed.

Lemma Forall_locations_subst (P : loc → Prop) w x e :
  Forall P (value_locations w) → Forall P (locations e) → Forall P (locations (subst x w e)).
Proof.
  intros Hw. revert e x.
  apply (expr_mut (λ v, ∀ x, Forall P (value_locations v) → Forall P (value_locations (subst_value x w v)))
                  (λ e, ∀ x, Forall P (locations e) → Forall P (locations (subst x w e))));
    simpl; intros; auto; try (decompose_Forall_hyps; auto using Forall_app_2; fail).
  by case_match.
Qed.

Lemma primitive_rename f o v1 v2 : primitive o (rename_value f v1) (rename_value f v2) = primitive o v1 v2.
Proof. by destruct v1, v2. Qed.

Lemma primitive_no_locations f o v1 v2 v :
  primitive o v1 v2 = Some v → value_locations v = [] ∧ rename_value f v = v.
Proof. unfold primitive. intros Hresult. repeat case_match; by simplify_eq. Qed.
