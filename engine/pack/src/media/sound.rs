//! A WAV file as mono samples at a machine's rate.

use std::ops::RangeInclusive;

use cartwheel_source::Diagnostics;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters, SincInterpolationType, WindowFunction};

use super::Media;
use super::wav::Wav;
use crate::manifest::PathValue;

const RATES: RangeInclusive<u32> = 1000..=768_000;
/// The most samples in a channel of a WAV file, and after resampling.
const MAX_SAMPLES: usize = 24 << 20;

/// Reads a sound as samples of `bits` bits at `rate`, unsigned: silence is half way up.
pub fn read(media: &Media<'_>, file: &PathValue, rate: u32, bits: u32) -> Result<Vec<u16>, Diagnostics> {
    let bytes = media.read(file)?.bytes;
    let wav = Wav::parse(&bytes).map_err(|cause| media.error(file, cause))?;
    if !RATES.contains(&wav.rate) {
        return Err(media.error(file, format!("its rate of {} Hz is outside the limits of {RATES:?}", wav.rate)));
    }
    let ratio = f64::from(rate) / f64::from(wav.rate);
    let longest = (wav.mono().len() as f64 * ratio.max(1.0)) as usize;
    match longest {
        0 => return Err(media.error(file, "the WAV file has no samples")),
        1..=MAX_SAMPLES => media.charge(file, longest)?,
        _ => return Err(media.error(file, format!("the sound is longer than the limit of {MAX_SAMPLES} samples"))),
    }
    let mut samples: Vec<f64> = wav.mono().collect();
    if wav.rate != rate {
        samples = resample(&samples, ratio).map_err(|cause| media.error(file, cause))?;
    }
    let half = f64::from(1 << (bits - 1));
    Ok(samples.iter().map(|sample| (sample * half + half).round().clamp(0.0, 2.0 * half - 1.0) as u16).collect())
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
