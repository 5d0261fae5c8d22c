//! Saved progress, as the player meets it.

use bevy::prelude::GamepadButton::*;
use cartwheel_player::{SavedStore, Slot, Slots};

use super::rig::{COUNTER, Rig};
use crate::base::Screen;
use crate::game::{Deck, GameAction, Play};
use crate::ui::Toasts;

/// The cell in which [`COUNTER`] counts presses.
const PRESSES: usize = 21;

#[test]
fn progress_outlasts_rewinding_resetting_and_leaving_until_the_menu_erases_it() {
    let folder = tempfile::tempdir().unwrap();
    let manifest = "machine = 'g1'\nentry = 'main.g1'\nsaved = [{ name = 'presses', at = 21 }]";
    std::fs::write(folder.path().join("cartridge.toml"), manifest).unwrap();
    std::fs::write(folder.path().join("main.g1"), COUNTER).unwrap();
    let mut rig = Rig::new(&[]);
    let start = |rig: &mut Rig| {
        rig.app.world_mut().write_message(Play::afresh(cartwheel_pack::Origin::Path(folder.path().to_owned())));
        rig.until("the game starts", |rig| rig.screen() == Screen::GAME);
    };

    start(&mut rig);
    rig.frames(4);
    rig.hold(South, 5);
    rig.hold(LeftTrigger2, 10);
    assert_eq!(rig.app.world().resource::<Toasts>().last(), "Your newer saved progress was kept");
    rig.app.world_mut().write_message(GameAction::Reset);
    rig.frames(2);
    assert_eq!(rig.cell(PRESSES), 5);

    let cartridge = rig.game().session.cartridge().clone();
    rig.tap(Mode);
    rig.pick(-1);
    assert!(rig.app.world().non_send::<Deck>().is_none());
    start(&mut rig);
    assert_eq!(rig.cell(PRESSES), 5);

    rig.tap(Mode);
    rig.pick(7);
    rig.pick(1);
    assert_eq!((rig.cell(PRESSES), rig.has_menu()), (0, false));
    assert!(!SavedStore::of(&rig.dirs, &cartridge).path().exists());
    assert!(!Slots::new(&rig.dirs, &cartridge).path(Slot::Resume).exists());
}
