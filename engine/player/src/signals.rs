//! Being told to end: Ctrl+C, SIGTERM at log-out or shutdown, and SIGHUP when the terminal goes.
//!
//! A thread takes the signals. It ends the process as the signal would have, but with no temporary file left, unless
//! an [`EndRequest`] exists: then the first signal only asks, and whoever holds the request saves and leaves.

use std::ffi::c_int;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

/// A signal this soon after the first is part of the same request: systemd follows SIGTERM with SIGHUP, a closing
/// terminal and its shell each send SIGHUP, and `timeout` signals both the process and its group.
const ECHO: Duration = Duration::from_millis(100);
/// How long the process has to save after such an echo.
const SAVING_TIME: Duration = Duration::from_secs(1);

static HOLDERS: AtomicUsize = AtomicUsize::new(0);
static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// From now on, a signal that ends the process first removes the temporary files of the writes under way.
pub fn clean_up_on_signals() {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        // Without handlers the signals keep their usual effect.
        if let Ok(signals) = listen() {
            std::thread::spawn(move || answer(signals));
        }
    });
}

/// While this exists, the first signal leaves the ending to its holder. A second ends the process at once.
#[derive(Debug)]
pub struct EndRequest(());

impl EndRequest {
    /// Starts to listen.
    pub fn listen() -> Self {
        HOLDERS.fetch_add(1, Ordering::SeqCst);
        clean_up_on_signals();
        Self(())
    }

    /// Whether a signal has come.
    pub fn is_made(&self) -> bool {
        IS_REQUESTED.load(Ordering::SeqCst)
    }
}

impl Drop for EndRequest {
    fn drop(&mut self) {
        HOLDERS.fetch_sub(1, Ordering::SeqCst);
    }
}

fn answer(mut next_signal: impl FnMut() -> c_int) {
    let mut signal = next_signal();

    if HOLDERS.load(Ordering::SeqCst) > 0 {
        IS_REQUESTED.store(true, Ordering::SeqCst);
        let asked_at = Instant::now();
        signal = next_signal();
        if asked_at.elapsed() < ECHO {
            std::thread::sleep(SAVING_TIME);
        }
    }

    // A disk that has stopped answering must not keep the process alive.
    let cleaning = std::thread::spawn(cartwheel_source::abandon_writes);
    let started = Instant::now();
    while !cleaning.is_finished() && started.elapsed() < SAVING_TIME {
        std::thread::sleep(Duration::from_millis(1));
    }

    // Dying of the signal tells a shell's loop to stop too.
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal);
}

/// Installs the handlers, and gives a function that waits for the next signal.
#[cfg(unix)]
fn listen() -> std::io::Result<impl FnMut() -> c_int + Send> {
    use signal_hook::consts::SIGHUP;

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    if !is_ignored(SIGHUP) {
        signals.add_signal(SIGHUP)?;
    }
    Ok(move || signals.forever().next().unwrap_or(SIGTERM))
}

/// Whether `nohup` or the like has asked that a signal do nothing. Only Linux tells without `unsafe`.
#[cfg(unix)]
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(not(unix))]
fn listen() -> std::io::Result<impl FnMut() -> c_int + Send> {
    let latest = std::sync::Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM, signal_hook::consts::SIGBREAK] {
        signal_hook::flag::register_usize(signal, latest.clone(), signal as usize)?;
    }
    Ok(move || {
        loop {
            match latest.swap(0, Ordering::SeqCst) {
                0 => std::thread::sleep(Duration::from_millis(50)),
                signal => return signal as c_int,
            }
        }
    })
}
