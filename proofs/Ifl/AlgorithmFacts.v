(** Whatever the algorithm returns is derivable, for any terms, typed or not. *)

From Adjudge Require Import StrategyFacts InferenceFacts.
From Adjudge.Ifl Require Export Placement.

Lemma next_term_sound target σ t t' v σ' T :
  next_term target t = Some t' →
  holds (term_judgment target σ t' v σ' T) → holds (term_judgment target σ t v σ' T).
Proof.
  unfold next_term. intros Hnext. follow_rule; injection Hnext as <-; autorewrite with instantiate;
    intros ?; in_each_mode.
Qed.

Lemma next_expr_sound target σ m β e β' e' v σ' T :
  next_expr β e = Some (β', e') →
  holds (expr_judgment target σ m β' e' v σ' T) → holds (expr_judgment target σ m β e v σ' T).
Proof.
  unfold next_expr. intros Hnext. follow_rule; injection Hnext as <- <-; autorewrite with instantiate;
    intros ?; in_each_mode.
Qed.

Lemma plain_value_sound σ t v : plain_value t = Some v → stable Repaired σ t v σ TEmpty.
Proof. unfold plain_value. intros Hplain. follow_rule; try injection Hplain as <-; by constructor. Qed.

Local Lemma unused_note a s : unused (note a s) = unused s.
Proof. by destruct s. Qed.

Section round.
  (** The last round allocated between [lowest] and [bound], and this one allocates from [bound] on. *)
  Context (cutoff : bool) (keys : location_set) (lowest bound : loc) (Hbound : (lowest ≤ bound)%positive).

  Definition in_order (top : loc) (σ : state) : Prop :=
    let 'State α _ _ R := σ in domain_below top α ∧ reusable lowest bound keys R.

  Definition store_below (top : loc) (ς : memory) : Prop := let 'Memory α _ _ := ς in domain_below top α.

  Definition aims_below (top : loc) (target : option loc) : Prop :=
    (bound ≤ top)%positive ∧ match target with Some l => (l < top)%positive | None => True end.

  Definition ends_well (s s' : ledger) (T : trace) : Prop :=
    (unused s ≤ unused s')%positive ∧ placed lowest (unused s') T.

  Definition evaluate_is_sound fuel := ∀ s target σ t v σ' T s',
    evaluate fuel cutoff keys s target σ t = Done (Evaluated v σ' T s') →
    aims_below (unused s) target → in_order (unused s) σ →
    holds (term_judgment target σ t v σ' T) ∧ in_order (unused s') σ' ∧ ends_well s s' T.

  Definition explore_is_sound fuel := ∀ s target σ m β e v σ' T s',
    explore fuel cutoff keys s target σ m β e = Done (Evaluated v σ' T s') →
    aims_below (unused s) target → in_order (unused s) σ →
    holds (expr_judgment target σ m β e v σ' T) ∧ in_order (unused s') σ' ∧ ends_well s s' T.

  Definition propagate_is_sound fuel := ∀ s target ς T ς' T' s',
    propagate fuel cutoff keys s target ς T = Done (Propagated ς' T' s') →
    aims_below (unused s) target → store_below (unused s) ς ∧ reusable lowest bound keys T →
    holds (propagation_judgment target ς T ς' T') ∧ store_below (unused s') ς' ∧ ends_well s s' T'.

  Local Ltac tidy :=
    unfold aims_below, ends_well, between in *; rewrite ?unused_note in *;
    cbn [unused note use_up_to in_order store_below] in *; destruct_and?.

  (** Proves an invariant from those of the calls before. *)
  Local Ltac by_invariants :=
    tidy; unfold placed, reusable; cbn [nodes_meet]; split_and?;
    first
      [ assumption | exact I | unfold between; lia
      | eapply placed_later; [eassumption|lia]
      | eapply all_between_later; [eassumption|lia]
      | eapply placed_copy_trace, all_between_later; [eassumption|lia]
      | eapply domain_below_put; [eassumption|lia..]
      | eapply domain_below_copy_into; [eassumption|eassumption|eapply all_between_later; [eassumption|lia]|lia]
      | match goal with |- match ?target with _ => _ end => destruct target; [lia|exact I] end ].

  (** Replaces each recursive call, in their order, by what the hypotheses conclude from it. *)
  Local Ltac use_calls Hevaluate Hexplore Hpropagate :=
    repeat match goal with
    | Hcall : _ = Done _ |- _ =>
        first [apply Hevaluate in Hcall | apply Hexplore in Hcall | apply Hpropagate in Hcall];
        do 2 lazymatch type of Hcall with ?P → _ => specialize (Hcall (ltac:(by_invariants) : P)) end;
        destruct Hcall as (Hcall & ? & ?); autorewrite with instantiate in Hcall
    end.

  Section step.
    Context fuel (Hevaluate : evaluate_is_sound fuel) (Hexplore : explore_is_sound fuel).
    Context (Hpropagate : propagate_is_sound fuel).

    Lemma evaluate_step : evaluate_is_sound (S fuel).
    Proof.
      intros [[|steps] top done] target [α μ χ R] t v σ' T s' Hrun Htarget Hσ; [discriminate|].
      cbn [evaluate take_step] in Hrun. fold evaluate explore in Hrun. unfold stuck_term in Hrun.
      split_step Hrun; use_calls Hevaluate Hexplore Hpropagate; (split; [|by_invariants]);
        try first [by apply plain_value_sound | eapply next_term_sound; eassumption | in_each_mode].
      - select mode (fun md => destruct md); constructor.
      - constructor; [|assumption]. eapply has_not, domain_below_fresh; [apply Hσ|reflexivity].
    Qed.

    Lemma explore_step : explore_is_sound (S fuel).
    Proof.
      intros [[|steps] top done] target [α μ χ R] m β e v σ' T s' Hrun Htarget Hσ; [discriminate|].
      cbn [explore take_step] in Hrun. fold evaluate explore propagate in Hrun. unfold stuck_expr in Hrun.
      destruct e;
        try solve [ discriminate Hrun
                  | split_step Hrun; use_calls Hevaluate Hexplore Hpropagate; (split; [|by_invariants]);
                    first [eapply next_expr_sound; eassumption | in_each_mode] ].
      pose proof (find_memo_spec _ _ _ m (matched β) _ (proj2 Hσ)) as Hfind.
      destruct (find_memo _ _ _ _) as [[result copies inside R']|].
      - destruct Hfind as (Hfound & (? & ? & ?) & ?).
        split_step Hrun; use_calls Hevaluate Hexplore Hpropagate; (split; [|by_invariants]).
        destruct cutoff; in_each_mode.
      - destruct (fresh_copies _ _) as [copies top'] eqn:Hfresh.
        apply fresh_copies_spec in Hfresh as (? & ? & Hnew).
        assert (Forall (between lowest top') copies).
        { apply (Forall_impl _ _ _ Hnew). intros ?. tidy. lia. }
        split_step Hrun; use_calls Hevaluate Hexplore Hpropagate; (split; [|by_invariants]).
        eassert (copying (State α μ χ R) β copies _ _); [|in_each_mode].
        constructor; [assumption| |eassumption]. intros l Hin. eapply has_not, domain_below_fresh; [apply Hσ|].
        apply (proj1 (Forall_forall _ _) Hnew _ Hin).
    Qed.

    Lemma propagate_step : propagate_is_sound (S fuel).
    Proof.
      intros [[|steps] top done] target [α μ χ] T ς' T' s' Hrun Htarget [Hα Hold]; [discriminate|].
      cbn [propagate take_step] in Hrun. fold evaluate propagate in Hrun. unfold stuck_trace in Hrun.
      split_step Hrun; unfold reusable in Hold; cbn [nodes_meet] in Hold;
        use_calls Hevaluate Hexplore Hpropagate; (split; [|by_invariants]);
        try select (_ && _ = true) (fun Hsame => apply andb_true_iff in Hsame as [_ ?%same_contents_spec]);
        in_each_mode.
    Qed.
  End step.

  Theorem algorithm_sound fuel : evaluate_is_sound fuel ∧ explore_is_sound fuel ∧ propagate_is_sound fuel.
  Proof.
    induction fuel as [|fuel (? & ? & ?)]; [split_and!; repeat intro; discriminate|].
    auto using evaluate_step, explore_step, propagate_step.
  Qed.
End round.
