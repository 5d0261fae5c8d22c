use image::codecs::gif::GifEncoder;
use image::{Delay, Frame};

use crate::*;

const COLOURS: [[u8; 4]; 3] = [[255, 0, 0, 255], [0, 102, 0, 255], [51, 51, 204, 255]];

fn animation() -> Vec<u8> {
    let frame = |(colour, time)| Frame::from_parts(flat(8, 8, colour), 0, 0, Delay::from_numer_denom_ms(time, 1));
    let mut bytes = Vec::new();
    GifEncoder::new(&mut bytes).encode_frames(COLOURS.into_iter().zip([50, 0, 150]).map(frame)).unwrap();
    bytes
}

#[test]
fn a_gif_and_a_wav_each_play_in_their_own_loop() {
    let folder = Folder::project("bytepusher", "a.gif", animation(), "[assets]\ntune = 'a.wav'")
        .with("a.wav", sine_wav(100.0, 48_000));
    let mut player = folder.boot();
    let shown: Vec<[u8; 4]> = (0..36).map(|_| player.picture(1)[(255, 255)].0).collect();
    assert_eq!(shown, [[COLOURS[0]].repeat(3), [COLOURS[1]].repeat(6), [COLOURS[2]].repeat(9)].concat().repeat(2));

    let sound = folder.boot().run(60);
    assert!(distance_from_sine(&sound[..7000], 100.0, 15_360) < 0.03);
    assert_eq!(sound[..7680], sound[7680..]);
}

#[test]
fn a_picture_is_dithered_to_the_palette() {
    let image = gradient(256, 256);
    let folder = Folder::project("bytepusher", "a.png", png(&image), "[assets]\nart = 'a.png'");
    let picture = folder.boot().picture(2);
    let blurred = |image| image::imageops::thumbnail(image, 16, 16);
    assert!(distance(&blurred(&picture), &blurred(&image)) <= 4);
    assert!(folder.preview("art") == Preview::Picture(picture));
}

#[test]
fn a_sound_alone_plays_and_two_are_refused() {
    let folder = Folder::project("bytepusher", "a.wav", sine_wav(100.0, 15_360), "");
    assert!(distance_from_sine(&folder.boot().run(20), 100.0, 15_360) < 0.005);
    let folder = Folder::project("bytepusher", "a.wav", sine_wav(100.0, 8000), "[assets]\nb = 'b.wav'");
    assert_mentions(&folder.with("b.wav", "").errors(), &["only one sound"]);
}
