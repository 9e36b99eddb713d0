(** IFL's rules as our copy of the paper has them, with no repair and no extension. Only counterexamples use them.
    The rules that Rules.v marks "rebuilt" are rebuilt here too.

    These are the rules of [Printed], but for three things. A miss records the whole branch, look-up passes over a
    memo node that does not match, and no rule has a cutoff. The names are those of Rules.v, so this file is
    required and not imported. *)

From Adjudge.Ifl Require Import Rules.

(** Which branch a miss records. The figures have [WholeBranch], which no look-up can equal if it has a [?] event.
    [MatchedEvents] is what a hit compares, and what Rules.v records. *)
Inductive recording := WholeBranch | MatchedEvents.

Definition recorded (rc : recording) (β : branch) : branch :=
  match rc with WholeBranch => β | MatchedEvents => matched β end.

(** Figure 26. *)
Fixpoint look_up (m : nat) (β : branch) (T : trace) : trace * trace :=
  match T with
  | TEmpty | TWrite => (TEmpty, T)
  | TMod _ inside | TRead _ _ inside => look_up m β inside
  | TLet T1 T2 =>
      match look_up m β T1 with
      | (TEmpty, _) => look_up m β T2
      | (found, rest) => (found, TLet rest T2)
      end
  | TMemo m' β' _ _ _ =>
      if Nat.eqb m m' then if branch_eq_dec β β' then (T, TEmpty) else (TEmpty, T) else (TEmpty, T)
  end.

(** Figures 13 and 22. *)
Inductive stable (rc : recording) : state → expr → value → state → trace → Prop :=
| stable_value σ v :
    stable rc σ (Value v) v σ TEmpty
| stable_prim σ o v1 v2 v :
    primitive o v1 v2 = Some v →
    stable rc σ (Prim o v1 v2) v σ TEmpty
| stable_memo_fun α μ χ R md e :
    stable rc (State α μ χ R) (NewMemoFun md e) (MemoFun md μ e) (State α (S μ) χ R) TEmpty
| stable_apply σ t v2 v σ' T :
    stable rc σ (subst2 (Fun Stable t) v2 t) v σ' T →
    stable rc σ (Apply Stable (Fun Stable t) v2) v σ' T
| stable_memo_apply σ m e v2 v σ' T :
    stable_expr rc σ m [] (subst2 (MemoFun Stable m e) v2 e) v σ' T →
    stable rc σ (MemoApply Stable (MemoFun Stable m e) v2) v σ' T
| stable_mod l α μ χ R t σ' T :
    has l α = false →
    changeable rc (State (put l Unit α) μ χ R) l t σ' T →
    stable rc (State α μ χ R) (Mod t) (Loc l) σ' (TMod l T)
| stable_let σ t1 t2 v1 v2 σ1 σ2 T1 T2 :
    stable rc σ t1 v1 σ1 T1 →
    stable rc σ1 (subst 0 v1 t2) v2 σ2 T2 →
    stable rc σ (Let t1 t2) v2 σ2 (TLet T1 T2)
| stable_inl σ v t1 t2 v' σ' T :
    stable rc σ (subst 0 v t1) v' σ' T →
    stable rc σ (Case (Inl v) t1 t2) v' σ' T
| stable_inr σ v t1 t2 v' σ' T :
    stable rc σ (subst 0 v t2) v' σ' T →
    stable rc σ (Case (Inr v) t1 t2) v' σ' T

(** Figures 13 and 23. *)
with changeable (rc : recording) : state → loc → expr → state → trace → Prop :=
| changeable_write α μ χ R l v :
    changeable rc (State α μ χ R) l (Write v) (State (put l v α) μ χ R) TWrite
| changeable_apply σ l t v2 σ' T :
    changeable rc σ l (subst2 (Fun Changeable t) v2 t) σ' T →
    changeable rc σ l (Apply Changeable (Fun Changeable t) v2) σ' T
| changeable_memo_apply σ l m e v2 σ' T :
    changeable_expr rc σ m [EventBang (Loc l)] l (subst2 (MemoFun Changeable m e) v2 e) σ' T →
    changeable rc σ l (MemoApply Changeable (MemoFun Changeable m e) v2) σ' T
| changeable_read α μ χ R l source v t σ' T :
    get source α = Some v →
    changeable rc (State α μ χ R) l (subst 0 v t) σ' T →
    changeable rc (State α μ χ R) l (Read (Loc source) t) σ' (TRead source t T)
| changeable_let σ l t1 t2 v σ1 σ2 T1 T2 :
    stable rc σ t1 v σ1 T1 →
    changeable rc σ1 l (subst 0 v t2) σ2 T2 →
    changeable rc σ l (Let t1 t2) σ2 (TLet T1 T2)
| changeable_inl σ l v t1 t2 σ' T :
    changeable rc σ l (subst 0 v t1) σ' T →
    changeable rc σ l (Case (Inl v) t1 t2) σ' T
| changeable_inr σ l v t1 t2 σ' T :
    changeable rc σ l (subst 0 v t2) σ' T →
    changeable rc σ l (Case (Inr v) t1 t2) σ' T

(** Figures 14 and 24. *)
with stable_expr (rc : recording) : state → nat → branch → expr → value → state → trace → Prop :=
| stable_miss copies α μ χ R m β t v σ1 σ2 T1 T2 :
    fst (look_up m (matched β) R) = TEmpty →
    copying (State α μ χ R) β copies σ1 T1 →
    stable rc σ1 (localize Printed β copies t) v σ2 T2 →
    stable_expr rc (State α μ χ R) m β (Return t) v σ2 (TLet T1 (TMemo m (recorded rc β) (Some v) copies T2))
| stable_hit α μ χ R m β t v copies T R' α1 α' μ' χ' T' :
    look_up m (matched β) R = (TMemo m (matched β) (Some v) copies T, R') →
    copy_into (unmatched β) copies α = Some α1 →
    stable_propagation rc (Memory α1 μ (add_all copies χ))
      (TMemo m (matched β) (Some v) copies T) (Memory α' μ' χ') T' →
    stable_expr rc (State α μ χ R) m β (Return t) v (State α' μ' χ' R') (TLet (copy_trace (unmatched β) copies) T')
| stable_mlet σ m β t e v1 v2 σ1 σ2 T1 T2 :
    stable rc σ t v1 σ1 T1 →
    stable_expr rc σ1 m β (subst 0 v1 e) v2 σ2 T2 →
    stable_expr rc σ m β (MLet t e) v2 σ2 (TLet T1 T2)
| stable_bang σ m β v e v' σ' T :
    stable_expr rc σ m (EventBang v :: β) (subst 0 v e) v' σ' T →
    stable_expr rc σ m β (LetBang (Bang v) e) v' σ' T
| stable_question σ m β l e v σ' T :
    stable_expr rc σ m (EventQuestion l :: β) (subst 0 (Loc l) e) v σ' T →
    stable_expr rc σ m β (LetQuestion (Question (Loc l)) e) v σ' T
| stable_split σ m β v1 v2 e v σ' T :
    stable_expr rc σ m β (subst2 v1 v2 e) v σ' T →
    stable_expr rc σ m β (MLetStar (Pair v1 v2) e) v σ' T
| stable_mcase_inl σ m β v e1 e2 v' σ' T :
    stable_expr rc σ m (EventInl :: β) (subst 0 v e1) v' σ' T →
    stable_expr rc σ m β (MCase (Inl v) e1 e2) v' σ' T
| stable_mcase_inr σ m β v e1 e2 v' σ' T :
    stable_expr rc σ m (EventInr :: β) (subst 0 v e2) v' σ' T →
    stable_expr rc σ m β (MCase (Inr v) e1 e2) v' σ' T

(** Figure 25. *)
with changeable_expr (rc : recording) : state → nat → branch → loc → expr → state → trace → Prop :=
| changeable_miss copies α μ χ R m β l t σ1 σ2 T1 T2 :
    fst (look_up m (matched β) R) = TEmpty →
    copying (State α μ χ R) β copies σ1 T1 →
    changeable rc σ1 l (localize Printed β copies t) σ2 T2 →
    changeable_expr rc (State α μ χ R) m β l (Return t) σ2 (TLet T1 (TMemo m (recorded rc β) None copies T2))
| changeable_hit α μ χ R m β l t copies T R' α1 α' μ' χ' T' :
    look_up m (matched β) R = (TMemo m (matched β) None copies T, R') →
    copy_into (unmatched β) copies α = Some α1 →
    changeable_propagation rc (Memory α1 μ (add_all copies χ)) l
      (TMemo m (matched β) None copies T) (Memory α' μ' χ') T' →
    changeable_expr rc (State α μ χ R) m β l (Return t) (State α' μ' χ' R')
      (TLet (copy_trace (unmatched β) copies) T')
| changeable_mlet σ m β l t e v σ1 σ2 T1 T2 :
    stable rc σ t v σ1 T1 →
    changeable_expr rc σ1 m β l (subst 0 v e) σ2 T2 →
    changeable_expr rc σ m β l (MLet t e) σ2 (TLet T1 T2)
| changeable_bang σ m β l v e σ' T :
    changeable_expr rc σ m (EventBang v :: β) l (subst 0 v e) σ' T →
    changeable_expr rc σ m β l (LetBang (Bang v) e) σ' T
| changeable_question σ m β l source e σ' T :
    changeable_expr rc σ m (EventQuestion source :: β) l (subst 0 (Loc source) e) σ' T →
    changeable_expr rc σ m β l (LetQuestion (Question (Loc source)) e) σ' T
| changeable_split σ m β l v1 v2 e σ' T :
    changeable_expr rc σ m β l (subst2 v1 v2 e) σ' T →
    changeable_expr rc σ m β l (MLetStar (Pair v1 v2) e) σ' T
| changeable_mcase_inl σ m β l v e1 e2 σ' T :
    changeable_expr rc σ m (EventInl :: β) l (subst 0 v e1) σ' T →
    changeable_expr rc σ m β l (MCase (Inl v) e1 e2) σ' T
| changeable_mcase_inr σ m β l v e1 e2 σ' T :
    changeable_expr rc σ m (EventInr :: β) l (subst 0 v e2) σ' T →
    changeable_expr rc σ m β l (MCase (Inr v) e1 e2) σ' T

(** Figure 27. *)
with stable_propagation (rc : recording) : memory → trace → memory → trace → Prop :=
| stable_past_empty ς :
    stable_propagation rc ς TEmpty ς TEmpty
| stable_into_mod ς l T ς' T' :
    changeable_propagation rc ς l T ς' T' →
    stable_propagation rc ς (TMod l T) ς' (TMod l T')
| stable_into_let ς T1 T2 ς1 ς2 T1' T2' :
    stable_propagation rc ς T1 ς1 T1' →
    stable_propagation rc ς1 T2 ς2 T2' →
    stable_propagation rc ς (TLet T1 T2) ς2 (TLet T1' T2')
| stable_into_memo ς m β v copies T ς' T' :
    stable_propagation rc ς T ς' T' →
    stable_propagation rc ς (TMemo m β (Some v) copies T) ς' (TMemo m β (Some v) copies T')

with changeable_propagation (rc : recording) : memory → loc → trace → memory → trace → Prop :=
| changeable_past_write ς l :
    changeable_propagation rc ς l TWrite ς TWrite
| changeable_into_let ς l T1 T2 ς1 ς2 T1' T2' :
    stable_propagation rc ς T1 ς1 T1' →
    changeable_propagation rc ς1 l T2 ς2 T2' →
    changeable_propagation rc ς l (TLet T1 T2) ς2 (TLet T1' T2')
| changeable_into_memo ς l m β copies T ς' T' :
    changeable_propagation rc ς l T ς' T' →
    changeable_propagation rc ς l (TMemo m β None copies T) ς' (TMemo m β None copies T')
| changeable_keep_read α μ χ l source t T ς' T' :
    has source χ = false →
    changeable_propagation rc (Memory α μ χ) l T ς' T' →
    changeable_propagation rc (Memory α μ χ) l (TRead source t T) ς' (TRead source t T')
| changeable_repeat_read α μ χ l source v t T α' μ' χ' R T' :
    has source χ = true →
    get source α = Some v →
    changeable rc (State α μ χ T) l (subst 0 v t) (State α' μ' χ' R) T' →
    changeable_propagation rc (Memory α μ χ) l (TRead source t T) (Memory α' μ' (put l tt χ')) (TRead source t T').

(** As in History.v. *)
Inductive history (rc : recording) (t : expr) : list store → value → store → nat → trace → Prop :=
| history_evaluate input μ v α' μ' χ' R T :
    stable rc (State input μ Nothing TEmpty) t v (State α' μ' χ' R) T →
    history rc t [input] v α' μ' T
| history_propagate change input earlier v α μ T α' μ' χ' T' :
    history rc t (input :: earlier) v α μ T →
    change.*1 ## alloc T →
    stable_propagation rc (Memory (put_all change α) μ (add_all change.*1 Nothing)) T (Memory α' μ' χ') T' →
    history rc t (put_all change input :: input :: earlier) v α' μ' T'.
