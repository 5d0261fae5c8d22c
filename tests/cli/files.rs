use crate::*;

#[test]
fn a_file_is_known_by_content_or_by_the_machine_flag() {
    let sandbox = Sandbox::new().with("counter.txt", COUNTER).with("demo", "^xp");
    assert_eq!(sandbox.ok("render counter.txt --frames 1"), "1\n");
    sandbox.ok("pack counter.txt -o download");
    assert_eq!(sandbox.ok("render download --frames 1"), "1\n");
    sandbox.fails("render demo", 1, &["`demo`", "--machine"]);
    sandbox.ok("pack demo --machine IBNIZ");
    assert_eq!(sandbox.json("info demo.cart.png --json")["machine"], "ibniz");
}

#[test]
fn what_cannot_be_played_says_why() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER).with("short.bpf", [0, 0, 1]).with("folder/a.txt", "");
    fs::File::create(sandbox.path("huge.bp")).unwrap().set_len(1 << 33).unwrap();
    sandbox.ok("pack a.g1");
    sandbox.image("a.cart.png").save(sandbox.path("saved again.png")).unwrap();
    fs::rename(sandbox.path("saved again.png"), sandbox.path("stripped.cart.png")).unwrap();
    for (file, cause) in [
        ("stripped.cart.png", "has stripped"),
        ("short.bpf", "390150"),
        ("huge.bp", "64 MiB"),
        ("folder", "cartridge.toml"),
        ("missing.ib", "no file"),
    ] {
        sandbox.fails(&format!("render {file}"), 1, &[file, cause]);
    }
}

#[test]
fn a_path_may_have_blanks_and_accents() {
    let sandbox = Sandbox::new().with("mes jeux/Café Ü.G1", COUNTER);
    assert!(sandbox.command(CARTWHEEL, "pack").arg("mes jeux/Café Ü.G1").output().unwrap().status.success());
    assert_eq!(sandbox.json("info café-ü.cart.png --json")["title"], "Café Ü");
}
