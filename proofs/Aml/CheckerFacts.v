(** The checker accepts a derivation of just those judgments that hold. *)

From Adjudge Require Import InferenceFacts.
From Adjudge.Aml Require Export Checker.
From Adjudge.Aml Require Import ConditionsFacts Instantiate PremiseFacts ReachabilityFacts.

(** * Soundness *)

Local Lemma well_formed_any_listing σ e e' L L' : well_formed σ e e' L → L' ≡ L → well_formed σ e e' L'.
Proof.
  intros Hlift. revert L'. induction Hlift; intros L' Hsame; try by econstructor; eauto; etrans.
  destruct L' as [|l ?]; [by constructor|]. exfalso. apply (not_elem_of_nil l), Hsame. left.
Qed.

Local Ltac read_rule :=
  follow_rule;
  repeat match goal with
  | Htest : evaluates _ _ _ = Some _ |- _ => apply evaluates_spec in Htest
  | Htest : writes _ _ _ _ = Some _ |- _ => apply writes_spec in Htest
  | Htest : propagates _ _ _ = Some _ |- _ => apply propagates_spec in Htest
  | Htest : propagates_into _ _ _ _ = Some _ |- _ => apply propagates_into_spec in Htest
  | Htest : lifts _ _ _ = Some _ |- _ => apply lifts_spec in Htest
  | Htest : lifts_value _ _ _ = Some _ |- _ => apply lifts_value_spec in Htest
  | Htest : purely _ _ = Some _ |- _ => apply purely_spec in Htest
  | Htest : context [same_value _ _] |- _ => rewrite same_value_spec in Htest
  | Htest : same_expr _ _ = true |- _ => apply same_expr_spec in Htest
  | Htest : same_mode _ _ = true |- _ => apply same_mode_spec in Htest
  | Htest : allocate_apart _ _ = true |- _ => apply allocate_apart_spec in Htest
  | Htest : never_allocates _ _ = true |- _ => apply never_allocates_spec in Htest
  | Htest : is_well_formed _ _ = true |- _ => apply is_well_formed_spec in Htest as (? & ? & ?)
  | Htest : context [instantiate _ _] |- _ => rewrite instantiate_spec in Htest
  | Htest : context [instantiate2 _ _ _] |- _ => rewrite instantiate2_spec in Htest
  end;
  simplify_eq; intros Hpremises; decompose_Forall_hyps.

Lemma check_step_sound j r ps : check_step j r ps = true → Forall holds ps → holds j.
Proof.
  destruct j; simpl; rewrite ?yields_spec, ?leaves_spec.
  - unfold infer_stable. intros Hrule. read_rule; by econstructor.
  - unfold infer_changeable. intros Hrule. read_rule; by econstructor.
  - unfold infer_stable_propagation. intros Hrule. read_rule; by econstructor.
  - unfold infer_changeable_propagation. intros Hrule. read_rule; by econstructor.
  - unfold infer_valid_stable. intros Hrule. read_rule.
    econstructor; [done..|]. by eapply allocates_outside_reach.
  - unfold infer_valid_changeable. intros Hrule. cbv zeta in Hrule. read_rule.
    econstructor; [done..|by eapply allocates_outside_reach|].
    apply not_elem_of_app. split; [|done]. by rewrite <-reachable_set_spec.
  - intros (L0 & Hrule & Hsame)%lifts_to_spec Hall. apply well_formed_any_listing with L0; [|done].
    clear Hsame. revert Hall. unfold infer_well_formed in Hrule.
    read_rule; solve [by apply (WellFormed_In _ true) | by apply (WellFormed_In _ false) | by econstructor].
  - intros [Hfree%is_location_free_spec Hrule%returns_spec]%andb_true_iff Hall. split; [done|].
    clear Hfree. revert Hall. unfold infer_pure in Hrule. read_rule; destruct_and?; by econstructor.
Qed.

Theorem check_sound d : check d = true → holds (conclusion d).
Proof. exact (sound_by_steps _ _ _ check_checks_each_step holds check_step_sound d). Qed.

(** * Completeness *)

Local Ltac pass_tests :=
  unfold infer_stable, infer_changeable, infer_stable_propagation, infer_changeable_propagation,
    infer_valid_stable, infer_valid_changeable, infer_well_formed, infer_pure;
  repeat first
    [ progress cbn beta iota zeta delta [negb inject]
    | rewrite instantiate_spec
    | rewrite instantiate2_spec
    | lazymatch goal with
      | |- context [evaluates _ _ _] => rewrite (proj2 (evaluates_spec _ _ _ _ _ _) eq_refl)
      | |- context [propagates _ _ _] => rewrite (proj2 (propagates_spec _ _ _ _ _) eq_refl)
      | |- context [writes _ _ _ _] => rewrite (proj2 (writes_spec _ _ _ _ _ _) eq_refl)
      | |- context [propagates_into _ _ _ _] => rewrite (proj2 (propagates_into_spec _ _ _ _ _ _) eq_refl)
      | |- context [lifts_value _ _ _] => rewrite (proj2 (lifts_value_spec _ _ _ _ _) eq_refl)
      | |- context [lifts _ _ _] => rewrite (proj2 (lifts_spec _ _ _ _ _) eq_refl)
      | |- context [purely _ _] => rewrite (proj2 (purely_spec _ _ _) eq_refl)
      end
    | match goal with
      | |- context [same_value ?v ?v] => rewrite (proj2 (same_value_spec v v) eq_refl)
      | |- context [same_expr ?e ?e] => rewrite (proj2 (same_expr_spec e e) eq_refl)
      | |- context [same_mode ?a ?b] => rewrite (proj2 (same_mode_spec a b)) by done
      | Hknown : _ = Some _ |- _ => rewrite Hknown
      | Hknown : _ = true |- _ => rewrite Hknown
      | Hapart : alloc _ ## alloc _ |- _ => apply allocate_apart_spec in Hapart
      | Hfresh : _ ∉ alloc _ |- _ => apply never_allocates_spec in Hfresh
      | Hchanged : _ ≠ _ |- _ => rewrite <-same_value_spec, not_true_iff_false in Hchanged; rewrite Hchanged
      end ].

Local Ltac by_rule r :=
  derive_by check_checks_each_step r; cbn [check_step];
  lazymatch goal with
  | |- yields _ _ _ _ = true => apply yields_spec
  | |- leaves _ _ _ = true => apply leaves_spec
  | |- lifts_to _ _ _ = true => apply lifts_to_spec
  | |- _ => apply andb_true_iff; split; [by apply is_location_free_spec|apply returns_spec]
  end;
  pass_tests; eauto.

Lemma judgments_derivable :
  (∀ σ e v σ' T, stable σ e v σ' T → derivable check (JStable σ e v σ' T)) ∧
  (∀ σ l e σ' T, changeable σ l e σ' T → derivable check (JChangeable σ l e σ' T)) ∧
  (∀ σ T σ' T', stable_propagation σ T σ' T' → derivable check (JStablePropagation σ T σ' T')) ∧
  (∀ σ l T σ' T', changeable_propagation σ l T σ' T' → derivable check (JChangeablePropagation σ l T σ' T')) ∧
  (∀ σ e v σ' T, valid_stable σ e v σ' T → derivable check (JValidStable σ e v σ' T)) ∧
  (∀ σ l e σ' T, valid_changeable σ l e σ' T → derivable check (JValidChangeable σ l e σ' T)).
Proof.
  apply judgments_ind;
    [ intros; by_rule ByValue | intros; by_rule ByPrim | intros; by_rule ByMod | intros; by_rule ByMemoMiss
    | intros; by_rule ByMemoHit | intros; by_rule ByApply | intros; by_rule ByLet | intros; by_rule ByLetStar
    | intros; by_rule ByCaseInl | intros; by_rule ByCaseInr
    | intros; by_rule ByWrite | intros; by_rule ByRead | intros; by_rule ByMemoMiss
    | intros; by_rule ByMemoHit | intros; by_rule ByApply | intros; by_rule ByLet | intros; by_rule ByLetStar
    | intros; by_rule ByCaseInl | intros; by_rule ByCaseInr
    | intros; by_rule ByEmpty | intros; by_rule ByMod | intros; by_rule ByLet
    | intros; by_rule ByWrite | intros; by_rule ByLet | intros; by_rule ByReadNoCh | intros; by_rule ByReadCh
    | .. ].
  - intros σ e v σ' T e' L _ Hrun Hlift Houtside.
    apply (allocates_outside_reach σ e e' L T Hlift) in Houtside.
    assert (is_well_formed σ e = true) by (apply is_well_formed_spec; eauto). by_rule ByValid.
  - intros σ l e σ' T e' L _ Hrun Hlift Houtside [Hl ?]%not_elem_of_app.
    apply (allocates_outside_reach σ e e' L T Hlift) in Houtside.
    assert (is_well_formed σ e = true) by (apply is_well_formed_spec; eauto).
    rewrite <-(reachable_set_spec σ e e' L l Hlift), not_true_iff_false in Hl. by_rule ByValid. by rewrite Hl.
Qed.

Lemma well_formed_derivable σ e e' L : well_formed σ e e' L → derivable check (JWellFormed σ e e' L).
Proof.
  induction 1 as [| | |[]| | | | | | | | | | |];
    [ by_rule ByConst | by_rule ByLoc | by_rule ByPair | by_rule ByIn | by_rule ByIn | by_rule ByFun
    | by_rule ByPrim | by_rule ByNot | by_rule ByMod | by_rule ByWrite | by_rule ByRead | by_rule ByMemo
    | by_rule ByApply | by_rule ByLet | by_rule ByLetStar | by_rule ByCase ].
Qed.

Local Lemma subst_keeps_locations w :
  value_locations w = [] →
  (∀ v x, value_locations (subst_value x w v) = value_locations v) ∧
  (∀ e x, locations (subst x w e) = locations e).
Proof. intros Hfree. apply syntax_ind; intros; simpl; try case_match; simpl; congruence. Qed.

Local Lemma subst_location_free x w e :
  value_locations w = [] → locations e = [] → locations (subst x w e) = [].
Proof. intros Hw <-. by apply subst_keeps_locations. Qed.

Local Ltac location_free :=
  simpl in *; unfold subst2 in *;
  repeat match goal with Hboth : _ ++ _ = [] |- _ => apply app_eq_nil in Hboth as [? ?] end;
  solve [auto 6 using subst_location_free].

Local Lemma pure_location_free e v : pure e v → locations e = [] → value_locations v = [].
Proof.
  induction 1 as [|e v Hprimitive| | | | | | | | |]; intros Hfree; try location_free.
  unfold primitive in Hprimitive. follow_rule; simplify_eq; by try case_match.
Qed.

Lemma pure_derivable e v : pure e v → locations e = [] → derivable check (JPure e v).
Proof.
  induction 1; intros Hfree;
    repeat match reverse goal with
    | Hrun : pure ?e _, IH : locations ?e = [] → _ |- _ =>
        let Hpart := fresh in
        assert (locations e = []) as Hpart by location_free;
        pose proof (pure_location_free _ _ Hrun Hpart); pose proof (IH Hpart); clear IH
    end;
    [ by_rule ByValue | by_rule ByPrim | by_rule ByMod | by_rule ByWrite | by_rule ByRead | by_rule ByMemo
    | by_rule ByApply | by_rule ByLet | by_rule ByLetStar | by_rule ByCaseInl | by_rule ByCaseInr ].
Qed.

Theorem check_complete j : holds j → ∃ d, conclusion d = j ∧ check d = true.
Proof.
  destruct j; [apply judgments_derivable..|apply well_formed_derivable|].
  intros [? ?]. by apply pure_derivable.
Qed.
