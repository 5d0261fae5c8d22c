//! Leaving when the system says so.

use bevy::prelude::*;
use cartwheel_player::signals::EndRequest;

use super::{Act, Exit, Leave};

/// Makes Ctrl+C, SIGTERM and SIGHUP end the console as closing the window does, but with no question.
pub struct SignalsPlugin;

impl Plugin for SignalsPlugin {
    fn build(&self, app: &mut App) {
        let request = EndRequest::listen();
        let leave_when_told = move |mut leaving: MessageWriter<Leave>| {
            if request.is_made() {
                leaving.write(Leave(Exit::Desktop));
            }
        };
        app.add_systems(Update, leave_when_told.before(Act::Leave));
    }
}
