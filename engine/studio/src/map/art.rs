//! The pictures that a map is shown with.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use cartwheel_pack::decode_picture;
use cartwheel_source::{FileData, Files, candidate_names, read_file};
use cartwheel_tiled::{Cell, LinkedTileset, Links, Map, TilePicture, TilePictures, TilesetEntry};

use crate::OpenError;
use crate::project::locate;

/// So that a map which names one large picture many times cannot take all memory.
const MAX_PIXELS: usize = 1 << 27;

/// A map's tilesets with their pictures, as far as they could be read.
#[derive(Clone, Debug, Default)]
pub struct Art {
    /// Its tilesets and templates.
    pub links: Links,
    /// One for each tileset.
    pub pictures: Vec<TilePictures>,
    /// What could not be read, in words.
    pub problems: Vec<String>,
    /// The entries that this was made for.
    tilesets: Vec<TilesetEntry>,
}

impl Art {
    /// Reads what the map called `name` refers to.
    pub fn load(map: &Map, name: &str, files: &dyn Files) -> Self {
        let links = Links::read(map, name, files);
        let mut problems: Vec<String> = links.problems.iter().map(|problem| problem.message.clone()).collect();

        let mut pixels = 0;
        let mut cut = |LinkedTileset { tileset, file }: &LinkedTileset| {
            TilePictures::load(tileset, |path| {
                if pixels > MAX_PIXELS {
                    return Err(OpenError::new(format!("the pictures pass the limit of {MAX_PIXELS} pixels")));
                }
                let data = files.read(file, path).map_err(OpenError::new)?;
                let image = decode_picture(&data.name, &data.bytes)
                    .map_err(|cause| OpenError::new(format!("cannot use `{}`: {cause}", data.name)))?;
                pixels += image.len() / 4;
                Ok(image)
            })
        };

        let mut pictures = Vec::new();
        for linked in &links.tilesets {
            pictures.push(cut(linked).unwrap_or_else(|problem| {
                problems.push(problem.cause);
                TilePictures::default()
            }));
        }
        Self { links, pictures, problems, tilesets: map.tilesets.clone() }
    }

    /// The tilesets that it was loaded for.
    pub fn tilesets(&self) -> &[TilesetEntry] {
        &self.tilesets
    }

    /// The index of a cell's tileset, and where the tile's pixels lie there.
    pub fn picture_of(&self, cell: Cell) -> Option<(usize, TilePicture)> {
        let index = self.tilesets.partition_point(|entry| entry.first <= cell.number()).checked_sub(1)?;
        Some((index, self.pictures[index].tile(cell.number() - self.tilesets[index].first)?))
    }
}

/// A project's files as its build sees them: unsaved bytes first, and nothing from outside unless that is allowed.
pub struct ProjectFolder<'a> {
    folder: &'a Path,
    unsaved: &'a BTreeMap<PathBuf, Vec<u8>>,
    allows_outside: bool,
    asked_for: RefCell<BTreeSet<PathBuf>>,
}

impl<'a> ProjectFolder<'a> {
    /// `folder` and the keys of `unsaved` are real paths.
    pub fn new(folder: &'a Path, unsaved: &'a BTreeMap<PathBuf, Vec<u8>>, allows_outside: bool) -> Self {
        Self { folder, unsaved, allows_outside, asked_for: RefCell::default() }
    }

    /// Every path that was read or looked for.
    pub fn into_paths(self) -> BTreeSet<PathBuf> {
        self.asked_for.into_inner()
    }
}

impl Files for ProjectFolder<'_> {
    fn read(&self, from: &str, path: &str) -> Result<FileData, String> {
        let mut cause = "there is no such file".to_owned();
        for name in candidate_names(from, path) {
            let real = locate(self.folder, &name);
            self.asked_for.borrow_mut().insert(real.clone());
            if !real.exists() {
                continue;
            }
            if !self.allows_outside && !real.starts_with(self.folder) {
                "it lies outside the project's folder, which needs --allow-outside".clone_into(&mut cause);
                continue;
            }

            match self.unsaved.get(&real).cloned().map_or_else(|| read_file(&real), Ok) {
                Ok(bytes) => return Ok(FileData { name, bytes }),
                Err(error) => cause = error.to_string(),
            }
        }
        Err(format!("cannot read `{path}`: {cause}"))
    }
}
