use crate::*;

const DRAW: &str = "
#width 12
#height 6
#var x, y, pixel
start:
for y in 0..art.height
    for x in 0..art.width
        pixel = $(FIRST + 2 + $y * art.width + $x)
        color $pixel ($pixel / 256) ($pixel / 65536)
        point $x $y
    end
end
";

fn drawn(file: &str, bytes: Vec<u8>, options: &str, first: &str) -> RgbaImage {
    let rest = format!("[assets.art]\nfile = '{file}'\n{options}");
    Folder::project("g1", "main.g1", DRAW.replace("FIRST", first), &rest).with(file, bytes).boot().picture(1)
}

#[test]
fn an_image_of_any_format_is_drawn_as_it_went_in() {
    let image = gradient(12, 6);
    let whole = DynamicImage::from(image.clone());
    for (file, bytes, slack) in [
        ("a.png", png(&image), 0),
        ("deep.png", encode(whole.to_rgb16(), ImageFormat::Png), 0),
        ("a.BMP", encode(whole.to_rgb8(), ImageFormat::Bmp), 0),
        ("a.gif", encode(whole.clone(), ImageFormat::Gif), 0),
        ("a.jpg", encode(whole.to_rgb8(), ImageFormat::Jpeg), 24),
    ] {
        assert!(distance(&drawn(file, bytes, "", "art"), &image) <= slack, "{file}");
    }
}

#[test]
fn a_sheet_is_cut_into_frames_with_a_key_colour() {
    let mut sheet = flat(2 + 12 + 3 + 12, 2 + 6 + 3 + 6, [9, 9, 9, 255]);
    let mut frame = gradient(12, 6);
    frame[(1, 1)].0[3] = 0;
    image::imageops::replace(&mut sheet, &frame, 1, 10);
    frame[(1, 1)] = [255, 0, 254, 255].into();
    let options = "type = 'sprites'\nframe = [12, 6]\nmargin = 1\nspacing = 3\nkey = '#ff00fe'";
    assert_eq!(drawn("a.png", png(&sheet), options, "art + 2 * art.stride"), frame);
}

#[test]
fn an_image_is_fitted_to_a_size() {
    let red = png(&flat(3, 3, [200, 0, 0, 255]));
    let contained = drawn("a.png", red.clone(), "size = [12, 6]", "art");
    assert_eq!([2, 3, 8, 9].map(|x| contained[(x, 0)][0]), [0, 200, 200, 0]);
    assert_eq!(drawn("a.png", red, "size = [12, 6]\nfit = 'cover'", "art"), flat(12, 6, [200, 0, 0, 255]));
}

fn words_of(file: &str, contents: impl AsRef<[u8]>, options: &str) -> Folder {
    let source = "#var i\nstart:\nfor i in 0..data.length\nlog $data[$i]\nend";
    Folder::project("g1", "main.g1", source, &format!("[assets.data]\nfile = '{file}'\n{options}")).with(file, contents)
}

#[test]
fn bytes_are_taken_raw_or_packed() {
    assert_eq!(words_of("a.bin", [1, 255], "").boot().numbers(), [1, 255]);
    assert_eq!(words_of("a.bin", [0, 0, 1, 2, 3], "type = 'pack'").boot().numbers(), [258, 0x0330_3030]);
}

#[test]
fn a_tile_map_is_the_same_from_csv_and_from_tiled() {
    let tiled = |data: &str| {
        let layer = format!(r#"{{"type":"tilelayer","name":"walls","width":3,"height":2,{data}}}"#);
        format!(r#"{{"tilesets":[{{"firstgid":1}}],"layers":[{{"type":"group","layers":[{layer}]}}]}}"#)
    };
    for (file, text) in [
        ("a.csv", "0,1,-1\n2,3,4\n".to_owned()),
        ("a.csv", "\u{feff}sep=;\r\n\"0\"; 1;-1;\r\n;;\r\n2;3;4".to_owned()),
        ("a.tsv", "# level 1\n0\t1\t-1\t\n2\t3\t4\n".to_owned()),
        ("a.csv", " 0  1 -1\n 2  3  4.0\n".to_owned()),
        ("a.json", tiled(r#""data":[1,2,0,3,4,2147483653]"#)),
        ("a.tmj", tiled(r#""data":"AQAAAAIAAAAAAAAAAwAAAAQAAAAFAAAA""#)),
        ("a.tmj", tiled(r#""compression":"zlib","data":"eJxjZGBgYGKAAGYgZgFiViAGAACwABA=""#)),
    ] {
        assert_eq!(words_of(file, &text, "").boot().numbers(), [3, 2, 0, 1, -1, 2, 3, 4], "{text}");
    }
    assert_mentions(
        &words_of("a.csv", "1,2\n3\n#REF!,4", "").errors(),
        &["a.csv:2", "the first has 2", "a.csv:3", "`#REF!`"],
    );
    assert_mentions(&words_of("a.json", tiled(r#""data":[1]"#), "").errors(), &["3x2 cells"]);
    assert_mentions(&words_of("a.json", tiled(r#""data":[]"#), "layer = 'wall'").errors(), &["did you mean `walls`"]);
}

#[test]
fn memory_grows_and_the_map_shows_it() {
    let folder = Folder::project("g1", "main.g1", "#memory 40\nstart:\nlog art\nlog $8", "[assets]\nart = 'a.png'")
        .with("a.png", png(&gradient(10, 10)));
    let entry = folder.pack().memory_map.into_iter().find(|entry| entry.name == "art").unwrap();
    assert_eq!((entry.start, entry.length), (40, 102));
    assert_eq!(folder.boot().numbers(), [40, 142]);
}

#[test]
fn an_overflow_names_both_assets() {
    let folder = Folder::project("g1", "main.g1", "", "[assets]\nsmall = 'a.bin'\nlarge = 'b.bin'")
        .with("a.bin", [0; 8])
        .with("b.bin", vec![0; cartwheel_g1::limits::MEMORY_WORDS as usize]);
    assert_mentions(&folder.errors(), &["`large` needs", "after `small`", "cartridge.toml:5"]);
}

#[test]
fn the_data_file_beside_the_source_is_read_in_any_letter_case() {
    let folder = Folder::project("g1", "MAIN.G1", "start:\nlog $40", "").with("MAIN.G1D", "40: bytes raw 07");
    assert_eq!(folder.boot().numbers(), [7]);
}
