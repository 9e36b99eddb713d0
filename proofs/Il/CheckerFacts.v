(** Each checker is sound, and accepts some list of steps for each derivable judgment. The steps come first
    in the soundness theorems, so that [apply] finds the rest from the goal. *)

From Adjudge Require Import StrategyFacts.
From Adjudge.Il Require Export Checker MachineFacts.

(** What the three checkers of runs share. *)
Section runs.
  Context {R C : Type} (step : relation C) (check : C → list (R * C) → bool).
  Hypothesis check_nil : ∀ c, check c [] = true.
  Hypothesis check_cons : ∀ c c' rest,
    (∃ r, check c ((r, c') :: rest) = true) ↔ step c c' ∧ check c' rest = true.

  Local Lemma checked_run c c' : rtc step c c' ↔ ∃ steps, check c steps = true ∧ last_of c steps = c'.
  Proof.
    split.
    - induction 1 as [|c c1 c' ? _ (steps & ? & ?)]; [by exists []|].
      destruct (proj2 (check_cons c c1 steps)) as [r ?]; [done|]. by exists ((r, c1) :: steps).
    - intros (steps & Hcheck & <-). revert c Hcheck.
      induction steps as [|[r c1] steps IH]; intros c ?; [done|].
      destruct (proj1 (check_cons c c1 steps)); eauto using rtc_l.
  Qed.
End runs.

Local Lemma decided_true {P Q : Prop} (d : {P} + {Q}) (b : bool) :
  (Q → ¬ P) → (if d then b else false) = true ↔ P ∧ b = true.
Proof. destruct d; naive_solver. Qed.

Lemma same_rewinder_spec a b : same_rewinder a b = true ↔ a = b.
Proof. destruct a, b. simpl. rewrite !decided_true by done. naive_solver. Qed.

Lemma rewinding_step_spec r r' : rewinding r r' ↔ ∃ rule, rewinding_step r rule = Some r'.
Proof.
  split.
  - destruct 1; [by exists RewindAction|by exists RewindUndone|by exists RewindLeftover].
  - unfold rewinding_step. intros [rule Hstep]. split_step Hstep; constructor.
Qed.

Lemma check_reference_spec c c' :
  rtc reference c c' ↔ ∃ steps, check_reference c steps = true ∧ last_of c steps = c'.
Proof.
  apply checked_run; [done|]. clear. intros c c' rest. split.
  - intros [[r fresh] Hcheck]. simpl in Hcheck. split_step Hcheck. eauto using reference_step_sound.
  - intros [(r & fresh & Hstep)%reference_step_complete ?]. exists (r, fresh). simpl.
    by rewrite Hstep, decided_true.
Qed.

Lemma check_tracing_spec m c c' :
  rtc (tracing m) c c' ↔ ∃ steps, check_tracing m c steps = true ∧ last_of c steps = c'.
Proof.
  apply checked_run; [done|]. clear. intros c c' rest. split.
  - intros [[r fresh] Hcheck]. simpl in Hcheck. split_step Hcheck. eauto using tracing_step_sound.
  - intros [(r & fresh & Hstep)%tracing_step_complete ?]. exists (r, fresh). simpl.
    by rewrite Hstep, decided_true.
Qed.

Lemma check_rewinding_spec r r' :
  rtc rewinding r r' ↔ ∃ steps, check_rewinding r steps = true ∧ last_of r steps = r'.
Proof.
  apply checked_run; [done|]. clear. intros r r' rest. rewrite rewinding_step_spec. simpl. split.
  - intros [rule Hcheck]. destruct (rewinding_step r rule) as [r1|] eqn:Hstep; [|done].
    apply andb_true_iff in Hcheck as [->%same_rewinder_spec ?]. eauto.
  - intros [[rule Hstep] ?]. exists rule. by rewrite Hstep, (proj2 (same_rewinder_spec r' r')).
Qed.

Theorem check_reference_sound steps c c' : check_reference_run c c' steps = true → rtc reference c c'.
Proof. intros [? [? _]%decided_true]%andb_true_iff; [|done]. apply check_reference_spec. eauto. Qed.

Theorem check_reference_complete c c' : rtc reference c c' → ∃ steps, check_reference_run c c' steps = true.
Proof.
  intros (steps & ? & ?)%check_reference_spec. exists steps. apply andb_true_iff. by rewrite decided_true.
Qed.

Theorem check_tracing_sound steps m c c' : check_tracing_run m c c' steps = true → rtc (tracing m) c c'.
Proof. intros [? [? _]%decided_true]%andb_true_iff; [|done]. apply check_tracing_spec. eauto. Qed.

Theorem check_tracing_complete m c c' : rtc (tracing m) c c' → ∃ steps, check_tracing_run m c c' steps = true.
Proof.
  intros (steps & ? & ?)%check_tracing_spec. exists steps. apply andb_true_iff. by rewrite decided_true.
Qed.

Theorem check_rewinding_sound steps r r' : check_rewinding_run r r' steps = true → rtc rewinding r r'.
Proof. intros [? ?%same_rewinder_spec]%andb_true_iff. apply check_rewinding_spec. eauto. Qed.

Theorem check_rewinding_complete r r' : rtc rewinding r r' → ∃ steps, check_rewinding_run r r' steps = true.
Proof.
  intros (steps & ? & ?)%check_rewinding_spec. exists steps. apply andb_true_iff.
  by rewrite same_rewinder_spec.
Qed.

Theorem check_store_sound r σ ρ i σ' w : check_store σ ρ i r σ' w = true → store_step σ ρ i σ' w.
Proof.
  unfold check_store. generalize (fresh_for w). intros fresh Hcheck.
  split_step Hcheck; by eapply perform_sound.
Qed.

Theorem check_store_complete σ ρ i σ' w : store_step σ ρ i σ' w → ∃ r, check_store σ ρ i r σ' w = true.
Proof.
  intros [t Hstep]%perform_complete. unfold check_store. rewrite Hstep.
  destruct i; [exists S1|exists S2|exists S3]; by rewrite !decided_true.
Qed.

Lemma check_balanced_spec m c T' σ' ws :
  (∃ c', rtc (tracing m) c c' ∧ finish c' = Some (T', σ', ws)) ↔
  ∃ steps, check_balanced m c T' σ' ws steps = true.
Proof.
  unfold check_balanced. setoid_rewrite andb_true_iff. setoid_rewrite check_tracing_spec. split.
  - intros (? & (steps & ? & <-) & Hfinish). exists steps. by rewrite Hfinish, !decided_true.
  - intros (steps & ? & Hfinish). split_step Hfinish. eauto.
Qed.

Theorem check_balanced_evaluation_sound steps m T σ ρ α T' σ' ws :
  check_balanced_evaluation m T σ ρ α T' σ' ws steps = true →
  balanced_evaluation (tracing m) T σ ρ α T' σ' ws.
Proof. rewrite balanced_evaluation_finish, check_balanced_spec. destruct α; simpl; by eauto. Qed.

Theorem check_balanced_evaluation_complete m T σ ρ α T' σ' ws :
  balanced_evaluation (tracing m) T σ ρ α T' σ' ws →
  ∃ steps, check_balanced_evaluation m T σ ρ α T' σ' ws steps = true.
Proof. intros [? ?%check_balanced_spec]%balanced_evaluation_finish. by destruct α. Qed.

Theorem check_balanced_propagation_sound steps m T σ T' σ' ws :
  check_balanced_propagation m T σ T' σ' ws steps = true → balanced_propagation (tracing m) T σ T' σ' ws.
Proof. rewrite balanced_propagation_finish, check_balanced_spec. eauto. Qed.

Theorem check_balanced_propagation_complete m T σ T' σ' ws :
  balanced_propagation (tracing m) T σ T' σ' ws →
  ∃ steps, check_balanced_propagation m T σ T' σ' ws steps = true.
Proof. by intros ?%balanced_propagation_finish%check_balanced_spec. Qed.
