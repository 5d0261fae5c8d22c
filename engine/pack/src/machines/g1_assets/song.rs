//! A MIDI file as the table that `<midi>` plays.

use cartwheel_g1::{G1, Options, SPEC, assemble};
use cartwheel_machine::{Engine, FRAME_RATE, Input, Machine};
use cartwheel_source::{Diagnostics, MemoryFiles, SourceFile};

use super::{Part, Reserve};
use crate::Preview;
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::Media;
use crate::media::foreign::Foreign;
use crate::media::midi::{MidiError, Note, Song};

const ALL_CHANNELS: u32 = 8;
const WORDS_A_NOTE: usize = 9;
const FULL_VOLUME: f64 = 32767.0;
/// No note is given less of the full volume than this, so that quiet parts stay in the music.
const LEAST_LOUDNESS: f64 = 0.15;

const PREVIEW_SECONDS: u32 = 60;
const PREVIEW_PLAYER: &str = "#include <midi>
start:
    midi_repeats = 0
    play_midi(song)
    return
tick:
    update_midi()";

const CHANNELS: AssetOption = AssetOption {
    name: "channels",
    help: "How many channels it may use, from channel 0; by default all 8. With 5, `<sound>` has its own for effects.",
    shape: OptionShape::Number(1, ALL_CHANNELS),
};

pub const SONG: AssetType = AssetType {
    name: "song",
    help: "A MIDI file's notes, for `<midi>` to play.",
    medium: Medium::Sound,
    options: &[CHANNELS],
};

pub fn convert(media: &Media<'_>, asset: &Asset, reserve: Reserve<'_>) -> Result<Part, Diagnostics> {
    let bytes = media.read(&asset.file)?.bytes;
    let channels = asset.number(&CHANNELS).unwrap_or(ALL_CHANNELS) as usize;
    let song = Song::read(&bytes, channels).map_err(|cause| match (&cause, Foreign::of(&asset.file.path, &bytes)) {
        (MidiError::Unknown, Some(foreign)) => {
            media.error(&asset.file, format!("it is {}; export it as MIDI", foreign.what))
        }
        _ => media.error(&asset.file, cause),
    })?;
    if !song.left_out.is_empty() {
        media.warn(&asset.file, format!("left out of the song: {}", song.left_out.join("; ")));
    }

    reserve(3 + WORDS_A_NOTE * song.notes.len())?;
    let loudest = song.notes.iter().map(|note| note.loudness).fold(0.0, f64::max);
    let mut words = vec![channels as i32, song.milliseconds as i32, song.notes.len() as i32];
    words.extend(song.notes.iter().flat_map(|note| note_words(note, loudest)));
    Ok(Part::new("", words).with("count", song.notes.len()).with("duration", song.milliseconds as usize))
}

fn note_words(note: &Note, loudest: f64) -> [i32; WORDS_A_NOTE] {
    let timbre = note.timbre;
    let [hertz, last_hertz] = timbre.sweep.unwrap_or([hertz_of(note.pitch); 2]);
    let level = (FULL_VOLUME * timbre.level * (note.loudness / loudest).max(LEAST_LOUDNESS)) as i32;
    let last_level = level * timbre.sustain / 100;

    let [start, length, fade] = [note.start, note.length, timbre.fade].map(|time| time as i32);
    [start, length, note.channel as i32, timbre.waveform, hertz, last_hertz, level, last_level, fade]
}

/// A bend cannot take a note out of hearing.
fn hertz_of(pitch: f64) -> i32 {
    (440.0 * ((pitch - 69.0) / 12.0).exp2()).clamp(8.0, 20_000.0).round() as i32
}

/// The song's first minute, played by the machine through the library's own routine.
pub fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    let words = convert(media, asset, &mut |_| Ok(()))?.words;
    let frames = (words[1] as u32).min(1000 * PREVIEW_SECONDS) * FRAME_RATE / 1000 + 1;

    let song = cartwheel_g1::Asset { name: "song".to_owned(), words, ..Default::default() };
    let options = Options { assets: vec![song], ..Options::default() };
    let (assembly, _) = assemble(&SourceFile::new("preview", PREVIEW_PLAYER), &MemoryFiles::default(), &options)?;

    let mut machine = G1::new(assembly.program, Engine::Interpreter);
    let mut samples = Vec::new();
    for _ in 0..frames {
        machine.run(&Input::default(), u64::MAX).map_err(|fault| media.error(&asset.file, fault))?;
        samples.extend_from_slice(machine.sound());
    }
    Ok(Preview::Sound { rate: SPEC.sample_rate.unwrap_or_default(), samples })
}
