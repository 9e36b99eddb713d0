(** Substitution as the extracted code does it: only the paths to the variable are rebuilt. *)

From Adjudge Require Import Sharing.
From Adjudge.Adapton Require Import Syntax.

Fixpoint replace_in_value (x : nat) (w v : value) : option value :=
  match v with
  | Unit | Int _ | Loc _ => None
  | Var y => if Nat.eqb y x then Some w else None
  | Pair a b => rebuild (a, b) := either a (replace_in_value x w a) b (replace_in_value x w b) in Pair a b
  | Inl a => rebuild a := replace_in_value x w a in Inl a
  | Inr a => rebuild a := replace_in_value x w a in Inr a
  | Fold a => rebuild a := replace_in_value x w a in Fold a
  | Thunk e => rebuild e := replace_in x w e in Thunk e
  end
with replace_in (x : nat) (w : value) (e : expr) : option expr :=
  match e with
  | Lam e => rebuild e := replace_in (S x) w e in Lam e
  | App e a => rebuild (e, a) := either e (replace_in x w e) a (replace_in_value x w a) in App e a
  | Bind e1 e2 => rebuild (e1, e2) := either e1 (replace_in x w e1) e2 (replace_in (S x) w e2) in Bind e1 e2
  | Ret a => rebuild a := replace_in_value x w a in Ret a
  | Fix e => rebuild e := replace_in (S x) w e in Fix e
  | Recur f =>
      match replace_in_value x w f with
      | Some f => Some (recur f)
      | None => match f with Thunk e => Some e | _ => None end
      end
  | Case a e1 e2 =>
      let branches := either e1 (replace_in (S x) w e1) e2 (replace_in (S x) w e2) in
      rebuild (a, (e1, e2)) := either a (replace_in_value x w a) (e1, e2) branches in Case a e1 e2
  | Split a e => rebuild (a, e) := either a (replace_in_value x w a) e (replace_in (S (S x)) w e) in Split a e
  | Force ℓ a => rebuild a := replace_in_value x w a in Force ℓ a
  | RunInner e => rebuild e := replace_in x w e in RunInner e
  | Ref e => rebuild e := replace_in x w e in Ref e
  | Get a => rebuild a := replace_in_value x w a in Get a
  | Assign a b => rebuild (a, b) := either a (replace_in_value x w a) b (replace_in_value x w b) in Assign a b
  | Prim o a b => rebuild (a, b) := either a (replace_in_value x w a) b (replace_in_value x w b) in Prim o a b
  | Unfold a => rebuild a := replace_in_value x w a in Unfold a
  end.

Lemma replace_spec :
  (∀ v x w, or_same v (replace_in_value x w v) = subst_value x w v) ∧
  (∀ e x w, or_same e (replace_in x w e) = subst x w e).
Proof. apply syntax_ind; by_shared_parts. Qed.

Definition instantiate (w : value) (e : expr) : expr := or_same e (replace_in 0 w e).

Definition instantiate_pair (v1 v2 : value) (e : expr) : expr :=
  instantiate v2 (or_same e (replace_in 1 v1 e)).

Lemma instantiate_spec w e : instantiate w e = subst 0 w e.
Proof. apply replace_spec. Qed.

Lemma instantiate_pair_spec v1 v2 e : instantiate_pair v1 v2 e = subst_pair v1 v2 e.
Proof. unfold instantiate_pair. by rewrite instantiate_spec, (proj2 replace_spec). Qed.
