//! Playing a score on the g1 machine.
//!
//! The tables that a sound needs are assembled, as they are written, with the library's `<sound>` part and a few lines
//! that call it as a game does. The samples are the machine's, so they are the game's too.

use std::collections::HashSet;

use cartwheel_g1::{G1, Options, assemble};
use cartwheel_machine::{Engine, FRAME_RATE, Input, Machine, Progress};
use cartwheel_source::{MemoryFiles, SourceFile};

use super::scan::names_in;
use super::{Score, VOICES};

/// A released note is halved at each tick, and so is silent after this many.
pub(super) const RELEASE_TICKS: u32 = 16;
/// A sound begins no later in its time than this, which bounds the work of getting there.
pub(super) const MAX_SKIPPED_TICKS: u32 = 36_000;
/// Enough to skip those ticks. Only tables that we do not understand could need more.
const FRAME_BUDGET: u64 = 100_000_000;
/// The channel on which the library echoes the first voice.
const ECHO_CHANNEL: usize = 4;

/// Why a sound cannot be played.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlayError {
    /// Its tables have a mistake, or need something that only the whole game has.
    #[error("it cannot be played on its own: {0}")]
    Assembly(String),
    /// The library's routine failed on it.
    #[error("it makes the sound library fail: {0}")]
    Fault(String),
}

/// A machine that plays one song or effect.
pub(super) struct Player {
    machine: G1,
    first_tick: u32,
    tick_rate: u32,
}

impl Player {
    /// Begins a song or an effect at a tick. Names are looked for in each of `scores` in turn.
    pub fn new(scores: &[&Score], name: &str, first_tick: u32, tick_rate: u32) -> Result<Self, PlayError> {
        let first_tick = first_tick.min(MAX_SKIPPED_TICKS);
        let is_song = scores.iter().any(|score| score.song(name).is_some());
        let call = if is_song { format!("play_song({name})") } else { format!("play_effect({name}, 0)") };

        // The first buttons stand for the voices that are muted.
        let channels = (0..VOICES).map(|voice| (voice, voice)).chain([(ECHO_CHANNEL, 0)]);
        let muting: String = channels.map(|(channel, voice)| format!("setch {channel} 0 0 0 if ${voice}\n")).collect();
        let source = format!(
            "#width 1\n#height 1\n#tickrate {tick_rate}\n#include <sound>\n{definitions}\n#var studio_skipped\n\
             start:\n{call}\nfor studio_skipped in 0..{first_tick}\nupdate_sound()\nend\nreturn\n\
             tick:\nupdate_sound()\n{muting}",
            definitions = definitions(scores, name),
        );

        let assembled = assemble(&SourceFile::new(name, source), &MemoryFiles::default(), &Options::default());
        let (assembly, _) = assembled.map_err(|problems| {
            PlayError::Assembly(problems.iter().next().map(|problem| problem.message.clone()).unwrap_or_default())
        })?;
        Ok(Self { machine: G1::new(assembly.program, Engine::Interpreter), first_tick, tick_rate })
    }

    /// The tick of the sound that plays next.
    pub fn tick(&self) -> u32 {
        self.first_tick + (self.machine.frame() * u64::from(self.tick_rate)).div_ceil(FRAME_RATE.into()) as u32
    }

    /// The next sixtieth of a second.
    pub fn frame(&mut self, muted: [bool; VOICES]) -> Result<&[i16], PlayError> {
        let mut input = Input::default();
        (0..VOICES).filter(|&voice| muted[voice]).for_each(|voice| input.buttons |= 1 << voice);
        match self.machine.run(&input, FRAME_BUDGET) {
            Ok(Progress::FrameDone) => Ok(self.machine.sound()),
            Ok(Progress::Interrupted) => Err(PlayError::Fault("a tick does not end".to_owned())),
            Err(fault) => Err(PlayError::Fault(fault.cause)),
        }
    }
}

/// The samples of a song or an effect at 44,100 Hz: once through with its release, but at most `frames` sixtieths of
/// a second. Names are looked for in each of `scores` in turn.
pub fn render(scores: &[&Score], name: &str, tick_rate: u32, frames: usize) -> Result<Vec<i16>, PlayError> {
    let end = scores.first().map_or(0, |score| score.duration(name)).saturating_add(RELEASE_TICKS);
    let mut player = Player::new(scores, name, 0, tick_rate)?;
    let mut samples = Vec::new();
    for _ in 0..frames {
        if player.tick() >= end {
            break;
        }
        samples.extend(player.frame([false; VOICES])?);
    }
    Ok(samples)
}

/// The source of a table, and of each table and constant that it leads to.
fn definitions(scores: &[&Score], name: &str) -> String {
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    let mut wanted = vec![name];
    while let Some(name) = wanted.pop() {
        if seen.insert(name)
            && let Some(source) = scores.iter().find_map(|score| score.source_of(name))
        {
            let code = source.lines().flat_map(|line| line.split(';').next());
            wanted.extend(code.flat_map(|line| line.split('"').step_by(2)).flat_map(names_in));
            found.push(source);
        }
    }
    found.join("\n")
}

impl Score {
    fn source_of(&self, name: &str) -> Option<&str> {
        let constant = || self.scan.constants.iter().find(|constant| self.text[constant.name.clone()] == *name);
        let span = self.table(name).map(|table| &table.span).or_else(|| Some(&constant()?.span))?;
        Some(&self.text[span.clone()])
    }
}
