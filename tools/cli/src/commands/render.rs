//! `render`.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use cartwheel_machine::{InputScript, Machine, Progress, Spec};
use cartwheel_pack::export::png_bytes;
use cartwheel_pack::{Opened, file_error};
use cartwheel_player::SaveState;
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile, read_file};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::recording::{Sink, Stop, is_standard_output, record};
use super::write;
use crate::args::RenderArgs;
use crate::terminal;

/// The work between two looks at the program's text, which so never piles up.
const SLICE: u64 = 1 << 20;
/// A run that is shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// Runs a cartridge. After a fault, picture and sound up to there are still saved, but no state is.
pub fn render(opened: &Opened, args: &RenderArgs) -> Result<(), Diagnostics> {
    let mut machine = opened.cartridge.boot(args.engine)?;
    let script = args.input.as_deref().map(|path| read_script(path, machine.spec())).transpose()?.unwrap_or_default();
    if let Some(path) = &args.load_state {
        let state = SaveState::read(path).map_err(Diagnostic::error)?;
        state.restore(&opened.cartridge, machine.as_mut()).map_err(|cause| file_error("load", path, cause))?;
    }
    let (size, sample_rate) = ((machine.picture().width, machine.picture().height), machine.spec().sample_rate);
    let progress = ProgressBar::with_draw_target(Some(args.frames), ProgressDrawTarget::hidden());
    let mut run = Run { machine: machine.as_mut(), opened, args, script, progress };
    let outcome = record(args, size, sample_rate, |sink| run.frames(sink));
    run.progress.finish_and_clear();
    let fault = match outcome {
        Ok(fault) => fault,
        Err(Stop::ReaderLeft) => return Ok(()),
        Err(Stop::Failed(problems)) => return Err(problems),
    };
    if let Some(path) = &args.screenshot {
        write(path, &png_bytes(machine.picture()))?;
    }
    match (fault, &args.save_state) {
        (Some(fault), _) => Err(fault.into()),
        (None, Some(path)) => {
            Ok(SaveState::capture(&opened.cartridge, machine.as_ref()).write(path).map_err(Diagnostic::error)?)
        }
        (None, None) => Ok(()),
    }
}

/// Reads an input script for a machine.
pub fn read_script(path: &Path, spec: &Spec) -> Result<InputScript, Diagnostics> {
    let bytes = read_file(path).map_err(|error| file_error("read", path, error))?;
    InputScript::parse(&SourceFile::decode(path.display().to_string(), &bytes), spec)
}

struct Run<'a> {
    machine: &'a mut dyn Machine,
    opened: &'a Opened,
    args: &'a RenderArgs,
    script: InputScript,
    progress: ProgressBar,
}

impl Run<'_> {
    /// Runs every frame, or up to a fault, which it gives.
    fn frames(&mut self, sink: Sink<'_>) -> Result<Option<Diagnostic>, Stop> {
        let mut started = Some(Instant::now());
        for _ in 0..self.args.frames {
            if let Some(fault) = self.frame()? {
                return Ok(Some(fault));
            }
            sink(self.machine)?;
            self.progress.inc(1);
            if started.take_if(|started| started.elapsed() > PATIENCE).is_some() {
                let style = ProgressStyle::with_template("{wide_bar} frame {pos} of {len}, {eta} left");
                self.progress.set_style(style.expect("the template is valid"));
                self.progress.set_draw_target(ProgressDrawTarget::stderr());
            }
        }
        Ok(None)
    }

    fn frame(&mut self) -> Result<Option<Diagnostic>, Stop> {
        let frame = self.machine.frame();
        let input = self.script.input_at(frame);
        let mut work_left = self.args.max_work;
        while work_left > 0 {
            let progress = self.machine.run(&input, work_left.min(SLICE));
            self.pass_on_text()?;
            match progress {
                Ok(Progress::FrameDone) => return Ok(None),
                Ok(Progress::Interrupted) => work_left = work_left.saturating_sub(SLICE),
                Err(fault) => return Ok(Some(self.at_current_line(format!("fault in frame {frame}: {fault}")))),
            }
        }
        let message = format!("frame {frame} has not ended after {} instructions' work", self.args.max_work);
        let help = "the program may be in an endless loop; if it is only slow, raise --max-work";
        Ok(Some(self.at_current_line(message).help(help)))
    }

    fn pass_on_text(&mut self) -> Result<(), Stop> {
        let text = self.machine.take_text();
        if text.is_empty() {
            return Ok(());
        }
        let written = self.progress.suspend(|| {
            if self.args.y4m.as_deref().is_some_and(is_standard_output) {
                terminal::write_program_text(&mut io::stderr(), &text)
            } else {
                terminal::write_program_text(&mut io::stdout(), &text)
            }
        });
        let RenderArgs { screenshot, wav, gif, y4m, save_state, .. } = self.args;
        let has_other_output = [screenshot, wav, gif, y4m, save_state].iter().any(|path| path.is_some());
        match written.map_err(Stop::of_standard_output) {
            Err(Stop::ReaderLeft) if has_other_output => Ok(()),
            written => written,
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
