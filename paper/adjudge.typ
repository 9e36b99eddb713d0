// The report. `make paper` builds it.

#import "lib/rules.typ": accent

#set document(title: "Five Calculi of Self-Adjusting Computation, Checked", date: none)
#set page(paper: "a4", margin: (x: 21mm, top: 19mm, bottom: 21mm), numbering: "1")
#set text(10pt, font: "Libertinus Serif", lang: "en", region: "gb")
#set par(justify: true, leading: 0.58em, spacing: 1.05em)
#set heading(numbering: "1.1")
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show heading: set block(above: 1.4em, below: 0.75em)
#show raw: set text(font: ("DejaVu Sans Mono", "New Computer Modern Math"), ligatures: false)
#show raw.where(block: true): set text(7.3pt)
#show raw.where(block: true): set par(justify: false)
#show ref: set text(accent)
#set table(stroke: (_, y) => if y <= 1 { (top: 0.5pt) }, align: left, inset: (x: 4pt, y: 3pt))
#set table.hline(stroke: 0.5pt)
#show table: set par(justify: false)
#show figure.where(kind: table): set text(8.8pt)
#show figure.caption: set text(9pt)
#set figure(placement: auto)
#show table.cell.where(y: 0): set text(weight: "bold")

#align(center)[
  #text(18pt)[Five Calculi of Self-Adjusting Computation, Checked]

  #text(11pt)[A report on `adjudge`]
]

#pad(x: 12mm, y: 3mm, text(9.3pt)[
  *Abstract.* A self-adjusting program keeps a trace of its run, and repairs that trace when its input changes. We
  formalise five semantics of this idea in Coq, with their non-determinism intact, and give each a derivation
  checker and a propagation algorithm that are proved against the rules and extracted to Rust. The consistency theorems of
  AML and SAIL hold. That of the stack machine IL is false as printed, since undoing an allocation can free a live block.
  Six theorems of Adapton's 2013 technical report need repairs, which come to one gap in subject reduction, one convention,
  omitted premises, and costs. Its PLDI 2014 version has neither the costs nor three of the six. In IFL, which claims no correctness
  theorem, the figures for a memoized call, with the rules that we rebuilt from a damaged copy, can give a wrong answer where the prose is right. For each we show a small counterexample and prove
  a repair. Every theorem is also replayed as a property test on random derivations, and those tests are themselves
  tested, against semantics that are broken on purpose.
])

#include "sections/introduction.typ"
#include "sections/calculi.typ"
#include "sections/comparison.typ"
#include "sections/theorems.typ"
#include "sections/errata.typ"
#include "sections/observations.typ"
#include "sections/extraction.typ"
#include "sections/testing.typ"
#include "sections/engines.typ"
#include "sections/limits.typ"

#{
  set text(9pt)
  bibliography("references.yml", title: "References", style: "ieee")
}

#counter(heading).update(0)
#set heading(numbering: "A.1", supplement: "Appendix")
#include "sections/appendices.typ"
