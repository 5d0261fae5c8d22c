//! The pixel editor, from a project with no picture to a saved one.

use std::fs;

use crate::desktop::Desktop;

/// Blue until A is pressed, and green from then on.
const GAME: &str = "#width 32\n#height 32\n#var green\n\ntick:\n    green = 120 if $button.a\n    \
    color 0 $green (120 - $green)\n    rect 0 0 32 32\n";
const BLUE: [u8; 3] = [0, 0, 120];
const GREEN: [u8; 3] = [0, 120, 0];
/// The default palette's first colour after white, and the next.
const WINE: [u8; 3] = [0x4a, 0x14, 0x30];
const RED: [u8; 3] = [0x8f, 0x1f, 0x3f];

/// The running game's middle, where the offered line draws the sprite, and its corner.
const SPRITE: (u32, u32) = (1088, 168);
const GROUND: (u32, u32) = (990, 70);
const CANVAS: (u32, u32) = (470, 340);
const OFFERED_LINE: (u32, u32) = (80, 696);

fn click(desktop: &Desktop, (x, y): (u32, u32)) {
    desktop.xdotool(&["mousemove", &x.to_string(), &y.to_string(), "sleep", "0.3", "click", "1"]);
}

#[test]
fn a_new_sprite_is_drawn_seen_in_the_game_kept_through_a_kill_and_saved() {
    let desktop = Desktop::new();
    fs::create_dir(desktop.path("game")).unwrap();
    fs::write(desktop.path("game/cartridge.toml"), "machine = 'g1'\nentry = 'main.g1'\n").unwrap();
    fs::write(desktop.path("game/main.g1"), GAME).unwrap();
    let shows = |(x, y), colour| desktop.pixel(x, y) == colour;
    let file_has = |name: &str, text: &str| fs::read_to_string(desktop.path(name)).is_ok_and(|all| all.contains(text));
    let saved = || image::open(desktop.path("game/art/hero.png")).unwrap().into_rgba8()[(8, 8)].0;

    // The dialog dims the game.
    let console = desktop.open(&["edit", "game"]);
    desktop.xdotool(&["key", "ctrl+2"]);
    desktop.until("the Sprites tab", || shows(SPRITE, BLUE) && !shows((800, 330), BLUE));
    desktop.xdotool(&["key", "ctrl+n"]);
    desktop.until("the dialog", || !shows(SPRITE, BLUE));
    desktop.xdotool(&["sleep", "0.5", "key", "h", "e", "r", "o", "Return"]);
    desktop.until("the manifest's entry", || file_has("game/cartridge.toml", "key = \"#ff00ff\""));
    desktop.until("the dialog to close", || shows(SPRITE, BLUE));

    // The offered line goes through the clipboard to the program's end.
    click(&desktop, OFFERED_LINE);
    desktop.until("the include", || desktop.texts_in("home/drafts").iter().any(|draft| draft.contains("<sprites>")));
    desktop.xdotool(&["key", "ctrl+1"]);
    desktop.until("the Code tab", || shows((800, 330), BLUE));
    click(&desktop, (400, 500));
    desktop.xdotool(&["sleep", "0.5", "key", "ctrl+End", "ctrl+v", "ctrl+s"]);
    desktop.until("the line", || file_has("game/main.g1", "draw_sprite(hero, 8, 8)"));
    desktop.xdotool(&["key", "ctrl+2"]);
    desktop.until("the Sprites tab again", || !shows((800, 330), BLUE));

    desktop.xdotool(&["key", "g", "w"]);
    click(&desktop, CANVAS);
    desktop.until("the unsaved sprite in the game", || shows(SPRITE, WINE));

    // A game that has been played keeps its place through the next edit.
    desktop.xdotool(&["key", "ctrl+g", "sleep", "0.5", "keydown", "z"]);
    desktop.until("the green ground", || shows(GROUND, GREEN));
    desktop.xdotool(&["keyup", "z"]);
    click(&desktop, (600, 650));
    desktop.xdotool(&["sleep", "0.5", "key", "w"]);
    let draft_before = desktop.texts_in("home/drafts");
    click(&desktop, CANVAS);
    desktop.until("the second colour in the game", || shows(SPRITE, RED));
    assert!(shows(GROUND, GREEN));

    desktop.until("the draft", || desktop.texts_in("home/drafts") != draft_before);
    drop(console);
    assert_eq!(saved()[3], 0);

    // The draft comes back as a step, over a file that has changed meanwhile.
    image::RgbImage::from_pixel(16, 16, GREEN.into()).save(desktop.path("game/art/hero.png")).unwrap();
    let _console = desktop.open(&["edit", "game"]);
    desktop.xdotool(&["key", "ctrl+2"]);
    desktop.until("the draft in the game", || shows(SPRITE, RED));
    desktop.xdotool(&["key", "ctrl+z"]);
    desktop.until("the file's picture in the game", || shows(SPRITE, GREEN));
    desktop.xdotool(&["key", "ctrl+y"]);
    desktop.until("the draft again", || shows(SPRITE, RED));

    // Leaving asks, and its first answer saves.
    desktop.xdotool(&["key", "Escape"]);
    desktop.until("the question", || !shows(SPRITE, RED));
    desktop.xdotool(&["key", "Return"]);
    desktop.until("the saved picture", || saved()[..3] == RED);
    let kept = image::load_from_memory(&fs::read(desktop.path("game/art/hero.png.bak")).unwrap()).unwrap();
    assert_eq!(kept.into_rgb8()[(0, 0)].0, GREEN);
}
