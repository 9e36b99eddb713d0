(** Contexts, and contextual equivalence (Definition 4.1).

    With de Bruijn indices a set of variables [Γ] is a number: the indices below it. Plugging captures. *)

From Adjudge.Sail Require Export Rules.

(** A term with one hole, where an expression belongs. A digit tells which part has the hole. *)
Inductive value_context :=
| InPair1 (V : value_context) (v2 : value)
| InPair2 (v1 : value) (V : value_context)
| InInl (V : value_context)
| InInr (V : value_context)
| InFun (C : context)
with context :=
| Hole
| InValue (V : value_context)
| InPrim1 (o : operator) (V : value_context) (v2 : value)
| InPrim2 (o : operator) (v1 : value) (V : value_context)
| InApply1 (V : value_context) (v2 : value)
| InApply2 (v1 : value) (V : value_context)
| InMod (V : value_context)
| InRead1 (V : value_context) (body : expr)
| InRead2 (v : value) (C : context)
| InWrite1 (V : value_context) (v2 : value)
| InWrite2 (v1 : value) (V : value_context)
| InMemo (C : context)
| InLet1 (C : context) (body : expr)
| InLet2 (e1 : expr) (C : context)
| InFst (V : value_context)
| InSnd (V : value_context)
| InCase1 (V : value_context) (e1 e2 : expr)
| InCase2 (v : value) (C : context) (e2 : expr)
| InCase3 (v : value) (e1 : expr) (C : context).

Scheme value_context_mut := Induction for value_context Sort Prop
  with context_mut := Induction for context Sort Prop.
Combined Scheme contexts_ind from value_context_mut, context_mut.

(** [C[e]] *)
Fixpoint plug_value (V : value_context) (e : expr) : value :=
  match V with
  | InPair1 V v2 => Pair (plug_value V e) v2
  | InPair2 v1 V => Pair v1 (plug_value V e)
  | InInl V => Inl (plug_value V e)
  | InInr V => Inr (plug_value V e)
  | InFun C => Fun (plug C e)
  end
with plug (C : context) (e : expr) : expr :=
  match C with
  | Hole => e
  | InValue V => Value (plug_value V e)
  | InPrim1 o V v2 => Prim o (plug_value V e) v2
  | InPrim2 o v1 V => Prim o v1 (plug_value V e)
  | InApply1 V v2 => Apply (plug_value V e) v2
  | InApply2 v1 V => Apply v1 (plug_value V e)
  | InMod V => Mod (plug_value V e)
  | InRead1 V body => Read (plug_value V e) body
  | InRead2 v C => Read v (plug C e)
  | InWrite1 V v2 => Write (plug_value V e) v2
  | InWrite2 v1 V => Write v1 (plug_value V e)
  | InMemo C => Memo (plug C e)
  | InLet1 C body => Let (plug C e) body
  | InLet2 e1 C => Let e1 (plug C e)
  | InFst V => Fst (plug_value V e)
  | InSnd V => Snd (plug_value V e)
  | InCase1 V e1 e2 => Case (plug_value V e) e1 e2
  | InCase2 v C e2 => Case v (plug C e) e2
  | InCase3 v e1 C => Case v e1 (plug C e)
  end.

(** The number of binders around the hole. *)
Fixpoint value_binders (V : value_context) : nat :=
  match V with
  | InPair1 V _ | InPair2 _ V | InInl V | InInr V => value_binders V
  | InFun C => S (binders C)
  end
with binders (C : context) : nat :=
  match C with
  | Hole => 0
  | InValue V | InPrim1 _ V _ | InPrim2 _ _ V | InApply1 V _ | InApply2 _ V | InMod V | InRead1 V _
  | InWrite1 V _ | InWrite2 _ V | InFst V | InSnd V | InCase1 V _ _ => value_binders V
  | InMemo C | InLet1 C _ => binders C
  | InRead2 _ C | InLet2 _ C | InCase2 _ C _ | InCase3 _ _ C => S (binders C)
  end.

(** [FV], as the least number above every free index. It is 0 for a closed term. *)
Fixpoint value_scope (v : value) : nat :=
  match v with
  | Unit | Int _ | Loc _ => 0
  | Var x => S x
  | Pair v1 v2 => value_scope v1 `max` value_scope v2
  | Inl v | Inr v => value_scope v
  | Fun body => scope body - 1
  end
with scope (e : expr) : nat :=
  match e with
  | Value v | Mod v | Fst v | Snd v => value_scope v
  | Prim _ v1 v2 | Apply v1 v2 | Write v1 v2 => value_scope v1 `max` value_scope v2
  | Read v body => value_scope v `max` (scope body - 1)
  | Memo e => scope e
  | Let e1 body => scope e1 `max` (scope body - 1)
  | Case v e1 e2 => value_scope v `max` ((scope e1 - 1) `max` (scope e2 - 1))
  end.

(** [FL(C)] *)
Definition context_locations (C : context) : list loc := locations (plug C (Value Unit)).

(** [C : (Γ)]: the context is closed, and binds the variables of [Γ] at its hole. *)
Definition closes (C : context) (Γ : nat) : Prop := scope (plug C (Value Unit)) = 0 ∧ Γ ≤ binders C.

(** [σ, e ==>ok v, _, _] *)
Definition returns (σ : store) (e : expr) (v : value) : Prop := ∃ k σ' T, valid σ e k v σ' T.

(** [Γ ⊢ e1 ≺ctx e2], for [Γ = FV(e1) ∪ FV(e2)]. *)
Definition contextually_approximates (e1 e2 : expr) : Prop :=
  ∀ C σ n,
    closes C (scope e1 `max` scope e2) →
    contains_reach σ (context_locations C ++ locations e1 ++ locations e2) →
    returns σ (plug C e1) (Int n) →
    (∃ v, returns σ (plug C e2) v) ∧ (∀ v, returns σ (plug C e2) v → v = Int n).

(** [Γ ⊢ e1 ≈ctx e2] *)
Definition contextually_equivalent (e1 e2 : expr) : Prop :=
  contextually_approximates e1 e2 ∧ contextually_approximates e2 e1.
