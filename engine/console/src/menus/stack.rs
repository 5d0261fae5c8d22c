//! The open pages. A page is a value of any type, so the stack knows none of them.

use std::any::Any;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use crate::base::{Action, Covered};
use crate::ui::Paint;

/// A type whose values are pages. [`add_page`] says which system draws them.
pub trait Menu: Any + Clone + Send + Sync {
    /// The action that opens this page, over any others.
    fn opening(self) -> Action {
        let mut action = Action::new(move |world| world.resource_mut::<Menus>().open(self.clone()));
        action.keeps_menus = true;
        action
    }
}

pub(super) struct Open {
    menu: Box<dyn Any + Send + Sync>,
    serial: u64,
    pub selected: usize,
    pub first_shown: usize,
}

/// The open pages, the last on top.
#[derive(Resource, Default)]
pub struct Menus {
    pub(super) stack: Vec<Open>,
    opened: u64,
    /// The serial of the page that this frame draws; one opened meanwhile waits for the next.
    showing: u64,
}

impl Menus {
    pub fn open(&mut self, menu: impl Menu) {
        self.opened += 1;
        self.stack.push(Open { menu: Box::new(menu), serial: self.opened, selected: 0, first_shown: 0 });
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

    /// The page on top, if it is an `M`.
    pub fn top<M: Menu>(&self) -> Option<&M> {
        self.stack.last()?.menu.downcast_ref()
    }

    /// Tells this opening of the page on top from an earlier one.
    pub fn serial(&self) -> u64 {
        self.stack.last().map_or(0, |open| open.serial)
    }
}

/// Adds the system that draws the pages of type `M`.
pub fn add_page<M: Menu, Marker>(app: &mut App, page: impl IntoSystem<(), (), Marker> + 'static) {
    let is_showing = |menus: Res<Menus>| menus.top::<M>().is_some() && menus.serial() == menus.showing;
    app.add_systems(EguiPrimaryContextPass, page.run_if(is_showing).in_set(Paint::Menu));
}

/// Notes the page on top, for the systems that draw pages and for the layers below.
pub(super) fn note_top(mut menus: ResMut<Menus>, mut covered: ResMut<Covered>) {
    menus.showing = menus.serial();
    covered.set_if_neq(Covered(menus.is_open()));
}
