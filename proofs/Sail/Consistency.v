(** Theorem 4.6, and how much of it needs validity. *)

From Adjudge.Sail Require Export Context Isomorphism.

(** [closes] means what it should. *)
Lemma plug_closed C e : closes C (scope e) → scope (plug C e) = 0.
Proof.
  assert (Hscope :
    (∀ V n, value_scope (plug_value V (Value Unit)) ≤ n → scope e ≤ value_binders V + n →
            value_scope (plug_value V e) ≤ n) ∧
    (∀ C n, scope (plug C (Value Unit)) ≤ n → scope e ≤ binders C + n → scope (plug C e) ≤ n)).
  { apply contexts_ind; simpl; intros; rewrite ?Nat.max_lub_iff, ?Nat.le_sub_le_add_l in *; intuition auto with lia. }
  intros [Hclosed Hbinds]. apply Nat.le_0_r, Hscope; lia.
Qed.

(** Theorem 4.6. *)
Theorem consistency e : contextually_equivalent e e.
Proof.
  enough (contextually_approximates e e) by done.
  intros C σ n _ _ Hreturns. split; [eauto|].
  destruct Hreturns as (k1 & σ1 & T1 & Hvalid1). intros v (k2 & σ2 & T2 & Hvalid2).
  by destruct (valid_evaluations_isomorphic _ _ _ _ _ _ _ _ _ _ Hvalid1 Hvalid2) as (f & _ & -> & _).
Qed.

(** * The result does not depend on the store

    A read returns [()], so nothing flows from the store into a result. Two runs that return integers
    therefore agree even if they are invalid or start in different stores. Theorem 4.6 compares integers only;
    it is [valid_evaluations_isomorphic] that speaks of the final stores, and that needs validity. *)

Local Notation forget := (λ _ : loc, xH).

Local Lemma same_shape σ1 e1 k1 v1 σ1' T1 :
  hit_free σ1 e1 k1 v1 σ1' T1 → ∀ σ2 e2 k2 v2 σ2' T2,
  hit_free σ2 e2 k2 v2 σ2' T2 → rename forget e1 = rename forget e2 →
  rename_value forget v1 = rename_value forget v2.
Proof.
  induction 1 as [|σ o a b v Hresult|? ? ? ? ? ? ? _ IH|? ? ? ? ? ? ? ? ? ? ? _ IHfirst _ IHsecond _| | |
                  |? ? ? ? ? ? _ IH| | |? ? ? ? ? ? ? ? _ IH|? ? ? ? ? ? ? ? _ IH];
    intros τ e' j w τ' U Hother Hshape; destruct Hother; try discriminate Hshape; simpl in Hshape;
    try (simplify_eq; done); try (eapply IH; [eassumption|]; rewrite ?rename_subst; congruence).
  - match goal with Hother : primitive _ _ _ = Some _ |- _ =>
      rewrite <-(primitive_rename forget) in Hresult, Hother; congruence end.
  - eapply IHsecond; [eassumption|]. rewrite !rename_subst. simplify_eq. f_equal; eauto.
Qed.

Theorem integer_results_agree e σ1 k1 n σ1' T1 σ2 k2 v σ2' T2 :
  evaluation σ1 e k1 (Int n) σ1' T1 → evaluation σ2 e k2 v σ2' T2 → v = Int n.
Proof.
  intros (j1 & _ & Hrun1)%complete_memo_elimination (j2 & _ & Hrun2)%complete_memo_elimination.
  pose proof (same_shape _ _ _ _ _ _ Hrun1 _ _ _ _ _ _ Hrun2 eq_refl) as Hshape.
  destruct v; simpl in Hshape; congruence.
Qed.
