//! The piano roll: a cursor and a selection on one track, and what the pointer and the keys do there.

use std::ops::Range;

use super::{Note, Score, Step, Track};
use crate::History;

/// A track, and the song in which it is being edited.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// `None` for an effect.
    pub song: Option<String>,
    /// The track's name.
    pub track: String,
}

/// What a press is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grip {
    /// Draws a note, or moves the one that is there.
    Draw,
    /// The same, but a note that is there is made longer or shorter.
    Stretch,
    /// Removes the notes that the pointer passes.
    Erase,
    /// Selects steps.
    Select,
}

#[derive(Clone, Copy, Debug)]
enum Gesture {
    /// The note's end follows the pointer, once that has left the step that it was pressed on.
    Stretching {
        note: Note,
        pressed: Option<usize>,
    },
    /// `offset` is the step of the note that is held.
    Moving {
        note: Note,
        offset: usize,
        row: Step,
    },
    Erasing {
        last: usize,
    },
    Selecting {
        start: usize,
    },
}

/// The state of editing one track. Places are steps from its start, and rows are the notes and drums themselves.
#[derive(Clone, Debug)]
pub struct Roll {
    /// The step that is written next.
    pub cursor: usize,
    /// The other end of the selection, which lies between this and the cursor.
    anchor: Option<usize>,
    /// A new note is as long as the last one that was drawn.
    note_length: usize,
    gesture: Option<Gesture>,
}

impl Default for Roll {
    fn default() -> Self {
        Self { cursor: 0, anchor: None, note_length: 1, gesture: None }
    }
}

impl Roll {
    /// The selected steps.
    pub fn selection(&self) -> Option<Range<usize>> {
        self.anchor.map(|anchor| anchor.min(self.cursor)..anchor.max(self.cursor)).filter(|steps| !steps.is_empty())
    }

    /// Selects steps, with the cursor at their start. An empty range only moves the cursor.
    pub fn select(&mut self, steps: Range<usize>) {
        (self.cursor, self.anchor) = (steps.start, (!steps.is_empty()).then_some(steps.end));
    }

    /// Moves the cursor, and with `selects` the selection's end.
    pub fn move_cursor(&mut self, steps: isize, selects: bool) {
        self.anchor = selects.then(|| self.anchor.unwrap_or(self.cursor));
        self.cursor = self.cursor.saturating_add_signed(steps).min(Track::MAX_STEPS);
    }

    /// The pointer goes down. Gives the note to sound, if any.
    pub fn press(
        &mut self,
        history: &mut History<Score>,
        part: &Part,
        step: usize,
        row: Step,
        grip: Grip,
    ) -> Option<Step> {
        self.release(history);
        self.select(step..step);
        let found = history.content().heard_note(part, step).filter(|note| note.strike == row);
        let new =
            Note { start: step, length: if matches!(row, Step::Note(_)) { self.note_length } else { 1 }, strike: row };

        self.gesture = Some(match (grip, found) {
            (Grip::Select, _) => Gesture::Selecting { start: step },
            (Grip::Erase, _) => Gesture::Erasing { last: step },
            (Grip::Draw, Some(note)) => Gesture::Moving { note, offset: step - note.start, row },
            (Grip::Stretch, Some(note)) => Gesture::Stretching { note, pressed: Some(step) },
            (_, None) => Gesture::Stretching { note: new, pressed: Some(step) },
        });
        self.drag(history, part, step, row);
        matches!(grip, Grip::Draw | Grip::Stretch).then_some(row)
    }

    /// The pointer moves while it is down. Gives the note to sound, if it has become another.
    pub fn drag(&mut self, history: &mut History<Score>, part: &Part, step: usize, row: Step) -> Option<Step> {
        match self.gesture.as_mut()? {
            Gesture::Stretching { note, pressed } => {
                pressed.take_if(|pressed| *pressed != step);
                let length = if pressed.is_some() { note.length } else { step.saturating_sub(note.start) + 1 };
                history.revise(|score| score.replace_note(part, *note, Note { length, ..*note }));
                self.note_length = length;
            }
            Gesture::Moving { note, offset, row: last_row } => {
                let moved = Note { start: step.saturating_sub(*offset), strike: row, ..*note };
                history.revise(|score| score.replace_note(part, *note, moved));
                self.cursor = moved.start;
                return (std::mem::replace(last_row, row) != row).then_some(row);
            }
            Gesture::Erasing { last } => {
                let from = std::mem::replace(last, step);
                for step in from.min(step)..=from.max(step) {
                    if let Some(note) = history.content().heard_note(part, step).filter(|note| note.strike == row) {
                        history.extend(|score| score.edit_part(part, step + 1, |track| track.erase(note.steps())));
                    }
                }
            }
            Gesture::Selecting { start } if *start == step && self.anchor.is_none() => {}
            &mut Gesture::Selecting { start } => self.select(start.min(step)..start.max(step) + 1),
        }
        None
    }

    /// The pointer comes up, which makes the gesture one step.
    pub fn release(&mut self, history: &mut History<Score>) {
        self.gesture = None;
        history.finish();
    }

    /// Writes a step at the cursor, and moves on.
    pub fn write(&mut self, history: &mut History<Score>, part: &Part, step: Step) {
        self.paste(history, part, &[step]);
    }

    /// Writes steps at the selection's start or the cursor, and moves on past them.
    pub fn paste(&mut self, history: &mut History<Score>, part: &Part, steps: &[Step]) {
        let start = self.selection().map_or(self.cursor, |selection| selection.start);
        let end = (start + steps.len()).min(Track::MAX_STEPS);
        history.edit(|score| score.edit_part(part, end, |track| track.paste(start, steps)));
        self.select(end..end);
    }

    /// The selected steps, or else all of the track.
    pub fn copy(&self, score: &Score, part: &Part) -> Vec<Step> {
        let mut unrolled = score.clone();
        let steps = self.selection();
        unrolled.make_room(part, steps.as_ref().map_or(0, |steps| steps.end));
        unrolled.track(&part.track).map(|track| track.copy(steps.unwrap_or(0..usize::MAX))).unwrap_or_default()
    }

    /// Silences the selection, or else the note at the cursor.
    pub fn erase(&self, history: &mut History<Score>, part: &Part) {
        if let Some(steps) = self.target(history.content(), part) {
            history.edit(|score| score.edit_part(part, steps.end, |track| track.erase(steps)));
        }
    }

    /// Raises the selection, or else the note at the cursor. Gives the first note of it, to sound.
    pub fn transpose(&self, history: &mut History<Score>, part: &Part, semitones: i32) -> Option<Step> {
        let steps = self.target(history.content(), part)?;
        history.edit(|score| score.edit_part(part, steps.end, |track| track.transpose(steps.clone(), semitones)));
        history.content().track(&part.track)?.copy(steps).into_iter().find(|step| step.is_strike())
    }

    fn target(&self, score: &Score, part: &Part) -> Option<Range<usize>> {
        let steps = self.selection().or_else(|| Some(score.heard_note(part, self.cursor)?.steps()))?;
        Some(steps.start..steps.end.min(score.heard_steps(part))).filter(|steps| !steps.is_empty())
    }
}

impl Score {
    /// The steps that a track plays in its song, with its repeats.
    pub fn heard_steps(&self, part: &Part) -> usize {
        let Some(track) = self.track(&part.track) else { return 0 };
        match &part.song {
            Some(song) if track.repeats => (self.duration(song).div_ceil(track.ticks) as usize).min(Track::MAX_STEPS),
            _ => track.steps.len(),
        }
        .max(track.steps.len())
    }

    /// The note that sounds at a step, which may be in a repeat.
    pub fn heard_note(&self, part: &Part, step: usize) -> Option<Note> {
        let track = self.track(&part.track).filter(|_| step < self.heard_steps(part))?;
        let note = track.note_at(step % track.steps.len())?;
        Some(Note { start: note.start + step - step % track.steps.len(), ..note })
    }

    /// Makes a song take this many ticks. Its longest tracks grow with rests, and none stays longer.
    pub fn set_duration(&mut self, song: &str, ticks: u32) {
        let old = self.duration(song);
        for name in self.song(song).cloned().into_iter().flatten().flatten() {
            if self.track(&name).is_some_and(|track| track.duration() == old || track.duration() > ticks) {
                self.edit_track(&name, |track| track.resize(ticks.div_ceil(track.ticks) as usize));
            }
        }
    }

    fn replace_note(&mut self, part: &Part, old: Note, new: Note) {
        let is_there = self.heard_note(part, old.start) == Some(old);
        if !is_there || old != new {
            self.edit_part(part, old.steps().end.max(new.steps().end), |track| {
                track.erase(if is_there { old.steps() } else { 0..0 });
                track.put(new);
            });
        }
    }

    fn edit_part(&mut self, part: &Part, reach: usize, change: impl FnOnce(&mut Track)) {
        self.make_room(part, reach);
        self.edit_track(&part.track, change);
    }

    /// Gives a track of a song its own steps up to `reach`, with no change in what is heard: its repeats are written
    /// out, and past the song's end the other tracks grow with it.
    fn make_room(&mut self, part: &Part, reach: usize) {
        let (Some(song), Some(track)) = (&part.song, self.track(&part.track)) else { return };
        if reach <= track.steps.len() || !track.repeats {
            return;
        }
        let wanted = (reach.min(Track::MAX_STEPS).next_multiple_of(track.bar) as u32).saturating_mul(track.ticks);
        let heard = self.heard_steps(part);

        self.edit_track(&part.track, |track| track.steps = track.steps.iter().copied().cycle().take(heard).collect());
        if reach > heard {
            self.set_duration(song, wanted);
        }
    }
}
