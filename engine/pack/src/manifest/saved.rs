//! The keys `id` and `saved`.

use std::ops::Range;

use cartwheel_source::Diagnostic;
use toml_edit::{InlineTable, Value};

use super::reader::{Checker, Entry, entries};

const KEYS: [&str; 3] = ["name", "at", "length"];
const SHAPE: &str = "a list of names, such as [\"best\", { name = \"scores\", length = 8 }]";

/// One item of `saved`.
pub struct SavedName {
    pub name: String,
    /// Its first cell, for a program that has no such name.
    pub at: Option<u32>,
    /// Its cells, in place of as many as the source gives it.
    pub length: Option<u32>,
    pub span: Range<usize>,
}

pub fn read_id(checker: &mut Checker<'_>, entry: &Entry<'_>) -> Option<String> {
    let id = checker.text(entry)?.trim();
    let is_one_line = !id.is_empty() && !id.contains(char::is_control);
    checker.expect(entry, "one line of text, such as \"space-rocks\"", is_one_line.then(|| id.to_owned()))
}

pub fn read(checker: &mut Checker<'_>, entry: &Entry<'_>) -> Vec<SavedName> {
    let mut names: Vec<SavedName> = Vec::new();
    for value in checker.expect(entry, SHAPE, entry.item.as_array()).into_iter().flatten() {
        let span = value.span().unwrap_or_else(|| entry.value_span());
        let mut item = SavedName { name: String::new(), at: None, length: None, span };
        match value {
            Value::String(name) => item.name = name.value().clone(),
            Value::InlineTable(table) => read_table(checker, table, &mut item),
            _ => {}
        }

        // A recording holds a name as one word.
        if item.name.is_empty() || item.name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '#') {
            checker.report(item.span, Diagnostic::error(format!("`saved` must be {SHAPE}")));
        } else if names.iter().any(|other| other.name == item.name) {
            checker.report(item.span, Diagnostic::error(format!("`{}` is saved twice", item.name)));
        } else {
            names.push(item);
        }
    }
    names
}

fn read_table(checker: &mut Checker<'_>, table: &InlineTable, item: &mut SavedName) {
    for entry in entries(table) {
        let number = entry.item.as_integer().and_then(|number| u32::try_from(number).ok());
        match entry.key {
            "name" => item.name = checker.text(&entry).unwrap_or_default().to_owned(),
            "at" => item.at = checker.expect(&entry, "an address or a register's number", number),
            "length" => item.length = checker.expect(&entry, "a count from 1 up", number.filter(|&count| count > 0)),
            key => checker.unknown(entry.key_span.clone(), "key", key, &KEYS),
        }
    }
}
