(** From end to end: convert any program, run it, change its store, propagate, and get the results of the
    reference machine for the source program. *)

From Adjudge Require Import StrategyFacts.
From Adjudge.Il Require Export Agreement DpsAgnostic DpsConverse.

(** * The strategy allocates no location that an input mentions *)

Local Notation below bound := (λ l : loc, (l < bound)%positive).

Local Definition block_within (P : loc → Prop) (b : block) : Prop :=
  ∀ size cells key w, b = Block size cells → get key cells = Some w → word_within P w.

Local Notation change_within P := (Forall (λ entry : loc * block, block_within P entry.2)).

Local Lemma elem_of_in_cells l cells found : l ∈ found ∨ Loc l ∈ cells.*2 → l ∈ in_cells cells found.
Proof.
  revert found.
  induction cells as [|[? []] cells IH]; intros found; csimpl; rewrite ?elem_of_nil, ?elem_of_cons;
    [tauto|intros; apply IH; rewrite ?elem_of_cons; naive_solver..].
Qed.

Local Lemma elem_of_in_bindings x l bindings : (x, Word (Loc l)) ∈ bindings → l ∈ in_bindings bindings.
Proof. induction bindings as [|[? [[]|]] ? ?]; simpl; rewrite ?elem_of_nil, ?elem_of_cons; naive_solver. Qed.

Local Lemma member_below l ls bound top : (above ls bound ≤ top)%positive → l ∈ ls → (l < top)%positive.
Proof. intros ? ?%(above_member _ bound). lia. Qed.

Local Lemma above_blocks_within c bound top :
  (above_blocks c bound ≤ top)%positive → (bound ≤ top)%positive ∧ change_within (below top) c.
Proof.
  revert bound. induction c as [|[l [|size cells]] c IH]; intros bound; cbn [above_blocks]; [done|..];
    intros [Htop ?]%IH; (split; [by etrans; [apply above_bound|exact Htop]|constructor; [|done]]); [done|].
  intros ? ? key [|k] [= <- <-] Hcell%elem_of_entries; [done|].
  apply (member_below _ _ _ _ Htop), elem_of_in_cells. right. apply (elem_of_list_fmap_1 snd _ _ Hcell).
Qed.

Local Lemma above_changes_within changes bound top :
  (above_changes changes bound ≤ top)%positive →
  (bound ≤ top)%positive ∧ Forall (change_within (below top)) changes.
Proof.
  revert bound. induction changes as [|c changes IH]; intros bound; [done|].
  intros [[? ?]%above_blocks_within ?]%IH. auto.
Qed.

Local Lemma first_fresh_within σ ρ changes :
  let P := below (first_fresh σ ρ changes) in
  store_within P σ ∧ environment_within P ρ ∧ Forall (change_within P) changes.
Proof.
  destruct (above_changes_within _ _ _ (Pos.le_refl (first_fresh σ ρ changes))) as [Hρ [Hσ ?]%Forall_cons].
  rewrite Forall_forall in Hσ. split_and!; [| |done].
  - intros ? ? ? ? ? Hblock%elem_of_entries%Hσ. by eapply Hblock.
  - intros ? [|l] ?%elem_of_entries; [done|]. by eapply (member_below _ _ _ _ Hρ), elem_of_in_bindings.
Qed.

Local Lemma put_all_within P c σ : change_within P c → store_within P σ → store_within P (put_all c σ).
Proof.
  intros Hc Hσ. induction Hc as [|[l b] c Hb _ IH]; [done|]. intros k size cells key w. simpl.
  rewrite get_put.
  case_match; [intros [= ->]; by eapply Hb|apply IH].
Qed.

Lemma run_allocates_unmentioned fuel m σ ρ e changes r :
  Completed r ∈ run fuel m σ ρ e changes →
  inputs_within (λ l, l ∉ allocated_in (final_trace r)) (input r) ρ (Expr e).
Proof.
  intros Hin. pose proof Hin as (_ & _ & _ & Htaken)%run_spec.
  destruct (first_fresh_within σ ρ changes) as (Hcells & Hρ & Hchanges). rewrite Forall_forall in Hchanges.
  apply (inputs_within_mono (below (first_fresh σ ρ changes))); [intros l ? ?%Htaken; lia|].
  split; [|done]. clear Htaken. revert r Hin. apply run_induction; [by intros r ->|].
  intros last c r _ ? ? [-> _]. auto using put_all_within.
Qed.

Lemma big_step_allocates m σ ρ e T σ' ws l :
  big_step m σ ρ e T σ' ws → l ∉ allocated_in T → is_Some (get l σ') → is_Some (get l σ).
Proof.
  induction 1 as [|? ? ? ? ? ? ? ? ? ? ? _ Hnew _ IH| |? ? ? ? ? ? ? k ? ? ? ? ? ? _ _ _ Hnew _ IH| | | |];
    simpl;
    rewrite ?not_elem_of_cons, ?not_elem_of_app; try tauto.
  - apply allocate_Some in Hnew as (_ & _ & ->). intros [? ?]. rewrite get_put_other in IH by done. auto.
  - apply assign_inv in Hnew as (? & ? & ? & ? & ->). rewrite get_put in IH.
    destruct (Pos.eqb_spec l k) as [->|]; eauto.
Qed.

(** * The chain *)

(** The conversion leaves the variables of the environment as they are. *)
Local Lemma dps_variables ρ e n ρ' e' x w :
  dps ρ e n = (ρ', e') → get x ρ = Some (Word w) → get x ρ' = Some (Word w).
Proof.
  unfold dps. destruct (dps_bindings _ _ _) eqn:Hρ, (dps_expr _ _ _ _). intros [= -> _].
  rewrite <-(put_all_entries ρ) at 1. revert Hρ. generalize (put_all (program_signatures ρ e) Nothing).
  intros arities. generalize (Pos.succ (first_fresh_name ρ e)). revert ρ'.
  induction (entries ρ) as [|[? []] ? IH]; simpl; intros ρ' next Hρ; repeat case_match; simplify_eq;
    rewrite ?get_put; [done|case_match; by eauto..].
Qed.

(** Nothing is assumed of the program, the store or the changes. *)
Theorem dps_run_agrees ρ e n ρ' e' fuel m σ changes r :
  dps ρ e n = (ρ', e') → Completed r ∈ run fuel m σ ρ' e' changes →
  ∃ σ' ws d, returns (gc (input r)) ρ (Expr e) σ' ws ∧ answer r = [Loc d] ∧ delivers (gc (output r)) d σ' ws.
Proof.
  intros Hdps Hin. destruct (run_allocates_unmentioned _ _ _ _ _ _ _ Hin) as (Hσ%store_within_gc & Hρ & _).
  apply run_agrees in Hin as [Hrun%big_step_balanced Hreturns]; [|intros; by eapply dps_CSA].
  eapply dps_reflects; [done| |done].
  eapply inputs_within_mono; [intros l; apply (big_step_allocates _ _ _ _ _ _ _ l Hrun)|].
  split_and!; [done| |done]. intros ? ? ?. by eapply Hρ, dps_variables.
Qed.
