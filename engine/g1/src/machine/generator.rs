//! Generated programs, on which each fast back end must do what the interpreter does.
//!
//! `G1_SEEDS=FROM..TO` tries other or more seeds.

use std::ops::Range;

use fastrand::Rng;

use super::interpreter::{Cause, Core};
use crate::Program;
use crate::instruction::{Instruction, MNEMONICS, Opcode, Operand};
use crate::program::{Entry, Image, Meta, Origins};

const MEMORY: i32 = 40;
pub const EDGES: [i32; 14] = [0, 1, -1, 2, -2, 3, -7, 255, 256, -4096, 1 << 30, i32::MAX, i32::MIN, MEMORY];
/// These hold addresses, mostly inside memory.
const POINTERS: Range<i32> = 13..15;
const WAY_BACK: i32 = 15;
const VALUES: Range<i32> = 16..24;

pub fn seeds(count: u64) -> Range<u64> {
    let Ok(text) = std::env::var("G1_SEEDS") else { return 0..count };
    let (from, to) = text.split_once("..").expect("G1_SEEDS is FROM..TO");
    from.parse().unwrap()..to.parse().unwrap()
}

/// Makes programs that mostly run on for a while, with loops, calls and pointers at their own variables.
struct Generator {
    random: Rng,
    code: Vec<Instruction>,
    /// One operand in this many may be anything at all.
    wildness: u32,
}

impl Generator {
    fn value(&mut self) -> Operand {
        match self.random.u8(..8) {
            0 => Operand::Literal(self.random.choice(EDGES).unwrap()),
            1 | 2 => Operand::Literal(self.random.i32(-3..12)),
            3 => Operand::Cell(self.random.i32(0..MEMORY)),
            _ => Operand::Cell(self.random.i32(VALUES)),
        }
    }

    fn address(&mut self) -> Operand {
        match self.random.u8(..5) {
            0 => Operand::Cell(self.random.i32(POINTERS)),
            _ => Operand::Literal(self.random.i32(VALUES)),
        }
    }

    fn push<const N: usize>(&mut self, opcode: Opcode, operands: [Operand; N]) {
        let mut instruction = Instruction::new(opcode, operands.into_iter().take(opcode.arity()));
        for slot in &mut instruction.slots[..opcode.arity()] {
            if self.random.u32(..self.wildness) == 0 {
                let number =
                    if self.random.bool() { self.random.i32(-2..60) } else { self.random.choice(EDGES).unwrap() };
                *slot = if self.random.bool() { Operand::Cell(number) } else { Operand::Literal(number) };
            }
        }
        self.code.push(instruction);
    }

    fn here(&self) -> Operand {
        Operand::Literal(self.code.len() as i32)
    }

    fn plain(&mut self) {
        use Operand::{Cell, Literal};
        let opcode = Opcode::from_number(self.random.usize(..MNEMONICS.len())).unwrap();
        let (to, from) = (self.address(), self.address());
        let [a, b, c, d] = [(); 4].map(|()| self.value());
        match opcode {
            Opcode::Jmp => {
                let pointer = self.random.i32(POINTERS);
                self.push(Opcode::Mod, [Literal(pointer), a, Literal(12)]);
                self.push(Opcode::Add, [Literal(pointer), Cell(pointer), Literal(VALUES.start)]);
            }
            Opcode::Movp => self.push(opcode, [to, from]),
            Opcode::Div | Opcode::Mod if self.random.u8(..8) > 0 => {
                self.push(Opcode::Jmp, [Literal(self.code.len() as i32 + 2), b]);
                self.push(Opcode::Jmp, [Literal(self.code.len() as i32 + 2), Literal(1)]);
                self.push(opcode, [to, a, b]);
            }
            Opcode::Getp => {
                self.push(Opcode::Mod, [Literal(VALUES.start), a, Literal(5)]);
                self.push(opcode, [to, Cell(VALUES.start), Literal(self.code.len() as i32 % 5)]);
            }
            Opcode::Setch => self.push(opcode, [Literal(1), Literal(self.code.len() as i32 % 4), a, b]),
            _ if opcode.stores() => self.push(opcode, [to, a, b]),
            _ => self.push(opcode, [a, b, c, d]),
        }
    }

    /// Any value, or the cell of some comparisons that have just been made.
    fn condition(&mut self) -> Operand {
        let mut condition = self.value();
        for _ in 0..self.random.u8(..3) {
            let (cell, other) = (self.random.i32(VALUES), self.value());
            let opcode = self.random.choice([Opcode::Less, Opcode::Equal, Opcode::Not]).unwrap();
            let [a, b] = if self.random.bool() { [condition, other] } else { [other, condition] };
            self.push(opcode, [Operand::Literal(cell), a, b]);
            condition = Operand::Cell(cell);
        }
        condition
    }

    fn block(&mut self, depth: i32) {
        use Operand::{Cell, Literal};
        for _ in 0..self.random.usize(1..7) {
            match self.random.u8(..if depth < 3 { 10 } else { 1 }) {
                ..6 => self.plain(),
                9 => {
                    // A jump straight after the comparison that it tests.
                    let (condition, jump) = (self.condition(), self.code.len());
                    self.code.push(Instruction::new(Opcode::Jmp, [Literal(0), condition]));
                    self.block(depth + 1);
                    self.code[jump].slots[0] = self.here();
                }
                6 => {
                    let counter = if self.random.u8(..4) == 0 { VALUES.end } else { MEMORY - 1 } - depth;
                    self.push(Opcode::Mov, [Literal(counter), Literal(self.code.len() as i32 % 5 + 1)]);
                    let head = self.here();
                    self.block(depth + 1);
                    self.push(Opcode::Sub, [Literal(counter), Cell(counter), Literal(1)]);
                    self.push(Opcode::Jmp, [head, Cell(counter)]);
                }
                7 if self.random.bool() => {
                    // A subroutine, and calls to it.
                    let (skip, way_back) = (self.code.len(), MEMORY - 5 - depth);
                    self.code.push(Instruction::new(Opcode::Jmp, [Literal(0), Literal(1)]));
                    self.block(depth + 1);
                    self.push(Opcode::Jmp, [Cell(way_back), Literal(1)]);
                    self.code[skip].slots[0] = self.here();
                    for _ in 0..self.random.usize(1..4) {
                        self.push(Opcode::Mov, [Literal(way_back), Literal(self.code.len() as i32 + 2)]);
                        self.push(Opcode::Jmp, [Literal(skip as i32 + 1), Literal(1)]);
                    }
                }
                choice => {
                    // The skipped block is reached by a plain or a computed jump.
                    let condition = self.condition();
                    let first = self.code.len();
                    self.code.push(Instruction::new(Opcode::Mov, [Literal(WAY_BACK)]));
                    self.code.push(Instruction::new(Opcode::Jmp, [Cell(WAY_BACK), condition]));
                    self.block(depth + 1);
                    let (instruction, slot) = if choice == 7 { (first, 1) } else { (first + 1, 0) };
                    self.code[instruction].slots[slot] = self.here();
                }
            }
        }
    }
}

pub fn generate(random: &mut Rng) -> Program {
    let wildness = random.choice([30, 200, 100_000]).unwrap();
    let mut generator = Generator { random: random.fork(), code: Vec::new(), wildness };
    (0..random.usize(1..4)).for_each(|_| generator.block(0));
    let length = generator.code.len() as u32;
    let meta = Meta { memory: MEMORY as u32, width: 9, height: 5, tick_rate: random.choice([25, 60, 200]).unwrap() };
    let start = random.bool().then(|| random.u32(0..=length));
    let words = (13..MEMORY).map(|cell| if cell < VALUES.start { 20 } else { random.choice(EDGES).unwrap() }).collect();
    let data = vec![Entry { address: 13, words }];
    Program::new(Image { meta, code: generator.code, start, tick: Some(0), data }, Origins::default())
}

fn snapshot(core: &Core) -> impl PartialEq + std::fmt::Debug {
    (
        core.next,
        core.fuel,
        &core.memory,
        &core.screen.pixels,
        core.screen.colour,
        &core.text,
        format!("{:?}", core.channels),
    )
}

/// How often a comparison met a fault, and the end of a tick.
#[derive(Default)]
pub struct Met {
    pub faults: usize,
    pub ticks: usize,
}

/// Runs a back end in short stretches. Work is counted alike, so the interpreter can be stopped just where it stopped.
pub fn compare_with_interpreter(
    image: &Image,
    seed: u64,
    met: &mut Met,
    mut run: impl FnMut(&mut Core) -> Result<(), Cause>,
) {
    let mut random = Rng::with_seed(seed);
    let (mut fast, mut slow) = (Core::new(image), Core::new(image));
    for _ in 0..200 {
        if fast.next as usize >= image.code.len() {
            met.ticks += 1;
            (fast.next, slow.next) = (0, 0);
        }
        let fuel = random.i64(1..200);
        (fast.fuel, slow.fuel) = (fuel, fuel);

        let outcome = run(&mut fast).map_err(|cause| cause.to_string());
        let floor = fast.fuel - i64::from(outcome.is_err());
        let expected = slow.interpret(&image.code, 0, floor).map_err(|cause| cause.to_string());
        assert_eq!((&outcome, snapshot(&fast)), (&expected, snapshot(&slow)), "seed {seed}");

        if outcome.is_err() {
            met.faults += 1;
            fast.next += 1;
            slow.next += 1;
        }
    }
}
