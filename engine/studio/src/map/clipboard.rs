//! Copying and pasting cells and objects, within a map or between two.

use cartwheel_tiled::{Cell, Grid, Object};

use super::{Desk, LayerKind, Tool};
use crate::Point;

/// What was copied.
#[derive(Clone, Debug)]
pub struct Clip {
    piece: Piece,
    /// The first number and the name of each tileset where it came from.
    tilesets: Vec<(u32, String)>,
}

#[derive(Clone, Debug)]
enum Piece {
    Cells(Grid),
    Objects(Vec<Object>),
}

impl Clip {
    /// The same tile in a map with these tilesets. If none has the name of its own, its number stays.
    fn translated(&self, cell: Cell, tilesets: &[(u32, String)]) -> Cell {
        let own = self.tilesets.iter().rfind(|(first, _)| *first <= cell.number());
        let other = own.and_then(|(_, name)| tilesets.iter().find(|(_, other)| other == name));
        match own.zip(other).filter(|_| self.tilesets != tilesets) {
            Some(((from, _), (to, _))) => cell.with_number(cell.number() - from + to),
            None => cell,
        }
    }
}

impl Desk {
    fn tileset_names(&self) -> Vec<(u32, String)> {
        let file_name = |label: &str| label.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        self.level().map.tilesets.iter().map(|entry| (entry.first, file_name(entry.label()))).collect()
    }

    /// Whether there is something to copy or delete.
    pub fn has_selection(&self) -> bool {
        self.selection.is_some() || !self.selected.is_empty()
    }

    /// The selected cells or objects.
    pub fn copy(&self) -> Option<Clip> {
        let objects: Vec<Object> =
            self.selected.iter().filter_map(|&index| self.objects().get(index).cloned()).collect();
        let piece = if objects.is_empty() { Piece::Cells(self.selected_block()?) } else { Piece::Objects(objects) };
        Some(Clip { piece, tilesets: self.tileset_names() })
    }

    /// Cells become the brush, to be put down with a click. Objects go to the pixel `at`, or else beside their old place.
    pub fn paste(&mut self, clip: &Clip, at: Option<Point>) {
        let tilesets = self.tileset_names();
        match &clip.piece {
            Piece::Cells(block) => {
                let cells = block.cells().iter().map(|&cell| clip.translated(cell, &tilesets));
                self.set_tool(Tool::Brush);
                self.set_brush(Grid::from_cells(block.area(), cells.collect()));
                self.selection = None;
            }
            Piece::Objects(objects) => {
                let mut objects = objects.clone();
                for object in &mut objects {
                    let tile = object.tile.map(|tile| clip.translated(tile, &tilesets));
                    object.tile = tile.filter(|&tile| self.level().has_tile(tile));
                }
                self.paste_objects(objects, at);
            }
        }
    }

    fn paste_objects(&mut self, mut objects: Vec<Object>, at: Option<Point>) {
        self.set_tool(Tool::Objects);
        let has_layer = self.chosen_layer().and_then(LayerKind::of) == Some(LayerKind::Objects);
        if self.level().is_csv() || (has_layer && self.obstacle().is_some()) {
            return;
        }
        if !has_layer {
            let Ok(layer) = self.history.extend(|level| level.add_layer(&self.layer, LayerKind::Objects)) else {
                return;
            };
            (self.layer, self.selection) = (layer, None);
        }

        let (corner, step) = (self.place(&objects[0]).corner, self.step());
        let shift = match at.map(|pixel| self.on_layer(pixel)) {
            Some(at) => [0, 1].map(|axis| ((at[axis] - corner[axis]) / step[axis]).floor() * step[axis]),
            None => self.cell_size().map(f64::from),
        };

        let first = self.objects().len();
        self.history.extend(|level| {
            for (id, object) in (level.take_object_ids(objects.len())..).zip(&mut objects) {
                (object.id, object.position) = (id, [0, 1].map(|axis| object.position[axis] + shift[axis]));
            }
            level.objects_mut(&self.layer).map(|existing| existing.append(&mut objects))
        });
        self.history.finish();
        self.selected = (first..self.objects().len()).collect();
    }
}
