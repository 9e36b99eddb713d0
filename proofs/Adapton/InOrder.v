(** Reduction with Figure 11 at every depth. In Rules.v, [force-prop] takes any propagation, and so does the
    reduction by which Figure 11 evaluates a thunk again. Here both take Figure 11 with [repair]. *)

From Adjudge.Adapton Require Export TraceFacts Algorithm.

(** [in_order K σ e n σ' T ps] is [incremental Repaired K σ e n σ' T], by such a derivation. [ps] has a [Propagates]
    for each of its uses of [force-prop], the one that ends last first. *)
Inductive in_order : list trace → store → expr → nat → store → trace → list action → Prop :=
| in_order_term K σ r :
    terminal r = true →
    in_order K σ r 0 σ (TTerm r) []
| in_order_app K σ1 σ2 σ3 e1 e2 v n m T1 T2 ps1 ps2 :
    in_order K σ1 e1 n σ2 T1 ps1 →
    trm T1 = Lam e2 →
    in_order (T1 :: K) σ2 (subst 0 v e2) m σ3 T2 ps2 →
    in_order K σ1 (App e1 v) (n + m) σ3 (TSeq T1 T2) (ps2 ++ ps1)
| in_order_bind K σ1 σ2 σ3 e1 e2 v n m T1 T2 ps1 ps2 :
    in_order K σ1 e1 n σ2 T1 ps1 →
    trm T1 = Ret v →
    in_order (T1 :: K) σ2 (subst 0 v e2) m σ3 T2 ps2 →
    in_order K σ1 (Bind e1 e2) (n + m) σ3 (TSeq T1 T2) (ps2 ++ ps1)
| in_order_inl K σ1 σ2 v e1 e2 n T ps :
    in_order K σ1 (subst 0 v e1) n σ2 T ps →
    in_order K σ1 (Case (Inl v) e1 e2) n σ2 T ps
| in_order_inr K σ1 σ2 v e1 e2 n T ps :
    in_order K σ1 (subst 0 v e2) n σ2 T ps →
    in_order K σ1 (Case (Inr v) e1 e2) n σ2 T ps
| in_order_split K σ1 σ2 v1 v2 e n T ps :
    in_order K σ1 (subst_pair v1 v2 e) n σ2 T ps →
    in_order K σ1 (Split (Pair v1 v2) e) n σ2 T ps
| in_order_fix K σ1 σ2 e n T ps :
    in_order K σ1 (unroll e) n σ2 T ps →
    in_order K σ1 (Fix e) n σ2 T ps
| in_order_force K σ1 σ2 ℓ e n T ps :
    in_order K σ1 e n σ2 T ps →
    in_order K σ1 (Force ℓ (Thunk e)) (n + 1) σ2 (forced e T) ps
| in_order_force_prop K σ e r1 r2 n T1 T2 ps :
    known (TForce e r1 T1) K →
    propagates_in_order K σ (TForce e r1 T1) n (TForce e r2 T2) ps →
    in_order K σ (Force Inner (Thunk e)) (n + 1) σ (forced e T2)
      (Propagates σ (TForce e r1 T1) n (TForce e r2 T2) :: ps)
| in_order_inner K σ e n T ps :
    in_order K σ e n σ T ps →
    in_order K σ (RunInner e) n σ T ps
| in_order_ref K σ e a :
    get a σ = None →
    in_order K σ (Ref e) 0 (put a e σ) (TTerm (Ret (Loc a))) []
| in_order_get K σ1 σ2 a e n T ps :
    get a σ1 = Some e →
    in_order K σ1 e n σ2 T ps →
    in_order K σ1 (Get (Loc a)) (n + 1) σ2 (TGet a e T) ps
| in_order_set K σ a e :
    in_order K σ (Assign (Loc a) (Thunk e)) 0 (put a e σ) (TTerm (Ret Unit)) []
| in_order_prim K σ o v1 v2 v :
    primitive o v1 v2 = Some v →
    in_order K σ (Prim o v1 v2) 0 σ (TTerm (Ret v)) []
| in_order_unfold K σ v :
    in_order K σ (Unfold (Fold v)) 0 σ (TTerm (Ret v)) []

(** [Algorithm_Done] and [Algorithm_Repair]. *)
with propagates_in_order : list trace → store → trace → nat → trace → list action → Prop :=
| in_order_done K σ e T :
    schedule σ e T None →
    propagates_in_order K σ T 0 T []
| in_order_repair K σ e1 e2 r n m T' T1 T2 T3 ps1 ps2 :
    schedule σ e1 T1 (Some e2) →
    in_order K σ e2 n σ T' ps1 →
    patching (TForce e1 r T1) e2 T' T2 →
    propagates_in_order (forced e2 T' :: K) σ (refreshed T2) m T3 ps2 →
    propagates_in_order K σ (TForce e1 r T1) (n + m) T3 (ps2 ++ ps1).

Scheme in_order_mut := Minimality for in_order Sort Prop
  with propagates_in_order_mut := Minimality for propagates_in_order Sort Prop.
Combined Scheme in_order_judgments_ind from in_order_mut, propagates_in_order_mut.

(** The [Propagates] among a round's deeds. *)
Definition propagations : list action → list action :=
  List.filter (λ a, match a with Propagates _ _ _ _ => true | _ => false end).

Lemma in_order_derivable :
  (∀ K σ e n σ' T ps, in_order K σ e n σ' T ps → incremental Repaired K σ e n σ' T) ∧
  (∀ K σ T n T' ps, propagates_in_order K σ T n T' ps → algorithm Repaired K σ T n T').
Proof. apply in_order_judgments_ind; intros; econstructor; by eauto using algorithm_propagation. Qed.
