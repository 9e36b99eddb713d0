(** Adapton's algorithm at work, on runs that meet the hypotheses of its theorems. *)

From Adjudge Require Import Workload.
From Adjudge.Adapton Require Import InOrderFacts.

(** Section 2's [eval], on cells that hold a number or the sum of two other cells. *)
Definition eval : expr :=
  let sum := Bind (App (Recur (Var 6)) (Var 1)) $ Bind (App (Recur (Var 7)) (Var 1)) $ Prim Add (Var 1) (Var 0) in
  Fix $ Lam $ Force Inner $ Thunk $ Bind (Get (Var 0)) $ Bind (Unfold (Var 0)) $
  Case (Var 0) (Ret (Var 0)) (Split (Var 0) sum).

Definition leaf (n : Z) : expr := Ret (Fold (Inl (Int n))).
Definition plus (a b : loc) : expr := Ret (Fold (Inr (Pair (Loc a) (Loc b)))).

Definition sheet : store := put_all [(1, leaf 1); (2, leaf 2); (3, leaf 3); (4, plus 1 2); (5, plus 4 3)]%positive Nothing.
Definition total : expr := App eval (Loc 5%positive).

(** A leaf changes, and then the operands of the outer sum change places. *)
Definition sheet_rounds := run 1000 1%positive sheet total [[(1, leaf 5)]; [(5, plus 3 4)]]%positive.

(** The answer, and how many thunks were evaluated, for the first time or again. *)
Definition summary (this : result store expr round) : option (expr * nat) :=
  let evaluates a := match a with Evaluates _ | Repairs _ => true | _ => false end in
  match this with Done r => Some (answer r, length (List.filter evaluates (deeds r))) | _ => None end.

Example the_sheet_reuses_its_trace :
  summary <$> sheet_rounds = [Some (Ret (Int 6), 5); Some (Ret (Int 10), 3); Some (Ret (Int 10), 1)].
Proof. vm_compute. reflexivity. Qed.

Example a_round_agrees :
  ∃ r, Done r ∈ sheet_rounds ∧ cost r < events (past r) ∧
       basic (input r) total (events (past r)) (output r) (answer r).
Proof.
  destruct (round_at sheet_rounds 2 (λ r, (cost r <? events (past r)) = true)) as (r & Hin & ?%Nat.ltb_lt);
    [by vm_compute|].
  exists r. split_and!; [assumption..|]. exact (run_agrees _ _ _ _ _ _ Hin).
Qed.

(** The printed rules have no such derivation, since the root's result changes. *)
Example a_propagation_alters_the_result :
  ∃ r τ T n T' K, Done r ∈ sheet_rounds ∧ Propagates τ T n T' ∈ deeds r ∧
    trm T = Ret (Int 6) ∧ trm T' = Ret (Int 10) ∧ known T K ∧ algorithm Repaired K τ T n T'.
Proof.
  destruct (round_at sheet_rounds 1 (λ r,
    match deeds r with Propagates _ T _ T' :: _ => trm T = Ret (Int 6) ∧ trm T' = Ret (Int 10) | _ => False end))
    as (r & Hin & Hlast); [by vm_compute|].
  pose proof (λ τ T n T', run_follows_figure_11 _ _ _ _ _ _ τ T n T' Hin) as Hfigure.
  destruct (deeds r) as [|[| | |τ T n T'| |] earlier] eqn:Hdeeds; try contradiction.
  destruct Hlast, (Hfigure τ T n T') as (K & ? & ?); [left|].
  exists r, τ, T, n, T', K. rewrite Hdeeds. split_and!; assumption || left.
Qed.

(** The second round knows the first one's trace, and nothing else. *)
Example a_round_is_in_order :
  ∃ r, Done r ∈ sheet_rounds ∧ length (prior r) = 1 ∧ length (propagations (deeds r)) = 5 ∧
       in_order (prior r) (input r) total (cost r) (output r) (past r) (propagations (deeds r)).
Proof.
  destruct (round_at sheet_rounds 1 (λ r, length (prior r) = 1 ∧ length (propagations (deeds r)) = 5))
    as (r & Hin & ? & ?); [by vm_compute|].
  exists r. split_and!; [assumption..|]. exact (run_in_order _ _ _ _ _ _ Hin).
Qed.

(** The knowledge matters: with none, the one force of this program cannot be a propagation. *)
Example in_order_needs_knowledge σ v n σ' T ps : in_order [] σ (Force Inner (Thunk (Ret v))) n σ' T ps → ps = [].
Proof.
  inversion 1 as [| | | | | | |???????? Hbody|????????? Hknown| | | | | |];
    [done|by inversion Hbody|by apply known_nil in Hknown].
Qed.

(** The basic reduction allocates here, but reusing that would not. *)
Example the_inner_layer_cannot_allocate :
  run 10 1%positive Nothing (Force Inner (Thunk (Ref (Ret Unit)))) [] = [Stuck Nothing (Ref (Ret Unit))].
Proof. reflexivity. Qed.

Example a_loop_runs_out_of_fuel : run 300 1%positive Nothing (Fix (Recur (Var 0))) [] = [OutOfFuel].
Proof. vm_compute. reflexivity. Qed.
