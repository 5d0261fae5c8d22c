//! What each instruction does. This is the yardstick for the compiled back end.

use std::fmt;

use super::screen::Screen;
use super::sound::{CHANNELS, Channel, Waveform};
use crate::instruction::{Instruction, Opcode, Operand, divide, modulo};
use crate::limits;
use crate::program::Image;

/// The work that printing a byte counts as, so that a budget bounds the text too.
const WORK_A_BYTE: u32 = 16;

/// Why an instruction cannot be executed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    DivisionByZero,
    Address { address: i32, size: usize },
    Pixel(i32, i32),
    Channel(i32),
    Waveform(i32),
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => write!(f, "division by zero"),
            Self::Address { address, size } => write!(f, "address {address} is outside the memory of {size} words"),
            Self::Pixel(x, y) => write!(f, "pixel ({x}, {y}) is outside the screen"),
            Self::Channel(number) => write!(f, "there is no channel {number}, only 0 to {}", CHANNELS - 1),
            Self::Waveform(number) => write!(f, "there is no waveform {number}, only 0 to {}", Waveform::ALL.len() - 1),
        }
    }
}

/// Everything that instructions act on.
pub(crate) struct Core {
    pub memory: Vec<i32>,
    pub screen: Screen,
    pub channels: [Channel; CHANNELS],
    pub text: Vec<u8>,
    /// The instruction that runs next. Past the last one, the tick is over.
    pub next: u32,
    /// The work that may still be done; the last instruction can take it below 0.
    pub fuel: i64,
}

impl Core {
    pub fn new(image: &Image) -> Self {
        let mut memory = vec![0; image.meta.memory as usize];
        for entry in &image.data {
            memory[entry.address as usize..][..entry.words.len()].copy_from_slice(&entry.words);
        }
        let screen = Screen::new(image.meta.width, image.meta.height);
        Self { memory, screen, channels: Channel::all(), text: Vec::new(), next: image.code.len() as u32, fuel: 0 }
    }

    /// Runs until it leaves `code`, which begins with instruction `first`, or the fuel is down to `floor`.
    pub fn interpret(&mut self, code: &[Instruction], first: u32, floor: i64) -> Result<(), Cause> {
        while let Some(instruction) = code.get(self.next.wrapping_sub(first) as usize).filter(|_| self.fuel > floor) {
            self.execute(instruction)?;
        }
        Ok(())
    }

    /// Executes the next instruction. On a fault nothing changes, so trying again gives the same fault.
    #[inline(always)]
    pub fn execute(&mut self, instruction: &Instruction) -> Result<(), Cause> {
        let [a, b, c, d] = &instruction.slots;
        let (a, b, c, d) = (self.value(a)?, self.value(b)?, self.value(c)?, self.value(d)?);
        let mut next = self.next + 1;
        let mut extra_work = 0;
        match instruction.opcode {
            Opcode::Mov => self.store(a, b)?,
            Opcode::Movp => self.store(a, self.load(b)?)?,
            Opcode::Add => self.store(a, b.wrapping_add(c))?,
            Opcode::Sub => self.store(a, b.wrapping_sub(c))?,
            Opcode::Mul => self.store(a, b.wrapping_mul(c))?,
            Opcode::Div => self.store(a, divide(b, c).ok_or(Cause::DivisionByZero)?)?,
            Opcode::Mod => self.store(a, modulo(b, c).ok_or(Cause::DivisionByZero)?)?,
            Opcode::Less => self.store(a, (b < c).into())?,
            Opcode::Equal => self.store(a, (b == c).into())?,
            Opcode::Not => self.store(a, (b == 0).into())?,
            Opcode::Jmp if b != 0 => next = a as u32,
            Opcode::Jmp => {}
            Opcode::Color => self.screen.set_colour(a, b, c),
            Opcode::Point => self.screen.point(a, b),
            Opcode::Line => extra_work = self.screen.line(a, b, c, d),
            Opcode::Rect => extra_work = self.screen.rect(a, b, c, d),
            Opcode::Getp => self.store(a, self.screen.get(b, c).ok_or(Cause::Pixel(b, c))?)?,
            Opcode::Setch => self.set_channel(a, b, c, d)?,
            Opcode::Putc => extra_work = self.print(&[a as u8]),
            Opcode::Log => extra_work = self.print(format!("{a}\n").as_bytes()),
        }
        self.next = next;
        self.fuel -= 1 + i64::from(extra_work);
        Ok(())
    }

    fn value(&self, operand: &Operand) -> Result<i32, Cause> {
        match *operand {
            Operand::Literal(value) => Ok(value),
            Operand::Cell(address) => self.load(address),
        }
    }

    fn load(&self, address: i32) -> Result<i32, Cause> {
        self.memory.get(address as usize).copied().ok_or(Cause::Address { address, size: self.memory.len() })
    }

    fn store(&mut self, address: i32, value: i32) -> Result<(), Cause> {
        let size = self.memory.len();
        *self.memory.get_mut(address as usize).ok_or(Cause::Address { address, size })? = value;
        Ok(())
    }

    fn set_channel(&mut self, number: i32, waveform: i32, frequency: i32, volume: i32) -> Result<(), Cause> {
        let channel = self.channels.get_mut(number as usize).ok_or(Cause::Channel(number))?;
        channel.waveform = *Waveform::ALL.get(waveform as usize).ok_or(Cause::Waveform(waveform))?;
        channel.frequency = frequency;
        channel.volume = volume;
        Ok(())
    }

    /// Returns the work done.
    fn print(&mut self, bytes: &[u8]) -> u32 {
        if self.text.len() + bytes.len() <= limits::TEXT_BYTES {
            self.text.extend(bytes);
        }
        WORK_A_BYTE * bytes.len() as u32
    }
}
