//! Cartwheel's cartridge format, and the one table of machines that opens any program file.
//!
//! A [`Cartridge`] is a program ready to boot, with what a player is told about it. A
//! [`CartridgeFile`] is its stored form: a PNG with private chunks.

#![forbid(unsafe_code)]

mod cartridge;
mod file;
mod format;
mod info;
mod kind;
mod pad;
mod sniff;

pub use cartridge::Cartridge;
pub use file::{CartridgeError, CartridgeFile, CartridgeParts, MAX_INFLATED_BYTES, append_to_executable};
pub use format::{CARTRIDGE_SUFFIX, Format, is_cartridge_path, is_program_path};
pub use info::Info;
pub use kind::{MachineKind, UnknownMachine};
pub use pad::PadButton;
