//! Reading WAV files that are not compressed.
//!
//! `hound` writes ours, but refuses ordinary files: 64-bit floats, the telephone codings, and the
//! unknown lengths that a program leaves when it writes to a pipe.

use super::sound::{SoundError, mean};

/// The samples of a WAV file, not yet decoded.
pub struct Wav<'a> {
    pub rate: u32,
    channels: usize,
    sample_bytes: usize,
    decode: fn(&[u8]) -> f64,
    data: &'a [u8],
}

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const EXTENSIBLE: u16 = 0xfffe;

impl<'a> Wav<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, SoundError> {
        if !(bytes.starts_with(b"RIFF") || bytes.starts_with(b"RF64")) || bytes.get(8..12) != Some(b"WAVE") {
            return Err(SoundError::Unknown);
        }

        let lacks = |what: &str| SoundError::Damaged(format!("the WAV file has no {what}"));
        let chunk = |wanted: &[u8; 4]| chunks(&bytes[12..]).find(|(name, _)| *name == wanted).map(|(_, data)| data);
        let format = chunk(b"fmt ").filter(|format| format.len() >= 16).ok_or_else(|| lacks("format"))?;
        let data = chunk(b"data").ok_or(SoundError::Empty)?;

        let half = |at: usize| format.get(at..at + 2).map_or(0, |half| u16::from_le_bytes([half[0], half[1]]));
        let coding = if half(0) == EXTENSIBLE { half(24) } else { half(0) };
        let (channels, rate) = (usize::from(half(2)), u32::from(half(4)) | u32::from(half(6)) << 16);
        let sample_bytes = usize::from(half(12)).checked_div(channels).ok_or_else(|| lacks("channels"))?;

        let decode: fn(&[u8]) -> f64 = match (coding, sample_bytes) {
            (PCM, 1) => |sample| (f64::from(sample[0]) - 128.0) / 128.0,
            (PCM, 2..=4) => |sample| f64::from(i32::from_le_bytes(high_bytes(sample))) / 2f64.powi(31),
            (FLOAT, 4) => |sample| f32::from_le_bytes(high_bytes(sample)).into(),
            (FLOAT, 8) => |sample| f64::from_le_bytes(high_bytes(sample)),
            (A_LAW, 1) => |sample| a_law(sample[0]),
            (MU_LAW, 1) => |sample| mu_law(sample[0]),
            _ if channels > 2 => return Err(SoundError::Damaged(format!("it is compressed in {channels} channels"))),
            _ => return Err(SoundError::Coding(coding)),
        };
        Ok(Self { rate, channels, sample_bytes, decode, data })
    }

    /// The mean of the channels at each instant, from -1 to 1.
    pub fn mono(&self) -> impl ExactSizeIterator<Item = f64> {
        let instants = self.data.chunks_exact(self.channels * self.sample_bytes);
        instants.map(|instant| mean(instant.chunks_exact(self.sample_bytes).map(self.decode)))
    }
}

/// Each chunk's name and data. One whose length runs past the end has what is there.
fn chunks(mut rest: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
    std::iter::from_fn(move || {
        let (name, after_name) = rest.split_first_chunk()?;
        let (length, body) = after_name.split_first_chunk()?;
        let length = (u32::from_le_bytes(*length) as usize).min(body.len());
        rest = body.get(length.next_multiple_of(2)..).unwrap_or_default();
        Some((name, &body[..length]))
    })
}

/// A little-endian sample widened to `N` bytes, with zeros below it.
fn high_bytes<const N: usize>(sample: &[u8]) -> [u8; N] {
    let mut bytes = [0; N];
    bytes[N - sample.len()..].copy_from_slice(sample);
    bytes
}

/// ITU-T G.711.
fn a_law(code: u8) -> f64 {
    let code = code ^ 0x55;
    let (segment, step) = (code >> 4 & 7, i32::from(code & 15) * 16 + 8);
    let size = if segment == 0 { step } else { (step + 256) << (segment - 1) };
    f64::from(if code & 128 == 0 { -size } else { size }) / 32768.0
}

/// ITU-T G.711.
fn mu_law(code: u8) -> f64 {
    let code = !code;
    let size = ((i32::from(code & 15) * 8 + 132) << (code >> 4 & 7)) - 132;
    f64::from(if code & 128 == 0 { size } else { -size }) / 32768.0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A streamed file, with unknown lengths and a chunk of odd length before its samples.
    fn decode(coding: u16, sample: &[u8]) -> Result<Vec<f64>, SoundError> {
        let format = [coding, 1, 8000, 0, 0, 0, sample.len() as u16, 8 * sample.len() as u16].map(u16::to_le_bytes);
        let (start, middle) = (b"RIFF\xff\xff\xff\xffWAVEfmt \x10\0\0\0", b"note\x01\0\0\0x\0data\xff\xff\xff\xff");
        Wav::parse(&[start, format.as_flattened(), middle, sample].concat()).map(|wav| wav.mono().collect())
    }

    #[test]
    fn every_coding_gives_its_value() {
        for (coding, sample, value) in [
            (PCM, &[64][..], -0.5),
            (PCM, &[0, 0xc0], -0.5),
            (PCM, &[0, 0, 0x40], 0.5),
            (PCM, &[0, 0, 0, 0x40], 0.5),
            (FLOAT, &0.25f32.to_le_bytes(), 0.25),
            (FLOAT, &f32::NAN.to_le_bytes(), 0.0),
            (FLOAT, &7f64.to_le_bytes(), 1.0),
            (A_LAW, &[0xaa], 32256.0 / 32768.0),
            (MU_LAW, &[0], -32124.0 / 32768.0),
        ] {
            assert_eq!(decode(coding, sample), Ok(vec![value]), "{coding} {sample:?}");
        }
        assert_eq!(decode(0x11, &[0]), Err(SoundError::Coding(0x11)));
    }
}
