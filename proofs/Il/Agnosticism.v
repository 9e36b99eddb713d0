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
  assert (Hlive : ∀ b, (l, b) ∈ live_entries (entries σ) ↔ get l σ = Some b ∧ b ≠ Garbage).
  { intros b. rewrite <-elem_of_entries.
    induction (entries σ) as [|[k []] blocks IH]; simpl; rewrite ?elem_of_nil, ?elem_of_cons, ?IH; naive_solver. }
  unfold gc. destruct (get_put_all (live_entries (entries σ)) l) as [[Habsent ->]|([] & [-> ?]%Hlive & ->)]; try done.
  destruct (get l σ) as [[|size cells]|]; try done.
  destruct Habsent. by apply (elem_of_list_fmap_1 fst _ (l, Block size cells)), Hlive.
Qed.
