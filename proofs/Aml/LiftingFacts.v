(** Lifting is a partial function with location-free results (section 2.2), and the pure semantics is
    deterministic (section 2.4). So [e↑σ], [reach(e, σ)] and "the" pure result mean something. *)

From Adjudge.Aml Require Export Confined.

(** What the last rule of a derivation says, for the values that several rules might seem to fit. *)
Local Lemma well_formed_inject σ side v e' L :
  well_formed σ (Value (inject side v)) e' L →
  ∃ v', e' = Value (inject side v') ∧ well_formed σ (Value v) (Value v') L.
Proof.
  destruct side; inversion 1 as [| | |[]| | | | | | | | | | |]; simplify_eq/=; eauto.
Qed.

Theorem well_formed_unique σ e e1 L1 e2 L2 :
  well_formed σ e e1 L1 → well_formed σ e e2 L2 → e1 = e2 ∧ L1 ≡ L2.
Proof.
  intros Hfirst. revert e2 L2.
  induction Hfirst; repeat match goal with H : well_formed _ _ _ _ |- _ => clear H end;
    intros other reached Hsecond;
    first [ apply well_formed_inject in Hsecond as (? & -> & ?)
          | inversion Hsecond as [| | |[]| | | | | | | | | | |]; clear Hsecond; simplify_eq/= ];
    repeat match goal with
           | IH : ∀ _ _, well_formed _ ?e _ _ → _, H : well_formed _ ?e _ _ |- _ =>
               destruct (IH _ _ H) as [? ?]; clear IH H
           end;
    (split; [congruence | by_sets]).
Qed.

Corollary lifted_value_unique σ v v1 L1 v2 L2 :
  well_formed σ (Value v) (Value v1) L1 → well_formed σ (Value v) (Value v2) L2 → v1 = v2.
Proof. intros Hfirst Hsecond. by destruct (well_formed_unique _ _ _ _ _ _ Hfirst Hsecond) as [[= ->] _]. Qed.

Theorem lifted_location_free σ e e' L : well_formed σ e e' L → locations e' = [].
Proof. induction 1 as [[]| | |[]| | | | | | | | | | |]; simpl in *; by rewrite ?app_nil. Qed.

Theorem pure_deterministic e v1 v2 : pure e v1 → pure e v2 → v1 = v2.
Proof.
  intros Hfirst. revert v2.
  induction Hfirst as [| | | | | | |e1 e2 v1 v2 _ IH1 _ IH2| | |]; intros other Hsecond;
    inversion Hsecond; simplify_eq/=; auto.
  apply IH2. by erewrite IH1.
Qed.
