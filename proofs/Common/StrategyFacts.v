(** The vocabulary in which the five algorithms are specified, and the facts and tactics that their proofs share. *)

From Adjudge Require Export Fresh.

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

(** What holds of the first round, and passes from each round to the next, holds of all. *)
Lemma rounds_induction {S E R C} (P this : R → Prop) later (changes : list C) (results : list (result S E R)) :
  rounds_meet this later changes results →
  (∀ r, this r → P r) →
  (∀ last c r, Done last ∈ results → c ∈ changes → P last → later last c r → P r) →
  ∀ r, Done r ∈ results → P r.
Proof.
  revert this changes.
  induction results as [|[last| |] rest IH]; simpl; intros this changes Hmeet Hthis Hlater r Hin;
    [done| |subst; by apply elem_of_list_singleton in Hin..].
  destruct Hmeet as [? Hmeet]. apply elem_of_cons in Hin as [[= ->]|Hin]; [auto|].
  destruct changes as [|c changes]; [subst; by apply elem_of_nil in Hin|]. apply (IH _ _ Hmeet); [| |done].
  - intros ?. apply Hlater; [left|left|auto].
  - intros ? ? ? ? ?. apply Hlater; by right.
Qed.

(** The memo points that a round hit, the latest first. *)
Fixpoint hits {H} (es : list (event H)) : list H :=
  match es with [] => [] | Hit point :: rest => point :: hits rest | _ :: rest => hits rest end.

Definition offers {H} (memos : table H) (point : H) : Prop := ∃ key, point ∈ bucket key memos.

Lemma offers_nothing {H} (p : H) : ¬ offers Nothing p.
Proof. by intros [key ?%elem_of_nil]. Qed.

Lemma offers_bucket {H} key (memos : table H) : Forall (offers memos) (bucket key memos).
Proof. apply Forall_forall. by exists key. Qed.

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
