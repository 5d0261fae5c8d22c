//! A sound file as mono samples at a machine's rate.

use std::ops::RangeInclusive;

use cartwheel_source::Diagnostics;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters, SincInterpolationType, WindowFunction};

use super::foreign::Foreign;
use super::wav::Wav;
use super::{Media, compressed, midi};
use crate::manifest::PathValue;

const RATES: RangeInclusive<u32> = 1000..=768_000;
/// The most samples in a channel of a file, and after resampling.
pub const MAX_SAMPLES: usize = 24 << 20;

/// Why a sound cannot be used. Its text completes "cannot use FILE: ...".
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum SoundError {
    #[error("it is not a WAV, Ogg Vorbis, MP3, FLAC or AIFF file")]
    Unknown,
    #[error("it is {0}; {1}")]
    Foreign(&'static str, &'static str),
    #[error("the WAV file is compressed (coding {0:#x}); save it as plain PCM")]
    Coding(u16),
    #[error("the sound is damaged: {0}")]
    Damaged(String),
    #[error("the file has no samples")]
    Empty,
    #[error("its rate of {0} Hz is outside the limits of {RATES:?}")]
    Rate(u32),
    #[error("its rate changes on the way; export it again as one recording")]
    ChangingRate,
    #[error("the sound is longer than the limit of {MAX_SAMPLES} samples")]
    TooLong,
}

/// A file's sound with its channels mixed.
pub struct Recording {
    pub rate: u32,
    /// From -1 to 1.
    pub samples: Vec<f64>,
    /// False if a part was damaged or missing.
    pub is_whole: bool,
}

/// Reads a sound as samples of `bits` bits at `rate`, unsigned: silence is half way up.
pub fn read(media: &Media<'_>, file: &PathValue, rate: u32, bits: u32) -> Result<Vec<u16>, Diagnostics> {
    let refusal = |cause: SoundError| media.error(file, cause);
    let recording = decode(&file.path, &media.read(file)?.bytes).map_err(refusal)?;
    if recording.samples.is_empty() {
        return Err(refusal(SoundError::Empty));
    }
    if !RATES.contains(&recording.rate) {
        return Err(refusal(SoundError::Rate(recording.rate)));
    }
    if !recording.is_whole {
        media.warn(file, "a part of the sound is damaged or missing, and was left out");
    }

    let ratio = f64::from(rate) / f64::from(recording.rate);
    let longest = (recording.samples.len() as f64 * ratio.max(1.0)) as usize;
    if longest > MAX_SAMPLES {
        return Err(refusal(SoundError::TooLong));
    }
    media.charge(file, longest)?;

    let mut samples = recording.samples;
    if recording.rate != rate {
        samples = resample(&samples, ratio).map_err(|cause| media.error(file, cause))?;
    }

    let half = f64::from(1 << (bits - 1));
    let level = |sample: &f64| (sample * half + half).round().clamp(0.0, 2.0 * half - 1.0) as u16;
    Ok(samples.iter().map(level).collect())
}

fn decode(name: &str, bytes: &[u8]) -> Result<Recording, SoundError> {
    match Wav::parse(bytes) {
        Ok(wav) if wav.mono().len() > MAX_SAMPLES => Err(SoundError::TooLong),
        Ok(wav) => Ok(Recording { rate: wav.rate, samples: wav.mono().collect(), is_whole: true }),
        Err(SoundError::Coding(coding)) => compressed::decode(bytes)
            .map_err(|error| if error == SoundError::Unknown { SoundError::Coding(coding) } else { error }),
        Err(SoundError::Unknown) if midi::is_midi(bytes) => {
            Err(SoundError::Foreign("a MIDI file, which has notes and no sound", "export it as WAV"))
        }
        // The decoder looks far into a file for something like an MP3, and might find it in a module's samples.
        Err(SoundError::Unknown) => match Foreign::of(name, bytes) {
            Some(foreign) => Err(SoundError::Foreign(foreign.what, foreign.advice)),
            None => compressed::decode(bytes),
        },
        Err(error) => Err(error),
    }
}

/// The channels of one instant as one sample from -1 to 1.
pub fn mean(channels: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = channels.len() as f64;
    let mean = channels.sum::<f64>() / count;
    if mean.is_nan() { 0.0 } else { mean.clamp(-1.0, 1.0) }
}

/// Samples from [`read`] as they sound.
pub fn to_pcm(samples: impl IntoIterator<Item = u16>, bits: u32) -> Vec<i16> {
    samples.into_iter().map(|sample| (sample << (16 - bits) ^ 0x8000) as i16).collect()
}

/// In double precision, so that processors' different vector units do not show in the result.
fn resample(samples: &[f64], ratio: f64) -> Result<Vec<f64>, Box<dyn std::error::Error>> {
    // The filter spans the same number of output samples however far the rate falls.
    let taps = 64 * (ratio.recip().ceil() as usize).min(64);
    let filter = SincInterpolationParameters::new(taps, WindowFunction::BlackmanHarris2)
        .interpolation(SincInterpolationType::Linear);
    let mut resampler = Async::<f64>::new_sinc(ratio, 1.0, &filter, 4 * taps, 1, FixedAsync::Input)?;
    let input = InterleavedSlice::new(samples, 1, samples.len())?;
    Ok(resampler.process_all(&input, samples.len(), None)?.take_data())
}
