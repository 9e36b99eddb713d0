(** Evaluation without memo hits that yields a history. The rules are those of Figures 5 and 6, and a memo
    point also notes its store, its body and what the body gave. Keys and stamps are arbitrary. *)

From Adjudge.Aml Require Export Rules Algorithm.

Inductive records : store → expr → value → store → history → Prop :=
| Records_Value σ v :
    records σ (Value v) v σ HEmpty
| Records_Prim σ e v :
    primitive e = Some v →
    records σ e v σ HEmpty
| Records_Mod σ l e σ' h :
    records_into σ l e σ' h →
    l ∉ alloc (erase h) →
    records σ (Mod e) (Loc l) σ' (HMod l h)
| Records_Memo σ e v σ' h key start stop :
    records σ e v σ' h →
    records σ (Memo e) v σ' (HMemo key σ e (Returned v) start stop h)
| Records_Apply σ e v2 v σ' h :
    mode_of e = Stable →
    records σ (subst2 (Fun e) v2 e) v σ' h →
    records σ (Apply Stable (Fun e) v2) v σ' h
| Records_Let σ e1 e2 v1 v2 σ1 σ2 h1 h2 :
    records σ e1 v1 σ1 h1 →
    records σ1 (subst 0 v1 e2) v2 σ2 h2 →
    alloc (erase h1) ## alloc (erase h2) →
    records σ (Let e1 e2) v2 σ2 (HLet h1 h2)
| Records_LetStar σ v1 v2 e v σ' h :
    records σ (subst2 v1 v2 e) v σ' h →
    records σ (LetStar (Pair v1 v2) e) v σ' h
| Records_CaseInl σ v e1 e2 v' σ' h :
    records σ (subst 0 v e1) v' σ' h →
    records σ (Case (Inl v) e1 e2) v' σ' h
| Records_CaseInr σ v e1 e2 v' σ' h :
    records σ (subst 0 v e2) v' σ' h →
    records σ (Case (Inr v) e1 e2) v' σ' h

with records_into : store → loc → expr → store → history → Prop :=
| RecordsInto_Write σ l v :
    records_into σ l (Write v) (put l v σ) (HWrite v)
| RecordsInto_Read σ l m v e σ' h start stop :
    get m σ = Some v →
    records_into σ l (subst 0 v e) σ' h →
    records_into σ l (Read (Loc m) e) σ' (HRead m v e start stop h)
| RecordsInto_Memo σ l e σ' h key start stop :
    records_into σ l e σ' h →
    records_into σ l (Memo e) σ' (HMemo key σ e (Wrote l) start stop h)
| RecordsInto_Apply σ l e v2 σ' h :
    mode_of e = Changeable →
    records_into σ l (subst2 (Fun e) v2 e) σ' h →
    records_into σ l (Apply Changeable (Fun e) v2) σ' h
| RecordsInto_Let σ l e1 e2 v σ1 σ2 h1 h2 :
    records σ e1 v σ1 h1 →
    records_into σ1 l (subst 0 v e2) σ2 h2 →
    alloc (erase h1) ## alloc (erase h2) →
    records_into σ l (Let e1 e2) σ2 (HLet h1 h2)
| RecordsInto_LetStar σ l v1 v2 e σ' h :
    records_into σ l (subst2 v1 v2 e) σ' h →
    records_into σ l (LetStar (Pair v1 v2) e) σ' h
| RecordsInto_CaseInl σ l v e1 e2 σ' h :
    records_into σ l (subst 0 v e1) σ' h →
    records_into σ l (Case (Inl v) e1 e2) σ' h
| RecordsInto_CaseInr σ l v e1 e2 σ' h :
    records_into σ l (subst 0 v e2) σ' h →
    records_into σ l (Case (Inr v) e1 e2) σ' h.

Scheme records_mut := Minimality for records Sort Prop
  with records_into_mut := Minimality for records_into Sort Prop.
Combined Scheme recording_ind from records_mut, records_into_mut.

(** Every [HMemo] node, nested ones too, in the order in which they start. *)
Fixpoint memo_points (h : history) : list history :=
  match h with
  | HEmpty | HWrite _ => []
  | HLet h1 h2 => memo_points h1 ++ memo_points h2
  | HMod _ inner | HRead _ _ _ _ _ inner => memo_points inner
  | HMemo _ _ _ _ _ _ inner => h :: memo_points inner
  end.

(** The memo point's body had a valid evaluation, so the oracle may return it. *)
Definition valid_point (point : history) : Prop :=
  match point with
  | HMemo _ σ body (Returned v) _ _ inner => ∃ σ', valid_stable σ body v σ' (erase inner)
  | HMemo _ σ body (Wrote l) _ _ inner => ∃ σ', valid_changeable σ l body σ' (erase inner)
  | _ => False
  end.
