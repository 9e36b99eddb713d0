(** Correctness: after any sequence of changes and propagations, the answer is that of a pure run from scratch.

    Traced.v says when a trace is right for a term in a fixed store. Every round ends with such a trace
    (Soundness.v and Propagation.v, by the invariant of Invariant.v), and any such trace gives the pure result
    (Purity.v). This file sets up the invariant for each round, and joins the two halves. *)

From Adjudge.Ifl Require Export History Propagation Purity.

(** All that the theorem needs of [well_typed]. *)
Definition well_scoped (t : expr) (input : store) : Prop :=
  closed (World input []) t ∧ cells_closed (World input []).

(** ** Typing implies scoping *)

Definition erase : context → scope :=
  map (λ a, match a with Ordinary _ => Usual | Restricted _ => Resource | Hidden => OutOfReach end).

Lemma erase_unrestricted Γ : erase (unrestricted Γ) = hide (erase Γ).
Proof. induction Γ as [|[] Γ]; simpl; congruence. Qed.

Lemma in_reach_erase x Γ : assumption_of x Γ ≠ Hidden → in_reach x (erase Γ) = true.
Proof. revert x. induction Γ as [|[] Γ]; intros []; simpl; auto; done. Qed.

Lemma typed_scoped Σ W (term := λ Γ e (_ : type), is_source e = true → scoped W (erase Γ) 0 0 e) :
  (∀ l A, get l Σ = Some A → settled W l) →
  (∀ Γ v A, value_typing Σ Γ v A → is_source_value v = true → scoped_value W (erase Γ) 0 v) ∧
  (∀ Γ t A, stable_typing Σ Γ t A → term Γ t A) ∧ (∀ Γ t A, changeable_typing Σ Γ t A → term Γ t A) ∧
  (∀ Γ e A, stable_expr_typing Σ Γ e A → term Γ e A) ∧ (∀ Γ e A, changeable_expr_typing Σ Γ e A → term Γ e A).
Proof.
  intros HΣ. subst term. apply typings_ind; simpl; intros; rewrite <-?erase_unrestricted;
    repeat match goal with H : _ && _ = true |- _ => apply andb_true_iff in H as [? ?] end;
    first [done|apply in_reach_erase; congruence|split_and?; eauto].
Qed.

Lemma well_typed_scoped t input : well_typed t input → well_scoped t input.
Proof.
  intros (Σ & A & Ht & Hsource & Hinput). destruct (typed_scoped Σ (World input [])) as (Hvalue & Hterm & _).
  { intros l B Hl. unfold settled. simpl. by destruct (Hinput l). }
  split; [by apply (Hterm [] t A)|]. intros l v. simpl. destruct (Hinput l) as [? B []|]; [|done].
  intros [= <-]. by apply (Hvalue [] _ B).
Qed.

(** ** From one round to the next *)

Definition domain (α : store) : list loc := remove_dups (entries α).*1.

Lemma elem_of_domain l α : l ∈ domain α ↔ is_Some (get l α).
Proof. unfold domain. by rewrite elem_of_remove_dups, elem_of_keys. Qed.

Lemma world_grows input fs : grows (World input []) (World input fs).
Proof. split; [by intros ? ?|apply list_subseteq_nil]. Qed.

Lemma invariant_start old input pending α μ χ :
  cells_closed (World input []) → substore input α → NoDup pending →
  (∀ l, l ∈ pending → get l input = None ∧ has l α = true) →
  (∀ l v, get l (cells old) = Some v → get l α = Some v ∨ is_Some (get l input) ∧ has l χ = true) →
  identified μ (functions old) →
  invariant old (World input (functions old)) (domain input) pending α μ χ.
Proof.
  intros Hclosed Hinput Hdistinct Hpending Hold Hidentified. split; try done; try by setoid_rewrite elem_of_domain.
  - apply NoDup_app. split_and!; [done| |apply NoDup_remove_dups].
    intros l [Hl _]%Hpending [? ?]%elem_of_domain. congruence.
  - intros l [[_ ?]%Hpending|[v Hv%Hinput]%elem_of_domain]%elem_of_app; [done|]. by apply has_spec.
  - intros l v Hl. eapply closed_value_grows, Hclosed, Hl. apply world_grows.
Qed.

Lemma history_traced t input earlier v α μ T :
  history Repaired t (input :: earlier) v α μ T → Forall (well_scoped t) (input :: earlier) →
  ∃ old W χ, grows (World input []) W ∧ invariant old W (alloc T ++ domain input) [] α μ χ ∧ traced W None (Term t) v T.
Proof.
  remember (input :: earlier) as inputs eqn:Hinputs. intros Hhistory. revert input earlier Hinputs.
  induction Hhistory as [input μ v α' μ' χ' R T Hrun|input earlier change v α μ T α' μ' χ' T' _ IH Hspares Hrun];
    intros ? ? [= <- <-] [[Ht Hinput] Hearlier]%Forall_cons.
  - apply judgments_sound in Hrun.
    destruct (Hrun (World Nothing []) (World input []) (domain input) []) as (W & ? & Hinv & _ & ?); [|done..|].
    + apply (invariant_start (World Nothing [])); try done;
        [by intros ? ?|constructor|by intros ? ?%elem_of_nil|by intros ? ? ? ?%elem_of_nil].
    + exists (World Nothing []), W, χ'. split_and!; [done| |done].
      by apply (invariant_rearrange Hinv), submseteq_nil_l.
  - destruct (IH _ _ eq_refl Hearlier) as (older & old & χ & [Hkept _] & Hinv & Hold). apply judgments_sound in Hrun.
    pose proof (world_grows (put_all change input) (functions old)) as Hgrows.
    destruct (Hrun old (World (put_all change input) (functions old)) (domain (put_all change input)) [] (Term t) v)
      as (W & ? & ? & ?); [|by eapply scoped_grows|done|].
    2: { exists old, W, χ'. split_and!; [by etrans|done..]. }
    destruct (proj1 (NoDup_app _ _) (owned_once Hinv : NoDup (alloc T ++ _))) as (Hdistinct & Hapart & _).
    simpl. rewrite (right_id_L [] (++)). apply invariant_start; [done| |done| | |apply Hinv].
    + intros l w. destruct (get_put_all change l) as [[_ Hget]|(? & _ & Hget)]; rewrite !Hget; [|done].
      intros Hl. by apply Hinv, Hkept.
    + intros l Hl. unfold has.
      destruct (get_put_all change l) as [[_ Hget]|(? & ?%(elem_of_list_fmap_1 fst) & _)]; [|by destruct (Hspares l)].
      rewrite !Hget, eq_None_not_Some, <-elem_of_domain. split; [by apply Hapart|].
      apply (owned_present Hinv). simpl. apply elem_of_app. by left.
    + intros l w Hl.
      destruct (get_put_all change l) as [[_ Hget]|(? & ?%(elem_of_list_fmap_1 fst) & Hget)]; rewrite !Hget.
      * left. by apply Hinv.
      * right. by rewrite has_set_of.
Qed.

(** ** The theorems *)

Theorem scoped_correctness t input earlier v α μ T t' :
  history Repaired t (input :: earlier) v α μ T → Forall (well_scoped t) (input :: earlier) →
  lift input t t' → ∃ v', lift_value α v v' ∧ pure t' v'.
Proof.
  intros Hhistory Hscoped Hlift.
  destruct (history_traced _ _ _ _ _ _ _ Hhistory Hscoped) as (old & W & χ & Hgrows & Hinv & Htraced).
  apply Forall_cons in Hscoped as [[Ht _] _].
  destruct (traced_pure W (cells_scoped Hinv) _ _ _ _ Htraced (scoped_grows _ _ _ _ _ _ Hgrows Ht) t') as (v' & ? & ?).
  - by apply (lifts_substore input _ (proj1 Hgrows)).
  - exists v'. split; [|done]. by apply (lifts_substore _ _ (cells_stored Hinv)).
Qed.

Theorem correctness t input earlier v α μ T t' :
  history Repaired t (input :: earlier) v α μ T → Forall (well_typed t) (input :: earlier) →
  lift input t t' → ∃ v', lift_value α v v' ∧ pure t' v'.
Proof. intros Hhistory Htyped. eauto using scoped_correctness, Forall_impl, well_typed_scoped. Qed.

(** No round overwrites its input, or takes over a cell of it. *)
Theorem history_keeps_input t input earlier v α μ T l w :
  history Repaired t (input :: earlier) v α μ T → Forall (well_typed t) (input :: earlier) →
  get l input = Some w → get l α = Some w ∧ l ∉ alloc T.
Proof.
  intros Hhistory Htyped Hl.
  destruct (history_traced _ _ _ _ _ _ _ Hhistory) as (old & W & χ & [Hkept _] & Hinv & _).
  { eauto using Forall_impl, well_typed_scoped. }
  split; [by apply Hinv, Hkept|]. intros Hallocated.
  destruct (proj1 (NoDup_app _ _) (owned_once Hinv : NoDup (alloc T ++ _))) as (_ & Hapart & _).
  by apply (Hapart l), elem_of_domain.
Qed.
