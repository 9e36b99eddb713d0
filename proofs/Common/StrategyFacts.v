(** The vocabulary in which both algorithms are specified, and facts about what they share. *)

From Adjudge Require Export Prelude Trie Strategy.

(** There is a result for the start and for each change, up to the first failure. If they are [Done],
    the first meets [this], and each other meets [later], given the round and the change before it. *)
Fixpoint rounds_meet {S E R C} (this : R → Prop) (later : R → C → R → Prop)
    (changes : list C) (results : list (result S E R)) {struct results} : Prop :=
  match results with
  | [] => False
  | Done r :: rest =>
      this r ∧
      match changes with [] => rest = [] | c :: changes => rounds_meet (later r c) later changes rest end
  | (Stuck _ _ | OutOfFuel) :: rest => rest = []
  end.

(** The memo points that a round hit, the latest first. *)
Fixpoint hits {H} (es : list (event H)) : list H :=
  match es with [] => [] | Hit point :: rest => point :: hits rest | _ :: rest => hits rest end.

Definition offers {H} (memos : table H) (point : H) : Prop := ∃ key, point ∈ bucket key memos.

Lemma offers_nothing {H} (p : H) : ¬ offers Nothing p.
Proof. by intros [key ?%elem_of_nil]. Qed.

Lemma offers_remember {H} key (point p : H) memos :
  offers (remember key point memos) p → p = point ∨ offers memos p.
Proof.
  intros [key' Hin]. unfold remember in Hin. unfold bucket at 1 in Hin. rewrite get_put in Hin.
  destruct (Pos.eqb key' key); [apply elem_of_cons in Hin as [?|?]|]; unfold offers; eauto.
Qed.

Section rounds.
  Context {S E R C : Type} (step : R → C → result S E R).
  Context (rounds : result S E R → list C → list (result S E R)).
  Hypothesis rounds_unfold : ∀ this changes, rounds this changes =
    this :: match this, changes with Done last, c :: rest => rounds (step last c) rest | _, _ => [] end.
  Context (invariant : R → Prop) (allowed : C → Prop) (later : R → C → R → Prop).
  Hypothesis step_spec : ∀ last c r,
    invariant last → allowed c → step last c = Done r → invariant r ∧ later last c r.

  Lemma rounds_spec changes :
    Forall allowed changes → ∀ start (this : R → Prop), (∀ r, start = Done r → invariant r ∧ this r) →
    rounds_meet this later changes (rounds start changes) ∧ ∀ r, Done r ∈ rounds start changes → invariant r.
  Proof.
    induction 1 as [|c changes ? _ IH]; intros start this Hstart; rewrite rounds_unfold;
      (destruct start as [last| |]; [|split; [done|by intros ? ?%elem_of_list_singleton]..]);
      destruct (Hstart last eq_refl).
    - split; [done|]. by intros ? [= ->]%elem_of_list_singleton.
    - destruct (IH (step last c) (later last c)); [by eauto|].
      split; [done|]. intros ? [[= ->]|?]%elem_of_cons; auto.
  Qed.
End rounds.

Lemma above_bound ls bound : (bound ≤ above ls bound)%positive.
Proof. revert bound. induction ls as [|l ls IH]; intros bound; simpl; [lia|]. etrans; [|apply IH]. lia. Qed.

(** All the keys of [entries] are below [bound]. *)
Definition keys_below {A} (bound : loc) (entries : list (loc * A)) : Prop :=
  Forall (λ entry, (entry.1 < bound)%positive) entries.

Definition domain_below {A} (bound : loc) (σ : trie A) : Prop :=
  ∀ l, is_Some (get l σ) → (l < bound)%positive.

Lemma domain_below_entries {A} bound (σ : trie A) : keys_below bound (entries σ) → domain_below bound σ.
Proof. intros Hkeys l [v Hin%elem_of_entries]. by apply (proj1 (Forall_forall _ _) Hkeys _ Hin). Qed.

Lemma domain_below_put_all {A} bound c (σ : trie A) :
  keys_below bound c → domain_below bound σ → domain_below bound (put_all c σ).
Proof.
  intros Hkeys Hσ. induction Hkeys as [|[l v] c ? _ IH]; [done|]. intros l'. simpl. rewrite get_put.
  destruct (Pos.eqb_spec l' l) as [->|_]; auto.
Qed.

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

(** Splits [Hrun], which says that one unfolded step of an algorithm is [Done], into that step's cases. *)
Ltac split_step Hrun :=
  repeat lazymatch type of Hrun with
  | match ?x with _ => _ end = _ =>
      let rec innermost x := lazymatch x with match ?y with _ => _ end => innermost y | _ => x end in
      let x := innermost x in
      (tryif is_var x then destruct x else destruct x eqn:?); try discriminate Hrun
  end; try (injection Hrun; clear Hrun; intros); subst.

(** Replaces [Hcall], the equation of a recursive call, by what [IH] concludes from it.
    [IH] has one more premise, after the equation. *)
Ltac use_call IH Hcall :=
  let Hspec := fresh in
  pose proof IH as Hspec; hnf in Hspec;
  repeat lazymatch type of Hspec with
  | ?P → ?Q => fail
  | ∀ _ : ?T, _ => let x := open_constr:(_ : T) in specialize (Hspec x)
  end;
  specialize (Hspec Hcall); clear Hcall;
  lazymatch type of Hspec with ?P → _ => specialize (Hspec (ltac:(eassumption || (simpl; lia)) : P)) end;
  try lazymatch type of Hspec with _ ∧ _ => destruct Hspec end.
