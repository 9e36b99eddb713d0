(** Facts about knowledge, checking, patching and scheduling that need no typing: Lemma 5.1, Theorem 5.2,
    and why the printed propagation cannot change a result. *)

From Adjudge.Adapton Require Export Rules.

Lemma within_refl T : within T T.
Proof. destruct T; by left. Qed.

Lemma occurs_spec t T : occurs t T = true ↔ within t T.
Proof.
  induction T as [r|T1 IH1 T2 IH2|e r T IH|a e T IH]; cbn [occurs within];
    destruct (trace_eq_dec _ _); try tauto.
  - split; [done|tauto].
  - rewrite <-IH1, <-IH2. destruct (occurs t T1); intuition congruence.
Qed.

Lemma known_nil t : ¬ known t [].
Proof. by intros (T & Hin%elem_of_nil & _). Qed.

Lemma known_cons t T K : known t (T :: K) ↔ within t T ∨ known t K.
Proof. unfold known. setoid_rewrite elem_of_cons. naive_solver. Qed.

Lemma known_newest T K : known T (T :: K).
Proof. apply known_cons. left. apply within_refl. Qed.

Lemma knows_spec t K : knows t K = true ↔ known t K.
Proof.
  induction K as [|T K IH]; cbn [knows].
  - split; [done|by intros ?%known_nil].
  - rewrite known_cons, <-IH, <-occurs_spec. destruct (occurs t T); intuition congruence.
Qed.

(** Lemma 5.1 *)
Lemma unscheduled_checks σ e T : schedule σ e T None → checking σ T.
Proof. remember None as p eqn:Hp. induction 1; simplify_eq; constructor; auto. Qed.

Lemma checks_unscheduled σ e T : checking σ T → schedule σ e T None.
Proof.
  intros Hchecks. revert e.
  induction Hchecks; auto using Schedule_Term, Schedule_Seq2, Schedule_ForceOk, Schedule_GetOk.
Qed.

(** Theorem 5.2 *)
Lemma algorithm_propagation ed K σ T1 n T2 : algorithm ed K σ T1 n T2 → propagation ed K σ T1 n T2.
Proof.
  induction 1.
  - by eapply Propagation_Patch.
  - by eapply Propagation_Checks, unscheduled_checks.
  - by eapply Propagation_Repair.
Qed.

Lemma propagation_checks ed K σ T1 n T2 : propagation ed K σ T1 n T2 → checking σ T2.
Proof. by induction 1. Qed.

(** The result that a trace records. Unlike [trm] it believes each force, so patching keeps it. *)
Fixpoint recorded (T : trace) : expr :=
  match T with
  | TTerm r | TForce _ r _ => r
  | TSeq _ T | TGet _ _ T => recorded T
  end.

Lemma checking_recorded σ T : checking σ T → recorded T = trm T.
Proof. by induction 1. Qed.

Lemma incremental_recorded ed K σ1 e n σ2 T : incremental ed K σ1 e n σ2 T → recorded T = trm T.
Proof. by induction 1. Qed.

Lemma patching_recorded T1 e T T2 : patching T1 e T T2 → recorded T2 = recorded T1.
Proof. by induction 1. Qed.

Lemma printed_propagation_recorded K σ T1 n T2 : propagation Printed K σ T1 n T2 → trm T2 = recorded T1.
Proof.
  induction 1 as [? ? ? Hchecks|? ? ? ? ? ? ? ? ? ? _ Hpatch _ IH|].
  - symmetry. by eapply checking_recorded.
  - rewrite IH. by eapply patching_recorded.
  - done.
Qed.

(** The "if" of Theorems 4.1 and 4.3: knowledge may always be ignored. *)
Lemma basic_incremental ed K σ1 e n σ2 r :
  basic σ1 e n σ2 r → ∃ T, incremental ed K σ1 e n σ2 T ∧ trm T = r.
Proof.
  intros Hbasic. revert K.
  induction Hbasic as [|???????? ? _ IH1 _ IH2|???????? ? _ IH1 _ IH2|??????? _ IH|??????? _ IH
    |??????? _ IH|????? _ IH|?????? _ IH|???? _ IH| |??????? _ IH| | |]; intros K.
  2, 3: destruct (IH1 K) as (T1 & ? & ?), (IH2 (T1 :: K)) as (T2 & ? & ?).
  all: try destruct (IH K) as (T & ? & ?).
  all: eexists; split; [by econstructor|done].
Qed.

(** No address ever leaves the store. *)
Definition grows (σ1 σ2 : store) : Prop := ∀ a, is_Some (get a σ1) → is_Some (get a σ2).

Lemma incremental_grows ed K σ1 e n σ2 T : incremental ed K σ1 e n σ2 T → grows σ1 σ2.
Proof. unfold grows. induction 1; auto using put_keeps_keys. Qed.

Lemma basic_grows σ1 e n σ2 r : basic σ1 e n σ2 r → grows σ1 σ2.
Proof. by intros (T & ?%incremental_grows & _)%(basic_incremental Printed []). Qed.
