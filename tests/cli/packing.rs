use crate::*;

#[test]
fn a_project_packs_unpacks_and_packs_to_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.ok("new game --machine g1");
    assert_mentions(&sandbox.ok("pack game"), &["first", "132  hero", " variables"]);
    assert_mentions(&sandbox.ok("info game.cart.png"), &["game", "g1", "Run", "160x120"]);
    sandbox.fails("unpack game.cart.png", 1, &["not empty"]);
    sandbox.ok("unpack game.cart.png -o deep/copy");
    sandbox.ok("pack deep/copy -o deep");
    assert!(sandbox.read("deep/game.cart.png") == sandbox.read("game.cart.png"));
    assert_eq!(sandbox.read("deep/copy/main.g1"), sandbox.read("game/main.g1"));
}

#[test]
fn a_failed_pack_leaves_the_old_cartridge() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER);
    sandbox.ok("pack a.g1");
    let old = sandbox.read("a.cart.png");
    sandbox.write("a.g1", "nonsense 1");
    sandbox.fails("pack a.g1", 1, &["a.g1:1"]);
    assert!(sandbox.read("a.cart.png") == old);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}

#[test]
fn an_animation_packs_with_no_manifest() {
    let sandbox = Sandbox::new();
    RgbaImage::from_pixel(9, 9, [51, 102, 255, 255].into()).save(sandbox.path("sky.gif")).unwrap();
    sandbox.fails("pack sky.gif", 1, &["--machine bytepusher"]);
    sandbox.ok("pack sky.gif --machine bytepusher");
    sandbox.ok("render sky.cart.png --frames 1 --screenshot a.png");
    assert!(sandbox.image("a.png") == RgbaImage::from_pixel(256, 256, [51, 102, 255, 255].into()));
}

#[test]
fn a_new_mlg1_game_plays_and_assembles() {
    let sandbox = Sandbox::new();
    sandbox.fails("new game --machine bpf --language mlg1", 1, &["--machine g1"]);
    sandbox.ok("new game --machine g1 --language mlg1");
    sandbox.ok("asm game/main.mlg1 game.g1b");
    sandbox.ok("render game.g1b --frames 1 --screenshot assembled.png");
    sandbox.ok("render game --frames 1 --screenshot played.png");
    assert!(sandbox.image("assembled.png") == sandbox.image("played.png"));
}

#[test]
fn an_mlg1_checkout_packs_from_its_root() {
    let main = r#"include "shared/part" $DATA raw "data/one.bin" fn start() { print(FACTOR * get(DATA)) }"#;
    let sandbox = Sandbox::new().with("games/one/main.mlg1", main).with("data/one.bin", [21]);
    sandbox.write("shared/part.mlg1", "define FACTOR 2");
    sandbox.ok("pack games/one/main.mlg1 -o one.cart.png");
    assert_eq!(sandbox.ok("render one.cart.png --frames 1"), "42\n");
}
