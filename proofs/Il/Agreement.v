(** Every round of IL's strategy agrees with a from-scratch run in that round's input, and so with the
    reference machine. This holds of both variants. *)

From Adjudge.Il Require Export RoundsFacts Consistency.

(** Up to garbage, the round's trace, output and answer are those of a from-scratch run in its input. *)
Definition agrees (m : variant) (ρ : environment) (e : expr) (r : round) : Prop :=
  balanced_evaluation (tracing m) [] (gc (input r)) ρ (Expr e) (final_trace r) (gc (output r)) (answer r).

Lemma agrees_returns m ρ e r : agrees m ρ e r → returns (gc (input r)) ρ (Expr e) (gc (output r)) (answer r).
Proof. by intros ?%big_step_balanced%big_step_returns. Qed.

(** The first round has nothing to reuse, so it agrees whatever the program. *)
Lemma first_round_agrees m ρ e r : evaluates m ρ e [] r → agrees m ρ e r.
Proof. intros (_ & _ & ?). eapply reusable_evaluation; [constructor|done]. Qed.

Lemma later_round_agrees m ρ e last c r :
  agrees m ρ e last → CSA (gc (input last)) ρ (Expr e) → follows m ρ e last c r → agrees m ρ e r.
Proof.
  intros ? ? [_ [(_ & _ & ?)|(_ & _ & ?)]];
    [by eapply consistency_propagation|by eapply consistency_evaluation].
Qed.

Theorem run_agrees fuel m σ ρ e changes :
  (∀ r, Completed r ∈ run fuel m σ ρ e changes → CSA (gc (input r)) ρ (Expr e)) →
  ∀ r, Completed r ∈ run fuel m σ ρ e changes →
    balanced_evaluation (tracing m) [] (gc (input r)) ρ (Expr e) (final_trace r) (gc (output r)) (answer r) ∧
    returns (gc (input r)) ρ (Expr e) (gc (output r)) (answer r).
Proof.
  intros Hagnostic r Hin. enough (agrees m ρ e r) by eauto using agrees_returns. revert r Hin.
  apply run_induction; eauto using first_round_agrees, later_round_agrees.
Qed.
