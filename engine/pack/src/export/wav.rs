//! Sound.

use std::io::{self, Seek, Write};

use hound::{SampleFormat, WavSpec};

/// Streams 16-bit mono samples into a WAV file.
pub struct WavWriter<W: Write + Seek>(hound::WavWriter<W>);

impl<W: Write + Seek> WavWriter<W> {
    /// The most samples that fit: a WAV's header counts its bytes in 32 bits.
    const MAX_SAMPLES: usize = (u32::MAX as usize - 44) / 2;

    /// Starts a file of `rate` samples a second.
    pub fn new(out: W, rate: u32) -> io::Result<Self> {
        let spec = WavSpec { channels: 1, sample_rate: rate, bits_per_sample: 16, sample_format: SampleFormat::Int };
        hound::WavWriter::new(out, spec).map(Self).map_err(io_error)
    }

    /// Adds samples.
    pub fn push(&mut self, samples: &[i16]) -> io::Result<()> {
        if self.0.len() as usize + samples.len() > Self::MAX_SAMPLES {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, "a WAV file cannot hold more than 4 GiB"));
        }
        samples.iter().try_for_each(|&sample| self.0.write_sample(sample)).map_err(io_error)
    }

    /// Writes the length into the header.
    pub fn finish(self) -> io::Result<()> {
        self.0.finalize().map_err(io_error)
    }
}

fn io_error(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}
