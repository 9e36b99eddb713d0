(** The checker accepts a derivation of just those judgments that hold. *)

From Adjudge Require Import InferenceFacts.
From Adjudge.Adapton Require Export Checker.
From Adjudge.Adapton Require Import Conditions Instantiate TraceFacts.

Lemma check_step_spec j r ps : check_step j r ps = true ↔ instance_for j r ps = Some (j :: ps).
Proof. unfold check_step. repeat case_match; split; congruence. Qed.

Lemma check_checks_each_step : checks_each_step check_step check 4.
Proof. intros j r [|d1 [|d2 [|d3 [|d4 [|d5 ds]]]]]; simpl; by rewrite ?andb_true_r, ?andb_false_r. Qed.

Lemma is_at_spec ℓ C : is_at ℓ C = true ↔ layer_of C = Some ℓ.
Proof. unfold is_at. by destruct ℓ, (layer_of C) as [[]|]. Qed.

Lemma first_new_spec assumptions Σ :
  match first_new assumptions Σ with
  | Some (a, C) => (a, C) ∈ assumptions ∧ get a Σ = None
  | None => ∀ a C, (a, C) ∈ assumptions → get a Σ ≠ None
  end.
Proof.
  induction assumptions as [|[a C] rest IH]; simpl; [by intros ? ? ?%elem_of_nil|].
  unfold has. destruct (get a Σ) eqn:Ha; [|by split; [left|]].
  destruct (first_new rest Σ) as [[b D]|]; [split; [right|]; apply IH|].
  intros b D [[= -> ->]|?]%elem_of_cons; [congruence|eauto].
Qed.

Lemma first_new_put a C Σ : get a Σ = None → first_new (entries (put a C Σ)) Σ = Some (a, C).
Proof.
  intros Hfresh. pose proof (first_new_spec (entries (put a C Σ)) Σ) as Hspec.
  destruct (first_new _ _) as [[b D]|].
  - destruct Hspec as [Hin%elem_of_entries ?]. rewrite get_put in Hin.
    destruct (Pos.eqb_spec b a); by simplify_eq.
  - destruct (Hspec a C); [apply elem_of_entries, get_put_same|done].
Qed.

(** * Soundness *)

Local Ltac read_tests :=
  repeat match goal with
  | Htest : is_at _ _ = true |- _ => apply is_at_spec in Htest
  | Htest : has _ _ ≠ true |- _ => apply not_true_iff_false, has_not in Htest
  | Htest : knows _ _ = true |- _ => apply knows_spec in Htest
  | Htest : context [is_current _ _] |- _ => unfold is_current in Htest
  | Htest : context [same_expr _ _] |- _ => rewrite same_expr_spec in Htest
  | Htest : context [holds_at _ _ _] |- _ => rewrite holds_at_spec in Htest
  | Htest : first_new ?found ?Σ = Some _ |- _ =>
      generalize (first_new_spec found Σ); rewrite Htest; clear Htest; intros [_ ?]
  | Htest : final_term _ = _ |- _ => rewrite Htest in *; clear Htest
  end.

(** An instance is one of a rule, whatever step it was read off. *)
Lemma instance_sound j r ps conclusion premises :
  instance_for j r ps = Some (conclusion :: premises) → Forall holds premises → holds conclusion.
Proof.
  destruct j; cbn [instance_for]; try generalize (match ps with p :: _ => type_of p | [] => C end); intros *;
    unfold value_typing_rule, typing_rule, store_typing_rule, extension_rule, knowledge_rule, basic_rule,
      incremental_rule, propagation_rule, checking_rule, patching_rule, schedule_rule, algorithm_rule;
    cbv zeta; intros Hrule; follow_rule; injection Hrule as <- <-;
    rewrite ?instantiate_spec, ?instantiate_pair_spec, ?Forall_cons; cbn [holds reduces traces];
    intros Hpremises; destruct_and? Hpremises; read_tests; econstructor; solve [eassumption|reflexivity].
Qed.

Theorem check_sound d : check d = true → holds (conclusion d).
Proof.
  apply (sound_by_steps _ _ _ check_checks_each_step holds). intros j r ps Hstep%check_step_spec.
  by eapply instance_sound.
Qed.

(** * Completeness *)

Local Ltac pass_tests :=
  repeat first
    [ progress cbn [negb expr_of trace_of type_of cost_of final_store final_term final_trace layer_of]
    | rewrite instantiate_spec
    | rewrite instantiate_pair_spec
    | rewrite first_new_put by assumption
    | rewrite (proj2 (is_at_spec _ _)) by assumption
    | rewrite (proj2 (knows_spec _ _)) by assumption
    | rewrite (proj2 (holds_at_spec _ _ _)) by assumption
    | rewrite (proj2 (same_expr_spec _ _)) by assumption
    | match goal with
      | Hknown : ?left = _ |- context [match ?left with _ => _ end] => rewrite Hknown
      | Hchanged : _ ≠ _ |- _ =>
          first [rewrite <-same_expr_spec in Hchanged|rewrite <-holds_at_spec in Hchanged];
          apply not_true_iff_false in Hchanged as ->
      end ].

Local Ltac by_rule r :=
  derive_by check_checks_each_step r; apply check_step_spec;
  cbv beta iota zeta delta [instance_for value_typing_rule typing_rule store_typing_rule extension_rule
    knowledge_rule basic_rule incremental_rule propagation_rule checking_rule patching_rule schedule_rule
    algorithm_rule is_current has type_of];
  pass_tests; reflexivity.

Lemma typings_derivable Σ :
  (∀ Γ v A, value_typing Σ Γ v A → derivable check (JValueTyping Σ Γ v A)) ∧
  (∀ Γ e C, typing Σ Γ e C → derivable check (JTyping Σ Γ e C)).
Proof.
  apply typings_ind; intros;
    [ by_rule ByVar | by_rule ByUnit | by_rule ByInt | by_rule ByInj1 | by_rule ByInj2 | by_rule ByPair
    | by_rule ByThunk | by_rule ByMod | by_rule ByFold
    | by_rule ByVar | by_rule ByLam | by_rule ByRet | by_rule ByApp | by_rule ByBind | by_rule ByCase
    | by_rule BySplit | by_rule ByFix | by_rule ByForce | by_rule ByInner | by_rule ByRef | by_rule ByGet
    | by_rule BySet | by_rule ByPrim | by_rule ByUnfold ].
Qed.

Lemma store_typing_derivable Σ Γ σ : store_typing Σ Γ σ → derivable check (JStoreTyping Σ Γ σ).
Proof.
  induction 1 as [|σ a e C ? _ Hrest Haddress Hcontents]; [by_rule ByEmp|].
  pose proof (proj1 (typings_derivable _) _ _ _ Haddress). pose proof (proj2 (typings_derivable _) _ _ _ Hcontents).
  by_rule ByCons.
Qed.

Lemma extension_derivable Σ Γ Σ' Γ' : extension Σ Γ Σ' Γ' → derivable check (JExtension Σ Γ Σ' Γ').
Proof. induction 1; [by_rule ByRefl|by_rule ByCons]. Qed.

Lemma basic_derivable σ e n σ' r : basic σ e n σ' r → derivable check (JBasic σ e n σ' r).
Proof.
  induction 1;
    [ by_rule ByTerm | by_rule ByApp | by_rule ByBind | by_rule ByCaseInl | by_rule ByCaseInr | by_rule BySplit
    | by_rule ByFix | by_rule ByForce | by_rule ByInner | by_rule ByRef | by_rule ByGet | by_rule BySet
    | by_rule ByPrim | by_rule ByUnfold ].
Qed.

Lemma checking_derivable σ T : checking σ T → derivable check (JChecking σ T).
Proof. induction 1; [by_rule ByTerm|by_rule BySeq|by_rule ByForce|by_rule ByGet]. Qed.

Lemma patching_derivable T1 e T T2 : patching T1 e T T2 → derivable check (JPatching T1 e T T2).
Proof. induction 1; [by_rule ByTerm|by_rule BySeq|by_rule ByUpdate|by_rule ByForce|by_rule ByGet]. Qed.

Lemma schedule_derivable σ e T p : schedule σ e T p → derivable check (JSchedule σ e T p).
Proof.
  induction 1;
    [ by_rule ByTerm | by_rule BySeq1 | by_rule BySeq2 | by_rule ByPatchForce | by_rule ByForceOk
    | by_rule ByPatchGet | by_rule ByGetOk ].
Qed.

Lemma judgments_derivable :
  (∀ K σ e n σ' T, incremental Repaired K σ e n σ' T → derivable check (JIncremental K σ e n σ' T)) ∧
  (∀ K σ T n T', propagation Repaired K σ T n T' → derivable check (JPropagation K σ T n T')).
Proof.
  apply judgments_ind.
  1-15: intros.
  1-15:
    [> by_rule ByTerm | by_rule ByApp | by_rule ByBind | by_rule ByCaseInl | by_rule ByCaseInr | by_rule BySplit
    | by_rule ByFix | by_rule ByForce | by_rule ByForceProp | by_rule ByInner | by_rule ByRef | by_rule ByGet
    | by_rule BySet | by_rule ByPrim | by_rule ByUnfold ].
  - intros * ?%checking_derivable. by_rule ByChecks.
  - intros * _ ? ?%patching_derivable _ ?. by_rule ByPatch.
  - intros * _ _ ? ?%patching_derivable _ ?. by_rule ByRepair.
Qed.

Lemma algorithm_derivable K σ T n T' : algorithm Repaired K σ T n T' → derivable check (JAlgorithm K σ T n T').
Proof.
  revert K σ T n T'. apply algorithm_ind.
  - intros * ?%schedule_derivable ?%judgments_derivable ?%patching_derivable _ ?. by_rule ByPatchStep.
  - intros * ?%schedule_derivable. by_rule ByDone.
  - intros * _ ?%schedule_derivable ?%judgments_derivable ?%patching_derivable _ ?. by_rule ByRepair.
Qed.

Lemma knowledge_derivable Σ Γ K : knowledge Repaired Σ Γ K → derivable check (JKnowledge Σ Γ K).
Proof.
  revert K. apply knowledge_ind; [by_rule ByEmp|].
  intros * _ ? ?%store_typing_derivable ?%judgments_derivable. by_rule ByCons.
Qed.

Theorem check_complete j : holds j → ∃ d, conclusion d = j ∧ check d = true.
Proof.
  change (holds j → derivable check j). destruct j;
    [ apply typings_derivable | apply typings_derivable | apply store_typing_derivable
    | apply extension_derivable | apply knowledge_derivable | apply basic_derivable
    | apply judgments_derivable | apply judgments_derivable | apply checking_derivable
    | apply patching_derivable | apply schedule_derivable | apply algorithm_derivable ].
Qed.
