(** For each theorem, a run that meets its hypotheses. *)

From Adjudge.Adapton Require Export RepairExamples.

(** [let x <- ref (ret ()) in let y <- set @1 <- thunk (ret 2) in inner (force_inner (thunk (get @1)))] *)
Definition observer : expr :=
  Bind (Ref skip) (Bind (Assign (Loc 1%positive) (Thunk (Ret (Int 2)))) (RunInner (demand leaf))).
Definition observed : store := put 2%positive skip (holding 2).
Definition observer_trace : trace := TSeq (TTerm (Ret (Loc 2%positive))) (TSeq (TTerm skip) new_leaf).

Lemma observer_typed : typing (only inner_int) [] observer (coerce Outer inner_int).
Proof.
  eapply Typing_Bind; [apply Typing_Ref, (Typing_Ret _ _ _ Inner); constructor| |done].
  eapply Typing_Bind; [by repeat econstructor| |done]. apply Typing_Inner; by repeat constructor.
Qed.

Lemma observer_spares : spares (only inner_int) (holding 1) observed.
Proof. intros [a|a|] [? Ha] _; done. Qed.

(** It propagates its own write through the force that it knew. *)
Lemma observer_incremental : incremental Repaired [old_leaf] (holding 1) observer 2 observed observer_trace.
Proof.
  eapply (Incremental_Bind _ _ _ _ _ _ _ _ 0 2); [by apply Incremental_Ref|done|].
  eapply (Incremental_Bind _ _ _ _ _ _ _ _ 0 2); [apply Incremental_Set|done|].
  apply Incremental_Inner, (Incremental_ForceProp _ _ _ _ (Ret (Int 1)) (Ret (Int 2)) 1 (leaf_trace 1)).
  { do 2 (apply known_cons; right). apply known_newest. }
  eapply (Propagation_Repair _ _ _ _ leaf 1 0 (leaf_trace 2)); [done| |constructor|by repeat constructor].
  eapply (Incremental_Get _ _ _ _ _ _ 0); by constructor.
Qed.

Lemma observer_basic : basic (holding 1) observer 2 observed (Ret (Int 2)).
Proof.
  exact (soundness _ _ _ _ _ _ _ _ _ (old_leaf_wf _) (holding_ok 1) observer_typed observer_incremental observer_spares).
Qed.

(** The incremental run costs 3. *)
Lemma twice_basic : basic (holding 1) twice 4 (holding 1) (Ret (Int 1)).
Proof. exact (blind_soundness _ _ _ _ _ _ _ _ (holding_ok 1) twice_typed (twice_incremental Printed) (λ _ _, id)). Qed.

Lemma twice_deterministic n σ r : basic (holding 1) twice n σ r → holding 1 = σ ∧ Ret (Int 1) = r ∧ 4 = n.
Proof. exact (inner_determinism _ _ _ _ _ _ _ _ _ _ (holding_ok 1) twice_typed eq_refl twice_basic). Qed.

Local Notation Σ := (only inner_int) (only parsing).

Local Hint Resolve holding_ok old_leaf_wf observer_typed observer_incremental observer_spares observer_basic
  twice_typed twice_incremental twice_basic : core.

Example subject_reduction_example :
  store_typing Σ [] (holding 1) ∧ typing Σ [] observer (coerce Outer inner_int) ∧
  basic (holding 1) observer 2 observed (Ret (Int 2)) ∧ spares Σ (holding 1) observed ∧
  ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] observed ∧ fits Σ' (Ret (Int 2)) (TyProducer Outer TyInt).
Proof.
  split_and!; [auto..|].
  exact (subject_reduction _ _ _ _ _ _ _ (holding_ok 1) observer_typed observer_basic observer_spares).
Qed.

Example incremental_subject_reduction_example :
  knowledge Repaired Σ [] [old_leaf] ∧ store_typing Σ [] (holding 1) ∧ typing Σ [] observer (coerce Outer inner_int) ∧
  incremental Repaired [old_leaf] (holding 1) observer 2 observed observer_trace ∧ spares Σ (holding 1) observed ∧
  ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] observed ∧ fits Σ' (trm observer_trace) (coerce Outer inner_int).
Proof.
  split_and!; [auto..|].
  exact (incremental_subject_reduction _ _ _ _ _ _ _ _ _
           (old_leaf_wf _) (holding_ok 1) observer_typed observer_incremental observer_spares).
Qed.

Example soundness_example :
  knowledge Repaired Σ [] [old_leaf] ∧ store_typing Σ [] (holding 1) ∧ typing Σ [] observer (coerce Outer inner_int) ∧
  incremental Repaired [old_leaf] (holding 1) observer 2 observed observer_trace ∧ spares Σ (holding 1) observed ∧
  basic (holding 1) observer 2 observed (Ret (Int 2)).
Proof. split_and!; auto. Qed.

Example blind_soundness_example :
  store_typing Σ [] (holding 1) ∧ typing Σ [] twice inner_int ∧
  incremental Printed [] (holding 1) twice 3 (holding 1) twice_trace ∧ spares Σ (holding 1) (holding 1) ∧
  basic (holding 1) twice 4 (holding 1) (Ret (Int 1)).
Proof. split_and!; auto. by intros ? ?. Qed.

Example inner_purity_example :
  store_typing Σ [] (holding 1) ∧ typing Σ [] twice inner_int ∧ layer_of inner_int = Some Inner ∧
  basic (holding 1) twice 4 (holding 1) (Ret (Int 1)) ∧
  ∀ n σ r, basic (holding 1) twice n σ r → holding 1 = σ.
Proof. split_and!; [auto..|]. intros n σ r. exact (inner_purity _ _ _ _ _ _ _ (holding_ok 1) twice_typed eq_refl). Qed.

Example inner_determinism_example :
  store_typing Σ [] (holding 1) ∧ typing Σ [] twice inner_int ∧ layer_of inner_int = Some Inner ∧
  basic (holding 1) twice 4 (holding 1) (Ret (Int 1)) ∧
  ∀ n σ r, basic (holding 1) twice n σ r → holding 1 = σ ∧ Ret (Int 1) = r ∧ 4 = n.
Proof. split_and!; [auto..|exact twice_deterministic]. Qed.

Example basic_incremental_example K :
  basic (holding 1) twice 4 (holding 1) (Ret (Int 1)) ∧
  ∃ T, incremental Printed K (holding 1) twice 4 (holding 1) T ∧ trm T = Ret (Int 1).
Proof. auto using basic_incremental. Qed.

Example unscheduled_checks_example : schedule (holding 2) parent new_parent None.
Proof. apply checks_unscheduled. by repeat constructor. Qed.

Example algorithm_propagation_example :
  algorithm Printed [old_parent] (holding 2) old_parent 3 new_parent ∧
  propagation Printed [old_parent] (holding 2) old_parent 3 new_parent.
Proof. auto using algorithm_propagation, printed_reads_twice. Qed.

(** The leaf gave 1, and now gives 2. *)
Example printed_propagation_stuck_example :
  knowledge Printed Σ [] [old_leaf] ∧ store_typing Σ [] (holding 2) ∧ inner_typed Σ leaf inner_int ∧
  known old_leaf [old_leaf] ∧ basic (holding 2) leaf 1 (holding 2) (Ret (Int 2)) ∧ Ret (Int 2) ≠ Ret (Int 1) ∧
  ∀ n T, ¬ propagation Printed [old_leaf] (holding 2) old_leaf n T.
Proof.
  split_and!; [auto using leaf_typed, known_newest, leaf_basic..|done|]. intros n T.
  apply old_leaf_stuck; [eapply knowledge_shaped, (old_leaf_wf Printed)|apply known_newest].
Qed.

Example repair_finishes_example :
  incremental Printed [] (holding 1) leaf 1 (holding 1) (leaf_trace 1) ∧
  store_typing Σ [] (holding 2) ∧ typing Σ [] leaf inner_int ∧ layer_of inner_int = Some Inner ∧
  basic (holding 2) leaf 1 (holding 2) (Ret (Int 2)) ∧
  algorithm Repaired [old_leaf] (holding 2) old_leaf 1 new_leaf.
Proof. destruct leaf_typed. split_and!; auto using leaf_incremental, leaf_basic, repaired_algorithm_finishes. Qed.
