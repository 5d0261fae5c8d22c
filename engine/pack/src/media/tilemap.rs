//! Tile maps and tilesets, from Tiled or from CSV.

use std::collections::BTreeSet;

use cartwheel_source::{Diagnostic, Diagnostics, FileData, SourceFile};
use cartwheel_tiled::{
    Cell, Content, CsvMap, Grid, LinkedTileset, Links, MAX_FILE_BYTES, MAX_LAYER_CELLS, Map, PlacedLayer, Syntax,
    TilePictures, Tileset,
};

use super::Media;
use super::foreign::Foreign;
use super::picture::decode_picture;
use crate::manifest::{Asset, AssetOption, OptionShape, PathValue};

pub const LAYER: AssetOption = AssetOption {
    name: "layer",
    help: "The name of the tile layer to take from a Tiled map, or GROUP/NAME. Without it, the first.",
    shape: OptionShape::Text,
};

pub const FLIPS: AssetOption = AssetOption {
    name: "flips",
    help: "Whether flipped and turned tiles keep that in their top bits, for `<map>` to draw.",
    shape: OptionShape::Flag,
};

const NO_TILE: i32 = -1;

/// A grid of tile numbers.
pub struct TileMap {
    pub width: usize,
    /// Row by row.
    pub cells: Vec<i32>,
}

/// A Tiled map that an asset names.
pub struct MapFile {
    pub map: Map,
    /// Its name in the project.
    pub name: String,
}

impl TileMap {
    pub fn read(media: &Media<'_>, asset: &Asset) -> Result<Self, Diagnostics> {
        let text = read_text(media, &asset.file)?;
        let map = match Syntax::of(text.text()) {
            Some(_) => Self::from_tiled(media, asset, &MapFile::parse(media, &asset.file, &text)?)?,
            None => Self::from_csv(media, asset, CsvMap::read(&text)?),
        };

        if map.cells.is_empty() {
            return Err(media.error(&asset.file, "the map has no cells"));
        }
        media.charge(&asset.file, map.cells.len())?;
        Ok(map)
    }

    pub fn height(&self) -> usize {
        self.cells.len().checked_div(self.width).unwrap_or(0)
    }

    fn from_csv(media: &Media<'_>, asset: &Asset, csv: CsvMap) -> Self {
        match csv.cells() {
            Some(cells) => Self::from_cells(media, asset, csv.width, &cells, 1),
            None => Self { width: csv.width, cells: csv.numbers },
        }
    }

    fn from_tiled(media: &Media<'_>, asset: &Asset, file: &MapFile) -> Result<Self, Diagnostics> {
        let map = &file.map;
        let layer = choose_layer(media, asset, map)?;
        let grid = file.grid_of(media, &asset.file, &layer)?;

        let used: BTreeSet<usize> = grid.tiles().filter_map(|(_, cell)| Some(map.tile_of(cell)?.0)).collect();
        let numbered_from = if used.len() == 1 { used.first().copied() } else { None }.unwrap_or(0);
        let first = map.tilesets.get(numbered_from).map_or(1, |entry| entry.first);
        if used.len() > 1 {
            let start = |&index: &usize| (map.tilesets[index].label(), map.tilesets[index].first - first);
            let starts = listed(used.iter().map(start).map(|(name, start)| format!("`{name}` from {start}")));
            let message = format!("the layer `{}` mixes tilesets, which are numbered on: {starts}", layer.path);
            media.advise(&asset.file, message, "`type = \"level\"` brings all their pictures, numbered to match");
        }

        Ok(Self::from_cells(media, asset, grid.area().width as usize, grid.cells(), first))
    }

    fn from_cells(media: &Media<'_>, asset: &Asset, width: usize, cells: &[Cell], first: u32) -> Self {
        let flips = asset.flag(&FLIPS);
        if flips.is_none() && cells.iter().any(|cell| cell.is_flipped()) {
            let advice = "add `flips = true` to keep them for `<map>` to draw, or `flips = false` if this is meant";
            media.advise(&asset.file, "flipped and turned tiles are taken as plain ones", advice);
        }

        let kept = |&cell: &Cell| if flips == Some(true) { cell } else { Cell::new(cell.number()) };
        Self { width, cells: cells.iter().map(|cell| cell_word(kept(cell), first)).collect() }
    }
}

/// A cell as a program gets it: -1, or the tile's number from `first` with Tiled's flips one bit lower, so positive.
pub fn cell_word(cell: Cell, first: u32) -> i32 {
    let Some(number) = cell.number().checked_sub(first) else { return NO_TILE };
    let flips = cell.flips();
    number as i32 | i32::from(flips.x) << 30 | i32::from(flips.y) << 29 | i32::from(flips.diagonal) << 28
}

/// The first few of some names, for a message.
pub fn listed(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    const MOST: usize = 20;
    let mut names: Vec<String> = names.into_iter().take(MOST + 1).map(|name| format!("{name:.100}")).collect();
    if let Some(extra) = names.get_mut(MOST) {
        *extra = "and more".to_owned();
    }
    names.join(", ")
}

fn choose_layer<'m>(media: &Media<'_>, asset: &Asset, map: &'m Map) -> Result<PlacedLayer<'m>, Diagnostics> {
    const WHOLE_MAP: &str = "`type = \"level\"` takes the whole map, with its objects and pictures";
    let (tiles, others): (Vec<_>, Vec<_>) = (map.placed_layers().into_iter())
        .partition(|placed| matches!(placed.layer.content, Content::Tiles(_) | Content::Damaged(_)));
    let names = listed(tiles.iter().map(|placed| &placed.path));

    let Some(wanted) = asset.text(&LAYER) else {
        let has_objects = |placed: &PlacedLayer<'_>| matches!(&placed.layer.content, Content::Objects(objects) if !objects.is_empty());
        if tiles.len() > 1 {
            let message = format!("only the first tile layer is taken; set `layer` to one of: {names}");
            media.advise(&asset.file, message, WHOLE_MAP);
        } else if others.iter().any(has_objects) {
            media.advise(&asset.file, "its objects are left out", WHOLE_MAP);
        }
        let missing = || Diagnostic::error(format!("cannot use `{}`: it has no tile layer", asset.file.path));
        return tiles.into_iter().next().ok_or_else(|| media.blame(&asset.file, missing().help(WHOLE_MAP)).into());
    };

    let is_wanted = |placed: &&PlacedLayer<'_>| placed.layer.name == wanted || placed.path == wanted;
    let matches: Vec<_> = tiles.iter().filter(is_wanted).collect();
    if matches.len() > 1 {
        let paths = listed(matches.iter().map(|placed| &placed.path));
        media.warn(&asset.file, format!("several layers are called `{wanted}`, and the first is taken: {paths}"));
    }
    matches.first().map(|&placed| placed.clone()).ok_or_else(|| {
        let missing = Diagnostic::error(format!("cannot use `{}`: it has no tile layer `{wanted}`", asset.file.path));
        let problem = match others.iter().find(is_wanted) {
            Some(_) => missing.help(format!("that layer has no tiles; {WHOLE_MAP}")),
            None => (missing.help(format!("its tile layers are: {names}")))
                .suggest(wanted, tiles.iter().map(|placed| placed.layer.name.as_str())),
        };
        media.blame(&asset.file, problem).into()
    })
}

fn read_text(media: &Media<'_>, file: &PathValue) -> Result<SourceFile, Diagnostics> {
    let FileData { name, bytes } = media.read(file)?;
    if let Some(foreign) = Foreign::of(&name, &bytes) {
        return Err(media.error(file, format!("it is {}; {}", foreign.what, foreign.advice)));
    }
    if bytes.len() > MAX_FILE_BYTES {
        return Err(media.error(file, format!("the map is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    Ok(SourceFile::decode(name, &bytes))
}

impl MapFile {
    pub fn read(media: &Media<'_>, file: &PathValue) -> Result<Self, Diagnostics> {
        Self::parse(media, file, &read_text(media, file)?)
    }

    fn parse(media: &Media<'_>, file: &PathValue, text: &SourceFile) -> Result<Self, Diagnostics> {
        let map = Map::read(text)?;
        for placed in map.placed_layers() {
            if let Content::Tiles(grid) = &placed.layer.content {
                media.charge(file, grid.cells().len())?;
            }
        }
        Ok(Self { map, name: text.name().to_owned() })
    }

    /// Its tilesets and templates, all of which must be there.
    pub fn links(&self, media: &Media<'_>) -> Result<Links, Diagnostics> {
        let links = Links::read(&self.map, &self.name, media.files);
        if links.problems.is_empty() { Ok(links) } else { Err(links.problems) }
    }

    /// A tile layer's cells. Those of an infinite map are cropped to what its layers use together.
    pub fn grid_of(&self, media: &Media<'_>, file: &PathValue, placed: &PlacedLayer<'_>) -> Result<Grid, Diagnostics> {
        let grid = match &placed.layer.content {
            Content::Tiles(grid) => grid,
            Content::Damaged(damage) => return Err(damage.clone()),
            _ => return Ok(Grid::default()),
        };
        if !self.map.is_infinite() {
            return Ok(grid.clone());
        }

        let area = self.map.area();
        if area.count() > MAX_LAYER_CELLS {
            let size = format!("{}x{}", area.width, area.height);
            return Err(media.error(file, format!("its tiles span {size} cells, past the limit of {MAX_LAYER_CELLS}")));
        }
        media.charge(file, area.count().saturating_mul(self.map.placed_layers().len()))?;
        Ok(grid.part(area))
    }
}

/// The tilesets of a map, or the one in a tileset's own file.
pub fn read_tilesets(media: &Media<'_>, file: &PathValue) -> Result<Vec<LinkedTileset>, Diagnostics> {
    let text = read_text(media, file)?;
    let as_tileset =
        Tileset::read(&text).map(|tileset| LinkedTileset { tileset: tileset.into(), file: text.name().into() });
    match (MapFile::parse(media, file, &text), as_tileset) {
        (Ok(map), _) => Ok(map.links(media)?.tilesets),
        (_, Ok(linked)) => Ok(vec![linked]),
        (Err(problems), _) if !is_tileset_name(&file.path) => Err(problems),
        (_, Err(problems)) => Err(problems),
    }
}

fn is_tileset_name(path: &str) -> bool {
    [".tsx", ".tsj"].iter().any(|extension| path.to_ascii_lowercase().ends_with(extension))
}

/// Loads and cuts a tileset's pictures, for the asset whose `file` led to it.
pub fn tile_pictures(media: &Media<'_>, file: &PathValue, linked: &LinkedTileset) -> Result<TilePictures, Diagnostics> {
    let name = &linked.tileset.name;
    TilePictures::load(&linked.tileset, |path| {
        let lacks = |cause: String| media.error(file, format!("its tileset `{name:.100}` lacks a picture: {cause}"));
        let data = media.files.read(&linked.file, path).map_err(lacks)?;
        let image = decode_picture(&data.name, &data.bytes)
            .map_err(|cause| lacks(format!("cannot use `{}`: {cause}", data.name)))?;
        media.charge(file, data.bytes.len() + image.len() / 4)?;
        Ok(image)
    })
}
