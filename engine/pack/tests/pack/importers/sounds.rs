use super::*;

/// Half a second of [`sine`] at 440 Hz, from SoX 14.4 and LAME 3.100.
pub const FILES: [(&str, &[u8]); 5] = [
    ("a.ogg", include_bytes!("../../sounds/sine.ogg")),
    ("a.mp3", include_bytes!("../../sounds/sine.mp3")),
    ("a.flac", include_bytes!("../../sounds/sine.flac")),
    ("ima.wav", include_bytes!("../../sounds/ima.wav")),
    ("microsoft.wav", include_bytes!("../../sounds/microsoft.wav")),
];

fn ibniz_with(file: &str, bytes: &[u8]) -> Folder {
    let assets = format!("[assets]\na = {{ file = '{file}', rate = 22050, bits = 16 }}");
    Folder::project("ibniz", "a.ib", "", &assets).with(file, bytes)
}

#[test]
fn compressed_sound_is_the_sine_that_went_in() {
    for (file, bytes) in FILES {
        let folder = ibniz_with(file, bytes);
        let Preview::Sound { rate, samples } = folder.preview("a") else { panic!("{file} is no sound") };
        assert!((11_025..11_600).contains(&samples.len()), "{file}: {}", samples.len());
        assert!(distance_from_sine(&samples[..10_500], 440.0, rate) < 0.05, "{file}");
        assert_eq!(folder.warnings(), "", "{file}");
    }
}

#[test]
fn a_compressed_sound_is_a_whole_bytepusher_program() {
    let (file, bytes) = FILES[0];
    let played = Folder::project("bytepusher", file, bytes, "").boot().run(20);
    assert!(played.iter().max().is_some_and(|&peak| (15_000..18_000).contains(&peak)));
}

#[test]
fn a_sound_that_is_cut_short_says_so() {
    let (file, bytes) = FILES[2];
    assert_mentions(&ibniz_with(file, &bytes[..bytes.len() / 2]).warnings(), &["damaged or missing"]);
    assert_mentions(&ibniz_with("a.mp3", b"hello").errors(), &["not a WAV, Ogg Vorbis, MP3"]);
}
