//! The rules' names, figures and purposes. What they mean is in `checker.rs`.

use crate::inference::rules;

rules! {
    /// The rules of evaluation (Figure 6).
    pub enum EvaluationRule {
        Value = "value" {
            then "σ, v ==>^0 v, σ, eps",
            for "A value is its own result, and costs nothing.",
        }
        Prim = "prim" | "primop" {
            where "v = v1 op v2",
            then "σ, v1 op v2 ==>^1 v, σ, eps",
            for "Arithmetic and comparison touch no modifiable, so they leave no trace.",
        }
        Apply = "apply" {
            given "σ, e[v2/x] ==>^k v, σ', T",
            then "σ, (fn x => e) v2 ==>^(k+1) v, σ', T",
            for "A call runs the function's body on the argument, and has that body's trace.",
        }
        Let = "let" {
            given "σ, e1 ==>^k1 v1, σ1, T1",
            given "σ1, e2[v1/x] ==>^k2 v2, σ2, T2",
            where "alloc(T1) ∩ alloc(T2) = ∅",
            then "σ, let x = e1 in e2 ==>^(k1+k2+1) v2, σ2, let(T1, T2)",
            for "Runs two computations in order, and stops them from allocating the same location.",
        }
        Mod = "mod" {
            then "σ, mod v ==>^1 @l, σ[@l <- v], mod(@l <- v)",
            for "Allocates a modifiable. You choose the location, which may already be in the store.",
        }
        Read = "read" {
            given "σ, e[σ(@l)/x] ==>^k (), σ', T",
            then "σ, read @l as x in e ==>^(k+1) (), σ', read(@l -> x = σ(@l). e, T)",
            for "Records the value read with the code that uses it. The body must return (), so that it can pass results on only by writing.",
        }
        Write = "write" {
            then "σ, write @l <- v ==>^1 (), σ[@l <- v], write(@l <- v)",
            for "Updates a modifiable, and records that for propagation to replay.",
        }
        Memo = "memo" | "memo/hit" {
            given "σ0, e ==>^k0 v, σ0', T0",
            given "σ, T0 ~>^k σ', T",
            then "σ, memo e ==>^(k0+k) v, σ', T",
            for "Reuses an evaluation from any earlier store, which you choose, and repairs its trace for the present one.",
        }
        MemoMiss = "memo/miss" {
            given "σ, e ==>^k v, σ', T",
            then "σ, memo e ==>^k v, σ', T",
            for "Reuses nothing, and evaluates the body in the present store.",
        }
        Fst = "fst" {
            then "σ, fst (v1, v2) ==>^1 v1, σ, eps",
            for "Takes the first half of a pair.",
        }
        Snd = "snd" {
            then "σ, snd (v1, v2) ==>^1 v2, σ, eps",
            for "Takes the second half of a pair.",
        }
        CaseInl = "case/inl" {
            given "σ, e1[v/x1] ==>^k v', σ', T",
            then "σ, case inl v of inl x1 => e1 | inr x2 => e2 ==>^(k+1) v', σ', T",
            for "Takes the first branch. The choice depends on no modifiable, so it is not recorded.",
        }
        CaseInr = "case/inr" {
            given "σ, e2[v/x2] ==>^k v', σ', T",
            then "σ, case inr v of inl x1 => e1 | inr x2 => e2 ==>^(k+1) v', σ', T",
            for "Takes the second branch.",
        }
    }
}

rules! {
    /// The rules of change propagation (Figure 7).
    pub enum PropagationRule {
        Empty = "empty" {
            then "σ, eps ~>^0 σ, eps",
            for "An empty trace has nothing to repair.",
        }
        Mod = "mod" {
            then "σ, mod(@l <- v) ~>^0 σ[@l <- v], mod(@l <- v)",
            for "Replays an allocation at the same location, since the present store may lack it.",
        }
        Write = "write" {
            then "σ, write(@l <- v) ~>^0 σ[@l <- v], write(@l <- v)",
            for "Replays a write, so that later reads see what they would see in a fresh run.",
        }
        Let = "let" {
            given "σ, T1 ~>^k1 σ', T1'",
            given "σ', T2 ~>^k2 σ'', T2'",
            where "alloc(T1') ∩ alloc(T2') = ∅",
            then "σ, let(T1, T2) ~>^(k1+k2) σ'', let(T1', T2')",
            for "Repairs two traces in order. The repaired ones must not allocate the same location.",
        }
        ReadNoCh = "read/no-ch" {
            given "σ, T ~>^k σ', T'",
            where "σ(@l) = v",
            then "σ, read(@l -> x = v. e, T) ~>^k σ', read(@l -> x = v. e, T')",
            for "Keeps a read whose value is as recorded, and goes on into its trace.",
        }
        ReadCh = "read/ch" {
            given "σ, e[σ(@l)/x] ==>^k (), σ', T'",
            where "σ(@l) ≠ v",
            then "σ, read(@l -> x = v. e, T) ~>^(k+1) σ', read(@l -> x = σ(@l). e, T')",
            for "Discards the trace of a read whose value has changed, and runs its body again.",
        }
    }
}

rules! {
    /// The rule of valid evaluation (Definition 3.1).
    pub enum ValidRule {
        Valid = "valid" {
            given "σ, e ==>^k v, σ', T",
            where "reach(e, σ) ⊆ dom(σ)",
            where "alloc(T) ∩ reach(e, σ) = ∅",
            then "σ, e ==>ok^k v, σ', T",
            for "Marks an evaluation that never allocates over its own input. Consistency holds for these alone.",
        }
    }
}
