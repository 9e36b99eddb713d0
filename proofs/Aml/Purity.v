(** Lemmas 1 and 2 (purity) and Theorem 2 (correctness): an evaluation computes what the pure semantics
    computes from the lifted program. [Closed.v] says why these ask for closed terms, and
    [Counterexamples.v] shows that they must. *)

From Adjudge.Aml Require Export MemoFreedom Replacement LiftingFacts.

(** [R] gives some of the locations in [L] their lifted contents. *)
Local Definition describes (σ : store) (L : list loc) (R : loc → value → Prop) : Prop :=
  ∀ l v', R l v' → closed_value v' ∧ l ∈ L ∧ ∃ v, get l σ = Some v ∧ replaces_value R v v'.

Local Lemma describes_subst σ L R w w' e e' x :
  describes σ L R → replaces_value R w w' → replaces R e e' → replaces R (subst x w e) (subst x w' e').
Proof. intros HR Hw He. apply replaces_subst; [intros l v; apply HR|done..]. Qed.

Local Lemma describes_lift σ L R e e1 e2 L1 :
  describes σ L R → well_formed σ e e1 L1 → replaces R e e2 → e1 = e2.
Proof.
  intros HR Hwf. revert e2.
  induction Hwf as [[]|l v v' L1 L2 Hget _ IH| |[]| | | | | | | | | | |]; intros other Hreplaces;
    simplify_eq/=; invert_replaces; try done.
  { edestruct HR as (_ & _ & contents & ? & ?); [done|]. simplify_eq. apply IH. by constructor. }
  all: repeat match goal with
              | IH : ∀ _, replaces _ ?e _ → _ |- _ =>
                  let Hsame := fresh in
                  eassert (replaces R e _) as Hsame%IH by (eassumption || by constructor); clear IH
              end; congruence.
Qed.

Local Definition contents (σ : store) (L : list loc) (l : loc) (v' : value) : Prop :=
  ∃ L', well_formed σ (Value (Loc l)) (Value v') L' ∧ L' ⊆ L.

Local Lemma well_formed_replaces σ L e e' L' : well_formed σ e e' L' → L' ⊆ L → replaces (contents σ L) e e'.
Proof.
  induction 1 as [[]|l v v' L1 L2| |[]| | | | | | | | | | |]; intros Hbound; simplify_eq/=;
    repeat match goal with IH : _ ⊆ _ → _ |- _ => specialize (IH ltac:(by_sets)) end;
    invert_replaces; repeat constructor; try done.
  exists L2. split; [by eapply WellFormed_Loc | done].
Qed.

Local Lemma contents_describes σ L : closed_on L σ → describes σ L (contents σ L).
Proof.
  intros Hstore l v' (L' & Hwf & Hbound). split.
  - apply (scoped_lift _ _ _ _ 0 Hwf); [|done]. intros m v Hin. apply Hstore, Hbound, Hin.
  - inversion Hwf as [|? v ? L1 ? Hget Hcontents| |[]| | | | | | | | | | |]; simplify_eq/=.
    split; [by_sets|]. exists v. split; [done|].
    apply (well_formed_replaces _ L) in Hcontents; [by invert_replaces | by_sets].
Qed.

(** [v] stands for the pure result of [e'], by an extension of [R]. *)
Local Definition agrees R e' σ' L v :=
  ∃ R' v', pure e' v' ∧ included R R' ∧ describes σ' L R' ∧ replaces_value R' v v' ∧ closed_value v'.

Local Lemma agrees_step R e1 e2 σ L v :
  (∀ v', pure e1 v' → pure e2 v') → agrees R e1 σ L v → agrees R e2 σ L v.
Proof. intros Hstep (R' & v' & ? & ?). exists R', v'. auto. Qed.

Local Lemma agrees_let R e1' e2 e2' σ1 L1 v1 :
  agrees R e1' σ1 L1 v1 → replaces R e2 e2' → scoped 1 e2' →
  ∃ R1 body, describes σ1 L1 R1 ∧ replaces R1 (subst 0 v1 e2) body ∧ closed body ∧
             ∀ σ L v, agrees R1 body σ L v → agrees R (Let e1' e2') σ L v.
Proof.
  intros (R1 & v1' & Hpure1 & Hgrown1 & HR1 & Hv1 & Hclosed1) He2 Hscoped. exists R1, (subst 0 v1' e2').
  split_and!; [done | eapply describes_subst; [done..|by eapply replaces_weaken] | by apply scoped_subst |].
  intros σ L v (R2 & v' & Hpure2 & Hgrown2 & Hrest). exists R2, v'.
  split; [by eapply Pure_Let|]. split; [intros l w Hl; by apply Hgrown2, Hgrown1 | done].
Qed.

(** The premise of a rule that only hands over to another expression. *)
Local Ltac premise IH :=
  apply IH; try done; unfold subst2;
  repeat first [eapply describes_subst | apply scoped_subst | eassumption | constructor].

Local Lemma memo_free_agrees :
  (∀ σ e v σ' T, memo_free σ e v σ' T → ∀ L R e', describes σ L R → replaces R e e' → closed e' →
     alloc T ## L → agrees R e' σ' (L ++ alloc T) v) ∧
  (∀ σ l e σ' T, memo_free_into σ l e σ' T → ∀ L R e', describes σ L R → replaces R e e' → closed e' →
     alloc T ## L → l ∉ L ++ alloc T → ∃ v, get l σ' = Some v ∧ agrees R e' σ' (L ++ alloc T) v).
Proof.
  assert (Hstep_into : ∀ R e1 e2 σ L l, (∀ v', pure e1 v' → pure e2 v') →
            (∃ v, get l σ = Some v ∧ agrees R e1 σ L v) → ∃ v, get l σ = Some v ∧ agrees R e2 σ L v).
  { intros R e1 e2 σ L l Hstep (v & ? & ?). eauto using agrees_step. }
  assert (Happly : ∀ R e e' m v2 v, replaces R e e' → mode_of e = m →
            pure (subst2 (Fun e') v2 e') v → pure (Apply m (Fun e') v2) v).
  { intros R e e' m v2 v <-%replaces_mode <-. apply Pure_Apply. }
  apply memo_free_evaluation_ind; simpl;
    try solve [ intros; invert_replaces; simpl in *; destruct_and?;
                (eapply agrees_step || eapply Hstep_into);
                [ intros ?; first [ apply Pure_Memo | eapply Happly; eassumption | apply Pure_LetStar
                                  | apply Pure_CaseInl | apply Pure_CaseInr ]
                | match goal with IH : ∀ (_ : list loc) _ _, _ |- _ => premise IH end ] ].
  - intros σ v L R e' HR He Hclosed _. invert_replaces. rewrite app_nil_r.
    eexists R, _. split_and!; [apply Pure_Value | by intros ? | done..].
  - intros σ e v Hresult L R e' HR He _ _. destruct (replaces_primitive _ _ _ _ Hresult He) as (-> & ? & ?).
    rewrite app_nil_r. exists R, v. split_and!; [by apply Pure_Prim | by intros ? | done..].
  - intros σ l e σ' T _ IH Hnew L R e' HR He Hclosed Hfresh.
    inversion He as [| | |? body Hbody| | | | | | |]; subst.
    destruct (IH L R body) as (v & Hget & R1 & v' & Hpure & Hgrown & HR1 & Hv & Hv');
      [done|done|done|by_sets..|].
    set (R2 m w := R1 m w ∨ m = l ∧ w = v').
    assert (Hmore : ∀ a a', replaces_value R1 a a' → replaces_value R2 a a')
      by (apply replaces_weaken; by left).
    exists R2, v'. split_and!; [by apply Pure_Mod | left; auto | | constructor; by right | done].
    intros m w [(? & ? & ? & ? & ?)%HR1|[-> ->]]; (split_and!; [done | by_sets | eauto]).
  - intros σ e1 e2 v1 v2 σ1 σ2 T1 T2 _ IH1 _ IH2 Hapart L R e' HR He Hclosed Hfresh.
    inversion He as [| | | | | | | |? e1' ? e2' He1 He2| |]; subst. destruct Hclosed as [Hclosed1 Hclosed2].
    destruct (agrees_let R e1' e2 e2' σ1 (L ++ alloc T1) v1) as (R1 & body & ? & ? & ? & Hlet);
      [apply IH1; [done..|by_sets] | done..|].
    rewrite app_assoc. apply Hlet, IH2; [done..|by_sets].
  - intros σ l v L R e' HR He Hclosed _. rewrite app_nil_r. intros Htarget. invert_replaces.
    exists v. split; [apply get_put_same|]. eexists R, _.
    split_and!; [apply Pure_Write | by intros ? | | done..].
    intros m w Hm. rewrite get_put_other; [by apply HR|]. intros ->. eapply Htarget, HR, Hm.
  - intros σ l m v e σ' T Hget _ IH L R e' HR He Hclosed Hfresh Htarget. invert_replaces.
    destruct Hclosed. edestruct HR as (_ & _ & stored & ? & ?); [done|]. simplify_eq.
    eapply Hstep_into; [intros ?; apply Pure_Read | premise IH].
  - intros σ l e1 e2 v1 σ1 σ2 T1 T2 _ IH1 _ IH2 Hapart L R e' HR He Hclosed Hfresh Htarget.
    inversion He as [| | | | | | | |? e1' ? e2' He1 He2| |]; subst. destruct Hclosed as [Hclosed1 Hclosed2].
    destruct (agrees_let R e1' e2 e2' σ1 (L ++ alloc T1) v1) as (R1 & body & ? & ? & ? & Hlet);
      [apply IH1; [done..|by_sets] | done..|].
    rewrite app_assoc in *.
    destruct (IH2 (L ++ alloc T1) R1 body) as (v & ? & ?); [done|done|done|by_sets|done|].
    eauto.
Qed.

Local Lemma agrees_lift R e' σ L v v' L' :
  agrees R e' σ L v → well_formed σ (Value v) (Value v') L' → pure e' v'.
Proof.
  intros (R' & result & Hpure & _ & HR & Hv & _) Hwf.
  by injection (describes_lift _ _ _ _ _ _ _ HR Hwf (Replaces_Value _ _ _ Hv)) as ->.
Qed.

(** Lemma 1 (purity, stable). The first three hypotheses say that the evaluation is memo-free and valid,
    and name [e↑σ] and [reach(e, σ)]. *)
Theorem purity_stable σ e v σ' T e' L :
  memo_free σ e v σ' T → well_formed σ e e' L → alloc T ## L →
  closed e → closed_on L σ →
  ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof.
  intros Hrun Hwf Hfresh Hclosed Hstore.
  destruct (memo_freedom_stable σ e v σ' T) as (_ & _ & _ & v' & L' & _ & Hv & _).
  { econstructor; [by apply stable_iff_memo_free | done..]. }
  exists v', L'. split; [done|]. eapply agrees_lift; [|done].
  eapply (proj1 memo_free_agrees); eauto using contents_describes, scoped_lift.
  by eapply well_formed_replaces.
Qed.

(** Lemma 2 (purity, changeable). *)
Theorem purity_changeable σ l e σ' T e' L :
  memo_free_into σ l e σ' T → well_formed σ e e' L → alloc T ## L → l ∉ L ++ alloc T →
  closed e → closed_on L σ →
  ∃ v' L', well_formed σ' (Value (Loc l)) (Value v') L' ∧ pure e' v'.
Proof.
  intros Hrun Hwf Hfresh Htarget Hclosed Hstore.
  destruct (memo_freedom_changeable σ l e σ' T) as (_ & _ & _ & v & v' & L' & _ & Hget & Hv & _).
  { econstructor; [by apply changeable_iff_memo_free | done..]. }
  exists v', (l :: L'). split; [by eapply WellFormed_Loc|].
  destruct (proj2 memo_free_agrees _ _ _ _ _ Hrun L (contents σ L) e') as (written & ? & Hagrees);
    eauto using contents_describes, scoped_lift; [by eapply well_formed_replaces|].
  simplify_eq. by eapply agrees_lift.
Qed.

(** Theorem 2 (correctness): [e↑σ ==>det v↑σ']. *)
Theorem correctness σ e v σ' T e' L :
  valid_stable σ e v σ' T → well_formed σ e e' L →
  closed e → closed_on L σ →
  ∃ v' L', well_formed σ' (Value v) (Value v') L' ∧ pure e' v'.
Proof.
  destruct 1 as [σ e v σ' T e0 L0 Hrun%stable_iff_memo_free Hwf0 Hfresh]. intros Hwf.
  destruct (well_formed_unique _ _ _ _ _ _ Hwf0 Hwf) as [_ Hsame]. eapply purity_stable; [done|done|by_sets].
Qed.
