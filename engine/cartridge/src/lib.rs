//! Cartwheel's cartridge format, and the one table of machines that opens any program file.
//!
//! A [`Cartridge`] is a program ready to boot, with what a player is told about it. A [`CartridgeFile`] is its
//! stored form: a PNG with private chunks. This plays a frame of one, whichever machine it is for:
//!
//! ```
//! use cartwheel_cartridge::CartridgeFile;
//! use cartwheel_machine::{Engine, Input};
//!
//! # let bytes = include_bytes!("../tests/cartridge/version-1.cart.png");
//! let mut file = CartridgeFile::new(std::io::Cursor::new(bytes))?;
//! println!("{} is for {}", file.info().title, file.info().machine);
//!
//! let (cartridge, _project) = file.contents()?;
//! let mut machine = cartridge.boot(Engine::Fast)?;
//! machine.run(&Input::default(), u64::MAX)?;
//! assert_eq!(machine.frame(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! All are on by default.
//!
//! | feature | adds |
//! | --- | --- |
//! | `run` | reading cartridges and starting their machines, with no assembler, thread or file system |
//! | `make` | writing cartridges |
//! | `native` | the machines' compiled back ends |

#![cfg(feature = "run")]
#![forbid(unsafe_code)]
// Each part of the file has its writer beside its reader.
#![cfg_attr(not(feature = "make"), allow(dead_code))]

mod cartridge;
mod controls;
mod file;
mod format;
mod info;
mod kind;
mod pad;
mod saved;
mod sniff;
mod table;

pub use cartridge::Cartridge;
pub use file::{CartridgeError, CartridgeFile, MAX_INFLATED_BYTES};
#[cfg(feature = "make")]
pub use file::{CartridgeParts, append_to_executable};
pub use format::{CARTRIDGE_SUFFIX, is_cartridge_path, is_program_path};
pub use info::Info;
pub use kind::UnknownMachine;
pub use pad::PadButton;
pub use saved::{SavedFile, SavedFileError, Saving};
pub use table::{Format, MachineKind, Starter};
