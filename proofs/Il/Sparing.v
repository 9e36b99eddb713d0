(** The repair of Theorem 4.3 is the weakest: a run that frees a live block never meets the conclusion.
    Garbage stays garbage, while a from-scratch run keeps all that it was given and all that it allocates. *)

From Adjudge.Il Require Export Consistency.

Local Definition context_of (c : traced) : context := let 'Traced Π _ _ _ _ _ := c in Π.

Lemma big_step_live m σ ρ e T σ' ws l :
  big_step m σ ρ e T σ' ws → is_live σ l ∨ l ∈ allocated_in T → is_live σ' l.
Proof.
  induction 1; simpl; rewrite ?elem_of_cons, ?elem_of_app, ?elem_of_nil;
    try match goal with
        | Hstore : allocate _ _ _ = _ |- _ => apply (is_live_allocate _ _ _ _ l) in Hstore
        | Hstore : assign _ _ _ _ = _ |- _ => apply (is_live_assign _ _ _ _ _ l) in Hstore
        end; tauto.
Qed.

Lemma from_scratch_live m σ ρ α T σ' ws l :
  balanced_evaluation (tracing m) [] σ ρ α T σ' ws →
  is_live σ l ∨ l ∈ allocated_in T → is_live σ' l.
Proof. intros [(e & _ & ?)|(_ & -> & ->)]%from_scratch_cases; [by eapply big_step_live|by intros [|?%elem_of_nil]]. Qed.

Local Lemma rewinding_allocated l Π T G Π' T' G' :
  rtc rewinding (Rewinder Π T G) (Rewinder Π' T' G') →
  l ∈ allocated_in G' ++ performed Π' ↔ l ∈ allocated_in G ++ performed Π.
Proof.
  revert T G. induction Π as [|? Π IH]; intros T G [?|(? & Hstep & Hrest)]%rtc_inv; simplify_eq; try done;
    inversion Hstep; simplify_eq/=; rewrite (IH _ _ Hrest); simpl; [|done..].
  rewrite !elem_of_app. tauto.
Qed.

Local Lemma tracing_allocated m l c c' :
  tracing m c c' → l ∈ performed (context_of c) → l ∈ performed (context_of c').
Proof.
  destruct 1; simpl;
    try match goal with Hback : rtc rewinding _ _ |- _ =>
      apply (rewinding_allocated l) in Hback; simpl in Hback end;
    rewrite ?elem_of_cons; tauto.
Qed.

Local Lemma tracing_live_origin m l c c' :
  tracing m c c' → is_live (store_of c') l → is_live (store_of c) l ∨ l ∈ performed (context_of c').
Proof.
  destruct 1; simpl; auto;
    first [erewrite is_live_allocate by done | erewrite is_live_assign by done | rewrite is_live_put_garbage];
    rewrite ?elem_of_cons; tauto.
Qed.

Lemma tracing_garbage m l c c' :
  tracing m c c' → get l (store_of c) = Some Garbage → get l (store_of c') = Some Garbage.
Proof.
  destruct 1; simpl; try done;
    try match goal with
        | Hstore : allocate _ _ _ = _ |- _ => apply allocate_Some in Hstore as (? & _ & ->)
        | Hstore : assign _ _ _ _ = _ |- _ => apply assign_inv in Hstore as (? & ? & ? & ? & ->)
        end; rewrite get_put; (case_match eqn:Hsame; [apply Pos.eqb_eq in Hsame|]); congruence.
Qed.

Lemma tracing_live_or_garbage m l c c' :
  tracing m c c' → is_live (store_of c) l → is_live (store_of c') l ∨ get l (store_of c') = Some Garbage.
Proof.
  destruct 1; simpl; auto;
    try match goal with
        | Hstore : allocate _ _ _ = _ |- _ => rewrite (is_live_allocate _ _ _ _ l Hstore)
        | Hstore : assign _ _ _ _ = _ |- _ => rewrite (is_live_assign _ _ _ _ _ l Hstore)
        end; auto.
  rewrite is_live_put_garbage, get_put. case_match eqn:Hsame; [|apply Pos.eqb_neq in Hsame]; auto.
Qed.

Section necessity.
  Context (m : variant) (T : trace) (σ : store) (ρ : environment) (α : command).
  Context (Π : context) (T' : trace) (σ' : store) (ws : list word).

  Notation first := (Traced [] T σ [] ρ α).
  Notation last := (Traced Π [] σ' [] Nothing (Vals ws)).

  (** If any from-scratch run has the outcome of a balanced run, each step of the latter is sparing. *)
  Theorem sparing_necessary ρ0 α0 c c' :
    rtc (tracing m) first c → tracing m c c' → rtc (tracing m) c' last →
    rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T') →
    balanced_evaluation (tracing m) [] (gc σ) ρ0 α0 T' (gc σ') ws →
    sparing m c c'.
  Proof.
    intros Hbefore Hstep Hafter Hback Hscratch. split; [done|]. intros l Hlive.
    assert (Horigin : is_live σ l ∨ l ∈ performed (context_of c)).
    { clear Hstep. revert c Hbefore Hlive. refine (rtc_ind_r _ _ _ _); [by left|].
      intros c1 c2 _ Hstep IH [[|]%IH|]%(tracing_live_origin _ _ _ _ Hstep); eauto using tracing_allocated. }
    assert (Hkept : is_live σ' l).
    { eapply is_live_gc, from_scratch_live; [done|]. rewrite is_live_gc.
      destruct Horigin as [|Hallocated]; [by left|right].
      apply (rewinding_allocated l) in Hback. simpl in Hback. rewrite app_nil_r in Hback. apply Hback.
      change Π with (context_of last). apply (tracing_allocated _ _ _ _ Hstep) in Hallocated.
      clear -Hafter Hallocated. induction Hafter; eauto using tracing_allocated. }
    destruct (tracing_live_or_garbage _ _ _ _ Hstep Hlive) as [|Hgarbage]; [done|].
    assert (Hstays : get l (store_of last) = Some Garbage).
    { clear -Hafter Hgarbage. induction Hafter; eauto using tracing_garbage. }
    destruct Hkept as (? & ? & ?). simpl in Hstays. congruence.
  Qed.

  Corollary freeing_is_inconsistent ρ0 α0 c c' l :
    rtc (tracing m) first c → tracing m c c' → rtc (tracing m) c' last →
    rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T') →
    is_live (store_of c) l → ¬ is_live (store_of c') l →
    ¬ balanced_evaluation (tracing m) [] (gc σ) ρ0 α0 T' (gc σ') ws.
  Proof. intros ? ? ? ? ? Hfreed ?. by eapply Hfreed, (sparing_necessary ρ0 α0 c). Qed.

  Local Lemma consistent_run_sparing ρ0 α0 :
    rtc (tracing m) first last → rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T') →
    balanced_evaluation (tracing m) [] (gc σ) ρ0 α0 T' (gc σ') ws →
    rtc (sparing m) first last.
  Proof.
    intros Hrun Hback Hscratch.
    enough (∀ c, rtc (tracing m) c last → rtc (tracing m) first c → rtc (sparing m) c last)
      by eauto using rtc_refl.
    refine (rtc_ind_l _ _ _ _); [done|]. intros c c' ? ? IH ?.
    eapply rtc_l; [by eapply (sparing_necessary ρ0 α0 c c')|]. by eapply IH, rtc_r.
  Qed.
End necessity.

Lemma sparing_run_tracing m c c' : rtc (sparing m) c c' → rtc (tracing m) c c'.
Proof. apply rtc_subrel. by intros ? ? []. Qed.

(** Of the outcomes that Theorem 4.3 speaks of, the consistent ones are exactly those of sparing runs. *)
Theorem sparing_evaluation_iff m σ1 ρ1 α1 T1 σ1' ws1 σ2 ρ2 α2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_evaluation (sparing m) T1 σ2 ρ2 α2 T' σ2' ws2 ↔
  balanced_evaluation (tracing m) T1 σ2 ρ2 α2 T' σ2' ws2 ∧
  balanced_evaluation (tracing m) [] (gc σ2) ρ2 α2 T' (gc σ2') ws2.
Proof.
  intros Hfirst Hcsa. split.
  - intros Hrun. split; [|by eapply consistency_evaluation].
    destruct Hrun. econstructor; eauto using sparing_run_tracing.
  - intros [Hrun ?]. destruct Hrun. econstructor; eauto using consistent_run_sparing.
Qed.

Theorem sparing_propagation_iff m σ1 ρ1 α1 T1 σ1' ws1 σ2 T' σ2' ws2 :
  balanced_evaluation (tracing m) [] σ1 ρ1 α1 T1 σ1' ws1 → CSA σ1 ρ1 α1 →
  balanced_propagation (sparing m) T1 σ2 T' σ2' ws2 ↔
  balanced_propagation (tracing m) T1 σ2 T' σ2' ws2 ∧
  balanced_evaluation (tracing m) [] (gc σ2) ρ1 α1 T' (gc σ2') ws2.
Proof.
  intros Hfirst Hcsa. split.
  - intros Hrun. split; [|by eapply consistency_propagation].
    destruct Hrun. econstructor; eauto using sparing_run_tracing.
  - intros [Hrun ?]. destruct Hrun. econstructor; eauto using consistent_run_sparing.
Qed.
