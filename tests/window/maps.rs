//! The map editor, from a project with no map to a saved level.

use std::fs;

use crate::desktop::Desktop;

const GAME: &str = "#include <map>\n#width 320\n#height 180\ntick:\n    color 0 0 120\n    rect 0 0 320 180\n";
/// Also turns the ground green once an object is in the fifth column.
const DRAWING: &str = "    color 0 120 0\n    rect 0 0 320 180 if level.things.count && $level.things[0] == 64\n    \
    draw_level(level, 0, 0)\n";
const BLUE: [u8; 3] = [0, 0, 120];
const GREEN: [u8; 3] = [0, 120, 0];

/// The top and the bottom of the running game.
const SKY: (u32, u32) = (1090, 80);
const FLOOR: (u32, u32) = (1090, 245);
/// On the canvas: the ends of the bottom rows, and a cell in the fifth column.
const FLOOR_ENDS: [(u32, u32); 2] = [(160, 460), (770, 525)];
const FIFTH_COLUMN: (u32, u32) = (290, 270);

fn point_at(desktop: &Desktop, (x, y): (u32, u32), then: &[&str]) {
    desktop.xdotool(&[&["mousemove", &x.to_string(), &y.to_string(), "sleep", "0.3"], then].concat());
}

#[test]
fn a_new_map_is_painted_seen_in_the_game_kept_through_a_kill_and_saved() {
    let desktop = Desktop::new();
    fs::create_dir(desktop.path("game")).unwrap();
    fs::write(desktop.path("game/cartridge.toml"), "machine = 'g1'\nentry = 'main.g1'\n").unwrap();
    fs::write(desktop.path("game/main.g1"), GAME).unwrap();
    let shows = |(x, y), colour| desktop.pixel(x, y) == colour;
    let shows_earth = || matches!(desktop.pixel(FLOOR.0, FLOOR.1), [red, _, blue] if red > blue);
    let file = |name: &str| fs::read_to_string(desktop.path(name)).unwrap_or_default();

    // The dialog dims the game.
    let console = desktop.open(&["edit", "game"]);
    desktop.xdotool(&["key", "ctrl+3"]);
    desktop.until("the Maps tab", || shows(SKY, BLUE) && !shows((800, 330), BLUE));
    desktop.xdotool(&["key", "ctrl+n"]);
    desktop.until("the dialog", || !shows(SKY, BLUE));
    desktop.xdotool(&["sleep", "0.5", "key", "Return"]);
    desktop.until("the manifest's entry", || file("game/cartridge.toml").contains("type = \"level\""));
    desktop.until("the dialog to close", || shows(SKY, BLUE));
    fs::write(desktop.path("game/main.g1"), [GAME, DRAWING].concat()).unwrap();

    // A rectangle of the second tile, and then a point.
    desktop.xdotool(&["key", "bracketright", "u"]);
    point_at(&desktop, FLOOR_ENDS[0], &["mousedown", "1"]);
    point_at(&desktop, FLOOR_ENDS[1], &["mouseup", "1"]);
    desktop.until("the unsaved floor in the game", shows_earth);
    desktop.xdotool(&["key", "p"]);
    point_at(&desktop, FIFTH_COLUMN, &["click", "1"]);
    desktop.until("the unsaved object in the game", || shows(SKY, GREEN));

    desktop.xdotool(&["key", "ctrl+z"]);
    desktop.until("the object to go", || shows(SKY, BLUE));
    desktop.xdotool(&["key", "ctrl+y"]);
    desktop.until("the draft", || desktop.texts_in("home/drafts").iter().any(|draft| draft.contains("<point/>")));
    desktop.until("the object to come back", || shows(SKY, GREEN));
    drop(console);
    assert!(!file("game/maps/level.tmx").contains("2,2,2"));

    let _console = desktop.open(&["edit", "game"]);
    desktop.xdotool(&["key", "ctrl+3"]);
    desktop.until("the draft in the game", || shows(SKY, GREEN) && shows_earth());
    desktop.xdotool(&["key", "ctrl+s"]);
    desktop.until("the saved map", || file("game/maps/level.tmx").contains(r#"<object id="1" x="64" y="48">"#));
    assert_eq!(file("game/maps/level.tmx").matches(&["2"; 20].join(",")).count(), 3);
}
