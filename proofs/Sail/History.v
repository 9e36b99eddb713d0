(** What it means for a SAIL history to record an evaluation, and which memo points it offers. *)

From Adjudge Require Export StrategyFacts.
From Adjudge.Sail Require Export Rules Algorithm.

(** An evaluation without hits, whose memo points hold their true stores, bodies and values. It asks
    nothing of stamps, nor that allocations differ. *)
Inductive records : store → expr → value → store → history → Prop :=
| records_value σ v :
    records σ (Value v) v σ HEmpty
| records_prim σ o v1 v2 v :
    primitive o v1 v2 = Some v → records σ (Prim o v1 v2) v σ HEmpty
| records_apply σ e v2 v σ' h :
    records σ (subst 0 v2 e) v σ' h → records σ (Apply (Fun e) v2) v σ' h
| records_let σ e1 e2 v1 v2 σ1 σ2 h1 h2 :
    records σ e1 v1 σ1 h1 → records σ1 (subst 0 v1 e2) v2 σ2 h2 → records σ (Let e1 e2) v2 σ2 (HLet h1 h2)
| records_mod σ v l :
    records σ (Mod v) (Loc l) (put l v σ) (HMod l v)
| records_read σ l v e σ' start stop h :
    get l σ = Some v → records σ (subst 0 v e) Unit σ' h →
    records σ (Read (Loc l) e) Unit σ' (HRead l v e start stop h)
| records_write σ l v :
    records σ (Write (Loc l) v) Unit (put l v σ) (HWrite l v)
| records_memo σ e v σ' key start stop h :
    records σ e v σ' h → records σ (Memo e) v σ' (HMemo key σ e v start stop h)
| records_fst σ v1 v2 :
    records σ (Fst (Pair v1 v2)) v1 σ HEmpty
| records_snd σ v1 v2 :
    records σ (Snd (Pair v1 v2)) v2 σ HEmpty
| records_case_inl σ v e1 e2 v' σ' h :
    records σ (subst 0 v e1) v' σ' h → records σ (Case (Inl v) e1 e2) v' σ' h
| records_case_inr σ v e1 e2 v' σ' h :
    records σ (subst 0 v e2) v' σ' h → records σ (Case (Inr v) e1 e2) v' σ' h.

Fixpoint memo_points (h : history) : list history :=
  match h with
  | HEmpty | HMod _ _ | HWrite _ _ => []
  | HLet h1 h2 => memo_points h1 ++ memo_points h2
  | HRead _ _ _ _ _ inner => memo_points inner
  | HMemo _ _ _ _ _ _ inner => h :: memo_points inner
  end.

(** A memo point that records what it claims to. *)
Definition truthful (point : history) : Prop :=
  match point with HMemo _ σ body v _ _ h => ∃ σ', records σ body v σ' h | _ => False end.

(** The first premise of [Evaluation_Memo], for a hit on this memo point. *)
Definition reusable (point : history) : Prop :=
  match point with HMemo _ σ body v _ _ h => ∃ k σ', evaluation σ body k v σ' (erase h) | _ => False end.

Lemma records_evaluation σ e v σ' h :
  records σ e v σ' h → NoDup (alloc (erase h)) → ∃ k, evaluation σ e k v σ' (erase h).
Proof.
  induction 1; simpl; rewrite ?NoDup_app; intros Hdistinct; destruct_and? Hdistinct;
    repeat match goal with IH : NoDup _ → _ |- _ => destruct IH; [done|] end;
    eexists; by econstructor.
Qed.

Lemma memo_points_truthful σ e v σ' h : records σ e v σ' h → Forall truthful (memo_points h).
Proof. induction 1; simpl; rewrite ?Forall_app, ?Forall_cons; simpl; eauto. Qed.

Lemma memo_points_distinct h :
  NoDup (alloc (erase h)) → Forall (λ point, NoDup (alloc (erase point))) (memo_points h).
Proof. induction h; simpl; rewrite ?NoDup_app, ?Forall_app, ?Forall_cons; intuition auto. Qed.

Lemma memo_points_reusable σ e v σ' h point :
  records σ e v σ' h → NoDup (alloc (erase h)) → point ∈ memo_points h → reusable point.
Proof.
  intros Htruthful%memo_points_truthful Hdistinct%memo_points_distinct Hin.
  rewrite Forall_forall in Htruthful, Hdistinct. specialize (Htruthful _ Hin). specialize (Hdistinct _ Hin).
  destruct point; try done. destruct Htruthful as [? [k ?]%records_evaluation]; simpl; eauto.
Qed.

Lemma offers_index h later point :
  offers (index h later) point → point ∈ memo_points h ∨ offers later point.
Proof.
  revert later. induction h as [|? IH1 ? IH2| | | |? ? ? ? ? ? ? IH]; intros later; simpl; auto.
  - rewrite elem_of_app. intros [?|[?|?]%IH2]%IH1; auto.
  - rewrite elem_of_cons. intros [?|[?|?]%IH]%offers_remember; auto.
Qed.

Lemma offers_memo_points h point : offers (index h Nothing) point → point ∈ memo_points h.
Proof. by intros [?|?%offers_nothing]%offers_index. Qed.

Lemma match_memo_spec bucket_key memos e from limit point v stop :
  match_memo (bucket bucket_key memos) e from limit = Some (point, v, stop) →
  offers memos point ∧ ∃ key σ start h, point = HMemo key σ e v start stop h ∧ from ≤ start ∧ stop ≤ limit.
Proof.
  induction (offers_bucket bucket_key memos) as [|[] rest]; simpl; [done|auto..].
  repeat case_match; auto. intros [= <- <- <-]. subst. eauto 10 using leb_complete.
Qed.
