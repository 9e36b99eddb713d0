(** Evaluation yields a recording. Propagation turns a recording in any store into one in the new store,
    by the rules of Figure 7. *)

From Adjudge.Sail Require Export History.

Section round.
  Context (memos : table history).
  Hypothesis memos_truthful : ∀ point, offers memos point → truthful point.

  Definition evaluate_records (fuel : nat) : Prop := ∀ limit s σ e v σ' h s',
    evaluate fuel memos limit s σ e = Done (Evaluated v σ' h s') → records σ e v σ' h.

  Definition propagate_records (fuel : nat) : Prop := ∀ σ0 e v σ0' h,
    records σ0 e v σ0' h → ∀ s σ σ' h' s', propagate fuel memos s σ h = Done (Propagated σ' h' s') →
    records σ e v σ' h' ∧ (NoDup (alloc (erase h')) → ∃ k, propagation σ (erase h) k σ' (erase h')).

  Lemma evaluate_records_step fuel :
    evaluate_records fuel → propagate_records fuel → evaluate_records (S fuel).
  Proof.
    intros IHevaluate IHpropagate limit s σ e v σ' h s' Hrun. simpl in Hrun.
    split_step Hrun; rewrite ?instantiate_spec in *; try solve [econstructor; eauto].
    select (match_memo _ _ _ _ = _) (fun Hmatch =>
      apply match_memo_spec in Hmatch as (Hoffered & ? & ? & ? & ? & -> & _)).
    destruct (memos_truthful _ Hoffered) as [? Hbody].
    eapply IHpropagate; [|eassumption]. by constructor.
  Qed.

  Lemma propagate_records_step fuel :
    evaluate_records fuel → propagate_records fuel → propagate_records (S fuel).
  Proof.
    intros IHevaluate IHpropagate σ0 e v σ0' h Hrecords. induction Hrecords; intros s τ τ' h' s' Hrun;
      (* [apply] and [case] leave no node of their own. *)
      try match goal with IH : ∀ s σ σ' h' s', _ |- _ =>
        apply IH in Hrun as [? ?]; split; by try constructor
      end;
      simpl in Hrun; split_step Hrun; rewrite ?instantiate_spec in *;
      repeat match goal with
      | Hcall : evaluate _ _ _ _ _ _ = _ |- _ => apply IHevaluate in Hcall
      | Hcall : propagate _ _ _ _ ?h = _, Hold : records _ _ _ _ ?h |- _ =>
          apply (IHpropagate _ _ _ _ _ Hold) in Hcall as [? ?]
      end;
      (split; [by econstructor|]); simpl; rewrite ?NoDup_app; intros Hdistinct; destruct_and? Hdistinct;
      repeat match goal with IH : NoDup _ → _ |- _ => destruct IH; [done|] end;
      try solve [eauto | eexists; by econstructor].
    (* A read that changed. *)
    select (records τ _ _ _ _) (fun H => apply records_evaluation in H as [? ?]; [|done]).
    eexists. by apply Propagation_ReadCh.
  Qed.

  Lemma algorithm_records fuel : evaluate_records fuel ∧ propagate_records fuel.
  Proof. induction fuel as [|fuel []]; [done|]. auto using evaluate_records_step, propagate_records_step. Qed.
End round.
