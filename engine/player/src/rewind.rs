//! The recent past of a machine, as compressed differences between states.

use std::collections::VecDeque;

use cartwheel_machine::{FRAME_RATE, Machine};

const MAX_BYTES: usize = 96 << 20;
const MAX_FRAMES: u64 = 180 * FRAME_RATE as u64;
/// A state that costs more than this for each frame since the last one is followed by a longer
/// wait, so that [`MAX_BYTES`] always covers more than a minute.
const BYTES_A_FRAME: usize = MAX_BYTES / (70 * FRAME_RATE as usize);
/// Likewise for the time that comparing a large state takes.
const COMPARED_BYTES_A_FRAME: usize = 1 << 20;
const SHORTEST_WAIT: usize = 2;
const BLOCK: usize = 256;

/// Turns a state into the one before it.
struct Difference {
    frame: u64,
    length: usize,
    /// For each block that differs, its number and the two blocks XORed; compressed.
    blocks: Box<[u8]>,
}

/// States to go back through, newest first.
#[derive(Default)]
pub struct Rewind {
    newest: Vec<u8>,
    newest_frame: Option<u64>,
    older: VecDeque<Difference>,
    older_bytes: usize,
    next_frame: u64,
    scratch: Vec<u8>,
}

impl Rewind {
    /// Call after each frame; keeps the state if one is due.
    pub fn observe(&mut self, machine: &dyn Machine) {
        let frame = machine.frame();
        if frame < self.next_frame {
            return;
        }
        self.scratch.clear();
        machine.save_state(&mut self.scratch);
        std::mem::swap(&mut self.newest, &mut self.scratch);
        let mut wait = SHORTEST_WAIT.max(self.newest.len() / COMPARED_BYTES_A_FRAME);
        if let Some(before) = self.newest_frame.replace(frame) {
            let length = self.scratch.len();
            let blocks = differing_blocks(&mut self.scratch, &self.newest);
            wait = wait.max(blocks.len().div_ceil(BYTES_A_FRAME));
            self.older_bytes += blocks.len();
            self.older.push_back(Difference { frame: before, length, blocks });
        }
        self.next_frame = frame.saturating_add(wait as u64);
        while let Some(oldest) =
            self.older.pop_front_if(|oldest| self.older_bytes > MAX_BYTES || frame - oldest.frame > MAX_FRAMES)
        {
            self.older_bytes -= oldest.blocks.len();
        }
    }

    /// Restores the newest state at or before `frame`, or the oldest there is, and forgets the later ones.
    pub fn go_back_to(&mut self, frame: u64, machine: &mut dyn Machine) {
        while self.newest_frame.is_some_and(|newest| newest > frame) {
            let Some(difference) = self.older.pop_back() else { break };
            self.older_bytes -= difference.blocks.len();
            difference.apply(&mut self.newest);
            self.newest_frame = Some(difference.frame);
        }
        let Some(newest) = self.newest_frame else { return };
        if (newest != machine.frame() || machine.is_mid_frame()) && machine.load_state(&self.newest).is_ok() {
            self.next_frame = newest.saturating_add(SHORTEST_WAIT as u64);
        }
    }

    /// The earliest frame that can be gone back to.
    pub fn oldest_frame(&self) -> Option<u64> {
        self.older.front().map(|oldest| oldest.frame).or(self.newest_frame)
    }

    /// The memory held, in bytes.
    pub fn bytes(&self) -> usize {
        self.older_bytes + self.newest.capacity() + self.scratch.capacity()
    }
}

/// Compares `old` with `new` as if that were cut or padded with zeros to the same length.
fn differing_blocks(old: &mut [u8], new: &[u8]) -> Box<[u8]> {
    let mut listed = Vec::new();
    let new_blocks = new.chunks(BLOCK).chain(std::iter::repeat([].as_slice()));
    for (number, (old, new)) in (0u32..).zip(old.chunks_mut(BLOCK).zip(new_blocks)) {
        if old != new {
            old.iter_mut().zip(new).for_each(|(old, new)| *old ^= new);
            listed.extend(number.to_le_bytes());
            listed.extend_from_slice(old);
        }
    }
    // Copied, as the compressor's buffer is sized for the worst case and shrinking it leaves holes in the heap.
    lz4_flex::compress_prepend_size(&listed).as_slice().into()
}

impl Difference {
    fn apply(&self, state: &mut Vec<u8>) {
        state.resize(self.length, 0);
        let listed = lz4_flex::decompress_size_prepended(&self.blocks).expect("compressed by this module");
        for (number, block) in listed.chunks(4 + BLOCK).filter_map(<[u8]>::split_first_chunk) {
            let start = u32::from_le_bytes(*number) as usize * BLOCK;
            state[start..].iter_mut().zip(block).for_each(|(byte, change)| *byte ^= change);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_restores_a_state_of_any_length() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..300 {
            let old: Vec<u8> = (0..random.usize(0..1500)).map(|_| random.u8(..)).collect();
            let mut new = old.clone();
            new.resize_with(random.usize(1..1500), || random.u8(..));
            let changed = random.usize(..new.len());
            new[changed] ^= 1;
            let blocks = differing_blocks(&mut old.clone(), &new);
            Difference { frame: 0, length: old.len(), blocks }.apply(&mut new);
            assert_eq!(new, old);
        }
    }
}
