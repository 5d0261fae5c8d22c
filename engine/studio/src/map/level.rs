//! A map file's content.

use std::collections::BTreeSet;
use std::sync::Arc;

use cartwheel_source::{Diagnostics, SourceFile};
use cartwheel_tiled::{Area, Cell, Content as Holds, CsvMap, Grid, Layer, Map, Object, Syntax};

use crate::{Content, OpenError};

/// A CSV file does not say how large its tiles are.
const CSV_TILE_SIDE: u32 = 16;
/// The cells from here on stand for those of a CSV file's numbers that are no tiles.
const FIRST_ODD_CELL: u32 = 1 << 24;

/// A map with the file that it came from. A CSV file is a map of one layer and no tileset.
#[derive(Clone, Debug)]
pub struct Level {
    /// What is edited.
    pub map: Map,
    original: Arc<Original>,
}

#[derive(Debug)]
struct Original {
    name: String,
    bytes: Vec<u8>,
    map: Map,
    csv: Option<Csv>,
}

#[derive(Debug)]
struct Csv {
    file: CsvMap,
    /// The numbers that are no tiles, such as -5, in order.
    odd_numbers: Vec<i32>,
}

impl Level {
    /// Reads TMX, Tiled's JSON or CSV. `name` is the file's in its project, from which it names other files.
    pub fn open(name: &str, bytes: &[u8]) -> Result<Self, OpenError> {
        let text = SourceFile::decode(name, bytes);
        let (map, csv) = match Syntax::of(text.text()) {
            Some(_) => (Map::read(&text).map_err(|problems| first_cause(name, &problems))?, None),
            None => {
                let csv = Csv::new(CsvMap::read(&text).map_err(|problems| first_cause(name, &problems))?);
                (csv.to_map()?, Some(csv))
            }
        };
        let original = Original { name: name.to_owned(), bytes: bytes.to_vec(), map: map.clone(), csv };
        Ok(Self { map, original: Arc::new(original) })
    }

    /// The file's name in its project.
    pub fn name(&self) -> &str {
        &self.original.name
    }

    /// Whether it is CSV, which has no room for further layers, objects or tilesets.
    pub fn is_csv(&self) -> bool {
        self.original.csv.is_some()
    }

    /// The number that a `tilemap` has for a cell, without its flips.
    pub fn number_of(&self, cell: Cell) -> i32 {
        match (&self.original.csv, self.map.tile_of(cell)) {
            (Some(csv), _) => csv.number_of(Cell::new(cell.number())),
            (None, Some((_, number))) => number as i32,
            (None, None) => cell.number() as i32 - 1,
        }
    }

    /// Whether a cell may be put in it. Tiled refuses a map with a tile from before its first tileset.
    pub(super) fn has_tile(&self, cell: Cell) -> bool {
        self.is_csv() || cell.is_empty() || self.map.tile_of(cell).is_some()
    }

    fn grids(&self) -> impl Iterator<Item = &Grid> {
        self.map.placed_layers().into_iter().filter_map(|placed| match &placed.layer.content {
            Holds::Tiles(grid) => Some(grid),
            _ => None,
        })
    }

    /// How many cells all its layers have.
    pub(super) fn cell_count(&self) -> usize {
        self.grids().map(|grid| grid.area().count()).sum()
    }

    /// Every tile that a cell or an object has, without flips.
    pub(super) fn used_tiles(&self) -> BTreeSet<u32> {
        let in_cells = self.grids().flat_map(Grid::tiles).map(|(_, cell)| cell);
        in_cells.chain(self.objects().filter_map(|object| object.tile)).map(Cell::number).collect()
    }

    /// The objects of all its layers.
    pub fn objects(&self) -> impl Iterator<Item = &Object> {
        self.map.placed_layers().into_iter().flat_map(|placed| match &placed.layer.content {
            Holds::Objects(objects) => objects.as_slice(),
            _ => &[],
        })
    }
}

/// The first of a reader's errors in a line, without the file's name.
fn first_cause(name: &str, problems: &Diagnostics) -> OpenError {
    let Some(problem) = problems.iter().next() else { return OpenError::new("it is no map") };
    let cause = problem.message.strip_prefix(&format!("cannot use `{name}`: ")).unwrap_or(&problem.message);
    match &problem.place {
        Some(place) => OpenError::new(format!("line {}: {cause}", place.line())),
        None => OpenError::new(cause),
    }
}

impl Csv {
    fn new(file: CsvMap) -> Self {
        let odd: BTreeSet<i32> =
            file.numbers.iter().copied().filter(|&number| CsvMap::cell_of(number).is_none()).collect();
        Self { file, odd_numbers: odd.into_iter().collect() }
    }

    fn to_map(&self) -> Result<Map, OpenError> {
        let area = Area::sized(self.file.width as u32, self.file.height() as u32);
        if area.count() == 0 {
            return Err(OpenError::new("the map has no cells"));
        }

        let odd_cell = |number| Cell(FIRST_ODD_CELL + self.odd_numbers.partition_point(|&odd| odd < number) as u32);
        let cells = self.file.numbers.iter().map(|&number| CsvMap::cell_of(number).unwrap_or_else(|| odd_cell(number)));

        let mut map = Map::new(Syntax::Xml, [area.width, area.height], [CSV_TILE_SIDE; 2]);
        map.layers.push(Layer::new(1, "cells", Holds::Tiles(Grid::from_cells(area, cells.collect()))));
        Ok(map)
    }

    fn number_of(&self, cell: Cell) -> i32 {
        let odd = cell.number().checked_sub(FIRST_ODD_CELL).and_then(|index| self.odd_numbers.get(index as usize));
        odd.copied().unwrap_or_else(|| CsvMap::number_of(cell))
    }

    fn to_text(&self, grid: &Grid) -> String {
        let mut file = self.file.clone();
        file.width = grid.area().width as usize;
        file.numbers = grid.cells().iter().map(|&cell| self.number_of(cell)).collect();
        file.to_text()
    }
}

impl PartialEq for Level {
    fn eq(&self, other: &Self) -> bool {
        // Another version of the file may differ only in what is not understood.
        let has_same_origin =
            Arc::ptr_eq(&self.original, &other.original) || self.original.bytes == other.original.bytes;
        has_same_origin && self.map == other.map
    }
}

impl Content for Level {
    fn to_bytes(&self) -> Vec<u8> {
        let original = &self.original;
        if self.map == original.map {
            return original.bytes.clone();
        }

        let text = match (&original.csv, self.grids().next()) {
            (Some(csv), Some(grid)) => csv.to_text(grid),
            _ => self.map.to_text(),
        };
        let has_windows_line_ends = original.bytes.windows(2).any(|pair| pair == b"\r\n");
        if has_windows_line_ends { text.replace('\n', "\r\n").into_bytes() } else { text.into_bytes() }
    }

    fn reread(&self, bytes: &[u8]) -> Result<Self, OpenError> {
        Self::open(self.name(), bytes)
    }

    fn bytes_apart_from(&self, other: &Self) -> usize {
        let theirs: Vec<&Grid> = other.grids().collect();
        let own_grids = self.grids().filter(|grid| !theirs.iter().any(|shared| shared.shares_cells_with(grid)));
        let cells: usize = own_grids.map(|grid| size_of_val(grid.cells())).sum();

        let file = if Arc::ptr_eq(&self.original, &other.original) { 0 } else { self.original.bytes.len() };
        cells + file + 2 * size_of::<Object>() * self.objects().count()
    }
}
