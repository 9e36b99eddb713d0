(** Corollary 4.4 and Lemma 4.7: a memo hit gives nothing that a plain run could not give, in as few steps.
    Neither needs the paper's hypothesis that the term is closed. *)

From Adjudge.Sail Require Export HitFree.

Lemma hit_free_evaluation σ e k v σ' T : hit_free σ e k v σ' T → evaluation σ e k v σ' T.
Proof. induction 1; eauto using evaluation. Qed.

(** * A miss is a hit that picks the current store *)

Lemma hit_free_propagation σ e k v σ' T : hit_free σ e k v σ' T → propagation σ T 0 σ' T.
Proof. induction 1; eauto using propagation, (λ σ T1 T2, Propagation_Let σ T1 T2 0 0). Qed.

(** The premises of [Evaluation_Memo] for [σ0 = σ], with the step count of the miss. *)
Theorem miss_is_hit σ e k v σ' T :
  hit_free σ e k v σ' T → evaluation σ e k v σ' T ∧ propagation σ T 0 σ' T.
Proof. eauto using hit_free_evaluation, hit_free_propagation. Qed.

Theorem hit_in_same_store_is_miss σ e k0 v σ0' T0 k σ' T :
  hit_free σ e k0 v σ0' T0 → propagation σ T0 k σ' T → k = 0 ∧ σ' = σ0' ∧ T = T0.
Proof.
  intros Hrun. revert k σ' T.
  induction Hrun; intros j τ U Hpropagate; auto; inversion Hpropagate; simplify_eq;
    repeat match goal with
    | IH : ∀ _ _ _, propagation ?σ ?T _ _ _ → _, Hpart : propagation ?σ ?T _ _ _ |- _ =>
        destruct (IH _ _ _ Hpart) as (-> & -> & ->); clear IH
    end; done.
Qed.

(** * Removing the hits *)

Local Definition hit_free_within σ e k v σ' T := ∃ j, j ≤ k ∧ hit_free σ e j v σ' T.

(** What a propagation of [T] achieves: it stands for a new run of any term that left [T]. *)
Local Definition reruns σ T k σ' T' :=
  ∀ σ0 e k0 v σ0', hit_free σ0 e k0 v σ0' T → hit_free_within σ e (k0 + k) v σ' T'.

Local Ltac apply_same_rule :=
  repeat match goal with Hwithin : hit_free_within _ _ _ _ _ _ |- _ => destruct Hwithin as (? & ? & ?) end;
  eexists; split; [|econstructor; eassumption]; lia.

(** Pure steps leave no mark in a trace, so each rule of propagation needs an induction on the old run. *)
Local Ltac follow_old_run :=
  let Hold := fresh in let Htrace := fresh in
  intros ? ? ? ? ? Hold;
  match type of Hold with hit_free _ _ _ _ _ ?T => remember T eqn:Htrace in Hold end;
  induction Hold; try discriminate Htrace;
  try match goal with IH : _ = _ → hit_free_within _ _ _ _ _ _ |- _ => specialize (IH Htrace) end;
  simplify_eq;
  repeat match goal with
  | Hreruns : reruns _ ?T _ _ _, Hrun : hit_free _ _ _ _ _ ?T |- _ => specialize (Hreruns _ _ _ _ _ Hrun)
  end.

Local Lemma remove_hits :
  (∀ σ e k v σ' T, evaluation σ e k v σ' T → hit_free_within σ e k v σ' T) ∧
  (∀ σ T k σ' T', propagation σ T k σ' T' → reruns σ T k σ' T').
Proof.
  apply judgments_ind.
  8: { intros σ σ0 e k0 k v σ0' σ' T0 T _ (j & Hfewer & Hold) _ Hreruns.
       specialize (Hreruns _ _ _ _ _ Hold). apply_same_rule. }
  1-12: intros; apply_same_rule.
  all: intros; follow_old_run; apply_same_rule.
Qed.

(** Lemma 4.7. The paper lets the trace differ; it can stay the same. *)
Theorem complete_memo_elimination σ e k v σ' T :
  evaluation σ e k v σ' T → ∃ j, j ≤ k ∧ hit_free σ e j v σ' T.
Proof. apply remove_hits. Qed.

(** Corollary 4.4. *)
Theorem memo_elimination σ0 e j1 v σ0' T σ j2 σ' T' :
  evaluation σ0 e j1 v σ0' T → propagation σ T j2 σ' T' →
  ∃ j, j ≤ j1 + j2 ∧ evaluation σ e j v σ' T'.
Proof.
  intros (j0 & Hfewer & Hold)%complete_memo_elimination Hreruns%remove_hits.
  destruct (Hreruns _ _ _ _ _ Hold) as (j & Hbound & Hnew).
  exists j. split; [lia | by apply hit_free_evaluation].
Qed.
