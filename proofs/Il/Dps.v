(** Destination-passing conversion (Figure 17). *)

From Adjudge Require Import Strategy.
From Adjudge.Il Require Export Live.

(** Every name that [e] binds or uses, before [found]. *)
Fixpoint names (e : expr) (found : list name) : list name :=
  match e with
  | LetFun f xs body rest => f :: xs ++ names body (names rest found)
  | Prim x _ a1 a2 rest => x :: variables [a1; a2] ++ names rest found
  | If test e1 e2 => variables [test] ++ names e1 (names e2 found)
  | Call f arguments => f :: variables arguments ++ found
  | Store x i rest => x :: variables (operands i) ++ names rest found
  | Memo body | Update body => names body found
  | Push f body => f :: names body found
  | Pop results => variables results ++ found
  end.

Fixpoint given_names (bindings : list (name * binding)) (found : list name) : list name :=
  match bindings with
  | [] => found
  | (x, Word _) :: rest => x :: given_names rest found
  | (x, Function f xs body) :: rest => x :: f :: xs ++ names body (given_names rest found)
  end.

(** The least name above [_] and all the names of the program. *)
Definition first_fresh_name (ρ : environment) (e : expr) : name :=
  above (given_names (entries ρ) (names e [])) (Pos.succ blank).

(** The name and the number of parameters of each definition in [e], before [found]. *)
Fixpoint signatures (e : expr) (found : list (name * nat)) : list (name * nat) :=
  match e with
  | LetFun f xs body rest => (f, length xs) :: signatures body (signatures rest found)
  | If _ e1 e2 => signatures e1 (signatures e2 found)
  | Prim _ _ _ _ rest | Store _ _ rest | Memo rest | Update rest | Push _ rest => signatures rest found
  | Call _ _ | Pop _ => found
  end.

Fixpoint given_signatures (bindings : list (name * binding)) (found : list (name * nat))
    : list (name * nat) :=
  match bindings with
  | [] => found
  | (_, Word _) :: rest => given_signatures rest found
  | (_, Function f xs body) :: rest => (f, length xs) :: signatures body (given_signatures rest found)
  end.

Definition program_signatures (ρ : environment) (e : expr) : list (name * nat) :=
  given_signatures (entries ρ) (signatures e []).

(** [Arity(f)] *)
Definition arity (arities : trie nat) (f : name) : nat :=
  match get f arities with Some n => n | None => O end.

Fixpoint atoms (xs : list name) : list atom :=
  match xs with [] => [] | x :: rest => Var x :: atoms rest end.

(** Writes [results] to [y], from [offset] on, and returns [y]. *)
Fixpoint write_results (y : name) (offset : Z) (results : list atom) : expr :=
  match results with
  | [] => Pop [Var y]
  | a :: rest => Store blank (Write (Var y) (Lit offset) a) (write_results y (Z.add offset 1) rest)
  end.

(** Reads [xs] from [z], from [offset] on, and goes on with [e]. *)
Fixpoint read_results (z : name) (offset : Z) (xs : list name) (e : expr) : expr :=
  match xs with
  | [] => e
  | x :: rest => Store x (Read (Var z) (Lit offset)) (read_results z (Z.add offset 1) rest e)
  end.

(** [⟦push f do e⟧y], where [body] is [⟦e⟧z']. *)
Definition wrap_push (f y f' z z' : name) (xs : list name) (body : expr) : expr :=
  LetFun f' [z] (Update (read_results z 0 xs (Call f (atoms xs ++ [Var y]))))
    (Push f' (Memo (Store z' (Alloc (Lit (Z.of_nat (length xs)))) body))).

(** Here and below, [next] is the first unused name, and the result comes with the new one. *)
Fixpoint fresh_names (how_many : nat) (next : name) : list name * name :=
  match how_many with
  | O => ([], next)
  | S fewer => let '(xs, later) := fresh_names fewer (Pos.succ next) in (next :: xs, later)
  end.

(** [⟦e⟧y] *)
Fixpoint dps_expr (arities : trie nat) (e : expr) (y next : name) : expr * name :=
  match e with
  | LetFun f xs body rest =>
      let '(body', next1) := dps_expr arities body next (Pos.succ next) in
      let '(rest', next2) := dps_expr arities rest y next1 in
      (LetFun f (xs ++ [next]) body' rest', next2)
  | Prim x o a1 a2 rest =>
      let '(rest', next1) := dps_expr arities rest y next in (Prim x o a1 a2 rest', next1)
  | If test e1 e2 =>
      let '(e1', next1) := dps_expr arities e1 y next in
      let '(e2', next2) := dps_expr arities e2 y next1 in
      (If test e1' e2', next2)
  | Call f arguments => (Call f (arguments ++ [Var y]), next)
  | Store x i rest => let '(rest', next1) := dps_expr arities rest y next in (Store x i rest', next1)
  | Memo body => let '(body', next1) := dps_expr arities body y next in (Memo body', next1)
  | Update body => let '(body', next1) := dps_expr arities body y next in (Update body', next1)
  | Push f body =>
      let z := Pos.succ next in
      let z' := Pos.succ z in
      let '(xs, next1) := fresh_names (arity arities f) (Pos.succ z') in
      let '(body', next2) := dps_expr arities body z' next1 in
      (wrap_push f y next z z' xs body', next2)
  | Pop results => (write_results y 0 results, next)
  end.

(** [⟦ρ⟧], for the entries of [ρ]. *)
Fixpoint dps_bindings (arities : trie nat) (bindings : list (name * binding)) (next : name)
    : environment * name :=
  match bindings with
  | [] => (Nothing, next)
  | (x, Word w) :: rest => let '(ρ', next1) := dps_bindings arities rest next in (put x (Word w) ρ', next1)
  | (x, Function f xs body) :: rest =>
      let '(body', next1) := dps_expr arities body next (Pos.succ next) in
      let '(ρ', next2) := dps_bindings arities rest next1 in
      (put x (Function f (xs ++ [next]) body') ρ', next2)
  end.

(** [⟦ρ⟧] and [let d = alloc(n) in ⟦e⟧d], for a program with [n] results. *)
Definition dps (ρ : environment) (e : expr) (n : Z) : environment * expr :=
  let arities := put_all (program_signatures ρ e) Nothing in
  let d := first_fresh_name ρ e in
  let '(ρ', next) := dps_bindings arities (entries ρ) (Pos.succ d) in
  let '(e', _) := dps_expr arities e d next in
  (ρ', Store d (Alloc (Lit n)) e').
