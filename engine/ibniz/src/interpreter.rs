//! The plain interpreter, which defines what every instruction does.

use std::ops::IndexMut;

use crate::VideoMode;
use crate::arithmetic::{ONE, swap_halves};
use crate::cpu::{Context, Cpu, PAGE_WORDS, Pointers, Registers, Ring, Stop, address_of};
use crate::gates::Gates;
use crate::program::{Op, Program};

/// Runs to the end of the pass at most, beginning one if need be. Each instruction takes one of `fuel`.
pub fn run_pass(cpu: &mut Cpu, program: &Program, fuel: &mut u64) -> Stop {
    run_pass_in(&mut *cpu.memory, &mut cpu.registers, program, fuel)
}

/// [`run_pass`], which also stops, as if out of fuel, when a long loop goes back through its gate.
pub fn run_to_gate(cpu: &mut Cpu, program: &Program, gates: &Gates, fuel: &mut u64) -> Stop {
    run(&mut *cpu.memory, &mut cpu.registers, program, fuel, |start, count| gates.stops(start, count))
}

/// Memory, or something that stands in for it.
pub trait Cells: IndexMut<usize, Output = i32> {}

impl<T: IndexMut<usize, Output = i32>> Cells for T {}

/// [`run_pass`] for the parts of a machine.
pub fn run_pass_in(memory: &mut impl Cells, registers: &mut Registers, program: &Program, fuel: &mut u64) -> Stop {
    run(memory, registers, program, fuel, |_, _| false)
}

fn run(
    memory: &mut impl Cells,
    registers: &mut Registers,
    program: &Program,
    fuel: &mut u64,
    stops_loop: impl Fn(u32, u32) -> bool,
) -> Stop {
    let (context, begun) = (registers.context, registers.next);
    let Pointers { stack, returns } = registers.pointers[context as usize];
    let mut interpreter = Interpreter {
        program,
        memory,
        registers,
        next: begun.unwrap_or(program.entry(context)),
        stack: Stack { ring: context.stack(), pointer: stack },
        returns: Stack { ring: context.returns(), pointer: returns },
    };

    let mut stop = if begun.is_none() { interpreter.where_am_i() } else { None };
    let mut left = *fuel;
    while stop.is_none() && left > 0 {
        left -= 1;
        stop = interpreter.execute(&stops_loop);
    }
    *fuel = left;

    let Interpreter { next, stack, returns, .. } = interpreter;
    registers.pointers[context as usize] = Pointers { stack: stack.pointer, returns: returns.pointer };
    registers.next = (stop != Some(Stop::PassEnded)).then_some(next);
    stop.unwrap_or(Stop::OutOfFuel)
}

/// Pushes the loop variables of a new pass, which takes no fuel, and runs nothing.
#[cfg(feature = "native")]
pub fn begin_pass(cpu: &mut Cpu, program: &Program) -> Stop {
    run_pass(cpu, program, &mut 0)
}

/// Begins a video pass in the hidden page as if the flip that leads there, and its tick of T, were past.
pub fn begin_pass_after_flip(cpu: &mut Cpu, program: &Program) {
    let registers = &mut cpu.registers;
    if registers.video_mode.flips_at(registers.stack_pointer(Context::Video), registers.showing_page) {
        registers.time = registers.time.wrapping_sub(1);
    }
    run_pass(cpu, program, &mut 0);
}

struct Stack {
    ring: Ring,
    /// Points at the top item.
    pointer: u32,
}

impl Stack {
    /// The address of the item `depth` below the top.
    fn item(&self, depth: u32) -> usize {
        self.ring.address(self.pointer.wrapping_sub(depth))
    }

    fn push(&mut self, memory: &mut impl Cells, value: i32) {
        self.pointer = self.pointer.wrapping_add(1);
        memory[self.item(0)] = value;
    }

    fn drop(&mut self, count: u32) {
        self.pointer = self.pointer.wrapping_sub(count);
    }

    fn pop(&mut self, memory: &impl Cells) -> i32 {
        let value = memory[self.item(0)];
        self.drop(1);
        value
    }
}

struct Interpreter<'a, M> {
    program: &'a Program,
    memory: &'a mut M,
    registers: &'a mut Registers,
    next: u32,
    stack: Stack,
    returns: Stack,
}

impl<M: Cells> Interpreter<'_, M> {
    #[inline(always)]
    fn execute(&mut self, stops_loop: impl Fn(u32, u32) -> bool) -> Option<Stop> {
        let op = self.program.code[self.next as usize];
        self.next += 1;
        match op {
            Op::Literal(value) => self.push(value),
            Op::Unary(operation) => {
                let a = self.pop();
                self.push(operation.apply(a));
            }
            Op::Binary(operation) => {
                let (b, a) = (self.pop(), self.pop());
                self.push(operation.apply(a, b));
            }
            Op::Dup => self.push(self.memory[self.stack.item(0)]),
            Op::Pop => self.stack.drop(1),
            Op::Exchange => {
                let (b, a) = (self.pop(), self.pop());
                self.push(b);
                self.push(a);
            }
            Op::Rotate => {
                let (c, b, a) = (self.pop(), self.pop(), self.pop());
                self.push(b);
                self.push(c);
                self.push(a);
            }
            Op::Pick => {
                let index = swap_halves(self.pop());
                self.push(self.memory[self.stack.item(index as u32)]);
            }
            Op::Bury => {
                let (index, value) = (swap_halves(self.pop()), self.pop());
                self.memory[self.stack.item(index as u32)] = value;
            }
            Op::Here => self.push(swap_halves(self.stack.ring.address(self.stack.pointer.wrapping_add(1)) as i32)),
            Op::ToReturns => {
                let value = swap_halves(self.pop());
                self.returns.push(self.memory, value);
            }
            Op::FromReturns => {
                let value = self.returns.pop(self.memory);
                self.push(swap_halves(value));
            }
            Op::Load => {
                let address = address_of(self.pop());
                self.push(self.memory[address]);
            }
            Op::Store => {
                let (address, value) = (address_of(self.pop()), self.pop());
                self.memory[address] = value;
            }
            Op::GetData => {
                let count = self.pop();
                let bits = self.program.data.get(&mut self.registers.data_position, count);
                self.push(bits);
            }
            Op::UserInput => {
                let input = self.registers.input.read();
                self.push(input);
            }
            Op::If(otherwise) => {
                if self.pop() == 0 {
                    self.next = otherwise;
                }
            }
            Op::Else(end) => self.next = end,
            Op::Times => {
                let count = swap_halves(self.pop());
                self.returns.push(self.memory, count);
                self.returns.push(self.memory, self.next as i32);
            }
            Op::Loop => {
                let count = self.memory[self.returns.item(1)].wrapping_sub(1);
                self.memory[self.returns.item(1)] = count;
                if count == 0 {
                    self.returns.drop(2);
                } else {
                    self.go_to(self.memory[self.returns.item(0)]);
                    return stops_loop(self.next, count as u32).then_some(Stop::OutOfFuel);
                }
            }
            Op::Counter(depth) => self.push(swap_halves(self.memory[self.returns.item(depth)])),
            Op::Do => self.returns.push(self.memory, self.next as i32),
            Op::While => {
                if self.pop() == 0 {
                    self.returns.drop(1)
                } else {
                    self.go_to(self.memory[self.returns.item(0)])
                }
            }
            Op::Jump => {
                let place = self.pop();
                self.go_to(place);
            }
            Op::Define(end) => {
                let address = address_of(self.pop());
                self.memory[address] = self.next as i32;
                self.next = end;
            }
            Op::Return => {
                let place = self.returns.pop(self.memory);
                self.go_to(place);
            }
            Op::Visit => {
                let address = address_of(self.pop());
                self.returns.push(self.memory, self.next as i32);
                self.go_to(self.memory[address]);
            }
            Op::EndPass => return Some(Stop::PassEnded),
            Op::WhereAmI => return self.where_am_i(),
            Op::Terminate => {
                self.next -= 1;
                return Some(Stop::Terminated);
            }
            Op::Nothing => {}
        }
        None
    }

    /// Pushes the loop variables, after flipping the pages if the stack has got that far.
    #[inline(always)]
    fn where_am_i(&mut self) -> Option<Stop> {
        if self.registers.context == Context::Audio {
            self.push((self.stack.pointer.wrapping_add(1) << 6) as i32);
            return None;
        }
        let flips = self.registers.video_mode.flips_at(self.stack.pointer, self.registers.showing_page);
        if flips {
            self.registers.showing_page = (self.stack.pointer / PAGE_WORDS % 2) ^ 1;
            self.registers.time = self.registers.time.wrapping_add(1);
        }
        let (time, pixel) = ((self.registers.time << 16) as i32, (self.stack.pointer % PAGE_WORDS) as i32);
        match self.registers.video_mode {
            VideoMode::T => self.push(time | pixel),
            VideoMode::Tyx => {
                self.push(time);
                self.push((pixel << 1) - ONE);
                self.push(((pixel & 255) << 9) - ONE);
            }
        }
        flips.then_some(Stop::PageFlipped)
    }

    #[inline(always)]
    fn push(&mut self, value: i32) {
        self.stack.push(self.memory, value);
    }

    #[inline(always)]
    fn pop(&mut self) -> i32 {
        self.stack.pop(self.memory)
    }

    #[inline(always)]
    fn go_to(&mut self, word: i32) {
        self.next = self.program.place(word);
    }
}
