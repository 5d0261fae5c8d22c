//! The settings file.

#![no_main]

use cartwheel_fuzz::Project;
use cartwheel_player::{Settings, Store};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = Project::new(&[("settings.toml", data)]);
    let store = Store::<Settings>::open(folder.path("settings.toml"));
    let _ = store.problem().map(ToString::to_string);
    assert!(std::fs::read(folder.path("settings.toml")).unwrap() == data);
});
