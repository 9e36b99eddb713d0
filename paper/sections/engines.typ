#import "../lib/all.typ": *

= Engines <engines>

The rules walk the whole trace, and so do the extracted algorithms. The papers' implementations do not, and `adjudge` has one of each kind, in Rust that is not extracted.
The _eager_ engine orders its trace by time stamps, keeps each modifiable's versions and readers, and takes the affected reads from a priority queue. It runs AML, SAIL, IL and IFL.
The _demand-driven_ engine marks edges of a graph as dirty, and repairs a thunk when it is forced. It runs Adapton.

Nothing is proved of them. Instead each run can be _audited_. After a round, the engine's trace is read back into the calculus's terms. A derivation is built that takes its free
choices from the engine, and everything else from the rules. The checker must accept it, and it must end with that trace, store and result. Here the rules' non-determinism
pays: an engine need not make the extracted algorithm's choices, only some choices that the rules allow.

The audit is an obligation too, on generated programs with long sequences of changes, and broken engines are among the mutants. One of them is SAIL's pseudocode as our scanned copy has it, whose `undo`
deletes a version and does not queue its readers; the paper's prose does queue them. The audit finds that with a program of two reads. `docs/engine-performance.md` sets the engines' times beside the papers'.
