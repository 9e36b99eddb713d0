(** Well-formedness without the lifted term. It depends only on the locations that a term mentions, which
    makes it easy to carry through substitutions and changes of the store. *)

From Adjudge.Aml Require Export Lifting.

(** Most facts about sets follow by looking at one location, which is far quicker than a search. *)
Local Ltac at_one_location :=
  let l := fresh in intros l; repeat match goal with H : ∀ _ : loc, _ |- _ => specialize (H l) end; tauto.

(** Decides a fact about sets from the hypotheses about sets alone. *)
Ltac by_sets :=
  repeat match goal with
         | H : ?P |- _ =>
             lazymatch type of P with Prop => idtac end;
             lazymatch P with _ ## _ => fail | _ ∈ _ => fail | _ ∉ _ => fail | _ ⊆ _ => fail | _ ≡ _ => fail
                            | _ => clear H end
         end;
  set_unfold; solve [at_one_location | naive_solver].

(** Every path from one of the [roots] is finite, and stays within [L] and the store. *)
Inductive confined (σ : store) (L : list loc) : list loc → Prop :=
| Confined_Nil :
    confined σ L []
| Confined_Cons l v roots :
    l ∈ L →
    get l σ = Some v →
    confined σ L (value_locations v) →
    confined σ L roots →
    confined σ L (l :: roots).

Lemma confined_app σ L a b : confined σ L (a ++ b) ↔ confined σ L a ∧ confined σ L b.
Proof.
  induction a as [|l a IH]; simpl; [intuition constructor|]. split.
  - inversion_clear 1. split; [econstructor|]; intuition eauto.
  - intros [Hfirst ?]. inversion_clear Hfirst. econstructor; intuition eauto.
Qed.

Lemma confined_frame σ σ' L L' roots :
  confined σ L roots → (∀ l, l ∈ L → l ∈ L' ∧ get l σ' = get l σ) → confined σ' L' roots.
Proof.
  intros Hconfined Hsame. induction Hconfined as [|l v roots Hin]; [constructor|].
  destruct (Hsame l Hin). apply (Confined_Cons _ _ l v); congruence.
Qed.

Lemma confined_weaken σ L L' roots : confined σ L roots → L ⊆ L' → confined σ L' roots.
Proof. intros. eapply confined_frame; eauto. Qed.

Lemma confined_subst σ L w :
  confined σ L (value_locations w) →
  (∀ v x, confined σ L (value_locations v) → confined σ L (value_locations (subst_value x w v))) ∧
  (∀ e x, confined σ L (locations e) → confined σ L (locations (subst x w e))).
Proof.
  intros Hw. apply syntax_ind; simpl; intros; rewrite ?confined_app in *; try case_match; intuition.
Qed.

Lemma well_formed_confined σ e e' L : well_formed σ e e' L → confined σ L (locations e).
Proof.
  intros Hwf. cut (∀ L', L ⊆ L' → confined σ L' (locations e)); [auto|].
  induction Hwf as [[]|l v| |[]| | | | | | | | | | |]; intros L' Hbound; simpl in *; auto using Confined_Nil;
    try discriminate; rewrite ?confined_app; [apply (Confined_Cons _ _ l v)|repeat split..];
    auto using Confined_Nil; try match goal with IH : ∀ _, _ → _ |- _ => apply IH end; by_sets.
Qed.

(** Applies the rule for the term's constructor, whose premises are among the hypotheses. *)
Ltac well_formed_by_parts :=
  first [ eassumption | by apply WellFormed_Const
        | apply (WellFormed_In _ true); eassumption | apply (WellFormed_In _ false); eassumption
        | econstructor; first [eassumption | reflexivity] ].

Section lifting.
  Context (σ : store) (P : loc → Prop).

  (** The term has a lift, and all that it reaches meets [P]. *)
  Definition value_lifts_within v := ∃ v' L, well_formed σ (Value v) (Value v') L ∧ Forall P L.
  Definition lifts_within e := ∃ e' L, well_formed σ e e' L ∧ Forall P L.

  Lemma lifts_by_locations :
    (∀ v, Forall (λ l, value_lifts_within (Loc l)) (value_locations v) → value_lifts_within v) ∧
    (∀ e, Forall (λ l, value_lifts_within (Loc l)) (locations e) → lifts_within e).
  Proof.
    apply syntax_ind; simpl; intros; rewrite ?Forall_app, ?Forall_singleton in *; destruct_and?; try done;
      repeat match goal with
             | IH : ?P → _, Hroots : ?P |- _ => destruct (IH Hroots) as (? & ? & ? & ?); clear IH
             end;
      eexists _, _; (split; [well_formed_by_parts | by rewrite ?Forall_app]).
  Qed.
End lifting.

Section confined_terms.
  Context (σ : store) (L : list loc).

  Local Lemma confined_lifts roots : confined σ L roots → Forall (λ l, value_lifts_within σ (.∈ L) (Loc l)) roots.
  Proof.
    induction 1 as [|l v roots Hin Hget _ IH]; constructor; [|done].
    apply lifts_by_locations in IH as (v' & L' & Hwf & Hbound).
    exists v', (l :: L'). split; [by eapply WellFormed_Loc | by constructor].
  Qed.

  Lemma confined_well_formed e : confined σ L (locations e) → ∃ e' L', well_formed σ e e' L' ∧ L' ⊆ L.
  Proof.
    intros (e' & L' & Hwf & Hbound)%confined_lifts%lifts_by_locations.
    rewrite Forall_forall in Hbound. by exists e', L'.
  Qed.

  Lemma confined_value_well_formed v :
    confined σ L (value_locations v) → ∃ v' L', well_formed σ (Value v) (Value v') L' ∧ L' ⊆ L.
  Proof.
    intros (v' & L' & Hwf & Hbound)%confined_lifts%lifts_by_locations.
    rewrite Forall_forall in Hbound. by exists v', L'.
  Qed.
End confined_terms.

Lemma primitive_no_locations e v : primitive e = Some v → value_locations v = [].
Proof. unfold primitive. intros. by repeat case_match; simplify_eq. Qed.

(** Shows that the premise of a rule is confined, from the same fact about its conclusion. *)
Ltac confined_premise :=
  unfold subst2; simpl in *; rewrite ?confined_app in *; destruct_and?;
  repeat apply confined_subst; assumption.
