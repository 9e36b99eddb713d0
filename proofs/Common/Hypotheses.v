(** [meets theorem example] succeeds if the type of [example] has all the hypotheses of [theorem], for one choice
    of its variables. It looks at types alone, and proves nothing. audit.sh runs it on each theorem of Overview.v. *)

From Adjudge Require Import Prelude.

(** Adds each conjunct of [fact] to the context, under any [∃], and under a [∀] over anything but a proof. *)
Ltac take_apart fact :=
  let P := type of fact in
  pose proof fact;
  let first := fresh "first" in
  let second := fresh "second" in
  lazymatch eval hnf in P with
  | _ ∧ _ => destruct fact as [first second]; take_apart first; take_apart second
  | ∃ _, _ => destruct fact as [first second]; take_apart second
  | ∀ _ : ?A, _ =>
      lazymatch type of A with Prop => idtac | _ => epose proof (fact _) as first; take_apart first end
  | _ => idtac
  end.

(** [match] tries another fact if the later hypotheses fail. *)
Ltac find_hypotheses statement :=
  lazymatch statement with
  | ∀ x : ?A, @?rest x =>
      lazymatch type of A with
      | Prop => match goal with fact : ?P |- _ =>
                  unify P A; let next := eval cbv beta in (rest fact) in find_hypotheses next end
      | _ => let next := open_constr:(rest _) in let next := eval cbv beta in next in find_hypotheses next
      end
  | _ => idtac
  end.

Ltac meets theorem example :=
  let statement := type of theorem in
  assert_succeeds (let fact := fresh in pose proof example as fact; take_apart fact; find_hypotheses statement).

(** It refuses a conclusion alone, a hypothesis that is only assumed, and hypotheses about different things. *)
Example meets_can_fail : ∀ P Q R : nat → Prop,
  (∀ n, P n → Q n → R n) → (∃ n, P 0 ∧ P n ∧ Q n) → R 0 → (P 0 → P 0 ∧ Q 0) → P 0 ∧ Q 1 → True.
Proof.
  intros P Q R theorem good conclusion assumed mixed. clear -theorem good conclusion assumed mixed.
  meets theorem good.
  Fail meets theorem conclusion.
  Fail meets theorem assumed.
  Fail meets theorem mixed.
  exact I.
Qed.
