//! The cells of a tile layer.

use std::sync::Arc;

use crate::Cell;

/// A rectangle of cells. In an infinite map it may lie left of or above the origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    /// Its first column.
    pub left: i32,
    /// Its first row.
    pub top: i32,
    /// How many columns it has.
    pub width: u32,
    /// How many rows it has.
    pub height: u32,
}

impl Area {
    /// An area at the origin.
    pub fn sized(width: u32, height: u32) -> Self {
        Self { left: 0, top: 0, width, height }
    }

    /// The smallest area that holds both cells.
    pub fn between([x1, y1]: [i32; 2], [x2, y2]: [i32; 2]) -> Self {
        let span = |from: i32, to: i32| from.abs_diff(to).saturating_add(1);
        Self { left: x1.min(x2), top: y1.min(y2), width: span(x1, x2), height: span(y1, y2) }
    }

    /// The column after its last.
    pub fn right(self) -> i32 {
        self.left.saturating_add_unsigned(self.width)
    }

    /// The row after its last.
    pub fn bottom(self) -> i32 {
        self.top.saturating_add_unsigned(self.height)
    }

    /// How many cells it has.
    pub fn count(self) -> usize {
        (self.width as usize).saturating_mul(self.height as usize)
    }

    /// Whether a cell lies in it.
    pub fn contains(self, x: i32, y: i32) -> bool {
        (self.left..self.right()).contains(&x) && (self.top..self.bottom()).contains(&y)
    }

    /// The smallest area that holds both. One with no cells adds nothing.
    pub fn union(self, other: Self) -> Self {
        match (self.count(), other.count()) {
            (_, 0) => self,
            (0, _) => other,
            _ => Self::between(
                [self.left.min(other.left), self.top.min(other.top)],
                [self.right().max(other.right()) - 1, self.bottom().max(other.bottom()) - 1],
            ),
        }
    }

    /// The cells that lie in both.
    pub fn intersection(self, other: Self) -> Self {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let (right, bottom) = (self.right().min(other.right()), self.bottom().min(other.bottom()));
        if left < right && top < bottom { Self::between([left, top], [right - 1, bottom - 1]) } else { Self::default() }
    }

    /// The column and row of each cell, row by row.
    pub fn places(self) -> impl Iterator<Item = [i32; 2]> {
        let rows = if self.width == 0 { 0..0 } else { self.top..self.bottom() };
        rows.flat_map(move |y| (self.left..self.right()).map(move |x| [x, y]))
    }
}

/// A rectangle of cells, with nothing all round it. A clone shares the cells until one of the two is changed.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    area: Area,
    cells: Arc<Vec<Cell>>,
}

impl Grid {
    /// A grid with no tiles.
    pub fn empty(area: Area) -> Self {
        Self { area, cells: Arc::new(vec![Cell::EMPTY; area.count()]) }
    }

    /// A grid of these cells, row by row. Any that are missing are empty.
    pub fn from_cells(area: Area, mut cells: Vec<Cell>) -> Self {
        cells.resize(area.count(), Cell::EMPTY);
        Self { area, cells: Arc::new(cells) }
    }

    /// Where it lies.
    pub fn area(&self) -> Area {
        self.area
    }

    /// Its cells, row by row.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The cell at a column and row; empty outside the grid.
    pub fn get(&self, x: i32, y: i32) -> Cell {
        self.index_of(x, y).map_or(Cell::EMPTY, |index| self.cells[index])
    }

    /// Changes a cell. One outside the grid is ignored.
    pub fn set(&mut self, x: i32, y: i32, cell: Cell) {
        if let Some(index) = self.index_of(x, y).filter(|&index| self.cells[index] != cell) {
            Arc::make_mut(&mut self.cells)[index] = cell;
        }
    }

    /// What lies in another area, which may reach outside this grid.
    pub fn part(&self, area: Area) -> Self {
        if area == self.area {
            return self.clone();
        }
        Self::from_cells(area, area.places().map(|[x, y]| self.get(x, y)).collect())
    }

    /// The same cells with their top left corner elsewhere.
    pub fn moved_to(self, left: i32, top: i32) -> Self {
        Self { area: Area { left, top, ..self.area }, ..self }
    }

    /// Each cell that has a tile, with its column and row.
    pub fn tiles(&self) -> impl Iterator<Item = ([i32; 2], Cell)> {
        self.area.places().zip(self.cells.iter().copied()).filter(|(_, cell)| !cell.is_empty())
    }

    /// The smallest area that holds all its tiles.
    pub fn used_area(&self) -> Area {
        self.tiles().fold(Area::default(), |used, (place, _)| used.union(Area::between(place, place)))
    }

    /// Whether two grids are clones that have not been changed since, and so take memory once.
    pub fn shares_cells_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.cells, &other.cells)
    }

    fn index_of(&self, x: i32, y: i32) -> Option<usize> {
        let Area { left, top, width, .. } = self.area;
        self.area.contains(x, y).then(|| y.abs_diff(top) as usize * width as usize + x.abs_diff(left) as usize)
    }
}

/// Grids are equal when they have the same tiles in the same places, however much empty room lies round them.
impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        if self.area == other.area {
            return self.shares_cells_with(other) || self.cells == other.cells;
        }
        self.tiles().eq(other.tiles())
    }
}
