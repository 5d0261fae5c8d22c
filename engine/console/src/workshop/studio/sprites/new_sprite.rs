//! The dialog that makes a picture: a sprite, or the label.

use std::path::PathBuf;

use bevy_egui::egui::{self, Align, DragValue, Key, Layout, RichText, Ui};
use cartwheel_cartridge::MachineKind;
use cartwheel_studio::picture::Pixels;
use cartwheel_studio::project::{self, CreateError, NewSprite};
use cartwheel_studio::sound::is_name;

use crate::ui::theme;
use crate::workshop::WorkshopAction;
use crate::workshop::layout::Bench;
use crate::workshop::studio::{commands, offer};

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
    Cancel,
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
        let frame = egui::Frame::popup(ui.style()).inner_margin(18).corner_radius(12);
        let shown = egui::Modal::new("new sprite".into()).frame(frame).show(ui.ctx(), |ui| self.form(ui, bench));
        let is_dismissed = shown.should_close();

        let made = match shown.inner.or(is_dismissed.then_some(Answer::Cancel))? {
            Answer::Cancel => return Some(None),
            Answer::Sprite => self.create_sprite(bench),
            Answer::Label => create_label(bench),
        };
        match made {
            Some(Ok(path)) => {
                bench.actions.send(WorkshopAction::Save);
                return Some(Some(path));
            }
            Some(Err(problem)) => self.problem = Some(problem.to_string()),
            None => self.problem = Some("The manifest has a mistake. Mend it in the Code tab first.".to_owned()),
        }
        None
    }

    fn create_sprite(&self, bench: &mut Bench) -> Option<Result<PathBuf, CreateError>> {
        let folder = bench.workshop.folder.clone()?;
        bench.workshop.edit_manifest(|manifest| project::create_sprite(&folder, manifest, &self.sprite))
    }

    fn form(&mut self, ui: &mut Ui, bench: &Bench) -> Option<Answer> {
        ui.set_width(400.0);
        ui.heading("New sprite");
        ui.add_space(4.0);
        egui::Grid::new("new sprite").num_columns(2).min_col_width(60.0).show(ui, |ui| self.fields(ui, bench));

        let objection = match &self.sprite.name {
            name if !is_name(name) => Some("A name has letters, digits and _, and begins with a letter."),
            name if offer::has_name(bench, name) => Some("The project already uses that name."),
            _ => None,
        };
        match objection.or(self.problem.as_deref()) {
            Some(problem) => ui.label(RichText::new(problem).small().color(theme::ERROR)),
            None => ui.label(RichText::new("It is added to the manifest, and everything is saved.").small().weak()),
        };
        ui.add_space(4.0);

        let mut answer =
            (objection.is_none() && ui.input(|input| input.key_pressed(Key::Enter))).then_some(Answer::Sprite);
        ui.horizontal(|ui| {
            if ui.button("A label instead").on_hover_text("Begins from the game's picture as it is now").clicked() {
                answer = Some(Answer::Label);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let create = ui.add_enabled_ui(objection.is_none(), |ui| commands::main_button(ui, "Create")).inner;
                if create.on_hover_text("Enter").clicked() {
                    answer = Some(Answer::Sprite);
                }
                if ui.button("Cancel").on_hover_text("Esc").clicked() {
                    answer = Some(Answer::Cancel);
                }
            });
        });
        answer
    }

    fn fields(&mut self, ui: &mut Ui, bench: &Bench) {
        let NewSprite { name, width, height, frames } = &mut self.sprite;
        ui.label("Name");
        let mut field =
            egui::TextEdit::singleline(name).desired_width(f32::INFINITY).margin(egui::vec2(7.0, 4.0)).show(ui);
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.has_been_shown, true) {
            // Selected, so that typing replaces it.
            field.state.cursor.set_char_range(Some(egui::text::CCursorRange::select_all(&field.galley)));
            field.state.store(ui.ctx(), field.response.id);
            field.response.request_focus();
        }
        ui.end_row();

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
