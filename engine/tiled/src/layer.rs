//! Layers, and groups of them.

use cartwheel_source::Diagnostics;

use crate::property::{self, Property};
use crate::tile_data::{self, TileReader};
use crate::tree::{Kept, Node, Parsed, Syntax, Value};
use crate::{Encoding, Grid, Map, Object};

/// The first is also the name of the gap that they leave.
const XML_NAMES: [&str; 4] = ["layer", "objectgroup", "imagelayer", "group"];

/// One layer of a map.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// Unique in its map; 0 in old maps.
    pub id: u32,
    /// Its name, which others may share.
    pub name: String,
    /// Whether it is shown.
    pub is_visible: bool,
    /// Whether an editor should leave it alone.
    pub is_locked: bool,
    /// From 0 to 1.
    pub opacity: f64,
    /// How many pixels to the right and down it is drawn.
    pub offset: [f64; 2],
    /// How fast it moves with the camera.
    pub parallax: [f64; 2],
    /// Its properties.
    pub properties: Vec<Property>,
    /// How its cells are stored, if it has any.
    pub encoding: Encoding,
    /// What it holds.
    pub content: Content,
    /// Its element's name in XML, or its type in JSON.
    kind: String,
    kept: Kept,
}

/// What a layer holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// A tile in each cell.
    Tiles(Grid),
    /// Objects, the last on top.
    Objects(Vec<Object>),
    /// Further layers, the last on top.
    Group(Vec<Layer>),
    /// Tiles that cannot be read, and why. They are written back as they were.
    Damaged(Diagnostics),
    /// An image, or something from a later Tiled. It is written back as it was.
    Other,
}

/// A layer that is no group, with what the groups round it add.
#[derive(Clone, Debug)]
pub struct PlacedLayer<'a> {
    /// The layer.
    pub layer: &'a Layer,
    /// Its index in the map, then in each group on the way to it.
    pub indices: Vec<usize>,
    /// The names of its groups and its own, with `/` between them.
    pub path: String,
    /// Whether it and all its groups are shown.
    pub is_visible: bool,
    /// From 0 to 1.
    pub opacity: f64,
    /// In pixels.
    pub offset: [f64; 2],
    /// How fast it moves with the camera.
    pub parallax: [f64; 2],
}

impl Layer {
    /// A new layer, shown in full.
    pub fn new(id: u32, name: impl Into<String>, content: Content) -> Self {
        let kind = match content {
            Content::Tiles(_) | Content::Damaged(_) => "tilelayer",
            Content::Objects(_) => "objectgroup",
            Content::Group(_) => "group",
            Content::Other => "imagelayer",
        };
        Self {
            id,
            name: name.into(),
            is_visible: true,
            is_locked: false,
            opacity: 1.0,
            offset: [0.0; 2],
            parallax: [1.0; 2],
            properties: Vec::new(),
            encoding: Encoding::default(),
            content,
            kind: kind.to_owned(),
            kept: Kept::default(),
        }
    }

    /// Whether Tiled multiplies its colours by another.
    pub fn is_tinted(&self) -> bool {
        self.kept.node().is_some_and(|node| node.scalar("tintcolor").is_some())
    }

    fn read(tiles: &mut TileReader<'_>, element: &str, mut node: Node) -> Parsed<Self> {
        let reader = tiles.reader;
        let kind = match (reader.syntax, element) {
            (Syntax::Xml, "layer") => "tilelayer".to_owned(),
            (Syntax::Xml, _) => element.to_owned(),
            (Syntax::Json, _) => node.text("type").unwrap_or_default(),
        };

        let mut encoding = Encoding::default();
        let content = match kind.as_str() {
            "tilelayer" => match tiles.read(&mut node) {
                Ok((grid, found)) => {
                    encoding = found;
                    Content::Tiles(grid)
                }
                Err(damage) => Content::Damaged(damage),
            },
            "objectgroup" => {
                let objects = node.take_children(&[reader.syntax.pick("object", "objects")]).into_iter();
                Content::Objects(objects.map(|(_, object)| Object::read(reader, object)).collect::<Parsed<_>>()?)
            }
            "group" => Content::Group(read_all(tiles, &mut node)?),
            _ => Content::Other,
        };

        let number = |key, default| Ok::<_, Diagnostics>(reader.number(&node, key)?.unwrap_or(default));
        Ok(Self {
            id: reader.size(&node, "id")?.unwrap_or(0),
            name: node.text("name").unwrap_or_default(),
            is_visible: reader.flag(&node, "visible")?.unwrap_or(true),
            is_locked: reader.flag(&node, "locked")?.unwrap_or(false),
            opacity: number("opacity", 1.0)?,
            offset: [number("offsetx", 0.0)?, number("offsety", 0.0)?],
            parallax: [number("parallaxx", 1.0)?, number("parallaxy", 1.0)?],
            properties: property::read_all(&node, reader.syntax),
            encoding,
            content,
            kind,
            kept: Kept::new(reader.syntax, node),
        })
    }

    fn write(&self, map: &Map) -> (&str, Node) {
        let syntax = map.syntax();
        let mut node = self.kept.copy_for(syntax).unwrap_or_else(|| self.new_node(map));

        node.update_number("id", self.id, 0.0);
        node.update_text("name", &self.name);
        node.update_flag("visible", self.is_visible, true);
        node.update_flag("locked", self.is_locked, false);
        node.update_number("opacity", self.opacity, 1.0);
        node.update_number("offsetx", self.offset[0], 0.0);
        node.update_number("offsety", self.offset[1], 0.0);
        node.update_number("parallaxx", self.parallax[0], 1.0);
        node.update_number("parallaxy", self.parallax[1], 1.0);
        property::write_all(&mut node, &self.properties, syntax);

        match &self.content {
            Content::Tiles(grid) => tile_data::write(&mut node, grid, self.encoding, syntax, map.is_infinite()),
            Content::Objects(objects) => {
                let objects = objects.iter().map(|object| ("object", object.write(syntax)));
                node.put_children(syntax, syntax.pick("object", "objects"), objects.collect());
            }
            Content::Group(layers) => write_all(&mut node, layers, map),
            Content::Damaged(_) | Content::Other => {}
        }
        (if self.kind == "tilelayer" { "layer" } else { &self.kind }, node)
    }

    /// Tiled takes a JSON layer that does not say otherwise for hidden.
    fn new_node(&self, map: &Map) -> Node {
        let mut node = Node::default().with_number("id", self.id).with_text("name", &self.name);
        if matches!(self.content, Content::Tiles(_)) {
            node = node.with_number("width", map.width).with_number("height", map.height);
        }
        if map.syntax() == Syntax::Json {
            node = node.with_text("type", &self.kind).with_number("x", 0).with_number("y", 0);
            node = node.with_number("opacity", 1).with("visible", Value::Flag(true));
        }
        node
    }
}

/// Takes the layers out of a map's or a group's node.
pub(crate) fn read_all(tiles: &mut TileReader<'_>, owner: &mut Node) -> Parsed<Vec<Layer>> {
    let nodes = owner.take_children(tiles.reader.syntax.pick(&XML_NAMES[..], &["layers"]));
    nodes.into_iter().map(|(element, node)| Layer::read(tiles, &element, node)).collect()
}

pub(crate) fn write_all(owner: &mut Node, layers: &[Layer], map: &Map) {
    let key = map.syntax().pick(XML_NAMES[0], "layers");
    owner.put_children(map.syntax(), key, layers.iter().map(|layer| layer.write(map)).collect());
}

/// Appends the layers inside `layers`, from the bottom up.
pub(crate) fn place_all<'a>(layers: &'a [Layer], group: Option<&PlacedLayer<'a>>, all: &mut Vec<PlacedLayer<'a>>) {
    for (index, layer) in layers.iter().enumerate() {
        let Layer { is_visible, opacity, offset, parallax, .. } = *layer;
        let path = format!("{:.255}", layer.name);
        let mut placed = PlacedLayer { layer, indices: vec![index], path, is_visible, opacity, offset, parallax };

        if let Some(group) = group {
            placed.indices.splice(..0, group.indices.iter().copied());
            placed.path = format!("{:.255}/{}", group.path, placed.path);
            placed.is_visible &= group.is_visible;
            placed.opacity *= group.opacity;
            placed.offset = [0, 1].map(|axis| offset[axis] + group.offset[axis]);
            placed.parallax = [0, 1].map(|axis| parallax[axis] * group.parallax[axis]);
        }

        match &layer.content {
            Content::Group(members) => place_all(members, Some(&placed), all),
            _ => all.push(placed),
        }
    }
}
