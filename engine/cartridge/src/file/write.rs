//! Writing a cartridge file.

use cartwheel_source::{MAX_FILE_BYTES, MemoryFiles};
use serde::Serialize;

use super::deflate::deflate;
use super::{CHECKSUM, CartridgeError, INFO, LABEL, MAX_INFO_BYTES, PROGRAM, PROJECT, VERSION};
use super::{archive, checksum, chunks};
use crate::{Cartridge, Info, Saving};

/// The keys of both stand side by side, so that a release which knows only the first skips the second.
#[derive(Serialize)]
struct Description<'a> {
    #[serde(flatten)]
    info: &'a Info,
    #[serde(flatten)]
    saving: &'a Saving,
}

/// Everything that goes into a cartridge file.
#[derive(Clone, Copy, Debug)]
pub struct CartridgeParts<'a> {
    /// The program and its description.
    pub cartridge: &'a Cartridge,
    /// A PNG of what a file manager is to show.
    pub picture: &'a [u8],
    /// A PNG of the label alone.
    pub label: &'a [u8],
    /// The files from which the program was built.
    pub project: &'a MemoryFiles,
}

impl CartridgeParts<'_> {
    /// The file's bytes. They depend on nothing but the parts.
    pub fn encode(self) -> Result<Vec<u8>, CartridgeError> {
        let is_png = self.picture.starts_with(&chunks::SIGNATURE);
        if !is_png || self.picture.len() < chunks::AFTER_HEADER + chunks::END_BYTES {
            return Err(CartridgeError::NotPng);
        }
        let description = Description { info: self.cartridge.info(), saving: self.cartridge.saving() };
        let text = toml::to_string(&description).expect("a description is plain text, lists and tables");
        let info = [&VERSION.to_be_bytes(), text.as_bytes()].concat();
        CartridgeError::check_size("description", info.len(), MAX_INFO_BYTES)?;
        let program = deflate("program", self.cartridge.program())?;
        let project = deflate("project", &archive::encode(self.project, self.cartridge.program())?)?;

        let (header, rest) = self.picture.split_at(chunks::AFTER_HEADER);
        let (pixels, end) = rest.split_at(rest.len() - chunks::END_BYTES);
        // The description comes first for libraries, and the bulk last so that a browser shows the picture early.
        let mut file = header.to_vec();
        chunks::append(&mut file, INFO, &info);
        file.extend_from_slice(pixels);
        chunks::append(&mut file, LABEL, self.label);
        chunks::append(&mut file, PROGRAM, &program);
        chunks::append(&mut file, PROJECT, &project);
        chunks::append(&mut file, CHECKSUM, &checksum([&info, self.label, &program, &project]));
        file.extend_from_slice(end);
        CartridgeError::check_size("file", file.len(), MAX_FILE_BYTES as usize)?;
        Ok(file)
    }
}
