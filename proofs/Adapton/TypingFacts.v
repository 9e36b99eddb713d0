(** Weakening and substitution, and what store typing and context extension amount to. *)

From Adjudge.Adapton Require Export Typing.

Lemma assumption_of_weaken x Γ Δ a : assumption_of x Γ = a → a ≠ Hidden → assumption_of x (Γ ++ Δ) = a.
Proof. revert x. induction Γ as [|b Γ IH]; intros [|x]; simpl; auto; congruence. Qed.

Lemma assumption_of_snoc x Γ a :
  assumption_of x (Γ ++ [a]) = if x =? length Γ then a else assumption_of x Γ.
Proof. revert x. induction Γ as [|b Γ IH]; intros [|x]; simpl; try done. by destruct x. Qed.

Lemma unrestricted_app Γ Δ : unrestricted (Γ ++ Δ) = unrestricted Γ ++ unrestricted Δ.
Proof. induction Γ as [|[] Γ IH]; simpl; by rewrite ?IH. Qed.

Lemma unrestricted_length Γ : length (unrestricted Γ) = length Γ.
Proof. induction Γ as [|[] Γ IH]; simpl; by rewrite ?IH. Qed.

Lemma extension_substore Σ Γ Σ' Γ' : extension Σ Γ Σ' Γ' → substore Σ Σ'.
Proof.
  induction 1 as [|Σ' Γ' a C _ IH Hfresh]; intros b D Hb; [done|].
  apply IH in Hb. rewrite get_put_other; congruence.
Qed.

Lemma extension_trans Σ1 Γ1 Σ2 Γ2 Σ3 Γ3 :
  extension Σ1 Γ1 Σ2 Γ2 → extension Σ2 Γ2 Σ3 Γ3 → extension Σ1 Γ1 Σ3 Γ3.
Proof. induction 2; auto using Extension_Cons. Qed.

Lemma weakening Σ Σ' Δ :
  substore Σ Σ' →
  (∀ Γ v A, value_typing Σ Γ v A → value_typing Σ' (Γ ++ Δ) v A) ∧
  (∀ Γ e C, typing Σ Γ e C → typing Σ' (Γ ++ Δ) e C).
Proof.
  intros Hsub.
  enough ((∀ Γ v A, value_typing Σ Γ v A → ∀ Δ, value_typing Σ' (Γ ++ Δ) v A) ∧
          (∀ Γ e C, typing Σ Γ e C → ∀ Δ, typing Σ' (Γ ++ Δ) e C)) as [? ?] by auto.
  apply typings_ind; intros; econstructor; rewrite ?unrestricted_app; simpl in *;
    first [by apply assumption_of_weaken|by eauto].
Qed.

Lemma value_typing_closed Σ Γ v A : value_typing Σ [] v A → value_typing Σ Γ v A.
Proof. apply (proj1 (weakening Σ Σ Γ (λ _ _, id)) []). Qed.

Lemma typing_closed Σ Γ e C : typing Σ [] e C → typing Σ Γ e C.
Proof. apply (proj2 (weakening Σ Σ Γ (λ _ _, id)) []). Qed.

Lemma value_typing_extension Σ Σ' Γ v A :
  extension Σ [] Σ' [] → value_typing Σ Γ v A → value_typing Σ' Γ v A.
Proof. intros HΣ%extension_substore ?. rewrite <-(app_nil_r Γ). by apply (weakening _ _ [] HΣ). Qed.

Lemma typing_extension Σ Σ' Γ e C : extension Σ [] Σ' [] → typing Σ Γ e C → typing Σ' Γ e C.
Proof. intros HΣ%extension_substore ?. rewrite <-(app_nil_r Γ). by apply (weakening _ _ [] HΣ). Qed.

(** [w] may replace a variable of which [a] is assumed. *)
Definition replaces (Σ : trie type) (w : value) (a : assumption) : Prop :=
  match a with
  | Ordinary A => value_typing Σ [] w A
  | Restricted C => ∃ e, w = Thunk e ∧ typing Σ [] e C
  | Hidden => True
  end.

Lemma substitution Σ w :
  (∀ Δ v A, value_typing Σ Δ v A → ∀ Γ a, Δ = Γ ++ [a] → replaces Σ w a →
     value_typing Σ Γ (subst_value (length Γ) w v) A) ∧
  (∀ Δ e C, typing Σ Δ e C → ∀ Γ a, Δ = Γ ++ [a] → replaces Σ w a →
     typing Σ Γ (subst (length Γ) w e) C).
Proof.
  apply typings_ind;
    try (intros; subst; simpl; econstructor;
         solve [eassumption | match goal with IH : ∀ Γ a, _ |- _ => by eapply (IH _) || by eapply (IH (_ :: _))
                                                                || by eapply (IH (_ :: _ :: _)) end]).
  - intros Δ x A Hx Γ a -> Hw. rewrite assumption_of_snoc in Hx. simpl.
    destruct (x =? length Γ); [subst a; by apply value_typing_closed|by constructor].
  - intros Δ f C Hf Γ a -> Hw. rewrite assumption_of_snoc in Hf. simpl.
    destruct (f =? length Γ); [|by constructor].
    subst a. destruct Hw as (e & -> & He). by apply typing_closed.
  - intros Δ e C _ IH Hlayer Γ a -> Hw. simpl. apply Typing_Inner; [|done].
    rewrite unrestricted_app in IH. rewrite <-unrestricted_length. destruct a; by eapply IH.
Qed.

Lemma typing_subst Σ v A e C :
  value_typing Σ [] v A → typing Σ [Ordinary A] e C → typing Σ [] (subst 0 v e) C.
Proof. intros Hv He. by eapply (proj2 (substitution Σ v) _ _ _ He []). Qed.

(** Each rule with one premise keeps the type. *)

Lemma typing_case_inl Σ v e1 e2 C : typing Σ [] (Case (Inl v) e1 e2) C → typing Σ [] (subst 0 v e1) C.
Proof. inversion 1 as [| | | | |? ? ? ? ? ? ? Hv| | | | | | | | |]. inversion Hv. by eapply typing_subst. Qed.

Lemma typing_case_inr Σ v e1 e2 C : typing Σ [] (Case (Inr v) e1 e2) C → typing Σ [] (subst 0 v e2) C.
Proof. inversion 1 as [| | | | |? ? ? ? ? ? ? Hv| | | | | | | | |]. inversion Hv. by eapply typing_subst. Qed.

Lemma typing_split Σ v1 v2 e C : typing Σ [] (Split (Pair v1 v2) e) C → typing Σ [] (subst_pair v1 v2 e) C.
Proof.
  inversion 1 as [| | | | | |? ? ? A B ? Hv He| | | | | | | |]. inversion Hv.
  eapply typing_subst; [done|]. by eapply (proj2 (substitution Σ v1) _ _ _ He [Ordinary B]).
Qed.

Lemma typing_unroll Σ e C : typing Σ [] (Fix e) C → typing Σ [] (unroll e) C.
Proof.
  intros Hfix. inversion Hfix as [| | | | | | |? ? ? He| | | | | | |].
  eapply (proj2 (substitution Σ _) _ _ _ He []); [done|by eexists].
Qed.

Lemma typing_force Σ ℓ e C : typing Σ [] (Force ℓ (Thunk e)) C → typing Σ [] e C ∧ layer_of C = Some ℓ.
Proof. inversion 1 as [| | | | | | | |? ? ? ? Hv| | | | | |]. by inversion Hv. Qed.

Lemma typing_prim Σ o v1 v2 v C :
  primitive o v1 v2 = Some v → typing Σ [] (Prim o v1 v2) C → typing Σ [] (Ret v) C.
Proof.
  intros Hv. inversion_clear 1. constructor.
  destruct v1; try done. destruct v2; try done.
  destruct o; simpl in Hv; repeat case_match; simplify_eq; repeat constructor.
Qed.

Lemma typing_unfold Σ v C : typing Σ [] (Unfold (Fold v)) C → typing Σ [] (Ret v) C.
Proof. inversion 1 as [| | | | | | | | | | | | | |? ? ? ? Hv]. inversion Hv. by constructor. Qed.

(** [Γ |- S ok], address by address. *)
Definition typed_store (Σ : trie type) (σ : store) : Prop :=
  ∀ a e, get a σ = Some e → ∃ C, get a Σ = Some C ∧ typing Σ [] e C.

Lemma typed_store_put Σ σ a e C :
  typed_store Σ σ → get a Σ = Some C → typing Σ [] e C → typed_store Σ (put a e σ).
Proof.
  intros Hσ Ha He b e'. rewrite get_put. destruct (Pos.eqb_spec b a) as [->|]; [|apply Hσ].
  intros [= <-]. eauto.
Qed.

Lemma store_typing_spec Σ σ : store_typing Σ [] σ ↔ typed_store Σ σ.
Proof.
  split.
  - induction 1 as [|σ a e C _ _ IH Ha He]; [done|]. inversion Ha. by eapply typed_store_put.
  - induction σ as [|a e σ Hfresh IH] using trie_put_ind; intros Hσ; [constructor|].
    destruct (Hσ a e (get_put_same _ _ _)) as (C & Ha & He).
    eapply StoreTyping_Cons; [done| |by constructor|done].
    apply IH. intros b e' Hb. apply Hσ. rewrite get_put_other; congruence.
Qed.

Lemma typing_get Σ σ a e C :
  typed_store Σ σ → get a σ = Some e → typing Σ [] (Get (Loc a)) C → typing Σ [] e C.
Proof.
  intros Hσ (D & Ha & He)%Hσ. inversion 1 as [| | | | | | | | | | |? ? ? Hv| | |]. inversion Hv. congruence.
Qed.

Global Hint Resolve typing_case_inl typing_case_inr typing_split typing_unroll typing_prim typing_unfold
  typing_get : typing.
