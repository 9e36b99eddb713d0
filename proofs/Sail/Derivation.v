(** SAIL's judgments, rule names and derivations as data, laid out as in the Rust checker. *)

From Adjudge Require Export Inference.
From Adjudge.Sail Require Export Rules.

Inductive judgment :=
| JEvaluation (σ : store) (e : expr) (k : nat) (v : value) (σ' : store) (T : trace)
| JPropagation (σ : store) (T : trace) (k : nat) (σ' : store) (T' : trace)
| JValid (σ : store) (e : expr) (k : nat) (v : value) (σ' : store) (T : trace).

(** The conclusion's judgment tells apart two rules of one name. *)
Inductive rule :=
| ByValue | ByPrim | ByApply | ByLet | ByMod | ByRead | ByWrite | ByMemo | ByMemoMiss | ByFst | BySnd
| ByCaseInl | ByCaseInr | ByEmpty | ByReadNoCh | ByReadCh | ByValid.

Definition derivation := derivation_of judgment rule.

Definition holds (j : judgment) : Prop :=
  match j with
  | JEvaluation σ e k v σ' T => evaluation σ e k v σ' T
  | JPropagation σ T k σ' T' => propagation σ T k σ' T'
  | JValid σ e k v σ' T => valid σ e k v σ' T
  end.
