//! A whole map.

use cartwheel_source::{Diagnostics, SourceFile};

use crate::property::{self, Property};
use crate::tile_data::TileReader;
use crate::tileset::parse_colour;
use crate::tree::{Kept, Node, Reader, Surroundings, Syntax, Value};
use crate::{Area, Cell, Content, Layer, PlacedLayer, TilesetEntry, layer};

/// A map in Tiled's sense: layers of tiles and objects, and the tilesets that they use.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    /// In cells. It means nothing for an infinite map; see [`Self::area`].
    pub width: u32,
    /// In cells.
    pub height: u32,
    /// The width and height of a cell, in pixels.
    pub tile_size: [u32; 2],
    /// Its tilesets, in the order of their first numbers.
    pub tilesets: Vec<TilesetEntry>,
    /// Its layers, the last on top.
    pub layers: Vec<Layer>,
    /// Its properties.
    pub properties: Vec<Property>,
    /// The id for the next new layer; 0 in old maps.
    pub next_layer_id: u32,
    /// The id for the next new object; 0 in old maps.
    pub next_object_id: u32,
    is_infinite: bool,
    orientation: String,
    syntax: Syntax,
    surroundings: Surroundings,
    kept: Kept,
}

impl Map {
    /// A finite map of square cells with no layer or tileset.
    pub fn new(syntax: Syntax, [width, height]: [u32; 2], tile_size: [u32; 2]) -> Self {
        let mut node = syntax.pick(Node::default(), Node::default().with_text("type", "map"));
        node = node.with_text("version", "1.8").with_text("orientation", "orthogonal");
        node = node.with_text("renderorder", "right-down").with("infinite", Value::Flag(false));
        Self {
            width,
            height,
            tile_size,
            tilesets: Vec::new(),
            layers: Vec::new(),
            properties: Vec::new(),
            next_layer_id: 1,
            next_object_id: 1,
            is_infinite: false,
            orientation: "orthogonal".to_owned(),
            syntax,
            surroundings: Surroundings::default(),
            kept: Kept::new(syntax, node),
        }
    }

    /// Reads TMX or JSON. A layer whose cells cannot be read is no error here; see [`Content::Damaged`].
    pub fn read(file: &SourceFile) -> Result<Self, Diagnostics> {
        let (reader, mut root, surroundings) = Reader::parse(file, "map")?;
        let syntax = reader.syntax;
        let size = |node: &Node, key| reader.size(node, key).map(Option::unwrap_or_default);
        let (width, height) = (size(&root, "width")?, size(&root, "height")?);
        let is_infinite = reader.flag(&root, "infinite")?.unwrap_or(false);

        let tilesets = root.take_children(&[syntax.pick("tileset", "tilesets")]).into_iter();
        let tilesets = tilesets.map(|(_, node)| TilesetEntry::read(reader, node));
        let mut tilesets: Vec<TilesetEntry> = tilesets.collect::<Result<_, _>>()?;
        tilesets.sort_by_key(|entry| entry.first);

        let mut tiles = TileReader { reader, map_area: Area::sized(width, height), is_infinite, cells_so_far: 0 };
        let layers = layer::read_all(&mut tiles, &mut root)?;
        if syntax == Syntax::Json && root.get("layers") != Some(&Value::Gap) {
            return Err(reader.refusal("it is not a Tiled map: it has no list of `layers`").into());
        }

        Ok(Self {
            width,
            height,
            tile_size: [size(&root, "tilewidth")?, size(&root, "tileheight")?],
            tilesets,
            layers,
            properties: property::read_all(&root, syntax),
            next_layer_id: size(&root, "nextlayerid")?,
            next_object_id: size(&root, "nextobjectid")?,
            is_infinite,
            orientation: root.text("orientation").unwrap_or_else(|| "orthogonal".to_owned()),
            syntax,
            surroundings,
            kept: Kept::new(syntax, root),
        })
    }

    /// The file, in the syntax that it was read from.
    pub fn to_text(&self) -> String {
        let syntax = self.syntax;
        let mut root = self.kept.copy_for(syntax).unwrap_or_default();
        root.update_number("width", self.width, 0.0);
        root.update_number("height", self.height, 0.0);
        root.update_number("tilewidth", self.tile_size[0], 0.0);
        root.update_number("tileheight", self.tile_size[1], 0.0);
        root.update_number("nextlayerid", self.next_layer_id, 0.0);
        root.update_number("nextobjectid", self.next_object_id, 0.0);

        // In XML, Tiled needs the tilesets before the layers.
        if syntax == Syntax::Xml {
            root.make_gap_at_start("tileset");
        }
        let tilesets = self.tilesets.iter().map(|entry| ("tileset", entry.write(syntax)));
        root.put_children(syntax, syntax.pick("tileset", "tilesets"), tilesets.collect());

        property::write_all(&mut root, &self.properties, syntax);
        layer::write_all(&mut root, &self.layers, self);
        syntax.write("map", &root, &self.surroundings)
    }

    /// Whether it is TMX or JSON.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// Whether it has no edges.
    pub fn is_infinite(&self) -> bool {
        self.is_infinite
    }

    /// `orthogonal` for a grid of rectangles; else `isometric`, `staggered` or `hexagonal`.
    pub fn orientation(&self) -> &str {
        &self.orientation
    }

    /// The colour behind its layers, if it has one.
    pub fn background(&self) -> Option<[u8; 3]> {
        parse_colour(&self.kept.node()?.text("backgroundcolor")?)
    }

    /// Every layer that is no group, from the bottom up.
    pub fn placed_layers(&self) -> Vec<PlacedLayer<'_>> {
        let mut all = Vec::new();
        layer::place_all(&self.layers, None, &mut all);
        all
    }

    /// Its cells. For an infinite map that is the smallest area with the tiles of all its layers, so they line up.
    pub fn area(&self) -> Area {
        if !self.is_infinite {
            return Area::sized(self.width, self.height);
        }
        let used = |placed: PlacedLayer<'_>| match &placed.layer.content {
            Content::Tiles(grid) => grid.used_area(),
            _ => Area::default(),
        };
        self.placed_layers().into_iter().map(used).fold(Area::default(), Area::union)
    }

    /// The index of the tileset that a cell's tile comes from, and the tile's number there.
    pub fn tile_of(&self, cell: Cell) -> Option<(usize, u32)> {
        let after = self.tilesets.partition_point(|entry| entry.first <= cell.number());
        let index = after.checked_sub(1).filter(|_| !cell.is_empty())?;
        Some((index, cell.number() - self.tilesets[index].first))
    }
}
