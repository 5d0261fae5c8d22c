use cartwheel_pack::import_asset;

use super::*;

fn with_asset(machine: &str, file: &str, bytes: &[u8], options: &str) -> Folder {
    let entry = match machine {
        "g1" => "a.g1",
        "ibniz" => "a.ib",
        "bpf" => "a.asm",
        _ => "a.bbj",
    };
    Folder::project(machine, entry, "", &format!("[assets.a]\nfile = '{file}'\n{options}")).with(file, bytes)
}

#[test]
fn a_known_kind_that_the_machine_cannot_use_says_what_to_export() {
    for (machine, file, parts) in [
        ("g1", "a.ldtk", ["LDtk", "Tiled export"]),
        ("g1", "a.PSD", ["Photoshop", "PNG"]),
        ("bpf", "a.xcf", ["GIMP", "PNG"]),
        ("g1", "a.xm", ["tracker module", "MIDI"]),
        ("g1", "a.ogg", ["no recorded sound", "MIDI"]),
        ("bytepusher", "a.mod", ["tracker module", "WAV"]),
        ("ibniz", "a.mid", ["recorded sound", "WAV"]),
        ("bpf", "a.wav", ["BPF has no sound", "export"]),
        ("bytepusher", "a.tmx", ["only g1", "PNG"]),
    ] {
        assert_mentions(&with_asset(machine, file, b"x", "").errors(), &parts);
        if machine != "bpf" {
            let memory_map = with_asset(machine, file, b"x", "type = 'raw'").open().memory_map;
            assert!(memory_map.iter().any(|entry| entry.name == "a" && entry.length == 1), "{file}");
        }

        let folder = with_asset(machine, "a.png", &png(&gradient(1, 1)), "").with(file, "x");
        assert_mentions(&import_asset(&folder.root(), &folder.root().join(file)).unwrap_err().to_string(), &parts);
    }
}

#[test]
fn such_a_file_is_known_under_another_name_or_type() {
    let opus = [&b"OggS"[..], &[0; 24], b"OpusHead"].concat();
    for (machine, file, bytes, options, part) in [
        ("g1", "a.png", &b"8BPS\0\x01"[..], "", "Photoshop"),
        ("g1", "a.json", br#"{"__header__": {"fileType": "LDtk Project JSON"}}"#, "", "LDtk"),
        ("g1", "a.json", br#"{"frames": []}"#, "", "not a Tiled map"),
        ("g1", "a.mid", b"IMPM", "", "tracker module"),
        ("g1", "a.xcf", b"x", "type = 'sprites'", "GIMP"),
        ("ibniz", "a.ogg", &opus, "", "Opus"),
        ("ibniz", "a.wav", &midi::two_notes(), "", "MIDI"),
    ] {
        assert_mentions(&with_asset(machine, file, bytes, options).errors(), &[part]);
    }
}

#[test]
fn such_a_file_is_no_bytepusher_rom() {
    assert_mentions(&Folder::project("bytepusher", "song.mod", [0; 64], "").errors(), &["tracker module", "WAV"]);
}

#[test]
fn a_known_file_with_an_unknown_extension_is_raw_with_a_warning() {
    for (bytes, what) in
        [(png(&gradient(1, 1)), "a picture"), (levels::MAP.into(), "a Tiled map"), (b"8BPS".into(), "Photoshop")]
    {
        assert_mentions(&words_of("a.xml", &bytes, "").warnings(), &[what, "raw bytes"]);
        assert_eq!(words_of("a.xml", &bytes, "type = 'raw'").warnings(), "");
    }
    let own_data = words_of("enemy.ai", [1, 2], "");
    assert_eq!((own_data.numbers(), own_data.warnings()), (vec![1, 2], String::new()));
}
