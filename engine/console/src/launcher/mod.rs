//! The library on screen: a grid of labels beside the selected cartridge's details.

mod bars;
mod detail;
mod folders;
mod grid;
mod labels;
mod options;
mod preview;
mod search_keyboard;
mod shelf;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Rect};

pub use self::folders::AddToLibrary;
pub use self::labels::Labels;
pub use self::shelf::Launcher;
use crate::base::{Act, AskToLeave, Exit, Offer, Place, Screen, add_offer, uncovered};
use crate::menus::add_page;
use crate::ui::{Paint, WindowState};

const MARGIN: f32 = 26.0;

/// Where the launcher's parts go.
struct Layout {
    header: Rect,
    grid: Rect,
    detail: Rect,
    footer: Rect,
}

impl Layout {
    fn of(context: &egui::Context) -> Self {
        let screen = context.viewport_rect();
        let (header, rest) = screen.split_top_bottom_at_y(screen.top() + 112.0);
        let (body, footer) = rest.split_top_bottom_at_y(screen.bottom() - 48.0);
        let (grid, detail) =
            body.split_left_right_at_x(body.right() - (body.width() * 0.31).clamp(230.0, 400.0) - MARGIN);
        let detail = Rect::from_min_max(detail.min + egui::vec2(0.0, 10.0), detail.max - egui::vec2(MARGIN, 14.0));
        Self { header, grid, detail, footer }
    }
}

/// Shows the library while no game is running.
pub struct LauncherPlugin;

impl Plugin for LauncherPlugin {
    fn build(&self, app: &mut App) {
        let is_shown = in_state(Screen::HOME);
        let paint = (shelf::steer.run_if(uncovered), bars::header, grid::grid, detail::detail, bars::footer).chain();
        app.init_non_send::<Launcher>()
            .init_non_send::<Labels>()
            .init_non_send::<preview::Preview>()
            .add_message::<AddToLibrary>()
            .add_systems(Startup, folders::begin)
            .add_systems(OnExit(Screen::HOME), (labels::release, preview::stop))
            .add_systems(FixedUpdate, preview::run.run_if(is_shown.clone()).run_if(WindowState::is_attended))
            .add_systems(Update, (folders::take_drops, folders::add).in_set(Act::Actions))
            .add_systems(
                Update,
                (shelf::refresh, preview::follow).chain().in_set(Act::Results).run_if(is_shown.clone()),
            )
            .add_systems(EguiPrimaryContextPass, paint.in_set(Paint::Screen).run_if(is_shown));

        add_page::<options::LibraryOptions, _>(app, options::options);
        add_page::<search_keyboard::SearchKeyboard, _>(app, search_keyboard::keyboard);
        add_page::<folders::Folders, _>(app, folders::page);
        add_offer(app, Place::Settings, folders::offer);
        add_offer(app, Place::Exits, |subject| {
            let offer = Offer::new(egui_phosphor::regular::SQUARES_FOUR, "Library", AskToLeave(Exit::Library));
            (!subject.profile.is_bundle).then_some(offer)
        });
    }
}
