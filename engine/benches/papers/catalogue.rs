//! Each benchmark, with the growth that it claims and its paper's figures.

use crate::measure::Sample::{self, All, Even, WithHead};
use crate::programs::{Program, on_demand, on_eager};
use crate::subjects::Pattern;
use Growth::{Constant, Linear, Log, LogSquared};

pub struct Table {
    pub name: &'static str,
    pub pattern: Pattern,
    pub caption: &'static str,
    pub benchmarks: &'static [Benchmark],
}

/// A program, how its updates grow, where it is changed, and what its paper has at its largest size.
pub struct Benchmark(pub Program, pub Growth, pub Sample, pub Option<Published>);

/// How the work of an update grows with the size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Growth {
    Constant,
    Log,
    LogSquared,
    /// Or worse. The engine is not meant for this, and nothing is claimed.
    Linear,
}

#[derive(Clone, Copy)]
pub struct Published {
    pub overhead: f64,
    /// In seconds.
    pub update: f64,
    pub speed_up: f64,
}

/// A row of IL's Table 2.
const fn il(overhead: f64, update: f64, speed_up: f64) -> Option<Published> {
    Some(Published { overhead, update, speed_up })
}

/// A row of Adapton's Table 1, against its eager baseline. The update's time follows from the baseline's.
const fn adapton(conventional: f64, overhead: f64, speed_up: f64) -> Option<Published> {
    Some(Published { overhead, update: conventional / speed_up, speed_up })
}

pub const TABLES: &[Table] = &[
    Table {
        name: "propagate",
        pattern: Pattern::Propagate,
        caption: "One element is deleted or put back, and the change is propagated. The paper is IL's Table 2.",
        benchmarks: &[
            Benchmark(on_eager::EXPTREE, Log, Even(30_000), il(8.5, 1.3e-5, 1.4e4)),
            Benchmark(on_eager::MAP, Constant, All, il(18.4, 3.4e-6, 3.0e4)),
            Benchmark(on_eager::FILTER, Constant, All, il(10.7, 2.7e-6, 4.9e4)),
            Benchmark(on_eager::REVERSE, Constant, All, il(18.4, 2.6e-6, 3.8e4)),
            Benchmark(on_eager::SUM, Log, Even(20_000), il(9.6, 9.3e-5, 1.5e3)),
            Benchmark(on_eager::MINIMUM, Log, Even(20_000), il(7.7, 1.3e-5, 1.4e4)),
            Benchmark(on_eager::QUICKSORT, LogSquared, WithHead(2000), il(8.2, 5.8e-4, 6.9e2)),
            Benchmark(on_eager::QUICKSORT_WITH_COPIES, Log, WithHead(2000), None),
            Benchmark(on_eager::MERGESORT, Log, Even(2000), il(7.2, 9.5e-4, 7.8e2)),
            Benchmark(on_eager::QUICKHULL, Log, All, il(3.7, 1.2e-4, 2.2e3)),
            Benchmark(on_eager::DFS, Constant, Even(20_000), None),
        ],
    },
    Table {
        name: "lazy",
        pattern: Pattern::Lazy,
        caption: "One element is deleted or put back, and the first of the output is demanded. \
                  The paper is Adapton's Table 1, here and below.",
        benchmarks: &[
            Benchmark(on_demand::FILTER, Constant, All, adapton(0.863, 0.000035, 951_000.0)),
            Benchmark(on_demand::MAP, Constant, All, adapton(1.35, 0.0000184, 1_540_000.0)),
            Benchmark(on_demand::QUICKSORT, Log, All, adapton(0.793, 2.23, 21_600.0)),
            Benchmark(on_demand::MERGESORT, Log, Even(2000), adapton(1.04, 5.72, 1010.0)),
        ],
    },
    Table {
        name: "batch",
        pattern: Pattern::Batch,
        caption: "One element is deleted or put back, and all of the output is walked.",
        benchmarks: &[
            Benchmark(on_demand::FILTER, Constant, Even(8), adapton(1.05, 12.4, 3.39)),
            Benchmark(on_demand::MAP, Constant, Even(8), adapton(1.79, 7.22, 3.31)),
            Benchmark(on_demand::MINIMUM, Log, Even(10_000), adapton(2.43, 18.3, 7400.0)),
            Benchmark(on_demand::SUM, Log, Even(10_000), adapton(2.44, 18.4, 2700.0)),
            Benchmark(on_demand::EXPTREE, Log, Even(30_000), adapton(0.143, 613.0, 116.0)),
        ],
    },
    Table {
        name: "swap",
        pattern: Pattern::Swap,
        caption: "The input's halves change places, and all of the output is walked.",
        benchmarks: &[
            Benchmark(on_demand::FILTER, Constant, Even(2), adapton(0.868, 12.0, 3.43)),
            Benchmark(on_eager::FILTER, Linear, Even(1), adapton(0.868, 11.0, 0.247)),
            Benchmark(on_demand::MAP, Constant, Even(2), adapton(1.42, 6.63, 3.75)),
            Benchmark(on_eager::MAP, Linear, Even(1), adapton(1.42, 7.35, 0.394)),
            Benchmark(on_demand::MINIMUM, Log, Even(250), adapton(1.92, 19.6, 872.0)),
            Benchmark(on_eager::MINIMUM, Linear, Even(1), adapton(1.92, 9.49, 0.226)),
            Benchmark(on_demand::SUM, Log, Even(250), adapton(1.97, 19.1, 888.0)),
            Benchmark(on_eager::SUM, Linear, Even(1), adapton(1.97, 9.60, 0.228)),
            Benchmark(on_demand::EXPTREE, Constant, Even(250), adapton(0.145, 590.0, 315.0)),
            Benchmark(on_eager::EXPTREE, Linear, Even(1), adapton(0.145, 128.0, 4.78)),
        ],
    },
    Table {
        name: "switch",
        pattern: Pattern::Switch,
        caption: "One element is deleted or put back, the order to sort in is reversed, and the first of the \
                  output is demanded.",
        benchmarks: &[
            Benchmark(on_demand::UPDOWN1, Log, Even(250), adapton(0.198, 3.60, 135.0)),
            Benchmark(on_eager::UPDOWN1, Linear, Even(1), adapton(0.198, 70.9, 0.015)),
            Benchmark(on_demand::UPDOWN2, Log, Even(250), adapton(0.409, 1.74, 309.0)),
            Benchmark(on_eager::UPDOWN2, LogSquared, Even(250), adapton(0.409, 72.9, 53.7)),
        ],
    },
];
