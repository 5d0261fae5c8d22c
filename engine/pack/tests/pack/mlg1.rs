//! mlg1 as a project's entry and as somebody's checkout.

use std::fs;

use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_pack::{OpenOptions, Origin, OutputFormat, assemble, new_mlg1_project, open, pack, unpack};

use crate::{Folder, pack_path};

fn first_text(mut machine: Box<dyn Machine>) -> String {
    machine.run(&Input::default(), 1 << 20).unwrap();
    String::from_utf8(machine.take_text()).unwrap()
}

/// A game that writes its paths from the folder above `game`.
fn checkout() -> Folder {
    let main = r#"include "game/src/part" $DATA raw "game/data/one.bin" fn start() { print(twice(get(DATA))) }"#;
    Folder::new()
        .with("src/main.mlg1", main)
        .with("src/part.mlg1", r#"include "math" fn twice(n) { return abs(2 * n) }"#)
        .with("data/one.bin", [21])
}

#[test]
fn a_checkout_packs_as_it_is_and_unpacks_to_the_same_program() {
    let folder = checkout();
    let packed = pack_path(&folder.root().join("src/main.mlg1"));
    assert_eq!(first_text(packed.cartridge.boot(Engine::Fast).unwrap()), "42\n");

    fs::write(folder.beside("game.cart.png"), &packed.bytes).unwrap();
    unpack(&Origin::Path(folder.beside("game.cart.png")), &folder.beside("copy")).unwrap();
    assert_eq!(pack_path(&folder.beside("copy")).cartridge.id(), packed.cartridge.id());
}

#[test]
fn a_bare_file_reaches_the_root_of_its_git_checkout_and_no_further() {
    let folder =
        Folder::new().with("a/b/main.mlg1", r#"$X raw "x.bin" $Y raw "y.bin" fn start() {}"#).with("x.bin", [1]);
    fs::write(folder.beside("y.bin"), [2]).unwrap();
    let origin = Origin::Path(folder.root().join("a/b/main.mlg1"));
    let errors = || pack(&origin, &OpenOptions::default()).map(drop).unwrap_err().to_string();
    assert!(errors().contains("cannot read `x.bin`"));

    fs::create_dir(folder.root().join(".git")).unwrap();
    assert!(!errors().contains("cannot read `x.bin`") && errors().contains("cannot read `y.bin`"));
}

#[test]
fn an_entry_knows_the_manifests_assets_and_assembles_for_other_players() {
    let source = "fn start() { print(level.width) print(get(level + 3)) }";
    let folder = Folder::project("g1", "main.mlg1", source, "[assets]\nlevel = 'level.csv'").with("level.csv", "4,5,6");
    for (name, format) in [("out.g1b", OutputFormat::G1b), ("out.json", OutputFormat::JsonWithSource)] {
        let assembled = assemble(&folder.origin(), &OpenOptions::default(), format).unwrap();
        fs::write(folder.beside(name), assembled.bytes).unwrap();
        assert_eq!(first_text(pack_path(&folder.beside(name)).cartridge.boot(Engine::Fast).unwrap()), "3\n5\n");
    }
}

#[test]
fn the_starter_is_a_game_that_scores_sounds_and_saves() {
    let folder = Folder::new();
    new_mlg1_project(&folder.root()).unwrap();
    let opened = open(&Origin::Path(folder.root().join("main.mlg1")), &OpenOptions::default()).unwrap();
    assert!(opened.warnings.is_empty(), "{}", opened.warnings);
    assert_eq!(opened.cartridge.saving().variables[0].name, "best");

    // Down and to the left lies a gem.
    let mut machine = opened.cartridge.boot(Engine::Fast).unwrap();
    let (down, left) = (1 << 5, 1 << 6);
    let mut has_sounded = false;
    for frame in 0..60 {
        let buttons = if frame < 8 { down } else { left };
        machine.run(&Input { buttons, ..Input::default() }, 1 << 24).unwrap();
        has_sounded |= machine.sound().iter().any(|&sample| sample != 0);
    }
    let score = machine.symbols().unwrap().global("score").unwrap().address;
    assert_eq!((machine.peek(score as usize), has_sounded), (Some(1), true));
}
