//! The custom properties of maps, layers, tiles and objects.

use crate::tree::{Kept, Node, Syntax, Value};

/// A named value that the author added.
#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: PropertyValue,
    kept: Kept,
}

/// A property's value, by Tiled's types.
#[derive(Clone, Debug, PartialEq)]
pub enum PropertyValue {
    /// A `string`, which is also what a property without a type is.
    Text(String),
    /// An `int`.
    Int(i64),
    /// A `float`.
    Float(f64),
    /// A `bool`.
    Flag(bool),
    /// A `color`, as `#aarrggbb`; empty if it is unset.
    Colour(String),
    /// A `file`.
    File(String),
    /// The id of an `object`; 0 for none.
    Object(u32),
    /// The members of a `class` that differ from their defaults. They are written back as they were read.
    Members(Vec<Property>),
    /// A list, or a value that does not suit its type. It is written back as it was read.
    Other,
}

impl Property {
    /// A new property.
    pub fn new(name: impl Into<String>, value: PropertyValue) -> Self {
        Self { name: name.into(), value, kept: Kept::default() }
    }

    fn read(node: &Node, syntax: Syntax) -> Self {
        // XML has text of several lines inside the element.
        let body = Value::Text(node.body());
        let kind = node.text("type").unwrap_or_default();
        let value = match (syntax, kind.as_str()) {
            (Syntax::Xml, "class") => PropertyValue::Members(read_all(node, syntax)),
            _ => PropertyValue::read(&kind, node.get("value").unwrap_or(&body)),
        };
        Self { name: node.text("name").unwrap_or_default(), value, kept: Kept::new(syntax, node.clone()) }
    }

    fn write(&self, syntax: Syntax) -> Node {
        let kept = self.kept.copy_for(syntax);
        let is_unchanged = kept.as_ref().is_some_and(|node| Self::read(node, syntax).value == self.value);
        let mut node = kept.unwrap_or_default().with_text("name", &self.name);
        if is_unchanged {
            return node;
        }

        let (kind, value) = match &self.value {
            PropertyValue::Text(text) => ("string", Value::Text(text.clone())),
            PropertyValue::Int(number) => ("int", Value::Number((*number).into())),
            PropertyValue::Float(number) => ("float", Value::number(*number)),
            // Unlike an attribute, this is `true` or `false` in XML too.
            PropertyValue::Flag(flag) => ("bool", syntax.pick(Value::Text(flag.to_string()), Value::Flag(*flag))),
            PropertyValue::Colour(colour) => ("color", Value::Text(colour.clone())),
            PropertyValue::File(path) => ("file", Value::Text(path.clone())),
            PropertyValue::Object(id) => ("object", Value::Number((*id).into())),
            PropertyValue::Members(_) | PropertyValue::Other => ("string", Value::Text(String::new())),
        };
        if node.text("type").as_deref().unwrap_or("string") != kind {
            node.remove("propertytype");
        }
        node.entries.retain(|(_, value)| !matches!(value, Value::Body(_) | Value::Node(_)));
        node.with_text("type", kind).with("value", value)
    }
}

impl PropertyValue {
    /// Without a `kind`, a JSON value's own type counts.
    fn read(kind: &str, value: &Value) -> Self {
        let whole = value.to_number().filter(|number| number.fract() == 0.0);
        let typed = match (kind, value) {
            ("int", _) => whole.map(|number| Self::Int(number as i64)),
            ("", Value::Number(_)) if whole.is_some() => whole.map(|number| Self::Int(number as i64)),
            ("float", _) | ("", Value::Number(_)) => value.to_number().map(Self::Float),
            ("bool", _) | ("", Value::Flag(_)) => value.to_flag().map(Self::Flag),
            ("color", _) => value.to_text().map(Self::Colour),
            ("file", _) => value.to_text().map(Self::File),
            ("object", _) => whole.map(|id| Self::Object(id as u32)),
            ("class" | "", Value::Node(members)) => Some(Self::Members(read_plain(members, None))),
            ("string" | "", _) => value.to_text().map(Self::Text),
            _ => None,
        };
        typed.unwrap_or(Self::Other)
    }
}

/// The properties of whatever `owner` stands for.
pub(crate) fn read_all(owner: &Node, syntax: Syntax) -> Vec<Property> {
    let read = |node| Property::read(node, syntax);
    match (syntax, owner.get("properties")) {
        (Syntax::Xml, _) => owner.children("properties").flat_map(|list| list.children("property")).map(read).collect(),
        (Syntax::Json, Some(Value::Node(values))) => read_plain(values, owner.child("propertytypes")),
        (Syntax::Json, _) => owner.children("properties").map(read).collect(),
    }
}

/// A JSON object of names and values: a class's members, or any properties before Tiled 1.2.
pub(crate) fn read_plain(values: &Node, kinds: Option<&Node>) -> Vec<Property> {
    let kinds: std::collections::BTreeMap<_, _> =
        kinds.iter().flat_map(|kinds| &kinds.entries).map(|(name, kind)| (name, kind)).collect();
    let read = |(name, value): &(String, Value)| {
        let kind = kinds.get(name).and_then(|kind| kind.to_text()).unwrap_or_default();
        Property::new(name, PropertyValue::read(&kind, value))
    };
    values.entries.iter().map(read).collect()
}

/// Gives `owner` these properties. If it has them already, it is left alone.
pub(crate) fn write_all(owner: &mut Node, properties: &[Property], syntax: Syntax) {
    if read_all(owner, syntax) == properties {
        return;
    }
    owner.remove("propertytypes");
    owner.take_children(&["properties"]);
    if properties.is_empty() {
        return;
    }

    let nodes = properties.iter().map(|property| ("property", property.write(syntax))).collect();
    match syntax {
        Syntax::Json => owner.put_children(syntax, "properties", nodes),
        Syntax::Xml => {
            let mut list = Node::default();
            list.put_children(syntax, "property", nodes);
            owner.make_gap_at_start("properties");
            owner.put_children(syntax, "properties", vec![("properties", list)]);
        }
    }
}
