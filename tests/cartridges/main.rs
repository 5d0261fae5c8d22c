//! The bundled cartridges, played from their source.

mod bpf;
mod bytepusher;
mod g1;
mod ibniz;
mod library;

use std::path::{Path, PathBuf};

use cartwheel_machine::{Engine, Input, InputScript, Machine, Progress};
use cartwheel_pack::{OpenOptions, Opened, Origin};
use cartwheel_source::SourceFile;

/// Far more work than any bundled cartridge does in a frame.
const FRAME_BUDGET: u64 = 1 << 29;

fn library_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("cartridges")
}

/// Builds the project in `cartridges/NAME`.
fn open(name: &str) -> Opened {
    cartwheel_pack::open(&Origin::Path(library_folder().join(name)), &OpenOptions::default())
        .unwrap_or_else(|failed| panic!("{}", failed.diagnostics))
}

/// A cartridge in play.
struct Run {
    name: String,
    machine: Box<dyn Machine>,
}

impl Run {
    fn start(name: &str) -> Self {
        Self { name: name.to_owned(), machine: open(name).cartridge.boot(Engine::Fast).unwrap() }
    }

    /// Runs one frame, which must end without a fault.
    fn frame(&mut self, input: &Input) {
        let outcome = self.machine.run(input, FRAME_BUDGET);
        let (frame, line) = (self.machine.frame(), self.machine.location());
        assert_eq!(outcome, Ok(Progress::FrameDone), "{} in frame {frame} at {line:?}", self.name);
    }

    /// Plays an input script on from the current frame until `frames` are complete, and gives their sound.
    fn replay(&mut self, script: &str, frames: u64) -> Vec<i16> {
        let script = InputScript::parse(&SourceFile::new("script", script), self.machine.spec()).unwrap();
        let mut sound = Vec::new();
        while self.machine.frame() < frames {
            self.frame(&script.input_at(self.machine.frame()));
            sound.extend(self.machine.sound());
        }
        sound
    }

    fn peek(&self, address: usize) -> i32 {
        self.machine.peek(address).unwrap()
    }

    fn pixel(&self, x: u32, y: u32) -> [u8; 3] {
        let picture = self.machine.picture();
        *picture.rgba[4 * (y * picture.width + x) as usize..].first_chunk().unwrap()
    }

    fn picture(&self) -> Vec<u8> {
        self.machine.picture().rgba.to_vec()
    }

    /// The amplitude of one frequency in a sound of this machine's, where full scale is 1.
    fn strength(&self, sound: &[i16], hertz: f64) -> f64 {
        let step = std::f64::consts::TAU * hertz / f64::from(self.machine.spec().sample_rate.unwrap());
        let part = |wave: fn(f64) -> f64| -> f64 {
            sound.iter().zip(0..).map(|(&sample, index)| f64::from(sample) * wave(step * f64::from(index))).sum()
        };
        part(f64::sin).hypot(part(f64::cos)) / sound.len() as f64 / 16384.0
    }
}

/// The share of pixels that differ between two pictures.
fn changed(before: &[u8], after: &[u8]) -> f64 {
    let different = before.chunks(4).zip(after.chunks(4)).filter(|(old, new)| old != new).count();
    different as f64 * 4.0 / before.len() as f64
}

/// The samples of a WAV in the library, as 16 bits.
fn recording(path: &str) -> Vec<i16> {
    let reader = hound::WavReader::open(library_folder().join(path)).unwrap();
    let shift = 16 - reader.spec().bits_per_sample;
    reader.into_samples::<i16>().map(|sample| sample.unwrap() << shift).collect()
}
