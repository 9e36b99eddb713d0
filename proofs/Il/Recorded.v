(** What a trace says about the expression that left it, whatever the store now holds. *)

From Adjudge.Il Require Export BigStep Agnosticism.

(** [big_step] without stores: reads take their words from the trace. The body of each [update] is known to
    return the same words from any store, which is what CSA gives. *)
Inductive recorded (m : variant) : environment → expr → trace → list word → Prop :=
| recorded_silent ρ e ρ' e' T ws :
    silent ρ e = Some (ρ', e') →
    recorded m ρ' e' T ws →
    recorded m ρ e T ws
| recorded_alloc ρ x a e n l T ws :
    word_of ρ a = Some (Int n) →
    recorded m (extend x (Word (Loc l)) ρ) e T ws →
    recorded m ρ (Store x (Alloc a) e) (AAlloc l n :: T) ws
| recorded_read ρ x a1 a2 e l n w T ws :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) →
    recorded m (extend x (Word w) ρ) e T ws →
    recorded m ρ (Store x (Read a1 a2) e) (ARead l n w :: T) ws
| recorded_write ρ x a1 a2 a3 e l n w T ws :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) → word_of ρ a3 = Some w →
    recorded m (extend x (Word (Int 0)) ρ) e T ws →
    recorded m ρ (Store x (Write a1 a2 a3) e) (AWrite l n w :: T) ws
| recorded_memo ρ e T ws :
    recorded m ρ e T ws →
    recorded m ρ (Memo e) (AMemo (keep m ρ e) e :: T) ws
| recorded_update ρ e T ws :
    (∀ σ σ' vs, returns σ ρ (Expr e) σ' vs → vs = ws) →
    recorded m ρ e T ws →
    recorded m ρ (Update e) (AUpdate (keep m ρ e) e :: T) ws
| recorded_push ρ f e T1 vs ρ' e' T2 ws :
    recorded m ρ e T1 vs →
    enter ρ f vs = Some (ρ', e') →
    recorded m ρ' e' T2 ws →
    recorded m ρ (Push f e) (APush T1 :: T2) ws
| recorded_pop ρ results ws :
    words_of ρ results = Some ws →
    recorded m ρ (Pop results) [AVals ws] ws.

(** What follows each memo point, at any depth, is a record of its body. Unlike [recorded], this survives
    undoing and rewinding. *)
Inductive reusable (m : variant) : trace → Prop :=
| reusable_nil :
    reusable m []
| reusable_memo ρ e T ws :
    recorded m ρ e T ws → reusable m T → reusable m (AMemo (keep m ρ e) e :: T)
| reusable_push T1 T2 :
    reusable m T1 → reusable m T2 → reusable m (APush T1 :: T2)
| reusable_other t T :
    match t with AMemo _ _ | APush _ => False | _ => True end → reusable m T → reusable m (t :: T).

Fixpoint reusable_marks (m : variant) (Π : context) : Prop :=
  match Π with
  | [] => True
  | (BoxPlus T | BoxMinus T) :: outer => reusable m T ∧ reusable_marks m outer
  | _ :: outer => reusable_marks m outer
  end.

Definition all_reusable (m : variant) (c : traced) : Prop :=
  let 'Traced Π T _ _ _ _ := c in reusable_marks m Π ∧ reusable m T.

Lemma recorded_reusable m ρ e T ws : recorded m ρ e T ws → reusable m T.
Proof. induction 1; eauto using reusable. Qed.

Lemma reusable_tail m t T : reusable m (t :: T) → reusable m T.
Proof. by inversion 1. Qed.

Lemma reusable_pushed m T1 T2 : reusable m (APush T1 :: T2) → reusable m T1.
Proof. by inversion 1. Qed.

Lemma rewinding_reusable m Π T G Π' T' G' :
  rtc rewinding (Rewinder Π T G) (Rewinder Π' T' G') →
  reusable_marks m Π → reusable m T → reusable_marks m Π' ∧ reusable m T'.
Proof.
  revert T G. induction Π as [|? Π IH]; intros T G [?|(? & Hstep & Hrest)]%rtc_inv Hmarks ?; simplify_eq;
    try done; inversion Hstep; simplify_eq/=; apply (IH _ _ Hrest); intuition auto using reusable_push.
Qed.

Lemma tracing_reusable m c c' : tracing m c c' → all_reusable m c → all_reusable m c'.
Proof.
  destruct 1; intros [Hmarks HT]; simpl in *;
    try match goal with Hback : rtc rewinding _ _ |- _ =>
      apply (rewinding_reusable m) in Hback; [|done..] end;
    simpl in *; intuition eauto using reusable_tail, reusable_pushed, reusable_nil.
Qed.
