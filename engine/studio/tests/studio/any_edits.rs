//! Any run of edits undoes to the start, redoes to the end, and survives saving and opening.

use cartwheel_studio::picture::{Easel, Frames, Ink, Picture, Tool, Transform};
use cartwheel_studio::project::playing;
use cartwheel_studio::sound::{Note, Pitch, Preset, Score, Setting, Step, Track, render};
use cartwheel_studio::{Content, Document, History, Point};
use fastrand::Rng;

use crate::playing::in_a_game;
use crate::sketch::{alone, bundled_music, cartridges};

const TOOLS: [Tool; 9] = {
    use Tool::*;
    [Pencil, Eraser, Line, Rectangle, Ellipse, Fill, Picker, Select, Move]
};

fn check_undo_and_redo<C: Content>(history: &mut History<C>, start: &[u8], seed: u64) {
    history.finish();
    while history.redo() {}
    let end = history.content().clone();
    while history.undo() {}
    assert!(history.to_bytes() == start && history.revision() == 0, "seed {seed} does not undo");
    while history.redo() {}
    assert!(*history.content() == end, "seed {seed} does not redo");
}

fn edit_picture(easel: &mut Easel, random: &mut Rng) {
    let corner = easel.field().corner;
    let point = |random: &mut Rng| corner + Point::new(random.i32(-3..22), random.i32(-3..22));
    let frame = random.usize(..easel.picture().frame_count() + 1);
    match random.u8(..24) {
        0 => easel.transform(random.choice([Transform::FlipAcross, Transform::FlipDown, Transform::Turn]).unwrap()),
        1 => easel.nudge(Point::new(random.i32(-9..9), random.i32(-9..9))),
        2 => easel.delete(),
        3 => easel.paste(easel.copy()),
        4 => easel.go_to_frame(frame),
        5 => easel.history.edit(|picture| picture.insert_frame(frame, Some(picture.frame(0)))).unwrap(),
        6 => easel.history.edit(|picture| picture.remove_frame(frame)),
        7 => easel.history.edit(|picture| picture.move_frame(0, frame)),
        8 => easel.history.edit(|picture| picture.resize_frames(random.u32(..12), random.u32(..12))).unwrap(),
        9 => easel.history.edit(|picture| {
            picture.cut(Frames {
                width: random.u32(6..20),
                height: 9,
                margin: random.u32(..2),
                spacing: random.u32(..2),
            })
        }),
        10 => _ = easel.history.undo(),
        11 => _ = easel.history.redo(),
        12 => {
            (easel.mirrors_across, easel.mirrors_down, easel.shows_sheet) =
                (random.bool(), random.bool(), random.bool())
        }
        13 => (easel.brush_size, easel.fills_shapes) = (random.u32(1..4), random.bool()),
        14 => easel.colour = [random.u8(..), random.u8(..), random.u8(..), random.choice([255, 255, 90]).unwrap()],
        15 => easel.cancel(),
        _ => {
            easel.tool = random.choice(TOOLS).unwrap();
            easel.press(point(random), if random.u8(..5) == 0 { Ink::Clear } else { Ink::Colour }, random.bool());
            (0..random.u8(..4)).for_each(|_| easel.drag(point(random), random.bool()));
            // Sometimes the pointer is still down when the next thing happens.
            if random.u8(..5) > 0 {
                easel.release();
            }
        }
    }
}

#[test]
fn pictures() {
    let hero = std::fs::read(cartridges().join("lamplighter/art/hero.png")).unwrap();
    let files = [hero, crate::png_files::indexed(), crate::sketch::picture("ab.. .cd. ..ef").to_bytes()];
    for (seed, file) in (0..150).zip(files.iter().cycle()) {
        let (mut random, mut easel) = (Rng::with_seed(seed), Easel::new(Picture::open(file).unwrap()));
        for step in 0..60 {
            edit_picture(&mut easel, &mut random);
            if step % 20 == 19 {
                let opened = Picture::open(&easel.history.to_bytes()).unwrap();
                assert!(opened.pixels == easel.picture().pixels, "seed {seed} is not what was saved");
            }
        }
        check_undo_and_redo(&mut easel.history, file, seed);
    }
}

fn edit_track(track: &mut Track, random: &mut Rng) {
    let start = random.usize(..track.steps.len() + 3);
    let steps = start..start + random.usize(1..9);
    let strike = random.choice([Step::Note(Pitch::new(start as i32 * 7 % 120)), Step::Snare]).unwrap();
    match random.u8(..8) {
        0 => track.erase(steps),
        1 => track.transpose(steps, random.i32(-40..40)),
        2 => track.paste(random.usize(..40), &track.copy(steps)),
        3 => track.resize(random.usize(..70)),
        4 => (track.ticks, track.repeats) = (random.u32(1..120), random.bool()),
        5 => track.bar = random.usize(1..17),
        _ => track.put(Note { start, length: steps.len(), strike }),
    }
}

fn edit_score(score: &mut Score, random: &mut Rng) {
    let mut any = |names: Vec<&str>| random.choice(names).unwrap_or("none").to_owned();
    let track = any(score.tracks().map(|(name, _)| name).collect());
    let song = any(score.songs().map(|(name, _)| name).collect());
    let instrument = any(score.instruments().map(|(name, _)| name).collect());
    let either = if random.bool() { &track } else { &song };
    match random.u8(..16) {
        0 => _ = score.add_effect(random.choice(Preset::ALL).unwrap(), &alone),
        1 => _ = score.add_song("new_song", &alone),
        2 => _ = score.duplicate(either, &alone),
        3 => score.remove(either, &alone),
        4 => _ = score.rename(either, &format!("name_{}", random.u8(..9)), &alone),
        5 => score.edit_effect(&track, &alone, |effect| effect.vary(random.u64(..))),
        6 => score.set_pace(&song, random.u32(1..20)),
        7 => score.add_voice(&song, random.usize(..4), &alone),
        8 => score.edit_song(&song, |song| song[random.usize(..4)] = None),
        9 => {
            let setting = random.choice(Setting::ALL).unwrap();
            score.edit_instrument(&instrument, |instrument| instrument[setting] = random.i32(setting.range()));
        }
        _ => {
            // What the text says afterwards is what was meant.
            let Some(mut meant) = score.track(&track).cloned() else { return };
            edit_track(&mut meant, random);
            score.edit_track(&track, |track| *track = meant.clone());
            let written = score.track(&track).unwrap();
            assert_eq!(*written, Track { bar: written.bar, ..meant });
        }
    }
}

#[test]
fn scores() {
    const FOREIGN: &str = "; Mine.\nproc fanfare()\n    play_effect(0, 0) ; \"later\"\nend\n";
    let [lamplighter, starling, tidepool] = bundled_music();
    let texts = [lamplighter, starling, tidepool, Score::EMPTY.to_owned()].map(|text| text + FOREIGN);
    for (seed, text) in (0..40).zip(texts.iter().cycle()) {
        let (mut random, mut history) = (Rng::with_seed(seed), History::new(Score::new(text)));
        for _ in 0..40 {
            match random.u8(..12) {
                0 => _ = history.undo(),
                1 => history.extend(|score| edit_score(score, &mut random)),
                _ => history.edit(|score| edit_score(score, &mut random)),
            }
        }

        // The saved text keeps the other code, builds in a game, and sounds there as it does here.
        let saved = history.content().reread(&history.to_bytes()).unwrap();
        assert!(saved.text().contains(FOREIGN), "seed {seed}");
        if let Some((name, _)) = saved.songs().last() {
            let samples = render(&[history.content()], name, 60, 20).unwrap();
            assert!(samples == in_a_game(&saved, &playing(name, true), 60, samples.len() / 735), "seed {seed}");
        }
        check_undo_and_redo(&mut history, text.as_bytes(), seed);
    }
}
