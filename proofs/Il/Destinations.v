(** How the store of a converted program relates to that of its source. *)

From Adjudge.Il Require Export Collection WellFormed.

Implicit Types σ τ : store.

(** [cells] with [ws] from [offset] on. *)
Fixpoint fill (offset : Z) (ws : list word) (cells : trie word) : trie word :=
  match ws with [] => cells | w :: rest => fill (offset + 1) rest (put (Z.to_pos (offset + 1)) w cells) end.

Definition filled (size : Z) (ws : list word) : block := Block size (fill 0 ws Nothing).

Lemma cell_inside size offset : (0 ≤ offset < size)%Z → cell size offset = Some (Z.to_pos (offset + 1)).
Proof. intros [Hlow%Z.leb_le Hhigh%Z.ltb_lt]. unfold cell. by rewrite Hlow, Hhigh. Qed.

Lemma cell_Some size offset key :
  cell size offset = Some key → (0 ≤ offset < size)%Z ∧ key = Z.to_pos (offset + 1).
Proof. unfold cell. destruct (Z.leb_spec 0 offset), (Z.ltb_spec offset size); by intros [= <-]. Qed.

Lemma get_fill_below offset ws cells key :
  (Z.pos key ≤ offset)%Z → get key (fill offset ws cells) = get key cells.
Proof.
  revert offset cells. induction ws as [|w ws IH]; intros offset cells ?; simpl; [done|].
  rewrite IH, get_put_other; [done|lia..].
Qed.

Lemma get_fill offset ws cells i key :
  (0 ≤ offset)%Z → Z.pos key = (offset + Z.of_nat i + 1)%Z → get key cells = None →
  get key (fill offset ws cells) = ws !! i.
Proof.
  revert offset cells i. induction ws as [|w ws IH]; intros offset cells [|i] ? ? ?; simpl; [done|done|..].
  - rewrite get_fill_below by lia. replace (Z.to_pos _) with key by lia. apply get_put_same.
  - apply IH; [lia|lia|]. rewrite get_put_other; [done|lia].
Qed.

Lemma holds_filled τ d size ws : (Z.of_nat (length ws) ≤ size)%Z → holds (put d (filled size ws) τ) d ws.
Proof.
  intros ? i. unfold load, filled. rewrite get_put_same.
  destruct (decide (Z.of_nat i < size)%Z); [rewrite cell_inside by lia; apply get_fill; by try lia|].
  rewrite lookup_ge_None_2 by lia. destruct (cell _ _) eqn:Hcell; [|done]. apply cell_Some in Hcell. lia.
Qed.

Lemma assign_put τ d size cells offset w :
  assign (put d (Block size cells) τ) d offset w =
  let? key := cell size offset in Some (put d (Block size (put key w cells)) τ).
Proof. unfold assign. rewrite get_put_same. case_match; by rewrite ?put_again. Qed.

(** A write looks at one block only. *)
Lemma assign_alike σ l offset w σ' :
  assign σ l offset w = Some σ' →
  ∃ b, is_Some (get l σ) ∧ σ' = put l b σ ∧ ∀ τ, get l τ = get l σ → assign τ l offset w = Some (put l b τ).
Proof.
  unfold assign. destruct (get l σ) as [[|size cells]|]; try done.
  destruct (cell size offset) eqn:Hcell; intros [= <-]. eexists. split_and!; [done..|].
  intros τ ->. by rewrite Hcell.
Qed.

Lemma load_alike σ τ l offset : get l τ = get l σ → load τ l offset = load σ l offset.
Proof. unfold load. by intros ->. Qed.

Lemma load_inside σ l offset w : load σ l offset = Some w → is_Some (get l σ).
Proof. unfold load. by destruct (get l σ). Qed.

Lemma substore_get σ τ l : substore σ τ → is_Some (get l σ) → get l τ = get l σ.
Proof. intros Hsub [b Hb]. by rewrite Hb, (Hsub _ _ Hb). Qed.

Lemma substore_None σ τ l : substore σ τ → get l τ = None → get l σ = None.
Proof. intros Hsub ?. destruct (get l σ) eqn:Hl; [apply Hsub in Hl; congruence|done]. Qed.

(** The reference machine frees nothing. *)
Lemma references_domain l c c' :
  rtc reference c c' →
  let 'Configuration σ _ _ _ := c in let 'Configuration σ' _ _ _ := c' in
  is_Some (get l σ) → is_Some (get l σ').
Proof.
  induction 1 as [[]|? ? [] Hstep _ IH]; [done|].
  destruct Hstep as [| | | | |? ? ? ? ? ? ? ? [? ? ? ? _ Hnew| |? ? ? ? ? ? ? _ _ _ Hnew]| | | | |]; try done.
  - apply allocate_Some in Hnew as (_ & _ & ->). auto using put_keeps_keys.
  - apply assign_alike in Hnew as (? & _ & -> & _). auto using put_keeps_keys.
Qed.

(** The converted program's store [τ] has the block [b] at [d], which its source's store [σ] lacks. *)
Definition is_destination (σ τ : store) (d : loc) (b : block) : Prop := get d σ = None ∧ get d τ = Some b.

(** From [σ] and [τ] to [σ'] and [τ'], the stores stay alike, and no destination changes. *)
Definition in_step (σ τ σ' τ' : store) : Prop :=
  substore σ' τ' ∧ ∀ d b, is_destination σ τ d b → is_destination σ' τ' d b.

Lemma in_step_refl σ τ : substore σ τ → in_step σ τ σ τ.
Proof. done. Qed.

Lemma in_step_trans σ τ σ1 τ1 σ2 τ2 : in_step σ τ σ1 τ1 → in_step σ1 τ1 σ2 τ2 → in_step σ τ σ2 τ2.
Proof. intros [_ ?] [? ?]. split; auto. Qed.

(** Both programs allocate [l], or write to it. *)
Lemma in_step_put σ τ l b : substore σ τ → get l τ = get l σ → in_step σ τ (put l b σ) (put l b τ).
Proof.
  intros Hsub ?. split.
  - intros k ?. rewrite !get_put. case_match; auto.
  - intros d ? [? ?]. split; rewrite get_put_other; congruence.
Qed.

(** The converted program alone allocates [d]. *)
Lemma in_step_destination σ τ d b :
  substore σ τ → get d τ = None → in_step σ τ σ (put d b τ) ∧ is_destination σ (put d b τ) d b.
Proof.
  intros Hsub Hd. split_and!; split; [| |by eapply substore_None|apply get_put_same].
  - intros k ? ?%Hsub. rewrite get_put_other; congruence.
  - intros k ? [? ?]. split; [done|]. rewrite get_put_other; congruence.
Qed.

(** It allocates [d], runs, and fills [d]. *)
Lemma in_step_fill σ τ d empty full σ' τ' :
  in_step σ (put d empty τ) σ' τ' → substore σ τ → get d τ = None →
  in_step σ τ σ' (put d full τ') ∧ get d σ' = None.
Proof.
  intros [Hsub' Hkept] Hsub Hd.
  destruct (in_step_destination σ τ d empty) as [[_ Hold] [? _]%Hkept]; [done..|].
  split; [split|done].
  - intros k ? ?. rewrite get_put_other; [auto|congruence].
  - intros k ? Hk. destruct (Hkept _ _ (Hold _ _ Hk)), Hk. split; [done|]. rewrite get_put_other; congruence.
Qed.

Lemma in_step_delivers σ d size σ' τ' ws :
  in_step σ (put d (Block size Nothing) σ) σ' τ' → get d σ = None → (Z.of_nat (length ws) ≤ size)%Z →
  delivers (put d (filled size ws) τ') d σ' ws.
Proof.
  intros Hstep ? ?. eapply in_step_fill in Hstep as [[? _] ?]; [|by intros ?|done].
  split_and!; [done|done|do 2 eexists; apply get_put_same|by apply holds_filled].
Qed.
