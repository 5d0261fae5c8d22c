//! What the tools do on a layer of tiles.

use cartwheel_tiled::{Area, Cell, Content, Grid};

use super::desk::Gesture;
use super::layers::MAX_CELLS;
use super::stamp::{Pattern, single};
use super::{Desk, Level, Press, Tool, Turn};
use crate::{Point, shapes};

/// Places are cells.
pub(super) enum TileGesture {
    Stroke {
        pattern: Pattern,
        last: [i32; 2],
    },
    Rectangle {
        pattern: Pattern,
    },
    /// A block that will be selected, or become the brush.
    Marking {
        from: [i32; 2],
        to: [i32; 2],
        picks: bool,
    },
    Moving {
        from: [i32; 2],
        block: Grid,
    },
}

impl Level {
    /// Paints those cells of `areas` that lie within `limit`, and on the map.
    fn paint(&mut self, layer: &[usize], areas: &[Area], limit: Option<Area>, pattern: &Pattern) {
        if !pattern.stamp.cells().iter().all(|&cell| self.has_tile(cell)) {
            return;
        }
        let edges = (!self.map.is_infinite()).then(|| self.map.area());
        let clipped = |area: Area| [edges, limit].into_iter().flatten().fold(area, Area::intersection);
        let spare = MAX_CELLS.saturating_sub(self.cell_count());
        let Some(Content::Tiles(grid)) = self.layer_mut(layer).map(|layer| &mut layer.content) else { return };

        // The layer of an infinite map grows, as far as there is room.
        let wanted = areas.iter().copied().map(clipped).fold(grid.area(), Area::union);
        if wanted.count() <= grid.area().count() + spare {
            *grid = grid.part(wanted);
        }

        for area in areas {
            for [x, y] in clipped(*area).intersection(grid.area()).places() {
                if let Some(cell) = pattern.at([x, y]) {
                    grid.set(x, y, cell);
                }
            }
        }
    }

    /// Takes out the cells of `old`, and lays `block` where it says that it lies.
    fn replace_block(&mut self, layer: &[usize], old: Area, block: &Grid) {
        if !block.cells().iter().all(|&cell| self.has_tile(cell)) {
            return;
        }
        self.paint(layer, &[old], None, &erasing());
        if block.tiles().next().is_some() {
            let pattern = Pattern { stamp: block.clone(), anchor: [block.area().left, block.area().top] };
            self.paint(layer, &[block.area()], None, &pattern);
        }
    }
}

fn erasing() -> Pattern {
    Pattern { stamp: single(Cell::EMPTY), anchor: [0; 2] }
}

impl Desk {
    /// The chosen layer's cells, if it has any.
    pub fn grid(&self) -> Option<&Grid> {
        match &self.chosen_layer()?.content {
            Content::Tiles(grid) => Some(grid),
            _ => None,
        }
    }

    /// The selected cells, or those that are being picked. Painting stays inside a selection.
    pub fn marked(&self) -> Option<Area> {
        match self.gesture {
            Some(Gesture::Tiles(TileGesture::Marking { from, to, .. })) => Some(self.block_between(from, to)),
            _ => self.selection,
        }
    }

    /// Whether the pointer's button is down.
    pub fn is_in_gesture(&self) -> bool {
        self.gesture.is_some()
    }

    pub(super) fn selected_block(&self) -> Option<Grid> {
        Some(self.grid()?.part(self.selection.filter(|area| area.count() <= MAX_CELLS)?))
    }

    fn block_between(&self, from: [i32; 2], to: [i32; 2]) -> Area {
        let (map, block) = (&self.level().map, Area::between(from, to));
        if map.is_infinite() && block.count() <= MAX_CELLS { block } else { block.intersection(map.area()) }
    }

    pub(super) fn press_on_tiles(&mut self, cell: [i32; 2], press: Press) {
        let tool = if press.picks { Tool::Picker } else { self.tool };
        let can_change = self.obstacle().is_none();
        let stamp = if press.erases || tool == Tool::Eraser { single(Cell::EMPTY) } else { self.brush.clone() };
        let pattern = Pattern { stamp, anchor: cell };

        let grabbed = self.selected_block().filter(|block| can_change && block.area().contains(cell[0], cell[1]));
        let gesture = match (tool, grabbed) {
            (Tool::Select, Some(block)) => TileGesture::Moving { from: cell, block },
            (Tool::Select | Tool::Picker, _) => {
                TileGesture::Marking { from: cell, to: cell, picks: tool == Tool::Picker }
            }
            _ if !can_change => return,
            (Tool::Fill, _) => return self.fill(&pattern),
            (Tool::Rectangle, _) => TileGesture::Rectangle { pattern },
            _ => TileGesture::Stroke { pattern, last: self.last_cell.filter(|_| press.extends).unwrap_or(cell) },
        };
        self.gesture = Some(Gesture::Tiles(self.drag_on_tiles(gesture, cell)));
    }

    pub(super) fn drag_on_tiles(&mut self, mut gesture: TileGesture, cell: [i32; 2]) -> TileGesture {
        let (layer, limit) = (&self.layer, self.selection);
        match &mut gesture {
            TileGesture::Stroke { pattern, last } => {
                let way = shapes::line(Point::new(last[0], last[1]), Point::new(cell[0], cell[1]));
                let mut copies: Vec<Area> = way.map(|point| pattern.copy_at([point.x, point.y])).collect();
                copies.dedup();
                self.history.extend(|level| level.paint(layer, &copies, limit, pattern));
                (*last, self.last_cell) = (cell, Some(cell));
            }
            TileGesture::Rectangle { pattern } => {
                let area = Area::between(pattern.anchor, cell);
                let pattern = Pattern { stamp: pattern.stamp.clone(), anchor: [area.left, area.top] };
                self.history.revise(|level| level.paint(layer, &[area], limit, &pattern));
            }
            TileGesture::Marking { to, .. } => *to = cell,
            TileGesture::Moving { from, block } => {
                let old = block.area();
                let moved = block.clone().moved_to(old.left + cell[0] - from[0], old.top + cell[1] - from[1]);
                self.history.revise(|level| level.replace_block(layer, old, &moved));
                self.selection = Some(moved.area());
            }
        }
        gesture
    }

    pub(super) fn release_on_tiles(&mut self, gesture: TileGesture) {
        let TileGesture::Marking { from, to, picks } = gesture else { return };
        let area = Some(self.block_between(from, to)).filter(|area| area.count() > 0);
        if !picks {
            // A click beside a selection only drops it.
            self.selection = area.filter(|_| from != to || self.selection.is_none());
        } else if let Some(brush) = area.and_then(|area| self.picked(area)) {
            self.set_brush(brush);
        }
    }

    /// The chosen layer's cells; where it has none, those of the topmost layer that shows some.
    fn picked(&self, area: Area) -> Option<Grid> {
        let shown = self.level().map.placed_layers().into_iter().rev().filter(|placed| placed.is_visible);
        let grids = shown.filter_map(|placed| match &placed.layer.content {
            Content::Tiles(grid) => Some(grid),
            _ => None,
        });
        let mut blocks = self.grid().into_iter().chain(grids).map(|grid| grid.part(area));
        blocks.find(|block| block.tiles().next().is_some())
    }

    /// In an infinite map it stops at the edges of what is in use.
    fn fill(&mut self, pattern: &Pattern) {
        let [x, y] = pattern.anchor;
        let bounds = self.selection.unwrap_or_else(|| self.level().map.area());
        let Some(grid) = self.grid().filter(|_| bounds.contains(x, y) && bounds.count() <= 4 * MAX_CELLS) else {
            return;
        };

        let (target, corner) = (grid.get(x, y), Point::new(bounds.left, bounds.top));
        let cells = crate::Grid::from_cells(bounds.width, grid.part(bounds).cells());
        let runs = shapes::flood(&cells, Point::new(x, y) - corner, cells.area(), |cell| cell == target);

        let on_map = |run: crate::Area| {
            let Point { x: left, y: top } = run.corner + corner;
            Area { left, top, width: run.width, height: run.height }
        };
        let runs: Vec<Area> = runs.into_iter().map(on_map).collect();
        self.history.edit(|level| level.paint(&self.layer, &runs, None, pattern));
    }

    /// Puts what `change` makes of the selected cells in their place, and selects that.
    fn change_selection(&mut self, change: impl FnOnce(&Grid) -> Grid) {
        let Some(block) = self.selected_block().filter(|_| self.obstacle().is_none()) else { return };
        let changed = change(&block);
        self.history.edit(|level| level.replace_block(&self.layer, block.area(), &changed));
        self.selection = Some(changed.area());
    }

    pub(super) fn turn_selection(&mut self, turn: Turn) {
        self.change_selection(|block| turn.grid(block));
    }

    pub(super) fn nudge_selection(&mut self, [right, down]: [i32; 2]) {
        self.change_selection(|block| block.clone().moved_to(block.area().left + right, block.area().top + down));
    }

    pub(super) fn clear_selection(&mut self) {
        self.change_selection(|block| Grid::empty(block.area()));
    }
}
