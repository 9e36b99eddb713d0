//! Derivations with blanks, as deep as one likes, for each kind of judgment.

/// What the deepest step is.
#[derive(Clone, Copy, Debug)]
pub enum Bottom {
    /// The right step.
    Right,
    /// A step by a rule that does not apply.
    Fault,
    /// A step `by ?`.
    Hole,
}

/// A derivation with one step on its spine for each level of a phrase. In the templates, `$`
/// stands for the level's number.
pub struct Chain {
    /// The calculus and the judgment.
    pub name: &'static str,
    calculus: &'static str,
    /// The root's inputs before the phrase.
    before: &'static str,
    /// The phrase: what opens a level, what is innermost, and what closes a level.
    phrase: [&'static str; 3],
    /// A judgment's blank inputs, and the rest of it.
    judgment: [&'static str; 2],
    /// A level's rule, up to its last premise.
    level: &'static str,
    /// The deepest step's rule, and one that does not apply there.
    bottom: [&'static str; 2],
}

impl Chain {
    /// The file. The step of level `n` is on line `n + 3`, and the deepest is level `depth`.
    pub fn file(&self, depth: usize, bottom: Bottom) -> String {
        let Chain { calculus, before, phrase: [open, innermost, close], judgment, level, .. } = self;
        let [inputs, results] = judgment;
        let rule = match bottom {
            Bottom::Right => self.bottom[0],
            Bottom::Fault => self.bottom[1],
            Bottom::Hole => "?",
        };
        let phrase = numbered(open, depth) + innermost + &close.repeat(depth);
        let levels = numbered(&format!("{results} by {level}\n{inputs} "), depth);
        let braces = "}".repeat(depth);
        format!("calculus {calculus}\nderive deep:\n{before}{phrase} {levels}{results} by {rule}\n{braces}\n")
    }
}

/// `template` for each number below `count`, with that number in place of `$`.
pub(super) fn numbered(template: &str, count: usize) -> String {
    (0..count).map(|number| template.replace('$', &number.to_string())).collect()
}

/// Every kind of chain.
pub const CHAINS: &[Chain] = &[
    Chain {
        name: "SAIL evaluation",
        calculus: "sail",
        before: "{}, ",
        phrase: ["let x = mod $ in ", "x", ""],
        judgment: ["_, _", "==> _, _, _"],
        level: "let { _, _ ==> @l$, _, _ by mod;",
        bottom: ["value", "fst"],
    },
    Chain {
        name: "SAIL propagation",
        calculus: "sail",
        before: "{@a -> 1}, ",
        phrase: ["read(@a -> x = 1. (), ", "eps", ")"],
        judgment: ["_, _", "~> _, _"],
        level: "read/no-ch {",
        bottom: ["empty", "write"],
    },
    Chain {
        name: "AML evaluation",
        calculus: "aml",
        before: "{@a -> 1}, @out <- ",
        phrase: ["read @a as x in ", "write(x)", ""],
        judgment: ["_, _ <- _", "==> _, _"],
        level: "read {",
        bottom: ["write", "read"],
    },
    Chain {
        name: "AML propagation",
        calculus: "aml",
        before: "{}, ",
        phrase: ["let(eps, ", "eps", ")"],
        judgment: ["_, _", "~> _, _"],
        level: "let { _, _ ~> _, _ by empty;",
        bottom: ["empty", "mod"],
    },
    Chain {
        name: "AML well-formedness",
        calculus: "aml",
        before: "{}, ",
        phrase: ["let x$ = 1 in ", "()", ""],
        judgment: ["_, _", "==>wf _, _"],
        level: "let { _, _ ==>wf _, _ by const;",
        bottom: ["const", "loc"],
    },
    Chain {
        name: "AML pure evaluation",
        calculus: "aml",
        before: "",
        phrase: ["let x = $ in ", "x", ""],
        judgment: ["_", "==>det _"],
        level: "let { _ ==>det _ by value;",
        bottom: ["value", "write"],
    },
];
