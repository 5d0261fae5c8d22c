//! IBNIZ source, on both engines, over a bounded amount of work.
//!
//! A frame is 65,536 passes and shows little that its first few batches do not. So the fast engine
//! runs a few slices, the interpreter follows it to the same instruction, and the two are compared.

#![no_main]

use cartwheel_fuzz::{accepted, state_of};
use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_source::SourceFile;

/// Enough for the start in TYX mode, which is interpreted.
const START: u64 = 10_300;

/// How much work an input gets.
struct Bounds {
    /// The budget of each slice after the start.
    budget: u64,
    /// The most instructions that the interpreter follows in one slice.
    most_in_slice: u64,
    /// No slice begins after this many instructions.
    enough: u64,
    threads: usize,
}

/// A batch or two.
const SHORT: Bounds = Bounds { budget: 1_100, most_in_slice: 150_000, enough: 20_000, threads: 1 };
/// Enough to be compiled, to share batches among threads, and to flip.
const LONG: Bounds = Bounds { budget: 40_000, most_in_slice: 600_000, enough: 250_000, threads: 2 };

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = SourceFile::decode("fuzz.ib", data);
    let Some(mut plain) = accepted(Ibniz::new(&source, Engine::Interpreter)) else { return };
    let mut fast = Ibniz::new(&source, Engine::Fast).unwrap();

    let is_long = data.len() % 16 == 0;
    let bounds = if is_long { LONG } else { SHORT };
    fast.set_threads(bounds.threads);

    let input = Input { buttons: 0x5A, pointer: (99, 7), typed: if data.len() % 3 == 0 { "a" } else { "" }.into() };
    let mut total = 0;
    for budget in [START].into_iter().chain([bounds.budget; 4]) {
        let Some(work) = run_slice(&mut fast, &mut plain, &input, budget, bounds.most_in_slice) else { return };
        total += work;
        if total > bounds.enough || fast.has_ended() {
            break;
        }
    }

    assert!(fast.memory() == plain.memory(), "memory differs");
    assert_eq!((fast.registers(), fast.status()), (plain.registers(), plain.status()));
    assert!(fast.sound() == plain.sound(), "the sound differs");

    // Copying two whole states would take a short input longer than all the rest.
    assert!(!is_long || state_of(&fast) == state_of(&plain), "the states differ");
});

/// Gives the instructions that both have run, or `None` if the fast engine has got too far ahead.
fn run_slice(fast: &mut Ibniz, plain: &mut Ibniz, input: &Input, budget: u64, most: u64) -> Option<u64> {
    let before = work_in_frame(plain);
    if fast.run(input, budget).unwrap() == Progress::FrameDone {
        return (plain.run(input, most).unwrap() == Progress::FrameDone).then_some(budget);
    }

    let work = Some(work_in_frame(fast) - before).filter(|&work| work <= most)?;
    assert_eq!(plain.run(input, work), Ok(Progress::Interrupted));
    Some(work)
}

fn work_in_frame(machine: &Ibniz) -> u64 {
    let register = machine.registers().into_iter().find(|register| register.name == "work in frame");
    register.unwrap().value.parse().unwrap()
}
