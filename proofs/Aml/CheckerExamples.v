(** The checker at work. Each rejected derivation comes with an accepted twin, from which it differs in one
    side condition or in one step's shape. *)

From Adjudge.Aml Require Import CheckerFacts.

Local Notation a := 1%positive.
Local Notation b := 2%positive.
Local Notation c := 3%positive.

(** [l <- read @a as x in write(x)], where [@a] holds [v]. *)
Local Definition body := Write (Var 0).
Local Definition copy := Read (Loc a) body.
Local Definition before v : store := put a v Nothing.
Local Definition after l v := put l v (before v).
Local Definition copied v := TRead a v body (TWrite v).

Local Definition writing l v : derivation :=
  Step (JChangeable (before v) l (Write v) (after l v) (TWrite v)) ByWrite [].

Local Definition copying l v r ds : derivation :=
  Step (JChangeable (before v) l copy (after l v) (copied v)) r ds.

(** Reuses, for the target [@b], a run into [l]. *)
Local Definition memo_hit l old new : derivation :=
  Step (JChangeable (before new) b (Memo copy) (after b new) (copied new)) ByMemoHit
    [ Step (JValidChangeable (before old) l copy (after l old) (copied old)) ByValid
        [copying l old ByRead [writing l old]];
      Step (JChangeablePropagation (before new) b (copied old) (after b new) (copied new)) ByReadCh
        [writing b new] ].

Example memo_hit_accepted :
  check (memo_hit c (Int 5) (Int 7)) = true ∧
  changeable (before (Int 7)) b (Memo copy) (after b (Int 7)) (copied (Int 7)).
Proof. split; [|apply (check_sound (memo_hit c (Int 5) (Int 7)))]; vm_compute; reflexivity. Qed.

Example memo_hit_has_derivation :
  let j := JChangeable (before (Int 7)) b (Memo copy) (after b (Int 7)) (copied (Int 7)) in
  holds j ∧ ∃ d, conclusion d = j ∧ check d = true.
Proof. split; [|apply check_complete]; apply memo_hit_accepted. Qed.

Example unchanged_read_rejected : check (memo_hit c (Int 7) (Int 7)) = false.
Proof. reflexivity. Qed.

Example reachable_target_rejected : check (memo_hit a (Int 5) (Int 7)) = false.
Proof. reflexivity. Qed.

Example cyclic_input_rejected : check (memo_hit c (Loc a) (Int 7)) = false.
Proof. reflexivity. Qed.

Example dangling_input_rejected : check (memo_hit c (Loc b) (Int 7)) = false.
Proof. reflexivity. Qed.

Example wrong_shapes_rejected :
  check (copying b Unit ByRead [writing b Unit]) = true ∧
  check (copying b Unit ByReadCh [writing b Unit]) = false ∧
  check (copying b Unit ByRead []) = false ∧
  check (copying b Unit ByRead [writing b Unit; writing b Unit]) = false.
Proof. by vm_compute. Qed.

(** [mod (read @a as x in write(x))], allocated at [l]. *)
Local Definition validly l : derivation :=
  let results J := J (before Unit) (Mod copy) (Loc l) (after l Unit) (TMod l (copied Unit)) in
  Step (results JValidStable) ByValid [Step (results JStable) ByMod [copying l Unit ByRead [writing l Unit]]].

Example allocation_over_input_rejected : check (validly b) = true ∧ check (validly a) = false.
Proof. by vm_compute. Qed.

Local Definition lifting L : derivation :=
  Step (JWellFormed (before Unit) (Value (Loc a)) (Value Unit) L) ByLoc
    [Step (JWellFormed (before Unit) (Value Unit) (Value Unit) []) ByConst []].

Example lists_compare_as_sets : well_formed (before Unit) (Value (Loc a)) (Value Unit) [a; a].
Proof. apply (check_sound (lifting [a; a])); vm_compute; reflexivity. Qed.

Example wrong_sets_rejected : check (lifting []) = false ∧ check (lifting [a; b]) = false.
Proof. by vm_compute. Qed.

Local Definition returning v : derivation := Step (JPure (Write v) v) ByWrite [].

Example pure_accepted : pure (Write Unit) Unit.
Proof. apply (check_sound (returning Unit)); vm_compute; reflexivity. Qed.

Example pure_location_rejected : check (returning (Loc a)) = false.
Proof. reflexivity. Qed.
