//! Pictures and projects for tests. A picture is written as rows of letters, with `.` for clear.

use std::path::{Path, PathBuf};

use cartwheel_studio::picture::{CLEAR, Colour, Picture, Pixels};

pub fn colour(letter: u8) -> Colour {
    if letter == b'.' { CLEAR } else { [letter, 0, 0, 255] }
}

pub fn picture(rows: &str) -> Picture {
    let cells: Vec<Colour> = rows.replace(' ', "").bytes().map(colour).collect();
    Picture::new(Pixels::from_cells(rows.split(' ').next().unwrap().len() as u32, &cells))
}

pub fn shown(pixels: &Pixels) -> String {
    let letter = |pixel: &Colour| if pixel[3] == 0 { '.' } else { char::from(pixel[0]) };
    pixels.rows().map(|row| row.iter().map(letter).collect()).collect::<Vec<String>>().join(" ")
}

pub fn cartridges() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../cartridges")
}

pub fn bundled_music() -> [String; 3] {
    ["lamplighter", "starling", "tidepool"]
        .map(|game| std::fs::read_to_string(cartridges().join(game).join("music.g1")).unwrap())
}

/// Nothing else in the project has any name.
pub fn alone(_: &str) -> bool {
    false
}
