//! Random IL programs that are well-formed, never get stuck and terminate, and a driver that runs them.

use crate::phrases::pick;
use adjudge_semantics::il::{
    Command, Condition, Configuration, Context, Environment, Live, Machine, Reference, Rule, Run, Script,
    Stack, Store, Trace, Tracing, TracingConfiguration, TracingRule, scripts,
};
use adjudge_semantics::{Location, Source};
use quickcheck::{Arbitrary, Gen};

/// A file with one `run` item, whose one change alters integers only. The program returns integers.
pub fn program_file(random: &mut Gen) -> String {
    let mut writer = Writer { random, names: 0 };
    let scope =
        Names { integers: vec!["k".into()], blocks: vec!["p".into(), "q".into()], functions: Vec::new() };
    let arity = writer.below(4);
    let (given, scope) = writer.function(&scope, arity, 2);
    let (name, program) = (&scope.functions[0].name, writer.expr(&scope, arity, 6));
    let [a, b, c, d, e, f] = [(); 6].map(|()| writer.literal());
    format!(
        "calculus il\nrun r: {{@p -> [{a}, {b}], @q -> [{c}, {d}], @table -> [@q, @p]}},\n  \
         {{k -> 2, p -> @p, q -> @q, table -> @table, {name} -> {given}}},\n  {program}\n  change {{@p -> [{e}, {f}]}}\n"
    )
}

/// The first `run` item of a file.
pub fn script(file: &str) -> Script {
    let source = Source::new(file).expect("the file is small");
    scripts(&source).unwrap_or_else(|error| panic!("{error:?}\n{file}")).remove(0)
}

/// What is in scope. Every block has two cells, which hold integers.
#[derive(Clone)]
struct Names {
    integers: Vec<String>,
    blocks: Vec<String>,
    functions: Vec<Signature>,
}

#[derive(Clone)]
struct Signature {
    name: String,
    parameters: usize,
    results: usize,
}

struct Writer<'g> {
    random: &'g mut Gen,
    names: usize,
}

impl Writer<'_> {
    fn below(&mut self, bound: usize) -> usize {
        pick(self.random, &(0..bound).collect::<Vec<_>>())
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn literal(&mut self) -> String {
        pick(self.random, &[-3, -1, 0, 0, 1, 2, 3, 7]).to_string()
    }

    /// Mostly a recent variable, so that results depend on what was read.
    fn integer(&mut self, scope: &Names) -> String {
        match self.below(4) {
            0 => self.literal(),
            1 => pick(self.random, &scope.integers),
            _ => pick(self.random, &scope.integers[scope.integers.len().saturating_sub(2)..]),
        }
    }

    fn integers(&mut self, scope: &Names, count: usize) -> String {
        (0..count).map(|_| self.integer(scope)).collect::<Vec<_>>().join(", ")
    }

    fn cell(&mut self, scope: &Names) -> String {
        format!("{}[{}]", pick(self.random, &scope.blocks), self.below(2))
    }

    /// A definition, and the scope after it. A function enters earlier ones only, or itself with a smaller count.
    fn function(&mut self, outer: &Names, results: usize, depth: usize) -> (String, Names) {
        let name = self.fresh("f");
        let parameters: Vec<_> = (0..self.below(4)).map(|_| self.fresh("x")).collect();
        let (mut inner, mut after) = (outer.clone(), outer.clone());
        inner.integers.extend(parameters.clone());
        let mut body = self.expr(&inner, results, depth);
        if let Some(count) = parameters.first().filter(|_| bool::arbitrary(self.random)) {
            let [small, less, back] = ["x", "x", "f"].map(|stem| self.fresh(stem));
            let others = (1..parameters.len()).map(|_| format!(", {}", self.integer(&inner)));
            let mut again = format!("{name}({less}{})", others.collect::<String>());
            if bool::arbitrary(self.random) {
                let words: Vec<_> = (0..results).map(|_| self.fresh("x")).collect();
                inner.integers.extend(words.clone());
                let rest = self.expr(&inner, results, depth / 2);
                again =
                    format!("let fun {back}({}) = {rest} in push {back} do memo {again}", words.join(", "));
            }
            body = format!(
                "let {small} = {count} % 4 in if {small} then (let {less} = {small} - 1 in {again}) else {body}"
            );
        }
        after.functions.push(Signature { name: name.clone(), parameters: parameters.len(), results });
        (format!("fun {name}({}) = ({body})", parameters.join(", ")), after)
    }

    /// An expression that returns `results` integers.
    fn expr(&mut self, scope: &Names, results: usize, depth: usize) -> String {
        let fitting: Vec<_> = scope.functions.iter().filter(|function| function.results == results).collect();
        let callee = self.random.choose(&fitting).copied();
        let Some(depth) = depth.checked_sub(1) else {
            return match callee.filter(|_| bool::arbitrary(self.random)) {
                Some(callee) => format!("{}({})", callee.name, self.integers(scope, callee.parameters)),
                None => format!("pop({})", self.integers(scope, results)),
            };
        };
        let (mut inner, x) = (scope.clone(), self.fresh("x"));
        let head = match (self.below(14), callee) {
            (0, _) => "memo".to_owned(),
            (1, _) => "update".to_owned(),
            (choice @ (2 | 3), _) => {
                inner.integers.push(x.clone());
                format!("{}let {x} = read({}) in", if choice == 2 { "update " } else { "" }, self.cell(scope))
            }
            (4, _) => {
                let right =
                    match pick(self.random, &["+", "-", "=", "!=", "<", "<=", ">", ">=", "*", "/", "%"]) {
                        operator @ ("*" | "/" | "%") => format!("{operator} {}", pick(self.random, &[-2, 3])),
                        operator => format!("{operator} {}", self.integer(scope)),
                    };
                inner.integers.push(x.clone());
                format!("let {x} = {} {right} in", self.integer(scope))
            }
            (5, _) => format!("let _ = write({}, {}) in", self.cell(scope), self.integer(scope)),
            (6, _) => {
                inner.blocks.push(x.clone());
                let [a, b] = [(); 2].map(|()| self.integer(scope));
                format!("let {x} = alloc(2) in let _ = write({x}[0], {a}) in let _ = write({x}[1], {b}) in")
            }
            (7, _) => {
                inner.blocks.push(x.clone());
                let offset = self.fresh("x");
                format!("let {offset} = {} % 2 in let {x} = read(table[{offset}]) in", self.integer(scope))
            }
            (8, _) => {
                format!("if {} then {} else", self.integer(scope), self.expr(scope, results, depth / 2))
            }
            (9 | 10, Some(callee)) => {
                return format!("(push {} do {})", callee.name, self.expr(scope, callee.parameters, depth));
            }
            (11, _) => {
                let (own, definition) = (self.below(4), self.below(3));
                let (definition, after) = self.function(scope, own, definition.min(depth));
                inner = after;
                format!("let {definition} in")
            }
            _ => {
                let (definition, after) = self.function(scope, results, depth * 2 / 3);
                let Signature { name, parameters, .. } = &after.functions[scope.functions.len()];
                return format!(
                    "(let {definition} in push {name} do {})",
                    self.expr(&after, *parameters, depth)
                );
            }
        };
        format!("({head} {})", self.expr(&inner, results, depth))
    }
}

/// A machine that can run a program from scratch.
pub trait Driven: Machine {
    /// What follows `calculus` in its files.
    const CALCULUS: &str;
    /// Whether its configurations have a zipper.
    const TRACES: bool;

    /// The configuration with an empty zipper.
    fn begin(state: Configuration) -> Self::Configuration;

    /// The configuration without its zipper.
    fn state(configuration: &Self::Configuration) -> Configuration;

    /// The rule's name in a file.
    fn name(rule: Self::Rule) -> &'static str;

    /// The run from scratch, as far as it goes.
    fn run(state: Configuration) -> Run<Self> {
        let start = Self::begin(state);
        Run { steps: steps::<Self>(start.clone()).collect(), start }
    }
}

macro_rules! driven {
    ($($machine:ident: $calculus:literal, $traces:literal, $begin:expr, $state:expr;)+) => {$(
        impl Driven for $machine {
            const CALCULUS: &str = $calculus;
            const TRACES: bool = $traces;

            fn begin(state: Configuration) -> Self::Configuration {
                $begin(state)
            }

            fn state(configuration: &Self::Configuration) -> Configuration {
                $state(configuration)
            }

            fn name(rule: Self::Rule) -> &'static str {
                Rule::$machine(rule).sheet().name
            }
        }
    )+};
}

driven! {
    Reference: "il", false, std::convert::identity, Configuration::clone;
    Tracing: "il", true, untraced, TracingConfiguration::state;
    Live: "il live", true, untraced, TracingConfiguration::state;
}

fn untraced(state: Configuration) -> TracingConfiguration {
    state.traced(Context::new(), Trace::new())
}

/// Allocates `@new1`, `@new2` and so on, passing over those that are taken.
#[derive(Default)]
pub struct Allocator(usize);

impl Allocator {
    /// Where `rule` leads, if it applies.
    pub fn step<M: Machine>(&mut self, before: &M::Configuration, rule: M::Rule) -> Option<M::Configuration> {
        match M::step(before, rule, None) {
            Err(Condition::NoLocation) => std::iter::repeat_with(|| {
                self.0 += 1;
                M::step(before, rule, Some(Location::new(&format!("new{}", self.0))))
            })
            .find_map(Result::ok),
            after => after.ok(),
        }
    }
}

/// The steps from `start`, each by the first rule that applies.
pub fn steps<M: Machine>(start: M::Configuration) -> impl Iterator<Item = (M::Rule, M::Configuration)> {
    steps_by::<M>(start, M::RULES.to_vec())
}

fn steps_by<M: Machine>(
    mut last: M::Configuration,
    rules: Vec<M::Rule>,
) -> impl Iterator<Item = (M::Rule, M::Configuration)> {
    let mut allocator = Allocator::default();
    std::iter::from_fn(move || {
        let step = rules.iter().find_map(|&rule| Some((rule, allocator.step::<M>(&last, rule)?)))?;
        last = step.1.clone();
        Some(step)
    })
}

/// `([], T), σ, [], {}, prop`
pub fn propagating(trace: Trace, store: Store) -> TracingConfiguration {
    Configuration { store, stack: Stack::new(), environment: Environment::new(), command: Command::Prop }
        .traced(Context::new(), trace)
}

/// The propagation that evaluates and undoes nothing, as far as it goes.
pub fn replay(trace: Trace, store: Store) -> Run<Tracing> {
    use TracingRule::*;
    let start = propagating(trace, store);
    Run { steps: steps_by::<Tracing>(start.clone(), vec![P1, P2, P3, P4, P5, P6, P7, P8]).collect(), start }
}
