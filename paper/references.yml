aml:
  type: misc
  title: A Consistent Semantics of Self-Adjusting Computation
  author: ["Acar, Umut A.", "Blume, Matthias", "Donham, Jacob"]
  date: 2007
sail:
  type: article
  title: Imperative Self-Adjusting Computation
  author: ["Acar, Umut A.", "Ahmed, Amal", "Blume, Matthias"]
  date: 2008
  parent: { type: proceedings, title: POPL }
il:
  type: article
  title: Self-Adjusting Stack Machines
  author: ["Hammer, Matthew A.", "Neis, Georg", "Chen, Yan", "Acar, Umut A."]
  date: 2011
  parent: { type: proceedings, title: OOPSLA }
adapton:
  type: report
  title: "Adapton: Composable, Demand-Driven Incremental Computation"
  author: ["Hammer, Matthew A.", "Khoo, Yit Phang", "Hicks, Michael", "Foster, Jeffrey S."]
  date: 2013
  serial-number: CS-TR-5027
  publisher: University of Maryland, College Park
ifl:
  type: misc
  title: Adaptive Memoization
  author: ["Acar, Umut A.", "Blelloch, Guy E.", "Harper, Robert"]
  publisher: Carnegie Mellon University
adapton-pldi:
  type: article
  title: "Adapton: Composable, Demand-Driven Incremental Computation"
  author: ["Hammer, Matthew A.", "Khoo, Yit Phang", "Hicks, Michael", "Foster, Jeffrey S."]
  date: 2014
  parent: { type: proceedings, title: PLDI }
thesis:
  type: thesis
  title: Self-Adjusting Machines
  author: "Hammer, Matthew A."
  date: 2012
  genre: Doctoral dissertation
  publisher: University of Chicago
