use cartwheel_pack::import_asset;
use image::imageops;

use super::*;

pub const MAP: &str = r##"<?xml version="1.0" encoding="UTF-8"?>
<map orientation="orthogonal" width="4" height="2" tilewidth="4" tileheight="4">
 <properties><property name="gravity" type="int" value="9"/></properties>
 <tileset firstgid="1" name="ground" tilewidth="4" tileheight="4"><image source="ground.png"/></tileset>
 <tileset firstgid="3" name="trees" tilewidth="4" tileheight="8">
  <tile id="1" type="tree"><properties><property name="life" type="int" value="5"/></properties>
   <image source="tree.png" width="4" height="8"/></tile>
 </tileset>
 <layer name="Ground 1" width="4" height="2"><data encoding="csv">
2,536870914,1073741826,1610612738,
2147483650,2684354562,3221225474,3758096386
</data></layer>
 <layer name="hidden" visible="0" width="4" height="2"><data encoding="csv">1,1,1,1,1,1,1,1</data></layer>
 <group name="front" offsetx="1">
  <layer name="trees" width="4" height="2"><data encoding="csv">0,0,0,0,0,0,4,0</data></layer>
  <objectgroup name="things" offsety="2">
   <object id="1" name="start" x="3" y="4.6"><point/></object>
   <object id="2" class="bat" x="8" y="0" width="4" height="2">
    <properties><property name="speed" type="float" value="2"/><property name="angry" type="bool" value="true"/>
     <property name="motto" value="boo"/></properties>
   </object>
   <object id="3" gid="4" x="0" y="8"/>
  </objectgroup>
 </group>
 <objectgroup name="nothing"/>
</map>"##;

const LEVEL: &str = "level = { file = 'a.tmx', type = 'level' }";

fn with_level(folder: Folder) -> Folder {
    let tree = RgbaImage::from_fn(4, 8, |x, _| [0, 99, 0, if x < 2 { 255 } else { 0 }].into());
    folder.with("a.tmx", MAP).with("ground.png", png(&gradient(8, 4))).with("tree.png", png(&tree))
}

/// The second tile in each of the eight ways, as `image` turns and mirrors it, and the tree in front.
fn expected_picture() -> RgbaImage {
    let tile = imageops::crop_imm(&gradient(8, 4), 4, 0, 4, 4).to_image();
    let mut picture = RgbaImage::new(16, 8);
    for flips in 0..8 {
        let mut tile = tile.clone();
        if flips & 1 != 0 {
            tile = imageops::flip_horizontal(&imageops::rotate90(&tile));
        }
        if flips & 2 != 0 {
            tile = imageops::flip_vertical(&tile);
        }
        if flips & 4 != 0 {
            tile = imageops::flip_horizontal(&tile);
        }
        imageops::replace(&mut picture, &tile, flips % 4 * 4, flips / 4 * 4);
    }
    imageops::replace(&mut picture, &flat(2, 8, [0, 99, 0, 255]), 9, 0);
    picture
}

#[test]
fn a_level_is_drawn_with_its_flips_from_any_camera() {
    for (x, y) in [(0, 0), (3, 1), (-5, -3), (7, -4), (15, 7), (99, 0)] {
        let source = format!("#include <map>\n#width 11\n#height 6\ntick:\ndraw_level(level, {x}, {y})");
        let folder = with_level(Folder::project("g1", "main.g1", source, &format!("[assets]\n{LEVEL}")));
        let mut expected = flat(11, 6, [0, 0, 0, 255]);
        imageops::replace(&mut expected, &expected_picture(), -x, -y);
        assert_eq!(folder.boot().picture(2), expected, "camera at {x}, {y}");
    }
}

#[test]
fn a_plain_map_is_drawn_from_a_sheet() {
    let source = "#include <map>\n#width 16\n#height 8\ntick:\ndraw_map(map, tiles, 0, 0)";
    let assets = "[assets]\nmap = { file = 'a.tmx', flips = true }\ntiles = { file = 'ground.png', type = 'sprites' }";
    let drawn = with_level(Folder::project("g1", "main.g1", source, assets)).boot().picture(1);
    let left_half = |image: &RgbaImage| imageops::crop_imm(image, 0, 0, 8, 8).to_image();
    assert_eq!(left_half(&drawn), left_half(&expected_picture()));
}

#[test]
fn a_level_tells_which_tile_is_where() {
    let values = [
        "tile_at(level.Ground_1, level, 15, 7)",
        "tile_at(level.trees, level, 8, 4) - level.tileset.trees",
        "tile_at(level.trees, level, 7, 4)",
        "tile_at(level.Ground_1, level, -1, 0)",
        "tile_at(level.Ground_1, level, 16, 0)",
        "level_layer(level, 1) == level.hidden",
        "level.width * level.tile_width",
        "level.property.gravity",
    ];
    let folder = with_level(logging(LEVEL, &values));
    assert_eq!((folder.numbers(), folder.warnings()), (vec![1, 1, -1, -1, -1, 1, 16, 9], String::new()));
}

#[test]
fn objects_are_tables_with_names() {
    let field = |object: usize, name: &str| format!("$level.things[{object} * level.stride + level.field.{name}]");
    let numbers = |values: &[&str]| with_level(logging(LEVEL, values)).numbers();

    assert_eq!(numbers(&["level.things.count", "level.nothing.count", "level.start.x", "level.start.y"]), [3, 0, 4, 7]);
    assert_eq!(numbers(&["object_count(level)", "level_object(level, 2) - level.things - 2 * level.stride"]), [3, 0]);

    let bat = ["x", "y", "width", "height", "class", "tile", "id", "speed", "angry", "life"].map(|name| field(1, name));
    assert_eq!(numbers(&bat.each_ref().map(String::as_str)), [9, 2, 4, 2, 1, -1, 2, 2, 1, 0]);

    // It has its tile's size, class and properties, and hangs up from its position.
    let tree = ["y", "height", "class", "tile", "life"].map(|name| field(2, name));
    assert_eq!(numbers(&tree.each_ref().map(String::as_str)), [2, 8, 2, 3, 5]);
}

#[test]
fn all_levels_share_their_classes_and_fields_and_templates_fill_in() {
    let other = r#"{"width": 1, "height": 1, "tilewidth": 4, "tileheight": 4, "layers": [{"type": "objectgroup",
        "name": "things", "objects": [{"template": "ant.tx", "x": 1, "y": 2,
            "properties": [{"name": "speed", "type": "float", "value": 2.5}]}]}]}"#;
    let template = r#"<template><object name="queen" type="ant" width="6" height="7"><properties>
        <property name="speed" type="int" value="1"/><property name="legs" type="int" value="6"/>
        </properties></object></template>"#;
    let values = [
        "level.class.bat == other.class.bat && level.class.ant == $other.things[level.field.class]",
        "$other.things[level.field.speed]",
        "other.queen.legs",
        "other.queen.width",
    ];

    let assets = format!("{LEVEL}\nother = {{ file = 'b.tmj', type = 'level' }}");
    let folder = with_level(logging(&assets, &values)).with("b.tmj", other);
    assert_mentions(&folder.errors(), &["`b.tmj` needs a template", "ant.tx"]);

    let folder = folder.with("ant.tx", template);
    assert_eq!(folder.boot().numbers(), [1, 3, 6, 6]);
    assert_mentions(&folder.warnings(), &["rounded: speed"]);
}

#[test]
fn what_will_look_different_is_named() {
    let map =
        MAP.replace("orthogonal", "isometric").replace("<objectgroup name=\"nothing\"", "<imagelayer name=\"sky\"");
    let map = map.replace("0,0,4,0", "0,9,4,0").replace("offsetx", "opacity=\"0.5\" offsetx");
    let mist = png(&flat(4, 8, [9, 9, 9, 99]));
    let warnings = with_level(logging(LEVEL, &[])).with("a.tmx", map).with("tree.png", mist).warnings();
    assert_mentions(&warnings, &["half transparent"]);
    assert_mentions(&warnings, &["isometric", "`sky`", "`front/trees` is drawn without its opacity", "1 of its tiles"]);
}

#[test]
fn the_preview_shows_the_level() {
    let map = MAP.replace("name=\"things\"", "name=\"things\" visible=\"0\"");
    let folder = with_level(logging(LEVEL, &[])).with("a.tmx", map);
    assert_eq!(folder.preview("level"), Preview::Picture(expected_picture()));
}

#[test]
fn an_imported_map_brings_the_files_that_it_names() {
    let map = MAP.replace("ground.png", "../art/ground.png");
    let outside = with_level(Folder::new()).with("maps/cave.tmx", map).with("art/ground.png", png(&gradient(8, 4)));
    fs::rename(outside.root().join("tree.png"), outside.root().join("maps/tree.png")).unwrap();

    let folder = logging("", &["cave.tileset.count", "cave.start.x"]);
    assert_eq!(import_asset(&folder.root(), &outside.root().join("maps/cave.tmx")).unwrap(), "cave");
    assert_eq!(folder.numbers(), [4, 4]);
    assert!(folder.root().join("assets/cave/art/ground.png").is_file());
}
