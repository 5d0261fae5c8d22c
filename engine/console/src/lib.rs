//! Cartwheel's window: the player, the launcher and the workshop, as Bevy plugins.
//!
//! Describe the first screen in a [`Launch`], and [`open`] shows it until the user leaves:
//!
//! ```
//! use cartwheel_cartridge::{Cartridge, Info, MachineKind};
//! use cartwheel_console::{Launch, PlayOptions, Start};
//! use cartwheel_player::Dirs;
//!
//! let cartridge = Cartridge::new(Info::new(MachineKind::Ibniz, "Xor"), b"^xp".to_vec());
//! let options = PlayOptions { scale: Some(2), ..PlayOptions::default() };
//! let launch = Launch {
//!     dirs: Dirs::from_environment(),
//!     bundled: Vec::new(),
//!     start: Start::Play(cartridge, None, options),
//! };
//!
//! if std::env::args().any(|argument| argument == "--show") {
//!     cartwheel_console::open(launch)?;
//! }
//! # Ok::<(), cartwheel_console::WindowError>(())
//! ```
//!
//! Everything that needs no window lives in `cartwheel-player` and `cartwheel-pack`.
//!
//! # Layers
//!
//! A module uses only those in the rows below its own, and a test holds it to that.
//!
//! | modules | job |
//! | --- | --- |
//! | `app` | names the plugins |
//! | `workshop`, `launcher` | screens, each with its own menus and actions |
//! | `menus` | the stack of menus, and a game's pages; knows no screen |
//! | `machines` | one plugin a machine |
//! | `game` | the tick, and what surrounds the cartridge being played |
//! | `window` | the renderer and the desktop; knows no game |
//! | `ui` | the theme and the widgets |
//! | `input`, `audio` | devices |
//! | `base` | the order of a frame, actions, offers and the user's profile |
//!
//! A screen adds to the layers below it in three ways. An *action* is a message of its own, which any
//! menu row can hold. A *page* is a type of its own, drawn by the system given to `menus::add_page`.
//! An *offer*, given to `base::add_offer`, is a row in a menu that is not its own.
//!
//! # Features
//!
//! `launcher` and `workshop` are on by default. Without them the console is a player for one game.

// The lower layers hold things that only the screens use.
#![cfg_attr(not(all(feature = "launcher", feature = "workshop")), allow(dead_code, unused_imports))]

mod app;
mod audio;
mod base;
mod game;
mod input;
#[cfg(feature = "launcher")]
mod launcher;
mod machines;
mod menus;
#[cfg(all(test, feature = "launcher", feature = "workshop"))]
mod tests;
mod ui;
mod window;
#[cfg(feature = "workshop")]
mod workshop;

pub use app::{open, run, run_game};
pub use base::{Launch, LiveOptions, PlayOptions, Start};
pub use window::WindowError;
