//! The pixel editor.

mod canvas;
mod colours;
mod new_sprite;
mod preview;
mod sheet;
mod strip;
mod tools;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Align, Key, Layout, RichText, Ui};
use cartwheel_pack::{AssetEntry, Field, ManifestEditor, Medium};
use cartwheel_studio::map::tileset_frames;
use cartwheel_studio::picture::{Frames, Pixels};
use cartwheel_studio::project::{self, Language};
use cartwheel_studio::{Content, Point};
use egui_phosphor::regular as icon;

use self::colours::Colours;
use self::new_sprite::NewSpriteDialog;
use self::sheet::Sheet;
use self::tools::Aids;
use super::commands::{self, Command, Keys};
use super::file::{Keeping, OpenFile, name_of};
use super::maps::with_files;
use super::shelf::{self, Choice, Shelf};
use super::{Editor, offer};
use crate::ui::theme;
use crate::workshop::layout::Bench;
use crate::workshop::{WorkshopAction, manifest};

const NEW: Command = Command::new(icon::PLUS, "New sprite", Keys::ctrl(Key::N))
    .hint("Makes the picture and its entry in the manifest, and saves.");
/// The part of the g1 library that the offered line needs.
const LIBRARY_PART: &str = "<sprites>";

/// The Sprites tab.
#[derive(Default)]
pub(super) struct SpriteEditor {
    shelf: Shelf<Sheet>,
    /// The manifest's text and the files of the last build, from which the choices were made.
    stocked_from: Option<(String, BTreeMap<String, PathBuf>)>,
    /// The manifest's pictures, by their real paths.
    assets: Vec<(PathBuf, AssetEntry)>,
    /// How the manifest's maps cut their tilesets' pictures, by those pictures' real paths.
    tilesets: BTreeMap<PathBuf, Frames>,
    aids: Aids,
    colours: Colours,
    clipboard: Option<Pixels>,
    dialog: Option<NewSpriteDialog>,
    /// The pixel under the pointer.
    hover: Option<Point>,
}

impl Editor for SpriteEditor {
    fn tend(&mut self, bench: &mut Bench, is_shown: bool) {
        self.restock(bench);
        if is_shown {
            self.shelf.current(bench);
        } else {
            self.colours.look_again();
        }
        self.agree_with_manifest(bench);
    }

    fn main(&mut self, ui: &mut Ui, bench: &mut Bench) {
        self.show_dialog(ui, bench);
        if self.shelf.current(bench).is_none() && self.shelf.problem().is_none() {
            return self.invite(ui, bench);
        }

        commands::bar(ui, |ui| {
            // The tool and the colour go along from picture to picture.
            let in_hand = self.shelf.current_work().map(|sheet| (sheet.easel.tool, sheet.easel.colour));
            self.shelf.picker(ui);
            if bench.workshop.folder.is_some() && NEW.labelled(ui, "New", false) {
                self.dialog = Some(NewSpriteDialog::new(bench));
            }
            if let Some(file) = self.shelf.current(bench) {
                let easel = &mut file.work.easel;
                (easel.tool, easel.colour) = in_hand.unwrap_or((easel.tool, easel.colour));
                tools::top_bar(ui, &mut file.work, &mut self.aids, &mut self.clipboard);
            }
        });

        // The picker may have opened another.
        self.agree_with_manifest(bench);
        let Some(file) = self.shelf.current(bench) else {
            ui.colored_label(theme::ERROR, self.shelf.problem().unwrap_or_default());
            return;
        };
        shelf::disk_banner(ui, file, bench);
        let copy = offer_copy(ui, file, bench);

        let sheet = &mut file.work;
        sheet.texture.update(ui.ctx(), &sheet.easel.picture().pixels);
        commands::footer(ui, "sprite status", commands::SIDE, |ui| status(ui, sheet, self.hover, bench));
        commands::footer(ui, "sprite frames", strip::HEIGHT, |ui| strip::frames(ui, sheet, bench.toasts));
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| tools::column(ui, &mut sheet.easel));
            self.hover = canvas::show(ui, sheet, &self.aids);
        });

        if let Some(copy) = copy {
            self.shelf.choose(&copy);
        }
    }

    fn side(&mut self, ui: &mut Ui, bench: &mut Bench) {
        let Some(file) = self.shelf.current(bench) else { return };
        file.work.texture.update(ui.ctx(), &file.work.easel.picture().pixels);
        self.colours.show(ui, &mut file.work, bench);
        preview::show(ui, &mut file.work);
    }

    fn files(&mut self) -> Vec<&mut dyn Keeping> {
        self.shelf.files()
    }

    fn holds_escape(&self) -> bool {
        let is_busy = |sheet: &Sheet| sheet.easel.is_in_gesture() || sheet.easel.selection().is_some();
        self.dialog.is_some() || self.shelf.current_work().is_some_and(is_busy)
    }

    fn take_file(&mut self, file: &Path, bench: &mut Bench) -> bool {
        let is_palette = colours::is_palette(file);
        if is_palette {
            self.colours.import(file, bench);
        }
        is_palette
    }
}

impl SpriteEditor {
    /// Lists the manifest's pictures, the label, and any other picture that the build has read.
    fn restock(&mut self, bench: &mut Bench) {
        let text = bench.workshop.manifest().map_or("", |manifest| &manifest.text);
        if self.stocked_from.as_ref().is_some_and(|(old, paths)| old == text && *paths == bench.project.paths) {
            return;
        }
        self.stocked_from = Some((text.to_owned(), bench.project.paths.clone()));
        // A manifest that is half typed leaves things as they were.
        let Ok(manifest) = ManifestEditor::parse(text.as_bytes()) else { return };

        let folder = bench.workshop.folder.clone().unwrap_or_default();
        let pictures = manifest.assets().into_iter().filter(|asset| Medium::of(&asset.file) == Medium::Image);
        self.assets = pictures.map(|asset| (project::locate(&folder, &asset.file), asset)).collect();
        self.tilesets = find_tilesets(&manifest, &folder, bench);

        let label = Some(manifest.get(Field::Label)).filter(|label| !label.is_empty());
        let named = self.assets.iter().map(|(path, asset)| Choice { name: asset.name.clone(), path: path.clone() });
        let label = label.map(|label| Choice { name: "Label".to_owned(), path: project::locate(&folder, label) });
        let is_within_reach = |choice: &Choice| choice.path.starts_with(&folder) && !choice.path.ends_with("..");

        let read = bench.project.paths.values().filter(|path| Medium::of(path) == Medium::Image);
        let others = read.map(|path| Choice { name: name_of(path), path: path.clone() });
        let choices = named.chain(label).filter(is_within_reach).chain(others).collect();
        self.shelf.stock(choices, bench);
    }

    fn agree_with_manifest(&mut self, bench: &mut Bench) {
        for OpenFile { path, work, .. } in self.shelf.open_files() {
            let asset = self.assets.iter().find(|(file, _)| file == path).map(|(_, asset)| asset);
            work.tiles = self.tilesets.get(path.as_path()).copied();
            work.agree_with_manifest(asset, bench.workshop);
        }
    }

    fn invite(&mut self, ui: &mut Ui, bench: &mut Bench) {
        if bench.workshop.folder.is_none() {
            return manifest::offer_project(ui, bench);
        }
        let text = "Draw a sprite, a sheet of frames or the label.\nEach stroke shows in the game as you make it.";
        commands::invitation(ui, icon::PAINT_BRUSH, "No pictures yet", text, |ui| {
            if commands::main_button(ui, "New sprite").on_hover_text("Ctrl+N").clicked() || NEW.is_pressed(ui) {
                self.dialog = Some(NewSpriteDialog::new(bench));
            }
        });
    }

    fn show_dialog(&mut self, ui: &Ui, bench: &mut Bench) {
        let Some(dialog) = &mut self.dialog else { return };
        let Some(made) = dialog.show(ui, bench) else { return };
        self.dialog = None;
        if let Some(path) = made {
            self.restock(bench);
            self.shelf.choose(&path);
        }
    }
}

fn find_tilesets(manifest: &ManifestEditor, folder: &Path, bench: &Bench) -> BTreeMap<PathBuf, Frames> {
    let levels = manifest.assets().into_iter().filter(|asset| asset.kind.is_some_and(|kind| kind.name == "level"));
    let cuts = levels.flat_map(|level| with_files(bench, |files| tileset_frames(&level.file, files)).0);
    cuts.map(|(name, frames)| (project::locate(folder, &name), frames)).collect()
}

/// Says why a picture is read-only, and gives the copy if one was asked for.
fn offer_copy(ui: &mut Ui, file: &OpenFile<Sheet>, bench: &mut Bench) -> Option<PathBuf> {
    let picture = file.work.easel.picture();
    let text = format!("{} is read-only: {}.", name_of(&file.path), picture.read_only_reason()?);
    if !shelf::banner(ui, icon::LOCK_SIMPLE, &text, "Edit a PNG copy") {
        return None;
    }

    let folder = bench.workshop.folder.clone().filter(|folder| file.path.starts_with(folder));
    let folder = folder.unwrap_or_else(|| file.path.parent().unwrap_or(&file.path).to_owned());
    let copy = |manifest: &mut ManifestEditor| project::create_copy(&folder, manifest, &file.path, picture);
    let made = bench.workshop.edit_manifest(copy).unwrap_or_else(|| copy(&mut ManifestEditor::default()));

    let path = made.inspect_err(|problem| bench.toasts.warn(problem)).ok()?;
    let (copy, original) = (name_of(&path), name_of(&file.path));
    bench.toasts.tell(match file.work.asset {
        Some(_) => format!("The game now uses {copy}. {original} is as it was"),
        None => format!("{copy} is the copy. Name it wherever {original} is named"),
    });
    bench.actions.send(WorkshopAction::Save);
    Some(path)
}

/// The line of code that draws the picture, where the pointer is, and the zoom.
fn status(ui: &mut Ui, sheet: &mut Sheet, hover: Option<Point>, bench: &mut Bench) {
    commands::bar(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            sheet.viewport.buttons(ui);

            let field = sheet.easel.field();
            let place = match (sheet.easel.selection(), hover.filter(|&point| field.contains(point))) {
                (_, Some(point)) if !sheet.easel.is_in_gesture() || sheet.easel.selection().is_none() => {
                    format!("{}, {}", point.x - field.corner.x, point.y - field.corner.y)
                }
                (Some(selection), _) => format!("{} × {}", selection.width, selection.height),
                _ => String::new(),
            };
            ui.add_sized([72.0, commands::SIDE], egui::Label::new(RichText::new(place).small().color(theme::DIM)));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| offer_code(ui, sheet, bench));
        });
    });
}

fn offer_code(ui: &mut Ui, sheet: &Sheet, bench: &mut Bench) {
    let Some(asset) = &sheet.asset else { return };
    let language = bench.workshop.language();
    let address = bench.project.memory_map.iter().find(|entry| entry.name == asset.name).map_or(0, |entry| entry.start);
    let line = language.drawing(asset, sheet.easel.picture(), sheet.easel.frame(), address as u32);

    let is_copied = offer::code(ui, &line, bench);
    if is_copied && matches!(language, Language::G1 | Language::Mlg1) && !offer::has_name(bench, "draw_sprite") {
        bench.workshop.edit_entry(|language, text| language.with_include(text, LIBRARY_PART));
        bench.toasts.tell(format!("The program now includes {LIBRARY_PART}, which that line needs"));
    }
}
