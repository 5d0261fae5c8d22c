//! The sound and video that `render` writes while it runs. One that fails does not take the others with it.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use cartwheel_machine::{FRAME_RATE, Machine};
use cartwheel_pack::export::{GifWriter, WavWriter, Y4mWriter};
use cartwheel_source::{AtomicFile, Diagnostics};

use super::output::Output;
use crate::args::RenderArgs;
use crate::terminal;

/// The rate of the silence that is saved for a machine without sound.
const SILENCE_RATE: u32 = 44_100;
const SILENCE: [i16; (SILENCE_RATE / FRAME_RATE) as usize] = [0; _];

#[derive(Clone, Copy)]
enum Format {
    Wav,
    Gif,
    Y4m,
}

/// The outputs of a run. They are opened first, so that a bad path is reported before any work is done.
pub struct Recording {
    outputs: Vec<(Format, Output)>,
    frames: u64,
}

impl Recording {
    pub fn open(args: &RenderArgs) -> Result<Self, Diagnostics> {
        let asked: [(Format, &Option<PathBuf>); 3] =
            [(Format::Wav, &args.wav), (Format::Gif, &args.gif), (Format::Y4m, &args.y4m)];

        let mut outputs = Vec::new();
        for (format, path) in asked {
            if let Some(path) = path {
                outputs.push((format, Output::open(path)?));
            }
        }
        Ok(Self { outputs, frames: args.frames })
    }

    /// Starts each output for the pictures and sound of `machine`.
    pub fn start(&self, machine: &dyn Machine) -> Encoders<'_> {
        let start = |(format, output)| Encoder::start(format, output, machine, self.frames);
        Encoders(self.outputs.iter().map(|(format, output)| (*format, output)).map(start).collect())
    }

    /// Puts each file that went well in its place, given what [`Encoders::finish`] said. Gives the others' errors.
    pub fn commit(self, outcomes: Vec<io::Result<()>>) -> Diagnostics {
        let mut problems = Diagnostics::default();
        for ((_, output), outcome) in self.outputs.into_iter().zip(outcomes) {
            problems.append(output.commit(outcome).err().unwrap_or_default());
        }
        problems
    }
}

/// For each output its encoder, or the error that ended it.
pub struct Encoders<'a>(Vec<io::Result<Encoder<'a>>>);

impl Encoders<'_> {
    /// Adds the frame that has just ended.
    pub fn push(&mut self, machine: &dyn Machine) {
        for slot in &mut self.0 {
            if let Some(error) = slot.as_mut().ok().and_then(|encoder| encoder.push(machine).err()) {
                *slot = Err(error);
            }
        }
    }

    /// Whether any output still takes frames.
    pub fn is_any_open(&self) -> bool {
        self.0.iter().any(Result::is_ok)
    }

    pub fn finish(self) -> Vec<io::Result<()>> {
        self.0.into_iter().map(|slot| slot?.finish()).collect()
    }
}

enum Encoder<'a> {
    /// Its header is corrected at the end, in case a fault cuts the run short.
    WavFile(WavWriter<BufWriter<&'a AtomicFile>>),
    /// Its header has gone out already.
    WavStream(Box<dyn Write + 'a>),
    Gif(Box<GifWriter<Box<dyn Write + 'a>>>),
    Y4m(Y4mWriter<Box<dyn Write + 'a>>),
}

impl<'a> Encoder<'a> {
    fn start(format: Format, output: &'a Output, machine: &dyn Machine, frames: u64) -> io::Result<Self> {
        let (width, height) = (machine.picture().width, machine.picture().height);
        match format {
            Format::Wav => Self::start_wav(output, machine.spec().sample_rate, frames),
            Format::Gif => Ok(Self::Gif(Box::new(GifWriter::new(output.writer(), width, height)?))),
            Format::Y4m => Ok(Self::Y4m(Y4mWriter::new(output.writer(), width, height)?)),
        }
    }

    fn start_wav(output: &'a Output, rate: Option<u32>, frames: u64) -> io::Result<Self> {
        if rate.is_none() {
            terminal::warn("this machine has no sound, so the WAV is silent");
        }

        let rate = rate.unwrap_or(SILENCE_RATE);
        if let Some(file) = output.seekable() {
            return WavWriter::new(BufWriter::new(file), rate).map(Self::WavFile);
        }

        let mut stream = output.writer();
        stream.write_all(&wav_header(rate, frames.saturating_mul((rate / FRAME_RATE).into())))?;
        Ok(Self::WavStream(stream))
    }

    fn push(&mut self, machine: &dyn Machine) -> io::Result<()> {
        let sound = || if machine.spec().sample_rate.is_some() { machine.sound() } else { &SILENCE };
        match self {
            Self::WavFile(wav) => wav.push(sound()),
            Self::WavStream(stream) => sound().iter().try_for_each(|sample| stream.write_all(&sample.to_le_bytes())),
            Self::Gif(gif) => gif.push(machine.picture(), 1),
            Self::Y4m(y4m) => y4m.push(machine.picture()),
        }
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Self::WavFile(wav) => wav.finish(),
            Self::WavStream(mut stream) => stream.flush(),
            Self::Gif(gif) => gif.finish().map(drop),
            Self::Y4m(y4m) => y4m.finish().map(drop),
        }
    }
}

/// The header for so many 16-bit mono samples. Past 4 GiB the lengths are the largest, which readers take as unknown.
fn wav_header(rate: u32, samples: u64) -> Vec<u8> {
    const FORMAT_BYTES: u32 = 16;
    const PCM: u16 = 1;
    const CHANNELS: u16 = 1;
    const SAMPLE_BYTES: u16 = 2;
    /// What the outer length counts before the samples.
    const REST_OF_HEADER: u32 = 36;

    let data_bytes = u32::try_from(samples.saturating_mul(SAMPLE_BYTES.into())).unwrap_or(u32::MAX);
    let fields: [&[u8]; _] = [
        b"RIFF",
        &data_bytes.saturating_add(REST_OF_HEADER).to_le_bytes(),
        b"WAVEfmt ",
        &FORMAT_BYTES.to_le_bytes(),
        &PCM.to_le_bytes(),
        &CHANNELS.to_le_bytes(),
        &rate.to_le_bytes(),
        &(rate * u32::from(SAMPLE_BYTES)).to_le_bytes(),
        &SAMPLE_BYTES.to_le_bytes(),
        &(8 * SAMPLE_BYTES).to_le_bytes(),
        b"data",
        &data_bytes.to_le_bytes(),
    ];
    fields.concat()
}
