#import "../lib/all.typ": *

#let mutants = generated("mutants").mutants

= Testing the theorems <testing>

Why test what is proved? A proof covers the Coq relations, and a test of the same statement on the Rust rules ties the two together. A test can be
pointed at a changed rule in a moment, where a proof would just break. And it answers a false conjecture with a small program.

*Random derivations.* Each theorem has an _obligation_ of the same name, which `adjudge replay` runs. It draws a program, a store and some changes.
Terms drawn from the grammar almost never read a modifiable, so the generators follow simple types, and build recursions over lists and trees with
sharing. The obligation then draws _derivations_: locations are recycled, memo hits come from other stores and nest inside other hits, IL mixes replay
and undoing at will, and Adapton patches in any order. Testing only the algorithms would miss the fault of @freeing, since they never make
that choice. A rule is written once in Rust, as a list of what it requires of a step. The checker tests that list, and the generator solves it, so there is no
second copy of the semantics to drift.

*No vacuous pass.* A consistency test passes easily if nothing changes, or nothing is reused. So each obligation counts the cases that meet its
hypotheses, that terminate, that evaluate a read again, and that have a memo hit. It is reported as vacuous if any share is below a floor. The
suite also demands that every rule fire. For each of the #tally("refuted") refuted statements, the search must find a counterexample. It does so unaided, except that for IFL's literal figures it is given the shape of the program in @return. The counterexample is shrunk, and printed as a
file to check or run.

*Broken semantics.* To test the tests, there are #mutants.len() _mutants_, each a calculus or an engine with one plausible fault, as in @mutants. The suite fails unless every
mutant makes some obligation false. Read the other way, they show what each side condition is for: `adjudge replay --break` takes a mutant, and reports which
theorems fall. With `sail-stale-read`, memo elimination and the isomorphism of stores fall, but Theorem 4.6 survives, as @theorems would lead one to expect.

#let row(name) = (raw(name), sentence(mutants.find(it => it.name == name).fault))
#figure(
  placement: none,
  table(
    columns: (auto, 1fr),
    table.header([mutant], [fault]),
    ..("aml-no-disjointness", "sail-stale-read", "sail-write-not-replayed", "sail-no-reachability", "ifl-as-printed").map(row).flatten(),
    table.hline(),
  ),
  caption: [Some of the mutants.],
) <mutants>

*The rest of the program.* The two checkers are compared on random derivations, and on derivations that are spoilt in one place. The rounds of `run` are
written out as derivations, which both must accept. Mangled files test that no input causes a panic, and that filling in blanks keeps each verdict. A further
#tally("tested") obligations have no theorem behind them, and @all-theorems marks them as tested. A test may also say less than its theorem: where that quantifies over all
contexts, for instance, the test tries the generated program around each of its parts. `docs/replay.md` lists these gaps.
