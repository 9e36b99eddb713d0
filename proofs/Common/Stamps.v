(** Why AML's and SAIL's algorithms allocate no location twice, and hit no memo point twice.

    Each call consumes a window of the old history's stamps and a range of fresh locations. Whatever it
    allocates or hits comes from those, and successive calls consume disjoint ones. *)

From Adjudge Require Export StrategyFacts.

(** A history's allocations and stamps alone. [Span] is a read, and [Point] is a memo point. *)
Inductive outline :=
| Blank
| Both (o1 o2 : outline)
| Allocation (l : loc) (o : outline)
| Span (start stop : nat) (o : outline)
| Point (start stop : nat) (o : outline).

Fixpoint allocations (o : outline) : list loc :=
  match o with
  | Blank => []
  | Both o1 o2 => allocations o1 ++ allocations o2
  | Allocation l o => l :: allocations o
  | Span _ _ o | Point _ _ o => allocations o
  end.

Fixpoint ticks (o : outline) : nat :=
  match o with
  | Blank => 0
  | Both o1 o2 => ticks o1 + ticks o2
  | Allocation _ o | Point _ _ o => S (ticks o)
  | Span _ _ o => ticks o
  end.

(** A hit takes a memo point's own stamp, and leaves the others to the propagation of that point. *)
Definition own_ticks (o : outline) : nat := match o with Point _ _ _ => 1 | _ => 0 end.

(** The stamps are those of a clock that starts at [c], and [date] relates each location to its stamp. *)
Fixpoint dated (date : loc → nat → Prop) (c : nat) (o : outline) : Prop :=
  match o with
  | Blank => True
  | Both o1 o2 => dated date c o1 ∧ dated date (c + ticks o1) o2
  | Allocation l o => date l c ∧ dated date (S c) o
  | Span start stop o => start = c ∧ stop = c + ticks o ∧ dated date c o
  | Point start stop o => start = c ∧ stop = c + S (ticks o) ∧ dated date (S c) o
  end.

Definition stamped : nat → outline → Prop := dated (λ _ _, True).

Fixpoint dates (c : nat) (o : outline) : list (loc * nat) :=
  match o with
  | Blank => []
  | Both o1 o2 => dates c o1 ++ dates (c + ticks o1) o2
  | Allocation l o => (l, c) :: dates (S c) o
  | Span _ _ o => dates c o
  | Point _ _ o => dates (S c) o
  end.

Lemma locations_of_dates c o : (dates c o).*1 = allocations o.
Proof.
  revert c. induction o as [|? IH1 ? IH2|? ? IH| |]; intros c; csimpl; auto.
  - by rewrite fmap_app, IH1, IH2.
  - by rewrite IH.
Qed.

Lemma dated_dates (date : loc → nat → Prop) c o :
  stamped c o → Forall (λ '(l, n), date l n) (dates c o) → dated date c o.
Proof.
  unfold stamped. revert c. induction o; intros c; simpl; rewrite ?Forall_app, ?Forall_cons; intuition auto.
Qed.

(** The parts of a state that the argument follows. *)
Record progress (H : Type) := Progress { time : nat; frontier : loc; reused : list H }.
Arguments Progress {H}. Arguments time {H}. Arguments frontier {H}. Arguments reused {H}.

Definition progress_of {H} (s : state H) : progress H := Progress (clock s) (next s) (hits (events s)).

Lemma progress_of_seek {H} stamp (s : state H) : progress_of (seek stamp s) = progress_of s.
Proof. by destruct s. Qed.

Lemma now_seek {H} stamp (s : state H) : now (seek stamp s) = stamp.
Proof. by destruct s. Qed.

(** The last round's locations: all in [[first, bound)], and each with one stamp. *)
Record ledger := Ledger {
  first : loc;
  bound : loc;
  date : loc → nat → Prop;
  date_range l n : date l n → (first ≤ l < bound)%positive;
  date_unique l n n' : date l n → date l n' → n = n'
}.

Section windows.
  Context {H : Type} (start_of : H → nat) (old : ledger) (memos : table H).

  (** The memo points [ps], the latest first, come from the table and start in order, before [upto]. *)
  Fixpoint in_order (upto : nat) (ps : list H) : Prop :=
    match ps with
    | [] => True
    | p :: earlier => offers memos p ∧ start_of p < upto ∧ in_order (start_of p) earlier
    end.

  Lemma in_order_mono a b ps : in_order a ps → a ≤ b → in_order b ps.
  Proof. destruct ps; simpl; intuition lia. Qed.

  Lemma in_order_elem upto ps p : in_order upto ps → p ∈ ps → offers memos p ∧ start_of p < upto.
  Proof.
    intros Horder Hin. revert upto Horder.
    induction Hin as [|? ? ? _ IH]; intros upto (? & ? & Hearlier); [done|].
    apply IH in Hearlier. intuition lia.
  Qed.

  Lemma in_order_NoDup upto ps : in_order upto ps → NoDup ps.
  Proof.
    revert upto. induction ps as [|p ps IH]; intros upto; [constructor|]. intros (_ & _ & Hearlier).
    constructor; [|by eauto]. intros [_ ?]%(in_order_elem _ _ _ Hearlier). lia.
  Qed.

  (** A call that went from [p] to [p'] built [o], out of fresh locations and the stamps [[from, upto)]. *)
  Definition builds (from upto : nat) (p p' : progress H) (o : outline) : Prop :=
    (bound old ≤ frontier p)%positive →
    (from ≤ upto ∧ (frontier p ≤ frontier p')%positive ∧ time p' = time p + ticks o) ∧
    stamped (time p) o ∧
    NoDup (allocations o) ∧
    (∀ l, l ∈ allocations o →
          (∃ n, date old l n ∧ from ≤ n < upto) ∨ (frontier p ≤ l < frontier p')%positive) ∧
    (in_order from (reused p) → in_order upto (reused p')).

  Lemma builds_widen a b from upto p p' o : builds a b p p' o → from ≤ a → b ≤ upto → builds from upto p p' o.
  Proof.
    intros Hbuilds ? ? (? & ? & ? & Hsource & ?)%Hbuilds. split_and!; [lia..|done|done| |].
    - intros l [(n & ? & ?)|?]%Hsource; [left; exists n|]; intuition lia.
    - eauto using in_order_mono.
  Qed.

  Lemma builds_blank a b p : a ≤ b → builds a b p p Blank.
  Proof.
    intros ? _. simpl. split_and!; [lia..|done|constructor|by intros ? ?%elem_of_nil|].
    eauto using in_order_mono.
  Qed.

  Lemma builds_both a b c p p1 p2 o1 o2 :
    builds a b p p1 o1 → builds b c p1 p2 o2 → builds a c p p2 (Both o1 o2).
  Proof.
    intros Hfirst Hsecond Hbound. destruct (Hfirst Hbound) as ((? & ? & Htime) & ? & ? & Hsource1 & ?).
    destruct Hsecond as (? & Hstamped & ? & Hsource2 & ?); [lia|]. rewrite Htime in Hstamped.
    simpl. split_and!; [lia..|done| | |by auto].
    - apply NoDup_app. split_and!; [done| |done].
      intros l [(n1 & Hdate1 & ?)|?]%Hsource1 [(n2 & Hdate2 & ?)|?]%Hsource2.
      + pose proof (date_unique _ _ _ _ Hdate1 Hdate2). lia.
      + apply date_range in Hdate1. lia.
      + apply date_range in Hdate2. lia.
      + lia.
    - intros l [[(n & ? & ?)|?]%Hsource1|[(n & ? & ?)|?]%Hsource2]%elem_of_app;
        solve [right; lia | left; exists n; split; [done|lia]].
  Qed.

  Lemma builds_fresh a b c l ps p' o :
    builds a b (Progress (S c) (Pos.succ l) ps) p' o → builds a b (Progress c l ps) p' (Allocation l o).
  Proof.
    unfold builds; simpl. intros Hinner Hbound. destruct Hinner as (? & ? & ? & Hsource & ?); [lia|].
    split_and!; [lia..|done| | |done].
    - constructor; [|done]. intros [(n & ?%date_range & _)|?]%Hsource; lia.
    - intros l' [->|[?|?]%Hsource]%elem_of_cons; [right; lia|by left|right; lia].
  Qed.

  Lemma builds_kept a b c l fresh ps p' o :
    date old l a → builds (S a) b (Progress (S c) fresh ps) p' o →
    builds a b (Progress c fresh ps) p' (Allocation l o).
  Proof.
    unfold builds; simpl. intros Hdate Hinner Hbound. destruct (Hinner Hbound) as (? & ? & ? & Hsource & ?).
    split_and!; [lia..|done| | |by eauto using in_order_mono].
    - constructor; [|done]. intros [(n & ?%(date_unique _ _ _ _ Hdate) & ?)|?]%Hsource; [lia|].
      apply date_range in Hdate. lia.
    - intros l' [->|[(n & ? & ?)|?]%Hsource]%elem_of_cons; [left; exists a|left; exists n|by right];
        (split; [done|lia]).
  Qed.

  Lemma builds_span a b c fresh ps s' o :
    builds a b (Progress c fresh ps) (progress_of s') o →
    builds a b (Progress c fresh ps) (progress_of s') (Span c (clock s') o).
  Proof. intros Hinner ((? & ? & ?) & ? & ? & ? & ?)%Hinner. by split_and!. Qed.

  Lemma builds_point a b c fresh ps s' o :
    builds a b (Progress (S c) fresh ps) (progress_of s') o →
    builds a b (Progress c fresh ps) (progress_of s') (Point c (clock s') o).
  Proof.
    unfold builds, stamped; simpl. intros Hinner (? & ? & ? & ? & ?)%Hinner. split_and!; done || lia.
  Qed.

  Lemma builds_hit a b c fresh point ps p' o :
    builds (S (start_of point)) b (Progress c fresh (point :: ps)) p' o →
    offers memos point → a ≤ start_of point → builds a b (Progress c fresh ps) p' o.
  Proof.
    unfold builds; simpl. intros Hinner ? ? (? & ? & ? & Hsource & Horder)%Hinner.
    split_and!; [lia..|done|done| |].
    - intros l [(n & ? & ?)|?]%Hsource; [left; exists n; split; [done|lia]|by right].
    - intros ?. apply Horder. eauto using in_order_mono.
  Qed.
End windows.

(** Closes a [builds] goal by a hypothesis about a narrower window. *)
Ltac widen := eapply builds_widen; [eassumption|simpl in *; lia..].

(** Closes a [builds] goal for one node, by hypotheses about its children. *)
Ltac builds_node :=
  first [ eassumption
        | apply builds_blank; lia
        | eapply builds_both; [eapply builds_widen; [eassumption|simpl; lia|reflexivity]|widen]
        | (apply builds_fresh + (apply builds_kept; [assumption|]) + apply builds_span + apply builds_point);
          (widen || (apply builds_blank; lia)) ].

(** What a calculus proves of its algorithm, by induction on the fuel. *)
Section promises.
  Context {H : Type} (start_of : H → nat) (outline_of : H → outline) (old : ledger) (memos : table H).

  Definition evaluation_builds (limit : nat) (s s' : state H) (h : H) : Prop :=
    now s ≤ limit →
    now s' ≤ limit ∧ builds start_of old memos (now s) (now s') (progress_of s) (progress_of s') (outline_of h).

  Definition propagation_builds (c : nat) (s s' : state H) (h h' : H) : Prop :=
    dated (date old) c (outline_of h) →
    builds start_of old memos (own_ticks (outline_of h) + c) (c + ticks (outline_of h))
      (progress_of s) (progress_of s') (outline_of h').

  (** A hit evaluates by propagating its memo point. *)
  Lemma hit_builds limit s s' point stop inner h :
    offers memos point → dated (date old) (start_of point) (outline_of point) →
    outline_of point = Point (start_of point) stop inner → now s ≤ start_of point → stop ≤ limit →
    propagation_builds (start_of point) (log (Hit point) s) s' point h →
    evaluation_builds limit s (seek stop s') h.
  Proof.
    intros Hoffered Hdated Hpoint ? ? Hpropagated _. specialize (Hpropagated Hdated). rewrite Hpoint in *.
    destruct s, Hdated as (_ & Hstop & _). rewrite now_seek, progress_of_seek.
    split; [done|]. eapply builds_hit; [|exact Hoffered|done]. widen.
  Qed.
End promises.

(** What holds between rounds, of a history whose locations were taken from [[lowest, fresh)]. *)
Record tidy (lowest fresh : loc) (o : outline) : Prop := {
  tidy_stamped : stamped 0 o;
  tidy_distinct : NoDup (allocations o);
  tidy_order : (lowest ≤ fresh)%positive;
  tidy_range l : l ∈ allocations o → (lowest ≤ l < fresh)%positive
}.

Lemma tidy_blank lowest : tidy lowest lowest Blank.
Proof. split; [done|constructor|lia|by intros ? ?%elem_of_nil]. Qed.

Lemma tidy_fresh {A} lowest fresh o (σ : trie A) l :
  tidy lowest fresh o → domain_below lowest σ → l ∈ allocations o → get l σ = None.
Proof. intros Htidy Hσ [? _]%(tidy_range _ _ _ Htidy). by eapply domain_below_fresh. Qed.

Lemma tidy_ledger lowest fresh o :
  tidy lowest fresh o → ∃ old, first old = lowest ∧ bound old = fresh ∧ dated (date old) 0 o.
Proof.
  intros [Hstamped Hdistinct _ Hrange]. rewrite <-(locations_of_dates 0) in Hdistinct, Hrange.
  unshelve eexists (Ledger lowest fresh (λ l n, (l, n) ∈ dates 0 o) _ _).
  - intros l n Hin. apply Hrange, elem_of_list_fmap. by exists (l, n).
  - intros l n n'. by apply distinct_keys.
  - split_and!; [done..|]. apply dated_dates, Forall_forall; [done|]. by intros [].
Qed.

(** The step from one round to the next. [Hround] is all that a calculus has to supply. *)
Lemma tidy_round {H} (start_of : H → nat) memos lowest fresh o (s : state H) o' :
  tidy lowest fresh o →
  ∀ Hround : ∀ old, dated (date old) 0 o →
    ∃ from upto, builds start_of old memos from upto (Progress 0 fresh []) (progress_of s) o',
  tidy lowest (next s) o' ∧ NoDup (hits (events s)) ∧ ∀ p, p ∈ hits (events s) → offers memos p.
Proof.
  intros Htidy Hround. destruct (tidy_ledger _ _ _ Htidy) as (old & <- & <- & Hdated).
  apply tidy_order in Htidy. destruct (Hround old Hdated) as (from & upto & Hbuilds).
  destruct Hbuilds as (? & ? & ? & Hsource & Horder); simpl in *; [lia|]. specialize (Horder I). split_and!.
  - split; [done|done|lia|]. intros l [(n & ?%date_range & _)|?]%Hsource; lia.
  - by eapply in_order_NoDup.
  - intros p Hin. by eapply in_order_elem.
Qed.
