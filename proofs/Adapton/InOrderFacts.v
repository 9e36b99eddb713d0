(** Each round is a derivation of InOrder.v from the round's own knowledge, and reports just its propagations. *)

From Adjudge.Adapton Require Export InOrder RoundsFacts.
From Adjudge.Adapton Require Import Instantiate Scheduler.

Local Definition reported (j : journal) : list action := propagations (actions j).

Local Lemma reported_step j j' : step j = Some j' → reported j' = reported j.
Proof. unfold step. case_match; [done|]. by intros [= <-]. Qed.

Local Definition evaluate_in_order (fuel : nat) : Prop := ∀ ℓ m j σ e n σ' r T m' j' K,
  evaluate fuel ℓ m j σ e = Done (Reduced n σ' r T m' j') → indexes K σ m → truthful j →
  ∃ ps, in_order K σ e n σ' T ps ∧ reported j' = ps ++ reported j.

Local Definition propagate_in_order (fuel : nat) : Prop := ∀ m j σ e T spent total T' j' K,
  propagate fuel m j σ e T spent = Done (Propagated total T' j') → indexes K σ m → truthful j →
  ∃ n ps, total = spent + n ∧ propagates_in_order K σ (forced e T) n (forced e T') ps ∧
          reported j' = ps ++ reported j.

Local Lemma propagate_in_order_step fuel :
  evaluate_in_order fuel → propagate_in_order fuel → propagate_in_order (S fuel).
Proof.
  intros IHevaluate IHpropagate m j σ root body spent total T' j' K Hrun Hm Hj. simpl in Hrun.
  destruct (step j) as [j1|] eqn:Hstep; [|done]. apply (truthful_step _ _ Hstep) in Hj.
  rewrite <-(reported_step _ _ Hstep).
  pose proof (next_to_patch_spec σ root body) as Hschedule. destruct (next_to_patch _ _ _ _) as [e|].
  - destruct (evaluate _ _ _ _ _ _) as [[n σ' r T m1 j2]| |] eqn:Hcall; [|done..].
    apply (truthful_note (Repairs e)) in Hj; [|done].
    destruct (proj1 (algorithm_reduces _) _ _ _ _ _ _ _ Hcall Hm Hj) as (<- & _ & _ & Hpure & ? & ?).
    destruct (Hpure eq_refl) as (-> & ? & ?), (IHevaluate _ _ _ _ _ _ _ _ _ _ _ _ Hcall Hm Hj) as (ps1 & ? & Hfirst).
    destruct (IHpropagate _ _ _ _ _ _ _ _ _ (forced e T :: K) Hrun) as (k & ps2 & -> & ? & ->);
      [by apply indexes_force|done|].
    exists (n + k), (ps2 ++ ps1). split_and!; [lia| |by rewrite Hfirst, app_assoc].
    pose proof (patch_body_spec root (trm body) body e T). by eapply in_order_repair.
  - injection Hrun as <- <- <-. exists 0, []. split_and!; [lia| |done].
    by apply (in_order_done _ _ root), Schedule_ForceOk.
Qed.

Local Lemma force_inner_in_order fuel ℓ m j σ e n σ' r T m' j' K :
  evaluate_in_order fuel → propagate_in_order fuel →
  evaluate (S fuel) ℓ m j σ (Force Inner (Thunk e)) = Done (Reduced n σ' r T m' j') → indexes K σ m → truthful j →
  ∃ ps, in_order K σ (Force Inner (Thunk e)) n σ' T ps ∧ reported j' = ps ++ reported j.
Proof.
  intros IHevaluate IHpropagate Hrun Hm Hj. cbn [evaluate] in Hrun.
  destruct (step j) as [j1|] eqn:Hstep; [|done]. apply (truthful_step _ _ Hstep) in Hj.
  rewrite <-(reported_step _ _ Hstep).
  destruct (recall e (bucket _ (checked m))) as [[r0 T0]|] eqn:Hchecked;
    [|destruct (recall e (bucket _ (forces m))) as [[r0 T0]|] eqn:Hforces].
  - apply recall_spec, Hm in Hchecked as [(Hknown & ? & ? & [= <- -> <-] & _) Hchecks].
    injection Hrun as <- <- _ <- _ <-. eexists. split.
    + eapply (in_order_force_prop _ _ _ _ _ 0); [done|]. by apply (in_order_done _ _ e), checks_unscheduled.
    + done.
  - apply recall_spec, Hm in Hforces as (Hknown & ? & ? & [= <- -> <-] & _).
    destruct (propagate _ _ _ _ _ _ _) as [[total T' j2]| |] eqn:Hcall; [|done..]. injection Hrun as <- <- _ <- _ <-.
    destruct (IHpropagate _ _ _ _ _ _ _ _ _ K Hcall) as (k & ps & -> & ? & Hreported); [done|by apply truthful_note|].
    eexists. split; [by eapply in_order_force_prop|]. exact (f_equal (cons _) Hreported).
  - destruct (evaluate fuel _ _ _ _ _) as [[k σ1 r1 T1 m1 j2]| |] eqn:Hcall; [|done..].
    apply (truthful_note (Evaluates Inner)) in Hj; [|done]. injection Hrun as <- <- _ <- _ <-.
    destruct (proj1 (algorithm_reduces _) _ _ _ _ _ _ _ Hcall Hm Hj) as (<- & _).
    destruct (IHevaluate _ _ _ _ _ _ _ _ _ _ _ _ Hcall Hm Hj) as (ps & ? & ?).
    exists ps. split; [by apply in_order_force|done].
Qed.

Local Lemma evaluate_in_order_step fuel :
  evaluate_in_order fuel → propagate_in_order fuel → evaluate_in_order (S fuel).
Proof.
  intros IHevaluate IHpropagate ℓ m j σ e n σ' r T m' j' K Hrun Hm Hj.
  assert (Hcases : (∃ body, e = Force Inner (Thunk body)) ∨ ∀ body, e ≠ Force Inner (Thunk body)).
  { destruct e as [| | | | | | | |[] []| | | | | |]; eauto. }
  destruct Hcases as [[body ->]|Hother]; [by eapply force_inner_in_order|].
  cbn [evaluate] in Hrun. destruct (step j) as [j1|] eqn:Hstep; [|done]. apply (truthful_step _ _ Hstep) in Hj.
  rewrite <-(reported_step _ _ Hstep).
  pose proof (domain_below_fresh _ _ _ (indexes_fresh _ _ _ Hm) (Pos.le_refl _)) as Hfresh.
  split_step Hrun; try (by edestruct Hother); rewrite ?instantiate_spec, ?instantiate_pair_spec in *;
    repeat match goal with
    | Hcall : evaluate _ _ ?m ?j _ _ = _, Hindexes : indexes _ _ ?m |- _ =>
        let Htruthful := fresh in
        assert (Htruthful : truthful j) by (assumption || by apply truthful_note);
        destruct (proj1 (algorithm_reduces _) _ _ _ _ _ _ _ Hcall Hindexes Htruthful) as (? & _ & _ & ? & ? & ?);
        destruct (IHevaluate _ _ _ _ _ _ _ _ _ _ _ _ Hcall Hindexes Htruthful) as (? & ? & ?);
        clear Hcall Hindexes
    end;
    try match goal with Hpure : Inner = Inner → _ |- _ => destruct (Hpure eq_refl) as (-> & _) end;
    subst; (eexists; split; [econstructor; by eauto|]);
    repeat match goal with Hreported : reported _ = _ |- _ => rewrite Hreported; clear Hreported end;
    by rewrite ?app_assoc.
Qed.

Local Lemma algorithm_in_order fuel : evaluate_in_order fuel ∧ propagate_in_order fuel.
Proof. induction fuel as [|fuel []]; [done|]. auto using evaluate_in_order_step, propagate_in_order_step. Qed.

Definition round_in_order (e : expr) (r : round) : Prop :=
  in_order (prior r) (input r) e (cost r) (output r) (past r) (propagations (deeds r)).

Local Lemma perform_in_order fuel lowest K index σ e r :
  (∀ t, offers index t → reusable K t) → perform fuel lowest K index σ e = Done r →
  settled e r ∧ round_in_order e r.
Proof.
  intros Hindex Hrun. split; [by eapply perform_spec|]. unfold perform in Hrun.
  destruct (evaluate _ _ _ _ _ _) as [[n σ' v T m j]| |] eqn:Hcall; [|done..]. injection Hrun as <-.
  destruct (proj1 (algorithm_in_order _) _ _ _ _ _ _ _ _ _ _ _ K Hcall) as (ps & Hderivation & Hreported).
  - split; [done|by intros ? ?%offers_nothing|apply domain_below_above_keys].
  - constructor.
  - change (reported j = ps ++ []) in Hreported. rewrite app_nil_r in Hreported. by subst ps.
Qed.

Theorem run_in_order fuel lowest σ e changes r : Done r ∈ run fuel lowest σ e changes → round_in_order e r.
Proof.
  enough (rounds_meet (λ _, True) (λ _ _ _, True) changes (run fuel lowest σ e changes) ∧
          ∀ r, Done r ∈ run fuel lowest σ e changes → settled e r ∧ round_in_order e r) as [_ Hall] by apply Hall.
  apply (rounds_spec (next_round fuel lowest e) (rounds_from fuel lowest e)) with (allowed := λ _, True).
  - by intros ? [].
  - intros last c this [[Hindex _ _] _] _ Hrun. split; [by eapply perform_in_order|done].
  - by apply Forall_true.
  - intros this Hrun. split; [|done]. eapply perform_in_order, Hrun. by intros ? ?%offers_nothing.
Qed.
