(** The blocks that a trace allocates, and how the store operations treat garbage and live blocks. *)

From Adjudge.Il Require Export Agnosticism.

Fixpoint allocated_by (t : action) : list loc :=
  match t with AAlloc l _ => [l] | APush T => flat_map allocated_by T | _ => [] end.

Notation allocated_in := (flat_map allocated_by).

(** The allocations behind the focus. *)
Fixpoint performed (Π : context) : list loc :=
  match Π with
  | [] => []
  | Action t :: outer => allocated_by t ++ performed outer
  | _ :: outer => performed outer
  end.

Lemma allocate_Some σ l size σ' :
  allocate σ l size = Some σ' ↔ get l σ = None ∧ (0 ≤ size)%Z ∧ σ' = put l (Block size Nothing) σ.
Proof. unfold allocate, has. destruct (get l σ), (Z.ltb_spec size 0); naive_solver lia. Qed.

Lemma assign_inv σ l n w σ' :
  assign σ l n w = Some σ' →
  ∃ size cells key, get l σ = Some (Block size cells) ∧ σ' = put l (Block size (put key w cells)) σ.
Proof. unfold assign. repeat case_match; naive_solver. Qed.

Lemma gc_put_block σ l size cells : gc (put l (Block size cells) σ) = put l (Block size cells) (gc σ).
Proof. apply trie_ext. intros k. rewrite get_gc, !get_put, get_gc. by destruct (Pos.eqb k l). Qed.

Lemma gc_put_garbage σ l : ¬ is_live σ l → gc (put l Garbage σ) = gc σ.
Proof.
  intros Hdead. apply trie_ext. intros k. rewrite !get_gc, get_put.
  destruct (Pos.eqb_spec k l) as [->|]; [|done].
  destruct (get l σ) as [[|size cells]|] eqn:?; [done| |done]. destruct Hdead. by exists size, cells.
Qed.

Lemma allocate_gc σ l n σ' : allocate σ l n = Some σ' → allocate (gc σ) l n = Some (gc σ').
Proof.
  unfold allocate, has. rewrite get_gc. destruct (get l σ); simpl; [done|].
  case_match; intros [= <-]. by rewrite gc_put_block.
Qed.

Lemma load_gc σ l n w : load σ l n = Some w → load (gc σ) l n = Some w.
Proof. unfold load. rewrite get_gc. by destruct (get l σ) as [[]|]. Qed.

Lemma assign_gc σ l n w σ' : assign σ l n w = Some σ' → assign (gc σ) l n w = Some (gc σ').
Proof.
  unfold assign. rewrite get_gc. destruct (get l σ) as [[]|]; [done| |done].
  case_match; intros [= <-]. by rewrite gc_put_block.
Qed.

Lemma is_live_gc σ l : is_live (gc σ) l ↔ is_live σ l.
Proof. unfold is_live. rewrite get_gc. destruct (get l σ) as [[]|]; naive_solver. Qed.

Lemma is_live_put_block σ l size cells k : is_live (put l (Block size cells) σ) k ↔ k = l ∨ is_live σ k.
Proof. unfold is_live. rewrite get_put. destruct (Pos.eqb_spec k l); naive_solver. Qed.

Lemma is_live_put_garbage σ l k : is_live (put l Garbage σ) k ↔ k ≠ l ∧ is_live σ k.
Proof. unfold is_live. rewrite get_put. destruct (Pos.eqb_spec k l); naive_solver. Qed.

Lemma is_live_allocate σ l n σ' k : allocate σ l n = Some σ' → is_live σ' k ↔ k = l ∨ is_live σ k.
Proof. intros (_ & _ & ->)%allocate_Some. apply is_live_put_block. Qed.

Lemma is_live_assign σ l n w σ' k : assign σ l n w = Some σ' → is_live σ' k ↔ is_live σ k.
Proof.
  intros (? & ? & ? & ? & ->)%assign_inv. rewrite is_live_put_block. unfold is_live. naive_solver.
Qed.
