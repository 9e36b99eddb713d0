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

Example map_round_allocates :
  ∃ r l, Done r ∈ map_rounds 3 ∧ l ∈ alloc (erase (past r)) ∧ get l (input r) = None.
Proof.
  destruct (round_at (map_rounds 3) 1 (λ r, head (alloc (erase (past r))) = Some 2001%positive))
    as (r & Hin & Hnew%head_Some_elem_of); [by vm_compute|].
  exists r, 2001%positive. split_and!; [assumption..|]. exact (run_allocates_fresh _ _ _ _ _ _ Hin Hnew).
Qed.

(** Against a run from scratch on the changed list, which allocates other locations. *)
Example map_round_agrees :
  ∃ r v σ' T, Done r ∈ map_rounds 3 ∧ valid_stable (input r) map_program v σ' T ∧
    alloc T ≠ alloc (erase (past r)) ∧
    ∃ v' L1 L2, well_formed (output r) (Value (answer r)) (Value v') L1 ∧
                well_formed σ' (Value v) (Value v') L2.
Proof.
  set (σ := put_all insertion (numbers 3)). set (allocated := λ r, alloc (erase (past r))).
  destruct (round_at (map_rounds 3) 1 (λ r, input r = σ ∧ allocated r !! 2 = Some 2005%positive))
    as (r & Hin & Hinput & Hthird); [by vm_compute|].
  destruct (round_at (run 300 σ map_program []) 0
    (λ r, input r = σ ∧ well_formed_input r = true ∧ allocated r !! 2 = Some 2003%positive))
    as (scratch & Hscratch & Hsame & Hflag & Hother); [by vm_compute|].
  pose proof (run_valid _ _ _ _ _ Hscratch Hflag) as Hvalid. rewrite Hsame, <-Hinput in Hvalid.
  eexists r, _, _, _. split_and!; [exact Hin|exact Hvalid|unfold allocated in *; congruence|].
  exact (run_agrees _ _ _ _ _ _ _ _ Hin Hvalid).
Qed.

Example map_round_is_correct :
  ∃ r e' L v' L', Done r ∈ map_rounds 3 ∧ well_formed (input r) map_program e' L ∧
                  closed map_program ∧ closed_on L (input r) ∧
                  well_formed (output r) (Value (answer r)) (Value v') L' ∧ pure e' v'.
Proof.
  destruct map_round_is_valid as (r & Hin & _ & Hflag & _ & Hprogram & Hstore).
  apply (run_well_formed_input _ _ _ _ _ Hin) in Hflag as (e' & L & Hlift).
  destruct (run_correct _ _ _ _ _ _ _ Hin Hlift Hprogram (Hstore L)) as (v' & L' & Hresult).
  exists r, e', L, v', L'. exact (conj Hin (conj Hlift (conj Hprogram (conj (Hstore L) Hresult)))).
Qed.

(** The second round finds a number where the list should go on, and the third is not tried. *)
Example a_change_gets_stuck :
  ∃ r σ e1 e2, run 300 (numbers 3) map_program [[(2%positive, Int 7)]; deletion] =
               [Done r; Stuck σ (Case (Int 7) e1 e2)].
Proof. do 4 eexists. vm_compute. reflexivity. Qed.

Example a_loop_runs_out_of_fuel :
  run 300 Nothing (Apply Stable (Fun (Apply Stable (Var 1) (Var 0))) Unit) [] = [OutOfFuel].
Proof. vm_compute. reflexivity. Qed.
