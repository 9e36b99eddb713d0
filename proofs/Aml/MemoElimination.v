(** Every evaluation has a memo-free twin with the same value, store and trace, and so has every
    evaluation that is followed by a propagation. Neither fact needs validity. *)

From Adjudge.Aml Require Export MemoFree.

Lemma memo_free_evaluates :
  (∀ σ e v σ' T, memo_free σ e v σ' T → stable σ e v σ' T) ∧
  (∀ σ l e σ' T, memo_free_into σ l e σ' T → changeable σ l e σ' T).
Proof. apply memo_free_evaluation_ind; intros; by econstructor. Qed.

(** Whichever expression left the trace [T], in whichever store, it evaluates in [σ] to [σ'] and [T']. *)
Local Definition replays σ T σ' T' := ∀ σ0 e v σ0', memo_free σ0 e v σ0' T → memo_free σ e v σ' T'.
Local Definition replays_into σ l T σ' T' :=
  ∀ σ0 l0 e σ0', memo_free_into σ0 l0 e σ0' T → memo_free_into σ l e σ' T'.

(** Passes the rules that leave no mark in the trace, down to the one that made its root. *)
Local Ltac replay :=
  intros ? ? ? ? Hearlier;
  match type of Hearlier with _ ?T => remember T as earlier_trace eqn:Htrace in Hearlier end;
  induction Hearlier; simplify_eq; econstructor; solve [eauto].

Lemma memo_elimination :
  (∀ σ e v σ' T, stable σ e v σ' T → memo_free σ e v σ' T) ∧
  (∀ σ l e σ' T, changeable σ l e σ' T → memo_free_into σ l e σ' T) ∧
  (∀ σ T σ' T', stable_propagation σ T σ' T' → replays σ T σ' T') ∧
  (∀ σ l T σ' T', changeable_propagation σ l T σ' T' → replays_into σ l T σ' T') ∧
  (∀ σ e v σ' T, valid_stable σ e v σ' T → memo_free σ e v σ' T) ∧
  (∀ σ l e σ' T, valid_changeable σ l e σ' T → memo_free_into σ l e σ' T).
Proof.
  apply judgments_ind; intros;
    lazymatch goal with
    | |- replays _ _ _ _ => unfold replays, replays_into in *; replay
    | |- replays_into _ _ _ _ _ => unfold replays, replays_into in *; replay
    | _ => unfold replays, replays_into in *; first [assumption | econstructor; solve [eauto]]
    end.
Qed.

Lemma stable_iff_memo_free σ e v σ' T : stable σ e v σ' T ↔ memo_free σ e v σ' T.
Proof. split; [apply memo_elimination | apply memo_free_evaluates]. Qed.

Lemma changeable_iff_memo_free σ l e σ' T : changeable σ l e σ' T ↔ memo_free_into σ l e σ' T.
Proof. split; [apply memo_elimination | apply memo_free_evaluates]. Qed.

(** Propagation gives exactly what some from-scratch evaluation in the new store gives. *)
Theorem stable_propagation_evaluates σ0 e v σ0' T σ σ' T' :
  stable σ0 e v σ0' T → stable_propagation σ T σ' T' → memo_free σ e v σ' T'.
Proof.
  intros Hearlier%stable_iff_memo_free Hpropagation.
  destruct memo_elimination as (_ & _ & Hreplays & _). by eapply Hreplays.
Qed.

Theorem changeable_propagation_evaluates σ0 l0 e σ0' T σ l σ' T' :
  changeable σ0 l0 e σ0' T → changeable_propagation σ l T σ' T' → memo_free_into σ l e σ' T'.
Proof.
  intros Hearlier%changeable_iff_memo_free Hpropagation.
  destruct memo_elimination as (_ & _ & _ & Hreplays & _). by eapply Hreplays.
Qed.
