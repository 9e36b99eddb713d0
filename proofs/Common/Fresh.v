(** Bounds on the locations that are in use, above which the algorithms allocate. *)

From Adjudge Require Export Prelude Trie Strategy.

Lemma above_bound ls bound : (bound ≤ above ls bound)%positive.
Proof. revert bound. induction ls as [|l ls IH]; intros bound; simpl; [lia|]. etrans; [|apply IH]. lia. Qed.

Lemma above_member ls bound l : l ∈ ls → (l < above ls bound)%positive.
Proof.
  intros Hin. revert bound. induction Hin as [l ls|? ? ? _ IH]; intros bound; [|apply IH].
  pose proof (above_bound ls (Pos.max (Pos.succ l) bound)). simpl. lia.
Qed.

(** All the keys of [entries] are below [bound]. *)
Definition keys_below {A} (bound : loc) (entries : list (loc * A)) : Prop :=
  Forall (λ entry, (entry.1 < bound)%positive) entries.

Definition domain_below {A} (bound : loc) (σ : trie A) : Prop :=
  ∀ l, is_Some (get l σ) → (l < bound)%positive.

Lemma domain_below_entries {A} bound (σ : trie A) : keys_below bound (entries σ) → domain_below bound σ.
Proof. intros Hkeys l [v Hin%elem_of_entries]. by apply (proj1 (Forall_forall _ _) Hkeys _ Hin). Qed.

Lemma domain_below_fresh {A} bound (σ : trie A) l : domain_below bound σ → (bound ≤ l)%positive → get l σ = None.
Proof. intros Hσ ?. apply eq_None_not_Some. intros ?%Hσ. lia. Qed.

Lemma domain_below_put {A} bound top l x (σ : trie A) :
  domain_below bound σ → (l < top)%positive → (bound ≤ top)%positive → domain_below top (put l x σ).
Proof. intros Hσ ? ? l'. rewrite get_put. destruct (Pos.eqb_spec l' l); [lia|]. intros ?%Hσ. lia. Qed.

Lemma domain_below_put_all {A} bound c (σ : trie A) :
  keys_below bound c → domain_below bound σ → domain_below bound (put_all c σ).
Proof. intros Hkeys Hσ. induction Hkeys as [|[] ? ? _ IH]; [done|]. by eapply domain_below_put. Qed.

(** Each calculus has its own first-order copy of these two folds. *)
Section first_fresh.
  Context {A : Type} (mentions : A → list loc).
  Context (above_entries : list (loc * A) → loc → loc) (above_changes : list (list (loc * A)) → loc → loc).
  Hypothesis above_entries_unfold : ∀ c bound, above_entries c bound =
    match c with [] => bound | (l, v) :: rest => above_entries rest (above (l :: mentions v) bound) end.
  Hypothesis above_changes_unfold : ∀ changes bound, above_changes changes bound =
    match changes with [] => bound | c :: rest => above_changes rest (above_entries c bound) end.

  Lemma above_entries_spec c bound top :
    (above_entries c bound ≤ top)%positive → (bound ≤ top)%positive ∧ keys_below top c.
  Proof.
    revert bound. induction c as [|[l v] c IH]; intros bound; rewrite above_entries_unfold.
    - split; [done|constructor].
    - intros [Hle ?]%IH. simpl in Hle. pose proof (above_bound (mentions v) (Pos.max (Pos.succ l) bound)).
      split; [lia|]. constructor; [simpl; lia|done].
  Qed.

  Lemma above_changes_spec changes bound top :
    (above_changes changes bound ≤ top)%positive → (bound ≤ top)%positive ∧ Forall (keys_below top) changes.
  Proof.
    revert bound. induction changes as [|c changes IH]; intros bound; rewrite above_changes_unfold; [done|].
    intros [[? ?]%above_entries_spec ?]%IH. auto.
  Qed.

  Lemma above_inputs σ changes bound top :
    top = above_changes (entries σ :: changes) bound → domain_below top σ ∧ Forall (keys_below top) changes.
  Proof.
    intros Htop. destruct (above_changes_spec (entries σ :: changes) bound top) as [_ Hall]; [lia|].
    apply Forall_cons in Hall as [?%domain_below_entries ?]. done.
  Qed.
End first_fresh.

(** The least location from [bound] on that is above every key. *)
Fixpoint above_keys {A} (cells : list (loc * A)) (bound : loc) : loc :=
  match cells with [] => bound | (l, _) :: rest => above_keys rest (Pos.max (Pos.succ l) bound) end.

Lemma above_keys_spec {A} (cells : list (loc * A)) bound top :
  (above_keys cells bound ≤ top)%positive → (bound ≤ top)%positive ∧ keys_below top cells.
Proof. apply (above_entries_spec (λ _, []) above_keys). by intros []. Qed.

Lemma domain_below_above_keys {A} (σ : trie A) bound : domain_below (above_keys (entries σ) bound) σ.
Proof. by eapply domain_below_entries, above_keys_spec. Qed.
