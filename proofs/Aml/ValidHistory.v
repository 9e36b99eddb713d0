(** In a valid evaluation, the evaluation of every memo point's body is valid too. *)

From Adjudge.Aml Require Export Records MemoFreedom.

Lemma recording_memo_free :
  (∀ σ e v σ' h, records σ e v σ' h → memo_free σ e v σ' (erase h)) ∧
  (∀ σ l e σ' h, records_into σ l e σ' h → memo_free_into σ l e σ' (erase h)).
Proof. apply recording_ind; intros; simpl; by econstructor. Qed.

Lemma records_stable σ e v σ' h : records σ e v σ' h → stable σ e v σ' (erase h).
Proof. rewrite stable_iff_memo_free. apply recording_memo_free. Qed.

Lemma records_into_changeable σ l e σ' h : records_into σ l e σ' h → changeable σ l e σ' (erase h).
Proof. rewrite changeable_iff_memo_free. apply recording_memo_free. Qed.

Lemma confined_memo_points_valid :
  (∀ σ e v σ' h, records σ e v σ' h → ∀ L, confined σ L (locations e) → alloc (erase h) ## L →
     Forall valid_point (memo_points h)) ∧
  (∀ σ l e σ' h, records_into σ l e σ' h → ∀ L, confined σ L (locations e) → alloc (erase h) ## L →
     l ∉ L ++ alloc (erase h) → Forall valid_point (memo_points h)).
Proof.
  apply recording_ind; simpl; auto;
    try (intros;
         match goal with IH : ∀ _, _ → _, L : list loc |- _ => apply (IH L); [confined_premise|done..] end).
  - intros σ l e σ' h _ IH Hnew L He Hfresh. apply (IH L He); by_sets.
  - intros σ e v σ' h key start stop Hrun%records_stable IH L He Hfresh. constructor; [|eauto].
    apply confined_well_formed in He as (e' & L' & Hwf & Hbound). exists σ'. econstructor; [done..|by_sets].
  - intros σ e1 e2 v1 v2 σ1 σ2 h1 h2 Hfirst%recording_memo_free IH1 _ IH2 Hapart L He Hfresh.
    apply Forall_app. split; [apply (IH1 L); [confined_premise|] | eapply IH2; [eapply confined_let; eauto|]];
      by_sets.
  - eauto using confined_read.
  - intros σ l e σ' h key start stop Hrun%records_into_changeable IH L He Hfresh Htarget.
    constructor; [|eauto]. apply confined_well_formed in He as (e' & L' & Hwf & Hbound).
    exists σ'. econstructor; [done|done|by_sets..].
  - intros σ l e1 e2 v σ1 σ2 h1 h2 Hfirst%recording_memo_free IH1 _ IH2 Hapart L He Hfresh Htarget.
    apply Forall_app.
    split; [apply (IH1 L); [confined_premise|] | eapply IH2; [eapply confined_let; eauto|..]];
      by_sets.
Qed.

Theorem memo_points_valid σ e v σ' h e' L :
  records σ e v σ' h → well_formed σ e e' L → alloc (erase h) ## L → Forall valid_point (memo_points h).
Proof. intros Hrun Hwf%well_formed_confined. by eapply confined_memo_points_valid. Qed.
