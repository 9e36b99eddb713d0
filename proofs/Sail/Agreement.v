(** Every round of SAIL's algorithm agrees with evaluation from scratch in that round's input. *)

From Adjudge.Sail Require Export RoundsFacts Isomorphism.

Theorem run_agrees fuel σ e changes r k v σ' T :
  Done r ∈ run fuel σ e changes → valid (input r) e k v σ' T →
  isomorphic_results (input r) e (answer r) (output r) v σ'.
Proof.
  intros Hin Hscratch. destruct (run_valid _ _ _ _ _ Hin); [by destruct Hscratch|].
  by eapply valid_evaluations_isomorphic.
Qed.
