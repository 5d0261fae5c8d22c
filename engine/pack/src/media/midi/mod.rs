//! MIDI files as notes for a few plain oscillators.
//!
//! [`score`] plays the file through and writes down its notes, [`voices`] shares the channels out among them, and
//! [`Timbre`] says how each sounds.

mod score;
mod timbre;
mod voices;

pub use self::timbre::Timbre;

/// The most notes in a file.
const MAX_NOTES: usize = 1 << 20;
/// Parsed events take many times their bytes.
const MAX_FILE_BYTES: usize = 8 << 20;
const MAX_MILLISECONDS: u32 = 24 * 60 * 60 * 1000;

/// Why a MIDI file cannot be used. Its text completes "cannot use FILE: ...".
#[derive(Debug, thiserror::Error)]
pub enum MidiError {
    #[error("it is not a MIDI file; g1 plays notes and no recorded sound, so export the music as MIDI")]
    Unknown,
    #[error("the MIDI file is damaged: {0}")]
    Damaged(#[from] midly::Error),
    #[error("the MIDI file is damaged: its time has no unit")]
    NoTimeUnit,
    #[error("the MIDI file has no notes")]
    Empty,
    #[error("it is past the limits of 8 MiB, {MAX_NOTES} notes and 24 hours")]
    TooLarge,
}

/// One note. Times are milliseconds.
#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub start: u32,
    pub length: u32,
    /// In semitones, as MIDI counts them, with any bend that it starts with.
    pub pitch: f64,
    /// From 0 to 1.
    pub loudness: f64,
    pub timbre: Timbre,
    /// The machine's channel, once it has one.
    pub channel: usize,
}

/// A file's notes, in the order in which they start. No two overlap on one channel.
pub struct Song {
    pub notes: Vec<Note>,
    pub milliseconds: u32,
    /// What the file has and the song lacks, in words.
    pub left_out: Vec<String>,
}

/// Whether bytes begin as a MIDI file does, plain or in a RIFF wrapper.
pub fn is_midi(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MThd") || (bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID"))
}

impl Song {
    /// Reads a file of format 0, 1 or 2 for this many channels.
    pub fn read(bytes: &[u8], channels: usize) -> Result<Self, MidiError> {
        if !is_midi(bytes) {
            return Err(MidiError::Unknown);
        }
        if bytes.len() > MAX_FILE_BYTES {
            return Err(MidiError::TooLarge);
        }

        let mut song = score::read(bytes)?;
        let total = song.notes.len();
        let crowding = voices::assign(&mut song.notes, channels);

        let reason = format!("where more than {channels} sound at once");
        if crowding.cut_short > 0 {
            song.left_out.insert(0, format!("the ends of {} of its {total} notes, {reason}", crowding.cut_short));
        }
        if crowding.dropped > 0 {
            song.left_out.insert(0, format!("{} of its {total} notes, {reason}", crowding.dropped));
        }
        Ok(song)
    }
}
