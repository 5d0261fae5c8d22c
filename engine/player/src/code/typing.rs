//! The edits that single keys make.

use std::ops::Range;

use super::motion::TAB_WIDTH;
use super::{CodeEditor, Motion, is_word};

impl CodeEditor {
    /// Types in place of the selection. The letters of one word are undone together.
    pub fn type_text(&mut self, text: &str) {
        self.replace(self.selection(), text);
        self.is_in_word = text.chars().all(is_word);
    }

    /// Puts text in place of the selection, as one undo step.
    pub fn paste(&mut self, text: &str) {
        self.is_in_word = false;
        self.replace(self.selection(), text);
    }

    /// Begins a line with the indent of this one, and one step more after a label or an opening brace.
    pub fn new_line(&mut self) {
        let start = self.selection().start;
        let line = self.line_of(start);
        let before = &self.text()[self.line_span(line).start..start];

        let indent = self.indent_of(line);
        let indent = &indent[..indent.len().min(before.len())];
        let step = if before.trim_end().ends_with([':', '{']) { self.indent_step() } else { "" };
        self.paste(&format!("\n{indent}{step}"));
    }

    /// Indents the selected lines or, with no selection, fills up to the next tab stop.
    pub fn tab(&mut self) {
        if !self.selection().is_empty() {
            return self.indent();
        }
        match self.indent_step() {
            "\t" => self.paste("\t"),
            spaces => self.paste(&spaces[self.column_of(self.cursor()) % TAB_WIDTH..]),
        }
    }

    /// Deletes the selection, or else as far as `motion` leads. In an indent, [`Motion::Left`] takes a whole step.
    pub fn delete(&mut self, motion: Motion) {
        let cursor = self.cursor();
        let before = &self.text()[self.line_span(self.line_of(cursor)).start..cursor];
        let is_in_indent = !before.is_empty() && before.bytes().all(|byte| byte == b' ');

        let span = match motion {
            _ if !self.selection().is_empty() => self.selection(),
            Motion::Left if is_in_indent => cursor - (before.len() - 1) % TAB_WIDTH - 1..cursor,
            _ => {
                let target = self.target_of(motion);
                target.min(cursor)..target.max(cursor)
            }
        };
        self.replace(span, "");
    }

    /// What copying and cutting take: the selection, or else the cursor's whole line.
    pub fn clipping(&self) -> Range<usize> {
        let line = self.line_span(self.line_of(self.cursor()));
        if self.selection().is_empty() { line.start..self.text().len().min(line.end + 1) } else { self.selection() }
    }

    /// A tab in a file that is indented with them, and otherwise spaces.
    pub(super) fn indent_step(&self) -> &'static str {
        if self.text().contains("\n\t") { "\t" } else { "    " }
    }
}
