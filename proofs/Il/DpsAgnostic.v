(** Theorem 5.1: converted programs are compositionally store agnostic. *)

From Adjudge.Il Require Import BigStepFacts ConvertsFacts.
From Adjudge.Il Require Export DpsFacts.

Section passing.
  Context (bound : name).

  (** The shape of [⟦e⟧y]. Nothing rebinds [y], and each way to the end returns it. *)
  Inductive passes (y : name) : expr → Prop :=
  | passes_fun f xs z body rest :
      y ≠ f → z ≠ blank → passes z body → passes y rest → passes y (LetFun f (xs ++ [z]) body rest)
  | passes_prim x o a1 a2 rest : y ≠ x → passes y rest → passes y (Prim x o a1 a2 rest)
  | passes_if test e1 e2 : passes y e1 → passes y e2 → passes y (If test e1 e2)
  | passes_call f arguments : is_source bound f → passes y (Call f (arguments ++ [Var y]))
  | passes_store x i rest : y ≠ x → passes y rest → passes y (Store x i rest)
  | passes_memo body : passes y body → passes y (Memo body)
  | passes_update body : passes y body → passes y (Update body)
  | passes_push f z rest z' i body :
      is_fresh bound f → y ≠ f → y ≠ z → passes y rest → passes z' body →
      passes y (LetFun f [z] rest (Push f (Memo (Store z' i body))))
  | passes_pop : passes y (Pop [Var y]).

  Lemma converts_passes takes y e e' : converts bound takes y e e' → is_fresh bound y → passes y e'.
  Proof.
    induction 1 as [| | | | | | |y f ? f' z z' xs ? Hf _ ? _ ? Hfresh Hy _|y results _]; intros Hfresh_y.
    1-7: constructor; eauto using fresh_not_source, fresh_not_blank.
    - apply Forall_inv in Hfresh. rewrite !not_elem_of_cons in Hy. destruct Hy as (? & ? & Hy).
      apply passes_push; auto. constructor. generalize 0%Z, (atoms xs).
      induction xs as [|x xs IH]; intros offset arguments; [by constructor|].
      apply not_elem_of_cons in Hy as [? ?]. constructor; auto.
    - generalize 0%Z. induction results; constructor; eauto using fresh_not_blank.
  Qed.

  Definition function_passes (b : binding) : Prop :=
    match b with
    | Word _ => True
    | Function _ parameters body => ∃ xs z, parameters = xs ++ [z] ∧ z ≠ blank ∧ passes z body
    end.

  Definition all_pass (ρ : environment) : Prop :=
    ∀ f b, is_source bound f → get f ρ = Some b → function_passes b.

  Lemma converts_all_pass takes ρ ρ' : converts_environment bound takes ρ ρ' → all_pass ρ'.
  Proof.
    intros Hρ f b Hf. destruct (Hρ f Hf) as [? ? []|]; intros [= <-]; simpl;
      eauto 7 using converts_passes, fresh_not_blank.
  Qed.

  Lemma all_pass_extend x b ρ :
    all_pass ρ → (is_source bound x → function_passes b) → all_pass (extend x b ρ).
  Proof.
    intros Hρ Hb f b' Hf. unfold extend. case_match; [by apply Hρ|]. rewrite get_put.
    destruct (Pos.eqb_spec f x) as [->|]; [intros [= <-]; auto|by apply Hρ].
  Qed.

  Lemma all_pass_word x w ρ : all_pass ρ → all_pass (extend x (Word w) ρ).
  Proof. intros. by apply all_pass_extend. Qed.

  Lemma all_pass_extend_all xs ws ρ ρ' : extend_all xs ws ρ = Some ρ' → all_pass ρ → all_pass ρ'.
  Proof. revert ws ρ. induction xs; intros [] ? ? ?; simplify_eq/=; eauto using all_pass_word. Qed.

  (** [e] can only return [destination]. A push is met one step after its wrapper's definition. *)
  Inductive bound_for (destination : option word) (ρ : environment) : expr → Prop :=
  | bound_for_passing y e :
      passes y e → word_of ρ (Var y) = destination → bound_for destination ρ e
  | bound_for_push y f z rest z' i body :
      get f ρ = Some (Function f [z] rest) → y ≠ z → passes y rest → passes z' body →
      word_of ρ (Var y) = destination → bound_for destination ρ (Push f (Memo (Store z' i body))).

  Lemma silent_bound_for destination ρ e ρ' e' :
    silent ρ e = Some (ρ', e') → all_pass ρ → bound_for destination ρ e →
    all_pass ρ' ∧ bound_for destination ρ' e'.
  Proof.
    intros Hsilent Hρ Hbound. destruct Hbound as [y e Hpasses <-|]; [|done].
    destruct Hpasses as [| | |f arguments Hf| | | |f ? ? ? ? ? Hf|]; cbn [silent] in Hsilent; simplify_eq.
    - split;
        [apply all_pass_extend; simpl; by eauto 6|by eauto using bound_for_passing, word_of_extend_other].
    - repeat case_match; simplify_eq. eauto using all_pass_word, bound_for_passing, word_of_extend_other.
    - repeat case_match; simplify_eq; eauto using bound_for_passing.
    - rewrite words_of_snoc in Hsilent. destruct (words_of ρ arguments), (word_of ρ (Var y)); try done.
      unfold enter in Hsilent. destruct (get f ρ) as [[|own ? body]|] eqn:Hget; try done.
      destruct (Hρ _ _ Hf Hget) as (xs & z & -> & ? & ?). rewrite extend_all_snoc in Hsilent.
      repeat case_match; simplify_eq.
      eauto 6 using all_pass_word, all_pass_extend_all, bound_for_passing, word_of_extend_same.
    - split; [apply all_pass_extend; [done|]; intros ?; by destruct (fresh_not_source bound f f)|].
      eapply bound_for_push; eauto using get_extend_same, fresh_not_blank, word_of_extend_other.
  Qed.

  Lemma enter_one ρ f z body ws ρ' e :
    enter ρ f ws = Some (ρ', e) → get f ρ = Some (Function f [z] body) →
    ∃ w, ρ' = extend z (Word w) ρ ∧ e = body.
  Proof.
    unfold enter. intros Henter Hf. rewrite Hf in Henter. simpl in *. repeat case_match; naive_solver.
  Qed.

  Lemma bound_for_returns m destination σ ρ e T σ' ws :
    big_step m σ ρ e T σ' ws → all_pass ρ → bound_for destination ρ e → ws = option_list destination.
  Proof.
    induction 1 as [? ? ? ? ? ? ? ? Hsilent _ IH| | | | | |? ? ? ? ? ? ? ? ? ? ? ? _ _ Henter _ IH
      |? ? ? ? Hwords];
      intros Hρ Hbound.
    1: by destruct (silent_bound_for _ _ _ _ _ Hsilent Hρ Hbound); auto.
    all: inversion Hbound as [y ? Hpasses|]; subst; try inversion Hpasses; subst.
    1-5: by eauto using all_pass_word, bound_for_passing, word_of_extend_other.
    - eapply enter_one in Henter; [|done]. destruct Henter as (? & -> & ->).
      eauto using all_pass_word, bound_for_passing, word_of_extend_other.
    - cbn [words_of] in Hwords. destruct (word_of _ _); by simplify_eq.
  Qed.

  (** What the machine can hold: as above, or on its way to the allocation of a destination. *)
  Inductive underway (ρ : environment) : expr → Prop :=
  | underway_bound destination e : bound_for destination ρ e → underway ρ e
  | underway_memo z i body : passes z body → underway ρ (Memo (Store z i body))
  | underway_store z i body : passes z body → underway ρ (Store z i body).

  Lemma passes_underway y ρ e : passes y e → underway ρ e.
  Proof. eauto using underway_bound, bound_for_passing. Qed.

  Definition frame_passes '((ρ, f) : environment * name) : Prop :=
    all_pass ρ ∧ ∃ y z rest, get f ρ = Some (Function f [z] rest) ∧ passes y rest.

  Definition is_converted (c : configuration) : Prop :=
    let 'Configuration _ κ ρ α := c in Forall frame_passes κ ∧ ∀ e, α = Expr e → all_pass ρ ∧ underway ρ e.

  Lemma is_converted_step c c' : reference c c' → is_converted c → is_converted c'.
  Proof.
    intros Hstep. pose proof Hstep as Hcases.
    destruct Hcases as [| | | | | | | | | |? ? ? ? ? ? ? Henter]; intros [Hκ Hnow];
      try destruct (Hnow _ eq_refl) as [Hρ Hunderway].
    1-5: split; [done|]; intros ? [= <-]; inversion Hunderway as [? ? Hbound| |]; subst;
      eapply silent_bound_for in Hbound as [? ?];
        [by eauto using underway_bound|by eapply silent_reference|done].
    1-3: split; [done|]; intros ? [= <-]; split; [by auto using all_pass_word|];
      inversion Hunderway as [? ? Hbound| |]; subst; eauto using passes_underway, underway_store;
      inversion Hbound as [? ? Hpasses|]; inversion Hpasses; by eauto using passes_underway.
    - inversion Hunderway as [? ? Hbound| |].
      inversion Hbound as [? ? Hpasses|]; [by inversion Hpasses|]; subst.
      split; [constructor; simpl; by eauto 6|]. intros ? [= <-]. eauto using underway_memo.
    - done.
    - apply Forall_cons in Hκ as [(? & ? & ? & ? & ? & ?) ?].
      eapply enter_one in Henter; [|done]. destruct Henter as (? & -> & ->).
      split; [done|]. intros ? [= <-]. eauto using all_pass_word, passes_underway.
  Qed.

  Lemma is_converted_steps c c' : rtc reference c c' → is_converted c → is_converted c'.
  Proof. induction 1; eauto using is_converted_step. Qed.

  Lemma is_converted_CSA σ ρ α : is_converted (Configuration σ [] ρ α) → CSA σ ρ α.
  Proof.
    intros Hstart σ1 κ1 ρ1 e1 [_ Hmiddle]%is_converted_steps; [|done].
    intros σ2 κ2 ρ2 e2 [_ Hupdate]%is_converted_steps; [|by split].
    destruct (Hupdate _ eq_refl) as [Hρ Hunderway]. inversion Hunderway as [destination ? Hbound| |]; subst.
    exists (option_list destination). intros σ3 σ4 ws [T Hrun]%(returns_big_step Printed).
    by eapply bound_for_returns; [apply big_update, Hrun|..].
  Qed.
End passing.

(** Theorem 5.1. It holds of ill-formed programs too, and for any [n]. *)
Theorem dps_CSA ρ e n ρ' e' σ : dps ρ e n = (ρ', e') → CSA σ ρ' (Expr e').
Proof.
  intros (bound & takes & y & body & -> & ? & ? & ? & _)%dps_converts. apply (is_converted_CSA bound).
  split; [done|]. intros ? [= <-]. eauto using converts_all_pass, underway_store, converts_passes.
Qed.
