//! Edits of whole lines: those that the selection touches, or the cursor's.

use std::ops::Range;

use super::CodeEditor;
use super::motion::TAB_WIDTH;

impl CodeEditor {
    /// Moves the lines in by one step.
    pub fn indent(&mut self) {
        let step = self.indent_step();
        self.change_lines(|line| if line.is_empty() { String::new() } else { format!("{step}{line}") });
    }

    /// Moves the lines out by one step.
    pub fn outdent(&mut self) {
        self.change_lines(|line| {
            let spaces = line.bytes().take(TAB_WIDTH).take_while(|&byte| byte == b' ').count();
            line.strip_prefix('\t').unwrap_or(&line[spaces..]).to_owned()
        });
    }

    /// Puts `mark` before the lines or, if all of them have it, takes it away. Blank lines stay as they are.
    pub fn toggle_comment(&mut self, mark: &str) {
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let is_blank = |line: &str| indent(line) == line.len();

        let written = || self.text()[self.touched_lines()].split('\n').filter(|line| !is_blank(line));
        let is_commented = written().all(|line| line[indent(line)..].starts_with(mark));
        let margin = written().map(indent).min().unwrap_or(0);

        self.change_lines(|line| match line.split_once(mark) {
            _ if is_blank(line) => line.to_owned(),
            Some((before, after)) if is_commented => format!("{before}{}", after.strip_prefix(' ').unwrap_or(after)),
            _ => format!("{}{mark} {}", &line[..margin], &line[margin..]),
        });
    }

    /// Repeats the lines below themselves, and goes on in the copy.
    pub fn duplicate_lines(&mut self) {
        let (lines, selection) = (self.touched_lines(), self.selection());
        let copy = format!("{}\n", &self.text()[lines.clone()]);
        self.is_in_word = false;
        self.replace(lines.start..lines.start, &copy);
        self.select(selection.start + copy.len()..selection.end + copy.len());
    }

    /// The lines without the last one's end. A selection that stops at a line's start does not touch it.
    fn touched_lines(&self) -> Range<usize> {
        let selection = self.selection();
        let last = selection.end.saturating_sub(1).max(selection.start);
        self.line_span(self.line_of(selection.start)).start..self.line_span(self.line_of(last)).end
    }

    /// Rewrites the start of each line. A selection grows to the whole lines; a cursor stays by its word.
    fn change_lines(&mut self, change: impl Fn(&str) -> String) {
        let (lines, selection) = (self.touched_lines(), self.selection());
        let changed = self.text()[lines.clone()].split('\n').map(change).collect::<Vec<_>>().join("\n");
        self.is_in_word = false;
        self.replace(lines.clone(), &changed);

        if selection.is_empty() {
            self.move_to(lines.start + changed.len().saturating_sub(lines.end - selection.end), false);
        } else {
            self.select(lines.start..lines.start + changed.len());
        }
    }
}
