(** Every step that the strategy takes is a step of the tracing machine, and is [sparing]. This holds for
    any choice of rules: it depends only on E.1 taking a location that nothing has had. *)

From Adjudge Require Import StrategyFacts.
From Adjudge.Il Require Export Collection MachineFacts Algorithm.

(** The allocations in the traces of the marks. *)
Fixpoint postponed (Π : context) : list loc :=
  match Π with
  | [] => []
  | (BoxPlus T | BoxMinus T) :: outer => allocated_in T ++ postponed outer
  | _ :: outer => postponed outer
  end.

(** The locations are distinct, and the strategy took them between [base] and [next]. *)
Definition taken (base next : loc) (ls : list loc) : Prop :=
  NoDup ls ∧ ∀ l, l ∈ ls → (base ≤ l < next)%positive.

(** [pending] has the allocations that are still to be replayed or undone. *)
Record separated (base next : loc) (σ : store) (past pending : list loc) : Prop := {
  base_below_next : (base ≤ next)%positive;
  store_below_next : domain_below next σ;
  all_taken : taken base next (pending ++ past);
  pending_dead l : l ∈ pending → ¬ is_live σ l
}.

Definition invariant (base next : loc) (c : traced) : Prop :=
  let 'Traced Π T σ _ _ _ := c in separated base next σ (performed Π) (allocated_in T ++ postponed Π).

Definition keeps_live (σ σ' : store) : Prop := ∀ l, is_live σ l → is_live σ' l.

Lemma keeps_live_put σ l size cells : keeps_live σ (put l (Block size cells) σ).
Proof. intros l' ?. apply is_live_put_block. by right. Qed.

Lemma taken_permutation base next ls ls' : ls ≡ₚ ls' → taken base next ls → taken base next ls'.
Proof. unfold taken. intros Hsame. by setoid_rewrite Hsame. Qed.

Section separated.
  Context (base next : loc) (σ : store).

  Lemma separated_permutation past past' pending pending' :
    separated base next σ past pending → past ≡ₚ past' → pending = pending' →
    separated base next σ past' pending'.
  Proof.
    intros [? ? Htaken ?] Hsame <-. split; [done..| |done]. eapply taken_permutation, Htaken. by f_equiv.
  Qed.

  Lemma separated_put past pending l b :
    separated base next σ past pending → (l < next)%positive → l ∉ pending →
    separated base next (put l b σ) past pending.
  Proof.
    intros [? ? ? ?] ? ?. split; [done| |done|].
    - by eapply domain_below_put.
    - intros l' ?. destruct b; rewrite ?is_live_put_garbage, ?is_live_put_block; naive_solver.
  Qed.

  (** P.1 *)
  Lemma separated_replay past pending l b :
    separated base next σ past (l :: pending) → separated base next (put l b σ) (l :: past) pending.
  Proof.
    intros [? ? Htaken Hdead]. pose proof Htaken as [[Hnew _]%NoDup_cons Hbounds].
    apply separated_put; [|apply Hbounds; left|set_solver + Hnew]. split; [done..| |].
    - eapply taken_permutation, Htaken. apply Permutation_middle.
    - intros ? ?. apply Hdead. by right.
  Qed.

  (** U.1 *)
  Lemma separated_undo past pending l :
    separated base next σ past (l :: pending) →
    separated base next (put l Garbage σ) past pending ∧ keeps_live σ (put l Garbage σ).
  Proof.
    intros [? ? [[Hnew ?]%NoDup_cons Hbounds] Hdead]. split.
    - apply separated_put; [|apply Hbounds; left|set_solver + Hnew]. split; [done..|split; [done|]|].
      + intros ? ?. apply Hbounds. by right.
      + intros ? ?. apply Hdead. by right.
    - intros l' ?. apply is_live_put_garbage. split; [|done]. intros ->. destruct (Hdead l); [left|done].
  Qed.

  (** E.3 and P.3 *)
  Lemma separated_assign past pending l n w σ' :
    assign σ l n w = Some σ' → separated base next σ past pending →
    separated base next σ' past pending ∧ keeps_live σ σ'.
  Proof.
    unfold assign. intros Hassign Hseparated. split_step Hassign. split; [|apply keeps_live_put].
    apply separated_put; [done|by apply Hseparated|]. intros []%Hseparated. unfold is_live. eauto.
  Qed.
End separated.

(** E.1 *)
Lemma separated_fresh base next σ past pending b :
  separated base next σ past pending → separated base (Pos.succ next) (put next b σ) (next :: past) pending.
Proof.
  intros [? Hbelow [? Hbounds] ?]. apply separated_replay. split; [lia| |split|].
  - intros l ?%Hbelow. lia.
  - apply NoDup_cons. split; [|done]. intros ?%Hbounds. lia.
  - intros l [->|?%Hbounds]%elem_of_cons; lia.
  - intros l [->|?]%elem_of_cons; [|auto]. intros (? & ? & ?). enough (next < next)%positive by lia. eauto.
Qed.

Lemma rewind_separated base next σ Π T G Π' T' G' :
  rewind Π T G = Rewinder Π' T' G' →
  separated base next σ (allocated_in G ++ performed Π) (allocated_in T ++ postponed Π) →
  separated base next σ (allocated_in G' ++ performed Π') (allocated_in T' ++ postponed Π').
Proof.
  revert T G. induction Π as [|[t| |T2|T2] Π IH]; intros T G Hback Hseparated; simplify_eq/=; try done;
    apply (IH _ _ Hback), (separated_permutation _ _ _ _ _ _ _ Hseparated); simpl; try done.
  - by rewrite (assoc_L (++)), (comm (++) (allocated_in G)).
  - destruct T; simpl; by rewrite <-?app_assoc.
Qed.

Definition next_after (r : tracing_rule) (next : loc) : loc :=
  match r with E1 => Pos.succ next | _ => next end.

Lemma step_invariant m base next c r c' :
  tracing_step m c r next = Some c' → invariant base next c →
  invariant base (next_after r next) c' ∧ keeps_live (store_of c) (store_of c').
Proof.
  unfold tracing_step. intros Hstep Hinvariant.
  split_step Hstep; [|unfold evaluation_step, perform in Hstep| | |].
  all: unfold undo_step, return_step, propagation_step, allocate in Hstep; split_step Hstep; simpl in *.
  all: try match goal with Hplain : is_plain ?t = true |- _ => destruct t; try discriminate Hplain end.
  all: try match goal with Hback : rewind _ _ _ = _ |- _ =>
         pose proof (rewind_separated _ _ _ _ _ _ _ _ _ Hback Hinvariant) end.
  all: rewrite <-?app_assoc in Hinvariant.
  all: first [by split; [|intros ?] | by eapply separated_assign | by apply separated_undo
             | by auto using separated_fresh, separated_replay, keeps_live_put].
Qed.

(** [steps], the latest first, lead from [start] to a configuration, and each is [sparing]. *)
Inductive leads (m : variant) (start : traced) : list (tracing_rule * loc) → traced → Prop :=
| leads_nil : leads m start [] start
| leads_cons steps c r fresh c' :
    leads m start steps c → tracing_step m c r fresh = Some c' → sparing m c c' →
    leads m start ((r, fresh) :: steps) c'.

(** Takes [steps], the earliest first. *)
Fixpoint replay (m : variant) (c : traced) (steps : list (tracing_rule * loc)) : option traced :=
  match steps with
  | [] => Some c
  | (r, fresh) :: rest => let? c' := tracing_step m c r fresh in replay m c' rest
  end.

Lemma leads_replay m start steps c : leads m start steps c → replay m start (rev steps) = Some c.
Proof.
  intros Hleads. rewrite <-(app_nil_r (rev steps)). change (Some c) with (replay m c []).
  generalize (@nil (tracing_rule * loc)). induction Hleads as [|? ? ? ? ? _ IH Hstep _]; intros rest; [done|].
  simpl. rewrite <-app_assoc, IH. simpl. by rewrite Hstep.
Qed.

Lemma leads_sparing m start steps c : leads m start steps c → rtc (sparing m) start c.
Proof. induction 1; eauto using rtc_refl, rtc_r. Qed.

Section progress.
  Context (m : variant) (base : loc) (start : traced).

  (** The run so far is one of the machine, and so is each that the strategy may go back to. *)
  Fixpoint sound (p : progress) : Prop :=
    let 'Progress c next marks back steps := p in
    leads m start steps c ∧ invariant base next c ∧ sound_marks marks ∧ sound_back back
  with sound_marks (marks : nesting) : Prop :=
    match marks with
    | Outermost => True
    | InBox outer => sound_marks outer
    | InBoxPlus back outer => sound_back back ∧ sound_marks outer
    end
  with sound_back (back : fallback) : Prop := match back with NoFallback => True | Instead _ p => sound p end.

  Lemma take_sound r p p' : take m r p = Some p' → sound p → sound p'.
  Proof.
    destruct p as [c next marks back steps]. unfold take.
    destruct (tracing_step m c r next) as [c'|] eqn:Hstep; [|done].
    intros [= <-] (? & Hinvariant & Hmarks & Hback). destruct (step_invariant _ _ _ _ _ _ Hstep Hinvariant).
    split; [|split; [done|]].
    - eapply leads_cons; [done..|]. split; [by eapply tracing_step_sound|done].
    - destruct r, marks; simpl in Hmarks |- *; tauto.
  Qed.

  Lemma take_all_sound rs p p' : take_all m rs p = Some p' → sound p → sound p'.
  Proof.
    revert p. induction rs as [|r rs IH]; simpl; intros p Htake; split_step Htake; eauto using take_sound.
  Qed.

  Lemma guarded_by_sound back p : sound_back back → sound p → sound (guarded_by back p).
  Proof. destruct p. simpl. tauto. Qed.

  Lemma advance_sound fuel p p' : advance fuel m p = Some p' → sound p → sound p'.
  Proof.
    unfold advance. intros Hmove Hsound.
    assert (sound (guarded_by (Instead E4 (guarded_by NoFallback p)) p)).
    { apply guarded_by_sound; [|done]. by apply (guarded_by_sound NoFallback). }
    destruct p as [[Π T σ κ ρ [e|ws|]] next marks back steps].
    - repeat case_match; first [by eapply take_all_sound|by eapply take_sound].
    - by eapply take_sound.
    - destruct (take m (propagation_rule T) _) eqn:Htake; [injection Hmove as <-; by eapply take_sound|].
      destruct back; [done|]. eapply take_sound; [done|]. apply Hsound.
  Qed.

  Lemma drive_sound fuel horizon p p' : drive fuel horizon m p = Halted p' → sound p → sound p'.
  Proof.
    revert p. induction fuel as [|fuel IH]; simpl; intros p Hdrive; split_step Hdrive;
      eauto using advance_sound.
  Qed.
End progress.
