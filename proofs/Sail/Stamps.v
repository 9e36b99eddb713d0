(** SAIL's algorithm keeps to the discipline of [Common/Stamps.v]. *)

From Adjudge.Common Require Export Stamps.
From Adjudge.Sail Require Export History.

Fixpoint outline_of (h : history) : outline :=
  match h with
  | HEmpty | HWrite _ _ => Blank
  | HLet h1 h2 => Both (outline_of h1) (outline_of h2)
  | HMod l _ => Allocation l Blank
  | HRead _ _ _ start stop h => Span start stop (outline_of h)
  | HMemo _ _ _ _ start stop h => Point start stop (outline_of h)
  end.

Definition start_of (point : history) : nat := match point with HMemo _ _ _ _ start _ _ => start | _ => 0 end.

Lemma allocations_outline h : allocations (outline_of h) = alloc (erase h).
Proof. induction h; simpl; congruence. Qed.

Lemma memo_points_dated date c h :
  dated date c (outline_of h) → Forall (λ p, dated date (start_of p) (outline_of p)) (memo_points h).
Proof.
  revert c. induction h; intros c; simpl; rewrite ?Forall_app, ?Forall_cons; simpl; intuition (subst; eauto).
Qed.

Section round.
  Context (old : ledger) (memos : table history).
  Hypothesis memos_dated : ∀ p, offers memos p → dated (date old) (start_of p) (outline_of p).
  Definition evaluate_builds (fuel : nat) : Prop := ∀ limit s σ e v σ' h s',
    evaluate fuel memos limit s σ e = Done (Evaluated v σ' h s') →
    evaluation_builds start_of outline_of old memos limit s s' h.

  Definition propagate_builds (fuel : nat) : Prop := ∀ s σ h σ' h' s' c,
    propagate fuel memos s σ h = Done (Propagated σ' h' s') →
    propagation_builds start_of outline_of old memos c s s' h h'.

  Lemma evaluate_builds_step fuel : evaluate_builds fuel → propagate_builds fuel → evaluate_builds (S fuel).
  Proof.
    unfold evaluate_builds, evaluation_builds.
    intros IHevaluate IHpropagate limit [[|gas] fresh c from es] σ e v σ' h s' Hrun Hfrom; [done|].
    simpl in Hrun, Hfrom. split_step Hrun;
      repeat match goal with Hcall : evaluate _ _ _ _ _ _ = _ |- _ => use_call IHevaluate Hcall end;
      try (split; [assumption|]; simpl; builds_node).
    (* A hit. *)
    select (match_memo _ _ _ _ = _) (fun H => apply match_memo_spec in H as (? & ? & ? & ? & ? & -> & ? & ?)).
    eapply (hit_builds start_of outline_of _ _ _ (State gas fresh c from es)); by eauto.
  Qed.

  Lemma propagate_builds_step fuel : evaluate_builds fuel → propagate_builds fuel → propagate_builds (S fuel).
  Proof.
    unfold evaluate_builds, evaluation_builds, propagate_builds, propagation_builds.
    intros IHevaluate IHpropagate [[|gas] fresh time from es] σ h σ' h' s' c Hrun Hdated; [done|].
    simpl in Hrun. split_step Hrun; simpl in Hdated; destruct_and? Hdated; subst;
      repeat match goal with
      | Hcall : evaluate _ _ _ _ _ _ = _ |- _ => use_call IHevaluate Hcall
      | Hcall : propagate _ _ _ _ _ = _ |- _ => use_call IHpropagate Hcall
      end; simpl; builds_node.
  Qed.

  Lemma algorithm_builds fuel : evaluate_builds fuel ∧ propagate_builds fuel.
  Proof. induction fuel as [|fuel []]; [done|]. auto using evaluate_builds_step, propagate_builds_step. Qed.
End round.
