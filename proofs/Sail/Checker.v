(** Checks SAIL's derivations. Each case stands for the rule of that name in Rules.v: from the inputs of a
    conclusion, and its premises, it computes the results that the conclusion must have. *)

From Adjudge.Sail Require Export Derivation.
From Adjudge.Sail Require Import Conditions Instantiate Reachability.
Import RuleNotations.

(** The results of the premise [p], if it is [σ, e ==> …]. *)
Definition evaluates (σ : store) (e : expr) (p : judgment) : option (nat * value * store * trace) :=
  match p with
  | JEvaluation σ0 e0 k v σ' T => provided same_store σ0 σ && same_expr e0 e in Some (k, v, σ', T)
  | _ => None
  end.

(** The results of the premise [p], if it is [σ, T ~> …]. *)
Definition propagates (σ : store) (T : trace) (p : judgment) : option (nat * store * trace) :=
  match p with
  | JPropagation σ0 T0 k σ' T' => provided same_store σ0 σ && same_trace T0 T in Some (k, σ', T')
  | _ => None
  end.

(** [ByMod] takes its location from [claimed], the conclusion's value. *)
Definition infer_evaluation (σ : store) (e : expr) (claimed : value) (r : rule) (ps : list judgment)
    : option (nat * value * store * trace) :=
  match r, e, ps with
  | ByValue, Value v, [] =>
      Some (0, v, σ, TEmpty)
  | ByPrim, Prim o v1 v2, [] =>
      given v := primitive o v1 v2 in
      Some (1, v, σ, TEmpty)
  | ByApply, Apply (Fun e) v2, [p] =>
      given (k, v, σ', T) := evaluates σ (instantiate v2 e) p in
      Some (k + 1, v, σ', T)
  | ByLet, Let e1 e2, [p1; p2] =>
      given (k1, v1, σ1, T1) := evaluates σ e1 p1 in
      given (k2, v2, σ2, T2) := evaluates σ1 (instantiate v1 e2) p2 in
      provided allocate_apart T1 T2 in
      Some (k1 + k2 + 1, v2, σ2, TLet T1 T2)
  | ByMod, Mod v, [] =>
      match claimed with Loc l => Some (1, Loc l, put l v σ, TMod l v) | _ => None end
  | ByRead, Read (Loc l) e, [p] =>
      given v := get l σ in
      given (k, result, σ', T) := evaluates σ (instantiate v e) p in
      provided same_value result Unit in
      Some (k + 1, Unit, σ', TRead l v e T)
  | ByWrite, Write (Loc l) v, [] =>
      Some (1, Unit, put l v σ, TWrite l v)
  | ByMemo, Memo e, [JEvaluation _ e0 k0 v _ T0; p] =>
      provided same_expr e0 e in
      given (k, σ', T) := propagates σ T0 p in
      Some (k0 + k, v, σ', T)
  | ByMemoMiss, Memo e, [p] =>
      evaluates σ e p
  | ByFst, Fst (Pair v1 _), [] =>
      Some (1, v1, σ, TEmpty)
  | BySnd, Snd (Pair _ v2), [] =>
      Some (1, v2, σ, TEmpty)
  | ByCaseInl, Case (Inl v) e1 _, [p] =>
      given (k, v', σ', T) := evaluates σ (instantiate v e1) p in
      Some (k + 1, v', σ', T)
  | ByCaseInr, Case (Inr v) _ e2, [p] =>
      given (k, v', σ', T) := evaluates σ (instantiate v e2) p in
      Some (k + 1, v', σ', T)
  | _, _, _ => None
  end.

Definition infer_propagation (σ : store) (T : trace) (r : rule) (ps : list judgment)
    : option (nat * store * trace) :=
  match r, T, ps with
  | ByEmpty, TEmpty, [] =>
      Some (0, σ, TEmpty)
  | ByMod, TMod l v, [] =>
      Some (0, put l v σ, TMod l v)
  | ByWrite, TWrite l v, [] =>
      Some (0, put l v σ, TWrite l v)
  | ByLet, TLet T1 T2, [p1; p2] =>
      given (k1, σ', T1') := propagates σ T1 p1 in
      given (k2, σ'', T2') := propagates σ' T2 p2 in
      provided allocate_apart T1' T2' in
      Some (k1 + k2, σ'', TLet T1' T2')
  | ByReadNoCh, TRead l v e T, [p] =>
      given v' := get l σ in
      provided same_value v' v in
      given (k, σ', T') := propagates σ T p in
      Some (k, σ', TRead l v e T')
  | ByReadCh, TRead l v e _, [p] =>
      given v' := get l σ in
      provided negb (same_value v' v) in
      given (k, result, σ', T') := evaluates σ (instantiate v' e) p in
      provided same_value result Unit in
      Some (k + 1, σ', TRead l v' e T')
  | _, _, _ => None
  end.

Definition infer_valid (σ : store) (e : expr) (r : rule) (ps : list judgment)
    : option (nat * value * store * trace) :=
  match r, ps with
  | ByValid, [p] =>
      given (k, v, σ', T) := evaluates σ e p in
      provided is_contained σ e in
      provided allocates_outside T (reachable_set σ e) in
      Some (k, v, σ', T)
  | _, _ => None
  end.

Definition yields (inferred : option (nat * value * store * trace)) k v σ T : bool :=
  match inferred with
  | Some (k0, v0, σ0, T0) => Nat.eqb k0 k && same_value v0 v && same_store σ0 σ && same_trace T0 T
  | None => false
  end.

Definition adjusts (inferred : option (nat * store * trace)) k σ T : bool :=
  match inferred with
  | Some (k0, σ0, T0) => Nat.eqb k0 k && same_store σ0 σ && same_trace T0 T
  | None => false
  end.

(** Whether [r] concludes [j] from exactly the premises [ps], in that order. *)
Definition check_step (j : judgment) (r : rule) (ps : list judgment) : bool :=
  match j with
  | JEvaluation σ e k v σ' T => yields (infer_evaluation σ e v r ps) k v σ' T
  | JPropagation σ T k σ' T' => adjusts (infer_propagation σ T r ps) k σ' T'
  | JValid σ e k v σ' T => yields (infer_valid σ e r ps) k v σ' T
  end.

(** No rule has more than two premises. Listing the cases keeps the recursion first-order. *)
Fixpoint check (d : derivation) : bool :=
  match d with
  | Step j r ds =>
      check_step j r (conclusions ds) &&
      match ds with
      | [] => true
      | [d1] => check d1
      | [d1; d2] => check d1 && check d2
      | _ => false
      end
  end.
