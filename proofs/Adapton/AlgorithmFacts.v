(** What [evaluate] returns is an incremental reduction, and has the store and the result of a basic one. What
    [propagate] returns is derivable in Figure 11. Nothing here mentions types. *)

From Adjudge.Adapton Require Export Algorithm MemoryFacts.
From Adjudge.Adapton Require Import Instantiate Scheduler.

(** Each propagation follows Figure 11 under some knowledge. InOrderFacts.v ties that knowledge to the round. *)
Definition justified (a : action) : Prop :=
  match a with Propagates σ T n T' => ∃ K, known T K ∧ algorithm Repaired K σ T n T' | _ => True end.

Definition truthful (j : journal) : Prop := Forall justified (actions j).

Lemma truthful_step j j' : step j = Some j' → truthful j → truthful j'.
Proof. unfold step. case_match; [done|]. by intros [= <-]. Qed.

Lemma truthful_note a j : justified a → truthful j → truthful (note a j).
Proof. by constructor. Qed.

Definition is_pure (σ : store) (e : expr) (σ' : store) (T : trace) : Prop :=
  σ' = σ ∧ shape false e T ∧ checking σ T.

Definition reduces_to (K : list trace) (ℓ : layer) (σ : store) (e : expr) (outcome : reduced) : Prop :=
  let 'Reduced n σ' r T m j := outcome in
  trm T = r ∧ incremental Repaired K σ e n σ' T ∧ basic σ e (events T) σ' r ∧
  (ℓ = Inner → is_pure σ e σ' T) ∧ indexes (T :: K) σ' m ∧ truthful j.

Definition evaluate_reduces (fuel : nat) : Prop := ∀ ℓ m j σ e outcome K,
  evaluate fuel ℓ m j σ e = Done outcome → indexes K σ m → truthful j → reduces_to K ℓ σ e outcome.

Definition propagate_repairs (fuel : nat) : Prop := ∀ m j σ e T spent total T' j' K,
  propagate fuel m j σ e T spent = Done (Propagated total T' j') →
  indexes K σ m → truthful j → shape false e T →
  ∃ n, total = spent + n ∧ algorithm Repaired K σ (forced e T) n (forced e T') ∧
       shape false e T' ∧ checking σ T' ∧ truthful j'.

Lemma propagate_repairs_step fuel : evaluate_reduces fuel → propagate_repairs fuel → propagate_repairs (S fuel).
Proof.
  intros IHevaluate IHpropagate m j σ root body spent total T' j' K Hrun Hm Hj Hshape. simpl in Hrun.
  destruct (step j) as [j1|] eqn:Hstep; [|done]. apply (truthful_step _ _ Hstep) in Hj.
  pose proof (next_to_patch_spec σ root body) as Hschedule. destruct (next_to_patch _ _ _ _) as [e|].
  - destruct (evaluate _ _ _ _ _ _) as [[n σ' r T m1 j2]| |] eqn:Hcall; [|done..].
    destruct (IHevaluate _ _ _ _ _ _ _ Hcall Hm) as (<- & Hreduction & _ & Hpure & Hm1 & Hj2);
      [by apply truthful_note|].
    destruct (Hpure eq_refl) as (-> & Hnew & Hchecks). pose proof (patch_body_spec root (trm body) body e T) as Hpatch.
    destruct (IHpropagate _ _ _ _ _ _ _ _ _ (forced e T :: K) Hrun) as (k & -> & Hrest & ?).
    + by apply indexes_force.
    + done.
    + eapply shape_force_inv, shape_patching, Hpatch; [by apply (shape_force _ Inner)|done].
    + exists (n + k). split; [lia|]. split; [|done]. by eapply Algorithm_Repair.
  - injection Hrun as <- <- <-. exists 0. split_and!; [lia| |done|by eapply unscheduled_checks|done].
    by apply (Algorithm_Done _ _ _ root), Schedule_ForceOk.
Qed.

(** [force-prop], by a derivation in Figure 11. *)
Lemma reduces_by_reuse K ℓ σ e T n T' m j :
  known (forced e T) K → algorithm Repaired K σ (forced e T) n (forced e T') →
  shape false e T' → checking σ T' → indexes (forced e T' :: K) σ m → truthful j →
  reduces_to K ℓ σ (Force Inner (Thunk e))
    (Reduced (n + 1) σ (trm T') (forced e T') m (note (Propagates σ (forced e T) n (forced e T')) j)).
Proof.
  intros Hknown Hfigure ? ? ? ?. split_and!.
  - done.
  - by eapply Incremental_ForceProp, algorithm_propagation.
  - by apply Basic_Force, shape_basic.
  - intros _. split_and!; by constructor.
  - done.
  - apply truthful_note; [by exists K|done].
Qed.

Lemma force_inner_reduces fuel ℓ m j σ e outcome K :
  evaluate_reduces fuel → propagate_repairs fuel →
  evaluate (S fuel) ℓ m j σ (Force Inner (Thunk e)) = Done outcome → indexes K σ m → truthful j →
  reduces_to K ℓ σ (Force Inner (Thunk e)) outcome.
Proof.
  intros IHevaluate IHpropagate Hrun Hm Hj. cbn [evaluate] in Hrun.
  destruct (step j) as [j1|] eqn:Hstep; [|done]. apply (truthful_step _ _ Hstep) in Hj.
  destruct (recall e (bucket _ (checked m))) as [[r T]|] eqn:Hchecked;
    [|destruct (recall e (bucket _ (forces m))) as [[r T]|] eqn:Hforces].
  - apply recall_spec, Hm in Hchecked as [(Hknown & ? & ? & [= <- -> <-] & ?) Hchecks]. injection Hrun as <-.
    apply (reduces_by_reuse _ _ _ _ T 0 T); [done| |done|by inversion Hchecks|knows_more Hm|by apply truthful_note].
    by apply (Algorithm_Done _ _ _ e), checks_unscheduled.
  - apply recall_spec, Hm in Hforces as (Hknown & ? & ? & [= <- -> <-] & ?).
    destruct (propagate _ _ _ _ _ _ _) as [[total T' j2]| |] eqn:Hcall; [|done..]. injection Hrun as <-.
    destruct (IHpropagate _ _ _ _ _ _ _ _ _ K Hcall) as (n & -> & ? & ? & ? & ?); [done|by apply truthful_note|done|].
    apply reduces_by_reuse; [done..|by apply indexes_propagated|done].
  - destruct (evaluate fuel _ _ _ _ _) as [[n σ' r T m1 j2]| |] eqn:Hcall; [|done..].
    destruct (IHevaluate _ _ _ _ _ _ _ Hcall Hm) as (<- & ? & ? & Hpure & ? & ?); [by apply truthful_note|].
    destruct (Hpure eq_refl) as (-> & ? & ?). injection Hrun as <-.
    split_and!; [by constructor..| |by apply indexes_force|done].
    intros _. split_and!; by constructor.
Qed.

Lemma evaluate_reduces_step fuel : evaluate_reduces fuel → propagate_repairs fuel → evaluate_reduces (S fuel).
Proof.
  intros IHevaluate IHpropagate ℓ m j σ e [n σ' r T m' j'] K Hrun Hm Hj.
  assert (Hcases : (∃ body, e = Force Inner (Thunk body)) ∨ ∀ body, e ≠ Force Inner (Thunk body)).
  { destruct e as [| | | | | | | |[] []| | | | | |]; eauto. }
  destruct Hcases as [[body ->]|Hother]; [by eapply force_inner_reduces|].
  cbn [evaluate] in Hrun. destruct (step j) as [j1|] eqn:Hstep; [|done]. apply (truthful_step _ _ Hstep) in Hj.
  pose proof (domain_below_fresh _ _ _ (indexes_fresh _ _ _ Hm) (Pos.le_refl _)) as Hfresh.
  split_step Hrun; try (by edestruct Hother); rewrite ?instantiate_spec, ?instantiate_pair_spec in *;
    repeat match goal with
    | Hcall : evaluate _ _ ?m _ _ _ = _, Hindexes : indexes _ _ ?m |- _ =>
        destruct (IHevaluate _ _ _ _ _ _ _ Hcall Hindexes) as (? & ? & ? & ? & ? & ?);
          [assumption || by apply truthful_note|clear Hcall Hindexes]
    end;
    try match goal with Hpure : Inner = Inner → _ |- _ => destruct (Hpure eq_refl) as (-> & _) end;
    subst; split_and!.
  all: lazymatch goal with
    | |- _ = Inner → _ =>
        intros [= ->] || intros _;
        repeat match goal with Hpure : Inner = Inner → _ |- _ => destruct (Hpure eq_refl) as (? & ? & ?); clear Hpure end;
        subst; split_and!; try assumption; econstructor; rewrite ?(checking_recorded σ) by assumption; by eauto
    | |- indexes _ _ _ => try apply indexes_written; select (indexes _ _ _) (fun Hindexes => knows_more Hindexes)
    | |- truthful _ => assumption || by apply truthful_note
    | |- _ => cbn [events]; solve [reflexivity|econstructor; by eauto]
    end.
Qed.

Lemma algorithm_reduces fuel : evaluate_reduces fuel ∧ propagate_repairs fuel.
Proof. induction fuel as [|fuel []]; [done|]. auto using evaluate_reduces_step, propagate_repairs_step. Qed.
