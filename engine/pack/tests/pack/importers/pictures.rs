use cartwheel_pack::{import_asset, stored_label};
use image::codecs::gif::GifEncoder;
use image::codecs::jpeg::JpegEncoder;
use image::{Delay, Frame, ImageEncoder};

use super::*;

const COLOURS: [[u8; 4]; 3] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]];

fn gif() -> Vec<u8> {
    let mut bytes = Vec::new();
    let frames = COLOURS.map(|colour| Frame::from_parts(flat(4, 2, colour), 0, 0, Delay::from_numer_denom_ms(70, 1)));
    GifEncoder::new(&mut bytes).encode_frames(frames).unwrap();
    bytes
}

fn apng() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut bytes, 4, 2);
    encoder.set_color(::png::ColorType::Rgba);
    encoder.set_animated(3, 0).and_then(|()| encoder.set_frame_delay(7, 100)).unwrap();

    let mut writer = encoder.write_header().unwrap();
    COLOURS.into_iter().for_each(|colour| writer.write_image_data(&flat(4, 2, colour)).unwrap());
    writer.finish().unwrap();
    bytes
}

/// 32x16, white on the left, from a camera that was held a quarter turn to the right.
fn turned_photo() -> Vec<u8> {
    let image = image::GrayImage::from_fn(32, 16, |x, _| [if x < 16 { 255 } else { 0 }].into());
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut bytes, 100);
    encoder.set_exif_metadata(b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0".to_vec()).unwrap();
    encoder.write_image(&image, 32, 16, image::ExtendedColorType::L8).unwrap();
    bytes
}

#[test]
fn an_animation_as_sprites_gives_its_frames() {
    for (file, bytes) in [("a.gif", gif()), ("a.png", apng())] {
        let values = ["a.count", "a.width", "$a[a.stride + 2]", "$a[2 * a.stride + 2]", "a.animation.duration"];
        let with =
            |options: &str| logging(&format!("a = {{ file = '{file}', {options} }}"), &values).with(file, &bytes);
        assert_eq!(with("type = 'sprites'").numbers(), [3, 4, 0xff00, 0xff0000, 210]);
        assert_eq!(with("type = 'sprites', frame = [2, 2]").numbers(), [6, 2, 0xff, 0xff00, 210]);
        assert_mentions(&words_of(file, &bytes, "").warnings(), &["only the first frame", "sprites"]);
    }
}

#[test]
fn webp_tga_and_qoi_give_the_words_of_a_png() {
    let expected = words_of("a.png", png(&gradient(5, 3)), "").numbers();
    for (file, format) in [("a.webp", ImageFormat::WebP), ("a.TGA", ImageFormat::Tga), ("a.qoi", ImageFormat::Qoi)] {
        assert_eq!(words_of(file, encode(gradient(5, 3), format), "").numbers(), expected, "{file}");
    }
}

#[test]
fn a_photo_is_turned_as_an_asset_and_a_label_but_not_as_img_data() {
    let source = "@plain file img 'a.jpg'\nstart:\nlog plain.width\nlog a.width\nlog $a[17]\nlog $a[a.length - 1]";
    let folder = Folder::project("g1", "main.g1", source, "label = 'a.jpg'\n[assets]\na = 'a.jpg'");
    let folder = folder.with("a.jpg", turned_photo());
    assert_eq!(folder.numbers(), [32, 16, 0xff_ffff, 0]);
    assert_eq!(stored_label(&folder.cartridge()).unwrap().dimensions(), (16, 32));
}

#[test]
fn transparent_pixels_without_a_key_get_a_warning_and_an_import_adds_one() {
    let clear = png(&flat(2, 2, [0; 4]));
    assert_mentions(&words_of("a.png", &clear, "").warnings(), &["transparent", "key = \"#ff00ff\""]);
    assert_eq!(words_of("a.png", &clear, "key = '#ff00ff'").warnings(), "");
    assert_eq!(words_of("a.png", png(&gradient(2, 2)), "size = [8, 2]").warnings(), "");

    let folder = logging("", &["ghost.key", "walk.count"]).with("ghost.png", clear).with("walk.gif", gif());
    for file in ["ghost.png", "walk.gif"] {
        import_asset(&folder.root(), &folder.root().join(file)).unwrap();
    }
    assert_eq!((folder.numbers(), folder.warnings()), (vec![MAGENTA, 3], String::new()));
}
