//! Data entries, inline and from a `.g1d` file.

use cartwheel_source::{SourceFile, decode_image};

use super::Assembler;
use super::cursor::Cursor;
use super::report::{Parsed, Span};
use super::storage::{Placement, Words};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    File,
    Bytes,
    String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Raw,
    Pack,
    Image,
}

const TYPES: [(&str, Type); 3] = [("file", Type::File), ("bytes", Type::Bytes), ("string", Type::String)];
const OPERATIONS: [(&str, Operation); 3] =
    [("raw", Operation::Raw), ("pack", Operation::Pack), ("img", Operation::Image)];

/// What g1a fills the last word of `pack` with.
const PADDING: u8 = b'0';

impl Assembler<'_> {
    /// `@ADDRESS TYPE OPERATION "VALUE"`
    pub(super) fn inline_entry(&mut self, cursor: &mut Cursor) -> Parsed {
        let start = cursor.start();
        cursor.eat("@");
        let placement = self.placement(cursor)?;
        let (kind, operation) = self.recipe(cursor)?;
        let value = quoted_value(cursor, kind == Type::String)?;
        self.add_entry(placement, (kind, operation), value, cursor.since(start))
    }

    pub(super) fn read_data_file(&mut self, file: &SourceFile) {
        let whole = Span::new(self.report.add_file(file), 0..file.text().len());
        let mut cursor = Cursor::new(file.text(), whole, false);
        while !self.report.is_halted {
            if cursor.peek().is_some()
                && let Err(problem) = self.file_entry(&mut cursor)
            {
                self.complain(problem);
            }
            if !cursor.next_line() {
                break;
            }
        }
    }

    /// `ADDRESS: TYPE OPERATION VALUE`
    fn file_entry(&mut self, cursor: &mut Cursor) -> Parsed {
        let start = cursor.start();
        let placement = self.placement(cursor)?;
        cursor.expect(":").map_err(|problem| problem.help("write `ADDRESS: TYPE OPERATION VALUE`"))?;
        let recipe = self.recipe(cursor)?;
        let value_start = cursor.start();
        let value = cursor.take(cursor.rest_of_line().trim_end().len());
        if value.is_empty() {
            return Err(cursor.expected("a value"));
        }
        self.add_entry(placement, recipe, (value, cursor.since(value_start)), cursor.since(start))
    }

    fn recipe(&self, cursor: &mut Cursor) -> Parsed<(Type, Operation)> {
        Ok((self.choice(cursor, "data type", TYPES)?, self.choice(cursor, "operation", OPERATIONS)?))
    }

    fn choice<T: Copy>(&self, cursor: &mut Cursor, what: &str, choices: [(&str, T); 3]) -> Parsed<T> {
        let names = choices.map(|(name, _)| name);
        let (word, at) = cursor.expect_word(&format!("the {what} ({})", names.join(", ")))?;
        choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, choice)| *choice).ok_or_else(|| {
            let problem = at.error(format!("there is no {what} `{word}`")).help(format!("use {}", names.join(", ")));
            self.report.suggest(problem, word, names)
        })
    }

    fn add_entry(&mut self, placement: Placement, recipe: (Type, Operation), value: (&str, Span), at: Span) -> Parsed {
        // An entry that fails is placed all the same, so that uses of its name are not reported too.
        let words = self.entry_words(recipe, value).unwrap_or_else(|problem| {
            self.complain(problem);
            Vec::new()
        });
        let side = |index: usize| words.get(index).copied().unwrap_or(1);
        let size = [("width", side(0)), ("height", side(1))];
        let properties = if recipe.1 == Operation::Image { &size[..] } else { &[] };
        self.place_words(placement, Words::from(words), properties, at)
    }

    fn entry_words(&mut self, (kind, operation): (Type, Operation), (value, at): (&str, Span)) -> Parsed<Vec<i32>> {
        let bytes = match kind {
            Type::File => self.fetch(value, at)?.bytes,
            Type::Bytes => from_hex(value).ok_or_else(|| at.error("expected pairs of hexadecimal digits"))?,
            Type::String => value.into(),
        };
        let mut words = match operation {
            Operation::Raw => {
                self.reserve_words(bytes.len(), at)?;
                bytes.iter().map(|&byte| byte.into()).collect()
            }
            Operation::Pack => bytes.chunks(4).map(pack).collect(),
            Operation::Image => self.image_words(&bytes, (value, at))?,
        };
        if kind == Type::String {
            words.insert(0, words.len() as i32);
        }
        Ok(words)
    }

    fn image_words(&mut self, bytes: &[u8], (value, at): (&str, Span)) -> Parsed<Vec<i32>> {
        let image = decode_image(bytes).map_err(|cause| at.error(format!("cannot use `{value:.200}`: {cause}")))?;
        self.reserve_words(image.pixels().len(), at)?;
        let pixels = image.pixels().map(|pixel| i32::from_le_bytes([pixel[0], pixel[1], pixel[2], 0]));
        Ok([image.width() as i32, image.height() as i32].into_iter().chain(pixels).collect())
    }
}

/// Text in quotes of any of three kinds, with no escapes.
///
/// It ends at a quote that only a comment follows: the last such with `is_greedy`, as in g1a, else the first.
pub(super) fn quoted_value<'a>(cursor: &mut Cursor<'a>, is_greedy: bool) -> Parsed<(&'a str, Span)> {
    let start = cursor.start();
    let quote = cursor.peek().filter(|next| "\"'`".contains(*next)).ok_or_else(|| cursor.expected("a quoted value"))?;
    cursor.take(1);
    let rest = cursor.rest_of_line();
    let mut ends = (rest.match_indices(quote).map(|(at, _)| at))
        .filter(|&at| rest[at + 1..].trim_start().chars().next().is_none_or(|next| next == ';'));
    let end = if is_greedy { ends.next_back() } else { ends.next() }.or_else(|| rest.rfind(quote));
    let value = cursor.take(end.ok_or_else(|| cursor.since(start).error("the closing quote is missing"))?);
    cursor.take(1);
    Ok((value, cursor.since(start)))
}

fn pack(bytes: &[u8]) -> i32 {
    i32::from_be_bytes(std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(PADDING)))
}

fn from_hex(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let pairs = text.split_whitespace().flat_map(|group| group.as_bytes().chunks(2));
    pairs.map(|pair| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8)).collect()
}
