//! Frames, input and states.

use cartwheel_machine::{
    Fault, Input, Location, Machine, MemoryLayout, Picture, Progress, Register, Spec, StateError, StateReader,
    StateWriter,
};

use crate::processor::{Control, Processor};
use crate::registers::{Controller, REGISTERS, Registers};
use crate::screen::{SavedScreen, Screen};
use crate::{CODE_START, Program, SCREEN_SIDE, SPEC, instruction};

const STATE_VERSION: u8 = 1;
const CLICK: u32 = 1 << 8;

/// A running BPF program.
pub struct Bpf {
    program: Program,
    processor: Processor,
    is_mid_frame: bool,
    fault: Option<Fault>,
}

impl Bpf {
    /// Starts a program.
    pub fn new(program: Program) -> Self {
        let processor = Processor {
            registers: Registers::new(),
            screen: Screen::new(&program),
            control: Control { location: CODE_START, ..Control::default() },
            text: Vec::new(),
        };
        Self { program, processor, is_mid_frame: false, fault: None }
    }

    fn begin_frame(&mut self, input: &Input) {
        let on_screen = |position: u16| position.min(SCREEN_SIDE as u16 - 1) as u8;
        let control = &mut self.processor.control;
        control.pointer = (on_screen(input.pointer.0), on_screen(input.pointer.1));
        control.is_clicked = input.buttons & CLICK != 0;
        control.executed = 0;
        control.has_flipped = false;
        // The controller has `up` in its highest bit.
        self.processor.registers.press((input.buttons as u8).reverse_bits());
        self.is_mid_frame = true;
    }
}

impl Machine for Bpf {
    fn spec(&self) -> &'static Spec {
        &SPEC
    }

    fn run(&mut self, input: &Input, budget: u64) -> Result<Progress, Fault> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        if !self.is_mid_frame {
            self.begin_frame(input);
        }
        let mut left = budget.max(1);
        while !self.processor.is_resting() {
            if left == 0 {
                return Ok(Progress::Interrupted);
            }
            match self.processor.execute(self.program.as_bytes()) {
                Ok(work) => left = left.saturating_sub(work),
                Err(cause) => {
                    let place = format!("location {}", self.processor.control.location);
                    return Err(self.fault.insert(Fault { cause: cause.to_string(), place }).clone());
                }
            }
        }
        self.is_mid_frame = false;
        self.processor.control.frame += 1;
        Ok(Progress::FrameDone)
    }

    fn step(&mut self, input: &Input) -> Result<Progress, Fault> {
        self.run(input, 1)
    }

    fn frame(&self) -> u64 {
        self.processor.control.frame
    }

    fn is_mid_frame(&self) -> bool {
        self.is_mid_frame
    }

    fn has_ended(&self) -> bool {
        self.processor.control.has_ended
    }

    fn picture(&self) -> Picture<'_> {
        Picture { width: SCREEN_SIDE as u32, height: SCREEN_SIDE as u32, rgba: self.processor.screen.rgba() }
    }

    fn sound(&self) -> &[i16] {
        &[]
    }

    fn take_text(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.processor.text)
    }

    fn save_state(&self, out: &mut Vec<u8>) {
        let Processor { registers, screen, control, .. } = &self.processor;
        let mut writer = StateWriter::new(out, STATE_VERSION);
        screen.save(&mut writer);
        writer.words(&registers.values);
        writer.value(&(registers.controller, control, self.is_mid_frame, &self.fault));
    }

    fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        let mut reader = StateReader::new(state, STATE_VERSION)?;
        let screen = SavedScreen::read(&mut reader)?;
        let values = reader.words(REGISTERS)?;
        let (controller, control, is_mid_frame, fault): (Controller, Control, bool, Option<Fault>) = reader.value()?;
        reader.finish()?;
        if !(CODE_START..=self.program.as_bytes().len()).contains(&control.location) {
            return Err(StateError::Damaged("its location is outside the code"));
        }
        if !control.clock.is_valid() || control.frame > u64::MAX / 2 {
            return Err(StateError::Damaged("its clock is impossible"));
        }
        self.processor.registers = Registers::restore(values, controller)?;
        self.processor.screen.restore(screen);
        (self.processor.control, self.is_mid_frame, self.fault) = (control, is_mid_frame, fault);
        Ok(())
    }

    fn location(&self) -> Option<Location> {
        self.program.lines().location(self.processor.control.location)
    }

    fn registers(&self) -> Vec<Register> {
        let control = &self.processor.control;
        let next = instruction::decode(&self.program.as_bytes()[control.location..]);
        vec![
            Register::new("location", control.location),
            Register::new("instruction", next.map_or("none".into(), |(code, rest)| instruction::to_text(code, rest))),
            Register::new("frames to wait", control.clock.frame().saturating_sub(control.frame)),
            Register::new("pointer", format!("{}, {}", control.pointer.0, control.pointer.1)),
        ]
    }

    fn memory_layout(&self) -> MemoryLayout {
        MemoryLayout { cells: REGISTERS, cell_bits: 32, hexadecimal: false }
    }

    fn peek(&self, address: usize) -> Option<i32> {
        self.processor.registers.values.get(address).copied()
    }

    fn poke(&mut self, address: usize, value: i32) {
        if let Some(register) = self.processor.registers.values.get_mut(address) {
            *register = value;
        }
    }
}
