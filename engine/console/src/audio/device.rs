//! Keeping a sound device open, on a thread of its own because opening one can block.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, Device, ErrorKind, FromSample, SampleFormat, SizedSample, Stream, StreamConfig};

use super::queue::{Reader, Writer, queue};

/// How often a missing device is looked for, and how long a silent one is waited for.
const PATIENCE: Duration = Duration::from_secs(1);
/// The device is asked to fetch this many times a second.
const PERIODS_A_SECOND: u32 = 100;

#[derive(Default)]
struct Health {
    has_failed: AtomicBool,
    was_called: AtomicBool,
}

/// Gives the writing end of a new queue each time a device has been opened.
pub(super) fn keep_open() -> Receiver<Writer> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut has_complained = false;
        loop {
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
            std::thread::sleep(PATIENCE);
        }
    });
    receiver
}

fn play_until_lost(writers: &Sender<Writer>) -> Option<()> {
    let device = cpal::default_host().default_output_device()?;
    let default = device.default_output_config().ok()?;
    let short = BufferSize::Fixed(default.sample_rate() / PERIODS_A_SECOND);
    let (stream, writer, health) = [short, BufferSize::Default].into_iter().find_map(|buffer_size| {
        let config = StreamConfig { buffer_size, ..default.config() };
        let (writer, reader) = queue(config.sample_rate);
        let health = Arc::new(Health::default());
        let build = match default.sample_format() {
            SampleFormat::I16 => build::<i16>,
            SampleFormat::U16 => build::<u16>,
            SampleFormat::I24 => build::<cpal::I24>,
            SampleFormat::I32 => build::<i32>,
            SampleFormat::U8 => build::<u8>,
            SampleFormat::F64 => build::<f64>,
            _ => build::<f32>,
        };
        Some((build(&device, config, reader, health.clone())?, writer, health))
    })?;
    stream.play().ok()?;
    writers.send(writer).ok()?;
    // A sleeping device may take a few seconds to make its first call.
    let mut silent_checks = 0;
    while !health.has_failed.load(Ordering::Relaxed) && silent_checks < 4 {
        std::thread::sleep(PATIENCE);
        silent_checks = if health.was_called.swap(false, Ordering::Relaxed) { 0 } else { silent_checks + 1 };
    }
    Some(())
}

fn build<T: SizedSample + FromSample<f32>>(
    device: &Device,
    config: StreamConfig,
    mut reader: Reader,
    health: Arc<Health>,
) -> Option<Stream> {
    let channels = usize::from(config.channels).max(1);
    let on_error = {
        let health = health.clone();
        move |error: cpal::Error| {
            // cpal goes on by itself after these three.
            if !matches!(error.kind(), ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied) {
                health.has_failed.store(true, Ordering::Relaxed);
                // A stream whose server is gone reports it in a tight loop.
                std::thread::sleep(Duration::from_millis(20));
            }
        }
    };
    let fill = move |samples: &mut [T], _: &cpal::OutputCallbackInfo| {
        health.was_called.store(true, Ordering::Relaxed);
        for frame in samples.chunks_mut(channels) {
            frame.fill(T::from_sample(reader.next_sample()));
        }
    };
    device.build_output_stream(config, fill, on_error, None).ok()
}
