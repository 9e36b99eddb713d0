(** [big_step] describes the complete runs of the reference machine, and those of the tracing machine from
    scratch. *)

From Adjudge.Il Require Export BigStep Agnosticism.
From Adjudge.Il Require Import Completion.

(** * The reference machine *)

Lemma silent_reference σ κ ρ e ρ' e' :
  silent ρ e = Some (ρ', e') ↔
  is_untraced e = true ∧ reference (Configuration σ κ ρ (Expr e)) (Configuration σ κ ρ' (Expr e')).
Proof.
  split.
  - destruct e; simpl; intros Hsilent; repeat case_match; simplify_eq; eauto using reference.
  - intros [Huntraced Hstep]. inversion Hstep; simplify_eq/=; repeat case_match; by simplify_eq.
Qed.

Lemma reference_silent σ κ ρ e ρ' e' :
  silent ρ e = Some (ρ', e') → reference (Configuration σ κ ρ (Expr e)) (Configuration σ κ ρ' (Expr e')).
Proof. by intros [_ ?]%(silent_reference σ κ). Qed.

Lemma tracing_silent m Π T σ κ ρ e ρ' e' :
  silent ρ e = Some (ρ', e') → tracing m (Traced Π T σ κ ρ (Expr e)) (Traced Π T σ κ ρ' (Expr e')).
Proof. intros [? ?]%(silent_reference σ κ). by apply Tracing_E0. Qed.

(** [c] with [below] under its stack. *)
Definition on_top_of (below : stack) (c : configuration) : configuration :=
  let 'Configuration σ κ ρ α := c in Configuration σ (κ ++ below) ρ α.

Lemma reference_frame below c c' : reference c c' → reference (on_top_of below c) (on_top_of below c').
Proof. destruct 1; simpl; eauto using reference. Qed.

Lemma references_frame below σ κ ρ α σ' κ' ρ' α' :
  rtc reference (Configuration σ κ ρ α) (Configuration σ' κ' ρ' α') →
  rtc reference (Configuration σ (κ ++ below) ρ α) (Configuration σ' (κ' ++ below) ρ' α').
Proof. apply (rtc_congruence (on_top_of below)), reference_frame. Qed.

Lemma big_step_references m κ σ ρ e T σ' ws :
  big_step m σ ρ e T σ' ws →
  rtc reference (Configuration σ κ ρ (Expr e)) (Configuration σ' κ Nothing (Vals ws)).
Proof.
  intros Hrun. revert κ.
  induction Hrun as [| | | | | |? ? ? ? ? ? ? ? ? ? ? ? _ IHbody ? _ IHrest|]; intros κ.
  - eapply rtc_l; [by apply reference_silent|done].
  - eapply rtc_l; [by eapply Reference_R6, Store_S1|done].
  - eapply rtc_l; [by eapply Reference_R6, Store_S2|done].
  - eapply rtc_l; [by eapply Reference_R6, Store_S3|done].
  - eapply rtc_l; [apply Reference_R7|done].
  - eapply rtc_l; [apply Reference_R8|done].
  - eapply rtc_l; [apply Reference_R9|]. etrans; [apply IHbody|].
    eapply rtc_l; [by apply Reference_R11|apply IHrest].
  - by apply rtc_once, Reference_R10.
Qed.

Lemma big_step_returns m σ ρ e T σ' ws : big_step m σ ρ e T σ' ws → returns σ ρ (Expr e) σ' ws.
Proof. apply big_step_references. Qed.

(** Returning [vs] to [κ] in [σ] ends with [σ'] and [ws]. *)
Local Fixpoint unwinds m (κ : stack) σ vs (σ' : store) (ws : list word) : Prop :=
  match κ with
  | [] => σ = σ' ∧ vs = ws
  | (ρ, f) :: κ =>
      ∃ ρ' e T σ1 us, enter ρ f vs = Some (ρ', e) ∧ big_step m σ ρ' e T σ1 us ∧ unwinds m κ σ1 us σ' ws
  end.

Lemma returns_big_step m σ ρ e σ' ws : returns σ ρ (Expr e) σ' ws → ∃ T, big_step m σ ρ e T σ' ws.
Proof.
  assert (Hrun : ∀ c, rtc reference c (Configuration σ' [] Nothing (Vals ws)) →
    match c with
    | Configuration σ κ ρ (Expr e) => ∃ T σ1 vs, big_step m σ ρ e T σ1 vs ∧ unwinds m κ σ1 vs σ' ws
    | Configuration σ κ _ (Vals vs) => unwinds m κ σ vs σ' ws
    | _ => False
    end).
  { apply rtc_ind_l; [done|]. intros c c' Hstep _ IH.
    destruct Hstep as [| | | | |? ? ? ? ? ? ? ? []| | | | |]; try destruct IH as (T & σ1 & vs & Hbig & IH).
    1-5: exists T, σ1, vs; split; [|done]; eapply big_silent; [|done];
      simpl; repeat case_match; by simplify_eq.
    1-5: by eauto 6 using big_step.
    - destruct IH as (? & ? & ? & ? & ? & ? & ? & ?). eauto 6 using big_push.
    - eauto 6 using big_pop.
    - simpl. eauto 8. }
  intros (T & ? & ? & ? & -> & ->)%Hrun. by exists T.
Qed.

(** * The tracing machine, from scratch *)

Lemma big_step_tracing m Π κ σ ρ e T σ' ws :
  big_step m σ ρ e T σ' ws →
  ∃ Π', rtc (tracing m) (Traced Π [] σ κ ρ (Expr e)) (Traced Π' [] σ' κ Nothing (Vals ws)) ∧
        rtc rewinding (Rewinder Π' [] []) (Rewinder Π [] T).
Proof.
  intros Hrun. revert Π κ.
  induction Hrun as [? ? ? ? ? ? ? ? ? _ IH|? ? ? ? ? ? ? ? ? ? ? ? ? _ IH|? ? ? ? ? ? ? ? ? ? ? ? ? ? ? _ IH
                    |? ? ? ? ? ? ? ? ? ? ? ? ? ? ? ? ? ? _ IH|? ? ? ? ? ? _ IH|? ? ? ? ? ? _ IH
                    |? ρ f ? T1 ? ? ? ? ? ? ? _ IHbody ? _ IHrest|]; intros Π κ.
  2-6: edestruct IH as (Π' & Hsteps & Hback); exists Π';
    split; [eapply rtc_l; [|exact Hsteps]|eapply rtc_r; [exact Hback|apply Rewinding_Action]];
      by econstructor.
  - destruct (IH Π κ) as (Π' & ? & ?). eauto using rtc_l, tracing_silent.
  - destruct (IHbody (Box :: Π) ((ρ, f) :: κ)) as (Π1 & Hbody & ?).
    destruct (IHrest (Action (APush T1) :: Π) κ) as (Π' & ? & ?).
    exists Π'. split; [|by eauto using rtc_r, Rewinding_Action].
    eapply rtc_l; [apply Tracing_E6|]. etrans; [exact Hbody|]. eapply rtc_l; [by eapply Tracing_E8|done].
  - eexists. split; apply rtc_once; [by apply Tracing_E7|apply Rewinding_Action].
Qed.

(** A context with no reuse trace in it. *)
Fixpoint is_scratch_context (Π : context) : Prop :=
  match Π with [] => True | (Action _ | Box) :: outer => is_scratch_context outer | _ => False end.

(** A configuration with nothing to reuse, undo or propagate. *)
Definition is_scratch (c : traced) : Prop :=
  let 'Traced Π T _ _ _ α := c in is_scratch_context Π ∧ T = [] ∧ α ≠ Propagate.

Definition untraced (c : traced) : configuration := let 'Traced _ _ σ κ ρ α := c in Configuration σ κ ρ α.

Lemma rewinding_scratch Π G Π' T' G' :
  rtc rewinding (Rewinder Π [] G) (Rewinder Π' T' G') →
  is_scratch_context Π → is_scratch_context Π' ∧ T' = [].
Proof.
  revert G. induction Π as [|? Π IH]; intros G [?|(? & Hstep & ?)]%rtc_inv ?; simplify_eq; try done;
    inversion Hstep; simplify_eq/=; by eauto.
Qed.

Lemma scratch_step m c c' :
  tracing m c c' → is_scratch c → is_scratch c' ∧ reference (untraced c) (untraced c').
Proof.
  destruct 1; intros (Hcontext & ? & ?); simplify_eq/=; try done;
    try match goal with Hback : rtc rewinding _ _ |- _ =>
      destruct (rewinding_scratch _ _ _ _ _ Hback Hcontext) end;
    try done; (split; [done|]); eauto using reference, store_step.
Qed.

Local Lemma scratch_completes m Π' T' σ' ws :
  rtc rewinding (Rewinder Π' [] []) (Rewinder [] [] T') →
  ∀ c, rtc (tracing m) c (Traced Π' [] σ' [] Nothing (Vals ws)) → is_scratch c →
  match c with
  | Traced Π _ σ κ ρ (Expr e) => runs_to_completion m T' σ' ws Π κ σ ρ e
  | Traced Π _ σ κ _ (Vals vs) => completes m T' σ' ws Π κ [] σ vs
  | _ => False
  end.
Proof.
  intros Hback. refine (rtc_ind_l _ _ _ _); [intros _; by eapply completes_rewinding|].
  intros c c' Hstep _ IH Hscratch. destruct (scratch_step _ _ _ Hstep Hscratch) as [Hnext _].
  specialize (IH Hnext). destruct Hstep, Hscratch as (? & ? & ?), Hnext as (_ & _ & ?); simplify_eq; try done.
  2-6: eapply completion_action; [exact IH|]; by eauto using big_step.
  - eapply completion_silent; [|done]. by eapply silent_reference.
  - by apply completion_push.
  - by eapply completion_pop.
  - by eapply completion_return.
Qed.

Theorem big_step_balanced m σ ρ e T σ' ws :
  big_step m σ ρ e T σ' ws ↔ balanced_evaluation (tracing m) [] σ ρ (Expr e) T σ' ws.
Proof.
  split.
  - intros (Π & ? & ?)%(big_step_tracing _ [] []). by econstructor.
  - inversion 1 as [? ? ? ? Π ? ? ? _ Hsteps Hback]; subst.
    by destruct (scratch_completes _ _ _ _ _ Hback _ Hsteps) as (? & ? & ? & ? & -> & -> & ->).
Qed.
