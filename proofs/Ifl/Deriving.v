(** Tactics that build the derivations of the examples. Their goals have concrete inputs, and unknown results. *)

From Adjudge.Ifl Require Export Correctness.

Notation "# x" := (Var x) (at level 1, format "# x").

(** The examples' inputs stay below 100. *)
Definition unused (α : store) : loc := Pos.succ (foldr Pos.max 99%positive (entries α).*1).

Definition unused_copies (α : store) (β : branch) : list loc :=
  imap (λ i _, Pos.of_nat (Pos.to_nat (unused α) + i)) (unmatched β).

Lemma copying_by_computation α μ χ R β copies α' :
  bool_decide (NoDup copies) = true → none_in copies (add_all (entries α).*1 Nothing) = true →
  copy_into (unmatched β) copies α = Some α' →
  copying (State α μ χ R) β copies (State α' μ χ R) (copy_trace (unmatched β) copies).
Proof.
  intros ?%bool_decide_eq_true Hfresh ?. constructor; [done| |done]. intros l Hl.
  apply not_true_iff_false. intros ?%has_spec%elem_of_keys%has_set_of. by apply (proj1 (none_in_spec _ _) Hfresh l Hl).
Qed.

Ltac calculate := lazy; reflexivity.

(** Takes every hit, and no cutoff. *)
Ltac derive :=
  lazy;
  lazymatch goal with
  | |- _ = _ => reflexivity
  | |- stable _ (State ?α _ _ _) (Mod _) _ _ _ =>
      let l := eval vm_compute in (unused α) in eapply (Stable_Mod _ _ _ _ _ l); derive
  | |- stable_expr _ (State ?α _ _ _) _ ?β (Return _) _ _ _ =>
      let fresh := eval vm_compute in (unused_copies α β) in
      first [eapply StableExpr_ReturnHit; [calculate|..]|eapply StableExpr_ReturnMiss with (copies := fresh)]; derive
  | |- changeable_expr _ (State ?α _ _ _) _ ?β _ (Return _) _ _ =>
      let fresh := eval vm_compute in (unused_copies α β) in
      first [eapply ChangeableExpr_ReturnHit; [calculate|..]|eapply ChangeableExpr_ReturnMiss with (copies := fresh)];
      derive
  | |- copying _ _ _ _ _ => eapply copying_by_computation; calculate
  | |- changeable_propagation _ _ _ (TRead _ _ _) _ _ =>
      first [eapply ChangeablePropagation_ReadNoCh; [calculate|]|eapply ChangeablePropagation_ReadCh]; derive
  | |- value_typing _ _ (Var _) _ => first [apply ValueTyping_Var; calculate|apply ValueTyping_Resource; calculate]
  | |- _ => econstructor; derive
  end.

(** A store typing for a store that is given as a list. *)
Lemma well_typed_by_list t A (cells : list (loc * (value * type))) (Σ := put_all (prod_map id snd <$> cells) Nothing) :
  stable_typing Σ [] t A → is_source t = true →
  Forall (λ '(_, (v, B)), value_typing Σ [] v B ∧ is_source_value v = true) cells →
  well_typed t (put_all (prod_map id fst <$> cells) Nothing).
Proof.
  intros Ht Hsource Hcells. exists Σ, A. split_and!; [done..|]. intros l. unfold Σ at 2. clearbody Σ. clear Ht.
  induction Hcells as [|[k [v B]] cells ? _ IH]; csimpl; [constructor|].
  rewrite !get_put. destruct (Pos.eqb l k); [by constructor|done].
Qed.
