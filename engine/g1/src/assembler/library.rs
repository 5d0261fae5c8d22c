//! The library that comes with the assembler: `#include <NAME>`.

use cartwheel_source::FileData;

use super::Assembler;
use super::cursor::Cursor;
use super::report::{Parsed, Span};

const PARTS: [(&str, &str); 10] = [
    ("animation", include_str!("library/animation.g1")),
    ("buttons", include_str!("library/buttons.g1")),
    ("map", include_str!("library/map.g1")),
    ("math", include_str!("library/math.g1")),
    ("midi", include_str!("library/midi.g1")),
    ("particles", include_str!("library/particles.g1")),
    ("shapes", include_str!("library/shapes.g1")),
    ("sound", include_str!("library/sound.g1")),
    ("sprites", include_str!("library/sprites.g1")),
    ("text", include_str!("library/text.g1")),
];

impl Assembler<'_> {
    /// What follows `<`. The file's name keeps the brackets, which sets it apart from the project's own.
    pub(super) fn library_part(&self, cursor: &mut Cursor) -> Parsed<(FileData, Span)> {
        let (name, at) = cursor.expect_word("the name of a part of the library")?;
        cursor.expect(">")?;
        let (_, text) = PARTS.iter().find(|(known, _)| *known == name).ok_or_else(|| {
            let names = PARTS.map(|(name, _)| name);
            let help = format!("use {}; a file of your own goes in quotes", names.join(", "));
            self.report.suggest(at.error(format!("the library has no part `{name:.40}`")).help(help), name, names)
        })?;
        Ok((FileData { name: format!("<{name}>"), bytes: text.as_bytes().into() }, at))
    }
}
