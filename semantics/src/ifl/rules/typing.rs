//! Typing. One context has the paper's locations, variables and resources, and `|Γ|` hides the resources.

use crate::inference::rules;

rules! {
    /// The rules for values (Figure 19). None types `copy(k)`, which no program mentions.
    pub enum ValueTypingRule {
        Unit = "unit" {
            then "Γ |- () : 1",
            for "The type with one value. An extension.",
        }
        Int = "int" {
            then "Γ |- n : int",
            for "A number. Rebuilt.",
        }
        Var = "var" {
            where "Γ(x) = τ",
            then "Γ |- x : τ",
            for "An ordinary variable, which may be used anywhere. Rebuilt.",
        }
        Resource = "resource" | "res" {
            where "Γ(a) = res τ",
            then "Γ |- a : τ",
            for "A resource: a part of a memoized function's argument that the branch does not record. Rebuilt.",
        }
        Loc = "loc" {
            where "Γ(@l) = τ",
            then "Γ |- @l : τ mod",
            for "The context says what a location holds. Rebuilt.",
        }
        Pair = "pair" {
            given "Γ |- v1 : τ1",
            given "Γ |- v2 : τ2",
            then "Γ |- (v1, v2) : τ1 * τ2",
            for "A pair. Rebuilt.",
        }
        Inl = "inl" {
            given "Γ |- v : τ1",
            then "Γ |- inl v : τ1 + τ2",
            for "The left of a sum. You choose τ2. Rebuilt.",
        }
        Inr = "inr" {
            given "Γ |- v : τ2",
            then "Γ |- inr v : τ1 + τ2",
            for "The right of a sum. You choose τ1. Rebuilt.",
        }
        Fold = "fold" {
            given "Γ |- v : τ[mu t. τ/t]",
            then "Γ |- fold v : mu t. τ",
            for "Makes a value of a recursive type, which you choose. An extension.",
        }
        Bang = "bang" {
            given "|Γ| |- v : τ",
            then "Γ |- !v : !τ",
            for "Marks a value to be matched. It may use no resource. Rebuilt.",
        }
        Question = "question" {
            given "|Γ| |- v : τ mod",
            then "Γ |- ?v : ?(τ mod)",
            for "Marks a value to be left unmatched. Only a modifiable can be, since a reused call adapts by propagation. Rebuilt.",
        }
        SFun = "s-fun" {
            given "[Γ, f : τ1 -s-> τ2, x : τ1] |-s ts : τ2",
            then "Γ |- s_fun f(x) is ts : τ1 -s-> τ2",
            for "A stable function, whose type you choose. Rebuilt.",
        }
        CFun = "c-fun" {
            given "[Γ, f : τ1 -c-> τ2, x : τ1] |-c tc : τ2",
            then "Γ |- c_fun f(x) is tc : τ1 -c-> τ2",
            for "A changeable function, whose type you choose. Rebuilt, and changed: it can call itself.",
        }
        MsFun = "ms-fun" {
            given "[Γ, f : τ1 -ms-> τ2, res a : τ1] |-es es : τ2",
            then "Γ |- ms_fun[m] f(a) is es : τ1 -ms-> τ2",
            for "A memoized stable function that has its identifier. Rebuilt.",
        }
        McFun = "mc-fun" {
            given "[Γ, f : τ1 -mc-> τ2, res a : τ1] |-ec ec : τ2",
            then "Γ |- mc_fun[m] f(a) is ec : τ1 -mc-> τ2",
            for "A memoized changeable function that has its identifier. Rebuilt.",
        }
    }
}

rules! {
    /// The rules for stable terms (Figures 11 and 20).
    pub enum StableTypingRule {
        Value = "value" {
            given "Γ |- v : τ",
            then "Γ |-s v : τ",
            for "A value is a stable term. Rebuilt.",
        }
        Prim = "prim" | "prims" | "primop" {
            given "Γ |- v1 : int",
            given "Γ |- v2 : int",
            then "Γ |-s v1 op v2 : int, or 1 + 1 for a comparison",
            for "Operators take integers. Rebuilt.",
        }
        Unfold = "unfold" {
            given "Γ |- v : mu t. τ",
            then "Γ |-s unfold v : τ[mu t. τ/t]",
            for "Opens a value of a recursive type. An extension.",
        }
        MsFun = "ms-fun" | "st. mfun" {
            given "[Γ, f : τ1 -ms-> τ2, res a : τ1] |-es es : τ2",
            then "Γ |-s ms_fun f(a) is es : τ1 -ms-> τ2",
            for "The argument of a memoized function is a resource. You choose the type.",
        }
        McFun = "mc-fun" | "ch. mfun" {
            given "[Γ, f : τ1 -mc-> τ2, res a : τ1] |-ec ec : τ2",
            then "Γ |-s mc_fun f(a) is ec : τ1 -mc-> τ2",
            for "The same, for a changeable body.",
        }
        Mod = "mod" {
            given "Γ |-c tc : τ",
            then "Γ |-s mod tc : τ mod",
            for "A modifiable holds what its body writes. Rebuilt.",
        }
        Apply = "apply" {
            given "Γ |- v1 : τ1 -s-> τ2",
            given "Γ |- v2 : τ1",
            then "Γ |-s s_app(v1, v2) : τ2",
            for "Calls a stable function. Rebuilt.",
        }
        MemoApply = "memo-apply" {
            given "Γ |- v1 : τ1 -ms-> τ2",
            given "Γ |- v2 : τ1",
            then "Γ |-s ms_app(v1, v2) : τ2",
            for "Calls a memoized stable function. Rebuilt.",
        }
        Let = "let" {
            given "Γ |-s ts1 : τ1",
            given "[Γ, x : τ1] |-s ts2 : τ2",
            then "Γ |-s let x = ts1 in ts2 : τ2",
            for "Names the result of a stable term. Rebuilt.",
        }
        LetStar = "let*" {
            given "Γ |- v : τ1 * τ2",
            given "[Γ, x1 : τ1, x2 : τ2] |-s ts : τ",
            then "Γ |-s let (x1, x2) = v in ts : τ",
            for "Names the two halves of a pair. An extension.",
        }
        Case = "case" {
            given "Γ |- v : τ1 + τ2",
            given "[Γ, x1 : τ1] |-s ts1 : τ",
            given "[Γ, x2 : τ2] |-s ts2 : τ",
            then "Γ |-s case v of inl x1 => ts1 | inr x2 => ts2 : τ",
            for "Both branches have one type. Rebuilt.",
        }
    }
}

rules! {
    /// The rules for changeable terms (Figures 11 and 20). The type is that of what the term writes.
    pub enum ChangeableTypingRule {
        Write = "write" {
            given "Γ |- v : τ",
            then "Γ |-c write(v) : τ",
            for "A changeable term has the type of what it writes. Rebuilt.",
        }
        Read = "read" {
            given "Γ |- v : τ1 mod",
            given "[Γ, x : τ1] |-c tc : τ2",
            then "Γ |-c read v as x in tc : τ2",
            for "Only a changeable term may read. Rebuilt.",
        }
        Apply = "apply" {
            given "Γ |- v1 : τ1 -c-> τ2",
            given "Γ |- v2 : τ1",
            then "Γ |-c c_app(v1, v2) : τ2",
            for "Calls a changeable function. Rebuilt.",
        }
        MemoApply = "memo-apply" {
            given "Γ |- v1 : τ1 -mc-> τ2",
            given "Γ |- v2 : τ1",
            then "Γ |-c mc_app(v1, v2) : τ2",
            for "Calls a memoized changeable function. Rebuilt.",
        }
        Let = "let" {
            given "Γ |-s ts1 : τ1",
            given "[Γ, x : τ1] |-c tc2 : τ2",
            then "Γ |-c let x = ts1 in tc2 : τ2",
            for "Names the result of a stable term. Rebuilt.",
        }
        LetStar = "let*" {
            given "Γ |- v : τ1 * τ2",
            given "[Γ, x1 : τ1, x2 : τ2] |-c tc : τ",
            then "Γ |-c let (x1, x2) = v in tc : τ",
            for "Names the two halves of a pair. An extension.",
        }
        Case = "case" {
            given "Γ |- v : τ1 + τ2",
            given "[Γ, x1 : τ1] |-c tc1 : τ",
            given "[Γ, x2 : τ2] |-c tc2 : τ",
            then "Γ |-c case v of inl x1 => tc1 | inr x2 => tc2 : τ",
            for "Both branches have one type. Rebuilt.",
        }
    }
}

rules! {
    /// The rules for stable expressions (Figures 12 and 21).
    pub enum StableExprTypingRule {
        Return = "return" {
            given "|Γ| |-s ts : τ",
            then "Γ |-es return(ts) : τ",
            for "The body may use no resource, so the branch determines it.",
        }
        Let = "let" | "mlet" {
            given "Γ |-s ts : τ1",
            given "[Γ, res a : τ1] |-es es : τ2",
            then "Γ |-es mlet a = ts in es : τ2",
            for "What is computed from resources is a resource.",
        }
        LetBang = "let!" {
            given "Γ |- v : !τ1",
            given "[Γ, x : τ1] |-es es : τ2",
            then "Γ |-es let !x = v in es : τ2",
            for "A matched value is an ordinary variable. Changed: in our copy, the figure gives x the type of the body.",
        }
        LetQuestion = "let?" {
            given "Γ |- v : ?(τ1 mod)",
            given "[Γ, x : τ1 mod] |-es es : τ2",
            then "Γ |-es let ?x = v in es : τ2",
            for "An unmatched modifiable is an ordinary variable too.",
        }
        LetStar = "let*" | "mlet*" {
            given "Γ |- v : τ1 * τ2",
            given "[Γ, res a1 : τ1, res a2 : τ2] |-es es : τ",
            then "Γ |-es mlet (a1, a2) = v in es : τ",
            for "The halves of a pair are resources.",
        }
        Case = "case" | "mcase" {
            given "Γ |- v : τ1 + τ2",
            given "[Γ, res a1 : τ1] |-es es1 : τ",
            given "[Γ, res a2 : τ2] |-es es2 : τ",
            then "Γ |-es mcase v of inl a1 => es1 | inr a2 => es2 : τ",
            for "The branch records the tag alone, so what is under it is a resource.",
        }
    }
}

rules! {
    /// The rules for changeable expressions: those of [`StableExprTypingRule`] in order, with another `return`.
    pub enum ChangeableExprTypingRule {
        Return = "return" {
            given "|Γ| |-c tc : τ",
            then "Γ |-ec return(tc) : τ",
            for "The body may use no resource, so the branch determines it.",
        }
        Let = "let" | "mlet" {
            given "Γ |-s ts : τ1",
            given "[Γ, res a : τ1] |-ec ec : τ2",
            then "Γ |-ec mlet a = ts in ec : τ2",
            for "What is computed from resources is a resource.",
        }
        LetBang = "let!" {
            given "Γ |- v : !τ1",
            given "[Γ, x : τ1] |-ec ec : τ2",
            then "Γ |-ec let !x = v in ec : τ2",
            for "A matched value is an ordinary variable. Changed: in our copy, the figure gives x the type of the body.",
        }
        LetQuestion = "let?" {
            given "Γ |- v : ?(τ1 mod)",
            given "[Γ, x : τ1 mod] |-ec ec : τ2",
            then "Γ |-ec let ?x = v in ec : τ2",
            for "An unmatched modifiable is an ordinary variable too.",
        }
        LetStar = "let*" | "mlet*" {
            given "Γ |- v : τ1 * τ2",
            given "[Γ, res a1 : τ1, res a2 : τ2] |-ec ec : τ",
            then "Γ |-ec mlet (a1, a2) = v in ec : τ",
            for "The halves of a pair are resources. Rebuilt.",
        }
        Case = "case" | "mcase" {
            given "Γ |- v : τ1 + τ2",
            given "[Γ, res a1 : τ1] |-ec ec1 : τ",
            given "[Γ, res a2 : τ2] |-ec ec2 : τ",
            then "Γ |-ec mcase v of inl a1 => ec1 | inr a2 => ec2 : τ",
            for "The branch records the tag alone, so what is under it is a resource. Rebuilt.",
        }
    }
}
