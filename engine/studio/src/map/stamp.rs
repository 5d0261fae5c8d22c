//! A block of cells to paint with.

use cartwheel_tiled::{Area, Cell, Flips, Grid};

/// A way to turn a brush, a selection or a tile object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// Left and right are exchanged.
    Across,
    /// Top and bottom are exchanged.
    Down,
    /// A quarter clockwise.
    Quarter,
}

impl Turn {
    pub(super) fn cell(self, cell: Cell) -> Cell {
        let flips = cell.flips();
        cell.with_flips(match self {
            Self::Across => Flips { x: !flips.x, ..flips },
            Self::Down => Flips { y: !flips.y, ..flips },
            Self::Quarter => flips.turned(),
        })
    }

    /// The block turned as a whole, and each tile with it. Its top left corner stays.
    pub(super) fn grid(self, grid: &Grid) -> Grid {
        let old = grid.area();
        let new = if self == Self::Quarter { Area { width: old.height, height: old.width, ..old } } else { old };

        let source_of = |[x, y]: [i32; 2]| match self {
            Self::Across => grid.get(old.right() - 1 - (x - old.left), y),
            Self::Down => grid.get(x, old.bottom() - 1 - (y - old.top)),
            Self::Quarter => grid.get(old.left + (y - old.top), old.bottom() - 1 - (x - old.left)),
        };
        Grid::from_cells(new, new.places().map(|place| self.cell(source_of(place))).collect())
    }
}

pub(super) fn single(cell: Cell) -> Grid {
    Grid::from_cells(Area::sized(1, 1), vec![cell])
}

/// A stamp repeated without end, with a copy's top left corner at `anchor`.
pub(super) struct Pattern {
    pub stamp: Grid,
    pub anchor: [i32; 2],
}

impl Pattern {
    /// What to put at a place; `None` leaves what is there. A stamp's gaps do that, unless it is all gap.
    pub fn at(&self, [x, y]: [i32; 2]) -> Option<Cell> {
        let Area { left, top, width, height } = self.stamp.area();
        let (x, y) = (x - self.anchor[0], y - self.anchor[1]);
        let cell = self.stamp.get(left + x.rem_euclid(width.max(1) as i32), top + y.rem_euclid(height.max(1) as i32));
        (!cell.is_empty() || self.stamp.cells().len() == 1).then_some(cell)
    }

    /// The copy of the stamp that a place lies in.
    pub fn copy_at(&self, place: [i32; 2]) -> Area {
        let Area { width, height, .. } = self.stamp.area();
        let start =
            |axis: usize, side: u32| place[axis] - (place[axis] - self.anchor[axis]).rem_euclid(side.max(1) as i32);
        Area { left: start(0, width), top: start(1, height), width, height }
    }
}
