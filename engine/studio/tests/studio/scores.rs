use cartwheel_studio::sound::{Note, Pitch, Preset, RenameError, Score, Setting, Step, Track, Waveform};

use crate::sketch::{alone, bundled_music};

fn track(steps: &str) -> Track {
    Track { steps: Step::read_all(steps).unwrap(), bar: 4, ..Track::silent(None, 6, 1) }
}

fn after(steps: &str, change: impl FnOnce(&mut Track)) -> String {
    let mut track = track(steps);
    change(&mut track);
    Step::write_all(&track.steps)
}

#[test]
fn every_table_of_the_bundled_music_is_understood_but_the_lists_of_songs() {
    let counts = bundled_music().map(|text| {
        let score = Score::new(&text);
        let understood = score.instruments().count() + score.tracks().count() + score.songs().count();
        assert_eq!(text.matches("#words").count(), understood + 1);
        (score.songs().count(), score.effects().count())
    });
    assert_eq!(counts, [(5, 9), (7, 9), (5, 6)]);
}

#[test]
fn an_edit_changes_its_own_words_and_keeps_the_columns() {
    let [text, ..] = bundled_music();
    let mut score = Score::new(&text);
    score.edit_instrument("whistle", |whistle| (whistle.waveform, whistle[Setting::Volume]) = (Waveform::Noise, 100));
    score.edit_track("meadow_tune", |tune| tune.steps[1] = Step::Note(Pitch::new(60)));

    let expected = text
        .replace("whistle   wave.square     40    93", "whistle   wave.noise     100    93")
        .replace("\"b4 -  d5 g5 -  d5 b4", "\"b4 c5 d5 g5 -  d5 b4");
    assert_eq!(score.text(), expected);
}

#[test]
fn what_is_not_understood_is_left_alone() {
    let text = "#const PACE = 6 ; ticks\n#words odd wave.square (2 * 20) 90 0 0 0\n#words level 0 1 2 3 4 5\n\
        #macro beep\n#words .beep 0 1 \"K !\"\n#words hidden 0 1 \"K !\"\n#end\n#words open 0 1 \"K K\"\n\
        #WORDS tune, odd, PACE, \"bb3 - !\" ; a sigh\nproc play()\nend";
    let mut score = Score::new(text);
    assert_eq!(score.instruments().count(), 0);
    assert_eq!(score.tracks().map(|(name, track)| (name, track.ticks)).collect::<Vec<_>>(), [("tune", 6)]);

    score.edit_track("tune", |tune| tune.steps[1] = Step::Kick);
    assert_eq!(score.text(), text.replace("bb3 -", "bb3 K"));
    score.edit_track("tune", |tune| tune.resize(3));
    assert_eq!(score.text(), text.replace(", odd, PACE, \"bb3 -", " odd PACE \"bb3 K ."));
}

#[test]
fn a_longer_track_is_laid_out_in_bars_and_keeps_its_comments() {
    let mut score = Score::new("#words t {\n 0 6 ; drums\n \"K . | S . |\"\n ; the fill\n \"S S :\" }\n");
    score.edit_track("t", |track| track.resize(18));
    let expected = "#words t {\n    0 6\n    ; drums\n    ; the fill\n    \
        \"K . | S . | S S | . . | . . | . . | . . | . . |\"\n    \". . :\"\n}\n";
    assert_eq!(score.text(), expected);
}

#[test]
fn notes_are_written_over_each_other_erased_and_transposed() {
    let put = |start, length| move |track: &mut Track| track.put(Note { start, length, strike: Step::Kick });
    assert_eq!(after("c4 - - -", put(1, 2)), "c4 K - .");
    assert_eq!(after("c4 - - -", put(4, 1)), "c4 - - - K . . .");
    assert_eq!(after("c4 - d4 -", |track| track.erase(1..3)), "c4 . . .");
    assert_eq!(after("c4 K b3 e4", |track| track.transpose(0..3, 1)), "c#4 K c4 e4");
    assert_eq!(after("c9 a9", |track| track.transpose(0..2, 12)), "d9 b9");
    assert_eq!(after("c4 - d4 -", |track| track.set_tail(3)), "c4 - d4 - - -");
    assert_eq!(Step::write_all(&track("c4 - d4 -").copy(1..9)), ". d4 -");
    assert_eq!(track("c4 - . d4").note_at(1).map(Note::steps), Some(0..2));
    assert_eq!(Step::read_all("draw(x)"), None);
}

#[test]
fn new_effects_and_songs_get_free_names_and_go_without_trace() {
    let mut score = Score::new(Score::EMPTY);
    let jump = score.add_effect(Preset::Jump, &|name| name == "jump_sound");
    let song = score.add_song("main_song", &alone);
    let copy = score.duplicate(&song, &alone).unwrap();
    assert_eq!([&jump, &song, &copy], ["jump_sound_2", "main_song", "main_song_2"]);
    assert_eq!((score.parts(&copy).len(), score.tracks().count(), score.effects().count()), (4, 9, 1));

    for name in [copy, song, jump] {
        score.remove(&name, &alone);
    }
    assert_eq!(score.text(), Score::EMPTY);
}

#[test]
fn what_is_in_use_is_not_removed() {
    let [text, ..] = bundled_music();
    let mut score = Score::new(&text);
    score.remove("meadow_song", &alone);
    score.remove("jump_sound", &|name| name == "jump_sound");
    assert_eq!(score.text(), text);
}

#[test]
fn renaming_follows_the_uses_but_not_the_comments_or_the_notes() {
    let mut score = Score::new("#words c4 wave.square 1 2 3 4 5 ; c4\n#words t c4 1 \"c4 !\"\n");
    assert_eq!(score.rename("c4", "t", &alone), Err(RenameError::Taken));
    assert_eq!(score.rename("c4", "rect", &alone), Err(RenameError::Taken));
    assert_eq!(score.rename("c4", "two words", &alone), Err(RenameError::NotAName));
    score.rename("c4", "bell", &alone).unwrap();
    assert_eq!(score.text(), "#words bell wave.square 1 2 3 4 5 ; c4\n#words t bell 1 \"c4 !\"\n");
}

#[test]
fn changing_an_effect_leaves_those_that_shared_its_instrument() {
    let [text, ..] = bundled_music();
    let mut score = Score::new(&text);
    let lamp = score.effect("lamp_sound");
    score.edit_effect("life_sound", &alone, |effect| effect.instrument[Setting::Slide] = 5);
    assert_eq!(score.effect("life_sound").unwrap().instrument[Setting::Slide], 5);
    assert_eq!(score.effect("lamp_sound"), lamp);
}

#[test]
fn varying_changes_an_effect_and_keeps_its_kind() {
    for (seed, preset) in (0..).zip(Preset::ALL.into_iter().cycle().take(200)) {
        let (before, mut effect) = (preset.effect(), preset.effect());
        effect.vary(seed);
        assert_ne!(effect, before);
        assert_eq!(effect.instrument[Setting::Slide].signum(), before.instrument[Setting::Slide].signum());
        assert_eq!(effect.instrument.waveform == Waveform::Noise, before.instrument.waveform == Waveform::Noise);
    }
}

#[test]
fn a_songs_pace_keeps_its_tracks_in_time_and_a_voice_can_be_added() {
    let [text, ..] = bundled_music();
    let mut score = Score::new(&text);
    score.set_pace("meadow_song", 10);
    assert_eq!(score.parts("meadow_song").iter().map(|track| track.ticks).collect::<Vec<_>>(), [10, 10, 20, 10]);

    score.add_voice("cleared_song", 3, &alone);
    assert_eq!(score.song("cleared_song").unwrap()[3].as_deref(), Some("cleared_drums"));
    assert_eq!(score.track("cleared_drums").unwrap().duration(), score.duration("cleared_song"));
}
