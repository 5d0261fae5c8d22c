//! Changing a table with the least change to its text.

use super::scan::{Notation, Span, Table};
use super::{Instrument, Score, Song, Step, Track};

/// A table is kept on one line up to this many characters, and a line of steps too.
const LINE_WIDTH: usize = 112;
const INDENT: &str = "    ";

/// A part of the text and what takes its place.
pub(super) type Splice = (Span, String);

impl Score {
    /// Changes an instrument, if there is one of this name.
    pub fn edit_instrument(&mut self, name: &str, change: impl FnOnce(&mut Instrument)) {
        let Some(&old) = self.instrument(name) else { return };
        let mut new = old;
        change(&mut new);

        // One at a time, since neighbours may both want the blanks between them.
        for (index, (old, new)) in old.words().into_iter().zip(new.words()).enumerate() {
            if let Some(table) = self.table(name).filter(|_| old != new) {
                self.splice(vec![self.in_column(table.words[index].clone(), new)]);
            }
        }
    }

    /// Changes which tracks a song plays. A change that would leave it none is ignored.
    pub fn edit_song(&mut self, name: &str, change: impl FnOnce(&mut Song)) {
        let (Some(old), Some(table)) = (self.song(name), self.table(name)) else { return };
        let mut new = old.clone();
        change(&mut new);

        if new.iter().flatten().any(|track| self.track(track).is_some()) {
            let words = table.words.iter().zip(&new);
            self.splice(words.map(|(span, track)| (span.clone(), reference(track).to_owned())).collect());
        }
    }

    /// Changes a track, if there is one of this name.
    ///
    /// Its text is laid out anew only if its length or its bars change. Even then comments and flats stay.
    pub fn edit_track(&mut self, name: &str, change: impl FnOnce(&mut Track)) {
        let (Some(old), Some(table)) = (self.track(name), self.table(name)) else { return };
        let Some(notation) = Notation::of(&self.text, table) else { return };
        let mut new = old.clone();
        change(&mut new);
        new.resize(new.steps.len());
        (new.ticks, new.bar) = (new.ticks.clamp(1, i32::MAX as u32), new.bar.max(1));

        // What has kept its meaning keeps its spelling.
        let as_written = |span: &Span| self.text[span.clone()].to_owned();
        let ticks = if new.ticks == old.ticks { as_written(&table.words[1]) } else { new.ticks.to_string() };
        let spell = |(index, step): (usize, &Step)| match notation.steps.get(index) {
            Some((old_step, span)) if old_step == step => as_written(span),
            _ => step.to_string(),
        };
        let steps: Vec<String> = new.steps.iter().enumerate().map(spell).collect();

        let splices = if (new.steps.len(), new.bar) == (old.steps.len(), old.bar) {
            let places = notation.steps.iter().map(|(_, span)| span.clone());
            let mut splices: Vec<Splice> = places.zip(steps).map(|(span, step)| self.in_row(span, step)).collect();
            splices.push((table.words[0].clone(), reference(&new.instrument).to_owned()));
            splices.push((table.words[1].clone(), ticks));
            splices.push((notation.ending, ending(&new).to_owned()));
            splices
        } else {
            let comments = self.comments_by_step(table, &notation);
            let gap = if self.text[table.name.end..].starts_with("  ") { table.words[0].start } else { 0 };
            let gap = self.text.get(table.name.end..gap).filter(|gap| gap.trim_matches(' ').is_empty());
            let body = lay_out(name, &new, &ticks, &steps, &comments);
            vec![(table.name.end..table.span.end, format!("{}{body}", gap.unwrap_or(" ")))]
        };
        self.splice(splices);
    }

    /// Makes changes that do not overlap, and reads the text again.
    pub(super) fn splice(&mut self, mut splices: Vec<Splice>) {
        splices.sort_by_key(|(span, _)| span.start);
        let mut text = String::with_capacity(self.text.len());
        let mut done = 0;
        for (span, replacement) in splices {
            text += &self.text[done..span.start];
            text += &replacement;
            done = span.end;
        }
        text += &self.text[done..];
        if text != *self.text {
            *self = Self::new(&text);
        }
    }

    /// Replaces a word so that it ends where it did, if blanks before it show that it stands in a column.
    fn in_column(&self, span: Span, word: String) -> Splice {
        let blanks = span.start - self.text[..span.start].trim_end_matches(' ').len();
        if blanks < 2 || word.starts_with(char::is_alphabetic) {
            return self.in_row(span, word);
        }
        let width = blanks - 1 + span.len();
        (span.end - width..span.end, format!("{word:>width$}"))
    }

    /// Replaces a word so that what follows stays where it is, as far as there are blanks to spare.
    fn in_row(&self, span: Span, word: String) -> Splice {
        let after = &self.text[span.end..];
        let blanks = after.len() - after.trim_start_matches(' ').len();
        if blanks < 2 || self.text[span.clone()] == word {
            return (span, word);
        }
        let width = span.len() + blanks - 1;
        (span.start..span.start + width, format!("{word:width$}"))
    }

    /// Each comment in a table, with the first step of its own line or else of the next that has one.
    fn comments_by_step(&self, table: &Table, notation: &Notation) -> Vec<(usize, &str)> {
        let with_step = |comment: &Span| {
            let line_start = self.text[..comment.start].rfind('\n').unwrap_or(0);
            (notation.steps.partition_point(|(_, span)| span.start < line_start), &self.text[comment.clone()])
        };
        table.comments.iter().map(with_step).collect()
    }
}

/// What follows the name of a new track.
pub(super) fn track_body(name: &str, track: &Track) -> String {
    let steps: Vec<String> = track.steps.iter().map(ToString::to_string).collect();
    lay_out(name, track, &track.ticks.to_string(), &steps, &[])
}

pub(super) fn reference(name: &Option<String>) -> &str {
    name.as_deref().unwrap_or("0")
}

fn ending(track: &Track) -> &'static str {
    if track.repeats { ":" } else { "!" }
}

/// What follows a track's name: one line if it is short, and otherwise whole bars on each line, in braces.
fn lay_out(name: &str, track: &Track, ticks: &str, steps: &[String], comments: &[(usize, &str)]) -> String {
    let head = format!("{} {ticks}", reference(&track.instrument));
    let bars: Vec<String> = steps.chunks(track.bar).map(|bar| bar.join(" ")).collect();

    // A lone bar gets a bar line too where that is the only record of its length.
    let is_odd_bar = track.bar != Track::USUAL_BAR && steps.len() == track.bar;
    let ending = format!("{}{}", if is_odd_bar { "| " } else { "" }, ending(track));
    let one_line = format!("{head} \"{} {ending}\"", bars.join(" | "));
    if comments.is_empty() && bars.len() < 4 && "#words ".len() + name.len() + one_line.len() < LINE_WIDTH {
        return one_line;
    }

    let widest = bars.iter().map(String::len).max().unwrap_or(0) + " | ".len();
    let bars_in_line = 1 << (LINE_WIDTH / widest).clamp(1, 8).ilog2();
    let mut comments = comments.iter().peekable();
    let mut text = format!("{{\n{INDENT}{head}\n");
    for (index, line) in bars.chunks(bars_in_line).enumerate() {
        let end = (index + 1) * bars_in_line * track.bar;
        let is_last = end >= steps.len();
        while let Some((_, comment)) = comments.next_if(|(step, _)| *step < end || is_last) {
            text += &format!("{INDENT}{comment}\n");
        }
        text += &format!("{INDENT}\"{} {}\"\n", line.join(" | "), if is_last { &ending } else { "|" });
    }
    text + "}"
}
