//! The workshop: editors, asset tools and a debugger beside the running program.

mod action;
mod asset_preview;
mod assets;
mod bench;
mod calls;
mod code;
mod debugger;
mod export;
mod form;
mod highlight;
mod layout;
mod live_keys;
mod live_view;
mod manifest;
mod memory_map;
mod memory_view;
mod opening;
mod pages;
mod saving;
mod stepping;
mod studio;
mod tabs;
mod trace;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub use self::action::WorkshopAction;
pub use self::bench::Workshop;
#[cfg(test)]
pub use self::export::Finished;
#[cfg(test)]
pub use self::pages::Unsaved;
use crate::base::{Act, Holder, Screen, Sense};
use crate::game::Controls;
use crate::ui::Paint;

/// The workshop's screen.
pub const SCREEN: Screen = Screen("workshop");

/// Opens projects for editing and keeps their files, drafts and builds in step.
pub struct WorkshopPlugin;

impl Plugin for WorkshopPlugin {
    fn build(&self, app: &mut App) {
        let keys = (bench::route_keys, live_keys::press);
        let acting = (opening::create, opening::open, saving::save, assets::take_drops, assets::add);
        let results =
            (bench::follow_project, bench::follow_game, saving::keep_drafts, studio::keep_files, saving::report_pack);
        app.init_non_send::<Holder<Workshop>>()
            .add_message::<WorkshopAction>()
            .add_systems(Startup, opening::begin)
            .add_systems(OnExit(SCREEN), close)
            .add_systems(PreUpdate, keys.chain().in_set(Sense::Screen))
            .add_systems(Update, acting.chain().in_set(Act::Actions))
            .add_systems(Update, saving::object_to_leaving.in_set(Act::Object))
            .add_systems(Update, results.chain().in_set(Act::Results))
            .add_systems(FixedUpdate, (asset_preview::play, studio::play))
            .add_systems(EguiPrimaryContextPass, layout::draw.run_if(in_state(SCREEN)).in_set(Paint::Screen));
        pages::add(app);
        code::add(app);
        debugger::add(app);
        export::add(app);
    }
}

fn close(mut workshop: NonSendMut<Holder<Workshop>>, mut controls: ResMut<Controls>) {
    workshop.0 = None;
    (controls.is_editing, controls.is_silenced) = (false, false);
}
