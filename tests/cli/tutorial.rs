//! Follows `docs/tutorial.md` by doing what each of its fenced blocks says.

use std::env::consts::EXE_SUFFIX;

use crate::*;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const SOURCE: &str = "penguin/main.mlg1";
const MANIFEST: &str = "penguin/cartridge.toml";

/// Stands in for the author's fish. Its top left pixel is red.
const FISH: &[u8] = include_bytes!("red-corner.aseprite");
const RED: [u8; 4] = [255, 0, 0, 255];

/// Places in the starter's level: its first gem, and where a slide to the right ends.
const FIRST_GEM: (u32, u32) = (16, 16);
const AT_THE_WALL: (u32, u32) = (113, 72);

/// Replaces a diff's `-` lines by its `+` lines, in whichever file has them.
fn apply(sandbox: &Sandbox, diff: &str) {
    let side = |mark| diff.lines().filter_map(|line| line.strip_prefix(mark)).collect::<Vec<_>>().join("\n");
    let (old, new) = (side('-'), side('+'));

    let mut files = [SOURCE, MANIFEST].map(|name| (name, text(&sandbox.read(name)))).into_iter();
    let (name, source) = files.find(|(_, source)| source.contains(&old)).unwrap_or_else(|| panic!("no file has {old}"));
    sandbox.write(name, source.replace(&old, &new));
}

fn follow(sandbox: &Sandbox, game: &str) {
    for block in TUTORIAL.replace('\r', "").split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", commands) => commands.lines().for_each(|command| {
                sandbox.ok(&command.strip_prefix("cartwheel ").unwrap().replace("play-penguin", game));
            }),
            ("diff", diff) => {
                sandbox.write("penguin/fish.aseprite", FISH);
                apply(sandbox, diff);
            }
            ("mlg1", code) => sandbox.write(SOURCE, text(&sandbox.read(SOURCE)) + code),
            ("input", script) => sandbox.write("slide.input", script),
            (language, _) => panic!("this test does not know what to do with a block of `{language}`"),
        }
    }
}

#[test]
fn the_tutorial_ends_with_a_page_and_a_program_of_the_authors_game() {
    let sandbox = Sandbox::new();
    let game = format!("play-penguin{EXE_SUFFIX}");
    follow(&sandbox, &game);

    let slide = sandbox.image("slide.png");
    assert_eq!(slide[FIRST_GEM].0, RED);
    let middle_of_hero = sandbox.image("penguin/hero.png")[(3, 3)];
    assert_eq!(slide[(AT_THE_WALL.0 + 3, AT_THE_WALL.1 + 3)], middle_of_hero);
    assert_mentions(&text(&sandbox.read("penguin.html")), &["<title>Penguin Slide</title>"]);

    // The program needs neither the project nor the cartridge.
    fs::remove_dir_all(sandbox.path("penguin")).unwrap();
    fs::remove_file(sandbox.path("penguin-slide.cart.png")).unwrap();
    let run = |arguments| sandbox.command(sandbox.path(&game), arguments).output().unwrap();
    assert_mentions(&text(&run("--help").stdout), &["Penguin Slide", "--fullscreen"]);
    assert!(run("render --frames 90 --input slide.input --screenshot game.png").status.success());
    assert!(sandbox.image("game.png") == slide);
    assert_eq!(sandbox.json(&format!("info {game} --json"))["title"], "Penguin Slide");
}
