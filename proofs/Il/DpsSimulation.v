(** Theorem 5.2: the converted program does what its source does. *)

From Adjudge Require Import Fresh.
From Adjudge.Il Require Import BigStepFacts ConvertsFacts Destinations.
From Adjudge.Il Require Export DpsFacts.

Lemma write_results_runs κ ρ y d size τ results : ∀ ws offset cells,
  word_of ρ (Var y) = Some (Loc d) → words_of ρ results = Some ws →
  (0 ≤ offset ∧ offset + Z.of_nat (length ws) ≤ size)%Z →
  rtc reference (Configuration (put d (Block size cells) τ) κ ρ (Expr (write_results y offset results)))
                (Configuration (put d (Block size (fill offset ws cells)) τ) κ Nothing (Vals [Loc d])).
Proof.
  induction results as [|a results IH]; intros ws offset cells Hy; cbn [words_of write_results].
  - intros [= <-] _. apply rtc_once, Reference_R10. cbn [words_of]. by rewrite Hy.
  - destruct (word_of ρ a) eqn:Ha, (words_of ρ results); intros [= <-] Hfits. simpl in Hfits.
    eapply rtc_l; [eapply Reference_R6, Store_S3; [done..|]; by rewrite assign_put, cell_inside by lia|].
    cbn [fill]. apply IH; [done..|lia].
Qed.

Lemma read_results_runs κ τ z d all e xs : ∀ offset ρ ρ',
  holds τ d all → word_of ρ (Var z) = Some (Loc d) → z ∉ xs → extend_all xs (drop offset all) ρ = Some ρ' →
  rtc reference (Configuration τ κ ρ (Expr (read_results z (Z.of_nat offset) xs e)))
    (Configuration τ κ ρ' (Expr e)).
Proof.
  induction xs as [|x xs IH]; intros offset ρ ρ' Hholds Hz Hdistinct; simpl; [case_match; by intros [= <-]|].
  apply not_elem_of_cons in Hdistinct as [? ?]. destruct (all !! offset) as [w|] eqn:Hw.
  - rewrite (drop_S _ _ _ Hw). intros ?. eapply rtc_l; [eapply Reference_R6, Store_S2; by rewrite ?Hholds|].
    replace (Z.of_nat offset + 1)%Z with (Z.of_nat (S offset)) by lia.
    apply IH; by rewrite ?word_of_extend_other.
  - by rewrite drop_ge by (by apply lookup_ge_None).
Qed.

Local Lemma unused_location (σ τ : store) : ∃ l, get l σ = None ∧ get l τ = None.
Proof.
  exists (Pos.max (above_keys (entries σ) 1) (above_keys (entries τ) 1))%positive.
  split; (eapply domain_below_fresh; [apply (domain_below_above_keys _ 1%positive)|lia]).
Qed.

Section simulation.
  Context (bound : name) (takes : name → nat → Prop).
  Hypothesis takes_one_arity : ∀ f n1 n2, takes f n1 → takes f n2 → n1 = n2.

  (** The source's last store. Destinations keep out of it, so the source can have its locations. *)
  Context (final : store).

  Definition leaves_room (σ τ : store) : Prop := ∀ l, is_Some (get l final) → get l τ = get l σ.

  Lemma leaves_room_put σ τ l b : leaves_room σ τ → leaves_room (put l b σ) (put l b τ).
  Proof. intros Hroom k ?. rewrite !get_put. case_match; auto. Qed.

  Lemma leaves_room_destination σ τ d b : leaves_room σ τ → get d final = None → leaves_room σ (put d b τ).
  Proof. intros Hroom ? k Hk. rewrite get_put_other; [auto|]. destruct Hk. congruence. Qed.

  (** From [τ], the converted [ρ'] and [e'] reach [σ'], and return [ws] through [d]. *)
  Definition simulates σ σ' ws d size τ ρ' e' : Prop :=
    ∃ τ', in_step σ τ σ' τ' ∧ leaves_room σ' τ' ∧
          ∀ κ, rtc reference (Configuration τ κ ρ' (Expr e'))
                             (Configuration (put d (filled size ws) τ') κ Nothing (Vals [Loc d])).

  Lemma simulates_after σ σ1 σ' ws d size τ τ1 ρ' ρ1 e' e1 :
    (∀ κ, rtc reference (Configuration τ κ ρ' (Expr e')) (Configuration τ1 κ ρ1 (Expr e1))) →
    in_step σ τ σ1 τ1 →
    (substore σ1 τ1 → is_destination σ1 τ1 d (Block size Nothing) → simulates σ1 σ' ws d size τ1 ρ1 e1) →
    is_destination σ τ d (Block size Nothing) → simulates σ σ' ws d size τ ρ' e'.
  Proof.
    intros Hsteps Hstep Hrest ?. destruct Hrest as (τ' & ? & ? & ?); [apply Hstep|by apply Hstep|].
    exists τ'. split_and!; [by eapply in_step_trans|done|]. eauto using rtc_transitive.
  Qed.

  Local Lemma big_step_domain m σ ρ e T σ' ws l :
    big_step m σ ρ e T σ' ws → is_Some (get l σ) → is_Some (get l σ').
  Proof. intros Hrun%big_step_returns. exact (references_domain l _ _ Hrun). Qed.

  Lemma simulation m σ ρ e T σ' ws :
    big_step m σ ρ e T σ' ws → (∀ l, is_Some (get l σ') → is_Some (get l final)) →
    ∀ d size τ ρ' e', corresponds bound takes d (ρ, e) (ρ', e') → (Z.of_nat (length ws) ≤ size)%Z →
      leaves_room σ τ → substore σ τ → is_destination σ τ d (Block size Nothing) →
      simulates σ σ' ws d size τ ρ' e'.
  Proof using takes_one_arity.
    induction 1 as [σ ρ e ρ1 e1 T σ' ws Hsilent _ IH
                   |σ ρ x a e n l σ1 T σ' ws ? Hnew Hrest IH
                   |σ ρ x a1 a2 e l n w T σ' ws ? ? Hload _ IH
                   |σ ρ x a1 a2 a3 e l n w σ1 T σ' ws ? ? ? Hnew _ IH
                   |σ ρ e T σ' ws _ IH|σ ρ e T σ' ws _ IH
                   |σ ρ f e T1 σ1 vs ρ1 e1 T2 σ' ws _ IHbody Henter Hrest IHrest
                   |σ ρ results ws Hwords]; intros Hfinal d size τ ρ' e' Hcorresponds Hfits Hroom Hsub.
    2-8: inversion Hcorresponds as [y ? ? ? ? Hconverts Hρ Hfresh Hy]; subst;
      inversion Hconverts as [| | | |? ? ? ? ? Hatoms| | |? ? f' z z' xs body'|]; subst.
    2-4: simpl in Hatoms; decompose_Forall_hyps.
    - apply silent_converted in Hcorresponds as [_ Hnext]; [|by destruct e].
      rewrite Hsilent in Hnext. inversion Hnext as [? []|]; subst.
      eapply simulates_after; [by eauto using rtc_once, reference_silent|by apply in_step_refl|auto].
    - apply allocate_Some in Hnew as (? & ? & ->).
      assert (get l τ = get l σ).
      { eapply Hroom, Hfinal, big_step_domain; [exact Hrest|by rewrite get_put_same]. }
      eapply simulates_after; [|by apply (in_step_put _ _ l (Block n Nothing))|].
      + intros κ. eapply rtc_once, Reference_R6, Store_S1; [by erewrite word_of_converted|].
        apply allocate_Some. split_and!; [|done..]. congruence.
      + apply IH; eauto using leaves_room_put, corresponds_extend, converts_word.
    - eapply simulates_after; [|by apply in_step_refl|].
      + intros κ. eapply rtc_once, Reference_R6, Store_S2; [by erewrite word_of_converted..|].
        rewrite (load_alike σ); eauto using substore_get, load_inside.
      + apply IH; eauto using corresponds_extend, converts_word.
    - apply assign_alike in Hnew as (b & ? & -> & Hassign).
      assert (get l τ = get l σ) by (by apply substore_get).
      eapply simulates_after; [|by apply (in_step_put _ _ l b)|].
      + intros κ. eapply rtc_once, Reference_R6, Store_S3; [by erewrite word_of_converted..|auto].
      + apply IH; eauto using leaves_room_put, corresponds_extend, converts_word.
    - eapply simulates_after; [intros; apply rtc_once, Reference_R7|by apply in_step_refl|].
      apply IH; eauto using corresponds_at.
    - eapply simulates_after; [intros; apply rtc_once, Reference_R8|by apply in_step_refl|].
      apply IH; eauto using corresponds_at.
    - assert (length xs = length vs) as Hlength by (eapply takes_one_arity; [done|by eapply enter_takes]).
      assert (is_fresh bound f' ∧ is_fresh bound z ∧ z ∉ xs) as (? & ? & ?).
      { decompose_Forall_hyps. by eauto using NoDup_cons_1_1. }
      destruct (unused_location final τ) as (l & ? & ?). unfold wrap_push.
      set (n := Z.of_nat (length xs)). set (wrapped := extend f' (Function f' [z] (Update (read_results z 0 xs
        (Call f (atoms xs ++ [Var y]))))) ρ').
      destruct (in_step_destination σ τ l (Block n Nothing)) as [[? _] ?]; [done..|].
      destruct (IHbody ltac:(eauto using big_step_domain) l n (put l (Block n Nothing) τ)
                  (extend z' (Word (Loc l)) wrapped) body') as (τ1 & Hstep & ? & Hbody);
        [apply corresponds_destination; by try apply converts_extend_fresh|lia
        |by apply leaves_room_destination|done|done|].
      apply (in_step_fill _ _ _ _ (filled n vs)) in Hstep as [Hstep _]; [|done..].
      destruct (proj2 (extend_all_length xs vs (extend z (Word (Loc l)) wrapped)) Hlength) as [ρ2 Hall].
      eapply wrapper_call in Hall as Hnext; [|done..]. rewrite Henter in Hnext.
      inversion Hnext as [? []|]; subst.
      eapply simulates_after; [|exact Hstep|by apply IHrest; [..|apply leaves_room_destination]].
      intros κ. eapply rtc_l; [apply Reference_R1|]. eapply rtc_l; [apply Reference_R9|].
      eapply rtc_l; [apply Reference_R7|].
      eapply rtc_l;
        [eapply Reference_R6, (Store_S1 _ _ _ n l), allocate_Some; [done|]; split_and!; by try lia|].
      etrans; [apply Hbody|]. eapply rtc_l; [by eapply Reference_R11, enter_wrapper, fresh_not_blank|].
      eapply rtc_l; [apply Reference_R8|].
      eapply rtc_r; [|by apply (reference_silent _ _ ρ2 (Call f (atoms xs ++ [Var y])))].
      apply (read_results_runs _ _ _ l vs _ _ 0); [apply holds_filled; lia| |done..].
      by eapply word_of_extend_same, fresh_not_blank.
    - intros [_ Hd]. exists τ. split_and!; [by apply in_step_refl|done|]. intros κ.
      rewrite <-(put_unchanged _ _ _ Hd) at 1.
      apply write_results_runs; [done|by erewrite words_of_converted|lia].
  Qed.
End simulation.

(** Theorem 5.2. The paper's [n] is the number of results, and any larger one will do. *)
Theorem dps_preserves ρ e n ρ' e' σ σ' ws :
  dps ρ e n = (ρ', e') → arities_agree ρ e → (Z.of_nat (length ws) ≤ n)%Z →
  returns σ ρ (Expr e) σ' ws →
  ∃ τ d, returns σ ρ' (Expr e') τ [Loc d] ∧ delivers τ d σ' ws.
Proof.
  intros (bound & takes & y & body & -> & ? & ? & ? & Htakes)%dps_converts Hagree ?.
  intros [T Hrun]%(returns_big_step Printed). destruct (unused_location σ' σ) as (d & ? & ?).
  destruct (in_step_destination σ σ d (Block n Nothing)) as [[? _] ?]; [by intros ?|done|].
  destruct (simulation bound takes (Htakes Hagree) σ' _ _ _ _ _ _ _ Hrun ltac:(done) d n
              (put d (Block n Nothing) σ) (extend y (Word (Loc d)) ρ') body) as (τ & ? & _ & Hsteps);
    [by apply corresponds_destination|done|by apply leaves_room_destination|done|done|].
  exists (put d (filled n ws) τ), d. split; [|by eapply in_step_delivers].
  eapply rtc_l; [|apply Hsteps]. eapply Reference_R6, (Store_S1 _ _ _ n), allocate_Some; [done|].
  split_and!; by try lia.
Qed.
