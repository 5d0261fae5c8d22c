//! The IBNIZ machine: a two-stack computer whose stacks are its picture and its sound.
//!
//! [`Ibniz`] runs a program. [`tokens`] and [`instruction`] serve an editor, and
//! [`Ibniz::trace_pixel`] a debugger.

mod arithmetic;
mod cpu;
mod data;
mod engine;
mod input;
mod instructions;
mod interpreter;
mod lanes;
mod machine;
mod native;
mod picture;
mod probe;
mod program;
mod schedule;
mod sound;
mod state;
mod status;
mod token;
mod trace;
mod wide;

use cartwheel_machine::Spec;

pub use data::MAX_DATA_BITS;
pub use instructions::{Instruction, instruction, instructions};
pub use machine::Ibniz;
pub use program::{MAX_INSTRUCTIONS, Size};
pub use schedule::MAX_FRAME_WORK;
pub use status::{Dialect, Fixed, Status, VideoMode};
pub use token::{Token, TokenKind, tokens};
pub use trace::{Trace, TraceStep};

/// The fixed facts of IBNIZ.
pub const SPEC: Spec = Spec {
    name: "ibniz",
    title: "IBNIZ",
    sample_rate: Some(61_440),
    buttons: &["up", "down", "left", "right", "shift", "alt", "ctrl", "click"],
    has_pointer: true,
    has_typing: true,
};
