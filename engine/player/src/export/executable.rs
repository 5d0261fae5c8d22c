//! The little that is needed of executables' headers.

use super::Target;

/// In a Windows executable: where the offset of its `PE` header is, and in that header the processor and subsystem.
const PE_OFFSET: usize = 0x3c;
const PE_MACHINE: usize = 4;
const PE_SUBSYSTEM: usize = 0x5c;
/// The subsystem of a program for which Windows opens no console.
const WINDOWS_GUI: u16 = 2;

const ELF_MACHINE: usize = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Processor {
    X86_64,
    Arm64,
    Other,
}

/// What an executable runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Platform {
    pub target: Target,
    pub processor: Processor,
}

impl Platform {
    /// `None` for a file that is no executable.
    pub fn of(file: &[u8]) -> Option<Self> {
        let (target, machine) = match file {
            [0x7f, b'E', b'L', b'F', ..] => (Target::Linux, word(file, ELF_MACHINE)?),
            [b'M', b'Z', ..] => (Target::Windows, word(file, pe_header(file)? + PE_MACHINE)?),
            [0xcf, 0xfa, 0xed, 0xfe, ..] => (Target::MacOs, word(file, 4)?),
            _ => return None,
        };

        let processor = match (target, machine) {
            (Target::Linux, 62) | (Target::Windows, 0x8664) | (Target::MacOs, 7) => Processor::X86_64,
            (Target::Linux, 183) | (Target::Windows, 0xaa64) | (Target::MacOs, 12) => Processor::Arm64,
            _ => Processor::Other,
        };
        Some(Self { target, processor })
    }
}

/// Keeps Windows from opening a console behind the program. Any other executable is left as it is.
pub fn hide_console(file: &mut [u8]) {
    if let Some(header) = pe_header(file) {
        file[header + PE_SUBSYSTEM..][..2].copy_from_slice(&WINDOWS_GUI.to_le_bytes());
    }
}

/// Where the `PE` header is, if the file has a whole one.
fn pe_header(file: &[u8]) -> Option<usize> {
    let offset = u32::from_le_bytes(*file.get(PE_OFFSET..)?.first_chunk()?) as usize;
    let header = file.get(offset..)?;
    (file.starts_with(b"MZ") && header.starts_with(b"PE\0\0") && header.len() >= PE_SUBSYSTEM + 2).then_some(offset)
}

fn word(file: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*file.get(at..)?.first_chunk()?))
}
