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
  Local Notation builds := (builds start_of old memos).

  Definition evaluate_builds (fuel : nat) : Prop := ∀ limit s σ e v σ' h s',
    evaluate fuel memos limit s σ e = Done (Evaluated v σ' h s') → now s ≤ limit →
    now s' ≤ limit ∧ builds (now s) (now s') (progress_of s) (progress_of s') (outline_of h).

  Definition propagate_builds (fuel : nat) : Prop := ∀ s σ h σ' h' s' c,
    propagate fuel memos s σ h = Done (Propagated σ' h' s') → dated (date old) c (outline_of h) →
    builds (own_ticks (outline_of h) + c) (c + ticks (outline_of h))
      (progress_of s) (progress_of s') (outline_of h').

  Lemma hit_builds key e from limit point given stop time fresh earlier s' o :
    match_memo (bucket key memos) e from limit = Some (point, given, stop) →
    (∀ c, dated (date old) c (outline_of point) →
          builds (own_ticks (outline_of point) + c) (c + ticks (outline_of point))
            (Progress time fresh (point :: earlier)) (progress_of s') o) →
    now (seek stop s') ≤ limit ∧
    builds from (now (seek stop s')) (Progress time fresh earlier) (progress_of (seek stop s')) o.
  Proof.
    intros (Hoffered & ? & ? & start & ? & -> & ? & ?)%match_memo_spec Hpropagated.
    pose proof (memos_dated _ Hoffered) as Hdated. specialize (Hpropagated _ Hdated).
    simpl in Hdated. destruct Hdated as (_ & Hstop & _). rewrite now_seek, progress_of_seek.
    split; [done|]. eapply builds_hit; [|exact Hoffered|done]. widen.
  Qed.

  Lemma evaluate_builds_step fuel : evaluate_builds fuel → propagate_builds fuel → evaluate_builds (S fuel).
  Proof.
    intros IHevaluate IHpropagate limit [[|gas] fresh c from es] σ e v σ' h s' Hrun Hfrom; [done|].
    simpl in Hrun, Hfrom. split_step Hrun;
      repeat match goal with Hcall : evaluate _ _ _ _ _ _ = _ |- _ => use_call IHevaluate Hcall end;
      try (split; [assumption|]; simpl; builds_node).
    (* A hit. *)
    eapply hit_builds; [done|]. intros ?. by eapply (IHpropagate (State _ _ _ _ (Hit _ :: _))).
  Qed.

  Lemma propagate_builds_step fuel : evaluate_builds fuel → propagate_builds fuel → propagate_builds (S fuel).
  Proof.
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
