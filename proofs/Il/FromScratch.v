(** Lemma 4.1 and Theorem 4.2, and what they say of the trace that a from-scratch run leaves. *)

From Adjudge.Il Require Export BigStepFacts Recorded.

(** Lemma 4.1. *)
Lemma CSA_preserved σ ρ α σ' κ ρ' e' :
  rtc reference (Configuration σ [] ρ α) (Configuration σ' κ ρ' (Expr e')) → CSA σ ρ α → CSA σ' ρ' (Expr e').
Proof.
  intros Hfirst Hcsa σ1 κ1 ρ1 e1 Hsecond%(references_frame κ). eapply Hcsa. by etrans.
Qed.

(** Definition 4.1 already looks at every later [update], so Definition 4.2 asks for nothing more. *)
Lemma CSA_iff_SA σ ρ α : CSA σ ρ α ↔ SA σ ρ α.
Proof.
  split.
  - intros Hcsa ? ? ? ? Hreach. by eapply (Hcsa _ _ _ _ Hreach).
  - intros Hsa ? κ ? ? Hfirst ? ? ? ? Hsecond%(references_frame κ). eapply Hsa. by etrans.
Qed.

(** Theorem 4.2. *)
Theorem from_scratch_consistency m σ ρ α Π T σ' ws :
  α ≠ Propagate →
  rtc (tracing m) (Traced [] [] σ [] ρ α) (Traced Π T σ' [] Nothing (Vals ws)) →
  returns σ ρ α σ' ws.
Proof.
  assert (Hmirror : ∀ c c', rtc (tracing m) c c' → is_scratch c → rtc reference (untraced c) (untraced c')).
  { induction 1 as [|? ? ? Hstep _ IH]; [done|]. intros [? ?]%(scratch_step _ _ _ Hstep). eauto using rtc_l. }
  intros ? Hrun. by apply (Hmirror _ _ Hrun).
Qed.

Corollary balanced_returns m σ ρ α T σ' ws :
  balanced_evaluation (tracing m) [] σ ρ α T σ' ws → returns σ ρ α σ' ws.
Proof. inversion 1; subst. by eapply from_scratch_consistency. Qed.

(** A from-scratch run is a [big_step], unless it starts with its results. *)
Lemma from_scratch_cases m σ ρ α T σ' ws :
  balanced_evaluation (tracing m) [] σ ρ α T σ' ws →
  (∃ e, α = Expr e ∧ big_step m σ ρ e T σ' ws) ∨ α = Vals ws ∧ T = [] ∧ σ' = σ.
Proof.
  destruct α as [e|vs|]; [intros ?%big_step_balanced; by eauto| |by inversion 1].
  inversion 1 as [? ? ? ? Π ? ? ? _ Hsteps Hback]; subst. right.
  apply rtc_inv in Hsteps as [?|(? & Hstep & _)]; simplify_eq.
  - apply rtc_inv in Hback as [?|(? & Hstep & _)]; [by simplify_eq|inversion Hstep].
  - apply scratch_step in Hstep as [_ Hstep]; [inversion Hstep|done].
Qed.

Lemma big_step_recorded m σ ρ e T σ' ws : big_step m σ ρ e T σ' ws → CSA σ ρ (Expr e) → recorded m ρ e T ws.
Proof.
  assert (Hnext : ∀ σ ρ e σ' κ ρ' e', CSA σ ρ (Expr e) →
    reference (Configuration σ [] ρ (Expr e)) (Configuration σ' κ ρ' (Expr e')) → CSA σ' ρ' (Expr e')).
  { eauto using CSA_preserved, rtc_once. }
  induction 1 as [| | | | |σ ρ e T σ' ws Hbody IH|σ ρ f e T1 σ1 vs ρ' e' T2 σ' ws Hbody IHbody ? _ IHrest|];
    intros Hcsa.
  - eauto using recorded_silent, (reference_silent _ []).
  - eauto 6 using recorded_alloc, Reference_R6, Store_S1.
  - eauto 6 using recorded_read, Reference_R6, Store_S2.
  - eauto 6 using recorded_write, Reference_R6, Store_S3.
  - eauto using recorded_memo, Reference_R7.
  - apply recorded_update; [|by eauto using Reference_R8].
    destruct (Hcsa _ _ _ _ (rtc_refl _ _) _ _ _ _ (rtc_refl _ _)) as [vs Hsame].
    apply big_step_returns, Hsame in Hbody as ->. done.
  - eapply recorded_push; [by eauto using Reference_R9|done|].
    eapply IHrest, CSA_preserved; [|done]. eapply rtc_l; [apply Reference_R9|].
    eapply rtc_r; [by eapply big_step_references|by apply Reference_R11].
  - by apply recorded_pop.
Qed.

Lemma from_scratch_reusable m σ ρ α T σ' ws :
  balanced_evaluation (tracing m) [] σ ρ α T σ' ws → CSA σ ρ α → reusable m T.
Proof.
  intros [(e & -> & ?)|(_ & -> & _)]%from_scratch_cases ?; [|constructor].
  by eapply recorded_reusable, big_step_recorded.
Qed.
