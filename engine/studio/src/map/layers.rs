//! Changes to a map's shape: its layers, its size and its tilesets.

use cartwheel_tiled::{Area, Cell, Content, Grid, Layer, TilesetEntry};

use super::stamp::single;
use super::{Desk, Level, SheetChoice};

/// The most cells that editing takes a map to, in all its layers. More might not fit in a file that can be read.
pub(super) const MAX_CELLS: usize = 1 << 21;
/// A new tileset's numbers start after a multiple of this, so that the one before it has room to grow.
const TILESET_ROOM: u32 = 256;

/// The layers that can be edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayerKind {
    /// A tile in each cell.
    Tiles,
    /// Objects.
    Objects,
}

impl LayerKind {
    /// `None` for a group, an image, or cells that cannot be read.
    pub fn of(layer: &Layer) -> Option<Self> {
        match layer.content {
            Content::Tiles(_) => Some(Self::Tiles),
            Content::Objects(_) => Some(Self::Objects),
            _ => None,
        }
    }
}

/// Why a change to a map was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MapError {
    /// CSV has no room for it.
    #[error("a CSV map has one layer, and no objects or tilesets")]
    Csv,
    /// The map would have no cells, or too many.
    #[error("a map has from 1 to {MAX_CELLS} cells in all its layers")]
    Size,
    /// An infinite map has no size.
    #[error("an infinite map has no edges, and grows as it is painted")]
    Infinite,
    /// This layer's cells cannot be read, and so not moved.
    #[error("the cells of the layer `{0}` cannot be read")]
    Damaged(String),
    /// The tileset cannot go while cells or objects have its tiles.
    #[error("the map still has tiles from that tileset")]
    InUse,
}

impl Level {
    /// A layer by its indices, from the map down through its groups.
    pub fn layer(&self, indices: &[usize]) -> Option<&Layer> {
        let (first, rest) = indices.split_first()?;
        rest.iter().try_fold(self.map.layers.get(*first)?, |layer, &index| match &layer.content {
            Content::Group(members) => members.get(index),
            _ => None,
        })
    }

    /// The same, to change.
    pub fn layer_mut(&mut self, indices: &[usize]) -> Option<&mut Layer> {
        let (index, groups) = indices.split_last()?;
        self.members_mut(groups)?.get_mut(*index)
    }

    /// The layers in a group; with no indices, those of the map.
    fn members_mut(&mut self, group: &[usize]) -> Option<&mut Vec<Layer>> {
        group.iter().try_fold(&mut self.map.layers, |layers, &index| match &mut layers.get_mut(index)?.content {
            Content::Group(members) => Some(members),
            _ => None,
        })
    }

    /// Adds an empty layer above another, or else on top, and gives its indices.
    pub(super) fn add_layer(&mut self, above: &[usize], kind: LayerKind) -> Result<Vec<usize>, MapError> {
        let area = if self.map.is_infinite() { Area::default() } else { self.map.area() };
        let mut layer = match kind {
            LayerKind::Tiles => {
                self.check_room(area.count())?;
                Layer::new(0, "tiles", Content::Tiles(Grid::empty(area)))
            }
            LayerKind::Objects => Layer::new(0, "things", Content::Objects(Vec::new())),
        };

        // Tiled stores all of a map's layers in one way.
        let tiles =
            self.map.placed_layers().into_iter().find(|placed| LayerKind::of(placed.layer) == Some(LayerKind::Tiles));
        if let (LayerKind::Tiles, Some(placed)) = (kind, tiles) {
            layer.encoding = placed.layer.encoding;
        }
        self.insert_layer(above, layer)
    }

    fn check_room(&self, more_cells: usize) -> Result<(), MapError> {
        if self.cell_count().saturating_add(more_cells) > MAX_CELLS { Err(MapError::Size) } else { Ok(()) }
    }

    /// The layer gets a free name, and it and all in it get new ids.
    fn insert_layer(&mut self, above: &[usize], mut layer: Layer) -> Result<Vec<usize>, MapError> {
        if self.is_csv() {
            return Err(MapError::Csv);
        }
        let (mut names, mut highest_id) = (Vec::new(), 0);
        visit(&mut self.map.layers, &mut |other| {
            names.push(other.name.clone());
            highest_id = highest_id.max(other.id);
        });

        let mut candidates =
            std::iter::once(layer.name.clone()).chain((2..).map(|number| format!("{}_{number}", layer.name)));
        layer.name = candidates.find(|name| !names.contains(name)).expect("the numbers never run out");
        self.map.next_layer_id = self.map.next_layer_id.max(highest_id + 1);
        visit(std::slice::from_mut(&mut layer), &mut |new| self.give_ids(new));

        let mut indices = if self.layer(above).is_some() { above.to_vec() } else { Vec::new() };
        let index = indices.pop().map_or(self.map.layers.len(), |below| below + 1);
        self.members_mut(&indices).expect("the layer below is there").insert(index, layer);
        indices.push(index);
        Ok(indices)
    }

    fn give_ids(&mut self, layer: &mut Layer) {
        layer.id = self.map.next_layer_id;
        self.map.next_layer_id += 1;
        if let Content::Objects(objects) = &mut layer.content {
            for (id, object) in (self.take_object_ids(objects.len())..).zip(objects) {
                object.id = id;
            }
        }
    }

    /// Makes `area`, in its present cells, the whole map. Objects and images stay with their tiles.
    fn resize(&mut self, area: Area) -> Result<(), MapError> {
        if self.map.is_infinite() {
            return Err(MapError::Infinite);
        }
        let layers = self.map.placed_layers();
        if let Some(placed) = layers.iter().find(|placed| matches!(placed.layer.content, Content::Damaged(_))) {
            return Err(MapError::Damaged(placed.path.clone()));
        }
        let grids = layers.iter().filter(|placed| LayerKind::of(placed.layer) == Some(LayerKind::Tiles)).count();
        if !(1..=MAX_CELLS.max(self.cell_count())).contains(&area.count().saturating_mul(grids.max(1))) {
            return Err(MapError::Size);
        }

        let [wide, tall] = self.map.tile_size.map(f64::from);
        let shifted = |[x, y]: [f64; 2]| [x - f64::from(area.left) * wide, y - f64::from(area.top) * tall];
        (self.map.width, self.map.height) = (area.width, area.height);
        visit(&mut self.map.layers, &mut |layer| match &mut layer.content {
            Content::Tiles(grid) => *grid = grid.part(area).moved_to(0, 0),
            Content::Objects(objects) => {
                objects.iter_mut().for_each(|object| object.position = shifted(object.position))
            }
            Content::Other => layer.offset = shifted(layer.offset),
            Content::Group(_) | Content::Damaged(_) => {}
        });
        Ok(())
    }
}

/// Gives `each` every layer, groups and their members alike.
fn visit(layers: &mut [Layer], each: &mut dyn FnMut(&mut Layer)) {
    for layer in layers {
        each(layer);
        if let Content::Group(members) = &mut layer.content {
            visit(members, each);
        }
    }
}

impl Desk {
    /// Adds an empty layer above the chosen one, and goes to it.
    pub fn add_layer(&mut self, kind: LayerKind) -> Result<(), MapError> {
        self.release();
        let added = self.history.edit(|level| level.add_layer(&self.layer, kind))?;
        self.choose_layer(added);
        Ok(())
    }

    /// Adds a copy of the chosen layer above it, and goes to that.
    pub fn duplicate_layer(&mut self) -> Result<(), MapError> {
        self.release();
        let Some(mut copy) = self.chosen_layer().cloned() else { return Ok(()) };
        let mut cells = 0;
        visit(std::slice::from_mut(&mut copy), &mut |layer| {
            if let Content::Tiles(grid) = &layer.content {
                cells += grid.area().count();
            }
        });
        self.level().check_room(cells)?;

        let added = self.history.edit(|level| level.insert_layer(&self.layer, copy))?;
        self.choose_layer(added);
        Ok(())
    }

    /// Removes the chosen layer, and goes to the one below.
    pub fn remove_layer(&mut self) -> Result<(), MapError> {
        self.cancel();
        if self.level().is_csv() {
            return Err(MapError::Csv);
        }
        let mut group = self.layer.clone();
        let Some(index) = group.pop().filter(|_| self.chosen_layer().is_some()) else { return Ok(()) };

        self.history.edit(|level| level.members_mut(&group).map(|members| members.remove(index)));
        self.layer = [group, vec![index.saturating_sub(1)]].concat();
        self.settle();
        self.choose_layer(self.layer.clone());
        Ok(())
    }

    /// The indices that the chosen layer would have one place up or down in its group, if there is such a place.
    pub fn layer_beside(&self, is_above: bool) -> Option<Vec<usize>> {
        let (index, group) = self.layer.split_last()?;
        let indices = [group, &[index.checked_add_signed(if is_above { 1 } else { -1 })?]].concat();
        self.chosen_layer().and(self.level().layer(&indices)).map(|_| indices)
    }

    /// Moves the chosen layer one place up or down in its group.
    pub fn move_layer(&mut self, goes_up: bool) {
        self.release();
        let Some(beside) = self.layer_beside(goes_up) else { return };
        let depth = beside.len() - 1;
        let swap = |members: &mut Vec<Layer>| members.swap(self.layer[depth], beside[depth]);
        self.history.edit(|level| level.members_mut(&beside[..depth]).map(swap));
        self.layer = beside;
    }

    /// Changes a layer's name, visibility, lock or opacity, as a part of the open step.
    pub fn change_layer(&mut self, indices: &[usize], change: impl FnOnce(&mut Layer)) {
        if !self.level().is_csv() {
            self.history.extend(|level| level.layer_mut(indices).map(change));
        }
    }

    /// Gives the map another size. `anchor` says what stays on each axis: 0 the start, 1 the middle, 2 the end.
    pub fn resize(&mut self, [width, height]: [u32; 2], anchor: [u32; 2]) -> Result<(), MapError> {
        self.cancel();
        let old = self.level().map.area();
        let start =
            |old: u32, new: u32, anchor: u32| ((i64::from(old) - i64::from(new)) * i64::from(anchor) / 2) as i32;
        let (left, top) = (start(old.width, width, anchor[0]), start(old.height, height, anchor[1]));
        self.history.edit(|level| level.resize(Area { left, top, width, height }))
    }

    /// Adds one of the project's sheets as a tileset, after all the numbers that are in use.
    pub fn add_tileset(&mut self, sheet: &SheetChoice) -> Result<(), MapError> {
        self.release();
        let level = self.level();
        if level.is_csv() {
            return Err(MapError::Csv);
        }

        let counts = self.art.pictures.iter().map(|pictures| pictures.count()).chain(std::iter::repeat(0));
        let last_numbers = level.map.tilesets.iter().zip(counts).map(|(entry, count)| entry.first + count.max(1) - 1);
        let used = level.used_tiles().last().copied().filter(|_| !level.map.tilesets.is_empty());
        let first = last_numbers.chain(used).max().unwrap_or(0).next_multiple_of(TILESET_ROOM) + 1;

        let entry: TilesetEntry = sheet.entry(first, level.name());
        self.history.edit(|level| level.map.tilesets.push(entry));
        self.brush = single(Cell::new(first));
        Ok(())
    }

    /// Takes out a tileset of which the map has no tile.
    pub fn remove_tileset(&mut self, index: usize) -> Result<(), MapError> {
        self.release();
        let (level, map) = (self.level(), &self.level().map);
        let from_templates = level.objects().map(|object| self.place(object).tile);
        let mut used = level.used_tiles().into_iter().map(Cell::new).chain(from_templates);
        if used.any(|cell| map.tile_of(cell).is_some_and(|(tileset, _)| tileset == index)) {
            return Err(MapError::InUse);
        }
        drop(used);

        if index < map.tilesets.len() {
            self.history.edit(|level| level.map.tilesets.remove(index));
            self.brush = single(Cell::new(self.level().map.tilesets.first().map_or(1, |entry| entry.first)));
        }
        Ok(())
    }
}
