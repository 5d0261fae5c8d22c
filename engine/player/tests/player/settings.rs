use std::fs;

use cartwheel_cartridge::{Info, MachineKind, PadButton};
use cartwheel_player::{Bindings, Control, Scale, Settings, Store};

fn file_with(text: &str) -> (tempfile::TempDir, std::path::PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("settings.toml");
    fs::write(&path, text).unwrap();
    (folder, path)
}

#[test]
fn a_change_keeps_the_users_comments() {
    let (_folder, path) = file_with("# mine\nversion = 1\nvolume = 30 # neighbours\n");
    let mut store = Store::<Settings>::open(path.clone());
    store.update(|settings| settings.volume = 40).unwrap();
    store
        .update(|settings| {
            settings.machine_controls.entry(MachineKind::G1).or_default().set("a", &Control::Pad(PadButton::East))
        })
        .unwrap();
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.starts_with("# mine\nversion = 1\nvolume = 40 # neighbours\n"), "{text}");
    assert_eq!(Store::<Settings>::open(path).get(), store.get());
}

#[test]
fn a_file_with_a_mistake_is_reported_and_kept() {
    for (text, cause) in [
        ("crt = true\nvolum = 3\n", "settings.toml:2"),
        ("volume = 300\n", "from 0 to 100"),
        ("scale = \n", "settings.toml:1"),
        ("version = 2\nfuture = 1\n", "newer Cartwheel"),
        ("[machine_controls.g1.keys]\nfire = \"KeyZ\"\n", "no button `fire`"),
    ] {
        let (_folder, path) = file_with(text);
        let mut store = Store::<Settings>::open(path.clone());
        assert!(store.problem().unwrap().to_string().contains(cause), "{}", store.problem().unwrap());
        assert!(store.update(|settings| settings.scale = Scale::Fit).is_err());
        assert_eq!((store.get().scale, fs::read_to_string(&path).unwrap().as_str()), (Scale::Fit, text));
    }
}

#[test]
fn consoles_that_change_settings_at_once_lose_nothing() {
    let (_folder, path) = file_with("");
    std::thread::scope(|scope| {
        for console in 0..3 {
            let mut store = Store::<Settings>::open(path.clone());
            scope.spawn(move || {
                (0..5).for_each(|n| {
                    store.update(|settings| settings.folders.push(format!("{console}-{n}").into())).unwrap()
                });
            });
        }
    });
    assert_eq!(Store::<Settings>::open(path).get().folders.len(), 15);
}

#[test]
fn bindings_are_layered_and_a_taken_control_is_swapped() {
    let (south, east, north) =
        (Control::Pad(PadButton::South), Control::Pad(PadButton::East), Control::Pad(PadButton::North));
    let key = Control::Key("KeyZ".into());
    let defaults = [(key.clone(), "a"), (south.clone(), "a"), (east.clone(), "b")];
    let (mut info, mut settings) = (Info::new(MachineKind::G1, "game"), Settings::default());
    let (a, b) = (4, 8);
    let masks = |info: &Info, settings: &Settings| {
        let bindings = Bindings::resolve(&defaults, info, settings, "game");
        [&key, &south, &east, &north].map(|control| bindings.mask(control))
    };
    assert_eq!(masks(&info, &settings), [a, a, b, 0]);
    let swap = Bindings::resolve(&defaults, &info, &settings, "game").changes_for(info.machine.spec(), "a", &east);
    assert_eq!(swap, [("a", east.clone()), ("b", south.clone())]);
    info.pad.insert(PadButton::North, "a".into());
    assert_eq!(masks(&info, &settings), [a, 0, b, a]);
    settings.machine_controls.entry(MachineKind::G1).or_default().set("a", &south);
    assert_eq!(masks(&info, &settings), [a, a, b, 0]);
    settings.cartridge_controls.entry("game".into()).or_default().set("b", &south);
    assert_eq!(masks(&info, &settings), [a, b, 0, 0]);
}
