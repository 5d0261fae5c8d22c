//! `cartridge.toml`, for building and for editing.

#![no_main]

use cartwheel_fuzz::{PROGRAMS, Project, accepted};
use cartwheel_pack::{Field, ManifestEditor};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let sources = PROGRAMS.map(|(_, name, source)| (name, source.as_bytes()));
    Project::new(&[&[("cartridge.toml", data)], &sources[..]].concat()).open();
    if let Some(mut editor) = accepted(ManifestEditor::parse(data)) {
        editor.set(Field::Title, "Fuzz");
        editor.set_control("a", "Jump");
        let name = editor.add_asset("ship.png");
        editor.remove_asset(&name);
    }
});
