//! The picture of a cartridge: a shell in its machine's colour, with a paper sticker and gold contacts.

use cartwheel_cartridge::Info;
use image::{RgbaImage, imageops};

use super::canvas::{Area, Canvas, Colour, mix, text_width};
use crate::media::resize::{largest_within, stretch};

const SCALE: u32 = 2;
const WIDTH: u32 = 160;
const HEIGHT: u32 = 220;
const STICKER: Area = [12, 25, 136, 175];
const WINDOW: Area = [16, 29, 128, 128];
/// How many characters fit across the window.
const COLUMNS: usize = 21;

pub const INK: Colour = [0x1b, 0x19, 0x2b];
pub const PAPER: Colour = [0xf7, 0xf0, 0xdf];
const GOLD: Colour = [0xf2, 0xc1, 0x4e];

const WHEEL: [&str; 13] = [
    "....#####....",
    "..###.#.###..",
    ".##...#...##.",
    ".#.#..#..#.#.",
    "##..#.#.#..##",
    "#....###....#",
    "######.######",
    "#....###....#",
    "##..#.#.#..##",
    ".#.#..#..#.#.",
    ".##...#...##.",
    "..###.#.###..",
    "....#####....",
];

pub fn cartridge_picture(info: &Info, label: &RgbaImage) -> RgbaImage {
    let mut canvas = Canvas::new(WIDTH, HEIGHT, SCALE);
    let colour = info.machine.colour();
    draw_shell(&mut canvas, colour);
    draw_contacts(&mut canvas, colour);
    draw_sticker(&mut canvas, info);
    draw_label(&mut canvas, label);
    canvas.image
}

/// The dots of Cartwheel's emblem, 13 pixels square.
pub fn wheel() -> impl Iterator<Item = (u32, u32)> {
    (0..).zip(WHEEL).flat_map(|(y, row)| row.match_indices('#').map(move |(x, _)| (x as u32, y)))
}

fn draw_shell(canvas: &mut Canvas, colour: Colour) {
    const CORNERS: [u32; 4] = [3, 14, 3, 3];
    let (light, shade) = (mix(colour, PAPER, 40), mix(colour, INK, 40));
    canvas.fill_cut([1, 1, WIDTH - 2, HEIGHT - 2], CORNERS, INK);
    canvas.fill_cut([2, 2, WIDTH - 4, HEIGHT - 4], CORNERS, shade);
    canvas.fill_cut([2, 2, WIDTH - 6, HEIGHT - 7], CORNERS, light);
    canvas.fill_cut([3, 3, WIDTH - 7, HEIGHT - 8], CORNERS, colour);
    for (down, colour) in [(1, shade), (0, PAPER)] {
        canvas.dots(12, 7 + down, wheel(), colour);
        canvas.text(29, 10 + down, "CARTWHEEL", colour);
    }
    let grips = (0..3).map(|line| [88, 9 + 4 * line, 52 + 4 * line]);
    let sides = (0..6).flat_map(|line| [5, WIDTH - 9].map(|left| [left, 172 + 4 * line, 4]));
    for [left, top, width] in grips.chain(sides) {
        canvas.fill([left, top, width, 1], shade);
        canvas.fill([left, top + 1, width, 1], light);
    }
    let [left, top, width, height] = STICKER;
    canvas.fill_cut([left - 1, top - 1, width + 2, height + 3], [2; 4], light);
    canvas.fill_cut([left - 1, top - 1, width + 2, height + 2], [2; 4], shade);
}

fn draw_contacts(canvas: &mut Canvas, colour: Colour) {
    canvas.fill_cut([24, HEIGHT - 15, 112, 13], [3, 3, 0, 0], mix(colour, INK, 40));
    canvas.fill_cut([25, HEIGHT - 14, 110, 13], [2, 2, 0, 0], INK);
    for left in (30..130).step_by(6) {
        canvas.fill([left, HEIGHT - 11, 4, 9], mix(GOLD, INK, 30));
        canvas.fill([left, HEIGHT - 11, 3, 8], GOLD);
        canvas.fill([left, HEIGHT - 11, 1, 3], PAPER);
    }
}

fn draw_sticker(canvas: &mut Canvas, info: &Info) {
    const BAND: u32 = 13;
    let ([left, top, width, height], [margin, window_top, _, window_height]) = (STICKER, WINDOW);
    let band_top = top + height - BAND;
    canvas.fill_cut(STICKER, [1; 4], PAPER);
    canvas.fill_cut([left, band_top, width, BAND], [0, 0, 1, 1], INK);

    let faint = mix(INK, PAPER, 45);
    let machine = info.machine.spec().title;
    canvas.text(margin, band_top + 3, machine, mix(info.machine.colour(), PAPER, 45));
    let version = shorten(&info.version, COLUMNS - 1 - machine.len());
    canvas.text(WIDTH - margin - text_width(&version), band_top + 3, &version, mix(INK, PAPER, 65));

    // Two lines are free: a title that needs both takes the author's.
    let (first, rest) = break_line(&info.title);
    let second = if rest.is_empty() { &info.author } else { rest };
    let text_top = window_top + window_height + if second.is_empty() { 11 } else { 5 };
    canvas.bold_text(margin, text_top, first, INK);
    if rest.is_empty() {
        canvas.text(margin, text_top + 12, &shorten(second, COLUMNS), faint);
    } else {
        canvas.bold_text(margin, text_top + 12, &shorten(second, COLUMNS), INK);
    }
}

fn draw_label(canvas: &mut Canvas, label: &RgbaImage) {
    canvas.fill(WINDOW, INK);
    let [left, top, side, _] = WINDOW.map(|value| value * SCALE);
    let (mut width, mut height) = largest_within(label.dimensions(), (side, side));
    // A whole scale keeps every pixel square, which is worth a thin border.
    let whole = side / label.width().max(label.height());
    if whole * label.width() * 8 >= width * 7 {
        (width, height) = (whole * label.width(), whole * label.height());
    }
    let sharp = stretch(label.clone(), (whole + 1) * label.width(), (whole + 1) * label.height());
    let scaled = stretch(if width.is_multiple_of(label.width()) { label.clone() } else { sharp }, width, height);
    let (x, y) = (left + (side - width) / 2, top + (side - height) / 2);
    imageops::overlay(&mut canvas.image, &scaled, x.into(), y.into());
}

/// As much as fits on a line, broken at a blank if there is one, and the rest.
fn break_line(text: &str) -> (&str, &str) {
    let Some((end, next)) = text.char_indices().nth(COLUMNS) else { return (text, "") };
    let (first, rest) = text.split_at(text[..end + next.len_utf8()].rfind(' ').unwrap_or(end));
    (first, rest.trim_start())
}

fn shorten(text: &str, columns: usize) -> String {
    if text.chars().count() <= columns {
        text.to_owned()
    } else {
        text.chars().take(columns - 2).chain(['.'; 2]).collect()
    }
}
