//! The language that the BPF and ByteByteJump assemblers share.

#![forbid(unsafe_code)]

mod lines;

pub use lines::LineMap;
