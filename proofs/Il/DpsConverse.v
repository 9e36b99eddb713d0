(** The converse of Theorem 5.2: the source does what the converted program does. *)

From Adjudge.Il Require Import ConvertsFacts Destinations.
From Adjudge.Il Require Export DpsFacts Garbage.

Lemma store_step_alloc τ ρ n τ' w :
  store_step τ ρ (Alloc (Lit n)) τ' w →
  ∃ l, w = Loc l ∧ get l τ = None ∧ (0 ≤ n)%Z ∧ τ' = put l (Block n Nothing) τ.
Proof. inversion 1; simplify_eq/=. eexists. by rewrite <-allocate_Some. Qed.

Section converse.
  (** Where the converted program's run ends. *)
  Context (final : store) (answer : list word).

  (** * The converted program's run *)

  (** The run from this configuration ends within so many steps. *)
  Inductive ends : nat → configuration → Prop :=
  | ends_now k : ends k (Configuration final [] Nothing (Vals answer))
  | ends_later k c c' : reference c c' → ends k c' → ends (S k) c.

  Lemma ends_S k c : ends k c → ends (S k) c.
  Proof. induction 1; by econstructor. Qed.

  Lemma returns_ends σ ρ α : returns σ ρ α final answer → ∃ k, ends k (Configuration σ [] ρ α).
  Proof.
    unfold returns. generalize (Configuration σ [] ρ α).
    apply rtc_ind_l; [exists 0; constructor|]. intros ? ? ? _ [? ?]. eauto using ends_later.
  Qed.

  Lemma ends_domain k τ κ ρ α l : ends k (Configuration τ κ ρ α) → is_Some (get l τ) → is_Some (get l final).
  Proof.
    intros Hends.
    apply (references_domain l (Configuration τ κ ρ α) (Configuration final [] Nothing (Vals answer))).
    induction Hends; by econstructor.
  Qed.

  Definition next_ends k τ κ ρ e : Prop :=
    match e with
    | Store x i rest =>
        ∃ τ' w, store_step τ ρ i τ' w ∧ ends k (Configuration τ' κ (extend x (Word w) ρ) (Expr rest))
    | Memo body | Update body => ends k (Configuration τ κ ρ (Expr body))
    | Push f body => ends k (Configuration τ ((ρ, f) :: κ) ρ (Expr body))
    | Pop results => ∃ ws, words_of ρ results = Some ws ∧ ends k (Configuration τ κ Nothing (Vals ws))
    | _ => ∃ ρ' e', silent ρ e = Some (ρ', e') ∧ ends k (Configuration τ κ ρ' (Expr e'))
    end.

  Lemma ends_sooner k τ κ ρ e : ends (S k) (Configuration τ κ ρ (Expr e)) → next_ends k τ κ ρ e.
  Proof.
    inversion 1 as [|? ? ? Hstep]; subst. inversion Hstep; subst; unfold next_ends; eauto.
    all: do 2 eexists; split; [by eapply silent_reference|done].
  Qed.

  Lemma ends_next k τ κ ρ e : ends k (Configuration τ κ ρ (Expr e)) → next_ends k τ κ ρ e.
  Proof. auto using ends_sooner, ends_S. Qed.

  Lemma ends_return k τ κ ρ f ws ρ' e :
    ends k (Configuration τ ((ρ, f) :: κ) Nothing (Vals ws)) → enter ρ f ws = Some (ρ', e) →
    ends k (Configuration τ κ ρ' (Expr e)).
  Proof.
    inversion 1 as [|? ? ? Hstep]; subst. inversion Hstep; subst. intros. simplify_eq. by apply ends_S.
  Qed.

  Lemma write_results_ends k κ ρ y d size τ results : ∀ offset cells,
    ends k (Configuration (put d (Block size cells) τ) κ ρ (Expr (write_results y offset results))) →
    word_of ρ (Var y) = Some (Loc d) → (offset ≤ size)%Z →
    ∃ ws, words_of ρ results = Some ws ∧ (offset + Z.of_nat (length ws) ≤ size)%Z ∧
          ends k (Configuration (put d (Block size (fill offset ws cells)) τ) κ Nothing (Vals [Loc d])).
  Proof.
    induction results as [|a results IH]; intros offset cells Hends%ends_next Hy ?.
    - destruct Hends as (? & Hwords & ?). cbn [words_of] in Hwords. rewrite Hy in Hwords. simplify_eq.
      exists []. simpl. auto with lia.
    - destruct Hends as (τ' & ? & Hstep & Hends).
      inversion Hstep as [| |? ? ? ? ? w ? ? Hoffset Ha Hassign]; subst.
      injection Hoffset as <-.
      simplify_eq. rewrite assign_put in Hassign. destruct (cell _ _) eqn:Hcell; [|done].
      apply cell_Some in Hcell as [? ->]. injection Hassign as <-.
      apply IH in Hends as (ws & Hwords & ? & ?); [|done|lia]. exists (w :: ws). simpl. rewrite Ha, Hwords.
      auto with lia.
  Qed.

  Lemma read_results_ends k κ τ z d all e xs : ∀ offset ρ,
    ends k (Configuration τ κ ρ (Expr (read_results z (Z.of_nat offset) xs e))) →
    holds τ d all → word_of ρ (Var z) = Some (Loc d) → z ∉ xs → length all ≤ offset + length xs →
    ∃ ρ', extend_all xs (drop offset all) ρ = Some ρ' ∧ ends k (Configuration τ κ ρ' (Expr e)).
  Proof.
    induction xs as [|x xs IH]; intros offset ρ Hends Hholds Hz Hdistinct Hlength; simpl in Hlength.
    - rewrite drop_ge by lia. by exists ρ.
    - apply not_elem_of_cons in Hdistinct as [? ?]. apply ends_next in Hends as (? & w & Hstep & Hends).
      inversion Hstep as [|? ? ? ? ? ? Hoffset Hload|]; subst. injection Hoffset as <-. simplify_eq.
      rewrite Hholds in Hload. rewrite (drop_S _ _ _ Hload).
      replace (Z.of_nat offset + 1)%Z with (Z.of_nat (S offset)) in Hends by lia.
      cbn [extend_all]. apply IH; [by rewrite ?word_of_extend_other..|lia].
  Qed.

  (** * The source never points at a destination *)

  Definition is_own (σ : store) (l : loc) : Prop := is_Some (get l final) → is_Some (get l σ).
  Notation own_cells σ := (store_within (is_own σ) σ).
  Notation own_variables σ := (environment_within (is_own σ)).

  Lemma own_later σ κ ρ α σ' κ' ρ' α' :
    rtc reference (Configuration σ κ ρ α) (Configuration σ' κ' ρ' α') → own_cells σ → own_variables σ ρ →
    store_within (is_own σ') σ ∧ own_variables σ' ρ.
  Proof.
    intros Hsteps ? ?.
    destruct (inputs_within_mono (is_own σ) (is_own σ') σ ρ Propagate) as (? & ? & _); [|done..].
    intros l ? ?. apply (references_domain l _ _ Hsteps). auto.
  Qed.

  Lemma own_store_step σ ρ i σ' w x :
    store_step σ ρ i σ' w → own_cells σ → own_variables σ ρ →
    own_cells σ' ∧ own_variables σ' (extend x (Word w) ρ).
  Proof.
    intros Hstep ? ?.
    destruct (own_later _ _ _ _ _ _ _ _ (rtc_once _ _ (Reference_R6 _ [] _ x _ (Pop []) _ _ Hstep)));
      [done..|].
    destruct Hstep as [? ? ? ? _ Hnew| |]; (split; [|apply extend_within; [|done]]);
      eauto using allocate_within, assign_within, load_within, word_of_within; [|done].
    apply allocate_Some in Hnew as (_ & _ & ->). intros _. by rewrite get_put_same.
  Qed.

  (** * The simulation *)

  Context (bound : name) (takes : name → nat → Prop).

  Lemma store_step_reflected σ τ ρ ρ' i τ' w :
    store_step τ ρ' i τ' w → converts_environment bound takes ρ ρ' →
    Forall (is_source_atom bound) (operands i) →
    substore σ τ → own_variables σ ρ → (∀ l, is_Some (get l τ) → is_Some (get l final)) →
    ∃ σ', store_step σ ρ i σ' w ∧ in_step σ τ σ' τ'.
  Proof.
    intros Hstep Hρ Hatoms Hsub Hown Hfinal.
    assert (Halike : ∀ a l, word_of ρ a = Some (Loc l) → is_Some (get l τ) → get l τ = get l σ).
    { intros a l Ha ?. eapply substore_get, (word_of_within _ _ _ _ Ha Hown); auto. }
    destruct Hstep as [a n l ? Ha (Hl & ? & ->)%allocate_Some|a1 a2 l n w Ha Ha2 Hload
                      |a1 a2 a3 l n w ? Ha Ha2 Ha3 (b & ? & -> & Hassign)%assign_alike];
      simpl in Hatoms; decompose_Forall_hyps;
      repeat match goal with
             | Hword : word_of ρ' _ = _ |- _ => rewrite (word_of_converted _ _ _ Hρ) in Hword by done
             end.
    - pose proof (substore_None _ _ _ Hsub Hl). eexists. split; [|apply in_step_put; [done|congruence]].
      eapply Store_S1, allocate_Some; eauto.
    - exists σ. split; [|by apply in_step_refl].
      eapply Store_S2; [done..|]. rewrite <-(load_alike σ τ); eauto using load_inside.
    - eexists. split; [|apply in_step_put; eauto]. eapply Store_S3, Hassign; [done..|]. symmetry. eauto.
  Qed.

  (** The source returns some [ws], and the converted program goes on from [κ] with them in [d]. *)
  Definition reflected k κ d size σ τ ρ e : Prop :=
    ∃ σ' τ' ws,
      (∀ κ, rtc reference (Configuration σ κ ρ (Expr e)) (Configuration σ' κ Nothing (Vals ws))) ∧
      in_step σ τ σ' τ' ∧ own_cells σ' ∧ Forall (word_within (is_own σ')) ws ∧
      (Z.of_nat (length ws) ≤ size)%Z ∧
      ends k (Configuration (put d (filled size ws) τ') κ Nothing (Vals [Loc d])).

  Lemma reflected_after k κ d size σ σ1 τ τ1 ρ ρ1 e e1 :
    (∀ κ, rtc reference (Configuration σ κ ρ (Expr e)) (Configuration σ1 κ ρ1 (Expr e1))) →
    in_step σ τ σ1 τ1 →
    (substore σ1 τ1 → is_destination σ1 τ1 d (Block size Nothing) → reflected k κ d size σ1 τ1 ρ1 e1) →
    is_destination σ τ d (Block size Nothing) → reflected (S k) κ d size σ τ ρ e.
  Proof.
    intros Hsteps Hstep Hrest ?.
    destruct Hrest as (σ' & τ' & ws & ? & ? & ? & ? & ? & ?); [apply Hstep|by apply Hstep|].
    exists σ', τ', ws. split_and!; eauto using in_step_trans, ends_S, rtc_transitive.
  Qed.

  Lemma reflection k : ∀ κ d size σ τ ρ e ρ' e',
    ends k (Configuration τ κ ρ' (Expr e')) → corresponds bound takes d (ρ, e) (ρ', e') → (0 ≤ size)%Z →
    own_cells σ → own_variables σ ρ → substore σ τ → is_destination σ τ d (Block size Nothing) →
    reflected k κ d size σ τ ρ e.
  Proof.
    induction k as [|k IH]; intros κ d size σ τ ρ e ρ' e' Hends Hcorresponds ? Hcells Hown Hsub;
      [inversion Hends|].
    pose proof (ends_sooner _ _ _ _ _ Hends) as Hnext. destruct (is_untraced e) eqn:Huntraced.
    { apply silent_converted in Hcorresponds as [? Hsilent]; [|done].
      assert (∃ ρ1 e1, silent ρ' e' = Some (ρ1, e1) ∧ ends k (Configuration τ κ ρ1 (Expr e1)))
        as (? & ? & Htarget & ?) by (by destruct e').
      rewrite Htarget in Hsilent. inversion Hsilent as [[] ? ? Hsource|]; subst. symmetry in Hsource.
      eapply reflected_after; eauto using rtc_once, reference_silent, in_step_refl, silent_within. }
    inversion Hcorresponds as [y ? ? ? ? Hconverts Hρ Hfresh Hy]; subst.
    destruct Hconverts as [| | | |x i rest| | |f body f' z z' xs body' Hf _ ? ? Hnames ? Hdistinct|results];
      try done.
    - destruct Hnext as (τ1 & w & Hstep & ?).
      eapply store_step_reflected in Hstep as (σ1 & Hstep & ?); [|done..|by eauto using ends_domain].
      destruct (own_store_step _ _ _ _ _ x Hstep); [done..|].
      eapply reflected_after; [intros; by apply rtc_once, Reference_R6|done|].
      eapply IH; eauto using corresponds_extend, converts_word.
    - eapply reflected_after; [intros; apply rtc_once, Reference_R7|by apply in_step_refl|].
      eapply IH; eauto using corresponds_at.
    - eapply reflected_after; [intros; apply rtc_once, Reference_R8|by apply in_step_refl|].
      eapply IH; eauto using corresponds_at.
    - assert (is_fresh bound f' ∧ is_fresh bound z ∧ z ∉ xs) as (? & ? & ?).
      { decompose_Forall_hyps. by eauto using NoDup_cons_1_1. }
      destruct Hnext as (? & ? & [= <- <-] & (τ0 & ? & Halloc & Hbody)%ends_next%ends_next%ends_next).
      apply store_step_alloc in Halloc as (l & -> & ? & ? & ->).
      destruct (in_step_destination σ τ l (Block (Z.of_nat (length xs)) Nothing)) as [[? _] ?]; [done..|].
      eapply IH in Hbody as (σ1 & τ1 & vs & Hbody & Hstep & ? & ? & ? & Hreturn);
        [|apply corresponds_destination; [done|by apply converts_extend_fresh|done]|done..].
      eapply ends_return, ends_next in Hreturn; [|by eapply enter_wrapper, fresh_not_blank].
      eapply (read_results_ends _ _ _ _ l vs _ _ 0) in Hreturn
        as (ρ2 & Hall & (? & ? & Htarget & ?)%ends_next);
        [|by apply holds_filled|by eapply word_of_extend_same, fresh_not_blank|done|lia].
      eapply wrapper_call in Hall; [|done..]. rewrite Htarget, drop_0 in Hall.
      inversion Hall as [[ρ1 e1] ? ? Henter|]; subst. symmetry in Henter.
      eapply in_step_fill in Hstep as [Hstep _]; [|done..].
      eapply (reflected_after _ _ _ _ _ σ1 _ _ _ ρ1 _ e1); [|exact Hstep|eapply IH; [done..|]].
      + intros ?. eapply rtc_l; [apply Reference_R9|]. eapply rtc_r; [apply Hbody|by apply Reference_R11].
      + eapply enter_within; [done..|]. by apply (own_later _ _ _ _ _ _ _ _ (Hbody [])).
    - intros [_ Hd]. rewrite <-(put_unchanged _ _ _ Hd) in Hends.
      apply write_results_ends in Hends as (ws & Hwords & ? & ?); [|done..].
      rewrite (words_of_converted _ _ _ Hρ) in Hwords by done. exists σ, τ, ws.
      split_and!; eauto using rtc_once, Reference_R10, in_step_refl, words_of_within.
  Qed.
End converse.

(** No well-formedness is needed, since a converted program that mistakes an arity gets stuck. But its run
    must not allocate a location that dangles in the input: the source could not follow that pointer. *)
Theorem dps_reflects ρ e n ρ' e' σ τ answer :
  dps ρ e n = (ρ', e') → inputs_within (λ l, is_Some (get l τ) → is_Some (get l σ)) σ ρ (Expr e) →
  returns σ ρ' (Expr e') τ answer →
  ∃ σ' ws d, returns σ ρ (Expr e) σ' ws ∧ answer = [Loc d] ∧ delivers τ d σ' ws.
Proof.
  intros (bound & takes & y & body & -> & ? & ? & ? & _)%dps_converts (? & ? & _).
  intros [k (τ0 & ? & Halloc & Hends)%ends_next]%returns_ends.
  apply store_step_alloc in Halloc as (d & -> & ? & ? & ->).
  destruct (in_step_destination σ σ d (Block n Nothing)) as [[? _] ?]; [by intros ?|done|].
  eapply (reflection _ _ bound takes _ _ d n σ _ ρ e) in Hends
    as (σ' & τ' & ws & Hsteps & ? & _ & _ & ? & Hends);
    [|by apply corresponds_destination|done..].
  exists σ', ws, d. inversion Hends as [|? ? ? Hstuck]; [subst|inversion Hstuck].
  split_and!; [apply Hsteps|done|by eapply in_step_delivers].
Qed.
