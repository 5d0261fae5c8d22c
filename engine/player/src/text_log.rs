//! The text that a program has printed, as far as it is kept for showing.

use std::collections::VecDeque;

use cartwheel_source::printable;

const MAX_LINES: usize = 500;
const MAX_LINE_BYTES: usize = 240;

/// The last lines that a program printed.
#[derive(Default)]
pub struct TextLog {
    lines: VecDeque<Vec<u8>>,
    is_line_open: bool,
}

impl TextLog {
    /// Adds printed bytes, folding long lines and dropping the oldest.
    pub fn push(&mut self, text: &[u8]) {
        for &byte in &text[text.len().saturating_sub(MAX_LINES * MAX_LINE_BYTES)..] {
            if !self.is_line_open {
                if self.lines.len() == MAX_LINES {
                    self.lines.pop_front();
                }
                self.lines.push_back(Vec::new());
            }
            let Some(line) = self.lines.back_mut() else { return };
            if !matches!(byte, b'\n' | b'\r') {
                line.push(byte);
            }
            self.is_line_open = byte != b'\n' && line.len() < MAX_LINE_BYTES;
        }
    }

    /// Up to `count` of the newest lines, oldest first, without control characters.
    pub fn last_lines(&self, count: usize) -> Vec<String> {
        let skipped = self.lines.len().saturating_sub(count);
        self.lines.iter().skip(skipped).map(|line| printable(&String::from_utf8_lossy(line))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_join_across_frames_and_a_flood_is_bounded() {
        let mut log = TextLog::default();
        log.push(b"one\n\ntw");
        log.push(b"o\x1b\n");
        assert_eq!(log.last_lines(9), ["one", "", "two\u{fffd}"]);
        log.push(&vec![b'x'; 1 << 20]);
        assert_eq!(log.last_lines(usize::MAX).len(), MAX_LINES);
    }
}
