//! One cartridge being played.

mod progress;

use std::any::Any;
use std::time::{Duration, Instant};

use cartwheel_cartridge::Cartridge;
use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Fault, Input, InputScript, Machine, Progress};
use cartwheel_source::{Diagnostics, SourceFile};

use self::progress::SavedSource;
use crate::{Breakpoints, Clip, Rewind, SaveState, SaveStateError, Snapshot, TextLog};

/// Work between looks at the clock: a millisecond or two when interpreted.
const WORK_BETWEEN_CHECKS: u64 = 1 << 19;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 12;

/// Makes a running machine that of another cartridge, and tells whether it could.
pub type Adapt = fn(&mut dyn Machine, &Cartridge) -> bool;

/// What a slice of running came to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advance {
    /// A frame is complete.
    Frame,
    /// The time ran out in the middle of a frame.
    Unfinished,
    /// The debugger stopped the program, for the reason given.
    Stopped(String),
    /// The program has faulted; see [`Session::fault`].
    Faulted,
}

/// A running machine with its recent past: rewind, the input recording, pictures and text.
pub struct Session {
    cartridge: Cartridge,
    engine: Engine,
    machine: Box<dyn Machine>,
    fault: Option<Fault>,
    /// Whether nothing has run since power-on.
    is_fresh: bool,
    /// Every input since power-on; `None` once that no longer explains the state.
    recording: Option<InputScript>,
    rewind: Rewind,
    rewind_target: Option<u64>,
    clip: Clip,
    log: TextLog,
    unsent_text: Vec<u8>,
    saved: SavedSource,
    /// Where the debugger stops the program.
    pub breakpoints: Breakpoints,
}

impl Session {
    /// Powers a cartridge on.
    pub fn new(cartridge: Cartridge, engine: Engine) -> Result<Self, Diagnostics> {
        let machine = cartridge.boot(engine)?;
        let mut rewind = Rewind::default();
        rewind.observe(&*machine);
        Ok(Self {
            cartridge,
            engine,
            machine,
            fault: None,
            is_fresh: true,
            recording: Some(InputScript::default()),
            rewind,
            rewind_target: None,
            clip: Clip::default(),
            log: TextLog::default(),
            unsent_text: Vec::new(),
            saved: SavedSource::default(),
            breakpoints: Breakpoints::default(),
        })
    }

    /// Powers on again with `cartridge`, keeping the breakpoints and saved progress. On an error the old one runs on.
    pub fn restart(&mut self, cartridge: Cartridge) -> Result<(), Diagnostics> {
        let fresh = Self::new(cartridge, self.engine)?;
        let old = std::mem::replace(self, fresh);
        (self.breakpoints, self.saved) = (old.breakpoints, old.saved);
        self.restore_at_power_on();
        Ok(())
    }

    /// Takes a new build: IBNIZ goes on running with the new code, the other machines start again.
    pub fn reload(&mut self, cartridge: Cartridge) -> Result<(), Diagnostics> {
        let saved_as =
            |it: &Cartridge| (!it.saving().variables.is_empty()).then(|| (it.identity(), it.saving().clone()));
        if saved_as(&cartridge) != saved_as(&self.cartridge) {
            return self.restart(cartridge);
        }

        if cartridge.id() != self.cartridge.id() {
            let machine: &mut dyn Any = &mut *self.machine;
            match machine.downcast_mut::<Ibniz>().filter(|_| cartridge.info().machine == self.cartridge.info().machine)
            {
                Some(ibniz) => ibniz.replace_code(&SourceFile::decode(&cartridge.info().title, cartridge.program()))?,
                None => return self.restart(cartridge),
            }
            self.forget_past(None);
        }
        self.cartridge = cartridge;
        Ok(())
    }

    /// Takes a build whose data has changed. It goes on from where it is if `adapt` can make the machine that build's.
    /// Otherwise it starts again, IBNIZ too, whose data fills memory only then.
    pub fn reload_in_place(&mut self, cartridge: Cartridge, adapt: Adapt) -> Result<(), Diagnostics> {
        if cartridge.id() == self.cartridge.id() {
            return self.reload(cartridge);
        }
        let can_go_on = self.fault.is_none() && cartridge.saving() == self.cartridge.saving();
        if !can_go_on || !adapt(&mut *self.machine, &cartridge) {
            return self.restart(cartridge);
        }

        self.forget_past(None);
        self.cartridge = cartridge;
        Ok(())
    }

    fn forget_past(&mut self, recording: Option<InputScript>) {
        self.fault = None;
        self.recording = recording;
        self.rewind = Rewind::default();
        self.rewind_target = None;
    }

    /// Runs until a frame is complete, or for about `slice`.
    pub fn advance(&mut self, input: &Input, slice: Duration) -> Advance {
        // The first line is entered without a step.
        let first_line = std::mem::take(&mut self.is_fresh).then(|| self.machine.location()).flatten();
        if let Some(reason) = self.breakpoints.reason_at(first_line.as_ref()) {
            return Advance::Stopped(reason);
        }
        let started = Instant::now();
        loop {
            let advance = self.run(input, |machine, breakpoints| match breakpoints.are_armed() {
                true => breakpoints.run(machine, input, STEPS_BETWEEN_CHECKS),
                false => Ok((machine.run(input, WORK_BETWEEN_CHECKS)?, None)),
            });
            if advance != Advance::Unfinished || started.elapsed() >= slice {
                return advance;
            }
        }
    }

    /// Executes one instruction.
    pub fn step(&mut self, input: &Input) -> Advance {
        self.run(input, |machine, _| Ok((machine.step(input)?, None)))
    }

    fn run(
        &mut self,
        input: &Input,
        work: impl FnOnce(&mut dyn Machine, &Breakpoints) -> Result<(Progress, Option<String>), Fault>,
    ) -> Advance {
        (self.rewind_target, self.is_fresh) = (None, false);
        if !self.machine.is_mid_frame() {
            self.restore_before_frame();
            if let Some(recording) = &mut self.recording {
                recording.record(self.machine.frame(), input);
            }
        }

        let outcome = work(&mut *self.machine, &self.breakpoints);
        let text = self.machine.take_text();
        self.log.push(&text);
        self.unsent_text.extend(text);
        match outcome {
            Ok((Progress::FrameDone, stop)) => {
                self.observe_after_frame();
                self.rewind.observe(&*self.machine);
                self.clip.observe(self.machine.picture());
                stop.map_or(Advance::Frame, Advance::Stopped)
            }
            Ok((Progress::Interrupted, stop)) => stop.map_or(Advance::Unfinished, Advance::Stopped),
            Err(fault) => {
                self.fault = Some(fault);
                Advance::Faulted
            }
        }
    }

    /// Goes `frames` further back. False once there is nothing earlier.
    pub fn rewind(&mut self, frames: u64) -> bool {
        let Some(oldest) = self.rewind.oldest_frame() else { return false };
        let target = self.rewind_target.unwrap_or(self.machine.frame()).saturating_sub(frames).max(oldest);
        self.rewind_target = Some(target);
        self.rewind.go_back_to(target, &mut *self.machine);
        self.restore_after_jump();
        self.fault = None;
        target > oldest
    }

    /// Captures the present.
    pub fn save(&self) -> SaveState {
        self.snapshot().compress()
    }

    /// Copies the present, leaving the slow part of [`Self::save`] for another thread.
    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::take(&self.cartridge, &*self.machine);
        snapshot.inputs = self.recording_text();
        snapshot
    }

    /// Goes to a saved state. On an error the game goes on as it was.
    pub fn restore(&mut self, state: &SaveState) -> Result<(), SaveStateError> {
        state.apply(&self.cartridge, &mut *self.machine)?;
        self.forget_past(state.inputs(&*self.machine));
        self.restore_after_jump();
        self.rewind.observe(&*self.machine);
        Ok(())
    }

    /// An input script that leads from power-on to the present, if one is known.
    pub fn recording_text(&self) -> Option<String> {
        let mut script = self.recording.clone()?;
        script.truncate(self.machine.frame().saturating_add(u64::from(self.machine.is_mid_frame())));
        Some(format!(
            "{}# The recording ends after {} frames.\n",
            script.to_text(self.machine.spec()),
            self.machine.frame()
        ))
    }

    /// The cartridge.
    pub fn cartridge(&self) -> &Cartridge {
        &self.cartridge
    }

    /// The machine.
    pub fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    /// The machine as its own type, if it is an `M`.
    pub fn machine_as<M: Machine>(&self) -> Option<&M> {
        (&*self.machine as &dyn Any).downcast_ref()
    }

    /// What stopped the program, with its source line where there is one.
    pub fn fault(&self) -> Option<String> {
        let fault = self.fault.as_ref()?;
        Some(self.machine.location().map_or_else(|| fault.to_string(), |line| format!("{line}: {}", fault.cause)))
    }

    /// The states that rewinding goes through.
    pub fn past(&self) -> &Rewind {
        &self.rewind
    }

    /// The last seconds of pictures.
    pub fn clip(&self) -> &Clip {
        &self.clip
    }

    /// The last lines that the program printed.
    pub fn log(&self) -> &TextLog {
        &self.log
    }

    /// Takes what the program has printed since the last call.
    pub fn take_text(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.unsent_text)
    }
}
