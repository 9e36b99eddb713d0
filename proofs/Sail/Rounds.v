(** Runs a SAIL program, and then propagates each of a list of changes to its input. *)

From Adjudge.Sail Require Export Algorithm.

(** What one round leaves for its caller, and for the next round. *)
Record round := Round {
  input : store;
  answer : value;
  output : store;
  past : history;
  final : state history
}.

Definition change := list (loc * value).

Fixpoint above_entries (entries : change) (bound : loc) : loc :=
  match entries with
  | [] => bound
  | (l, v) :: rest => above_entries rest (above (l :: value_locations v) bound)
  end.

Fixpoint above_changes (changes : list change) (bound : loc) : loc :=
  match changes with [] => bound | c :: rest => above_changes rest (above_entries c bound) end.

(** Allocation starts above every location that any round's input mentions. *)
Definition first_fresh (σ : store) (e : expr) (changes : list change) : loc :=
  above_changes (entries σ :: changes) (above (locations e) 1%positive).

Definition first_round (fuel : nat) (fresh : loc) (σ : store) (e : expr) : result store expr round :=
  let! Evaluated v σ' h s := evaluate (S fuel) Nothing 0 (State fuel fresh 0 0 []) σ e in
  Done (Round σ v σ' h s).

(** A change overrides entries of the last round's *initial* store. *)
Definition next_round (fuel : nat) (last : round) (c : change) : result store expr round :=
  let σ := put_all c (input last) in
  let! Propagated σ' h s :=
    propagate (S fuel) (index (past last) Nothing) (State fuel (next (final last)) 0 0 []) σ (past last) in
  Done (Round σ (answer last) σ' h s).

Fixpoint rounds_from (fuel : nat) (this : result store expr round) (changes : list change)
    : list (result store expr round) :=
  this :: match this, changes with
          | Done last, c :: rest => rounds_from fuel (next_round fuel last c) rest
          | _, _ => []
          end.

(** The evaluation, then one propagation for each change, up to the first round that fails. Each round
    may take [fuel] steps. *)
Definition run (fuel : nat) (σ : store) (e : expr) (changes : list change) : list (result store expr round) :=
  rounds_from fuel (first_round fuel (first_fresh σ e changes) σ e) changes.
