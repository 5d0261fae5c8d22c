use std::io::Write;

use cartwheel_pack::decode_animation;

use super::*;

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const CLEAR: [u8; 4] = [0; 4];

const HIDDEN: u16 = 0;
const SHOWN: u16 = 1;
const BACKGROUND: u16 = 9;
const REFERENCE: u16 = 65;

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn block(parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 4).to_le_bytes(), body.as_slice()].concat()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// A sprite of 2x1 pixels. Each frame is its milliseconds and its chunks.
fn sprite(depth: u16, flags: u16, frames: &[(u16, Vec<Vec<u8>>)]) -> Vec<u8> {
    let mut file = words(&[0, 0, 0xa5e0, frames.len() as u16, 2, 1, depth, flags, 0]);
    file.resize(128, 0);
    for (time, chunks) in frames {
        file.extend(block(&[&words(&[0xf1fa, chunks.len() as u16, *time, 0, 0, 0]), &chunks.concat()]));
    }
    file
}

fn layer(flags: u16, kind: u16, depth: u16, mode: u16, opacity: u8) -> Vec<u8> {
    block(&[&words(&[0x2004, flags, kind, depth, 0, 0, mode, opacity.into(), 0, 0, 0, 0])])
}

fn plain_layer() -> Vec<u8> {
    layer(SHOWN, 0, 0, 0, 255)
}

fn cel_start(layer: u16, x: i16, opacity: u8, kind: u16, z_index: i16) -> Vec<u8> {
    [words(&[0x2005, layer, x as u16, 0]), vec![opacity], words(&[kind, z_index as u16]), vec![0; 5]].concat()
}

/// Two pixels.
fn cel(layer: u16, x: i16, opacity: u8, z_index: i16, pixels: &[u8]) -> Vec<u8> {
    block(&[&cel_start(layer, x, opacity, 2, z_index), &words(&[2, 1]), &zlib(pixels)])
}

fn filled(layer: u16, colour: [u8; 4]) -> Vec<u8> {
    cel(layer, 0, 255, 0, &colour.repeat(2))
}

fn tag(name: &str, first: u16, last: u16, direction: u8, repeats: u16) -> Vec<u8> {
    let ending = [words(&[repeats, 0, 0, 0, 0, 0, name.len() as u16]), name.into()].concat();
    block(&[&words(&[0x2018, 1, 0, 0, 0, 0, first, last]), &[direction], &ending])
}

fn flattened(depth: u16, flags: u16, chunks: Vec<Vec<u8>>) -> [[u8; 4]; 2] {
    let image = decode_animation("a.ase", &sprite(depth, flags, &[(100, chunks)])).unwrap().frames.remove(0).image;
    [image[(0, 0)].0, image[(1, 0)].0]
}

/// Three frames, with a linked cel and tags.
pub fn rich_sprite() -> Vec<u8> {
    let tags = [tag("walk left", 0, 2, 2, 0), tag("die", 1, 2, 1, 1), tag("width", 2, 9, 0, 0)];
    let first = [vec![plain_layer(), cel(0, 1, 255, 0, &RED.repeat(2))], tags.into()].concat();
    let linked = block(&[&cel_start(0, 1, 255, 1, 0), &words(&[0])]);
    sprite(32, 1, &[(100, first), (50, vec![filled(0, GREEN)]), (200, vec![linked])])
}

#[test]
fn only_what_aseprite_shows_is_flattened() {
    let layers =
        [plain_layer(), layer(HIDDEN, 1, 0, 0, 255), layer(SHOWN, 0, 1, 0, 255), layer(REFERENCE, 0, 0, 0, 255)];
    let cels = [cel(0, -1, 255, 0, &[GREEN, RED].concat()), filled(2, GREEN), filled(3, GREEN)];
    assert_eq!(flattened(32, 1, [&layers[..], &cels].concat()), [RED, CLEAR]);
}

#[test]
fn opacity_order_and_blend_modes_count() {
    let over_red = |flags, layers: &[Vec<u8>], top: Vec<u8>| {
        flattened(32, flags, [&[plain_layer()], layers, &[filled(0, RED), top]].concat())[0]
    };
    let green = GREEN.repeat(2);
    assert_eq!(over_red(1, &[layer(SHOWN, 0, 0, 0, 128)], cel(1, 0, 128, 0, &green)), [191, 64, 0, 255]);
    assert_eq!(over_red(0, &[layer(SHOWN, 0, 0, 0, 0)], filled(1, GREEN)), GREEN);
    assert_eq!(over_red(1, &[plain_layer()], cel(1, 0, 255, -1, &green)), RED);
    assert_eq!(over_red(1, &[layer(SHOWN, 0, 0, 1, 255)], filled(1, [128, 255, 0, 255])), [128, 0, 0, 255]);

    let in_faint_group = [layer(SHOWN, 1, 0, 0, 0), layer(SHOWN, 0, 1, 0, 255)];
    assert_eq!(over_red(1, &in_faint_group, filled(2, GREEN)), GREEN);
    assert_eq!(over_red(3, &in_faint_group, filled(2, GREEN)), RED);
}

#[test]
fn every_colour_mode_gives_its_colours() {
    assert_eq!(flattened(16, 1, vec![plain_layer(), cel(0, 0, 255, 0, &[7, 255, 9, 0])]), [[7, 7, 7, 255], CLEAR]);

    let old_palette = block(&[&words(&[4, 1]), &[0, 2, 255, 0, 0, 0, 255, 0]]);
    let new_palette = block(&[&words(&[0x2019, 2, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0]), &RED, &[0, 0], &GREEN]);
    for palette in [old_palette, new_palette] {
        let indexed =
            |flags| flattened(8, 1, vec![palette.clone(), layer(flags, 0, 0, 0, 255), cel(0, 0, 255, 0, &[0, 1])]);
        assert_eq!((indexed(SHOWN), indexed(BACKGROUND)), ([CLEAR, GREEN], [RED, GREEN]));
    }
}

#[test]
fn a_tile_map_layer_is_drawn_with_its_flips() {
    let tiles = zlib(&[CLEAR, CLEAR, RED, GREEN].concat());
    let tileset = [words(&[0x2023, 0, 0, 6, 0, 2, 0, 2, 1]), vec![0; 18], words(&[tiles.len() as u16, 0]), tiles];
    let masks = [0x1fff_ffff_u32, 1 << 31, 1 << 30, 1 << 29].map(u32::to_le_bytes).concat();
    let cells = zlib(&0x8000_0001_u32.to_le_bytes());
    let map = block(&[&cel_start(0, 0, 255, 3, 0), &words(&[1, 1, 32]), &masks, &[0; 10], &cells]);
    assert_eq!(flattened(32, 1, vec![block(&[&tileset.concat()]), layer(SHOWN, 2, 0, 0, 255), map]), [GREEN, RED]);
}

#[test]
fn frames_tags_and_durations_have_names() {
    let numbers = |values: &[&str]| {
        logging("hero = { file = 'a.aseprite', key = '#ff00ff' }", values).with("a.aseprite", rich_sprite()).numbers()
    };
    let pixels = ["$hero[2]", "$hero[3]", "$hero[hero.stride + 2]", "$hero[2 * hero.stride + 3]"];
    assert_eq!(numbers(&pixels), [MAGENTA, 255, 0xff00, 255]);

    let names = ["hero.count", "$hero.durations[1]", "hero.die.first", "hero.die.count", "hero.width_2.last"];
    assert_eq!(numbers(&names), [3, 50, 1, 2, 2]);

    let frames = |tag: &str| {
        let calls = [0, 6, 9, 21, 24, 6006].map(|ticks| format!("frame_at(hero.{tag}, {ticks})"));
        numbers(&calls.each_ref().map(String::as_str))
    };
    assert_eq!(frames("walk_left"), [0, 1, 2, 1, 0, 1]);
    assert_eq!(frames("die"), [2, 2, 2, 1, 1, 1]);
    assert_eq!(frames("animation"), [0, 1, 2, 0, 0, 0]);
}

#[test]
fn a_small_file_cannot_ask_for_endless_work() {
    let mut huge = sprite(32, 1, &vec![(1, Vec::new()); 2]);
    huge[8..12].copy_from_slice(&words(&[8192, 8192]));
    assert_mentions(&decode_animation("a.ase", &huge).unwrap_err().to_string(), &["limit"]);

    let vast_cel = block(&[&cel_start(0, 0, 255, 2, 0), &words(&[65535, 65535])]);
    let file = sprite(32, 1, &[(1, vec![plain_layer(), vast_cel])]);
    assert_mentions(&decode_animation("a.ase", &file).unwrap_err().to_string(), &["limit"]);
}
