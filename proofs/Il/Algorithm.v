(** A deterministic strategy for the tracing machine (section 6.1). It only chooses rules; every step
    is taken by [tracing_step].

    - It replays for as long as it can. When an action no longer fits the store, it goes back to the
      update that guards that action, and takes P.E there.
    - At a memo point it looks for a match in the reuse trace, and undoes what comes before the match.
    - It allocates locations that no store and no trace has had. *)

From Adjudge.Il Require Export Machine.

(** A run so far: where it is, the next fresh location, the marks [box] and [boxplus] of its context,
    where to go back to, and its steps with the latest first. *)
Inductive progress :=
| Progress (c : traced) (next : loc) (marks : nesting) (back : fallback) (steps : list (tracing_rule * loc))
with nesting := Outermost | InBox (outer : nesting) | InBoxPlus (back : fallback) (outer : nesting)
(** A point of the run at which it chose to replay, and the rule that evaluates instead. *)
with fallback := NoFallback | Instead (r : tracing_rule) (p : progress).

Definition marks_after (r : tracing_rule) (marks : nesting) (back : fallback) : nesting :=
  match r, marks with
  | E6, _ => InBox marks
  | P6, _ => InBoxPlus back marks
  | (E8 | P8), (InBox outer | InBoxPlus _ outer) => outer
  | _, _ => marks
  end.

Definition take (m : variant) (r : tracing_rule) (p : progress) : option progress :=
  let 'Progress c next marks back steps := p in
  let? c' := tracing_step m c r next in
  let back' := match r, marks with
                | P5, _ => Instead PE (Progress c next marks NoFallback steps)
                | P8, InBoxPlus outer_back _ => outer_back
                | _, _ => back
                end in
  let next' := match r with E1 => Pos.succ next | _ => next end in
  Some (Progress c' next' (marks_after r marks back) back' ((r, next) :: steps)).

Fixpoint take_all (m : variant) (rs : list tracing_rule) (p : progress) : option progress :=
  match rs with [] => Some p | r :: rest => let? p' := take m r p in take_all m rest p' end.

Definition undo_rule (t : action) : tracing_rule :=
  match t with AAlloc _ _ => U1 | APush _ => U3 | _ => U2 end.

(** The undo steps, and the E.P, that lead to the first [M(ρ, e)] in [T] and then in [outer].

    A match inside a recorded push leaves a [boxminus] behind, which only E.8 can clear. So [deep] allows
    one only while the innermost mark is a [box]. *)
Fixpoint search (fuel : nat) (deep : bool) (ρ : environment) (e : expr) (T : trace) (outer : list trace)
    (undone : list tracing_rule) : option (list tracing_rule) :=
  match fuel, T, outer with
  | O, _, _ | _, [], [] => None
  | S fuel, [], rest :: outer => search fuel deep ρ e rest outer (U4 :: undone)
  | S fuel, APush inner :: rest, _ => search fuel deep ρ e inner (rest :: outer) (U3 :: undone)
  | S fuel, t :: rest, _ =>
      let matches := match t with
                     | AMemo ρ0 e0 =>
                         (deep || match outer with [] => true | _ => false end) &&
                         (if expr_eq_dec e0 e then if environment_eq_dec ρ0 ρ then true else false else false)
                     | _ => false
                     end in
      if matches then Some (rev_append undone [EP])
      else search fuel deep ρ e rest outer (undo_rule t :: undone)
  end.

Definition evaluation_rule (e : expr) : tracing_rule :=
  match e with
  | Store _ (Alloc _) _ => E1 | Store _ (Read _ _) _ => E2 | Store _ (Write _ _ _) _ => E3
  | Memo _ => E4 | Update _ => E5 | Push _ _ => E6 | Pop _ => E7
  | _ => E0
  end.

Definition propagation_rule (T : trace) : tracing_rule :=
  match T with
  | AAlloc _ _ :: _ => P1 | ARead _ _ _ :: _ => P2 | AWrite _ _ _ :: _ => P3 | AMemo _ _ :: _ => P4
  | AUpdate _ _ :: _ => P5 | APush _ :: _ => P6
  | _ => P7
  end.

(** After a pop, E.8 keeps the reuse trace. Otherwise all that is left of it must go. *)
Definition return_rule (Π : context) (T : trace) (marks : nesting) : tracing_rule :=
  match marks, T, Π with
  | InBox _, _, _ => E8
  | _, t :: _, _ => undo_rule t
  | _, [], BoxMinus _ :: _ => U4
  | _, [], _ => P8
  end.

Definition guarded_by (back : fallback) (p : progress) : progress :=
  let 'Progress c next marks _ steps := p in Progress c next marks back steps.

(** One move: a step, a memo match with the undoing before it, or a return to the guard. *)
Definition advance (fuel : nat) (m : variant) (p : progress) : option progress :=
  let 'Progress (Traced Π T _ _ ρ α) _ marks back _ := p in
  match α with
  | Expr (Memo body) =>
      let deep := match marks with InBox _ => true | _ => false end in
      match search fuel deep (keep m ρ body) body T [] [] with
      | Some rs => take_all m rs (guarded_by (Instead E4 (guarded_by NoFallback p)) p)
      | None => take m E4 p
      end
  | Expr e => take m (evaluation_rule e) p
  | Vals _ => take m (return_rule Π T marks) p
  | Propagate =>
      match take m (propagation_rule T) p, back with
      | Some p', _ => Some p'
      | None, Instead r earlier => take m r earlier
      | None, NoFallback => None
      end
  end.

(** [Halted] has a run that the strategy cannot extend: a complete one, or a stuck one. *)
Inductive ending := Halted (p : progress) | Unfinished.

Fixpoint drive (fuel horizon : nat) (m : variant) (p : progress) : ending :=
  match advance horizon m p, fuel with
  | None, _ => Halted p
  | Some p', S fuel => drive fuel horizon m p'
  | Some _, O => Unfinished
  end.
