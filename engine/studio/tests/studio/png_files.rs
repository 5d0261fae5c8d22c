use std::io::Cursor;

use cartwheel_studio::picture::{CLEAR, Palette, Picture};
use cartwheel_studio::{Content, Point};
use png::chunk::ChunkType;
use png::{BitDepth, ColorType};

const RED: [u8; 4] = [255, 0, 0, 255];

/// One row of `width` pixels, with a note before it and a private chunk after it.
pub fn png(kind: (ColorType, BitDepth), width: u32, samples: &[u8], chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, 1);
    encoder.set_color(kind.0);
    encoder.set_depth(kind.1);
    if let Some((_, palette)) = chunks.iter().find(|(name, _)| *name == b"PLTE") {
        encoder.set_palette(*palette);
    }
    let mut writer = encoder.write_header().unwrap();
    for (name, data) in chunks.iter().filter(|(name, _)| *name != b"PLTE") {
        writer.write_chunk(ChunkType(**name), data).unwrap();
    }
    writer.write_chunk(ChunkType(*b"tEXt"), b"Title\0Hero").unwrap();
    writer.write_image_data(samples).unwrap();
    writer.write_chunk(ChunkType(*b"miNe"), b"private").unwrap();
    writer.finish().unwrap();
    bytes
}

/// Blue, a transparent green, and blue again, which the last of four pixels uses.
pub fn indexed() -> Vec<u8> {
    let chunks: [(&[u8; 4], &[u8]); 3] =
        [(b"PLTE", &[0, 0, 255, 0, 255, 0, 0, 0, 255]), (b"tRNS", &[255, 0]), (b"bKGD", &[1])];
    png((ColorType::Indexed, BitDepth::Two), 4, &[0b00_01_00_10], &chunks)
}

fn has(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// Sets the first pixels, saves, and gives the file with its type and samples.
fn edited(original: &[u8], colours: &[[u8; 4]]) -> (Vec<u8>, (ColorType, BitDepth), Vec<u8>) {
    let mut picture = Picture::open(original).unwrap();
    (0..).zip(colours).for_each(|(x, &colour)| picture.pixels.set(Point::new(x, 0), colour));
    let bytes = picture.to_bytes();
    assert_eq!(Picture::open(&bytes).unwrap().pixels, picture.pixels);
    assert_eq!(Picture::open(&picture.to_bytes_quickly()).unwrap().pixels, picture.pixels);
    assert!(has(&bytes, b"tEXtTitle\0Hero") && has(&bytes, b"miNeprivate"));

    let mut reader = png::Decoder::new(Cursor::new(bytes.clone())).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut samples).unwrap();
    (bytes, reader.output_color_type(), samples)
}

#[test]
fn an_unchanged_picture_is_its_own_bytes() {
    let mut original = indexed();
    original.extend(b"after the end");
    assert_eq!(edited(&original, &[]).0, original);
    assert!(edited(&original, &[RED]).0.ends_with(b"after the end"));
}

#[test]
fn an_indexed_picture_keeps_its_palette_and_its_indices() {
    let picture = Picture::open(&indexed()).unwrap();
    assert_eq!(picture.clear, [0, 255, 0, 0]);
    assert_eq!(Palette::of_picture(&picture).colours, [[0, 0, 255, 255]; 2]);

    let (bytes, kind, samples) = edited(&indexed(), &[picture.clear]);
    assert_eq!((kind, samples), ((ColorType::Indexed, BitDepth::Two), vec![0b01_01_00_10]));
    assert!(has(&bytes, b"bKGD"));
}

#[test]
fn a_palette_grows_at_its_end_and_then_gives_way_to_true_colour() {
    let (bytes, kind, samples) = edited(&indexed(), &[RED, [9, 9, 9, 128]]);
    assert_eq!((kind, samples), ((ColorType::Indexed, BitDepth::Four), vec![0x34, 0x02]));
    assert!(has(&bytes, b"tRNS\xff\x00\xff\xff\x80"));

    let greys: Vec<u8> = (0..=255).flat_map(|level| [level; 3]).collect();
    let full = png((ColorType::Indexed, BitDepth::Eight), 2, &[0, 1], &[(b"PLTE", &greys), (b"bKGD", &[1])]);
    let (bytes, kind, _) = edited(&full, &[RED]);
    assert_eq!(kind.0, ColorType::Rgb);
    assert!(!has(&bytes, b"PLTE") && !has(&bytes, b"bKGD"));
}

#[test]
fn each_type_stays_while_the_pixels_fit_it() {
    let grey = png((ColorType::Grayscale, BitDepth::Two), 3, &[0b00_01_11_00], &[(b"tRNS", &[0, 1])]);
    let grey_alpha = png((ColorType::GrayscaleAlpha, BitDepth::Eight), 1, &[7, 9], &[]);
    let rgb = png((ColorType::Rgb, BitDepth::Eight), 1, &[1, 2, 3], &[]);
    let keyed = png((ColorType::Rgb, BitDepth::Eight), 1, &[1, 2, 3], &[(b"tRNS", &[0, 255, 0, 0, 0, 255])]);
    for (original, colour, expected) in [
        (&grey, [170, 170, 170, 255], ColorType::Grayscale),
        (&grey, [85, 85, 85, 0], ColorType::Grayscale),
        (&grey, [85, 85, 85, 255], ColorType::Rgba),
        (&grey_alpha, [1, 1, 1, 2], ColorType::GrayscaleAlpha),
        (&grey_alpha, RED, ColorType::Rgb),
        (&rgb, RED, ColorType::Rgb),
        (&rgb, CLEAR, ColorType::Rgba),
        (&keyed, CLEAR, ColorType::Rgb),
        (&keyed, [255, 0, 255, 255], ColorType::Rgb),
    ] {
        assert_eq!(edited(original, &[colour]).1.0, expected, "{colour:?}");
    }
}

#[test]
fn what_cannot_be_written_back_is_read_only_and_has_an_editable_copy() {
    let deep = png((ColorType::Grayscale, BitDepth::Sixteen), 1, &[0x80, 0x80], &[]);
    let mut bitmap = Cursor::new(Vec::new());
    image::RgbImage::from_pixel(1, 1, [128; 3].into()).write_to(&mut bitmap, image::ImageFormat::Bmp).unwrap();

    for (bytes, reason) in [(deep, "16 bits"), (bitmap.into_inner(), "not a PNG")] {
        let picture = Picture::open(&bytes).unwrap();
        assert!(picture.read_only_reason().unwrap().contains(reason));
        assert_eq!(picture.to_bytes(), bytes);

        let copy = Picture::open(&picture.editable_copy().to_bytes()).unwrap();
        assert_eq!((copy.read_only_reason(), copy.pixels.get(Point::default())), (None, Some([128, 128, 128, 255])));
    }
}

#[test]
fn a_damaged_file_is_refused_or_read_and_never_panics() {
    let whole = indexed();
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 0x41;
        for mut picture in [&whole[..at], &flipped].into_iter().flat_map(Picture::open) {
            picture.pixels.set(Point::default(), RED);
            assert_eq!(Picture::open(&picture.to_bytes()).unwrap().pixels, picture.pixels, "byte {at}");
        }
    }
    assert!(Picture::open(b"hello").is_err());
}
