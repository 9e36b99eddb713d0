#import "../lib/all.typ": *

= Errata <errata>

Each statement below gets a counterexample, a refutation in Coq, and a proved
repair. They differ much in weight, as @severities shows. We make no claim about the authors' implementations. We worked from scanned text,
and compared it with the typeset IL paper, Hammer's thesis @thesis and the PLDI 2014 version of Adapton @adapton-pldi. Adapton's numbers and
rules here are those of its 2013 technical report @adapton, so what we say of the later version is from reading alone.
`docs/errata.md` also has Adapton's Theorem A.1, whose failure is only tested, and some slips.

#figure(
  table(
    columns: (auto, 1fr, 1fr),
    table.header([statement], [severity], [later versions]),
    [IL, Theorem 4.3], [error], [the same in the thesis],
    [Adapton, 3.1 and 4.2], [error for `inner` of a function; convention for `ref`], [PLDI 2014 has no 3.1, and keeps 4.2],
    [Adapton, 3.2 and 3.3], [missing premise], [not in PLDI 2014],
    [Adapton, 4.1], [error in the costs alone; otherwise as 4.3], [PLDI 2014 drops the costs, and adds no premise],
    [Adapton, 4.3], [missing premise, and convention], [PLDI 2014 adds no premise],
    [IFL, `return` and Figure 6], [slips in figures, where the prose is right], [none read],
    [IL, no garbage], [technicality in a remark], [the thesis states the restriction],
    [AML, invariant 1], [technicality in a remark], [none read],
    table.hline(),
  ),
  caption: [The errata. An _error_ is false on the most charitable reading that we could find. The _convention_ is that a fresh address is fresh for the typing context too.],
) <severities>

== IL: undoing can free a live block <freeing>

U.1 turns a location of the old trace into garbage, whatever the store holds there now. E.1 avoids the locations of the store,
but not those of the old trace. So a run can allocate a block, undo the _old_ allocation of the same location, and return garbage.
The program has no #f(`update`), and is therefore store agnostic. This refutes the first part of Theorem 4.3, and the second falls in the same way.

#excerpt("tests/cases/il-counterexamples.adj", "fresh", "T", "returns_garbage")

The proof in the thesis fails at just this step: case U.1 of its Theorem C.1.22, on page 267, takes it that marking a location as garbage leaves the collected store as it was.

We ask that the second run be _sparing_: no step of it frees a live block. This is the weakest repair, since a run meets the
theorem's conclusion if and only if it is sparing (#coq("Il.theorem_4_3_1_iff"), #coq("Il.theorem_4_3_2_iff")). The extracted strategy's runs always are.
The paper goes on to remark that the result mentions no garbage. That needs one more hypothesis, that the inputs mention live
blocks only (#coq("Il.no_garbage_evaluation")). Section 6.2 of the thesis states such a restriction.

== Adapton: subject reduction and purity

Theorems 3.1 and 4.2 fail in two independent ways. A context may type an address that the store lacks, and #f(`ref`) may then
take that address for something of another type. The usual convention about fresh names rules that out. The real gap is that #f(`inner`) changes the layer of a type while it leaves the result alone, which
is wrong when the result is a function.

#excerpt(
  "examples/errata/adapton-subject-reduction.adj",
  "G", "store_is_ok", "ref_has_a_type", "ref_picks_the_address", "call", "function_is_outer", "result_is_inner",
)

The repair asks that the run _spare_ the context, by allocating no address that has a type already, and lets the result stay at the
inner layer (#coq("Adapton.theorem_3_1")). Neither change suffices alone.

Theorems 3.2 and 3.3 say that an inner computation keeps the store, and is deterministic. They type the program but not the store, and
#f(`get`) runs whatever it finds. Both hold once the store is well typed (#coq("Adapton.theorem_3_2"), #coq("Adapton.theorem_3_3")).

#excerpt("examples/errata/adapton-purity.adj", "get_is_inner", "S", "allocates_b")

== Adapton: soundness needs types, and costs differ <untyped>

Theorem 4.3 has no typing premise for the program. A trace does not record allocations, so the force of a thunk that has allocated
still checks. The program below can allocate once, where every basic reduction allocates twice.

#excerpt("examples/errata/adapton-soundness.adj", "make", "program", "S", "T", "allocates_once")

The derivation starts from empty knowledge, so it refutes Theorem 4.1 as well, by which such a reduction is a basic one of the same
cost. That claim about costs fails even for typed programs, since knowledge does not stay empty: `bind` adds its first trace.
Forcing #f(`thunk (get @a)`) twice can cost 3, and the basic cost is 4. In the repaired theorems, the basic cost is the number
of forces and gets in the trace (#coq("Adapton.theorem_4_1")). PLDI 2014 has no costs.

== IFL: a copy replaces too much <return>

On a miss, the figures' `return` puts the local copy for _every_ occurrence of the unmatched location in the body, even one that came from
elsewhere. Below, `f` returns a `g` that reads the copy of #f(`@a`), and still has `g`'s identifier. After the change the real `g` hits that call, whose copy nothing fills any more.
So this well-typed program answers 1, and should answer 5 (#coq("Ifl.escapes_literally")). The derivation uses no repair and no extension, though like any in IFL it uses rules that we rebuilt.

#excerpt("examples/errata/ifl-return.adj", "input", "escapes")

In our copy, a miss also records more of the branch than look-up asks for, so that no call with an unmatched argument can hit. Once that is mended, the program above is still wrong, and so are
two simpler ones, which pass one location as two arguments (#coq("Ifl.aliases_with_matched_events")).

The paper claims no correctness theorem, and the prose of its section 3.3 already puts the copies in place of the arguments. Our repair does that, by position. Binding the $n$-th unmatched
argument leaves a placeholder #f(`copy(n)`) in the function's own returns, and `return` fills those in.

#rules("ifl", ("stable expression evaluation", "let?"))

Apart from the rules, the insertion sort in our copy of Figure 6 loses a key, and sorts $[2, 1]$ to $[1]$ (#coq("Ifl.figure_6_drops_a_key")). The version in
Figure 15 does not have this fault.

== AML: an invariant forgets the target

An unnumbered remark in section 2.3 says that a valid evaluation extends the store's domain by exactly its allocations. But a changeable
evaluation also writes its target, which is not among those, and need not be in the store.

#excerpt("examples/errata/aml-invariant-1.adj", "target_outside_the_store")

The repair adds the target to the domain (#coq("Aml.invariant_1_changeable")). No lemma or theorem is harmed.
