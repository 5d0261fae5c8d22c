//! g1's portable fast path against its interpreter, on small programs and a bounded amount of work.

#![no_main]

use cartwheel_g1::parts::{Entry, Instruction, Opcode, Operand, Parts};
use cartwheel_g1::{G1, Program};
use cartwheel_machine::{Engine, Input, Machine, Progress};

const MEMORY: u8 = 32;
const WORK: u64 = 2000;
const EDGES: [i32; 16] =
    [i32::MIN, i32::MIN + 1, -65536, -256, -7, -3, -2, -1, 33, 100, 255, 256, 4096, 1 << 30, i32::MAX - 1, i32::MAX];

/// Jumps and comparisons are listed twice, as those are what is joined.
const OPCODES: [Opcode; 23] = {
    use Opcode::*;
    [
        Mov, Movp, Add, Sub, Mul, Div, Mod, Less, Equal, Not, Jmp, Color, Point, Line, Rect, Putc, Getp, Setch, Log,
        Less, Equal, Not, Jmp,
    ]
};

/// Most bytes give a small number or a cell inside memory, so that programs run on for a while.
fn operand(byte: u8) -> Operand {
    match byte {
        0..128 => Operand::Literal((byte % MEMORY).into()),
        128..232 => Operand::Cell((byte % MEMORY).into()),
        232..240 => Operand::Cell(EDGES[usize::from(byte % 8) * 2]),
        240.. => Operand::Literal(EDGES[usize::from(byte % 16)]),
    }
}

/// Five bytes make an instruction.
fn program(data: &[u8]) -> Program {
    let instruction = |&[opcode, a, b, c, d]: &[u8; 5]| {
        Instruction::new(OPCODES[usize::from(opcode) % OPCODES.len()], [a, b, c, d].map(operand))
    };
    let parts = Parts {
        memory: MEMORY.into(),
        screen: (12, 9),
        tick_rate: 60,
        code: data.as_chunks().0.iter().take(64).map(instruction).collect(),
        tick: Some(0),
        data: vec![Entry { address: 16, words: EDGES.to_vec() }],
        ..Parts::default()
    };
    Program::from_parts(parts).unwrap()
}

fn state(machine: &mut G1) -> Vec<u8> {
    let mut state = machine.take_text();
    machine.save_state(&mut state);
    state
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let program = program(data);
    let (mut plain, mut fast) = (G1::new(program.clone(), Engine::Interpreter), G1::portable(program));
    let stretch = 1 + data.len() as u64 % 40;

    for buttons in [0x5a, 0xa5] {
        let input = Input { buttons, ..Input::default() };
        let expected = plain.run(&input, WORK);
        let mut outcomes = (0..=WORK / stretch).map(|_| fast.run(&input, stretch));
        let outcome = outcomes.find(|outcome| *outcome != Ok(Progress::Interrupted));

        // The fast path may overdraw its work, so a frame is compared only where the interpreter ends it.
        if expected == Ok(Progress::Interrupted) {
            return;
        }
        assert_eq!(outcome, Some(expected));
        assert!(state(&mut fast) == state(&mut plain), "the state differs");
    }
});
