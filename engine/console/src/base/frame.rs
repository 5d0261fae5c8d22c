//! The screens, and the order of a frame.

use bevy::prelude::*;

/// What fills the window. Menus lie over it. A plugin that adds a screen gives it a name of its own.
#[derive(States, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Screen(pub &'static str);

impl Screen {
    /// Where leaving leads: the library, if the console has one.
    pub const HOME: Self = Self("home");
    /// A game with the window to itself.
    pub const GAME: Self = Self("game");
}

/// Whether a menu lies over the screen, for the layers that know no menus.
#[derive(Resource, Default, PartialEq)]
pub struct Covered(pub bool);

/// A run condition: no menu is open.
pub fn uncovered(covered: Res<Covered>) -> bool {
    !covered.0
}

/// The steps of `PreUpdate`, which all come before the frame's ticks.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Keys, pads and the mouse become one set of sources.
    Devices,
    /// Whatever pauses a game opens its menu, and [`Covered`] is brought up to date.
    Menus,
    /// The screen takes its own keys.
    Screen,
    /// Hot keys are taken, and it is settled whether the game gets input.
    Route,
    /// What is left becomes the machine's input.
    Machine,
}

/// The steps of `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Act {
    /// Actions are carried out.
    Actions,
    /// A screen with unsaved work takes away any [`AskToLeave`](super::AskToLeave).
    Object,
    /// The game or the screen is closed.
    Leave,
    /// The results of background work are taken in.
    Results,
}
