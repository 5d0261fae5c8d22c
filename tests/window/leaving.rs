//! Nothing is lost when the console is told to end, or when two of them are open.

use std::fs;

use crate::desktop::{Desktop, Running};

const RED: [u8; 3] = [201, 37, 3];
const GREEN: [u8; 3] = [1, 130, 77];

/// Red until A has been pressed, and green from then on.
const GAME: &str =
    "tick:\nadd 20 $20 $2\ncolor 201 37 3\nnot 21 $20\njmp draw $21\ncolor 1 130 77\ndraw:\nrect 0 0 100 100\n";

fn has_draft(desktop: &Desktop, text: &str) -> bool {
    desktop.texts_in("home/drafts").iter().any(|draft| draft.contains(text))
}

/// Opens the editor on an empty file, and types a program that fills the screen with this grey.
fn type_grey(desktop: &Desktop, digit: u8) -> Running {
    let console = desktop.open(&["edit", "live.ib"]);
    desktop.xdotool(&["type", &format!("ppp.{digit}")]);
    desktop.until("the typed program", || has_draft(desktop, &format!("\"ppp.{digit}\"")));
    console
}

fn hide_window(desktop: &Desktop) {
    desktop.xdotool(&["search", "--onlyvisible", "--class", "cartwheel", "windowunmap", "--sync"]);
}

#[test]
fn a_signal_keeps_the_players_place_and_time() {
    let desktop = Desktop::new();
    fs::create_dir_all(desktop.path("home/cartridges")).unwrap();
    fs::write(desktop.path("home/cartridges/zzz.g1"), GAME).unwrap();
    let play = |colour| {
        let console = desktop.open(&[]);
        desktop.xdotool(&["type", "zzz"]);
        desktop.until("the game", || {
            desktop.xdotool(&["key", "Return"]);
            desktop.pixel(640, 360) == colour
        });
        console
    };

    // At log-out, systemd sends both.
    for signals in [&["INT"][..], &["TERM", "HUP"]] {
        let _ = fs::remove_dir_all(desktop.path("home/states"));
        let console = play(RED);
        desktop.xdotool(&["key", "z"]);
        desktop.until("the change", || desktop.pixel(640, 360) == GREEN);

        console.end_by(signals);
        play(GREEN);
    }
    assert!(fs::read_to_string(desktop.path("home/history.toml")).unwrap().contains("zzz.g1"));
}

#[test]
fn a_signal_ends_the_workshop_without_a_question() {
    let desktop = Desktop::new();
    fs::write(desktop.path("live.ib"), "").unwrap();

    assert!(type_grey(&desktop, 8).end_by(&["TERM"]).success());
    assert!(has_draft(&desktop, "ppp.8"));
}

#[test]
fn two_windows_on_one_file_each_get_their_text_back() {
    let desktop = Desktop::new();
    fs::write(desktop.path("live.ib"), "").unwrap();
    let first = type_grey(&desktop, 4);
    hide_window(&desktop);
    let second = type_grey(&desktop, 8);
    drop((first, second));

    let _third = desktop.open(&["edit", "live.ib"]);

    let copy = || fs::read_to_string(desktop.path("live.recovered.ib")).unwrap_or_default();
    desktop.until("the earlier text", || copy() == "ppp.4");
    desktop.until("the notice", || desktop.pixel(640, 600) != [128; 3]);
    desktop.xdotool(&["key", "Return"]);
    desktop.until("the later text", || desktop.pixel(640, 600) == [128; 3]);
}

#[test]
fn a_bundled_game_plays_and_keeps_its_place() {
    let desktop = Desktop::new();
    fs::write(desktop.path("a.g1"), GAME).unwrap();
    assert!(desktop.command(&["bundle", "a.g1", "-o", "game"]).status().unwrap().success());

    let game = desktop.open_game("game");
    desktop.until("the game", || desktop.pixel(640, 360) == RED);
    desktop.xdotool(&["key", "z"]);
    desktop.until("the change", || desktop.pixel(640, 360) == GREEN);
    assert!(game.end_by(&["TERM"]).success());

    let _game = desktop.open_game("game");
    desktop.until("the place", || desktop.pixel(640, 360) == GREEN);
}
