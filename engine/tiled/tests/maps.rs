//! Maps in every form that Tiled writes, read and written back.

use cartwheel_source::SourceFile;
use cartwheel_tiled::{
    Area, Cell, Content, CsvMap, Encoding, Flips, Grid, Layer, Map, Object, Property, PropertyValue, Shape, Syntax,
};

const ENCODINGS: [Encoding; 5] = [Encoding::Csv, Encoding::Base64, Encoding::Zlib, Encoding::Gzip, Encoding::Zstandard];

fn read(text: &str) -> Map {
    Map::read(&SourceFile::new("a", text)).unwrap_or_else(|problems| panic!("{problems}\n{text}"))
}

fn refusal(text: &str) -> String {
    match Map::read(&SourceFile::new("a", text)).map(|mut map| map.layers.remove(0).content) {
        Err(problems) | Ok(Content::Damaged(problems)) => problems.to_string(),
        Ok(content) => panic!("it was read as {content:?}"),
    }
}

fn cells(map: &Map) -> Vec<u32> {
    let Content::Tiles(grid) = &map.layers[0].content else { panic!("{:?}", map.layers[0].content) };
    grid.cells().iter().map(|cell| cell.0).collect()
}

fn tmx(data: &str) -> String {
    format!(r#"<map width="3" height="1"><layer name="a" width="3" height="1">{data}</layer></map>"#)
}

#[test]
fn every_encoding_gives_the_same_cells() {
    for data in [
        "<data encoding='csv'>\n1,0,2147483650\n</data>",
        "<data><tile gid='1'/><tile/><tile gid='2147483650'/></data>",
        "<data encoding='base64'>\n AQAAAAAAAAACAACA\n</data>",
        "<data encoding='base64' compression='zlib'>eJxjZIAAJgaGBgAAoACE</data>",
        "<data encoding='base64' compression='gzip'>H4sIAAAAAAACA2NkgAAmBoYGAKvBwacMAAAA</data>",
        "<data encoding='base64' compression='zstd'>KLUv/QRYYQAAAQAAAAAAAAACAACAkinD4g==</data>",
    ] {
        let map = read(&tmx(data));
        assert_eq!(cells(&map), [1, 0, 0x8000_0002], "{data}");
        assert_eq!(read(&map.to_text()), map, "{data}");
    }
}

#[test]
fn a_new_map_comes_back_in_both_syntaxes_and_every_encoding() {
    let mut object = Object::new(1, Shape::Polygon(vec![[0.0, 0.0], [1.5, -2.0]]), [3.0, 4.25]);
    object.name = Some("<\"a\" & b>\n".to_owned());
    object.properties = [PropertyValue::Flag(true), PropertyValue::Float(0.5), PropertyValue::Text("é\nb".into())]
        .map(|value| Property::new(format!("{value:?}"), value))
        .into();

    for (syntax, encoding) in
        [Syntax::Xml, Syntax::Json].into_iter().flat_map(|syntax| ENCODINGS.map(|one| (syntax, one)))
    {
        let mut tiles = Layer::new(1, "tiles", Content::Tiles(Grid::from_cells(Area::sized(2, 2), vec![Cell(7)])));
        (tiles.encoding, tiles.is_visible, tiles.opacity) = (encoding, false, 0.5);
        let objects = Layer::new(2, "objects", Content::Objects(vec![object.clone()]));

        let mut map = Map::new(syntax, [2, 2], [8, 8]);
        map.layers = vec![tiles, Layer::new(3, "group", Content::Group(vec![objects]))];
        assert_eq!(read(&map.to_text()), map);
    }
}

#[test]
fn what_is_not_understood_is_written_back_as_tiled_lays_it_out() {
    let text = r#"<?xml version="1.0" encoding="UTF-8"?>
<!-- A licence. -->
<map version="9" width="2" height="1" tilewidth="8" tileheight="8" weather="rain">
 <editorsettings>
  <export target="a.lua" format="lua"/>
 </editorsettings>
 <properties>
  <property name="story">one &lt;
two</property>
 </properties>
 <tileset firstgid="1" name="a" tilewidth="8" tileheight="8">
  <wangsets/>
 </tileset>
 <layer id="1" name="a" width="2" height="1" opacity="0.50" mode="add">
  <data encoding="csv">
1,0
</data>
 </layer>
 <layer name="packed" width="2" height="1">
  <data encoding="base64" compression="future">AAAA</data>
 </layer>
 <imagelayer name="sky" repeatx="1">
  <image source="sky.png"/>
 </imagelayer>
 <objectgroup name="b">
  <object id="1" class="sign" x="1.10" y="2">
   <text bold="1">Hello</text>
  </object>
 </objectgroup>
 <!-- The end. -->
</map>
"#;
    let mut map = read(text);
    assert_eq!(map.to_text(), text);

    let Content::Objects(objects) = &mut map.layers[3].content else { panic!() };
    objects[0].class = "note".to_owned();
    assert_eq!(map.to_text(), text.replace("sign", "note"));
}

#[test]
fn json_keeps_its_unknown_keys_and_its_old_properties() {
    let text = r#"{"z": [1, -2, null], "layers": [{"type": "future", "name": "a", "data": [1]}], "tilesets": [],
        "properties": {"life": 3}, "propertytypes": {"life": "int"}, "a": {"b": 1.5}}"#;
    let map = read(text);
    assert_eq!(map.properties, [Property::new("life", PropertyValue::Int(3))]);

    let value = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_eq!(value(&map.to_text()), value(text));
}

#[test]
fn an_infinite_map_keeps_its_tiles_in_their_places() {
    let xml = r#"<map infinite="1"><layer><data encoding="csv"><chunk x="-2" y="30" width="2" height="1">0,5</chunk>
        <chunk x="40" y="31" width="1" height="1">6</chunk></data></layer></map>"#;
    let json = r#"{"infinite": true, "layers": [{"type": "tilelayer", "chunks": [
        {"x": -2, "y": 30, "width": 2, "height": 1, "data": [0, 5]},
        {"x": 40, "y": 31, "width": 1, "height": 1, "data": [6]}]}]}"#;
    for map in [read(xml), read(json)] {
        assert_eq!(map.area(), Area { left: -1, top: 30, width: 42, height: 2 });
        assert_eq!(read(&map.to_text()), map);
    }
}

#[test]
fn a_hostile_map_is_refused_quickly() {
    let deep = format!("<map>{}", "<group>".repeat(100_000));
    let attributes: String = (0..1000).map(|index| format!(" a{index}=''")).collect();
    for (text, cause) in [
        (deep.as_str(), "nest deeper"),
        (&format!("<map{attributes}/>"), "256 attributes"),
        (&format!("{{\"layers\": {}", "[".repeat(100_000)), "recursion limit"),
        ("<!DOCTYPE map [<!ENTITY a 'b'>]><map/>", "entities"),
        ("<map><layer width='99999' height='99999'><data/></layer></map>", "limit of 8388608 cells"),
        ("<map width='-1'/>", "`width` must be a whole number"),
        ("<map><objectgroup><object x='NaN'/></objectgroup></map>", "`x` must be a number"),
        (&tmx("<data encoding='base64' compression='zlib'>AAAA</data>"), "damaged"),
        (&tmx("<data encoding='csv'>1,2</data>"), "3x1 cells"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}

#[test]
fn four_quarter_turns_are_none_and_one_brings_the_bottom_left_to_the_top_left() {
    let once = Flips::default().turned();
    assert_eq!(once.source_of([0.0, 0.0]), [0.0, 1.0]);
    assert_eq!(once.turned().turned().turned(), Flips::default());
}

#[test]
fn a_changed_csv_keeps_its_comments_and_spelling() {
    let mut map = CsvMap::read(&SourceFile::new("a", "# level 1\n\"0\"; 1;2.0 # top\n3;4;5\n")).unwrap();
    map.numbers[1] = -1;
    assert_eq!(map.to_text(), "# level 1\n\"0\"; -1;2.0 # top\n3;4;5\n");

    (map.width, map.numbers) = (2, vec![1, 2, 3, 4, 5, 6]);
    assert_eq!(map.to_text(), "# level 1\n1;2 # top\n3;4\n5;6\n");
    map.numbers.truncate(2);
    assert_eq!(map.to_text(), "# level 1\n1;2 # top\n");
}
