//! The video of `ibniz -M`: 640x480 with each pixel doubled, rows 8 to 247, and black at the sides.

use cartwheel_ibniz::Ibniz;
use cartwheel_pack::font;
use cartwheel_player::live::{CLASSIC_COLUMNS, EDITOR_KEYS, LiveEditor};

pub const HEADER: &[u8] = b"YUV4MPEG2 W640 H480 F60:1 Ip A0:0 C420mpeg2 XYSCSS=420MPEG2\n";

const SIDE: usize = 256;
const HIDDEN_ROWS: usize = 8;
const BAR: usize = 32;
const CELL_WIDTH: usize = SIDE / CLASSIC_COLUMNS;
const CELL_HEIGHT: usize = 10;
/// The last row of cells is the status line.
const TEXT_ROWS: usize = (SIDE - 2 * HIDDEN_ROWS) / CELL_HEIGHT - 1;
const WHITE: i32 = 0xFFFF;

/// One frame, with the editor over the picture while it is shown.
pub fn frame(machine: &Ibniz, editor: &LiveEditor) -> Vec<u8> {
    let mut page = machine.page().to_vec();
    if editor.is_visible {
        draw_editor(&mut page, machine, editor);
    }
    let rows = || page.chunks(SIDE).take(SIDE - HIDDEN_ROWS).skip(HIDDEN_ROWS);
    let mut out = b"FRAME\n".to_vec();
    for row in rows().flat_map(|row| [row, row]) {
        out.extend([0; 2 * BAR]);
        out.extend(row.iter().flat_map(|word| [(word >> 8) as u8; 2]));
        out.extend([0; 2 * BAR]);
    }
    // A pair of pixels shares the left one's U and the right one's V.
    for (side, shift) in [(0, 16), (1, 24)] {
        for row in rows() {
            out.extend([0x80; BAR]);
            out.extend(row.chunks(2).flat_map(|pair| [(pair[side] >> shift) as u8 ^ 0x80; 2]));
            out.extend([0x80; BAR]);
        }
    }
    out
}

fn draw_editor(page: &mut [i32], machine: &Ibniz, editor: &LiveEditor) {
    let status = machine.status();
    let sound = if status.sound_on { "on" } else { "off" };
    draw_line(
        page,
        TEXT_ROWS,
        &format!("T={:04X} {} {:+} sound {sound}", status.time, status.video_mode, status.stack_balance),
    );
    if editor.shows_help {
        for (index, (key, meaning)) in EDITOR_KEYS.iter().enumerate() {
            draw_line(page, 2 * index, key);
            draw_line(page, 2 * index + 1, &format!("  {meaning}"));
        }
        return;
    }
    let buffer = &editor.buffer;
    let rows = buffer.rows(CLASSIC_COLUMNS);
    let first = rows.partition_point(|row| row.end <= buffer.cursor()).saturating_sub(TEXT_ROWS - 1);
    for (row, positions) in rows.into_iter().skip(first).take(TEXT_ROWS).enumerate() {
        for (column, position) in positions.take(CLASSIC_COLUMNS).enumerate() {
            let is_lit = position == buffer.cursor() || buffer.selection().contains(&position);
            draw_cell(
                page,
                column,
                row,
                buffer.chars().get(position).copied().filter(|c| !c.is_control()).unwrap_or(' '),
                is_lit,
            );
        }
    }
}

fn draw_line(page: &mut [i32], row: usize, text: &str) {
    text.chars()
        .take(CLASSIC_COLUMNS)
        .enumerate()
        .for_each(|(column, character)| draw_cell(page, column, row, character, false));
}

fn draw_cell(page: &mut [i32], column: usize, row: usize, character: char, is_lit: bool) {
    let corner = (HIDDEN_ROWS + row * CELL_HEIGHT) * SIDE + column * CELL_WIDTH;
    let (paper, ink) = if is_lit { (WHITE, 0) } else { (0, WHITE) };
    (0..CELL_HEIGHT).for_each(|y| page[corner + y * SIDE..][..CELL_WIDTH].fill(paper));
    for (x, y) in font::text_pixels(character.encode_utf8(&mut [0; 4])) {
        page[corner + (y as usize + 1) * SIDE + x as usize + 1] = ink;
    }
}
