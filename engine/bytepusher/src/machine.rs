//! The outer loop: keys in, 65,536 instructions, picture and sound out.

use cartwheel_machine::{
    Engine, Fault, Input, LineMap, Location, Machine, MemoryLayout, Picture, Progress, Register, Spec, StateError,
    StateReader, StateWriter,
};

use crate::memory::{Memory, SavedPages};
use crate::output::Output;
use crate::{INSTRUCTIONS_PER_FRAME, MEMORY_BYTES, SCREEN_SIDE, SPEC, fast};

const STATE_VERSION: u8 = 1;
/// Where the header keeps the address at which every frame starts.
const START_ADDRESS: usize = 2;

/// A program that does not fit in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the program is larger than BytePusher's 16 MiB of memory")]
pub struct ProgramTooLarge;

/// A running BytePusher program.
pub struct BytePusher {
    memory: Memory,
    output: Output,
    engine: Engine,
    lines: LineMap,
    frame: u64,
    /// The instructions left in this frame; 0 between frames.
    left: u32,
    pc: usize,
}

impl BytePusher {
    /// Like [`Self::load`], with the error in words.
    pub fn new(program: &[u8], engine: Engine) -> Result<Self, String> {
        Self::load(program, engine).map_err(|error| error.to_string())
    }

    /// Starts a program or a snapshot, which is the start of memory.
    pub fn load(program: &[u8], engine: Engine) -> Result<Self, ProgramTooLarge> {
        // Some players write their padding into a snapshot.
        let (program, past_the_end) = program.split_at(program.len().min(MEMORY_BYTES));
        if past_the_end.len() > 8 || past_the_end.iter().any(|&byte| byte != 0) {
            return Err(ProgramTooLarge);
        }

        let (memory, mut output) = (Memory::new(program), Output::new());
        output.take_from(memory.bytes());
        Ok(Self { memory, output, engine, lines: LineMap::default(), frame: 0, left: 0, pc: 0 })
    }

    /// Adds the assembler's source lines, for [`Machine::location`].
    pub fn with_lines(self, lines: LineMap) -> Self {
        Self { lines, ..self }
    }

    /// The memory without its trailing zeros, which any BytePusher runs on from here.
    ///
    /// A snapshot is only valid between frames, so in the middle of one it is that of the frame's end.
    pub fn snapshot(&self) -> Vec<u8> {
        if !self.is_mid_frame() {
            return self.memory.used().to_vec();
        }
        let mut copy = Memory::new(self.memory.used());
        copy.interpret(self.pc, self.left);
        copy.used().to_vec()
    }

    fn next_instruction(&self) -> usize {
        if self.is_mid_frame() { self.pc } else { self.memory.address(START_ADDRESS) }
    }
}

impl Machine for BytePusher {
    fn spec(&self) -> &'static Spec {
        &SPEC
    }

    fn run(&mut self, input: &Input, budget: u64) -> Result<Progress, Fault> {
        if !self.is_mid_frame() {
            let [high, low] = (input.buttons as u16).to_be_bytes();
            self.memory.write(0, high);
            self.memory.write(1, low);
            self.pc = self.next_instruction();
            self.left = INSTRUCTIONS_PER_FRAME;
        }
        let count = budget.clamp(1, self.left.into()) as u32;
        self.pc = match self.engine {
            Engine::Fast => fast::run(&mut self.memory, self.pc, count),
            Engine::Interpreter => self.memory.interpret(self.pc, count),
        };
        self.left -= count;
        if self.is_mid_frame() {
            return Ok(Progress::Interrupted);
        }
        self.output.take_from(self.memory.bytes());
        self.frame = self.frame.saturating_add(1);
        Ok(Progress::FrameDone)
    }

    fn step(&mut self, input: &Input) -> Result<Progress, Fault> {
        self.run(input, 1)
    }

    fn frame(&self) -> u64 {
        self.frame
    }

    fn is_mid_frame(&self) -> bool {
        self.left > 0
    }

    fn has_ended(&self) -> bool {
        false
    }

    fn picture(&self) -> Picture<'_> {
        Picture { width: SCREEN_SIDE as u32, height: SCREEN_SIDE as u32, rgba: self.output.rgba.as_flattened() }
    }

    fn sound(&self) -> &[i16] {
        &self.output.samples
    }

    fn save_state(&self, out: &mut Vec<u8>) {
        let mut writer = StateWriter::new(out, STATE_VERSION);
        self.memory.save(&mut writer);
        // Between frames the picture and the sound are still in memory.
        writer.bytes(&if self.is_mid_frame() { self.output.to_bytes() } else { Vec::new() });
        writer.value(&(self.frame, self.left, self.pc as u32));
    }

    fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        let mut reader = StateReader::new(state, STATE_VERSION)?;
        let pages = SavedPages::read(&mut reader)?;
        let output = reader.bytes()?;
        let (frame, left, pc): (u64, u32, u32) = reader.value()?;
        reader.finish()?;
        if left >= INSTRUCTIONS_PER_FRAME || pc as usize >= MEMORY_BYTES {
            return Err(StateError::Damaged("its place in the frame is impossible"));
        }
        if output.len() != if left > 0 { Output::BYTES } else { 0 } {
            return Err(StateError::Damaged("its picture has another size"));
        }
        self.memory.restore(pages);
        (self.frame, self.left, self.pc) = (frame, left, pc as usize);
        if self.is_mid_frame() {
            self.output.restore(output);
        } else {
            self.output.take_from(self.memory.bytes());
        }
        Ok(())
    }

    fn location(&self) -> Option<Location> {
        self.lines.location(self.next_instruction())
    }

    fn registers(&self) -> Vec<Register> {
        let pc = self.next_instruction();
        let [from, to, next] = [0, 3, 6].map(|offset| self.memory.address(pc + offset));
        vec![
            Register::new("pc", format!("{pc:06X}")),
            Register::new("instruction", format!("{from:06X} {to:06X} {next:06X}")),
            Register::new("left in frame", self.left),
        ]
    }

    fn memory_layout(&self) -> MemoryLayout {
        MemoryLayout { cells: MEMORY_BYTES, cell_bits: 8, hexadecimal: true }
    }

    fn peek(&self, address: usize) -> Option<i32> {
        self.memory.bytes().get(address).map(|&byte| byte.into())
    }

    fn poke(&mut self, address: usize, value: i32) {
        if self.peek(address).is_some_and(|old| old as u8 != value as u8) {
            self.memory.write(address, value as u8);
        }
    }
}
