(** AML's algorithm at work, on runs that meet the hypotheses of its theorems. *)

From Adjudge Require Import Workload.
From Adjudge.Aml Require Import Agreement.

(** [fun_s map(l) is memo_s (mod (read l as c in …))], which adds 1 to each number. *)
Definition map_function : value :=
  let on_cell :=
    LetStar (Var 0) $ Let (Prim Add (Var 1) (Int 1)) $ Let (Apply Stable (Var 6) (Var 1)) $
    Write (Inr (Pair (Var 1) (Var 0))) in
  Fun $ Memo $ Mod $ Read (Var 0) $ Case (Var 0) (Write (Inl Unit)) on_cell.

Definition map_program : expr := Apply Stable map_function (Loc 1%positive).

Definition cell (n : Z) (tail : loc) : value := Inr (Pair (Int n) (Loc tail)).

Definition numbers (length : nat) : store := put_all (linked (Inl Unit) cell length 1%positive) Nothing.

(** Puts a new cell between the second and the third, and takes it out again. *)
Definition insertion : change := [(2, cell 2 2000); (2000, cell 0 3)]%positive.
Definition deletion : change := [(2, cell 2 3)]%positive.

Definition map_rounds (length : nat) := run (100 * length) (numbers length) map_program [insertion; deletion].

Example map_reuses_its_trace :
  work_of final <$> map_rounds 1000 = [Some (Work 1001 0); Some (Work 2 1); Some (Work 1 1)].
Proof. vm_compute. reflexivity. Qed.

(** The hypotheses of [run_valid], [run_agrees] and [run_correct], for a round with a hit. *)
Example map_round_is_valid :
  ∃ r, Done r ∈ map_rounds 3 ∧ hits (events (final r)) ≠ [] ∧ well_formed_input r = true ∧
       valid_stable (input r) map_program (answer r) (output r) (erase (past r)) ∧
       closed map_program ∧ ∀ L, closed_on L (input r).
Proof.
  destruct (round_at (map_rounds 3) 1
    (λ r, hits (events (final r)) ≠ [] ∧ well_formed_input r = true ∧
          input r = put_all insertion (numbers 3)))
    as (r & Hin & ? & Hflag & Hinput); [by vm_compute|].
  exists r. split_and!; [assumption..|exact (run_valid _ _ _ _ _ Hin Hflag)|simpl; lia|].
  rewrite Hinput. intros L l v _ Hentry%elem_of_entries. change (closed_value (l, v).2).
  revert Hentry. generalize (l, v). apply Forall_forall. repeat constructor.
Qed.

(** The second round finds a number where the list should go on, and the third is not tried. *)
Example a_change_gets_stuck :
  ∃ r σ e1 e2, run 300 (numbers 3) map_program [[(2%positive, Int 7)]; deletion] =
               [Done r; Stuck σ (Case (Int 7) e1 e2)].
Proof. do 4 eexists. vm_compute. reflexivity. Qed.

Example a_loop_runs_out_of_fuel :
  run 300 Nothing (Apply Stable (Fun (Apply Stable (Var 1) (Var 0))) Unit) [] = [OutOfFuel].
Proof. vm_compute. reflexivity. Qed.
