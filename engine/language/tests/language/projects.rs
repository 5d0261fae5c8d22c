//! Includes, manifests and unsaved text.

use std::path::Path;

use cartwheel_language::{Analysis, Unsaved};

use crate::{Folder, alone};

const MANIFEST: &str = "machine = 'g1'\nentry = 'src/main.g1'\n\n[assets]\nmaze = 'maze.csv'\n";

fn game() -> Folder {
    Folder::with(&[
        ("cartridge.toml", MANIFEST),
        ("maze.csv", "1,2,3\n4,5,6\n"),
        ("src/main.g1", "#include \"parts/hero.g1\"\n#var lives\ntick: move()\n"),
        ("src/parts/hero.g1", "proc move()\nend\n"),
    ])
}

#[test]
fn an_included_file_is_checked_as_a_part_of_its_project() {
    let game = game();
    let editor = game.edit("src/parts/hero.g1", "proc move()\nlog $li|ves\nlog maze.width\nend");
    assert_eq!((editor.problems(), editor.definition().unwrap()), (vec![], "main.g1:2".to_owned()));
    assert_eq!(editor.analysis.origin(), game.path("cartridge.toml"));

    let problems = game.edit("src/parts/hero.g1", "proc walk()\nmvo 1 2\nend").problems();
    assert_eq!(problems, ["main.g1:3 there is no procedure `move`", "hero.g1:2 there is no instruction `mvo`"]);
    assert_eq!(game.edit("src/main.g1", "#include \"parts/he|ro.g1\"").definition().unwrap(), "hero.g1:1");
}

#[test]
fn assets_are_known_even_while_the_source_is_broken() {
    let game = game();
    assert_eq!(game.edit("src/main.g1", "tick: log (maze.|").offered(), ["maze.width", "maze.height", "maze.length"]);
    assert_eq!(game.edit("src/main.g1", "tick: %% ma|ze").definition().unwrap(), "cartridge.toml:5");
    assert!(game.edit("src/main.g1", "tick: %% maze.wi|dth").help().contains("maze.width = 3"));

    let problems = game.edit("cartridge.toml", &MANIFEST.replace("maze.csv", "gone.csv")).problems();
    assert!(problems[0].starts_with("cartridge.toml:5") && problems[0].contains("gone.csv"), "{problems:?}");
}

#[test]
fn without_a_manifest_the_file_that_includes_this_one_is_built() {
    let folder = Folder::with(&[("game.g1", "#var x\n#include \"lib/a.g1\"\ntick:"), ("other.g1", "tick:")]);
    std::fs::create_dir(folder.path("lib")).unwrap();
    let editor = folder.edit("lib/a.g1", "log $|x");
    assert_eq!((editor.problems(), editor.definition().unwrap()), (vec![], "game.g1:1".to_owned()));
}

#[test]
fn mlg1_finds_includes_from_above_and_in_the_library() {
    let folder = Folder::with(&[("game/lib/util.mlg1", "\nfn helper() {}\n"), ("game/src/main.mlg1", "")]);
    let source = |call| format!("include \"game/lib/util\"\ninclude \"output\"\nfn tick() {{ {call} }}");
    assert_eq!(folder.edit("game/src/main.mlg1", &source("hel|per()")).definition().unwrap(), "util.mlg1:2");
    assert!(folder.edit("game/src/main.mlg1", &source("print|ln_int(1)")).definition().unwrap().starts_with("<output"));
}

#[test]
fn every_language_reports_its_mistakes_in_the_authors_file() {
    for (name, text) in [
        ("a.g1", "tick:\nlog nothing"),
        ("a.g1", "tick:\nproc clamp()\nend\n#include <math>"),
        ("a.mlg1", "fn tick() {\n point(nothing, 1)\n}"),
        ("a.asm", "OutputDraw\nEcho nothing"),
        ("a.bbj", "idle\njump nothing"),
    ] {
        let problems = alone(name, text).problems();
        assert!(problems[0].starts_with(&format!("{name}:2 ")), "{problems:?}");
    }
}

#[test]
fn every_call_in_a_bundled_game_has_a_definition() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../cartridges/lamplighter/world.g1");
    let (analysis, text) = (Analysis::new(&path, &Unsaved::new()), std::fs::read_to_string(&path).unwrap());
    assert!(analysis.problems().is_empty());

    let is_in_code = |at: &usize| !text[..*at].rsplit('\n').next().unwrap().contains([';', '"']);
    let brackets = text.match_indices('(').map(|(at, _)| at).filter(is_in_code);
    let calls: Vec<usize> = brackets.filter(|&at| text[..at].ends_with(char::is_alphabetic)).collect();
    assert!(calls.len() > 10);
    assert!(calls.iter().all(|&at| analysis.definition(&path, &text, at).is_some()));
}
