(** Figure 17 as a relation, which leaves the choice of fresh names open. It is a tool for the proofs. *)

From Adjudge.Il Require Export Dps.

Section converts.
  (** The source's names lie below [bound].
      [takes f n] lets [f] be defined, or pushed, with [n] parameters. *)
  Context (bound : name) (takes : name → nat → Prop).

  Definition is_source (x : name) : Prop := (x < bound)%positive.
  Definition is_fresh (x : name) : Prop := (bound ≤ x ∧ blank < x)%positive.
  Definition is_source_atom (a : atom) : Prop := match a with Var x => is_source x | Lit _ => True end.

  (** [converts y e e'] says that [e'] is [⟦e⟧y]. *)
  Inductive converts (y : name) : expr → expr → Prop :=
  | converts_fun f xs body rest z body' rest' :
      is_source f → takes f (length xs) → is_fresh z → converts z body body' → converts y rest rest' →
      converts y (LetFun f xs body rest) (LetFun f (xs ++ [z]) body' rest')
  | converts_prim x o a1 a2 rest rest' :
      is_source x → is_source_atom a1 → is_source_atom a2 → converts y rest rest' →
      converts y (Prim x o a1 a2 rest) (Prim x o a1 a2 rest')
  | converts_if test e1 e2 e1' e2' :
      is_source_atom test → converts y e1 e1' → converts y e2 e2' →
      converts y (If test e1 e2) (If test e1' e2')
  | converts_call f arguments :
      is_source f → Forall is_source_atom arguments →
      converts y (Call f arguments) (Call f (arguments ++ [Var y]))
  | converts_store x i rest rest' :
      is_source x → Forall is_source_atom (operands i) → converts y rest rest' →
      converts y (Store x i rest) (Store x i rest')
  | converts_memo body body' :
      converts y body body' → converts y (Memo body) (Memo body')
  | converts_update body body' :
      converts y body body' → converts y (Update body) (Update body')
  | converts_push f body f' z z' xs body' :
      is_source f → takes f (length xs) → is_fresh z' → converts z' body body' →
      Forall is_fresh (f' :: z :: xs) → y ∉ f' :: z :: xs → NoDup (z :: xs) →
      converts y (Push f body) (wrap_push f y f' z z' xs body')
  | converts_pop results :
      Forall is_source_atom results →
      converts y (Pop results) (write_results y 0 results).

  Inductive converts_binding : binding → binding → Prop :=
  | converts_word w :
      converts_binding (Word w) (Word w)
  | converts_function f xs body z body' :
      takes f (length xs) → is_fresh z → converts z body body' →
      converts_binding (Function f xs body) (Function f (xs ++ [z]) body').

  (** [ρ'] is [⟦ρ⟧], with anything at the fresh names. *)
  Definition converts_environment (ρ ρ' : environment) : Prop :=
    ∀ x, is_source x → option_Forall2 converts_binding (get x ρ) (get x ρ').

  (** [ρ'] and [e'] are to write the results of [ρ] and [e] to [d]. *)
  Inductive corresponds (d : loc) : environment * expr → environment * expr → Prop :=
  | corresponds_at y ρ e ρ' e' :
      converts y e e' → converts_environment ρ ρ' → is_fresh y → word_of ρ' (Var y) = Some (Loc d) →
      corresponds d (ρ, e) (ρ', e').
End converts.
