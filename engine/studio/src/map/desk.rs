//! Someone at work on a map: the tool, the layer, the brush and the selection, and what the pointer does with them.
//!
//! The pointer's places are the map's pixels. From a press to its release is one gesture, and one step to undo.

use std::collections::BTreeSet;

use cartwheel_tiled::{Area, Cell, Content, Grid, Layer, PlacedLayer};

use super::objects::ObjectGesture;
use super::painting::TileGesture;
use super::stamp::single;
use super::{Art, LayerKind, Level};
use crate::{History, Point};

/// What the pointer does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    /// Paints with the brush, which may be a block of tiles.
    #[default]
    Brush,
    /// Empties cells.
    Eraser,
    /// Fills a rectangle with the brush.
    Rectangle,
    /// Fills the cells that are joined to one and have its tile.
    Fill,
    /// Makes a cell or a block the brush, and then goes back to painting.
    Picker,
    /// Selects cells, or moves those that are selected.
    Select,
    /// Selects, moves and resizes objects.
    Objects,
    /// Places a point with a click, or a rectangle with a drag.
    PlaceShape,
    /// Places an object that shows the brush's tile.
    PlaceTile,
}

impl Tool {
    /// The layers that it works on.
    pub fn layer_kind(self) -> LayerKind {
        match self {
            Self::Objects | Self::PlaceShape | Self::PlaceTile => LayerKind::Objects,
            _ => LayerKind::Tiles,
        }
    }
}

/// What is held with a press.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Press {
    /// The tool empties cells, or removes an object, in place of adding.
    pub erases: bool,
    /// The tool is the picker for this once.
    pub picks: bool,
    /// The brush draws a line from its last place, and a click adds to the selected objects.
    pub extends: bool,
}

pub(super) enum Gesture {
    Tiles(TileGesture),
    Objects(ObjectGesture),
}

/// A map with the state of its editing.
pub struct Desk {
    /// The map and its undo.
    pub history: History<Level>,
    /// Its pictures, which whoever can read files keeps up to date.
    pub art: Art,
    /// Whether objects keep to the grid of cells.
    pub snaps: bool,
    /// How many of the map's pixels a press may miss an object or its handle by.
    pub reach: f64,
    pub(super) tool: Tool,
    /// The chosen layer's indices, from the map down through its groups.
    pub(super) layer: Vec<usize>,
    /// The layer that was chosen before the tool called for one of the other kind.
    other_layer: Vec<usize>,
    pub(super) brush: Grid,
    pub(super) selection: Option<Area>,
    /// Indices into the chosen layer's objects.
    pub(super) selected: BTreeSet<usize>,
    pub(super) gesture: Option<Gesture>,
    /// Where the last stroke ended, in cells.
    pub(super) last_cell: Option<[i32; 2]>,
}

impl Desk {
    /// Begins on the lowest tile layer, with the first tile as the brush.
    pub fn new(level: Level) -> Self {
        let first_tile = Cell::new(level.map.tilesets.first().map_or(1, |entry| entry.first));
        let mut desk = Self {
            history: History::new(level),
            art: Art::default(),
            snaps: true,
            reach: 2.0,
            tool: Tool::Brush,
            layer: vec![0],
            other_layer: Vec::new(),
            brush: single(first_tile),
            selection: None,
            selected: BTreeSet::new(),
            gesture: None,
            last_cell: None,
        };
        desk.set_tool(Tool::Brush);
        desk.choose_layer(desk.layer.clone());
        desk
    }

    /// The map as it is now.
    pub fn level(&self) -> &Level {
        self.history.content()
    }

    /// The tool in hand.
    pub fn tool(&self) -> Tool {
        self.tool
    }

    /// Takes a tool, and goes to a layer that it works on if there is one.
    pub fn set_tool(&mut self, tool: Tool) {
        let kind = tool.layer_kind();
        if kind == LayerKind::Objects && self.level().is_csv() {
            return;
        }
        self.release();
        self.tool = tool;

        let suits = |layer: &Layer| LayerKind::of(layer) == Some(kind);
        if self.chosen_layer().is_some_and(suits) {
            return;
        }
        let layers = self.level().map.placed_layers().into_iter().filter(|placed| suits(placed.layer));
        let best = layers.min_by_key(|placed| (placed.indices != self.other_layer, !placed.is_visible));
        if let Some(indices) = best.map(|placed| placed.indices) {
            self.choose_layer(indices);
        }
    }

    /// The chosen layer's indices, from the map down through its groups.
    pub fn layer_indices(&self) -> &[usize] {
        &self.layer
    }

    /// The chosen layer, which may be a group.
    pub fn chosen_layer(&self) -> Option<&Layer> {
        self.level().layer(&self.layer)
    }

    /// Goes to a layer, and takes a tool that works on it.
    pub fn choose_layer(&mut self, indices: Vec<usize>) {
        self.release();
        let kind = self.level().layer(&indices).and_then(LayerKind::of);
        if indices != self.layer {
            self.selected.clear();
            if kind != self.chosen_layer().and_then(LayerKind::of) {
                self.other_layer = self.layer.clone();
            }
        }
        self.layer = indices;

        match kind {
            Some(LayerKind::Tiles) if self.tool.layer_kind() != LayerKind::Tiles => self.tool = Tool::Brush,
            Some(LayerKind::Objects) if self.tool.layer_kind() != LayerKind::Objects => self.tool = Tool::Objects,
            _ => {}
        }
        if kind != Some(LayerKind::Tiles) {
            self.selection = None;
        }
    }

    /// Forgets whatever is chosen and no longer there, as after undo or a new version of the file.
    pub fn settle(&mut self) {
        while self.chosen_layer().is_none() && self.layer != [0] {
            match self.layer.pop() {
                Some(index) if index > 0 => self.layer.push(index - 1),
                _ if self.layer.is_empty() => self.layer.push(0),
                _ => {}
            }
        }
        let count = self.objects().len();
        self.selected.retain(|&index| index < count);
    }

    /// The block of cells that is painted with.
    pub fn brush(&self) -> &Grid {
        &self.brush
    }

    /// Takes a block of cells to paint with, and a tool that uses it.
    pub fn set_brush(&mut self, brush: Grid) {
        self.brush = if brush.tiles().next().is_some() { brush.moved_to(0, 0) } else { single(Cell::EMPTY) };
        match self.tool {
            Tool::Brush | Tool::Rectangle | Tool::Fill | Tool::PlaceTile => {}
            _ => self.set_tool(Tool::Brush),
        }
    }

    /// Why the tool can change nothing on the chosen layer, if it cannot.
    pub fn obstacle(&self) -> Option<&'static str> {
        let is_placing = matches!(self.tool, Tool::PlaceShape | Tool::PlaceTile);
        let uses_brush = matches!(self.tool, Tool::Brush | Tool::Rectangle | Tool::Fill | Tool::PlaceTile);
        if uses_brush && !self.level().is_csv() && self.level().map.tilesets.is_empty() {
            return Some("Add a tileset to paint with");
        }

        match self.placed_layer() {
            Some(placed) if LayerKind::of(placed.layer) == Some(self.tool.layer_kind()) => {
                let mut with_groups =
                    (1..=self.layer.len()).filter_map(|depth| self.level().layer(&self.layer[..depth]));
                if with_groups.any(|layer| layer.is_locked) {
                    return Some("The layer is locked");
                }
                (!placed.is_visible).then_some("The layer is hidden")
            }
            // The first object gets a layer made for it.
            _ if is_placing => None,
            Some(PlacedLayer { layer: Layer { content: Content::Damaged(_), .. }, .. }) => {
                Some("The layer's cells cannot be read; they are kept as they are")
            }
            _ if self.tool == Tool::Objects => Some("Choose a layer of objects, or place an object"),
            _ => Some("Choose a layer of tiles"),
        }
    }

    pub(super) fn placed_layer(&self) -> Option<PlacedLayer<'_>> {
        self.level().map.placed_layers().into_iter().find(|placed| placed.indices == self.layer)
    }

    /// How far the chosen layer is drawn from the map's origin, in pixels.
    pub fn layer_offset(&self) -> [f64; 2] {
        self.placed_layer().map_or([0.0; 2], |placed| placed.offset)
    }

    /// The width and height of a cell, in pixels. A map that does not say takes its first tileset's.
    pub fn cell_size(&self) -> [u32; 2] {
        const USUAL: [u32; 2] = [16; 2];
        const LARGEST: u32 = 4096;
        let of_art = self.art.links.tilesets.first().map(|linked| linked.tileset.tile_size);
        let own = Some(self.level().map.tile_size).filter(|_| !self.level().is_csv());
        let size = own.into_iter().chain(of_art).find(|size| !size.contains(&0)).unwrap_or(USUAL);
        size.map(|side| side.min(LARGEST))
    }

    /// The chosen layer's cell under a pixel.
    pub fn cell_at(&self, pixel: Point) -> [i32; 2] {
        let (at, size) = (self.on_layer(pixel), self.cell_size());
        [0, 1].map(|axis| (at[axis] / f64::from(size[axis])).floor() as i32)
    }

    /// A pixel of the map as one of the chosen layer.
    pub(super) fn on_layer(&self, pixel: Point) -> [f64; 2] {
        let offset = self.layer_offset();
        [f64::from(pixel.x) - offset[0], f64::from(pixel.y) - offset[1]]
    }

    /// Begins a gesture.
    pub fn press(&mut self, pixel: Point, press: Press) {
        self.release();
        self.settle();
        match self.tool.layer_kind() {
            LayerKind::Tiles => self.press_on_tiles(self.cell_at(pixel), press),
            LayerKind::Objects => self.press_on_objects(pixel, press),
        }
    }

    /// Goes on with it.
    pub fn drag(&mut self, pixel: Point) {
        self.gesture = match self.gesture.take() {
            Some(Gesture::Tiles(gesture)) => Some(Gesture::Tiles(self.drag_on_tiles(gesture, self.cell_at(pixel)))),
            Some(Gesture::Objects(gesture)) => Some(Gesture::Objects(self.drag_on_objects(gesture, pixel))),
            None => None,
        };
    }

    /// Ends it, as one step.
    pub fn release(&mut self) {
        if let Some(Gesture::Tiles(gesture)) = self.gesture.take() {
            self.release_on_tiles(gesture);
        }
        self.history.finish();
    }
}
