(** AML's algorithm keeps to the discipline of [Common/Stamps.v]. *)

From Adjudge.Common Require Export Stamps.
From Adjudge.Aml Require Export MemoTable.

Fixpoint outline_of (h : history) : outline :=
  match h with
  | HEmpty | HWrite _ => Blank
  | HLet h1 h2 => Both (outline_of h1) (outline_of h2)
  | HMod l h => Allocation l (outline_of h)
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
  Local Notation evaluation_builds := (evaluation_builds start_of outline_of old memos).
  Local Notation propagation_builds := (propagation_builds start_of outline_of old memos).

  Definition algorithm_builds_at (fuel : nat) : Prop :=
    (∀ limit s σ e v σ' h s',
       evaluate fuel memos limit s σ e = Done (Evaluated v σ' h s') → evaluation_builds limit s s' h) ∧
    (∀ limit s σ l e σ' h s',
       evaluate_into fuel memos limit s σ l e = Done (Stored σ' h s') → evaluation_builds limit s s' h) ∧
    (∀ s σ h σ' h' s' c,
       propagate fuel memos s σ h = Done (Stored σ' h' s') → propagation_builds c s s' h h') ∧
    (∀ s σ l h σ' h' s' c,
       propagate_into fuel memos s σ l h = Done (Stored σ' h' s') → propagation_builds c s s' h h').

  Lemma algorithm_builds fuel : algorithm_builds_at fuel.
  Proof.
    induction fuel as [|fuel IH]; [done|].
    unfold algorithm_builds_at, evaluation_builds, propagation_builds in *.
    destruct IH as (IHevaluate & IHevaluate_into & IHpropagate & IHpropagate_into). split_and!.
    1: intros limit [[|gas] fresh time from es] σ e v σ' h s' Hrun Hbefore; [done|].
    2: intros limit [[|gas] fresh time from es] σ l e σ' h s' Hrun Hbefore; [done|].
    3: intros [[|gas] fresh time from es] σ h σ' h' s' c Hrun Hbefore; [done|].
    4: intros [[|gas] fresh time from es] σ l h σ' h' s' c Hrun Hbefore; [done|].
    all: cbn -[hand_over primitive] in Hrun; split_step Hrun; simpl in Hbefore; destruct_and? Hbefore; subst;
      repeat match goal with
      | Hcall : evaluate _ _ _ _ _ _ = _ |- _ => use_call IHevaluate Hcall
      | Hcall : evaluate_into _ _ _ _ _ _ _ = _ |- _ => use_call IHevaluate_into Hcall
      | Hcall : propagate _ _ _ _ _ = _ |- _ => use_call IHpropagate Hcall
      | Hcall : propagate_into _ _ _ _ _ _ = _ |- _ => use_call IHpropagate_into Hcall
      end.
    (* A hit. *)
    all: try (select (match_memo _ _ _ _ = _) (fun H => apply match_memo_spec in H as (? & ? & ? & ? & ? & -> & ? & ?));
              eapply (hit_builds start_of outline_of _ _ _ (State gas fresh time from es)); [by eauto..| |done];
              red; by eauto).
    all: try (split; [assumption|]); simpl; builds_node.
  Qed.
End round.
