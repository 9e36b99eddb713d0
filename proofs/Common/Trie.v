(** Finite maps on positive numbers. Maps with the same entries are equal, and the functions are
    first-order, so the relations and the extracted code can share one type of stores. *)

From Adjudge Require Import Prelude.

(** A non-empty map. A constructor's name says which of the keys [p~0], [1] and [p~1] it has. *)
Inductive node (A : Type) :=
| NodeL (l : node A)
| NodeH (a : A)
| NodeR (r : node A)
| NodeLH (l : node A) (a : A)
| NodeLR (l r : node A)
| NodeHR (a : A) (r : node A)
| NodeLHR (l : node A) (a : A) (r : node A).
Arguments NodeL {A}. Arguments NodeH {A}. Arguments NodeR {A}. Arguments NodeLH {A}.
Arguments NodeLR {A}. Arguments NodeHR {A}. Arguments NodeLHR {A}.

Inductive trie (A : Type) := Nothing | Nodes (root : node A).
Arguments Nothing {A}. Arguments Nodes {A}.

Fixpoint node_get {A} (p : positive) (m : node A) : option A :=
  match p, m with
  | xH, (NodeH a | NodeLH _ a | NodeHR a _ | NodeLHR _ a _) => Some a
  | xO q, (NodeL l | NodeLH l _ | NodeLR l _ | NodeLHR l _ _) => node_get q l
  | xI q, (NodeR r | NodeLR _ r | NodeHR _ r | NodeLHR _ _ r) => node_get q r
  | _, _ => None
  end.

Fixpoint node_only {A} (p : positive) (x : A) : node A :=
  match p with xH => NodeH x | xO q => NodeL (node_only q x) | xI q => NodeR (node_only q x) end.

Fixpoint node_put {A} (p : positive) (x : A) (m : node A) : node A :=
  match p, m with
  | xH, (NodeL l | NodeLH l _) => NodeLH l x
  | xH, NodeH _ => NodeH x
  | xH, (NodeR r | NodeHR _ r) => NodeHR x r
  | xH, (NodeLR l r | NodeLHR l _ r) => NodeLHR l x r
  | xO q, NodeL l => NodeL (node_put q x l)
  | xO q, NodeH a => NodeLH (node_only q x) a
  | xO q, NodeR r => NodeLR (node_only q x) r
  | xO q, NodeLH l a => NodeLH (node_put q x l) a
  | xO q, NodeLR l r => NodeLR (node_put q x l) r
  | xO q, NodeHR a r => NodeLHR (node_only q x) a r
  | xO q, NodeLHR l a r => NodeLHR (node_put q x l) a r
  | xI q, NodeL l => NodeLR l (node_only q x)
  | xI q, NodeH a => NodeHR a (node_only q x)
  | xI q, NodeR r => NodeR (node_put q x r)
  | xI q, NodeLH l a => NodeLHR l a (node_only q x)
  | xI q, NodeLR l r => NodeLR l (node_put q x r)
  | xI q, NodeHR a r => NodeHR a (node_put q x r)
  | xI q, NodeLHR l a r => NodeLHR l a (node_put q x r)
  end.

(** [m(p)] *)
Definition get {A} (p : positive) (m : trie A) : option A :=
  match m with Nothing => None | Nodes root => node_get p root end.

(** [m[p <- x]] *)
Definition put {A} (p : positive) (x : A) (m : trie A) : trie A :=
  Nodes match m with Nothing => node_only p x | Nodes root => node_put p x root end.

(** [p ∈ dom(m)] *)
Definition has {A} (p : positive) (m : trie A) : bool :=
  match get p m with Some _ => true | None => false end.

(** The first entry for a key wins. *)
Fixpoint put_all {A} (entries : list (positive * A)) (m : trie A) : trie A :=
  match entries with [] => m | (p, x) :: rest => put p x (put_all rest m) end.

(** The key [p], below the branches of [path]; the innermost branch comes first. *)
Fixpoint key_below (path : list bool) (p : positive) : positive :=
  match path with [] => p | b :: outer => key_below outer (if b then xI p else xO p) end.

Fixpoint node_entries {A} (path : list bool) (m : node A) (rest : list (positive * A)) :=
  match m with
  | NodeL l => node_entries (false :: path) l rest
  | NodeH a => (key_below path xH, a) :: rest
  | NodeR r => node_entries (true :: path) r rest
  | NodeLH l a => (key_below path xH, a) :: node_entries (false :: path) l rest
  | NodeLR l r => node_entries (false :: path) l (node_entries (true :: path) r rest)
  | NodeHR a r => (key_below path xH, a) :: node_entries (true :: path) r rest
  | NodeLHR l a r =>
      (key_below path xH, a) :: node_entries (false :: path) l (node_entries (true :: path) r rest)
  end.

Definition entries {A} (m : trie A) : list (positive * A) :=
  match m with Nothing => [] | Nodes root => node_entries [] root [] end.

Section laws.
  Context {A : Type}.
  Implicit Types (m : trie A) (n : node A).

  Lemma node_get_only p q (x : A) : node_get q (node_only p x) = if Pos.eqb q p then Some x else None.
  Proof. revert q. induction p; intros [q|q|]; simpl; auto. Qed.

  Lemma get_put p q x m : get q (put p x m) = if Pos.eqb q p then Some x else get q m.
  Proof.
    destruct m as [|n]; simpl; [apply node_get_only|].
    revert q n. induction p; intros [q|q|] []; simpl; auto using node_get_only.
  Qed.

  Lemma get_put_same p x m : get p (put p x m) = Some x.
  Proof. by rewrite get_put, Pos.eqb_refl. Qed.

  Lemma get_put_other p q x m : q ≠ p → get q (put p x m) = get q m.
  Proof. intros Hne%Pos.eqb_neq. by rewrite get_put, Hne. Qed.

  Lemma has_spec p m : has p m = true ↔ is_Some (get p m).
  Proof. unfold has, is_Some. destruct (get p m); naive_solver. Qed.

  Lemma node_inhabited n : ∃ p, node_get p n ≠ None.
  Proof.
    induction n as [? [p ?]| |? [p ?]| |? [p ?]| |]; try (by exists xH); by (exists (xO p) + exists (xI p)).
  Qed.

  Lemma node_ext n n' : (∀ p, node_get p n = node_get p n') → n = n'.
  Proof.
    assert (Hfull : ∀ n, ¬ ∀ p, node_get p n = None).
    { intros n0 Hnone. destruct (node_inhabited n0) as [p Hp]. auto. }
    revert n'. induction n; intros [] Hsame;
      pose proof (Hsame xH) as Hhere; pose proof (λ p, Hsame (xO p)) as Hleft;
      pose proof (λ p, Hsame (xI p)) as Hright; simpl in Hhere, Hleft, Hright; simplify_eq;
      solve [f_equal; auto | exfalso; eapply Hfull; intros p; first [apply Hleft | apply Hright | symmetry; apply Hleft | symmetry; apply Hright]].
  Qed.

  Lemma trie_ext m m' : (∀ p, get p m = get p m') → m = m'.
  Proof.
    destruct m as [|n], m' as [|n']; simpl; intros Hsame; [done| | |f_equal; by apply node_ext].
    - destruct (node_inhabited n') as [p Hp]. by rewrite <-Hsame in Hp.
    - destruct (node_inhabited n) as [p Hp]. by rewrite Hsame in Hp.
  Qed.

  Lemma elem_of_node_entries path n rest p x :
    (p, x) ∈ node_entries path n rest ↔
    (∃ q, p = key_below path q ∧ node_get q n = Some x) ∨ (p, x) ∈ rest.
  Proof.
    assert (Hcases : ∀ P : positive → Prop, (∃ q, P q) ↔ P xH ∨ (∃ q, P (xO q)) ∨ ∃ q, P (xI q)).
    { intros P. split; [intros [[] ?]|]; naive_solver. }
    revert path rest.
    induction n as [? IHl|?|? IHr|? IHl|? IHl ? IHr|? ? IHr|? IHl ? ? IHr]; intros path rest;
      rewrite Hcases; simpl; rewrite ?elem_of_cons, ?IHl, ?IHr; simpl; clear; naive_solver.
  Qed.

  Lemma elem_of_entries m p x : (p, x) ∈ entries m ↔ get p m = Some x.
  Proof.
    destruct m; simpl; rewrite ?elem_of_node_entries, elem_of_nil; simpl; naive_solver.
  Qed.
End laws.

Arguments get : simpl never.
Arguments put : simpl never.
