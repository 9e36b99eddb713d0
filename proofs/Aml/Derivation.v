(** AML's judgments, rule names and derivations as data, laid out as in the Rust checker. *)

From Adjudge Require Export Inference.
From Adjudge.Aml Require Export Rules.

Inductive judgment :=
| JStable (σ : store) (e : expr) (v : value) (σ' : store) (T : trace)
| JChangeable (σ : store) (l : loc) (e : expr) (σ' : store) (T : trace)
| JStablePropagation (σ : store) (T : trace) (σ' : store) (T' : trace)
| JChangeablePropagation (σ : store) (l : loc) (T : trace) (σ' : store) (T' : trace)
| JValidStable (σ : store) (e : expr) (v : value) (σ' : store) (T : trace)
| JValidChangeable (σ : store) (l : loc) (e : expr) (σ' : store) (T : trace)
| JWellFormed (σ : store) (e e' : expr) (L : list loc)
| JPure (e : expr) (v : value).

(** The conclusion's judgment tells apart two rules of one name. *)
Inductive rule :=
| ByValue | ByPrim | ByMod | ByMemoMiss | ByMemoHit | ByApply | ByLet | ByLetStar | ByCaseInl | ByCaseInr
| ByWrite | ByRead | ByEmpty | ByReadNoCh | ByReadCh | ByValid
| ByConst | ByLoc | ByPair | ByIn | ByFun | ByNot | ByMemo | ByCase.

Definition derivation := derivation_of judgment rule.

Definition holds (j : judgment) : Prop :=
  match j with
  | JStable σ e v σ' T => stable σ e v σ' T
  | JChangeable σ l e σ' T => changeable σ l e σ' T
  | JStablePropagation σ T σ' T' => stable_propagation σ T σ' T'
  | JChangeablePropagation σ l T σ' T' => changeable_propagation σ l T σ' T'
  | JValidStable σ e v σ' T => valid_stable σ e v σ' T
  | JValidChangeable σ l e σ' T => valid_changeable σ l e σ' T
  | JWellFormed σ e e' L => well_formed σ e e' L
  | JPure e v => locations e = [] ∧ pure e v
  end.
