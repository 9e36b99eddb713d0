(** IL's programs (Figure 9), machine components (Figure 10) and traces (Figure 13). *)

From Adjudge Require Export Prelude Trie Operator.

Definition name := positive.

(** [_], the binder that binds nothing. *)
Definition blank : name := 1%positive.

Inductive atom := Var (x : name) | Lit (n : Z).

Inductive instruction :=
| Alloc (size : atom)
| Read (block offset : atom)
| Write (block offset contents : atom).

Inductive expr :=
| LetFun (f : name) (parameters : list name) (body rest : expr)
| Prim (x : name) (o : operator) (a1 a2 : atom) (rest : expr)
| If (test : atom) (e1 e2 : expr)
| Call (f : name) (arguments : list atom)
| Store (x : name) (i : instruction) (rest : expr)
| Memo (body : expr)
| Update (body : expr)
| Push (f : name) (body : expr)
| Pop (results : list atom).

Inductive word := Int (n : Z) | Loc (l : loc).

Inductive binding := Word (w : word) | Function (f : name) (parameters : list name) (body : expr).

Definition environment := trie binding.

(** Offset [n] has the key [n + 1], and a cell with no entry holds [bot]. *)
Inductive block := Garbage | Block (size : Z) (cells : trie word).

Definition store := trie block.

(** The top frame comes first. *)
Definition stack := list (environment * name).

Inductive command := Expr (e : expr) | Vals (ws : list word) | Propagate.

Inductive action :=
| AAlloc (l : loc) (size : Z)
| ARead (l : loc) (offset : Z) (w : word)
| AWrite (l : loc) (offset : Z) (w : word)
| AMemo (ρ : environment) (e : expr)
| AUpdate (ρ : environment) (e : expr)
| APush (T : list action)
| AVals (ws : list word).

Definition trace := list action.

Inductive entry := Action (t : action) | Box | BoxPlus (T : trace) | BoxMinus (T : trace).

(** The newest entry comes first. *)
Definition context := list entry.

(** [σ, κ, ρ, α] *)
Inductive configuration := Configuration (σ : store) (κ : stack) (ρ : environment) (α : command).

(** [(Π, T), σ, κ, ρ, α] *)
Inductive traced := Traced (Π : context) (T : trace) (σ : store) (κ : stack) (ρ : environment) (α : command).

(** [(Π, T), T'], a zipper on its way back. *)
Inductive rewinder := Rewinder (Π : context) (T gathered : trace).

Definition store_of (c : traced) : store := let 'Traced _ _ σ _ _ _ := c in σ.
