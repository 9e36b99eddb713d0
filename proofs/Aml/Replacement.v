(** Terms that differ in their locations only. Purity replaces each location by its lifted contents, and
    consistency replaces it by its counterpart in another evaluation. *)

From Adjudge.Aml Require Export Closed.

Section replacement.
  Context (R : loc → value → Prop).

  (** The second term is the first, with each location [l] replaced by some [v] for which [R l v]. *)
  Inductive replaces_value : value → value → Prop :=
  | Replaces_Unit : replaces_value Unit Unit
  | Replaces_Int n : replaces_value (Int n) (Int n)
  | Replaces_Var x : replaces_value (Var x) (Var x)
  | Replaces_Loc l v : R l v → replaces_value (Loc l) v
  | Replaces_Pair a a' b b' :
      replaces_value a a' → replaces_value b b' → replaces_value (Pair a b) (Pair a' b')
  | Replaces_Inl a a' : replaces_value a a' → replaces_value (Inl a) (Inl a')
  | Replaces_Inr a a' : replaces_value a a' → replaces_value (Inr a) (Inr a')
  | Replaces_Fun e e' : replaces e e' → replaces_value (Fun e) (Fun e')
  with replaces : expr → expr → Prop :=
  | Replaces_Value a a' : replaces_value a a' → replaces (Value a) (Value a')
  | Replaces_Prim o a a' b b' :
      replaces_value a a' → replaces_value b b' → replaces (Prim o a b) (Prim o a' b')
  | Replaces_Not a a' : replaces_value a a' → replaces (Not a) (Not a')
  | Replaces_Mod e e' : replaces e e' → replaces (Mod e) (Mod e')
  | Replaces_Write a a' : replaces_value a a' → replaces (Write a) (Write a')
  | Replaces_Read a a' e e' : replaces_value a a' → replaces e e' → replaces (Read a e) (Read a' e')
  | Replaces_Memo e e' : replaces e e' → replaces (Memo e) (Memo e')
  | Replaces_Apply m a a' b b' :
      replaces_value a a' → replaces_value b b' → replaces (Apply m a b) (Apply m a' b')
  | Replaces_Let d d' e e' : replaces d d' → replaces e e' → replaces (Let d e) (Let d' e')
  | Replaces_LetStar a a' e e' : replaces_value a a' → replaces e e' → replaces (LetStar a e) (LetStar a' e')
  | Replaces_Case a a' d d' e e' :
      replaces_value a a' → replaces d d' → replaces e e' → replaces (Case a d e) (Case a' d' e').

  Scheme replaces_value_mut := Minimality for replaces_value Sort Prop
    with replaces_mut := Minimality for replaces Sort Prop.
  Combined Scheme replacement_ind from replaces_value_mut, replaces_mut.
End replacement.

(** Takes apart every replacement whose first term has a known constructor. *)
Ltac invert_replaces :=
  let known t := tryif is_var t then fail else idtac in
  repeat match goal with
         | H : replaces _ ?e _ |- _ => known e; inversion H; clear H; subst
         | H : replaces_value _ ?v _ |- _ => known v; inversion H; clear H; subst
         end.

Definition included (R R' : loc → value → Prop) : Prop := ∀ l v, R l v → R' l v.

Lemma replaces_weaken R R' :
  included R R' →
  (∀ v v', replaces_value R v v' → replaces_value R' v v') ∧ (∀ e e', replaces R e e' → replaces R' e e').
Proof. intros Hincluded. apply replacement_ind; constructor; auto. Qed.

Lemma replaces_subst (R : loc → value → Prop) w w' :
  (∀ l v, R l v → closed_value v) → replaces_value R w w' →
  (∀ v v', replaces_value R v v' → ∀ x, replaces_value R (subst_value x w v) (subst_value x w' v')) ∧
  (∀ e e', replaces R e e' → ∀ x, replaces R (subst x w e) (subst x w' e')).
Proof.
  intros Hclosed Hw. apply replacement_ind; simpl; try by constructor.
  - intros y x. by destruct (y =? x); [|constructor].
  - intros l v Hl x. rewrite (proj1 (subst_unused w')) by eauto using closed_value_scoped. by constructor.
Qed.

Lemma replaces_mode R e e' : replaces R e e' → mode_of e' = mode_of e.
Proof. by induction 1. Qed.

Lemma replaces_primitive R e e' v :
  primitive e = Some v → replaces R e e' → e' = e ∧ replaces_value R v v ∧ closed_value v.
Proof.
  unfold primitive. intros Hresult Hreplaces.
  repeat case_match; simplify_eq; invert_replaces; repeat constructor.
Qed.
