//! Data entries, inline and from a `.g1d` file.

use cartwheel_assembler::{ClosingQuote, Context, Cursor, Outcome, Parser, Span};
use cartwheel_source::decode_image;

use super::Assembler;
use super::storage::Words;
use super::syntax::{Address, Statement, read_address};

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
    /// A word for each character, where `Raw` has one for each byte.
    Characters,
    /// `Image` for a PNG, JPEG or BMP, and `Raw` for any other file.
    ImageOrRaw,
}

type Recipe = (Type, Operation);

const TYPES: [(&str, Type); 3] = [("file", Type::File), ("bytes", Type::Bytes), ("string", Type::String)];
const OPERATIONS: [(&str, Operation); 3] =
    [("raw", Operation::Raw), ("pack", Operation::Pack), ("img", Operation::Image)];

/// The kinds of entry in the first form that `.g1d` files had.
const FIRST_KINDS: [(&str, Recipe); 4] = [
    ("s", (Type::String, Operation::Characters)),
    ("b", (Type::Bytes, Operation::Raw)),
    ("F", (Type::File, Operation::Raw)),
    ("f", (Type::File, Operation::ImageOrRaw)),
];

/// What g1asm fills the last word of `pack` with.
const PADDING: u8 = b'0';

pub(super) struct Entry {
    address: Address,
    recipe: Recipe,
    value: String,
    value_at: Span,
    is_inline: bool,
}

/// `@ADDRESS TYPE OPERATION "VALUE"`. As in g1asm, more may follow on the line.
pub(super) fn read_inline_entry(parser: &mut Parser, sign: Span) -> Outcome {
    let address = read_address(parser)?;
    let recipe = read_recipe(&mut parser.cursor)?;
    let closing = if recipe.0 == Type::String { ClosingQuote::Last } else { ClosingQuote::First };
    let (value, value_at) = parser.cursor.raw_quoted(closing)?;

    let entry = Entry { address, recipe, value: value.to_owned(), value_at, is_inline: true };
    parser.add(sign.to(value_at), Statement::Entry(entry));
    Ok(())
}

/// `ADDRESS: TYPE OPERATION VALUE`, or in the first form `ADDRESS KIND VALUE`.
pub(super) fn read_file_entry(parser: &mut Parser) -> Outcome {
    let start = parser.cursor.start();
    let address = read_address(parser)?;
    let cursor = &mut parser.cursor;
    let recipe = if cursor.eat(":") { read_recipe(cursor)? } else { read_first_kind(cursor)? };

    let (value_start, value) = (cursor.start(), cursor.rest_of_line().trim_end());
    if value.is_empty() {
        return Err(cursor.expected("a value"));
    }
    cursor.take(value.len());

    let entry =
        Entry { address, recipe, value: value.to_owned(), value_at: cursor.since(value_start), is_inline: false };
    parser.add(parser.cursor.since(start), Statement::Entry(entry));
    Ok(())
}

fn read_recipe(cursor: &mut Cursor) -> Outcome<Recipe> {
    Ok((read_choice(cursor, "data type", TYPES)?, read_choice(cursor, "operation", OPERATIONS)?))
}

fn read_choice<T: Copy>(cursor: &mut Cursor, what: &str, choices: [(&str, T); 3]) -> Outcome<T> {
    let names = choices.map(|(name, _)| name);
    let (word, at) = cursor.name(&format!("the {what} ({})", names.join(", ")))?;
    let chosen = choices.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    chosen.map(|(_, choice)| choice).ok_or_else(|| {
        at.error(format!("there is no {what} `{word}`")).help(format!("use {}", names.join(", "))).suggest(word, names)
    })
}

fn read_first_kind(cursor: &mut Cursor) -> Outcome<Recipe> {
    let word = cursor.rest_of_line().split_whitespace().next();
    let Some((kind, recipe)) = FIRST_KINDS.into_iter().find(|(kind, _)| Some(*kind) == word) else {
        let help = "write `ADDRESS: TYPE OPERATION VALUE`, or `ADDRESS KIND VALUE` with a KIND of s, b, f or F";
        return Err(cursor.expected("`:`").help(help));
    };
    cursor.take(kind.len());
    Ok(recipe)
}

impl Assembler<'_> {
    pub(super) fn add_entry(&mut self, context: &mut Context, entry: &Entry) -> Outcome {
        if !entry.is_inline {
            // The data file comes after all the code.
            self.close_blocks(context);
        }
        let placement = self.placement(context, entry.address)?;

        // An entry that fails is placed all the same, so that uses of its name are not reported too.
        let (words, is_image) = self.entry_words(context, entry).unwrap_or_else(|problem| {
            context.complain(problem);
            (Vec::new(), true)
        });
        let side = |index: usize| words.get(index).copied().unwrap_or(1);
        let size = [("width", side(0)), ("height", side(1))];
        let properties = if is_image { &size[..] } else { &[] };
        self.place_words(context, placement, Words::from(words), properties, context.statement()).map(drop)
    }

    /// An entry's words, and whether they are an image's.
    fn entry_words(&self, context: &mut Context, entry: &Entry) -> Outcome<(Vec<i32>, bool)> {
        let (&Entry { recipe: (kind, operation), value_at: at, .. }, value) = (entry, entry.value.as_str());
        let bytes = match kind {
            Type::File => context.read_file(value, at)?.bytes,
            Type::Bytes => from_hex(value).ok_or_else(|| at.error("expected pairs of hexadecimal digits"))?,
            Type::String => value.into(),
        };

        let is_image = operation == Operation::Image || operation == Operation::ImageOrRaw && is_picture(value, &bytes);
        let mut words = match operation {
            _ if is_image => self.image_words(&bytes, value, at)?,
            Operation::Pack => bytes.chunks(4).map(pack).collect(),
            Operation::Characters => value.chars().map(|character| character as i32).collect(),
            _ => {
                self.storage.check_room(bytes.len(), at)?;
                bytes.iter().map(|&byte| byte.into()).collect()
            }
        };
        if kind == Type::String {
            words.insert(0, words.len() as i32);
        }
        Ok((words, is_image))
    }

    fn image_words(&self, bytes: &[u8], value: &str, at: Span) -> Outcome<Vec<i32>> {
        let image = decode_image(bytes).map_err(|cause| at.error(format!("cannot use `{value:.200}`: {cause}")))?;
        self.storage.check_room(image.pixels().len(), at)?;
        let pixels = image.pixels().map(|pixel| i32::from_le_bytes([pixel[0], pixel[1], pixel[2], 0]));
        Ok([image.width() as i32, image.height() as i32].into_iter().chain(pixels).collect())
    }
}

/// Whether a file is a PNG, JPEG or BMP. A BMP's two letters could begin any file, so it goes by its name alone.
fn is_picture(path: &str, bytes: &[u8]) -> bool {
    let extension = path.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
    matches!(extension.as_deref(), Some("png" | "jpg" | "jpeg" | "bmp"))
        || bytes.starts_with(b"\x89PNG\r\n\x1a\n")
        || bytes.starts_with(b"\xff\xd8\xff")
}

fn pack(bytes: &[u8]) -> i32 {
    i32::from_be_bytes(std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(PADDING)))
}

fn from_hex(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let pairs = text.split_whitespace().flat_map(|group| group.as_bytes().chunks(2));
    pairs.map(|pair| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8)).collect()
}
