(** Evaluation without memo hits, the paper's [σ, e ==>∅^k v, σ', T]: SAIL as an ordinary imperative language.

    The paper asks that every memo picks [σ0 = σ]. Here a memo just runs its body; [miss_is_hit] and
    [hit_in_same_store_is_miss] in MemoElimination.v show that the two rules conclude the same. *)

From Adjudge.Sail Require Export Rules.

Inductive hit_free : store → expr → nat → value → store → trace → Prop :=
| HitFree_Value σ v :
    hit_free σ (Value v) 0 v σ TEmpty
| HitFree_Prim σ o v1 v2 v :
    primitive o v1 v2 = Some v →
    hit_free σ (Prim o v1 v2) 1 v σ TEmpty
| HitFree_Apply σ e v2 k v σ' T :
    hit_free σ (subst 0 v2 e) k v σ' T →
    hit_free σ (Apply (Fun e) v2) (k + 1) v σ' T
| HitFree_Let σ e1 e2 k1 k2 v1 v2 σ1 σ2 T1 T2 :
    hit_free σ e1 k1 v1 σ1 T1 →
    hit_free σ1 (subst 0 v1 e2) k2 v2 σ2 T2 →
    alloc T1 ## alloc T2 →
    hit_free σ (Let e1 e2) (k1 + k2 + 1) v2 σ2 (TLet T1 T2)
| HitFree_Mod σ v l :
    hit_free σ (Mod v) 1 (Loc l) (put l v σ) (TMod l v)
| HitFree_Read σ l v e k σ' T :
    get l σ = Some v →
    hit_free σ (subst 0 v e) k Unit σ' T →
    hit_free σ (Read (Loc l) e) (k + 1) Unit σ' (TRead l v e T)
| HitFree_Write σ l v :
    hit_free σ (Write (Loc l) v) 1 Unit (put l v σ) (TWrite l v)
| HitFree_MemoMiss σ e k v σ' T :
    hit_free σ e k v σ' T →
    hit_free σ (Memo e) k v σ' T
| HitFree_Fst σ v1 v2 :
    hit_free σ (Fst (Pair v1 v2)) 1 v1 σ TEmpty
| HitFree_Snd σ v1 v2 :
    hit_free σ (Snd (Pair v1 v2)) 1 v2 σ TEmpty
| HitFree_CaseInl σ v e1 e2 k v' σ' T :
    hit_free σ (subst 0 v e1) k v' σ' T →
    hit_free σ (Case (Inl v) e1 e2) (k + 1) v' σ' T
| HitFree_CaseInr σ v e1 e2 k v' σ' T :
    hit_free σ (subst 0 v e2) k v' σ' T →
    hit_free σ (Case (Inr v) e1 e2) (k + 1) v' σ' T.
