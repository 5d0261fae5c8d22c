//! One tree for both of Tiled's syntaxes.
//!
//! An XML element and a JSON object are each a list of named values in the file's order. Tiled gives most things the
//! same name in both, so one reader serves the two. A writer starts from the node that was read and changes only the
//! values that differ, which keeps the order, the spelling and everything unknown.

mod json;
mod reader;
mod xml;

use std::sync::Arc;

pub(crate) use reader::{Parsed, Reader};

/// The two ways in which Tiled writes its files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    /// `.tmx`, `.tsx` and `.tx`.
    #[default]
    Xml,
    /// `.tmj`, `.tsj`, `.tj` and `.json`.
    Json,
}

impl Syntax {
    /// The syntax that a text begins in, if either.
    pub fn of(text: &str) -> Option<Self> {
        match text.trim_start().chars().next()? {
            '<' => Some(Self::Xml),
            '{' => Some(Self::Json),
            _ => None,
        }
    }

    /// The first for XML and the second for JSON.
    pub(crate) fn pick<T>(self, xml: T, json: T) -> T {
        if self == Self::Xml { xml } else { json }
    }

    /// A whole file. JSON has no place for the root's name.
    pub(crate) fn write(self, name: &str, root: &Node, surroundings: &Surroundings) -> String {
        match self {
            Self::Xml => xml::write(name, root, surroundings),
            Self::Json => json::write(root),
        }
    }
}

/// Why a text is no XML or JSON.
pub(crate) struct SyntaxError {
    /// The place in the text.
    at: usize,
    cause: String,
}

impl SyntaxError {
    fn new(at: usize, cause: String) -> Self {
        Self { at, cause }
    }
}

/// The text before and after an XML file's root, such as a licence in a comment.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Surroundings {
    before: String,
    after: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Node {
    /// Where it begins in the file's text.
    pub at: usize,
    pub entries: Vec<(String, Value)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Null,
    Flag(bool),
    Number(serde_json::Number),
    /// A JSON string or an XML attribute.
    Text(String),
    /// A layer's cells as a JSON list or as `<tile>` elements, with how many make a row.
    Cells(Vec<u32>, usize),
    List(Vec<Value>),
    Node(Node),
    /// Text inside an XML element.
    Body(String),
    /// An XML comment or processing instruction, with its brackets.
    Markup(String),
    /// Where children were taken out, to be put back.
    Gap,
}

impl Value {
    fn is_scalar(&self) -> bool {
        matches!(self, Self::Flag(_) | Self::Number(_) | Self::Text(_))
    }

    pub fn to_text(&self) -> Option<String> {
        match self {
            Self::Flag(flag) => Some(flag.to_string()),
            Self::Number(number) => Some(number.to_string()),
            Self::Text(text) => Some(text.clone()),
            _ => None,
        }
    }

    pub fn to_number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => number.as_f64(),
            Self::Text(text) => text.trim().parse().ok().filter(|number: &f64| number.is_finite()),
            _ => None,
        }
    }

    pub fn to_flag(&self) -> Option<bool> {
        match self.to_text()?.trim() {
            "1" | "true" => Some(true),
            "0" | "false" => Some(false),
            _ => None,
        }
    }

    /// A whole number is written without a point.
    pub fn number(number: f64) -> Self {
        if number as i64 as f64 == number {
            return Self::Number((number as i64).into());
        }
        serde_json::Number::from_f64(number).map_or(Self::Null, Self::Number)
    }
}

impl Node {
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// An attribute, though a child may have the same name.
    pub fn scalar(&self, key: &str) -> Option<&Value> {
        self.entries.iter().find(|(name, value)| name == key && value.is_scalar()).map(|(_, value)| value)
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.scalar(key)?.to_text()
    }

    /// The text inside an XML element.
    pub fn body(&self) -> String {
        let pieces = self.entries.iter().map(|(_, value)| if let Value::Body(text) = value { text } else { "" });
        pieces.collect()
    }

    /// The XML elements of this name, or the objects in the JSON list of this name.
    pub fn children(&self, key: &str) -> impl Iterator<Item = &Node> {
        let values = self.entries.iter().filter(move |(name, _)| name == key).flat_map(|(_, value)| match value {
            Value::List(items) => items.as_slice(),
            value => std::slice::from_ref(value),
        });
        values.filter_map(|value| if let Value::Node(node) = value { Some(node) } else { None })
    }

    pub fn child(&self, key: &str) -> Option<&Node> {
        self.children(key).next()
    }

    /// Takes out the children with any of these names, and leaves a gap under the first name.
    pub fn take_children(&mut self, keys: &[&str]) -> Vec<(String, Node)> {
        let is_nodes = |items: &[Value]| items.iter().all(|item| matches!(item, Value::Node(_)));
        let mut taken = Vec::new();
        let mut has_gap = false;

        for (key, value) in std::mem::take(&mut self.entries) {
            let is_wanted = keys.contains(&key.as_str());
            let items = match value {
                Value::List(items) if is_wanted && is_nodes(&items) => items,
                Value::Node(_) if is_wanted => vec![value],
                _ => {
                    self.entries.push((key, value));
                    continue;
                }
            };
            for item in items {
                if let Value::Node(node) = item {
                    taken.push((key.clone(), node));
                }
            }
            if !std::mem::replace(&mut has_gap, true) {
                self.entries.push((keys[0].to_owned(), Value::Gap));
            }
        }
        taken
    }

    /// Fills the gap under `key`, or else goes at the end: in XML with elements, and in JSON with a list.
    pub fn put_children(&mut self, syntax: Syntax, key: &str, children: Vec<(&str, Node)>) {
        let gap = self.entries.iter().position(|(name, value)| name == key && *value == Value::Gap);
        let place = gap.map_or(self.entries.len()..self.entries.len(), |gap| gap..gap + 1);
        let children = children.into_iter().map(|(name, node)| (name.to_owned(), Value::Node(node)));

        let entries = match syntax {
            Syntax::Xml => children.collect(),
            Syntax::Json => vec![(key.to_owned(), Value::List(children.map(|(_, node)| node).collect()))],
        };
        self.entries.splice(place, entries);
    }

    /// Makes a gap before all else, unless there is one under this name.
    pub fn make_gap_at_start(&mut self, key: &str) {
        if self.get(key).is_none() {
            self.entries.insert(0, (key.to_owned(), Value::Gap));
        }
    }

    pub fn remove(&mut self, key: &str) -> Option<Value> {
        let index = self.entries.iter().position(|(name, _)| name == key)?;
        Some(self.entries.remove(index).1)
    }

    pub fn set(&mut self, key: &str, value: Value) {
        match self.entries.iter_mut().find(|(name, _)| name == key) {
            Some((_, old)) => *old = value,
            None => self.entries.push((key.to_owned(), value)),
        }
    }

    pub fn with(mut self, key: &str, value: Value) -> Self {
        self.set(key, value);
        self
    }

    pub fn with_text(self, key: &str, text: &str) -> Self {
        self.with(key, Value::Text(text.to_owned()))
    }

    pub fn with_number(self, key: &str, number: impl Into<f64>) -> Self {
        self.with(key, Value::number(number.into()))
    }

    /// Sets text, unless the node says so already. Leaving it out says that it is empty.
    pub fn update_text(&mut self, key: &str, text: &str) {
        if self.text(key).unwrap_or_default() != text {
            self.set(key, Value::Text(text.to_owned()));
        }
    }

    /// Sets a number, unless the node says so already. Leaving it out says `default`.
    pub fn update_number(&mut self, key: &str, number: impl Into<f64>, default: f64) {
        let number = number.into();
        if self.scalar(key).and_then(Value::to_number).unwrap_or(default) != number {
            self.set(key, Value::number(number));
        }
    }

    /// Sets a flag, unless the node says so already. Leaving it out says `default`.
    pub fn update_flag(&mut self, key: &str, flag: bool, default: bool) {
        if self.scalar(key).and_then(Value::to_flag).unwrap_or(default) != flag {
            self.set(key, Value::Flag(flag));
        }
    }
}

/// The node that a part of a map was read from. It plays no part in comparisons.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kept(Option<(Syntax, Arc<Node>)>);

impl Kept {
    pub fn new(syntax: Syntax, node: Node) -> Self {
        Self(Some((syntax, Arc::new(node))))
    }

    pub fn node(&self) -> Option<&Node> {
        self.0.as_ref().map(|(_, node)| node.as_ref())
    }

    /// The node to start writing from. There is none for a new part, or for one out of a file in the other syntax.
    pub fn copy_for(&self, syntax: Syntax) -> Option<Node> {
        self.0.as_ref().filter(|(own, _)| *own == syntax).map(|(_, node)| Node::clone(node))
    }
}

impl PartialEq for Kept {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
