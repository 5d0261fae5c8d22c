//! Text with a block cursor, a selection and undo.

use std::collections::VecDeque;
use std::ops::Range;

const MAX_UNDO_STEPS: usize = 2000;

/// An edit as it is undone or redone: `length` characters at `start` become `text`.
#[derive(Clone, Debug)]
struct Edit {
    start: usize,
    length: usize,
    text: Vec<char>,
    cursor: usize,
}

/// Editable text. Positions count characters. The cursor is on a character, not between two, so a
/// selection includes both of its ends.
#[derive(Clone, Debug, Default)]
pub struct TextBuffer {
    chars: Vec<char>,
    cursor: usize,
    anchor: Option<usize>,
    undo: VecDeque<Edit>,
    redo: Vec<Edit>,
    /// Whether the next typed character joins the last undo step.
    is_in_word: bool,
    revision: u64,
}

impl TextBuffer {
    pub(super) fn new(text: &str) -> Self {
        Self { chars: text.chars().collect(), ..Self::default() }
    }

    /// The characters.
    pub fn chars(&self) -> &[char] {
        &self.chars
    }

    /// The text.
    pub fn text(&self) -> String {
        self.chars.iter().collect()
    }

    /// A number that changes whenever the text does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The cursor's position, at most the text's length.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// The selected characters; empty, at the cursor, if there are none.
    pub fn selection(&self) -> Range<usize> {
        match self.anchor {
            Some(anchor) => anchor.min(self.cursor)..(anchor.max(self.cursor) + 1).min(self.chars.len()),
            None => self.cursor..self.cursor,
        }
    }

    /// The text folded at `columns`: the positions on each row, its line end included.
    pub fn rows(&self, columns: usize) -> Vec<Range<usize>> {
        let (mut rows, mut start) = (Vec::new(), 0);
        for (at, &c) in self.chars.iter().enumerate() {
            if c == '\n' || at + 1 - start >= columns {
                rows.push(std::mem::replace(&mut start, at + 1)..at + 1);
            }
        }
        rows.push(start..self.chars.len() + 1);
        rows
    }

    /// Moves the cursor, either extending the selection or dropping it.
    pub fn move_to(&mut self, position: usize, selects: bool) {
        self.anchor = selects.then(|| self.anchor.unwrap_or(self.cursor));
        self.cursor = position.min(self.chars.len());
        self.is_in_word = false;
    }

    pub(super) fn toggle_select_all(&mut self) {
        if self.anchor.take().is_none() {
            self.move_to(0, false);
            self.move_to(usize::MAX, true);
        }
    }

    pub(super) fn line_around(&self, position: usize) -> Range<usize> {
        let start = self.chars[..position].iter().rposition(|&c| c == '\n').map_or(0, |at| at + 1);
        start..self.skip_forward(position, |c| c != '\n')
    }

    pub(super) fn position_above(&self, columns: usize) -> usize {
        let line = self.line_around(self.cursor);
        let column = self.cursor - line.start;
        if column >= columns {
            return self.cursor - columns;
        }
        line.start.checked_sub(1).map_or(0, |end| (self.line_around(end).start + column).min(end))
    }

    pub(super) fn position_below(&self, columns: usize) -> usize {
        let line = self.line_around(self.cursor);
        if self.cursor + columns <= line.end || line.end == self.chars.len() {
            return (self.cursor + columns).min(line.end);
        }
        let next = self.line_around(line.end + 1);
        (next.start + self.cursor - line.start).min(next.end)
    }

    /// The last character of the word before the one at the cursor.
    pub(super) fn previous_word_end(&self) -> usize {
        let is_blank = |at: &usize| self.chars.get(*at).is_some_and(|c| c.is_whitespace());
        (0..=self.cursor).rev().skip_while(|at| !is_blank(at)).find(|at| !is_blank(at)).unwrap_or(0)
    }

    /// The last character of the word after the one at the cursor.
    pub(super) fn next_word_end(&self) -> usize {
        let word_end = |from| self.skip_forward(from, |c| !c.is_whitespace());
        word_end(self.skip_forward(word_end(self.cursor), char::is_whitespace)).saturating_sub(1)
    }

    fn skip_forward(&self, from: usize, skips: impl Fn(char) -> bool) -> usize {
        from + self.chars[from..].iter().take_while(|&&c| skips(c)).count()
    }

    /// Puts `text` in place of `range`, as one undo step, and the cursor after it.
    pub(super) fn replace(&mut self, range: Range<usize>, text: &str) {
        if range.is_empty() && text.is_empty() {
            return;
        }
        let text: Vec<char> = text.chars().collect();
        let is_letter = matches!(text[..], [c] if !c.is_whitespace());
        let joins = self.is_in_word && is_letter && range.is_empty();
        let undo = self.apply(Edit { start: range.start, length: range.len(), cursor: range.start + text.len(), text });
        match self.undo.back_mut().filter(|_| joins) {
            Some(word) => word.length += 1,
            None => self.undo.push_back(undo),
        }
        if self.undo.len() > MAX_UNDO_STEPS {
            self.undo.pop_front();
        }
        self.redo.clear();
        self.is_in_word = is_letter;
    }

    /// Adds 1 or -1 to the hexadecimal digit at the cursor, carrying leftwards across the point.
    pub(super) fn step_number(&mut self, step: i32) {
        let cursor = self.cursor;
        let mut changed = Vec::new();
        for &c in self.chars.get(..=cursor).unwrap_or_default().iter().rev() {
            if c == '.' && changed.last() != Some(&'.') {
                changed.push(c);
                continue;
            }
            let Some(digit) = c.to_digit(16).filter(|_| !c.is_ascii_lowercase()) else { break };
            let sum = digit as i32 + step;
            changed.push(char::from(b"0123456789ABCDEF"[sum.rem_euclid(16) as usize]));
            if (0..16).contains(&sum) {
                break;
            }
        }
        self.replace(cursor + 1 - changed.len()..cursor + 1, &changed.iter().rev().collect::<String>());
        self.move_to(cursor, false);
    }

    pub(super) fn undo(&mut self) {
        if let Some(edit) = self.undo.pop_back() {
            let redo = self.apply(edit);
            self.redo.push(redo);
        }
    }

    pub(super) fn redo(&mut self) {
        if let Some(edit) = self.redo.pop() {
            let undo = self.apply(edit);
            self.undo.push_back(undo);
        }
    }

    /// Makes an edit and gives its opposite.
    fn apply(&mut self, edit: Edit) -> Edit {
        let (start, length, cursor) = (edit.start, edit.text.len(), self.cursor);
        let text = self.chars.splice(start..start + edit.length, edit.text).collect();
        self.move_to(edit.cursor, false);
        self.revision += 1;
        Edit { start, length, text, cursor }
    }
}
