//! Colours to choose from.

use std::collections::HashMap;

use cartwheel_cartridge::MachineKind;
use cartwheel_source::decode_text;

use super::{Colour, Picture, Pixels};

/// The most colours that a palette has.
const MAX_COLOURS: usize = 1024;
/// The most that are taken from a picture's pixels.
const MAX_OWN_COLOURS: usize = 256;

/// Eight ramps from dark to light, whose shadows lean to violet and whose lights lean to yellow.
#[rustfmt::skip]
const STANDARD: [u32; 40] = [
    0x14101f, 0x3a3452, 0x6f6a8a, 0xb5b2c7, 0xffffff,
    0x4a1430, 0x8f1f3f, 0xd9383f, 0xff7a5c, 0xffb89e,
    0x3d2129, 0x6e3b2e, 0xa8663a, 0xd99e62, 0xf7d9a8,
    0x8a3a14, 0xd9661a, 0xff9e2c, 0xffd447, 0xfff5a8,
    0x12362f, 0x1d6340, 0x389e47, 0x7fd14f, 0xcdf27e,
    0x10304a, 0x14617a, 0x1fa3a3, 0x52dbc4, 0xb8fae6,
    0x1c1c5c, 0x2b3fa8, 0x3d7be8, 0x6db8ff, 0xbfe6ff,
    0x351a54, 0x6b2d91, 0xb347b8, 0xf078c4, 0xffc2e0,
];

/// A named list of colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    /// What to call it.
    pub name: String,
    /// Its colours, in order.
    pub colours: Vec<Colour>,
    /// How many colours belong in a row, where the order is made for that.
    pub columns: Option<usize>,
}

/// Why a palette file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PaletteError {
    /// A line is neither a colour nor a comment.
    #[error("{file}:{line}: expected {expected}, found `{found}`")]
    Line {
        /// The file's name.
        file: String,
        /// Counted from 1.
        line: usize,
        /// How a colour is written in this kind of file.
        expected: &'static str,
        /// The start of the line.
        found: String,
    },
    /// The file of this name has no colour, or too many.
    #[error("{0}: a palette has from 1 to {MAX_COLOURS} colours")]
    Count(String),
}

impl Palette {
    /// The extensions of the files that [`Self::read`] takes.
    pub const EXTENSIONS: [&str; 2] = ["gpl", "hex"];

    /// Forty colours that go together.
    pub fn standard() -> Self {
        let colours = STANDARD.iter().map(|colour| (colour << 8 | 0xff).to_be_bytes()).collect();
        Self { name: "Cartwheel".to_owned(), colours, columns: Some(5) }
    }

    /// The colours that a machine can show, if it cannot show all.
    pub fn of_machine(machine: MachineKind) -> Option<Self> {
        /// Six levels of each channel. The rest of its palette is black.
        const BYTEPUSHER_COLOURS: usize = 216;

        let colours = cartwheel_bytepusher::PALETTE[..BYTEPUSHER_COLOURS].iter();
        (machine == MachineKind::BytePusher).then(|| Self {
            name: machine.spec().title.to_owned(),
            colours: colours.map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect(),
            columns: Some(6),
        })
    }

    /// A picture's colours: those stored in its file in their order, then its commonest others by hue.
    pub fn of_picture(picture: &Picture) -> Self {
        let mut counts = count_colours(&picture.pixels);
        let mut colours = picture.stored_palette().to_vec();
        colours.iter().for_each(|stored| _ = counts.remove(stored));
        colours.retain(|&colour| !picture.is_clear(colour));

        let mut others: Vec<Colour> = counts.keys().copied().filter(|&colour| !picture.is_clear(colour)).collect();
        others.sort_by_cached_key(|colour| (std::cmp::Reverse(counts[colour]), *colour));
        others.truncate(MAX_OWN_COLOURS.saturating_sub(colours.len()));
        others.sort_by_key(|&colour| (hue_group(colour), brightness(colour), colour));

        colours.extend(others);
        Self { name: "This picture".to_owned(), colours, columns: None }
    }

    /// Reads GIMP's `.gpl`, or a `.hex` list of colours. `file` names it in errors, and where it has no name.
    pub fn read(file: &str, bytes: &[u8]) -> Result<Self, PaletteError> {
        let text = decode_text(bytes);
        let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()).peekable();
        let is_gimp = lines.next_if(|(_, line)| line.eq_ignore_ascii_case("GIMP Palette")).is_some();

        let stem = std::path::Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        let mut palette = Self { name: stem.into_owned(), colours: Vec::new(), columns: None };
        let mut has_alpha = false;
        for (number, line) in lines {
            let colour = match line.split_once(':').filter(|_| is_gimp && line.starts_with(char::is_alphabetic)) {
                Some((key, value)) => {
                    has_alpha |= value.trim() == "RGBA";
                    palette.set_property(key.trim(), value.trim());
                    continue;
                }
                None if is_gimp => gimp_colour(line, has_alpha),
                None => hex_colour(line),
            };
            match colour {
                Some(colour) => palette.colours.push(colour),
                None if is_comment(line, is_gimp) => {}
                None => {
                    let expected = if is_gimp { "three numbers from 0 to 255" } else { "a colour such as ff8800" };
                    let found = cartwheel_source::printable(&format!("{line:.40}")).to_string();
                    return Err(PaletteError::Line { file: file.to_owned(), line: number, expected, found });
                }
            }
        }

        if !(1..=MAX_COLOURS).contains(&palette.colours.len()) {
            return Err(PaletteError::Count(file.to_owned()));
        }
        Ok(palette)
    }

    fn set_property(&mut self, key: &str, value: &str) {
        if key.eq_ignore_ascii_case("name") && !value.is_empty() {
            self.name = value.to_owned();
        } else if key.eq_ignore_ascii_case("columns") {
            self.columns = value.parse().ok().filter(|&columns| columns > 0);
        }
    }
}

/// How often each colour occurs. In a photograph, which has too many to count after each stroke, that is estimated.
fn count_colours(pixels: &Pixels) -> HashMap<Colour, usize> {
    const MOST_COUNTED: usize = 4096;

    let mut counts = HashMap::new();
    for run in pixels.rows().flat_map(|row| row.chunk_by(|a, b| a == b)) {
        *counts.entry(run[0]).or_default() += run.len();
        if counts.len() > MOST_COUNTED {
            counts.clear();
            let stride = |side: u32| side as usize / MOST_COUNTED.isqrt() + 1;
            let rows = pixels.rows().step_by(stride(pixels.height()));
            for &pixel in rows.flat_map(|row| row.iter().step_by(stride(pixels.width()))) {
                *counts.entry(pixel).or_default() += 1;
            }
            break;
        }
    }
    counts
}

/// In a `.hex` file a `#` may also begin a colour, so there a comment needs a blank after it.
fn is_comment(line: &str, is_gimp: bool) -> bool {
    let after_hash = line.strip_prefix('#');
    after_hash.is_some_and(|rest| is_gimp || rest.is_empty() || rest.starts_with(char::is_whitespace))
        || line.starts_with(';')
        || line.starts_with("//")
}

/// `RED GREEN BLUE`, with Aseprite's `ALPHA` if the header announced it, and then any name.
fn gimp_colour(line: &str, has_alpha: bool) -> Option<Colour> {
    let mut numbers = line.split_whitespace().map(|word| word.parse().ok());
    let mut next = || numbers.next().flatten();
    Some([next()?, next()?, next()?, if has_alpha { next()? } else { u8::MAX }])
}

/// Reads `rrggbb`, with or without `#` or `0x`, and with or without a comment after it.
pub fn hex_colour(text: &str) -> Option<Colour> {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let digits = word.strip_prefix('#').or_else(|| word.strip_prefix("0x")).unwrap_or(word);
    let is_alone = rest.trim().is_empty() || is_comment(rest.trim(), false);
    if !is_alone || digits.len() != 6 || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    u32::from_str_radix(digits, 16).ok().map(|colour| (colour << 8 | 0xff).to_be_bytes())
}

/// 0 for greys, and then one of eight parts of the colour wheel.
fn hue_group([red, green, blue, _]: Colour) -> i32 {
    let [red, green, blue] = [red, green, blue].map(f32::from);
    let (across, up) = (red - (green + blue) / 2.0, (green - blue) * 0.866);
    if across.hypot(up) < 20.0 {
        return 0;
    }
    1 + ((up.atan2(across) / std::f32::consts::TAU * 8.0).round() as i32).rem_euclid(8)
}

fn brightness([red, green, blue, _]: Colour) -> u32 {
    3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue)
}
