(** Checks IL's judgments. A step has its rule, the location that it allocates if it does, and the
    configuration after it. *)

From Adjudge.Il Require Export Machine.

Inductive store_rule := S1 | S2 | S3.

Inductive rewinding_rule := RewindAction | RewindUndone | RewindLeftover.

Fixpoint check_reference (c : configuration) (steps : list (reference_rule * loc * configuration)) : bool :=
  match steps with
  | [] => true
  | (r, fresh, claimed) :: rest =>
      match reference_step c r fresh with
      | Some c' => if configuration_eq_dec c' claimed then check_reference claimed rest else false
      | None => false
      end
  end.

Fixpoint check_tracing (m : variant) (c : traced) (steps : list (tracing_rule * loc * traced)) : bool :=
  match steps with
  | [] => true
  | (r, fresh, claimed) :: rest =>
      match tracing_step m c r fresh with
      | Some c' => if traced_eq_dec c' claimed then check_tracing m claimed rest else false
      | None => false
      end
  end.

Definition rewinding_step (r : rewinder) (rule : rewinding_rule) : option rewinder :=
  match rule, r with
  | RewindAction, Rewinder (Action t :: Π) T gathered => Some (Rewinder Π T (t :: gathered))
  | RewindUndone, Rewinder (BoxMinus T2 :: Π) [] gathered => Some (Rewinder Π T2 gathered)
  | RewindLeftover, Rewinder (BoxMinus T2 :: Π) (t :: T1) gathered =>
      Some (Rewinder Π (APush (t :: T1) :: T2) gathered)
  | _, _ => None
  end.

Definition same_rewinder (a b : rewinder) : bool :=
  let 'Rewinder Π1 T1 gathered1 := a in
  let 'Rewinder Π2 T2 gathered2 := b in
  if context_eq_dec Π1 Π2 then
    if trace_eq_dec T1 T2 then if trace_eq_dec gathered1 gathered2 then true else false else false
  else false.

Fixpoint check_rewinding (r : rewinder) (steps : list (rewinding_rule * rewinder)) : bool :=
  match steps with
  | [] => true
  | (rule, claimed) :: rest =>
      match rewinding_step r rule with
      | Some r' => if same_rewinder r' claimed then check_rewinding claimed rest else false
      | None => false
      end
  end.

Definition check_store (σ : store) (ρ : environment) (i : instruction) (r : store_rule)
    (σ' : store) (w : word) : bool :=
  match r, i with
  | S1, Alloc _ | S2, Read _ _ | S3, Write _ _ _ =>
      match perform σ ρ i (fresh_for w) with
      | Some (σ1, w1, _) => if word_eq_dec w1 w then if store_eq_dec σ1 σ' then true else false else false
      | None => false
      end
  | _, _ => false
  end.

(** Where [steps] end, if they start at [c]. *)
Fixpoint last_of {R C} (c : C) (steps : list (R * C)) : C :=
  match steps with [] => c | (_, c') :: rest => last_of c' rest end.

(** Definition 4.3: [steps] lead from [c] to the end of a balanced reduction with these results. *)
Definition check_balanced (m : variant) (c : traced) (T' : trace) (σ' : store) (ws : list word)
    (steps : list (tracing_rule * loc * traced)) : bool :=
  check_tracing m c steps &&
  match finish (last_of c steps) with
  | Some (T1, σ1, ws1) =>
      if words_eq_dec ws1 ws then
        if store_eq_dec σ1 σ' then if trace_eq_dec T1 T' then true else false else false
      else false
  | None => false
  end.

Definition check_balanced_evaluation (m : variant) (T : trace) (σ : store) (ρ : environment) (α : command)
    (T' : trace) (σ' : store) (ws : list word) (steps : list (tracing_rule * loc * traced)) : bool :=
  match α with
  | Propagate => false
  | _ => check_balanced m (Traced [] T σ [] ρ α) T' σ' ws steps
  end.

Definition check_balanced_propagation (m : variant) (T : trace) (σ : store)
    (T' : trace) (σ' : store) (ws : list word) (steps : list (tracing_rule * loc * traced)) : bool :=
  check_balanced m (Traced [] T σ [] Nothing Propagate) T' σ' ws steps.

(** [steps] are valid from the first configuration, and end in the second. *)
Definition check_reference_run (c c' : configuration) (steps : list (reference_rule * loc * configuration))
    : bool :=
  check_reference c steps && if configuration_eq_dec (last_of c steps) c' then true else false.

Definition check_tracing_run (m : variant) (c c' : traced) (steps : list (tracing_rule * loc * traced))
    : bool :=
  check_tracing m c steps && if traced_eq_dec (last_of c steps) c' then true else false.

Definition check_rewinding_run (r r' : rewinder) (steps : list (rewinding_rule * rewinder)) : bool :=
  check_rewinding r steps && same_rewinder (last_of r steps) r'.
