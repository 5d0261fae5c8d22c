use super::*;

const TILESETS: &str = r#"<tileset firstgid="1" source="ground.tsx"/><tileset firstgid="4" name="items"/>"#;

fn tmx(attributes: &str, layers: &str) -> String {
    format!(r#"<map width="3" height="1" tilewidth="4" tileheight="4" {attributes}>{TILESETS}{layers}</map>"#)
}

fn layer(name: &str, cells: &str) -> String {
    format!(r#"<layer name="{name}" width="3" height="1"><data encoding="csv">{cells}</data></layer>"#)
}

#[test]
fn a_layer_is_numbered_within_its_tileset() {
    let map = tmx("", &format!("{}<group name='top'>{}</group>", layer("ground", "3,0,1"), layer("items", "4,0,5")));
    assert_eq!(words_of("a.tmx", &map, "").numbers(), [3, 1, 2, -1, 0]);
    assert_eq!(words_of("a.tmx", &map, "layer = 'items'").numbers(), [3, 1, 0, -1, 1]);
    assert_eq!(words_of("a.tmx", &map, "layer = 'top/items'").warnings(), "");
    assert_mentions(&words_of("a.tmx", &map, "").warnings(), &["only the first", "ground, top/items"]);
}

#[test]
fn a_layer_that_mixes_tilesets_is_numbered_on_and_names_them() {
    let folder = words_of("a.tmx", tmx("", &layer("both", "1,4,5")), "");
    assert_eq!(folder.numbers(), [3, 1, 0, 3, 4]);
    assert_mentions(&folder.warnings(), &["`ground.tsx` from 0", "`items` from 3", "level"]);
}

#[test]
fn the_layers_of_an_infinite_map_are_cropped_together() {
    let chunk = |name: &str, x: i32, cells: &str| {
        let chunk = format!(r#"<chunk x="{x}" y="-2" width="2" height="2">{cells}</chunk>"#);
        format!(r#"<layer name="{name}"><data encoding="csv">{chunk}</data></layer>"#)
    };
    let map = tmx("infinite='1'", &(chunk("left", -2, "0,0,0,2") + &chunk("right", 0, "0,0,0,3")));
    assert_eq!(words_of("a.tmx", &map, "layer = 'left'").numbers(), [3, 1, 1, -1, -1]);
    assert_eq!(words_of("a.tmx", &map, "layer = 'right'").numbers(), [3, 1, -1, -1, 2]);

    let far = tmx("infinite='1'", &(chunk("left", -2, "1,0,0,2") + &chunk("right", 99_000_000, "0,0,0,3")));
    assert_mentions(&words_of("a.tmx", far, "").errors(), &["past the limit"]);
}

#[test]
fn flips_are_the_same_in_a_map_and_in_its_export() {
    let map = tmx("", &layer("ground", "2147483650,1073741826,2684354562"));
    for (file, text) in [("a.tmx", map.as_str()), ("a.csv", "-2147483647,1073741825,2684354561")] {
        let dropped = words_of(file, text, "");
        assert_eq!(dropped.numbers(), [3, 1, 1, 1, 1]);
        assert_mentions(&dropped.warnings(), &["flips = true"]);
        assert_eq!(words_of(file, text, "flips = false").warnings(), "");
        assert_eq!(words_of(file, text, "flips = true").numbers()[2..], [0x4000_0001, 0x2000_0001, 0x5000_0001]);
    }
}

#[test]
fn a_table_of_other_numbers_has_no_flips() {
    let folder = words_of("a.csv", "-5,1073741824,2000000000", "");
    assert_eq!((folder.numbers(), folder.warnings()), (vec![3, 1, -5, 1 << 30, 2_000_000_000], String::new()));
}

#[test]
fn a_margin_counts_at_the_top_and_left_only() {
    let count = |width, height, options: &str| {
        let assets = format!("a = {{ file = 'a.png', type = 'sprites', {options} }}");
        logging(&assets, &["a.count", "a.width"]).with("a.png", png(&gradient(width, height))).numbers()
    };
    assert_eq!(count(24, 24, "frame = [4, 4], margin = 4, spacing = 4"), [9, 4]);
    assert_eq!(count(14, 6, "margin = 1"), [3, 4]);
    assert_eq!(count(13, 5, "margin = 1"), [3, 4]);
}

#[test]
fn a_tileset_is_cut_as_tiled_cuts_it() {
    let tileset = r#"<tileset name="ground" tilewidth="1" tileheight="2" margin="2" spacing="1">
        <image source="../art/ground.png" trans="040280"/></tileset>"#;
    let sheet = RgbaImage::from_fn(5, 4, |x, y| [x as u8, y as u8, 128, 255].into());
    let pixel = |x: i32, y: i32| x | y << 8 | 128 << 16;

    for (file, options) in [("maps/ground.tsx", ""), ("maps/a.tmx", "type = 'tileset'\ntileset = 'ground'")] {
        let folder = words_of(file, tmx("", ""), options).with("maps/ground.tsx", tileset);
        let folder = folder.with("art/ground.png", png(&sheet));
        assert_eq!(folder.boot().numbers(), [1, 2, pixel(2, 2), pixel(2, 3), 1, 2, MAGENTA, pixel(4, 3)]);
        assert!(matches!(folder.preview("data"), Preview::Picture(shown) if shown.dimensions() == (3, 2)));
    }
    assert_mentions(&words_of("ground.tsx", tileset, "").errors(), &["`ground` lacks a picture", "ground.png"]);
}

#[test]
fn a_damaged_map_is_refused_at_its_line() {
    let errors = |text: String| words_of("a.tmx", text, "").errors();
    assert_mentions(&errors(tmx("", &format!("\n{}", layer("walls", "1,x,3")))), &["a.tmx:2", "`walls`", "`x`"]);
    assert_mentions(&errors(tmx("", "\n\n<layer>")), &["a.tmx:3", "not a Tiled map"]);
    assert_mentions(&errors("<tileset/>".into()), &["`tileset`, not a Tiled map"]);
}
