//! A benchmark of memory, not a test: it needs the whole app, which only this crate's tests can drive.

use bevy::prelude::GamepadButton::*;
use bevy::prelude::*;

use super::rig::Rig;
use crate::base::{AskToLeave, Exit, Leave, Screen};
use crate::launcher::AddToLibrary;
use crate::ui::Egui;
use crate::workshop::WorkshopAction;

fn resident_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim().to_owned()
}

/// Each round is a simulated quarter of a minute: play, rewind, edit live, return to the library.
#[test]
#[ignore = "a benchmark that takes minutes"]
fn an_hour_of_switching_rewinding_and_editing() {
    let mut rig = Rig::new(&[("live.ib", "^xp")]);
    let bundled = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../cartridges");
    rig.app.world_mut().write_message(AddToLibrary(bundled));
    rig.until("the library is read", |rig| rig.launcher().shown.len() > 1 && !rig.launcher().is_scanning());
    let live = cartwheel_pack::Origin::Path(rig.dirs.cartridges().join("live.ib"));
    for round in 1..=240 {
        rig.tap(DPadRight);
        rig.play();
        rig.hold(South, 450);
        rig.hold(LeftTrigger2, 150);
        rig.app.world_mut().write_message(AskToLeave(Exit::Library));
        rig.frames(60);
        rig.app.world_mut().write_message(WorkshopAction::Edit(live.clone()));
        rig.frames(20);
        for letter in "d3*s+x.8*+ww^xp+d1r*".split_inclusive(|_| true) {
            rig.flick(KeyCode::KeyA, letter);
            rig.frames(10);
        }
        rig.app.world_mut().write_message(WorkshopAction::DiscardThen(Leave(Exit::Library).into()));
        rig.frames(20);
        assert_eq!(rig.screen(), Screen::HOME);
        if round % 30 == 0 {
            let textures = rig.app.world().resource::<Egui>().tex_manager().read().num_allocated();
            println!("{:>4.1} min: {} resident, {textures} textures", round as f32 / 4.0, resident_memory());
        }
    }
}
