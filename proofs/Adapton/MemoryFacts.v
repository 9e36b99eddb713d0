(** What it takes for a memory to be an index of some knowledge, and what keeps it one. *)

From Adjudge Require Export StrategyFacts.
From Adjudge.Adapton Require Export Memory Shape.
From Adjudge.Adapton Require Import Conditions.

(** [force-prop] may start from [t], and no effect is lost by that. *)
Definition reusable (K : list trace) (t : trace) : Prop :=
  known t K ∧ ∃ e T, t = forced e T ∧ shape false e T.

Record indexes (K : list trace) (σ : store) (m : memory) : Prop := {
  indexes_forces t : offers (forces m) t → reusable K t;
  indexes_checked t : offers (checked m) t → reusable K t ∧ checking σ t;
  indexes_fresh : domain_below (unused m) σ
}.

Lemma recall_spec e key memos r T : recall e (bucket key memos) = Some (r, T) → offers memos (TForce e r T).
Proof.
  intros Hfound. exists key. induction (bucket key memos) as [|t rest IH]; [done|].
  destruct t as [| |e1 r1 T1|]; simpl in Hfound; try (right; by auto).
  destruct (same_expr e1 e) eqn:Hsame; [|right; by auto]. apply same_expr_spec in Hsame. simplify_eq. left.
Qed.

Lemma indexes_more K K' σ m : indexes K σ m → (∀ t, known t K → known t K') → indexes K' σ m.
Proof.
  intros [Hforces Hchecked ?] Hmore. split; [| |done]; unfold reusable.
  - intros t [? ?]%Hforces. auto.
  - intros t [[? ?] ?]%Hchecked. auto.
Qed.

(** Shows that a memory indexes knowledge which has all that it is known to index. *)
Ltac knows_more Hindexes :=
  apply (indexes_more _ _ _ _ Hindexes); intros ?; rewrite ?known_cons; cbn [within forced]; clear; tauto.

Lemma indexes_file K σ m key e T :
  indexes K σ m → known (forced e T) K → shape false e T → checking σ T →
  indexes K σ (file key (forced e T) m).
Proof.
  intros [Hforces Hchecked ?] ? ? ?. assert (reusable K (forced e T)) by (split; eauto).
  split; [| |done]; intros t [->|?]%offers_remember; auto. split; [done|by constructor].
Qed.

Lemma indexes_force K σ m key e T :
  indexes (T :: K) σ m → shape false e T → checking σ T → indexes (forced e T :: K) σ (file key (forced e T) m).
Proof. intros Hm ? ?. apply indexes_file; [knows_more Hm|apply known_newest|done..]. Qed.

Lemma indexes_learn K σ T :
  checking σ T → (∀ e r body, within (TForce e r body) T → known (TForce e r body) K ∧ shape false e body) →
  ∀ m, indexes K σ m → indexes K σ (learn T m).
Proof.
  induction 1 as [|T1 T2 _ IH1 _ IH2|e r T <- Hchecks IH|a e T _ _ IH]; cbn [within learn]; intros Hinside m Hm.
  - done.
  - apply IH2, IH1, Hm; auto.
  - case_match; [done|]. destruct (Hinside e (trm T) T); [by left|]. apply indexes_file; auto.
  - apply IH, Hm; auto.
Qed.

Lemma indexes_propagated K σ m e T :
  indexes K σ m → shape false e T → checking σ T → indexes (forced e T :: K) σ (learn (forced e T) m).
Proof.
  intros Hm Hshape ?. apply indexes_learn; [by constructor| |knows_more Hm].
  intros e' r body Hinside. split; [apply known_cons; by left|].
  eapply shape_within, Hinside. by apply (shape_force _ Inner).
Qed.

Lemma indexes_written K σ m a e : indexes K σ m → indexes K (put a e σ) (written a m).
Proof. intros [? _ ?]. split; [done|by intros ? ?%offers_nothing|eapply domain_below_put; [done|simpl; lia..]]. Qed.
