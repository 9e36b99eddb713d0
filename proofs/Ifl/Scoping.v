(** What the proof of correctness needs of a term. It is less than typing: the term is closed, no [return]
    mentions a resource, and its locations and memoized functions are known. Substitution keeps all this. *)

From Adjudge Require Export LocationSetFacts.
From Adjudge.Ifl Require Export Syntax.

(** The cells whose contents are final in this round, and the memoized functions made so far. *)
Record world := World { cells : store; functions : list value }.

Definition grows (W W' : world) : Prop := substore (cells W) (cells W') ∧ functions W ⊆ functions W'.

#[export] Instance grows_preorder : PreOrder grows.
Proof.
  split; [by intros W; split; [intros ? ?|]|].
  intros W1 W2 W3 [? ?] [? ?]. split; [intros ? ? ?; auto|by etrans].
Qed.

Definition settled (W : world) (l : loc) : Prop := is_Some (get l (cells W)).

Lemma settled_grows W W' l : grows W W' → settled W l → settled W' l.
Proof. intros [Hcells _] [v Hv]. exists v. auto. Qed.

(** A typing context without its types. *)
Inductive binding := Usual | Resource | OutOfReach.
Notation scope := (list binding).

Fixpoint hide (Γ : scope) : scope :=
  match Γ with [] => [] | b :: rest => match b with Usual => Usual | _ => OutOfReach end :: hide rest end.

Fixpoint in_reach (x : nat) (Γ : scope) {struct Γ} : bool :=
  match Γ, x with
  | [], _ | OutOfReach :: _, O => false
  | _, O => true
  | _ :: rest, S y => in_reach y rest
  end.

(** [Copy k] may occur for [k < r] in the expression's own [return]s, and for [k < n] elsewhere. *)
Fixpoint scoped_value (W : world) (Γ : scope) (n : nat) (v : value) : Prop :=
  match v with
  | Unit | Int _ => True
  | Var x => in_reach x Γ = true
  | Loc l => settled W l
  | Copy k => k < n
  | Pair v1 v2 => scoped_value W Γ n v1 ∧ scoped_value W Γ n v2
  | Inl v | Inr v | Fold v => scoped_value W Γ n v
  | Bang v | Question v => scoped_value W (hide Γ) n v
  | Fun _ t => scoped W (Usual :: Usual :: Γ) n n t
  | MemoFun md m e => MemoFun md m e ∈ functions W ∧ scoped W [Resource; Usual] 0 0 e
  end
with scoped (W : world) (Γ : scope) (n r : nat) (e : expr) : Prop :=
  match e with
  | Value v | Unfold v | Write v => scoped_value W Γ n v
  | Prim _ v1 v2 | Apply _ v1 v2 | MemoApply _ v1 v2 => scoped_value W Γ n v1 ∧ scoped_value W Γ n v2
  | NewMemoFun _ e => scoped W (Resource :: Usual :: Γ) n n e
  | Mod t => scoped W Γ n n t
  | Read v t => scoped_value W Γ n v ∧ scoped W (Usual :: Γ) n n t
  | Let t1 t2 => scoped W Γ n n t1 ∧ scoped W (Usual :: Γ) n n t2
  | LetStar v t => scoped_value W Γ n v ∧ scoped W (Usual :: Usual :: Γ) n n t
  | Case v t1 t2 => scoped_value W Γ n v ∧ scoped W (Usual :: Γ) n n t1 ∧ scoped W (Usual :: Γ) n n t2
  | Return t => scoped W (hide Γ) r r t
  | MLet t e => scoped W Γ n n t ∧ scoped W (Resource :: Γ) n r e
  | LetBang v e | LetQuestion v e => scoped_value W Γ n v ∧ scoped W (Usual :: Γ) n r e
  | MLetStar v e => scoped_value W Γ n v ∧ scoped W (Resource :: Resource :: Γ) n r e
  | MCase v e1 e2 => scoped_value W Γ n v ∧ scoped W (Resource :: Γ) n r e1 ∧ scoped W (Resource :: Γ) n r e2
  end.

Notation closed_value W v := (scoped_value W [] 0 v).
Notation closed W t := (scoped W [] 0 0 t).

Definition cells_closed (W : world) : Prop := ∀ l v, get l (cells W) = Some v → closed_value W v.

(** ** Weakening *)

Lemma hide_prefix Γ Δ : Γ `prefix_of` Δ → hide Γ `prefix_of` hide Δ.
Proof. intros [rest ->]. induction Γ; simpl; auto using prefix_nil, prefix_cons. Qed.

Lemma in_reach_prefix x Γ Δ : Γ `prefix_of` Δ → in_reach x Γ = true → in_reach x Δ = true.
Proof. intros [rest ->]. revert x. induction Γ as [|[] Γ]; intros []; simpl; auto; done. Qed.

Lemma scoped_weaken W W' : grows W W' →
  (∀ v Γ Δ n n', scoped_value W Γ n v → Γ `prefix_of` Δ → n ≤ n' → scoped_value W' Δ n' v) ∧
  (∀ e Γ Δ n n' r r', scoped W Γ n r e → Γ `prefix_of` Δ → n ≤ n' → r ≤ r' → scoped W' Δ n' r' e).
Proof.
  intros Hgrows. pose proof (proj2 Hgrows) as Hfunctions.
  assert (Hsame : ∀ Γ : scope, Γ `prefix_of` Γ) by done.
  apply syntax_ind; simpl; intros; destruct_and?; split_and?;
    first [lia | eauto 4 using prefix_cons, hide_prefix, in_reach_prefix, settled_grows].
Qed.

Lemma scoped_grows W W' Γ n r e : grows W W' → scoped W Γ n r e → scoped W' Γ n r e.
Proof. intros Hgrows He. by eapply (scoped_weaken W W' Hgrows). Qed.

Lemma closed_value_grows W W' v : grows W W' → closed_value W v → closed_value W' v.
Proof. intros Hgrows Hv. by eapply (scoped_weaken W W' Hgrows). Qed.

(** ** Substitution *)

Lemma in_reach_hide x Γ : in_reach x Γ = false → in_reach x (hide Γ) = false.
Proof. revert x. induction Γ as [|[] Γ]; intros []; simpl; auto. Qed.

Lemma subst_out_of_reach W w :
  (∀ v Γ n x, scoped_value W Γ n v → in_reach x Γ = false → subst_value x w v = v) ∧
  (∀ e Γ n r x, scoped W Γ n r e → in_reach x Γ = false → subst x w e = e).
Proof.
  apply syntax_ind; simpl; intros; destruct_and?; try solve [f_equal; eauto 3 using in_reach_hide].
  case_match eqn:Hsame; [|done]. apply Nat.eqb_eq in Hsame. congruence.
Qed.

(** [x] is the outermost variable of the first scope, and the second is the rest. *)
Inductive outermost : nat → scope → scope → Prop :=
| Outermost_Here b : outermost 0 [b] []
| Outermost_Under x b Γ Δ : outermost x Γ Δ → outermost (S x) (b :: Γ) (b :: Δ).

Lemma outermost_hide x Γ Δ : outermost x Γ Δ → outermost x (hide Γ) (hide Δ).
Proof. induction 1; simpl; by constructor. Qed.

Lemma outermost_other x y Γ Δ : outermost x Γ Δ → y ≠ x → in_reach y Γ = true → in_reach y Δ = true.
Proof.
  intros Hx. revert y. induction Hx as [[]|x [] Γ Δ _ IH]; intros []; simpl; try done; intros; apply IH; auto.
Qed.

Lemma scoped_subst_any W j w : scoped_value W [] j w →
  (∀ v x Γ Δ n, scoped_value W Γ n v → outermost x Γ Δ → j ≤ n → scoped_value W Δ n (subst_value x w v)) ∧
  (∀ e x Γ Δ n r, scoped W Γ n r e → outermost x Γ Δ → j ≤ n → j ≤ r → scoped W Δ n r (subst x w e)).
Proof.
  intros Hw. apply syntax_ind; simpl;
    try solve [intros; destruct_and?; split_and?; eauto 4 using Outermost_Under, outermost_hide].
  - intros y x Γ Δ n Hy Hx Hj. destruct (Nat.eqb_spec y x); [|by eapply outermost_other].
    eapply (scoped_weaken W W); eauto using prefix_nil. done.
  - intros md m e _ x Γ Δ n [Hknown He] _ _. by erewrite (proj2 (subst_out_of_reach W w)).
Qed.

Lemma scoped_subst W b r w e : closed_value W w → scoped W [b] 0 r e → scoped W [] 0 r (subst 0 w e).
Proof. intros Hw He. eapply (scoped_subst_any W 0 w Hw); eauto using Outermost_Here with lia. Qed.

Lemma scoped_subst_outer W b1 b2 r w e :
  closed_value W w → scoped W [b2; b1] 0 r e → scoped W [b2] 0 r (subst 1 w e).
Proof. intros Hw He. eapply (scoped_subst_any W 0 w Hw); eauto using outermost with lia. Qed.

Lemma scoped_subst2 W b1 b2 r v1 v2 e :
  closed_value W v1 → closed_value W v2 → scoped W [b2; b1] 0 r e → scoped W [] 0 r (subst2 v1 v2 e).
Proof. unfold subst2. eauto using scoped_subst, scoped_subst_outer. Qed.

Lemma scoped_subst_unmatched W w r e x Γ Δ :
  closed_value W w → scoped W Γ 0 r e → outermost x Γ Δ → scoped W Δ 0 (S r) (subst_unmatched x w r e).
Proof.
  intros Hw. destruct (scoped_subst_any W 0 w Hw) as [Hvalue Hterm]. revert x Γ Δ.
  induction e; simpl; try solve [intros; destruct_and?; split_and?; eauto 4 using Outermost_Under].
  intros x Γ Δ Ht Hx. eapply (scoped_subst_any W (S r) (Copy r)); eauto using outermost_hide; [simpl; lia|].
  eapply (scoped_weaken W W); eauto; done.
Qed.
