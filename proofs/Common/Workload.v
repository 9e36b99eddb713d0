(** What the examples of the algorithms share: a linked list, a count of a round's work, and a way to pick a round. *)

From Adjudge Require Export StrategyFacts.

(** The entries of a list of [length] numbers from the location [l] on. Each number is its cell's location. *)
Fixpoint linked {A} (empty : A) (cell : Z → loc → A) (length : nat) (l : loc) : list (loc * A) :=
  match length with
  | O => [(l, empty)]
  | S length => (l, cell (Zpos l) (Pos.succ l)) :: linked empty cell length (Pos.succ l)
  end.

Record work := Work { reads_evaluated : nat; memo_hits : nat }.

Definition evaluates_read {H} (e : event H) : bool :=
  match e with ReadAfresh _ | ReadChanged _ => true | _ => false end.

Definition work_of {S E R H} (final : R → state H) (this : result S E R) : option work :=
  match this with
  | Done r =>
      let es := events (final r) in Some (Work (length (List.filter evaluates_read es)) (length (hits es)))
  | _ => None
  end.

(** Finds the round at an index of [results] that has a property, by computation. *)
Lemma round_at {S E R} (results : list (result S E R)) (i : nat) (P : R → Prop) :
  match results !! i with Some (Done r) => P r | _ => False end → ∃ r, Done r ∈ results ∧ P r.
Proof. destruct (results !! i) as [[r| |]|] eqn:Hat; [|done..]. eauto using elem_of_list_lookup_2. Qed.
