//! What is offered for a word that is not finished.

use crate::{Folder, alone};

#[test]
fn the_offers_fit_the_place_and_what_is_typed() {
    for (name, text, expected) in [
        ("a.g1", "#var zero\nproc f(zip)\nlog $z|", &["zip", "zero"][..]),
        ("a.g1", "proc f(zip)\nend\n#var zero\nlog $z|", &["zero"]),
        ("a.g1", "l: jm|", &["jmp"]),
        ("a.g1", "log jm|", &[]),
        ("a.g1", "#wi|", &["#width"]),
        ("a.g1", "log screen.|", &["screen.width", "screen.height"]),
        ("a.g1", "#array shots 3\nlog shots.|", &["shots.length"]),
        ("a.g1", "a:\n.one:\nb:\n.two: goto .|", &[".two"]),
        ("a.g1", "#var zebra|", &[]),
        ("a.g1", "; jm|", &[]),
        ("a.g1", "log \"jm|", &[]),
        ("a.g1", "#include <sh|", &["shapes"]),
        ("a.asm", "outp|", &["OutputDraw"]),
        ("a.asm", "$1 = buttons.l|", &["buttons.left"]),
        ("a.bbj", "#macro jumpy\n#end\njump|", &["jumpy", "jump", "jumpeq", "jumpne"]),
        ("a.mlg1", "fn tick() {\n let zoom = 1\n point(zo|", &["zoom"]),
        ("a.mlg1", "include \"ras|", &["raster"]),
    ] {
        assert_eq!(alone(name, text).offered(), expected, "{text}");
    }
}

#[test]
fn a_name_of_the_library_brings_its_include() {
    let include = |name, text| alone(name, text).completions().items.remove(0).include;
    assert_eq!(include("a.g1", "; A game.\n\ntick: print_c|"), Some(("#include <text>".to_owned(), 11)));
    assert_eq!(include("a.g1", "#include <math>\ntick: print_c|"), Some(("#include <text>".to_owned(), 16)));
    assert_eq!(include("a.g1", "#include <text>\ntick: draw_spr|"), None);
    assert_eq!(include("a.mlg1", "fn tick() { println_i|"), Some(("include \"output\"".to_owned(), 0)));
}

#[test]
fn an_include_offers_the_sources_nearby() {
    let folder = Folder::with(&[("lib/a.g1", ""), ("lib/a.png", ""), ("music.g1", ""), ("main.g1", "")]);
    assert_eq!(folder.edit("main.g1", "#include \"|\"").offered(), ["lib/", "music.g1"]);
    assert_eq!(folder.edit("main.g1", "#include \"lib/|").offered(), ["lib/a.g1"]);
}
