//! How a map cuts its tilesets' pictures, so that the pixel editor can show them tile by tile.

use cartwheel_source::{Files, SourceFile};
use cartwheel_tiled::{LinkedTileset, Links, Map};

use crate::picture::Frames;

/// The name of each sheet that the map called `name` uses, with its tiles as frames.
///
/// What cannot be read is left out, since the build reports it.
pub fn tileset_frames(name: &str, files: &dyn Files) -> Vec<(String, Frames)> {
    let Ok(data) = files.read("", name) else { return Vec::new() };
    let Ok(map) = Map::read(&SourceFile::decode(data.name.as_str(), &data.bytes)) else { return Vec::new() };

    let cut = |LinkedTileset { tileset, file }: &LinkedTileset| {
        let sheet = tileset.sheet.as_ref()?;
        let picture = files.read(file, &sheet.file).ok()?;
        let [width, height] = tileset.tile_size;
        Some((picture.name, Frames { width, height, margin: sheet.margin, spacing: sheet.spacing }))
    };
    Links::read(&map, &data.name, files).tilesets.iter().filter_map(cut).collect()
}
