use cartwheel_g1::{G1, Options, assemble};
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_source::{MemoryFiles, SourceFile};
use cartwheel_studio::project::playing;
use cartwheel_studio::sound::{Jukebox, Pitch, PlayError, Playback, Preset, Score, Step, render};

use crate::sketch::{alone, bundled_music};

const FRAME: usize = 735;
const DUET: &str = "#words pipe wave.square 50 100 0 0 0\n#words song 0 low high 0\n\
    #words low pipe 10 \"a3 - :\"\n#words high pipe 10 \". a5 :\"\n";

/// What a game that includes the score and makes this call sounds like.
pub fn in_a_game(score: &Score, call: &str, tick_rate: u32, frames: usize) -> Vec<i16> {
    let main = format!(
        "#tickrate {tick_rate}\n#include <sound>\n#include \"music.g1\"\nstart:\n{call}\nreturn\ntick:\nupdate_sound()\n"
    );
    let files = MemoryFiles::default().with("music.g1", score.text());
    let assembled = assemble(&SourceFile::new("main.g1", main), &files, &Options::default());
    let mut game = G1::new(assembled.unwrap_or_else(|errors| panic!("{errors}")).0.program, Engine::Interpreter);
    let mut frame = |_| game.run(&Input::default(), u64::MAX).map(|_| game.sound().to_vec()).unwrap();
    (0..frames).flat_map(&mut frame).collect()
}

fn heard(jukebox: &mut Jukebox, score: &Score, frames: usize) -> Vec<i16> {
    (0..frames).map_while(|_| jukebox.next_frame(score).unwrap()).flatten().collect()
}

fn jukebox_playing(playback: Playback) -> Jukebox {
    let mut jukebox = Jukebox::default();
    jukebox.play(playback);
    jukebox
}

/// The pitch of a lone square wave, to within the 6 Hz that a sixth of a second shows.
fn hertz(samples: &[i16]) -> usize {
    samples.windows(2).filter(|pair| pair[0] < 0 && pair[1] > 0).count() * 44_100 / samples.len()
}

#[test]
fn every_bundled_sound_is_heard_sample_for_sample_as_in_a_game() {
    for (text, tick_rate) in bundled_music().iter().zip([60, 60, 25]) {
        let score = Score::new(text);
        let songs = score.songs().map(|(name, _)| (name, true));
        for (name, is_song) in songs.chain(score.effects().map(|(name, _)| (name, false))) {
            let mut jukebox = jukebox_playing(Playback::whole(name));
            jukebox.tick_rate = tick_rate;
            let samples = heard(&mut jukebox, &score, 80);
            assert!(samples.iter().any(|&sample| sample != 0), "{name}");
            assert!(samples == in_a_game(&score, &playing(name, is_song), tick_rate, samples.len() / FRAME), "{name}");
        }
    }
}

#[test]
fn each_preset_is_loud_enough_and_ends_in_silence() {
    for preset in Preset::ALL {
        let mut score = Score::new(Score::EMPTY);
        let name = score.add_effect(preset, &alone);
        let samples = render(&[&score], &name, 60, 600).unwrap();
        assert!(samples.iter().any(|&sample| sample > 1500), "{name}");
        assert!(samples.len() < 100 * FRAME && samples.ends_with(&[0; FRAME]), "{name}");
    }
}

#[test]
fn mute_and_solo_leave_one_voice() {
    let score = Score::new(DUET);
    let mut jukebox = jukebox_playing(Playback { from: 10, ..Playback::whole("song") });
    jukebox.muted[2] = true;
    assert!(hertz(&heard(&mut jukebox, &score, 10)).abs_diff(220) <= 6);

    jukebox.solo = Some(2);
    heard(&mut jukebox, &score, 10);
    assert!(hertz(&heard(&mut jukebox, &score, 10)).abs_diff(880) <= 6);
}

#[test]
fn an_edit_is_heard_at_once_without_losing_the_place() {
    let mut score = Score::new(DUET);
    let mut jukebox = jukebox_playing(Playback::whole("song"));
    jukebox.solo = Some(2);
    heard(&mut jukebox, &score, 50);
    score.edit_track("high", |high| high.transpose(0..2, -12));
    assert!(hertz(&heard(&mut jukebox, &score, 10)).abs_diff(440) <= 6);
    assert_eq!(jukebox.position(), Some(("song", 20)));
}

#[test]
fn a_song_or_a_part_of_it_loops_or_stops() {
    let score = Score::new(DUET);
    let mut jukebox = jukebox_playing(Playback { from: 10, part: Some(10..15), ..Playback::whole("song") });
    heard(&mut jukebox, &score, 12);
    assert_eq!(jukebox.position(), Some(("song", 12)));

    jukebox.is_looping = false;
    jukebox.play(Playback::whole("song"));
    assert_eq!(heard(&mut jukebox, &score, 99).len(), 20 * FRAME);
    assert_eq!(jukebox.position(), None);
}

#[test]
fn a_tried_note_sounds_and_ends() {
    let (score, mut jukebox) = (Score::new(DUET), Jukebox::default());
    jukebox.try_step(&score, Some("pipe"), Step::Note(Pitch::new(57))).unwrap();
    assert!(hertz(&heard(&mut jukebox, &score, 10)).abs_diff(440) <= 6);
    assert!(heard(&mut jukebox, &score, 99).len() < 30 * FRAME);
}

#[test]
fn names_are_found_in_other_files_or_else_reported() {
    let score = Score::new("#words beep pipe 10 \"a4 !\"\nproc other()\n    x = missing\nend\n");
    let neighbour = Score::new("#const LOUD = 2 * HALF\n#const HALF 25\n#words pipe wave.square LOUD 100 0 0 0\n");
    assert!(hertz(&render(&[&score, &neighbour], "beep", 60, 10).unwrap()).abs_diff(440) <= 6);
    assert!(matches!(render(&[&score], "beep", 60, 10), Err(PlayError::Assembly(cause)) if cause.contains("pipe")));
}
