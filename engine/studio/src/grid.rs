//! Rectangles of cells, for pixels and tiles alike.

use std::sync::Arc;

/// A cell's place: across, then down. It may lie outside a grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    /// From the left.
    pub x: i32,
    /// From the top.
    pub y: i32,
}

impl Point {
    /// The point `x` across and `y` down.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }
}

impl std::ops::Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl std::ops::Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

/// A rectangle of cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    /// Its top left cell.
    pub corner: Point,
    /// Cells across.
    pub width: u32,
    /// Cells down.
    pub height: u32,
}

impl Area {
    /// The area of this size whose top left cell is `corner`.
    pub const fn new(corner: Point, width: u32, height: u32) -> Self {
        Self { corner, width, height }
    }

    /// The smallest area that holds both cells.
    pub fn between(a: Point, b: Point) -> Self {
        Self::new(Point::new(a.x.min(b.x), a.y.min(b.y)), a.x.abs_diff(b.x) + 1, a.y.abs_diff(b.y) + 1)
    }

    /// The cell just past its bottom right one.
    pub fn end(self) -> Point {
        self.corner + Point::new(self.width as i32, self.height as i32)
    }

    /// Whether it has no cell.
    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    /// Whether the cell lies in it.
    pub fn contains(self, point: Point) -> bool {
        (self.corner.x..self.end().x).contains(&point.x) && (self.corner.y..self.end().y).contains(&point.y)
    }

    /// The cells that lie in both.
    pub fn intersection(self, other: Self) -> Self {
        let corner = Point::new(self.corner.x.max(other.corner.x), self.corner.y.max(other.corner.y));
        let end = Point::new(self.end().x.min(other.end().x), self.end().y.min(other.end().y));
        Self::new(corner, (end.x - corner.x).max(0) as u32, (end.y - corner.y).max(0) as u32)
    }

    /// Its cells, row by row.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let (corner, end) = (self.corner, self.end());
        (corner.y..end.y).flat_map(move |y| (corner.x..end.x).map(move |x| Point::new(x, y)))
    }
}

/// Cells in rows. Clones share each row until one of them changes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid<T: Eq> {
    width: u32,
    // Comparing two `Arc`s of an `Eq` type looks at their addresses first.
    rows: Vec<Arc<Vec<T>>>,
}

impl<T: Copy + Eq> Grid<T> {
    /// A grid whose cells are all `value`.
    pub fn filled(width: u32, height: u32, value: T) -> Self {
        let row = Arc::new(vec![value; width as usize]);
        Self { width, rows: vec![row; height as usize] }
    }

    /// A grid of `cells`, given row by row. Cells past the last whole row are left out.
    pub fn from_cells(width: u32, cells: &[T]) -> Self {
        Self { width, rows: cells.chunks_exact(width.max(1) as usize).map(|row| Arc::new(row.to_vec())).collect() }
    }

    /// A grid whose cells are worked out from their column and row.
    pub fn from_fn(width: u32, height: u32, cell: impl Fn(usize, usize) -> T) -> Self {
        let row = |y| Arc::new((0..width as usize).map(|x| cell(x, y)).collect());
        Self { width, rows: (0..height as usize).map(row).collect() }
    }

    /// Cells across.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// Cells down.
    pub fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    /// All of it.
    pub fn area(&self) -> Area {
        Area::new(Point::default(), self.width(), self.height())
    }

    /// Its rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        self.rows.iter().map(|row| row.as_slice())
    }

    /// One of its rows, which must exist.
    pub fn row(&self, y: usize) -> &[T] {
        &self.rows[y]
    }

    /// Its cells, row by row.
    pub fn cells(&self) -> impl Iterator<Item = T> {
        self.rows().flatten().copied()
    }

    /// A cell, or `None` outside.
    pub fn get(&self, point: Point) -> Option<T> {
        self.rows.get(usize::try_from(point.y).ok()?)?.get(usize::try_from(point.x).ok()?).copied()
    }

    /// Sets a cell. One outside is ignored.
    pub fn set(&mut self, point: Point, value: T) {
        if self.get(point).is_some_and(|old| old != value) {
            Arc::make_mut(&mut self.rows[point.y as usize])[point.x as usize] = value;
        }
    }

    /// Sets every cell of an area, as far as it lies inside.
    pub fn fill(&mut self, area: Area, value: T) {
        let area = area.intersection(self.area());
        if area.is_empty() {
            return;
        }
        let columns = area.corner.x as usize..area.end().x as usize;
        for row in &mut self.rows[area.corner.y as usize..area.end().y as usize] {
            if row[columns.clone()].iter().any(|&cell| cell != value) {
                Arc::make_mut(row)[columns.clone()].fill(value);
            }
        }
    }

    /// A copy of an area, as far as it lies inside.
    pub fn part(&self, area: Area) -> Self {
        let area = area.intersection(self.area());
        if area.is_empty() {
            return Self { width: 0, rows: Vec::new() };
        }
        let (left, top) = (area.corner.x as usize, area.corner.y as usize);
        let rows = self.rows[top..][..area.height as usize].iter();
        Self {
            width: area.width,
            rows: rows.map(|row| Arc::new(row[left..][..area.width as usize].to_vec())).collect(),
        }
    }

    /// Lays `other` on this with its top left cell at `corner`. Only cells that pass `is_solid` are laid, and only
    /// inside `limit`.
    pub fn paste(&mut self, other: &Self, corner: Point, limit: Area, is_solid: impl Fn(T) -> bool) {
        let area = Area::new(corner, other.width(), other.height()).intersection(limit).intersection(self.area());
        if area.is_empty() {
            return;
        }
        for y in area.corner.y..area.end().y {
            let source = &other.rows[(y - corner.y) as usize][(area.corner.x - corner.x) as usize..];
            let target = &mut Arc::make_mut(&mut self.rows[y as usize])[area.corner.x as usize..area.end().x as usize];
            for (cell, &value) in target.iter_mut().zip(source).filter(|&(_, &value)| is_solid(value)) {
                *cell = value;
            }
        }
    }

    /// A grid of another size, in which this one's top left cell lies at `corner` and new cells are `value`.
    pub fn resized(&self, width: u32, height: u32, corner: Point, value: T) -> Self {
        let mut grid = Self::filled(width, height, value);
        grid.paste(self, corner, grid.area(), |_| true);
        grid
    }

    /// Left and right exchanged.
    pub fn flipped_across(&self) -> Self {
        Self::from_fn(self.width, self.height(), |x, y| self.rows[y][self.width as usize - 1 - x])
    }

    /// Top and bottom exchanged.
    pub fn flipped_down(&self) -> Self {
        Self { width: self.width, rows: self.rows.iter().rev().cloned().collect() }
    }

    /// Turned a quarter clockwise.
    pub fn turned(&self) -> Self {
        Self::from_fn(self.height(), self.width, |x, y| self.rows[self.rows.len() - 1 - x][y])
    }

    /// The numbers of the rows that are not shared with the same row of `other`, and so may differ from it.
    pub fn rows_apart_from<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        (0..self.rows.len()).filter(|&y| other.rows.get(y).is_none_or(|row| !Arc::ptr_eq(row, &self.rows[y])))
    }

    /// For [`Content::bytes_apart_from`](crate::Content::bytes_apart_from).
    pub fn bytes_apart_from(&self, other: &Self) -> usize {
        let row_bytes = self.width as usize * size_of::<T>();
        self.rows.len() * size_of::<usize>() + self.rows_apart_from(other).count() * row_bytes
    }
}
