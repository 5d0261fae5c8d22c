//! The pipeline, from files in a folder to the running cartridge.

mod bpf;
mod bytepusher;
mod editing;
mod export;
mod g1;
mod hostile;
mod ibniz;
mod importers;
mod labels;
mod manifest;
mod mlg1;
mod round_trip;
mod saved;
mod starter;

use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_pack::{OpenOptions, Opened, Origin, Packed, Preview, open, pack, preview_asset};
use image::{DynamicImage, ImageFormat, RgbaImage};
use tempfile::TempDir;

/// A folder called `game`, in a folder of its own.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A project whose manifest goes on with `rest`.
    fn project(machine: &str, entry: &str, source: impl AsRef<[u8]>, rest: &str) -> Self {
        let manifest = format!("machine = \"{machine}\"\nentry = \"{entry}\"\n{rest}");
        Self::new().with("cartridge.toml", manifest).with(entry, source)
    }

    fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let path = self.root().join(name);
        fs::create_dir_all(self.root()).and_then(|()| fs::create_dir_all(path.parent().unwrap())).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    fn root(&self) -> PathBuf {
        self.beside("game")
    }

    fn beside(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn origin(&self) -> Origin {
        Origin::Path(self.root())
    }

    fn open(&self) -> Opened {
        open(&self.origin(), &OpenOptions::default()).unwrap_or_else(|failed| panic!("{}", failed.diagnostics))
    }

    fn pack(&self) -> Packed {
        pack_path(&self.root())
    }

    /// Why it does not pack.
    fn errors(&self) -> String {
        pack(&self.origin(), &OpenOptions::default()).map(drop).unwrap_err().to_string()
    }

    /// Packs into a file beside the folder.
    fn cartridge(&self) -> Origin {
        fs::write(self.beside("game.cart.png"), self.pack().bytes).unwrap();
        Origin::Path(self.beside("game.cart.png"))
    }

    /// Boots the cartridge file that it packs to.
    fn boot(&self) -> Player {
        let opened = open(&self.cartridge(), &OpenOptions::default()).unwrap();
        Player(opened.cartridge.boot(Engine::Fast).unwrap())
    }

    fn preview(&self, asset: &str) -> Preview {
        preview_asset(&self.origin(), &OpenOptions::default(), asset).unwrap()
    }
}

struct Player(Box<dyn Machine>);

impl Player {
    /// Runs some frames, and gives their sound.
    fn run(&mut self, frames: usize) -> Vec<i16> {
        let mut frame = || {
            assert_eq!(self.0.run(&Input::default(), 1 << 30), Ok(Progress::FrameDone));
            self.0.sound().to_vec()
        };
        (0..frames).flat_map(|_| frame()).collect()
    }

    /// The picture after some more frames.
    fn picture(&mut self, frames: usize) -> RgbaImage {
        self.run(frames);
        let picture = self.0.picture();
        RgbaImage::from_raw(picture.width, picture.height, picture.rgba.to_vec()).unwrap()
    }

    /// The numbers that the first frame prints.
    fn numbers(&mut self) -> Vec<i32> {
        self.run(1);
        String::from_utf8(self.0.take_text()).unwrap().lines().map(|line| line.parse().unwrap()).collect()
    }
}

fn pack_path(path: &Path) -> Packed {
    pack(&Origin::Path(path.to_owned()), &OpenOptions::default()).unwrap_or_else(|problems| panic!("{problems}"))
}

fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn png(image: &RgbaImage) -> Vec<u8> {
    encode(image.clone(), ImageFormat::Png)
}

fn flat(width: u32, height: u32, colour: [u8; 4]) -> RgbaImage {
    RgbaImage::from_pixel(width, height, colour.into())
}

/// Smooth colours that differ from pixel to pixel.
fn gradient(width: u32, height: u32) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| [(x * 255 / width) as u8, (y * 255 / height) as u8, 128, 255].into())
}

/// The largest difference between two images' channels.
fn distance(a: &RgbaImage, b: &RgbaImage) -> u8 {
    assert_eq!(a.dimensions(), b.dimensions());
    a.iter().zip(b.iter()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

/// A sine at half of full scale, at sample `index`.
fn sine(index: usize, hertz: f64, rate: u32) -> f64 {
    (index as f64 * hertz / f64::from(rate) * std::f64::consts::TAU).sin() / 2.0
}

/// Half a second of [`sine`], in 24-bit stereo.
fn sine_wav(hertz: f64, rate: u32) -> Vec<u8> {
    let spec =
        hound::WavSpec { channels: 2, sample_rate: rate, bits_per_sample: 24, sample_format: hound::SampleFormat::Int };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    (0..rate as usize)
        .for_each(|index| writer.write_sample((sine(index / 2, hertz, rate) * 8_388_608.0) as i32).unwrap());
    writer.finalize().unwrap();
    bytes.into_inner()
}

/// How far sound is from [`sine`] at worst, as a share of full scale, away from its start.
fn distance_from_sine(samples: &[i16], hertz: f64, rate: u32) -> f64 {
    let errors =
        samples.iter().enumerate().map(|(index, &sample)| f64::from(sample) / 32768.0 - sine(index, hertz, rate));
    errors.skip(200).fold(0.0, |worst, error| error.abs().max(worst))
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}
