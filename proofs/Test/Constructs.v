(** Small functions that use every construct of the translator, and every native mapping. *)

From Adjudge Require Import Prelude Trie Native.

(** * Native types *)

Definition on_integers (a b : Z) :=
  ([a + b; a - b; a * b; a / b; a mod b], [a =? b; a <=? b; a <? b; a - b + b =? a])%Z.

Definition on_naturals (a b : nat) :=
  ([Nat.add a b; a + b; S a; match a with 0 => b | 1 => 7 | S (S c) => c end], [a =? b; a <=? b; a <? b]).

Fixpoint bits (p : positive) : list bool :=
  match p with xH => [] | xO q => false :: bits q | xI q => true :: bits q end.

Definition on_positives (p q : positive) :=
  ([Pos.succ p; Pos.max p q; xO p; xI p], [Zpos (xI p); Zneg (xI q); Z0], Pos.eqb p q, bits p).

Definition to_positive (a : Z) : positive := Z.to_pos (a mod (18446744073709551615 + 1) - 2).

Definition to_integer (a : nat) : Z := Z.of_nat a.

Definition on_booleans (a b : bool) := ([a && b; a || b; negb a; xorb a b], if a then Some tt else None).

(** * Variables *)

Definition shadowing (x y : nat) :=
  let x := x + y in let x' := x + x in let y := (let x := S x' in x + x) in
  match x with 0 => (x, x', y) | S x => let σ := x + y in (σ, x + σ, y + x') end.

(** Extraction binds the whole subject in the last case. *)
Definition naming_the_subject (a b : nat) : list nat :=
  match bits (Pos.succ (if a <? b then 1 else 6)) ++ [] with [] => [] | _ :: rest => [length rest] end
  ++ match Pos.max (if a <? b then 1 else 5) 1 with xH => [b] | p => [length (bits p)] end.

Inductive self := Self (type : nat) | Box | crate (fn impl : nat).
Inductive option' := Some' (s : self) | None'.

Definition loop (ref mut : nat) : self :=
  match ref with 0 => Box | 1 => Self mut | S (S super) => crate super mut end.

Definition Move (slot0 native : nat) : option' := if slot0 =? 3 then None' else Some' (loop native slot0).

(** * Calls *)

(** Each argument of the tail call reads a parameter that another replaces. *)
Fixpoint rotate (n kept a b c : nat) : list nat :=
  match n with 0 => [kept; a; b; c] | S n => rotate n kept b c (a + n) end.

(** The inner call is not a tail call, though it stands in one. *)
Fixpoint nested (n total : nat) : nat := match n with 0 => S total | S n => nested n (nested n total) end.

Fixpoint is_even (n : nat) : bool := match n with 0 => true | S n => is_odd n end
with is_odd (n : nat) : bool := match n with 0 => false | S n => is_even n end.

(** Extraction drops the parameters that these only pass on. *)
Definition rotate_once (a b c : nat) := rotate 1 0 a b c.
Definition is_odd_too := is_odd.

Definition on_calls (a b : nat) := (rotate a b 1 2 3, nested a b, is_even a, is_odd_too b, rotate_once a b 0).

(** Takes [2 ^ n] calls, unless [&&] and [||] are lazy. *)
Definition short_circuit (n : nat) (no : bool) : bool :=
  (no && (nested n 0 =? 0)) || negb no || (nested n 1 =? 0).

Definition head_of (l : list nat) : l ≠ [] → nat :=
  match l with [] => λ Hfull, False_rect _ (Hfull eq_refl) | n :: _ => λ _, n end.

(** * Types *)

Inductive tree (A : Type) := Branch (a : A) (children : forest A)
with forest (A : Type) := Bare | Grove (first : tree A) (others : forest A).
Arguments Branch {A}. Arguments Bare {A}. Arguments Grove {A}.

Record labelled (A B : Type) := Labelled { label : B; content : A }.
Arguments Labelled {A B}. Arguments label {A B}. Arguments content {A B}.

Record wrapper := Wrapper { wrapped : labelled nat bool }.

Fixpoint grow {A} (a b : A) (n : nat) : forest A :=
  match n with 0 => Bare | S n => Grove (Branch a (grow b a n)) (grow a b n) end.

Fixpoint flatten {A} (t : tree A) : list A := let 'Branch a f := t in a :: flatten_all f
with flatten_all {A} (f : forest A) : list A :=
  match f with Bare => [] | Grove t others => flatten t ++ flatten_all others end.

Definition relabel {A B} (x : labelled A B) : labelled B A := Labelled (content x) (label x).

Fixpoint tree_eq_dec (a b : tree nat) {struct a} : {a = b} + {a ≠ b}
with forest_eq_dec (a b : forest nat) {struct a} : {a = b} + {a ≠ b}.
Proof. all: decide equality; apply Nat.eq_dec. Defined.
Succeed Definition _check := decides_equality forest_eq_dec.
Extract Inlined Constant forest_eq_dec => "%equal/2".

Definition on_types (a b : nat) :=
  let shared := grow a b 2 in
  (shared, rev (flatten_all (grow (a, true) (b, false) 3)), Wrapper (relabel (Labelled a (a <? b))),
   if forest_eq_dec shared (grow b a 2) then true else false,
   if forest_eq_dec shared shared then true else false).

Definition on_tries (p q : positive) :=
  let m := put p 1 (put 6 2 (put q 3 (put 1 4 (put (xI q) 5 Nothing)))) in
  (m, entries m, [get p m; get q m; get (xO p) m; get 3 m]).

(** * Inputs *)

Definition booleans := [true; false].
Definition naturals := [0; 1; 2; 3; 6].
Definition positives := [1; 2; 3; 6; 4294967296; 4611686018427387904; 9223372036854775807]%positive.
Definition keys := [1; 2; 3; 6; 13; 1000]%positive.
Definition integers :=
  [0; 1; -1; 2; -2; 7; -7; 3037000500; 9223372036854775807; 9223372036854775808; -9223372036854775808;
   -9223372036854775809; 18446744073709551615; 18446744073709551615 * 1000003; -18446744073709551615 * 77]%Z.
