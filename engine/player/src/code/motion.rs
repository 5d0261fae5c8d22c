//! Moving the cursor, and the columns in which characters stand.

use std::ops::Range;

use super::CodeEditor;

pub(super) const TAB_WIDTH: usize = 4;

/// Where a key takes the cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// One character back.
    Left,
    /// One character on.
    Right,
    /// To the start of a word.
    WordLeft,
    /// To the end of a word.
    WordRight,
    /// One line.
    Up,
    /// One line.
    Down,
    /// So many lines down, or up if negative.
    Lines(isize),
    /// To the line's first word, or from there to its very start.
    LineStart,
    /// To the end of the line.
    LineEnd,
    /// To the start of the text.
    Start,
    /// To the end of the text.
    End,
}

/// Whether a character can be part of a name.
pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The column after `text`, if that begins in `column`. A tab reaches to the next stop.
pub fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, next_column)
}

fn next_column(column: usize, c: char) -> usize {
    if c == '\t' { (column + 1).next_multiple_of(TAB_WIDTH) } else { column + 1 }
}

/// The offset in `line` of the character that covers a column, or the line's length.
pub fn offset_at_column(line: &str, wanted: usize) -> usize {
    let mut column = 0;
    let is_past = |c| {
        column = next_column(column, c);
        column > wanted
    };
    line.find(is_past).unwrap_or(line.len())
}

/// The length of the blanks, and then of the word or the run of signs, with which `chars` begin.
fn word_length(chars: impl Iterator<Item = char>) -> usize {
    let mut kind = None;
    let belongs = |&c: &char| match c.is_whitespace() {
        true => kind.is_none(),
        false => *kind.get_or_insert(is_word(c)) == is_word(c),
    };
    chars.take_while(belongs).map(char::len_utf8).sum()
}

impl CodeEditor {
    /// Moves the cursor, either extending the selection or dropping it.
    pub fn go(&mut self, motion: Motion, selects: bool) {
        let selection = self.selection();
        let goal_column = self.goal_column.unwrap_or_else(|| self.column_of(self.cursor()));
        let target = match motion {
            Motion::Left if !selects && !selection.is_empty() => selection.start,
            Motion::Right if !selects && !selection.is_empty() => selection.end,
            _ => self.target_of(motion),
        };
        self.move_to(target, selects);
        if matches!(motion, Motion::Up | Motion::Down | Motion::Lines(_)) {
            self.goal_column = Some(goal_column);
        }
    }

    /// The column of a position, from 0.
    pub fn column_of(&self, position: usize) -> usize {
        column_after(0, &self.text()[self.line_span(self.line_of(position)).start..position])
    }

    /// The position at a column of a line, or at that line's end if it is shorter.
    pub fn position_at(&self, line: usize, column: usize) -> usize {
        let span = self.line_span(line);
        span.start + offset_at_column(&self.text()[span], column)
    }

    /// The word that touches a position; empty if none does.
    pub fn word_at(&self, position: usize) -> Range<usize> {
        let (before, after) = self.text().split_at(position);
        before.trim_end_matches(is_word).len()..self.text().len() - after.trim_start_matches(is_word).len()
    }

    pub(super) fn target_of(&self, motion: Motion) -> usize {
        let cursor = self.cursor();
        let (before, after) = self.text().split_at(cursor);
        let line = self.line_of(cursor);
        match motion {
            Motion::Left => cursor - before.chars().next_back().map_or(0, char::len_utf8),
            Motion::Right => cursor + after.chars().next().map_or(0, char::len_utf8),
            Motion::WordLeft => cursor - word_length(before.chars().rev()),
            Motion::WordRight => cursor + word_length(after.chars()),
            Motion::Up => self.target_of(Motion::Lines(-1)),
            Motion::Down => self.target_of(Motion::Lines(1)),
            Motion::Lines(count) => match line.checked_add_signed(count) {
                None => 0,
                Some(target) if target >= self.line_count() => self.text().len(),
                Some(target) => self.position_at(target, self.goal_column.unwrap_or_else(|| self.column_of(cursor))),
            },
            Motion::LineStart => {
                let start = self.line_span(line).start;
                let first_word = start + self.indent_of(line).len();
                if cursor == first_word { start } else { first_word }
            }
            Motion::LineEnd => self.line_span(line).end,
            Motion::Start => 0,
            Motion::End => self.text().len(),
        }
    }

    /// The blanks with which a line begins.
    pub(super) fn indent_of(&self, line: usize) -> &str {
        let text = &self.text()[self.line_span(line)];
        &text[..text.len() - text.trim_start_matches([' ', '\t']).len()]
    }
}
