//! The sound editor, from a silent project to one that plays a tune.

use std::fs;

use crate::desktop::Desktop;

const GAME: &str = "start:\n    ; PLAY\n    return\n\ntick:\n    color 0 0 120\n    rect 0 0 100 100\n";
/// In the Play button, which is lit while a song plays.
const PLAY_BUTTON: (u32, u32) = (150, 62);
const LIT: [u8; 3] = [0x55, 0x49, 0x8f];

#[test]
fn a_song_is_typed_played_kept_through_a_kill_and_heard_in_the_game() {
    let desktop = Desktop::new();
    fs::create_dir(desktop.path("game")).unwrap();
    fs::write(desktop.path("game/cartridge.toml"), "machine = 'g1'\nentry = 'main.g1'\n").unwrap();
    fs::write(desktop.path("game/main.g1"), GAME).unwrap();
    let text_of = |name: &str| fs::read_to_string(desktop.path("game").join(name)).unwrap_or_default();
    let is_drafted = |text: &str| desktop.texts_in("home/drafts").iter().any(|draft| draft.contains(text));
    let open_sound_tab = || {
        let console = desktop.open(&["edit", "game"]);
        desktop.xdotool(&["key", "ctrl+4"]);
        desktop.until("the Sound tab", || desktop.pixel(1088, 168) == [0, 0, 120]);
        console
    };

    let console = open_sound_tab();
    desktop.xdotool(&["key", "ctrl+shift+n"]);
    desktop.until("the song's file", || text_of("music.g1").contains("main_song"));
    assert!(text_of("main.g1").contains("#include \"music.g1\"") && text_of("main.g1").contains("update_sound()"));

    // The keys are a piano, and Enter makes them write.
    desktop.xdotool(&["key", "Return", "n", "minus", "minus", "q", "period", "x"]);
    desktop.until("the typed notes", || is_drafted("a4 - - c5 . d4"));
    desktop.xdotool(&["key", "ctrl+z"]);
    desktop.until("the last one undone", || is_drafted("a4 - - c5 . . "));

    desktop.xdotool(&["key", "space"]);
    desktop.until("the song to play", || desktop.pixel(PLAY_BUTTON.0, PLAY_BUTTON.1) == LIT);
    desktop.xdotool(&["key", "space", "ctrl+n"]);
    desktop.until("an effect from a preset", || is_drafted("jump_sound"));
    drop(console);
    assert!(!text_of("music.g1").contains("a4"));

    let console = open_sound_tab();
    desktop.xdotool(&["key", "ctrl+s"]);
    desktop.until("the saved notes", || text_of("music.g1").contains("a4 - - c5"));
    drop(console);

    // The first half second is an A: 220 periods of a square wave.
    fs::write(desktop.path("game/main.g1"), text_of("main.g1").replace("; PLAY", "play_song(main_song)")).unwrap();
    assert!(desktop.command(&["render", "game", "--frames", "30", "--wav", "song.wav"]).status().unwrap().success());
    let samples: Vec<i16> = hound::WavReader::open(desktop.path("song.wav")).unwrap().samples().flatten().collect();
    let periods = samples.windows(2).filter(|pair| pair[0] < 0 && pair[1] > 0).count();
    assert!(periods.abs_diff(220) <= 2, "{periods}");
}
