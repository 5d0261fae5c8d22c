//! The workshop: editors, asset tools and a debugger beside the running program.

mod asset_preview;
mod assets;
mod bench;
mod code;
mod debugger;
mod form;
mod highlight;
mod indent;
mod layout;
mod live_keys;
mod live_view;
mod manifest;
mod marks;
mod memory_map;
mod memory_view;
mod opening;
mod pages;
mod saving;
mod trace;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub use self::bench::Workshop;
use crate::app::{Act, Screen, Sense};
use crate::game::{Controls, gate_input};
use crate::holder::Holder;
use crate::menus::{Menu, add_page};
use crate::ui::Paint;

/// Opens projects for editing and keeps their files, drafts and builds in step.
pub struct WorkshopPlugin;

impl Plugin for WorkshopPlugin {
    fn build(&self, app: &mut App) {
        let close = |mut workshop: NonSendMut<Holder<Workshop>>, mut controls: ResMut<Controls>| {
            (workshop.0, controls.is_editing) = (None, false);
        };
        app.init_non_send::<Holder<Workshop>>()
            .add_systems(OnExit(Screen::Workshop), close)
            .add_systems(
                PreUpdate,
                (bench::route_keys, live_keys::press).chain().before(gate_input).in_set(Sense::Route),
            )
            .add_systems(
                Update,
                (opening::create, opening::open, saving::save, saving::leave, assets::add).chain().in_set(Act::Actions),
            )
            .add_systems(
                Update,
                (bench::follow_project, bench::follow_game, saving::keep_drafts, saving::report_pack)
                    .chain()
                    .in_set(Act::Results),
            )
            .add_systems(FixedUpdate, asset_preview::play)
            .add_systems(EguiPrimaryContextPass, layout::draw.in_set(Paint::Screen));
        add_page(app, |menu| *menu == Menu::NewProject, pages::new_project);
        add_page(app, |menu| matches!(menu, Menu::Unsaved(_)), pages::unsaved);
    }
}
