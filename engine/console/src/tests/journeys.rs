use bevy::input::gamepad::GamepadConnection;
use bevy::prelude::GamepadButton::*;
use bevy::prelude::*;
use bevy::window::{FileDragAndDrop, WindowFocused};
use cartwheel_player::{History, Settings, Store};

use super::rig::{COUNTER, Rig};
use crate::base::{Exit, Holder, Screen};
use crate::game::{Capture, Controls, Deck};
use crate::launcher::Labels;
use crate::menus::Stopped;
use crate::ui::{Notice, Toasts};
use crate::workshop::{Finished, SCREEN, Unsaved, Workshop};

#[test]
fn from_launcher_to_game_to_pause_to_remap_to_save_to_rewind_and_back_with_a_pad_alone() {
    let mut rig = Rig::new(&[("alpha.ib", "^xp"), ("count.g1", COUNTER), ("omega.ib", "")]);
    rig.tap(DPadRight);
    rig.play();
    rig.hold(South, 5);
    rig.tap(Start);
    assert_eq!((rig.cell(21), rig.cell(22), rig.has_menu()), (5, 1, false), "the game has Start");

    rig.set(Select, true);
    rig.tap(Start);
    rig.set(Select, false);
    let paused_at = rig.cell(20);
    assert_eq!((rig.is_paused(), rig.cell(22)), (true, 1));
    rig.pick(4);
    rig.pick(3);
    rig.tap(North);
    rig.tap(East);
    assert_eq!((rig.is_paused(), rig.cell(20)), (true, paused_at));
    let stored = Store::<Settings>::open(rig.dirs.settings());
    assert_eq!(stored.get().cartridge_controls[&rig.game().key].pad["a"].name(), "north");

    rig.pick(-2);
    rig.pick(0);
    assert!(!rig.has_menu());
    rig.hold(South, 3);
    rig.hold(North, 4);
    assert_eq!(rig.cell(21), 9, "only the new button counts");

    rig.frames(100);
    let before = rig.cell(20);
    rig.hold(LeftTrigger2, 20);
    assert!((36..=42).contains(&(before - rig.cell(20))), "went back {}", before - rig.cell(20));

    rig.tap(Mode);
    rig.pick(3);
    rig.pick(0);
    assert_eq!(rig.cell(21), 5, "the saved state is back");

    rig.frames(30);
    rig.tap(Mode);
    let left_at = rig.cell(20);
    rig.pick(-1);
    assert_eq!((rig.screen(), rig.selected()), (Screen::HOME, "count"));
    assert!(
        Store::<History>::open(rig.dirs.history()).get().record(&rig.launcher().selection().unwrap().key).seconds >= 2
    );
    rig.play();
    assert!(rig.cell(20) >= left_at && rig.cell(21) == 5, "it goes on where it was left");
}

#[test]
fn the_button_that_closes_a_menu_does_not_reach_the_game() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    rig.tap(Mode);
    rig.hold(South, 20);
    assert_eq!((rig.has_menu(), rig.cell(21)), (false, 0));
    rig.hold(South, 2);
    assert_eq!(rig.cell(21), 2);
}

#[test]
fn losing_the_focus_or_the_pad_pauses_and_a_new_pad_works() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    let window = rig.pad;
    for focused in [false, true] {
        rig.app.world_mut().write_message(WindowFocused { window, focused });
        rig.frames(2);
        assert!(!rig.is_paused(), "a new window has no focus to lose");
    }

    rig.app.world_mut().write_message(WindowFocused { window, focused: false });
    rig.frames(2);
    assert!(rig.is_paused());

    rig.app.world_mut().write_message(WindowFocused { window, focused: true });
    rig.tap(East);
    assert!(!rig.is_paused());
    rig.plug(GamepadConnection::Disconnected);
    assert!(rig.is_paused());

    rig.pad = rig.app.world_mut().spawn_empty().id();
    rig.plug(GamepadConnection::Connected { name: "Other".into(), vendor_id: None, product_id: None });
    rig.tap(East);
    rig.hold(South, 3);
    assert_eq!(rig.cell(21), 3);
}

#[test]
fn the_left_stick_is_the_dpad_and_the_right_one_the_pointer() {
    let mut rig = Rig::playing("keys.g1", "tick:\nmov 20 $7\nmov 21 $4\n");
    rig.tilt(GamepadAxis::LeftStickX, 0.9);
    rig.frames(2);
    assert_eq!((rig.cell(20), rig.cell(21)), (1, 0));

    let mut rig = Rig::playing("pointer.ib", "U0!pp");
    rig.tilt(GamepadAxis::RightStickX, 1.0);
    rig.set(South, true);
    rig.frames(90);
    rig.until("a frame with the pointer at the edge", |rig| rig.cell(0) as u32 == 0x8000_00FF);
}

#[test]
fn the_pad_works_bytepushers_keypad() {
    let mut rig = Rig::playing("keys.bp", "\0\0\0\0\x08\0\0\0\0\0\x20\0\0\x20\0\0\x08");
    rig.tap(Select);
    rig.tap(DPadRight);
    rig.tap(DPadRight);
    rig.set(South, true);
    rig.frames(2);
    assert_eq!(rig.app.world().resource::<Controls>().buttons, 1 << 0xD);
    assert_eq!((rig.cell(0), rig.cell(1)), (0x20, 0));
}

#[test]
fn a_fault_and_an_endless_loop_offer_a_reset() {
    let mut rig = Rig::playing("bad.g1", "tick:\nadd 20 $20 1\nsub 21 $20 200\ndiv 21 1 $21\n");
    rig.until("the fault is shown", |rig| rig.menu() == Some(&Stopped::Fault));
    rig.pick(0);
    assert!(!rig.has_menu() && rig.cell(20) < 5);

    let mut rig = Rig::playing("loop.g1", "tick:\nnot 20 $2\nspin:\njmp spin $20\n");
    rig.until("the loop is shown", |rig| rig.menu() == Some(&Stopped::Stuck));
    assert_eq!(rig.game().session.machine().frame(), 0);
}

#[test]
fn the_launcher_wraps_searches_and_keeps_favourites_with_a_pad() {
    let mut rig = Rig::new(&[("ant.ib", ""), ("bee.ib", ""), ("broken.cart.png", "?"), ("cod.g1", "")]);
    rig.tap(DPadLeft);
    assert_eq!(rig.selected(), "cod");
    rig.tap(West);
    rig.tap(RightTrigger);
    assert_eq!((rig.launcher().shown.len(), rig.selected()), (1, "cod"));
    rig.tap(LeftTrigger);
    rig.tap(North);
    for button in [DPadRight, South, DPadDown, DPadLeft, DPadLeft, DPadLeft, DPadLeft, South, East] {
        rig.tap(button);
    }
    assert_eq!((rig.launcher().query.text.as_str(), rig.selected()), ("br", "broken"));
    rig.tap(South);
    rig.until("the reason is shown", |rig| rig.menu::<Notice>().is_some());
    rig.tap(East);
    rig.tap(East);
    assert_eq!((rig.screen(), rig.launcher().shown.len()), (Screen::HOME, 4));
}

#[test]
fn only_visible_labels_are_held() {
    let names: Vec<_> = (0..200).map(|number| format!("{number:03}.ib")).collect();
    let mut rig = Rig::new(&names.iter().map(|name| (name.as_str(), "^xp")).collect::<Vec<_>>());
    let has_label =
        |rig: &Rig, index: usize| rig.app.world().non_send::<Labels>().texture(&rig.launcher().shown[index]).is_some();
    rig.until("the first label", |rig| has_label(rig, 0));
    rig.tap(DPadLeft);
    rig.until("the last label", |rig| has_label(rig, 199));
    assert!((0..170).all(|index| !has_label(&rig, index)));
}

#[test]
fn a_dropped_folder_joins_the_library() {
    let (mut rig, folder) = (Rig::new(&[("ant.ib", "")]), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("zebra.ib"), "").unwrap();
    let window = rig.pad;
    rig.app.world_mut().write_message(FileDragAndDrop::DroppedFile { window, path_buf: folder.path().into() });
    rig.until("it is selected", |rig| rig.launcher().selection().is_some_and(|entry| entry.name == "zebra"));
    assert_eq!(Store::<Settings>::open(rig.dirs.settings()).get().folders, [folder.path().canonicalize().unwrap()]);
}

#[test]
fn captures_are_written() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    rig.hold(South, 3);
    rig.app.world_mut().write_message_batch([Capture::Screenshot, Capture::Gif, Capture::Inputs]);
    let with_extension = |rig: &Rig, extension: &str| {
        let files = rig.dirs.captures().read_dir().into_iter().flatten().flatten();
        files.map(|file| file.path()).find(|path| path.extension().is_some_and(|found| found == extension))
    };
    rig.until("all three", |rig| {
        ["png", "gif", "input"].iter().all(|extension| with_extension(rig, extension).is_some())
    });
    assert_eq!(image::image_dimensions(with_extension(&rig, "png").unwrap()).unwrap(), (100, 100));
    assert!(std::fs::read_to_string(with_extension(&rig, "input").unwrap()).unwrap().contains(" a\n"));
}

#[test]
fn a_state_that_cannot_be_written_is_reported_and_the_game_goes_on() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    std::fs::write(rig.dirs.states(), "a file in the folder's place").unwrap();
    rig.flick(KeyCode::F5, "");
    rig.frames(2);
    assert!(rig.app.world().resource::<Toasts>().last().starts_with("Cannot write"));
    let before = rig.cell(20);
    rig.frames(5);
    assert_eq!(rig.cell(20), before + 5);
}

#[test]
fn leaving_the_workshop_with_unsaved_text_asks() {
    let mut rig = Rig::playing("live.ib", "^xp");
    let is_modified =
        |rig: &Rig| rig.app.world().non_send::<Holder<Workshop>>().as_ref().is_some_and(Workshop::is_modified);
    rig.tap(Mode);
    rig.pick(-3);
    assert_eq!(rig.screen(), SCREEN);
    rig.flick(KeyCode::KeyD, "d");
    rig.until("the new code runs", |rig| rig.game().session.cartridge().program() == b"d^xp");
    rig.tap(Mode);
    assert!(is_modified(&rig) && rig.menu() == Some(&Unsaved(Exit::Library)));
    rig.pick(0);
    rig.until("the launcher", |rig| rig.screen() == Screen::HOME);
    assert_eq!(std::fs::read_to_string(rig.dirs.cartridges().join("live.ib")).unwrap(), "d^xp");
    assert!(rig.app.world().non_send::<Deck>().is_none());
}

#[test]
fn a_cartridge_is_exported_from_the_library_and_a_broken_one_says_why_not() {
    let mut rig = Rig::new(&[("count.g1", COUNTER), ("wrong.g1", "nonsense\n")]);
    let export_as_page = |rig: &mut Rig| {
        rig.tap(Start);
        rig.pick(2);
        rig.pick(0);
    };
    export_as_page(&mut rig);
    rig.until("the page that names the file", |rig| rig.menu::<Finished>().is_some());
    let path = rig.menu::<Finished>().unwrap().path.clone();
    assert_eq!(path, rig.dirs.exports().join("count.html"));
    assert!(std::fs::read_to_string(path).unwrap().contains("<canvas"));

    rig.pick(0);
    rig.tap(DPadRight);
    export_as_page(&mut rig);
    rig.until("the reason", |rig| rig.menu::<Notice>().is_some_and(|notice| notice.text.contains("nonsense")));
}
