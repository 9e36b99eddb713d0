(** Memo-free evaluation (end of section 2.3): Figures 5 and 6 without [MemoHit]. *)

From Adjudge.Aml Require Export Rules.

Inductive memo_free : store → expr → value → store → trace → Prop :=
| MemoFree_Value σ v :
    memo_free σ (Value v) v σ TEmpty
| MemoFree_Prim σ e v :
    primitive e = Some v →
    memo_free σ e v σ TEmpty
| MemoFree_Mod σ l e σ' T :
    memo_free_into σ l e σ' T →
    l ∉ alloc T →
    memo_free σ (Mod e) (Loc l) σ' (TMod l T)
| MemoFree_MemoMiss σ e v σ' T :
    memo_free σ e v σ' T →
    memo_free σ (Memo e) v σ' T
| MemoFree_Apply σ e v2 v σ' T :
    mode_of e = Stable →
    memo_free σ (subst2 (Fun e) v2 e) v σ' T →
    memo_free σ (Apply Stable (Fun e) v2) v σ' T
| MemoFree_Let σ e1 e2 v1 v2 σ1 σ2 T1 T2 :
    memo_free σ e1 v1 σ1 T1 →
    memo_free σ1 (subst 0 v1 e2) v2 σ2 T2 →
    alloc T1 ## alloc T2 →
    memo_free σ (Let e1 e2) v2 σ2 (TLet T1 T2)
| MemoFree_LetStar σ v1 v2 e v σ' T :
    memo_free σ (subst2 v1 v2 e) v σ' T →
    memo_free σ (LetStar (Pair v1 v2) e) v σ' T
| MemoFree_CaseInl σ v e1 e2 v' σ' T :
    memo_free σ (subst 0 v e1) v' σ' T →
    memo_free σ (Case (Inl v) e1 e2) v' σ' T
| MemoFree_CaseInr σ v e1 e2 v' σ' T :
    memo_free σ (subst 0 v e2) v' σ' T →
    memo_free σ (Case (Inr v) e1 e2) v' σ' T

with memo_free_into : store → loc → expr → store → trace → Prop :=
| MemoFreeInto_Write σ l v :
    memo_free_into σ l (Write v) (put l v σ) (TWrite v)
| MemoFreeInto_Read σ l m v e σ' T :
    get m σ = Some v →
    memo_free_into σ l (subst 0 v e) σ' T →
    memo_free_into σ l (Read (Loc m) e) σ' (TRead m v e T)
| MemoFreeInto_MemoMiss σ l e σ' T :
    memo_free_into σ l e σ' T →
    memo_free_into σ l (Memo e) σ' T
| MemoFreeInto_Apply σ l e v2 σ' T :
    mode_of e = Changeable →
    memo_free_into σ l (subst2 (Fun e) v2 e) σ' T →
    memo_free_into σ l (Apply Changeable (Fun e) v2) σ' T
| MemoFreeInto_Let σ l e1 e2 v σ1 σ2 T1 T2 :
    memo_free σ e1 v σ1 T1 →
    memo_free_into σ1 l (subst 0 v e2) σ2 T2 →
    alloc T1 ## alloc T2 →
    memo_free_into σ l (Let e1 e2) σ2 (TLet T1 T2)
| MemoFreeInto_LetStar σ l v1 v2 e σ' T :
    memo_free_into σ l (subst2 v1 v2 e) σ' T →
    memo_free_into σ l (LetStar (Pair v1 v2) e) σ' T
| MemoFreeInto_CaseInl σ l v e1 e2 σ' T :
    memo_free_into σ l (subst 0 v e1) σ' T →
    memo_free_into σ l (Case (Inl v) e1 e2) σ' T
| MemoFreeInto_CaseInr σ l v e1 e2 σ' T :
    memo_free_into σ l (subst 0 v e2) σ' T →
    memo_free_into σ l (Case (Inr v) e1 e2) σ' T.

Scheme memo_free_mut := Minimality for memo_free Sort Prop
  with memo_free_into_mut := Minimality for memo_free_into Sort Prop.
Combined Scheme memo_free_evaluation_ind from memo_free_mut, memo_free_into_mut.
