//! What every screen draws with: the egui context, the theme and the shared widgets.

mod desktop;
pub mod legend;
mod stage;
pub mod theme;
mod toasts;
pub mod widgets;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Context, Id, LayerId, Order, Painter, Ui, UiBuilder};

pub use self::desktop::{Desktop, POINTER_SECONDS, Shown, WindowState};
pub use self::stage::Stage;
pub use self::toasts::{Notice, Toasts};
use crate::base::Profile;

/// The layout is drawn for this window and grows with a larger one.
const DESIGN_SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);
const SMALLEST_ZOOM: f32 = 0.85;

/// The steps of drawing the interface.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Paint {
    /// The zoom is set and the menu on top is noted.
    Prepare,
    /// The launcher, the workshop, or what stands beside a game.
    Screen,
    /// The picture gets the room that is left.
    Place,
    Overlay,
    Menu,
}

/// The egui context. The window puts its own here; tests draw into this one with no window.
#[derive(Resource, Deref)]
pub struct Egui(Context);

impl Egui {
    pub fn new(context: Context) -> Self {
        theme::apply(&context);
        Self(context)
    }

    /// A `Ui` over the whole window, beneath overlays and menus.
    pub fn background(&self, name: &str) -> Ui {
        Ui::new(
            self.0.clone(),
            Id::new(name),
            UiBuilder::new().layer_id(LayerId::background()).max_rect(self.viewport_rect()),
        )
    }

    /// Paints over the screen and beneath menus.
    pub fn overlay(&self) -> Painter {
        self.layer_painter(LayerId::new(Order::Middle, Id::new("overlay")))
    }
}

/// Orders the drawing, sets the zoom and shows toasts.
pub struct UiPlugin;

impl Plugin for UiPlugin {
    fn build(&self, app: &mut App) {
        let order = (Paint::Prepare, Paint::Screen, Paint::Place, Paint::Overlay, Paint::Menu).chain();
        let is_visible = |window: Res<WindowState>| !window.is_hidden;
        app.insert_resource(Egui::new(Context::default()))
            .init_resource::<Toasts>()
            .init_resource::<Stage>()
            .init_resource::<Desktop>()
            .init_resource::<WindowState>()
            .add_message::<Notice>()
            .configure_sets(EguiPrimaryContextPass, order)
            .configure_sets(EguiPrimaryContextPass, (Paint::Screen, Paint::Overlay, Paint::Menu).run_if(is_visible))
            .add_systems(EguiPrimaryContextPass, (zoom.in_set(Paint::Prepare), toasts::draw.after(Paint::Menu)));
    }
}

fn zoom(egui: Res<Egui>, profile: Res<Profile>, window: Option<Single<&Window>>) {
    let Some(window) = window else { return };
    let room = (window.width() / DESIGN_SIZE.x).min(window.height() / DESIGN_SIZE.y).max(SMALLEST_ZOOM);
    // In steps, since each new size makes every glyph anew.
    let wanted = (room * profile.settings().interface_size as f32 / 5.0).round() / 20.0;
    if egui.zoom_factor() != wanted {
        egui.set_zoom_factor(wanted);
    }
}
