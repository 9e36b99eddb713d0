(** From single steps to whole derivations, for any checker that checks each step on its own. *)

From Adjudge Require Import Prelude.
From Adjudge Require Export Inference.

Section checker.
  Context {J R : Type} (check_step : J → R → list J → bool) (check : derivation_of J R → bool).

  Definition derivable (j : J) : Prop := ∃ d, conclusion d = j ∧ check d = true.

  Definition checks_each_step (most_premises : nat) : Prop :=
    ∀ j r ds,
      check (Step j r ds) =
      check_step j r (conclusions ds) && (length ds <=? most_premises) && forallb check ds.

  Context (most_premises : nat) (Hcheck : checks_each_step most_premises).

  Lemma sound_by_steps (holds : J → Prop) :
    (∀ j r ps, check_step j r ps = true → Forall holds ps → holds j) →
    ∀ d, check d = true → holds (conclusion d).
  Proof.
    intros Hstep. fix IH 1. intros [j r ds]. rewrite Hcheck, !andb_true_iff. intros [[Hrule _] Hpremises].
    apply (Hstep _ _ _ Hrule). clear Hrule. induction ds as [|d ds IHds]; constructor;
      apply andb_true_iff in Hpremises as [Hfirst Hrest]; [exact (IH d Hfirst)|exact (IHds Hrest)].
  Qed.

  Lemma derivable_by r ps j :
    Forall derivable ps → (length ps <=? most_premises) = true → check_step j r ps = true → derivable j.
  Proof.
    intros Hpremises.
    assert (∃ ds, length ds = length ps ∧ conclusions ds = ps ∧ forallb check ds = true) as Hall.
    { induction Hpremises as [|p ps (d & <- & Hd) _ (ds & Hlength & <- & Hds)]; [by exists []|].
      exists (d :: ds). simpl. by rewrite Hd, Hlength. }
    destruct Hall as (ds & <- & <- & Hds).
    intros Hfew Hrule. exists (Step j r ds). by rewrite Hcheck, Hrule, Hfew.
  Qed.
End checker.

(** Proves [derivable] by rule [r], from all the [derivable] hypotheses in their order, but for the goal that
    [check_step] agrees. *)
Ltac derive_by Hcheck r :=
  let rec gather Hall :=
    lazymatch goal with
    | Hp : derivable _ _ |- _ =>
        let Hmore := fresh in pose proof (Forall_cons_2 _ _ _ Hp Hall) as Hmore; clear Hp; gather Hmore
    | _ => apply (derivable_by _ _ _ Hcheck r _ _ Hall eq_refl)
    end in
  lazymatch goal with |- derivable ?check _ => gather (Forall_nil_2 (derivable check)) end.

(** Follows the one path on which a rule of the checker gives a result. *)
Ltac follow_rule :=
  repeat match goal with
  | Hrun : match ?x with _ => _ end = Some _ |- _ =>
      first [is_var x; destruct x | destruct x eqn:?]; try discriminate Hrun
  | Hboth : _ && _ = true |- _ => apply andb_true_iff in Hboth as [? ?]
  | Hnot : negb _ = true |- _ => apply negb_true_iff, not_true_iff_false in Hnot
  end.
