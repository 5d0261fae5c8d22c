use std::fs;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use cartwheel_cartridge::MachineKind;
use cartwheel_player::library::{Library, Query, Shelf, Sort, label_of, scan};
use cartwheel_player::{Dirs, History};

use crate::eventually;

fn shelf() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("deep/rocks")).unwrap();
    for (name, text) in [
        ("Waves.IB", "ppp.8"),
        ("broken.cart.png", "not a picture"),
        ("notes.txt", "not a program"),
        (".hidden.ib", ""),
        (
            "deep/rocks/cartridge.toml",
            "title = 'Space Rocks'\ndescription = 'waves of them'\ntags = ['game']\nmachine = 'g1'\nentry = 'main.g1'",
        ),
        ("deep/rocks/main.g1", "tick:\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn search_filters_and_sorts() {
    let folder = shelf();
    let entries: Vec<_> =
        scan(&[], &[folder.path().into(), folder.path().join("deep")]).into_iter().map(Arc::new).collect();
    let mut history = History::default();
    let key = |name: &str| &entries.iter().find(|entry| entry.name == name).unwrap().key;
    history.add_play(key("Waves"), Duration::from_secs(9), SystemTime::now());
    history.set_favourite(key("rocks"), true);
    let names = |query: Query| {
        query.run(&entries, &history).iter().map(|entry| entry.name.clone()).collect::<Vec<_>>().join(" ")
    };
    let all = Query::default;
    assert_eq!(names(all()), "broken rocks Waves");
    assert_eq!(names(Query { text: "WAVES".into(), ..all() }), "Waves rocks");
    assert_eq!(names(Query { tag: Some("game".into()), ..all() }), "rocks");
    assert_eq!(names(Query { shelf: Shelf::Machine(MachineKind::Ibniz), ..all() }), "Waves");
    assert_eq!(names(Query { shelf: Shelf::Favourites, ..all() }), "rocks");
    assert_eq!(names(Query { shelf: Shelf::Recent, ..all() }), "Waves");
    assert_eq!(names(Query { sort: Sort::MostPlayed, ..all() }), "Waves broken rocks");
    assert_eq!(
        entries.iter().filter(|entry| entry.info.is_err()).map(|entry| &entry.name).collect::<Vec<_>>(),
        ["broken"]
    );
}

#[test]
fn the_library_follows_its_folders() {
    let folder = shelf();
    let mut library = Library::open(&[], vec![folder.path().into()]);
    let mut wait_for = |count| eventually("the scan", || (library.poll(), library.entries().len()).1 == count);
    wait_for(3);
    fs::write(folder.path().join("deep/new.bp"), [0; 8]).unwrap();
    wait_for(4);
    fs::remove_dir_all(folder.path().join("deep")).unwrap();
    wait_for(2);
}

#[test]
fn a_bare_files_label_is_rendered_and_cached() {
    let folder = shelf();
    let (origin, dirs) =
        (cartwheel_pack::Origin::Path(folder.path().join("xor.ib")), Dirs::under(&folder.path().join(".home")));
    fs::write(folder.path().join("xor.ib"), "^xp").unwrap();
    assert_eq!(label_of(&origin, &dirs).unwrap().dimensions(), (256, 256));
    let cached = fs::read_dir(dirs.thumbnails()).unwrap().next().unwrap().unwrap().path();
    image::RgbaImage::new(3, 3).save(cached).unwrap();
    assert_eq!(label_of(&origin, &dirs).unwrap().dimensions(), (3, 3));
}

#[test]
fn a_scanned_folder_is_listed_by_what_its_files_hold() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    write("game.g1", b"#width 4\n#height 4\ntick:\nlog 1");
    let game = cartwheel_pack::Origin::Path(folder.path().join("game.g1"));
    let cartridge = cartwheel_pack::pack(&game, &Default::default()).unwrap().bytes;
    let sorted = format!(r#"{{"data": [[0, [{}0]]], "instructions": [["log", [1]]]}}"#, "0, ".repeat(9000));

    write("second.cart (1).png", &cartridge);
    write("renamed.PNG", &cartridge);
    write("cut.png", &cartridge[..cartridge.len() / 2]);
    write("built.json", b"{\n \"meta\": {},\n \"instructions\": [\n  [ \"log\", [1] ]\n ]\n}");
    write("sorted.json", sorted.as_bytes());
    write("macros.asm", b"#macro finish\n  End\n#end\nfinish\n");
    write("typo.asm", b"Echo $1\nOutputDraw\nEhco $2\nEnd\n");

    image::RgbaImage::new(2, 2).save(folder.path().join("photo.png")).unwrap();
    image::RgbaImage::new(2, 2).save(folder.path().join("stripped.cart.png")).unwrap();
    write("empty.png", b"");
    write("level.json", br#"{"height": 2, "layers": [{"data": [1, 2]}], "type": "map"}"#);
    write("recipe.json", br#"{"meta": {"serves": 2}, "instructions": ["boil", "serve"]}"#);
    write("boot.asm", b"start:\n  mov ax, 7c0h\n  add ax, 20h\n  mov ss, ax\n  jmp start\n");
    write("nes.asm", b"#include \"nes.inc\"\nreset:\n  sei\n  lda #0\n  sta $2000\n");
    write("Android.bp", b"cc_binary { name: \"gzip\" }\n");

    let entries = scan(&[], &[folder.path().into()]);
    let names = |is_whole| -> Vec<&str> {
        entries.iter().filter(|entry| entry.info.is_ok() == is_whole).map(|entry| entry.name.as_str()).collect()
    };
    assert_eq!(names(true), ["built", "game", "macros", "renamed", "second (1)", "sorted", "typo"]);
    assert_eq!(names(false), ["cut", "stripped"]);
    assert_eq!(scan(&[], &[folder.path().join("level.json")]).len(), 1, "what is added by name is always shown");
}

/// Like a network folder's, a write through a hard link in another folder raises no event in the watched one.
#[test]
fn the_library_notices_a_change_that_raises_no_event() {
    let (folder, elsewhere) = (shelf(), tempfile::tempdir().unwrap());
    let link = elsewhere.path().join("link");
    fs::hard_link(folder.path().join("deep/rocks/cartridge.toml"), &link).unwrap();
    let mut library = Library::open(&[], vec![folder.path().into()]);
    eventually("the scan", || library.poll() && !library.is_scanning());

    fs::write(link, "title = 'Moon Rocks'\nmachine = 'g1'\nentry = 'main.g1'").unwrap();

    eventually("the new title", || {
        library.poll() && library.entries().iter().any(|entry| entry.title() == "Moon Rocks")
    });
}
