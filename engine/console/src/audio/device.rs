//! Keeping a sound device open, on a thread of its own because opening one can block.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::time::{Duration, Instant};

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, Device, ErrorKind, FromSample, SampleFormat, SizedSample, Stream, StreamConfig};

use super::queue::{Reader, Writer, queue};

/// How often a missing device is looked for.
const RETRY_INTERVAL: Duration = Duration::from_secs(1);
/// A sleeping device may take a few seconds to make its first call.
const WAKING_TIME: Duration = Duration::from_secs(4);
/// A stream that makes no call for this long after an error is lost.
const RECOVERY_TIME: Duration = Duration::from_millis(100);
/// The device is asked to fetch this many times a second. More often, it runs dry on a busy computer;
/// less often, each fetch takes too much of the queue. On Apple's systems ticks wait for a slow display, which takes more.
const PERIODS_A_SECOND: u32 = if cfg!(target_vendor = "apple") { 100 } else { 80 };

/// Gives the writing end of a new queue each time a device has been opened.
pub(super) fn keep_open() -> Receiver<Writer> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut has_complained = false;
        loop {
            let attempt = Instant::now();
            // ALSA would print a page of complaints at every attempt.
            #[cfg(target_os = "linux")]
            let _complaints = alsa::Output::local_error_handler();
            match play_until_lost(&sender) {
                Some(()) => has_complained = false,
                None if !std::mem::replace(&mut has_complained, true) => {
                    eprintln!("note: no sound device; playing silently until there is one");
                }
                None => {}
            }
            std::thread::sleep(RETRY_INTERVAL.saturating_sub(attempt.elapsed()));
        }
    });
    receiver
}

fn play_until_lost(writers: &Sender<Writer>) -> Option<()> {
    let device = cpal::default_host().default_output_device()?;
    let default = device.default_output_config().ok()?;
    let short = BufferSize::Fixed(default.sample_rate() / PERIODS_A_SECOND);
    let was_called = Arc::new(AtomicBool::new(false));
    let (report_error, errors) = sync_channel(1);
    let (stream, writer) = [short, BufferSize::Default].into_iter().find_map(|buffer_size| {
        let config = StreamConfig { buffer_size, ..default.config() };
        let (writer, reader) = queue(config.sample_rate);
        let build = match default.sample_format() {
            SampleFormat::I16 => build::<i16>,
            SampleFormat::U16 => build::<u16>,
            SampleFormat::I24 => build::<cpal::I24>,
            SampleFormat::I32 => build::<i32>,
            SampleFormat::U8 => build::<u8>,
            SampleFormat::F64 => build::<f64>,
            _ => build::<f32>,
        };
        Some((build(&device, config, reader, was_called.clone(), report_error.clone())?, writer))
    })?;
    stream.play().ok()?;
    writers.send(writer).ok()?;
    wait_until_lost(&was_called, &errors);
    Some(())
}

/// Goes by the device's calls, since sound servers report errors that they recover from, and may fail without one.
fn wait_until_lost(was_called: &AtomicBool, errors: &Receiver<()>) {
    loop {
        was_called.store(false, Ordering::Relaxed);
        if errors.recv_timeout(WAKING_TIME).is_ok() {
            was_called.store(false, Ordering::Relaxed);
            std::thread::sleep(RECOVERY_TIME);
        }
        if !was_called.load(Ordering::Relaxed) {
            return;
        }
    }
}

fn build<T: SizedSample + FromSample<f32>>(
    device: &Device,
    config: StreamConfig,
    mut reader: Reader,
    was_called: Arc<AtomicBool>,
    report_error: SyncSender<()>,
) -> Option<Stream> {
    let channels = usize::from(config.channels).max(1);
    let on_error = move |error: cpal::Error| {
        // cpal goes on by itself after these three.
        let is_harmless =
            matches!(error.kind(), ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied);
        if !is_harmless && report_error.try_send(()).is_err() {
            // A stream whose server is gone reports it in a tight loop.
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    let fill = move |samples: &mut [T], _: &cpal::OutputCallbackInfo| {
        was_called.store(true, Ordering::Relaxed);
        reader.begin_fetch(samples.len() / channels);
        for frame in samples.chunks_mut(channels) {
            frame.fill(T::from_sample(reader.next_sample()));
        }
    };
    device.build_output_stream(config, fill, on_error, None).ok()
}
