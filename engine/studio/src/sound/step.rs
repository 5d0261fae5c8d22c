//! The steps that a track is made of, and how they are written.

use std::fmt;
use std::ops::Range;

const NAMES: [&str; 12] = ["c", "c#", "d", "d#", "e", "f", "f#", "g", "g#", "a", "a#", "b"];

/// A note from `c0` to `b9`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pitch(u8);

impl Pitch {
    /// The semitones from `c0` to `b9`.
    pub const HIGHEST: i32 = 119;

    /// The note this many semitones above `c0`, or the nearest that there is.
    pub fn new(semitones: i32) -> Self {
        Self(semitones.clamp(0, Self::HIGHEST) as u8)
    }

    /// Its semitones above `c0`.
    pub fn semitones(self) -> i32 {
        self.0.into()
    }

    /// Whether it is a black key.
    pub fn is_sharp(self) -> bool {
        NAMES[usize::from(self.0 % 12)].len() > 1
    }
}

impl fmt::Display for Pitch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", NAMES[usize::from(self.0 % 12)], self.0 / 12)
    }
}

/// What a track does for one step. It displays as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Strikes a note on the track's instrument.
    Note(Pitch),
    /// Strikes the library's kick drum.
    Kick,
    /// Strikes its snare drum.
    Snare,
    /// Strikes its hi-hat.
    HiHat,
    /// Lets what was struck go on.
    Hold,
    /// Lets it go.
    Rest,
}

impl Step {
    /// Whether it begins a sound.
    pub fn is_strike(self) -> bool {
        !matches!(self, Self::Hold | Self::Rest)
    }

    /// Higher by some semitones, if it is a note.
    pub fn transposed(self, semitones: i32) -> Self {
        match self {
            Self::Note(pitch) => Self::Note(Pitch::new(pitch.semitones() + semitones)),
            other => other,
        }
    }

    /// Steps as text, for the clipboard.
    pub fn write_all(steps: &[Self]) -> String {
        steps.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")
    }

    /// Reads steps from the clipboard, or as they were copied from source. `None` for any other text.
    pub fn read_all(text: &str) -> Option<Vec<Self>> {
        let text = text.replace(|symbol: char| symbol.is_whitespace() || symbol == '"', " ");
        let step = |(symbol, _)| if let Symbol::Step(step) = symbol { Some(step) } else { None };
        let steps: Vec<Self> = symbols(&text)?.into_iter().filter_map(step).collect();
        (!steps.is_empty()).then_some(steps)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Note(pitch) => pitch.fmt(f),
            Self::Kick => f.write_str("K"),
            Self::Snare => f.write_str("S"),
            Self::HiHat => f.write_str("H"),
            Self::Hold => f.write_str("-"),
            Self::Rest => f.write_str("."),
        }
    }
}

/// A mark in a track's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Step(Step),
    BarLine,
    Ending { repeats: bool },
}

/// Each mark and where it stands, or `None` if the library would not read the text as it was meant.
pub(super) fn symbols(text: &str) -> Option<Vec<(Symbol, Range<usize>)>> {
    let mut symbols = Vec::new();
    let mut at = 0;
    while let Some(&first) = text.as_bytes().get(at) {
        let (symbol, length) = match first {
            b' ' => {
                at += 1;
                continue;
            }
            b'|' => (Symbol::BarLine, 1),
            b':' | b'!' => (Symbol::Ending { repeats: first == b':' }, 1),
            b'-' => (Symbol::Step(Step::Hold), 1),
            b'.' => (Symbol::Step(Step::Rest), 1),
            b'K' => (Symbol::Step(Step::Kick), 1),
            b'S' => (Symbol::Step(Step::Snare), 1),
            b'H' => (Symbol::Step(Step::HiHat), 1),
            _ => read_note(&text.as_bytes()[at..])?,
        };
        symbols.push((symbol, at..at + length));
        at += length;
    }
    Some(symbols)
}

fn read_note(text: &[u8]) -> Option<(Symbol, usize)> {
    let (letter, accidental, octave, length) = match *text {
        [letter, b'#', octave @ b'0'..=b'9', ..] => (letter, 1, octave, 3),
        [letter, b'b', octave @ b'0'..=b'9', ..] => (letter, -1, octave, 3),
        [letter, octave @ b'0'..=b'9', ..] => (letter, 0, octave, 2),
        _ => return None,
    };
    let natural = NAMES.iter().position(|name| name.as_bytes() == [letter])?;
    let semitones = natural as i32 + accidental + 12 * i32::from(octave - b'0');
    (0..=Pitch::HIGHEST).contains(&semitones).then(|| (Symbol::Step(Step::Note(Pitch::new(semitones))), length))
}
