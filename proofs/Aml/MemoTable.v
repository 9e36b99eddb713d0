(** Which memo points AML's memo table offers. *)

From Adjudge Require Export StrategyFacts.
From Adjudge.Aml Require Export Records.

(** A memo point that records what it claims to. *)
Definition truthful (point : history) : Prop :=
  match point with
  | HMemo _ σ body (Returned v) _ _ h => ∃ σ', records σ body v σ' h
  | HMemo _ σ body (Wrote l) _ _ h => ∃ σ', records_into σ l body σ' h
  | _ => False
  end.

Lemma memo_points_truthful :
  (∀ σ e v σ' h, records σ e v σ' h → Forall truthful (memo_points h)) ∧
  (∀ σ l e σ' h, records_into σ l e σ' h → Forall truthful (memo_points h)).
Proof. apply recording_ind; intros; simpl; rewrite ?Forall_app, ?Forall_cons; simpl; eauto. Qed.

Lemma offers_index h later point :
  offers (index h later) point → point ∈ memo_points h ∨ offers later point.
Proof.
  revert later. induction h as [| |? IH1 ? IH2| | |? ? ? ? ? ? ? IH]; intros later; simpl; auto.
  - rewrite elem_of_app. intros [?|[?|?]%IH2]%IH1; auto.
  - rewrite elem_of_cons. intros [?|[?|?]%IH]%offers_remember; auto.
Qed.

Lemma offers_memo_points h point : offers (index h Nothing) point → point ∈ memo_points h.
Proof. by intros [?|?%offers_nothing]%offers_index. Qed.

Lemma match_memo_spec bucket_key memos e from limit point d stop :
  match_memo (bucket bucket_key memos) e from limit = Some (point, d, stop) →
  offers memos point ∧ ∃ key σ start h, point = HMemo key σ e d start stop h ∧ from ≤ start ∧ stop ≤ limit.
Proof.
  induction (offers_bucket bucket_key memos) as [|[] rest]; simpl; [done|auto..].
  repeat case_match; auto. intros [= <- <- <-]. subst. eauto 10 using leb_complete.
Qed.
