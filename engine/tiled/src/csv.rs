//! A grid of numbers as text, from Tiled's export or from a spreadsheet.

use std::ops::Range;

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

use crate::{Cell, MAX_FILE_BYTES};

/// No tileset has this many tiles, so a larger number is something other than a tile with flips.
const MOST_TILES: u32 = 1 << 20;
const NO_TILE: i32 = -1;

/// Rows of whole numbers. Commas, semicolons, tabs or blanks separate them, and `#` with a blank starts a comment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CsvMap {
    /// How many numbers a row has.
    pub width: usize,
    /// Row by row. Tiled's export counts tiles from 0, and has -1 for none.
    pub numbers: Vec<i32>,
    file: SourceFile,
}

/// A line that has cells, without its comment.
struct Row<'a> {
    text: &'a str,
    separator: Option<char>,
}

impl CsvMap {
    /// Reads a file, reporting every cell that is no number and every row of another length.
    pub fn read(file: &SourceFile) -> Result<Self, Diagnostics> {
        if file.text().len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            let message = format!("cannot use `{}`: it is larger than the limit of {limit} MiB", file.name());
            return Err(Diagnostic::error(message).into());
        }

        let mut map = Self { width: 0, numbers: Vec::new(), file: file.clone() };
        let mut problems = Diagnostics::default();
        for row in rows(file) {
            let before = map.numbers.len();
            for cell in row.cells() {
                let number = whole_number(cell);
                if number.is_none() && !problems.is_full() {
                    let found = if cell.is_empty() { "an empty cell".to_owned() } else { format!("`{cell:.40}`") };
                    let problem = Diagnostic::error(format!("expected a tile's number, found {found}"));
                    problems.push(problem.at(file, file.span_of(cell)));
                }
                map.numbers.push(number.unwrap_or(0));
            }

            let width = map.numbers.len() - before;
            if before == 0 {
                map.width = width;
            } else if width != map.width && !problems.is_full() {
                let problem = Diagnostic::error(format!("this row has {width} cells, but the first has {}", map.width));
                problems.push(problem.at(file, file.span_of(row.text)));
            }
        }
        problems.finish(map).map(|(map, _)| map)
    }

    /// How many rows there are.
    pub fn height(&self) -> usize {
        self.numbers.len().checked_div(self.width).unwrap_or(0)
    }

    /// The numbers as cells of a map whose first tile is 1, with the flips that Tiled's export has in their top bits.
    ///
    /// `None` for a table of other numbers, such as -5, whose top bits mean nothing of the kind.
    pub fn cells(&self) -> Option<Vec<Cell>> {
        self.numbers.iter().map(|&number| Self::cell_of(number)).collect()
    }

    /// The cell that one number stands for, if any.
    pub fn cell_of(number: i32) -> Option<Cell> {
        let exported = Cell(number as u32);
        match number {
            NO_TILE => Some(Cell::EMPTY),
            _ => (exported.number() < MOST_TILES).then(|| exported.with_number(exported.number() + 1)),
        }
    }

    /// The number that Tiled's export has for a cell.
    pub fn number_of(cell: Cell) -> i32 {
        if cell.is_empty() { NO_TILE } else { cell.with_number(cell.number() - 1).0 as i32 }
    }

    /// The file with the numbers as they are now. Comments stay, and so does the spelling of each unchanged number.
    pub fn to_text(&self) -> String {
        let old_rows: Vec<Row<'_>> = rows(&self.file).collect();
        let separator = old_rows.first().map_or(',', Row::separator_for_writing);
        let mut new_rows = self.numbers.chunks(self.width.max(1));

        let old = self.file.text();
        let (mut text, mut copied) = (String::new(), 0);
        let mut replace = |text: &mut String, span: Range<usize>, new: &str| {
            text.extend([&old[copied..span.start], new]);
            copied = span.end;
        };

        for row in &old_rows {
            let numbers = new_rows.next().unwrap_or_default();
            if row.cells().count() != numbers.len() {
                replace(&mut text, self.file.span_of(row.text), &joined(numbers, separator));
                continue;
            }
            for (cell, &number) in row.cells().zip(numbers) {
                if whole_number(cell) != Some(number) {
                    replace(&mut text, self.file.span_of(cell), &number.to_string());
                }
            }
        }
        replace(&mut text, old.len()..old.len(), "");

        // Rows that were cut off leave their line ends behind.
        if self.height() != old_rows.len() && !text.is_empty() {
            text.truncate(text.trim_end_matches('\n').len());
            text.push('\n');
        }
        text.extend(new_rows.map(|numbers| joined(numbers, separator) + "\n"));
        text
    }
}

/// Every cell is a number, so no quoting can hide a separator, and any of the usual ones will do.
fn rows(file: &SourceFile) -> impl Iterator<Item = Row<'_>> {
    file.lines().filter_map(|(_, line)| {
        // A comment's mark has a blank after it, unlike a spreadsheet's `#REF!`.
        let text = line.split("# ").next().unwrap_or_default().trim_end_matches([',', ';', '\t', ' ', '#']);
        let separator = [';', ',', '\t'].into_iter().find(|&separator| text.trim_start().contains(separator));
        (!text.is_empty() && !text.starts_with("sep=")).then_some(Row { text, separator })
    })
}

impl<'a> Row<'a> {
    fn cells(&self) -> impl Iterator<Item = &'a str> {
        let cells = self.text.split(self.separator.unwrap_or(' '));
        cells
            .filter(|cell| self.separator.is_some() || !cell.is_empty())
            .map(|cell| cell.trim().trim_matches('"').trim())
    }

    fn separator_for_writing(&self) -> char {
        self.separator.unwrap_or(if self.text.trim().contains(' ') { ' ' } else { ',' })
    }
}

fn joined(numbers: &[i32], separator: char) -> String {
    numbers.iter().map(i32::to_string).collect::<Vec<_>>().join(&separator.to_string())
}

/// Also takes `3.0`, as programs that keep every cell as a float write it, and a flipped tile without its sign.
fn whole_number(cell: &str) -> Option<i32> {
    let number: f64 = cell.parse().ok()?;
    if f64::from(number as i32) == number {
        return Some(number as i32);
    }
    let unsigned = number as u32;
    (f64::from(unsigned) == number && Cell(unsigned).number() < MOST_TILES).then_some(unsigned as i32)
}
