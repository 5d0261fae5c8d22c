//! The interpreter: what each instruction does.

use serde::{Deserialize, Serialize};

use crate::CODE_START;
use crate::clock::Clock;
use crate::instruction::{ADD, BACKWARD, DIVIDE, FORWARD, IMMEDIATE, MULTIPLY, Opcode, REGISTER, SET, SUBTRACT};
use crate::registers::Registers;
use crate::screen::{Axis, PIXELS, Screen};

/// The instruction after this many waits for the next frame.
const INSTRUCTIONS_PER_FRAME: u32 = 1_000_000;
/// About how many pixels are drawn, and how many are copied, in the time of one instruction.
const DRAWN_PER_UNIT: usize = 4;
const COPIED_PER_UNIT: usize = 32;
/// The work of preparing a drawing, or of printing a number.
const SET_UP_UNITS: u64 = 32;

/// Why an instruction cannot be executed.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("unknown operation code {0}")]
    UnknownCode(u8),
    #[error("unknown jump mode {0}")]
    UnknownJumpMode(u8),
    #[error("unknown data type {0}")]
    UnknownDataType(u8),
    #[error("unknown arithmetic operation {0}")]
    UnknownArithmetic(u8),
    #[error("division by zero")]
    DivisionByZero,
    #[error("division by zero in `Wait`")]
    WaitDividedByZero,
    #[error("jump to location {location}, outside the code ({CODE_START} to {end})")]
    JumpOutside { location: i64, end: usize },
}

/// The state besides registers and pixels.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Control {
    /// The file offset of the next instruction.
    pub location: usize,
    pub clock: Clock,
    pub frame: u64,
    pub has_ended: bool,
    pub pointer: (u8, u8),
    pub is_clicked: bool,
    /// Instructions executed in this frame.
    pub executed: u32,
    /// Whether this frame has had its `OutputDraw`.
    pub has_flipped: bool,
}

pub(crate) struct Processor {
    pub registers: Registers,
    pub screen: Screen,
    pub control: Control,
    pub text: Vec<u8>,
}

impl Processor {
    /// Whether the program has nothing more to do in this frame.
    #[inline]
    pub fn is_resting(&self) -> bool {
        self.control.has_ended || self.control.clock.frame() > self.control.frame
    }

    fn wait_for_next_frame(&mut self) {
        self.control.clock = Clock::at_start_of(self.control.frame.saturating_add(1));
    }

    /// Executes one instruction of `file` and gives the work done.
    #[inline]
    pub fn execute(&mut self, file: &[u8]) -> Result<u64, Cause> {
        if self.control.executed >= INSTRUCTIONS_PER_FRAME {
            self.wait_for_next_frame();
            return Ok(1);
        }
        let code = file.get(self.control.location).copied().unwrap_or(Opcode::End as u8);
        let opcode = Opcode::from_byte(code).ok_or(Cause::UnknownCode(code))?;
        let mut next = self.control.location + 1 + opcode.operands();
        let Some(operands) = file.get(self.control.location + 1..next) else {
            self.control.has_ended = true;
            return Ok(1);
        };
        let (registers, control) = (&mut self.registers, &mut self.control);
        let mut work = 1;
        match opcode {
            Opcode::Do => calculate(registers, operands)?,
            Opcode::PtrTo => registers.write(operands[0], next as i32),
            Opcode::PtrFrom => next = destination(registers.read(operands[0]).into(), file)?,
            Opcode::BPtrTo => {
                let direction = match operands[1] {
                    FORWARD => 1,
                    BACKWARD => -1,
                    mode => return Err(Cause::UnknownJumpMode(mode)),
                };
                if registers.read(operands[0]) < 1 {
                    next = destination(next as i64 + direction * i64::from(registers.read(operands[2])), file)?;
                }
            }
            Opcode::ZbPtrTo => {
                if registers.read(operands[0]) > operands[1].into() {
                    next = destination(next as i64 + i64::from(registers.read(operands[2])), file)?;
                }
            }
            Opcode::BoolDie => control.has_ended = registers.read(operands[0]) <= 0,
            Opcode::End => control.has_ended = true,
            Opcode::Draw => work = self.draw(operands[0].into(), operands[1].into(), operands),
            Opcode::VDraw => {
                let (x, y) = (registers.read(operands[0]), registers.read(operands[1]));
                work = self.draw(x, y, operands);
            }
            Opcode::OutputDraw if control.has_flipped => {
                self.wait_for_next_frame();
                return Ok(1);
            }
            Opcode::OutputDraw => {
                control.has_flipped = true;
                self.screen.flip();
                work = (PIXELS / COPIED_PER_UNIT) as u64;
            }
            Opcode::Cmx | Opcode::Cmy if !control.is_clicked => {}
            Opcode::Mx | Opcode::Cmx => registers.write(operands[0], control.pointer.0.into()),
            Opcode::My | Opcode::Cmy => registers.write(operands[0], control.pointer.1.into()),
            Opcode::Wait if operands[1] == 0 => return Err(Cause::WaitDividedByZero),
            Opcode::Wait => control.clock.wait(operands[0], operands[1]),
            Opcode::Echo => {
                self.text.extend(registers.read(operands[0]).to_string().bytes().chain([b'\n']));
                work = SET_UP_UNITS;
            }
        }
        if !self.control.has_ended {
            self.control.location = next;
        }
        self.control.executed += 1;
        Ok(work)
    }

    fn draw(&mut self, x: i32, y: i32, operands: &[u8]) -> u64 {
        let across = Axis { target: x, target_size: operands[2], source: operands[4], source_size: operands[6] };
        let down = Axis { target: y, target_size: operands[3], source: operands[5], source_size: operands[7] };
        // Rows and columns are mapped even where no pixel comes of them.
        let mapping = u64::from(across.target_size) + u64::from(down.target_size);
        SET_UP_UNITS + mapping + (self.screen.draw(across, down) / DRAWN_PER_UNIT) as u64
    }
}

#[inline]
fn calculate(registers: &mut Registers, operands: &[u8]) -> Result<(), Cause> {
    let (target, operation, data_type, data) = (operands[0], operands[1], operands[2], operands[3]);
    let value = match data_type {
        IMMEDIATE => data.into(),
        REGISTER => registers.read(data),
        _ => return Err(Cause::UnknownDataType(data_type)),
    };
    let result = match operation {
        SET => value,
        ADD => registers.read(target).wrapping_add(value),
        SUBTRACT => registers.read(target).wrapping_sub(value),
        MULTIPLY => registers.read(target).wrapping_mul(value),
        DIVIDE if value == 0 => return Err(Cause::DivisionByZero),
        DIVIDE => registers.read(target).wrapping_div(value),
        _ => return Err(Cause::UnknownArithmetic(operation)),
    };
    registers.write(target, result);
    Ok(())
}

/// Checks where a jump goes. The file's end is allowed, and ends the program.
#[inline]
fn destination(location: i64, file: &[u8]) -> Result<usize, Cause> {
    if (CODE_START as i64..=file.len() as i64).contains(&location) {
        Ok(location as usize)
    } else {
        Err(Cause::JumpOutside { location, end: file.len() })
    }
}
