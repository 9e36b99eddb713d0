(** With [repair], Figure 11 can finish from a trace made with empty knowledge, if the root is a typed inner thunk
    that has a result in the present store, and that store is ok.
    Each step makes the body of one more force check, and none undoes that. *)

From Adjudge.Adapton Require Export Soundness.
From Adjudge.Adapton Require Import Scheduler.

Section termination.
Context (σ : store).

Lemma scheduled_not_checks e T e2 : schedule σ e T (Some e2) → ¬ checking σ T.
Proof. remember (Some e2) as p. induction 1; inversion 1; simplify_eq; tauto. Qed.

Local Instance checking_dec T : Decision (checking σ T).
Proof.
  pose proof (next_to_patch_spec σ (Ret Unit) T). destruct (next_to_patch _ _ _ _).
  - right. by eapply scheduled_not_checks.
  - left. by eapply unscheduled_checks.
Qed.

(** [T] is the trace of [e], from scratch in [σ]. *)
Definition current (e : expr) (T : trace) : Prop := shape false e T ∧ checking σ T.

Lemma current_incremental ed K e T : current e T → incremental ed K σ e (events T) σ T.
Proof.
  intros [Hshape Hchecks]. revert K.
  induction Hshape; intros K; invert_checking; subst; try done; econstructor; by eauto.
Qed.

Lemma current_unique e T T' : current e T → shape true e T' → checking σ T' → T' = T.
Proof.
  intros [Hshape Hchecks]. revert T'.
  induction Hshape as [r Hterminal|??? T1 ? _ IH1 ? _ IH2|??? T1 ? _ IH1 ? _ IH2|???? _ IH|???? _ IH
    |???? _ IH|?? _ IH|???? _ IH|?? _ IH| |??? _ IH| | |]; intros T' Hshape' Hchecks'; try done.
  all: inversion Hshape' as [|??? T1' ? Hfirst|??? T1' ? Hfirst| | | | |??? B| | | | | |];
    subst; try discriminate; invert_checking; simplify_eq; auto.
  1, 2: assert (T1' = T1) as -> by auto; f_equal; apply IH2; [done|congruence|done].
  - by rewrite (IH ltac:(done) B).
  - f_equal. auto.
Qed.

Lemma current_shape e T : current e T → shape true e T.
Proof. intros [Hshape _]. induction Hshape; by econstructor. Qed.

(** No step is wasted: a run from scratch forces the scheduled thunk too. *)
Lemma scheduled_demanded e Tnow T around e2 :
  current e Tnow → shape true e T → schedule σ around T (Some e2) → e2 = around ∨ ∃ T', current e2 T'.
Proof.
  intros [Hshape Hchecks]. revert T around.
  induction Hshape as [r Hterminal|e1 ?? T1 ? Hfirst IH1 ? _ IH2|e1 ?? T1 ? Hfirst IH1 ? _ IH2|???? _ IH|???? _ IH
    |???? _ IH|?? _ IH|? e ? B Hbody IH|?? _ IH| |??? _ IH| | |]; intros T' around Hshape' Hschedule; try done.
  all: inversion Hshape' as [|??? T1'|??? T1'| | | | | | | | | | |]; subst; try discriminate; eauto.
  all: inversion Hschedule as [| |???? Hunscheduled| |????? ? Hinside| |]; subst; inversion Hchecks; simplify_eq; eauto.
  1, 2: apply unscheduled_checks in Hunscheduled;
    assert (T1' = T1) as -> by (by apply (current_unique e1)); eapply IH2; [done| |done]; congruence.
  right. edestruct IH as [->|]; [done..| |done]. by exists B.
Qed.

(** The forces whose bodies do not check. *)
Fixpoint stale (T : trace) : nat :=
  match T with
  | TTerm _ => 0
  | TSeq T1 T2 => stale T1 + stale T2
  | TForce _ _ body => if decide (checking σ body) then 0 else S (stale body)
  | TGet _ _ body => stale body
  end.

Lemma patching_stale T1 e T T2 :
  patching T1 e T T2 → current e T → (∀ r body, within (TForce e r body) T1 → shape true e body) →
  (checking σ T1 → T2 = T1) ∧ stale T2 ≤ stale T1 ∧
  ∀ around, schedule σ around T1 (Some e) → around ≠ e → stale T2 < stale T1.
Proof.
  intros Hpatch Hcurrent. pose proof (proj2 Hcurrent) as Hnew.
  induction Hpatch as [|?????? _ IH1 _ IH2|e r body T|e1 r body e T body' Hother _ IH|?????? _ IH];
    intros Hshapes; cbn [stale within] in *.
  - split_and!; [done..|inversion 1].
  - destruct IH1 as (Hsame1 & ? & Hless1), IH2 as (Hsame2 & ? & Hless2); eauto.
    split_and!; [inversion 1; f_equal; auto|lia|].
    inversion 1 as [|???? Hleft|???? ? Hright| | | |]; intros Hne.
    + specialize (Hless1 _ Hleft Hne). lia.
    + specialize (Hless2 _ Hright Hne). lia.
  - rewrite decide_True by done. split_and!; [|lia|].
    + inversion 1. f_equal. symmetry. eapply current_unique; eauto.
    + inversion 1; [done|]. rewrite decide_False by (by eapply scheduled_not_checks). lia.
  - destruct IH as (Hsame & ? & Hless); eauto. split_and!.
    + inversion 1. f_equal. auto.
    + destruct (decide (checking σ body)); [by rewrite Hsame, decide_True|case_decide; lia].
    + inversion 1 as [| | | |????? ? Hinside| |]; [done|]. specialize (Hless _ Hinside Hother).
      rewrite (decide_False (P := checking σ body)) by (by eapply scheduled_not_checks). case_decide; lia.
  - destruct IH as (Hsame & ? & Hless); eauto.
    split_and!; [inversion 1; f_equal; auto|done|inversion 1; by eauto].
Qed.

Lemma repair_reaches e Tnow K T :
  current e Tnow → shape true e T → ∃ n, algorithm Repaired K σ (forced e T) n (forced e Tnow).
Proof.
  intros Hnow. revert K. induction T as [T IH] using (induction_ltof1 _ (λ T, stale (forced e T))).
  intros K Hshape. pose proof (next_to_patch_spec σ e T) as Hschedule.
  destruct (next_to_patch _ _ _ _) as [e2|]; cycle 1.
  { rewrite <-(current_unique e Tnow T) by eauto using unscheduled_checks.
    exists 0. by apply (Algorithm_Done _ _ _ e), Schedule_ForceOk. }
  assert (∃ T', current e2 T') as [T' Hnew].
  { destruct (scheduled_demanded _ _ _ _ _ Hnow Hshape Hschedule) as [->|]; eauto. }
  assert (∃ T2, patching (forced e T) e2 T' (TForce e (trm T) T2) ∧ shape true e T2 ∧
                stale (forced e T2) < stale (forced e T)) as (T2 & Hpatch & Hshape2 & Hless).
  { simpl. rewrite (decide_False (P := checking σ T)) by (by eapply scheduled_not_checks).
    destruct (expr_eq_dec e e2) as [<-|Hother].
    - exists T'. rewrite decide_True by apply Hnew. split_and!; [constructor|by apply current_shape|lia].
    - pose proof (patch_in_spec T e2 T') as Hpatch. exists (Sharing.or_same T (patch_in T e2 T')).
      split_and!; [by constructor|eauto using shape_patching, current_shape|].
      destruct (patching_stale _ _ _ _ Hpatch Hnew) as (_ & _ & Hless); [eauto using shape_within|].
      specialize (Hless _ Hschedule Hother). case_decide; lia. }
  destruct (IH T2 Hless (forced e2 T' :: K) Hshape2) as [m Hrest].
  eexists. eapply Algorithm_Repair; [done|done|by apply current_incremental|done..].
Qed.

End termination.

Lemma repair_finishes ed Σ K σ0 e C n0 σ0' T σ n σ' r :
  incremental ed [] σ0 e n0 σ0' T →
  store_typing Σ [] σ → typing Σ [] e C → layer_of C = Some Inner → basic σ e n σ' r →
  ∃ m T', algorithm Repaired K σ (TForce e (trm T) T) m (TForce e r T').
Proof.
  intros Hold%incremental_shape Hσ%store_typing_spec He Hlayer Hbasic; [|apply shaped_nil].
  destruct (inner_reduction Σ _ _ _ _ _ C Hbasic) as (_ & _ & Tnow & ? & ? & <-); [done..|].
  destruct (repair_reaches σ e Tnow K T) as [m Hrepair]; [done..|]. by exists m, Tnow.
Qed.
