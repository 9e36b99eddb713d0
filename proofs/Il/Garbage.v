(** The remark after Theorem 4.3: no garbage is reachable from a result. The paper leaves out that the inputs
    must mention only live locations; see [garbage_needs_live_inputs]. *)

From Adjudge.Il Require Export Sparing.
From Adjudge.Il Require Import LiveFacts.

(** Each [_within] says that every location mentioned satisfies [P]. Expressions mention none. *)
Section within.
  Context (P : loc → Prop).

  Definition word_within (w : word) : Prop := match w with Loc l => P l | Int _ => True end.

  Definition environment_within (ρ : environment) : Prop := ∀ x w, get x ρ = Some (Word w) → word_within w.

  Definition command_within (α : command) : Prop :=
    match α with Vals ws => Forall word_within ws | _ => True end.

  (** The contents of the live blocks. *)
  Definition store_within (σ : store) : Prop :=
    ∀ l size cells key w, get l σ = Some (Block size cells) → get key cells = Some w → word_within w.

  Inductive action_within : action → Prop :=
  | alloc_within l n : P l → action_within (AAlloc l n)
  | read_within l n w : P l → word_within w → action_within (ARead l n w)
  | write_within l n w : P l → word_within w → action_within (AWrite l n w)
  | memo_within ρ e : environment_within ρ → action_within (AMemo ρ e)
  | update_within ρ e : environment_within ρ → action_within (AUpdate ρ e)
  | push_within T : Forall action_within T → action_within (APush T)
  | vals_within ws : Forall word_within ws → action_within (AVals ws).

  Definition inputs_within σ ρ α : Prop := store_within σ ∧ environment_within ρ ∧ command_within α.

  Definition result_within T σ ws : Prop := Forall action_within T ∧ store_within σ ∧ Forall word_within ws.

  Lemma word_of_within ρ a w : word_of ρ a = Some w → environment_within ρ → word_within w.
  Proof. unfold word_of. intros ? Hρ. repeat case_match; simplify_eq; [by eapply Hρ|done]. Qed.

  Lemma words_of_within ρ atoms ws :
    words_of ρ atoms = Some ws → environment_within ρ → Forall word_within ws.
  Proof.
    revert ws. induction atoms; simpl; intros; repeat case_match; simplify_eq; eauto using word_of_within.
  Qed.

  Lemma extend_within x b ρ :
    match b with Word w => word_within w | _ => True end →
    environment_within ρ → environment_within (extend x b ρ).
  Proof.
    intros ? Hρ y w. unfold extend. destruct (Pos.eqb x blank); [apply Hρ|].
    rewrite get_put. destruct (Pos.eqb y x); [by intros [= ->]|apply Hρ].
  Qed.

  Lemma enter_within ρ f ws ρ' e :
    enter ρ f ws = Some (ρ', e) → Forall word_within ws → environment_within ρ → environment_within ρ'.
  Proof.
    unfold enter. destruct (get f ρ) as [[|own xs body]|]; try done. destruct (Pos.eqb own f); [|done].
    intros Henter Hws. revert xs ρ Henter.
    induction Hws as [|w ws ? _ IH]; intros [|x xs] ρ Henter ?; simplify_eq/=; [done|].
    by eapply IH, (extend_within x (Word w)).
  Qed.

  Lemma primitive_within o w1 w2 w : primitive o w1 w2 = Some w → word_within w.
  Proof. unfold primitive. intros. repeat case_match; by simplify_eq. Qed.

  Lemma silent_within ρ e ρ' e' : silent ρ e = Some (ρ', e') → environment_within ρ → environment_within ρ'.
  Proof.
    destruct e; simpl; intros; repeat case_match; simplify_eq; try apply extend_within;
      eauto using primitive_within, enter_within, words_of_within.
  Qed.

  Lemma keep_within m ρ e : environment_within ρ → environment_within (keep m ρ e).
  Proof. destruct m; [done|]. intros Hρ x w [_ ?]%get_live_part_Some. by eapply Hρ. Qed.

  Lemma load_within σ l n w : load σ l n = Some w → store_within σ → word_within w.
  Proof. unfold load. intros ? Hσ. repeat case_match; simplify_eq. by eapply Hσ. Qed.

  Lemma allocate_within σ l n σ' : allocate σ l n = Some σ' → store_within σ → store_within σ'.
  Proof.
    intros (_ & _ & ->)%allocate_Some Hσ k size cells key w. rewrite get_put.
    case_match; [by intros [= <- <-]|apply Hσ].
  Qed.

  Lemma assign_within σ l n w σ' :
    assign σ l n w = Some σ' → word_within w → store_within σ → store_within σ'.
  Proof.
    intros (? & ? & ? & Hblock & ->)%assign_inv ? Hσ k size cells key v. rewrite get_put.
    case_match; [|apply Hσ]. intros [= <- <-]. rewrite get_put. case_match; [by intros [= <-]|by eapply Hσ].
  Qed.

  Lemma store_within_gc σ : store_within (gc σ) ↔ store_within σ.
  Proof.
    split; intros Hσ l size cells key w; specialize (Hσ l size cells key w); rewrite get_gc in *;
      by destruct (get l σ) as [[]|].
  Qed.

  Local Lemma result_within_cons t T σ ws :
    action_within t → result_within T σ ws → result_within (t :: T) σ ws.
  Proof. intros ? [? ?]. split; auto. Qed.

  Lemma big_step_within m σ ρ e T σ' ws :
    big_step m σ ρ e T σ' ws → (∀ l, is_live σ' l → P l) → store_within σ → environment_within ρ →
    result_within T σ' ws.
  Proof.
    induction 1 as [|? ? ? ? ? ? l ? ? ? ? ? ? ? IH|? ? ? ? ? ? l ? w ? ? ? ? ? ? ? IH
                    |? ? ? ? ? ? ? l ? w ? ? ? ? ? ? ? ? ? IH| |
                    |? ? ? ? ? ? ? ? ? ? ? ? ? IHbody ? ? IHrest|];
      intros Hlive Hσ Hρ.
    - eauto using silent_within.
    - assert (P l) by (eapply Hlive, big_step_live; [done|]; left; eapply is_live_allocate; eauto).
      apply result_within_cons; [by constructor|].
      apply IH; [done|by eapply allocate_within|by apply extend_within].
    - assert (word_within (Loc l) ∧ word_within w) as [? ?] by eauto using word_of_within, load_within.
      apply result_within_cons; [by constructor|]. by apply IH, extend_within.
    - assert (word_within (Loc l) ∧ word_within w) as [? ?] by eauto using word_of_within.
      apply result_within_cons; [by constructor|].
      apply IH; [done|by eapply assign_within|by apply extend_within].
    - auto using result_within_cons, memo_within, keep_within.
    - auto using result_within_cons, update_within, keep_within.
    - destruct IHbody as (? & ? & ?); [by eauto using big_step_live|done..|].
      apply result_within_cons; [by constructor|]. eauto using enter_within.
    - split_and!; eauto using vals_within, words_of_within.
  Qed.
End within.

Lemma inputs_within_mono (P Q : loc → Prop) σ ρ α :
  (∀ l, P l → Q l) → inputs_within P σ ρ α → inputs_within Q σ ρ α.
Proof.
  intros HPQ (Hσ & Hρ & Hα). assert (∀ w, word_within P w → word_within Q w) by (intros []; simpl; auto).
  split_and!; [red; eauto..|]. destruct α; simpl in *; eauto using Forall_impl.
Qed.

(** What the conclusion of Theorem 4.3 says of garbage. *)
Lemma consistent_result_live m σ ρ α T σ' ws :
  balanced_evaluation (tracing m) [] (gc σ) ρ α T (gc σ') ws →
  inputs_within (is_live σ) σ ρ α → result_within (is_live σ') T σ' ws.
Proof.
  intros Hrun Hinputs. apply (inputs_within_mono _ (is_live σ')) in Hinputs as (Hσ%store_within_gc & Hρ & Hα).
  - unfold result_within. rewrite <-store_within_gc.
    apply from_scratch_cases in Hrun as [(e & -> & ?)|(-> & -> & ->)]; [|done].
    eapply big_step_within; [done|apply is_live_gc|done..].
  - intros l ?%is_live_gc. apply is_live_gc. eauto using from_scratch_live.
Qed.

Corollary no_garbage_evaluation m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' ws2 →
  inputs_within (is_live σ2) σ2 ρ2 α2 →
  result_within (is_live σ2') T' σ2' ws2.
Proof. intros ? ? ?. by eapply consistent_result_live, consistency_evaluation. Qed.

Corollary no_garbage_propagation m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_propagation (sparing m) T1 σ2 T' σ2' ws2 →
  inputs_within (is_live σ2) σ2 ρ1 α1 →
  result_within (is_live σ2') T' σ2' ws2.
Proof. intros ? ? ?. by eapply consistent_result_live, consistency_propagation. Qed.
