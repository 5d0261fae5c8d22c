//! Adding, copying, renaming and removing instruments, tracks and songs.

use super::scan::{is_name, mentions};
use super::writing::{reference, track_body};
use super::{Instrument, Meaning, Score, Song, Track, VOICES, Waveform};

/// A new song's voices: what their tracks are called, and the instrument made for each.
const BAND: [(&str, Option<Instrument>); VOICES] = [
    ("tune", Some(Instrument::new(Waveform::Square, [40, 94, 50, 0, 3]))),
    ("chords", Some(Instrument::new(Waveform::Sawtooth, [30, 87, 0, 0, 0]))),
    ("bass", Some(Instrument::new(Waveform::Triangle, [100, 96, 55, 0, 0]))),
    ("drums", None),
];
const NEW_SONG_TICKS: u32 = 12;
const NEW_SONG_STEPS: usize = 32;

/// Tells whether the rest of the project has a name already.
pub(super) type IsTaken<'a> = &'a dyn Fn(&str) -> bool;

/// Why a table keeps its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenameError {
    /// Source could not use the new name.
    #[error("a name has letters, digits and `_`, and begins with a letter")]
    NotAName,
    /// Something else has it.
    #[error("the project already uses that name")]
    Taken,
}

impl Score {
    /// Adds an instrument after the others, and gives its name: `wanted`, numbered if need be.
    ///
    /// Here and below, `is_taken` tells whether the rest of the project has a name.
    pub fn add_instrument(&mut self, wanted: &str, instrument: Instrument, is_taken: IsTaken) -> String {
        let name = self.unused_name(wanted, is_taken);
        let last = self.instruments().last().map(|(last, _)| last.to_owned());
        self.insert(last.as_deref(), &name, &instrument.words().join(" "));
        name
    }

    /// Adds a track after the effects, and gives its name.
    pub fn add_track(&mut self, wanted: &str, track: &Track, is_taken: IsTaken) -> String {
        let name = self.unused_name(wanted, is_taken);
        let last = self.effects().last().map(|(last, _)| last.to_owned());
        self.insert(last.as_deref(), &name, &track_body(&name, track));
        name
    }

    /// Adds a silent song with a tune, chords, a bass and drums, and gives its name.
    pub fn add_song(&mut self, wanted: &str, is_taken: IsTaken) -> String {
        let name = self.unused_name(wanted, is_taken);
        self.insert(None, &name, &["0"; VOICES].join(" "));

        // From the last to the first, since each goes directly under the song.
        let mut song = Song::default();
        let instruments = BAND.map(|band_member| self.band_instrument(&name, band_member, is_taken));
        for (voice, instrument) in instruments.into_iter().enumerate().rev() {
            let track = Track::silent(instrument, NEW_SONG_TICKS, NEW_SONG_STEPS);
            song[voice] = Some(self.add_part(&name, voice, &track, is_taken));
        }
        self.fill_song(&name, &song);
        name
    }

    /// Gives a song's voice a new track of its own: a copy of the one that it has, or else silence.
    pub fn add_voice(&mut self, song: &str, voice: usize, is_taken: IsTaken) {
        let Some(voices) = self.song(song) else { return };
        let Some(longest) = self.parts(song).into_iter().max_by_key(|track| track.duration()).cloned() else { return };
        let track = match voices[voice].as_ref().and_then(|name| self.track(name)) {
            Some(present) => present.clone(),
            None => {
                let instrument = self.band_instrument(song, BAND[voice], is_taken);
                let silent = Track::silent(instrument, longest.ticks, longest.steps.len());
                Track { repeats: longest.repeats, bar: longest.bar, ..silent }
            }
        };
        let name = self.add_part(song, voice, &track, is_taken);
        self.edit_song(song, |song| song[voice] = Some(name));
    }

    /// Copies an effect, or a song with its tracks, and gives the copy's name.
    pub fn duplicate(&mut self, name: &str, is_taken: IsTaken) -> Option<String> {
        if let Some(track) = self.track(name).cloned() {
            return Some(self.add_track(name, &track, is_taken));
        }
        let song = self.song(name)?.clone();
        let copy = self.unused_name(name, is_taken);
        self.insert(None, &copy, &song.iter().map(reference).collect::<Vec<_>>().join(" "));
        for voice in (0..VOICES).rev() {
            if song[voice].as_ref().is_some_and(|track| self.track(track).is_some()) {
                self.add_voice(&copy, voice, is_taken);
            }
        }
        Some(copy)
    }

    /// Gives a track a copy of its instrument that no other track plays, and gives the copy's name.
    pub fn own_instrument(&mut self, track: &str, is_taken: IsTaken) -> Option<String> {
        let name = self.track(track)?.instrument.clone()?;
        let instrument = *self.instrument(&name)?;
        if self.tracks_with(&name).count() == 1 {
            return Some(name);
        }
        let copy = self.add_instrument(&format!("{}_voice", stem(track)), instrument, is_taken);
        self.edit_track(track, |track| track.instrument = Some(copy.clone()));
        Some(copy)
    }

    /// The ticks in the shortest step of a song's tracks.
    pub fn pace(&self, song: &str) -> u32 {
        self.parts(song).iter().map(|track| track.ticks).reduce(greatest_common_divisor).unwrap_or(1)
    }

    /// Sets [`Self::pace`], keeping the tracks in time with each other.
    pub fn set_pace(&mut self, song: &str, ticks: u32) {
        let old = self.pace(song);
        let mut tracks: Vec<String> = self.song(song).into_iter().flatten().flatten().cloned().collect();
        tracks.sort();
        tracks.dedup();
        for track in tracks {
            self.edit_track(&track, |track| track.ticks = (track.ticks / old).saturating_mul(ticks.max(1)));
        }
    }

    /// Renames a table, here and wherever this text uses it.
    pub fn rename(&mut self, name: &str, new_name: &str, is_taken: IsTaken) -> Result<(), RenameError> {
        if !is_name(new_name) {
            return Err(RenameError::NotAName);
        }
        if new_name != name && self.has_name(new_name, is_taken) {
            return Err(RenameError::Taken);
        }
        self.splice(mentions(&self.text, name).map(|span| (span, new_name.to_owned())).collect());
        Ok(())
    }

    /// Whether this text uses a name anywhere but in its definition.
    pub fn uses(&self, name: &str) -> bool {
        mentions(&self.text, name).nth(1).is_some()
    }

    /// Removes a table that nothing uses, with the tracks and instruments that only it used.
    pub fn remove(&mut self, name: &str, is_taken: IsTaken) {
        let Some(table) = self.table(name).filter(|_| !self.uses(name) && !is_taken(name)) else { return };
        let used: Vec<String> = match self.entries().find(|(found, _)| *found == name) {
            Some((_, Meaning::Song(song))) => song.iter().flatten().cloned().collect(),
            Some((_, Meaning::Track(track))) => track.instrument.iter().cloned().collect(),
            Some((_, Meaning::Instrument(_))) => Vec::new(),
            _ => return,
        };

        // Its lines go whole, and so does a blank line that would be left beside another or at the end.
        let mut start = self.text[..table.span.start].rfind('\n').map_or(0, |end| end + 1);
        let end = self.line_end(table.span.end);
        if self.text[..start].ends_with("\n\n") && self.text[end..].chars().next().is_none_or(|next| next == '\n') {
            start -= 1;
        }
        self.splice(vec![(start..end, String::new())]);
        used.iter().for_each(|name| self.remove(name, is_taken));
    }

    fn has_name(&self, name: &str, is_taken: IsTaken) -> bool {
        let reserved = cartwheel_g1::KEYWORDS.iter().chain(&cartwheel_g1::MNEMONICS).chain(&["start", "tick"]);
        reserved.into_iter().any(|word| word.eq_ignore_ascii_case(name))
            || mentions(&self.text, name).next().is_some()
            || is_taken(name)
    }

    fn unused_name(&self, wanted: &str, is_taken: IsTaken) -> String {
        let unnumbered = wanted.rsplit_once('_').filter(|(_, number)| number.parse::<u32>().is_ok());
        let numbered = (2..).map(|number| format!("{}_{number}", unnumbered.map_or(wanted, |(stem, _)| stem)));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        names.find(|name| !self.has_name(name, is_taken)).expect("the numbers never run out")
    }

    fn band_instrument(&mut self, song: &str, member: (&str, Option<Instrument>), is_taken: IsTaken) -> Option<String> {
        let (part, instrument) = member;
        Some(self.add_instrument(&format!("{}_{part}_voice", stem(song)), instrument?, is_taken))
    }

    /// Adds a track directly under a song.
    fn add_part(&mut self, song: &str, voice: usize, track: &Track, is_taken: IsTaken) -> String {
        let name = self.unused_name(&format!("{}_{}", stem(song), BAND[voice].0), is_taken);
        self.insert(Some(song), &name, &track_body(&name, track));
        name
    }

    /// Writes the words of a table that is not a song yet.
    fn fill_song(&mut self, name: &str, song: &Song) {
        let words = self.table(name).into_iter().flat_map(|table| table.words.clone());
        self.splice(words.zip(song).map(|(span, track)| (span, reference(track).to_owned())).collect());
    }

    /// Adds a table on the line after another, or else at the end after a blank line.
    fn insert(&mut self, after: Option<&str>, name: &str, body: &str) {
        let after = after.and_then(|after| self.table(after));
        let at = after.map_or(self.text.len(), |table| self.line_end(table.span.end));

        let before = &self.text[..at];
        let line_ends = before.len() - before.trim_end_matches('\n').len();
        let wanted: usize = if before.is_empty() { 0 } else { 1 + usize::from(after.is_none()) };
        let gap = "\n".repeat(wanted.saturating_sub(line_ends));
        self.splice(vec![(at..at, format!("{gap}#words {name} {body}\n"))]);
    }

    /// The start of the next line.
    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |end| at + end + 1)
    }
}

/// A name without the word that says what it is.
fn stem(name: &str) -> String {
    name.replace("_song", "").replace("_sound", "")
}

pub(super) fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
