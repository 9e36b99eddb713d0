(** The step functions take exactly the steps of the relations. *)

From Adjudge Require Import StrategyFacts.
From Adjudge.Il Require Export Machine BigStepFacts.

Lemma perform_sound σ ρ i fresh σ' w t : perform σ ρ i fresh = Some (σ', w, t) → store_step σ ρ i σ' w.
Proof. unfold perform. intros Hstep. split_step Hstep; by econstructor. Qed.

Lemma perform_complete σ ρ i σ' w :
  store_step σ ρ i σ' w → ∃ t, perform σ ρ i (fresh_for w) = Some (σ', w, t).
Proof. destruct 1; simpl; repeat case_match; simplify_eq; eauto. Qed.

Lemma reference_step_sound c r fresh c' : reference_step c r fresh = Some c' → reference c c'.
Proof.
  unfold reference_step. intros Hstep.
  split_step Hstep; first [by apply reference_silent | by eauto using reference, perform_sound].
Qed.

(** Rewrites with each side condition of a rule. *)
Local Ltac use_conditions := simpl; repeat match goal with Hsome : _ = Some _ |- _ => rewrite Hsome end.

Lemma reference_step_complete c c' : reference c c' → ∃ r fresh, reference_step c r fresh = Some c'.
Proof.
  destruct 1 as [| | | | |? ? ? ? ? ? ? w [? ?]%perform_complete| | | | |];
    [exists R1|exists R2|exists R3|exists R4|exists R5|exists R6|exists R7|exists R8|exists R9|exists R10
    |exists R11].
  6: exists (fresh_for w); by use_conditions.
  all: exists 1%positive; use_conditions; by repeat case_match.
Qed.

Lemma rewind_sound Π T gathered : rtc rewinding (Rewinder Π T gathered) (rewind Π T gathered).
Proof.
  revert T gathered. induction Π as [|[] Π IH]; intros [|? ?] gathered; simpl;
    first [apply rtc_refl | eapply rtc_l; [constructor|apply IH]].
Qed.

Lemma rewind_complete Π T gathered Π' T' gathered' :
  rtc rewinding (Rewinder Π T gathered) (Rewinder Π' T' gathered') →
  rewind Π T gathered = rewind Π' T' gathered'.
Proof.
  enough (Hsame : ∀ r r', rtc rewinding r r' →
    (let 'Rewinder Π T G := r in rewind Π T G) = (let 'Rewinder Π T G := r' in rewind Π T G)) by apply Hsame.
  by induction 1 as [|? ? ? []].
Qed.

Lemma rewind_eq Π T gathered r : rewind Π T gathered = r → rtc rewinding (Rewinder Π T gathered) r.
Proof. intros <-. apply rewind_sound. Qed.

Lemma evaluation_step_sound m Π T σ κ ρ e r fresh c' :
  evaluation_step m Π T σ κ ρ e r fresh = Some c' → tracing m (Traced Π T σ κ ρ (Expr e)) c'.
Proof.
  unfold evaluation_step, perform. intros Hstep.
  split_step Hstep; first [by apply tracing_silent | by econstructor].
Qed.

Lemma return_step_sound m Π T σ κ ws r c' :
  return_step Π T σ κ ws r = Some c' → tracing m (Traced Π T σ κ Nothing (Vals ws)) c'.
Proof. unfold return_step. intros Hstep. split_step Hstep; econstructor; by eauto using rewind_eq. Qed.

Lemma propagation_step_sound m Π t T σ κ r c' :
  propagation_step Π t T σ κ r = Some c' → tracing m (Traced Π (t :: T) σ κ Nothing Propagate) c'.
Proof. unfold propagation_step. intros Hstep. split_step Hstep; by econstructor. Qed.

Lemma undo_step_sound m Π T σ κ ρ α r c' :
  undo_step Π T σ κ ρ α r = Some c' → α ≠ Propagate → tracing m (Traced Π T σ κ ρ α) c'.
Proof. unfold undo_step. intros Hstep ?. split_step Hstep; by econstructor. Qed.

Theorem tracing_step_sound m c r fresh c' : tracing_step m c r fresh = Some c' → tracing m c c'.
Proof.
  unfold tracing_step. repeat case_match; intros; try done;
    first [by eapply undo_step_sound
          |by eauto using evaluation_step_sound, return_step_sound, propagation_step_sound].
Qed.

Theorem tracing_step_complete m c c' : tracing m c c' → ∃ r fresh, tracing_step m c r fresh = Some c'.
Proof.
  destruct 1 as [? ? σ κ ρ e ρ' e'|? ? ? ? ? ? ? ? ? l| | | | | |
                 |? ? ? ? ? ? ? ? ? ? ? ? Hback%rewind_complete
                 | | | | | | | | | |? ? ? ? ? ? ? Hback%rewind_complete| | | |];
    [exists E0|exists E1|exists E2|exists E3|exists E4|exists E5|exists E6|exists E7|exists E8|exists PE
    |exists EP|exists P1|exists P2|exists P3|exists P4|exists P5|exists P6|exists P7|exists P8
    |exists U1|exists U2|exists U3|exists U4].
  1: assert (silent ρ e = Some (ρ', e')) by by apply (silent_reference σ κ).
  2: exists l; by use_conditions.
  all: exists 1%positive; simpl; rewrite ?Hback; use_conditions; by repeat case_match.
Qed.

Lemma finish_spec c T σ ws :
  finish c = Some (T, σ, ws) ↔
  ∃ Π, c = Traced Π [] σ [] Nothing (Vals ws) ∧ rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T).
Proof.
  split.
  - unfold finish. intros Hfinish. split_step Hfinish. eauto using rewind_eq.
  - intros (Π & -> & Hback%rewind_complete). simpl. by rewrite Hback.
Qed.

Lemma balanced_evaluation_finish step T σ ρ α T' σ' ws :
  balanced_evaluation step T σ ρ α T' σ' ws ↔
  α ≠ Propagate ∧ ∃ c, rtc step (Traced [] T σ [] ρ α) c ∧ finish c = Some (T', σ', ws).
Proof.
  setoid_rewrite finish_spec. split; [destruct 1; eauto 6|].
  intros (? & ? & ? & ? & -> & ?). by econstructor.
Qed.

Lemma balanced_propagation_finish step T σ T' σ' ws :
  balanced_propagation step T σ T' σ' ws ↔
  ∃ c, rtc step (Traced [] T σ [] Nothing Propagate) c ∧ finish c = Some (T', σ', ws).
Proof.
  setoid_rewrite finish_spec. split; [destruct 1; eauto|]. intros (? & ? & ? & -> & ?). by econstructor.
Qed.
