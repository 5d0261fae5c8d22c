//! Generated programs must do the same compiled as interpreted. `G1_SEEDS=FROM..TO` tries other or more seeds.

use std::ops::Range;

use cartwheel_machine::{Engine, Input, Machine, Progress};
use fastrand::Rng;

use super::*;
use crate::instruction::{Instruction, MNEMONICS, Opcode, Operand};
use crate::program::{Meta, Origins};
use crate::{G1, Program};

const MEMORY: i32 = 40;
const EDGES: [i32; 14] = [0, 1, -1, 2, -2, 3, -7, 255, 256, -4096, 1 << 30, i32::MAX, i32::MIN, MEMORY];
/// These hold addresses, mostly inside memory.
const POINTERS: Range<i32> = 13..15;
const WAY_BACK: i32 = 15;
const VALUES: Range<i32> = 16..24;

fn seeds(count: u64) -> Range<u64> {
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

    fn block(&mut self, depth: i32) {
        use Operand::{Cell, Literal};
        for _ in 0..self.random.usize(1..7) {
            match self.random.u8(..if depth < 3 { 9 } else { 1 }) {
                ..6 => self.plain(),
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
                    let (first, condition) = (self.code.len(), self.value());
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

fn generate(random: &mut Rng) -> Program {
    let wildness = random.choice([30, 200, 100_000]).unwrap();
    let mut generator = Generator { random: random.fork(), code: Vec::new(), wildness };
    (0..random.usize(1..4)).for_each(|_| generator.block(0));
    let length = generator.code.len() as u32;
    let meta = Meta { memory: MEMORY as u32, width: 9, height: 5, tick_rate: random.choice([25, 60, 200]).unwrap() };
    let start = random.bool().then(|| random.u32(0..=length));
    let words = (13..MEMORY).map(|cell| if cell < VALUES.start { 20 } else { random.choice(EDGES).unwrap() }).collect();
    let data = vec![crate::program::Entry { address: 13, words }];
    Program::new(Image { meta, code: generator.code, start, tick: Some(0), data }, Origins::default())
}

fn eager(random: &mut Rng) -> Tuning {
    Tuning { chunk_length: random.choice([5, 24, 2048]).unwrap(), hot_after: 0, longest_in_foreground: usize::MAX }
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

/// Work is counted alike, so the interpreter can be stopped just where compiled code stopped.
#[test]
fn wherever_compiled_code_stops_the_interpreter_has_the_same_state() {
    let (mut faults, mut ticks) = (0, 0);
    for seed in seeds(250) {
        let mut random = Rng::with_seed(seed);
        let image = generate(&mut random).image;
        let mut native = Native::new(image.clone(), eager(&mut random));
        (0..native.tiers.len()).for_each(|chunk| native.submit(chunk));
        assert!(native.tiers.iter().all(|tier| matches!(tier, Tier::Compiled(_))) || !has_back_end(), "seed {seed}");
        let (mut fast, mut slow) = (Core::new(&image), Core::new(&image));
        for _ in 0..200 {
            if fast.next as usize >= image.code.len() {
                ticks += 1;
                (fast.next, slow.next) = (0, 0);
            }
            let fuel = random.i64(1..200);
            (fast.fuel, slow.fuel) = (fuel, fuel);
            let outcome = native.run(&mut fast).map_err(|cause| cause.to_string());
            let floor = fast.fuel - i64::from(outcome.is_err());
            assert_eq!(
                outcome,
                slow.interpret(&image.code, 0, floor).map_err(|cause| cause.to_string()),
                "seed {seed}"
            );
            assert_eq!(snapshot(&fast), snapshot(&slow), "seed {seed}");
            if outcome.is_err() {
                faults += 1;
                fast.next += 1;
                slow.next += 1;
            }
        }
    }
    assert!(faults > 100 && ticks > 100);
}

fn has_back_end() -> bool {
    cartwheel_jit::Jit::new(cartwheel_jit::Effort::Optimised).is_ok()
}

fn state(machine: &G1) -> Vec<u8> {
    let mut state = Vec::new();
    machine.save_state(&mut state);
    state
}

#[test]
fn frames_are_the_same_however_they_are_interrupted_saved_and_restored() {
    for seed in seeds(120) {
        let mut random = Rng::with_seed(!seed);
        let program = generate(&mut random);
        let mut plain = G1::new(program.clone(), Engine::Interpreter);
        let in_background = Tuning { longest_in_foreground: 0, hot_after: 2, ..eager(&mut random) };
        let mut machines =
            [Some(eager(&mut random)), Some(in_background), None].map(|it| G1::tuned(program.clone(), it));
        let mut current = 0;
        for _ in 0..12 {
            let input = Input { buttons: random.u32(..256), ..Input::default() };
            let expected = plain.run(&input, 20_000);
            if expected == Ok(Progress::Interrupted) {
                break;
            }
            let (mut outcome, mut text) = (Ok(Progress::Interrupted), Vec::new());
            while outcome == Ok(Progress::Interrupted) {
                let machine = &mut machines[current];
                outcome =
                    if random.u8(..8) == 0 { machine.step(&input) } else { machine.run(&input, random.u64(..300)) };
                text.extend(machine.take_text());
                let saved = state(machine);
                current = random.usize(..machines.len());
                machines[current].load_state(&saved).unwrap();
            }
            assert_eq!((outcome, text), (expected, plain.take_text()), "seed {seed}");
            assert!(state(&machines[current]) == state(&plain), "seed {seed}");
        }
    }
}

#[test]
fn division_is_exact_at_every_edge() {
    use Operand::{Cell, Literal};
    let divisors = EDGES.into_iter().chain([7, 10, 330, -3, 4096, 65536, -(1 << 30)]).filter(|&divisor| divisor != 0);
    for divisor in divisors {
        let operations = [Opcode::Div, Opcode::Mod].into_iter().flat_map(|it| [(it, Literal(divisor)), (it, Cell(17))]);
        let code =
            (20..).zip(operations).map(|(to, (opcode, by))| Instruction::new(opcode, [Literal(to), Cell(16), by]));
        let meta = Meta { memory: 32, width: 1, height: 1, tick_rate: 60 };
        let image = Arc::new(Image { meta, code: code.collect(), start: None, tick: Some(0), data: Vec::new() });
        let mut native = Native::new(image.clone(), Tuning::default());
        native.submit(0);
        for dividend in EDGES.into_iter().flat_map(|edge| [edge.wrapping_sub(1), edge, edge.wrapping_add(1)]) {
            let [mut fast, mut slow] = [(); 2].map(|()| Core { next: 0, fuel: 9, ..Core::new(&image) });
            fast.memory[16..18].copy_from_slice(&[dividend, divisor]);
            slow.memory.clone_from(&fast.memory);
            native.run(&mut fast).unwrap();
            slow.interpret(&image.code, 0, 0).unwrap();
            assert_eq!(fast.memory, slow.memory);
        }
    }
}
