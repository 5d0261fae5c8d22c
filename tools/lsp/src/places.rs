//! Between the protocol's URIs and positions, and our paths and byte offsets.

use std::ops::Range;
use std::path::{Path, PathBuf};

use cartwheel_source::SourceFile;
use lsp_types::{Position, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The path of a `file:` URI.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = percent_decode_str(uri.as_str().strip_prefix("file:")?).decode_utf8().ok()?;
    let path = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//").filter(|it| it.starts_with('/')));
    let path = path.unwrap_or(&rest);
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(path.strip_prefix('/').filter(|_| has_drive).unwrap_or(path).into())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let mut path = path.to_str()?.to_owned();
    if cfg!(windows) {
        path = path.trim_start_matches(r"\\?\").replacen(r"UNC\", r"\\", 1).replace('\\', "/");
    }
    // A network path brings the two slashes before its host, and one with a drive has none of its own.
    let slashes = "/".repeat(if path.starts_with("//") { 0 } else { 3 - usize::from(path.starts_with('/')) });
    format!("file:{slashes}{}", utf8_percent_encode(&path, ESCAPED)).parse().ok()
}

/// The protocol counts UTF-16 units. A position past the end of its line means that end.
pub fn offset_of(file: &SourceFile, position: Position) -> usize {
    let line = file.line_span(position.line as usize + 1);
    let mut units = 0;
    for (offset, character) in file.text()[line.clone()].char_indices() {
        if units >= position.character as usize {
            return line.start + offset;
        }
        units += character.len_utf16();
    }
    line.end
}

pub fn range_of(file: &SourceFile, span: &Range<usize>) -> lsp_types::Range {
    let position = |offset: usize| {
        let offset = file.text().floor_char_boundary(offset);
        let line = file.line_of(offset);
        let before = &file.text()[file.line_span(line).start..offset];
        Position::new(line as u32 - 1, before.encode_utf16().count() as u32)
    };
    lsp_types::Range::new(position(span.start), position(span.end))
}
