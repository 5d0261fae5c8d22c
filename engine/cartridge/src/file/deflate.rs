//! A compressed part: its inflated size, then a zlib stream.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::bufread::ZlibDecoder;
use flate2::write::ZlibEncoder;

use super::{CartridgeError, MAX_INFLATED_BYTES};

pub fn deflate(part: &'static str, bytes: &[u8]) -> Result<Vec<u8>, CartridgeError> {
    CartridgeError::check_size(part, bytes.len(), MAX_INFLATED_BYTES)?;
    Ok(compress((bytes.len() as u32).to_be_bytes().into(), bytes, effort(bytes)?)?)
}

/// Small parts are packed hard and large ones quickly. A large one that samples show to be compressed
/// already, as image files are, is only stored.
fn effort(bytes: &[u8]) -> std::io::Result<Compression> {
    const SMALL: usize = 512 << 10;
    const MIDDLING: usize = 4 << 20;
    if bytes.len() <= MIDDLING {
        return Ok(Compression::new(if bytes.len() <= SMALL { 6 } else { 2 }));
    }
    let samples: Vec<u8> = bytes.chunks(256 << 10).flat_map(|stretch| stretch.iter().take(8 << 10)).copied().collect();
    let shrinks = compress(Vec::new(), &samples, Compression::fast())?.len() < samples.len() / 20 * 19;
    Ok(if shrinks { Compression::fast() } else { Compression::none() })
}

fn compress(out: Vec<u8>, bytes: &[u8], effort: Compression) -> std::io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(out, effort);
    encoder.write_all(bytes)?;
    encoder.finish()
}

pub fn inflate(part: &'static str, data: &[u8]) -> Result<Vec<u8>, CartridgeError> {
    /// Deflate cannot shrink anything by more than this factor.
    const BEST_RATIO: usize = 1032;
    let (size, stream) = data.split_first_chunk().ok_or(CartridgeError::CUT_SHORT)?;
    let size = u32::from_be_bytes(*size) as usize;
    CartridgeError::check_size(part, size, MAX_INFLATED_BYTES)?;
    let mut bytes = Vec::with_capacity(size.min(stream.len().saturating_mul(BEST_RATIO)));
    match ZlibDecoder::new(stream).take(size as u64 + 1).read_to_end(&mut bytes) {
        Ok(read) if read == size => Ok(bytes),
        _ => Err(CartridgeError::Damaged("a part does not inflate to its stated size")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_that_lies_about_its_size_is_refused() {
        let mut data = deflate("program", &[7; 5000]).unwrap();
        assert_eq!(inflate("program", &data).unwrap(), [7; 5000]);
        for (size, words) in [(4999, "stated size"), (5001, "stated size"), (u32::MAX, "limit of 128 MiB")] {
            data[..4].copy_from_slice(&size.to_be_bytes());
            assert!(inflate("program", &data).unwrap_err().to_string().contains(words));
        }
    }
}
