(** SAIL's algorithm at work, on runs that meet the hypotheses of its theorems. *)

From Adjudge Require Import Workload.
From Adjudge.Sail Require Import Agreement ReachabilityFacts.

(** [λself. λl. memo (let r = mod () in let _ = read l as c in … in r)], which adds 1 to each number. *)
Definition map_step : value :=
  let on_cell :=
    Let (Fst (Var 0)) $ Let (Prim Add (Var 0) (Int 1)) $ Let (Snd (Var 2)) $
    Let (Apply (Var 7) (Var 7)) $ Let (Apply (Var 0) (Var 1)) $ Write (Var 7) (Inr (Pair (Var 3) (Var 0))) in
  Fun $ Value $ Fun $ Memo $ Let (Mod Unit) $
  Let (Read (Var 1) (Case (Var 0) (Write (Var 2) (Inl Unit)) on_cell)) (Value (Var 1)).

Definition map_program : expr := Let (Apply map_step map_step) (Apply (Var 0) (Loc 1%positive)).

Definition cell (n : Z) (tail : loc) : value := Inr (Pair (Int n) (Loc tail)).

Definition numbers (length : nat) : store := put_all (linked (Inl Unit) cell length 1%positive) Nothing.

(** Puts a new cell between the second and the third, and takes it out again. *)
Definition insertion : change := [(2, cell 2 2000); (2000, cell 0 3)]%positive.
Definition deletion : change := [(2, cell 2 3)]%positive.

Definition map_rounds (length : nat) := run (100 * length) (numbers length) map_program [insertion; deletion].

Example map_reuses_its_trace :
  work_of final <$> map_rounds 1000 = [Some (Work 1001 0); Some (Work 2 1); Some (Work 1 1)].
Proof. vm_compute. reflexivity. Qed.

(** The hypotheses of [run_valid] and [run_agrees], for a round with a hit. *)
Example map_round_is_valid :
  ∃ r, Done r ∈ map_rounds 3 ∧ hits (events (final r)) ≠ [] ∧
       contains_reach (input r) (locations map_program) ∧
       ∃ k, valid (input r) map_program k (answer r) (output r) (erase (past r)).
Proof.
  destruct (round_at (map_rounds 3) 1
    (λ r, hits (events (final r)) ≠ [] ∧ is_contained (input r) map_program = true))
    as (r & Hin & ? & Hclosed%is_contained_spec); [by vm_compute|].
  exists r. split_and!; [assumption..|]. exact (run_valid _ _ _ _ _ Hin Hclosed).
Qed.

Example map_round_allocates :
  ∃ r l, Done r ∈ map_rounds 3 ∧ l ∈ alloc (erase (past r)) ∧ get l (input r) = None.
Proof.
  destruct (round_at (map_rounds 3) 1 (λ r, head (alloc (erase (past r))) = Some 2001%positive))
    as (r & Hin & Hnew%head_Some_elem_of); [by vm_compute|].
  exists r, 2001%positive. split_and!; [assumption..|]. exact (run_allocates_fresh _ _ _ _ _ _ Hin Hnew).
Qed.

(** Against a run from scratch on the changed list, which allocates other locations. *)
Example map_round_agrees :
  ∃ r k v σ' T, Done r ∈ map_rounds 3 ∧ valid (input r) map_program k v σ' T ∧
    alloc T ≠ alloc (erase (past r)) ∧ isomorphic_results (input r) map_program (answer r) (output r) v σ'.
Proof.
  set (σ := put_all insertion (numbers 3)). set (allocated := λ r, alloc (erase (past r))).
  destruct (round_at (map_rounds 3) 1 (λ r, input r = σ ∧ allocated r !! 2 = Some 2005%positive))
    as (r & Hin & Hinput & Hthird); [by vm_compute|].
  destruct (round_at (run 300 σ map_program []) 0
    (λ r, input r = σ ∧ is_contained (input r) map_program = true ∧ allocated r !! 2 = Some 2003%positive))
    as (scratch & Hscratch & Hsame & Hclosed%is_contained_spec & Hother); [by vm_compute|].
  destruct (run_valid _ _ _ _ _ Hscratch Hclosed) as [k Hvalid]. rewrite Hsame, <-Hinput in Hvalid.
  eexists r, _, _, _, _. split_and!; [exact Hin|exact Hvalid|unfold allocated in *; congruence|].
  exact (run_agrees _ _ _ _ _ _ _ _ _ Hin Hvalid).
Qed.

(** The second round finds a number where the list should go on, and the third is not tried. *)
Example a_change_gets_stuck :
  ∃ r σ e1 e2, run 300 (numbers 3) map_program [[(2%positive, Int 7)]; deletion] =
               [Done r; Stuck σ (Case (Int 7) e1 e2)].
Proof. do 4 eexists. vm_compute. reflexivity. Qed.

Example a_loop_runs_out_of_fuel :
  let loop := Fun (Apply (Var 0) (Var 0)) in run 300 Nothing (Apply loop loop) [] = [OutOfFuel].
Proof. vm_compute. reflexivity. Qed.
