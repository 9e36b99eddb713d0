//! Unification of types with unknown parts. It only finds derivations: the checker judges them.

use super::{Arrow, Layer, Type, TypeForm as T};
use crate::big_step::Scope;
use crate::limits;
use crate::term::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// A type or a layer that the solver is working out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unknown(usize);

/// The outermost constructor of a type. `Producer` has a layer and then a type as its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    /// A type that is never taken apart: `1`, `int` or a closed `mu`.
    Whole(Type),
    Layer(Layer),
    Sum,
    Product,
    Arrow(Arrow),
    Thunk,
    Ref,
    Producer,
    Mod,
    Bang,
    Question,
}

type Parts = SmallVec<[Unknown; 2]>;

#[derive(Clone)]
enum Node {
    Open,
    Same(Unknown),
    Known(Head, Parts),
}

/// A set of equations between types. Each method that may fail gives `None` if they have no solution.
#[derive(Clone, Default)]
pub(crate) struct Solver {
    nodes: Vec<Node>,
    given: FxHashMap<Type, Unknown>,
    /// Each pair is a `mu` type that is not known yet, and what it unrolls to.
    folds: Vec<(Unknown, Unknown)>,
    /// The `mu` types met so far, the oldest first.
    recursive: Vec<Type>,
    solved: FxHashMap<Unknown, Type>,
}

/// A `mu` type in the making.
struct Spelling {
    /// What each open fold unrolls to.
    insides: FxHashMap<Unknown, Unknown>,
    /// The folds that were entered, each with the number of those outside it.
    levels: FxHashMap<Unknown, u32>,
    /// The nodes that it may still have. Without a bound, a cycle through no fold would go on for ever.
    allowance: usize,
}

impl Solver {
    pub(crate) fn fresh(&mut self) -> Unknown {
        self.nodes.push(Node::Open);
        Unknown(self.nodes.len() - 1)
    }

    pub(crate) fn node(&mut self, head: Head, parts: &[Unknown]) -> Unknown {
        self.nodes.push(Node::Known(head, parts.into()));
        Unknown(self.nodes.len() - 1)
    }

    /// A closed type. Any `mu` in it becomes a candidate for a `fold` whose type nothing else settles.
    pub(crate) fn known(&mut self, known: &Type) -> Unknown {
        if let Some(&done) = self.given.get(known) {
            return done;
        }
        let (head, mut parts) = match known.form() {
            T::Sum(..) => (Head::Sum, Parts::new()),
            T::Product(..) => (Head::Product, Parts::new()),
            T::Arrow(kind, ..) => (Head::Arrow(*kind), Parts::new()),
            T::Thunk(_) => (Head::Thunk, Parts::new()),
            T::Ref(_) => (Head::Ref, Parts::new()),
            T::Producer(layer, _) => (Head::Producer, [self.node(Head::Layer(*layer), &[])][..].into()),
            T::Mod(_) => (Head::Mod, Parts::new()),
            T::Bang(_) => (Head::Bang, Parts::new()),
            T::Question(_) => (Head::Question, Parts::new()),
            _ => (Head::Whole(known.clone()), Parts::new()),
        };
        match head {
            Head::Whole(_) => self.recursive.extend(matches!(known.form(), T::Mu(_)).then(|| known.clone())),
            _ => parts.extend(known.form().parts().map(|part| deep(|| self.known(part)))),
        }
        let node = self.node(head, &parts);
        *self.given.entry(known.clone()).or_insert(node)
    }

    fn root(&mut self, start: Unknown) -> Unknown {
        let mut root = start;
        while let Node::Same(next) = self.nodes[root.0] {
            root = next;
        }
        if root != start {
            self.nodes[start.0] = Node::Same(root);
        }
        root
    }

    /// The outermost constructor and the parts, if they are known yet.
    pub(crate) fn shape(&mut self, of: Unknown) -> Option<(Head, Parts)> {
        let root = self.root(of);
        if let Node::Known(head, parts) = &self.nodes[root.0] {
            Some((head.clone(), parts.clone()))
        } else {
            None
        }
    }

    /// A cycle is let through here, and refused by [`Solver::resolve`].
    pub(crate) fn unify(&mut self, one: Unknown, other: Unknown) -> Option<()> {
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.root(one), self.root(other));
            let (from, to) = match (self.shape(one), self.shape(other)) {
                _ if one == other => continue,
                (None, _) => (one, other),
                (_, None) => (other, one),
                (Some((head, parts)), Some((its_head, its_parts))) => {
                    pending.extend((head == its_head).then_some(parts)?.into_iter().zip(its_parts));
                    (one, other)
                }
            };
            self.nodes[from.0] = Node::Same(to);
        }
        Some(())
    }

    /// Requires that `whole` has this constructor, and gives its parts.
    pub(crate) fn parts<const N: usize>(&mut self, whole: Unknown, head: Head) -> Option<[Unknown; N]> {
        let parts = [(); N].map(|()| self.fresh());
        let node = self.node(head, &parts);
        self.unify(whole, node).map(|()| parts)
    }

    /// Requires that `folded` is a `mu` type, and gives what it unrolls to.
    pub(crate) fn unrolled(&mut self, folded: Unknown) -> Unknown {
        let inside = self.fresh();
        self.folds.push((folded, inside));
        inside
    }

    /// Settles each `fold` whose type has become known. Gives whether there was one.
    pub(crate) fn settle_folds(&mut self) -> Option<bool> {
        let before = self.folds.len();
        for (folded, inside) in std::mem::take(&mut self.folds) {
            match self.shape(folded) {
                None => self.folds.push((folded, inside)),
                Some((Head::Whole(whole), _)) => {
                    let unrolled = self.known(&whole.unrolled()?);
                    self.unify(inside, unrolled)?;
                }
                Some(_) => return None,
            }
        }
        Some(self.folds.len() < before)
    }

    /// Makes the folds of one open type unroll alike. Gives whether there were two such.
    fn merge_folds(&mut self) -> Option<bool> {
        let (before, mut insides) = (self.folds.len(), FxHashMap::default());
        for (folded, inside) in std::mem::take(&mut self.folds) {
            let first = *insides.entry(self.root(folded)).or_insert(inside);
            if first == inside {
                self.folds.push((folded, inside));
            }
            self.unify(inside, first)?;
        }
        Some(self.folds.len() < before)
    }

    /// Settles every `fold`. One whose type nothing decides gets the first known `mu` type that fits, or else
    /// the one that its uses spell out. Types that recur through each other in several ways may be missed.
    pub(crate) fn finish(&mut self) -> Option<()> {
        loop {
            while self.settle_folds()? | self.merge_folds()? {}
            let Some(&(folded, _)) = self.folds.first() else { return Some(()) };
            let attempt = |solver: &Solver, candidate: &Type| {
                crate::term::advice::spend(solver.nodes.len() as u64)?;
                let mut trial = solver.clone();
                let known = trial.known(candidate);
                trial.unify(folded, known)?;
                while trial.settle_folds()? {}
                Some(trial)
            };
            *self = match self.recursive.iter().find_map(|candidate| attempt(self, candidate)) {
                Some(solved) => solved,
                None => self.spelt_out(folded).and_then(|candidate| attempt(self, &candidate))?,
            };
        }
    }

    /// The `mu` type of an open fold, read off from what it unrolls to.
    fn spelt_out(&mut self, folded: Unknown) -> Option<Type> {
        let insides =
            self.folds.clone().into_iter().map(|(folded, inside)| (self.root(folded), inside)).collect();
        let mut spelling = Spelling { insides, levels: FxHashMap::default(), allowance: limits::NESTING };
        self.spell(folded, &mut spelling)
    }

    fn spell(&mut self, of: Unknown, spelling: &mut Spelling) -> Option<Type> {
        let (root, depth) = (self.root(of), spelling.levels.len() as u32);
        spelling.allowance = spelling.allowance.checked_sub(1)?;
        if let Some(level) = spelling.levels.get(&root) {
            return Some(T::Var(depth - 1 - level).into());
        }
        let Some(&inside) = spelling.insides.get(&root) else {
            return self.rebuilt(root, &mut |solver, part| solver.spell(part, spelling));
        };
        spelling.levels.insert(root, depth);
        let body = deep(|| self.spell(inside, spelling))?;
        spelling.levels.remove(&root);
        Some(T::Mu(Scope::new(["t"], body)).into())
    }

    /// The solution, in which an open type is `1` and an open layer is `inner`.
    pub(crate) fn resolve(&mut self, of: Unknown) -> Option<Type> {
        self.resolve_within(of, &mut FxHashSet::default())
    }

    fn resolve_within(&mut self, of: Unknown, entered: &mut FxHashSet<Unknown>) -> Option<Type> {
        let root = self.root(of);
        if let Some(done) = self.solved.get(&root) {
            return Some(done.clone());
        }
        entered.insert(root).then_some(())?;
        let solved = self.rebuilt(root, &mut |solver, part| solver.resolve_within(part, entered))?;
        Some(self.solved.entry(root).or_insert(solved).clone())
    }

    /// The type with the constructor of `of`, and with what `solve` makes of each part.
    fn rebuilt(
        &mut self,
        of: Unknown,
        solve: &mut dyn FnMut(&mut Solver, Unknown) -> Option<Type>,
    ) -> Option<Type> {
        let Some((head, parts)) = self.shape(of) else { return Some(T::Unit.into()) };
        let is_outer =
            parts.first().and_then(|&it| self.shape(it)).is_some_and(|it| it.0 == Head::Layer(Layer::Outer));
        let mut part = |number: usize| deep(|| solve(self, *parts.get(number)?));
        Some(match head {
            Head::Whole(whole) => whole,
            Head::Layer(_) => return None,
            Head::Sum => T::Sum(part(0)?, part(1)?).into(),
            Head::Product => T::Product(part(0)?, part(1)?).into(),
            Head::Arrow(kind) => T::Arrow(kind, part(0)?, part(1)?).into(),
            Head::Thunk => T::Thunk(part(0)?).into(),
            Head::Ref => T::Ref(part(0)?).into(),
            Head::Producer => {
                T::Producer(if is_outer { Layer::Outer } else { Layer::Inner }, part(1)?).into()
            }
            Head::Mod => T::Mod(part(0)?).into(),
            Head::Bang => T::Bang(part(0)?).into(),
            Head::Question => T::Question(part(0)?).into(),
        })
    }
}
