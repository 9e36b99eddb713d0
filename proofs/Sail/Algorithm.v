(** A deterministic evaluator and change propagator for SAIL (section 5.2), with fresh allocation and a
    memo table. [Strategy.v] explains the stamps. *)

From Adjudge Require Export Strategy.
From Adjudge.Sail Require Export Syntax Instantiate.

(** A trace, with its memo points. Each has what a hit needs: the store in which its body gave its value. *)
Inductive history :=
| HEmpty
| HLet (h1 h2 : history)
| HMod (l : loc) (v : value)
| HWrite (l : loc) (v : value)
| HRead (l : loc) (v : value) (body : expr) (start stop : nat) (h : history)
| HMemo (key : positive) (σ : store) (body : expr) (v : value) (start stop : nat) (h : history).

Fixpoint erase (h : history) : trace :=
  match h with
  | HEmpty => TEmpty
  | HLet h1 h2 => TLet (erase h1) (erase h2)
  | HMod l v => TMod l v
  | HWrite l v => TWrite l v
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
  | Value a | Mod a | Fst a | Snd a => hash_value a hash
  | Prim _ a b | Apply a b | Write a b => hash_value b (hash_value a hash)
  | Read a e => hash_expr e (hash_value a hash)
  | Memo e => hash_expr e hash
  | Let e1 e2 => hash_expr e2 (hash_expr e1 hash)
  | Case a e1 e2 => hash_expr e2 (hash_expr e1 (hash_value a hash))
  end.

(** Adds the memo points of [h], which come before all those of [later]. *)
Fixpoint index (h : history) (later : table history) : table history :=
  match h with
  | HEmpty | HMod _ _ | HWrite _ _ => later
  | HLet h1 h2 => index h1 (index h2 later)
  | HRead _ _ _ _ _ inner => index inner later
  | HMemo key _ _ _ _ _ inner => remember key h (index inner later)
  end.

(** The earliest memo point for [e] between the stamps [from] and [limit], with its value and its end. *)
Fixpoint match_memo (points : list history) (e : expr) (from limit : nat) : option (history * value * nat) :=
  match points with
  | [] => None
  | (HMemo _ _ body v start stop _ as point) :: rest =>
      if Nat.leb from start then
        if Nat.leb stop limit then
          if expr_eq_dec body e then Some (point, v, stop) else match_memo rest e from limit
        else match_memo rest e from limit
      else match_memo rest e from limit
  | _ :: rest => match_memo rest e from limit
  end.

Inductive evaluated := Evaluated (v : value) (σ : store) (h : history) (s : state history).
Inductive propagated := Propagated (σ : store) (h : history) (s : state history).

(** [fuel] bounds the depth, for Coq's sake. The state's [gas] bounds the steps, and runs out first. *)
Fixpoint evaluate (fuel : nat) (memos : table history) (limit : nat) (s : state history) (σ : store)
    (e : expr) : result store expr evaluated :=
  match fuel, spend s with
  | S fuel, Some s =>
      match e with
      | Value v => Done (Evaluated v σ HEmpty s)
      | Prim o v1 v2 =>
          match primitive o v1 v2 with Some v => Done (Evaluated v σ HEmpty s) | None => Stuck σ e end
      | Apply (Fun body) v => evaluate fuel memos limit s σ (instantiate v body)
      | Let e1 e2 =>
          let! Evaluated v1 σ1 h1 s := evaluate fuel memos limit s σ e1 in
          let! Evaluated v2 σ2 h2 s := evaluate fuel memos limit s σ1 (instantiate v1 e2) in
          Done (Evaluated v2 σ2 (HLet h1 h2) s)
      | Mod v => Done (Evaluated (Loc (next s)) (put (next s) v σ) (HMod (next s) v) (allocate s))
      | Read (Loc l) body =>
          match get l σ with
          | Some v =>
              let! Evaluated u σ' h s' :=
                evaluate fuel memos limit (log (ReadAfresh l) s) σ (instantiate v body) in
              match u with
              | Unit => Done (Evaluated Unit σ' (HRead l v body (clock s) (clock s') h) s')
              | _ => Stuck σ e
              end
          | None => Stuck σ e
          end
      | Write (Loc l) v => Done (Evaluated Unit (put l v σ) (HWrite l v) s)
      | Memo body =>
          let key := key_of_hash (hash_expr body 1) in
          match match_memo (bucket key memos) body (now s) limit with
          | Some (point, v, stop) =>
              let! Propagated σ' h s' := propagate fuel memos (log (Hit point) s) σ point in
              Done (Evaluated v σ' h (seek stop s'))
          | None =>
              let! Evaluated v σ' h s' := evaluate fuel memos limit (tick (log Missed s)) σ body in
              Done (Evaluated v σ' (HMemo key σ body v (clock s) (clock s') h) s')
          end
      | Fst (Pair v _) | Snd (Pair _ v) => Done (Evaluated v σ HEmpty s)
      | Case (Inl v) branch _ | Case (Inr v) _ branch => evaluate fuel memos limit s σ (instantiate v branch)
      | _ => Stuck σ e
      end
  | _, _ => OutOfFuel
  end

with propagate (fuel : nat) (memos : table history) (s : state history) (σ : store) (h : history)
    : result store expr propagated :=
  match fuel, spend s with
  | S fuel, Some s =>
      match h with
      | HEmpty => Done (Propagated σ h s)
      | HMod l v => Done (Propagated (put l v σ) h (tick s))
      | HWrite l v => Done (Propagated (put l v σ) h s)
      | HLet h1 h2 =>
          let! Propagated σ1 h1' s := propagate fuel memos s σ h1 in
          let! Propagated σ2 h2' s := propagate fuel memos s σ1 h2 in
          Done (Propagated σ2 (HLet h1' h2') s)
      | HRead l recorded body start stop inner =>
          match get l σ with
          | Some v =>
              if value_eq_dec v recorded then
                let! Propagated σ' inner' s' := propagate fuel memos (log (ReadKept l) s) σ inner in
                Done (Propagated σ' (HRead l v body (clock s) (clock s') inner') s')
              else
                let! Evaluated u σ' inner' s' :=
                  evaluate fuel memos stop (seek start (log (ReadChanged l) s)) σ (instantiate v body) in
                match u with
                | Unit => Done (Propagated σ' (HRead l v body (clock s) (clock s') inner') s')
                | _ => Stuck σ (Read (Loc l) body)
                end
          | None => Stuck σ (Read (Loc l) body)
          end
      | HMemo key _ body v _ _ inner =>
          let! Propagated σ' inner' s' := propagate fuel memos (tick s) σ inner in
          Done (Propagated σ' (HMemo key σ body v (clock s) (clock s') inner') s')
      end
  | _, _ => OutOfFuel
  end.
