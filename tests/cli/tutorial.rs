//! Follows `docs/tutorial.md` by doing what each of its fenced blocks says.

use std::env::consts::EXE_SUFFIX;

use crate::*;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const MOON_COLOUR: [u8; 4] = [230, 230, 255, 255];

/// Replaces a diff's `-` line by its `+` line, in whichever file has it.
fn apply(sandbox: &Sandbox, diff: &str) {
    let line = |mark| diff.lines().find_map(|line| line.strip_prefix(mark)).unwrap();
    let mut files =
        ["moon-cat/main.g1", "moon-cat/cartridge.toml"].map(|name| (name, text(&sandbox.read(name)))).into_iter();
    let (name, source) =
        files.find(|(_, source)| source.contains(line('-'))).unwrap_or_else(|| panic!("no file has {diff}"));
    sandbox.write(name, source.replace(line('-'), line('+')));
}

#[test]
fn the_tutorial_ends_with_a_bundled_game_that_shows_the_authors_sprite() {
    let sandbox = Sandbox::new();
    let moon = RgbaImage::from_fn(8, 8, |x, y| if x < y { MOON_COLOUR } else { [0; 4] }.into());
    let game = format!("play-moon-cat{EXE_SUFFIX}");
    for block in TUTORIAL.replace('\r', "").split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", commands) => commands.lines().for_each(|command| {
                sandbox.ok(&command.strip_prefix("cartwheel ").unwrap().replace("play-moon-cat", &game));
            }),
            ("toml", asset) => {
                moon.save(sandbox.path("moon-cat/moon.png")).unwrap();
                let manifest = "moon-cat/cartridge.toml";
                sandbox.write(manifest, text(&sandbox.read(manifest)) + asset);
            }
            ("diff", diff) => apply(&sandbox, diff),
            ("input", script) => sandbox.write("walk.input", script),
            (language, _) => panic!("this test does not know what to do with a block of `{language}`"),
        }
    }
    let walk = sandbox.image("walk.png");
    for (x, y, pixel) in moon.enumerate_pixels() {
        assert_eq!(walk[(92 + x, 96 + y)].0 == MOON_COLOUR, pixel.0 == MOON_COLOUR);
    }

    fs::remove_dir_all(sandbox.path("moon-cat")).unwrap();
    fs::remove_file(sandbox.path("moon-cat.cart.png")).unwrap();
    let run = |arguments| sandbox.command(sandbox.path(&game), arguments).output().unwrap();
    assert_mentions(&text(&run("--help").stdout), &["Moon Cat", "--fullscreen"]);
    assert!(run("render --frames 60 --input walk.input --screenshot game.png").status.success());
    assert!(sandbox.image("game.png") == walk);
    assert_eq!(sandbox.json(&format!("info {game} --json"))["title"], "Moon Cat");
}
