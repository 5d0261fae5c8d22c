//! Where includes are found.

use cartwheel_g1::G1;
use cartwheel_machine::Engine;
use cartwheel_mlg1::{Options, compile};
use cartwheel_source::{Diagnostics, MemoryFiles, SourceFile};

use crate::support::{assert_mentions, printed, printed_by};

/// What the first of these files prints.
fn project(files: &[(&str, &str)]) -> Result<String, Diagnostics> {
    let all = files.iter().fold(MemoryFiles::default(), |all, (name, text)| all.with(name, *text));
    let (assembly, _) = compile(&SourceFile::new(files[0].0, files[0].1), &all, &Options::default())?;
    Ok(printed_by(G1::new(assembly.program, Engine::Interpreter)))
}

#[test]
fn the_nearest_folder_wins_and_the_library_comes_last() {
    let main = r#"include "a" include "b" include "game/src/c" include "math" $D raw "d"
                  fn start() { print(A1) print(B1) print(C1) print(abs(-1)) print(get(D)) }"#;
    let files = [
        ("game/src/main.mlg1", main),
        ("game/src/a.mlg1", "define A1 1"),
        ("game/a.mlg1", "define A1 -1"),
        ("game/b.mlg1", "define B1 2"),
        ("b.mlg1", "define B1 -2"),
        ("game/src/c.mlg1", "define C1 3"),
        ("math.mlg1", "fn abs(n) { return 4 }"),
        ("game/d", "\u{5}"),
    ];
    assert_eq!(project(&files).unwrap(), "1 2 3 4 5");
}

#[test]
fn a_file_is_included_once_however_it_is_named() {
    let main = r#"include "part" include "src/part" include "./part.mlg1" fn start() { print(n) }"#;
    let files = [("src/main.mlg1", main), ("src/part.mlg1", r#"include "main" global n = 6"#)];
    assert_eq!(project(&files).unwrap(), "6");
}

#[test]
fn a_games_own_file_can_have_the_name_of_a_module_that_it_uses() {
    let main = r#"include "game/math" fn start() { print(distance(2, 9)) }"#;
    let own = r#"include "math" fn distance(a, b) { return abs(a - b) }"#;
    assert_eq!(project(&[("game/main.mlg1", main), ("game/math.mlg1", own)]).unwrap(), "7");
}

#[test]
fn a_programs_names_do_not_disturb_the_library() {
    let text = r#"include "output" global text = 1, last = 2 define number 3
                  fn int_to_str(a) { return 4 } fn start() { println_int(-50) println_int(int_to_str(0)) }"#;
    assert_eq!(printed(text), "-50 4");
}

#[test]
fn an_error_names_the_included_file() {
    let files = [("main.mlg1", r#"include "lib/part" fn start() { f() }"#), ("lib/part.mlg1", "\nfn f() { g() }")];
    assert_mentions(project(&files).unwrap_err(), &["lib/part.mlg1:2", "no function `g`"]);
}

#[test]
fn includes_nest_only_so_deep() {
    let chain: Vec<_> = (0..40).map(|n| (format!("{n}.mlg1"), format!("include \"{}\"", n + 1))).collect();
    let files: Vec<_> = chain.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    assert_mentions(project(&files).unwrap_err(), &["limit of 32 includes"]);
}
