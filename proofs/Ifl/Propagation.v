(** Propagation keeps its promise, rule by rule; and so, by mutual induction, do all the judgments. *)

From Adjudge.Ifl Require Export Soundness.

(** [traced], by a last rule that is not silent. *)
Definition visibly_traced (W : world) (d : destination) (k : task) (v : value) (T : trace) : Prop :=
  match T with
  | TEmpty => yields W k v
  | TMod l T => ∃ t, k = Term (Mod t) ∧ v = Loc l ∧ traced W (Some l) (Term t) v T
  | TLet T1 T2 => ∃ k1 v1 k2 v2, sequence d k v k1 v1 k2 v2 ∧ traced W None k1 v1 T1 ∧ traced W d k2 v2 T2
  | TWrite => ∃ l w, d = Some l ∧ k = Term (Write w) ∧ v = Loc l ∧ get l (cells W) = Some w
  | TRead source t T =>
      ∃ w, k = Term (Read (Loc source) t) ∧ get source (cells W) = Some w ∧ traced W d (Term (subst 0 w t)) v T
  | TMemo m β result copies T =>
      ∃ t, k = Node m β copies t ∧ result = recorded d v ∧ traced W d (Term (fill copies t)) v T
  end.

Lemma skip_silent_steps ς d T ς' T' : propagates_given visibly_traced ς d T ς' T' → propagates_soundly ς d T ς' T'.
Proof.
  destruct ς, ς'. intros Hvisible old W finished pending k v Hinv Hready Htraced.
  specialize (λ k v, Hvisible old W finished pending k v Hinv). clear Hinv.
  induction Htraced as [d k k' v T Hsilent _ IH| | | | | |]; [|apply Hvisible; [done|simpl; eauto 8]..].
  destruct IH as (W' & ? & ? & ?); eauto using ready_silent, Traced_Silent.
Qed.

Lemma propagates_empty ς : propagates_soundly ς None TEmpty ς TEmpty.
Proof.
  apply skip_silent_steps. destruct ς. intros old W finished pending k v Hinv _ Hyields.
  exists W. split_and!; [done..|]. apply Traced_Empty. destruct Hyields; constructor; [done|]. by apply Hinv.
Qed.

Lemma propagates_mod ς l T ς' T' :
  propagates_soundly ς (Some l) T ς' T' → propagates_soundly ς None (TMod l T) ς' (TMod l T').
Proof.
  intros IH. apply skip_silent_steps. destruct ς, ς'.
  intros old W finished pending k v Hinv Hready (t & -> & -> & Htraced).
  destruct (IH old W finished pending (Term t) (Loc l)) as (W' & ? & ? & ?); eauto using Traced_Mod.
Qed.

Lemma propagates_let ς d T1 T2 ς1 ς2 T1' T2' :
  propagates_soundly ς None T1 ς1 T1' → propagates_soundly ς1 d T2 ς2 T2' →
  propagates_soundly ς d (TLet T1 T2) ς2 (TLet T1' T2').
Proof.
  intros IH1 IH2. apply skip_silent_steps. destruct ς, ς1, ς2.
  intros old W finished pending k v Hinv Hready (k1 & v1 & k2 & v2 & Hsequence & Hold1 & Hold2).
  assert (Hready1 : ready W None k1) by by eapply ready_first.
  destruct (IH1 old W finished (option_list d ++ alloc T2 ++ pending) k1 v1) as (W1 & Hgrows1 & Hinv1 & Htraced1);
    [reorder Hinv|done..|].
  destruct (IH2 old W1 (alloc T1' ++ finished) pending k2 v2) as (W2 & Hgrows2 & Hinv2 & Htraced2);
    [reorder Hinv1| |done|].
  { eapply ready_second; eauto using ready_grows, traced_closed, cells_scoped. }
  exists W2. split_and!; [by etrans|reorder Hinv2|eauto using Traced_Let, traced_grows].
Qed.

Lemma propagates_memo ς d m β result copies T ς' T' :
  propagates_soundly ς d T ς' T' →
  propagates_soundly ς d (TMemo m β result copies T) ς' (TMemo m β result copies T').
Proof.
  intros IH. apply skip_silent_steps. destruct ς, ς'.
  intros old W finished pending k v Hinv Hready (t & -> & -> & Hold). destruct Hready as [Hready Hkeyed].
  destruct (IH old W finished pending (Term (fill copies t)) v) as (W' & Hgrows & ? & ?); [done..|].
  exists W'. split_and!; [done..|]. apply Traced_Memo; [|done]. by apply (keyed_grows W), Hkeyed; apply Hgrows.
Qed.

(** The trace does not record what was written, and need not: it is still there. *)
Lemma propagates_write ς l : propagates_soundly ς (Some l) TWrite ς TWrite.
Proof.
  apply skip_silent_steps. destruct ς as [α μ χ].
  intros old W finished pending k v (Hinv & Hunowned & Hsame)%invariant_target Hready (? & w & [= <-] & -> & -> & Hw).
  destruct (invariant_settle Hinv l w) as [Hgrows Hinv']; [done..|left; congruence|].
  rewrite (put_unchanged l w α) in Hinv' by auto.
  eexists. split_and!; [exact Hgrows|done|]. apply Traced_Write, get_put_same.
Qed.

Lemma propagates_unchanged α μ χ l source t T ς' T' :
  has source χ = false → propagates_soundly (Memory α μ χ) (Some l) T ς' T' →
  propagates_soundly (Memory α μ χ) (Some l) (TRead source t T) ς' (TRead source t T').
Proof.
  intros Hunmarked IH. apply skip_silent_steps. destruct ς'.
  intros old W finished pending k v Hinv Hready (w & -> & Hw & Hold). pose proof (traced_target _ _ _ _ _ Hold) as ->.
  apply (old_cells Hinv) in Hw as [Hw|[_ ?]]; [|congruence]. apply (settled_contents Hinv) in Hw; [|apply Hready].
  destruct (IH old W finished pending (Term (subst 0 w t)) (Loc l)) as (W' & Hgrows & ? & ?);
    [eauto using ready_read, cells_scoped..|].
  exists W'. split_and!; [done..|]. eapply Traced_Read; [by apply Hgrows|done].
Qed.

Lemma propagates_changed α μ χ l source w t T α' μ' χ' R T' marked :
  get source α = Some w →
  evaluates_soundly (State α μ χ T) (Some l) (Term (subst 0 w t)) (Loc l) (State α' μ' χ' R) T' →
  marked = put l tt χ' ∨ marked = χ' ∧ get l α' = get l α →
  propagates_soundly (Memory α μ χ) (Some l) (TRead source t T) (Memory α' μ' marked) (TRead source t T').
Proof.
  intros Hw IH Hmarked. apply skip_silent_steps.
  intros old W finished pending k v Hinv Hready (seen & -> & _ & Hold). pose proof (traced_target _ _ _ _ _ Hold) as ->.
  destruct (evaluates_read _ _ _ _ _ _ _ _ _ _ Hw IH old W finished pending) as (W' & ? & Hinv' & _ & ?);
    [|by eapply traced_reusable|done|].
  { apply (invariant_rearrange Hinv); [done|]. apply submseteq_skip, submseteq_skips_r, (traced_pool _ _ _ _ _ Hold). }
  exists W'. split_and!; [done| |done]. apply invariant_release in Hinv' as [Hinv' _].
  destruct Hmarked as [->|[-> Hsame]]; [done|]. apply (invariant_unmark l Hinv'). rewrite Hsame.
  apply (invariant_target l Hinv).
Qed.

Theorem judgments_sound :
  (∀ σ t v σ' T, stable Repaired σ t v σ' T → evaluates_soundly σ None (Term t) v σ' T) ∧
  (∀ σ l t σ' T, changeable Repaired σ l t σ' T → evaluates_soundly σ (Some l) (Term t) (Loc l) σ' T) ∧
  (∀ σ m β e v σ' T, stable_expr Repaired σ m β e v σ' T → evaluates_soundly σ None (Expr m β e) v σ' T) ∧
  (∀ σ m β l e σ' T,
     changeable_expr Repaired σ m β l e σ' T → evaluates_soundly σ (Some l) (Expr m β e) (Loc l) σ' T) ∧
  (∀ ς T ς' T', stable_propagation Repaired ς T ς' T' → propagates_soundly ς None T ς' T') ∧
  (∀ ς l T ς' T', changeable_propagation Repaired ς l T ς' T' → propagates_soundly ς (Some l) T ς' T').
Proof.
  apply judgments_ind; intros;
    lazymatch goal with
    | |- evaluates_soundly _ _ (Term (NewMemoFun _ _)) _ _ _ => apply evaluates_new_function
    | |- evaluates_soundly _ _ _ _ _ TEmpty => apply evaluates_yields; by constructor
    | |- evaluates_soundly _ _ _ _ _ (TMod _ _) => by apply evaluates_mod
    | |- evaluates_soundly _ _ _ _ _ TWrite => apply evaluates_write
    | |- evaluates_soundly _ _ _ _ _ (TRead _ _ _) => by eapply evaluates_read
    | _ : copying _ _ _ _ _ |- evaluates_soundly _ ?d _ _ _ _ => by eapply (evaluates_miss _ d)
    | |- evaluates_soundly _ _ (Expr _ _ (Return _)) _ _ _ =>
        eapply evaluates_hit; [eassumption..|first [done|apply stale_copies_subseteq]|congruence]
    | |- evaluates_soundly _ _ _ _ _ (TLet _ _) => eapply evaluates_sequence; [eassumption..|constructor]
    | |- evaluates_soundly _ _ _ _ _ _ => eapply evaluates_silent; [eassumption|constructor]
    | |- propagates_soundly _ _ TEmpty _ _ => apply propagates_empty
    | |- propagates_soundly _ _ (TMod _ _) _ _ => by apply propagates_mod
    | |- propagates_soundly _ _ (TLet _ _) _ _ => eapply propagates_let; eassumption
    | |- propagates_soundly _ _ (TMemo _ _ _ _ _) _ _ => by apply propagates_memo
    | |- propagates_soundly _ _ TWrite _ _ => apply propagates_write
    | _ : has _ _ = false |- _ => by apply propagates_unchanged
    | |- _ => eapply propagates_changed; [eassumption..|auto]
    end.
Qed.
