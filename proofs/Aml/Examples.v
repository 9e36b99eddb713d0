(** Each theorem of the metatheory, applied to a memo hit whose read finds a changed input. *)

From Adjudge.Aml Require Export Purity Consistency ValidHistory.

(** Derives a judgment about concrete terms, by its one rule other than [MemoHit]. *)
Ltac derive :=
  lazymatch goal with
  | |- well_formed _ (Value (Loc _)) _ _ => eapply WellFormed_Loc; [reflexivity | derive | reflexivity]
  | |- well_formed _ _ _ _ => first [by apply WellFormed_Const | econstructor; solve [derive]]
  | |- primitive _ = _ => reflexivity
  | |- get _ _ = _ => reflexivity
  | |- _ ≡ _ => simpl; reflexivity
  | |- _ ## _ => simpl; by_sets
  | |- _ ∉ _ => simpl; by_sets
  | |- _ => simpl; econstructor; solve [derive]
  end.

Definition source : loc := 1%positive.
Definition reused : loc := 2%positive.
Definition unused : loc := 3%positive.

Definition holding (v : value) : store := put source v Nothing.

(** [read from as x in let y = x + 1 in write(y)] *)
Definition add_one : expr := Let (Prim Add (Var 0) (Int 1)) (Write (Var 0)).
Definition successor (from : value) : expr := Read from add_one.
Definition successor_trace (n : Z) : trace :=
  TRead source (Int n) add_one (TLet TEmpty (TWrite (Int (n + 1)))).

Definition stable_program (from : value) : expr := Memo (Mod (successor from)).
Definition changeable_program (from : value) : expr := Memo (successor from).

Definition before : store := holding (Int 5).
Definition after (l : loc) : store := put l (Int 6) before.

Lemma stable_program_lifts :
  well_formed before (stable_program (Loc source)) (stable_program (Int 5)) [source].
Proof. unfold stable_program, successor, add_one. derive. Qed.

Lemma changeable_program_lifts :
  well_formed before (changeable_program (Loc source)) (changeable_program (Int 5)) [source].
Proof. unfold changeable_program, successor, add_one. derive. Qed.

Lemma before_closed : closed_on [source] before.
Proof. by intros l v ->%elem_of_list_singleton [= <-]. Qed.

(** The trace of a run on 1, propagated where the input is 5. *)
Lemma changed_read l : changeable_propagation before l (successor_trace 1) (after l) (successor_trace 5).
Proof. apply ChangeablePropagation_ReadCh; [done|done|derive]. Qed.

Example stable_hit :
  valid_stable before (stable_program (Loc source)) (Loc reused) (after reused)
    (TMod reused (successor_trace 5)).
Proof.
  eapply ValidStable_Valid; [|apply stable_program_lifts|derive].
  eapply Stable_MemoHit with (σ0 := holding (Int 1)) (T := TMod reused (successor_trace 1)).
  - unfold successor, successor_trace, add_one. derive.
  - apply StablePropagation_Mod; [apply changed_read|derive].
Qed.

Example stable_miss :
  valid_stable before (stable_program (Loc source)) (Loc unused) (after unused)
    (TMod unused (successor_trace 5)).
Proof. unfold stable_program, successor, successor_trace, add_one. derive. Qed.

(** The earlier evaluation had another target. *)
Example changeable_hit :
  valid_changeable before unused (changeable_program (Loc source)) (after unused) (successor_trace 5).
Proof.
  eapply ValidChangeable_Valid; [|apply changeable_program_lifts|derive..].
  eapply Changeable_MemoHit with (σ0 := holding (Int 1)) (l0 := reused); [|apply changed_read].
  unfold successor, successor_trace, add_one. derive.
Qed.

(** The judgments of the two hits, and their lifts, as the examples below state them. *)
Local Notation stably J := (J before (stable_program (Loc source)) (Loc reused) (after reused)
                              (TMod reused (successor_trace 5))) (only parsing).
Local Notation changeably J := (J before unused (changeable_program (Loc source)) (after unused) (successor_trace 5))
  (only parsing).
Local Notation lifts program := (well_formed before (program (Loc source)) (program (Int 5)) [source]) (only parsing).

Example stable_domain_example l :
  stably valid_stable ∧ (is_Some (get l (after reused)) ↔ is_Some (get l before) ∨ l ∈ [reused]).
Proof. exact (conj stable_hit (stable_domain _ _ _ _ _ stable_hit l)). Qed.

Example changeable_domain_example l :
  changeably valid_changeable ∧ (is_Some (get l (after unused)) ↔ is_Some (get l before) ∨ l ∈ [] ∨ l = unused).
Proof. exact (conj changeable_hit (changeable_domain _ _ _ _ _ changeable_hit l)). Qed.

Example stable_changes_example :
  stably valid_stable ∧ get reused (after reused) ≠ get reused before ∧
  reused ∈ alloc (TMod reused (successor_trace 5)).
Proof. split_and!; [exact stable_hit|done|by apply (stable_changes _ _ _ _ _ reused stable_hit)]. Qed.

Example changeable_changes_example l :
  changeably valid_changeable ∧ get unused (after unused) ≠ get unused before ∧
  (get l (after unused) ≠ get l before → l = unused).
Proof.
  split_and!; [exact changeable_hit|done|]. by intros [?%elem_of_nil|]%(changeable_changes _ _ _ _ _ l changeable_hit).
Qed.

Example memo_freedom_stable_example : stably valid_stable ∧ stably memo_free.
Proof. split; [|apply memo_freedom_stable]; apply stable_hit. Qed.

Example memo_freedom_changeable_example : changeably valid_changeable ∧ changeably memo_free_into.
Proof. split; [|apply memo_freedom_changeable]; apply changeable_hit. Qed.

Lemma after_lifts l : well_formed (after l) (Value (Loc l)) (Value (Int 6)) [l].
Proof. eapply WellFormed_Loc; [apply get_put_same | derive..]. Qed.

Lemma pure_six l e' :
  (∃ v' L', well_formed (after l) (Value (Loc l)) (Value v') L' ∧ pure e' v') → pure e' (Int 6).
Proof. intros (v' & L' & Hwf & ?). by rewrite <-(lifted_value_unique _ _ _ _ _ _ Hwf (after_lifts l)). Qed.

Example purity_stable_example :
  stably memo_free ∧ lifts stable_program ∧ alloc (TMod reused (successor_trace 5)) ## [source] ∧
  closed (stable_program (Loc source)) ∧ closed_on [source] before ∧
  pure (stable_program (Int 5)) (Int 6).
Proof.
  destruct memo_freedom_stable_example as [_ Hrun].
  split_and!; [..|eapply pure_six, (purity_stable _ _ _ _ _ _ _ Hrun)];
    first [exact Hrun|exact stable_program_lifts|exact before_closed|simpl; lia|derive].
Qed.

Example purity_changeable_example :
  changeably memo_free_into ∧ lifts changeable_program ∧ alloc (successor_trace 5) ## [source] ∧
  unused ∉ [source] ++ alloc (successor_trace 5) ∧
  closed (changeable_program (Loc source)) ∧ closed_on [source] before ∧
  pure (changeable_program (Int 5)) (Int 6).
Proof.
  destruct memo_freedom_changeable_example as [_ Hrun].
  split_and!; [..|eapply pure_six, (purity_changeable _ _ _ _ _ _ _ Hrun)];
    first [exact Hrun|exact changeable_program_lifts|exact before_closed|simpl; lia|derive].
Qed.

(** A hit and a miss that return different locations. *)
Example consistency_example :
  stably valid_stable ∧
  valid_stable before (stable_program (Loc source)) (Loc unused) (after unused) (TMod unused (successor_trace 5)) ∧
  ∃ v' L1 L2, well_formed (after reused) (Value (Loc reused)) (Value v') L1 ∧
              well_formed (after unused) (Value (Loc unused)) (Value v') L2.
Proof. exact (conj stable_hit (conj stable_miss (consistency _ _ _ _ _ _ _ _ stable_hit stable_miss))). Qed.

Example correctness_example :
  stably valid_stable ∧ lifts stable_program ∧ closed (stable_program (Loc source)) ∧ closed_on [source] before ∧
  pure (stable_program (Int 5)) (Int 6).
Proof.
  split_and!; [..|eapply pure_six, (correctness _ _ _ _ _ _ _ stable_hit)];
    first [exact stable_hit|exact stable_program_lifts|exact before_closed|simpl; lia].
Qed.

Definition recorded : history :=
  HMemo 1 before (Mod (successor (Loc source))) (Returned (Loc reused)) 0 3
    (HMod reused (HRead source (Int 5) add_one 1 2 (HLet HEmpty (HWrite (Int 6))))).

Example memo_points_valid_example : Forall valid_point [recorded].
Proof.
  eapply (memo_points_valid _ _ (Loc reused) (after reused) recorded); [|apply stable_program_lifts|derive].
  unfold stable_program, recorded, successor, add_one. derive.
Qed.
