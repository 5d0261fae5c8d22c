use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use cartwheel_machine::{Engine, Input};
use cartwheel_pack::{ManifestEditor, OpenOptions, Origin};
use cartwheel_studio::map::{
    LayerKind, MapError, NewMap, ProjectFolder, create_map, drawing, sheet_choices, tileset_frames,
};
use cartwheel_studio::picture::Frames;

use crate::*;

#[test]
fn a_map_that_is_as_it_was_is_saved_byte_for_byte() {
    for text in [TMX, INFINITE_JSON, CSV] {
        let mut desk = desk_for(text);
        with_tool(&mut desk, Tool::Brush, &[(5, 20)]);
        assert_ne!(saved(&desk), text);
        with_tool(&mut desk, Tool::Eraser, &[(5, 20)]);
        assert_eq!(saved(&desk), text);
    }
}

#[test]
fn a_changed_csv_keeps_its_comments_line_ends_and_odd_numbers() {
    let mut desk = desk_for(CSV);
    with_tool(&mut desk, Tool::Picker, &[(40, 5)]);
    gesture(&mut desk, Press::default(), &[(5, 20)]);
    assert_eq!(saved(&desk), "# The cellar\r\n0; 1;-5 # top\r\n-5;-1;2\r\n");

    desk.resize([2, 3], [2, 0]).unwrap();
    assert_eq!(saved(&desk), "# The cellar\r\n1;-5 # top\r\n-1;2\r\n-1;-1\r\n");
    assert_eq!(desk.add_layer(LayerKind::Tiles), Err(MapError::Csv));
}

#[test]
fn a_file_that_is_no_map_is_refused_with_its_line() {
    let cause = |text: &str| Level::open("a", text.as_bytes()).unwrap_err().cause;
    assert_eq!(cause("1,2\n3"), "line 2: this row has 1 cells, but the first has 2");
    assert!(cause("<map>\n<layer>").contains("not a Tiled map"));
}

#[test]
fn a_new_version_that_differs_only_in_what_is_not_understood_is_taken() {
    let (mut desk, newer) = (desk_for(TMX), TMX.replace("rain", "snow"));
    desk.history.reload(newer.as_bytes()).unwrap();
    assert_eq!(saved(&desk), newer);
}

#[test]
fn the_bundled_maps_open_with_their_pictures() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../cartridges/lamplighter").canonicalize().unwrap();
    let level = Level::open("maps/wood-1.json", &fs::read(folder.join("maps/wood-1.json")).unwrap()).unwrap();
    let art = Art::load(&level.map, level.name(), &ProjectFolder::new(&folder, &BTreeMap::new(), false));
    assert_eq!((art.pictures[0].count(), art.problems.len()), (36, 0));

    let art = Art::load(&level.map, "wood-1.json", &ProjectFolder::new(&folder.join("maps"), &BTreeMap::new(), false));
    assert!(art.problems[0].contains("outside the project"));
}

#[test]
fn a_new_map_is_drawn_by_the_line_that_is_offered() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path().canonicalize().unwrap();
    let mut manifest = ManifestEditor::parse(b"machine = 'g1'\nentry = 'main.g1'").unwrap();
    let new = NewMap { name: "cave".to_owned(), size: [5, 4], sheet: None, tile_side: 8 };
    let path = create_map(&folder, &mut manifest, &new).unwrap();

    // Its own sheet is added a second time, and painted from.
    let unsaved = BTreeMap::new();
    let files = ProjectFolder::new(&folder, &unsaved, false);
    let mut desk = Desk::new(Level::open("maps/cave.tmx", &fs::read(&path).unwrap()).unwrap());
    desk.art = Art::load(&desk.level().map, "maps/cave.tmx", &files);
    desk.add_tileset(&sheet_choices(&manifest.assets(), &files)[0]).unwrap();
    desk.set_brush(block(1, &[desk.level().map.tilesets[1].first]));
    with_tool(&mut desk, Tool::Brush, &[(0, 0)]);
    assert_eq!((desk.remove_tileset(1), desk.remove_tileset(0)), (Err(MapError::InUse), Ok(())));

    let line = drawing(manifest.assets().last().unwrap(), None).unwrap();
    fs::write(folder.join("main.g1"), format!("#include <map>\ntick:\n{line}")).unwrap();
    fs::write(path, desk.history.to_bytes()).unwrap();
    manifest.save(&folder).unwrap();

    let opened = cartwheel_pack::open(&Origin::Path(folder.clone()), &OpenOptions::default()).unwrap();
    let mut machine = opened.cartridge.boot(Engine::Interpreter).unwrap();
    machine.run(&Input::default(), 1 << 20).unwrap();
    assert_eq!((&machine.picture().rgba[..3], opened.warnings.to_string()), (&[0x63, 0xc7, 0x4d][..], String::new()));
}

#[test]
fn a_tilesets_picture_is_cut_as_its_map_says() {
    let map = TMX.replace(r#"name="blocks""#, r#"name="blocks" margin="1" spacing="2""#);
    let files = MemoryFiles::default().with("maps/one.tmx", map).with("maps/blocks.png", []);
    let frames = Frames { width: 10, height: 10, margin: 1, spacing: 2 };

    assert_eq!(tileset_frames("maps/one.tmx", &files), [("maps/blocks.png".to_owned(), frames)]);
    assert_eq!(tileset_frames("maps/none.tmx", &files), []);
}
