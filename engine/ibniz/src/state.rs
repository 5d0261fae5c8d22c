//! Saving and restoring.

use cartwheel_machine::{StateError, StateReader, StateWriter};

use crate::cpu::{Cpu, MEMORY_WORDS, Registers};
use crate::program::Program;
use crate::schedule::{FRAME_SAMPLES, Schedule};

/// Version 2 adds how far the start in TYX mode has got.
const VERSION: u8 = 2;
const VERSION_WITHOUT_START: u8 = 1;

/// Everything about a running program but the program.
#[derive(Clone)]
pub struct State {
    pub cpu: Cpu,
    pub schedule: Schedule,
    /// The sound of the last complete frame.
    pub samples: Vec<i16>,
}

impl State {
    pub fn new(program: &Program) -> Self {
        let (mut cpu, mut schedule) = (Cpu::new(&program.data), Schedule::default());
        schedule.restart_frame(&mut cpu, program);
        Self { cpu, schedule, samples: vec![0; FRAME_SAMPLES as usize] }
    }

    pub fn save(&self, out: &mut Vec<u8>) {
        let mut writer = StateWriter::new(out, VERSION);
        writer.words(&*self.cpu.memory);
        writer.words(&self.samples.iter().map(|&sample| sample.into()).collect::<Vec<_>>());
        writer.value(&(&self.cpu.registers, &self.schedule));
        writer.value(&self.schedule.start);
    }

    pub fn load(bytes: &[u8], program: &Program) -> Result<Self, StateError> {
        let version = if bytes.first() == Some(&VERSION_WITHOUT_START) { VERSION_WITHOUT_START } else { VERSION };
        let mut reader = StateReader::new(bytes, version)?;
        let memory = reader.words(MEMORY_WORDS)?;
        let samples = reader.words(FRAME_SAMPLES as usize)?.into_iter().map(|sample| sample as i16).collect();
        let (registers, mut schedule): (Registers, Schedule) = reader.value()?;
        if version != VERSION_WITHOUT_START {
            schedule.start = reader.value()?;
        }
        reader.finish()?;

        if registers.next.is_some_and(|next| next as usize >= program.code.len()) {
            return Err(StateError::Damaged("it is at an instruction that the program lacks"));
        }
        if registers.data_position >= program.data.len().max(1) {
            return Err(StateError::Damaged("it reads past the program's data"));
        }
        if registers.showing_page > 1 || !registers.input.is_valid() || !schedule.is_valid(registers.context) {
            return Err(StateError::Damaged("its registers hold impossible values"));
        }
        Ok(Self { cpu: Cpu::from_parts(memory, registers), schedule, samples })
    }
}
