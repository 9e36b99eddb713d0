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

Definition trie_eq_dec {A} (eq_dec : ∀ a b : A, {a = b} + {a ≠ b}) (m n : trie A) : {m = n} + {m ≠ n}.
Proof. do 2 decide equality. Defined.

(** [n] has every entry of [m]. *)
Definition substore {A} (m n : trie A) : Prop := ∀ p x, get p m = Some x → get p n = Some x.

(** * What follows from the laws *)

Section consequences.
  Context {A : Type}.
  Implicit Types (m : trie A) (pairs : list (positive * A)).

  Lemma has_put p q x m : has q (put p x m) = true ↔ q = p ∨ has q m = true.
  Proof. unfold has. rewrite get_put. destruct (Pos.eqb_spec q p); naive_solver. Qed.

  Lemma has_not p m : has p m = false ↔ get p m = None.
  Proof. unfold has. by destruct (get p m). Qed.

  Lemma put_keeps_keys p q x m : is_Some (get q m) → is_Some (get q (put p x m)).
  Proof. rewrite <-!has_spec, has_put. auto. Qed.

  Lemma put_again p x y m : put p x (put p y m) = put p x m.
  Proof. apply trie_ext. intros q. rewrite !get_put. by case_match. Qed.

  Lemma put_unchanged p x m : get p m = Some x → put p x m = m.
  Proof. intros. apply trie_ext. intros q. rewrite get_put. destruct (Pos.eqb_spec q p); congruence. Qed.

  Lemma get_put_all pairs p :
    (p ∉ pairs.*1 ∧ ∀ m, get p (put_all pairs m) = get p m) ∨
    ∃ x, (p, x) ∈ pairs ∧ ∀ m, get p (put_all pairs m) = Some x.
  Proof.
    induction pairs as [|[q y] pairs IH]; csimpl; [left; split; [apply not_elem_of_nil|done]|].
    setoid_rewrite elem_of_cons. setoid_rewrite get_put. destruct (Pos.eqb_spec p q) as [->|]; naive_solver.
  Qed.

  (** A map is its list of entries, in any order and with any repeats. *)
  Lemma put_all_listing pairs m : (∀ p x, (p, x) ∈ pairs ↔ get p m = Some x) → put_all pairs Nothing = m.
  Proof.
    intros Hpairs. apply trie_ext. intros p.
    destruct (get_put_all pairs p) as [[Habsent ->]|(x & ->%Hpairs & ->)]; [|done].
    destruct (get p m) as [x|] eqn:Hx; [|done]. destruct Habsent. by apply (elem_of_list_fmap_1 fst _ (p, x)), Hpairs.
  Qed.

  Lemma put_all_entries m : put_all (entries m) Nothing = m.
  Proof. apply put_all_listing, elem_of_entries. Qed.

  Lemma elem_of_keys m p : p ∈ (entries m).*1 ↔ is_Some (get p m).
  Proof.
    rewrite elem_of_list_fmap. split.
    - by intros ([? x] & -> & ?%elem_of_entries).
    - intros [x ?%elem_of_entries]. by exists (p, x).
  Qed.

  Lemma distinct_keys pairs p x y : NoDup pairs.*1 → (p, x) ∈ pairs → (p, y) ∈ pairs → x = y.
  Proof.
    intros Hdistinct [i Hi]%elem_of_list_lookup [j Hj]%elem_of_list_lookup. assert (i = j); [|congruence].
    apply (NoDup_lookup _ i j p Hdistinct); by rewrite list_lookup_fmap, ?Hi, ?Hj.
  Qed.

  (** A map is built by adding one new key at a time. *)
  Lemma trie_put_ind (P : trie A → Prop) :
    P Nothing → (∀ p x m, get p m = None → P m → P (put p x m)) → ∀ m, P m.
  Proof.
    intros Hempty Hput m. rewrite <-(put_all_entries m).
    assert (Hall : Forall (λ e, get e.1 m = Some e.2) (entries m)).
    { apply Forall_forall. intros []. apply elem_of_entries. }
    enough (P (put_all (entries m) Nothing) ∧ substore (put_all (entries m) Nothing) m) by tauto.
    induction Hall as [|[p x] rest Hx _ [IH Hsub]]; simpl in *; [done|]. split.
    - destruct (get p (put_all rest Nothing)) as [y|] eqn:Hy; [|auto].
      rewrite put_unchanged; [done|]. rewrite <-Hx, Hy. symmetry. by apply Hsub.
    - intros q y. rewrite get_put. destruct (Pos.eqb_spec q p); [congruence|apply Hsub].
  Qed.
End consequences.
