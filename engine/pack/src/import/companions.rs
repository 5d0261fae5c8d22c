//! The files that a Tiled map or tileset names, which must be copied along with it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cartwheel_source::{FileData, Files, SourceFile, candidate_names, read_file};
use cartwheel_tiled::{LinkedTileset, Links, Map, Tileset};

use crate::Medium;
use crate::files::real_path;
use crate::media::picture::decode_picture;

/// Files by their paths.
pub type Copies = BTreeMap<PathBuf, Vec<u8>>;

/// Reads files beside one that the user chose. Those that turn out to be no part of a map are not kept.
#[derive(Default)]
struct Surroundings(RefCell<Copies>);

impl Files for Surroundings {
    fn read(&self, from: &str, path: &str) -> Result<FileData, String> {
        let name = candidate_names(from, path).swap_remove(0);
        let bytes = read_file(Path::new(&name)).map_err(|error| format!("cannot read `{path}`: {error}"))?;

        let text = SourceFile::decode(&name, &bytes);
        let is_tileds = [".tx", ".tj"].iter().any(|template| name.ends_with(template)) || Tileset::read(&text).is_ok();
        if is_tileds || decode_picture(&name, &bytes).is_ok() {
            self.0.borrow_mut().insert(name.clone().into(), bytes.clone());
        }
        Ok(FileData { name, bytes })
    }
}

/// A file and all that it names, by their paths from the nearest folder that holds them all, with its own path there.
///
/// `None` for a file that names no other.
pub fn with_companions(file: &Path, bytes: &[u8]) -> Option<(PathBuf, Copies)> {
    if Medium::of(file) != Medium::TileMap {
        return None;
    }
    let file = real_path(file);
    let name = file.to_string_lossy().replace('\\', "/");
    let (text, surroundings) = (SourceFile::decode(&name, bytes), Surroundings::default());

    let tilesets = match Map::read(&text) {
        Ok(map) => Links::read(&map, &name, &surroundings).tilesets,
        Err(_) => vec![LinkedTileset { tileset: Tileset::read(&text).ok()?.into(), file: name.clone() }],
    };
    for LinkedTileset { tileset, file } in &tilesets {
        let sheet = tileset.sheet.iter().map(|sheet| &sheet.file);
        for picture in sheet.chain(tileset.tiles.values().filter_map(|tile| tile.file.as_ref())) {
            // One that is missing is reported by the build.
            let _ = surroundings.read(file, picture);
        }
    }

    let mut copies = Some(surroundings.0.into_inner()).filter(|copies| !copies.is_empty())?;
    let file = PathBuf::from(name);
    copies.insert(file.clone(), bytes.to_vec());

    let top = file.ancestors().find(|folder| copies.keys().all(|path| path.starts_with(folder)))?;
    let from_top = |path: &Path| path.strip_prefix(top).unwrap_or(path).to_owned();
    Some((from_top(&file), copies.into_iter().map(|(path, bytes)| (from_top(&path), bytes)).collect()))
}
