(** The function [look_up] computes the relation [finds]. *)

From Adjudge.Ifl Require Export Rules.

Lemma look_up_let m β T T' :
  look_up m β (TLet T T') =
  match fst (look_up m β T) with
  | TEmpty => look_up m β T'
  | found => (found, TLet (snd (look_up m β T)) T')
  end.
Proof. simpl. by destruct (look_up m β T) as [[] ?]. Qed.

Lemma look_up_sound m β T : finds m β T (fst (look_up m β T)) (snd (look_up m β T)).
Proof.
  induction T as [| |T IH T' IH'| | |m' β' result copies T IH]; try by constructor.
  - rewrite look_up_let.
    destruct (fst (look_up m β T)); first [by eapply LookUp_LetRight | by apply LookUp_LetLeft].
  - simpl. destruct (Nat.eqb_spec m m') as [<-|?]; [destruct (branch_eq_dec β β') as [<-|?]|].
    + apply LookUp_MemoMatch.
    + apply LookUp_MemoInside; auto.
    + apply LookUp_MemoInside; auto.
Qed.

Lemma look_up_complete m β T T1 T2 : finds m β T T1 T2 → look_up m β T = (T1, T2).
Proof.
  induction 1 as [| | | |T T' T1 T2 _ IH ?|T T' T0 T1 T2 _ IH| |m' β' ? ? ? ? ? Hother]; simpl; try done.
  - rewrite IH. by destruct T1.
  - by rewrite IH.
  - rewrite Nat.eqb_refl. by destruct (branch_eq_dec β β).
  - destruct (Nat.eqb_spec m m'), (branch_eq_dec β β'), Hother; done.
Qed.

Theorem look_up_spec m β T T1 T2 : finds m β T T1 T2 ↔ look_up m β T = (T1, T2).
Proof.
  split; [apply look_up_complete|]. intros Hfound. pose proof (look_up_sound m β T) as Hfinds.
  by rewrite Hfound in Hfinds.
Qed.
