(** A deterministic evaluator and change propagator for AML (section 5), with fresh allocation and a
    memo table. [Strategy.v] explains the stamps. *)

From Adjudge Require Export Strategy.
From Adjudge.Aml Require Export Syntax Instantiate.

(** What a memo point's body gave: a stable one returned a value, and a changeable one wrote a target. *)
Inductive delivery := Returned (v : value) | Wrote (target : loc).

(** A trace, with its memo points. Each has what a hit needs: the store in which its body was evaluated. *)
Inductive history :=
| HEmpty
| HMod (l : loc) (h : history)
| HLet (h1 h2 : history)
| HWrite (v : value)
| HRead (l : loc) (v : value) (body : expr) (start stop : nat) (h : history)
| HMemo (key : positive) (σ : store) (body : expr) (d : delivery) (start stop : nat) (h : history).

Fixpoint erase (h : history) : trace :=
  match h with
  | HEmpty => TEmpty
  | HMod l h => TMod l (erase h)
  | HLet h1 h2 => TLet (erase h1) (erase h2)
  | HWrite v => TWrite v
  | HRead l v body _ _ h => TRead l v body (erase h)
  | HMemo _ _ _ _ _ _ h => erase h
  end.

(** Two uses of one [memo] differ in the numbers and locations that were substituted into it. *)
Fixpoint hash_value (v : value) (hash : Z) : Z :=
  match v with
  | Unit | Var _ => hash
  | Int n => mix hash n
  | Loc l => mix hash (Zpos l)
  | Pair a b => hash_value b (hash_value a hash)
  | Inl a => hash_value a (mix hash 1)
  | Inr a => hash_value a (mix hash 2)
  | Fun e => hash_expr e hash
  end
with hash_expr (e : expr) (hash : Z) : Z :=
  match e with
  | Value a | Not a | Write a => hash_value a hash
  | Prim _ a b | Apply _ a b => hash_value b (hash_value a hash)
  | Read a e | LetStar a e => hash_expr e (hash_value a hash)
  | Mod e | Memo e => hash_expr e hash
  | Let e1 e2 => hash_expr e2 (hash_expr e1 hash)
  | Case a e1 e2 => hash_expr e2 (hash_expr e1 (hash_value a hash))
  end.

(** Adds the memo points of [h], which come before all those of [later]. *)
Fixpoint index (h : history) (later : table history) : table history :=
  match h with
  | HEmpty | HWrite _ => later
  | HLet h1 h2 => index h1 (index h2 later)
  | HMod _ inner | HRead _ _ _ _ _ inner => index inner later
  | HMemo key _ _ _ _ _ inner => remember key h (index inner later)
  end.

(** The earliest memo point for [e] between the stamps [from] and [limit], with what it gave and its end. *)
Fixpoint match_memo (points : list history) (e : expr) (from limit : nat)
    : option (history * delivery * nat) :=
  match points with
  | [] => None
  | (HMemo _ _ body d start stop _ as point) :: rest =>
      if Nat.leb from start then
        if Nat.leb stop limit then
          if expr_eq_dec body e then Some (point, d, stop) else match_memo rest e from limit
        else match_memo rest e from limit
      else match_memo rest e from limit
  | _ :: rest => match_memo rest e from limit
  end.

(** The premise of [apply], [let*] or [case], which are the same in both modes. *)
Definition hand_over (m : mode) (e : expr) : option expr :=
  match e with
  | Apply m' (Fun body as f) v =>
      if mode_eq_dec m' m
      then if mode_eq_dec (mode_of body) m then Some (instantiate2 f v body) else None
      else None
  | LetStar (Pair v1 v2) body => Some (instantiate2 v1 v2 body)
  | Case (Inl v) branch _ | Case (Inr v) _ branch => Some (instantiate v branch)
  | _ => None
  end.

Inductive evaluated := Evaluated (v : value) (σ : store) (h : history) (s : state history).
Inductive stored := Stored (σ : store) (h : history) (s : state history).

(** [fuel] bounds the depth, for Coq's sake. The state's [gas] bounds the steps, and runs out first. *)
Fixpoint evaluate (fuel : nat) (memos : table history) (limit : nat) (s : state history) (σ : store)
    (e : expr) : result store expr evaluated :=
  match fuel, spend s with
  | S fuel, Some s =>
      match e with
      | Value v => Done (Evaluated v σ HEmpty s)
      | Prim _ _ _ | Not _ =>
          match primitive e with Some v => Done (Evaluated v σ HEmpty s) | None => Stuck σ e end
      | Mod body =>
          let! Stored σ' h s' := evaluate_into fuel memos limit (allocate s) σ (next s) body in
          Done (Evaluated (Loc (next s)) σ' (HMod (next s) h) s')
      | Memo body =>
          let key := key_of_hash (hash_expr body 1) in
          match match_memo (bucket key memos) body (now s) limit with
          | Some (point, Returned v, stop) =>
              let! Stored σ' h s' := propagate fuel memos (log (Hit point) s) σ point in
              Done (Evaluated v σ' h (seek stop s'))
          | _ =>
              let! Evaluated v σ' h s' := evaluate fuel memos limit (tick (log Missed s)) σ body in
              Done (Evaluated v σ' (HMemo key σ body (Returned v) (clock s) (clock s') h) s')
          end
      | Let e1 e2 =>
          let! Evaluated v1 σ1 h1 s := evaluate fuel memos limit s σ e1 in
          let! Evaluated v2 σ2 h2 s := evaluate fuel memos limit s σ1 (instantiate v1 e2) in
          Done (Evaluated v2 σ2 (HLet h1 h2) s)
      | _ => match hand_over Stable e with Some e' => evaluate fuel memos limit s σ e' | None => Stuck σ e end
      end
  | _, _ => OutOfFuel
  end

with evaluate_into (fuel : nat) (memos : table history) (limit : nat) (s : state history) (σ : store)
    (target : loc) (e : expr) : result store expr stored :=
  match fuel, spend s with
  | S fuel, Some s =>
      match e with
      | Write v => Done (Stored (put target v σ) (HWrite v) s)
      | Read (Loc l) body =>
          match get l σ with
          | Some v =>
              let! Stored σ' h s' :=
                evaluate_into fuel memos limit (log (ReadAfresh l) s) σ target (instantiate v body) in
              Done (Stored σ' (HRead l v body (clock s) (clock s') h) s')
          | None => Stuck σ e
          end
      | Memo body =>
          let key := key_of_hash (hash_expr body 1) in
          match match_memo (bucket key memos) body (now s) limit with
          | Some (point, Wrote _, stop) =>
              let! Stored σ' h s' := propagate_into fuel memos (log (Hit point) s) σ target point in
              Done (Stored σ' h (seek stop s'))
          | _ =>
              let! Stored σ' h s' := evaluate_into fuel memos limit (tick (log Missed s)) σ target body in
              Done (Stored σ' (HMemo key σ body (Wrote target) (clock s) (clock s') h) s')
          end
      | Let e1 e2 =>
          let! Evaluated v σ1 h1 s := evaluate fuel memos limit s σ e1 in
          let! Stored σ2 h2 s := evaluate_into fuel memos limit s σ1 target (instantiate v e2) in
          Done (Stored σ2 (HLet h1 h2) s)
      | _ =>
          match hand_over Changeable e with
          | Some e' => evaluate_into fuel memos limit s σ target e'
          | None => Stuck σ e
          end
      end
  | _, _ => OutOfFuel
  end

(** Evaluation makes no history of the other mode, so the last cases here and below never arise. *)
with propagate (fuel : nat) (memos : table history) (s : state history) (σ : store) (h : history)
    : result store expr stored :=
  match fuel, spend s with
  | S fuel, Some s =>
      match h with
      | HEmpty => Done (Stored σ h s)
      | HMod l inner =>
          let! Stored σ' inner' s := propagate_into fuel memos (tick s) σ l inner in
          Done (Stored σ' (HMod l inner') s)
      | HLet h1 h2 =>
          let! Stored σ1 h1' s := propagate fuel memos s σ h1 in
          let! Stored σ2 h2' s := propagate fuel memos s σ1 h2 in
          Done (Stored σ2 (HLet h1' h2') s)
      | HMemo key _ body d _ _ inner =>
          let! Stored σ' inner' s' := propagate fuel memos (tick s) σ inner in
          Done (Stored σ' (HMemo key σ body d (clock s) (clock s') inner') s')
      | HWrite _ | HRead _ _ _ _ _ _ => Stuck σ (Value Unit)
      end
  | _, _ => OutOfFuel
  end

with propagate_into (fuel : nat) (memos : table history) (s : state history) (σ : store) (target : loc)
    (h : history) : result store expr stored :=
  match fuel, spend s with
  | S fuel, Some s =>
      match h with
      | HWrite v => Done (Stored (put target v σ) h s)
      | HLet h1 h2 =>
          let! Stored σ1 h1' s := propagate fuel memos s σ h1 in
          let! Stored σ2 h2' s := propagate_into fuel memos s σ1 target h2 in
          Done (Stored σ2 (HLet h1' h2') s)
      | HRead l recorded body start stop inner =>
          match get l σ with
          | Some v =>
              let! Stored σ' inner' s' :=
                if value_eq_dec v recorded
                then propagate_into fuel memos (log (ReadKept l) s) σ target inner
                else evaluate_into fuel memos stop (seek start (log (ReadChanged l) s)) σ target
                       (instantiate v body) in
              Done (Stored σ' (HRead l v body (clock s) (clock s') inner') s')
          | None => Stuck σ (Read (Loc l) body)
          end
      | HMemo key _ body _ _ _ inner =>
          let! Stored σ' inner' s' := propagate_into fuel memos (tick s) σ target inner in
          Done (Stored σ' (HMemo key σ body (Wrote target) (clock s) (clock s') inner') s')
      | HEmpty | HMod _ _ => Stuck σ (Value Unit)
      end
  | _, _ => OutOfFuel
  end.
