(** SAIL's expressions (Figure 5), traces and stores.

    Variables are de Bruijn indices. The rules substitute closed values only, so [subst] shifts nothing. *)

From Adjudge Require Export Prelude Trie Operator.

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
| Apply (v1 v2 : value)
| Mod (v : value)
| Read (v : value) (body : expr)
| Write (v1 v2 : value)
| Memo (e : expr)
| Let (e1 body : expr)
| Fst (v : value)
| Snd (v : value)
| Case (v : value) (e1 e2 : expr).

Scheme value_mut := Induction for value Sort Prop
  with expr_mut := Induction for expr Sort Prop.
Combined Scheme syntax_ind from value_mut, expr_mut.

Inductive trace :=
| TEmpty
| TLet (T1 T2 : trace)
| TMod (l : loc) (v : value)
| TWrite (l : loc) (v : value)
| TRead (l : loc) (v : value) (body : expr) (T : trace).

Definition store := trie value.

(** [v[w/x]] and [e[w/x]] *)
Fixpoint subst_value (x : nat) (w v : value) : value :=
  match v with
  | Unit | Int _ | Loc _ => v
  | Var y => if Nat.eqb y x then w else v
  | Pair v1 v2 => Pair (subst_value x w v1) (subst_value x w v2)
  | Inl v => Inl (subst_value x w v)
  | Inr v => Inr (subst_value x w v)
  | Fun body => Fun (subst (S x) w body)
  end
with subst (x : nat) (w : value) (e : expr) : expr :=
  match e with
  | Value v => Value (subst_value x w v)
  | Prim o v1 v2 => Prim o (subst_value x w v1) (subst_value x w v2)
  | Apply v1 v2 => Apply (subst_value x w v1) (subst_value x w v2)
  | Mod v => Mod (subst_value x w v)
  | Read v body => Read (subst_value x w v) (subst (S x) w body)
  | Write v1 v2 => Write (subst_value x w v1) (subst_value x w v2)
  | Memo e => Memo (subst x w e)
  | Let e1 body => Let (subst x w e1) (subst (S x) w body)
  | Fst v => Fst (subst_value x w v)
  | Snd v => Snd (subst_value x w v)
  | Case v e1 e2 => Case (subst_value x w v) (subst (S x) w e1) (subst (S x) w e2)
  end.

(** The locations that are written in a term: [FL]. *)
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
  | Value v | Mod v | Fst v | Snd v => value_locations v
  | Prim _ v1 v2 | Apply v1 v2 | Write v1 v2 => value_locations v1 ++ value_locations v2
  | Read v body => value_locations v ++ locations body
  | Memo e => locations e
  | Let e1 body => locations e1 ++ locations body
  | Case v e1 e2 => value_locations v ++ locations e1 ++ locations e2
  end.

(** [alloc(T)], in the order of allocation. *)
Fixpoint alloc (T : trace) : list loc :=
  match T with
  | TEmpty | TWrite _ _ => []
  | TLet T1 T2 => alloc T1 ++ alloc T2
  | TMod l _ => [l]
  | TRead _ _ _ T => alloc T
  end.

(** [app(o, (v1, v2))] *)
Definition primitive (o : operator) (v1 v2 : value) : option value :=
  match v1, v2 with
  | Int a, Int b =>
      match operate o a b with
      | Number n => Some (Int n)
      | Truth b => Some (if b then Inl Unit else Inr Unit)
      | Undefined => None
      end
  | _, _ => None
  end.

Fixpoint value_eq_dec (a b : value) {struct a} : {a = b} + {a ≠ b}
with expr_eq_dec (a b : expr) {struct a} : {a = b} + {a ≠ b}.
Proof.
  - decide equality; [apply Z.eq_dec | apply Nat.eq_dec | apply Pos.eq_dec].
  - decide equality; apply operator_eq_dec.
Defined.
