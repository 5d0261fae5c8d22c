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
//! - The lengths below suit a device that fetches as we ask it to. One that fetches more at a time gets
//!   longer ones: see [`Lengths`].
//! - After running dry the reader waits for a reserve, so that one late tick makes one gap and not many.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cartwheel_machine::FRAME_RATE;
use rtrb::{Consumer, Producer, RingBuffer};
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Adjustable, Async, FixedAsync, Resampler, SincInterpolationParameters, WindowFunction};

/// The most that is ever queued.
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

/// The fetch that a device is asked to make, and the largest that is made room for.
const USUAL_FETCH_SECONDS: f64 = 0.0125;
const MAX_FETCH_SECONDS: f64 = 0.4;
/// A large fetch is remembered for at least this long.
const FETCH_MEMORY_SECONDS: f64 = 5.0;

/// The queue's lengths in seconds, for the size of fetch that the device really makes.
struct Lengths {
    capacity: f64,
    reserve: f64,
    resume: f64,
}

impl Lengths {
    fn for_fetch(seconds: f64) -> Self {
        let excess = (seconds.min(MAX_FETCH_SECONDS) - USUAL_FETCH_SECONDS).max(0.0);
        // With few fetches to watch, the next may come up to a whole tick earlier in the saw-tooth than any of them.
        let margin = excess.min(1.0 / f64::from(FRAME_RATE));
        Self {
            capacity: CAPACITY_SECONDS + excess + 2.0 * margin,
            reserve: RESERVE_SECONDS + margin,
            resume: RESUME_SECONDS + excess + margin,
        }
    }
}

/// Makes a queue for a device that takes `rate` samples a second.
pub(super) fn queue(rate: u32) -> (Writer, Reader) {
    let rate = f64::from(rate);
    let (producer, consumer) = RingBuffer::new((Lengths::for_fetch(MAX_FETCH_SECONDS).capacity * rate) as usize);
    let fetch = Arc::new(AtomicUsize::new(0));
    let smoother =
        Smoother { last: 0.0, offset: 0.0, decay: (-1.0 / (FADE_SECONDS * rate)).exp() as f32, is_cut: false };
    let writer = Writer {
        ring: producer,
        rate,
        fetch: fetch.clone(),
        resampler: None,
        lengths: VecDeque::new(),
        nudge: 0.0,
        drift: 0.0,
        gain: 0.0,
        smoother,
    };
    let resume_length = (RESUME_SECONDS * rate) as usize;
    (writer, Reader { ring: consumer, rate, fetch, recent: None, resume_length, is_dry: true, smoother })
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
    /// The device's largest recent fetch, in samples.
    fetch: Arc<AtomicUsize>,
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
        let lengths = Lengths::for_fetch(self.fetch.load(Ordering::Relaxed) as f64 / self.rate);
        let before = self.length();

        for sample in resampled {
            self.gain = gain + (self.gain - gain) * self.smoother.decay;
            if self.length() >= (lengths.capacity * self.rate) as usize {
                self.smoother.is_cut = true;
                break;
            }
            let _ = self.ring.push(self.smoother.next(sample * self.gain));
        }
        self.steer(before, &lengths);
    }

    /// Keeps the queue's swing clear of both ends of the ring, with room for a late tick and for a late device.
    fn steer(&mut self, before: usize, lengths: &Lengths) {
        if self.lengths.len() == WATCHED_FRAMES {
            self.lengths.pop_front();
        }
        self.lengths.push_back((before, self.length()));
        let (low, high) =
            self.lengths.iter().fold((before, 0), |(low, high), frame| (frame.0.min(low), frame.1.max(high)));
        let spare = lengths.capacity - (high - low) as f64 / self.rate;
        let error = lengths.reserve.min(MAX_RESERVE_SHARE * spare) - low as f64 / self.rate;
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
    rate: f64,
    fetch: Arc<AtomicUsize>,
    /// The largest fetch of the present stretch of time, and the samples fetched in it. `None` before the first.
    recent: Option<(usize, usize)>,
    resume_length: usize,
    is_dry: bool,
    smoother: Smoother,
}

impl Reader {
    /// Notes that the device is about to take so many samples at once.
    pub(super) fn begin_fetch(&mut self, samples: usize) {
        // The first fetch fills the device's whole buffer, and says nothing of the others.
        let Some((largest, total)) = &mut self.recent else {
            self.recent = Some((0, 0));
            return;
        };
        *largest = samples.max(*largest);
        *total += samples;

        let mut fetch = self.fetch.load(Ordering::Relaxed).max(samples);
        if *total as f64 >= FETCH_MEMORY_SECONDS * self.rate {
            fetch = *largest;
            self.recent = Some((0, 0));
        }

        self.fetch.store(fetch, Ordering::Relaxed);
        self.resume_length = (Lengths::for_fetch(fetch as f64 / self.rate).resume * self.rate) as usize;
    }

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
mod tests;
