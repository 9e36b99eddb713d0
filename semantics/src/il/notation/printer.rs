//! The layout of IL's phrases.

use super::Printer;
use super::sequence::items;
use crate::il::{
    ActionForm as A, Atom, Binding, Block, ContextEntry, Environment, Expr, ExprForm as E, Instruction,
    Phrase, Store, Word, WordForm,
};
use crate::notation::Precedence::Open;
use crate::notation::{Doc, UPDATED_ENTRIES};
use crate::term::{Content, Integer, List, Name, Rename};

/// A longer stretch of uninitialised cells is written `bot * n`.
const SPELT_OUT: i64 = 8;
/// When abbreviations are invented, a list is cut into tails of this many more items each.
const CHUNK: usize = 8;

/// A variable's name is part of what a program means.
impl Rename for Phrase {}

impl<'a> Printer<'a> {
    pub(super) fn any(&mut self, phrase: &Phrase) -> Doc<'a> {
        let (template, parts) = match phrase {
            Phrase::Word(word) => match word.form() {
                WordForm::Int(n) => return self.text(n),
                WordForm::Loc(location) => return self.text(location),
            },
            Phrase::Words(words) => ("vals(«{}»)", vec![self.commas(words.iter(), Self::open)]),
            Phrase::Expr(expr) => return self.expr(expr),
            Phrase::Function(function) => {
                let definition = function.form();
                let parameters = self.commas(&definition.parameters, |printer, name| printer.name(*name));
                (
                    "fun {}({}) =«~{}»",
                    vec![self.name(definition.name), parameters, self.open(&definition.body)],
                )
            }
            Phrase::Instruction(instruction) => return self.instruction(instruction),
            Phrase::Prop => return self.name(Name::new("prop")),
            Phrase::Uninitialised(cells) if *cells == 1.into() => return self.word("bot", "⊥"),
            Phrase::Uninitialised(cells) => ("{} * {}", vec![self.word("bot", "⊥"), self.text(cells)]),
            Phrase::Block(block) => return self.block(block),
            Phrase::Store(store) => ("{«{}»}", vec![self.commas(store.entries(), Self::entry)]),
            Phrase::Environment(environment) => {
                // Variables first, so that a brief environment shows them.
                let mut entries = environment.entries();
                entries.sort_by_key(|(_, binding)| matches!(binding, Binding::Function(_)));
                ("{«{}»}", vec![self.commas(entries, Self::binding)])
            }
            Phrase::Frame(frame) => {
                ("({}, {})", vec![self.open(&frame.environment), self.name(frame.function)])
            }
            Phrase::Stack(stack) => ("[«{}»]", vec![self.items(stack, false)]),
            Phrase::Trace(trace) => ("[«{}»]", vec![self.items(trace, true)]),
            Phrase::Context(context) => ("[«{}»]", vec![self.items(context, false)]),
            Phrase::Action(action) => match action.form() {
                A::Alloc(location, size) => ("A({}, {})", vec![self.text(location), self.text(size)]),
                A::Read(location, n, word) => {
                    ("R({}[{}], {})", vec![self.text(location), self.text(n), self.open(word)])
                }
                A::Write(location, n, word) => {
                    ("W({}[{}], {})", vec![self.text(location), self.text(n), self.open(word)])
                }
                A::Memo(environment, body) => ("M(«{},~{}»)", vec![self.open(environment), self.open(body)]),
                A::Update(environment, body) => {
                    ("U(«{},~{}»)", vec![self.open(environment), self.open(body)])
                }
                A::Push(trace) => ("push[«{}»]", vec![self.spliced(trace)]),
                A::Vals(words) => return self.open(words),
            },
            Phrase::Mark(ContextEntry::Action(action)) => return self.open(action),
            Phrase::Mark(ContextEntry::Box) => return self.word("box", "□"),
            Phrase::Mark(ContextEntry::BoxPlus(trace)) => {
                ("{}[«{}»]", vec![self.word("boxplus", "⊞"), self.spliced(trace)])
            }
            Phrase::Mark(ContextEntry::BoxMinus(trace)) => {
                ("{}[«{}»]", vec![self.word("boxminus", "⊟"), self.spliced(trace)])
            }
            Phrase::Variable(name) => return self.name(*name),
            Phrase::List(list) => ("[«{}»]", vec![self.commas(items(&list.form().0, false), Self::open)]),
            Phrase::Tuple(parts) => ("(«{}»)", vec![self.commas(&parts.form().0, Self::open)]),
        };
        self.format(template, &parts)
    }

    fn open(&mut self, part: &(impl Clone + Into<Phrase>)) -> Doc<'a> {
        self.part(part, Open)
    }

    fn entry(&mut self, (key, value): (impl ToString, &(impl Clone + Into<Phrase>))) -> Doc<'a> {
        let parts = [self.text(key), self.open(value)];
        self.format("{} -> {}", &parts)
    }

    fn binding(&mut self, (name, binding): (Name, &Binding)) -> Doc<'a> {
        let parts = [self.name(name), self.open(binding)];
        self.format("{} -> {}", &parts)
    }

    fn expr(&mut self, expr: &Expr) -> Doc<'a> {
        let (template, parts) = match expr.form() {
            E::LetFun(function, rest) => {
                let function = self.open(function);
                ("{}~{}", vec![self.format("let {}~in", &[function]), self.open(rest)])
            }
            E::Prim(name, operator, left, right, rest) => {
                let parts = vec![
                    self.name(*name),
                    self.atom(left),
                    self.text(operator),
                    self.atom(right),
                    self.open(rest),
                ];
                ("let {} = {} {} {} in~{}", parts)
            }
            E::If(test, then, otherwise) => {
                ("if {} then«~{}»~else«~{}»", vec![self.atom(test), self.open(then), self.open(otherwise)])
            }
            E::Call(function, arguments) if function.as_str() == "vals" => {
                ("({}(«{}»))", vec![self.name(*function), self.atoms(arguments)])
            }
            E::Call(function, arguments) => ("{}(«{}»)", vec![self.name(*function), self.atoms(arguments)]),
            E::Store(name, instruction, rest) => {
                ("let {} = {} in~{}", vec![self.name(*name), self.instruction(instruction), self.open(rest)])
            }
            E::Memo(body) => ("memo«~{}»", vec![self.open(body)]),
            E::Update(body) => ("update«~{}»", vec![self.open(body)]),
            E::Push(function, body) => ("push {} do«~{}»", vec![self.name(*function), self.open(body)]),
            E::Pop(results) => ("pop(«{}»)", vec![self.atoms(results)]),
        };
        self.format(template, &parts)
    }

    fn instruction(&self, instruction: &Instruction) -> Doc<'a> {
        let template = match instruction {
            Instruction::Alloc(_) => "alloc({})",
            Instruction::Read(..) => "read({}[{}])",
            Instruction::Write(..) => "write({}[{}], {})",
        };
        self.format(
            template,
            &instruction.operands().into_iter().map(|atom| self.atom(atom)).collect::<Vec<_>>(),
        )
    }

    fn atom(&self, atom: &Atom) -> Doc<'a> {
        match atom {
            Atom::Var(name) => self.name(*name),
            Atom::Int(n) => self.text(n),
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Doc<'a> {
        self.commas(atoms, |printer, atom| printer.atom(atom))
    }

    fn block(&mut self, block: &Block) -> Doc<'a> {
        let Some(size) = block.size() else { return self.word("garbage", "◇") };
        let mut previous = Integer::from(-1);
        let cells = block.cells().map(|(offset, word)| (offset, Some(word))).chain([(size.clone(), None)]);
        let cells = cells.flat_map(|(offset, word)| {
            let gap = offset.minus(&previous).minus(&1.into());
            previous = offset;
            let bots = match gap.to_i64() {
                Some(few @ ..=SPELT_OUT) => vec![Phrase::Uninitialised(1.into()); few as usize],
                _ => vec![Phrase::Uninitialised(gap)],
            };
            bots.into_iter().chain(word.cloned().map(Phrase::from))
        });
        let cells = self.commas(cells, |printer, cell| printer.open(&cell));
        self.format("[«{}»]", &[cells])
    }

    /// The inside of `push[…]`: the trace's name, if it has one.
    fn spliced(&mut self, trace: &crate::il::Trace) -> Doc<'a> {
        self.abbreviation(&trace.clone().into())
            .map(|name| self.text(name))
            .unwrap_or_else(|| self.items(trace, true))
    }

    /// The items from the head on, up to a tail that has a name. A brief list keeps its head.
    fn items<T: Content + Into<Phrase>>(&mut self, list: &List<T>, head_is_first: bool) -> Doc<'a>
    where
        List<T>: Into<Phrase>,
    {
        let mut docs = Vec::new();
        for (item, tail) in list.splits() {
            docs.push(self.open(item));
            let is_named = self.is_inventing() && tail.len() % CHUNK == 0
                || self.abbreviation(&tail.clone().into()).is_some();
            if !tail.is_empty() && (is_named || self.is_full()) {
                docs.push(if self.is_full() { self.text("…") } else { self.open(tail) });
                break;
            }
        }
        if !head_is_first {
            docs.reverse();
        }
        self.joined(docs)
    }

    /// The `[…]` that makes a store or an environment from `base`, if a short one does.
    pub(super) fn update(&mut self, map: &Phrase, base: &Phrase) -> Option<Doc<'a>> {
        let entries = match (map, base) {
            (Phrase::Store(store), Phrase::Store(base)) => {
                let entries = store_update(store, base).filter(|it| it.len() <= UPDATED_ENTRIES)?;
                self.commas(&entries, |printer, (key, value)| printer.entry((key, value)))
            }
            (Phrase::Environment(rho), Phrase::Environment(base)) => {
                let entries = environment_update(rho, base).filter(|it| it.len() <= UPDATED_ENTRIES)?;
                self.commas(entries, Self::binding)
            }
            _ => return None,
        };
        Some(self.format("[«{}»]", &[entries]))
    }
}

fn environment_update<'e>(rho: &'e Environment, base: &Environment) -> Option<Vec<(Name, &'e Binding)>> {
    rho.unequal_keys(base).into_iter().map(|name| Some((name, rho.get(name)?))).collect()
}

fn store_update(store: &Store, base: &Store) -> Option<Vec<(String, Phrase)>> {
    let mut entries = Vec::new();
    for location in store.unequal_keys(base) {
        let block = store.get(location)?;
        let contents = |offset: &Integer| {
            block.get(offset).map_or(Phrase::Uninitialised(1.into()), |word| Word::clone(word).into())
        };
        match base.get(location).and_then(|old| block.unequal_offsets(old)) {
            Some(offsets) => entries
                .extend(offsets.iter().map(|offset| (format!("{location}[{offset}]"), contents(offset)))),
            None => entries.push((location.to_string(), block.clone().into())),
        }
    }
    Some(entries)
}
