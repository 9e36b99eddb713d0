(** The lookups and updates that IL's rules have as side conditions. *)

From Adjudge.Il Require Export Syntax.

Notation "'let?' parts := first 'in' rest" :=
  (match first with Some parts => rest | None => None end)
  (at level 200, parts pattern, first at level 200, rest at level 200, only parsing).

(** [ρ[x ↦ b]] *)
Definition extend (x : name) (b : binding) (ρ : environment) : environment :=
  if Pos.eqb x blank then ρ else put x b ρ.

(** [ρ(a)] *)
Definition word_of (ρ : environment) (a : atom) : option word :=
  match a with
  | Lit n => Some (Int n)
  | Var x => match get x ρ with Some (Word w) => Some w | _ => None end
  end.

Fixpoint words_of (ρ : environment) (atoms : list atom) : option (list word) :=
  match atoms with
  | [] => Some []
  | a :: rest => let? w := word_of ρ a in let? ws := words_of ρ rest in Some (w :: ws)
  end.

(** [ρ[x, … ↦ ν, …]], for as many words as names. *)
Fixpoint extend_all (xs : list name) (ws : list word) (ρ : environment) : option environment :=
  match xs, ws with
  | [], [] => Some ρ
  | x :: xs, w :: ws => extend_all xs ws (extend x (Word w) ρ)
  | _, _ => None
  end.

(** [ρ[x, … ↦ ν, …]] and [e], where [ρ(f) = fun f(x, …) = e]. *)
Definition enter (ρ : environment) (f : name) (ws : list word) : option (environment * expr) :=
  match get f ρ with
  | Some (Function own xs body) =>
      if Pos.eqb own f then let? ρ' := extend_all xs ws ρ in Some (ρ', body) else None
  | _ => None
  end.

Definition word_eq_dec (a b : word) : {a = b} + {a ≠ b}.
Proof. decide equality; [apply Z.eq_dec | apply Pos.eq_dec]. Defined.

Definition truth (b : bool) : word := Int (if b then 1 else 0).

(** [primapp]. Only [=] and [!=] take locations. *)
Definition primitive (o : operator) (w1 w2 : word) : option word :=
  match o, w1, w2 with
  | Equal, _, _ => Some (truth (if word_eq_dec w1 w2 then true else false))
  | NotEqual, _, _ => Some (truth (if word_eq_dec w1 w2 then false else true))
  | _, Int a, Int b =>
      match operate o a b with Number n => Some (Int n) | Truth b => Some (truth b) | Undefined => None end
  | _, _, _ => None
  end.

(** The key of a cell, if a block of this size has it. *)
Definition cell (size offset : Z) : option positive :=
  if Z.leb 0 offset && Z.ltb offset size then Some (Z.to_pos (Z.add offset 1)) else None.

(** [σ] with a new block at [l]. Garbage counts as inside the domain. *)
Definition allocate (σ : store) (l : loc) (size : Z) : option store :=
  if has l σ || Z.ltb size 0 then None else Some (put l (Block size Nothing) σ).

(** [σ(l[offset])] *)
Definition load (σ : store) (l : loc) (offset : Z) : option word :=
  match get l σ with
  | Some (Block size cells) => let? key := cell size offset in get key cells
  | _ => None
  end.

(** [σ[l[offset] ↦ w]] *)
Definition assign (σ : store) (l : loc) (offset : Z) (w : word) : option store :=
  match get l σ with
  | Some (Block size cells) => let? key := cell size offset in Some (put l (Block size (put key w cells)) σ)
  | _ => None
  end.

(** The expressions of R.1 to R.5. *)
Definition is_untraced (e : expr) : bool :=
  match e with LetFun _ _ _ _ | Prim _ _ _ _ _ | If _ _ _ | Call _ _ => true | _ => false end.

(** The actions that U.2 discards. *)
Definition is_plain (t : action) : bool :=
  match t with AAlloc _ _ | APush _ => false | _ => true end.

(** R.1 to R.5, which look at neither the store nor the stack. *)
Definition silent (ρ : environment) (e : expr) : option (environment * expr) :=
  match e with
  | LetFun f xs body rest => Some (extend f (Function f xs body) ρ, rest)
  | Prim x o a1 a2 rest =>
      let? w1 := word_of ρ a1 in let? w2 := word_of ρ a2 in
      let? w := primitive o w1 w2 in Some (extend x (Word w) ρ, rest)
  | If test e1 e2 => let? w := word_of ρ test in Some (ρ, if word_eq_dec w (Int 0) then e2 else e1)
  | Call f arguments => let? ws := words_of ρ arguments in enter ρ f ws
  | _ => None
  end.
