#import "../lib/all.typ": *

= How they relate <comparison>

@features sets the five side by side. We have proved no translation between them, so what follows is a reading of the rules.

#figure(
  table(
    columns: (auto, 1fr, 1fr, 1fr, 1fr, 1fr),
    table.header([], ..calculi.values()),
    [style], [big steps], [big steps, counted], [small steps], [big steps, with costs], [big steps],
    [types], [none], [none], [none], [two layers], [modal],
    [writes], [once, to the target], [anywhere], [anywhere], [outer layer only], [once, to the target],
    [unit of repair], [body of a read], [body of a read], [from an update on], [thunk], [body of a read],
    [change is seen by], [recorded value], [recorded value], [recorded word], [recorded contents and result], [set of marks],
    [reuse comes from], [any valid run], [any run], [rest of the old trace], [any known force], [the discarded trace],
    [match is on], [expression], [expression], [code and environment], [thunk], [function and branch],
    [allocation], [may recycle], [may recycle], [outside the store], [outside the store], [outside the store],
    [repair starts in], [any store], [any store], [the new input], [the present store], [the last final store],
    [is judged against], [pure semantics], [any other valid run], [a run from scratch], [basic reduction], [pure semantics],
    [equal up to], [lifting], [renaming], [garbage], [(identical)], [lifting],
    [rules here], ..calculi.keys().map(it => str(count(it))),
    table.hline(),
  ),
  caption: [The five calculi. The last row counts the rules of @all-rules, with typing and auxiliary judgments.],
) <features>

*What happens to a changed result?* When a piece of a run is evaluated again, the code after it holds the old result.
Every calculus must answer this, and there are only two answers here. The first is to make results independent of the
store. AML and IFL do it by grammar, since a changeable expression has no result. SAIL does it by insisting on #f(`()`). IL
makes it a semantic hypothesis, and DPS discharges that by giving each #f(`push`) what AML would call a target. The second answer
is Adapton's: record the result, and evaluate the parent again if it differs. The outermost thunk has no parent, which is
why we add a rule (@root).

*What makes reuse safe?* A trace that allocates cannot be used twice in one run. AML and SAIL forbid this
after the fact, by disjointness. IL and IFL consume the old trace from left to right, so it cannot happen, but neither can they reuse
two parts in the opposite order. Adapton removes effects from reusable code, and gains both sharing and reordering. Its soundness then
rests on the type system, where that of AML, SAIL and IL needs no types at all.

*How much is specified?* AML and SAIL say what any memo table may return, and have no table. IL and Adapton fix where
reuse comes from, and leave the order of work open. IFL leaves little open but the names of locations.

#let runs = calculi.keys().map(rounds)
#let work(round) = {
  let shown = round.counts.pairs().filter(((name, n)) => n > 0 and name.contains(regex("evaluated|hits|forces_reused")))
  shown.map(((name, n)) => name.replace("_", " ").replace("reev", "re-ev") + ": " + str(n)).join(", ")
}
// What the text says of the table.
#let again(round) = round.counts.pairs().find(it => it.first().ends-with("reevaluated")).last()
#for run in runs { assert.eq(run.map(answer), ("5", "9", "14")) }
#assert.eq(runs.map(run => run.slice(1).map(again)), ((1, 2),) * 4 + ((1, 3),))

#figure(
  table(
    columns: (auto, auto, 1fr, 1fr),
    table.header([], [answers], [after $a$ becomes 5], [after $b$ becomes 3]),
    ..for (title, run) in calculi.values().zip(runs) {
      (title, run.map(answer).join(", "), work(run.at(1)), work(run.at(2)))
    },
    table.hline(),
  ),
  caption: [The running example under the extracted algorithms, as `adjudge run` reports it. IL's is converted to DPS.],
) <work>

@work shows the example at work. After the first change, each calculus evaluates one piece again, and reuses the square.
After the second, each evaluates two: the square, and the sum that depends on it. In Adapton the sum is the whole outer
thunk, so it alone reads $a$ again. IFL has a third, the read that fills its local copy. The copy buys nothing here, but it would keep the hit if the call were given
another cell in place of $b$, where the other four would miss.
