(** [dps] meets the relation [converts]. *)

From Adjudge Require Import Fresh.
From Adjudge.Il Require Export Converts WellFormed.

Lemma fresh_names_spec n next xs later :
  fresh_names n next = (xs, later) →
  length xs = n ∧ NoDup xs ∧ (next ≤ later)%positive ∧ ∀ x, x ∈ xs → (next ≤ x < later)%positive.
Proof.
  revert next xs. induction n as [|n IH]; intros next xs; simpl.
  - intros [= <- <-]. split_and!; [done|constructor|lia|by intros ? ?%elem_of_nil].
  - destruct (fresh_names n _) as [rest ?] eqn:Hrest. intros [= <- ->].
    apply IH in Hrest as (<- & ? & ? & Hrange). split_and!; [done| |lia|].
    + constructor; [|done]. intros ?%Hrange. lia.
    + intros x [->|?%Hrange]%elem_of_cons; lia.
Qed.

Lemma names_app e found : names e found = names e [] ++ found.
Proof.
  assert (Happ : ∀ front, names e (front ++ found) = names e front ++ found); [|apply (Happ [])].
  induction e as [? ? ? IH1 ? IH2|? ? ? ? ? IH1|? ? IH1 ? IH2| |? ? ? IH1|? IH1|? IH1|? ? IH1|]; intros front;
    cbn [names app]; by rewrite ?IH2, ?IH1, <-?app_assoc.
Qed.

Lemma signatures_app e found : signatures e found = signatures e [] ++ found.
Proof.
  assert (Happ : ∀ front, signatures e (front ++ found) = signatures e front ++ found); [|apply (Happ [])].
  induction e as [? ? ? IH1 ? IH2|? ? ? ? ? IH1|? ? IH1 ? IH2| |? ? ? IH1|? IH1|? IH1|? ? IH1|]; intros front;
    simpl; by rewrite ?IH2, ?IH1.
Qed.

Lemma Forall_names P e found : Forall P (names e found) → Forall P found.
Proof. rewrite names_app, Forall_app. tauto. Qed.

Lemma Forall_signatures P e found : Forall P (signatures e found) → Forall P found.
Proof. rewrite signatures_app, Forall_app. tauto. Qed.

Section meets.
  Context (bound : name) (takes : name → nat → Prop) (arities : trie nat).
  Hypothesis takes_arity : ∀ f, takes f (arity arities f).
  Notation all_source := (Forall (is_source bound)).
  Notation all_taken := (Forall (uncurry takes)).

  Lemma source_atoms atoms : all_source (variables atoms) → Forall (is_source_atom bound) atoms.
  Proof. induction atoms as [|[] ? IH]; simpl; rewrite ?Forall_cons; simpl; by intuition. Qed.

  Lemma dps_expr_converts e y next e' later found taken :
    dps_expr arities e y next = (e', later) → all_source (names e found) → all_taken (signatures e taken) →
    is_fresh bound next → (y < next)%positive →
    converts bound takes y e e' ∧ (next ≤ later)%positive.
  Proof using takes_arity.
    revert y next e' later found taken.
    induction e as [f xs body IH1 rest IH2|x o a1 a2 rest IH|test e1 IH1 e2 IH2|f arguments|x i rest IH
                    |body IH|body IH|f body IH|results];
      intros y next e' later found taken; cbn [dps_expr names signatures]; rewrite ?Forall_cons, ?Forall_app;
      unfold is_fresh.
    - destruct (dps_expr _ body _ _) as [body' next1] eqn:Hbody, (dps_expr _ rest _ _) eqn:Hrest.
      intros [= <- <-] (? & _ & ?) [? ?] ? ?.
      eapply IH1 in Hbody as [? ?]; [|done|done|unfold is_fresh; lia..].
      eapply IH2 in Hrest as [? ?];
        [|by eapply Forall_names|by eapply Forall_signatures|unfold is_fresh; lia..].
      split; [by constructor|lia].
    - destruct (dps_expr _ rest _ _) eqn:Hrest. intros [= <- <-] (? & Hatoms%source_atoms & ?) ? ? ?.
      eapply IH in Hrest as [? ?]; [|done..]. rewrite !Forall_cons in Hatoms. split; [constructor|]; tauto.
    - destruct (dps_expr _ e1 _ _) as [e1' next1] eqn:Hthen, (dps_expr _ e2 _ _) eqn:Helse.
      intros [= <- <-] [?%source_atoms%Forall_inv ?] ? ? ?. eapply IH1 in Hthen as [? ?]; [|done..].
      eapply IH2 in Helse as [? ?];
        [|by eapply Forall_names|by eapply Forall_signatures|unfold is_fresh; lia..].
      split; [by constructor|lia].
    - intros [= <- <-] (? & ?%source_atoms & _) _ _ _. split; [by constructor|lia].
    - destruct (dps_expr _ rest _ _) eqn:Hrest. intros [= <- <-] (? & ?%source_atoms & ?) ? ? ?.
      eapply IH in Hrest as [? ?]; [|done..]. split; [by constructor|done].
    - destruct (dps_expr _ body _ _) eqn:Hbody. intros [= <- <-] ? ? ? ?.
      eapply IH in Hbody as [? ?]; [|done..]. split; [by constructor|done].
    - destruct (dps_expr _ body _ _) eqn:Hbody. intros [= <- <-] ? ? ? ?.
      eapply IH in Hbody as [? ?]; [|done..]. split; [by constructor|done].
    - destruct (fresh_names _ _) as [xs next1] eqn:Hxs, (dps_expr _ body _ _) eqn:Hbody.
      intros [= <- <-] [? ?] ? ? ?. apply fresh_names_spec in Hxs as (Hlength & ? & ? & Hrange).
      eapply IH in Hbody as [? ?]; [|done|done|unfold is_fresh; lia..].
      split; [|lia]. constructor; unfold is_fresh; [done|by rewrite Hlength|lia|done|..].
      + apply Forall_forall. intros x. rewrite !elem_of_cons. intros [?|[?|?%Hrange]]; lia.
      + rewrite !elem_of_cons. intros [?|[?|?%Hrange]]; lia.
      + constructor; [|done]. intros ?%Hrange. lia.
    - intros [= <- <-] [?%source_atoms _] _ _ _. split; [by constructor|lia].
  Qed.

  Lemma dps_bindings_converts bindings next ρ' later found taken :
    dps_bindings arities bindings next = (ρ', later) →
    all_source (given_names bindings found) → all_taken (given_signatures bindings taken) →
    is_fresh bound next →
    converts_environment bound takes (put_all bindings Nothing) ρ' ∧ (next ≤ later)%positive ∧
    all_source found ∧ all_taken taken.
  Proof using takes_arity.
    revert next ρ'. induction bindings as [|[x [w|f xs body]] rest IH]; intros next ρ'; simpl;
      rewrite ?Forall_cons, ?Forall_app; unfold is_fresh.
    - intros [= <- <-] ? ? _. split_and!; [constructor|done..].
    - destruct (dps_bindings _ _ _) eqn:Hrest. intros [= <- ->] [_ ?] ? ?.
      apply IH in Hrest as [Hρ ?]; [|done..]. split; [|done].
      intros x' ?. rewrite !get_put. case_match; [repeat constructor|by apply Hρ].
    - destruct (dps_expr _ _ _ _) eqn:Hbody, (dps_bindings _ _ _) eqn:Hrest.
      intros [= <- ->] (_ & _ & _ & ?) [? ?] ?.
      eapply dps_expr_converts in Hbody as [? ?]; [|done|done|unfold is_fresh; lia..].
      apply IH in Hrest as (Hρ & ? & ? & ?);
        [|by eapply Forall_names|by eapply Forall_signatures|unfold is_fresh; lia].
      split_and!; [|lia|done..]. intros x' ?. rewrite !get_put. case_match; [by do 2 constructor|by apply Hρ].
  Qed.
End meets.

Lemma dps_converts ρ e n ρ' e' :
  dps ρ e n = (ρ', e') →
  ∃ bound takes y body,
    e' = Store y (Alloc (Lit n)) body ∧ is_fresh bound y ∧
    converts bound takes y e body ∧ converts_environment bound takes ρ ρ' ∧
    (arities_agree ρ e → ∀ f n1 n2, takes f n1 → takes f n2 → n1 = n2).
Proof.
  unfold dps. set (bound := first_fresh_name ρ e). set (arities := put_all _ _).
  set (takes f n := (f, n) ∈ program_signatures ρ e ∨ n = arity arities f).
  destruct (dps_bindings _ _ _) as [? next] eqn:Hρ, (dps_expr _ _ _ _) as [body ?] eqn:Hbody.
  intros [= -> <-].
  assert (Pos.succ blank ≤ bound)%positive by apply above_bound.
  assert (∀ f, takes f (arity arities f)) by (by right).
  eapply (dps_bindings_converts bound takes _ ltac:(done) _ _ _ _ (names e []) (signatures e []))
    in Hρ as (Hρ & ? & ? & ?);
      [|apply Forall_forall, above_member|apply Forall_forall; intros []; by left|unfold is_fresh; lia].
  eapply (dps_expr_converts bound takes) in Hbody as [? _]; [|done|done|done|unfold is_fresh; lia..].
  rewrite put_all_entries in Hρ. exists bound, takes, bound, body. split_and!; [done|split; lia|done|done|].
  intros Hagree f.
  enough (Harity : ∀ n, takes f n → n = arity arities f) by (by intros ? ? ->%Harity ->%Harity).
  intros k [Hk|]; [|done]. unfold arity, arities.
  destruct (get_put_all (program_signatures ρ e) f) as [[[] _]|(? & ? & ->)]; [|by eapply Hagree].
  apply (elem_of_list_fmap_1 fst _ _ Hk).
Qed.
