use cartwheel_cartridge::{Info, MachineKind, PadButton};
use cartwheel_pack::describe;

use crate::*;

const FULL: &str = r#"title = "Café"
author = "Cartwheel"
version = "1.2"
description = """
Two
lines"""
tags = ["game", "puzzle"]
license = "MIT"
format = 1
[controls]
z = "Fire"
pointer = "Aim"
Left = "Walk"
[pad]
left-shoulder = "Z"
"#;

#[test]
fn every_field_reaches_the_cartridge() {
    let folder = Folder::project("BPF", "main.asm", "End", FULL);
    let pair = |button: &str, action: &str| (button.to_owned(), action.to_owned());
    let expected = Info {
        author: "Cartwheel".into(),
        version: "1.2".into(),
        description: "Two\nlines".into(),
        tags: vec!["game".into(), "puzzle".into()],
        licence: "MIT".into(),
        controls: vec![pair("z", "Fire"), pair("pointer", "Aim"), pair("left", "Walk")],
        pad: [(PadButton::LeftShoulder, "z".into())].into(),
        ..Info::new(MachineKind::Bpf, "Café")
    };
    assert_eq!(describe(&folder.origin()).unwrap(), expected);
    assert_eq!(describe(&folder.cartridge()).unwrap(), expected);
}

#[test]
fn a_manifest_means_the_same_however_it_was_saved() {
    let text = format!("machine = 'bpf'\nentry = 'main.asm' # é\n{FULL}");
    let read = |bytes: Vec<u8>| describe(&Folder::new().with("cartridge.toml", bytes).origin()).unwrap();
    for bytes in [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\n").replace(" = ", "\t=\t").trim_end().into(),
        text.chars().map(|c| c as u8).collect(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(read(bytes), read(text.clone().into()));
    }
}

#[test]
fn all_mistakes_are_reported_with_line_and_near_name() {
    let rest = "titel = 'x'\nversion = 1\n[controls]\nlfet = 'x'\n[pad]\nsuoth = 'a'\n\
                [assets.hero]\nfile = 'a.png'\nkye = 1\nsize = [0, 1]\n[assets.'a b']\ntype = 'sprite'\n";
    assert_mentions(
        &Folder::project("g1", "main.g1", "", rest).errors(),
        &[
            "cartridge.toml:3",
            "did you mean `title`",
            "`version` must be text",
            "did you mean `left`",
            "did you mean `south`",
            "did you mean `key`",
            "`size` must be two numbers",
            "`a b` cannot be an asset's name",
            "has no `file`",
            "did you mean `sprites`",
        ],
    );
    assert_mentions(&Folder::new().with("cartridge.toml", "machine = 'ibnitz'").errors(), &["`ibniz`", "no `entry`"]);
    assert_mentions(&Folder::project("g1", "a.g1", "", "format = 2\nnew = 1").errors(), &["newer release"]);
}

#[test]
fn paths_may_have_blanks_accents_and_backslashes() {
    let assets = "[assets]\na = 'my art\\é.PNG'\nb = \"my art\\tile.png\"";
    let folder = Folder::project("g1", "main.g1", "start:\nlog a.width\nlog b.width", assets)
        .with("my art/é.PNG", png(&gradient(3, 1)))
        .with("my art/tile.png", png(&gradient(4, 1)));
    assert_eq!(folder.boot().numbers(), [3, 4]);
    assert_mentions(&Folder::project("g1", "a.g1", "", "label = \"art\\x.png\"").errors(), &["single quotes"]);
}

#[test]
fn missing_files_are_all_named_and_watched() {
    let folder = Folder::project("g1", "main.g1", "", "[assets]\na = 'a.png'\nb = 'art/b.png'");
    let failed = open(&folder.origin(), &OpenOptions::default()).unwrap_err();
    assert_mentions(&failed.diagnostics.to_string(), &["cartridge.toml:4", "`a.png`", "`art/b.png`"]);
    for name in ["cartridge.toml", "main.g1", "a.png", "art/b.png"] {
        assert!(failed.inputs.iter().any(|path| path.ends_with(name)), "{name}");
    }
}

#[test]
fn a_guessed_code_page_gets_a_warning_only_where_players_would_see_it() {
    let warnings = |line: &[u8]| {
        let folder =
            Folder::new().with("a.ib", "").with("cartridge.toml", [b"machine='ibniz'\nentry='a.ib'\n", line].concat());
        folder.open().warnings.to_string()
    };
    assert_eq!(warnings(b"# caf\xe9"), "");
    assert_mentions(&warnings(b"title = 'caf\xe9'"), &["cartridge.toml:3", "café", "UTF-8"]);
}
