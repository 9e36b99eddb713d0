(** Evaluation yields a recording. Propagation turns a recording in any store into one in the new store,
    by the rules of Figure 7. Both assume that the result allocates no location twice: see [Stamps.v]. *)

From Adjudge.Aml Require Export MemoTable ValidHistory.

Lemma hand_over_records σ e e' v σ' h :
  hand_over Stable e = Some e' → records σ e' v σ' h → records σ e v σ' h.
Proof.
  unfold hand_over. intros Hstep. split_step Hstep; rewrite ?instantiate_spec, ?instantiate2_spec in *;
    eauto using Records_Apply, Records_LetStar, Records_CaseInl, Records_CaseInr.
Qed.

Lemma hand_over_records_into σ l e e' σ' h :
  hand_over Changeable e = Some e' → records_into σ l e' σ' h → records_into σ l e σ' h.
Proof.
  unfold hand_over. intros Hstep. split_step Hstep; rewrite ?instantiate_spec, ?instantiate2_spec in *;
    eauto using RecordsInto_Apply, RecordsInto_LetStar, RecordsInto_CaseInl, RecordsInto_CaseInr.
Qed.

Section round.
  Context (memos : table history).
  Hypothesis memos_truthful : ∀ point, offers memos point → truthful point.

  Definition evaluate_records (fuel : nat) : Prop := ∀ limit s σ e v σ' h s',
    evaluate fuel memos limit s σ e = Done (Evaluated v σ' h s') → NoDup (alloc (erase h)) →
    records σ e v σ' h.

  Definition evaluate_into_records (fuel : nat) : Prop := ∀ limit s σ l e σ' h s',
    evaluate_into fuel memos limit s σ l e = Done (Stored σ' h s') → NoDup (alloc (erase h)) →
    records_into σ l e σ' h.

  Definition propagate_records (fuel : nat) : Prop := ∀ σ0 e v σ0' h, records σ0 e v σ0' h → ∀ s σ σ' h' s',
    propagate fuel memos s σ h = Done (Stored σ' h' s') → NoDup (alloc (erase h')) →
    records σ e v σ' h' ∧ stable_propagation σ (erase h) σ' (erase h').

  Definition propagate_into_records (fuel : nat) : Prop :=
    ∀ σ0 l0 e σ0' h, records_into σ0 l0 e σ0' h → ∀ s σ l σ' h' s',
    propagate_into fuel memos s σ l h = Done (Stored σ' h' s') → NoDup (alloc (erase h')) →
    records_into σ l e σ' h' ∧ changeable_propagation σ l (erase h) σ' (erase h').

  Section step.
    Context (fuel : nat).
    Hypothesis IHevaluate : evaluate_records fuel.
    Hypothesis IHevaluate_into : evaluate_into_records fuel.
    Hypothesis IHpropagate : propagate_records fuel.
    Hypothesis IHpropagate_into : propagate_into_records fuel.

    (** Splits one step into its cases, and applies the induction hypotheses to the calls in each. *)
    Local Ltac follow_calls Hrun Hdistinct :=
      cbn -[hand_over primitive] in Hrun; split_step Hrun; rewrite ?instantiate_spec in *;
      simpl in Hdistinct; rewrite ?NoDup_app, ?NoDup_cons in Hdistinct; destruct_and? Hdistinct;
      repeat match goal with
      | Hcall : evaluate _ _ _ _ _ _ = _ |- _ => use_call IHevaluate Hcall
      | Hcall : evaluate_into _ _ _ _ _ _ _ = _ |- _ => use_call IHevaluate_into Hcall
      | Hcall : propagate _ _ _ _ ?h = _, Hold : records _ _ _ _ ?h |- _ =>
          use_call (IHpropagate _ _ _ _ _ Hold) Hcall
      | Hcall : propagate_into _ _ _ _ _ ?h = _, Hold : records_into _ _ _ _ ?h |- _ =>
          use_call (IHpropagate_into _ _ _ _ _ Hold) Hcall
      end.

    Local Ltac recall_point :=
      select (match_memo _ _ _ _ = _) (fun Hmatch =>
        apply match_memo_spec in Hmatch as (Htruthful%memos_truthful & ? & ? & ? & ? & -> & _);
        destruct Htruthful).

    Lemma evaluate_records_step : evaluate_records (S fuel).
    Proof.
      intros limit s σ e v σ' h s' Hrun Hdistinct. follow_calls Hrun Hdistinct;
        try solve [by eapply hand_over_records | by econstructor].
      recall_point. eapply IHpropagate; [|done..]. by apply Records_Memo.
    Qed.

    Lemma evaluate_into_records_step : evaluate_into_records (S fuel).
    Proof.
      intros limit s σ l e σ' h s' Hrun Hdistinct. follow_calls Hrun Hdistinct;
        try solve [by eapply hand_over_records_into | by econstructor].
      recall_point. eapply IHpropagate_into; [|done..]. by apply RecordsInto_Memo.
    Qed.

    (** [apply], [let*] and [case] leave no node of their own, hence the inductions on the recording. *)
    Lemma propagate_records_step : propagate_records (S fuel).
    Proof.
      intros σ0 e v σ0' h Hrecords. induction Hrecords; intros s τ τ' h' s' Hrun Hdistinct;
        try match goal with IH : ∀ s σ σ' h' s', _ |- _ =>
          destruct (IH _ _ _ _ _ Hrun Hdistinct); split; [by constructor|done]
        end;
        follow_calls Hrun Hdistinct; (split; [by econstructor|]); simpl; done || by econstructor.
    Qed.

    Lemma propagate_into_records_step : propagate_into_records (S fuel).
    Proof.
      intros σ0 l0 e σ0' h Hrecords. induction Hrecords; intros s τ target τ' h' s' Hrun Hdistinct;
        try match goal with IH : ∀ s σ l σ' h' s', _ |- _ =>
          destruct (IH _ _ _ _ _ _ Hrun Hdistinct); split; [by constructor|done]
        end;
        follow_calls Hrun Hdistinct; (split; [by econstructor|]); simpl; try (done || by econstructor).
      apply ChangeablePropagation_ReadCh; auto using records_into_changeable.
    Qed.
  End step.

  Lemma algorithm_records fuel :
    evaluate_records fuel ∧ evaluate_into_records fuel ∧ propagate_records fuel ∧ propagate_into_records fuel.
  Proof.
    induction fuel as [|fuel (? & ? & ? & ?)]; [done|]. split_and!;
      auto using evaluate_records_step, evaluate_into_records_step, propagate_records_step,
        propagate_into_records_step.
  Qed.
End round.
