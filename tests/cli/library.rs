use crate::*;

#[test]
fn the_users_cartridges_are_listed_and_found_by_name() {
    let sandbox = Sandbox::new()
        .with("../home/cartridges/my-counter.g1", COUNTER)
        .with("../home/cartridges/my-wreck.cart.png", "not a picture");
    let list = sandbox.json("list --json");
    let entry = |name: &str| list.as_array().unwrap().iter().find(|entry| entry["name"] == name).unwrap();
    assert_eq!(entry("my-counter")["machine"], "g1");
    assert_mentions(entry("my-wreck")["error"].as_str().unwrap(), &["not a PNG"]);
    assert_mentions(&sandbox.ok("list"), &["my-counter", "broken"]);
    assert_eq!(sandbox.ok("render my-counter --frames 1"), "1\n");
    sandbox.fails("render my-countre", 1, &["did you mean `my-counter`"]);
}

#[test]
fn every_bundled_cartridge_unpacks_to_the_same_program() {
    let sandbox = Sandbox::new();
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("cartridges")).unwrap();
    let list = sandbox.json("list --json");
    let names: Vec<&str> = list.as_array().unwrap().iter().map(|entry| entry["name"].as_str().unwrap()).collect();
    assert_eq!(
        names.len(),
        folders.filter(|entry| entry.as_ref().unwrap().path().join("cartridge.toml").exists()).count()
    );
    for name in names {
        sandbox.ok(&format!("unpack {name} -o copies/{name}"));
        assert_eq!(sandbox.json(&format!("info {name} --json")), sandbox.json(&format!("info copies/{name} --json")));
    }
}

#[test]
fn a_title_is_only_ever_text() {
    let manifest = r#"machine = "ibniz"
        entry = "a.ib"
        title = "../../\u001b]0;x\u0007up"
        description = "\u009b2J"
        controls.up = "\u001b[31m""#;
    let sandbox = Sandbox::new().with("game/cartridge.toml", manifest).with("game/a.ib", "");
    sandbox.ok("pack game");
    sandbox.write("../home/cartridges/a.cart.png", sandbox.read("0-x-up.cart.png"));
    for command in ["info game", "info a", "info a --json", "list", "list --json"] {
        let printed = sandbox.ok(command);
        assert!(printed.contains("]0;x") && !printed.contains(['\x1b', '\x07', '\u{9b}']), "{printed}");
    }
}
