(** Checks AML's derivations. Each case stands for the rule of that name in Rules.v or Lifting.v: from the
    inputs of a conclusion, and its premises, it computes the results that the conclusion must have. *)

From Adjudge.Aml Require Export Derivation.
From Adjudge.Aml Require Import Conditions Instantiate Reachability.
Import RuleNotations.

(** * Premises

    Each function gives the results of the premise [p], if it is the right judgment with these inputs. *)

Definition evaluates (σ : store) (e : expr) (p : judgment) : option (value * store * trace) :=
  match p with
  | JStable σ0 e0 v σ' T => provided same_store σ0 σ && same_expr e0 e in Some (v, σ', T)
  | _ => None
  end.

Definition writes (σ : store) (l : loc) (e : expr) (p : judgment) : option (store * trace) :=
  match p with
  | JChangeable σ0 l0 e0 σ' T => provided same_store σ0 σ && Pos.eqb l0 l && same_expr e0 e in Some (σ', T)
  | _ => None
  end.

Definition propagates (σ : store) (T : trace) (p : judgment) : option (store * trace) :=
  match p with
  | JStablePropagation σ0 T0 σ' T' => provided same_store σ0 σ && same_trace T0 T in Some (σ', T')
  | _ => None
  end.

Definition propagates_into (σ : store) (l : loc) (T : trace) (p : judgment) : option (store * trace) :=
  match p with
  | JChangeablePropagation σ0 l0 T0 σ' T' =>
      provided same_store σ0 σ && Pos.eqb l0 l && same_trace T0 T in Some (σ', T')
  | _ => None
  end.

Definition lifts (σ : store) (e : expr) (p : judgment) : option (expr * list loc) :=
  match p with
  | JWellFormed σ0 e0 e' L => provided same_store σ0 σ && same_expr e0 e in Some (e', L)
  | _ => None
  end.

Definition lifts_value (σ : store) (v : value) (p : judgment) : option (value * list loc) :=
  match lifts σ (Value v) p with Some (Value v', L) => Some (v', L) | _ => None end.

Definition purely (e : expr) (p : judgment) : option value :=
  match p with JPure e0 v => provided same_expr e0 e in Some v | _ => None end.

(** * Rules *)

(** [ByMod] takes its location from [claimed], the conclusion's value. *)
Definition infer_stable (σ : store) (e : expr) (claimed : value) (r : rule) (ps : list judgment)
    : option (value * store * trace) :=
  match r, ps, e with
  | ByValue, [], Value v =>
      Some (v, σ, TEmpty)
  | ByPrim, [], _ =>
      given v := primitive e in
      Some (v, σ, TEmpty)
  | ByMod, [p], Mod e =>
      given l := match claimed with Loc l => Some l | _ => None end in
      given (σ', T) := writes σ l e p in
      provided never_allocates T l in
      Some (Loc l, σ', TMod l T)
  | ByMemoMiss, [p], Memo e =>
      evaluates σ e p
  | ByMemoHit, [JValidStable _ e0 v _ T; p], Memo e =>
      provided same_expr e0 e in
      given (σ', T') := propagates σ T p in
      Some (v, σ', T')
  | ByApply, [p], Apply Stable (Fun e) v2 =>
      provided same_mode (mode_of e) Stable in
      evaluates σ (instantiate2 (Fun e) v2 e) p
  | ByLet, [p1; p2], Let e1 e2 =>
      given (v1, σ1, T1) := evaluates σ e1 p1 in
      given (v2, σ2, T2) := evaluates σ1 (instantiate v1 e2) p2 in
      provided allocate_apart T1 T2 in
      Some (v2, σ2, TLet T1 T2)
  | ByLetStar, [p], LetStar (Pair v1 v2) e =>
      evaluates σ (instantiate2 v1 v2 e) p
  | ByCaseInl, [p], Case (Inl v) e1 _ =>
      evaluates σ (instantiate v e1) p
  | ByCaseInr, [p], Case (Inr v) _ e2 =>
      evaluates σ (instantiate v e2) p
  | _, _, _ => None
  end.

Definition infer_changeable (σ : store) (l : loc) (e : expr) (r : rule) (ps : list judgment)
    : option (store * trace) :=
  match r, ps, e with
  | ByWrite, [], Write v =>
      Some (put l v σ, TWrite v)
  | ByRead, [p], Read (Loc m) e =>
      given v := get m σ in
      given (σ', T) := writes σ l (instantiate v e) p in
      Some (σ', TRead m v e T)
  | ByMemoMiss, [p], Memo e =>
      writes σ l e p
  | ByMemoHit, [JValidChangeable _ _ e0 _ T; p], Memo e =>
      provided same_expr e0 e in
      propagates_into σ l T p
  | ByApply, [p], Apply Changeable (Fun e) v2 =>
      provided same_mode (mode_of e) Changeable in
      writes σ l (instantiate2 (Fun e) v2 e) p
  | ByLet, [p1; p2], Let e1 e2 =>
      given (v, σ1, T1) := evaluates σ e1 p1 in
      given (σ2, T2) := writes σ1 l (instantiate v e2) p2 in
      provided allocate_apart T1 T2 in
      Some (σ2, TLet T1 T2)
  | ByLetStar, [p], LetStar (Pair v1 v2) e =>
      writes σ l (instantiate2 v1 v2 e) p
  | ByCaseInl, [p], Case (Inl v) e1 _ =>
      writes σ l (instantiate v e1) p
  | ByCaseInr, [p], Case (Inr v) _ e2 =>
      writes σ l (instantiate v e2) p
  | _, _, _ => None
  end.

Definition infer_stable_propagation (σ : store) (T : trace) (r : rule) (ps : list judgment)
    : option (store * trace) :=
  match r, ps, T with
  | ByEmpty, [], TEmpty =>
      Some (σ, TEmpty)
  | ByMod, [p], TMod l T =>
      given (σ', T') := propagates_into σ l T p in
      provided never_allocates T' l in
      Some (σ', TMod l T')
  | ByLet, [p1; p2], TLet T1 T2 =>
      given (σ', T1') := propagates σ T1 p1 in
      given (σ'', T2') := propagates σ' T2 p2 in
      provided allocate_apart T1' T2' in
      Some (σ'', TLet T1' T2')
  | _, _, _ => None
  end.

Definition infer_changeable_propagation (σ : store) (l : loc) (T : trace) (r : rule) (ps : list judgment)
    : option (store * trace) :=
  match r, ps, T with
  | ByWrite, [], TWrite v =>
      Some (put l v σ, TWrite v)
  | ByLet, [p1; p2], TLet T1 T2 =>
      given (σ', T1') := propagates σ T1 p1 in
      given (σ'', T2') := propagates_into σ' l T2 p2 in
      provided allocate_apart T1' T2' in
      Some (σ'', TLet T1' T2')
  | ByReadNoCh, [p], TRead m v e T =>
      given v' := get m σ in
      provided same_value v' v in
      given (σ', T') := propagates_into σ l T p in
      Some (σ', TRead m v e T')
  | ByReadCh, [p], TRead m v e _ =>
      given v' := get m σ in
      provided negb (same_value v' v) in
      given (σ', T') := writes σ l (instantiate v' e) p in
      Some (σ', TRead m v' e T')
  | _, _, _ => None
  end.

Definition infer_valid_stable (σ : store) (e : expr) (r : rule) (ps : list judgment)
    : option (value * store * trace) :=
  match r, ps with
  | ByValid, [p] =>
      given (v, σ', T) := evaluates σ e p in
      provided is_well_formed σ e in
      provided allocates_outside T (reachable_set σ e) in
      Some (v, σ', T)
  | _, _ => None
  end.

Definition infer_valid_changeable (σ : store) (l : loc) (e : expr) (r : rule) (ps : list judgment)
    : option (store * trace) :=
  match r, ps with
  | ByValid, [p] =>
      given (σ', T) := writes σ l e p in
      provided is_well_formed σ e in
      let L := reachable_set σ e in
      provided allocates_outside T L in
      provided negb (has l L) && never_allocates T l in
      Some (σ', T)
  | _, _ => None
  end.

Definition infer_well_formed (σ : store) (e : expr) (r : rule) (ps : list judgment)
    : option (expr * list loc) :=
  match r, ps, e with
  | ByConst, [], Value v =>
      provided is_constant v in
      Some (Value v, [])
  | ByLoc, [p], Value (Loc l) =>
      given v := get l σ in
      given (v', L) := lifts_value σ v p in
      Some (Value v', l :: L)
  | ByPair, [p1; p2], Value (Pair v1 v2) =>
      given (v1', L1) := lifts_value σ v1 p1 in
      given (v2', L2) := lifts_value σ v2 p2 in
      Some (Value (Pair v1' v2'), L1 ++ L2)
  | ByIn, [p], Value (Inl v) =>
      given (v', L) := lifts_value σ v p in
      Some (Value (Inl v'), L)
  | ByIn, [p], Value (Inr v) =>
      given (v', L) := lifts_value σ v p in
      Some (Value (Inr v'), L)
  | ByFun, [p], Value (Fun e) =>
      given (e', L) := lifts σ e p in
      Some (Value (Fun e'), L)
  | ByPrim, [p1; p2], Prim o v1 v2 =>
      given (v1', L1) := lifts_value σ v1 p1 in
      given (v2', L2) := lifts_value σ v2 p2 in
      Some (Prim o v1' v2', L1 ++ L2)
  | ByNot, [p], Not v =>
      given (v', L) := lifts_value σ v p in
      Some (Not v', L)
  | ByMod, [p], Mod e =>
      given (e', L) := lifts σ e p in
      Some (Mod e', L)
  | ByWrite, [p], Write v =>
      given (v', L) := lifts_value σ v p in
      Some (Write v', L)
  | ByRead, [p1; p2], Read v e =>
      given (v', L1) := lifts_value σ v p1 in
      given (e', L2) := lifts σ e p2 in
      Some (Read v' e', L1 ++ L2)
  | ByMemo, [p], Memo e =>
      given (e', L) := lifts σ e p in
      Some (Memo e', L)
  | ByApply, [p1; p2], Apply m v1 v2 =>
      given (v1', L1) := lifts_value σ v1 p1 in
      given (v2', L2) := lifts_value σ v2 p2 in
      Some (Apply m v1' v2', L1 ++ L2)
  | ByLet, [p1; p2], Let e1 e2 =>
      given (e1', L1) := lifts σ e1 p1 in
      given (e2', L2) := lifts σ e2 p2 in
      Some (Let e1' e2', L1 ++ L2)
  | ByLetStar, [p1; p2], LetStar v e =>
      given (v', L1) := lifts_value σ v p1 in
      given (e', L2) := lifts σ e p2 in
      Some (LetStar v' e', L1 ++ L2)
  | ByCase, [p0; p1; p2], Case v e1 e2 =>
      given (v', L0) := lifts_value σ v p0 in
      given (e1', L1) := lifts σ e1 p1 in
      given (e2', L2) := lifts σ e2 p2 in
      Some (Case v' e1' e2', L0 ++ L1 ++ L2)
  | _, _, _ => None
  end.

Definition infer_pure (e : expr) (r : rule) (ps : list judgment) : option value :=
  match r, ps, e with
  | ByValue, [], Value v => Some v
  | ByPrim, [], _ => primitive e
  | ByMod, [p], Mod e => purely e p
  | ByWrite, [], Write v => Some v
  | ByRead, [p], Read v e => purely (instantiate v e) p
  | ByMemo, [p], Memo e => purely e p
  | ByApply, [p], Apply m (Fun e) v2 =>
      provided same_mode (mode_of e) m in
      purely (instantiate2 (Fun e) v2 e) p
  | ByLet, [p1; p2], Let e1 e2 =>
      given v1 := purely e1 p1 in
      purely (instantiate v1 e2) p2
  | ByLetStar, [p], LetStar (Pair v1 v2) e => purely (instantiate2 v1 v2 e) p
  | ByCaseInl, [p], Case (Inl v) e1 _ => purely (instantiate v e1) p
  | ByCaseInr, [p], Case (Inr v) _ e2 => purely (instantiate v e2) p
  | _, _, _ => None
  end.

(** * Conclusions *)

Definition yields (inferred : option (value * store * trace)) v σ T : bool :=
  match inferred with
  | Some (v0, σ0, T0) => same_value v0 v && same_store σ0 σ && same_trace T0 T
  | None => false
  end.

Definition leaves (inferred : option (store * trace)) σ T : bool :=
  match inferred with Some (σ0, T0) => same_store σ0 σ && same_trace T0 T | None => false end.

Definition lifts_to (inferred : option (expr * list loc)) e L : bool :=
  match inferred with Some (e0, L0) => same_expr e0 e && same_set L L0 | None => false end.

Definition returns (inferred : option value) v : bool :=
  match inferred with Some v0 => same_value v0 v | None => false end.

(** Whether [r] concludes [j] from exactly the premises [ps], in that order. *)
Definition check_step (j : judgment) (r : rule) (ps : list judgment) : bool :=
  match j with
  | JStable σ e v σ' T => yields (infer_stable σ e v r ps) v σ' T
  | JChangeable σ l e σ' T => leaves (infer_changeable σ l e r ps) σ' T
  | JStablePropagation σ T σ' T' => leaves (infer_stable_propagation σ T r ps) σ' T'
  | JChangeablePropagation σ l T σ' T' => leaves (infer_changeable_propagation σ l T r ps) σ' T'
  | JValidStable σ e v σ' T => yields (infer_valid_stable σ e r ps) v σ' T
  | JValidChangeable σ l e σ' T => leaves (infer_valid_changeable σ l e r ps) σ' T
  | JWellFormed σ e e' L => lifts_to (infer_well_formed σ e r ps) e' L
  | JPure e v => is_location_free e && returns (infer_pure e r ps) v
  end.

(** No rule has more than three premises. Listing the cases keeps the recursion first-order. *)
Fixpoint check (d : derivation) : bool :=
  match d with
  | Step j r ds =>
      check_step j r (conclusions ds) &&
      match ds with
      | [] => true
      | [d1] => check d1
      | [d1; d2] => check d1 && check d2
      | [d1; d2; d3] => check d1 && check d2 && check d3
      | _ => false
      end
  end.
