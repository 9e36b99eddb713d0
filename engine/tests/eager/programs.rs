//! Random imperative programs over all the primitives, against a plain interpreter.

use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Engine, Mod, Statistics};
use quickcheck::{Arbitrary, Gen};

const INPUTS: usize = 5;
const BLOCKS: usize = 9;

/// It works on an accumulator and the cells in scope. A cell is chosen modulo their number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Statement {
    Read(usize),
    Write(usize),
    Allocate,
    /// Lets a later call match, although what came before it has changed.
    Forget,
    If(Block, Block),
    Update(Block),
    Compute(Block),
    Memo(Block),
    /// Its block has the inputs and a copy of this cell.
    Adaptive(Block, usize),
}

/// Blocks are shared, so that one call is made from several places.
type Block = &'static [Statement];

fn below(bound: usize, random: &mut Gen) -> usize {
    usize::from(u16::arbitrary(random)) % bound
}

fn program(random: &mut Gen) -> Block {
    use Statement::*;
    let mut blocks: Vec<Block> = vec![&[]];
    for _ in 0..BLOCKS {
        let statement = |_| {
            let (a, b) = (*random.choose(&blocks).unwrap(), blocks[blocks.len() - 1]);
            let cell = below(INPUTS + 3, random);
            let all = [Read(cell), Read(cell), Write(cell), Allocate, Forget, If(a, b), Update(b), Update(a)];
            *random.choose(&[&all[..], &[Compute(a), Memo(a), Memo(b), Adaptive(b, cell)]].concat()).unwrap()
        };
        let block = (0..4).map(statement).collect::<Vec<_>>().leak();
        blocks.push(block);
    }
    blocks[BLOCKS]
}

/// Few values, so that many changes are cut off or change back.
fn mix(accumulator: u8, value: u8) -> u8 {
    (2 * accumulator + value + 1) % 3
}

fn plain(block: Block, mut sum: u8, mut cells: Vec<usize>, store: &mut Vec<u8>) -> u8 {
    let allocate = |value, store: &mut Vec<u8>| {
        store.push(value);
        store.len() - 1
    };
    for &statement in block {
        let cell = |number: usize| cells[number % cells.len()];
        match statement {
            Statement::Read(number) => sum = mix(sum, store[cell(number)]),
            Statement::Write(number) => store[cell(number)] = sum,
            Statement::Allocate => cells.push(allocate(sum, store)),
            Statement::Forget => sum = 0,
            Statement::If(yes, no) => sum = plain(if sum == 0 { yes } else { no }, 0, cells.clone(), store),
            Statement::Update(body) => drop(plain(body, sum, cells.clone(), store)),
            Statement::Compute(body) => cells.push(allocate(plain(body, sum, cells.clone(), store), store)),
            Statement::Memo(body) => sum = plain(body, sum, cells.clone(), store),
            Statement::Adaptive(body, number) => {
                let copy = allocate(store[cell(number)], store);
                sum = plain(body, 0, [&cells[..INPUTS], &[copy]].concat(), store);
            }
        }
    }
    sum
}

fn adjusting(cx: &mut Context, block: Block, mut sum: u8, mut cells: Vec<Mod<u8>>) -> Result<u8> {
    for &statement in block {
        let own = cells.clone();
        let cell = |number: usize| cells[number % cells.len()];
        match statement {
            Statement::Read(number) => sum = mix(sum, cx.read(cell(number))?),
            Statement::Write(number) => cx.write(cell(number), sum)?,
            Statement::Allocate => cells.push(cx.allocate(sum)),
            Statement::Forget => sum = 0,
            Statement::If(yes, no) => sum = adjusting(cx, if sum == 0 { yes } else { no }, 0, own)?,
            Statement::Update(body) => {
                cx.update(move |cx| adjusting(cx, body, sum, own.clone()).map(drop))?
            }
            Statement::Compute(body) => {
                cells.push(cx.compute(move |cx| adjusting(cx, body, sum, own.clone()))?)
            }
            Statement::Memo(body) => {
                sum = cx.memo((Named(body), sum, own), |cx, (body, sum, own)| {
                    adjusting(cx, body.0, *sum, own.clone())
                })?
            }
            Statement::Adaptive(body, number) => {
                let key = (Named(body), own[..INPUTS].to_vec());
                sum = cx.memo_with_copies(key, [cell(number)], |cx, (body, inputs), copy| {
                    adjusting(cx, body.0, 0, [&inputs[..], &copy].concat())
                })?;
            }
        }
    }
    Ok(sum)
}

/// A block, compared by its address. Its hash is a poor one, so that calls collide in the table.
#[derive(Eq)]
struct Named(Block);

impl PartialEq for Named {
    fn eq(&self, other: &Named) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl std::hash::Hash for Named {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// The engine, with the inputs and then the result.
fn start(program: Block, values: [u8; INPUTS]) -> (Engine, Vec<Mod<u8>>) {
    let mut engine = Engine::new();
    let inputs = values.map(|value| engine.input(value));
    let result = engine.run(|cx| cx.compute(move |cx| adjusting(cx, program, 0, inputs.to_vec()))).unwrap();
    (engine, [&inputs[..], &[result]].concat())
}

#[test]
fn every_propagation_ends_as_a_run_from_scratch_does() {
    let (random, mut totals) = (&mut Gen::from_size_and_seed(10, 9), Vec::<Statistics>::new());
    for _ in 0..400 {
        let (program, mut values) = (program(random), [0; INPUTS]);
        let (mut engine, cells) = start(program, values);
        for round in 0..25 {
            for _ in 0..=below(3, random) {
                let input = below(INPUTS, random);
                values[input] = below(3, random) as u8;
                engine.change(cells[input], values[input]).unwrap();
            }
            let mut store = values.to_vec();
            let result = plain(program, 0, (0..INPUTS).collect(), &mut store);
            let held: Vec<_> = cells.iter().map(|&cell| engine.get(cell).unwrap()).collect();
            assert_eq!(held, [&store[..INPUTS], &[result]].concat(), "round {round} of {program:?}");
            // So nothing that is undone stays behind.
            assert_eq!(engine.statistics().actions, start(program, values).0.statistics().actions);
        }
        totals.push(engine.statistics());
    }
    let share =
        |count: fn(&Statistics) -> u64| totals.iter().filter(|it| count(it) > 0).count() * 100 / totals.len();
    assert!(share(|it| it.reruns) > 80 && share(|it| it.memo_hits) > 50 && share(|it| it.undone) > 50);
}
