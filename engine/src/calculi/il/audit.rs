//! Holds an engine's round against the tracing machine that keeps live variables.
//!
//! The first round must be an evaluation. Each later one must be a propagation of the last round's trace or,
//! if the engine restarted, an evaluation with that trace to reuse. The run takes its free choices from the two
//! traces: P.E at an update whose own actions are others than before, E.P at a memo point that the engine has
//! kept, and the engine's locations.

use super::read_back::{Held, Leaf};
use crate::calculi::rounds::too_long_to_audit;
use crate::handle::Handle;
use adjudge_semantics::Location;
use adjudge_semantics::il::{ActionForm as A, ExprForm as E, TracingRule as R, *};
use adjudge_semantics::runs::Stop;
use rustc_hash::FxHashMap;

/// What the engine holds at the end of a round.
pub(super) struct Outcome<'r> {
    pub held: &'r Held,
    pub store: &'r Store,
    pub result: Words,
}

/// The accepted run from `input` and the trace `old` to `outcome`.
pub(super) fn audit(
    program: &Program,
    input: &Store,
    old: &Held,
    outcome: Outcome<'_>,
    allowance: &mut usize,
) -> Result<Run<Live>, Stop> {
    let mut guide = Guide::new(&old.leaves, &outcome.held.leaves);
    let mut start = program.start(input.clone()).traced(Context::new(), old.trace.clone());
    if guide.can_replay(0, 0, guide.new.len()) {
        (start.environment, start.command) = (Environment::new(), Command::Prop);
    }
    let mut run = Run::<Live>::new(start);
    while let Some(rule) = guide.rule(run.end()) {
        *allowance = allowance.checked_sub(1).ok_or_else(too_long_to_audit)?;
        run.take(rule, guide.location())
            .map_err(|why| guide.failure(format_args!("no rule applies: {why}")))?;
        guide.follow(rule, run.end())?;
    }
    let Some(
        Judgment::BalancedEvaluation(BalancedEvaluation { final_trace, final_store, result, .. })
        | Judgment::BalancedPropagation(BalancedPropagation { final_trace, final_store, result, .. }),
    ) = run.balanced()
    else {
        return Err(Stop::failed_audit("the checker refuses the run that makes the engine's choices"));
    };
    let is_garbage = |l| !outcome.store.contains(l) && final_store.get(l) == Some(&Block::garbage());
    let why = if final_trace != outcome.held.trace {
        "the rules give another trace than the engine's".to_owned()
    } else if result != outcome.result {
        format!(
            "the engine returns {:?}, and the rules {:?}",
            Phrase::from(outcome.result),
            Phrase::from(result)
        )
    } else if let Some(location) =
        outcome.store.unequal_keys(&final_store).into_iter().find(|&l| !is_garbage(l))
    {
        format!("{location} holds another block in the engine than by the rules")
    } else {
        return Ok(run);
    };
    Err(Stop::failed_audit(why))
}

/// Chooses the rules that lead from one trace to the next.
struct Guide<'t> {
    old: &'t [Leaf],
    new: &'t [Leaf],
    /// The number of each old memo point.
    memos: FxHashMap<Handle, usize>,
    /// How many old leaves the run has replayed or undone.
    used: usize,
    /// How many new ones it has recorded.
    made: usize,
    /// For each push that it is inside, the rule that entered it.
    pushes: Vec<R>,
}

impl<'t> Guide<'t> {
    fn new(old: &'t [Leaf], new: &'t [Leaf]) -> Self {
        let memos = old.iter().zip(0..).filter(|(leaf, _)| matches!(leaf.action.form(), A::Memo(..)));
        let memos = memos.map(|(leaf, number)| (leaf.identity, number)).collect();
        Guide { old, new, memos, used: 0, made: 0, pushes: Vec::new() }
    }

    /// Whether the new leaves from `new` up to `end` are the old ones from `old`, outside any inner update.
    fn can_replay(&self, mut old: usize, mut new: usize, end: usize) -> bool {
        while new < end {
            let is_kept = |(a, b): &(&Leaf, &Leaf)| a.identity == b.identity && a.action == b.action;
            let Some((a, b)) = self.old.get(old).zip(self.new.get(new)).filter(is_kept) else { return false };
            (old, new) =
                if matches!(b.action.form(), A::Update(..)) { (a.end, b.end) } else { (old + 1, new + 1) };
        }
        true
    }

    /// `None` at the end of the run.
    fn rule(&self, now: &TracingConfiguration) -> Option<R> {
        let (reusable, wanted) = (now.trace.iter().next().map(Action::form), self.new.get(self.made));
        let undo = match reusable {
            Some(A::Alloc(..)) => R::U1,
            Some(A::Push(_)) => R::U3,
            Some(_) => R::U2,
            None => R::U4,
        };
        let is_undoing =
            || reusable.is_some() || matches!(now.context.iter().next(), Some(ContextEntry::BoxMinus(_)));
        Some(match &now.command {
            Command::Prop => match reusable? {
                A::Alloc(..) => R::P1,
                A::Read(..) => R::P2,
                A::Write(..) => R::P3,
                A::Memo(..) => R::P4,
                A::Update(..) if self.can_replay(self.used + 1, self.made + 1, wanted?.end) => R::P5,
                A::Update(..) => R::PE,
                A::Push(_) => R::P6,
                _ => R::P7,
            },
            Command::Expr(expr) => match expr.form() {
                E::Store(_, Instruction::Alloc(_), _) => R::E1,
                E::Store(_, Instruction::Read(..), _) => R::E2,
                E::Store(_, Instruction::Write(..), _) => R::E3,
                E::Memo(_) => match wanted.and_then(|leaf| self.memos.get(&leaf.identity)) {
                    Some(&kept) if kept == self.used && undo == R::U2 => R::EP,
                    Some(_) => undo,
                    None => R::E4,
                },
                E::Update(_) => R::E5,
                E::Push(..) => R::E6,
                E::Pop(_) => R::E7,
                _ => R::E0,
            },
            Command::Vals(_) if self.pushes.last() == Some(&R::E6) => R::E8,
            Command::Vals(_) if is_undoing() => undo,
            Command::Vals(_) => self.pushes.last().map(|_| R::P8)?,
        })
    }

    /// What the next leaf allocates.
    fn location(&self) -> Option<Location> {
        if let A::Alloc(location, _) = self.new.get(self.made)?.action.form() {
            Some(*location)
        } else {
            None
        }
    }

    /// Notes a step, and fails as soon as one records what the engine has not.
    fn follow(&mut self, rule: R, after: &TracingConfiguration) -> Result<(), Stop> {
        match rule {
            R::E6 | R::P6 => self.pushes.push(rule),
            R::E8 | R::P8 => drop(self.pushes.pop()),
            R::U1 | R::U2 => self.used += 1,
            R::E0 | R::U3 | R::U4 => {}
            _ => {
                if let Some(ContextEntry::Action(recorded)) = after.context.iter().next()
                    && self.new.get(self.made).is_none_or(|leaf| leaf.action != *recorded)
                {
                    return Err(
                        self.failure(format_args!("the rules give {:?}", Phrase::from(recorded.clone())))
                    );
                }
                self.made += 1;
                self.used += usize::from(!matches!(rule, R::E1 | R::E2 | R::E3 | R::E4 | R::E5 | R::E7));
            }
        }
        Ok(())
    }

    fn failure(&self, but: std::fmt::Arguments<'_>) -> Stop {
        let held = self.new.get(self.made).map(|leaf| format!("{:?}", Phrase::from(leaf.action.clone())));
        let held = held.as_deref().unwrap_or("nothing");
        Stop::failed_audit(format_args!("action {} of the engine's trace is {held}, where {but}", self.made))
    }
}
