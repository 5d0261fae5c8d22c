//! The player's place, kept without being asked for.

use std::time::Duration;

use cartwheel_player::{SaveState, Slot, Slots};

use super::rig::{COUNTER, Rig};

#[test]
fn the_resume_state_is_written_every_half_minute() {
    let mut rig = Rig::playing("a.g1", COUNTER);
    let path = Slots::new(&rig.dirs, rig.game().session.cartridge()).path(Slot::Resume);
    let saved_frame = || SaveState::load(&path).map_or(0, |state| state.frame());

    for _ in 0..2 {
        let before = rig.game().session.machine().frame();
        rig.set_frame_time(Duration::from_secs(1));
        rig.frames(31);

        rig.set_frame_time(Duration::ZERO);
        rig.until("the state is written", |_| saved_frame() > before);
    }
}
