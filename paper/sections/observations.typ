#import "../lib/all.typ": *

= Observations <observations>

These contradict no printed statement. The shortest is that IL's two notions of store agnosticism hold of the same programs (#coq("Il.CSA_iff_SA")).

== Adapton: propagation cannot change a result <root>

Patching replaces the body of a force and keeps its recorded result, and checking demands that the two agree. A disagreement is mended
by evaluating the parent, which the root lacks. So if the result of a typed inner thunk has changed, the store is well typed and the force is in well-formed knowledge, propagation has no derivation
(#coq("Adapton.printed_propagation_is_stuck")). Then `force` starts afresh, as Figure 7 of PLDI 2014 shows. Both changes of our running example are of this kind.
Below, the cell held 1 and now holds 2. After the patch, the body has nothing to schedule, and yet the trace is not finished.

#excerpt(
  "examples/errata/adapton-repair.adj",
  "S", "leaf", "new_body", "patched", "body_is_finished", "root_is_not_finished",
)

We add one rule to propagation, and its twin to the algorithm. It lets the root record the result that its body has now (#f(`refreshed`)), and makes the new
force known, so that a parent need not evaluate it a second time.

#rules("adapton", ("propagation", "repair"))

Soundness holds with this rule and without it. With it, the algorithm can finish from any trace that was made with empty knowledge, if the thunk has an inner type
and a result, and the store is well typed (#coq("Adapton.repair_is_never_stuck")).
