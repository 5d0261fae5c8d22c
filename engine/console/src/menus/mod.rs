//! Menus: a stack of pages over any screen, each worked equally by gamepad, keyboard or mouse.

mod browse;
mod controls;
mod list;
mod notices;
mod pause;
mod settings;
mod states;

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub use self::browse::Wanted;
pub use self::list::{Page, Pages, Row};
use crate::action::Exit;
use crate::ui::Paint;

/// A page of a menu.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Menu {
    Pause,
    SaveState,
    LoadState,
    Capture,
    Controls,
    HotKeys,
    Settings,
    Folders,
    Browse(Wanted, PathBuf),
    Fault,
    Stuck,
    Notice { title: String, text: String },
    LibraryOptions,
    SearchKeyboard,
    NewProject,
    Unsaved(Exit),
}

impl Menu {
    pub fn notice(title: &str, text: String) -> Self {
        Self::Notice { title: title.to_owned(), text }
    }
}

struct Open {
    menu: Menu,
    /// Tells this opening from an earlier one of the same page.
    serial: u64,
    selected: usize,
    first_shown: usize,
}

/// The open pages, the last on top.
#[derive(Resource, Default)]
pub struct Menus {
    stack: Vec<Open>,
    opened: u64,
    /// The page that this frame draws; one opened meanwhile waits for the next.
    showing: Option<Menu>,
}

impl Menus {
    pub fn open(&mut self, menu: Menu) {
        self.opened += 1;
        self.stack.push(Open { menu, serial: self.opened, selected: 0, first_shown: 0 });
    }

    pub fn close(&mut self) {
        self.stack.pop();
    }

    pub fn close_all(&mut self) {
        self.stack.clear();
    }

    pub fn is_open(&self) -> bool {
        !self.stack.is_empty()
    }

    pub fn top(&self) -> Option<&Menu> {
        self.stack.last().map(|open| &open.menu)
    }

    fn serial(&self) -> u64 {
        self.stack.last().map_or(0, |open| open.serial)
    }
}

/// A run condition: no menu is open.
pub fn no_menu(menus: Res<Menus>) -> bool {
    !menus.is_open()
}

/// Adds the system that draws the pages for which `is_page` holds.
pub fn add_page<M>(app: &mut App, is_page: fn(&Menu) -> bool, page: impl IntoSystem<(), (), M> + 'static) {
    let is_showing =
        move |menus: Res<Menus>| menus.showing.as_ref().is_some_and(|menu| is_page(menu) && menus.top() == Some(menu));
    app.add_systems(EguiPrimaryContextPass, page.run_if(is_showing).in_set(Paint::Menu));
}

/// The pages that are not the launcher's or the workshop's own.
pub struct MenusPlugin;

impl Plugin for MenusPlugin {
    fn build(&self, app: &mut App) {
        let note_top = |mut menus: ResMut<Menus>| menus.showing = menus.top().cloned();
        app.init_resource::<Menus>().add_systems(EguiPrimaryContextPass, note_top.in_set(Paint::Prepare));
        add_page(app, |menu| *menu == Menu::Pause, pause::pause);
        add_page(app, |menu| *menu == Menu::Capture, pause::capture);
        add_page(app, |menu| matches!(menu, Menu::SaveState | Menu::LoadState), states::states);
        add_page(app, |menu| *menu == Menu::Controls, controls::controls);
        add_page(app, |menu| *menu == Menu::HotKeys, controls::hot_keys);
        add_page(app, |menu| *menu == Menu::Settings, settings::settings);
        add_page(app, |menu| *menu == Menu::Folders, settings::folders);
        add_page(app, |menu| matches!(menu, Menu::Browse(..)), browse::browse);
        add_page(app, |menu| matches!(menu, Menu::Fault | Menu::Stuck), notices::stopped);
        add_page(app, |menu| matches!(menu, Menu::Notice { .. }), notices::notice);
    }
}
