(** Live variables (section 6.2), and what the two variants of the tracing machine keep in [M] and [U]. *)

From Adjudge.Il Require Export Operations.

Fixpoint variables (atoms : list atom) : list name :=
  match atoms with [] => [] | Var x :: rest => x :: variables rest | Lit _ :: rest => variables rest end.

Definition operands (i : instruction) : list atom :=
  match i with Alloc a => [a] | Read a b => [a; b] | Write a b c => [a; b; c] end.

(** [xs] without [x]. [_] binds nothing, so it hides nothing. *)
Fixpoint without (x : name) (xs : list name) : list name :=
  match xs with
  | [] => []
  | y :: rest => if Pos.eqb y x && negb (Pos.eqb x blank) then without x rest else y :: without x rest
  end.

Fixpoint without_all (bound xs : list name) : list name :=
  match bound with [] => xs | x :: rest => without x (without_all rest xs) end.

Fixpoint free (e : expr) : list name :=
  match e with
  | LetFun f xs body rest => without f (without_all xs (free body) ++ free rest)
  | Prim x _ a1 a2 rest => variables [a1; a2] ++ without x (free rest)
  | If test e1 e2 => variables [test] ++ free e1 ++ free e2
  | Call f arguments => f :: variables arguments
  | Store x i rest => variables (operands i) ++ without x (free rest)
  | Memo body | Update body => free body
  | Push f body => f :: free body
  | Pop results => variables results
  end.

(** Functions are dynamically scoped, so what a live function mentions is live too. *)
Inductive live (ρ : environment) (e : expr) : name → Prop :=
| live_free x :
    x ∈ free e → live ρ e x
| live_through f own xs body x :
    live ρ e f → get f ρ = Some (Function own xs body) → x ∈ without_all xs (free body) → live ρ e x.

(** Copies the bindings of [xs] from [ρ] to [kept], and gathers what the newly copied functions mention. *)
Fixpoint copy (ρ : environment) (xs : list name) (kept : environment) (found : list name)
    : environment * list name :=
  match xs with
  | [] => (kept, found)
  | x :: rest =>
      match get x kept, get x ρ with
      | None, Some (Function _ parameters body as b) =>
          copy ρ rest (put x b kept) (without_all parameters (free body) ++ found)
      | None, Some b => copy ρ rest (put x b kept) found
      | _, _ => copy ρ rest kept found
      end
  end.

Fixpoint copy_closure (rounds : nat) (ρ : environment) (xs : list name) (kept : environment) : environment :=
  match rounds, xs with
  | S rounds, _ :: _ => let '(kept, found) := copy ρ xs kept [] in copy_closure rounds ρ found kept
  | _, _ => kept
  end.

(** [ρ] restricted to the names that are [live] in [e]. Each round but the last copies a binding. *)
Definition live_part (ρ : environment) (e : expr) : environment :=
  copy_closure (S (length (entries ρ))) ρ (free e) Nothing.

Inductive variant := Printed | LiveVariables.

Definition keep (m : variant) (ρ : environment) (e : expr) : environment :=
  match m with Printed => ρ | LiveVariables => live_part ρ e end.
