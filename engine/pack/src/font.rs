//! Cartwheel's pixel font: printable ASCII in cells of 5 by 9 pixels.

use std::sync::LazyLock;

/// The pixels across a glyph. Leave one more between glyphs.
pub const GLYPH_WIDTH: u32 = 5;
/// The pixels down a glyph: seven above the baseline and two below.
pub const GLYPH_HEIGHT: u32 = 9;

/// A glyph's rows from the top. In each, bit 4 is the leftmost pixel and bit 0 the rightmost.
pub type Glyph = [u8; GLYPH_HEIGHT as usize];

/// From the blank on; the last is the box that stands for every other character.
static GLYPHS: LazyLock<Vec<Glyph>> = LazyLock::new(|| {
    let rows: Vec<Vec<&str>> = include_str!("font.txt")
        .lines()
        .filter(|line| !line.is_empty())
        .map(|line| line.split(' ').collect())
        .collect();
    let bits = |art: &str| art.bytes().fold(0, |bits, pixel| bits << 1 | u8::from(pixel == b'#'));
    rows.chunks(GLYPH_HEIGHT as usize)
        .flat_map(|band| (0..band[0].len()).map(move |column| std::array::from_fn(|row| bits(band[row][column]))))
        .collect()
});

/// The glyph of a character. Accented Latin letters lose their accents, and anything else is a box.
pub fn glyph(character: char) -> Glyph {
    const ACCENTED: &str = "ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝàáâãäåçèéêëìíîïñòóôõöøùúûüýÿ‘’“”–—×";
    const PLAIN: &str = "AAAAAACEEEEIIIINOOOOOOUUUUYaaaaaaceeeeiiiinoooooouuuuyy''\"\"--x";
    let plain = ACCENTED.chars().zip(PLAIN.chars()).find(|&(accented, _)| accented == character);
    let index = (plain.map_or(character, |(_, plain)| plain) as usize).wrapping_sub(' ' as usize);
    GLYPHS[index.min(GLYPHS.len() - 1)]
}

/// The x and y of each lit pixel of a line of text, with its top left corner at 0, 0.
pub fn text_pixels(text: &str) -> impl Iterator<Item = (u32, u32)> {
    (0..).step_by(GLYPH_WIDTH as usize + 1).zip(text.chars()).flat_map(|(left, character): (u32, char)| {
        (0..).zip(glyph(character)).flat_map(move |(y, row)| {
            (0..GLYPH_WIDTH).filter(move |x| row >> (GLYPH_WIDTH - 1 - x) & 1 == 1).map(move |x| (left + x, y))
        })
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_printable_character_has_a_glyph_of_its_own() {
        assert_eq!((' '..='~').chain(['漢']).map(glyph).collect::<BTreeSet<_>>().len(), 96);
        assert_eq!(glyph('L'), [16, 16, 16, 16, 16, 16, 31, 0, 0]);
        assert_eq!(['é', '×', '\n'].map(glyph), ['e', 'x', '漢'].map(glyph));
        assert_eq!(text_pixels(" .").collect::<Vec<_>>(), [(8, 6)]);
    }
}
