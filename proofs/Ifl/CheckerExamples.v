(** The checker at work. Each rejected derivation comes with an accepted twin, from which it differs in one
    side condition. *)

From Adjudge.Ifl Require Import CheckerFacts.

Local Notation source := 1%positive.
Local Notation copy := 2%positive.
Local Notation target := 3%positive.

Local Definition cells n old result : store := put source (Int n) (put copy (Int old) (put target (Int result) Nothing)).
Local Definition echo := Write (Var 0).
Local Definition echoed := TRead copy echo TWrite.
Local Definition key := [EventBang (Loc target)].
Local Definition memo := TMemo 0 key None [copy] echoed.
Local Definition marks ls := add_all ls Nothing.

(** A hit whose copy held 5 and now gets [n]. Its read is evaluated again by the rule [r], which ends with [χ]. *)
Local Definition hit n r χ : derivation :=
  let ς := Memory (cells n n 5) 1 (marks [copy]) in
  let ς' := Memory (cells n n n) 1 χ in
  Step (JChangeableExpr (State (cells n 5 5) 1 Nothing memo) 0 (EventQuestion source :: key) target
          (Return (Read (Copy 0) echo)) (State (cells n n n) 1 χ TEmpty) (TLet (copy_trace [source] [copy]) memo))
    ByReturnHit
    [ Step (JChangeablePropagation ς target memo ς' memo) ByMemo
      [ Step (JChangeablePropagation ς target echoed ς' echoed) r
        [ Step (JChangeable (State (cells n n 5) 1 (marks [copy]) TWrite) target (Write (Int n))
                  (State (cells n n n) 1 (marks [copy]) TWrite) TWrite) ByWrite [] ] ] ].

Local Definition adapted := hit 7 ByReadCh (marks [copy; target]).

Example memo_hit_accepted : check adapted = true ∧ holds (conclusion adapted).
Proof. split; [done|by apply check_sound]. Qed.

Example memo_hit_has_derivation : holds (conclusion adapted) ∧ ∃ d, conclusion d = conclusion adapted ∧ check d = true.
Proof. split; [|apply check_complete]; apply memo_hit_accepted. Qed.

Example cutoff_needs_same_contents :
  check (hit 5 ByReadCutoff (marks [copy])) = true ∧ check (hit 7 ByReadCutoff (marks [copy])) = false.
Proof. by vm_compute. Qed.

Local Definition copying_into l : derivation :=
  let α := cells 7 5 5 in
  Step (JCopying (State α 0 Nothing TEmpty) [EventQuestion source] [l] (State (put l (Int 7) α) 0 Nothing TEmpty)
          (copy_trace [source] [l])) ByCopy [].

Example copies_are_fresh : check (copying_into 4%positive) = true ∧ check (copying_into copy) = false.
Proof. by vm_compute. Qed.

Local Definition searching_inside m : derivation :=
  Step (JLookUp m key (TMemo 0 key None [] TWrite) TEmpty TWrite) ByMemoInside
    [Step (JLookUp m key TWrite TEmpty TWrite) ByWrite []].

Example look_up_passes_no_match : check (searching_inside 1) = true ∧ check (searching_inside 0) = false.
Proof. by vm_compute. Qed.

Local Definition typing_bang (a : assumption) r : derivation :=
  Step (JValueTyping Nothing [a] (Bang (Var 0)) (TyBang TyInt)) ByBang
    [Step (JValueTyping Nothing (unrestricted [a]) (Var 0) TyInt) r []].

Example bang_hides_resources :
  check (typing_bang (Ordinary TyInt) ByVar) = true ∧ check (typing_bang (Restricted TyInt) ByResource) = false.
Proof. by vm_compute. Qed.
