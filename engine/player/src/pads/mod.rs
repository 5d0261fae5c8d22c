//! Gamepads: from the numbered buttons, axes and hats that a driver reports to the console's own buttons.
//!
//! A [`Mapping`] says which is which, in the format of SDL's controller database. [`KnownPads`] finds a pad's
//! mapping, [`PadState`] applies it, and [`SetUp`] makes one by asking the user.
//!
//! ```
//! use cartwheel_cartridge::PadButton;
//! use cartwheel_player::pads::{Mapping, PadState, RawEvent};
//!
//! let mapping: Mapping = "a:b1,dpleft:-a0,dpright:+a0".parse()?;
//! let mut pad = PadState::new(mapping);
//! pad.apply(RawEvent::Axis(0, -1.0));
//! assert!(pad.is_down(PadButton::Left.into()));
//! assert!(!pad.is_down(PadButton::Right.into()));
//! # Ok::<(), cartwheel_player::pads::MappingError>(())
//! ```

mod known;
mod mapping;
mod set_up;
mod state;

pub use known::{KnownPads, PadId};
pub use mapping::{Control, Half, Mapping, MappingError, Role, StickAxis, hat};
pub use set_up::SetUp;
pub use state::{PadState, RawEvent};
