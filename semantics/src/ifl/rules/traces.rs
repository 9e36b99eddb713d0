//! Look-up and propagation, which take traces apart.

use crate::inference::rules;

rules! {
    /// The rules of memo look-up (Figure 26), for traces of both modes. The paper leaves them unnamed.
    pub enum LookUpRule {
        Empty = "empty" {
            then "m : β, eps ~>find eps, eps",
            for "An empty trace has no match.",
        }
        Write = "write" {
            then "m : β, write ~>find eps, write",
            for "Nor has a write.",
        }
        Mod = "mod" {
            given "m : β, Tc ~>find T1, T2",
            then "m : β, mod(@l <- Tc) ~>find T1, T2",
            for "Looks inside a `mod`, which is itself given up.",
        }
        Read = "read" {
            given "m : β, Tc ~>find T1, T2",
            then "m : β, read(@k -> x. tc, Tc) ~>find T1, T2",
            for "Looks inside a read, which is itself given up.",
        }
        LetLeft = "let/left" {
            given "m : β, T ~>find T1, T2",
            where "T1 ≠ eps",
            then "m : β, let(T, T') ~>find T1, let(T2, T')",
            for "A match in the first half leaves all of the second for later.",
        }
        LetRight = "let/right" {
            given "m : β, T ~>find eps, T0",
            given "m : β, T' ~>find T1, T2",
            then "m : β, let(T, T') ~>find T1, T2",
            for "With no match in the first half, looks in the second. So calls are reused in their old order.",
        }
        MemoMatch = "memo/match" {
            where "m = m' and β = β'",
            then "m : β, memo(m', β', …) ~>find memo(m', β', …), eps",
            for "Finds a call of the same function with the same matched events.",
        }
        MemoInside = "memo/inside" {
            given "m : β, T ~>find T1, T2",
            where "m ≠ m' or β ≠ β'",
            then "m : β, memo(m', β', …, T) ~>find T1, T2",
            for "Looks inside another call, as a deletion from a list needs. Changed: Figure 26 passes over the call, and the implementation of section 5 does not.",
        }
    }
}

rules! {
    /// The rules of stable propagation (Figure 27).
    pub enum StablePropagationRule {
        Empty = "empty" {
            then "ς, eps ~> ς, eps",
            for "An empty trace has nothing to repair.",
        }
        Mod = "mod" {
            given "ς, @l <- Tc ~> ς', Tc'",
            then "ς, mod(@l <- Tc) ~> ς', mod(@l <- Tc')",
            for "Keeps a modifiable's location, and repairs the term that fills it.",
        }
        Let = "let" {
            given "ς, Ts1 ~> ς1, Ts1'",
            given "ς1, Ts2 ~> ς2, Ts2'",
            then "ς, let(Ts1, Ts2) ~> ς2, let(Ts1', Ts2')",
            for "Repairs two traces in order. The second sees what the first has marked.",
        }
        Memo = "memo" {
            given "ς, Ts ~> ς', Ts'",
            then "ς, memo(m, β, v, L, Ts) ~> ς', memo(m, β, v, L, Ts')",
            for "Repairs a call, whose result is stable and so stays as it is. Rebuilt.",
        }
    }
}

rules! {
    /// The rules of changeable propagation (Figure 27).
    pub enum ChangeablePropagationRule {
        Write = "write" {
            then "ς, @l <- write ~> ς, write",
            for "Propagation starts in the old final store, so the target already holds what was written.",
        }
        Let = "let" {
            given "ς, Ts ~> ς1, Ts'",
            given "ς1, @l <- Tc ~> ς2, Tc'",
            then "ς, @l <- let(Ts, Tc) ~> ς2, let(Ts', Tc')",
            for "Repairs a stable trace and then a changeable one.",
        }
        Memo = "memo" {
            given "ς, @l <- Tc ~> ς', Tc'",
            then "ς, @l <- memo(m, β, L, Tc) ~> ς', memo(m, β, L, Tc')",
            for "Repairs a changeable call. Rebuilt.",
        }
        ReadNoCh = "read/no-ch" | "read/no change" {
            given "(α, μ, χ), @l <- Tc ~> ς', Tc'",
            where "@k ∉ χ",
            then "(α, μ, χ), @l <- read(@k -> x. tc, Tc) ~> ς', read(@k -> x. tc, Tc')",
            for "Keeps a read of a location that is not marked as changed, and goes on into its trace.",
        }
        ReadCh = "read/ch" | "read/change" {
            given "(α, μ, χ, Tc), @l <- tc[α(@k)/x] ==> (α', μ', χ', T), Tc'",
            where "@k ∈ χ",
            then "(α, μ, χ), @l <- read(@k -> x. tc, Tc) ~> (α', μ', χ' ∪ {@l}), read(@k -> x. tc, Tc')",
            for "Runs the body of a read again, with its old trace to reuse, and marks the target as changed.",
        }
        ReadCutoff = "read/cutoff" {
            given "(α, μ, χ, Tc), @l <- tc[α(@k)/x] ==> (α', μ', χ', T), Tc'",
            where "@k ∈ χ",
            where "α'(@l) = α(@l)",
            then "(α, μ, χ), @l <- read(@k -> x. tc, Tc) ~> (α', μ', χ'), read(@k -> x. tc, Tc')",
            for "Is `read/ch`, but does not mark a target whose contents come out as before. An extension.",
        }
    }
}
