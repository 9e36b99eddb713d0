(** Every round of AML's algorithm agrees with evaluation from scratch in that round's input, and with the
    pure semantics. *)

From Adjudge.Aml Require Export RoundsFacts Consistency Purity.

(** The round's answer and any valid evaluation's lift to the same value. *)
Theorem run_agrees fuel σ e changes r v σ' T :
  Done r ∈ run fuel σ e changes → valid_stable (input r) e v σ' T →
  ∃ v' L1 L2, well_formed (output r) (Value (answer r)) (Value v') L1 ∧
              well_formed σ' (Value v) (Value v') L2.
Proof.
  intros Hin Hscratch. eapply consistency, Hscratch. eapply run_valid; [done|].
  eapply run_well_formed_input; [done|]. inversion Hscratch; eauto.
Qed.

(** Closedness is needed as it is in Theorem 2. *)
Theorem run_correct fuel σ e changes r e' L :
  Done r ∈ run fuel σ e changes → well_formed (input r) e e' L → closed e → closed_on L (input r) →
  ∃ v' L', well_formed (output r) (Value (answer r)) (Value v') L' ∧ pure e' v'.
Proof.
  intros Hin Hlift. eapply correctness, Hlift. eapply run_valid; [done|]. eapply run_well_formed_input; eauto.
Qed.
