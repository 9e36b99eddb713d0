(** Runs an IL program, and then propagates each of a list of changes to its store. *)

From Adjudge Require Import Strategy.
From Adjudge.Il Require Export Algorithm.

(** What one round leaves for its caller, and for the next round. *)
Record round := Round {
  input : store;
  start : traced;
  steps : list (tracing_rule * loc); (** The latest first, each with the location that E.1 would take. *)
  final_trace : trace;
  output : store;
  answer : list word;
  next_fresh : loc
}.

Inductive outcome := Completed (r : round) | StuckAt (c : traced) | Exhausted.

Definition change := list (loc * block).

Definition run_from (fuel : nat) (m : variant) (fresh : loc) (c : traced) : outcome :=
  match drive fuel fuel m (Progress c fresh Outermost NoFallback []) with
  | Halted (Progress last next _ _ steps) =>
      match finish last with
      | Some (T, σ', ws) => Completed (Round (store_of c) c steps T σ' ws next)
      | None => StuckAt last
      end
  | Unfinished => Exhausted
  end.

(** A change overrides blocks of the last round's *initial* store. Propagation cannot repair a read that
    no update guards; the round then evaluates the program, with the old trace to reuse. *)
Definition next_round (fuel : nat) (m : variant) (ρ : environment) (e : expr) (last : round) (c : change)
    : outcome :=
  let σ := put_all c (input last) in
  match run_from fuel m (next_fresh last) (Traced [] (final_trace last) σ [] Nothing Propagate) with
  | StuckAt (Traced _ _ _ _ _ Propagate) =>
      run_from fuel m (next_fresh last) (Traced [] (final_trace last) σ [] ρ (Expr e))
  | other => other
  end.

Fixpoint rounds_from (fuel : nat) (m : variant) (ρ : environment) (e : expr) (this : outcome)
    (changes : list change) : list outcome :=
  this :: match this, changes with
          | Completed last, c :: rest => rounds_from fuel m ρ e (next_round fuel m ρ e last c) rest
          | _, _ => []
          end.

Fixpoint in_cells (cells : list (positive * word)) (found : list loc) : list loc :=
  match cells with
  | [] => found
  | (_, Loc l) :: rest => in_cells rest (l :: found)
  | _ :: rest => in_cells rest found
  end.

Fixpoint in_bindings (bindings : list (name * binding)) : list loc :=
  match bindings with
  | [] => []
  | (_, Word (Loc l)) :: rest => l :: in_bindings rest
  | _ :: rest => in_bindings rest
  end.

Fixpoint above_blocks (blocks : change) (bound : loc) : loc :=
  match blocks with
  | [] => bound
  | (l, Garbage) :: rest => above_blocks rest (above [l] bound)
  | (l, Block _ cells) :: rest => above_blocks rest (above (in_cells (entries cells) [l]) bound)
  end.

Fixpoint above_changes (changes : list change) (bound : loc) : loc :=
  match changes with [] => bound | c :: rest => above_changes rest (above_blocks c bound) end.

(** Allocation starts above every location that any round's input mentions. *)
Definition first_fresh (σ : store) (ρ : environment) (changes : list change) : loc :=
  above_changes (entries σ :: changes) (above (in_bindings (entries ρ)) 1%positive).

(** The evaluation, then one round for each change, up to the first that fails. Each may make [fuel] moves. *)
Definition run (fuel : nat) (m : variant) (σ : store) (ρ : environment) (e : expr) (changes : list change)
    : list outcome :=
  rounds_from fuel m ρ e (run_from fuel m (first_fresh σ ρ changes) (Traced [] [] σ [] ρ (Expr e))) changes.
