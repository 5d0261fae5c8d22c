//! The one place where bytes become text.

use std::ops::Range;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a text file however an editor saved it.
///
/// UTF-8 and UTF-16 are read with or without a byte-order mark, bytes that are not UTF-8 count as
/// Windows-1252 (a superset of printable Latin-1), and every kind of line end becomes `\n`.
pub fn decode_text(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let text = if encoding == UTF_8 {
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        }
        text
    } else {
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Our formats are mostly ASCII, so UTF-16 shows as a zero in every other byte.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(512)];
    let mostly = |shape: fn(&[u8]) -> bool| {
        bytes.len().is_multiple_of(2) && start.chunks_exact(2).filter(|pair| shape(pair)).count() * 4 > start.len()
    };
    if mostly(|pair| pair[0] != 0 && pair[1] == 0) {
        UTF_16LE
    } else if mostly(|pair| pair[0] == 0 && pair[1] != 0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// Decoded text with the name that messages give it. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile(Arc<Contents>);

#[derive(Debug, PartialEq, Eq)]
struct Contents {
    name: String,
    text: String,
    /// How many line ends lie before each block of the text. An entry for each line could take eight times the text.
    ends_before: Vec<usize>,
}

const BLOCK_BYTES: usize = 128;

fn count_line_ends(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}

impl SourceFile {
    /// Wraps text that is already decoded.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = text.into();
        let mut ends_before = vec![0];
        for block in text.as_bytes().chunks(BLOCK_BYTES) {
            ends_before.push(ends_before[ends_before.len() - 1] + count_line_ends(block));
        }
        Self(Arc::new(Contents { name: name.into(), text, ends_before }))
    }

    /// Decodes a file's bytes with [`decode_text`].
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        Self::new(name, decode_text(bytes))
    }

    /// The name shown in messages.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Each line without its line end, and the byte offset at which it starts.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.text().split('\n').map(|line| (self.span_of(line).start, line))
    }

    /// The line, counted from 1, that holds a byte offset.
    pub fn line_of(&self, offset: usize) -> usize {
        let offset = offset.min(self.text().len());
        let block = offset / BLOCK_BYTES;
        1 + self.0.ends_before[block] + count_line_ends(&self.text().as_bytes()[block * BLOCK_BYTES..offset])
    }

    /// The bytes of a line, counted from 1, without its line end. Empty past the last line.
    pub fn line_span(&self, line: usize) -> Range<usize> {
        let (index, end) = (line.saturating_sub(1), self.text().len());
        let start = index.checked_sub(1).map_or(0, |before| self.line_end(before).map_or(end, |at| at + 1));
        start..self.line_end(index).unwrap_or(end)
    }

    /// The offset of a line end, counted from 0.
    fn line_end(&self, index: usize) -> Option<usize> {
        let block = self.0.ends_before.partition_point(|&before| before <= index) - 1;
        let bytes = (block * BLOCK_BYTES..).zip(self.text().as_bytes().get(block * BLOCK_BYTES..)?);
        bytes.filter(|&(_, &byte)| byte == b'\n').nth(index - self.0.ends_before[block]).map(|(at, _)| at)
    }

    /// Where `part`, which must be a slice of [`Self::text`], lies in the file.
    pub fn span_of(&self, part: &str) -> Range<usize> {
        let start = (part.as_ptr() as usize).wrapping_sub(self.text().as_ptr() as usize);
        debug_assert!(start <= self.text().len(), "not a slice of this file");
        start..start.saturating_add(part.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "mov 1 2 ; caf\u{e9}\nlog 3\n";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.into(),
            marked.clone().into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.chars().map(|c| c as u8).collect(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ] {
            assert_eq!(decode_text(&bytes), text);
        }
    }

    #[test]
    fn lines_and_offsets_agree() {
        let file = SourceFile::new("a", "one\n\nthree");
        assert_eq!(file.lines().collect::<Vec<_>>(), [(0, "one"), (4, ""), (5, "three")]);
        assert_eq!([0, 3, 4, 5, 10].map(|at| file.line_of(at)), [1, 1, 2, 3, 3]);
        assert_eq!([1, 2, 3, 4].map(|line| file.line_span(line)), [0..3, 4..4, 5..10, 10..10]);
        assert_eq!(file.span_of(&file.text()[5..7]), 5..7);

        let file = SourceFile::new("a", (0..300).map(|length| "x".repeat(length) + "\n").collect::<String>());
        for (line, (start, text)) in (1..).zip(file.lines()) {
            let end = start + text.len();
            assert_eq!((file.line_span(line), file.line_of(start), file.line_of(end)), (start..end, line, line));
        }
    }
}
