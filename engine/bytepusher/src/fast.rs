//! The fast engine: it runs in bursts, and between them looks for a loop that changes nothing.

use crate::memory::Memory;

/// The longest idle loop that is recognised, in instructions.
const LONGEST_IDLE_LOOP: usize = 64;
/// Bursts start short, as many programs idle almost at once, and double up to the longest.
const FIRST_BURST: u32 = 32;
const LONGEST_BURST: u32 = 2048;

/// Has the same effect as [`Memory::interpret`].
pub(crate) fn run(memory: &mut Memory, mut pc: usize, mut left: u32) -> usize {
    let mut burst = FIRST_BURST;
    while left > burst + LONGEST_IDLE_LOOP as u32 {
        pc = memory.interpret(pc, burst);
        let lap = run_lap(memory, pc);
        pc = lap.end;
        left -= burst + lap.length;
        if lap.is_idle {
            // Every further whole lap ends where it began, with memory as it is now.
            left %= lap.length;
        }
        burst = LONGEST_BURST.min(burst * 2);
    }
    memory.interpret(pc, left)
}

struct Lap {
    length: u32,
    end: usize,
    is_idle: bool,
}

/// Runs until the program is back at `start`, or for [`LONGEST_IDLE_LOOP`] instructions.
fn run_lap(memory: &mut Memory, start: usize) -> Lap {
    let mut overwritten = [(0, 0); LONGEST_IDLE_LOOP];
    let mut pc = start;
    for index in 0..LONGEST_IDLE_LOOP {
        let target = memory.address(pc + 3);
        overwritten[index] = (target, memory.bytes()[target]);
        pc = memory.execute(pc);
        if pc == start {
            return Lap { length: index as u32 + 1, end: pc, is_idle: is_unchanged(memory, &overwritten[..=index]) };
        }
    }
    Lap { length: LONGEST_IDLE_LOOP as u32, end: pc, is_idle: false }
}

/// Whether each address holds again what its first write replaced.
fn is_unchanged(memory: &Memory, overwritten: &[(usize, u8)]) -> bool {
    overwritten.iter().enumerate().all(|(index, &(address, old))| {
        memory.bytes()[address] == old || overwritten[..index].iter().any(|&(earlier, _)| earlier == address)
    })
}
