//! One map in the editor, and keeping its pictures up to date.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bevy_egui::egui::Ui;
use cartwheel_player::Fingerprint;
use cartwheel_source::Files;
use cartwheel_studio::map::{Art, Desk, Level, ProjectFolder, SheetChoice};
use cartwheel_studio::{Document, OpenError};
use cartwheel_tiled::{Area, Map, TilesetEntry};

use super::tiles::TileTextures;
use crate::workshop::layout::Bench;
use crate::workshop::studio::file::Work;
use crate::workshop::studio::viewport::Viewport;

/// Seconds between two looks at whether a tileset or its picture has changed.
const LOOK_INTERVAL: f64 = 0.5;
/// The empty cells that are shown round an infinite map.
const OPEN_MARGIN: i32 = 8;

/// Changes when a file is written, or edited in the pixel editor.
type Stamp = (Option<SystemTime>, Option<Fingerprint>);

pub(super) struct Board {
    pub desk: Desk,
    pub viewport: Viewport,
    pub textures: TileTextures,
    /// The tileset that the palette shows.
    pub tileset: usize,
    /// The sheet that a CSV map is shown with. The file has no place to name it.
    pub lent_sheet: Option<SheetChoice>,
    /// The tile at which a drag in the palette began, as a column and a row.
    pub palette_anchor: Option<[u32; 2]>,
    /// The cells that are shown, as of a revision.
    field: Option<(u64, Area)>,
    /// The files that the pictures came from; `None` until they are loaded.
    sources: Option<Vec<(PathBuf, Stamp)>>,
    next_look: f64,
}

impl Work for Board {
    fn open(path: &Path, bytes: &[u8], bench: &Bench) -> Result<Self, OpenError> {
        let name = bench.workshop.folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok()).unwrap_or(path);
        Ok(Self {
            desk: Desk::new(Level::open(&name.to_string_lossy().replace('\\', "/"), bytes)?),
            viewport: Viewport::default(),
            textures: TileTextures::default(),
            tileset: 0,
            lent_sheet: None,
            palette_anchor: None,
            field: None,
            sources: None,
            next_look: 0.0,
        })
    }

    fn document(&self) -> &dyn Document {
        &self.desk.history
    }

    fn document_mut(&mut self) -> &mut dyn Document {
        &mut self.desk.history
    }

    fn reload(&mut self, bytes: &[u8]) -> Result<(), OpenError> {
        self.desk.release();
        self.sources = None;
        self.desk.history.reload(bytes)
    }
}

impl Board {
    /// Follows whatever has happened since the last frame.
    pub fn keep_up(&mut self, ui: &Ui, bench: &Bench) {
        self.desk.settle();

        // Typing in a field, or dragging one, is a step that lasts until it is let go.
        let (is_held, now) = ui.input(|input| (input.pointer.any_down(), input.time));
        if !is_held && !ui.ctx().text_edit_focused() && !self.desk.is_in_gesture() {
            self.desk.history.finish();
        }

        if now >= self.next_look {
            self.next_look = now + LOOK_INTERVAL;
            self.sources.take_if(|sources| sources.iter().any(|(path, old)| stamp(path, bench) != *old));
        }
        if self.sources.is_none() || self.desk.art.tilesets() != self.tilesets() {
            self.load_art(bench);
        }
        self.follow_size();
    }

    /// The cells that are shown.
    pub fn area(&self) -> Area {
        self.field.map_or_else(Area::default, |(_, area)| area)
    }

    /// Whether its pictures come from this file of the project.
    pub fn is_shown_with(&self, file: &str) -> bool {
        self.sources.iter().flatten().any(|(path, _)| path.ends_with(file))
    }

    fn tilesets(&self) -> Vec<TilesetEntry> {
        let level = self.desk.level();
        match &self.lent_sheet {
            Some(sheet) => vec![sheet.entry(1, level.name())],
            None => level.map.tilesets.clone(),
        }
    }

    fn load_art(&mut self, bench: &Bench) {
        let mut map: Map = self.desk.level().map.clone();
        map.tilesets = self.tilesets();
        let (art, paths) = with_files(bench, |files| Art::load(&map, self.desk.level().name(), files));

        self.sources = Some(paths.into_iter().map(|path| (path.clone(), stamp(&path, bench))).collect());
        self.tileset = self.tileset.min(art.pictures.len().saturating_sub(1));
        (self.desk.art, self.textures) = (art, TileTextures::default());
    }

    /// An infinite map gets more room after each stroke that comes near its edge, while the view stays where it is.
    fn follow_size(&mut self) {
        let (map, revision) = (&self.desk.level().map, self.desk.history.revision());
        if self.field.is_some_and(|(known, _)| known == revision || self.desk.is_in_gesture()) {
            return;
        }

        let mut area = map.area();
        if map.is_infinite() {
            let corners = [
                [area.left, area.top].map(|at| at - OPEN_MARGIN),
                [area.right(), area.bottom()].map(|at| at + OPEN_MARGIN - 1),
            ];
            area = Area::between(corners[0], corners[1]).union(self.area());

            if let Some((_, old)) = self.field.filter(|&(_, old)| old != area) {
                let [wide, tall] = self.desk.cell_size().map(|side| side as f32);
                self.viewport.extend([(old.left - area.left) as f32 * wide, (old.top - area.top) as f32 * tall].into());
            }
        }
        self.field = Some((revision, area));
    }
}

/// Lets `read` see the project's files as its build does, and gives the paths that it asked for too.
pub(in crate::workshop::studio) fn with_files<T>(
    bench: &Bench,
    read: impl FnOnce(&dyn Files) -> T,
) -> (T, BTreeSet<PathBuf>) {
    let (folder, options) = (bench.workshop.folder.clone().unwrap_or_default(), &bench.project.options);
    let files = ProjectFolder::new(&folder, &options.overrides, options.allow_outside);
    (read(&files), files.into_paths())
}

fn stamp(path: &Path, bench: &Bench) -> Stamp {
    let unsaved = bench.project.options.overrides.get(path).map(|bytes| Fingerprint::of(bytes));
    (path.metadata().and_then(|metadata| metadata.modified()).ok(), unsaved)
}
