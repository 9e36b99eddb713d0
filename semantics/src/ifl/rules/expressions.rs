//! The evaluation of expressions, which are the bodies of memoized functions.
//!
//! `unmatched(β)` and `matched(β)` are the halves of the paper's `split(β)`: the locations of the `?` events,
//! and the other events. `t[L]` has the `k`-th location of `L` for each `copy(k)`.

use crate::inference::rules;

rules! {
    /// The rules for stable expressions (Figures 14 and 24).
    pub enum StableExprRule {
        ReturnMiss = "return/miss" {
            given "(α, μ, χ, T), β ==>copy L, σ1, Ts1",
            given "σ1, ts[L] ==> v, σ2, Ts2",
            where "m : matched(β), T ~>find eps, _",
            then "(α, μ, χ, T), m : β, return(ts) ==> v, σ2, let(Ts1, memo(m, matched(β), v, L, Ts2))",
            for "Finds no earlier call with these matched events. So it copies the unmatched arguments, and runs the body with the k-th copy for `copy(k)`. Repaired: as printed, every occurrence of an unmatched location is replaced, and in our copy all of β is recorded.",
        }
        ReturnHit = "return/hit" {
            given "(α1, μ, χ ∪ L), T1 ~> (α', μ', χ'), T1'",
            where "m : matched(β), T ~>find T1, T2 with T1 = memo(m, matched(β), v, L, Ts)",
            where "α1 = α[L <- α(unmatched(β))]",
            then "(α, μ, χ, T), m : β, return(ts) ==> v, (α', μ', χ', T2), let(copying(unmatched(β), L), T1')",
            for "Reuses the first such call, and skips the body. It refills that call's local copies, marks them as changed, and propagates. Only what follows the call can be reused later.",
        }
        ReturnCutoff = "return/cutoff" {
            given "(α1, μ, χ ∪ {@c in L with α1(@c) ≠ α(@c)}), T1 ~> (α', μ', χ'), T1'",
            where "m : matched(β), T ~>find T1, T2 with T1 = memo(m, matched(β), v, L, Ts)",
            where "α1 = α[L <- α(unmatched(β))]",
            then "(α, μ, χ, T), m : β, return(ts) ==> v, (α', μ', χ', T2), let(copying(unmatched(β), L), T1')",
            for "Is `return/hit`, but marks only the copies whose contents change. An extension.",
        }
        Let = "let" | "mlet" {
            given "σ, ts ==> v1, σ1, Ts1",
            given "σ1, m : β, es[v1/a] ==> v2, σ2, Ts2",
            then "σ, m : β, mlet a = ts in es ==> v2, σ2, let(Ts1, Ts2)",
            for "Computes a resource. That is outside the memo node, so every call does it again. Rebuilt.",
        }
        LetBang = "let!" {
            given "σ, m : [β, !v], es[v/x] ==> v', σ', Ts",
            then "σ, m : β, let !x = !v in es ==> v', σ', Ts",
            for "Lets `return` use a value, at the price that a reused call must have had the same one.",
        }
        LetQuestion = "let?" {
            given "σ, m : [β, ?@k], es[@k/x, but copy(n)/x in its returns] ==> v, σ', Ts",
            then "σ, m : β, let ?x = ?@k in es ==> v, σ', Ts",
            for "Lets `return` use a local copy of a modifiable, which look-up then ignores. n counts the `?` events of β. Repaired: as printed, the `return`s get the location itself.",
        }
        LetStar = "let*" | "mlet*" {
            given "σ, m : β, es[v1/a1, v2/a2] ==> v, σ', Ts",
            then "σ, m : β, mlet (a1, a2) = (v1, v2) in es ==> v, σ', Ts",
            for "Splits a pair into two resources. That reveals nothing, so the branch stays as it is. Rebuilt.",
        }
        CaseInl = "case/inl" | "mcase/inl" {
            given "σ, m : [β, inl], es1[v/a1] ==> v', σ', Ts",
            then "σ, m : β, mcase inl v of inl a1 => es1 | inr a2 => es2 ==> v', σ', Ts",
            for "Takes the first way, and records that: another way leads to another `return`. Rebuilt.",
        }
        CaseInr = "case/inr" | "mcase/inr" {
            given "σ, m : [β, inr], es2[v/a2] ==> v', σ', Ts",
            then "σ, m : β, mcase inr v of inl a1 => es1 | inr a2 => es2 ==> v', σ', Ts",
            for "Takes the second way, and records that. Rebuilt.",
        }
    }
}

rules! {
    /// The rules for changeable expressions (Figure 25): those of [`StableExprRule`] in order, with a target.
    pub enum ChangeableExprRule {
        ReturnMiss = "return/miss" {
            given "(α, μ, χ, T), β ==>copy L, σ1, Ts",
            given "σ1, @l <- tc[L] ==> σ2, Tc",
            where "m : matched(β), T ~>find eps, _",
            then "(α, μ, χ, T), m : β, @l <- return(tc) ==> σ2, let(Ts, memo(m, matched(β), L, Tc))",
            for "Finds no earlier call, so it runs the body on new copies of the unmatched arguments. Repaired, as the stable rule is.",
        }
        ReturnHit = "return/hit" {
            given "(α1, μ, χ ∪ L), @l <- T1 ~> (α', μ', χ'), T1'",
            where "m : matched(β), T ~>find T1, T2 with T1 = memo(m, matched(β), L, Tc)",
            where "α1 = α[L <- α(unmatched(β))]",
            then "(α, μ, χ, T), m : β, @l <- return(tc) ==> (α', μ', χ', T2), let(copying(unmatched(β), L), T1')",
            for "Reuses an earlier call with this target, which still holds what that call wrote. It refills and marks the call's local copies, and propagates.",
        }
        ReturnCutoff = "return/cutoff" {
            given "(α1, μ, χ ∪ {@c in L with α1(@c) ≠ α(@c)}), @l <- T1 ~> (α', μ', χ'), T1'",
            where "m : matched(β), T ~>find T1, T2 with T1 = memo(m, matched(β), L, Tc)",
            where "α1 = α[L <- α(unmatched(β))]",
            then "(α, μ, χ, T), m : β, @l <- return(tc) ==> (α', μ', χ', T2), let(copying(unmatched(β), L), T1')",
            for "Is `return/hit`, but marks only the copies whose contents change. An extension.",
        }
        Let = "let" | "mlet" {
            given "σ, ts ==> v, σ1, Ts",
            given "σ1, m : β, @l <- ec[v/a] ==> σ2, Tc",
            then "σ, m : β, @l <- mlet a = ts in ec ==> σ2, let(Ts, Tc)",
            for "Computes a resource, outside the memo node.",
        }
        LetBang = "let!" {
            given "σ, m : [β, !v], @l <- ec[v/x] ==> σ', Tc",
            then "σ, m : β, @l <- let !x = !v in ec ==> σ', Tc",
            for "Lets `return` use a value, which a reused call must have had too.",
        }
        LetQuestion = "let?" {
            given "σ, m : [β, ?@k], @l <- ec[@k/x, but copy(n)/x in its returns] ==> σ', Tc",
            then "σ, m : β, @l <- let ?x = ?@k in ec ==> σ', Tc",
            for "Lets `return` use a local copy of a modifiable. n counts the `?` events of β. Repaired, as the stable rule is.",
        }
        LetStar = "let*" | "mlet*" {
            given "σ, m : β, @l <- ec[v1/a1, v2/a2] ==> σ', Tc",
            then "σ, m : β, @l <- mlet (a1, a2) = (v1, v2) in ec ==> σ', Tc",
            for "Splits a pair into two resources.",
        }
        CaseInl = "case/inl" | "mcase/inl" {
            given "σ, m : [β, inl], @l <- ec1[v/a1] ==> σ', Tc",
            then "σ, m : β, @l <- mcase inl v of inl a1 => ec1 | inr a2 => ec2 ==> σ', Tc",
            for "Takes the first way, and records that.",
        }
        CaseInr = "case/inr" | "mcase/inr" {
            given "σ, m : [β, inr], @l <- ec2[v/a2] ==> σ', Tc",
            then "σ, m : β, @l <- mcase inr v of inl a1 => ec1 | inr a2 => ec2 ==> σ', Tc",
            for "Takes the second way, and records that.",
        }
    }
}

rules! {
    /// The part of `return/miss` that makes the local copies.
    pub enum CopyingRule {
        Copy = "copy" {
            where "L is distinct locations outside dom(α)",
            where "α1 = α[L <- α(unmatched(β))]",
            then "(α, μ, χ, T), β ==>copy L, (α1, μ, χ, T), copying(unmatched(β), L)",
            for "Gives each `?@k` of the branch a local copy @c, which you choose. `copying` has `let(mod(@c <- read(@k -> x. write(x), write)), …)` for each, and ends in `eps`: so a change to the argument reaches the copy.",
        }
    }
}
