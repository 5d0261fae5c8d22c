//! The font that `<text>` prints in when a program chooses none.
//!
//! It is put straight into memory, in the state that `use_font` would leave, so it needs no instruction and no
//! change to the library's source. Programs that choose a font, or never print, build as if it did not exist.

use cartwheel_assembler::{Context, Outcome, Span};

use super::Assembler;
use super::storage::{Contents, Placement, Words};
use super::symbols::NewName;
use super::terms::Kind;

/// Bands of glyphs, from the blank on. Glyphs have a blank between them, and bands an empty line.
const ART: &str = include_str!("library/font.txt");
const CELL_WIDTH: usize = 5;
const CELL_HEIGHT: usize = 6;
const GAP: i32 = 1;

const PART: &str = "<text>";
/// The procedures that need a font.
const PRINTERS: [&str; 4] = ["print", "print_centred", "print_right", "text_width"];

impl Assembler<'_> {
    pub(super) fn supply_font(&mut self, context: &mut Context) -> Outcome {
        if !self.lacks_font(context) {
            return Ok(());
        }
        let glyphs = glyphs();
        let sheet: Vec<i32> = glyphs.iter().flat_map(|rows| image(rows)).collect();
        let mut advances: Vec<i32> = glyphs.iter().map(|rows| rows[0].len() as i32 + GAP).collect();
        advances.resize(96, 0);

        // No source can spell this name, so it clashes with none.
        let name = NewName::global(context.intern("built-in font")?, Span::NOWHERE);
        let sheet = self.place_words(context, Placement::Named(name), sheet.into(), &[], Span::NOWHERE)?;
        let settings = [
            ("font_sheet", Words::single(sheet)),
            ("font_count", vec![glyphs.len() as i32].into()),
            ("font_advances", advances.into()),
        ];
        for (name, words) in settings {
            let symbol = self.symbols.global(context.intern(name)?);
            if let Some(allocation) = symbol.and_then(|symbol| self.allocation_at(symbol.value)) {
                allocation.contents = Contents::Words(words);
            }
        }
        Ok(())
    }

    /// Whether the program prints with `<text>`, but neither calls `use_font` nor touches what that sets.
    fn lacks_font(&self, context: &Context) -> bool {
        let is_outside_part = |at: Span| context.file_of(at).is_some_and(|file| file.name() != PART);
        let calls = |names: &[&str]| {
            self.procedures.calls().any(|(name, at)| names.contains(&context.spelling(name)) && is_outside_part(at))
        };
        let touches_font = || {
            self.terms.iter().any(|term| match term.kind {
                Kind::Name(name) => context.spelling(name.global) == "font_sheet" && is_outside_part(term.at),
                _ => false,
            })
        };
        let has_part = context.sources().iter().any(|file| file.name() == PART);
        has_part && calls(&PRINTERS) && !calls(&["use_font"]) && !touches_font()
    }
}

/// The rows of each glyph, in which `#` is ink.
fn glyphs() -> Vec<Vec<&'static str>> {
    let mut glyphs = Vec::new();
    for band in ART.split("\n\n") {
        let rows: Vec<Vec<&str>> = band.lines().map(|line| line.split(' ').collect()).collect();
        glyphs.extend((0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect::<Vec<_>>()));
    }
    glyphs
}

/// A glyph as `find_runs` in `<sprites>` leaves an image: each pixel says how much of its run is left.
fn image(rows: &[&str]) -> Vec<i32> {
    const WHITE: i32 = 0xff_ffff;
    let mut words = vec![CELL_WIDTH as i32, CELL_HEIGHT as i32];
    for row in rows {
        let row = format!("{row:.<CELL_WIDTH$}");
        for run in row.as_bytes().chunk_by(|a, b| a == b) {
            let left = (1..=run.len() as i32).rev();
            words.extend(left.map(|left| if run[0] == b'#' { WHITE + (left << 24) } else { -left }));
        }
    }
    words
}
