//! Tile maps, from CSV or from Tiled's JSON.

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

use super::{Media, tiled};
use crate::manifest::{Asset, AssetOption, OptionShape};

const MAX_MAP_BYTES: usize = 16 << 20;

pub const LAYER: AssetOption = AssetOption {
    name: "layer",
    help: "The name of the tile layer to take from a Tiled map. Without it, the first.",
    shape: OptionShape::Text,
};

/// A grid of tile numbers, with at least one cell.
pub struct TileMap {
    pub width: usize,
    /// Row by row.
    pub cells: Vec<i32>,
}

impl TileMap {
    pub fn read(media: &Media<'_>, asset: &Asset) -> Result<Self, Diagnostics> {
        let data = media.read(&asset.file)?;
        if data.bytes.len() > MAX_MAP_BYTES {
            let limit = MAX_MAP_BYTES >> 20;
            return Err(media.error(&asset.file, format!("the map is larger than the limit of {limit} MiB")));
        }
        let file = SourceFile::decode(data.name, &data.bytes);
        let map = match file.text().trim_start().chars().next() {
            Some('{') => tiled::read(&file, asset.text(&LAYER), |warning| media.warn(&asset.file, warning))?,
            Some('<') => return Err(media.error(&asset.file, "it is XML; export the map from Tiled as JSON or CSV")),
            _ => read_csv(&file)?,
        };
        if map.cells.is_empty() {
            return Err(media.error(&asset.file, "the map has no cells"));
        }
        media.charge(&asset.file, map.cells.len())?;
        Ok(map)
    }

    pub fn height(&self) -> usize {
        self.cells.len() / self.width
    }
}

/// Every cell is a number, so no quoting can hide a separator, and any of the usual ones will do.
fn read_csv(file: &SourceFile) -> Result<TileMap, Diagnostics> {
    let mut map = TileMap { width: 0, cells: Vec::new() };
    let mut problems = Diagnostics::default();
    for (_, line) in file.lines() {
        // A comment's mark has a blank after it, unlike a spreadsheet's `#REF!`.
        let line = line.split("# ").next().unwrap_or_default().trim_end_matches([',', ';', '\t', ' ', '#']);
        if line.is_empty() || line.starts_with("sep=") || problems.is_full() {
            continue;
        }
        let before = map.cells.len();
        let separator = [';', ',', '\t'].into_iter().find(|&separator| line.trim_start().contains(separator));
        for cell in line.split(separator.unwrap_or(' ')).filter(|cell| separator.is_some() || !cell.is_empty()) {
            let cell = cell.trim().trim_matches('"').trim();
            map.cells.push(whole_number(cell).unwrap_or_else(|| {
                let found = if cell.is_empty() { "an empty cell".to_owned() } else { format!("`{cell:.40}`") };
                let problem = Diagnostic::error(format!("expected a tile's number, found {found}"));
                problems.push(problem.at(file, file.span_of(cell)));
                0
            }));
        }
        let width = map.cells.len() - before;
        if before == 0 {
            map.width = width;
        } else if width != map.width {
            let problem = Diagnostic::error(format!("this row has {width} cells, but the first has {}", map.width));
            problems.push(problem.at(file, file.span_of(line)));
        }
    }
    problems.finish(map).map(|(map, _)| map)
}

/// Also takes `3.0`, as programs that keep every cell as a float write it.
fn whole_number(cell: &str) -> Option<i32> {
    let number: f64 = cell.parse().ok()?;
    (f64::from(number as i32) == number).then_some(number as i32)
}
