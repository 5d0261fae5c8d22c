//! A whole Tiled map: its layers, its objects and its tilesets' pictures, as `<map>` reads them.
//!
//! The parts lie in this order: a header, a map for each tile layer, a table for each object layer, and the tiles.

use std::collections::BTreeSet;

use cartwheel_source::Diagnostics;
use cartwheel_tiled::{Area, Cell, Content, Grid, Links, PlacedLayer, TilePicture, TilePictures};
use image::GenericImageView;

use super::names::Names;
use super::objects::{ObjectTables, Vocabulary, number_properties};
use super::pictures::{MAGENTA, image_length, push_image};
use super::{Part, Reserve, map_part};
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::Media;
use crate::media::tilemap::{MapFile, TileMap, cell_word, listed, tile_pictures};

const PICTURES: AssetOption = AssetOption {
    name: "pictures",
    help: "Whether the tilesets' pictures come with it. On by default.",
    shape: OptionShape::Flag,
};

pub const LEVEL: AssetType = AssetType {
    name: "level",
    help: "A whole Tiled map, for `<map>`: every layer with its flips, the objects, and the tilesets' pictures.",
    medium: Medium::TileMap,
    options: &[PICTURES],
};

/// The header's third word, where a sheet has a pixel.
const MARK: i32 = -1000;
const HEADER_WORDS: usize = 12;
const WORDS_A_LAYER: usize = 6;
const WORDS_A_TILE: usize = 3;
const MAX_LAYERS: usize = 1024;

const OWN_NAMES: [&str; 12] = [
    "length",
    "width",
    "height",
    "tile_width",
    "tile_height",
    "left",
    "top",
    "stride",
    "tileset",
    "field",
    "class",
    "property",
];

/// A map with all that it refers to.
pub struct Level {
    pub file: MapFile,
    pub links: Links,
    /// One for each tileset, or none at all.
    pictures: Vec<TilePictures>,
    pub area: Area,
}

/// A tile's picture, and how far from its square it is drawn.
pub struct TileArt<'a> {
    pub pictures: &'a TilePictures,
    pub place: TilePicture,
    pub shift: [i32; 2],
}

impl Level {
    pub fn read(media: &Media<'_>, asset: &Asset) -> Result<Self, Diagnostics> {
        let file = MapFile::read(media, &asset.file)?;
        if file.map.tile_size.contains(&0) {
            return Err(media.error(&asset.file, "the map does not say how large its tiles are"));
        }
        if file.map.placed_layers().len() > MAX_LAYERS {
            return Err(media.error(&asset.file, format!("it has more than the limit of {MAX_LAYERS} layers")));
        }

        let links = file.links(media)?;
        let wanted = links.tilesets.iter().filter(|_| asset.flag(&PICTURES) != Some(false));
        let pictures = wanted.map(|linked| tile_pictures(media, &asset.file, linked)).collect::<Result<_, _>>()?;
        Ok(Self { area: file.map.area(), file, links, pictures })
    }

    /// The number that the map's cells have for the level's tile 0.
    pub fn first_number(&self) -> u32 {
        self.file.map.tilesets.first().map_or(1, |entry| entry.first)
    }

    pub fn art_of(&self, cell: Cell) -> Option<TileArt<'_>> {
        let (tileset, number) = self.file.map.tile_of(cell)?;
        let pictures = self.pictures.get(tileset)?;
        Some(TileArt { pictures, place: pictures.tile(number)?, shift: self.links.tilesets[tileset].tileset.offset })
    }

    pub fn tile_layers(&self, media: &Media<'_>, asset: &Asset) -> Result<Vec<(PlacedLayer<'_>, Grid)>, Diagnostics> {
        let has_tiles =
            |placed: &PlacedLayer<'_>| matches!(placed.layer.content, Content::Tiles(_) | Content::Damaged(_));
        let layers = self.file.map.placed_layers().into_iter().filter(has_tiles);
        layers.map(|placed| self.file.grid_of(media, &asset.file, &placed).map(|grid| (placed, grid))).collect()
    }

    /// One more than the level's highest tile that has a picture.
    fn tile_count(&self) -> usize {
        let ends = self.file.map.tilesets.iter().zip(&self.pictures).map(|(entry, tiles)| entry.first + tiles.count());
        ends.max().map_or(0, |end| (end - self.first_number()) as usize)
    }

    fn all_art(&self) -> impl Iterator<Item = Option<TileArt<'_>>> {
        (self.first_number()..).take(self.tile_count()).map(|number| self.art_of(Cell::new(number)))
    }
}

pub fn convert(
    media: &Media<'_>,
    asset: &Asset,
    vocabulary: &Vocabulary,
    reserve: Reserve<'_>,
) -> Result<Vec<Part>, Diagnostics> {
    let level = Level::read(media, asset)?;
    let layers = level.tile_layers(media, asset)?;

    // Each part's place is the sum of those before it.
    let mut place = HEADER_WORDS + WORDS_A_LAYER * layers.len();
    reserve(place)?;
    let mut names = Names::beside(&OWN_NAMES);
    let (mut parts, mut layer_words) = (Vec::new(), Vec::new());
    for (placed, grid) in &layers {
        reserve(2 + grid.cells().len())?;
        layer_words.extend([place as i32, placed.is_visible.into()]);
        layer_words.extend(placed.offset.map(|pixels| pixels.round() as i32));
        layer_words.extend(placed.parallax.map(|factor| (100.0 * factor).round() as i32));

        let cells = grid.cells().iter().map(|&cell| cell_word(cell, level.first_number())).collect();
        let map = TileMap { width: grid.area().width as usize, cells };
        parts.push(map_part(names.claim(&placed.layer.name, "layer"), &map));
        place += 2 + grid.cells().len();
    }

    let objects = ObjectTables::make(media, asset, &level, vocabulary, &mut names, reserve)?;
    let tiles_place = place + objects.count * vocabulary.stride();
    let tiles = tiles_part(&level, tiles_place, reserve)?;
    warn_of_differences(media, asset, &level, &layers);

    let [tile_width, tile_height] = level.file.map.tile_size.map(|side| side as usize);
    let (width, height) = (level.area.width as usize, level.area.height as usize);
    let counts = [level.tile_count(), tiles_place, objects.count, place, vocabulary.stride(), layers.len()];
    let mut words = vec![tile_width as i32, tile_height as i32, MARK, width as i32, height as i32, reach(&level)];
    words.extend(counts.map(|count| count as i32));
    words.extend(layer_words);

    let mut header = Part::new("", words).with("width", width).with("height", height);
    header = header.with("tile_width", tile_width).with("tile_height", tile_height);
    header.constants.extend([("left".to_owned(), level.area.left), ("top".to_owned(), level.area.top)]);
    header.constants.extend(own_properties(&level).chain(vocabulary.constants()).chain(objects.constants));

    Ok([header].into_iter().chain(parts).chain(objects.parts).chain([tiles]).collect())
}

fn own_properties(level: &Level) -> impl Iterator<Item = (String, i32)> {
    let mut names = Names::beside(&[]);
    let properties = number_properties([level.file.map.properties.as_slice()]).into_iter();
    properties.map(move |(name, value)| (format!("property.{}", names.claim(&name, "value")), value.round() as i32))
}

/// Three words for each tile, and then their images. `place` is where this part lies in the level.
fn tiles_part(level: &Level, place: usize, reserve: Reserve<'_>) -> Result<Part, Diagnostics> {
    let mut next_image = place + WORDS_A_TILE * level.tile_count();
    reserve(next_image - place)?;

    let mut words = Vec::new();
    for art in level.all_art() {
        let Some(art) = art else {
            words.extend([0; WORDS_A_TILE]);
            continue;
        };
        reserve(image_length(art.place.size))?;
        words.extend([next_image as i32, art.shift[0], art.shift[1]]);
        next_image += image_length(art.place.size);
    }
    for art in level.all_art().flatten() {
        let pixels = art.pictures.pixels(art.place);
        push_image(&mut words, art.place.size, pixels.pixels().map(|(_, _, pixel)| pixel.0), Some(MAGENTA));
    }

    let mut part = Part::new("tileset", words).with("count", level.tile_count());
    let mut names = Names::beside(&["length", "count"]);
    for (entry, linked) in level.file.map.tilesets.iter().zip(&level.links.tilesets) {
        part = part.with(&names.claim(&linked.tileset.name, "tiles"), (entry.first - level.first_number()) as usize);
    }
    Ok(part)
}

/// The most pixels by which a tile, turned in any way, sticks out of its square.
fn reach(level: &Level) -> i32 {
    let [cell_width, cell_height] = level.file.map.tile_size;
    let reach_of = |TileArt { place: TilePicture { size: [width, height], .. }, shift: [x, y], .. }| {
        width.max(height).saturating_sub(cell_width.min(cell_height)) as i32 + x.abs().max(y.abs())
    };
    level.all_art().flatten().map(reach_of).max().unwrap_or(0)
}

/// Says where `draw_level` will not look as Tiled does.
fn warn_of_differences(media: &Media<'_>, asset: &Asset, level: &Level, layers: &[(PlacedLayer<'_>, Grid)]) {
    let map = &level.file.map;
    if level.pictures.is_empty() {
        return;
    }

    let mut differences = Vec::new();
    if map.orientation() != "orthogonal" {
        differences.push(format!("it is {:.20}, but is drawn as a plain grid", map.orientation()));
    }
    for placed in map.placed_layers().iter().filter(|placed| placed.is_visible) {
        match placed.layer.content {
            Content::Other => differences.push(format!("the image layer `{}` is left out", placed.path)),
            Content::Tiles(_) if placed.opacity < 1.0 || placed.layer.is_tinted() => {
                differences.push(format!("`{}` is drawn without its opacity or tint", placed.path));
            }
            _ => {}
        }
    }

    let used: BTreeSet<u32> = layers.iter().flat_map(|(_, grid)| grid.tiles()).map(|(_, cell)| cell.number()).collect();
    let is_animated = |&number: &u32| {
        let tile = map.tile_of(Cell::new(number));
        let tile = tile.and_then(|(tileset, number)| level.links.tilesets[tileset].tileset.tiles.get(&number));
        tile.is_some_and(|tile| tile.is_animated)
    };
    if used.iter().any(is_animated) {
        differences.push("animated tiles stand still".to_owned());
    }
    let is_translucent = |art: TileArt<'_>| {
        art.pictures.pixels(art.place).pixels().any(|(_, _, pixel)| (1..u8::MAX).contains(&pixel[3]))
    };
    if used.iter().filter_map(|&number| level.art_of(Cell::new(number))).any(is_translucent) {
        differences.push("half transparent pixels become clear or solid".to_owned());
    }
    let missing = used.iter().filter(|&&number| level.art_of(Cell::new(number)).is_none()).count();
    if missing > 0 {
        differences.push(format!("{missing} of its tiles are in no tileset's picture"));
    }

    if !differences.is_empty() {
        media.warn(&asset.file, format!("it will not look as in Tiled: {}", listed(differences)));
    }
}
