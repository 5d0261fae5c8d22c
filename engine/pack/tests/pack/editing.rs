use cartwheel_cartridge::{MachineKind, PadButton};
use cartwheel_machine::Picture;
use cartwheel_pack::{Field, ManifestEditor, OptionValue, asset_types, import_asset, set_label, stored_label};

use crate::*;

#[test]
fn edits_keep_comments_and_order() {
    let before = "# Mine\nauthor = 'x'\ntitle = 'Old' # for now\nmachine = 'g1'\n\n[controls]\nA = 'Jump' # high\n\n\
                  [assets]\n# The hero\nhero = 'hero.png' # small\nold = 'old.bin'\n";
    let mut manifest = ManifestEditor::parse(before.as_bytes()).unwrap();
    assert_eq!(manifest.to_string(), before);
    manifest.set(Field::Title, "New");
    manifest.set(Field::Author, "");
    manifest.set_tags(&["game".into()]);
    manifest.set_control("a", "Fly");
    manifest.set_pad(PadButton::West, "b");
    manifest.set_asset_option("hero", "size", Some(&OptionValue::Pair(4, 4)));
    manifest.set_asset_type("hero", &asset_types(MachineKind::G1)[1]);
    manifest.set_asset_option("hero", "key", Some(&OptionValue::Colour([255, 0, 1])));
    manifest.remove_asset("old");
    assert_eq!(manifest.add_asset("art/Hero.png"), "hero_2");
    let after = "# Mine\ntitle = \"New\" # for now\nmachine = 'g1'\ntags = [\"game\"]\n\n[controls]\nA = \"Fly\" # high\n\n\
                 [assets]\n# The hero\nhero = { file = \"hero.png\", type = \"sprites\", key = \"#ff0001\" } # small\n\n\
                 [assets.hero_2]\nfile = \"art/Hero.png\"\n\n[pad]\nwest = \"b\"\n";
    assert_eq!(manifest.to_string(), after);
    let hero = &manifest.assets()[0];
    assert_eq!((hero.kind.unwrap().name, &hero.options["key"]), ("sprites", &OptionValue::Colour([255, 0, 1])));
}

#[test]
fn a_renamed_asset_keeps_its_place_and_comments() {
    for before in [
        "[assets]\na = 'a.png'\n# Ours\nhero = 'h.png' # small\nz = 'z.png'\n",
        "[assets.a]\nfile = 'a.png'\n# Ours\n[assets.hero]\nfile = 'h.png'\n[assets.z]\nfile = 'z.png'\n",
        "assets = { a = 'a.png', hero = { file = 'h.png' }, z = 'z.png' }\n",
        "[assets]\na = 'a.png'\n# Ours\nhero.file = 'h.png'\nz = 'z.png'\n",
    ] {
        let mut manifest = ManifestEditor::parse(before.as_bytes()).unwrap();
        for (name, refused) in [("hero", "z"), ("hero", ""), ("hero", "1st"), ("hero", "a b"), ("nobody", "cat")] {
            assert!(!manifest.rename_asset(name, refused));
        }
        assert!(manifest.rename_asset("hero", "cat"));
        assert_eq!(manifest.to_string(), before.replace("hero", "cat"));
    }
}

#[test]
fn an_imported_file_is_copied_in_and_a_useless_one_changes_nothing() {
    let folder = Folder::project("g1", "main.g1", "start:\nlog my_ship.width", "")
        .with("../My Ship.PNG", png(&gradient(5, 2)))
        .with("../broken.png", "no")
        .with("../tune.wav", sine_wav(1.0, 8000));
    let before = fs::read(folder.root().join("cartridge.toml")).unwrap();
    for useless in ["broken.png", "tune.wav"] {
        assert!(import_asset(&folder.root(), &folder.beside(useless)).is_err());
    }
    assert_eq!(fs::read(folder.root().join("cartridge.toml")).unwrap(), before);
    assert!(!folder.root().join("assets").exists());

    assert_eq!(import_asset(&folder.root(), &folder.beside("My Ship.PNG")).unwrap(), "my_ship");
    assert_eq!(folder.boot().numbers(), [5]);
    assert_eq!(folder.preview("my_ship"), Preview::Picture(gradient(5, 2)));
}

#[test]
fn a_new_label_replaces_no_file() {
    let folder = Folder::project("ibniz", "a.ib", "", "").with("label.png", "the author's");
    let frame = gradient(4, 4);
    set_label(&folder.root(), Picture { width: 4, height: 4, rgba: &frame }).unwrap();
    assert_eq!(stored_label(&folder.origin()), Some(frame));
    assert_eq!(fs::read(folder.root().join("label.png")).unwrap(), b"the author's");
}

#[test]
fn unsaved_text_takes_the_place_of_the_file() {
    let folder = Folder::project("ibniz", "a.ib", "saved", "");
    for (origin, name) in [(folder.origin(), "a.ib"), (Origin::Path(folder.root().join("new.ib")), "new.ib")] {
        let overrides = [(folder.root().join(name), b"unsaved".to_vec())].into();
        let opened = open(&origin, &OpenOptions { overrides, ..OpenOptions::default() }).unwrap();
        assert_eq!(opened.cartridge.program(), b"unsaved");
        assert!(opened.paths[opened.sources[0].name()].ends_with(name));
    }
}
