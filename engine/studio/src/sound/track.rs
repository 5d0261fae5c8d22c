//! One voice's steps, and the piano roll's operations on them.

use std::ops::Range;

use super::{Pitch, Step};

/// A line of music or an effect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Track {
    /// The name of what plays its notes. Drums need none.
    pub instrument: Option<String>,
    /// The ticks in a step, at least 1.
    pub ticks: u32,
    /// There is at least one.
    pub steps: Vec<Step>,
    /// Whether it begins again at its end.
    pub repeats: bool,
    /// The steps between bar lines, which are only for the reader.
    pub bar: usize,
}

/// A strike together with the holds after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// Its first step.
    pub start: usize,
    /// Its steps, at least 1.
    pub length: usize,
    /// The note or drum.
    pub strike: Step,
}

impl Note {
    /// The steps that it takes.
    pub fn steps(self) -> Range<usize> {
        self.start..self.start + self.length
    }
}

impl Track {
    /// The editor makes no track longer than this many steps.
    pub const MAX_STEPS: usize = 4096;
    /// The bar of a track that has no bar line.
    pub const USUAL_BAR: usize = 8;

    /// Rests, which repeat.
    pub fn silent(instrument: Option<String>, ticks: u32, steps: usize) -> Self {
        Self { instrument, ticks, steps: vec![Step::Rest; steps.max(1)], repeats: true, bar: Self::USUAL_BAR }
    }

    /// The ticks that it takes to play once.
    pub fn duration(&self) -> u32 {
        self.ticks.saturating_mul(self.steps.len() as u32)
    }

    /// Its notes and drum beats, in order.
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        let strikes = self.steps.iter().enumerate().filter(|(_, step)| step.is_strike());
        strikes.map(|(start, &strike)| Note { start, length: 1 + self.holds_from(start + 1), strike })
    }

    /// The note that sounds at a step.
    pub fn note_at(&self, step: usize) -> Option<Note> {
        self.notes().find(|note| note.steps().contains(&step))
    }

    /// What sounds in a span of ticks, with its repeats: each strike, its ticks, and whether it is in a repeat.
    pub fn strikes_in(&self, span: Range<u32>) -> impl Iterator<Item = (Range<u32>, Step, bool)> {
        let (duration, Range { start, end }) = (self.duration().max(1), span);
        let rounds = if self.repeats { start / duration..end.div_ceil(duration) } else { 0..1 };
        let strikes = rounds.flat_map(move |round| {
            let tick = move |step: usize| (step as u32).saturating_mul(self.ticks).saturating_add(round * duration);
            self.notes().map(move |note| (tick(note.start)..tick(note.steps().end), note.strike, round > 0))
        });
        strikes.filter(move |(ticks, ..)| ticks.end > start && ticks.start < end)
    }

    /// The pitches of its notes, in order.
    pub fn pitches(&self) -> impl Iterator<Item = Pitch> {
        self.steps.iter().filter_map(|step| if let Step::Note(pitch) = step { Some(*pitch) } else { None })
    }

    /// Writes a note over whatever is there.
    pub fn put(&mut self, note: Note) {
        let mut steps = vec![Step::Hold; note.length.max(1)];
        steps[0] = note.strike;
        self.paste(note.start, &steps);
    }

    /// Writes steps over whatever is there, and lengthens the track if need be.
    ///
    /// A note that began before them is cut short. The rest of one that they cover becomes silence.
    pub fn paste(&mut self, start: usize, steps: &[Step]) {
        let end = (start + steps.len()).min(Self::MAX_STEPS.max(self.steps.len()));
        if start >= end {
            return;
        }
        if end > self.steps.len() {
            self.resize(if self.repeats { end.next_multiple_of(self.bar.max(1)) } else { end });
        }
        self.steps[start..end].copy_from_slice(&steps[..end - start]);

        let left_over = self.holds_from(end);
        self.steps[end..end + left_over].fill(Step::Rest);
    }

    /// Some of the steps. Holds whose note is not among them become rests.
    pub fn copy(&self, steps: Range<usize>) -> Vec<Step> {
        let mut copy = self.steps[self.within(steps)].to_vec();
        copy.iter_mut().take_while(|step| **step == Step::Hold).for_each(|step| *step = Step::Rest);
        copy
    }

    /// Makes steps silent.
    pub fn erase(&mut self, steps: Range<usize>) {
        let steps = self.within(steps);
        self.paste(steps.start, &vec![Step::Rest; steps.len()]);
    }

    /// Raises the notes that begin in some steps. All move alike, so they stop when one is at the keyboard's end.
    pub fn transpose(&mut self, steps: Range<usize>, semitones: i32) {
        let steps = self.within(steps);
        let chosen = Self { steps: self.steps[steps.clone()].to_vec(), ..self.clone() };
        let (Some(lowest), Some(highest)) = (chosen.pitches().min(), chosen.pitches().max()) else { return };

        let semitones = semitones.clamp(-lowest.semitones(), Pitch::HIGHEST - highest.semitones());
        self.steps[steps].iter_mut().for_each(|step| *step = step.transposed(semitones));
    }

    /// Cuts the track short, or lengthens it with rests.
    pub fn resize(&mut self, steps: usize) {
        self.steps.resize(steps.clamp(1, Self::MAX_STEPS.max(self.steps.len())), Step::Rest);
    }

    /// The holds at its very end: how long an effect rings on.
    pub fn tail(&self) -> usize {
        self.steps.iter().skip(1).rev().take_while(|&&step| step == Step::Hold).count()
    }

    /// Sets [`Self::tail`].
    pub fn set_tail(&mut self, holds: usize) {
        self.steps.truncate(self.steps.len() - self.tail());
        self.steps.extend(std::iter::repeat_n(Step::Hold, holds));
    }

    fn holds_from(&self, step: usize) -> usize {
        self.steps.iter().skip(step).take_while(|&&step| step == Step::Hold).count()
    }

    fn within(&self, steps: Range<usize>) -> Range<usize> {
        let end = steps.end.min(self.steps.len());
        steps.start.min(end)..end
    }
}
