use cartwheel_machine::Picture;
use cartwheel_pack::export::{GifWriter, WavWriter, Y4mWriter, png_bytes};
use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;

use crate::*;

fn view(image: &RgbaImage) -> Picture<'_> {
    Picture { width: image.width(), height: image.height(), rgba: image }
}

/// Each picture of the GIF, with its milliseconds.
fn through_gif(pictures: impl IntoIterator<Item = (RgbaImage, u32)>) -> Vec<(RgbaImage, u32)> {
    let mut writer = GifWriter::new(Vec::new(), 15, 7).unwrap();
    pictures.into_iter().for_each(|(picture, frames)| writer.push(view(&picture), frames).unwrap());
    let frames = GifDecoder::new(Cursor::new(writer.finish().unwrap())).unwrap().into_frames();
    frames.map(Result::unwrap).map(|frame| (frame.buffer().clone(), frame.delay().numer_denom_ms().0)).collect()
}

fn marked(mark: u32) -> RgbaImage {
    let mut picture = gradient(15, 7);
    picture[(mark % 15, mark / 15)] = [255; 4].into();
    picture
}

#[test]
fn a_gif_is_exact_and_keeps_time() {
    let read = through_gif([(marked(0), 3), (marked(0), 3), (marked(50), 30)]);
    assert_eq!(read, [(marked(0), 100), (marked(50), 500)]);

    let read = through_gif((0..60).map(|mark| (marked(mark), 1)));
    assert_eq!(read.iter().map(|(_, time)| time).sum::<u32>(), 1000);
    assert!(read.iter().all(|&(_, time)| time >= 20));
    assert_eq!(read.last().unwrap().0, marked(59));

    assert_eq!(through_gif([(marked(0), 60_000)]).iter().map(|(_, time)| time).sum::<u32>(), 1_000_000);
    assert_eq!(through_gif([]).len(), 1);
}

#[test]
fn video_is_studio_range_bt601() {
    let colours = [[0, 0, 0, 255], [255; 4], [255, 0, 0, 255]];
    let picture = RgbaImage::from_fn(3, 1, |x, _| colours[x as usize].into());
    let mut writer = Y4mWriter::new(Vec::new(), 3, 1).unwrap();
    writer.push(view(&picture)).unwrap();
    assert!(writer.push(view(&gradient(2, 2))).is_err());
    let bytes = writer.finish().unwrap();
    let mut decoder = y4m::decode(bytes.as_slice()).unwrap();
    assert_eq!(decoder.get_framerate().to_string(), "60:1");
    let frame = decoder.read_frame().unwrap();
    let planes = [frame.get_y_plane(), frame.get_u_plane(), frame.get_v_plane()];
    assert_eq!(planes, [[16, 235, 81], [128, 128, 90], [128, 128, 240]]);
}

#[test]
fn png_and_wav_read_back() {
    let picture = gradient(5, 3);
    assert_eq!(image::load_from_memory(&png_bytes(view(&picture))).unwrap().to_rgba8(), picture);

    let mut bytes = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut bytes, 15_360).unwrap();
    writer.push(&[1, -2]).and_then(|()| writer.finish()).unwrap();
    let expected =
        b"RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\0\x3c\0\0\0\x78\0\0\x02\0\x10\0data\x04\0\0\0\x01\0\xfe\xff";
    assert_eq!(bytes.into_inner(), expected);
}
