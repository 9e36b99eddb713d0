(** Closed terms. The paper substitutes without capture and takes programs and stored values to be closed.
    [subst] shifts nothing, so it would capture a free variable: comparing with the pure semantics, where
    stored values move under the program's binders, needs that convention said aloud. *)

From Adjudge.Aml Require Export Confined.

(** Every free variable is below [n]. *)
Fixpoint value_scoped (n : nat) (v : value) : Prop :=
  match v with
  | Unit | Int _ | Loc _ => True
  | Var x => x < n
  | Pair v1 v2 => value_scoped n v1 ∧ value_scoped n v2
  | Inl v | Inr v => value_scoped n v
  | Fun body => scoped (S (S n)) body
  end
with scoped (n : nat) (e : expr) : Prop :=
  match e with
  | Value v | Not v | Write v => value_scoped n v
  | Prim _ v1 v2 | Apply _ v1 v2 => value_scoped n v1 ∧ value_scoped n v2
  | Mod e | Memo e => scoped n e
  | Read v body => value_scoped n v ∧ scoped (S n) body
  | Let e1 body => scoped n e1 ∧ scoped (S n) body
  | LetStar v body => value_scoped n v ∧ scoped (S (S n)) body
  | Case v e1 e2 => value_scoped n v ∧ scoped (S n) e1 ∧ scoped (S n) e2
  end.

Notation closed_value := (value_scoped 0).
Notation closed := (scoped 0).

(** The values that [σ] has at the locations [L] are closed. *)
Definition closed_on (L : list loc) (σ : store) : Prop := ∀ l v, l ∈ L → get l σ = Some v → closed_value v.

Lemma scoped_weaken :
  (∀ v n m, value_scoped n v → n ≤ m → value_scoped m v) ∧ (∀ e n m, scoped n e → n ≤ m → scoped m e).
Proof. apply syntax_ind; simpl; intros; destruct_and?; split_and?; eauto using le_n_S; lia. Qed.

Lemma subst_unused w :
  (∀ v x, value_scoped x v → subst_value x w v = v) ∧ (∀ e x, scoped x e → subst x w e = e).
Proof.
  apply syntax_ind; simpl; intros; destruct_and?; try solve [f_equal; auto].
  by rewrite (proj2 (Nat.eqb_neq _ _)) by lia.
Qed.

Lemma closed_value_scoped v n : closed_value v → value_scoped n v.
Proof. intros. eapply scoped_weaken; [done|lia]. Qed.

Lemma scoped_subst w :
  closed_value w →
  (∀ v n, value_scoped (S n) v → value_scoped n (subst_value n w v)) ∧
  (∀ e n, scoped (S n) e → scoped n (subst n w e)).
Proof.
  intros Hw. apply syntax_ind; simpl; try solve [intuition].
  intros x n Hx. destruct (Nat.eqb_spec x n); [by apply closed_value_scoped | simpl; lia].
Qed.

Lemma scoped_lift σ e e' L n : well_formed σ e e' L → closed_on L σ → scoped n e → scoped n e'.
Proof.
  intros Hwf Hstore. cut (L ⊆ L); [|done]. revert Hwf n. generalize L at 1 2. intros L' Hwf.
  induction Hwf as [|l v v' L1 L' Hget _ IH Hunion| |[]| | | | | | | | | | |]; intros n Hbound He; simpl in *;
    auto.
  { apply IH; [|apply closed_value_scoped, (Hstore l); [|done]]; by_sets. }
  all: destruct_and?; split_and?; match goal with IH : ∀ _, _ → _ |- _ => apply IH; [by_sets|done] end.
Qed.
