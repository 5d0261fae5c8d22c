//! Helpers for the words in messages.

/// The candidate that `word` is most likely a misspelling of, if any is near.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 128;
    if word.len() > LONGEST_NAME {
        return None;
    }
    let word = word.to_lowercase();
    let allowed = word.len().div_ceil(3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Untrusted text made safe for a terminal: control characters other than newline and tab, and
/// those that reverse the writing direction, become U+FFFD.
///
/// On Windows, full paths lose the `\\?\` that the system puts before them.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| {
        (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let text = text.replace(is_unsafe, "\u{fffd}");
    if cfg!(windows) { with_plain_paths(&text) } else { text }
}

fn with_plain_paths(text: &str) -> String {
    text.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_suggested() {
        assert_eq!(nearest("Titel", ["tags", "title"]), Some("title"));
        assert_eq!(nearest("banana", ["tags", "title"]), None);
    }

    #[test]
    fn windows_paths_are_shown_as_people_write_them() {
        assert_eq!(with_plain_paths(r"from \\?\C:\a.g1 to \\?\UNC\nas\b"), r"from C:\a.g1 to \\nas\b");
    }

    #[test]
    fn escapes_do_not_survive() {
        assert_eq!(printable("a\x1b[2J\u{9b}\né"), "a\u{fffd}[2J\u{fffd}\né");
    }
}
