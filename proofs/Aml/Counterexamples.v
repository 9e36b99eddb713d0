(** Where a printed statement fails, and why no hypothesis of the theorems can go. *)

From Adjudge.Aml Require Export Examples.

(** Invariant 1 as printed, [dom(σ') = dom(σ) ∪ alloc(T)], fails for [∅, l <- write(())]. *)
Theorem printed_invariant_1_fails :
  ¬ ∀ σ target e σ' T, valid_changeable σ target e σ' T →
      ∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T.
Proof.
  intros Hprinted.
  assert (Hvalid : valid_changeable Nothing source (Write Unit) (holding Unit) (TWrite Unit)) by derive.
  by destruct (proj1 (changeable_domain_as_printed _ _ _ _ _ Hvalid) (Hprinted _ _ _ _ _ Hvalid)).
Qed.

(** [let _ = mod write(6) in source]. An invalid evaluation may allocate [source], and so overwrite it. *)
Definition clobber (from : value) : expr := Let (Mod (Write (Int 6))) (Value from).

Local Lemma clobber_runs l :
  stable before (clobber (Loc source)) (Loc source) (after l) (TLet (TMod l (TWrite (Int 6))) TEmpty).
Proof. unfold clobber, after. derive. Qed.

Local Lemma clobber_lifts : well_formed before (clobber (Loc source)) (clobber (Int 5)) [source].
Proof. unfold clobber. derive. Qed.

Theorem consistency_needs_validity :
  ¬ ∀ σ e e' L v1 σ1 T1 v2 σ2 T2, well_formed σ e e' L → stable σ e v1 σ1 T1 → stable σ e v2 σ2 T2 →
      ∃ v' L1 L2, well_formed σ1 (Value v1) (Value v') L1 ∧ well_formed σ2 (Value v2) (Value v') L2.
Proof.
  intros Hclaim.
  destruct (Hclaim _ _ _ _ _ _ _ _ _ _ clobber_lifts (clobber_runs source) (clobber_runs reused))
    as (v' & L1 & L2 & Hclobbered & Hintact).
  assert (v' = Int 6) by (eapply (lifted_value_unique _ _ _ _ _ _ Hclobbered); derive).
  assert (v' = Int 5) by (eapply (lifted_value_unique _ _ _ _ _ _ Hintact); derive).
  congruence.
Qed.

(** The conclusion of Theorem 2 fails when the result lifts to one value and the pure result is another. *)
Local Lemma incorrect σ' v e' lifted L result :
  well_formed σ' (Value v) (Value lifted) L → pure e' result → lifted ≠ result →
  ¬ ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof.
  intros Hlifted Hresult Hdiffer (v' & L' & Hwf & Hpure). apply Hdiffer.
  trans v'; [by eapply lifted_value_unique | by eapply pure_deterministic].
Qed.

Theorem correctness_needs_validity :
  ¬ ∀ σ e v σ' T e' L, stable σ e v σ' T → well_formed σ e e' L → closed e → closed_on L σ →
      ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof.
  intros Hclaim.
  eapply (incorrect _ _ _ (Int 6) _ (Int 5)), (Hclaim _ _ _ _ _ _ _ (clobber_runs source) clobber_lifts);
    [derive | unfold clobber; derive | done | done | apply before_closed].
Qed.

(** A target that the expression reaches can close a cycle, and then it has no lift. *)
Theorem purity_needs_unreachable_target :
  memo_free_into before source (Write (Loc source)) (put source (Loc source) before) (TWrite (Loc source)) ∧
  ∀ e' L, ¬ well_formed (put source (Loc source) before) (Value (Loc source)) e' L.
Proof.
  split; [constructor|]. intros e' L Hcycle%well_formed_confined. simpl in Hcycle.
  remember [source] as roots eqn:Hroots.
  induction Hcycle as [|l v roots _ Hget _ IH]; [done|].
  injection Hroots as -> _. rewrite get_put_same in Hget. injection Hget as <-. by apply IH.
Qed.

(** The next two are about the encoding, not the paper: [subst] captures a free variable that lifting or
    the pure [let] moves under a binder. *)
Theorem correctness_needs_closed_store :
  ¬ ∀ σ e v σ' T e' L, valid_stable σ e v σ' T → well_formed σ e e' L → closed e →
      ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof.
  intros Hclaim.
  eapply (incorrect (holding (Var 0)) (Loc source) (Let (Value Unit) (Value (Var 0))) (Var 0) _ Unit),
    (Hclaim (holding (Var 0)) (Let (Value Unit) (Value (Loc source))));
    [derive | derive | done | derive | derive | done].
Qed.

Theorem correctness_needs_closed_program :
  ¬ ∀ σ e v σ' T e' L, valid_stable σ e v σ' T → well_formed σ e e' L → closed_on L σ →
      ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof.
  intros Hclaim. pose (e := Let (Mod (Write (Var 0))) (Let (Value Unit) (Value (Var 1)))).
  eapply (incorrect (holding (Var 0)) (Loc source) e (Var 0) _ Unit),
    (Hclaim Nothing e _ _ (TLet (TMod source (TWrite (Var 0))) (TLet TEmpty TEmpty)));
    unfold e; [derive | derive | done | derive | derive | done].
Qed.
