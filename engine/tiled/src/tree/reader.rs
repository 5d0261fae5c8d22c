//! Taking typed values out of nodes, with errors that point into the file.

use std::fmt::Display;

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

use super::{Node, Surroundings, Syntax, SyntaxError, Value, json, xml};
use crate::MAX_FILE_BYTES;

pub(crate) type Parsed<T> = Result<T, Diagnostics>;

/// Positions and sizes stay so far inside 32 bits that sums of a few cannot overflow.
const LARGEST_COORDINATE: f64 = (1 << 28) as f64;

/// The file that nodes come from.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub file: &'a SourceFile,
    pub syntax: Syntax,
}

impl<'a> Reader<'a> {
    /// Parses a file whose root should be `expected`: a map, a tileset or a template.
    pub fn parse(file: &'a SourceFile, expected: &str) -> Parsed<(Self, Node, Surroundings)> {
        let reader = Self { file, syntax: Syntax::of(file.text()).unwrap_or_default() };
        if file.text().len() > MAX_FILE_BYTES {
            return Err(reader.refusal(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)).into());
        }

        let parsed = match Syntax::of(file.text()) {
            Some(Syntax::Xml) => xml::parse(file),
            Some(Syntax::Json) => json::parse(file).map(|root| {
                let kind = root.text("type").unwrap_or_else(|| expected.to_owned());
                (kind, root, Surroundings::default())
            }),
            None => Err(SyntaxError::new(0, "it is neither XML nor JSON".to_owned())),
        };
        let (kind, root, surroundings) = parsed.map_err(|SyntaxError { at, cause }| {
            reader.error_at(at, format!("it is not a Tiled {expected}: {cause}"))
        })?;

        if kind != expected {
            return Err(reader.error(&root, format!("it is a `{kind:.40}`, not a Tiled {expected}")));
        }
        Ok((reader, root, surroundings))
    }

    pub fn refusal(&self, cause: impl Display) -> Diagnostic {
        Diagnostic::error(format!("cannot use `{}`: {cause}", self.file.name()))
    }

    pub fn error(&self, node: &Node, cause: impl Display) -> Diagnostics {
        self.error_at(node.at, cause)
    }

    fn error_at(&self, at: usize, cause: impl Display) -> Diagnostics {
        let text = self.file.text();
        let start = text.floor_char_boundary(at);
        self.refusal(cause).at(self.file, start..text.ceil_char_boundary(start + 1)).into()
    }

    /// A value that may be left out, but must have the right shape if it is there.
    fn typed<T>(&self, node: &Node, key: &str, shape: &str, read: impl Fn(&Value) -> Option<T>) -> Parsed<Option<T>> {
        let Some(value) = node.scalar(key) else { return Ok(None) };
        let found = || value.to_text().unwrap_or_default();
        read(value).map(Some).ok_or_else(|| self.error(node, format!("`{key}` must be {shape}, not `{:.40}`", found())))
    }

    pub fn number(&self, node: &Node, key: &str) -> Parsed<Option<f64>> {
        self.typed(node, key, "a number within 268 million of 0", |value| {
            value.to_number().filter(|number| number.abs() <= LARGEST_COORDINATE)
        })
    }

    pub fn integer(&self, node: &Node, key: &str) -> Parsed<Option<i32>> {
        self.typed(node, key, "a whole number within 268 million of 0", |value| {
            let number = value.to_number().filter(|number| number.fract() == 0.0)?;
            (number.abs() <= LARGEST_COORDINATE).then_some(number as i32)
        })
    }

    /// A size or a count.
    pub fn size(&self, node: &Node, key: &str) -> Parsed<Option<u32>> {
        self.typed(node, key, "a whole number from 0 to 268 million", |value| {
            let number = value.to_number().filter(|number| number.fract() == 0.0)?;
            (0.0..=LARGEST_COORDINATE).contains(&number).then_some(number as u32)
        })
    }

    /// A tile's number with its flips.
    pub fn bits(&self, node: &Node, key: &str) -> Parsed<Option<u32>> {
        self.typed(node, key, "a tile's number", |value| {
            value.to_number().filter(|&number| f64::from(number as u32) == number).map(|number| number as u32)
        })
    }

    pub fn flag(&self, node: &Node, key: &str) -> Parsed<Option<bool>> {
        self.typed(node, key, "true or false", Value::to_flag)
    }
}
