(** Runs of IL's strategy, and a program that meets the hypothesis of [run_agrees]. *)

From Adjudge.Il Require Import Witnesses Agreement.

Local Open Scope positive_scope.

Local Definition p : name := 2.
Local Definition x : name := 3.
Local Definition y : name := 4.
Local Definition k : name := 5.
Local Definition a : loc := 1.

Local Definition holding (n : Z) : change := [(a, Block 2 (put 1 (Int n) Nothing))].
Local Definition ρ : environment := put p (Word (Loc a)) Nothing.

(** Runs [e] with 4 in [p[0]], and then changes that to [n]. *)
Local Notation changing fuel m e n := (run fuel m (put_all (holding 4) Nothing) ρ e [holding n]) (only parsing).

(** The rules of each completed round, and what it leaves in [p[1]]. *)
Local Definition summary : list outcome → list (option (list tracing_rule * option word)) :=
  map (λ o, match o with Completed r => Some (rev (map fst (steps r)), load (output r) a 1) | _ => None end).

(** [let x = read(p[0]) in let _ = write(p[1], x) in rest] *)
Local Definition copy_then (rest : expr) : expr :=
  Store x (Read (Var p) (Lit 0)) (Store blank (Write (Var p) (Lit 1) (Var x)) rest).

Local Definition reusable_part : expr := Memo (Store y (Alloc (Lit 1)) (Pop [])).
Local Definition guarded : expr := Update (copy_then reusable_part).

(** P.E restarts at the guard, and E.P reuses the allocation. *)
Example run_reuses :
  summary (changing 20 LiveVariables guarded 9) =
  [Some ([E5; E2; E3; E4; E1; E7], Some (Int 4)); Some ([PE; E2; E3; U2; U2; EP; P1; P7], Some (Int 9))].
Proof. vm_compute. reflexivity. Qed.

(** As printed, [M] keeps [x] though it is dead, so the memo point misses and U.1 frees the old block. *)
Example run_misses :
  summary (changing 20 Printed guarded 9) =
  [Some ([E5; E2; E3; E4; E1; E7], Some (Int 4));
   Some ([PE; E2; E3; E4; E1; E7; U2; U2; U2; U1; U2], Some (Int 9))].
Proof. vm_compute. reflexivity. Qed.

Example run_replays_unchanged :
  last (summary (changing 20 Printed guarded 4)) = Some (Some ([P5; P2; P3; P4; P1; P7], Some (Int 4))).
Proof. vm_compute. reflexivity. Qed.

(** The match is inside a recorded push, which U.3 opens and E.8 closes. *)
Example run_matches_inside_push :
  last (summary (changing 20 LiveVariables
                   (LetFun k [] (Pop []) (Update (copy_then (Push k reusable_part)))) 9)) =
  Some (Some ([PE; E2; E3; E6; U2; U2; U3; EP; P1; P7; E8; E7; U2], Some (Int 9))).
Proof. vm_compute. reflexivity. Qed.

(** No update guards the read, so the round evaluates the program, and reuses what it can. *)
Example run_unguarded :
  last (summary (changing 20 LiveVariables (copy_then reusable_part) 9)) =
  Some (Some ([E2; E3; U2; U2; EP; P1; P7], Some (Int 9))).
Proof. vm_compute. reflexivity. Qed.

(** After the change, the program allocates a block of negative size. *)
Example run_stuck :
  let rest := Store y (Alloc (Var x)) (Pop []) in
  match changing 20 Printed (Update (copy_then rest)) (-1) with
  | [Completed _; StuckAt (Traced _ _ _ _ _ α)] => α = Expr rest
  | _ => False
  end.
Proof. vm_compute. reflexivity. Qed.

Example run_exhausted : changing 20 Printed (LetFun k [] (Call k []) (Call k [])) 9 = [Exhausted].
Proof. vm_compute. reflexivity. Qed.

(** Finds the round at an index of [outcomes] that has a property, by computation. *)
Lemma completed_at (outcomes : list outcome) (i : nat) (P : round → Prop) :
  match outcomes !! i with Some (Completed r) => P r | _ => False end → ∃ r, Completed r ∈ outcomes ∧ P r.
Proof. destruct (outcomes !! i) as [[r| |]|] eqn:Hat; [|done..]. eauto using elem_of_list_lookup_2. Qed.

Example second_round_completes m : ∃ r, Completed r ∈ changing 20 m guarded 9 ∧ load (output r) a 1 = Some (Int 9).
Proof. apply (completed_at _ 1). destruct m; by vm_compute. Qed.

Example guarded_agrees m r :
  (∀ any, Completed any ∈ changing 20 m guarded 9 → CSA (gc (input any)) ρ (Expr guarded)) ∧
  (∃ second, Completed second ∈ changing 20 m guarded 9 ∧ load (output second) a 1 = Some (Int 9)) ∧
  (Completed r ∈ changing 20 m guarded 9 → returns (gc (input r)) ρ (Expr guarded) (gc (output r)) (answer r)).
Proof.
  split_and!; [|apply second_round_completes|intros Hin; eapply run_agrees, Hin];
    intros ? _; by apply (pops_constants_CSA []).
Qed.

Example guarded_first_round_agrees : ∃ r, evaluates Printed ρ guarded [] r ∧ agrees Printed ρ guarded r.
Proof.
  pose proof (run_derivable 20 Printed (put_all (holding 4) Nothing) ρ guarded []) as Hrounds.
  destruct (run _ _ _ _ _ _) as [|[r| |] [|]] eqn:Hrun; try (vm_compute in Hrun; discriminate Hrun).
  exists r. split; [|apply first_round_agrees]; apply Hrounds.
Qed.
