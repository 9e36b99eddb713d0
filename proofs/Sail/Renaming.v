(** Renaming of locations, and what it means for two results to differ by a renaming only. *)

From Adjudge.Sail Require Export Rules.

Fixpoint rename_value (f : loc → loc) (v : value) : value :=
  match v with
  | Unit | Int _ | Var _ => v
  | Loc l => Loc (f l)
  | Pair v1 v2 => Pair (rename_value f v1) (rename_value f v2)
  | Inl v => Inl (rename_value f v)
  | Inr v => Inr (rename_value f v)
  | Fun body => Fun (rename f body)
  end
with rename (f : loc → loc) (e : expr) : expr :=
  match e with
  | Value v => Value (rename_value f v)
  | Prim o v1 v2 => Prim o (rename_value f v1) (rename_value f v2)
  | Apply v1 v2 => Apply (rename_value f v1) (rename_value f v2)
  | Mod v => Mod (rename_value f v)
  | Read v body => Read (rename_value f v) (rename f body)
  | Write v1 v2 => Write (rename_value f v1) (rename_value f v2)
  | Memo e => Memo (rename f e)
  | Let e1 body => Let (rename f e1) (rename f body)
  | Fst v => Fst (rename_value f v)
  | Snd v => Snd (rename_value f v)
  | Case v e1 e2 => Case (rename_value f v) (rename f e1) (rename f e2)
  end.

(** [f] is a bijection from what [roots1] reach in [σ1] to what [roots2] reach in [σ2], and keeps contents. *)
Record store_isomorphism (f : loc → loc) σ1 roots1 σ2 roots2 : Prop := {
  isomorphism_injective l l' : reachable σ1 roots1 l → reachable σ1 roots1 l' → f l = f l' → l = l';
  isomorphism_image l2 : reachable σ2 roots2 l2 ↔ ∃ l1, reachable σ1 roots1 l1 ∧ l2 = f l1;
  isomorphism_contents l :
    reachable σ1 roots1 l → ∃ v, get l σ1 = Some v ∧ get (f l) σ2 = Some (rename_value f v)
}.

(** Two results of running [e] in [σ] differ only in their garbage and in the names of new locations. *)
Definition isomorphic_results (σ : store) (e : expr) (v1 : value) (σ1 : store) (v2 : value) (σ2 : store) :=
  ∃ f, (∀ l, reachable σ (locations e) l → f l = l) ∧
       v2 = rename_value f v1 ∧
       store_isomorphism f σ1 (value_locations v1 ++ locations e) σ2 (value_locations v2 ++ locations e).
