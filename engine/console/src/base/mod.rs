//! The ground that every layer stands on: the order of a frame, actions, and what belongs to the user.

mod action;
mod frame;
mod holder;
mod job;
mod launch;
mod leaving;
mod offers;
mod profile;
mod signals;

use bevy::input::InputSystems;
use bevy::prelude::*;

pub use self::action::{Action, Actions};
pub use self::frame::{Act, Covered, Screen, Sense, uncovered};
pub use self::holder::Holder;
pub use self::job::Job;
pub use self::launch::{Launch, LiveOptions, PendingStart, PlayOptions, Start};
pub use self::leaving::{AskToLeave, Exit, Leave};
pub use self::offers::{Offer, Offers, Place, Subject, add_offer};
pub use self::profile::Profile;
pub use self::signals::SignalsPlugin;

/// A cartridge has been put in the library's folder, for whichever screen shows the library.
#[derive(Message, Clone)]
pub struct Shelved(pub std::path::PathBuf);

/// Sets up the first screen, the user's profile and the order of a frame.
pub fn add(app: &mut App, launch: Launch) {
    let screen = if matches!(launch.start, Start::Play(..)) { Screen::GAME } else { Screen::HOME };
    app.insert_state(screen)
        .insert_resource(Profile::open(launch.dirs, launch.bundled))
        .insert_resource(PendingStart(Some(launch.start)))
        .init_resource::<Actions>()
        .init_resource::<Offers>()
        .init_resource::<Covered>()
        .add_message::<AskToLeave>()
        .add_message::<Leave>()
        .add_message::<Shelved>();

    let sensing = (Sense::Devices, Sense::Menus, Sense::Screen, Sense::Route, Sense::Machine);
    let acting = (Act::Actions, Act::Object, Act::Leave, Act::Results);
    app.configure_sets(PreUpdate, sensing.chain().after(InputSystems)).configure_sets(Update, acting.chain());

    // Twice, so that an action can lead to leaving within the same frame.
    app.add_systems(Update, action::deliver.before(Act::Actions))
        .add_systems(Update, action::deliver.after(Act::Actions).before(Act::Object))
        .add_systems(Update, leaving::grant.after(Act::Object).before(Act::Leave))
        .add_systems(Update, leaving::leave.in_set(Act::Leave));
}
