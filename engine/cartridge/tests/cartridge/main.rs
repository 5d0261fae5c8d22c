//! The cartridge file, and telling formats apart.

mod file;
mod formats;
mod saved;
