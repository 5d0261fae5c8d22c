//! A cartridge at the end of an executable.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

/// The last bytes of a bundle; the last of them is the version of this layout.
const MARK: [u8; 16] = *b"CARTWHEEL GAME\0\x01";
const TRAILER_BYTES: u64 = 8 + MARK.len() as u64;

/// Writes `executable` followed by a cartridge file, which [`CartridgeFile`](super::CartridgeFile) finds there.
pub fn append_to_executable(executable: &mut impl Read, cartridge: &[u8], out: &mut impl Write) -> io::Result<()> {
    io::copy(executable, out)?;
    out.write_all(cartridge)?;
    out.write_all(&(cartridge.len() as u64).to_be_bytes())?;
    out.write_all(&MARK)
}

/// Where the cartridge lies in a file of `size` bytes, if the file is a bundle.
pub fn locate(reader: &mut (impl Read + Seek), size: u64) -> io::Result<Option<Range<u64>>> {
    let Some(end) = size.checked_sub(TRAILER_BYTES) else { return Ok(None) };
    let (mut length, mut mark) = ([0; 8], [0; MARK.len()]);
    reader.seek(SeekFrom::Start(end))?;
    reader.read_exact(&mut length)?;
    reader.read_exact(&mut mark)?;
    Ok(end.checked_sub(u64::from_be_bytes(length)).filter(|_| mark == MARK).map(|start| start..end))
}
