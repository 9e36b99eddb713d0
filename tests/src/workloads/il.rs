//! A recursive IL program with 20 names, whose every level allocates, reads, writes and pushes.

use crate::il_driver::{Driven, replay, script, steps};
use adjudge_semantics::il::{Binding, Configuration, Live, Run, Tracing, WordForm};
use std::fmt::Write;

const DEFINITIONS: &str = "
def descend = fun level(n) = memo
  let more = n > 0 in
  if more then
    let cell = alloc(2) in update
    let a = read(p[0]) in let b = a + n in let c = b * scale in let d = c % modulus in
    let e = d + shift in let f = e - a in let g = f / scale in
    let _ = write(cell[0], g) in let m = n - 1 in
    push back do level(m)
  else pop(0)
def ascend = fun back(sum) = update
  let own = read(cell[0]) in let total = sum + own in let _ = write(cell[1], total) in pop(total)
def env = {p -> @p, scale -> 3, modulus -> 101, shift -> 7, level -> descend, back -> ascend}
";
const STEPS_PER_LEVEL: usize = 22;
const REPLAY_STEPS_PER_LEVEL: usize = 11;

fn start(levels: usize) -> Configuration {
    let script = script(&format!("calculus il {DEFINITIONS} run sum: {{@p -> [5]}}, env, level({levels})"));
    script.program.start(script.store)
}

/// A complete run from scratch, of about `size` steps.
pub fn il_run<M: Driven>(size: usize) -> Run<M> {
    M::run(start(size / STEPS_PER_LEVEL))
}

/// A propagation of about `size` steps that replays a whole trace.
pub fn il_propagation(size: usize) -> Run<Tracing> {
    let start = start(size / REPLAY_STEPS_PER_LEVEL);
    let (_, end) = steps::<Live>(Live::begin(start.clone())).last().expect("there are steps");
    replay(end.finish().expect("the run is complete").0, start.store)
}

/// The file of [`il_run`]. Only a step that allocates writes anything out: its environment.
pub fn il_with_blanks<M: Driven>(size: usize) -> String {
    let levels = size / STEPS_PER_LEVEL;
    let start = start(levels);
    let [zipper, blank] = if M::TRACES { ["([], []), ", "_, "] } else { [""; 2] };
    let mut text = format!(
        "calculus {} {DEFINITIONS} derive sum: {zipper}{{@p -> [5]}}, [], env, level({levels})\n",
        M::CALCULUS
    );
    let mut cell = None;
    for (rule, after) in steps::<M>(M::begin(start.clone())) {
        let (environment, rule) = (M::state(&after).environment, M::rule(rule).sheet().name);
        let bound = environment.get("cell".into()).cloned();
        let allocates = bound != cell && matches!(rule, "R.6" | "E.1");
        cell = bound;
        if !allocates {
            writeln!(text, "--> _ by {rule}").expect("a string takes any text");
            continue;
        }
        let own = environment.entries().into_iter().filter(|(name, _)| !start.environment.contains(*name));
        let own = own.filter_map(|(name, binding)| match binding {
            Binding::Word(word) => Some(match word.form() {
                WordForm::Int(n) => format!("{name} -> {n}"),
                WordForm::Loc(location) => format!("{name} -> {location}"),
                _ => unreachable!("a word is an integer or a location"),
            }),
            Binding::Function(_) => None,
        });
        let own = own.collect::<Vec<_>>().join(", ");
        writeln!(text, "--> {blank}_, _, env[{own}], _ by {rule}").expect("a string takes any text");
    }
    text
}
