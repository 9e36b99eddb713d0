//! Carries terms between `semantics` and the extracted code, keeping their sharing.

mod macros;

pub(crate) use macros::{mirror, mirror_lists, mirror_map, mirror_nodes, mirror_rows};

use crate::gallina::Gallina;
use adjudge_generated::common::operator::Operator as CoqOperator;
use adjudge_generated::common::trie::{Node, Trie};
use adjudge_generated::native::{Shared, Z};
use adjudge_semantics::common::{Language, Phrase};
use adjudge_semantics::runs::{Binders, WrittenOut, made_up_name, primes_to_avoid};
use adjudge_semantics::{Integer, Location, Name, Operator, Scope, Script, adapton, aml, ifl, sail, types};
use rustc_hash::FxHashMap;
use std::any::{Any, TypeId};
use std::hash::Hash;

/// A Rust type, and the Coq type that stands for it.
pub(crate) trait Mirror: Sized {
    type Coq;

    fn encode(&self, bridge: &mut Bridge) -> Self::Coq;

    fn decode(coq: &Self::Coq, bridge: &mut Bridge) -> Self;

    /// The Coq term, as text that can stand as an argument.
    fn print(&self, file: &mut Gallina) -> String;

    /// True only if the two are equal, and always quick.
    fn is_same(_: &Self::Coq, _: &Self::Coq) -> bool {
        false
    }
}

/// One value of each type, made when it is first asked for.
#[derive(Default)]
pub(crate) struct Tables(FxHashMap<TypeId, Box<dyn Any>>);

impl Tables {
    pub(crate) fn of<T: Default + 'static>(&mut self) -> &mut T {
        let table = self.0.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(T::default()));
        table.downcast_mut().expect("a table is filed under its type")
    }
}

/// What has been carried over so far.
#[derive(Default)]
pub(crate) struct Bridge {
    locations: Numbering,
    names: Numbering,
    /// Whether some term had a part that the extracted code has no room for.
    pub(crate) overflowed: bool,
    /// Whether equal terms from different places stay different nodes.
    keeps_places: bool,
    pub(crate) tables: Tables,
}

impl Bridge {
    /// A bridge over which terms come back with the names that `script` gives their binders.
    pub(crate) fn for_running<L: Language>(script: &Script<L>) -> Bridge {
        let mut bridge = Bridge { keeps_places: true, ..Bridge::default() };
        *bridge.tables.of() = Binders::of(script);
        bridge
    }

    /// The least number that no location carried over so far has.
    pub(crate) fn unused_location(&self) -> u64 {
        self.locations.names.len() as u64 + 1
    }
}

/// Positive numbers for names, from 1. Greater numbers are ones that the extracted code has made up.
#[derive(Default)]
struct Numbering {
    numbers: FxHashMap<Name, u64>,
    names: Vec<Name>,
    /// How many primes the made-up names have, once one is needed.
    primes: Option<u16>,
}

impl Numbering {
    fn number(&mut self, name: Name) -> u64 {
        *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() as u64
        })
    }

    /// A made-up name is `letter` and a number, with primes between if the user has such names too.
    fn name(&mut self, number: u64, letter: char) -> Name {
        let Some(fresh) = number.checked_sub(self.names.len() as u64).filter(|&fresh| fresh > 0) else {
            return self.names[number as usize - 1];
        };
        let primes = self.primes.get_or_insert_with(|| primes_to_avoid(letter, self.names.iter().copied()));
        made_up_name(letter, *primes, fresh)
    }
}

impl Mirror for Location {
    type Coq = u64;

    fn encode(&self, bridge: &mut Bridge) -> u64 {
        bridge.locations.number(self.name())
    }

    fn decode(&number: &u64, bridge: &mut Bridge) -> Location {
        Location::new(bridge.locations.name(number, 'm').as_str())
    }

    fn print(&self, file: &mut Gallina) -> String {
        file.numbered("loc", "l", self.name())
    }
}

/// IL's names. Coq's `blank` is 1.
impl Mirror for Name {
    type Coq = u64;

    fn encode(&self, bridge: &mut Bridge) -> u64 {
        bridge.names.number(Name::BLANK);
        bridge.names.number(*self)
    }

    fn decode(&number: &u64, bridge: &mut Bridge) -> Name {
        bridge.names.number(Name::BLANK);
        bridge.names.name(number, 'd')
    }

    fn print(&self, file: &mut Gallina) -> String {
        if *self == Name::BLANK { "blank".to_owned() } else { file.numbered("name", "x", *self) }
    }
}

impl Mirror for Integer {
    type Coq = Z;

    fn encode(&self, _: &mut Bridge) -> Z {
        self.to_i64().map_or_else(|| self.to_bigint().into(), Z::from)
    }

    fn decode(n: &Z, _: &mut Bridge) -> Integer {
        n.to_i64().map_or_else(|| n.to_bigint().into(), Integer::from)
    }

    fn print(&self, _: &mut Gallina) -> String {
        let digits = self.to_string();
        if digits.starts_with('-') { format!("({digits})%Z") } else { format!("{digits}%Z") }
    }
}

/// A `nat`.
impl Mirror for u64 {
    type Coq = u64;

    fn encode(&self, _: &mut Bridge) -> u64 {
        *self
    }

    fn decode(n: &u64, _: &mut Bridge) -> u64 {
        *n
    }

    fn print(&self, _: &mut Gallina) -> String {
        // Coq warns of a large literal.
        if *self < 1000 { self.to_string() } else { format!("(N.to_nat {self})") }
    }
}

impl Mirror for adjudge_semantics::Variable {
    type Coq = u64;

    /// No binder has the index that a free name gets.
    fn encode(&self, _: &mut Bridge) -> u64 {
        if let Self::Bound(index) = self { (*index).into() } else { u32::MAX.into() }
    }

    fn decode(&index: &u64, _: &mut Bridge) -> Self {
        Self::Bound(index as u32)
    }

    fn print(&self, file: &mut Gallina) -> String {
        self.encode(&mut Bridge::default()).print(file)
    }
}

/// What can stand under binders.
pub(crate) trait Body: Mirror {
    /// What the script that is being run calls those.
    fn binders<const N: usize>(&self, _: &mut Bridge) -> Option<[Name; N]> {
        None
    }
}

impl Body for types::Type {}

macro_rules! bodies {
    ($($calculus:ident::$language:ident),+) => {$(
        impl Body for $calculus::Expr {
            fn binders<const N: usize>(&self, bridge: &mut Bridge) -> Option<[Name; N]> {
                bridge.tables.of::<Binders<$calculus::$language>>().around(&Phrase::Expr(self.clone()))
            }
        }
    )+};
}

bodies!(aml::Aml, sail::Sail, adapton::Adapton, ifl::Ifl);

/// Coq keeps no names for bound variables.
impl<T: Body, const N: usize> Mirror for Scope<T, N> {
    type Coq = T::Coq;

    fn encode(&self, bridge: &mut Bridge) -> T::Coq {
        self.body.encode(bridge)
    }

    fn decode(body: &T::Coq, bridge: &mut Bridge) -> Self {
        let body = T::decode(body, bridge);
        let made_up = || std::array::from_fn(|binder| Name::new(if binder + 1 == N { "x" } else { "f" }));
        Scope { names: body.binders(bridge).unwrap_or_else(made_up), body }
    }

    fn print(&self, file: &mut Gallina) -> String {
        self.body.print(file)
    }
}

impl Mirror for () {
    type Coq = ();

    fn encode(&self, _: &mut Bridge) {}

    fn decode((): &(), _: &mut Bridge) {}

    fn print(&self, _: &mut Gallina) -> String {
        "tt".to_owned()
    }
}

impl<T: Mirror> Mirror for Option<T> {
    type Coq = Option<T::Coq>;

    fn encode(&self, bridge: &mut Bridge) -> Self::Coq {
        self.as_ref().map(|inside| inside.encode(bridge))
    }

    fn decode(coq: &Self::Coq, bridge: &mut Bridge) -> Self {
        coq.as_ref().map(|inside| T::decode(inside, bridge))
    }

    fn print(&self, file: &mut Gallina) -> String {
        self.as_ref().map_or("None".to_owned(), |inside| format!("(Some {})", inside.print(file)))
    }
}

/// Holds the Coq node too, so that its address stays its own.
type Decoded<T, C> = FxHashMap<*const C, (Shared<C>, T)>;

/// Equal terms become one node, which the extracted code then compares in constant time.
pub(crate) fn encode_node<T: Clone + Eq + Hash + 'static, C: 'static>(
    term: &T,
    bridge: &mut Bridge,
    encode: impl FnOnce(&mut Bridge) -> C,
) -> Shared<C> {
    encode_once(term.clone(), term, bridge, encode)
}

/// [`encode_node`], unless the bridge keeps places. Equal terms may name their binders differently, and
/// [`Binders`] goes by the nodes that come back unchanged.
pub(crate) fn encode_placed<T: WrittenOut + Clone + Eq + Hash + 'static, F: 'static, C: 'static>(
    (term, form): (&T, &F),
    bridge: &mut Bridge,
    encode: impl FnOnce(&mut Bridge) -> C,
) -> Shared<C> {
    /// Two equal terms that are larger would take long to compare.
    const MOST_NODES: u64 = 10_000;
    match bridge.keeps_places && term.nodes() <= MOST_NODES {
        true => encode_once(std::ptr::from_ref(form), term, bridge, encode),
        false => encode_node(term, bridge, encode),
    }
}

fn encode_once<K: Eq + Hash + 'static, T: Clone + 'static, C: 'static>(
    key: K,
    term: &T,
    bridge: &mut Bridge,
    encode: impl FnOnce(&mut Bridge) -> C,
) -> Shared<C> {
    if let Some(known) = bridge.tables.of::<FxHashMap<K, Shared<C>>>().get(&key) {
        return known.clone();
    }
    let node = Shared::new(crate::deep(|| encode(bridge)));
    bridge.tables.of::<FxHashMap<K, Shared<C>>>().insert(key, node.clone());
    // What comes back unchanged keeps the user's names.
    bridge.tables.of::<Decoded<T, C>>().insert(node.as_ptr(), (node.clone(), term.clone()));
    node
}

pub(crate) fn decode_node<T: Clone + 'static, C: 'static>(
    node: &Shared<C>,
    bridge: &mut Bridge,
    decode: impl FnOnce(&mut Bridge) -> T,
) -> T {
    if let Some((_, known)) = bridge.tables.of::<Decoded<T, C>>().get(&node.as_ptr()) {
        return known.clone();
    }
    let term = crate::deep(|| decode(bridge));
    bridge.tables.of::<Decoded<T, C>>().insert(node.as_ptr(), (node.clone(), term.clone()));
    term
}

type Branch<'t, T> = Option<&'t Shared<Node<T>>>;

/// The keys at which `new` may differ from `old`, with what `new` has there. Shared parts are skipped.
pub(crate) fn changes<'t, T>(
    old: &'t Trie<T>,
    new: &'t Trie<T>,
    is_same: fn(&T, &T) -> bool,
) -> Vec<(u64, Option<&'t T>)> {
    let root = |trie: &'t Trie<T>| if let Trie::Nodes(root) = trie { Some(root) } else { None };
    let (mut pending, mut found) = (vec![(root(old), root(new), 0u64, 0)], Vec::new());
    while let Some((old, new, low_bits, depth)) = pending.pop() {
        if old.map(Shared::as_ptr) == new.map(Shared::as_ptr) {
            continue;
        }
        let ((old_left, old_here, old_right), (left, here, right)) = (parts(old), parts(new));
        if old_here.or(here).is_some() && !old_here.zip(here).is_some_and(|(a, b)| is_same(a, b)) {
            found.push((low_bits | 1 << depth, here));
        }
        pending.extend([
            (old_left, left, low_bits, depth + 1),
            (old_right, right, low_bits | 1 << depth, depth + 1),
        ]);
    }
    found
}

fn parts<T>(branch: Branch<'_, T>) -> (Branch<'_, T>, Option<&T>, Branch<'_, T>) {
    match branch.map(Shared::node) {
        None => (None, None, None),
        Some(Node::NodeL(l)) => (Some(l), None, None),
        Some(Node::NodeH(a)) => (None, Some(a), None),
        Some(Node::NodeR(r)) => (None, None, Some(r)),
        Some(Node::NodeLH(l, a)) => (Some(l), Some(a), None),
        Some(Node::NodeLR(l, r)) => (Some(l), None, Some(r)),
        Some(Node::NodeHR(a, r)) => (None, Some(a), Some(r)),
        Some(Node::NodeLHR(l, a, r)) => (Some(l), Some(a), Some(r)),
    }
}

mirror! {
    Operator as CoqOperator = "operator" {
        Add = Add, Subtract = Subtract, Multiply = Multiply, Divide = Divide, Remainder = Remainder,
        Equal = Equal, NotEqual = NotEqual, Less = Less, LessOrEqual = LessOrEqual, Greater = Greater,
        GreaterOrEqual = GreaterOrEqual,
    }
}
