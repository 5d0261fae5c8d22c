//! g1 assembly that mlg1 includes.

use cartwheel_g1::{G1, LIBRARY};
use cartwheel_machine::{Engine, Machine};
use cartwheel_mlg1::Options;
use cartwheel_source::{MemoryFiles, SourceFile};

use crate::support::{assert_mentions, build_with, errors, machine, machine_with, printed, printed_by, run};

#[test]
fn procedures_variables_tables_and_constants_have_their_names() {
    let assembly = "#const STEP = 5\n#var total = 1\n#words primes 2 3 7\n\
                    proc add_to_total(a, b)\ntotal += $a * $b\nreturn $total\nend";
    let text = r#"include "part.g1"
        fn start() {
            total = total + STEP
            print(add_to_total(get(primes + 2), add_to_total(1, 2)))
            print(total + add_to_total(1, primes.length))
        }"#;
    let files = MemoryFiles::default().with("part.g1", assembly);
    assert_eq!(printed_by(machine_with(text, &files, &Options::default())), "64 131");
}

#[test]
fn the_library_draws_and_sounds_as_it_does_from_assembly() {
    let music =
        "#include <sound>\n#include <text>\n#words bell wave.square 40 85 0 0 0\n#words ding bell 3 \"g5 d6 !\"";
    let files = MemoryFiles::default().with("music.g1", music);
    let calls = "draw_gradient(0, 40, 0x201850, 0xb46ca4, 8)\nink = 0xffe470\nprint(\"Hi\", 2, 2)\n\
                 print(digits(42, 3), 2, 12)\nplay_effect(ding, 0)\nupdate_sound()";

    let mlg1 = format!("#width 60\n#height 40\ninclude \"music.g1\"\nfn tick() {{\n{calls}\n}}");
    let assembly = SourceFile::new("main.g1", format!("#width 60\n#height 40\n#include \"music.g1\"\ntick:\n{calls}"));
    let (assembled, _) = cartwheel_g1::assemble(&assembly, &files, &Default::default()).unwrap();
    let mut machines = [machine_with(&mlg1, &files, &Options::default()), G1::new(assembled.program, Engine::Fast)];
    for machine in &mut machines {
        run(machine, 2).unwrap();
    }

    let [compiled, assembled] = machines;
    assert!(compiled.picture() == assembled.picture() && compiled.sound() == assembled.sound());
    assert!(compiled.picture().rgba.chunks(4).any(|pixel| pixel == [0xff, 0xe4, 0x70, 0xff]));
    assert!(compiled.sound().iter().any(|&sample| sample != 0));
}

#[test]
fn both_libraries_can_be_included_whole() {
    let parts = LIBRARY.iter().map(|(part, _)| format!("include \"<{part}>\"\n"));
    let modules = cartwheel_mlg1::library_modules().map(|module| format!("include \"{module}\"\n"));
    let includes: String = parts.chain(modules).collect();
    assert_eq!(printed(&format!("{includes} fn start() {{ print(clamp(5, 9, 2)) print(sin(64)) }}")), "11 256");
}

#[test]
fn mistakes_point_at_the_authors_lines() {
    assert_mentions(errors("\ninclude \"<sprite>\""), &["main.mlg1:2", "sprites"]);
    assert_mentions(errors("fn tick() { print(\"hi\", 2, 2) }"), &["include \"<text>\""]);
    assert_mentions(errors("include \"<shapes>\" fn tick() { draw_disc(1) }"), &["draw_disc(x, y, radius)"]);

    let files = MemoryFiles::default().with("part.g1", "\n\nmvo 1 2");
    assert_mentions(build_with("include \"part.g1\"", &files, &Options::default()).unwrap_err(), &["part.g1:3"]);

    let mut machine = machine("include \"<sprites>\"\nfn tick() {\n    draw_sprite(900000, 0, 0)\n}");
    assert_mentions(run(&mut machine, 1).unwrap_err(), &["`draw_sprite`", "`image` is 900000", "<sprites>:"]);
    assert_eq!(machine.location().unwrap().to_string(), "main.mlg1:3");
}
