//! `ibniz -M`: the editor and its program, run as fast as the reader takes the video.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use cartwheel_ibniz::{Ibniz, SPEC};
use cartwheel_machine::{Engine, FRAME_RATE, Input, Machine, Progress};
use cartwheel_player::live::{Command, LiveEditor, Playback, WELCOME};
use cartwheel_player::{Dirs, Document};
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters, WindowFunction};

use super::{IbnizArgs, video};
use crate::terminal;

const PCM_RATE: u32 = 44_100;

pub fn run(args: &IbnizArgs, mut playback: Playback) -> Result<(), Diagnostics> {
    if io::stdout().is_terminal() {
        let help =
            "pipe it into a program, as in `cartwheel ibniz -M demo.ib 2>sound.pcm | ffmpeg -i - -t 10 demo.mp4`";
        return Err(Diagnostic::error("-M writes raw video, and standard output is a terminal").help(help).into());
    }
    let mut studio = Studio::new(args)?;
    let mut pcm = Pcm::new();
    let mut written = io::stdout().write_all(video::HEADER);
    let mut frame: u64 = 0;
    while written.is_ok() && studio.press_due_keys(&mut playback, frame * 1000 / u64::from(FRAME_RATE))? {
        let sound = pcm.convert(studio.run_frame());
        written = io::stdout()
            .write_all(&video::frame(&studio.machine, &studio.editor))
            .and_then(|()| io::stderr().write_all(&sound));
        frame += 1;
    }
    match written.and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(terminal::output_error(&error)),
        _ => Ok(()),
    }
}

/// The editor with the machine that runs its text.
struct Studio {
    editor: LiveEditor,
    document: Document,
    machine: Ibniz,
    is_running: bool,
    clipboard: String,
    /// What was typed while the editor was hidden.
    input: Input,
}

impl Studio {
    fn new(args: &IbnizArgs) -> Result<Self, Diagnostics> {
        let dirs = Dirs::from_environment();
        let document = match &args.file {
            Some(file) => Document::open_without_draft(file, &dirs).map_err(Diagnostic::error)?,
            None => Document::untitled(args.code.as_deref().unwrap_or(WELCOME).to_owned(), &dirs),
        };
        let name = args.file.as_ref().map(|file| file.to_string_lossy());
        let mut editor = LiveEditor::new(&document.text, name.as_deref());
        editor.is_visible = !args.autoruns();
        let machine = Ibniz::new(&SourceFile::new(name.unwrap_or_default(), &document.text), Engine::Fast)?;
        Ok(Self {
            editor,
            document,
            machine,
            is_running: args.autoruns(),
            clipboard: String::new(),
            input: Input::default(),
        })
    }

    /// False once a key has ended the run.
    fn press_due_keys(&mut self, playback: &mut Playback, milliseconds: u64) -> Result<bool, Diagnostics> {
        while let Some(press) = playback.next_due(milliseconds) {
            let (revision, was_hidden) = (self.editor.buffer.revision(), !self.editor.is_visible);
            let command = self.editor.press(press, &mut self.clipboard);
            self.input.typed.extend(
                char::from_u32(press.character).filter(|&c| was_hidden && !self.editor.is_visible && c != '\0'),
            );
            // As in the window, text that does not compile leaves the last good code running.
            if revision != self.editor.buffer.revision() {
                self.document.text = self.editor.program();
                let _ = self.machine.replace_code(&self.source());
            }
            match command {
                Some(Command::RunOrPause) => self.is_running ^= true,
                Some(Command::Reset) => {
                    if let Ok(fresh) = Ibniz::new(&self.source(), Engine::Fast) {
                        self.machine = fresh;
                    }
                }
                Some(Command::Save) => {
                    drop(self.document.save_as(Path::new(&self.editor.ensure_file_name())).map_err(Diagnostic::error)?)
                }
                Some(Command::Leave) => return Ok(false),
                None => {}
            }
        }
        Ok(true)
    }

    fn source(&self) -> SourceFile {
        SourceFile::new("editor", &self.document.text)
    }

    /// The frame's sound, which is empty while paused.
    fn run_frame(&mut self) -> &[i16] {
        if !self.is_running {
            return &[];
        }
        let input = std::mem::take(&mut self.input);
        while self.machine.run(&input, u64::from(u32::MAX)) == Ok(Progress::Interrupted) {}
        self.machine.sound()
    }
}

/// Resamples so that every frame has exactly its 735 samples.
struct Pcm {
    resampler: Async<f32>,
    waiting: VecDeque<f32>,
}

impl Pcm {
    /// Silence at the start, more than the filter ever reads ahead.
    const LEAD: usize = 48;
    const SAMPLES: usize = (PCM_RATE / FRAME_RATE) as usize;

    fn new() -> Self {
        let ratio = f64::from(PCM_RATE) / f64::from(SPEC.sample_rate.unwrap_or(PCM_RATE));
        let filter = SincInterpolationParameters::new(64, WindowFunction::Blackman2);
        let resampler = Async::new_sinc(ratio, 1.0, &filter, Self::SAMPLES, 1, FixedAsync::Output)
            .expect("the rates are fixed and valid");
        Self { resampler, waiting: vec![0.0; Self::LEAD].into() }
    }

    fn convert(&mut self, samples: &[i16]) -> Vec<u8> {
        if samples.is_empty() {
            return vec![0; 2 * Self::SAMPLES];
        }
        self.waiting.extend(samples.iter().map(|&sample| f32::from(sample)));
        let input: Vec<f32> =
            (0..self.resampler.input_frames_next()).map(|_| self.waiting.pop_front().unwrap_or(0.0)).collect();
        let input = InterleavedSlice::new(&input, 1, input.len()).expect("the length is the slice's own");
        let output = self.resampler.process(&input, None).expect("the resampler got what it asked for").take_data();
        output.into_iter().flat_map(|sample| (sample.round() as i16).to_le_bytes()).collect()
    }
}
