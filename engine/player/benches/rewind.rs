//! Plays each bundled cartridge for three minutes of random input, and prints how far back it can rewind, in how
//! much memory, and what a frame costs with rewind and the GIF clip included.

use std::path::Path;
use std::time::{Duration, Instant};

use cartwheel_machine::{Engine, FRAME_RATE, Input};
use cartwheel_pack::OpenOptions;
use cartwheel_player::Session;
use cartwheel_player::library::scan;

const FRAMES: u32 = 180 * FRAME_RATE;

fn main() {
    // `cargo test` runs benchmarks too, without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("{:<20} {:>9} {:>9} {:>10}", "cartridge", "seconds", "peak MB", "ms a frame");
    for entry in scan(&[], &[Path::new(env!("CARGO_MANIFEST_DIR")).join("../../cartridges")]) {
        let cartridge = cartwheel_pack::open(&entry.origin, &OpenOptions::default()).unwrap().cartridge;
        let mut session = Session::new(cartridge, Engine::Fast).unwrap();
        let (mut random, mut input, mut peak, started) =
            (fastrand::Rng::with_seed(1), Input::default(), 0, Instant::now());
        for frame in 0..FRAMES {
            if frame % 12 == 0 {
                input = Input {
                    buttons: random.u32(..) & random.u32(..),
                    pointer: (random.u16(..255), random.u16(..255)),
                    ..input
                };
            }
            session.advance(&input, Duration::MAX);
            peak = peak.max(session.past().bytes());
        }
        let seconds = (session.machine().frame() - session.past().oldest_frame().unwrap_or(0)) / u64::from(FRAME_RATE);
        let cost = started.elapsed().as_secs_f64() * 1000.0 / f64::from(FRAMES);
        println!("{:<20} {seconds:>9} {:>9.1} {cost:>10.2}", entry.name, peak as f64 / 1e6);
    }
}
