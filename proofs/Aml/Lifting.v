(** Well-formedness with lifting (Figure 2), and the pure semantics (section 2.4).
    Constructor [J_R] is the Rust checker's [Rule::J(R)]. *)

From Adjudge.Aml Require Export Syntax.

Definition is_constant (v : value) : bool :=
  match v with Unit | Int _ | Var _ => true | _ => false end.

Definition inject (left : bool) (v : value) : value := if left then Inl v else Inr v.

(** [σ, e ==>wf e', L]. [L] is a set, so the rules fix it up to [≡]. *)
Inductive well_formed (σ : store) : expr → expr → list loc → Prop :=
| WellFormed_Const v :
    is_constant v = true →
    well_formed σ (Value v) (Value v) []
| WellFormed_Loc l v v' L1 L :
    get l σ = Some v →
    well_formed σ (Value v) (Value v') L1 →
    L ≡ l :: L1 →
    well_formed σ (Value (Loc l)) (Value v') L
| WellFormed_Pair v1 v2 v1' v2' L1 L2 L :
    well_formed σ (Value v1) (Value v1') L1 →
    well_formed σ (Value v2) (Value v2') L2 →
    L ≡ L1 ++ L2 →
    well_formed σ (Value (Pair v1 v2)) (Value (Pair v1' v2')) L
| WellFormed_In side v v' L :
    well_formed σ (Value v) (Value v') L →
    well_formed σ (Value (inject side v)) (Value (inject side v')) L
| WellFormed_Fun e e' L :
    well_formed σ e e' L →
    well_formed σ (Value (Fun e)) (Value (Fun e')) L
| WellFormed_Prim o v1 v2 v1' v2' L1 L2 L :
    well_formed σ (Value v1) (Value v1') L1 →
    well_formed σ (Value v2) (Value v2') L2 →
    L ≡ L1 ++ L2 →
    well_formed σ (Prim o v1 v2) (Prim o v1' v2') L
| WellFormed_Not v v' L :
    well_formed σ (Value v) (Value v') L →
    well_formed σ (Not v) (Not v') L
| WellFormed_Mod e e' L :
    well_formed σ e e' L →
    well_formed σ (Mod e) (Mod e') L
| WellFormed_Write v v' L :
    well_formed σ (Value v) (Value v') L →
    well_formed σ (Write v) (Write v') L
| WellFormed_Read v e v' e' L1 L2 L :
    well_formed σ (Value v) (Value v') L1 →
    well_formed σ e e' L2 →
    L ≡ L1 ++ L2 →
    well_formed σ (Read v e) (Read v' e') L
| WellFormed_Memo e e' L :
    well_formed σ e e' L →
    well_formed σ (Memo e) (Memo e') L
| WellFormed_Apply m v1 v2 v1' v2' L1 L2 L :
    well_formed σ (Value v1) (Value v1') L1 →
    well_formed σ (Value v2) (Value v2') L2 →
    L ≡ L1 ++ L2 →
    well_formed σ (Apply m v1 v2) (Apply m v1' v2') L
| WellFormed_Let e1 e2 e1' e2' L1 L2 L :
    well_formed σ e1 e1' L1 →
    well_formed σ e2 e2' L2 →
    L ≡ L1 ++ L2 →
    well_formed σ (Let e1 e2) (Let e1' e2') L
| WellFormed_LetStar v e v' e' L1 L2 L :
    well_formed σ (Value v) (Value v') L1 →
    well_formed σ e e' L2 →
    L ≡ L1 ++ L2 →
    well_formed σ (LetStar v e) (LetStar v' e') L
| WellFormed_Case v e1 e2 v' e1' e2' L0 L1 L2 L :
    well_formed σ (Value v) (Value v') L0 →
    well_formed σ e1 e1' L1 →
    well_formed σ e2 e2' L2 →
    L ≡ L0 ++ L1 ++ L2 →
    well_formed σ (Case v e1 e2) (Case v' e1' e2') L.

(** [e ==>det v], for both modes. It is meant for expressions without locations, as lifted ones are. *)
Inductive pure : expr → value → Prop :=
| Pure_Value v :
    pure (Value v) v
| Pure_Prim e v :
    primitive e = Some v →
    pure e v
| Pure_Mod e v :
    pure e v →
    pure (Mod e) v
| Pure_Write v :
    pure (Write v) v
| Pure_Read v e v' :
    pure (subst 0 v e) v' →
    pure (Read v e) v'
| Pure_Memo e v :
    pure e v →
    pure (Memo e) v
| Pure_Apply e v2 v :
    pure (subst2 (Fun e) v2 e) v →
    pure (Apply (mode_of e) (Fun e) v2) v
| Pure_Let e1 e2 v1 v2 :
    pure e1 v1 →
    pure (subst 0 v1 e2) v2 →
    pure (Let e1 e2) v2
| Pure_LetStar v1 v2 e v :
    pure (subst2 v1 v2 e) v →
    pure (LetStar (Pair v1 v2) e) v
| Pure_CaseInl v e1 e2 v' :
    pure (subst 0 v e1) v' →
    pure (Case (Inl v) e1 e2) v'
| Pure_CaseInr v e1 e2 v' :
    pure (subst 0 v e2) v' →
    pure (Case (Inr v) e1 e2) v'.
