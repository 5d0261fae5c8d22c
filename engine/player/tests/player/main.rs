//! The player's parts, driven with real programs and real files.

mod code;
mod documents;
mod library;
mod pads;
mod progress;
mod sessions;
mod settings;
mod stepping;
mod stored_formats;
mod two_windows;

use std::path::Path;
use std::time::{Duration, Instant};

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Engine, Input};
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_player::{Advance, Session};

fn open(path: &Path) -> Cartridge {
    cartwheel_pack::open(&Origin::Path(path.to_owned()), &OpenOptions::default()).unwrap().cartridge
}

fn session_of(file_name: &str, source: &str) -> Session {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file_name), source).unwrap();
    Session::new(open(&folder.path().join(file_name)), Engine::Fast).unwrap()
}

fn run_frame(session: &mut Session, input: &Input) {
    assert_eq!(session.advance(input, Duration::MAX), Advance::Frame);
}

fn state_of(session: &Session) -> Vec<u8> {
    let mut state = Vec::new();
    session.machine().save_state(&mut state);
    state
}

/// Waits for another thread. The limit only keeps a failure from hanging.
fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}
