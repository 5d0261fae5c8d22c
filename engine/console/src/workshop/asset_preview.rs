//! The selected asset as its machine gets it, to see and to hear.

use bevy::prelude::*;
use bevy_egui::egui::{self, Sense, TextureHandle, Ui, vec2};
use cartwheel_machine::{FRAME_RATE, Picture};
use cartwheel_pack::Preview;
use cartwheel_source::Diagnostics;
use egui_phosphor::regular as icon;

use super::Workshop;
use super::form::tool;
use crate::base::{Actions, Holder, Job};
use crate::game::{Deck, GameAction, Project, Speaker};
use crate::ui::{theme, widgets};

const PREVIEW_HEIGHT: f32 = 220.0;
const WAVE_COLUMNS: usize = 600;
/// Every graphics driver takes a texture of this size.
const MAX_TEXTURE_SIDE: u32 = 2048;

enum Shown {
    Picture(TextureHandle),
    Sound {
        rate: u32,
        samples: Vec<i16>,
        /// The lowest and highest sample of each column.
        columns: Vec<(i16, i16)>,
    },
    Problem,
}

/// The selected asset and its preview, with a caption.
#[derive(Default)]
pub(super) struct AssetView {
    pub selected: Option<String>,
    /// How many samples have been played, while the sound is being listened to.
    played: Option<usize>,
    shown: Option<(Shown, String)>,
    converting: Job<Result<Preview, Diagnostics>>,
    is_current: bool,
}

impl AssetView {
    pub fn refresh(&mut self) {
        self.is_current = false;
    }

    pub fn select(&mut self, name: &str) {
        *self = Self { selected: Some(name.to_owned()), ..default() };
    }

    pub fn update(&mut self, context: &egui::Context, project: &Project) {
        if let Some(converted) = self.converting.poll() {
            self.shown = Some(show(context, converted));
        }
        if let (false, false, Some(origin), Some(name)) =
            (self.is_current, self.converting.is_pending(), &project.origin, &self.selected)
        {
            let (origin, options, name) = (origin.clone(), project.options.clone(), name.clone());
            self.converting = Job::start(move || cartwheel_pack::preview_asset(&origin, &options, &name));
            self.is_current = true;
        }
    }
}

fn show(context: &egui::Context, converted: Result<Preview, Diagnostics>) -> (Shown, String) {
    match converted {
        Ok(Preview::Picture(image)) => {
            let (width, height) = image.dimensions();
            let is_huge = width.max(height) > MAX_TEXTURE_SIDE;
            let image = if is_huge {
                cartwheel_player::library::thumbnail_of(Picture { width, height, rgba: &image })
            } else {
                image
            };
            (Shown::Picture(widgets::texture(context, &image)), format!("shown in {width} × {height} pixels"))
        }
        Ok(Preview::Sound { rate, samples }) => {
            let extremes = |column: &[i16]| {
                column.iter().fold((i16::MAX, i16::MIN), |(low, high), &sample| (low.min(sample), high.max(sample)))
            };
            let columns = samples.chunks(samples.len().div_ceil(WAVE_COLUMNS).max(1)).map(extremes).collect();
            let caption = format!("{:.2} s at {rate} Hz", samples.len() as f32 / rate as f32);
            (Shown::Sound { rate, samples, columns }, caption)
        }
        Err(problems) => (Shown::Problem, problems.to_string()),
    }
}

pub(super) fn preview(ui: &mut Ui, view: &mut AssetView, actions: &mut Actions) {
    let (frame, _) = ui.allocate_exact_size(vec2(ui.available_width(), PREVIEW_HEIGHT), Sense::hover());
    let (painter, inner) = (ui.painter_at(frame), frame.shrink(10.0));
    painter.rect_filled(frame, 6, theme::INK);
    let Some((shown, caption)) = &view.shown else {
        ui.weak("Converting");
        return;
    };
    match shown {
        Shown::Picture(texture) => _ = widgets::picture(&painter, inner, texture),
        Shown::Sound { columns, .. } => {
            let y = |sample: i16| inner.center().y - f32::from(sample) / 65_536.0 * inner.height();
            let width = inner.width() / columns.len() as f32;
            for (index, &(low, high)) in columns.iter().enumerate() {
                painter.vline(inner.left() + index as f32 * width, y(high)..=y(low) + 1.0, (width + 0.5, theme::CYAN));
            }
        }
        Shown::Problem => {
            let text = widgets::fitted(&painter, caption, theme::code(12.0), theme::ERROR, inner.width(), 13);
            widgets::put(&painter, inner.min, egui::Align2::LEFT_TOP, text);
            return;
        }
    }
    ui.horizontal(|ui| {
        if matches!(shown, Shown::Sound { .. })
            && tool(ui, icon::SPEAKER_HIGH, "Listen", true, "pauses the program").clicked()
        {
            view.played = Some(0);
            actions.send(GameAction::Hold(true));
        }
        ui.weak(format!("As the machine gets it, {caption}"));
    });
}

/// Plays the sound that is being listened to, while the program is held.
pub(super) fn play(mut workshop: NonSendMut<Holder<Workshop>>, deck: NonSend<Deck>, mut speaker: Speaker) {
    let Some(workshop) = workshop.get_mut() else { return };
    let view = &mut workshop.assets;
    let (Some((Shown::Sound { rate, samples, .. }, _)), Some(played)) = (&view.shown, view.played) else { return };
    if deck.get().is_some_and(|game| !game.is_held) {
        return;
    }
    let frame = samples.get(played..played + (rate / FRAME_RATE) as usize);
    view.played = frame.map(|frame| played + frame.len());
    if let Some(frame) = frame {
        speaker.play(workshop.machine, frame);
    }
}
