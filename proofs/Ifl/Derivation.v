(** IFL's judgments, rule names and derivations as data, laid out as in the Rust checker. *)

From Adjudge Require Export Inference.
From Adjudge.Ifl Require Export Typing Rules.

Inductive judgment :=
| JValueTyping (Σ : trie type) (Γ : context) (v : value) (A : type)
| JStableTyping (Σ : trie type) (Γ : context) (t : expr) (A : type)
| JChangeableTyping (Σ : trie type) (Γ : context) (t : expr) (A : type)
| JStableExprTyping (Σ : trie type) (Γ : context) (e : expr) (A : type)
| JChangeableExprTyping (Σ : trie type) (Γ : context) (e : expr) (A : type)
| JStable (σ : state) (t : expr) (v : value) (σ' : state) (T : trace)
| JChangeable (σ : state) (l : loc) (t : expr) (σ' : state) (T : trace)
| JStableExpr (σ : state) (m : nat) (β : branch) (e : expr) (v : value) (σ' : state) (T : trace)
| JChangeableExpr (σ : state) (m : nat) (β : branch) (l : loc) (e : expr) (σ' : state) (T : trace)
| JCopying (σ : state) (β : branch) (copies : list loc) (σ' : state) (T : trace)
| JLookUp (m : nat) (β : branch) (T T1 T2 : trace)
| JStablePropagation (ς : memory) (T : trace) (ς' : memory) (T' : trace)
| JChangeablePropagation (ς : memory) (l : loc) (T : trace) (ς' : memory) (T' : trace).

(** The conclusion's judgment tells apart two rules of one name. *)
Inductive rule :=
| ByUnit | ByInt | ByVar | ByResource | ByLoc | ByPair | ByInl | ByInr | ByFold | ByBang | ByQuestion
| BySFun | ByCFun | ByMsFun | ByMcFun | ByCase | ByReturn
| ByValue | ByPrim | ByUnfold | ByApply | ByMemoApply | ByMod | ByWrite | ByRead
| ByLet | ByLetStar | ByCaseInl | ByCaseInr
| ByReturnMiss | ByReturnHit | ByReturnCutoff | ByLetBang | ByLetQuestion | ByCopy
| ByEmpty | ByLetLeft | ByLetRight | ByMemoMatch | ByMemoInside
| ByMemo | ByReadNoCh | ByReadCh | ByReadCutoff.

Definition derivation := derivation_of judgment rule.

Definition holds (j : judgment) : Prop :=
  match j with
  | JValueTyping Σ Γ v A => value_typing Σ Γ v A
  | JStableTyping Σ Γ t A => stable_typing Σ Γ t A
  | JChangeableTyping Σ Γ t A => changeable_typing Σ Γ t A
  | JStableExprTyping Σ Γ e A => stable_expr_typing Σ Γ e A
  | JChangeableExprTyping Σ Γ e A => changeable_expr_typing Σ Γ e A
  | JStable σ t v σ' T => stable Repaired σ t v σ' T
  | JChangeable σ l t σ' T => changeable Repaired σ l t σ' T
  | JStableExpr σ m β e v σ' T => stable_expr Repaired σ m β e v σ' T
  | JChangeableExpr σ m β l e σ' T => changeable_expr Repaired σ m β l e σ' T
  | JCopying σ β copies σ' T => copying σ β copies σ' T
  | JLookUp m β T T1 T2 => finds m β T T1 T2
  | JStablePropagation ς T ς' T' => stable_propagation Repaired ς T ς' T'
  | JChangeablePropagation ς l T ς' T' => changeable_propagation Repaired ς l T ς' T'
  end.

Local Definition copies_eq_dec (a b : list loc) : {a = b} + {a ≠ b}.
Proof. decide equality. apply Pos.eq_dec. Defined.

Definition trace_eq_dec (a b : trace) : {a = b} + {a ≠ b}.
Proof.
  decide equality;
    first [ apply Pos.eq_dec | apply Nat.eq_dec | apply expr_eq_dec | apply branch_eq_dec | apply contents_eq_dec
          | apply copies_eq_dec ].
Defined.

Definition state_eq_dec (a b : state) : {a = b} + {a ≠ b}.
Proof.
  decide equality;
    [apply trace_eq_dec | apply trie_eq_dec; decide equality | apply Nat.eq_dec | apply trie_eq_dec, value_eq_dec].
Defined.

Definition memory_eq_dec (a b : memory) : {a = b} + {a ≠ b}.
Proof.
  decide equality; [apply trie_eq_dec; decide equality | apply Nat.eq_dec | apply trie_eq_dec, value_eq_dec].
Defined.

Definition judgment_eq_dec (a b : judgment) : {a = b} + {a ≠ b}.
Proof.
  decide equality;
    first [ apply type_eq_dec | apply value_eq_dec | apply expr_eq_dec | apply trace_eq_dec | apply state_eq_dec
          | apply memory_eq_dec | apply context_eq_dec | apply branch_eq_dec | apply Nat.eq_dec | apply Pos.eq_dec
          | apply trie_eq_dec, type_eq_dec | apply copies_eq_dec ].
Defined.

Definition same_judgment (a b : judgment) : bool := if judgment_eq_dec a b then true else false.
