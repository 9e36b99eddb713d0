//! The rules' names, figures and purposes. What they mean is in `checker.rs` and `lifting.rs`.

use crate::inference::rules;

rules! {
    /// The rules of stable evaluation (Figure 5), with the oracle of Figure 4 inlined.
    pub enum StableRule {
        Value = "value" {
            then "σ, v ==> v, σ, eps",
            for "A value is its own result.",
        }
        Prim = "prim" | "prims" | "primop" {
            where "v = v1 op v2",
            then "σ, v1 op v2 ==> v, σ, eps",
            for "Arithmetic, comparison and `not` touch no modifiable, so they leave no trace.",
        }
        Mod = "mod" {
            given "σ, @l <- ec ==> σ', Tc",
            where "@l ∉ alloc(Tc)",
            then "σ, mod ec ==> @l, σ', mod(@l <- Tc)",
            for "Makes a modifiable the target of a changeable computation. You choose the location, which may already be in the store.",
        }
        MemoMiss = "memo/miss" {
            given "σ, es ==> v, σ', Ts",
            then "σ, memo_s es ==> v, σ', Ts",
            for "Reuses nothing, and evaluates the body in the present store.",
        }
        MemoHit = "memo/hit" {
            given "σ0, es ==>ok v, σ0', Ts",
            given "σ, Ts ~> σ', Ts'",
            then "σ, memo_s es ==> v, σ', Ts'",
            for "Reuses a valid evaluation from any earlier store, which you choose, and repairs its trace for the present one.",
        }
        Apply = "apply" {
            given "σ, es[v1/f, v2/x] ==> v, σ', Ts",
            where "v1 = fun_s f(x) is es",
            then "σ, apply_s(v1, v2) ==> v, σ', Ts",
            for "Calls a stable function, which can call itself as `f`.",
        }
        Let = "let" {
            given "σ, es1 ==> v1, σ1, Ts1",
            given "σ1, es2[v1/x] ==> v2, σ2, Ts2",
            where "alloc(Ts1) ∩ alloc(Ts2) = ∅",
            then "σ, let x = es1 in es2 ==> v2, σ2, let(Ts1, Ts2)",
            for "Runs two computations in order, and stops them from allocating the same location.",
        }
        LetStar = "let*" {
            given "σ, es[v1/x1, v2/x2] ==> v, σ', Ts",
            then "σ, let (x1, x2) = (v1, v2) in es ==> v, σ', Ts",
            for "Names the two halves of a pair.",
        }
        CaseInl = "case/inl" {
            given "σ, es1[v/x1] ==> v', σ', Ts",
            then "σ, case inl v of inl x1 => es1 | inr x2 => es2 ==> v', σ', Ts",
            for "Takes the first branch. The choice depends on no modifiable, so it is not recorded.",
        }
        CaseInr = "case/inr" {
            given "σ, es2[v/x2] ==> v', σ', Ts",
            then "σ, case inr v of inl x1 => es1 | inr x2 => es2 ==> v', σ', Ts",
            for "Takes the second branch.",
        }
    }
}

rules! {
    /// The rules of changeable evaluation (Figure 6), with the oracle of Figure 4 inlined.
    pub enum ChangeableRule {
        Write = "write" {
            then "σ, @l <- write(v) ==> σ[@l <- v], write(v)",
            for "Ends a changeable computation by putting its result in the target.",
        }
        Read = "read" {
            given "σ, @l <- ec[σ(@m)/x] ==> σ', Tc",
            then "σ, @l <- read @m as x in ec ==> σ', read(@m -> x = σ(@m). ec, Tc)",
            for "Records the value read with the code that uses it, so that a change can run that code again.",
        }
        MemoMiss = "memo/miss" {
            given "σ, @l <- ec ==> σ', Tc",
            then "σ, @l <- memo_c ec ==> σ', Tc",
            for "Reuses nothing, and evaluates the body in the present store.",
        }
        MemoHit = "memo/hit" {
            given "σ0, @l0 <- ec ==>ok σ0', Tc",
            given "σ, @l <- Tc ~> σ', Tc'",
            then "σ, @l <- memo_c ec ==> σ', Tc'",
            for "Reuses a valid evaluation from any earlier store and target, which you choose, and repairs its trace for the present ones.",
        }
        Apply = "apply" {
            given "σ, @l <- ec[v1/f, v2/x] ==> σ', Tc",
            where "v1 = fun_c f(x) is ec",
            then "σ, @l <- apply_c(v1, v2) ==> σ', Tc",
            for "Calls a changeable function, which writes to the caller's target.",
        }
        Let = "let" {
            given "σ, es ==> v, σ1, Ts",
            given "σ1, @l <- ec[v/x] ==> σ2, Tc",
            where "alloc(Ts) ∩ alloc(Tc) = ∅",
            then "σ, @l <- let x = es in ec ==> σ2, let(Ts, Tc)",
            for "Runs a stable computation and then a changeable one, and stops them from allocating the same location.",
        }
        LetStar = "let*" {
            given "σ, @l <- ec[v1/x1, v2/x2] ==> σ', Tc",
            then "σ, @l <- let (x1, x2) = (v1, v2) in ec ==> σ', Tc",
            for "Names the two halves of a pair.",
        }
        CaseInl = "case/inl" {
            given "σ, @l <- ec1[v/x1] ==> σ', Tc",
            then "σ, @l <- case inl v of inl x1 => ec1 | inr x2 => ec2 ==> σ', Tc",
            for "Takes the first branch.",
        }
        CaseInr = "case/inr" {
            given "σ, @l <- ec2[v/x2] ==> σ', Tc",
            then "σ, @l <- case inr v of inl x1 => ec1 | inr x2 => ec2 ==> σ', Tc",
            for "Takes the second branch.",
        }
    }
}

rules! {
    /// The rules of stable propagation (Figure 7).
    pub enum StablePropagationRule {
        Empty = "empty" {
            then "σ, eps ~> σ, eps",
            for "An empty trace has nothing to repair.",
        }
        Mod = "mod" {
            given "σ, @l <- Tc ~> σ', Tc'",
            where "@l ∉ alloc(Tc')",
            then "σ, mod(@l <- Tc) ~> σ', mod(@l <- Tc')",
            for "Keeps a modifiable's location, and repairs the computation that fills it.",
        }
        Let = "let" | "let/s" {
            given "σ, Ts1 ~> σ', Ts1'",
            given "σ', Ts2 ~> σ'', Ts2'",
            where "alloc(Ts1') ∩ alloc(Ts2') = ∅",
            then "σ, let(Ts1, Ts2) ~> σ'', let(Ts1', Ts2')",
            for "Repairs two traces in order. The repaired ones must not allocate the same location.",
        }
    }
}

rules! {
    /// The rules of changeable propagation (Figure 7).
    pub enum ChangeablePropagationRule {
        Write = "write" {
            then "σ, @l <- write(v) ~> σ[@l <- v], write(v)",
            for "Replays the write, since the present store or target may not have seen it.",
        }
        Let = "let" | "let/c" {
            given "σ, Ts ~> σ', Ts'",
            given "σ', @l <- Tc ~> σ'', Tc'",
            where "alloc(Ts') ∩ alloc(Tc') = ∅",
            then "σ, @l <- let(Ts, Tc) ~> σ'', let(Ts', Tc')",
            for "Repairs a stable trace and then a changeable one. The repaired ones must not allocate the same location.",
        }
        ReadNoCh = "read/no-ch" {
            given "σ, @l <- Tc ~> σ', Tc'",
            where "σ(@m) = v",
            then "σ, @l <- read(@m -> x = v. ec, Tc) ~> σ', read(@m -> x = v. ec, Tc')",
            for "Keeps a read whose value is as recorded, and goes on into its trace.",
        }
        ReadCh = "read/ch" {
            given "σ, @l <- ec[σ(@m)/x] ==> σ', Tc'",
            where "σ(@m) ≠ v",
            then "σ, @l <- read(@m -> x = v. ec, Tc) ~> σ', read(@m -> x = σ(@m). ec, Tc')",
            for "Discards the trace of a read whose value has changed, and runs its body again.",
        }
    }
}

rules! {
    /// The rule of valid stable evaluation (Figure 3).
    pub enum ValidStableRule {
        Valid = "valid" | "valid/s" {
            given "σ, es ==> v, σ', Ts",
            where "es is well-formed in σ",
            where "alloc(Ts) ∩ reach(es, σ) = ∅",
            then "σ, es ==>ok v, σ', Ts",
            for "Marks an evaluation whose input is acyclic, all in the store, and never allocated over. The theorems hold for these alone.",
        }
    }
}

rules! {
    /// The rule of valid changeable evaluation (Figure 3).
    pub enum ValidChangeableRule {
        Valid = "valid" | "valid/c" {
            given "σ, @l <- ec ==> σ', Tc",
            where "ec is well-formed in σ",
            where "alloc(Tc) ∩ reach(ec, σ) = ∅",
            where "@l ∉ reach(ec, σ) ∪ alloc(Tc)",
            then "σ, @l <- ec ==>ok σ', Tc",
            for "Asks what the stable rule does, and that the target is neither an input nor allocated.",
        }
    }
}

rules! {
    /// The rules of well-formedness with lifting (Figure 2). The paper leaves them unnamed.
    pub enum WellFormedRule {
        Const = "const" | "var" {
            where "v is (), an integer or a variable",
            then "σ, v ==>wf v, {}",
            for "A constant or a variable reaches nothing, and lifts to itself.",
        }
        Loc = "loc" {
            given "σ, σ(@l) ==>wf v, L",
            where "@l ∈ dom(σ)",
            then "σ, @l ==>wf v, {@l} ∪ L",
            for "A location lifts to what its contents lift to. No finite derivation gets round a cycle.",
        }
        Pair = "pair" {
            given "σ, v1 ==>wf v1', L1",
            given "σ, v2 ==>wf v2', L2",
            then "σ, (v1, v2) ==>wf (v1', v2'), L1 ∪ L2",
            for "Lifts both halves of a pair.",
        }
        In = "in" | "inl" | "inr" {
            given "σ, v ==>wf v', L",
            then "σ, inl v ==>wf inl v', L",
            for "Lifts under `inl`, and in the same way under `inr`.",
        }
        Fun = "fun" {
            given "σ, e ==>wf e', L",
            then "σ, fun_s f(x) is e ==>wf fun_s f(x) is e', L",
            for "Lifts the body of a function of either mode. `f` and `x` are free in the premise.",
        }
        Prim = "prim" {
            given "σ, v1 ==>wf v1', L1",
            given "σ, v2 ==>wf v2', L2",
            then "σ, v1 op v2 ==>wf v1' op v2', L1 ∪ L2",
            for "Lifts the operands of a binary operator.",
        }
        Not = "not" {
            given "σ, v ==>wf v', L",
            then "σ, not v ==>wf not v', L",
            for "Lifts the operand of the one unary operator.",
        }
        Mod = "mod" {
            given "σ, ec ==>wf ec', L",
            then "σ, mod ec ==>wf mod ec', L",
            for "Lifts the body of a `mod`.",
        }
        Write = "write" {
            given "σ, v ==>wf v', L",
            then "σ, write(v) ==>wf write(v'), L",
            for "Lifts the value written.",
        }
        Read = "read" {
            given "σ, v ==>wf v', L1",
            given "σ, ec ==>wf ec', L2",
            then "σ, read v as x in ec ==>wf read v' as x in ec', L1 ∪ L2",
            for "Lifts the source and the body of a read.",
        }
        Memo = "memo" {
            given "σ, e ==>wf e', L",
            then "σ, memo_s e ==>wf memo_s e', L",
            for "Lifts the body of a memo of either mode.",
        }
        Apply = "apply" {
            given "σ, v1 ==>wf v1', L1",
            given "σ, v2 ==>wf v2', L2",
            then "σ, apply_s(v1, v2) ==>wf apply_s(v1', v2'), L1 ∪ L2",
            for "Lifts the function and the argument of a call of either mode.",
        }
        Let = "let" {
            given "σ, e1 ==>wf e1', L1",
            given "σ, e2 ==>wf e2', L2",
            then "σ, let x = e1 in e2 ==>wf let x = e1' in e2', L1 ∪ L2",
            for "Lifts both parts of a `let`. Nothing is substituted.",
        }
        LetStar = "let*" {
            given "σ, v ==>wf v', L1",
            given "σ, e ==>wf e', L2",
            then "σ, let (x1, x2) = v in e ==>wf let (x1, x2) = v' in e', L1 ∪ L2",
            for "Lifts the pair and the body.",
        }
        Case = "case" {
            given "σ, v ==>wf v', L",
            given "σ, e1 ==>wf e1', L1",
            given "σ, e2 ==>wf e2', L2",
            then "σ, case v of inl x1 => e1 | inr x2 => e2 ==>wf case v' of inl x1 => e1' | inr x2 => e2', L ∪ L1 ∪ L2",
            for "Lifts the sum and both branches.",
        }
    }
}

rules! {
    /// The rules of the pure semantics, which section 2.4 gives in prose. They serve both modes.
    pub enum PureRule {
        Value = "value" {
            then "v ==>det v",
            for "A value is its own result.",
        }
        Prim = "prim" | "prims" | "primop" {
            where "v = v1 op v2",
            then "v1 op v2 ==>det v",
            for "Arithmetic, comparison and `not`.",
        }
        Mod = "mod" {
            given "ec ==>det v",
            then "mod ec ==>det v",
            for "With no store, a modifiable is just its contents.",
        }
        Write = "write" {
            then "write(v) ==>det v",
            for "A write returns its value.",
        }
        Read = "read" {
            given "ec[v/x] ==>det v'",
            then "read v as x in ec ==>det v'",
            for "A read only binds a name.",
        }
        Memo = "memo" {
            given "e ==>det v",
            then "memo_s e ==>det v",
            for "A memo of either mode reuses nothing.",
        }
        Apply = "apply" {
            given "e[v1/f, v2/x] ==>det v",
            where "v1 = fun_s f(x) is e",
            then "apply_s(v1, v2) ==>det v",
            for "Calls a stable function; `apply_c` calls a changeable one in the same way.",
        }
        Let = "let" {
            given "e1 ==>det v1",
            given "e2[v1/x] ==>det v2",
            then "let x = e1 in e2 ==>det v2",
            for "Runs two computations in order.",
        }
        LetStar = "let*" {
            given "e[v1/x1, v2/x2] ==>det v",
            then "let (x1, x2) = (v1, v2) in e ==>det v",
            for "Names the two halves of a pair.",
        }
        CaseInl = "case/inl" {
            given "e1[v/x1] ==>det v'",
            then "case inl v of inl x1 => e1 | inr x2 => e2 ==>det v'",
            for "Takes the first branch.",
        }
        CaseInr = "case/inr" {
            given "e2[v/x2] ==>det v'",
            then "case inr v of inl x1 => e1 | inr x2 => e2 ==>det v'",
            for "Takes the second branch.",
        }
    }
}
