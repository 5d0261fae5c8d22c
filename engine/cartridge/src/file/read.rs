//! Reading a cartridge file, a part at a time.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use cartwheel_source::{MAX_FILE_BYTES, MemoryFiles};

use super::chunks::{self, Chunk, Name};
use super::deflate::inflate;
use super::{CHECKSUM, CartridgeError, INFO, LABEL, MAX_INFO_BYTES, PROGRAM, PROJECT, VERSION};
use super::{archive, bundle, checksum};
use crate::{Cartridge, Info, Saving};

const PARTS: [Name; 5] = [INFO, LABEL, PROGRAM, PROJECT, CHECKSUM];

/// A cartridge PNG, or an executable bundled with one. Opening it reads the description alone.
pub struct CartridgeFile<R> {
    reader: R,
    range: Range<u64>,
    chunks: Vec<Chunk>,
    info: Info,
    saving: Saving,
}

impl<R: Read + Seek> CartridgeFile<R> {
    /// Finds the parts and reads the description. The reader should be buffered.
    pub fn new(mut reader: R) -> Result<Self, CartridgeError> {
        let size = reader.seek(SeekFrom::End(0))?;
        let range = bundle::locate(&mut reader, size)?.unwrap_or(0..size);
        let mut signature = Vec::new();
        reader.seek(SeekFrom::Start(range.start))?;
        reader.by_ref().take(chunks::SIGNATURE.len() as u64).read_to_end(&mut signature)?;
        if signature != chunks::SIGNATURE {
            return Err(CartridgeError::NotPng);
        }
        let length = usize::try_from(range.end - range.start).unwrap_or(usize::MAX);
        CartridgeError::check_size("file", length, MAX_FILE_BYTES as usize)?;

        let chunks = chunks::find(&mut reader, range.clone(), &PARTS)?;
        let info = find(&chunks, INFO)?;
        CartridgeError::check_size("description", info.length, MAX_INFO_BYTES)?;
        // The version is checked first, since another version may have other parts.
        let (info, saving) = parse_description(&info.read(&mut reader)?)?;
        if chunks.len() < PARTS.len() {
            return Err(CartridgeError::Stripped);
        }
        Ok(Self { reader, range, chunks, info, saving })
    }

    /// The description.
    pub fn info(&self) -> &Info {
        &self.info
    }

    /// The label alone, as a PNG.
    pub fn label(&mut self) -> Result<Vec<u8>, CartridgeError> {
        self.part(LABEL)
    }

    /// Checks the checksum, and inflates the program and the project's files. Their names are untrusted.
    pub fn contents(&mut self) -> Result<(Cartridge, MemoryFiles), CartridgeError> {
        let (info, label) = (self.part(INFO)?, self.part(LABEL)?);
        let (program, project) = (self.part(PROGRAM)?, self.part(PROJECT)?);
        if self.part(CHECKSUM)? != checksum([&info, &label, &program, &project]) {
            return Err(CartridgeError::Damaged("its checksum is wrong"));
        }
        let program = inflate("program", &program)?;
        let project = archive::decode(&inflate("project", &project)?, &program)?;
        Ok((Cartridge::new(self.info.clone(), program).with_saving(self.saving.clone()), project))
    }

    /// The whole PNG, without any executable round it.
    pub fn bytes(&mut self) -> Result<Vec<u8>, CartridgeError> {
        let mut bytes = vec![0; (self.range.end - self.range.start) as usize];
        self.reader.seek(SeekFrom::Start(self.range.start))?;
        self.reader.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    fn part(&mut self, name: Name) -> Result<Vec<u8>, CartridgeError> {
        find(&self.chunks, name)?.read(&mut self.reader)
    }
}

fn find(chunks: &[Chunk], name: Name) -> Result<Chunk, CartridgeError> {
    chunks.iter().copied().find(|chunk| chunk.name == name).ok_or(CartridgeError::Stripped)
}

fn parse_description(data: &[u8]) -> Result<(Info, Saving), CartridgeError> {
    let (version, text) = data.split_first_chunk().ok_or(CartridgeError::CUT_SHORT)?;
    let version = u16::from_be_bytes(*version);
    if version != VERSION {
        return Err(CartridgeError::Version(version));
    }

    let info: Info = toml::from_slice(text)
        .map_err(|_| CartridgeError::Damaged("its description is unreadable, or names an unknown machine"))?;
    let saving = toml::from_slice(text).ok().filter(Saving::is_within_limit);
    let saving = saving.ok_or(CartridgeError::Damaged("its saved variables are unreadable, or past the limit"))?;
    Ok((info.cleaned(), saving))
}
