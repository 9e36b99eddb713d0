(** SAIL's judgments. Constructor [J_R] is the Rust checker's [Rule::J(R)]. *)

From Adjudge.Sail Require Export Syntax.

(** Figure 6, [σ, e ==>^k v, σ', T], and Figure 7, [σ, T ~>^k σ', T']. *)
Inductive evaluation : store → expr → nat → value → store → trace → Prop :=
| Evaluation_Value σ v :
    evaluation σ (Value v) 0 v σ TEmpty
| Evaluation_Prim σ o v1 v2 v :
    primitive o v1 v2 = Some v →
    evaluation σ (Prim o v1 v2) 1 v σ TEmpty
| Evaluation_Apply σ e v2 k v σ' T :
    evaluation σ (subst 0 v2 e) k v σ' T →
    evaluation σ (Apply (Fun e) v2) (k + 1) v σ' T
| Evaluation_Let σ e1 e2 k1 k2 v1 v2 σ1 σ2 T1 T2 :
    evaluation σ e1 k1 v1 σ1 T1 →
    evaluation σ1 (subst 0 v1 e2) k2 v2 σ2 T2 →
    alloc T1 ## alloc T2 →
    evaluation σ (Let e1 e2) (k1 + k2 + 1) v2 σ2 (TLet T1 T2)
| Evaluation_Mod σ v l :
    evaluation σ (Mod v) 1 (Loc l) (put l v σ) (TMod l v)
| Evaluation_Read σ l v e k σ' T :
    get l σ = Some v →
    evaluation σ (subst 0 v e) k Unit σ' T →
    evaluation σ (Read (Loc l) e) (k + 1) Unit σ' (TRead l v e T)
| Evaluation_Write σ l v :
    evaluation σ (Write (Loc l) v) 1 Unit (put l v σ) (TWrite l v)
| Evaluation_Memo σ σ0 e k0 k v σ0' σ' T0 T :
    evaluation σ0 e k0 v σ0' T0 →
    propagation σ T0 k σ' T →
    evaluation σ (Memo e) (k0 + k) v σ' T
| Evaluation_MemoMiss σ e k v σ' T :
    evaluation σ e k v σ' T →
    evaluation σ (Memo e) k v σ' T
| Evaluation_Fst σ v1 v2 :
    evaluation σ (Fst (Pair v1 v2)) 1 v1 σ TEmpty
| Evaluation_Snd σ v1 v2 :
    evaluation σ (Snd (Pair v1 v2)) 1 v2 σ TEmpty
| Evaluation_CaseInl σ v e1 e2 k v' σ' T :
    evaluation σ (subst 0 v e1) k v' σ' T →
    evaluation σ (Case (Inl v) e1 e2) (k + 1) v' σ' T
| Evaluation_CaseInr σ v e1 e2 k v' σ' T :
    evaluation σ (subst 0 v e2) k v' σ' T →
    evaluation σ (Case (Inr v) e1 e2) (k + 1) v' σ' T

with propagation : store → trace → nat → store → trace → Prop :=
| Propagation_Empty σ :
    propagation σ TEmpty 0 σ TEmpty
| Propagation_Mod σ l v :
    propagation σ (TMod l v) 0 (put l v σ) (TMod l v)
| Propagation_Write σ l v :
    propagation σ (TWrite l v) 0 (put l v σ) (TWrite l v)
| Propagation_Let σ T1 T2 k1 k2 σ' σ'' T1' T2' :
    propagation σ T1 k1 σ' T1' →
    propagation σ' T2 k2 σ'' T2' →
    alloc T1' ## alloc T2' →
    propagation σ (TLet T1 T2) (k1 + k2) σ'' (TLet T1' T2')
| Propagation_ReadNoCh σ l v e T k σ' T' :
    get l σ = Some v →
    propagation σ T k σ' T' →
    propagation σ (TRead l v e T) k σ' (TRead l v e T')
| Propagation_ReadCh σ l v v' e T k σ' T' :
    get l σ = Some v' →
    v' ≠ v →
    evaluation σ (subst 0 v' e) k Unit σ' T' →
    propagation σ (TRead l v e T) (k + 1) σ' (TRead l v' e T').

Scheme evaluation_mut := Minimality for evaluation Sort Prop
  with propagation_mut := Minimality for propagation Sort Prop.
Combined Scheme judgments_ind from evaluation_mut, propagation_mut.

(** The least set of Figure 8: the roots, and whatever the contents of a member mention. *)
Inductive reachable (σ : store) (roots : list loc) : loc → Prop :=
| reachable_root l :
    l ∈ roots → reachable σ roots l
| reachable_through l v l' :
    reachable σ roots l → get l σ = Some v → l' ∈ value_locations v → reachable σ roots l'.

(** The paper's [σ : η]: nothing that the roots reach is missing from the store. *)
Definition contains_reach (σ : store) (roots : list loc) : Prop :=
  ∀ l, reachable σ roots l → is_Some (get l σ).

(** Definition 3.1, [σ, e ==>ok^k v, σ', T]. *)
Inductive valid : store → expr → nat → value → store → trace → Prop :=
| Valid_Valid σ e k v σ' T :
    evaluation σ e k v σ' T →
    contains_reach σ (locations e) →
    (∀ l, l ∈ alloc T → ¬ reachable σ (locations e) l) →
    valid σ e k v σ' T.
