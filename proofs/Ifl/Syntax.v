(** IFL's terms and expressions (Figure 10), traces and states, and the functions that the rules call.

    Terms and expressions of both modes share a type, as in the Rust checker, and the rules tell them apart.

    Variables and resources are de Bruijn indices. The rules substitute closed values only, so [subst] shifts
    nothing. A function, [LetStar] and [MLetStar] bind two: the first has index 1, and the second has 0. *)

From Adjudge Require Export Prelude Trie Operator LocationSet.

Inductive mode := Stable | Changeable.

Inductive value :=
| Unit
| Int (n : Z)
| Var (x : nat)
| Loc (l : loc)
| Pair (v1 v2 : value)
| Inl (v : value)
| Inr (v : value)
| Fold (v : value)
| Bang (v : value)
| Question (v : value)
| Fun (md : mode) (body : expr)               (** [s_fun], and [c_fun], which unlike Figure 10's is recursive *)
| MemoFun (md : mode) (m : nat) (body : expr) (** [ms_fun[m]] and [mc_fun[m]] *)
| Copy (k : nat)                              (** Stands for the [k]-th local copy until [return] makes it. *)
with expr :=
| Value (v : value)
| Prim (o : operator) (v1 v2 : value)
| Unfold (v : value)
| NewMemoFun (md : mode) (body : expr)        (** [ms_fun] and [mc_fun], without an identifier *)
| Apply (md : mode) (v1 v2 : value)
| MemoApply (md : mode) (v1 v2 : value)
| Mod (t : expr)
| Write (v : value)
| Read (v : value) (body : expr)
| Let (t body : expr)
| LetStar (v : value) (body : expr)
| Case (v : value) (t1 t2 : expr)
(** The forms above are the paper's terms, and those below are its expressions. *)
| Return (t : expr)
| MLet (t body : expr)
| LetBang (v : value) (body : expr)
| LetQuestion (v : value) (body : expr)
| MLetStar (v : value) (body : expr)
| MCase (v : value) (e1 e2 : expr).

Scheme value_mut := Induction for value Sort Prop
  with expr_mut := Induction for expr Sort Prop.
Combined Scheme syntax_ind from value_mut, expr_mut.

(** ** Substitution *)

(** [v[w/x]] and [e[w/x]] *)
Fixpoint subst_value (x : nat) (w v : value) : value :=
  match v with
  | Unit | Int _ | Loc _ | Copy _ => v
  | Var y => if Nat.eqb y x then w else v
  | Pair v1 v2 => Pair (subst_value x w v1) (subst_value x w v2)
  | Inl v => Inl (subst_value x w v)
  | Inr v => Inr (subst_value x w v)
  | Fold v => Fold (subst_value x w v)
  | Bang v => Bang (subst_value x w v)
  | Question v => Question (subst_value x w v)
  | Fun md body => Fun md (subst (S (S x)) w body)
  | MemoFun md m body => MemoFun md m (subst (S (S x)) w body)
  end
with subst (x : nat) (w : value) (e : expr) : expr :=
  match e with
  | Value v => Value (subst_value x w v)
  | Prim o v1 v2 => Prim o (subst_value x w v1) (subst_value x w v2)
  | Unfold v => Unfold (subst_value x w v)
  | NewMemoFun md body => NewMemoFun md (subst (S (S x)) w body)
  | Apply md v1 v2 => Apply md (subst_value x w v1) (subst_value x w v2)
  | MemoApply md v1 v2 => MemoApply md (subst_value x w v1) (subst_value x w v2)
  | Mod t => Mod (subst x w t)
  | Write v => Write (subst_value x w v)
  | Read v body => Read (subst_value x w v) (subst (S x) w body)
  | Let t body => Let (subst x w t) (subst (S x) w body)
  | LetStar v body => LetStar (subst_value x w v) (subst (S (S x)) w body)
  | Case v t1 t2 => Case (subst_value x w v) (subst (S x) w t1) (subst (S x) w t2)
  | Return t => Return (subst x w t)
  | MLet t body => MLet (subst x w t) (subst (S x) w body)
  | LetBang v body => LetBang (subst_value x w v) (subst (S x) w body)
  | LetQuestion v body => LetQuestion (subst_value x w v) (subst (S x) w body)
  | MLetStar v body => MLetStar (subst_value x w v) (subst (S (S x)) w body)
  | MCase v e1 e2 => MCase (subst_value x w v) (subst (S x) w e1) (subst (S x) w e2)
  end.

(** [e[v1/x1, v2/x2]], for a body under two binders. *)
Definition subst2 (v1 v2 : value) (e : expr) : expr := subst 0 v2 (subst 1 v1 e).

(** [e[w/x]], except that the bodies of the expression's own [return]s get [Copy k] for [x]. *)
Fixpoint subst_unmatched (x : nat) (w : value) (k : nat) (e : expr) : expr :=
  match e with
  | Return t => Return (subst x (Copy k) t)
  | MLet t body => MLet (subst x w t) (subst_unmatched (S x) w k body)
  | LetBang v body => LetBang (subst_value x w v) (subst_unmatched (S x) w k body)
  | LetQuestion v body => LetQuestion (subst_value x w v) (subst_unmatched (S x) w k body)
  | MLetStar v body => MLetStar (subst_value x w v) (subst_unmatched (S (S x)) w k body)
  | MCase v e1 e2 => MCase (subst_value x w v) (subst_unmatched (S x) w k e1) (subst_unmatched (S x) w k e2)
  | _ => subst x w e
  end.

Fixpoint moved (moves : list (loc * loc)) (l : loc) : loc :=
  match moves with [] => l | (old, new) :: rest => if Pos.eqb l old then new else moved rest l end.

Fixpoint nth_copy (copies : list loc) (k : nat) : option loc :=
  match copies with [] => None | l :: rest => match k with O => Some l | S j => nth_copy rest j end end.

(** Replaces each location as [moves] says, and each [Copy k] by the [k]-th of [copies], if there is one. *)
Fixpoint redirect_value (moves : list (loc * loc)) (copies : list loc) (v : value) : value :=
  match v with
  | Unit | Int _ | Var _ => v
  | Loc l => Loc (moved moves l)
  | Copy k => match nth_copy copies k with Some l => Loc l | None => v end
  | Pair v1 v2 => Pair (redirect_value moves copies v1) (redirect_value moves copies v2)
  | Inl v => Inl (redirect_value moves copies v)
  | Inr v => Inr (redirect_value moves copies v)
  | Fold v => Fold (redirect_value moves copies v)
  | Bang v => Bang (redirect_value moves copies v)
  | Question v => Question (redirect_value moves copies v)
  | Fun md body => Fun md (redirect moves copies body)
  | MemoFun md m body => MemoFun md m (redirect moves copies body)
  end
with redirect (moves : list (loc * loc)) (copies : list loc) (e : expr) : expr :=
  match e with
  | Value v => Value (redirect_value moves copies v)
  | Prim o v1 v2 => Prim o (redirect_value moves copies v1) (redirect_value moves copies v2)
  | Unfold v => Unfold (redirect_value moves copies v)
  | NewMemoFun md body => NewMemoFun md (redirect moves copies body)
  | Apply md v1 v2 => Apply md (redirect_value moves copies v1) (redirect_value moves copies v2)
  | MemoApply md v1 v2 => MemoApply md (redirect_value moves copies v1) (redirect_value moves copies v2)
  | Mod t => Mod (redirect moves copies t)
  | Write v => Write (redirect_value moves copies v)
  | Read v body => Read (redirect_value moves copies v) (redirect moves copies body)
  | Let t body => Let (redirect moves copies t) (redirect moves copies body)
  | LetStar v body => LetStar (redirect_value moves copies v) (redirect moves copies body)
  | Case v t1 t2 => Case (redirect_value moves copies v) (redirect moves copies t1) (redirect moves copies t2)
  | Return t => Return (redirect moves copies t)
  | MLet t body => MLet (redirect moves copies t) (redirect moves copies body)
  | LetBang v body => LetBang (redirect_value moves copies v) (redirect moves copies body)
  | LetQuestion v body => LetQuestion (redirect_value moves copies v) (redirect moves copies body)
  | MLetStar v body => MLetStar (redirect_value moves copies v) (redirect moves copies body)
  | MCase v e1 e2 => MCase (redirect_value moves copies v) (redirect moves copies e1) (redirect moves copies e2)
  end.

(** Puts the local copies in the places that [subst_unmatched] kept for them. *)
Definition fill (copies : list loc) (t : expr) : expr := redirect [] copies t.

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

(** ** Branches *)

Inductive event := EventBang (v : value) | EventQuestion (l : loc) | EventInl | EventInr.

(** The newest event comes first here, as in the paper's [!v · β], and last in a file. *)
Definition branch := list event.

(** The two halves of [split(β)]. The unmatched locations come oldest first. *)
Fixpoint unmatched (β : branch) : list loc :=
  match β with
  | [] => []
  | EventQuestion l :: older => unmatched older ++ [l]
  | _ :: older => unmatched older
  end.

Fixpoint matched (β : branch) : branch :=
  match β with
  | [] => []
  | EventQuestion _ :: older => matched older
  | other :: older => other :: matched older
  end.

(** ** Traces and states *)

(** A memo node is stable if it has a result. What look-up leaves of a trace may have neither mode:
    the first part of a [TLet] can then be changeable. *)
Inductive trace :=
| TEmpty
| TMod (l : loc) (T : trace)
| TLet (T1 T2 : trace)
| TWrite
| TRead (l : loc) (body : expr) (T : trace)
| TMemo (m : nat) (β : branch) (result : option value) (copies : list loc) (T : trace).

(** The locations that a trace allocates. A local copy counts where it is made, just before its memo node. *)
Fixpoint alloc (T : trace) : list loc :=
  match T with
  | TEmpty | TWrite => []
  | TMod l T => l :: alloc T
  | TLet T1 T2 => alloc T1 ++ alloc T2
  | TRead _ _ T | TMemo _ _ _ _ T => alloc T
  end.

Definition store := trie value.

(** [σ = (α, μ, χ, T)]. [μ] is the next function identifier. *)
Inductive state := State (α : store) (μ : nat) (χ : location_set) (reuse : trace).

(** [ς = (α, μ, χ)] *)
Inductive memory := Memory (α : store) (μ : nat) (χ : location_set).

(** ** Copying *)

(** [α[l1' ← α(l1), …, ln' ← α(ln)]], if [α] has each [li] and the lists are equally long. *)
Fixpoint copy_into (ls copies : list loc) (α : store) : option store :=
  match ls, copies with
  | [], [] => Some α
  | l :: ls, l' :: copies =>
      match get l α, copy_into ls copies α with Some v, Some α' => Some (put l' v α') | _, _ => None end
  | _, _ => None
  end.

(** The trace of [mod (read li as x in write(x))] at [li'], for each [i] in turn. It ends in [TEmpty]. *)
Fixpoint copy_trace (ls copies : list loc) : trace :=
  match ls, copies with
  | l :: ls, l' :: copies => TLet (TMod l' (TRead l (Write (Var 0)) TWrite)) (copy_trace ls copies)
  | _, _ => TEmpty
  end.

(** ** Equality *)

Definition mode_eq_dec (a b : mode) : {a = b} + {a ≠ b}.
Proof. decide equality. Defined.

Fixpoint value_eq_dec (a b : value) {struct a} : {a = b} + {a ≠ b}
with expr_eq_dec (a b : expr) {struct a} : {a = b} + {a ≠ b}.
Proof.
  - decide equality; first [apply Z.eq_dec | apply Nat.eq_dec | apply Pos.eq_dec | apply mode_eq_dec].
  - decide equality; first [apply operator_eq_dec | apply mode_eq_dec].
Defined.

Definition branch_eq_dec (a b : branch) : {a = b} + {a ≠ b}.
Proof. do 2 decide equality; [apply value_eq_dec | apply Pos.eq_dec]. Defined.

Definition contents_eq_dec (a b : option value) : {a = b} + {a ≠ b}.
Proof. decide equality. apply value_eq_dec. Defined.

(** The copies whose contents [copy_into] alters. *)
Fixpoint stale_copies (ls copies : list loc) (α : store) : list loc :=
  match ls, copies with
  | l :: ls, l' :: copies =>
      if contents_eq_dec (get l α) (get l' α) then stale_copies ls copies α else l' :: stale_copies ls copies α
  | _, _ => []
  end.

(** ** Look-up *)

(** The first memo node of [T] for [m] and [β], and what follows it. The first part is [TEmpty] if there is none. *)
Fixpoint look_up (m : nat) (β : branch) (T : trace) : trace * trace :=
  match T with
  | TEmpty | TWrite => (TEmpty, T)
  | TMod _ inside | TRead _ _ inside => look_up m β inside
  | TLet T1 T2 =>
      match look_up m β T1 with
      | (TEmpty, _) => look_up m β T2
      | (found, rest) => (found, TLet rest T2)
      end
  | TMemo m' β' _ _ inside =>
      if Nat.eqb m m' then if branch_eq_dec β β' then (T, TEmpty) else look_up m β inside else look_up m β inside
  end.
