//! The song or effect that is open, with all that the editor's parts need to work on it.

use std::path::Path;

use cartwheel_studio::History;
use cartwheel_studio::sound::{Jukebox, Part, PlayError, Roll, Score, Step};

use super::effect::Waveform;
use super::keyboard::Keyboard;
use super::roll_view::RollView;
use crate::workshop::layout::Bench;
use crate::workshop::studio::offer;

/// The song or effect that is open, and how it is being edited.
pub(super) struct Piece {
    /// Its source's index.
    pub source: usize,
    pub name: String,
    /// The voice of a song that the roll shows.
    pub voice: usize,
    pub roll: Roll,
    pub view: RollView,
    pub waveform: Waveform,
}

/// What the editor's parts work on in one frame.
pub(super) struct Desk<'a, 'b> {
    pub history: &'a mut History<Score>,
    pub piece: &'a mut Piece,
    pub jukebox: &'a mut Jukebox,
    pub keyboard: &'a mut Keyboard,
    pub clipboard: &'a mut Vec<Step>,
    pub problem: &'a mut Option<PlayError>,
    /// The file of `history`.
    pub path: &'a Path,
    pub bench: &'a mut Bench<'b>,
}

impl Piece {
    pub fn new(source: usize, name: String) -> Self {
        Self { source, name, voice: 0, roll: Roll::default(), view: RollView::default(), waveform: Waveform::default() }
    }
}

impl Desk<'_, '_> {
    pub fn score(&self) -> &Score {
        self.history.content()
    }

    pub fn is_song(&self) -> bool {
        self.score().song(&self.piece.name).is_some()
    }

    /// The track in the roll, if the voice has one that we understand.
    pub fn part(&self) -> Option<Part> {
        let name = &self.piece.name;
        let part = match self.score().song(name) {
            Some(song) => Part { song: Some(name.clone()), track: song[self.piece.voice].clone()? },
            None => Part { song: None, track: name.clone() },
        };
        self.score().track(&part.track).is_some().then_some(part)
    }

    /// The tick of this piece that is playing, within its length.
    pub fn playhead(&self) -> Option<u32> {
        let (_, tick) = self.jukebox.position().filter(|(name, _)| *name == self.piece.name)?;
        let duration = self.score().duration(&self.piece.name).max(1);
        let repeats = self.score().parts(&self.piece.name).iter().any(|track| track.repeats);
        Some(if repeats { tick % duration } else { tick.min(duration) })
    }

    /// Sounds a note on the roll's instrument.
    pub fn try_step(&mut self, step: Option<Step>) {
        let track = self.part().and_then(|part| self.history.content().track(&part.track));
        if let (Some(step), Some(track)) = (step, track) {
            *self.problem = self.jukebox.try_step(self.history.content(), track.instrument.as_deref(), step).err();
        }
    }

    /// Adds to the open gesture a change that may need new names. The end of the frame closes it.
    pub fn change<T>(&mut self, change: impl FnOnce(&mut Score, &dyn Fn(&str) -> bool) -> T) -> T {
        let (bench, path) = (&*self.bench, self.path);
        self.history.extend(|score| change(score, &|name| offer::has_name_outside(bench, Some(path), name)))
    }
}
