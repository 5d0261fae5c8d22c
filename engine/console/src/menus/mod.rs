//! Menus: a stack of pages over any screen, each worked equally by gamepad, keyboard or mouse.
//!
//! The pages here are those of a game and of the settings. A screen adds its own with [`add_page`].

mod browse;
mod controls;
mod erase;
mod interruptions;
mod list;
mod notices;
mod pad_set_up;
mod pause;
mod row;
mod settings;
mod stack;
mod states;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub use self::browse::{Browse, Wanted};
pub use self::list::{Page, Pages};
#[cfg(test)]
pub use self::notices::Stopped;
#[cfg(test)]
pub use self::pad_set_up::{PadSetUp, UnknownPad};
#[cfg(test)]
pub use self::pause::Pause;
pub use self::row::Row;
pub use self::settings::SettingsMenu;
pub use self::stack::{Menu, Menus, add_page};
use crate::base::{Act, Screen, Sense};
use crate::ui::{Notice, Paint};

/// Keeps the stack, and adds the pages that belong to no screen.
pub struct MenusPlugin;

impl Plugin for MenusPlugin {
    fn build(&self, app: &mut App) {
        let in_game = || in_state(Screen::GAME);
        let pausing = (interruptions::pause.run_if(in_game()), stack::note_top).chain();
        let reporting = (notices::open, interruptions::close_when_mended, interruptions::report_stop.run_if(in_game()));
        app.init_resource::<Menus>()
            .add_systems(Startup, notices::report_file_problems)
            .add_systems(PreUpdate, pausing.in_set(Sense::Menus))
            .add_systems(Update, reporting.chain().after(Act::Results))
            .add_systems(EguiPrimaryContextPass, stack::note_top.in_set(Paint::Prepare))
            .add_systems(EguiPrimaryContextPass, interruptions::menu_button.run_if(in_game()).in_set(Paint::Overlay));

        add_page::<pause::Pause, _>(app, pause::pause);
        add_page::<pause::Tools, _>(app, pause::tools);
        add_page::<erase::AskToErase, _>(app, erase::ask);
        add_page::<states::StateSlots, _>(app, states::states);
        add_page::<controls::ControlsMenu, _>(app, controls::controls);
        add_page::<controls::HotKeys, _>(app, controls::hot_keys);
        add_page::<SettingsMenu, _>(app, settings::settings);
        add_page::<Browse, _>(app, browse::browse);
        add_page::<notices::Stopped, _>(app, notices::stopped);
        add_page::<Notice, _>(app, notices::notice);
        pad_set_up::add(app);
    }
}
