(** Subject reduction for the basic semantics: Theorem 3.1, with its two repairs. *)

From Adjudge.Adapton Require Export Purity.

(** From [σ1] to [σ2] the store gains no address that [Σ] types already. *)
Definition spares (Σ : trie type) (σ1 σ2 : store) : Prop :=
  ∀ a, is_Some (get a Σ) → is_Some (get a σ2) → is_Some (get a σ1).

(** [inner e] gives the result of [e], which may stay at the inner layer. *)
Definition fits (Σ : trie type) (r : expr) (C : type) : Prop :=
  typing Σ [] r C ∨ typing Σ [] r (coerce Inner C).

(** Only a function of the outer layer may have to change layers. *)
Lemma fits_exactly Σ r C :
  fits Σ r C → (∃ v, r = Ret v) ∨ layer_of C = Some Inner → typing Σ [] r C.
Proof.
  intros [|Hr] [[v ->]|Hlayer]; [done..| |by rewrite coerce_same in Hr].
  inversion Hr. destruct C as [| | | |[]| | | | | | | |]; simplify_eq/=. by constructor.
Qed.

(** What holds at each point of a run that will end in the store [last]. *)
Definition on_course (last : store) (Σ : trie type) (σ : store) : Prop :=
  typed_store Σ σ ∧ spares Σ σ last.

Lemma on_course_put last Σ σ a e C :
  on_course last Σ σ → get a Σ = Some C → typing Σ [] e C → on_course last Σ (put a e σ).
Proof.
  intros [Hσ Hspares] Ha He. split; [by eapply typed_store_put|].
  intros b ? ?. by apply put_keeps_keys, Hspares.
Qed.

Lemma on_course_ref last Σ σ a e C :
  on_course last Σ σ → get a σ = None → is_Some (get a last) → typing Σ [] e C →
  extension Σ [] (put a C Σ) [] ∧ on_course last (put a C Σ) (put a e σ).
Proof.
  intros [Hσ Hspares] Hfresh Hlast He.
  assert (Hextends : extension Σ [] (put a C Σ) []).
  { apply Extension_Cons; [constructor|]. apply eq_None_not_Some. intros Ha.
    destruct (Hspares a Ha Hlast). congruence. }
  split; [done|]. split.
  - apply (typed_store_put _ _ _ _ C); [|apply get_put_same|by eapply typing_extension].
    intros b e' (D & Hb & He')%Hσ. exists D.
    split; [by eapply extension_substore|by eapply typing_extension].
  - intros b. rewrite !get_put. case_match; [done|apply Hspares].
Qed.

(** The type of what runs after the first premise of [app] or [bind]. *)

Lemma typing_app Σ e1 v C :
  typing Σ [] (App e1 v) C →
  ∃ D, typing Σ [] e1 D ∧ ∀ Σ' e2, extension Σ [] Σ' [] → fits Σ' (Lam e2) D → fits Σ' (subst 0 v e2) C.
Proof.
  inversion 1 as [| | |? ? ? A| | | | | | | | | | |]. exists (TyArrow Plain A C). split; [done|].
  intros Σ' e2 Hextends [Hlam|Hlam]; [left|right]; inversion Hlam;
    eauto using typing_subst, value_typing_extension.
Qed.

Lemma typing_bind Σ e1 e2 C :
  typing Σ [] (Bind e1 e2) C →
  ∃ D, typing Σ [] e1 D ∧ ∀ Σ' v, extension Σ [] Σ' [] → fits Σ' (Ret v) D → fits Σ' (subst 0 v e2) C.
Proof.
  inversion 1 as [| | | |? ? ? ℓ A| | | | | | | | | |]. exists (TyProducer ℓ A). split; [done|].
  intros Σ' v Hextends [Hret|Hret]; left; inversion Hret; eauto using typing_subst, typing_extension.
Qed.

Lemma typing_run_inner Σ e C : typing Σ [] (RunInner e) C → typing Σ [] e (coerce Inner C).
Proof. inversion 1. by rewrite coerce_coerce, coerce_same. Qed.

Lemma fits_inner Σ r C : fits Σ r (coerce Inner C) → fits Σ r C.
Proof. unfold fits. rewrite coerce_coerce. tauto. Qed.

Lemma preservation last σ1 e n σ2 r :
  basic σ1 e n σ2 r → grows σ2 last → ∀ Σ C, on_course last Σ σ1 → typing Σ [] e C →
  ∃ Σ', extension Σ [] Σ' [] ∧ on_course last Σ' σ2 ∧ fits Σ' r C.
Proof.
  induction 1 as [|???????? ? _ IH1 Hsecond IH2|???????? ? _ IH1 Hsecond IH2|??????? _ IH|??????? _ IH
    |??????? _ IH|????? _ IH|?????? _ IH|???? _ IH|σ e a Hfresh|??????? _ IH|σ a e| |];
    intros Hlast Σ C Hσ He; pose proof (proj1 Hσ) as Hok.
  2: apply typing_app in He as (D & Hfirst & Hrest).
  3: apply typing_bind in He as (D & Hfirst & Hrest).
  2, 3: apply basic_grows in Hsecond;
    destruct (IH1 (λ a Ha, Hlast a (Hsecond a Ha)) Σ D Hσ Hfirst) as (Σ1 & Hextends & Hσ1 & Hr1);
    destruct (Hrest _ _ Hextends Hr1) as [Hnext|Hnext];
    destruct (IH2 Hlast _ _ Hσ1 Hnext) as (Σ2 & ? & ? & ?);
    exists Σ2; split_and!; by eauto using extension_trans, fits_inner.
  all: try (apply IH; by eauto with typing).
  all: try (exists Σ; split; [constructor|]; split; [done|]; left; by eauto with typing).
  - destruct (IH Hlast _ _ Hσ (typing_run_inner _ _ _ He)) as (Σ' & ? & ? & ?). eauto using fits_inner.
  - inversion He as [| | | | | | | | | |? ? D| | | |].
    destruct (on_course_ref last Σ σ a e D) as [? ?]; [done|done| |done|].
    { apply Hlast. by rewrite get_put_same. }
    exists (put a D Σ). do 2 (split; [done|]). left. repeat constructor. apply get_put_same.
  - inversion He as [| | | | | | | | | | | |? ? ? D Ha Hthunk| |]. inversion Ha. inversion Hthunk.
    exists Σ. split; [constructor|]. split; [by eapply on_course_put|]. left. repeat constructor.
Qed.

(** Theorem 3.1 *)
Lemma subject_reduction Σ σ1 e C n σ2 r :
  store_typing Σ [] σ1 → typing Σ [] e C → basic σ1 e n σ2 r → spares Σ σ1 σ2 →
  ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ fits Σ' r C.
Proof.
  intros Hσ%store_typing_spec He Hbasic Hspares.
  destruct (preservation σ2 _ _ _ _ _ Hbasic (λ _, id) Σ C) as (Σ' & ? & [Hok _] & ?); [done..|].
  apply store_typing_spec in Hok. eauto.
Qed.
