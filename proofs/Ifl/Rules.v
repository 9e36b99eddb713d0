(** IFL's evaluation, look-up and propagation (Figures 13, 14 and 22 to 27).
    Constructor [J_R] is the Rust checker's [Rule::J(R)].

    A rule marked "rebuilt" is lost or damaged in our copy of the paper, and follows its prose.
    One marked "extension" is not in the paper. docs/departures.md explains each departure. *)

From Adjudge Require Export Edition.
From Adjudge.Ifl Require Export Syntax.

(** Figure 26 but for [memo/inside], [m : β, T ~>find T1, T2]. The function [look_up] computes it. *)
Inductive finds (m : nat) (β : branch) : trace → trace → trace → Prop :=
| LookUp_Empty :
    finds m β TEmpty TEmpty TEmpty
| LookUp_Write :
    finds m β TWrite TEmpty TWrite
| LookUp_Mod l T T1 T2 :
    finds m β T T1 T2 →
    finds m β (TMod l T) T1 T2
| LookUp_Read l t T T1 T2 :
    finds m β T T1 T2 →
    finds m β (TRead l t T) T1 T2
(** m : β, T ~>find T1, T2    T1 ≠ eps
    --------------------------------------- let/left
    m : β, let(T, T') ~>find T1, let(T2, T') *)
| LookUp_LetLeft T T' T1 T2 :
    finds m β T T1 T2 →
    T1 ≠ TEmpty →
    finds m β (TLet T T') T1 (TLet T2 T')
(** m : β, T ~>find eps, _    m : β, T' ~>find T1, T2
    ------------------------------------------------- let/right
    m : β, let(T, T') ~>find T1, T2 *)
| LookUp_LetRight T T' T0 T1 T2 :
    finds m β T TEmpty T0 →
    finds m β T' T1 T2 →
    finds m β (TLet T T') T1 T2
| LookUp_MemoMatch result copies T :
    finds m β (TMemo m β result copies T) (TMemo m β result copies T) TEmpty
(** m ≠ m' or β ≠ β'    m : β, T ~>find T1, T2
    ------------------------------------------ memo/inside, as in section 5; Figure 26 passes over the node
    m : β, memo(m', β', …, T) ~>find T1, T2 *)
| LookUp_MemoInside m' β' result copies T T1 T2 :
    m ≠ m' ∨ β ≠ β' →
    finds m β T T1 T2 →
    finds m β (TMemo m' β' result copies T) T1 T2.

(** The part of [return/miss] that makes the local copies, [σ, β ==>copy [l1', …], σ', Ts]. *)
Inductive copying : state → branch → list loc → state → trace → Prop :=
| Copying_Copy α μ χ R β copies α' :
    NoDup copies →
    (∀ l, l ∈ copies → has l α = false) →
    copy_into (unmatched β) copies α = Some α' →
    copying (State α μ χ R) β copies (State α' μ χ R) (copy_trace (unmatched β) copies).

(** The editions differ in these two functions alone. As printed, [let?] substitutes the location, and
    [return] then replaces it wherever it occurs. The repair replaces only the occurrences that [let?] bound.
    In both, a miss records the branch without its [?] events. The figures do not: see Literal.v. *)
Definition bind_unmatched (ed : edition) (β : branch) (l : loc) (e : expr) : expr :=
  match ed with
  | Printed => subst 0 (Loc l) e
  | Repaired => subst_unmatched 0 (Loc l) (length (unmatched β)) e
  end.

Definition localize (ed : edition) (β : branch) (copies : list loc) (t : expr) : expr :=
  match ed with
  | Printed => redirect (zip (unmatched β) copies) [] t
  | Repaired => fill copies t
  end.

(** Figures 13 and 22, [σ, ts ==> v, σ', Ts]. All but [memo-apply] are rebuilt. *)
Inductive stable (ed : edition) : state → expr → value → state → trace → Prop :=
| Stable_Value σ v :
    stable ed σ (Value v) v σ TEmpty
| Stable_Prim σ o v1 v2 v :
    primitive o v1 v2 = Some v →
    stable ed σ (Prim o v1 v2) v σ TEmpty
(** An extension. *)
| Stable_Unfold σ v :
    stable ed σ (Unfold (Fold v)) v σ TEmpty
(** ----------------------------------------------------------------------------- ms-fun
    (α, μ, χ, T), ms_fun f(a) is es ==> ms_fun[μ] f(a) is es, (α, μ+1, χ, T), eps *)
| Stable_MsFun α μ χ R e :
    stable ed (State α μ χ R) (NewMemoFun Stable e) (MemoFun Stable μ e) (State α (S μ) χ R) TEmpty
| Stable_McFun α μ χ R e :
    stable ed (State α μ χ R) (NewMemoFun Changeable e) (MemoFun Changeable μ e) (State α (S μ) χ R) TEmpty
| Stable_Apply σ t v2 v σ' T :
    stable ed σ (subst2 (Fun Stable t) v2 t) v σ' T →
    stable ed σ (Apply Stable (Fun Stable t) v2) v σ' T
(** v1 = ms_fun[m] f(a) is es    σ, m : [], es[v1/f, v2/a] ==> v, σ', Ts
    -------------------------------------------------------------------- memo-apply
    σ, ms_app(v1, v2) ==> v, σ', Ts *)
| Stable_MemoApply σ m e v2 v σ' T :
    stable_expr ed σ m [] (subst2 (MemoFun Stable m e) v2 e) v σ' T →
    stable ed σ (MemoApply Stable (MemoFun Stable m e) v2) v σ' T
(** l ∉ dom(α)    (α[l ← ()], μ, χ, T), l <- tc ==> σ', Tc
    ------------------------------------------------------ mod; the () reserves l
    (α, μ, χ, T), mod tc ==> l, σ', mod(l <- Tc) *)
| Stable_Mod α μ χ R l t σ' T :
    has l α = false →
    changeable ed (State (put l Unit α) μ χ R) l t σ' T →
    stable ed (State α μ χ R) (Mod t) (Loc l) σ' (TMod l T)
| Stable_Let σ t1 t2 v1 v2 σ1 σ2 T1 T2 :
    stable ed σ t1 v1 σ1 T1 →
    stable ed σ1 (subst 0 v1 t2) v2 σ2 T2 →
    stable ed σ (Let t1 t2) v2 σ2 (TLet T1 T2)
(** An extension. *)
| Stable_LetStar σ v1 v2 t v σ' T :
    stable ed σ (subst2 v1 v2 t) v σ' T →
    stable ed σ (LetStar (Pair v1 v2) t) v σ' T
| Stable_CaseInl σ v t1 t2 v' σ' T :
    stable ed σ (subst 0 v t1) v' σ' T →
    stable ed σ (Case (Inl v) t1 t2) v' σ' T
| Stable_CaseInr σ v t1 t2 v' σ' T :
    stable ed σ (subst 0 v t2) v' σ' T →
    stable ed σ (Case (Inr v) t1 t2) v' σ' T

(** Figures 13 and 23, [σ, l <- tc ==> σ', Tc]. [read] and the two [case] rules are rebuilt. *)
with changeable (ed : edition) : state → loc → expr → state → trace → Prop :=
| Changeable_Write α μ χ R l v :
    changeable ed (State α μ χ R) l (Write v) (State (put l v α) μ χ R) TWrite
| Changeable_Apply σ l t v2 σ' T :
    changeable ed σ l (subst2 (Fun Changeable t) v2 t) σ' T →
    changeable ed σ l (Apply Changeable (Fun Changeable t) v2) σ' T
(** v1 = mc_fun[m] f(a) is ec    σ, m : [!l], l <- ec[v1/f, v2/a] ==> σ', Tc
    ------------------------------------------------------------------------ memo-apply
    σ, l <- mc_app(v1, v2) ==> σ', Tc *)
| Changeable_MemoApply σ l m e v2 σ' T :
    changeable_expr ed σ m [EventBang (Loc l)] l (subst2 (MemoFun Changeable m e) v2 e) σ' T →
    changeable ed σ l (MemoApply Changeable (MemoFun Changeable m e) v2) σ' T
(** σ, l <- tc[α(l')/x] ==> σ', Tc
    ----------------------------------------------------------- read
    σ, l <- read l' as x in tc ==> σ', read(l' -> x. tc, Tc) *)
| Changeable_Read α μ χ R l source v t σ' T :
    get source α = Some v →
    changeable ed (State α μ χ R) l (subst 0 v t) σ' T →
    changeable ed (State α μ χ R) l (Read (Loc source) t) σ' (TRead source t T)
| Changeable_Let σ l t1 t2 v σ1 σ2 T1 T2 :
    stable ed σ t1 v σ1 T1 →
    changeable ed σ1 l (subst 0 v t2) σ2 T2 →
    changeable ed σ l (Let t1 t2) σ2 (TLet T1 T2)
(** An extension. *)
| Changeable_LetStar σ l v1 v2 t σ' T :
    changeable ed σ l (subst2 v1 v2 t) σ' T →
    changeable ed σ l (LetStar (Pair v1 v2) t) σ' T
| Changeable_CaseInl σ l v t1 t2 σ' T :
    changeable ed σ l (subst 0 v t1) σ' T →
    changeable ed σ l (Case (Inl v) t1 t2) σ' T
| Changeable_CaseInr σ l v t1 t2 σ' T :
    changeable ed σ l (subst 0 v t2) σ' T →
    changeable ed σ l (Case (Inr v) t1 t2) σ' T

(** Figures 14 and 24, [σ, m : β, es ==> v, σ', Ts]. [let], [let*] and [case] are rebuilt from Figure 25.
    Below, [split(β) = ([l1, …], β')]. *)
with stable_expr (ed : edition) : state → nat → branch → expr → value → state → trace → Prop :=
(** m : β', T ~>find eps, _
    (α, μ, χ, T), β ==>copy [l1', …], σ1, T1    σ1, ts[l1'/copy(0), …] ==> v, σ2, T2
    -------------------------------------------------------------------------------- return/miss
    (α, μ, χ, T), m : β, return(ts) ==> v, σ2, let(T1, memo(m, β', v, [l1', …], T2)) *)
| StableExpr_ReturnMiss α μ χ R m β t copies v σ1 σ2 T1 T2 :
    fst (look_up m (matched β) R) = TEmpty →
    copying (State α μ χ R) β copies σ1 T1 →
    stable ed σ1 (localize ed β copies t) v σ2 T2 →
    stable_expr ed (State α μ χ R) m β (Return t) v σ2 (TLet T1 (TMemo m (matched β) (Some v) copies T2))
(** m : β', T ~>find T1, T'    T1 = memo(m, β', v, [l1', …], Ts)
    (α[l1' ← α(l1), …], μ, χ ∪ {l1', …}), T1 ~> (α', μ', χ'), T1'
    ----------------------------------------------------------------------------- return/hit
    (α, μ, χ, T), m : β, return(ts) ==> v, (α', μ', χ', T'), let(the copying, T1') *)
| StableExpr_ReturnHit α μ χ R m β t v copies T R' α1 α' μ' χ' T' :
    look_up m (matched β) R = (TMemo m (matched β) (Some v) copies T, R') →
    copy_into (unmatched β) copies α = Some α1 →
    stable_propagation ed (Memory α1 μ (add_all copies χ))
      (TMemo m (matched β) (Some v) copies T) (Memory α' μ' χ') T' →
    stable_expr ed (State α μ χ R) m β (Return t) v (State α' μ' χ' R') (TLet (copy_trace (unmatched β) copies) T')
(** An extension: [return/hit], marking only the copies whose contents change. *)
| StableExpr_ReturnCutoff α μ χ R m β t v copies T R' α1 α' μ' χ' T' :
    look_up m (matched β) R = (TMemo m (matched β) (Some v) copies T, R') →
    copy_into (unmatched β) copies α = Some α1 →
    stable_propagation ed (Memory α1 μ (add_all (stale_copies (unmatched β) copies α) χ))
      (TMemo m (matched β) (Some v) copies T) (Memory α' μ' χ') T' →
    stable_expr ed (State α μ χ R) m β (Return t) v (State α' μ' χ' R') (TLet (copy_trace (unmatched β) copies) T')
| StableExpr_Let σ m β t e v1 v2 σ1 σ2 T1 T2 :
    stable ed σ t v1 σ1 T1 →
    stable_expr ed σ1 m β (subst 0 v1 e) v2 σ2 T2 →
    stable_expr ed σ m β (MLet t e) v2 σ2 (TLet T1 T2)
(** σ, m : !v · β, es[v/x] ==> v', σ', Ts
    ------------------------------------------ let!
    σ, m : β, let !x = !v in es ==> v', σ', Ts *)
| StableExpr_LetBang σ m β v e v' σ' T :
    stable_expr ed σ m (EventBang v :: β) (subst 0 v e) v' σ' T →
    stable_expr ed σ m β (LetBang (Bang v) e) v' σ' T
(** σ, m : ?l · β, es[l/x, but copy(k)/x in its returns] ==> v, σ', Ts    β has k events ?l'
    ---------------------------------------------------------------------------------------- let?
    σ, m : β, let ?x = ?l in es ==> v, σ', Ts *)
| StableExpr_LetQuestion σ m β l e v σ' T :
    stable_expr ed σ m (EventQuestion l :: β) (bind_unmatched ed β l e) v σ' T →
    stable_expr ed σ m β (LetQuestion (Question (Loc l)) e) v σ' T
| StableExpr_LetStar σ m β v1 v2 e v σ' T :
    stable_expr ed σ m β (subst2 v1 v2 e) v σ' T →
    stable_expr ed σ m β (MLetStar (Pair v1 v2) e) v σ' T
| StableExpr_CaseInl σ m β v e1 e2 v' σ' T :
    stable_expr ed σ m (EventInl :: β) (subst 0 v e1) v' σ' T →
    stable_expr ed σ m β (MCase (Inl v) e1 e2) v' σ' T
| StableExpr_CaseInr σ m β v e1 e2 v' σ' T :
    stable_expr ed σ m (EventInr :: β) (subst 0 v e2) v' σ' T →
    stable_expr ed σ m β (MCase (Inr v) e1 e2) v' σ' T

(** Figure 25, [σ, m : β, l <- ec ==> σ', Tc]: the rules above, with a target. *)
with changeable_expr (ed : edition) : state → nat → branch → loc → expr → state → trace → Prop :=
| ChangeableExpr_ReturnMiss α μ χ R m β l t copies σ1 σ2 T1 T2 :
    fst (look_up m (matched β) R) = TEmpty →
    copying (State α μ χ R) β copies σ1 T1 →
    changeable ed σ1 l (localize ed β copies t) σ2 T2 →
    changeable_expr ed (State α μ χ R) m β l (Return t) σ2 (TLet T1 (TMemo m (matched β) None copies T2))
| ChangeableExpr_ReturnHit α μ χ R m β l t copies T R' α1 α' μ' χ' T' :
    look_up m (matched β) R = (TMemo m (matched β) None copies T, R') →
    copy_into (unmatched β) copies α = Some α1 →
    changeable_propagation ed (Memory α1 μ (add_all copies χ)) l
      (TMemo m (matched β) None copies T) (Memory α' μ' χ') T' →
    changeable_expr ed (State α μ χ R) m β l (Return t) (State α' μ' χ' R')
      (TLet (copy_trace (unmatched β) copies) T')
(** An extension. *)
| ChangeableExpr_ReturnCutoff α μ χ R m β l t copies T R' α1 α' μ' χ' T' :
    look_up m (matched β) R = (TMemo m (matched β) None copies T, R') →
    copy_into (unmatched β) copies α = Some α1 →
    changeable_propagation ed (Memory α1 μ (add_all (stale_copies (unmatched β) copies α) χ)) l
      (TMemo m (matched β) None copies T) (Memory α' μ' χ') T' →
    changeable_expr ed (State α μ χ R) m β l (Return t) (State α' μ' χ' R')
      (TLet (copy_trace (unmatched β) copies) T')
| ChangeableExpr_Let σ m β l t e v σ1 σ2 T1 T2 :
    stable ed σ t v σ1 T1 →
    changeable_expr ed σ1 m β l (subst 0 v e) σ2 T2 →
    changeable_expr ed σ m β l (MLet t e) σ2 (TLet T1 T2)
| ChangeableExpr_LetBang σ m β l v e σ' T :
    changeable_expr ed σ m (EventBang v :: β) l (subst 0 v e) σ' T →
    changeable_expr ed σ m β l (LetBang (Bang v) e) σ' T
| ChangeableExpr_LetQuestion σ m β l source e σ' T :
    changeable_expr ed σ m (EventQuestion source :: β) l (bind_unmatched ed β source e) σ' T →
    changeable_expr ed σ m β l (LetQuestion (Question (Loc source)) e) σ' T
| ChangeableExpr_LetStar σ m β l v1 v2 e σ' T :
    changeable_expr ed σ m β l (subst2 v1 v2 e) σ' T →
    changeable_expr ed σ m β l (MLetStar (Pair v1 v2) e) σ' T
| ChangeableExpr_CaseInl σ m β l v e1 e2 σ' T :
    changeable_expr ed σ m (EventInl :: β) l (subst 0 v e1) σ' T →
    changeable_expr ed σ m β l (MCase (Inl v) e1 e2) σ' T
| ChangeableExpr_CaseInr σ m β l v e1 e2 σ' T :
    changeable_expr ed σ m (EventInr :: β) l (subst 0 v e2) σ' T →
    changeable_expr ed σ m β l (MCase (Inr v) e1 e2) σ' T

(** Figure 27, [ς, Ts ~> ς', Ts']. *)
with stable_propagation (ed : edition) : memory → trace → memory → trace → Prop :=
| StablePropagation_Empty ς :
    stable_propagation ed ς TEmpty ς TEmpty
| StablePropagation_Mod ς l T ς' T' :
    changeable_propagation ed ς l T ς' T' →
    stable_propagation ed ς (TMod l T) ς' (TMod l T')
| StablePropagation_Let ς T1 T2 ς1 ς2 T1' T2' :
    stable_propagation ed ς T1 ς1 T1' →
    stable_propagation ed ς1 T2 ς2 T2' →
    stable_propagation ed ς (TLet T1 T2) ς2 (TLet T1' T2')
(** Rebuilt. *)
| StablePropagation_Memo ς m β v copies T ς' T' :
    stable_propagation ed ς T ς' T' →
    stable_propagation ed ς (TMemo m β (Some v) copies T) ς' (TMemo m β (Some v) copies T')

(** Figure 27, [ς, l <- Tc ~> ς', Tc']. *)
with changeable_propagation (ed : edition) : memory → loc → trace → memory → trace → Prop :=
| ChangeablePropagation_Write ς l :
    changeable_propagation ed ς l TWrite ς TWrite
| ChangeablePropagation_Let ς l T1 T2 ς1 ς2 T1' T2' :
    stable_propagation ed ς T1 ς1 T1' →
    changeable_propagation ed ς1 l T2 ς2 T2' →
    changeable_propagation ed ς l (TLet T1 T2) ς2 (TLet T1' T2')
(** Rebuilt. *)
| ChangeablePropagation_Memo ς l m β copies T ς' T' :
    changeable_propagation ed ς l T ς' T' →
    changeable_propagation ed ς l (TMemo m β None copies T) ς' (TMemo m β None copies T')
| ChangeablePropagation_ReadNoCh α μ χ l source t T ς' T' :
    has source χ = false →
    changeable_propagation ed (Memory α μ χ) l T ς' T' →
    changeable_propagation ed (Memory α μ χ) l (TRead source t T) ς' (TRead source t T')
(** l' ∈ χ    (α, μ, χ, Tc), l <- tc[α(l')/x] ==> (α', μ', χ', _), Tc'
    ------------------------------------------------------------------------------------- read/ch
    (α, μ, χ), l <- read(l' -> x. tc, Tc) ~> (α', μ', χ' ∪ {l}), read(l' -> x. tc, Tc') *)
| ChangeablePropagation_ReadCh α μ χ l source v t T α' μ' χ' R T' :
    has source χ = true →
    get source α = Some v →
    changeable ed (State α μ χ T) l (subst 0 v t) (State α' μ' χ' R) T' →
    changeable_propagation ed (Memory α μ χ) l (TRead source t T) (Memory α' μ' (put l tt χ')) (TRead source t T')
(** An extension: [read/ch] need not mark a target whose contents come out as before. *)
| ChangeablePropagation_ReadCutoff α μ χ l source v t T α' μ' χ' R T' :
    has source χ = true →
    get source α = Some v →
    changeable ed (State α μ χ T) l (subst 0 v t) (State α' μ' χ' R) T' →
    get l α' = get l α →
    changeable_propagation ed (Memory α μ χ) l (TRead source t T) (Memory α' μ' χ') (TRead source t T').

Scheme stable_mut := Minimality for stable Sort Prop
  with changeable_mut := Minimality for changeable Sort Prop
  with stable_expr_mut := Minimality for stable_expr Sort Prop
  with changeable_expr_mut := Minimality for changeable_expr Sort Prop
  with stable_propagation_mut := Minimality for stable_propagation Sort Prop
  with changeable_propagation_mut := Minimality for changeable_propagation Sort Prop.
Combined Scheme judgments_ind from stable_mut, changeable_mut, stable_expr_mut, changeable_expr_mut,
  stable_propagation_mut, changeable_propagation_mut.
