//! IBNIZ source, on both engines, over a bounded amount of work.
//!
//! A frame is 65,536 passes and shows little that its first few batches do not. So the fast engine
//! runs a few slices, the interpreter follows it to the same instruction, and the states are compared.

#![no_main]

use std::cell::RefCell;

use cartwheel_fuzz::accepted;
use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_source::SourceFile;

/// Enough for the start in TYX mode, which is interpreted.
const START: u64 = 10_300;
/// The most instructions that the interpreter follows in one slice.
const MAX_SLICE: u64 = 1 << 20;

thread_local! {
    /// Fresh memory for two states would cost more than all the rest.
    static STATES: RefCell<[Vec<u8>; 2]> = RefCell::default();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = SourceFile::decode("fuzz.ib", data);
    let Some(mut plain) = accepted(Ibniz::new(&source, Engine::Interpreter)) else { return };
    let mut fast = Ibniz::new(&source, Engine::Fast).unwrap();

    // One input in eight runs long enough to be compiled, to share its batches among threads and to flip.
    let is_long = data.len() % 8 == 0;
    let (budget, enough) = if is_long { (40_000, 400_000) } else { (1_500, 40_000) };
    fast.set_threads(if is_long { 2 } else { 1 });

    let input = Input { buttons: 0x5A, pointer: (99, 7), typed: if data.len() % 3 == 0 { "a" } else { "" }.into() };
    let mut total = 0;
    for budget in [START, budget, budget, budget, budget] {
        let Some(work) = run_slice(&mut fast, &mut plain, &input, budget) else { return };
        total += work;
        if total > enough || fast.has_ended() {
            break;
        }
    }

    STATES.with_borrow_mut(|states| {
        for (machine, state) in [&fast, &plain].into_iter().zip(&mut *states) {
            state.clear();
            machine.save_state(state);
        }
        assert!(states[0] == states[1], "the states differ");
    });
});

/// Gives the instructions that both have run, or `None` if the fast engine has got too far ahead.
fn run_slice(fast: &mut Ibniz, plain: &mut Ibniz, input: &Input, budget: u64) -> Option<u64> {
    let before = work_in_frame(plain);
    if fast.run(input, budget).unwrap() == Progress::FrameDone {
        return (plain.run(input, MAX_SLICE).unwrap() == Progress::FrameDone).then_some(budget);
    }

    let work = Some(work_in_frame(fast) - before).filter(|&work| work <= MAX_SLICE)?;
    assert_eq!(plain.run(input, work), Ok(Progress::Interrupted));
    Some(work)
}

fn work_in_frame(machine: &Ibniz) -> u64 {
    let register = machine.registers().into_iter().find(|register| register.name == "work in frame");
    register.unwrap().value.parse().unwrap()
}
