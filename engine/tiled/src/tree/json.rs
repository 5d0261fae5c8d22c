//! JSON to nodes and back. `serde_json::Value` would sort the keys, and take 32 bytes for each cell.

use std::borrow::Cow;
use std::fmt;

use cartwheel_source::SourceFile;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{Node, SyntaxError, Value};

/// The parser limits how deep values nest.
pub fn parse(file: &SourceFile) -> Result<Node, SyntaxError> {
    let mut parser = serde_json::Deserializer::from_str(file.text());
    let parsed = Builder(file).deserialize(&mut parser).and_then(|value| parser.end().map(|()| value));
    match parsed {
        Ok(Value::Node(root)) => Ok(root),
        Ok(_) => Err(SyntaxError::new(0, "it is no object".to_owned())),
        Err(error) => Err(SyntaxError::new(
            file.line_span(error.line()).start + error.column().saturating_sub(1),
            error.to_string(),
        )),
    }
}

#[derive(Clone, Copy)]
struct Builder<'a>(&'a SourceFile);

/// A key without escapes is a slice of the file, which tells where its object lies.
#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(Value::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Number(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(Value::Number(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(serde_json::Number::from_f64(number).map_or(Value::Null, Value::Number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.to_owned()))
    }

    /// A list stays one of cells for as long as it holds nothing else.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let (mut cells, mut items) = (Vec::new(), Vec::new());
        while let Some(item) = list.next_element_seed(self)? {
            let whole = if let Value::Number(number) = &item { number.as_u64() } else { None };
            match whole.and_then(|whole| u32::try_from(whole).ok()) {
                Some(cell) if items.is_empty() => cells.push(cell),
                _ => {
                    items.extend(cells.drain(..).map(|cell| Value::Number(cell.into())));
                    items.push(item);
                }
            }
        }
        Ok(if cells.is_empty() { Value::List(items) } else { Value::Cells(cells, usize::MAX) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Value, A::Error> {
        let mut node = Node::default();
        while let Some(Key(key)) = object.next_key()? {
            if let (Cow::Borrowed(key), 0) = (&key, node.at) {
                node.at = self.0.span_of(key).start;
            }
            node.entries.push((key.into_owned(), object.next_value_seed(self)?));
        }
        Ok(Value::Node(node))
    }
}

pub fn write(root: &Node) -> String {
    let mut text = String::new();
    write_object(&mut text, root, 0);
    text + "\n"
}

fn write_object(text: &mut String, node: &Node, depth: usize) {
    let entries = node.entries.iter().filter(|(_, value)| *value != Value::Gap);
    write_lines(text, ['{', '}'], depth, entries, |text, (key, value)| {
        *text += &format!("{}: ", serde_json::Value::from(key.as_str()));
        write_value(text, value, depth + 1);
    });
}

fn write_value(text: &mut String, value: &Value, depth: usize) {
    match value {
        Value::Flag(flag) => *text += &flag.to_string(),
        Value::Number(number) => *text += &number.to_string(),
        Value::Text(string) => *text += &serde_json::Value::from(string.as_str()).to_string(),
        Value::Cells(cells, width) => write_lines(text, ['[', ']'], depth, cells.chunks(*width), |text, row| {
            crate::encoding::write_row(text, row);
        }),
        Value::List(items) => write_lines(text, ['[', ']'], depth, items, |text, item| {
            write_value(text, item, depth + 1);
        }),
        Value::Node(node) => write_object(text, node, depth),
        Value::Null | Value::Body(_) | Value::Markup(_) | Value::Gap => *text += "null",
    }
}

/// Items between brackets, a line each.
fn write_lines<T>(
    text: &mut String,
    [open, close]: [char; 2],
    depth: usize,
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut String, T),
) {
    let indent = "  ".repeat(depth);
    let mut is_empty = true;

    text.push(open);
    for item in items {
        text.extend([if is_empty { "\n  " } else { ",\n  " }, &indent]);
        write_item(text, item);
        is_empty = false;
    }
    if !is_empty {
        text.extend(["\n", &indent]);
    }
    text.push(close);
}
