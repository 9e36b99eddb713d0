(** What the theorems on destination-passing conversion assume of a program, and say of its stores. *)

From Adjudge.Il Require Export Dps Agnosticism.

(** All definitions of one function name have one number of parameters. Of the well-formedness of section 3.1,
    the conversion needs no more. *)
Definition arities_agree (ρ : environment) (e : expr) : Prop :=
  ∀ f n1 n2, (f, n1) ∈ program_signatures ρ e → (f, n2) ∈ program_signatures ρ e → n1 = n2.

(** The block at [d] starts with [ws], and any other cells that it has hold [bot]. *)
Definition holds (τ : store) (d : loc) (ws : list word) : Prop := ∀ i : nat, load τ d (Z.of_nat i) = ws !! i.

(** The conclusion of Theorem 5.2: [τ] is [σ ⊎ σ2], where [σ2] has [ws] at [d]. *)
Definition delivers (τ : store) (d : loc) (σ : store) (ws : list word) : Prop :=
  substore σ τ ∧ get d σ = None ∧ is_live τ d ∧ holds τ d ws.

Lemma distinct_names_arities_agree ρ e : NoDup (program_signatures ρ e).*1 → arities_agree ρ e.
Proof. intros Hdistinct f n1 n2. by apply distinct_keys. Qed.
