(** The checker at work. Each rejected derivation comes with an accepted twin, from which it differs in one
    side condition or in one step's shape. *)

From Adjudge.Sail Require Import CheckerFacts.

Local Notation a := 1%positive.
Local Notation b := 2%positive.
Local Notation c := 3%positive.

(** [read @a as x in write @b <- x], where [@a] holds [n]. *)
Local Definition body := Write (Loc b) (Var 0).
Local Definition copy := Read (Loc a) body.
Local Definition before n : store := put a (Int n) (put b Unit Nothing).
Local Definition after n := put b (Int n) (before n).
Local Definition copied n := TRead a (Int n) body (TWrite b (Int n)).

Local Definition writing n : derivation :=
  Step (JEvaluation (before n) (Write (Loc b) (Int n)) 1 Unit (after n) (TWrite b (Int n))) ByWrite [].

Local Definition copying n r ds : derivation :=
  Step (JEvaluation (before n) copy 2 Unit (after n) (copied n)) r ds.

Local Definition memo_hit old new : derivation :=
  Step (JEvaluation (before new) (Memo copy) 4 Unit (after new) (copied new)) ByMemo
    [ copying old ByRead [writing old];
      Step (JPropagation (before new) (copied old) 2 (after new) (copied new)) ByReadCh [writing new] ].

Example memo_hit_accepted :
  check (memo_hit 5 7) = true ∧ evaluation (before 7) (Memo copy) 4 Unit (after 7) (copied 7).
Proof. split; [|apply (check_sound (memo_hit 5 7))]; vm_compute; reflexivity. Qed.

Example memo_hit_has_derivation :
  let j := JEvaluation (before 7) (Memo copy) 4 Unit (after 7) (copied 7) in
  holds j ∧ ∃ d, conclusion d = j ∧ check d = true.
Proof. split; [|apply check_complete]; apply memo_hit_accepted. Qed.

Example unchanged_read_rejected : check (memo_hit 7 7) = false.
Proof. reflexivity. Qed.

Example wrong_shapes_rejected :
  check (copying 7 ByRead [writing 7]) = true ∧
  check (copying 7 ByReadCh [writing 7]) = false ∧
  check (copying 7 ByRead []) = false ∧
  check (copying 7 ByRead [writing 7; writing 7]) = false.
Proof. by vm_compute. Qed.

Local Definition allocating σ v l : derivation :=
  Step (JEvaluation σ (Mod v) 1 (Loc l) (put l v σ) (TMod l v)) ByMod [].

Local Definition allocating_twice l m : derivation :=
  let σ := put l Unit Nothing in
  let T := TLet (TMod l Unit) (TMod m Unit) in
  Step (JEvaluation Nothing (Let (Mod Unit) (Mod Unit)) 3 (Loc m) (put m Unit σ) T) ByLet
    [allocating Nothing Unit l; allocating σ Unit m].

Example double_allocation_rejected :
  check (allocating_twice a b) = true ∧ check (allocating_twice a a) = false.
Proof. by vm_compute. Qed.

(** [mod @a], allocated at [l]. *)
Local Definition validly σ l : derivation :=
  Step (JValid σ (Mod (Loc a)) 1 (Loc l) (put l (Loc a) σ) (TMod l (Loc a))) ByValid [allocating σ (Loc a) l].

Local Definition cycle : store := put a (Loc b) (put b (Loc a) Nothing).

Example cyclic_input_accepted : valid cycle (Mod (Loc a)) 1 (Loc c) (put c (Loc a) cycle) (TMod c (Loc a)).
Proof. apply (check_sound (validly cycle c)); vm_compute; reflexivity. Qed.

Example allocation_over_input_rejected : check (validly cycle b) = false.
Proof. reflexivity. Qed.

Example dangling_input_rejected : check (validly (put a (Loc b) Nothing) c) = false.
Proof. reflexivity. Qed.
