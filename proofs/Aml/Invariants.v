(** The three evaluation invariants (end of section 2.3). They hold of all evaluations, valid or not.
    For a changeable evaluation the printed invariant 1 forgets the target: see [Counterexamples.v]. *)

From Adjudge.Aml Require Export MemoElimination.

(** [σ'] has a value at each location in [written], and is [σ] elsewhere. *)
Definition overwrites (written : list loc) (σ σ' : store) : Prop :=
  ∀ l, (l ∈ written → is_Some (get l σ')) ∧ (l ∉ written → get l σ' = get l σ).

Lemma overwrites_trans W1 W2 W σ σ1 σ2 :
  overwrites W1 σ σ1 → overwrites W2 σ1 σ2 → W ≡ W1 ++ W2 → overwrites W σ σ2.
Proof.
  intros Hfirst Hsecond Hwritten l. rewrite (Hwritten l), elem_of_app.
  destruct (Hfirst l) as [Hin1 Hout1], (Hsecond l) as [Hin2 Hout2].
  destruct (decide (l ∈ W2)); [|rewrite Hout2 by done]; tauto.
Qed.

Lemma memo_free_overwrites :
  (∀ σ e v σ' T, memo_free σ e v σ' T → overwrites (alloc T) σ σ') ∧
  (∀ σ l e σ' T, memo_free_into σ l e σ' T → overwrites (l :: alloc T) σ σ').
Proof.
  assert (Hnothing : ∀ σ, overwrites [] σ σ) by (by split; [intros ?%elem_of_nil|]).
  apply memo_free_evaluation_ind; simpl; auto.
  - intros. by eapply overwrites_trans.
  - intros σ l v m. rewrite elem_of_list_singleton.
    split; [intros ->; by rewrite get_put_same | apply get_put_other].
  - intros. eapply overwrites_trans; [done..|]. clear. set_solver.
Qed.

Lemma overwrites_domain W σ σ' l :
  overwrites W σ σ' → is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ W.
Proof.
  intros Hover. destruct (Hover l) as [Hin Hout]. destruct (decide (l ∈ W)); [|rewrite Hout by done]; tauto.
Qed.

Lemma overwrites_changed W σ σ' l : overwrites W σ σ' → get l σ' ≠ get l σ → l ∈ W.
Proof. intros Hover. destruct (Hover l), (decide (l ∈ W)); tauto. Qed.

Lemma stable_overwrites σ e v σ' T : stable σ e v σ' T → overwrites (alloc T) σ σ'.
Proof. rewrite stable_iff_memo_free. apply memo_free_overwrites. Qed.

Lemma changeable_overwrites σ l e σ' T : changeable σ l e σ' T → overwrites (l :: alloc T) σ σ'.
Proof. rewrite changeable_iff_memo_free. apply memo_free_overwrites. Qed.

(** Invariant 1, for stable evaluations: [dom(σ') = dom(σ) ∪ alloc(T)]. *)
Theorem stable_domain σ e v σ' T :
  valid_stable σ e v σ' T → ∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T.
Proof. intros [] l. by eapply overwrites_domain, stable_overwrites. Qed.

(** Invariant 1, repaired for changeable evaluations: [dom(σ') = dom(σ) ∪ alloc(T) ∪ {target}]. *)
Theorem changeable_domain σ target e σ' T :
  valid_changeable σ target e σ' T →
  ∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T ∨ l = target.
Proof.
  intros [] m. erewrite overwrites_domain by (by eapply changeable_overwrites). rewrite elem_of_cons. tauto.
Qed.

(** The printed equation holds exactly when the target is already in the store. *)
Theorem changeable_domain_as_printed σ target e σ' T :
  valid_changeable σ target e σ' T →
  (∀ l, is_Some (get l σ') ↔ is_Some (get l σ) ∨ l ∈ alloc T) ↔ is_Some (get target σ).
Proof.
  intros Hvalid. pose proof (changeable_domain _ _ _ _ _ Hvalid) as Hdomain.
  assert (Hfresh : target ∉ alloc T) by (destruct Hvalid; by eapply not_elem_of_app).
  split.
  - intros Hprinted. specialize (Hprinted target). rewrite Hdomain in Hprinted. tauto.
  - intros Hpresent l. rewrite Hdomain. intuition congruence.
Qed.

(** Invariant 2. *)
Theorem stable_changes σ e v σ' T l : valid_stable σ e v σ' T → get l σ' ≠ get l σ → l ∈ alloc T.
Proof. intros []. by eapply overwrites_changed, stable_overwrites. Qed.

(** Invariant 3. *)
Theorem changeable_changes σ target e σ' T l :
  valid_changeable σ target e σ' T → get l σ' ≠ get l σ → l ∈ alloc T ∨ l = target.
Proof.
  intros [] Hchanged. rewrite (comm or), <-elem_of_cons.
  by eapply overwrites_changed; [eapply changeable_overwrites|].
Qed.
