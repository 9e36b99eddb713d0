#import "../lib/all.typ": *

= The calculi <calculi>

One small program runs through this section. It computes $a + b^2$ from two input cells, and is written so that the
square is a reusable computation _inside_ the code that depends on $a$. We change $a$ from 1 to 5, which should not square
anything, and then $b$ from 2 to 3, which should not look at $a$ again if that can be avoided. The first change needs
memoization, and the second needs propagation. The listings use some sugar, such as nested operands.

We show only the rules that give a calculus its character; @all-rules has the grammars and the other rules. Black premises are judgments,
which a derivation must supply. #text(accent)[Blue] ones are side conditions, which the checker computes. In listings,
`@l` is the location #f(`@l`), `==>` is evaluation (⇓), and `~>` is propagation (↷).

== AML: modifiables that are written once

AML @aml keeps changing data in _modifiables_, and has two modes. A _stable_ expression returns a value, and cannot
read a modifiable. A _changeable_ one may read, and ends by writing its _target_, the location to the left of
the arrow ←. The form #f(`mod`) leads from the first mode to the second, and returns the target. So a change can alter what a
location holds, but never the value that a stable expression returns. That is why propagation needs to produce no value.

#example("aml")

A read records the value that it saw, with the code that used it. Propagation compares that value with the present store,
and either goes on into the old trace or drops it and runs the code again.

#rules(
  "aml",
  ("stable evaluation", "mod", "let", "memo/hit"),
  ("valid stable evaluation", "valid"),
  ("changeable propagation", "read/no-ch", "read/ch"),
)

There is no memo table. `memo/hit` may take the trace of _any_ valid evaluation of the body, in any store #f(`σ0`), and repair it.
The price is that allocation cannot be fresh: a reused trace brings its locations along, and the store may have them
already. So `mod` accepts almost any location, and hygiene is restored afterwards. `let` keeps the allocations of its
two halves apart, and `valid` keeps them all away from what the program could reach at the start. Results are compared by
_lifting_, which replaces each location by its contents, and so needs a store without cycles.

== SAIL: modifiables that are written often

SAIL @sail drops the modes and the targets. A modifiable is created with a value, and any code may write it any number of
times. What is left of the discipline of modes is one constraint: the body of a read must return #f(`()`). It can
pass a result on only through the store, so the program has to provide the cells for that.

#example("sail")

#rules("sail", ("evaluation", "read", "memo"), ("propagation", "write", "read/ch"))

A location now has a history, and two reads of it may rightly see different values. The semantics copes by replaying every
write in order, so that each read meets the store that a fresh run would have built by then. Programs can also tie
cycles, where lifting is undefined. The paper therefore states consistency as contextual equivalence, and counts
steps (the superscripts) to index a logical relation.

== IL: a stack machine

IL @il is an intermediate language for programs with blocks of words, explicit stack frames and no types. Nothing marks a
cell as modifiable: every read and write is traced. The program marks points in its control flow instead. At
#f(`update`), evaluation may later resume, and at #f(`memo`), it may hand over to replay.

#example("il")

A _reference machine_, with a store #f(`σ`), a stack #f(`κ`) and an environment #f(`ρ`), ignores both marks. The _tracing machine_ adds a zipper #f(`(Π, T)`), whose context #f(`Π`) is the trace built so
far and whose #f(`T`) is what is left to reuse. Its rules evaluate (E), replay (P) or undo (U), and two of them switch between
evaluation and replay. There is no rule for a read whose value has changed. Replay is stuck there, so a run that is to
finish must have left it at an earlier #f(`update`). Below, #f(`garbage`) is garbage, and #f(`boxplus`) marks where replay has entered a #f(`push`).

#rules("il", ("tracing step", "P.E", "E.P", "P.2", "U.1", "P.8"))

P.8 is the crux. When a replayed #f(`push`) ends, its results are dropped, and the old continuation is replayed as though they
were the same. They may not be, if an #f(`update`) inside was evaluated again. The paper calls a program _store agnostic_ (SA, or
CSA in its compositional form) if no #f(`update`) returns words that depend on the store. Our example has such an #f(`update`), and after the
second change the rules answer #rounds("il-unconverted").last().stale.find(regex("\d+")) instead of #answer(rounds("il").last()). A conversion to
destination-passing style (DPS) makes any program store agnostic: each #f(`push`) writes its results to a block, and returns
the block's address. The example also needs the paper's refinement by which a memo point records live variables
only. Otherwise the dead $x$ would spoil the match in E.P.

== Adapton: propagation on demand

Adapton @adapton is call-by-push-value with two layers, which its types keep apart. The outer layer allocates and sets
cells. The inner layer only reads them, and its thunks are the unit of reuse. Setting a cell triggers nothing. A thunk is
brought up to date when it is next forced, so changes and observations can alternate within one program.

#example("adapton")

Reduction takes _knowledge_ #f(`K`), a collection of earlier traces, and `force-prop` may start from any force of the same thunk
that occurs in it. Such a force can be used many times and in any order, which is
harmless because inner code has no effects.

#rules(
  "adapton",
  ("incremental reduction", "bind", "force-prop"),
  ("propagation", "checks", "patch"),
  ("check", "force", "get"),
)

Propagation is stated as a search. It may evaluate any thunk and _patch_ the new trace in, until the whole trace _checks_:
each #f(`get`) records what the store holds, and each #f(`force`) records what its body now ends in, #f(`trm(T)`). A second,
algorithmic judgment schedules the patches from left to right. Since results are recorded and compared, a thunk may return
a value that depends on the store, which the other calculi all forbid.

== IFL: reuse of a call with other arguments

IFL @ifl has AML's modes, but memoizes function calls, and lets a call match on only some of its arguments. An argument
marked ! must be equal. One marked ? is a modifiable that the match ignores. The body works on a _local copy_ of it. On
a hit, the copy is filled from the new argument and marked as changed, and propagation adapts the old call.

#example("ifl")

#rules(
  "ifl",
  ("stable expression evaluation", "return/miss", "return/hit"),
  ("changeable propagation", "read/ch"),
)

This is the most concrete of the five. Its state has a store #f(`α`), a counter #f(`μ`) for functions, the set #f(`χ`) of changed
locations, and a trace #f(`T`) to search. Whether a call hits is computed, by looking up the _branch_ #f(`β`) of its arguments in the
trace that `read/ch` has just discarded. The copies are #f(`L`), and #f(`copying`) is the trace of filling them. Traces record no values, so #f(`χ`) alone decides which reads run again. Our copy of
the paper is damaged, so most typing rules and several others are rebuilt from its prose. Our look-up also searches inside a call that does not match, on purpose. `docs/departures.md` lists these.
