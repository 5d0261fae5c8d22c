//! The dialog that makes a picture: a sprite, or the label.

use std::path::PathBuf;

use bevy_egui::egui::{self, DragValue, Ui};
use cartwheel_cartridge::MachineKind;
use cartwheel_studio::picture::Pixels;
use cartwheel_studio::project::{self, CreateError, NewSprite};

use crate::workshop::WorkshopAction;
use crate::workshop::layout::Bench;
use crate::workshop::studio::dialog::{
    ADDS_AND_SAVES, BROKEN_MANIFEST, Footer, Outcome, modal, name_row, objection_to,
};
use crate::workshop::studio::offer;

const USUAL_SIDES: [u32; 4] = [8, 16, 32, 64];
const MOST_SIDE: u32 = 2048;
const MOST_FRAMES: u32 = 64;

pub(super) struct NewSpriteDialog {
    sprite: NewSprite,
    has_been_shown: bool,
    /// Why the last try made nothing.
    problem: Option<String>,
}

enum Answer {
    Sprite,
    Label,
}

impl NewSpriteDialog {
    pub fn new(bench: &Bench) -> Self {
        let mut names = std::iter::once("sprite".to_owned()).chain((2..).map(|number| format!("sprite_{number}")));
        let name = names.find(|name| !offer::has_name(bench, name)).unwrap_or_default();

        // BytePusher shows whole screens, and nothing smaller without a routine of the author's.
        let side = if bench.workshop.machine == MachineKind::BytePusher { 256 } else { 16 };
        Self { sprite: NewSprite { name, width: side, height: side, frames: 1 }, has_been_shown: false, problem: None }
    }

    /// `Some` once it has closed, with the file if one was made.
    pub fn show(&mut self, ui: &Ui, bench: &mut Bench) -> Option<Option<PathBuf>> {
        let made = match modal(ui, "New sprite", |ui| self.form(ui, bench)) {
            Outcome::Open => return None,
            Outcome::Cancelled => return Some(None),
            Outcome::Done(Answer::Sprite) => self.create_sprite(bench),
            Outcome::Done(Answer::Label) => create_label(bench),
        };
        match made {
            Some(Ok(path)) => {
                bench.actions.send(WorkshopAction::Save);
                return Some(Some(path));
            }
            Some(Err(problem)) => self.problem = Some(problem.to_string()),
            None => self.problem = Some(BROKEN_MANIFEST.to_owned()),
        }
        None
    }

    fn create_sprite(&self, bench: &mut Bench) -> Option<Result<PathBuf, CreateError>> {
        let folder = bench.workshop.folder.clone()?;
        bench.workshop.edit_manifest(|manifest| project::create_sprite(&folder, manifest, &self.sprite))
    }

    fn form(&mut self, ui: &mut Ui, bench: &Bench) -> Outcome<Answer> {
        egui::Grid::new("new sprite").num_columns(2).min_col_width(60.0).show(ui, |ui| self.fields(ui, bench));

        let objection = objection_to(&self.sprite.name, offer::has_name(bench, &self.sprite.name));
        let footer = Footer { objection, problem: self.problem.as_deref(), note: ADDS_AND_SAVES, action: "Create" };
        let mut wants_label = false;
        let outcome = footer.show(ui, |ui| {
            let button = ui.button("A label instead").on_hover_text("Begins from the game's picture as it is now");
            wants_label = button.clicked();
        });

        match outcome {
            _ if wants_label => Outcome::Done(Answer::Label),
            Outcome::Done(()) => Outcome::Done(Answer::Sprite),
            Outcome::Cancelled => Outcome::Cancelled,
            Outcome::Open => Outcome::Open,
        }
    }

    fn fields(&mut self, ui: &mut Ui, bench: &Bench) {
        let NewSprite { name, width, height, frames } = &mut self.sprite;
        name_row(ui, name, &mut self.has_been_shown);

        ui.label("Size");
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.add(DragValue::new(width).range(1..=MOST_SIDE).speed(0.2));
            ui.label("×");
            ui.add(DragValue::new(height).range(1..=MOST_SIDE).speed(0.2));
            ui.add_space(12.0);
            for side in USUAL_SIDES {
                if ui.selectable_label((*width, *height) == (side, side), side.to_string()).clicked() {
                    (*width, *height) = (side, side);
                }
            }
        });
        ui.end_row();

        if matches!(bench.workshop.machine, MachineKind::G1 | MachineKind::Bpf) {
            ui.label("Frames");
            ui.add(DragValue::new(frames).range(1..=MOST_FRAMES).speed(0.05));
            ui.end_row();
        }
    }
}

fn create_label(bench: &mut Bench) -> Option<Result<PathBuf, CreateError>> {
    let folder = bench.workshop.folder.clone()?;
    let screen = bench.game.as_ref().map(|game| game.session.machine().picture());
    let pixels = screen.map(|screen| Pixels::from_cells(screen.width, screen.rgba.as_chunks().0));
    bench.workshop.edit_manifest(|manifest| project::create_label(&folder, manifest, pixels))
}
