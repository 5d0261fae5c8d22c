//! Tilesets, in a map or in a file of their own.

use std::collections::BTreeMap;
use std::sync::Arc;

use cartwheel_source::{Diagnostics, SourceFile};

use crate::object::class_key;
use crate::property::{self, Property};
use crate::tree::{Kept, Node, Parsed, Reader, Syntax, Value};

/// A tileset's place in a map.
#[derive(Clone, Debug, PartialEq)]
pub struct TilesetEntry {
    /// The number that the map's cells have for its first tile.
    pub first: u32,
    source: TilesetSource,
    kept: Kept,
}

/// Where a map's tileset is described.
#[derive(Clone, Debug, PartialEq)]
pub enum TilesetSource {
    /// In this file, from the map's folder.
    File(String),
    /// In the map.
    Embedded(Arc<Tileset>),
}

/// Numbered pictures, cut from one sheet or each in a file of its own.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tileset {
    /// Its name.
    pub name: String,
    /// The width and height of a tile on its sheet.
    pub tile_size: [u32; 2],
    /// `None` for a collection of pictures.
    pub sheet: Option<Sheet>,
    /// How many pixels to the right and down its tiles are drawn.
    pub offset: [i32; 2],
    /// The point of a tile that an object's position stands for, such as `bottomleft`; empty for the default.
    pub alignment: String,
    /// The tiles about which there is more to say, by number.
    pub tiles: BTreeMap<u32, Tile>,
}

/// The picture that a tileset is cut from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sheet {
    /// Its file, from the folder of the file that describes the tileset.
    pub file: String,
    /// Its width and height when the tileset was saved; 0 if that is not known.
    pub size: [u32; 2],
    /// Pixels to leave out at the top and the left.
    pub margin: u32,
    /// Pixels to leave out between tiles.
    pub spacing: u32,
    /// The colour that stands for no pixel.
    pub clear_colour: Option<[u8; 3]>,
}

/// What a tileset says about one tile.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tile {
    /// Its class; may be empty.
    pub class: String,
    /// Its properties.
    pub properties: Vec<Property>,
    /// In a collection, the file of its picture.
    pub file: Option<String>,
    /// The width and height of that picture; 0 if they are not known.
    pub size: [u32; 2],
    /// The left, top, width and height of the part of that picture which it takes, if not all.
    pub part: Option<[u32; 4]>,
    /// Whether Tiled shows other tiles in turn in its place.
    pub is_animated: bool,
}

impl TilesetEntry {
    /// An entry for a tileset in another file.
    pub fn in_file(first: u32, file: impl Into<String>) -> Self {
        Self { first, source: TilesetSource::File(file.into()), kept: Kept::default() }
    }

    /// An entry for a new tileset that the map itself describes.
    pub fn for_sheet(first: u32, name: impl Into<String>, tile_size: [u32; 2], sheet: Sheet) -> Self {
        let tileset = Tileset { name: name.into(), tile_size, sheet: Some(sheet), ..Tileset::default() };
        Self { first, source: TilesetSource::Embedded(Arc::new(tileset)), kept: Kept::default() }
    }

    /// Where it is described.
    pub fn source(&self) -> &TilesetSource {
        &self.source
    }

    /// What to call it without reading another file: its name, or else its file's.
    pub fn label(&self) -> &str {
        match &self.source {
            TilesetSource::File(file) => file,
            TilesetSource::Embedded(tileset) => &tileset.name,
        }
    }

    pub(crate) fn read(reader: Reader<'_>, node: Node) -> Parsed<Self> {
        let source = match node.text("source") {
            Some(file) => TilesetSource::File(file),
            None => TilesetSource::Embedded(Arc::new(Tileset::from_node(reader, &node)?)),
        };
        let first = reader.size(&node, "firstgid")?.unwrap_or(1).max(1);
        Ok(Self { first, source, kept: Kept::new(reader.syntax, node) })
    }

    pub(crate) fn write(&self, syntax: Syntax) -> Node {
        let mut node = self.kept.copy_for(syntax).unwrap_or_else(|| {
            let node = Node::default().with_number("firstgid", self.first);
            match &self.source {
                TilesetSource::File(file) => node.with_text("source", file),
                TilesetSource::Embedded(tileset) => tileset.describe_sheet(node, syntax),
            }
        });
        node.update_number("firstgid", self.first, 1.0);
        node
    }
}

impl Tileset {
    /// Reads a `.tsx` or `.tsj` file.
    pub fn read(file: &SourceFile) -> Result<Self, Diagnostics> {
        let (reader, root, _) = Reader::parse(file, "tileset")?;
        Self::from_node(reader, &root)
    }

    /// How many columns and rows of tiles a sheet of this size has. As in Tiled, the margin counts once.
    pub fn grid_on(&self, sheet_size: [u32; 2]) -> [u32; 2] {
        let Some(Sheet { margin, spacing, .. }) = self.sheet else { return [0; 2] };
        [0, 1].map(|axis| match self.tile_size[axis] {
            0 => 0,
            side => (sheet_size[axis] + spacing).saturating_sub(margin) / (side + spacing),
        })
    }

    fn from_node(reader: Reader<'_>, node: &Node) -> Parsed<Self> {
        let size = |key| reader.size(node, key).map(Option::unwrap_or_default);
        let mut sheet = read_picture(reader, node)?;
        if let Some(sheet) = &mut sheet {
            (sheet.margin, sheet.spacing) = (size("margin")?, size("spacing")?);
        }

        let offset = match node.child("tileoffset") {
            Some(offset) => [reader.integer(offset, "x")?, reader.integer(offset, "y")?].map(Option::unwrap_or_default),
            None => [0; 2],
        };
        Ok(Self {
            name: node.text("name").unwrap_or_default(),
            tile_size: [size("tilewidth")?, size("tileheight")?],
            sheet,
            offset,
            alignment: node.text("objectalignment").unwrap_or_default(),
            tiles: read_tiles(reader, node)?,
        })
    }

    fn describe_sheet(&self, mut node: Node, syntax: Syntax) -> Node {
        node = node.with_text("name", &self.name);
        node = node.with_number("tilewidth", self.tile_size[0]).with_number("tileheight", self.tile_size[1]);
        let Some(sheet) = &self.sheet else { return node };

        let [columns, rows] = self.grid_on(sheet.size);
        node.update_number("spacing", sheet.spacing, syntax.pick(0.0, -1.0));
        node.update_number("margin", sheet.margin, syntax.pick(0.0, -1.0));
        node = node.with_number("tilecount", columns.saturating_mul(rows)).with_number("columns", columns);

        let [file, width, height, clear] = picture_keys(syntax);
        let mut picture = syntax.pick(Node::default(), node.clone()).with_text(file, &sheet.file);
        picture = picture.with_number(width, sheet.size[0]).with_number(height, sheet.size[1]);
        if let Some([red, green, blue]) = sheet.clear_colour {
            picture = picture.with_text(clear, &format!("#{red:02x}{green:02x}{blue:02x}"));
        }
        match syntax {
            Syntax::Xml => node.with("image", Value::Node(picture)),
            Syntax::Json => picture,
        }
    }
}

/// The keys of a picture's file, width, height and clear colour. XML has them in an `<image>` of their own.
fn picture_keys(syntax: Syntax) -> [&'static str; 4] {
    syntax.pick(["source", "width", "height", "trans"], ["image", "imagewidth", "imageheight", "transparentcolor"])
}

fn read_picture(reader: Reader<'_>, owner: &Node) -> Parsed<Option<Sheet>> {
    let [file, width, height, clear] = picture_keys(reader.syntax);
    let Some(node) = reader.syntax.pick(owner.child("image"), Some(owner)) else { return Ok(None) };
    let Some(file) = node.text(file).filter(|file| !file.is_empty()) else { return Ok(None) };

    // Tiled writes a size of -1 for a picture that it could not load.
    let size = [reader.integer(node, width)?, reader.integer(node, height)?];
    let size = size.map(|side| side.unwrap_or(0).max(0) as u32);
    let clear_colour = node.text(clear).and_then(|colour| parse_colour(&colour));
    Ok(Some(Sheet { file, size, clear_colour, ..Sheet::default() }))
}

fn read_tiles(reader: Reader<'_>, tileset: &Node) -> Parsed<BTreeMap<u32, Tile>> {
    let mut tiles = BTreeMap::new();

    // Before Tiled 1.2, JSON had objects whose keys are the tiles' numbers.
    if let (Syntax::Json, Some(Value::Node(by_number))) = (reader.syntax, tileset.get("tiles")) {
        for (number, node) in numbered(by_number) {
            tiles.insert(number, read_tile(reader, node)?);
        }
    } else {
        for node in tileset.children(reader.syntax.pick("tile", "tiles")) {
            tiles.insert(reader.size(node, "id")?.unwrap_or(0), read_tile(reader, node)?);
        }
    }
    for (number, values) in tileset.child("tileproperties").into_iter().flat_map(numbered) {
        tiles.entry(number).or_default().properties = property::read_plain(values, None);
    }
    Ok(tiles)
}

fn numbered(object: &Node) -> impl Iterator<Item = (u32, &Node)> {
    object.entries.iter().filter_map(|(key, value)| match value {
        Value::Node(node) => Some((key.parse().ok().filter(|&number| number < 1 << 28)?, node)),
        _ => None,
    })
}

fn read_tile(reader: Reader<'_>, node: &Node) -> Parsed<Tile> {
    let picture = read_picture(reader, node)?;
    let part = match (reader.size(node, "width")?, reader.size(node, "height")?) {
        (Some(width), Some(height)) => {
            Some([reader.size(node, "x")?.unwrap_or(0), reader.size(node, "y")?.unwrap_or(0), width, height])
        }
        _ => None,
    };
    Ok(Tile {
        class: node.text(class_key(node)).unwrap_or_default(),
        properties: property::read_all(node, reader.syntax),
        size: picture.as_ref().map_or([0; 2], |picture| picture.size),
        file: picture.map(|picture| picture.file),
        part,
        is_animated: node.child("animation").is_some(),
    })
}

/// `rrggbb` or `aarrggbb`, with or without a `#`.
pub(crate) fn parse_colour(text: &str) -> Option<[u8; 3]> {
    let digits = text.trim_start_matches('#');
    let [_, colour @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    matches!(digits.len(), 6 | 8).then_some(colour)
}
