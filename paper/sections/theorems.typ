#import "../lib/all.typ": *

= What is proved <theorems>

The development uses Coq 8.16 and stdpp. One file, `proofs/Overview.v`, restates each result in full, beside an example whose type
includes its hypotheses. It has #tally("proved") theorems that establish a statement and #tally("refuted") that refute one; @all-theorems lists
them. This section quotes the main ones, and says what their proofs turn on.

== AML and SAIL

Both proofs begin with _memo elimination_: an evaluation followed by a propagation of its trace can be replaced by one
evaluation in the new store, with the same value, final store and trace. This needs no validity. Since
`mod` may pick any location, the plain evaluation can just pick those that the reused trace has. In SAIL, it takes no more steps:

#stated("Sail.corollary_4_4")

What remains is to compare two evaluations without hits, which differ only in their locations. Here validity matters. For AML,
`well_formed σ e e' L` says that `e` lifts to `e'` and reaches the locations `L`. Any two valid results have the same lift, and that
is the result of the pure semantics:

#stated("Aml.theorem_1", "Aml.theorem_2")

The authors checked these in Twelf, and we confirm them. We prove the first directly, by a correspondence between the
locations of the two runs. The closedness hypotheses of the second come from our de Bruijn substitution, and not from the paper.

SAIL's Theorem 4.6, that each program is contextually equivalent to itself, is true (#coq("Sail.theorem_4_6")) but says less
than it seems to. Contexts observe integer results. Because a read returns #f(`()`), the store can decide whether a program
returns, but never which integer. So the integers agree even for invalid evaluations in _different_ stores
(#coq("Sail.integer_results_agree")). The output of a self-adjusting program is in its store, and we add the statement about that:

#stated("Sail.valid_evaluations_isomorphic")

This one fails without validity. Its proof runs the two evaluations in lock step, and extends a renaming at each allocation.
It compares contents by renaming them and never follows a pointer, so cycles need neither step indices nor a logical relation.

== IL

A run that reuses the trace of a store agnostic program ends as a run from scratch does, once garbage is dropped. The
parameter `m` chooses between the printed machine and the one with live variables. The word `sparing` is our repair (@freeing).

#stated("Il.theorem_4_3_2")

The proof goes backwards from the last configuration. Its invariant says that the rest of the run, as read off the zipper's context
and the stack, could be done from scratch. Store agnosticism is used where an #f(`update`) is evaluated again: the new results
must be those that the trace has recorded. We also prove that DPS yields store agnostic programs, and, under mild hypotheses, that it both preserves and
reflects results. Together with the extracted strategy, this gives a statement that assumes nothing of the program or of the changes:

#stated("Il.dps_run_agrees")

== Adapton

An incremental reduction of a typed program is a basic one, with the very same store and result. The typing premise and
`spares` are repairs (@untyped). The parameter `ed` says whether our added rule `repair` is allowed.

#stated("Adapton.theorem_4_3")

Patching replaces bodies in any order, so the traces in the middle of a propagation may be those of no reduction. The invariant
is weaker. A trace has the _shape_ of an expression if the expression would leave it, had each get and each force yielded what
the trace records. Patching keeps the shape, and checking shows that the records are true. Types are needed only to know that a
reused thunk had no effect.

== IFL

The paper states no theorem about its semantics. We prove the analogue of AML's correctness, for a whole history of
changes and propagations, and for the repaired rule of @return.

#stated("Ifl.correctness")

Here a trace records no values, and propagation starts in the old final store, so the proof takes another route than memo elimination. We say when a trace is _right_
for a term in one fixed store, which makes sense as a round writes each cell once. Every round ends with a right trace, and every right
trace gives the pure result.
