(** The rest of a run of the tracing machine, read off its context and stack as from-scratch runs. Proofs
    carry it backwards from the last configuration to the first. *)

From Adjudge.Il Require Export Recorded.

Section completes.
  Context (m : variant) (T' : trace) (σ' : store) (ws : list word).

  (** Returning [vs] in [σ], with the trace [T] after [Π], ends with [T'], [σ'] and [ws]. *)
  Fixpoint completes (Π : context) (κ : stack) (T : trace) (σ : store) (vs : list word) : Prop :=
    match Π with
    | [] => T = T' ∧ σ = σ' ∧ vs = ws
    | Action t :: Π => completes Π κ (t :: T) σ vs
    | BoxMinus _ :: Π => completes Π κ T σ vs
    | Box :: Π =>
        ∃ ρ f κ' ρ' e T2 σ1 us, κ = (ρ, f) :: κ' ∧ enter ρ f vs = Some (ρ', e) ∧
          big_step m σ ρ' e T2 σ1 us ∧ completes Π κ' (APush T :: T2) σ1 us
    | BoxPlus rest :: Π =>
        ∀ ρ e us, recorded m ρ e rest us →
          ∃ T2 σ1, big_step m σ ρ e T2 σ1 us ∧ completes Π κ (APush T :: T2) σ1 us
    end.

  (** A from-scratch run of [e] completes [Π]. *)
  Definition runs_to_completion Π κ σ ρ e : Prop :=
    ∃ T σ1 vs, big_step m σ ρ e T σ1 vs ∧ completes Π κ T σ1 vs.

  Lemma completes_rewinding Π T G Π1 T1 G1 κ σ vs :
    rtc rewinding (Rewinder Π T G) (Rewinder Π1 T1 G1) → completes Π1 κ G1 σ vs → completes Π κ G σ vs.
  Proof.
    revert T G. induction Π as [|? Π IH]; intros T G [?|(? & Hstep & ?)]%rtc_inv; simplify_eq; try done;
      inversion Hstep; simplify_eq/=; by eauto.
  Qed.

  Lemma completion_silent Π κ σ ρ e ρ' e' :
    silent ρ e = Some (ρ', e') → runs_to_completion Π κ σ ρ' e' → runs_to_completion Π κ σ ρ e.
  Proof. intros ? (T & σ1 & vs & ? & ?). exists T, σ1, vs. eauto using big_silent. Qed.

  Lemma completion_action Π κ t σ ρ e σ1 ρ1 e1 :
    runs_to_completion (Action t :: Π) κ σ1 ρ1 e1 →
    (∀ T σ2 vs, big_step m σ1 ρ1 e1 T σ2 vs → big_step m σ ρ e (t :: T) σ2 vs) →
    runs_to_completion Π κ σ ρ e.
  Proof. intros (T & σ2 & vs & ? & ?) ?. exists (t :: T), σ2, vs. auto. Qed.

  Lemma completion_push Π κ σ ρ f e :
    runs_to_completion (Box :: Π) ((ρ, f) :: κ) σ ρ e → runs_to_completion Π κ σ ρ (Push f e).
  Proof.
    intros (T1 & ? & ? & ? & ? & ? & ? & ? & ? & T2 & σ1 & us & ? & ? & ? & ?). simplify_eq.
    exists (APush T1 :: T2), σ1, us. eauto using big_push.
  Qed.

  Lemma completion_pop Π κ σ ρ results vs :
    words_of ρ results = Some vs → completes Π κ [AVals vs] σ vs → runs_to_completion Π κ σ ρ (Pop results).
  Proof. exists [AVals vs], σ, vs. auto using big_pop. Qed.

  Lemma completion_return Π T Π1 T1 G κ σ ρ f vs ρ' e :
    rtc rewinding (Rewinder Π T []) (Rewinder (Box :: Π1) T1 G) → enter ρ f vs = Some (ρ', e) →
    runs_to_completion (Action (APush G) :: Π1) κ σ ρ' e → completes Π ((ρ, f) :: κ) [] σ vs.
  Proof.
    intros ? ? (T2 & σ1 & us & ? & ?). eapply completes_rewinding; [done|].
    by exists ρ, f, κ, ρ', e, T2, σ1, us.
  Qed.
End completes.
