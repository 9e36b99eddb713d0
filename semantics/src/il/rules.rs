//! The rules' names, figures and purposes. What they mean is in `reference.rs`, `tracing.rs` and `trace.rs`.

use crate::inference::{RuleSheet, rules};

rules! {
    /// The rules of the reference machine (Figure 11).
    pub enum ReferenceRule {
        R1 = "R.1" {
            then "σ, κ, ρ, let fun f(x, …) = e1 in e2 --> σ, κ, ρ[f -> fun f(x, …) = e1], e2",
            for "Defines a function. No environment is captured: the body runs in its caller's.",
        }
        R2 = "R.2" {
            where "ν = ρ(a1) op ρ(a2)",
            then "σ, κ, ρ, let x = a1 op a2 in e --> σ, κ, ρ[x -> ν], e",
            for "Applies an operator. A comparison gives 1 or 0, and `=` and `!=` take locations too.",
        }
        R3 = "R.3" {
            where "ρ(a) ≠ 0",
            then "σ, κ, ρ, if a then e1 else e2 --> σ, κ, ρ, e1",
            for "Takes the first branch, on any word but 0.",
        }
        R4 = "R.4" {
            where "ρ(a) = 0",
            then "σ, κ, ρ, if a then e1 else e2 --> σ, κ, ρ, e2",
            for "Takes the second branch.",
        }
        R5 = "R.5" {
            where "ρ(f) = fun f(x, …) = e",
            then "σ, κ, ρ, f(a, …) --> σ, κ, ρ[x -> ρ(a), …], e",
            for "Jumps to a function, binding its parameters on top of the present environment.",
        }
        R6 = "R.6" {
            where "σ, ρ, ι --> σ', ν",
            then "σ, κ, ρ, let x = ι in e --> σ', κ, ρ[x -> ν], e",
            for "Allocates, reads or writes, by one of S.1 to S.3.",
        }
        R7 = "R.7" {
            then "σ, κ, ρ, memo e --> σ, κ, ρ, e",
            for "Passes a memo point, which means nothing to this machine.",
        }
        R8 = "R.8" {
            then "σ, κ, ρ, update e --> σ, κ, ρ, e",
            for "Passes an update point, which means nothing to this machine.",
        }
        R9 = "R.9" {
            then "σ, κ, ρ, push f do e --> σ, [κ, (ρ, f)], ρ, e",
            for "Saves where to return to, and runs the body.",
        }
        R10 = "R.10" {
            then "σ, κ, ρ, pop(a, …) --> σ, κ, {}, vals(ρ(a), …)",
            for "Looks up the results, and forgets the environment.",
        }
        R11 = "R.11" {
            where "ρ(f) = fun f(x, …) = e",
            then "σ, [κ, (ρ, f)], {}, vals(ν, …) --> σ, κ, ρ[x -> ν, …], e",
            for "Returns the results to the top frame's function, in that frame's environment.",
        }
    }
}

rules! {
    /// The rules of store instructions (Figure 12).
    pub enum StoreRule {
        S1 = "S.1" {
            where "@l ∉ dom(σ)",
            where "ρ(a) = n ≥ 0",
            then "σ, ρ, alloc(a) --> σ[@l -> [bot * n]], @l",
            for "Makes a block of n uninitialised cells. You choose the location; garbage counts as taken.",
        }
        S2 = "S.2" {
            where "σ(ρ(a1)[ρ(a2)]) = ν",
            then "σ, ρ, read(a1[a2]) --> σ, ν",
            for "Reads an initialised cell. Offsets start at 0.",
        }
        S3 = "S.3" {
            where "σ has the cell ρ(a1)[ρ(a2)]",
            then "σ, ρ, write(a1[a2], a3) --> σ[ρ(a1)[ρ(a2)] -> ρ(a3)], 0",
            for "Writes a cell, and gives 0.",
        }
    }
}

rules! {
    /// The rules of the tracing machine (Figure 16).
    pub enum TracingRule {
        E0 = "E.0" {
            where "σ, κ, ρ, e --> σ, κ, ρ', e' by one of R.1 to R.5",
            then "(Π, T), σ, κ, ρ, e --> (Π, T), σ, κ, ρ', e'",
            for "Takes a step that depends on the environment alone, and records nothing.",
        }
        E1 = "E.1" {
            where "σ, ρ, alloc(a) --> σ', @l",
            then "(Π, T), σ, κ, ρ, let x = alloc(a) in e --> ([Π, A(@l, ρ(a))], T), σ', κ, ρ[x -> @l], e",
            for "Allocates a block at a location that you choose, and records that.",
        }
        E2 = "E.2" {
            where "σ, ρ, read(a1[a2]) --> σ, ν",
            then "(Π, T), σ, κ, ρ, let x = read(a1[a2]) in e --> ([Π, R(ρ(a1)[ρ(a2)], ν)], T), σ, κ, ρ[x -> ν], e",
            for "Reads a cell, and records the word, so that a change can be noticed.",
        }
        E3 = "E.3" {
            where "σ, ρ, write(a1[a2], a3) --> σ', 0",
            then "(Π, T), σ, κ, ρ, let x = write(a1[a2], a3) in e --> ([Π, W(ρ(a1)[ρ(a2)], ρ(a3))], T), σ', κ, ρ[x -> 0], e",
            for "Writes a cell, and records that for propagation to replay.",
        }
        E4 = "E.4" {
            then "(Π, T), σ, κ, ρ, memo e --> ([Π, M(ρ, e)], T), σ, κ, ρ, e",
            for "Passes a memo point without reusing anything, and records it for a later run to match.",
        }
        E5 = "E.5" {
            then "(Π, T), σ, κ, ρ, update e --> ([Π, U(ρ, e)], T), σ, κ, ρ, e",
            for "Records a point from which a later run can evaluate again.",
        }
        E6 = "E.6" {
            then "(Π, T), σ, κ, ρ, push f do e --> ([Π, box], T), σ, [κ, (ρ, f)], ρ, e",
            for "Pushes a frame, and marks where the body's trace begins.",
        }
        E7 = "E.7" {
            where "ν, … = ρ(a), …",
            then "(Π, T), σ, κ, ρ, pop(a, …) --> ([Π, vals(ν, …)], T), σ, κ, {}, vals(ν, …)",
            for "Looks up the results, and records them.",
        }
        E8 = "E.8" {
            where "(Π, T) rewinds to ([Π', box], T'), gathering T1",
            where "ρ(f) = fun f(x, …) = e",
            then "(Π, T), σ, [κ, (ρ, f)], {}, vals(ν, …) --> ([Π', push[T1]], T'), σ, κ, ρ[x -> ν, …], e",
            for "Ends a push that was evaluated: wraps up its trace, and returns to the top frame.",
        }
        PE = "P.E" {
            then "(Π, [U(ρ, e), T]), σ, κ, {}, prop --> ([Π, U(ρ, e)], T), σ, κ, ρ, e",
            for "Stops replaying and evaluates again, from a recorded update point. It may fire at any one.",
        }
        EP = "E.P" {
            then "(Π, [M(ρ, e), T]), σ, κ, ρ, memo e --> ([Π, M(ρ, e)], T), σ, κ, {}, prop",
            for "Stops evaluating and replays, where the same memo point was recorded in the same environment.",
        }
        P1 = "P.1" {
            where "@l ∉ dom(σ)",
            where "n ≥ 0",
            then "(Π, [A(@l, n), T]), σ, κ, {}, prop --> ([Π, A(@l, n)], T), σ[@l -> [bot * n]], κ, {}, prop",
            for "Replays an allocation, at the very same location.",
        }
        P2 = "P.2" {
            where "σ(@l[n]) = ν",
            then "(Π, [R(@l[n], ν), T]), σ, κ, {}, prop --> ([Π, R(@l[n], ν)], T), σ, κ, {}, prop",
            for "Keeps a read whose cell still holds the recorded word.",
        }
        P3 = "P.3" {
            where "σ has the cell @l[n]",
            then "(Π, [W(@l[n], ν), T]), σ, κ, {}, prop --> ([Π, W(@l[n], ν)], T), σ[@l[n] -> ν], κ, {}, prop",
            for "Replays a write.",
        }
        P4 = "P.4" {
            then "(Π, [M(ρ, e), T]), σ, κ, {}, prop --> ([Π, M(ρ, e)], T), σ, κ, {}, prop",
            for "Keeps a memo point.",
        }
        P5 = "P.5" {
            then "(Π, [U(ρ, e), T]), σ, κ, {}, prop --> ([Π, U(ρ, e)], T), σ, κ, {}, prop",
            for "Keeps an update point without evaluating it again.",
        }
        P6 = "P.6" {
            then "(Π, [push[T1], T2]), σ, κ, {}, prop --> ([Π, boxplus[T2]], T1), σ, κ, {}, prop",
            for "Replays into a push, setting aside what follows it. No frame is pushed.",
        }
        P7 = "P.7" {
            then "(Π, [vals(ν, …)]), σ, κ, {}, prop --> ([Π, vals(ν, …)], []), σ, κ, {}, vals(ν, …)",
            for "Replays a pop, which must be all that is left of the reuse trace.",
        }
        P8 = "P.8" {
            where "(Π, []) rewinds to ([Π', boxplus[T2]], []), gathering T1",
            then "(Π, []), σ, κ, {}, vals(ν, …) --> ([Π', push[T1]], T2), σ, κ, {}, prop",
            for "Ends a push that was replayed, and replays what follows. The results are dropped, which is why programs must be store agnostic.",
        }
        U1 = "U.1" {
            where "α ≠ prop",
            then "(Π, [A(@l, n), T]), σ, κ, ρ, α --> (Π, T), σ[@l -> garbage], κ, ρ, α",
            for "Discards an allocation, and marks its location as garbage.",
        }
        U2 = "U.2" {
            where "α ≠ prop",
            where "t is an R, W, M, U or vals",
            then "(Π, [t, T]), σ, κ, ρ, α --> (Π, T), σ, κ, ρ, α",
            for "Discards any other single action.",
        }
        U3 = "U.3" {
            where "α ≠ prop",
            then "(Π, [push[T1], T2]), σ, κ, ρ, α --> ([Π, boxminus[T2]], T1), σ, κ, ρ, α",
            for "Goes into a recorded push, to discard it or to reuse a part of it.",
        }
        U4 = "U.4" {
            where "α ≠ prop",
            then "([Π, boxminus[T]], []), σ, κ, ρ, α --> (Π, T), σ, κ, ρ, α",
            for "Comes out of a recorded push that has been discarded entirely.",
        }
    }
}

/// The variant restates three rules.
pub(super) const LIVE_SHEETS: [RuleSheet; TracingRule::ALL.len()] = {
    let mut sheets = *TracingRule::SHEETS.first_chunk().unwrap();
    let changes = [
        (TracingRule::E4, "(Π, T), σ, κ, ρ, memo e --> ([Π, M(ρ', e)], T), σ, κ, ρ, e"),
        (TracingRule::E5, "(Π, T), σ, κ, ρ, update e --> ([Π, U(ρ', e)], T), σ, κ, ρ, e"),
        (TracingRule::EP, "(Π, [M(ρ', e), T]), σ, κ, ρ, memo e --> ([Π, M(ρ', e)], T), σ, κ, {}, prop"),
    ];
    let mut index = 0;
    while index < changes.len() {
        let (rule, conclusion) = changes[index];
        let conditions = &["ρ' is the part of ρ that is live in e"];
        sheets[rule as usize] = RuleSheet { conditions, conclusion, ..sheets[rule as usize] };
        index += 1;
    }
    sheets
};

rules! {
    /// The rules of rewinding (section 3.6). The paper leaves them unnamed.
    pub enum RewindingRule {
        Action = "rewind/action" {
            then "([Π, t], T), T1 --> (Π, T), [t, T1]",
            for "Moves back over an action, and gathers it.",
        }
        Undone = "rewind/undone" {
            then "([Π, boxminus[T2]], []), T1 --> (Π, T2), T1",
            for "Moves out of a recorded push of which nothing is left.",
        }
        Leftover = "rewind/leftover" {
            where "T ≠ []",
            then "([Π, boxminus[T2]], T), T1 --> (Π, [push[T], T2]), T1",
            for "Moves out of a recorded push, and puts what is left of it back in the reuse trace.",
        }
    }
}

rules! {
    /// The rule of balanced evaluation (Definition 4.3). Its premise is the two ends of a run.
    pub enum BalancedEvaluationRule {
        Balanced = "balanced" {
            given "([], T), σ, [], ρ, α -->* (Π, []), σ', [], {}, vals(ν, …)",
            where "α ≠ prop",
            where "(Π, []) rewinds to ([], []), gathering T'",
            then "T, σ, ρ, α ==> T', σ', vals(ν, …)",
            for "Sums up a whole run that starts by evaluating, with T to reuse.",
        }
    }
}

rules! {
    /// The rule of balanced propagation (Definition 4.3). Its premise is the two ends of a run.
    pub enum BalancedPropagationRule {
        Balanced = "balanced" {
            given "([], T), σ, [], {}, prop -->* (Π, []), σ', [], {}, vals(ν, …)",
            where "(Π, []) rewinds to ([], []), gathering T'",
            then "T, σ ~> T', σ', vals(ν, …)",
            for "Sums up a whole run that repairs T for the store σ.",
        }
    }
}
