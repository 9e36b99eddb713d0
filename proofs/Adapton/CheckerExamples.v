(** The checker at work: derivations that it accepts, and slips in them that it refuses. *)

From Adjudge.Adapton Require Import CheckerFacts.

Definition a : loc := 1%positive.
Definition number (n : Z) : expr := Ret (Int n).
Definition cell (n : Z) : store := put a (number n) Nothing.
Definition reading (n : Z) : trace := TGet a (number n) (TTerm (number n)).
Definition demand (n : Z) : trace := forced (Get (Loc a)) (reading n).

(** [force_inner (thunk (get a))], which gave 1, is demanded again when [a] holds 2. *)
Definition demand_again (K : list trace) (patch : rule) : derivation :=
  let σ := cell 2 in
  let e := Get (Loc a) in
  Step (JIncremental K σ (Force Inner (Thunk e)) 2 σ (demand 2)) ByForceProp [
    Step (JPropagation K σ (demand 1) 1 (demand 2)) patch [
      Step (JIncremental K σ e 1 σ (reading 2)) ByGet [
        Step (JIncremental K σ (number 2) 0 σ (TTerm (number 2))) ByTerm []];
      Step (JPatching (demand 1) e (reading 2) (TForce e (number 1) (reading 2))) ByUpdate [];
      Step (JPropagation (demand 2 :: K) σ (demand 2) 0 (demand 2)) ByChecks [
        Step (JChecking σ (demand 2)) ByForce [
          Step (JChecking σ (reading 2)) ByGet [Step (JChecking σ (TTerm (number 2))) ByTerm []]]]]].

Example a_repair_holds :
  check (demand_again [demand 1] ByRepair) = true ∧
  incremental Repaired [demand 1] (cell 2) (Force Inner (Thunk (Get (Loc a)))) 2 (cell 2) (demand 2).
Proof. split; [done|by apply (check_sound (demand_again [demand 1] ByRepair))]. Qed.

Example an_unknown_force_is_refused : check (demand_again [demand 3] ByRepair) = false.
Proof. reflexivity. Qed.

Example patch_keeps_the_old_result : check (demand_again [demand 1] ByPatch) = false.
Proof. reflexivity. Qed.

(** [fn x => force_ℓ x], at the type [U (F_inner int) -> F_inner int]. *)
Definition forcing (ℓ : layer) : derivation :=
  let C := TyProducer Inner TyInt in
  Step (JTyping Nothing [] (Lam (Force ℓ (Var 0))) (TyArrow Plain (TyThunk C) C)) ByLam [
    Step (JTyping Nothing [Ordinary (TyThunk C)] (Force ℓ (Var 0)) C) ByForce [
      Step (JValueTyping Nothing [Ordinary (TyThunk C)] (Var 0) (TyThunk C)) ByVar []]].

Example a_typing_holds : holds (conclusion (forcing Inner)).
Proof. by apply check_sound. Qed.

Example the_other_layer_is_refused : check (forcing Outer) = false.
Proof. reflexivity. Qed.

Example a_judgment_has_a_derivation :
  holds (JChecking (cell 1) (demand 1)) ∧ ∃ d, conclusion d = JChecking (cell 1) (demand 1) ∧ check d = true.
Proof. split; [|apply check_complete]; by repeat constructor. Qed.
