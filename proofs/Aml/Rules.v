(** AML's evaluation and propagation (Figures 3 to 7), with the oracle of Figure 4 inlined.
    Constructor [J_R] is the Rust checker's [Rule::J(R)]. *)

From Adjudge.Aml Require Export Lifting.

(** Figure 5, [σ, es ==> v, σ', Ts]. *)
Inductive stable : store → expr → value → store → trace → Prop :=
| Stable_Value σ v :
    stable σ (Value v) v σ TEmpty
| Stable_Prim σ e v :
    primitive e = Some v →
    stable σ e v σ TEmpty
| Stable_Mod σ l e σ' T :
    changeable σ l e σ' T →
    l ∉ alloc T →
    stable σ (Mod e) (Loc l) σ' (TMod l T)
| Stable_MemoMiss σ e v σ' T :
    stable σ e v σ' T →
    stable σ (Memo e) v σ' T
| Stable_MemoHit σ σ0 e v σ0' σ' T T' :
    valid_stable σ0 e v σ0' T →
    stable_propagation σ T σ' T' →
    stable σ (Memo e) v σ' T'
| Stable_Apply σ e v2 v σ' T :
    mode_of e = Stable →
    stable σ (subst2 (Fun e) v2 e) v σ' T →
    stable σ (Apply Stable (Fun e) v2) v σ' T
| Stable_Let σ e1 e2 v1 v2 σ1 σ2 T1 T2 :
    stable σ e1 v1 σ1 T1 →
    stable σ1 (subst 0 v1 e2) v2 σ2 T2 →
    alloc T1 ## alloc T2 →
    stable σ (Let e1 e2) v2 σ2 (TLet T1 T2)
| Stable_LetStar σ v1 v2 e v σ' T :
    stable σ (subst2 v1 v2 e) v σ' T →
    stable σ (LetStar (Pair v1 v2) e) v σ' T
| Stable_CaseInl σ v e1 e2 v' σ' T :
    stable σ (subst 0 v e1) v' σ' T →
    stable σ (Case (Inl v) e1 e2) v' σ' T
| Stable_CaseInr σ v e1 e2 v' σ' T :
    stable σ (subst 0 v e2) v' σ' T →
    stable σ (Case (Inr v) e1 e2) v' σ' T

(** Figure 6, [σ, l <- ec ==> σ', Tc]. *)
with changeable : store → loc → expr → store → trace → Prop :=
| Changeable_Write σ l v :
    changeable σ l (Write v) (put l v σ) (TWrite v)
| Changeable_Read σ l m v e σ' T :
    get m σ = Some v →
    changeable σ l (subst 0 v e) σ' T →
    changeable σ l (Read (Loc m) e) σ' (TRead m v e T)
| Changeable_MemoMiss σ l e σ' T :
    changeable σ l e σ' T →
    changeable σ l (Memo e) σ' T
| Changeable_MemoHit σ σ0 l l0 e σ0' σ' T T' :
    valid_changeable σ0 l0 e σ0' T →
    changeable_propagation σ l T σ' T' →
    changeable σ l (Memo e) σ' T'
| Changeable_Apply σ l e v2 σ' T :
    mode_of e = Changeable →
    changeable σ l (subst2 (Fun e) v2 e) σ' T →
    changeable σ l (Apply Changeable (Fun e) v2) σ' T
| Changeable_Let σ l e1 e2 v σ1 σ2 T1 T2 :
    stable σ e1 v σ1 T1 →
    changeable σ1 l (subst 0 v e2) σ2 T2 →
    alloc T1 ## alloc T2 →
    changeable σ l (Let e1 e2) σ2 (TLet T1 T2)
| Changeable_LetStar σ l v1 v2 e σ' T :
    changeable σ l (subst2 v1 v2 e) σ' T →
    changeable σ l (LetStar (Pair v1 v2) e) σ' T
| Changeable_CaseInl σ l v e1 e2 σ' T :
    changeable σ l (subst 0 v e1) σ' T →
    changeable σ l (Case (Inl v) e1 e2) σ' T
| Changeable_CaseInr σ l v e1 e2 σ' T :
    changeable σ l (subst 0 v e2) σ' T →
    changeable σ l (Case (Inr v) e1 e2) σ' T

(** Figure 7, [σ, Ts ~> σ', Ts']. *)
with stable_propagation : store → trace → store → trace → Prop :=
| StablePropagation_Empty σ :
    stable_propagation σ TEmpty σ TEmpty
| StablePropagation_Mod σ l T σ' T' :
    changeable_propagation σ l T σ' T' →
    l ∉ alloc T' →
    stable_propagation σ (TMod l T) σ' (TMod l T')
| StablePropagation_Let σ T1 T2 σ' σ'' T1' T2' :
    stable_propagation σ T1 σ' T1' →
    stable_propagation σ' T2 σ'' T2' →
    alloc T1' ## alloc T2' →
    stable_propagation σ (TLet T1 T2) σ'' (TLet T1' T2')

(** Figure 7, [σ, l <- Tc ~> σ', Tc']. *)
with changeable_propagation : store → loc → trace → store → trace → Prop :=
| ChangeablePropagation_Write σ l v :
    changeable_propagation σ l (TWrite v) (put l v σ) (TWrite v)
| ChangeablePropagation_Let σ l T1 T2 σ' σ'' T1' T2' :
    stable_propagation σ T1 σ' T1' →
    changeable_propagation σ' l T2 σ'' T2' →
    alloc T1' ## alloc T2' →
    changeable_propagation σ l (TLet T1 T2) σ'' (TLet T1' T2')
| ChangeablePropagation_ReadNoCh σ l m v e T σ' T' :
    get m σ = Some v →
    changeable_propagation σ l T σ' T' →
    changeable_propagation σ l (TRead m v e T) σ' (TRead m v e T')
| ChangeablePropagation_ReadCh σ l m v v' e T σ' T' :
    get m σ = Some v' →
    v' ≠ v →
    changeable σ l (subst 0 v' e) σ' T' →
    changeable_propagation σ l (TRead m v e T) σ' (TRead m v' e T')

(** Figure 3, [σ, es ==>ok v, σ', Ts]. *)
with valid_stable : store → expr → value → store → trace → Prop :=
| ValidStable_Valid σ e v σ' T e' L :
    stable σ e v σ' T →
    well_formed σ e e' L →
    alloc T ## L →
    valid_stable σ e v σ' T

(** Figure 3, [σ, l <- ec ==>ok σ', Tc]. *)
with valid_changeable : store → loc → expr → store → trace → Prop :=
| ValidChangeable_Valid σ l e σ' T e' L :
    changeable σ l e σ' T →
    well_formed σ e e' L →
    alloc T ## L →
    l ∉ L ++ alloc T →
    valid_changeable σ l e σ' T.

Scheme stable_mut := Minimality for stable Sort Prop
  with changeable_mut := Minimality for changeable Sort Prop
  with stable_propagation_mut := Minimality for stable_propagation Sort Prop
  with changeable_propagation_mut := Minimality for changeable_propagation Sort Prop
  with valid_stable_mut := Minimality for valid_stable Sort Prop
  with valid_changeable_mut := Minimality for valid_changeable Sort Prop.
Combined Scheme judgments_ind from stable_mut, changeable_mut, stable_propagation_mut,
  changeable_propagation_mut, valid_stable_mut, valid_changeable_mut.
