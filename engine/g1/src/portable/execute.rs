//! What each kind of step does.

use super::step::{Kind, Reciprocal, Step};
use crate::instruction::{divide, modulo};
use crate::machine::interpreter::Core;
use crate::machine::screen::Screen;

/// Why the loop ends.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// The next instruction would fault, or has no step of its own.
    ForInterpreter,
    /// The fuel is spent, or the tick is over.
    Done,
}

/// The parts of the [`Core`] that steps use, laid out so that they stay in registers.
pub(super) struct Processor<'a> {
    memory: &'a mut [i32],
    screen: &'a mut Screen,
    next: u32,
    /// The fuel plus `next`. Going on to the next instruction thus pays for one, and only a jump has to change this.
    credit: i64,
}

impl Processor<'_> {
    pub fn run(core: &mut Core, steps: &[Step]) -> Stop {
        // Room is left for the positions that are added, as a caller may give all the fuel there is.
        let reserve = (core.fuel - i64::MAX / 2).max(0);
        let credit = core.fuel - reserve + i64::from(core.next);
        let mut processor = Processor { memory: &mut core.memory, screen: &mut core.screen, next: core.next, credit };

        // Lists of one length need only one check of the place.
        let followers = &steps[1..];
        let steps = &steps[..followers.len()];
        let stop = loop {
            let place = processor.next as usize;
            let Some((step, next)) = steps.get(place).zip(followers.get(place)) else { break Stop::Done };
            if let Err(stop) = processor.dispatch(step, next) {
                break stop;
            }
        };

        (core.next, core.fuel) = (processor.next, processor.fuel() + reserve);
        stop
    }

    /// Runs one step, whose kind has the number `KIND`.
    ///
    /// With overflow checks and little optimising, inlining this into every arm takes minutes to compile.
    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn execute<const KIND: usize>(&mut self, step: &Step) -> Result<(), Stop> {
        let [to, a, b, c] = step.operands;
        let reciprocal = Reciprocal { factor: b as u32, shift: c as u32 };
        let is_within = |value: i32| value.wrapping_sub(b) as u32 <= c as u32;

        match const { Kind::ALL[KIND] } {
            Kind::Interpret => Err(Stop::ForInterpreter),

            Kind::Set => self.store(to, a),
            Kind::Copy => self.store(to, self.cell(a)?),
            Kind::Load => self.store(to, self.cell(self.cell(a)?)?),
            Kind::Store => self.store(self.cell(to)?, self.cell(a)?),
            Kind::StoreLiteral => self.store(self.cell(to)?, a),
            Kind::StoreSum => self.store(self.cell(to)?, self.mixed(step, 1)?.wrapping_add(self.mixed(step, 2)?)),

            Kind::Add => self.store(to, self.cell(a)?.wrapping_add(self.cell(b)?)),
            Kind::AddLiteral => self.store(to, self.cell(a)?.wrapping_add(b)),
            Kind::Subtract => self.store(to, self.cell(a)?.wrapping_sub(self.cell(b)?)),
            Kind::SubtractFrom => self.store(to, a.wrapping_sub(self.cell(b)?)),
            Kind::Multiply => self.store(to, self.cell(a)?.wrapping_mul(self.cell(b)?)),
            Kind::MultiplyLiteral => self.store(to, self.cell(a)?.wrapping_mul(b)),
            Kind::Divide => self.store(to, or_fault(divide(self.mixed(step, 1)?, self.mixed(step, 2)?))?),
            Kind::DivideLiteral => self.store(to, reciprocal.divide(self.cell(a)?)),
            Kind::Modulo => self.store(to, or_fault(modulo(self.mixed(step, 1)?, self.mixed(step, 2)?))?),
            Kind::ModuloLiteral => {
                let (dividend, divisor) = (self.cell(a)?, step.extra as i32);
                let rest = dividend - reciprocal.divide(dividend) * divisor;
                self.store(to, rest + (rest >> 31 & divisor))
            }
            Kind::Mask => self.store(to, self.cell(a)? & b),

            Kind::Less => self.store(to, (self.cell(a)? < self.cell(b)?).into()),
            Kind::Equal => self.store(to, (self.cell(a)? == self.cell(b)?).into()),
            Kind::Within => self.store(to, is_within(self.cell(a)?).into()),

            Kind::JumpIfLess => self.branch(step, self.cell(a)? < self.cell(b)?),
            Kind::JumpIfEqual => self.branch(step, self.cell(a)? == self.cell(b)?),
            Kind::JumpIfWithin => self.branch(step, is_within(self.cell(a)?)),
            Kind::Jump => self.jump_if(true, step.extra),
            Kind::JumpIf => self.jump_if(self.cell(a)? != 0, step.extra),
            Kind::Return => self.jump_if(true, self.cell(to)? as u32),

            Kind::Colour => self.set_colour(self.cell(to)?, self.cell(a)?, self.cell(b)?),
            Kind::Point => self.point(self.cell(to)?, self.cell(a)?),
            Kind::MixedColour => self.set_colour(self.mixed(step, 0)?, self.mixed(step, 1)?, self.mixed(step, 2)?),
            Kind::MixedPoint => self.point(self.mixed(step, 0)?, self.mixed(step, 1)?),
            Kind::MixedRect => self.rect(step),
        }
    }

    #[inline(always)]
    fn fuel(&self) -> i64 {
        self.credit - i64::from(self.next)
    }

    #[inline(always)]
    fn require_fuel(&self) -> Result<(), Stop> {
        if self.fuel() > 0 { Ok(()) } else { Err(Stop::Done) }
    }

    #[inline(always)]
    fn cell(&self, address: i32) -> Result<i32, Stop> {
        or_fault(self.memory.get(address as u32 as usize).copied())
    }

    #[inline(always)]
    fn mixed(&self, step: &Step, position: usize) -> Result<i32, Stop> {
        let operand = step.operands[position];
        if step.literals >> position & 1 == 1 { Ok(operand) } else { self.cell(operand) }
    }

    /// Stores an instruction's result, and goes on to the next.
    #[inline(always)]
    fn store(&mut self, address: i32, value: i32) -> Result<(), Stop> {
        *or_fault(self.memory.get_mut(address as u32 as usize))? = value;
        self.next += 1;
        Ok(())
    }

    /// Stores a comparison, and does the jump on it that follows.
    #[inline(always)]
    fn branch(&mut self, step: &Step, holds: bool) -> Result<(), Stop> {
        self.store(step.operands[0], holds.into())?;
        self.jump_if(holds, step.extra)
    }

    #[inline(always)]
    fn jump_if(&mut self, holds: bool, target: u32) -> Result<(), Stop> {
        self.next += 1;
        if !holds {
            return Ok(());
        }
        (self.credit, self.next) = (self.fuel() + i64::from(target), target);
        self.require_fuel()
    }

    #[inline(always)]
    fn set_colour(&mut self, red: i32, green: i32, blue: i32) -> Result<(), Stop> {
        self.screen.set_colour(red, green, blue);
        self.next += 1;
        Ok(())
    }

    #[inline(always)]
    fn point(&mut self, x: i32, y: i32) -> Result<(), Stop> {
        self.screen.point(x, y);
        self.next += 1;
        Ok(())
    }

    #[inline(always)]
    fn rect(&mut self, step: &Step) -> Result<(), Stop> {
        let (x, y) = (self.mixed(step, 0)?, self.mixed(step, 1)?);
        let (width, height) = (self.mixed(step, 2)?, self.mixed(step, 3)?);
        self.credit -= i64::from(self.screen.rect(x, y, width, height));
        self.next += 1;
        self.require_fuel()
    }
}

/// Leaves an instruction without a result to the interpreter, which names the fault.
#[inline(always)]
fn or_fault<T>(result: Option<T>) -> Result<T, Stop> {
    result.ok_or(Stop::ForInterpreter)
}
