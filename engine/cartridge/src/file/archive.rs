//! A project's files as one run of bytes.

use cartwheel_source::MemoryFiles;

use super::{CartridgeError, MAX_INFLATED_BYTES};

/// The length that marks a file which is a stretch of the program, so that a ROM is not stored twice.
const IN_PROGRAM: usize = u32::MAX as usize;
/// A stored form that wraps a file has a header shorter than this.
const LONGEST_HEADER: usize = 16;
const MAX_FILES: usize = 10_000;

pub fn encode(files: &MemoryFiles, program: &[u8]) -> Result<Vec<u8>, CartridgeError> {
    check_totals(files.0.len(), files.0.values().map(Vec::len).sum())?;
    let mut out = Vec::new();
    for (name, bytes) in &files.0 {
        put_number(&mut out, name.len());
        out.extend(name.bytes());
        let starts_here = |&start: &usize| program.get(start..).is_some_and(|rest| rest.starts_with(bytes));
        if let Some(start) = (0..LONGEST_HEADER).find(starts_here) {
            [IN_PROGRAM, start, bytes.len()].into_iter().for_each(|number| put_number(&mut out, number));
        } else {
            put_number(&mut out, bytes.len());
            out.extend_from_slice(bytes);
        }
    }
    Ok(out)
}

pub fn decode(mut archive: &[u8], program: &[u8]) -> Result<MemoryFiles, CartridgeError> {
    let (mut files, mut total) = (MemoryFiles::default(), 0);
    while !archive.is_empty() {
        let length = take_number(&mut archive)?;
        let name = archive.split_off(..length).and_then(|name| str::from_utf8(name).ok());
        let name = name.ok_or(CartridgeError::Damaged("a file's name is unreadable"))?;
        let bytes = match take_number(&mut archive)? {
            IN_PROGRAM => {
                let (start, length) = (take_number(&mut archive)?, take_number(&mut archive)?);
                program.get(start..start.saturating_add(length))
            }
            length => archive.split_off(..length),
        };
        let bytes = bytes.ok_or(CartridgeError::CUT_SHORT)?;
        total += bytes.len();
        check_totals(files.0.len() + 1, total)?;
        if files.0.insert(name.to_owned(), bytes.to_vec()).is_some() {
            return Err(CartridgeError::Damaged("two of its files have one name"));
        }
    }
    Ok(files)
}

fn check_totals(files: usize, bytes: usize) -> Result<(), CartridgeError> {
    if files > MAX_FILES {
        return Err(CartridgeError::TooManyFiles(MAX_FILES));
    }
    CartridgeError::check_size("project", bytes, MAX_INFLATED_BYTES)
}

fn put_number(out: &mut Vec<u8>, number: usize) {
    out.extend((number as u32).to_be_bytes());
}

fn take_number(archive: &mut &[u8]) -> Result<usize, CartridgeError> {
    let (number, rest) = archive.split_first_chunk().ok_or(CartridgeError::CUT_SHORT)?;
    *archive = rest;
    Ok(u32::from_be_bytes(*number) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rom_is_stored_once_and_any_damage_is_survived() {
        let program = [b"head".as_slice(), &[7; 1000]].concat();
        let files = MemoryFiles::default().with("rom", [7; 1000]).with("notes", "text");
        let archive = encode(&files, &program).unwrap();
        assert!(archive.len() < 50);
        assert_eq!(decode(&archive, &program).unwrap(), files);
        for (at, value) in (0..archive.len()).flat_map(|at| [(at, 1), (at, 200)]) {
            let mut damaged = archive.clone();
            damaged[at] ^= value;
            assert_ne!(decode(&damaged, &program).ok(), Some(files.clone()));
        }
    }
}
