(** What the consistency theorem speaks of: store agnosticism (section 4.1), and garbage. *)

From Adjudge.Il Require Export Rules.

(** The reference machine runs [α] on the empty stack, and ends with these results. *)
Definition returns (σ : store) (ρ : environment) (α : command) (σ' : store) (ws : list word) : Prop :=
  rtc reference (Configuration σ [] ρ α) (Configuration σ' [] Nothing (Vals ws)).

(** Definition 4.1. *)
Definition SA (σ : store) (ρ : environment) (α : command) : Prop :=
  ∀ σ1 κ ρ' e', rtc reference (Configuration σ [] ρ α) (Configuration σ1 κ ρ' (Expr (Update e'))) →
    ∃ vs, ∀ σ2 σ3 ws, returns σ2 ρ' (Expr e') σ3 ws → ws = vs.

(** Definition 4.2. *)
Definition CSA (σ : store) (ρ : environment) (α : command) : Prop :=
  ∀ σ' κ ρ' e', rtc reference (Configuration σ [] ρ α) (Configuration σ' κ ρ' (Expr e')) → SA σ' ρ' (Expr e').

Definition is_live (σ : store) (l : loc) : Prop := ∃ size cells, get l σ = Some (Block size cells).

Fixpoint live_entries (blocks : list (loc * block)) : list (loc * block) :=
  match blocks with
  | [] => []
  | (_, Garbage) :: rest => live_entries rest
  | live :: rest => live :: live_entries rest
  end.

(** [σ|gc] *)
Definition gc (σ : store) : store := put_all (live_entries (entries σ)) Nothing.

(** A step of the tracing machine that frees no live block. Only U.1 can fail to be one. This is the
    hypothesis that Theorem 4.3 lacks as printed. *)
Definition sparing (m : variant) (c c' : traced) : Prop :=
  tracing m c c' ∧ ∀ l, is_live (store_of c) l → is_live (store_of c') l.

Lemma get_gc σ l : get l (gc σ) = match get l σ with Some Garbage => None | other => other end.
Proof.
  assert (Hlist : ∀ blocks b, get l (put_all (live_entries blocks) Nothing) = Some b → (l, b) ∈ blocks ∧ b ≠ Garbage).
  { induction blocks as [|[k [|size cells]] blocks IH]; intros b; simpl; rewrite ?elem_of_cons, ?get_put.
    - done.
    - naive_solver.
    - destruct (Pos.eqb_spec l k); naive_solver. }
  assert (Hsome : ∀ blocks b, (l, b) ∈ blocks → b ≠ Garbage → get l (put_all (live_entries blocks) Nothing) ≠ None).
  { induction blocks as [|[k [|size cells]] blocks IH]; intros b; simpl; rewrite ?elem_of_nil, ?elem_of_cons, ?get_put.
    - done.
    - naive_solver.
    - destruct (Pos.eqb_spec l k); naive_solver. }
  unfold gc. destruct (get l (put_all _ _)) as [b|] eqn:Hget.
  - apply Hlist in Hget as [->%elem_of_entries Hb]. by destruct b.
  - destruct (get l σ) as [[|size cells]|] eqn:Hσ; [done| |done].
    apply elem_of_entries in Hσ. by destruct (Hsome _ _ Hσ).
Qed.
