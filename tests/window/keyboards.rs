//! Shortcuts on keyboards that are not laid out as in the US.

use std::fs;

use crate::desktop::Desktop;

/// X11's codes for keys by their place, so that the keymap decides what they mean.
const ONE: &str = "10";
const CONTROL: &str = "37";
const S: &str = "39";
const SEMICOLON: &str = "47";
const CAPS_LOCK: &str = "66";
const COMMAND: &str = "133";

fn each_chord_saves(file: &str) {
    let desktop = Desktop::new();
    fs::write(desktop.path(file), "").unwrap();
    let chords = [
        (&["ru"][..], CONTROL, S),
        (&["us", "-variant", "dvorak"], CONTROL, SEMICOLON),
        (&["us", "-variant", "", "-option", "ctrl:nocaps"], CAPS_LOCK, S),
        (&["us", "-option", "", "-option", "caps:ctrl_modifier"], CAPS_LOCK, S),
        (&["us", "-option", ""], COMMAND, S),
    ];
    let _console = desktop.open(&["edit", file]);
    // The first key from xdotool brings a keymap of its own, in place of any that was set before.
    desktop.xdotool(&["key", CONTROL]);

    for (done, (keymap, modifier, key)) in chords.into_iter().enumerate() {
        desktop.set_keymap(keymap);
        desktop.xdotool(&["key", ONE, "keydown", modifier, "key", key, "keyup", modifier]);
        let is_saved = || fs::read_to_string(desktop.path(file)).unwrap() == "1".repeat(done + 1);
        desktop.until(&format!("saving with {keymap:?}"), is_saved);
    }
}

#[test]
fn the_ibniz_editor_saves_on_any_keymap() {
    each_chord_saves("live.ib");
}

#[test]
fn the_code_editor_saves_on_any_keymap() {
    each_chord_saves("code.g1");
}
