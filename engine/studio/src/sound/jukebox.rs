//! What the editor is playing: a song or an effect that follows the edits, and a note being tried.

use std::ops::Range;

use cartwheel_machine::FRAME_RATE;

use super::arranging::greatest_common_divisor;
use super::player::{MAX_SKIPPED_TICKS, PlayError, Player, RELEASE_TICKS};
use super::{Score, Step, VOICES};

/// The name of the track made for a note that is being tried.
const TRIED: &str = "studio_tried_note";
/// How long it is held, in ticks.
const TRIED_TICKS: u32 = 14;

/// What to play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Playback {
    /// A song or an effect.
    pub name: String,
    /// The tick to begin at.
    pub from: u32,
    /// The ticks to keep to, in place of the whole.
    pub part: Option<Range<u32>>,
}

impl Playback {
    /// All of a song or an effect, from its start.
    pub fn whole(name: &str) -> Self {
        Self { name: name.to_owned(), from: 0, part: None }
    }
}

struct Playing {
    playback: Playback,
    /// `None` until the next frame makes one, at `playback.from`.
    player: Option<Player>,
    /// What the player was made from.
    score: Option<Score>,
}

/// Plays a score while it is being edited.
pub struct Jukebox {
    /// The game's ticks in a second, which set the tempo.
    pub tick_rate: u32,
    /// Whether what is played begins again at its end.
    pub is_looping: bool,
    /// The voices that are muted.
    pub muted: [bool; VOICES],
    /// The one voice to hear, muted or not.
    pub solo: Option<usize>,
    /// The project's other sources, for instruments and constants that the score takes from them.
    pub neighbours: Vec<Score>,
    playing: Option<Playing>,
    tried: Option<Player>,
}

impl Default for Jukebox {
    fn default() -> Self {
        Self {
            tick_rate: FRAME_RATE,
            is_looping: true,
            muted: [false; VOICES],
            solo: None,
            neighbours: Vec::new(),
            playing: None,
            tried: None,
        }
    }
}

impl Jukebox {
    /// Plays from the next frame on, in place of what was playing.
    pub fn play(&mut self, playback: Playback) {
        self.playing = Some(Playing { playback, player: None, score: None });
    }

    /// Stops the song or effect.
    pub fn stop(&mut self) {
        self.playing = None;
    }

    /// The song or effect that is playing, and its tick. A song that repeats counts on past its end.
    pub fn position(&self) -> Option<(&str, u32)> {
        let Playing { playback, player, .. } = self.playing.as_ref()?;
        Some((&playback.name, player.as_ref().map_or(playback.from, Player::tick)))
    }

    /// Whether a voice is heard.
    pub fn is_audible(&self, voice: usize) -> bool {
        self.solo.map_or(!self.muted[voice], |solo| solo == voice)
    }

    /// Sounds one note or drum, over whatever is playing.
    pub fn try_step(&mut self, score: &Score, instrument: Option<&str>, step: Step) -> Result<(), PlayError> {
        let track = Score::new(&format!("#words {TRIED} {} {TRIED_TICKS} \"{step} !\"", instrument.unwrap_or("0")));
        let scores: Vec<&Score> = [&track, score].into_iter().chain(&self.neighbours).collect();
        self.tried = Some(Player::new(&scores, TRIED, 0, self.tick_rate)?);
        Ok(())
    }

    /// The next sixtieth of a second, or `None` while nothing plays. An edit to `score` is heard at once, in place.
    pub fn next_frame(&mut self, score: &Score) -> Result<Option<Vec<i16>>, PlayError> {
        let mut samples = self.main_frame(score).inspect_err(|_| self.stop())?;

        if let Some(mut tried) = self.tried.take().filter(|tried| tried.tick() < TRIED_TICKS + RELEASE_TICKS) {
            // The machine adds its channels together, and so can we.
            let note = tried.frame([false; VOICES])?;
            let sum = samples.get_or_insert_with(|| vec![0; note.len()]);
            sum.iter_mut().zip(note).for_each(|(sum, &sample)| *sum = sum.saturating_add(sample));
            self.tried = Some(tried);
        }
        Ok(samples)
    }

    fn main_frame(&mut self, score: &Score) -> Result<Option<Vec<i16>>, PlayError> {
        let Some((name, tick)) = self.position() else { return Ok(None) };
        let (is_song, duration) = (score.song(name).is_some(), score.duration(name));
        let muted = std::array::from_fn(|voice| is_song && !self.is_audible(voice));
        let Some(playing) = self.playing.as_mut().filter(|_| duration > 0) else {
            self.stop();
            return Ok(None);
        };

        // A song that repeats is left to do so itself, as in the game, with its echo carried over.
        let parts = score.parts(&playing.playback.name);
        let repeats_itself = playing.playback.part.is_none() && parts.iter().any(|track| track.repeats);
        let whole = 0..duration.saturating_add(if repeats_itself { 0 } else { RELEASE_TICKS });
        let span = playing.playback.part.clone().unwrap_or(whole);
        let is_looping = self.is_looping && is_song;

        if tick >= span.end && !(is_looping && repeats_itself) {
            if !is_looping {
                self.stop();
                return Ok(None);
            }
            (playing.playback.from, playing.player) = (span.start, None);
        } else if playing.score.as_ref() != Some(score) {
            let period = common_period(parts.iter().map(|track| track.duration())).unwrap_or(duration);
            (playing.playback.from, playing.player) = (if repeats_itself { tick % period } else { tick }, None);
        }

        let player = match &mut playing.player {
            Some(player) => player,
            none => {
                let scores: Vec<&Score> = std::iter::once(score).chain(&self.neighbours).collect();
                playing.score = Some(score.clone());
                none.insert(Player::new(&scores, &playing.playback.name, playing.playback.from, self.tick_rate)?)
            }
        };
        Ok(Some(player.frame(muted)?.to_vec()))
    }
}

/// The ticks after which tracks of these lengths are all at their start again, unless that is too long to skip.
fn common_period(mut durations: impl Iterator<Item = u32>) -> Option<u32> {
    durations.try_fold(1, |period, duration| {
        let period = (period / greatest_common_divisor(period, duration)).checked_mul(duration)?;
        (period <= MAX_SKIPPED_TICKS).then_some(period)
    })
}
