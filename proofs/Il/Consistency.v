(** Theorem 4.3, repaired: the second run must free no live block. Counterexamples.v refutes the printed
    statement, and Sparing.v shows that no weaker hypothesis would do. *)

From Adjudge.Il Require Export FromScratch Collection.
From Adjudge.Il Require Import Completion LiveFacts.

Section replay.
  Context (m : variant) (T' : trace) (σ' : store) (ws : list word).

  Notation completes := (completes m T' σ' ws).

  (** A from-scratch run of whatever [T] records completes [Π], with the recorded results. *)
  Local Definition replays Π T κ σ : Prop :=
    ∀ ρ e vs, recorded m ρ e T vs → ∃ T1 σ1, big_step m σ ρ e T1 σ1 vs ∧ completes Π κ T1 σ1 vs.

  (** The rest of the run from [c] could be done from scratch. *)
  Local Definition as_from_scratch (c : traced) : Prop :=
    match c with
    | Traced Π _ σ κ ρ (Expr e) => runs_to_completion m T' σ' ws Π κ (gc σ) ρ e
    | Traced Π _ σ κ ρ (Vals vs) => ρ = Nothing ∧ completes Π κ [] (gc σ) vs
    | Traced Π T σ κ _ Propagate => replays Π T κ (gc σ)
    end.

  (** Leaves the case of [recorded] that made the first action of the trace. *)
  Local Ltac by_first_action :=
    let Hrecorded := fresh in let Hshape := fresh in let trace := fresh "T" in let IHsilent := fresh in
    intros ? ? ? Hrecorded;
    match type of Hrecorded with recorded _ _ _ ?T _ => remember T as trace eqn:Hshape in Hrecorded end;
    induction Hrecorded as [? ? ? ? ? ? ? _ IHsilent| | | | | | |];
    [destruct (IHsilent Hshape) as (? & ? & ? & ?); by eauto using big_silent|simplify_eq..].

  Local Lemma replays_action Π t T κ σ σ1 :
    match t with
    | AAlloc l n => allocate σ l n = Some σ1
    | ARead l n w => load σ l n = Some w ∧ σ1 = σ
    | AWrite l n w => assign σ l n w = Some σ1
    | AMemo _ _ | AUpdate _ _ => σ1 = σ
    | _ => False
    end →
    replays (Action t :: Π) T κ σ1 → replays Π (t :: T) κ σ.
  Proof.
    intros Heffect Hrest. by_first_action; destruct_and?; simplify_eq; try done;
      (edestruct Hrest as (T1 & σ2 & ? & Hcompletes); [eassumption|]);
      eexists (_ :: T1), σ2; (split; [|exact Hcompletes]); by econstructor.
  Qed.

  Local Lemma replays_update Π T κ σ ρ e :
    runs_to_completion m T' σ' ws (Action (AUpdate ρ e) :: Π) κ σ ρ e → replays Π (AUpdate ρ e :: T) κ σ.
  Proof.
    intros (T1 & σ1 & us & Hbody & Hcompletes). by_first_action. apply ->keep_big_step in Hbody.
    match goal with Hagnostic : ∀ _ _ _, returns _ _ _ _ _ → _ |- _ =>
      rewrite <-(Hagnostic _ _ _ (big_step_returns _ _ _ _ _ _ _ Hbody)) end.
    eauto using big_update.
  Qed.

  Local Lemma replays_push Π T1 T2 κ σ : replays (BoxPlus T2 :: Π) T1 κ σ → replays Π (APush T1 :: T2) κ σ.
  Proof.
    intros Hbody. by_first_action. edestruct Hbody as (? & ? & ? & Hrest); [eassumption|].
    edestruct Hrest as (? & ? & ? & ?); [eassumption|]. eauto using big_push.
  Qed.

  Local Lemma replays_vals Π κ σ vs : completes Π κ [AVals vs] σ vs → replays Π [AVals vs] κ σ.
  Proof. intros Hcompletes. by_first_action. eauto using big_pop. Qed.

  Local Lemma completion_match Π T κ σ ρ e :
    reusable m (AMemo (keep m ρ e) e :: T) → replays (Action (AMemo (keep m ρ e) e) :: Π) T κ σ →
    runs_to_completion m T' σ' ws Π κ σ ρ (Memo e).
  Proof.
    inversion 1 as [|ρ0 ? ? vs Hrecorded _ [Hkept]| |]; subst; [|done]. intros Hrest.
    destruct (Hrest _ _ _ Hrecorded) as (T1 & σ1 & Hbody & Hcompletes).
    apply <-keep_big_step in Hbody. rewrite Hkept in Hbody, Hcompletes. apply ->keep_big_step in Hbody.
    eexists _, σ1, vs. split; [by apply big_memo|done].
  Qed.

  Local Lemma as_from_scratch_step c c' :
    sparing m c c' → all_reusable m c → as_from_scratch c' → as_from_scratch c.
  Proof.
    intros [Hstep Hspares].
    destruct Hstep as [| | | | | | | | | | | | | | | | | |
                       |? ? σ ? ? α l|? ? ? ? ? α|? ? ? ? ? ? α|? ? ? ? ? α];
      intros [_ Hreusable] Hnext; simpl in Hnext |- *.
    (* E.1 to E.5 *)
    2-6: eapply completion_action; [exact Hnext|]; by eauto using big_step, allocate_gc, load_gc, assign_gc.
    (* P.1 to P.5 *)
    7-11: eapply replays_action; [|exact Hnext]; by eauto using allocate_gc, load_gc, assign_gc.
    (* U.2 to U.4 *)
    11-13: by destruct α.
    - eapply completion_silent; [|done]. by eapply silent_reference.
    - by apply completion_push.
    - destruct Hnext. by eapply completion_pop.
    - split; [done|]. by eapply completion_return.
    - by apply replays_update.
    - by eapply completion_match.
    - by apply replays_push.
    - apply replays_vals, Hnext.
    - split; [done|]. by eapply completes_rewinding.
    - rewrite gc_put_garbage in Hnext; [by destruct α|]. by intros [? _]%Hspares%is_live_put_garbage.
  Qed.
End replay.

Local Lemma sparing_run_as_from_scratch m T σ ρ α Π T' σ' ws :
  reusable m T →
  rtc (sparing m) (Traced [] T σ [] ρ α) (Traced Π [] σ' [] Nothing (Vals ws)) →
  rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T') →
  as_from_scratch m T' (gc σ') ws (Traced [] T σ [] ρ α).
Proof.
  intros HT Hrun Hback. assert (Hreusable : all_reusable m (Traced [] T σ [] ρ α)) by done.
  revert Hrun Hreusable. generalize (Traced [] T σ [] ρ α). refine (rtc_ind_l _ _ _ _).
  - intros _. split; [done|]. by eapply completes_rewinding.
  - intros c c' Hstep _ IH ?. eapply as_from_scratch_step; [done..|].
    eapply IH, tracing_reusable; [apply Hstep|done].
Qed.

Lemma reusable_evaluation m T σ ρ α T' σ' ws :
  reusable m T →
  balanced_evaluation (sparing m) T σ ρ α T' σ' ws →
  balanced_evaluation (tracing m) [] (gc σ) ρ α T' (gc σ') ws.
Proof.
  intros HT Hrun. destruct Hrun as [T σ ρ α Π σ' ws T' ? Hsteps Hback].
  pose proof (sparing_run_as_from_scratch _ _ _ _ _ _ _ _ _ HT Hsteps Hback) as Hscratch.
  destruct α; [| |done].
  - destruct Hscratch as (? & ? & ? & ? & -> & -> & ->). by apply big_step_balanced.
  - destruct Hscratch as (-> & <- & -> & ->). by econstructor.
Qed.

Lemma recorded_propagation m ρ e T vs σ T' σ' ws :
  recorded m ρ e T vs →
  balanced_propagation (sparing m) T σ T' σ' ws →
  big_step m (gc σ) ρ e T' (gc σ') ws ∧ ws = vs.
Proof.
  intros HT Hrun. destruct Hrun as [T σ Π σ' ws T' Hsteps Hback].
  pose proof (recorded_reusable _ _ _ _ _ HT) as Hreusable.
  by destruct (sparing_run_as_from_scratch _ _ _ _ _ _ _ _ _ Hreusable Hsteps Hback _ _ _ HT)
    as (? & ? & ? & -> & -> & ->).
Qed.

(** Theorem 4.3, part 1. *)
Theorem consistency_evaluation m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' ws2 →
  balanced_evaluation (tracing m) [] (gc σ2) ρ2 α2 T' (gc σ2') ws2.
Proof. intros ? ?. by eapply reusable_evaluation, from_scratch_reusable. Qed.

(** Theorem 4.3, part 2. *)
Theorem consistency_propagation m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_propagation (sparing m) T1 σ2 T' σ2' ws2 →
  balanced_evaluation (tracing m) [] (gc σ2) ρ1 α1 T' (gc σ2') ws2.
Proof.
  intros [(e & -> & ?)|(_ & -> & _)]%from_scratch_cases ? Hrun.
  - eapply big_step_balanced, recorded_propagation; [by eapply big_step_recorded|done].
  - inversion Hrun as [? ? ? ? ? ? Hsteps]; subst.
    apply rtc_inv in Hsteps as [?|(? & [Hstep _] & _)]; [done|by inversion Hstep].
Qed.
