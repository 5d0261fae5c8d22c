//! PNG's framing. Chunks are found by seeking, so that one can be read without the others.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use super::CartridgeError;

pub const SIGNATURE: [u8; 8] = *b"\x89PNG\r\n\x1a\n";
/// Where the chunk after `IHDR` starts, in every PNG.
pub const AFTER_HEADER: usize = SIGNATURE.len() + 12 + 13;
/// The size of the `IEND` chunk.
pub const END_BYTES: usize = 12;

pub type Name = [u8; 4];

/// Where a chunk's data lies.
#[derive(Clone, Copy)]
pub struct Chunk {
    pub name: Name,
    pub length: usize,
    start: u64,
}

impl Chunk {
    pub fn read(self, reader: &mut (impl Read + Seek)) -> Result<Vec<u8>, CartridgeError> {
        let (mut data, mut stored_crc) = (vec![0; self.length], [0; 4]);
        reader.seek(SeekFrom::Start(self.start))?;
        reader.read_exact(&mut data)?;
        reader.read_exact(&mut stored_crc)?;
        if crc(self.name, &data) == stored_crc {
            Ok(data)
        } else {
            Err(CartridgeError::Damaged("a chunk's checksum is wrong"))
        }
    }
}

/// The first chunk of each `wanted` name in the PNG that lies at `range`.
pub fn find(reader: &mut (impl Read + Seek), range: Range<u64>, wanted: &[Name]) -> Result<Vec<Chunk>, CartridgeError> {
    let mut found: Vec<Chunk> = Vec::new();
    let mut position = reader.seek(SeekFrom::Start(range.start + SIGNATURE.len() as u64))?;
    loop {
        let (mut length, mut name) = ([0; 4], [0; 4]);
        reader.read_exact(&mut length)?;
        reader.read_exact(&mut name)?;
        let (length, start) = (u32::from_be_bytes(length), position + 8);
        position = start + u64::from(length) + 4;
        if position > range.end {
            return Err(CartridgeError::CUT_SHORT);
        }
        if name == *b"IEND" {
            return Ok(found);
        }
        if wanted.contains(&name) && found.iter().all(|chunk| chunk.name != name) {
            found.push(Chunk { name, length: length as usize, start });
        }
        reader.seek_relative(i64::from(length) + 4)?;
    }
}

pub fn append(png: &mut Vec<u8>, name: Name, data: &[u8]) {
    png.extend((data.len() as u32).to_be_bytes());
    png.extend(name);
    png.extend_from_slice(data);
    png.extend(crc(name, data));
}

fn crc(name: Name, data: &[u8]) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&name);
    hasher.update(data);
    hasher.finalize().to_be_bytes()
}
