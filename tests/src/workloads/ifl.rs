//! IFL's example programs on random lists, and the work that an insertion or a deletion makes them do again.

use adjudge_extracted::{Ending, RoundReport, RunOptions, run};
use adjudge_semantics::Source;
use quickcheck::Gen;
use std::fmt::Write;

/// A program from a list to a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListProgram {
    /// Figure 4
    Map5,
    /// Figure 15
    InsertionSort,
    /// Figure 15, with `!` for each `?`
    MatchedInsertionSort,
    /// Figure 16
    Quicksort,
    /// Figure 17
    AdaptiveQuicksort,
}

/// Where a key is inserted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Before the first.
    Head,
    /// After the last.
    End,
    /// At each of this many places in turn, which are random and spread over the list.
    Random(usize),
}

/// The mean number of reads that a round evaluates, for the first time or again. Each call of these programs
/// reads, so all the other work is proportional.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// In round 0.
    pub from_scratch: f64,
    /// After an insertion.
    pub insertion: f64,
    /// After that key's deletion.
    pub deletion: f64,
}

impl ListProgram {
    /// The example, with the list `keys` in `@xs`, and without its changes.
    pub fn on(self, keys: &[i64]) -> String {
        let file = match self {
            Self::Map5 => "map5",
            Self::InsertionSort | Self::MatchedInsertionSort => "insertion-sort",
            Self::Quicksort => "quicksort",
            Self::AdaptiveQuicksort => "adaptive-quicksort",
        };
        let (definitions, program) = super::definitions_and_program(&format!("ifl/{file}"));
        let text = format!("{definitions}\nrun list:\n  {{@xs -> {keys:?}}},\n{program}\n");
        if self == Self::MatchedInsertionSort { text.replace('?', "!") } else { text }
    }

    fn result(self, keys: &[i64]) -> String {
        let mut result = keys.to_vec();
        match self {
            Self::Map5 => result.iter_mut().for_each(|key| *key += 5),
            _ => result.sort_unstable(),
        }
        format!("{result:?}")
    }

    /// Inserts a random key in each of `lists` random lists of `length` keys, and deletes it again. Every round's
    /// result must be right. The inputs depend only on `length`, `lists` and `place`.
    pub fn work(self, length: usize, lists: usize, place: Place, cutoff: bool) -> Work {
        let random = &mut Gen::from_size_and_seed(100, length as u64);
        let choices: Vec<_> = (0..=length).collect();
        let mut below = |bound: usize| *random.choose(&choices[..bound]).expect("there is a choice");
        let mut work = Work::default();
        for list in 0..lists {
            // The keys of the list are even, so an inserted one is new.
            let mut keys: Vec<_> = (1..=length as i64).map(|key| 2 * key).collect();
            (1..length).for_each(|last| keys.swap(last, below(last + 1)));
            let places = match place {
                Place::Head => vec![0],
                Place::End => vec![length],
                Place::Random(count) => {
                    (0..count).map(|part| (part * (length + 1) + below(length + 1)) / count).collect()
                }
            };
            let (mut text, mut inputs) = (self.on(&keys), vec![keys.clone()]);
            for &at in &places {
                // The work depends much on the key's rank, so the lists share out the ranks evenly.
                let key = 2 * ((list * (length + 1) + below(length + 1)) / lists) as i64 + 1;
                let cell = if at == 0 { "@xs".to_owned() } else { format!("@xs_{at}") };
                let old = keys.get(at).map_or("nil".to_owned(), |old| format!("{old} :: @xs_{}", at + 1));
                let _ = writeln!(
                    text,
                    "  change {{{cell} -> {key} :: @new, @new -> {old}}} change {{{cell} -> {old}}}"
                );
                inputs.extend([[&keys[..at], &[key], &keys[at..]].concat(), keys.clone()]);
            }
            let reads = self.reads(&text, &inputs, cutoff);
            let share = (lists * places.len()) as f64;
            work.from_scratch += reads[0] / lists as f64;
            for pair in reads[1..].chunks(2) {
                work.insertion += pair[0] / share;
                work.deletion += pair[1] / share;
            }
        }
        work
    }

    /// The reads that each round of `text` evaluates. Its rounds have these inputs.
    fn reads(self, text: &str, inputs: &[Vec<i64>], cutoff: bool) -> Vec<f64> {
        let mut options = RunOptions::default();
        options.cutoff = cutoff;
        let runs = run(&Source::new(text).expect("the text is small"), options).expect("the text parses");
        let report = &runs.reports[0];
        assert!(report.ending == Ending::Done && report.diagnostics.is_empty(), "{:?}", report.diagnostics);
        assert_eq!(report.rounds.len(), inputs.len());
        let reads = |(round, input): (&RoundReport, &Vec<i64>)| {
            assert_eq!(
                round.cells.last().map(|cell| &cell.1),
                Some(&self.result(input)),
                "{self:?} on {input:?}"
            );
            let evaluated =
                round.counts.iter().filter(|count| matches!(count.0, "reads re-evaluated" | "new reads"));
            evaluated.map(|count| count.1 as f64).sum()
        };
        report.rounds.iter().zip(inputs).map(reads).collect()
    }
}
