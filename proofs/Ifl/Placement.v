(** What the algorithm keeps true of its stores and traces: where their locations lie, and that the keys of
    the memo nodes that may be reused are known. *)

From Adjudge Require Import Fresh.
From Adjudge.Ifl Require Export Algorithm.

Definition between (lowest top l : loc) : Prop := (lowest ≤ l < top)%positive.

(** Each location that [T] allocates or copies into meets [P], and each memo node meets [Q]. *)
Fixpoint nodes_meet (P : loc → Prop) (Q : nat → branch → Prop) (T : trace) : Prop :=
  match T with
  | TEmpty | TWrite => True
  | TMod l inside => P l ∧ nodes_meet P Q inside
  | TLet T1 T2 => nodes_meet P Q T1 ∧ nodes_meet P Q T2
  | TRead _ _ inside => nodes_meet P Q inside
  | TMemo m β _ copies inside => Q m β ∧ Forall P copies ∧ nodes_meet P Q inside
  end.

Definition placed (lowest top : loc) : trace → Prop := nodes_meet (between lowest top) (λ _ _, True).

Definition reusable (lowest top : loc) (keys : location_set) : trace → Prop :=
  nodes_meet (between lowest top) (λ m β, has (memo_key m β) keys = true).

Lemma nodes_meet_weaken (P P' : loc → Prop) (Q Q' : nat → branch → Prop) T :
  nodes_meet P Q T → (∀ l, P l → P' l) → (∀ m β, Q m β → Q' m β) → nodes_meet P' Q' T.
Proof. intros Hall HP HQ. induction T; simpl in *; intuition eauto using Forall_impl. Qed.

Lemma all_between_later lowest top top' ls :
  Forall (between lowest top) ls → (top ≤ top')%positive → Forall (between lowest top') ls.
Proof. intros Hall ?. apply (Forall_impl _ _ _ Hall). unfold between. lia. Qed.

Lemma placed_later lowest top top' T : placed lowest top T → (top ≤ top')%positive → placed lowest top' T.
Proof. intros Hplaced ?. apply (nodes_meet_weaken _ _ _ _ _ Hplaced); [unfold between; lia|done]. Qed.

Lemma placed_alloc lowest top T : placed lowest top T → Forall (between lowest top) (alloc T).
Proof. unfold placed. induction T; simpl; rewrite ?Forall_app; intuition. Qed.

Lemma placed_copy_trace lowest top ls copies :
  Forall (between lowest top) copies → placed lowest top (copy_trace ls copies).
Proof. intros Hall. revert ls. induction Hall; intros [|? ?]; unfold placed in *; simpl; auto. Qed.

Lemma memo_keys_grow T keys key : has key keys = true → has key (memo_keys T keys) = true.
Proof. revert keys. induction T; intros keys ?; simpl; auto. apply IHT, has_put. auto. Qed.

Lemma reusable_memo_keys lowest top T keys : placed lowest top T → reusable lowest top (memo_keys T keys) T.
Proof.
  unfold placed, reusable. revert keys. induction T as [| |T1 IH1 T2 IH2| | |]; intros keys; simpl; intuition.
  - eapply nodes_meet_weaken; [by apply (IH1 keys)|done|]. intros ? ?. apply memo_keys_grow.
  - apply memo_keys_grow, has_put. auto.
Qed.

(** Look-up gives a part of the trace and a remainder of it. *)
Lemma look_up_meets P Q m β T :
  nodes_meet P Q T →
  nodes_meet P Q (snd (look_up m β T)) ∧
  match fst (look_up m β T) with
  | TEmpty => True
  | (TMemo _ _ _ _ _) as found => Q m β ∧ nodes_meet P Q found
  | _ => False
  end.
Proof.
  induction T as [| |T1 IH1 T2 IH2| | |m' β']; cbn [look_up nodes_meet]; try (simpl; tauto).
  - intros [Hfirst%IH1 Hsecond]. destruct (look_up m β T1) as [[] ?]; simpl in *; tauto.
  - destruct (Nat.eqb_spec m m') as [<-|]; [destruct (branch_eq_dec β β') as [<-|]|]; simpl; tauto.
Qed.

Lemma find_memo_spec lowest top keys m β R :
  reusable lowest top keys R →
  match find_memo keys m β R with
  | Some (Found result copies T R') =>
      look_up m β R = (TMemo m β result copies T, R') ∧
      reusable lowest top keys (TMemo m β result copies T) ∧ reusable lowest top keys R'
  | None => fst (look_up m β R) = TEmpty
  end.
Proof.
  intros [Hrest Hfound]%(look_up_meets _ _ m β). unfold find_memo.
  destruct (look_up m β R) as [[] R'] eqn:Hlook; try done; [by destruct (has _ _)|].
  destruct (look_up_key _ _ _ _ _ _ _ _ _ Hlook) as [-> ->]. destruct Hfound as [-> ?]. done.
Qed.

Lemma fresh_copies_spec ls first copies top :
  fresh_copies ls first = (copies, top) → (first ≤ top)%positive ∧ NoDup copies ∧ Forall (between first top) copies.
Proof.
  revert first copies. induction ls as [|l ls IH]; intros first copies; simpl.
  - intros [= <- <-]. split_and!; [lia|constructor..].
  - destruct (fresh_copies ls (Pos.succ first)) as [later ?] eqn:Hlater. intros [= <- ->].
    destruct (IH _ _ Hlater) as (? & ? & Hall). rewrite NoDup_cons, Forall_cons, Forall_forall in *.
    unfold between in *. split_and!; try (done || lia); first [intros ?%Hall | intros ? ?%Hall]; lia.
Qed.

Lemma domain_below_copy_into lowest top top' ls copies α α' :
  copy_into ls copies α = Some α' → domain_below top α → Forall (between lowest top') copies →
  (top ≤ top')%positive → domain_below top' α'.
Proof.
  intros Hcopy Hα Hall ?. revert ls α' Hcopy.
  induction Hall as [|l' copies [_ ?] _ IH]; intros [|l ls] α'; simpl; try done.
  - intros [= <-] l ?%Hα. lia.
  - destruct (get l α), (copy_into ls copies α) eqn:Hrest; try done. intros [= <-].
    eapply domain_below_put; [by eapply IH|lia..].
Qed.
