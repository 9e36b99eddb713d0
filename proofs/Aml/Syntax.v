(** AML's expressions (Figure 1), traces and stores.

    Stable and changeable phrases share a type, as in the Rust checker, and the rules tell them apart.
    The type also has phrases that mix the modes as the grammar does not; the theorems cover those too.

    Variables are de Bruijn indices. The rules substitute closed values only, so [subst] shifts nothing.
    [Fun] and [LetStar] bind two variables: the first has index 1, and the second has 0. *)

From Adjudge Require Export Prelude Trie Operator.

Inductive mode := Stable | Changeable.

Inductive value :=
| Unit
| Int (n : Z)
| Var (x : nat)
| Loc (l : loc)
| Pair (v1 v2 : value)
| Inl (v : value)
| Inr (v : value)
| Fun (body : expr)
with expr :=
| Value (v : value)
| Prim (o : operator) (v1 v2 : value)
| Not (v : value)
| Mod (e : expr)
| Write (v : value)
| Read (v : value) (body : expr)
| Memo (e : expr)
| Apply (m : mode) (v1 v2 : value)
| Let (e1 body : expr)
| LetStar (v : value) (body : expr)
| Case (v : value) (e1 e2 : expr).

Scheme value_mut := Induction for value Sort Prop
  with expr_mut := Induction for expr Sort Prop.
Combined Scheme syntax_ind from value_mut, expr_mut.

Inductive trace :=
| TEmpty
| TMod (l : loc) (T : trace)
| TLet (T1 T2 : trace)
| TWrite (v : value)
| TRead (l : loc) (v : value) (body : expr) (T : trace).

Definition store := trie value.

(** A function is [fun_s] or [fun_c], and a memo is [memo_s] or [memo_c], as its body's mode says. *)
Fixpoint mode_of (e : expr) : mode :=
  match e with
  | Value _ | Prim _ _ _ | Not _ | Mod _ => Stable
  | Write _ | Read _ _ => Changeable
  | Apply m _ _ => m
  | Memo body | Let _ body | LetStar _ body | Case _ body _ => mode_of body
  end.

(** [v[w/x]] and [e[w/x]] *)
Fixpoint subst_value (x : nat) (w v : value) : value :=
  match v with
  | Unit | Int _ | Loc _ => v
  | Var y => if Nat.eqb y x then w else v
  | Pair v1 v2 => Pair (subst_value x w v1) (subst_value x w v2)
  | Inl v => Inl (subst_value x w v)
  | Inr v => Inr (subst_value x w v)
  | Fun body => Fun (subst (S (S x)) w body)
  end
with subst (x : nat) (w : value) (e : expr) : expr :=
  match e with
  | Value v => Value (subst_value x w v)
  | Prim o v1 v2 => Prim o (subst_value x w v1) (subst_value x w v2)
  | Not v => Not (subst_value x w v)
  | Mod e => Mod (subst x w e)
  | Write v => Write (subst_value x w v)
  | Read v body => Read (subst_value x w v) (subst (S x) w body)
  | Memo e => Memo (subst x w e)
  | Apply m v1 v2 => Apply m (subst_value x w v1) (subst_value x w v2)
  | Let e1 body => Let (subst x w e1) (subst (S x) w body)
  | LetStar v body => LetStar (subst_value x w v) (subst (S (S x)) w body)
  | Case v e1 e2 => Case (subst_value x w v) (subst (S x) w e1) (subst (S x) w e2)
  end.

(** [e[v1/x1, v2/x2]], for a body under two binders. *)
Definition subst2 (v1 v2 : value) (e : expr) : expr := subst 0 v2 (subst 1 v1 e).

(** The locations that are written in a term. *)
Fixpoint value_locations (v : value) : list loc :=
  match v with
  | Unit | Int _ | Var _ => []
  | Loc l => [l]
  | Pair v1 v2 => value_locations v1 ++ value_locations v2
  | Inl v | Inr v => value_locations v
  | Fun body => locations body
  end
with locations (e : expr) : list loc :=
  match e with
  | Value v | Not v | Write v => value_locations v
  | Prim _ v1 v2 | Apply _ v1 v2 => value_locations v1 ++ value_locations v2
  | Mod e | Memo e => locations e
  | Read v body | LetStar v body => value_locations v ++ locations body
  | Let e1 body => locations e1 ++ locations body
  | Case v e1 e2 => value_locations v ++ locations e1 ++ locations e2
  end.

(** [alloc(T)], in the order of allocation. *)
Fixpoint alloc (T : trace) : list loc :=
  match T with
  | TEmpty | TWrite _ => []
  | TMod l T => l :: alloc T
  | TLet T1 T2 => alloc T1 ++ alloc T2
  | TRead _ _ _ T => alloc T
  end.

(** [app(o, (v1, …, vn))], for an expression that is a primitive operation. *)
Definition primitive (e : expr) : option value :=
  match e with
  | Prim o (Int a) (Int b) =>
      match operate o a b with
      | Number n => Some (Int n)
      | Truth b => Some (if b then Inl Unit else Inr Unit)
      | Undefined => None
      end
  | Not (Inl Unit) => Some (Inr Unit)
  | Not (Inr Unit) => Some (Inl Unit)
  | _ => None
  end.

Definition mode_eq_dec (a b : mode) : {a = b} + {a ≠ b}.
Proof. decide equality. Defined.

Fixpoint value_eq_dec (a b : value) {struct a} : {a = b} + {a ≠ b}
with expr_eq_dec (a b : expr) {struct a} : {a = b} + {a ≠ b}.
Proof.
  - decide equality; [apply Z.eq_dec | apply Nat.eq_dec | apply Pos.eq_dec].
  - decide equality; [apply operator_eq_dec | apply mode_eq_dec].
Defined.
