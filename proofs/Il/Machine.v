(** The machines as functions: where a named rule leads. [fresh] is the location that an [alloc] takes. *)

From Adjudge.Il Require Export Live Equality.

Inductive reference_rule := R1 | R2 | R3 | R4 | R5 | R6 | R7 | R8 | R9 | R10 | R11.

Inductive tracing_rule :=
| E0 | E1 | E2 | E3 | E4 | E5 | E6 | E7 | E8 | PE | EP
| P1 | P2 | P3 | P4 | P5 | P6 | P7 | P8 | U1 | U2 | U3 | U4.

(** Figure 12, with the action that the tracing machine records. *)
Definition perform (σ : store) (ρ : environment) (i : instruction) (fresh : loc)
    : option (store * word * action) :=
  match i with
  | Alloc a =>
      match word_of ρ a with
      | Some (Int n) => let? σ' := allocate σ fresh n in Some (σ', Loc fresh, AAlloc fresh n)
      | _ => None
      end
  | Read a1 a2 =>
      match word_of ρ a1, word_of ρ a2 with
      | Some (Loc l), Some (Int n) => let? w := load σ l n in Some (σ, w, ARead l n w)
      | _, _ => None
      end
  | Write a1 a2 a3 =>
      match word_of ρ a1, word_of ρ a2, word_of ρ a3 with
      | Some (Loc l), Some (Int n), Some w => let? σ' := assign σ l n w in Some (σ', Int 0, AWrite l n w)
      | _, _, _ => None
      end
  end.

(** The location that an instruction with the result [w] took, if it is an [alloc]. *)
Definition fresh_for (w : word) : loc := match w with Loc l => l | Int _ => 1%positive end.

Definition reference_step (c : configuration) (r : reference_rule) (fresh : loc) : option configuration :=
  let 'Configuration σ κ ρ α := c in
  match α with
  | Expr e =>
      match r, e with
      | R1, LetFun _ _ _ _ | R2, Prim _ _ _ _ _ | R5, Call _ _ =>
          let? (ρ', e') := silent ρ e in Some (Configuration σ κ ρ' (Expr e'))
      | R3, If a e1 _ =>
          let? w := word_of ρ a in
          if word_eq_dec w (Int 0) then None else Some (Configuration σ κ ρ (Expr e1))
      | R4, If a _ e2 =>
          let? w := word_of ρ a in
          if word_eq_dec w (Int 0) then Some (Configuration σ κ ρ (Expr e2)) else None
      | R6, Store x i rest =>
          let? (σ', w, _) := perform σ ρ i fresh in
          Some (Configuration σ' κ (extend x (Word w) ρ) (Expr rest))
      | R7, Memo body | R8, Update body => Some (Configuration σ κ ρ (Expr body))
      | R9, Push f body => Some (Configuration σ ((ρ, f) :: κ) ρ (Expr body))
      | R10, Pop results => let? ws := words_of ρ results in Some (Configuration σ κ Nothing (Vals ws))
      | _, _ => None
      end
  | Vals ws =>
      match r, κ, ρ with
      | R11, (saved, f) :: κ, Nothing =>
          let? (ρ', e) := enter saved f ws in Some (Configuration σ κ ρ' (Expr e))
      | _, _, _ => None
      end
  | Propagate => None
  end.

(** Rewinds as far as it goes. *)
Fixpoint rewind (Π : context) (T gathered : trace) : rewinder :=
  match Π with
  | Action t :: outer => rewind outer T (t :: gathered)
  | BoxMinus T2 :: outer => rewind outer match T with [] => T2 | _ => APush T :: T2 end gathered
  | _ => Rewinder Π T gathered
  end.

(** E.0 to E.7, and E.P. *)
Definition evaluation_step (m : variant) Π T σ κ ρ (e : expr) (r : tracing_rule) (fresh : loc)
    : option traced :=
  match r, e with
  | E0, _ => let? (ρ', e') := silent ρ e in Some (Traced Π T σ κ ρ' (Expr e'))
  | E1, Store x (Alloc _ as i) rest | E2, Store x (Read _ _ as i) rest
  | E3, Store x (Write _ _ _ as i) rest =>
      let? (σ', w, t) := perform σ ρ i fresh in
      Some (Traced (Action t :: Π) T σ' κ (extend x (Word w) ρ) (Expr rest))
  | E4, Memo body => Some (Traced (Action (AMemo (keep m ρ body) body) :: Π) T σ κ ρ (Expr body))
  | E5, Update body => Some (Traced (Action (AUpdate (keep m ρ body) body) :: Π) T σ κ ρ (Expr body))
  | E6, Push f body => Some (Traced (Box :: Π) T σ ((ρ, f) :: κ) ρ (Expr body))
  | E7, Pop results =>
      let? ws := words_of ρ results in Some (Traced (Action (AVals ws) :: Π) T σ κ Nothing (Vals ws))
  | EP, Memo body =>
      match T with
      | (AMemo ρ0 e0 as t) :: rest =>
          if expr_eq_dec e0 body then
            if environment_eq_dec ρ0 (keep m ρ body)
            then Some (Traced (Action t :: Π) rest σ κ Nothing Propagate)
            else None
          else None
      | _ => None
      end
  | _, _ => None
  end.

(** E.8 and P.8, which end a push. *)
Definition return_step Π T σ (κ : stack) (ws : list word) (r : tracing_rule) : option traced :=
  match r, κ, T with
  | E8, (ρ, f) :: κ, _ =>
      match rewind Π T [] with
      | Rewinder (Box :: outer) T' T1 =>
          let? (ρ', e) := enter ρ f ws in Some (Traced (Action (APush T1) :: outer) T' σ κ ρ' (Expr e))
      | _ => None
      end
  | P8, _, [] =>
      match rewind Π [] [] with
      | Rewinder (BoxPlus T2 :: outer) [] T1 =>
          Some (Traced (Action (APush T1) :: outer) T2 σ κ Nothing Propagate)
      | _ => None
      end
  | _, _, _ => None
  end.

(** P.E, and P.1 to P.7. *)
Definition propagation_step Π (t : action) (T : trace) σ κ (r : tracing_rule) : option traced :=
  match r, t with
  | PE, AUpdate ρ e => Some (Traced (Action t :: Π) T σ κ ρ (Expr e))
  | P1, AAlloc l n => let? σ' := allocate σ l n in Some (Traced (Action t :: Π) T σ' κ Nothing Propagate)
  | P2, ARead l n recorded =>
      let? w := load σ l n in
      if word_eq_dec w recorded then Some (Traced (Action t :: Π) T σ κ Nothing Propagate) else None
  | P3, AWrite l n w => let? σ' := assign σ l n w in Some (Traced (Action t :: Π) T σ' κ Nothing Propagate)
  | P4, AMemo _ _ | P5, AUpdate _ _ => Some (Traced (Action t :: Π) T σ κ Nothing Propagate)
  | P6, APush T1 => Some (Traced (BoxPlus T :: Π) T1 σ κ Nothing Propagate)
  | P7, AVals ws => match T with [] => Some (Traced (Action t :: Π) [] σ κ Nothing (Vals ws)) | _ => None end
  | _, _ => None
  end.

(** U.1 to U.4. *)
Definition undo_step (Π : context) (T : trace) σ κ ρ α (r : tracing_rule) : option traced :=
  match r, T with
  | U1, AAlloc l _ :: rest => Some (Traced Π rest (put l Garbage σ) κ ρ α)
  | U2, t :: rest => if is_plain t then Some (Traced Π rest σ κ ρ α) else None
  | U3, APush T1 :: T2 => Some (Traced (BoxMinus T2 :: Π) T1 σ κ ρ α)
  | U4, [] => match Π with BoxMinus T2 :: outer => Some (Traced outer T2 σ κ ρ α) | _ => None end
  | _, _ => None
  end.

Definition is_undo (r : tracing_rule) : bool := match r with U1 | U2 | U3 | U4 => true | _ => false end.

Definition tracing_step (m : variant) (c : traced) (r : tracing_rule) (fresh : loc) : option traced :=
  let 'Traced Π T σ κ ρ α := c in
  match α with
  | Expr e => if is_undo r then undo_step Π T σ κ ρ α r else evaluation_step m Π T σ κ ρ e r fresh
  | Vals ws =>
      if is_undo r then undo_step Π T σ κ ρ α r
      else match ρ with Nothing => return_step Π T σ κ ws r | _ => None end
  | Propagate => match ρ, T with Nothing, t :: rest => propagation_step Π t rest σ κ r | _, _ => None end
  end.

(** The trace, store and results of a balanced reduction that ends in [c]. *)
Definition finish (c : traced) : option (trace * store * list word) :=
  match c with
  | Traced Π [] σ [] Nothing (Vals ws) =>
      match rewind Π [] [] with Rewinder [] [] T => Some (T, σ, ws) | _ => None end
  | _ => None
  end.
