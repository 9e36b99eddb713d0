(** Two programs that [Printed] gets wrong and [Repaired] gets right, and two that show what correctness needs of
    typing. All run on [@a -> 1, @b -> 2, @p -> @a], and then [@p] changes to [@b].

    The first two need a hit, and so our repair of the branch that a miss records. LiteralCounterexamples.v has a
    program that needs no repair. *)

From Adjudge.Ifl Require Export Deriving.

Definition a : loc := 1%positive.
Definition b : loc := 2%positive.
Definition p : loc := 3%positive.

Definition input_to (target : loc) : store := put_all [(p, Loc target); (a, Int 1); (b, Int 2)] Nothing.
Definition inputs : list store := [input_to b; input_to a].

(** [let f = ms_fun f(arg) is body in mod (read @p as q in let r = ms_app(f, argument) in read r as n in write(n))] *)
Definition calling (body : expr) (argument : value) : expr :=
  Let (NewMemoFun Stable body) (Mod (Read (Loc p) (Let (MemoApply Stable #1 argument) (Read #0 (Write #0))))).

(** [f(!@a, ?q)], where [f(!x, ?y)] reads [x]. The first call also replaces the matched [@a] by the copy of [q]. *)
Definition matched_and_unmatched : expr :=
  calling (MLetStar #0 (LetBang #1 (LetQuestion #1 (Return (Mod (Read #1 (Write #0)))))))
    (Pair (Bang (Loc a)) (Question #0)).

(** [f(?@a, ?q)], where [f(?x, ?y)] subtracts the contents of [y] from those of [x].
    The first call replaces both by one copy, whichever that is. *)
Definition unmatched_twice : expr :=
  calling
    (MLetStar #0 (LetQuestion #1 (LetQuestion #1
       (Return (Mod (Read #1 (Read #1 (Let (Prim Subtract #1 #0) (Write #0)))))))))
    (Pair (Question (Loc a)) (Question #0)).

(** After the change, [t] answers [found], and a pure run gives [expected]. *)
Definition answers (ed : edition) (t : expr) (found expected : Z) : Prop :=
  ∃ v α μ T t', history ed t inputs v α μ T ∧ lift_value α v (Int found) ∧
                lift (input_to b) t t' ∧ pure t' (Int expected).

Lemma history_of_two ed t v α μ χ R T α' μ' χ' T' :
  stable ed (State (input_to a) 0 Nothing TEmpty) t v (State α μ χ R) T → is_absent p (alloc T) = true →
  stable_propagation ed (Memory (put p (Loc b) α) μ (put p tt Nothing)) T (Memory α' μ' χ') T' →
  history ed t inputs v α' μ' T'.
Proof.
  intros Hfirst Hp%is_absent_spec Hsecond.
  apply (History_Propagate ed t (input_to a) [] [(p, Loc b)] v α μ T α' μ' χ'); [by econstructor| |done].
  by intros l ->%elem_of_list_singleton.
Qed.

Ltac derive_answers := do 5 eexists; split; [eapply history_of_two; derive|split_and!; derive].

Lemma inputs_typed t A :
  stable_typing (put_all [(p, TyMod TyInt); (a, TyInt); (b, TyInt)] Nothing) [] t A → is_source t = true →
  Forall (well_typed t) inputs.
Proof.
  intros Ht Hsource.
  assert (∀ l, l = a ∨ l = b → well_typed t (input_to l)); [|repeat constructor; auto].
  intros l Hl. apply (well_typed_by_list t A [(p, (Loc l, TyMod TyInt)); (a, (Int 1, TyInt)); (b, (Int 2, TyInt))]);
    [done..|]. destruct Hl as [-> | ->]; derive.
Qed.

Lemma matched_and_unmatched_typed : Forall (well_typed matched_and_unmatched) inputs.
Proof. apply (inputs_typed _ (TyMod TyInt)); derive. Qed.

Lemma unmatched_twice_typed : Forall (well_typed unmatched_twice) inputs.
Proof. apply (inputs_typed _ (TyMod TyInt)); derive. Qed.

(** ** The printed substitution, where a call with an unmatched argument can hit *)

Example matched_and_unmatched_printed :
  Forall (well_typed matched_and_unmatched) inputs ∧ answers Printed matched_and_unmatched 2 1.
Proof. split; [apply matched_and_unmatched_typed|derive_answers]. Qed.

Example unmatched_twice_printed : Forall (well_typed unmatched_twice) inputs ∧ answers Printed unmatched_twice 0 (-1).
Proof. split; [apply unmatched_twice_typed|derive_answers]. Qed.

Theorem printed_correctness_fails :
  ¬ ∀ t input earlier v α μ T t',
      history Printed t (input :: earlier) v α μ T → Forall (well_typed t) (input :: earlier) →
      lift input t t' → ∃ v', lift_value α v v' ∧ pure t' v'.
Proof.
  intros Hcorrect.
  destruct matched_and_unmatched_printed as (Htyped & v & α & μ & T & t' & Hhistory & Hfound & Hlift & Hexpected).
  destruct (Hcorrect _ _ _ _ _ _ _ _ Hhistory Htyped Hlift) as (v' & Hv' & Hpure).
  rewrite (lift_deterministic _ _ _ _ Hv' Hfound) in Hpure. by pose proof (pure_deterministic _ _ _ Hpure Hexpected).
Qed.

(** ** The repaired [return] *)

Example matched_and_unmatched_repaired : answers Repaired matched_and_unmatched 1 1.
Proof. derive_answers. Qed.

(** The second round allocates nothing, so its call is a hit; and the copy at 102 has gone from 1 to 2. *)
Example correctness_example :
  Forall (well_typed unmatched_twice) inputs ∧
  ∃ v α μ χ R T α' μ' χ' T' t',
    stable Repaired (State (input_to a) 0 Nothing TEmpty) unmatched_twice v (State α μ χ R) T ∧
    stable_propagation Repaired (Memory (put p (Loc b) α) μ (put p tt Nothing)) T (Memory α' μ' χ') T' ∧
    history Repaired unmatched_twice inputs v α' μ' T' ∧
    alloc T' = alloc T ∧ get 102 α = Some (Int 1) ∧ get 102 α' = Some (Int 2) ∧
    lift (input_to b) unmatched_twice t' ∧ lift_value α' v (Int (-1)) ∧ pure t' (Int (-1)).
Proof.
  split; [apply unmatched_twice_typed|].
  eassert (Hfirst : stable Repaired (State (input_to a) 0 Nothing TEmpty) unmatched_twice _ (State _ _ _ _) _).
  { derive. }
  lazymatch type of Hfirst with stable _ _ _ _ (State ?α ?μ _ _) ?T =>
    eassert (Hsecond : stable_propagation Repaired (Memory (put p (Loc b) α) μ (put p tt Nothing)) T (Memory _ _ _) _)
  end.
  { derive. }
  do 11 eexists. split_and!; [exact Hfirst|exact Hsecond|by eapply history_of_two|derive..].
Qed.

(** ** The hypotheses of correctness *)

(** [f(q)], where [f(arg)] reads [arg] in its [return]: no event records the argument, so the second call hits. *)
Example correctness_needs_typing : answers Repaired (calling (Return (Mod (Read #0 (Write #0)))) #0) 1 2.
Proof. derive_answers. Qed.

(** [mod (read @p as q in read q as n in let r = ms_app(ms_fun[0] f(arg) is return(n), ()) in write(r))]:
    two functions get one identifier. *)
Definition identified_by_hand : expr :=
  Mod (Read (Loc p) (Read #0 (Let (MemoApply Stable (MemoFun Stable 0 (Return (Value #2))) Unit) (Write #0)))).

Example correctness_needs_source :
  stable_typing (put p (TyMod TyInt) Nothing) [] identified_by_hand (TyMod TyInt) ∧
  answers Repaired identified_by_hand 1 2.
Proof. split; [derive|derive_answers]. Qed.

(** ** Look-up *)

(** The match is inside a node of another call, and what follows it stays for reuse. *)
Example look_up_example (node := λ n T, TMemo 0 [EventBang (Int n)] (Some Unit) [] T) :
  finds 0 [EventBang (Int 2)] (node 1%Z (TLet (node 2%Z TEmpty) (node 3%Z TEmpty)))
    (node 2%Z TEmpty) (TLet TEmpty (node 3%Z TEmpty)).
Proof. by apply look_up_spec. Qed.
