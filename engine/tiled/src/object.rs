//! The things that are placed freely on an object layer.

use crate::Cell;
use crate::property::{self, Property};
use crate::tree::{Kept, Node, Parsed, Reader, Syntax, Value};

/// An object as its map has it. What is `None` comes from its template, if it has one; see [`crate::Links::place`].
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    /// Unique in its map; 0 in old maps.
    pub id: u32,
    /// Its name.
    pub name: Option<String>,
    /// Its class, which Tiled also calls its type; may be empty.
    pub class: String,
    /// In pixels: the top left corner of a shape, or the bottom left of a tile unless its tileset says otherwise.
    pub position: [f64; 2],
    /// In pixels.
    pub width: Option<f64>,
    /// In pixels.
    pub height: Option<f64>,
    /// In degrees clockwise, round its position.
    pub rotation: Option<f64>,
    /// The tile that it shows.
    pub tile: Option<Cell>,
    /// Its own properties.
    pub properties: Vec<Property>,
    pub(crate) is_visible: Option<bool>,
    pub(crate) shape: Option<Shape>,
    pub(crate) template: Option<String>,
    kept: Kept,
}

/// An object's outline.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Shape {
    /// A rectangle, or a tile.
    #[default]
    Rectangle,
    /// The ellipse in its rectangle.
    Ellipse,
    /// Only a position.
    Point,
    /// A closed line through these points, which count from its position.
    Polygon(Vec<[f64; 2]>),
    /// An open line.
    Polyline(Vec<[f64; 2]>),
    /// Text in its rectangle.
    Text(String),
}

impl Object {
    /// A new object with no size.
    pub fn new(id: u32, shape: Shape, position: [f64; 2]) -> Self {
        Self {
            id,
            name: None,
            class: String::new(),
            position,
            width: None,
            height: None,
            rotation: None,
            tile: None,
            properties: Vec::new(),
            is_visible: None,
            shape: (shape != Shape::Rectangle).then_some(shape),
            template: None,
            kept: Kept::default(),
        }
    }

    /// The file of its template, from the map's folder.
    pub fn template(&self) -> Option<&str> {
        self.template.as_deref()
    }

    pub(crate) fn read(reader: Reader<'_>, node: Node) -> Parsed<Self> {
        Ok(Self {
            id: reader.size(&node, "id")?.unwrap_or(0),
            name: node.text("name"),
            class: node.text(class_key(&node)).unwrap_or_default(),
            position: [reader.number(&node, "x")?.unwrap_or(0.0), reader.number(&node, "y")?.unwrap_or(0.0)],
            width: reader.number(&node, "width")?,
            height: reader.number(&node, "height")?,
            rotation: reader.number(&node, "rotation")?,
            tile: reader.bits(&node, "gid")?.map(Cell),
            properties: property::read_all(&node, reader.syntax),
            is_visible: reader.flag(&node, "visible")?,
            shape: read_shape(reader, &node)?,
            template: node.text("template"),
            kept: Kept::new(reader.syntax, node),
        })
    }

    pub(crate) fn write(&self, syntax: Syntax) -> Node {
        let kept = self.kept.copy_for(syntax);
        let is_new = kept.is_none();
        let mut node = kept.unwrap_or_default();

        node.update_number("id", self.id, 0.0);
        node.update_text("template", self.template().unwrap_or_default());
        match &self.name {
            Some(name) => node.set("name", Value::Text(name.clone())),
            None => drop(node.remove("name")),
        }
        node.update_text(class_key(&node), &self.class);

        let left_out = if is_new { f64::NAN } else { 0.0 };
        update_optional(&mut node, "gid", self.tile.map(|tile| tile.0.into()));
        node.update_number("x", self.position[0], left_out);
        node.update_number("y", self.position[1], left_out);
        update_optional(&mut node, "width", self.width);
        update_optional(&mut node, "height", self.height);
        update_optional(&mut node, "rotation", self.rotation);

        if is_new {
            node.entries.extend(self.is_visible.map(|flag| ("visible".to_owned(), Value::Flag(flag))));
            node.entries.extend(self.shape.as_ref().and_then(|shape| shape_entry(shape, syntax)));
        }
        property::write_all(&mut node, &self.properties, syntax);
        node
    }
}

/// Tiled 1.9 wrote `class`; those before and after it write `type`.
pub(crate) fn class_key(node: &Node) -> &'static str {
    if node.scalar("class").is_some() { "class" } else { "type" }
}

fn update_optional(node: &mut Node, key: &str, number: Option<f64>) {
    match number {
        Some(number) => node.update_number(key, number, f64::NAN),
        None => drop(node.remove(key)),
    }
}

fn read_shape(reader: Reader<'_>, node: &Node) -> Parsed<Option<Shape>> {
    let has = |key| node.get(key).is_some_and(|value| !matches!(value, Value::Flag(false) | Value::Null));
    Ok(if has("point") {
        Some(Shape::Point)
    } else if has("ellipse") {
        Some(Shape::Ellipse)
    } else if has("polygon") {
        Some(Shape::Polygon(read_points(reader, node, "polygon")?))
    } else if has("polyline") {
        Some(Shape::Polyline(read_points(reader, node, "polyline")?))
    } else {
        node.child("text").map(|text| Shape::Text(text.text("text").unwrap_or_else(|| text.body())))
    })
}

fn read_points(reader: Reader<'_>, node: &Node, key: &str) -> Parsed<Vec<[f64; 2]>> {
    if reader.syntax == Syntax::Json {
        let point = |at| Ok([reader.number(at, "x")?.unwrap_or(0.0), reader.number(at, "y")?.unwrap_or(0.0)]);
        return node.children(key).map(point).collect();
    }

    let coordinate = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
    let point = |pair: &str| {
        let point = pair.split_once(',').and_then(|(x, y)| Some([coordinate(x)?, coordinate(y)?]));
        point.ok_or_else(|| reader.error(node, format!("`{pair:.40}` is no point of a {key}")))
    };
    let points = node.child(key).and_then(|line| line.text("points")).unwrap_or_default();
    points.split_whitespace().map(point).collect()
}

fn shape_entry(shape: &Shape, syntax: Syntax) -> Option<(String, Value)> {
    let mark = syntax.pick(Value::Node(Node::default()), Value::Flag(true));
    let line = |points: &[[f64; 2]]| match syntax {
        Syntax::Xml => {
            let pairs: Vec<String> = points.iter().map(|[x, y]| format!("{x},{y}")).collect();
            Value::Node(Node::default().with_text("points", &pairs.join(" ")))
        }
        Syntax::Json => {
            let point = |&[x, y]: &[f64; 2]| Value::Node(Node::default().with_number("x", x).with_number("y", y));
            Value::List(points.iter().map(point).collect())
        }
    };

    let (key, value) = match shape {
        Shape::Rectangle => return None,
        Shape::Ellipse => ("ellipse", mark),
        Shape::Point => ("point", mark),
        Shape::Polygon(points) => ("polygon", line(points)),
        Shape::Polyline(points) => ("polyline", line(points)),
        Shape::Text(text) => {
            let (key, value) = syntax.pick(("", Value::Body(text.clone())), ("text", Value::Text(text.clone())));
            ("text", Value::Node(Node::default().with(key, value)))
        }
    };
    Some((key.to_owned(), value))
}
