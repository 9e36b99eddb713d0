(** Small programs and lemmas that the examples and the counterexamples share. *)

From Adjudge.Adapton Require Export Termination.

Definition skip : expr := Ret Unit.
Definition demand (e : expr) : expr := Force Inner (Thunk e).
Definition inner_unit : type := TyProducer Inner TyUnit.
Definition inner_int : type := TyProducer Inner TyInt.

(** The map [{@1 -> x}]. *)
Definition only {A} (x : A) : trie A := put 1%positive x Nothing.

(** One input cell, a thunk that reads it, and that thunk's trace. *)
Definition holding (n : Z) : store := only (Ret (Int n)).
Definition leaf : expr := Get (Loc 1%positive).
Definition leaf_trace (n : Z) : trace := TGet 1%positive (Ret (Int n)) (TTerm (Ret (Int n))).

Lemma only_ok e C : typing (only C) [] e C → store_typing (only C) [] (only e).
Proof. intros He. apply (StoreTyping_Cons _ _ _ _ _ C); by repeat constructor. Qed.

Lemma holding_ok n : store_typing (only inner_int) [] (holding n).
Proof. apply only_ok. repeat constructor. Qed.

Lemma leaf_typed : inner_typed (only inner_int) leaf inner_int.
Proof. repeat constructor. Qed.

Lemma leaf_basic n : basic (holding n) leaf 1 (holding n) (Ret (Int n)).
Proof. eapply (Basic_Get _ _ _ _ 0); by constructor. Qed.

Lemma leaf_incremental ed K n : incremental ed K (holding n) leaf 1 (holding n) (leaf_trace n).
Proof. eapply (Incremental_Get _ _ _ _ _ _ 0); by constructor. Qed.

Lemma demand_leaf_incremental ed K n :
  incremental ed K (holding n) (demand leaf) 2 (holding n) (forced leaf (leaf_trace n)).
Proof. apply (Incremental_Force _ _ _ _ _ _ 1), leaf_incremental. Qed.

(** A known force that checks is reused, at the cost of one step. *)
Lemma reuse ed K σ e T :
  known (forced e T) K → checking σ T → incremental ed K σ (demand e) 1 σ (forced e T).
Proof. intros Hknown Hchecks. eapply (Incremental_ForceProp _ _ _ _ _ _ 0); [done|by repeat constructor]. Qed.

Lemma spares_nothing σ1 σ2 : spares Nothing σ1 σ2.
Proof. by intros a [? ?]. Qed.

(** The second force reuses the first, so the run costs 3 and not 4. *)
Definition twice : expr := Bind (demand leaf) (demand leaf).
Definition twice_trace : trace := TSeq (forced leaf (leaf_trace 1)) (forced leaf (leaf_trace 1)).

Lemma twice_typed : typing (only inner_int) [] twice inner_int.
Proof. apply (Typing_Bind _ _ _ _ Inner TyInt); by repeat constructor. Qed.

Lemma twice_incremental ed : incremental ed [] (holding 1) twice 3 (holding 1) twice_trace.
Proof.
  eapply (Incremental_Bind _ _ _ _ _ _ _ _ 2 1); [apply demand_leaf_incremental|done|].
  apply reuse; [apply known_newest|by repeat constructor].
Qed.
