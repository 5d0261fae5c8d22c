//! Text with a cursor, a selection and undo.

use std::collections::VecDeque;
use std::ops::Range;

const MAX_UNDO_STEPS: usize = 2000;
const MAX_UNDO_BYTES: usize = 32 << 20;

/// How to take an edit back: `span` becomes `text`, and the selection is as it was.
#[derive(Clone, Debug)]
struct Reversal {
    span: Range<usize>,
    text: String,
    anchor: usize,
    cursor: usize,
}

/// Source text being edited. Positions are byte offsets, always between two characters. Lines count from 0.
#[derive(Clone, Debug, Default)]
pub struct CodeEditor {
    text: String,
    line_starts: Vec<usize>,
    cursor: usize,
    /// The selection's other end; the cursor itself if nothing is selected.
    anchor: usize,
    /// The column that moving up and down aims for, across shorter lines.
    pub(super) goal_column: Option<usize>,
    undo: VecDeque<Reversal>,
    redo: Vec<Reversal>,
    /// Whether the next typed character joins the last undo step.
    pub(super) is_in_word: bool,
    revision: u64,
}

impl CodeEditor {
    /// With the cursor at the start.
    pub fn new(text: &str) -> Self {
        let mut editor = Self { line_starts: vec![0], ..Self::default() };
        editor.splice(0..0, text);
        editor
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A number that changes whenever the text does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The end of the selection that moves.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// Empty, at the cursor, if nothing is selected.
    pub fn selection(&self) -> Range<usize> {
        self.anchor.min(self.cursor)..self.anchor.max(self.cursor)
    }

    /// The text of the selection.
    pub fn selected(&self) -> &str {
        &self.text[self.selection()]
    }

    /// At least 1.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line that holds a position.
    pub fn line_of(&self, position: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= position) - 1
    }

    /// A line without its line end; the last line for any number past it.
    pub fn line_span(&self, line: usize) -> Range<usize> {
        let line = line.min(self.line_count() - 1);
        self.line_starts[line]..self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    /// Moves the cursor, either extending the selection or dropping it.
    pub fn move_to(&mut self, position: usize, selects: bool) {
        self.cursor = self.text.floor_char_boundary(position);
        if !selects {
            self.anchor = self.cursor;
        }
        self.goal_column = None;
        self.is_in_word = false;
    }

    /// Selects a span, with the cursor at its end.
    pub fn select(&mut self, span: Range<usize>) {
        self.move_to(span.start, false);
        self.move_to(span.end, true);
    }

    /// Replaces a span as one undo step, and puts the cursor after the new text.
    pub fn replace(&mut self, span: Range<usize>, text: &str) {
        let end = span.start + text.len();
        if self.text[span.clone()] != *text {
            let reversal = self.splice(span, text);
            self.remember(reversal);
        }
        self.move_to(end, false);
    }

    /// Takes a new version of the whole text as one undo step. The cursor stays by the same words.
    pub fn set_text(&mut self, text: &str) {
        if self.text == text {
            return;
        }
        let (old, new) = (self.text.as_bytes(), text.as_bytes());
        let same_start = text.floor_char_boundary(old.iter().zip(new).take_while(|(a, b)| a == b).count());
        let tails = old[same_start..].iter().rev().zip(new[same_start..].iter().rev());
        let new_end = text.ceil_char_boundary(new.len() - tails.take_while(|(a, b)| a == b).count());
        let old_end = old.len() - (new.len() - new_end);

        let cursor = if self.cursor >= old_end { self.cursor - old_end + new_end } else { self.cursor.min(new_end) };
        self.replace(same_start..old_end, &text[same_start..new_end]);
        self.move_to(cursor, false);
    }

    /// Takes back the last edit.
    pub fn undo(&mut self) {
        if let Some(reversal) = self.undo.pop_back() {
            let again = self.reverse(reversal);
            self.redo.push(again);
        }
    }

    /// Makes the last undone edit again.
    pub fn redo(&mut self) {
        if let Some(reversal) = self.redo.pop() {
            let again = self.reverse(reversal);
            self.undo.push_back(again);
        }
    }

    fn reverse(&mut self, reversal: Reversal) -> Reversal {
        self.move_to(reversal.span.end, false);
        let again = self.splice(reversal.span, &reversal.text);
        self.select(reversal.anchor..reversal.cursor);
        again
    }

    fn remember(&mut self, reversal: Reversal) {
        self.redo.clear();
        match self.undo.back_mut() {
            Some(last) if self.is_in_word && reversal.text.is_empty() && last.span.end == reversal.span.start => {
                last.span.end = reversal.span.end;
            }
            _ => self.undo.push_back(reversal),
        }

        let bytes = |steps: &VecDeque<Reversal>| steps.iter().map(|step| step.text.len()).sum::<usize>();
        while self.undo.len() > MAX_UNDO_STEPS || (self.undo.len() > 1 && bytes(&self.undo) > MAX_UNDO_BYTES) {
            self.undo.pop_front();
        }
    }

    /// Changes the text and the table of lines. The caller must then place the cursor.
    fn splice(&mut self, span: Range<usize>, text: &str) -> Reversal {
        let (first, last) = (self.line_of(span.start), self.line_of(span.end));
        for start in &mut self.line_starts[last + 1..] {
            *start = *start - span.len() + text.len();
        }
        let new_starts = text.match_indices('\n').map(|(at, _)| span.start + at + 1);
        self.line_starts.splice(first + 1..last + 1, new_starts);

        let removed = self.text[span.clone()].to_owned();
        self.text.replace_range(span.clone(), text);
        self.revision += 1;
        Reversal { span: span.start..span.start + text.len(), text: removed, anchor: self.anchor, cursor: self.cursor }
    }
}
