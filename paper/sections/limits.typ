#import "../lib/all.typ": *

= What is left open

The theorems about `run` speak of the rounds that finish. That a round finishes whenever a run from scratch does is only tested. No time bound of any paper is
formalised, and neither are SAIL's logical relation, IL's selective conversion, or type safety for IFL. Adapton's appendix on call by value is implemented and tested, but not
proved. Its subject reduction needs repairs as well, and its translation is rebuilt, so we claim nothing of the other two theorems as printed. Adapton and IFL are extended with recursive types, and Adapton with integers, so that the papers' own examples can be
written. AML's primitives are a fixed set, where the paper's are abstract. Adapton's value and computation types are one sort, and its algorithm evaluates a thunk again with any
propagation inside, though our `run` keeps to the schedule at every depth (#coq("Adapton.run_is_in_order")). IFL's `c_fun` is recursive. `docs/departures.md` lists the departures. Speed and memory are measured in `docs/performance.md`.

The errata suggest where to look in the next such calculus. In IL, in Adapton's subject reduction and in IFL, one location plays two roles that the rules do not keep
apart: old and new allocation, typed and fresh address, unmatched argument and any other use. Each counterexample is short. Ordinary programs, run with fresh allocation, pass
them by. Random derivations find the first two, and the third once a call with an unmatched argument can hit.
