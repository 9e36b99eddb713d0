(** Theorems 3.1 to 4.3 fail as the 2013 technical report states them, and each part of their repairs is needed.
    docs/errata.md says how much each failure matters. *)

From Adjudge.Adapton Require Export Examples.

(** ** Subject reduction *)

(** Theorems 3.1 and 4.2, with a [condition] on the run and a way for the result to be [typed]. *)
Definition claim_3_1 (condition : trie type → store → store → Prop) (typed : trie type → expr → type → Prop) :=
  ∀ Σ σ1 e C n σ2 r,
    store_typing Σ [] σ1 → typing Σ [] e C → basic σ1 e n σ2 r → condition Σ σ1 σ2 →
    ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ typed Σ' r C.

Definition claim_4_2 ed (condition : trie type → store → store → Prop) (typed : trie type → expr → type → Prop) :=
  ∀ Σ K σ1 e C n σ2 T,
    knowledge ed Σ [] K → store_typing Σ [] σ1 → typing Σ [] e C → incremental ed K σ1 e n σ2 T →
    condition Σ σ1 σ2 → ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ typed Σ' (trm T) C.

Lemma claim_4_2_claim_3_1 ed condition typed : claim_4_2 ed condition typed → claim_3_1 condition typed.
Proof.
  intros Hclaim Σ σ1 e C n σ2 r Hσ He (T & Hrun & <-)%(basic_incremental ed []).
  eapply Hclaim; [constructor|done..].
Qed.

(** [ref (ret ())] picks an address at which the context expects an integer. *)
Lemma subject_reduction_needs_spares typed : ¬ claim_3_1 (λ _ _ _, True) typed.
Proof.
  intros Hclaim.
  destruct (Hclaim (only inner_int) Nothing (Ref skip) (TyProducer Outer (TyRef inner_unit)) 0 (only skip)
              (Ret (Loc 1%positive))) as (Σ' & HΣ%extension_substore & Hok%store_typing_spec & _);
    [by repeat constructor..|].
  destruct (Hok 1%positive skip eq_refl) as (C & HC & Hskip).
  rewrite (HΣ 1%positive inner_int eq_refl) in HC. injection HC as <-.
  inversion Hskip as [| |???? Hunit| | | | | | | | | | | |]. inversion Hunit.
Qed.

(** [inner (fn x => force_inner x)] is a function of the outer layer, and its result is not. *)
Lemma subject_reduction_needs_fits : ¬ claim_3_1 spares (λ Σ, typing Σ []).
Proof.
  intros Hclaim. set (f := Lam (Force Inner (Var 0))).
  destruct (Hclaim Nothing Nothing (RunInner f) (coerce Outer (TyArrow Plain (TyThunk inner_unit) inner_unit))
              0 Nothing f) as (Σ' & _ & _ & Hf);
    [constructor|apply Typing_Inner; by repeat constructor|by repeat constructor|apply spares_nothing|].
  inversion Hf as [|???? Hbody| | | | | | | | | | | | |]. by inversion Hbody.
Qed.

Lemma printed_subject_reduction_fails :
  ¬ ∀ Σ σ1 e C n σ2 r,
      store_typing Σ [] σ1 → typing Σ [] e C → basic σ1 e n σ2 r →
      ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ typing Σ' [] r C.
Proof. intros Hclaim. apply subject_reduction_needs_fits. intros Σ **. by eapply Hclaim. Qed.

Lemma printed_incremental_subject_reduction_fails ed :
  ¬ ∀ Σ K σ1 e C n σ2 T,
      knowledge ed Σ [] K → store_typing Σ [] σ1 → typing Σ [] e C → incremental ed K σ1 e n σ2 T →
      ∃ Σ', extension Σ [] Σ' [] ∧ store_typing Σ' [] σ2 ∧ typing Σ' [] (trm T) C.
Proof.
  intros Hclaim. apply subject_reduction_needs_fits, (claim_4_2_claim_3_1 ed). intros Σ **. by eapply Hclaim.
Qed.

(** ** Purity and determinism *)

(** The context promises an integer, and the store holds [ref (ret ())]. *)
Lemma leaf_allocates a :
  get a (only (Ref skip)) = None →
  basic (only (Ref skip)) leaf 1 (put a skip (only (Ref skip))) (Ret (Loc a)).
Proof. intros Hfresh. eapply (Basic_Get _ _ _ _ 0); [done|by apply Basic_Ref]. Qed.

Lemma printed_purity_fails :
  ¬ ∀ Σ σ1 e C n σ2 r, typing Σ [] e C → layer_of C = Some Inner → basic σ1 e n σ2 r → σ1 = σ2.
Proof.
  intros Hclaim. destruct leaf_typed as [Hleaf Hlayer].
  discriminate (Hclaim _ _ _ _ _ _ _ Hleaf Hlayer (leaf_allocates 2%positive eq_refl)).
Qed.

Lemma printed_determinism_fails :
  ¬ ∀ Σ σ1 e C n σ2 r2 σ3 r3,
      typing Σ [] e C → layer_of C = Some Inner → basic σ1 e n σ2 r2 → basic σ1 e n σ3 r3 → σ2 = σ3 ∧ r2 = r3.
Proof.
  intros Hclaim. destruct leaf_typed as [Hleaf Hlayer].
  by destruct (Hclaim _ _ _ _ _ _ _ _ _ Hleaf Hlayer
                 (leaf_allocates 2%positive eq_refl) (leaf_allocates 3%positive eq_refl)).
Qed.

(** ** Blind evaluation and soundness *)

(** The costs differ even when every other hypothesis of the repair holds. *)
Lemma blind_costs_differ ed :
  ¬ ∀ Σ σ1 e C n σ2 T,
      store_typing Σ [] σ1 → typing Σ [] e C → incremental ed [] σ1 e n σ2 T → spares Σ σ1 σ2 →
      basic σ1 e n σ2 (trm T).
Proof.
  intros Hclaim.
  pose proof (Hclaim _ _ _ _ _ _ _ (holding_ok 1) twice_typed (twice_incremental ed) (λ _ _, id)) as Hcheap.
  by apply twice_deterministic in Hcheap as (_ & _ & ?).
Qed.

Lemma printed_blind_equivalence_fails ed :
  ¬ ∀ σ1 e n σ2 T, incremental ed [] σ1 e n σ2 T → basic σ1 e n σ2 (trm T).
Proof. intros Hclaim. apply (blind_costs_differ ed). auto. Qed.

Lemma basic_bind_inv σ1 e1 e2 n σ3 r :
  basic σ1 (Bind e1 e2) n σ3 r → ∃ σ2 v n1 n2, basic σ1 e1 n1 σ2 (Ret v) ∧ basic σ2 (subst 0 v e2) n2 σ3 r.
Proof. inversion 1; [done|eauto 6]. Qed.

Lemma basic_force_inv σ1 ℓ e n σ2 r : basic σ1 (Force ℓ (Thunk e)) n σ2 r → ∃ m, basic σ1 e m σ2 r.
Proof. inversion 1; [done|eauto]. Qed.

Lemma basic_ref_inv σ1 e n σ2 r :
  basic σ1 (Ref e) n σ2 r → ∃ a, get a σ1 = None ∧ σ2 = put a e σ1 ∧ r = Ret (Loc a).
Proof. inversion 1; [done|eauto]. Qed.

(** An allocation at the outer layer is reused at the inner one. The program has no type. *)
Lemma soundness_needs_typing ed :
  ¬ ∀ e n σ T, incremental ed [] Nothing e n σ T → ∃ m, basic Nothing e m σ (trm T).
Proof.
  intros Hclaim. set (T := forced (Ref skip) (TTerm (Ret (Loc 1%positive)))).
  destruct (Hclaim (Bind (Force Outer (Thunk (Ref skip))) (demand (Ref skip))) (0 + 1 + 1) (only skip) (TSeq T T))
    as [m Hbasic].
  { eapply Incremental_Bind; [by apply Incremental_Force, Incremental_Ref|done|].
    apply reuse; [apply known_newest|constructor]. }
  apply basic_bind_inv in Hbasic as (σ & v & n1 & n2 & (k1 & Hfirst)%basic_force_inv & (k2 & Hsecond)%basic_force_inv).
  apply basic_ref_inv in Hfirst as (a & _ & -> & _), Hsecond as (b & Hfresh & Hstore & [= <-]).
  apply (f_equal (get a)) in Hstore. rewrite !get_put, Pos.eqb_refl in Hstore. by destruct a.
Qed.

Lemma printed_soundness_fails ed :
  ¬ ∀ Σ K σ1 e n σ2 T,
      knowledge ed Σ [] K → store_typing Σ [] σ1 → incremental ed K σ1 e n σ2 T → ∃ m, basic σ1 e m σ2 (trm T).
Proof. intros Hclaim. apply (soundness_needs_typing ed). intros e n σ T. apply (Hclaim Nothing); constructor. Qed.

(** The program has a type, but [ref] picks the address that the context reserves for an inner computation:
    [let x <- ref (ref (ret ())) in let y <- force_outer (thunk (get x)) in inner (force_inner (thunk (get @1)))] *)
Definition captures : expr :=
  Bind (Ref (Ref skip)) (Bind (Force Outer (Thunk (Get (Var 0)))) (RunInner (demand leaf))).

Lemma soundness_needs_spares ed :
  ¬ ∀ Σ σ1 e C n σ2 T,
      store_typing Σ [] σ1 → typing Σ [] e C → incremental ed [] σ1 e n σ2 T → ∃ m, basic σ1 e m σ2 (trm T).
Proof.
  intros Hclaim. set (T := forced leaf (TGet 1%positive (Ref skip) (TTerm (Ret (Loc 2%positive))))).
  destruct (Hclaim (only inner_int) Nothing captures (coerce Outer inner_int) (0 + (0 + 1 + 1 + 1))
              (put 2%positive skip (only (Ref skip))) (TSeq (TTerm (Ret (Loc 1%positive))) (TSeq T T)))
    as [m Hbasic].
  - constructor.
  - eapply Typing_Bind; [apply Typing_Ref, Typing_Ref, (Typing_Ret _ _ _ Inner); constructor| |done].
    eapply Typing_Bind; [by repeat constructor| |done]. apply Typing_Inner; by repeat constructor.
  - eapply Incremental_Bind; [by apply Incremental_Ref|done|].
    eapply Incremental_Bind; [by apply Incremental_Force, Incremental_Get, Incremental_Ref|done|].
    apply Incremental_Inner, reuse; [apply known_newest|by repeat constructor].
  - apply basic_bind_inv in Hbasic as (σ & v & n1 & n2 & _ & Hrest).
    apply basic_bind_inv in Hrest as (σ' & w & n3 & n4 & _ & Hinner).
    inversion Hinner as [| | | | | | | |???? Hdemand| | | | |]. subst.
    apply basic_force_inv in Hdemand as [k Hleaf].
    inversion Hleaf as [| | | | | | | | | |?????? Hheld Href| | |]. injection Hheld as <-.
    by apply basic_ref_inv in Href as (b & Hfresh & _ & [= <-]).
Qed.
