(** Establishes the hypotheses of the theorems for concrete programs: a run from its list of rules, and CSA
    from the shape of the program. *)

From Adjudge.Il Require Export Garbage Machine.
From Adjudge.Il Require Import MachineFacts.

(** Takes [rules] from [c] while [allowed] accepts each change of store. Every E.1 takes [fresh]. *)
Fixpoint follow (allowed : store → store → bool) m (fresh : loc) (rules : list tracing_rule) (c : traced) :=
  match rules with
  | [] => finish c
  | r :: rest =>
      let? c' := tracing_step m c r fresh in
      if allowed (store_of c) (store_of c') then follow allowed m fresh rest c' else None
  end.

Definition any_change (σ σ' : store) : bool := true.

Definition frees_nothing (σ σ' : store) : bool :=
  forallb (λ entry, has entry.1 (gc σ')) (entries (gc σ)).

(** Steps of the tracing machine that [allowed] accepts are [step]s. *)
Definition ensures (allowed : store → store → bool) m (step : relation traced) : Prop :=
  ∀ c c', tracing m c c' → allowed (store_of c) (store_of c') = true → step c c'.

Lemma any_change_tracing m : ensures any_change m (tracing m).
Proof. by intros ? ?. Qed.

Lemma frees_nothing_sparing m : ensures frees_nothing m (sparing m).
Proof.
  intros c c' ? Hall. split; [done|].
  intros l (size & cells & Hlive%elem_of_entries%elem_of_list_In)%is_live_gc.
  apply (proj1 (forallb_forall _ _) Hall), has_spec in Hlive as [b Hkept]. simpl in Hkept.
  rewrite get_gc in Hkept. unfold is_live. destruct (get l (store_of c')) as [[]|]; by eauto.
Qed.

Section follow.
  Context {allowed m step} (Hensures : ensures allowed m step) (fresh : loc) (rules : list tracing_rule).

  Lemma follow_sound c result :
    follow allowed m fresh rules c = Some result → ∃ c', rtc step c c' ∧ finish c' = Some result.
  Proof.
    revert c. induction rules as [|r rest IH]; simpl; intros c Hfollow; [by exists c|].
    destruct (tracing_step m c r fresh) eqn:Hstep; [|done]. destruct (allowed _ _) eqn:?; [|done].
    apply tracing_step_sound in Hstep. destruct (IH _ Hfollow) as (? & ? & ?). eauto using rtc_l.
  Qed.

  Lemma follow_evaluation T σ ρ e T' σ' ws :
    follow allowed m fresh rules (Traced [] T σ [] ρ (Expr e)) = Some (T', σ', ws) →
    balanced_evaluation step T σ ρ (Expr e) T' σ' ws.
  Proof. intros ?%follow_sound. by apply balanced_evaluation_finish. Qed.

  Lemma follow_propagation T σ T' σ' ws :
    follow allowed m fresh rules (Traced [] T σ [] Nothing Propagate) = Some (T', σ', ws) →
    balanced_propagation step T σ T' σ' ws.
  Proof. intros ?%follow_sound. by apply balanced_propagation_finish. Qed.
End follow.

Section constant_results.
  Context (ns : list Z).

  (** [e] has no functions, and each [pop] that follows an [update] gives the numbers [ns]. *)
  Fixpoint pops_constants (after_update : bool) (e : expr) : Prop :=
    match e with
    | Prim _ _ _ _ rest | Store _ _ rest | Memo rest => pops_constants after_update rest
    | If _ e1 e2 => pops_constants after_update e1 ∧ pops_constants after_update e2
    | Update body => pops_constants true body
    | Pop results => if after_update then results = map Lit ns else True
    | _ => False
    end.

  (** What stays true while such a program runs. *)
  Local Definition will_pop (after_update : bool) (c : configuration) : Prop :=
    match c with
    | Configuration _ [] _ (Expr e) => pops_constants after_update e ∨ pops_constants true e
    | Configuration _ [] _ (Vals ws) => if after_update then ws = map Int ns else True
    | _ => False
    end.

  Local Lemma will_pop_preserved b c c' : rtc reference c c' → will_pop b c → will_pop b c'.
  Proof.
    assert (Hwords : ∀ ρ, words_of ρ (map Lit ns) = Some (map Int ns)).
    { intros ρ. induction ns as [|? ? IH]; simpl; by rewrite ?IH. }
    induction 1 as [|c c' ? Hstep _ IH]; [done|]. intros Hshape. apply IH. clear IH.
    destruct c as [? [|] ρ ?]; [|done]. specialize (Hwords ρ). inversion Hstep; subst; simpl in *; try tauto.
    destruct b, Hshape; by simplify_eq.
  Qed.

  Lemma pops_constants_CSA σ ρ e : pops_constants false e → CSA σ ρ (Expr e).
  Proof.
    intros ?. apply CSA_iff_SA. intros ? κ ? body Hbody%(will_pop_preserved false); [|by left].
    exists (map Int ns). intros ? ? ? Hreturns. apply (will_pop_preserved true _ _ Hreturns).
    by destruct κ.
  Qed.
End constant_results.

(** The entries of a concrete store or environment decide what it mentions. *)
Lemma inputs_within_entries P σ ρ e :
  Forall (λ b, match b.2 with
               | Block _ cells => Forall (λ c, word_within P c.2) (entries cells)
               | Garbage => True
               end) (entries σ) →
  Forall (λ b, match b.2 with Word w => word_within P w | _ => True end) (entries ρ) →
  inputs_within P σ ρ (Expr e).
Proof.
  rewrite !Forall_forall. intros Hσ Hρ. split_and!; [| |done].
  - intros ? ? ? ? ? Hcells%elem_of_entries%Hσ Hcell%elem_of_entries. simpl in Hcells.
    rewrite Forall_forall in Hcells. apply (Hcells _ Hcell).
  - by intros ? ? ?%elem_of_entries%Hρ.
Qed.

(** A block of these words. *)
Definition block_of (ws : list word) : block :=
  Block (Z.of_nat (length ws)) (put_all (imap (λ i w, (Pos.of_succ_nat i, w)) ws) Nothing).

Definition table {A} (entries : list (positive * A)) : trie A := put_all entries Nothing.
