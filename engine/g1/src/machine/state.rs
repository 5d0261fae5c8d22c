//! Saving and restoring.

use cartwheel_machine::{StateError, StateReader, StateWriter};
use serde::{Deserialize, Serialize};

use super::sound::{CHANNELS, Channel, FRAME_SAMPLES};
use super::{Clock, G1};
use crate::program::{Entry, Program};

const VERSION: u8 = 1;
/// Centuries of play, and few enough that the clock's arithmetic cannot overflow.
const MOST_FRAMES: u64 = 1 << 43;

#[derive(Serialize, Deserialize)]
struct Small {
    clock: Clock,
    /// `None` outside a tick.
    next: Option<u32>,
    colour: [u8; 3],
    channels: [Channel; CHANNELS],
}

impl G1 {
    /// Goes on with another build of the program, and tells whether it could: only between frames, and only if the
    /// two differ in nothing but the words of their data. Each entry that differs is laid in memory afresh.
    pub fn replace_data(&mut self, program: &Program) -> bool {
        let (old, new) = (&self.program.image, &program.image);
        let extent = |entry: &Entry| (entry.address, entry.words.len());
        let is_alike = (old.meta, old.start, old.tick, &old.code) == (new.meta, new.start, new.tick, &new.code)
            && old.data.iter().map(extent).eq(new.data.iter().map(extent));
        if !is_alike || self.clock.buttons.is_some() {
            return false;
        }

        for (_, entry) in old.data.iter().zip(&new.data).filter(|(old, new)| old != new) {
            self.core.memory[entry.address as usize..][..entry.words.len()].copy_from_slice(&entry.words);
        }
        self.program = program.clone();
        true
    }

    pub(super) fn save(&self, out: &mut Vec<u8>) {
        let [red, green, blue, _] = self.core.screen.colour.to_ne_bytes();
        let mut writer = StateWriter::new(out, VERSION);
        writer.words(&self.core.memory);
        writer.bytes(bytemuck::cast_slice(&self.core.screen.pixels));
        writer.bytes(self.samples.map(i16::to_le_bytes).as_flattened());
        writer.value(&Small {
            clock: self.clock,
            next: self.is_in_code().then_some(self.core.next),
            colour: [red, green, blue],
            channels: self.core.channels,
        });
    }

    pub(super) fn load(&mut self, state: &[u8]) -> Result<(), StateError> {
        let mut reader = StateReader::new(state, VERSION)?;
        let memory = reader.words(self.core.memory.len())?;
        let (pixels, samples) = (reader.bytes()?, reader.bytes()?);
        let Small { clock, next, colour: [red, green, blue], channels } = reader.value()?;
        reader.finish()?;

        let require = |holds: bool, cause| if holds { Ok(()) } else { Err(StateError::Damaged(cause)) };
        require(pixels.len() == self.core.screen.pixels.len() * 4, "its screen has another size")?;
        require(pixels.chunks_exact(4).fold(255, |all, pixel| all & pixel[3]) == 255, "its screen is not opaque")?;
        require(samples.len() == FRAME_SAMPLES * 2 && channels.iter().all(Channel::is_valid), "its sound is wrong")?;
        let is_mid_frame = clock.buttons.is_some();
        require(clock.frame < MOST_FRAMES, "its frame number is too large")?;
        let ticks = self.ticks_after(clock.frame)..=self.ticks_after(clock.frame + u64::from(is_mid_frame));
        require(ticks.contains(&clock.ticks), "its ticks do not fit its frames")?;
        let end = self.program.instruction_count() as u32;
        require(next.map_or(!is_mid_frame, |next| is_mid_frame && next < end), "it is outside the program")?;

        self.core.memory = memory;
        bytemuck::cast_slice_mut(&mut self.core.screen.pixels).copy_from_slice(pixels);
        self.core.screen.set_colour(red.into(), green.into(), blue.into());
        self.core.channels = channels;
        self.core.next = next.unwrap_or(end);
        self.samples = std::array::from_fn(|index| i16::from_le_bytes([samples[2 * index], samples[2 * index + 1]]));
        self.clock = clock;
        self.has_faulted = false;
        Ok(())
    }
}
