//! New maps, the project's sheets as their tilesets, and the line of code that draws one.

use std::path::{Path, PathBuf};

use cartwheel_pack::{AssetEntry, ManifestEditor, Medium, OptionValue, asset_types, decode_picture, file_stem};
use cartwheel_source::{Files, SourceFile};
use cartwheel_tiled::{Area, Content as Holds, Grid, Layer, Map, Sheet, Syntax, Tileset, TilesetEntry};

use crate::Content;
use crate::picture::{CLEAR, Colour, Picture, Pixels};
use crate::project::{CreateError, NewSprite, create_file, create_sprite, declared_frames};

const MAP_FOLDER: &str = "maps";
const LEVEL_TYPE: &str = "level";

/// The blocks in a new sheet of tiles: each one's colour, and that of its top.
const STARTER_TILES: [([u8; 3], [u8; 3]); 6] = [
    ([0x8a, 0x5a, 0x3c], [0x63, 0xc7, 0x4d]),
    ([0x8a, 0x5a, 0x3c], [0x8a, 0x5a, 0x3c]),
    ([0x6b, 0x74, 0x8c], [0x9b, 0xa6, 0xbf]),
    ([0xb5, 0x50, 0x44], [0xdb, 0x7b, 0x5c]),
    ([0x2f, 0x7f, 0xd6], [0x8f, 0xd3, 0xff]),
    ([0xe8, 0xb7, 0x3c], [0xff, 0xe7, 0x8a]),
];

/// One of the project's assets that can be a map's tileset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SheetChoice {
    /// The asset's name.
    pub name: String,
    /// The width and height of its tiles.
    pub tile_size: [u32; 2],
    /// Its file, from the project's folder.
    file: String,
    /// How it is cut, unless the file is a tileset that says so itself.
    sheet: Option<Sheet>,
}

impl SheetChoice {
    /// Its entry in the map that is called `map` in the project.
    pub fn entry(&self, first: u32, map: &str) -> TilesetEntry {
        let file = path_from(map, &self.file);
        match self.sheet.clone() {
            Some(sheet) => TilesetEntry::for_sheet(first, &self.name, self.tile_size, Sheet { file, ..sheet }),
            None => TilesetEntry::in_file(first, file),
        }
    }

    fn of(asset: &AssetEntry, files: &dyn Files) -> Option<Self> {
        let kind = asset.kind.filter(|kind| matches!(kind.name, "sprites" | "tileset"))?;
        let data = files.read("", &asset.file).ok()?;
        let (name, file) = (asset.name.clone(), data.name);
        if kind.medium == Medium::TileMap {
            let tileset = Tileset::read(&SourceFile::decode(&file, &data.bytes)).ok()?;
            return Some(Self { name, tile_size: tileset.tile_size, file, sheet: None });
        }

        // Tiled itself must be able to show it.
        let extension = Path::new(&file).extension()?.to_ascii_lowercase();
        ["png", "bmp", "jpg", "jpeg"].contains(&extension.to_str()?).then_some(())?;
        let (width, height) = decode_picture(&file, &data.bytes).ok()?.dimensions();
        let frames = declared_frames(asset, &Pixels::filled(width, height, CLEAR))?;

        let clear_colour = match asset.options.get("key") {
            Some(&OptionValue::Colour(key)) => Some(key),
            _ => None,
        };
        let sheet = Sheet {
            size: [width, height],
            margin: frames.margin,
            spacing: frames.spacing,
            clear_colour,
            file: String::new(),
        };
        Some(Self { name, tile_size: [frames.width, frames.height], file, sheet: Some(sheet) })
    }
}

/// The sheets and tilesets among a project's assets, with those that are named as tiles first.
pub fn sheet_choices(assets: &[AssetEntry], files: &dyn Files) -> Vec<SheetChoice> {
    let mut choices: Vec<SheetChoice> = assets.iter().filter_map(|asset| SheetChoice::of(asset, files)).collect();
    choices.sort_by_key(|choice| !choice.name.contains("tile"));
    choices
}

/// The way to `file` from the folder of `from`. Both are names in one project.
fn path_from(from: &str, file: &str) -> String {
    let (mut folders, parts): (Vec<&str>, Vec<&str>) = (from.split('/').collect(), file.split('/').collect());
    folders.pop();
    if file.starts_with('/') {
        return file.to_owned();
    }
    let shared = folders.iter().zip(&parts[..parts.len() - 1]).take_while(|(one, other)| one == other).count();
    [vec![".."; folders.len() - shared], parts[shared..].to_vec()].concat().join("/")
}

/// What "New map" asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewMap {
    /// What the code will call it.
    pub name: String,
    /// Its width and height in cells.
    pub size: [u32; 2],
    /// Its tileset. Without one, a sheet of a few plain blocks is made, to draw over.
    pub sheet: Option<SheetChoice>,
    /// The side of those blocks.
    pub tile_side: u32,
}

/// Makes a TMX file with a layer for tiles and one for objects, and adds it to `manifest` as a level. Gives the file.
pub fn create_map(folder: &Path, manifest: &mut ManifestEditor, new: &NewMap) -> Result<PathBuf, CreateError> {
    let sheet = match &new.sheet {
        Some(sheet) => sheet.clone(),
        None => create_tiles(folder, manifest, new.tile_side)?,
    };
    let stem = format!("{MAP_FOLDER}/{}", file_stem(&new.name));

    let mut map = Map::new(Syntax::Xml, new.size, sheet.tile_size);
    let ground = Grid::empty(Area::sized(map.width, map.height));
    map.tilesets.push(sheet.entry(1, &stem));
    map.layers =
        vec![Layer::new(1, "ground", Holds::Tiles(ground)), Layer::new(2, "things", Holds::Objects(Vec::new()))];
    map.next_layer_id = 3;
    let file = create_file(folder, &stem, "tmx", map.to_text().as_bytes())?;

    let added = manifest.add_asset(&file);
    let name = if manifest.rename_asset(&added, &new.name) { &new.name } else { &added };
    let types = manifest.machine().map(asset_types).unwrap_or_default();
    if let Some(level) = types.iter().find(|kind| kind.name == LEVEL_TYPE) {
        manifest.set_asset_type(name, level);
    }
    Ok(folder.join(file))
}

/// Makes a sheet of plain blocks as an asset of its own, so that the pixel editor has it too.
fn create_tiles(folder: &Path, manifest: &mut ManifestEditor, side: u32) -> Result<SheetChoice, CreateError> {
    let count = STARTER_TILES.len() as u32;
    let sprite = NewSprite { name: "map_tiles".to_owned(), width: side, height: side, frames: count };
    let path = create_sprite(folder, manifest, &sprite)?;

    let pixels =
        Pixels::from_fn(side * count, side, |x, y| starter_pixel(x / side as usize, [x % side as usize, y], side));
    let written = cartwheel_source::write_atomic(&path, &Picture::new(pixels).to_bytes());
    written.map_err(|cause| CreateError::Write { path, cause })?;

    let AssetEntry { name, file, .. } = manifest.assets().pop().expect("the sprite has just been added");
    let sheet = Sheet { size: [side * count, side], ..Sheet::default() };
    Ok(SheetChoice { name, tile_size: [side; 2], file, sheet: Some(sheet) })
}

fn starter_pixel(tile: usize, [x, y]: [usize; 2], side: u32) -> Colour {
    let (body, top) = STARTER_TILES[tile];
    let is_speck = (x * 7 + y * 13 + x * y) % 11 == 0;
    let [red, green, blue] = match y < side.div_ceil(4) as usize {
        true if top != body => top,
        _ if is_speck => body.map(|value| value - value / 5),
        _ => body,
    };
    [red, green, blue, u8::MAX]
}

/// The code that draws a map asset. One that is no level needs the name of a `sheet`.
pub fn drawing(asset: &AssetEntry, sheet: Option<&str>) -> Option<String> {
    match asset.kind?.name {
        LEVEL_TYPE => Some(format!("draw_level({}, 0, 0)", asset.name)),
        _ => Some(format!("draw_map({}, {}, 0, 0)", asset.name, sheet?)),
    }
}
