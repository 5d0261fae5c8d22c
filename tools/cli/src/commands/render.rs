//! `render`.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use cartwheel_machine::{InputScript, Machine, Progress, Spec, put_back_saved};
use cartwheel_pack::export::png_bytes;
use cartwheel_pack::{Opened, file_error};
use cartwheel_player::SaveState;
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile, read_file};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::output::{Output, is_standard_output};
use super::recording::{Encoders, Recording};
use super::saved::SavedRun;
use crate::args::RenderArgs;
use crate::terminal;

/// The work between two looks at the program's text, which so never piles up.
const SLICE: u64 = 1 << 20;
/// A run that is shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// Runs a cartridge. After a fault, picture and sound up to there are still saved, but no state is.
pub fn render(opened: &Opened, args: &RenderArgs) -> Result<(), Diagnostics> {
    refuse_shared_standard_output(args);

    let mut machine = opened.cartridge.boot(args.engine)?;
    let script = args.input.as_deref().map(|path| read_script(path, machine.spec())).transpose()?.unwrap_or_default();
    let mut saved = SavedRun::start(&opened.cartridge, args, &script, machine.as_mut())?;
    if let Some(path) = &args.load_state {
        let state = SaveState::load(path)?;
        state.apply(&opened.cartridge, machine.as_mut()).map_err(|cause| file_error("load", path, cause))?;
        if let Some(saved) = &saved {
            saved.after_loading_state(machine.as_mut());
        }
    }

    // Run, with sound and video written on the way.
    let recording = Recording::open(args)?;
    let encoders = recording.start(machine.as_ref());
    let progress = ProgressBar::with_draw_target(Some(args.frames), ProgressDrawTarget::hidden());
    let run = Run { machine: machine.as_mut(), opened, args, script, saved: saved.as_mut(), progress, encoders };
    let (ending, outcomes) = run.complete();

    // Save whatever can be saved, and only then report what could not.
    let mut problems = recording.commit(outcomes);
    problems.append(saved.and_then(|saved| saved.finish().err()).unwrap_or_default());
    if let Some(path) = &args.screenshot {
        problems.append(Output::write(path, &png_bytes(machine.picture())).err().unwrap_or_default());
    }
    match (ending, &args.save_state) {
        (Err(Stop::Failed(failure)), _) => problems.append(failure),
        (Ok(()), Some(path)) => {
            let saved = SaveState::capture(&opened.cartridge, machine.as_ref()).save_to(path);
            problems.append(saved.err().map(Diagnostics::from).unwrap_or_default());
        }
        (Ok(()), None) | (Err(Stop::NothingLeftToWrite), _) => {}
    }

    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

/// Exits as for any other bad usage.
fn refuse_shared_standard_output(args: &RenderArgs) {
    let flags: Vec<&str> = args.media().filter(|(_, path)| is_standard_output(path)).map(|(flag, _)| flag).collect();
    if let [first, second, ..] = flags[..] {
        let message = format!("{first} and {second} cannot both go to standard output\n");
        clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, message).exit();
    }
}

/// Reads an input script for a machine.
pub fn read_script(path: &Path, spec: &Spec) -> Result<InputScript, Diagnostics> {
    let bytes = read_file(path).map_err(|error| file_error("read", path, error))?;
    InputScript::parse(&SourceFile::decode(path.display().to_string(), &bytes), spec)
}

/// Why a run ends early.
enum Stop {
    /// Every output has failed, or its reader has gone.
    NothingLeftToWrite,
    /// The program has faulted, or its text cannot be written.
    Failed(Diagnostics),
}

struct Run<'a, 'recording> {
    machine: &'a mut dyn Machine,
    opened: &'a Opened,
    args: &'a RenderArgs,
    script: InputScript,
    saved: Option<&'a mut SavedRun>,
    progress: ProgressBar,
    encoders: Encoders<'recording>,
}

impl Run<'_, '_> {
    /// Gives how the run ended, and how each output did.
    fn complete(mut self) -> (Result<(), Stop>, Vec<io::Result<()>>) {
        let ending = self.frames();
        self.progress.finish_and_clear();
        (ending, self.encoders.finish())
    }

    fn frames(&mut self) -> Result<(), Stop> {
        let is_recorded = [&self.args.wav, &self.args.gif, &self.args.y4m].iter().any(|path| path.is_some());
        let mut started = Some(Instant::now());

        for _ in 0..self.args.frames {
            self.frame()?;
            if let Some(saved) = &mut self.saved {
                saved.after_frame(self.machine);
            }
            self.encoders.push(self.machine);
            if is_recorded && !self.has_output_left() {
                return Err(Stop::NothingLeftToWrite);
            }

            self.progress.inc(1);
            if started.take_if(|started| started.elapsed() > PATIENCE).is_some() {
                self.show_progress();
            }
        }
        Ok(())
    }

    fn frame(&mut self) -> Result<(), Stop> {
        let frame = self.machine.frame();
        let input = self.script.input_at(frame);
        if let Some(data) = self.script.saved_at(frame).filter(|_| !self.machine.is_mid_frame()) {
            put_back_saved(&self.opened.cartridge.saving().variables, data, self.machine);
        }

        let mut work_left = self.args.max_work;
        while work_left > 0 {
            let progress = self.machine.run(&input, work_left.min(SLICE));
            self.pass_on_text()?;
            match progress {
                Ok(Progress::FrameDone) => return Ok(()),
                Ok(Progress::Interrupted) => work_left = work_left.saturating_sub(SLICE),
                Err(fault) => {
                    return Err(Stop::Failed(self.at_current_line(format!("fault in frame {frame}: {fault}")).into()));
                }
            }
        }

        let message = format!("frame {frame} has not ended after {} instructions' work", self.args.max_work);
        let help = "the program may be in an endless loop; if it is only slow, raise --max-work";
        Err(Stop::Failed(self.at_current_line(message).help(help).into()))
    }

    fn has_output_left(&self) -> bool {
        self.encoders.is_any_open()
            || self.args.screenshot.is_some()
            || self.args.save_state.is_some()
            || self.saved.is_some()
    }

    fn show_progress(&self) {
        let style = ProgressStyle::with_template("{wide_bar} frame {pos} of {len}, {eta} left");
        self.progress.set_style(style.expect("the template is valid"));
        self.progress.set_draw_target(ProgressDrawTarget::stderr());
    }

    fn pass_on_text(&mut self) -> Result<(), Stop> {
        let text = self.machine.take_text();
        if text.is_empty() {
            return Ok(());
        }

        let written = self.progress.suspend(|| {
            if self.args.media().any(|(_, path)| is_standard_output(path)) {
                terminal::write_program_text(&mut io::stderr(), &text)
            } else {
                terminal::write_program_text(&mut io::stdout(), &text)
            }
        });
        match written {
            Ok(()) => Ok(()),
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Stop::Failed(terminal::output_error(&error)))
            }
            Err(_) if self.has_output_left() => Ok(()),
            Err(_) => Err(Stop::NothingLeftToWrite),
        }
    }

    /// An error that shows the line at which the machine stands, where there is source.
    fn at_current_line(&self, message: String) -> Diagnostic {
        let Some(location) = self.machine.location() else { return Diagnostic::error(message) };
        match self.opened.sources.iter().find(|source| source.name() == &*location.file) {
            Some(source) => {
                let line = source.text()[source.line_span(location.line as usize)].trim();
                Diagnostic::error(message).at(source, source.span_of(line))
            }
            None => Diagnostic::error(format!("{location}: {message}")),
        }
    }
}
