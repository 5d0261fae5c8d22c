use cartwheel_pack::{OutputFormat, assemble};

use crate::*;

/// Shows memory from address 0; the result for a pixel lands on the next.
const SHOW_MEMORY: &str = "10r1+FFFF&@";

fn project(source: &str, file: &str, bytes: Vec<u8>, options: &str) -> Folder {
    Folder::project("ibniz", "main.ib", source, &format!("[assets.data]\nfile = '{file}'\n{options}")).with(file, bytes)
}

fn text(folder: &Folder) -> String {
    String::from_utf8(folder.open().cartridge.program().to_vec()).unwrap()
}

#[test]
fn a_colour_image_is_shown_as_it_went_in_and_as_previewed() {
    let image = gradient(256, 256);
    let folder = project(SHOW_MEMORY, "a.png", png(&image), "");
    let picture = folder.boot().picture(4);
    assert!(distance(&picture, &image) <= 3);
    assert!(folder.preview("data") == Preview::Picture(picture));
}

#[test]
fn a_large_image_is_fitted_to_the_screen() {
    let folder = project(SHOW_MEMORY, "a.png", png(&gradient(400, 400)), "");
    assert!(distance(&folder.boot().picture(4), &gradient(256, 256)) <= 4);
}

#[test]
fn greys_take_the_fewest_digits() {
    let ramp = RgbaImage::from_fn(3, 1, |x, _| [[255; 4], [0, 0, 0, 255], [146, 146, 146, 255]][x as usize].into());
    for (bits, digits) in [(1, "o5"), (2, "Cq2"), (3, "E2b0"), (4, "F09"), (8, "FF0092")] {
        let folder = project("^", "a.png", png(&ramp), &format!("bits = {bits}\ndither = false"));
        assert_eq!(text(&folder), format!("^\n${digits}\n"));
    }
}

#[test]
fn dithering_keeps_the_mean_brightness() {
    let folder = project("", "a.png", png(&flat(64, 64, [64, 64, 64, 255])), "bits = 1");
    let machine = folder.boot().0;
    let lit: u32 = (0..128).map(|word| machine.peek(word).unwrap().count_ones()).sum();
    assert!(lit.abs_diff(64 * 64 / 4) < 40, "{lit}");
}

#[test]
fn assets_follow_the_sources_own_data_on_word_boundaries() {
    let folder = Folder::project("ibniz", "main.ib", "^ $b101 \\ mine", "[assets]\none = 'a.bin'\ntwo = 'b.bin'")
        .with("a.bin", [0x12])
        .with("b.bin", [1, 2, 3, 4]);
    let machine = folder.boot().0;
    assert_eq!([0, 1, 2].map(|word| machine.peek(word).unwrap() as u32), [0xa000_0000, 0x1200_0000, 0x0102_0304]);
    assert_eq!(folder.pack().memory_map.iter().map(|entry| entry.start).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn a_sound_is_resampled_and_plays() {
    // Each pass of the sound reads the next sample, and the first two samples are initial memory.
    let folder = project("ppp0Mp10G10r", "a.wav", sine_wav(100.0, 44_100), "rate = 61440\nbits = 16");
    let sound = folder.boot().run(20);
    assert!(distance_from_sine(&sound[2..], 100.0, 61_440) < 0.01);
    let Preview::Sound { rate: 61_440, samples } = folder.preview("data") else { panic!("not a sound") };
    assert_eq!((samples.len(), &samples[..1000]), (30_720, &sound[2..1002]));
}

#[test]
fn a_plain_file_warns_of_what_the_original_cannot_hold() {
    let warnings = |bytes| {
        let folder = project("^", "a.bin", vec![1; bytes], "");
        assemble(&folder.origin(), &OpenOptions::default(), OutputFormat::G1b).unwrap().warnings.to_string()
    };
    assert_eq!(warnings(16 << 10), "");
    assert_mentions(&warnings((16 << 10) + 1), &["16385 bytes of data", "1.18"]);
}
