//! A file of each stored format's every version must open whole. These files are never changed.

use std::path::{Path, PathBuf};

use cartwheel_cartridge::{MachineKind, PadButton};
use cartwheel_machine::{Engine, InputScript};
use cartwheel_player::pads::{KnownPads, PadId};
use cartwheel_player::{Dirs, Document, History, Record, SaveState, Scale, Session, Settings, Store};
use cartwheel_source::SourceFile;

use crate::{open, run_frame, state_of};

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/player/version-1").join(name)
}

#[test]
fn settings_version_1() {
    let store = Store::<Settings>::open(stored("settings.toml"));
    let settings = store.get();
    assert_eq!((settings.volume, settings.scale, settings.interface_size), (50, Scale::Fit, 120));
    assert!(
        settings.fullscreen && settings.crt && settings.frame_time && !settings.resume && !settings.pause_unfocused
    );
    assert_eq!(settings.folders, [Path::new("games")]);
    assert_eq!(settings.machine_controls[&MachineKind::G1].keys["a"], "Space");
    assert_eq!(settings.cartridge_controls["bundled:rocks"].pad["b"], PadButton::LeftShoulder);
}

#[test]
fn history_version_1() {
    let store = Store::<History>::open(stored("history.toml"));
    assert_eq!(store.get().sources["rocks.cart.png"], Path::new("projects/rocks"));
    let record = store.get().record("bundled:rocks");
    assert_eq!(record, Record { favourite: true, seconds: 75, last_played: 1_797_000_000 });
}

#[test]
fn draft_version_1() {
    let mut document = Document::untitled("^xp".into(), &Dirs::under(&stored("")));
    document.recover();
    assert_eq!(document.text, "^xp M d3r15&*");
}

#[test]
fn save_state_and_input_script_version_1() {
    let cartridge = open(&stored("count.cart.png"));
    let [mut restored, mut replayed] = [(); 2].map(|()| Session::new(cartridge.clone(), Engine::Fast).unwrap());
    restored.load(&SaveState::read(&stored("count.state")).unwrap()).unwrap();
    assert_eq!([20, 21].map(|address| restored.machine().peek(address)), [Some(10), Some(3)]);
    let script = SourceFile::decode("count.input", &std::fs::read(stored("count.input")).unwrap());
    let script = InputScript::parse(&script, MachineKind::G1.spec()).unwrap();
    (0..10).for_each(|frame| run_frame(&mut replayed, &script.input_at(frame)));
    assert!(state_of(&restored) == state_of(&replayed));
    assert_eq!(restored.recording_text(), replayed.recording_text());
}

#[test]
fn draft_version_2() {
    let mut document = Document::untitled("^xp".into(), &Dirs::under(&stored("../version-2")));
    document.recover();
    assert_eq!(document.text, "^xp M d2r15&*");
}

#[test]
fn gamepads_version_1() {
    let known = KnownPads::load_with(&Dirs::under(&stored("")), "");
    let [set_up, declined] =
        ["03000000341200007856000011010000", "03000000341200007956000011010000"].map(|id| PadId::from_hex(id).unwrap());

    assert_eq!(known.mapping(set_up).unwrap().to_string(), "dpup:-a1,dpdown:+a1,dpleft:h0.8,a:b2,lefty:a3~");
    assert!(known.is_settled(declined) && known.mapping(declined).is_none());
}
