//! The [`Machine`] trait.

use std::any::Any;
use std::sync::Arc;

use crate::{Call, Fault, Input, Location, MemoryLayout, Register, Spec, StateError, Symbols};

/// How a machine executes its program. Both give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The fastest back end that the machine and the processor have.
    #[default]
    Fast,
    /// The plain interpreter, which is the yardstick for the other.
    Interpreter,
}

/// How far a call got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The frame is complete; its picture and sound are ready.
    FrameDone,
    /// The budget ran out; the next call goes on with the same frame.
    Interrupted,
}

/// A view of a machine's screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Picture<'a> {
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// Red, green, blue and 255 for each pixel, row by row from the top.
    pub rgba: &'a [u8],
}

/// A running program on one of the machines.
pub trait Machine: Any + Send {
    /// The machine's fixed facts.
    fn spec(&self) -> &'static Spec;

    /// Runs until the frame is complete or about `budget` units of work are done.
    ///
    /// A unit is about one interpreted instruction, and drawing counts too, so that a budget bounds
    /// the time taken. Every call gets somewhere, and where calls are cut never changes the result.
    /// `input` is read only by the call that begins a frame. A program that has ended completes each
    /// frame at once, silent and with its last picture. After a fault every call gives that fault.
    fn run(&mut self, input: &Input, budget: u64) -> Result<Progress, Fault>;

    /// Like [`Self::run`], but executes at most one instruction.
    fn step(&mut self, input: &Input) -> Result<Progress, Fault>;

    /// How many frames are complete, which is also the number of the frame that runs next.
    fn frame(&self) -> u64;

    /// Whether a frame has begun and is not complete.
    fn is_mid_frame(&self) -> bool;

    /// Whether the program has come to its end.
    fn has_ended(&self) -> bool;

    /// The screen. Its size never changes, and it is valid from the start and after a restore.
    fn picture(&self) -> Picture<'_>;

    /// The samples of the frame that was just completed: a sixtieth of [`Spec::sample_rate`].
    fn sound(&self) -> &[i16];

    /// Takes what the program has printed since the last call. This text is no part of the state.
    fn take_text(&mut self) -> Vec<u8> {
        Vec::new()
    }

    /// Appends the whole state, at a frame's end or in its middle, without the program.
    ///
    /// It does not depend on the [`Engine`]. Large arrays come first, so that they keep their offsets
    /// from one state to the next and rewinding can store differences.
    fn save_state(&self, out: &mut Vec<u8>);

    /// Restores a state of the same program. The bytes are untrusted; on an error nothing changes.
    fn load_state(&mut self, state: &[u8]) -> Result<(), StateError>;

    /// The source line of the instruction that runs next or that faulted, where there is source.
    fn location(&self) -> Option<Location> {
        None
    }

    /// Gives the machine the names of a program whose stored form has none.
    fn attach_symbols(&mut self, _symbols: Arc<Symbols>) {}

    /// The source's names for the program's procedures and memory, where they are known.
    fn symbols(&self) -> Option<&Symbols> {
        None
    }

    /// The calls that have led to the next instruction, innermost first. Empty on a machine that cannot tell.
    fn call_chain(&self) -> Vec<Call<'_>> {
        Vec::new()
    }

    /// The state outside memory, for a debugger.
    fn registers(&self) -> Vec<Register>;

    /// The shape of the memory that [`Self::peek`] reads.
    fn memory_layout(&self) -> MemoryLayout;

    /// A memory cell, or `None` past the end.
    fn peek(&self, address: usize) -> Option<i32>;

    /// Sets a memory cell to as much of `value` as it holds. This is how saved progress is put back.
    ///
    /// Nothing happens past the end of memory, or on a machine whose programs cannot save.
    fn poke(&mut self, _address: usize, _value: i32) {}
}
