//! Playing a MIDI file's events through, as a synthesiser would, to learn its notes.

use std::collections::{BTreeMap, BTreeSet};

use midly::{Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use super::{MAX_MILLISECONDS, MAX_NOTES, MidiError, Note, Song, Timbre};

/// General MIDI's tenth channel.
const DRUM_CHANNEL: usize = 9;
const DEFAULT_MICROSECONDS_A_BEAT: f64 = 500_000.0;

const MODULATION: u8 = 1;
const DATA_ENTRY: u8 = 6;
const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
const SUSTAIN_PEDAL: u8 = 64;
const REVERB: u8 = 91;
const CHORUS: u8 = 93;
const PARAMETER_LOW: u8 = 100;
const PARAMETER_HIGH: u8 = 101;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
const ALL_NOTES_OFF: u8 = 123;

/// One of the file's sixteen channels.
#[derive(Clone)]
struct Part {
    program: u8,
    volume: u8,
    expression: u8,
    /// From -1 to 1.
    bend: f64,
    bend_semitones: f64,
    /// The registered parameter that data entry sets; the range of bends is 0, 0.
    parameter: [u8; 2],
    is_pedal_down: bool,
    /// The index of the note that sounds for each key.
    sounding: BTreeMap<u8, usize>,
    /// Keys that are up, but whose notes the pedal holds.
    held: BTreeSet<u8>,
}

impl Default for Part {
    fn default() -> Self {
        Self {
            program: 0,
            volume: 100,
            expression: 127,
            bend: 0.0,
            bend_semitones: 2.0,
            parameter: [127; 2],
            is_pedal_down: false,
            sounding: BTreeMap::new(),
            held: BTreeSet::new(),
        }
    }
}

impl Part {
    fn gain(&self) -> f64 {
        f64::from(self.volume) / 127.0 * f64::from(self.expression) / 127.0
    }
}

#[derive(Default)]
struct Player {
    parts: [Part; 16],
    notes: Vec<Note>,
    /// How hard each note's key was struck, from 0 to 1.
    velocities: Vec<f64>,
    now: u32,
    left_out: BTreeSet<&'static str>,
}

/// The notes of a file, which have no channels yet.
pub fn read(bytes: &[u8]) -> Result<Song, MidiError> {
    let mut player = Player::default();
    let (timing, events) = merged_events(bytes, &mut player.left_out)?;

    let mut microseconds_a_tick = match timing {
        Timing::Metrical(ticks) => DEFAULT_MICROSECONDS_A_BEAT / f64::from(ticks.as_int()),
        Timing::Timecode(frames, ticks) => 1e6 / f64::from(frames.as_f32()) / f64::from(ticks),
    };
    if !microseconds_a_tick.is_finite() {
        return Err(MidiError::NoTimeUnit);
    }

    let (mut last_tick, mut microseconds) = (0, 0.0);
    for (tick, event) in events {
        microseconds += (tick - last_tick) as f64 * microseconds_a_tick;
        last_tick = tick;
        player.now = (microseconds / 1000.0).round() as u32;
        if player.now > MAX_MILLISECONDS || player.notes.len() > MAX_NOTES {
            return Err(MidiError::TooLarge);
        }

        match (event, timing) {
            (TrackEventKind::Midi { channel, message }, _) => player.take(channel.as_int().into(), message),
            (TrackEventKind::Meta(MetaMessage::Tempo(tempo)), Timing::Metrical(ticks)) => {
                microseconds_a_tick = f64::from(tempo.as_int()) / f64::from(ticks.as_int());
            }
            _ => {}
        }
    }
    player.finish()
}

type Events<'a> = Vec<(u64, TrackEventKind<'a>)>;

/// Every track's events with their ticks, in the order in which they happen.
fn merged_events<'a>(bytes: &'a [u8], left_out: &mut BTreeSet<&str>) -> Result<(Timing, Events<'a>), MidiError> {
    let (header, tracks) = midly::parse(bytes)?;
    let promised_tracks = tracks.size_hint().0;
    let (mut events, mut tick, mut whole_tracks) = (Vec::new(), 0, 0);

    for track in tracks {
        if header.format != Format::Sequential {
            tick = 0;
        }
        for event in track? {
            let event = event?;
            tick += u64::from(event.delta.as_int());
            events.push((tick, event.kind));
            if event.kind == TrackEventKind::Meta(MetaMessage::EndOfTrack) {
                whole_tracks += 1;
                break;
            }
        }
    }

    // The parser takes damage for the end of a track.
    if whole_tracks < promised_tracks {
        left_out.insert("the rest of a track that is damaged or cut short");
    }
    events.sort_by_key(|&(tick, _)| tick);
    Ok((header.timing, events))
}

impl Player {
    fn take(&mut self, channel: usize, message: MidiMessage) {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => self.press(channel, key.as_int(), vel.as_int()),
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => self.release(channel, key.as_int()),
            MidiMessage::ProgramChange { program } => self.parts[channel].program = program.as_int(),
            MidiMessage::Controller { controller, value } => self.control(channel, controller.as_int(), value.as_int()),
            MidiMessage::PitchBend { bend } => {
                let part = &mut self.parts[channel];
                if std::mem::replace(&mut part.bend, bend.as_f64()) != bend.as_f64() && !part.sounding.is_empty() {
                    self.left_out.insert("pitch bends during a note");
                }
            }
            MidiMessage::Aftertouch { .. } | MidiMessage::ChannelAftertouch { .. } => {
                self.left_out.insert("aftertouch");
            }
        }
    }

    fn press(&mut self, channel: usize, key: u8, velocity: u8) {
        self.end_note(channel, key);
        let part = &mut self.parts[channel];
        let velocity = f64::from(velocity) / 127.0;

        // A drum rings for its own time, whenever its key goes up.
        let timbre = if channel == DRUM_CHANNEL { Timbre::of_drum(key) } else { Timbre::of_program(part.program) };
        if channel != DRUM_CHANNEL {
            part.sounding.insert(key, self.notes.len());
        }

        let pitch = f64::from(key) + part.bend * part.bend_semitones;
        let loudness = velocity * part.gain();
        self.notes.push(Note { start: self.now, length: timbre.fade, pitch, loudness, timbre, channel: 0 });
        self.velocities.push(velocity);
    }

    fn release(&mut self, channel: usize, key: u8) {
        let part = &mut self.parts[channel];

        // Some programs write a repeated key's new start before its old end, at the same instant.
        if let Some(&index) = part.sounding.get(&key).filter(|&&index| self.notes[index].start == self.now) {
            let is_repeated =
                |other: &Note| other.pitch == self.notes[index].pitch && other.start + other.length == self.now;
            if self.notes[..index].iter().rev().take(64).any(|other| other.length > 0 && is_repeated(other)) {
                return;
            }
        }

        if part.is_pedal_down {
            part.held.insert(key);
        } else {
            self.end_note(channel, key);
        }
    }

    fn end_note(&mut self, channel: usize, key: u8) {
        let part = &mut self.parts[channel];
        part.held.remove(&key);
        if let Some(index) = part.sounding.remove(&key) {
            let note = &mut self.notes[index];
            note.length = self.now - note.start;
        }
    }

    fn end_all(&mut self, channel: usize) {
        while let Some((&key, _)) = self.parts[channel].sounding.first_key_value() {
            self.end_note(channel, key);
        }
    }

    fn control(&mut self, channel: usize, controller: u8, value: u8) {
        let part = &mut self.parts[channel];
        let gain_before = part.gain();
        match controller {
            VOLUME => part.volume = value,
            EXPRESSION => part.expression = value,
            SUSTAIN_PEDAL => part.is_pedal_down = value >= 64,
            PARAMETER_HIGH => part.parameter[0] = value,
            PARAMETER_LOW => part.parameter[1] = value,
            DATA_ENTRY if part.parameter == [0, 0] => part.bend_semitones = value.into(),
            RESET_CONTROLLERS => (part.expression, part.bend, part.is_pedal_down) = (127, 0.0, false),
            ALL_SOUND_OFF | ALL_NOTES_OFF => return self.end_all(channel),
            MODULATION if value > 0 => drop(self.left_out.insert("vibrato")),
            PAN if value != 64 => drop(self.left_out.insert("stereo positions")),
            REVERB | CHORUS if value > 0 => drop(self.left_out.insert("reverb and chorus")),
            _ => {}
        }

        // A note that swells from silence would never be heard, so each is as loud as it gets.
        if part.gain() != gain_before && !part.sounding.is_empty() {
            self.left_out.insert("changes of volume during a note");
            for &index in part.sounding.values() {
                let note = &mut self.notes[index];
                note.loudness = note.loudness.max(self.velocities[index] * part.gain());
            }
        }

        while let Some(key) = self.parts[channel].held.first().copied().filter(|_| !self.parts[channel].is_pedal_down) {
            self.end_note(channel, key);
        }
    }

    fn finish(mut self) -> Result<Song, MidiError> {
        (0..self.parts.len()).for_each(|channel| self.end_all(channel));
        self.notes.retain(|note| note.loudness > 0.0);

        let last_start = self.notes.last().ok_or(MidiError::Empty)?.start;
        let left_out = self.left_out.into_iter().map(str::to_owned).collect();
        Ok(Song { notes: self.notes, milliseconds: self.now.max(last_start + 100), left_out })
    }
}
