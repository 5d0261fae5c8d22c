//! The queue between the tick and the device, held at a steady length by nudging the resampler.
//!
//! The tick writes a frame's samples 60 times a second, and the device fetches by a clock of its own,
//! so the queue's length is a saw-tooth that slowly drifts. The [`Writer`] watches the lowest and the
//! highest point of the last half second, and resamples a little faster or slower to keep both clear
//! of the ring's ends.
//!
//! - The [`Reader`] runs in the device's callback, so it never locks, waits or allocates.
//! - The rate never changes by more than [`MAX_NUDGE`], which cannot be heard.
//! - Wherever samples are missing or dropped, a [`Smoother`] joins the two sides, so nothing clicks.
//! - After running dry the reader waits for a reserve, so that one late tick makes one gap and not many.

use std::collections::VecDeque;

use cartwheel_machine::FRAME_RATE;
use rtrb::{Consumer, Producer, RingBuffer};
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Adjustable, Async, FixedAsync, Resampler, SincInterpolationParameters, WindowFunction};

/// The ring's size, and so the most that is ever queued.
const CAPACITY_SECONDS: f64 = 0.050;
/// The queue's troughs are held here, for a late tick, if that is no more than this share of the spare room.
const RESERVE_SECONDS: f64 = 0.0125;
const MAX_RESERVE_SHARE: f64 = 0.75;
/// After running dry, playing waits for this much.
const RESUME_SECONDS: f64 = 0.030;
/// The largest change of rate: a twelfth of a semitone.
const MAX_NUDGE: f64 = 0.005;
/// The error in length at which the whole nudge is used.
const FULL_NUDGE_SECONDS: f64 = 0.008;
/// The frames over which the shortest and longest queue are found.
const WATCHED_FRAMES: usize = 30;
/// How quickly a step in the signal is smoothed away.
const FADE_SECONDS: f64 = 0.002;

/// Makes a queue for a device that takes `rate` samples a second.
pub(super) fn queue(rate: u32) -> (Writer, Reader) {
    let rate = f64::from(rate);
    let (producer, consumer) = RingBuffer::new((CAPACITY_SECONDS * rate) as usize);
    let smoother =
        Smoother { last: 0.0, offset: 0.0, decay: (-1.0 / (FADE_SECONDS * rate)).exp() as f32, is_cut: false };
    let writer = Writer {
        ring: producer,
        rate,
        resampler: None,
        lengths: VecDeque::new(),
        nudge: 0.0,
        drift: 0.0,
        gain: 0.0,
        smoother,
    };
    (writer, Reader { ring: consumer, resume_length: (RESUME_SECONDS * rate) as usize, is_dry: true, smoother })
}

/// Joins a signal across a cut, so that it does not click.
#[derive(Clone, Copy)]
struct Smoother {
    last: f32,
    offset: f32,
    decay: f32,
    is_cut: bool,
}

impl Smoother {
    fn next(&mut self, sample: f32) -> f32 {
        if std::mem::take(&mut self.is_cut) {
            self.offset = self.last - sample;
        }
        // Stopping short of zero would end in denormals, which are slow.
        self.offset = if self.offset.abs() < 1e-6 { 0.0 } else { self.offset * self.decay };
        self.last = (sample + self.offset).clamp(-1.0, 1.0);
        self.last
    }
}

/// The tick's end of the queue.
pub(super) struct Writer {
    ring: Producer<f32>,
    rate: f64,
    resampler: Option<Async<f32>>,
    /// The queue's length before and after each of the last frames.
    lengths: VecDeque<(usize, usize)>,
    nudge: f64,
    /// The part of the nudge that makes up for the difference between the two clocks.
    drift: f64,
    gain: f32,
    smoother: Smoother,
}

impl Writer {
    /// Queues one frame's samples. Their count gives the machine's rate.
    pub(super) fn push_frame(&mut self, samples: &[i16], gain: f32) {
        let Some(resampled) = self.resample(samples) else { return };
        let before = self.length();
        for sample in resampled {
            self.gain = gain + (self.gain - gain) * self.smoother.decay;
            if self.ring.is_full() {
                self.smoother.is_cut = true;
                break;
            }
            let _ = self.ring.push(self.smoother.next(sample * self.gain));
        }
        self.steer(before);
    }

    /// Keeps the queue's swing clear of both ends of the ring, with room for a late tick and for a late device.
    fn steer(&mut self, before: usize) {
        if self.lengths.len() == WATCHED_FRAMES {
            self.lengths.pop_front();
        }
        self.lengths.push_back((before, self.length()));
        let (low, high) =
            self.lengths.iter().fold((before, 0), |(low, high), frame| (frame.0.min(low), frame.1.max(high)));
        let spare = CAPACITY_SECONDS - (high - low) as f64 / self.rate;
        let error = RESERVE_SECONDS.min(MAX_RESERVE_SHARE * spare) - low as f64 / self.rate;
        let wanted = (error / FULL_NUDGE_SECONDS).clamp(-1.0, 1.0) * MAX_NUDGE;
        // The drift is learnt slowly, and only from a queue that is near its target, not one that ran dry.
        if wanted.abs() < MAX_NUDGE {
            self.drift = (self.drift + wanted * 0.004).clamp(-MAX_NUDGE / 2.0, MAX_NUDGE / 2.0);
        }
        self.nudge += ((wanted + self.drift).clamp(-MAX_NUDGE, MAX_NUDGE) - self.nudge) * 0.1;
    }

    fn length(&self) -> usize {
        self.ring.buffer().capacity() - self.ring.slots()
    }

    fn resample(&mut self, samples: &[i16]) -> Option<Vec<f32>> {
        if samples.is_empty() {
            return None;
        }
        if self.resampler.as_ref().is_none_or(|resampler| resampler.input_frames_next() != samples.len()) {
            let ratio = self.rate / (samples.len() as f64 * f64::from(FRAME_RATE));
            let filter = SincInterpolationParameters::new(64, WindowFunction::Blackman2);
            self.resampler =
                Async::new_sinc(ratio, 1.0 + 2.0 * MAX_NUDGE, &filter, samples.len(), 1, FixedAsync::Input).ok();
            self.smoother.is_cut = true;
        }
        let resampler = self.resampler.as_mut()?;
        resampler.set_resample_ratio_relative(1.0 + self.nudge, true).ok()?;
        let samples: Vec<f32> = samples.iter().map(|&sample| f32::from(sample) / 32_768.0).collect();
        let input = InterleavedSlice::new(&samples, 1, samples.len()).ok()?;
        Some(resampler.process(&input, None).ok()?.take_data())
    }
}

/// The device's end of the queue.
pub(super) struct Reader {
    ring: Consumer<f32>,
    resume_length: usize,
    is_dry: bool,
    smoother: Smoother,
}

impl Reader {
    /// The next sample, fading to silence while there is none.
    pub(super) fn next_sample(&mut self) -> f32 {
        let is_waiting = self.is_dry && self.ring.slots() < self.resume_length;
        let sample = if is_waiting { None } else { self.ring.pop().ok() };
        self.smoother.is_cut = self.is_dry != sample.is_none();
        self.is_dry = sample.is_none();
        self.smoother.next(sample.unwrap_or(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RATE: u32 = 48_000;

    /// Plays a tone for 40 simulated seconds. Gives how often the queue ran dry after the first two,
    /// and the largest step between samples.
    fn simulate((display_rate, fetches): (f64, u32), clock_error: f64, stalls: bool) -> (u32, f32) {
        let (mut writer, mut reader) = queue(RATE);
        let (mut frames, mut periods, mut gaps, mut last, mut largest_step) = (0u32, 0u32, 0, 0.0f32, 0.0f32);
        for shown in 0..(40.0 * display_rate) as u32 {
            let now = f64::from(shown) / display_rate;
            while f64::from(periods) < now * f64::from(fetches) * (1.0 + clock_error) {
                periods += 1;
                for _ in 0..RATE / fetches {
                    let (was_dry, sample) = (reader.is_dry, reader.next_sample());
                    gaps += u32::from(reader.is_dry && !was_dry && now > 2.0);
                    largest_step = largest_step.max((sample - last).abs());
                    last = sample;
                }
            }
            while f64::from(frames) < now * 60.0 && !(stalls && now % 5.0 > 4.7) {
                let phase = |index: u32| f64::from(frames * 735 + index) * 220.0 / 44_100.0 * std::f64::consts::TAU;
                writer
                    .push_frame(&(0..735).map(|index| (phase(index).sin() * 16_000.0) as i16).collect::<Vec<_>>(), 1.0);
                frames += 1;
            }
        }
        (gaps, largest_step)
    }

    /// The tone itself moves by up to 0.0141 a sample.
    const SMOOTH: f32 = 0.026;

    #[test]
    fn a_tone_is_unbroken_on_any_display_with_a_fast_or_slow_device() {
        // Only where the device fetches 100 times a second does a display below 53 Hz hold up the ticks.
        for rates in [(50.0, 100), (60.0, 100), (144.0, 100), (59.94, 80), (60.0, 80), (75.0, 80), (144.0, 80)] {
            for clock_error in [-0.002, 0.0, 0.002] {
                let (gaps, step) = simulate(rates, clock_error, false);
                assert!(gaps == 0 && step < SMOOTH, "{rates:?}, {clock_error}: {gaps} gaps, step {step}");
            }
        }
    }

    #[test]
    fn running_dry_and_overflowing_do_not_click() {
        let (gaps, step) = simulate((60.0, 80), 0.0, true);
        assert!(gaps >= 7 && step < SMOOTH, "{gaps} gaps, step {step}");
    }
}
