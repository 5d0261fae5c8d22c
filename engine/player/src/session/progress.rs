//! Where a session's saved progress comes from, and where it goes.

use cartwheel_machine::{InputScript, put_back_saved};
use cartwheel_source::Diagnostics;

use super::Session;
use crate::progress::KeptProgress;
use crate::{Dirs, ProgressNews};

#[derive(Default)]
pub(super) enum SavedSource {
    /// The game starts afresh each time.
    #[default]
    Nowhere,
    /// A replay brings its own, and writes nothing.
    Replay(InputScript),
    Store(Box<KeptProgress>),
}

impl Session {
    /// Gives a game that has not yet run its saved progress, and writes that soon after each change.
    ///
    /// Dropping the session waits until all is written.
    pub fn keep_progress(&mut self, dirs: &Dirs) {
        self.saved = SavedSource::Store(Box::new(KeptProgress::new(dirs.clone())));
        self.restore_at_power_on();
    }

    /// Gives the game the saved data that a recording holds, at the frames at which the recorded run got it.
    pub fn replay_progress(&mut self, recording: &InputScript) {
        self.saved = SavedSource::Replay(recording.clone());
    }

    /// Whether there is saved progress that [`Self::erase_progress`] would erase.
    pub fn has_progress(&self) -> bool {
        matches!(&self.saved, SavedSource::Store(kept) if !kept.data().is_empty())
    }

    /// Erases the saved progress. The game starts again, or it would save what it still knows.
    pub fn erase_progress(&mut self) -> Result<(), Diagnostics> {
        let SavedSource::Store(kept) = &mut self.saved else { return Ok(()) };
        let erased = kept.erase();
        self.restart(self.cartridge.clone())?;
        Ok(erased?)
    }

    /// The next thing that the player should be told about saved progress.
    pub fn take_progress_news(&mut self) -> Option<ProgressNews> {
        let SavedSource::Store(kept) = &self.saved else { return None };
        kept.take_news()
    }

    pub(super) fn restore_at_power_on(&mut self) {
        let SavedSource::Store(kept) = &mut self.saved else { return };
        kept.power_on(&self.cartridge, &mut *self.machine);
        if let Some(recording) = &mut self.recording {
            recording.record_saved(0, kept.data());
        }
    }

    pub(super) fn restore_before_frame(&mut self) {
        let frame = self.machine.frame();
        let SavedSource::Replay(script) = &self.saved else { return };
        let Some(data) = script.saved_at(frame) else { return };

        put_back_saved(&self.cartridge.saving().variables, data, &mut *self.machine);
        if let Some(recording) = &mut self.recording {
            recording.record_saved(frame, data);
        }
    }

    pub(super) fn observe_after_frame(&mut self) {
        if let SavedSource::Store(kept) = &mut self.saved {
            kept.after_frame(&*self.machine);
        }
    }

    pub(super) fn restore_after_jump(&mut self) {
        let SavedSource::Store(kept) = &mut self.saved else { return };
        let has_changed = kept.after_jump(&mut *self.machine);

        // A recording can only say what happened between two frames.
        if self.machine.is_mid_frame() {
            self.recording.take_if(|_| has_changed);
        } else if let Some(recording) = &mut self.recording {
            let frame = self.machine.frame();
            if has_changed || recording.saved_at(frame).is_some() {
                recording.record_saved(frame, kept.data());
            }
        }
    }
}
