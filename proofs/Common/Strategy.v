(** What the deterministic algorithms share: results, memo tables, hashing, and the state of AML's and SAIL's.

    There, a round keeps a *history*: its trace, with its memo points marked and stamped by a clock. When a read
    is evaluated again, the next round may reuse the memo points within that read's stamps, in order.
    Each hit moves [now] past what it reuses, so no part of a trace is reused twice. *)

From Adjudge Require Import Prelude Trie.

(** What a round did, in order. [Allocated], [Missed] and [Hit] are all its free choices. *)
Inductive event (H : Type) :=
| Allocated (l : loc)
| Missed
| Hit (memo_point : H)
| ReadAfresh (l : loc)
| ReadKept (l : loc)
| ReadChanged (l : loc).
Arguments Allocated {H}. Arguments Missed {H}. Arguments Hit {H}.
Arguments ReadAfresh {H}. Arguments ReadKept {H}. Arguments ReadChanged {H}.

Record state (H : Type) := State {
  gas : nat;              (** The steps that are left. *)
  next : loc;             (** This location and all greater ones are fresh. *)
  clock : nat;            (** The allocations and memo points in the new history so far. *)
  now : nat;              (** What the old history has before this stamp is used or discarded. *)
  events : list (event H) (** The latest first. *)
}.
Arguments State {H}. Arguments gas {H}. Arguments next {H}. Arguments clock {H}.
Arguments now {H}. Arguments events {H}.

Definition spend {H} (s : state H) : option (state H) :=
  match s with
  | State O _ _ _ _ => None
  | State (S gas) next clock now events => Some (State gas next clock now events)
  end.

Definition log {H} (e : event H) (s : state H) : state H :=
  let 'State gas next clock now events := s in State gas next clock now (e :: events).

Definition tick {H} (s : state H) : state H :=
  let 'State gas next clock now events := s in State gas next (S clock) now events.

Definition seek {H} (stamp : nat) (s : state H) : state H :=
  let 'State gas next clock _ events := s in State gas next clock stamp events.

(** Takes the location [next s]. *)
Definition allocate {H} (s : state H) : state H :=
  let 'State gas next clock now events := s in
  State gas (Pos.succ next) (S clock) now (Allocated next :: events).

(** [Stuck] has the store and the expression to which no rule applies. *)
Inductive result (S E A : Type) := Done (a : A) | Stuck (σ : S) (e : E) | OutOfFuel.
Arguments Done {S E A}. Arguments Stuck {S E A}. Arguments OutOfFuel {S E A}.

Notation "'let!' parts := first 'in' rest" :=
  (match first with Done parts => rest | Stuck σ e => Stuck σ e | OutOfFuel => OutOfFuel end)
  (at level 200, parts pattern, first at level 200, rest at level 200, only parsing).

(** Memo points by the hash of their expression, the earliest first. *)
Definition table (H : Type) := trie (list H).

Definition bucket {H} (key : positive) (memos : table H) : list H :=
  match get key memos with Some points => points | None => [] end.

Definition remember {H} (key : positive) (point : H) (memos : table H) : table H :=
  put key (point :: bucket key memos) memos.

(** One step of hashing. No proof depends on how good it is. *)
Definition mix (hash n : Z) : Z := Z.modulo (Z.add (Z.mul hash 1000003) n) 1073741789.

Definition key_of_hash (hash : Z) : positive := Z.to_pos hash.

(** A location above [bound] and all of [ls]. *)
Fixpoint above (ls : list loc) (bound : loc) : loc :=
  match ls with [] => bound | l :: rest => above rest (Pos.max (Pos.succ l) bound) end.
