(** [live_part] keeps exactly the live names, and a run depends on no others. *)

From Adjudge.Il Require Export BigStep.

Lemma elem_of_without x y xs : y ∈ without x xs ↔ y ∈ xs ∧ (y = x → x = blank).
Proof.
  induction xs as [|z xs IH]; cbn [without]; [rewrite elem_of_nil; tauto|].
  destruct (Pos.eqb_spec z x), (Pos.eqb_spec x blank); simpl; rewrite ?elem_of_cons, IH; naive_solver.
Qed.

(** What a binding's own text can look up. *)
Definition mentions (b : binding) : list name :=
  match b with Function _ xs body => without_all xs (free body) | Word _ => [] end.

Lemma live_mentions ρ e f b x : live ρ e f → get f ρ = Some b → x ∈ mentions b → live ρ e x.
Proof. destruct b; [by intros _ _ ?%elem_of_nil|apply live_through]. Qed.

Section live_part.
  Context (ρ : environment) (e : expr).

  (** [kept] is a live part of [ρ], and would be all of it but for [pending]. *)
  Record copying (pending : list name) (kept : environment) : Prop := {
    kept_live x b : get x kept = Some b → live ρ e x ∧ get x ρ = Some b;
    pending_live x : x ∈ pending → live ρ e x;
    kept_closed x :
      x ∈ free e ∨ (∃ f b, get f kept = Some b ∧ x ∈ mentions b) → x ∈ pending ∨ get x kept = get x ρ
  }.

  Fixpoint uncopied (bindings : list (name * binding)) (kept : environment) : nat :=
    match bindings with
    | [] => 0
    | (x, _) :: rest => (if get x kept then 0 else 1) + uncopied rest kept
    end.

  Lemma uncopied_put bindings x b kept :
    uncopied bindings (put x b kept) ≤ uncopied bindings kept ∧
    ((x, b) ∈ bindings → get x kept = None → uncopied bindings (put x b kept) < uncopied bindings kept).
  Proof.
    induction bindings as [|[y b'] rest [Hle Hlt]]; simpl; [by rewrite elem_of_nil|].
    rewrite get_put, elem_of_cons. destruct (Pos.eqb_spec y x) as [->|Hne].
    - split; [lia|]. intros _ ->. lia.
    - split; [lia|]. intros [?|Hin] Hnone; [congruence|]. specialize (Hlt Hin Hnone). lia.
  Qed.

  Lemma copying_skip x pending kept :
    copying (x :: pending) kept → get x kept = get x ρ → copying pending kept.
  Proof.
    intros [Hkept Hpending Hclosed] Hx. split; [done|by intros; apply Hpending; right|].
    intros y [[->|?]%elem_of_cons|?]%Hclosed; auto.
  Qed.

  Lemma copying_put x b xs found kept :
    copying (x :: xs ++ found) kept → get x ρ = Some b → copying (xs ++ mentions b ++ found) (put x b kept).
  Proof.
    intros [Hkept Hpending Hclosed] Hx. assert (live ρ e x) by (apply Hpending; left). split.
    - intros y b'. rewrite get_put. destruct (Pos.eqb_spec y x) as [->|_]; [by intros [= <-]|auto].
    - intros y. specialize (Hpending y). rewrite elem_of_cons in Hpending. rewrite !elem_of_app in *.
      intros [?|[?|?]]; eauto using live_mentions.
    - intros y Hy. rewrite get_put. destruct (Pos.eqb_spec y x) as [->|Hne]; [auto|].
      specialize (Hclosed y). rewrite elem_of_cons in Hclosed. rewrite !elem_of_app in *.
      destruct Hy as [?|(f & b' & Hf & ?)]; [tauto|]. rewrite get_put in Hf.
      destruct (Pos.eqb f x); [injection Hf as <-; tauto|]. destruct Hclosed; [eauto|tauto..].
  Qed.

  Lemma copy_spec xs kept found kept' found' :
    copy ρ xs kept found = (kept', found') → copying (xs ++ found) kept →
    copying found' kept' ∧
    (found' = found ∧ kept' = kept ∨ uncopied (entries ρ) kept' < uncopied (entries ρ) kept).
  Proof.
    revert kept found. induction xs as [|x xs IH]; intros kept found; simpl; [intros [= <- <-]; auto|].
    intros Hcopy Hcopying. destruct (get x kept) as [b|] eqn:Hkept; [|destruct (get x ρ) as [b|] eqn:Hρ].
    - apply (IH _ _ Hcopy), (copying_skip x); [done|].
      rewrite Hkept. symmetry. by eapply (kept_live _ _ Hcopying).
    - destruct (IH (put x b kept) (mentions b ++ found)) as [? Hless]; [by destruct b|by apply copying_put|].
      split; [done|right]. apply elem_of_entries in Hρ.
      pose proof (proj2 (uncopied_put _ x b kept) Hρ Hkept). destruct Hless as [[_ ->]|?]; [done|].
      by etrans.
    - apply (IH _ _ Hcopy), (copying_skip x); congruence.
  Qed.

  Lemma copy_closure_spec rounds xs kept :
    copying xs kept → xs = [] ∨ uncopied (entries ρ) kept < rounds →
    copying [] (copy_closure rounds ρ xs kept).
  Proof.
    revert xs kept. induction rounds as [|rounds IH]; intros xs kept Hcopying Hfuel.
    { destruct Hfuel as [->|?]; [done|lia]. }
    destruct xs as [|x xs]; [done|]. destruct Hfuel as [?|Hfuel]; [done|]. cbn [copy_closure].
    destruct (copy ρ (x :: xs) kept []) as [kept' found] eqn:Hcopy.
    apply copy_spec in Hcopy as [? Hless]; [|by rewrite app_nil_r].
    apply IH; [done|]. destruct Hless as [[? _]|?]; [by left|right; lia].
  Qed.

  Lemma live_part_copying : copying [] (live_part ρ e).
  Proof.
    apply copy_closure_spec.
    - split; [done|apply live_free|]. intros x [?|(? & ? & ? & _)]; [auto|done].
    - right. induction (entries ρ) as [|[] ? ?]; simpl; [lia|]. unfold get. lia.
  Qed.

  Theorem get_live_part x : live ρ e x → get x (live_part ρ e) = get x ρ.
  Proof.
    intros Hlive. destruct (kept_closed _ _ live_part_copying x) as [?%elem_of_nil|?]; [|done..].
    induction Hlive as [|f own xs body x _ IH Hf ?]; [by left|]. right. exists f, (Function own xs body).
    split; [|done]. destruct (kept_closed _ _ live_part_copying f IH) as [?%elem_of_nil| ->]; done.
  Qed.

  Theorem get_live_part_dead x : ¬ live ρ e x → get x (live_part ρ e) = None.
  Proof.
    intros Hdead. destruct (get x (live_part ρ e)) eqn:Hget; [|done].
    by apply (kept_live _ _ live_part_copying) in Hget as [? _].
  Qed.

  Lemma get_live_part_Some x b : get x (live_part ρ e) = Some b ↔ live ρ e x ∧ get x ρ = Some b.
  Proof. split; [apply live_part_copying|]. intros [? ?]. by rewrite get_live_part. Qed.
End live_part.

(** The environments agree on a set of names that has [xs], and all that its functions mention. *)
Definition agree (xs : list name) (ρ1 ρ2 : environment) : Prop :=
  ∃ P : name → Prop, (∀ x, x ∈ xs → P x) ∧
    ∀ x, P x → get x ρ1 = get x ρ2 ∧ ∀ b y, get x ρ1 = Some b → y ∈ mentions b → P y.

Lemma agree_sym xs ρ1 ρ2 : agree xs ρ1 ρ2 → agree xs ρ2 ρ1.
Proof. intros (P & ? & HP). exists P. split; [done|]. by intros x [<- ?]%HP. Qed.

Lemma agree_subseteq xs ys ρ1 ρ2 : agree xs ρ1 ρ2 → ys ⊆ xs → agree ys ρ1 ρ2.
Proof. intros (P & ? & ?) ?. exists P. auto. Qed.

Lemma agree_app xs ys ρ1 ρ2 : agree (xs ++ ys) ρ1 ρ2 → agree xs ρ1 ρ2 ∧ agree ys ρ1 ρ2.
Proof. intros Hagree. split; apply (agree_subseteq _ _ _ _ Hagree); set_solver +. Qed.

Lemma agree_cons x xs ρ1 ρ2 : agree (x :: xs) ρ1 ρ2 → agree [x] ρ1 ρ2 ∧ agree xs ρ1 ρ2.
Proof. apply (agree_app [x]). Qed.

Lemma agree_get x ρ1 ρ2 : agree [x] ρ1 ρ2 → get x ρ1 = get x ρ2.
Proof. intros (P & Hx & HP). apply HP, Hx. left. Qed.

Lemma agree_live ρ1 ρ2 e x : agree (free e) ρ1 ρ2 → live ρ1 e x → live ρ2 e x ∧ get x ρ1 = get x ρ2.
Proof.
  intros (P & Hfree & HP) Hlive. enough (live ρ2 e x ∧ P x) as [? [? _]%HP] by done.
  induction Hlive as [|f own xs body x _ [? [Hsame Hclosed]%HP] Hf ?]; [auto using live_free|].
  split; [|by eapply Hclosed]. rewrite Hsame in Hf. by eapply live_through.
Qed.

Lemma agree_keep m ρ e : agree (free e) ρ (keep m ρ e).
Proof.
  exists (live ρ e). split; [apply live_free|]. intros x ?. split; [|eauto using live_mentions].
  destruct m; simpl; by rewrite ?get_live_part.
Qed.

Lemma agree_live_part ρ1 ρ2 e : agree (free e) ρ1 ρ2 → live_part ρ1 e = live_part ρ2 e.
Proof.
  intros Hagree. apply trie_ext. intros x. apply option_eq. intros b. rewrite !get_live_part_Some.
  split; intros [Hlive Hget].
  - by destruct (agree_live _ _ _ _ Hagree Hlive) as [? <-].
  - by destruct (agree_live _ _ _ _ (agree_sym _ _ _ Hagree) Hlive) as [? <-].
Qed.

Lemma keep_idempotent m ρ e : keep m (keep m ρ e) e = keep m ρ e.
Proof. destruct m; [done|]. symmetry. apply agree_live_part, (agree_keep LiveVariables). Qed.

Lemma agree_word_of atoms a ρ1 ρ2 : agree (variables atoms) ρ1 ρ2 → a ∈ atoms → word_of ρ1 a = word_of ρ2 a.
Proof.
  intros Hagree Hin. destruct a as [x|]; [|done]. simpl. rewrite (agree_get x ρ1 ρ2); [done|].
  apply (agree_subseteq _ _ _ _ Hagree). intros ? ->%elem_of_list_singleton. clear Hagree.
  induction atoms as [|[] atoms IH]; simpl; rewrite ?elem_of_cons, ?elem_of_nil in *; naive_solver.
Qed.

Lemma agree_words_of atoms ρ1 ρ2 : agree (variables atoms) ρ1 ρ2 → words_of ρ1 atoms = words_of ρ2 atoms.
Proof.
  intros Hagree. pose proof (λ a, agree_word_of _ a _ _ Hagree) as Hsame. clear Hagree.
  induction atoms as [|a atoms IH]; simpl; [done|]. rewrite Hsame, IH; [done| |left].
  intros. apply Hsame. by right.
Qed.

Lemma agree_extend x b xs ρ1 ρ2 :
  agree (without x (mentions b ++ xs)) ρ1 ρ2 → agree xs (extend x b ρ1) (extend x b ρ2).
Proof.
  intros (P & Hxs & HP). setoid_rewrite elem_of_without in Hxs. setoid_rewrite elem_of_app in Hxs.
  unfold extend. destruct (Pos.eqb_spec x blank); [exists P; auto 6|].
  assert (∀ y, y ∈ mentions b ∨ y ∈ xs → y = x ∨ P y).
  { intros y ?. destruct (Pos.eqb_spec y x); [by left|right; by apply Hxs]. }
  exists (λ y, y = x ∨ P y). split; [auto|]. intros y Hy. rewrite !get_put.
  destruct (Pos.eqb_spec y x).
  - split; [done|]. intros ? ? [= <-]. auto.
  - destruct Hy as [?|[? ?]%HP]; [done|]. eauto.
Qed.

Lemma agree_extend_all xs ws ys ρ1 ρ2 ρ1' :
  agree (without_all xs ys) ρ1 ρ2 → extend_all xs ws ρ1 = Some ρ1' →
  ∃ ρ2', extend_all xs ws ρ2 = Some ρ2' ∧ agree ys ρ1' ρ2'.
Proof.
  revert ws ρ1 ρ2. induction xs as [|x xs IH]; intros [|w ws] ρ1 ρ2 ? ?; simplify_eq/=; [eauto|].
  eapply IH; [|done]. by apply agree_extend.
Qed.

Lemma agree_enter f ws ρ1 ρ2 ρ1' e :
  agree [f] ρ1 ρ2 → enter ρ1 f ws = Some (ρ1', e) →
  ∃ ρ2', enter ρ2 f ws = Some (ρ2', e) ∧ agree (free e) ρ1' ρ2'.
Proof.
  intros Hagree. unfold enter. rewrite <-(agree_get _ _ _ Hagree).
  destruct (get f ρ1) as [[|own xs body]|] eqn:Hf; try done. destruct (Pos.eqb own f); [|done].
  destruct (extend_all xs ws ρ1) eqn:Hextend; [|done]. intros [= -> ->].
  eapply agree_extend_all in Hextend as (ρ2' & -> & ?); [eauto|].
  destruct Hagree as (P & Hin & HP). exists P. split; [|done]. intros y.
  by eapply (HP f (Hin f ltac:(left))) with (1:=Hf).
Qed.

Lemma agree_silent ρ1 ρ2 e ρ1' e' :
  agree (free e) ρ1 ρ2 → silent ρ1 e = Some (ρ1', e') →
  ∃ ρ2', silent ρ2 e = Some (ρ2', e') ∧ agree (free e') ρ1' ρ2'.
Proof.
  destruct e as [f xs body rest|x o a1 a2 rest|a e1 e2|f arguments| | | | |]; try done; cbn [free silent].
  - intros ? [= <- <-]. eexists. split; [done|]. by apply agree_extend.
  - intros [Hatoms ?]%agree_app. rewrite <-!(agree_word_of _ _ _ _ Hatoms) by repeat constructor.
    repeat case_match; intros [= <- <-]. eexists. split; [done|]. by apply agree_extend.
  - intros [Hatoms [? ?]%agree_app]%agree_app. rewrite <-(agree_word_of _ _ _ _ Hatoms) by constructor.
    repeat case_match; intros [= <- <-]; eauto.
  - intros [? <-%agree_words_of]%agree_cons. case_match; [|done]. by apply agree_enter.
Qed.

Lemma agree_big_step σ ρ1 ρ2 e T σ' ws :
  big_step LiveVariables σ ρ1 e T σ' ws → agree (free e) ρ1 ρ2 → big_step LiveVariables σ ρ2 e T σ' ws.
Proof.
  intros Hrun. revert ρ2. induction Hrun; intros ρ2 Hagree; cbn [free keep] in *.
  2-4: apply agree_app in Hagree as [Hatoms ?]; (eapply big_alloc || eapply big_read || eapply big_write);
    rewrite <-?(agree_word_of _ _ _ _ Hatoms) by (repeat constructor); eauto using agree_extend.
  - edestruct agree_silent as (? & ? & ?); eauto using big_silent.
  - rewrite (agree_live_part _ _ _ Hagree). apply (big_memo LiveVariables). auto.
  - rewrite (agree_live_part _ _ _ Hagree). apply (big_update LiveVariables). auto.
  - apply agree_cons in Hagree as [? ?]. edestruct agree_enter as (? & ? & ?); eauto using big_push.
  - apply big_pop. by rewrite <-(agree_words_of _ _ _ Hagree).
Qed.

Theorem keep_big_step m σ ρ e T σ' ws : big_step m σ (keep m ρ e) e T σ' ws ↔ big_step m σ ρ e T σ' ws.
Proof.
  destruct m; [done|]. pose proof (agree_keep LiveVariables ρ e).
  split; eauto using agree_big_step, agree_sym.
Qed.
