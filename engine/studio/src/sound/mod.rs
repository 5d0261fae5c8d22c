//! The sound and music editor for g1: a [`Score`], and the [`Jukebox`] that plays it.
//!
//! A score is g1 source in the notation of the library's `<sound>` part. The text is the document. Its instruments,
//! tracks and songs are read from it after each edit, and an edit replaces only the words that it changes, so that
//! comments, alignment and any other code stay as they were.

mod arranging;
mod effects;
mod instrument;
mod jukebox;
mod player;
mod roll;
mod scan;
mod step;
mod track;
mod writing;

use std::sync::Arc;

use cartwheel_source::decode_text;

pub use self::arranging::RenameError;
pub use self::effects::{Effect, Preset};
pub use self::instrument::{Instrument, Setting, Waveform};
pub use self::jukebox::{Jukebox, Playback};
pub use self::player::{PlayError, render};
pub use self::roll::{Grip, Part, Roll};
use self::scan::{Scan, Table};
pub use self::scan::{is_name, mentions};
pub use self::step::{Pitch, Step};
pub use self::track::{Note, Track};
use crate::{Content, OpenError};

/// How many tracks a song has room for.
pub const VOICES: usize = 4;

/// The name of the track on each voice. The first voice gets an echo.
pub type Song = [Option<String>; VOICES];

/// What a table of the text has been understood as.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Meaning {
    Instrument(Instrument),
    Track(Track),
    Song(Song),
    Other,
}

/// A source file with instruments, effects and songs in it.
#[derive(Clone, Debug)]
pub struct Score {
    text: Arc<str>,
    scan: Arc<Scan>,
    /// One for each of the scan's tables.
    meanings: Arc<[Meaning]>,
}

impl PartialEq for Score {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Score {
    /// The text of a new file.
    pub const EMPTY: &str = "; Sound effects and songs, in the notation of the <sound> library.\n\n#include <sound>\n";

    /// Reads source text. Any text is a score, if perhaps one with nothing to play.
    pub fn new(text: &str) -> Self {
        let scan = Scan::of(text);
        Self { text: text.into(), meanings: scan.meanings(text).into(), scan: scan.into() }
    }

    /// The source text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it has anything that the editor can work on.
    pub fn has_sound(&self) -> bool {
        self.entries().any(|(_, meaning)| *meaning != Meaning::Other)
    }

    /// The instruments by name, in the text's order.
    pub fn instruments(&self) -> impl Iterator<Item = (&str, &Instrument)> {
        self.entries().filter_map(|(name, meaning)| match meaning {
            Meaning::Instrument(instrument) => Some((name, instrument)),
            _ => None,
        })
    }

    /// The tracks by name, those of songs and effects alike.
    pub fn tracks(&self) -> impl Iterator<Item = (&str, &Track)> {
        self.entries().filter_map(|(name, meaning)| match meaning {
            Meaning::Track(track) => Some((name, track)),
            _ => None,
        })
    }

    /// The songs by name.
    pub fn songs(&self) -> impl Iterator<Item = (&str, &Song)> {
        self.entries().filter_map(|(name, meaning)| match meaning {
            Meaning::Song(song) => Some((name, song)),
            _ => None,
        })
    }

    /// The tracks that belong to no song.
    pub fn effects(&self) -> impl Iterator<Item = (&str, &Track)> {
        self.tracks().filter(|(name, _)| self.songs_with(name).next().is_none())
    }

    /// The instrument of this name.
    pub fn instrument(&self, name: &str) -> Option<&Instrument> {
        named(self.instruments(), name)
    }

    /// The track of this name.
    pub fn track(&self, name: &str) -> Option<&Track> {
        named(self.tracks(), name)
    }

    /// The song of this name.
    pub fn song(&self, name: &str) -> Option<&Song> {
        named(self.songs(), name)
    }

    /// The songs that play a track.
    pub fn songs_with<'a>(&'a self, track: &'a str) -> impl Iterator<Item = &'a str> {
        self.songs().filter(move |(_, song)| song.iter().flatten().any(|name| name == track)).map(|(name, _)| name)
    }

    /// The tracks that an instrument plays.
    pub fn tracks_with<'a>(&'a self, instrument: &'a str) -> impl Iterator<Item = &'a str> {
        self.tracks().filter(move |(_, track)| track.instrument.as_deref() == Some(instrument)).map(|(name, _)| name)
    }

    /// The tracks that sound when a song or an effect is played.
    pub fn parts(&self, name: &str) -> Vec<&Track> {
        match self.song(name) {
            Some(song) => song.iter().flatten().filter_map(|track| self.track(track)).collect(),
            None => self.track(name).into_iter().collect(),
        }
    }

    /// The ticks that the longest track of a song, or an effect, takes.
    pub fn duration(&self, name: &str) -> u32 {
        self.parts(name).into_iter().map(Track::duration).max().unwrap_or(0)
    }

    /// The line, counted from 1, on which a table begins.
    pub fn line_of(&self, name: &str) -> Option<usize> {
        self.table(name).map(|table| 1 + self.text[..table.span.start].matches('\n').count())
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &Meaning)> {
        self.scan.tables.iter().map(|table| &self.text[table.name.clone()]).zip(self.meanings.iter())
    }

    fn table(&self, name: &str) -> Option<&Table> {
        self.scan.tables.iter().find(|table| self.text[table.name.clone()] == *name)
    }
}

fn named<'a, T>(mut entries: impl Iterator<Item = (&'a str, T)>, name: &str) -> Option<T> {
    entries.find(|(found, _)| *found == name).map(|(_, value)| value)
}

impl Content for Score {
    fn to_bytes(&self) -> Vec<u8> {
        self.text.as_bytes().to_vec()
    }

    fn reread(&self, bytes: &[u8]) -> Result<Self, OpenError> {
        Ok(Self::new(&decode_text(bytes)))
    }

    fn bytes_apart_from(&self, _: &Self) -> usize {
        // What is read from the text takes a few times its room.
        self.text.len() * 4
    }
}
