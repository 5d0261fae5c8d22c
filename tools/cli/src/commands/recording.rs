//! The files that `render` writes while it runs.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use cartwheel_machine::{FRAME_RATE, Machine};
use cartwheel_pack::export::{GifWriter, WavWriter, Y4mWriter};
use cartwheel_pack::file_error;
use cartwheel_source::{Diagnostics, write_atomic_with};

use crate::args::RenderArgs;
use crate::terminal;

/// The rate of the silence that is saved for a machine without sound.
const SILENCE_RATE: u32 = 44_100;

/// Why a run ends early.
pub enum Stop {
    /// Whoever read standard output has gone, which is no error.
    ReaderLeft,
    Failed(Diagnostics),
}

impl Stop {
    pub fn of_standard_output(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ReaderLeft
        } else {
            Self::Failed(terminal::output_error(&error))
        }
    }

    fn of_file(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| {
            if is_standard_output(path) {
                Self::of_standard_output(error)
            } else {
                Self::Failed(file_error("write", path, error))
            }
        }
    }
}

pub fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Takes each finished frame.
pub type Sink<'a> = &'a mut dyn FnMut(&dyn Machine) -> Result<(), Stop>;

/// Calls `run` with a sink for its frames. Each file takes its place only once it is whole.
pub fn record<T>(
    args: &RenderArgs,
    (width, height): (u32, u32),
    sample_rate: Option<u32>,
    run: impl FnOnce(Sink<'_>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let silence = [0; (SILENCE_RATE / FRAME_RATE) as usize];
    if args.wav.is_some() && sample_rate.is_none() {
        terminal::warn("this machine has no sound, so the WAV is silent");
    }
    let y4m_file = args.y4m.as_deref().filter(|path| !is_standard_output(path));
    with_file(args.wav.as_deref(), |wav| {
        with_file(args.gif.as_deref(), |gif| {
            with_file(y4m_file, |y4m| {
                let y4m = match y4m {
                    Some(file) => Some(Box::new(file) as Box<dyn Write>),
                    None => args.y4m.as_ref().map(|_| Box::new(BufWriter::new(io::stdout().lock())) as Box<dyn Write>),
                };
                let mut wav =
                    Stream::start(&args.wav, wav, |out| WavWriter::new(out, sample_rate.unwrap_or(SILENCE_RATE)))?;
                let mut gif = Stream::start(&args.gif, gif, |out| GifWriter::new(out, width, height))?;
                let mut y4m = Stream::start(&args.y4m, y4m, |out| Y4mWriter::new(out, width, height))?;
                let outcome = run(&mut |machine| {
                    wav.write(|wav| wav.push(if sample_rate.is_some() { machine.sound() } else { &silence }))?;
                    gif.write(|gif| gif.push(machine.picture(), 1))?;
                    y4m.write(|y4m| y4m.push(machine.picture()))
                })?;
                wav.finish(WavWriter::finish)?;
                gif.finish(GifWriter::finish)?;
                y4m.finish(Y4mWriter::finish)?;
                Ok(outcome)
            })
        })
    })
}

/// A writer that may not have been asked for, with the path that its errors name.
struct Stream<'a, W>(Option<(&'a Path, W)>);

impl<'a, W> Stream<'a, W> {
    fn start<O>(
        path: &'a Option<std::path::PathBuf>,
        out: Option<O>,
        new: impl FnOnce(O) -> io::Result<W>,
    ) -> Result<Self, Stop> {
        let started = path.as_deref().zip(out).map(|(path, out)| Ok((path, new(out).map_err(Stop::of_file(path))?)));
        started.transpose().map(Self)
    }

    fn write(&mut self, write: impl FnOnce(&mut W) -> io::Result<()>) -> Result<(), Stop> {
        self.0.as_mut().map_or(Ok(()), |(path, writer)| write(writer).map_err(Stop::of_file(path)))
    }

    fn finish<T>(self, finish: impl FnOnce(W) -> io::Result<T>) -> Result<(), Stop> {
        self.0.map_or(Ok(()), |(path, writer)| finish(writer).map(drop).map_err(Stop::of_file(path)))
    }
}

fn with_file<T>(
    path: Option<&Path>,
    body: impl FnOnce(Option<&mut BufWriter<&File>>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    enum Failure {
        Own(io::Error),
        Body(Stop),
    }
    impl From<io::Error> for Failure {
        fn from(error: io::Error) -> Self {
            Self::Own(error)
        }
    }
    let Some(path) = path else { return body(None) };
    write_atomic_with(path, |file| body(Some(file)).map_err(Failure::Body)).map_err(|failure| match failure {
        Failure::Own(error) => Stop::of_file(path)(error),
        Failure::Body(stop) => stop,
    })
}
