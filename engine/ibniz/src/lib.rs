//! The IBNIZ machine: a two-stack computer whose stacks are its picture and its sound.
//!
//! A program is its source text. [`Ibniz`] runs it a frame at a time, takes new code while it runs,
//! and shows a debugger how a pixel came about:
//!
//! ```
//! use cartwheel_ibniz::{Ibniz, VideoMode};
//! use cartwheel_machine::{Engine, Input, Machine, Progress};
//! use cartwheel_source::SourceFile;
//!
//! let mut machine = Ibniz::new(&SourceFile::new("munch.ib", "^x7r+ M d8r&"), Engine::Fast)?;
//!
//! // The budget bounds one call, so that a heavy frame never holds up a window.
//! while machine.run(&Input::default(), 100_000)? == Progress::Interrupted {}
//! assert_eq!((machine.picture().width, machine.sound().len()), (256, 1024));
//! assert_eq!(machine.status().video_mode, VideoMode::Tyx);
//!
//! // The last step of a pixel's trace leaves that pixel on the stack.
//! let trace = machine.trace_pixel(40, 3);
//! assert_eq!(trace.steps.last().unwrap().stack, [machine.page()[3 * 256 + 40]]);
//!
//! // An edit keeps memory and time.
//! machine.replace_code(&SourceFile::new("munch.ib", "^xp"))?;
//! assert_eq!(machine.status().time, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The interpreter defines every result. [`Engine::Fast`](cartwheel_machine::Engine::Fast) reaches the
//! same states sooner, by running passes side by side in the lanes of vectors, or as native code.
//!
//! # Features
//!
//! All are on by default.
//!
//! | feature | gives |
//! | --- | --- |
//! | `run` | [`Ibniz`], with the interpreter and the lanes. Alone it needs no compiler, thread, clock or file system |
//! | `make` | what an editor or a build asks of source: `tokens`, `instructions` and `Size` |
//! | `native` | native code, from Cranelift, for what cannot run in lanes |
//! | `threads` | heavy frames shared among the processor's cores |

// Without `run` there is no machine to speak of, and every other feature turns it on.
#![cfg(feature = "run")]

mod angle;
mod arithmetic;
mod cpu;
mod data;
mod engine;
mod gates;
mod input;
mod instructions;
mod interpreter;
mod lanes;
mod machine;
#[cfg(feature = "native")]
mod native;
mod picture;
#[cfg(not(feature = "native"))]
mod portable;
mod probe;
mod program;
mod recurrence;
mod schedule;
#[cfg(feature = "make")]
mod size;
mod sound;
mod start;
mod state;
mod status;
mod token;
mod trace;
mod trial;
mod wide;

use cartwheel_machine::Spec;

pub use data::MAX_DATA_BITS;
#[cfg(feature = "make")]
pub use instructions::{Instruction, instruction, instructions};
pub use machine::Ibniz;
pub use program::MAX_INSTRUCTIONS;
pub use schedule::MAX_FRAME_WORK;
#[cfg(feature = "make")]
pub use size::Size;
pub use status::{Dialect, Fixed, Status, VideoMode};
#[cfg(feature = "make")]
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
