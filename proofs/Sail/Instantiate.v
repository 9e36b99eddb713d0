(** Substitution as the extracted code does it: only the paths to the variable are rebuilt. *)

From Adjudge Require Import Sharing.
From Adjudge.Sail Require Import Syntax.

Fixpoint replace_in_value (x : nat) (w v : value) : option value :=
  match v with
  | Unit | Int _ | Loc _ => None
  | Var y => if Nat.eqb y x then Some w else None
  | Pair a b => rebuild (a, b) := either a (replace_in_value x w a) b (replace_in_value x w b) in Pair a b
  | Inl a => rebuild a := replace_in_value x w a in Inl a
  | Inr a => rebuild a := replace_in_value x w a in Inr a
  | Fun e => rebuild e := replace_in (S x) w e in Fun e
  end
with replace_in (x : nat) (w : value) (e : expr) : option expr :=
  match e with
  | Value a => rebuild a := replace_in_value x w a in Value a
  | Prim o a b => rebuild (a, b) := either a (replace_in_value x w a) b (replace_in_value x w b) in Prim o a b
  | Apply a b => rebuild (a, b) := either a (replace_in_value x w a) b (replace_in_value x w b) in Apply a b
  | Write a b => rebuild (a, b) := either a (replace_in_value x w a) b (replace_in_value x w b) in Write a b
  | Mod a => rebuild a := replace_in_value x w a in Mod a
  | Fst a => rebuild a := replace_in_value x w a in Fst a
  | Snd a => rebuild a := replace_in_value x w a in Snd a
  | Read a e => rebuild (a, e) := either a (replace_in_value x w a) e (replace_in (S x) w e) in Read a e
  | Memo e => rebuild e := replace_in x w e in Memo e
  | Let e1 e2 => rebuild (e1, e2) := either e1 (replace_in x w e1) e2 (replace_in (S x) w e2) in Let e1 e2
  | Case a e1 e2 =>
      let branches := either e1 (replace_in (S x) w e1) e2 (replace_in (S x) w e2) in
      rebuild (a, (e1, e2)) := either a (replace_in_value x w a) (e1, e2) branches in Case a e1 e2
  end.

Lemma replace_spec :
  (∀ v x w, or_same v (replace_in_value x w v) = subst_value x w v) ∧
  (∀ e x w, or_same e (replace_in x w e) = subst x w e).
Proof. apply syntax_ind; by_shared_parts. Qed.

Definition instantiate (w : value) (e : expr) : expr := or_same e (replace_in 0 w e).

Lemma instantiate_spec w e : instantiate w e = subst 0 w e.
Proof. apply replace_spec. Qed.
