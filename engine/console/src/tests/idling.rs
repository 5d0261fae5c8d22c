//! What stops when nobody is looking.

use super::rig::{COUNTER, Rig};
use crate::base::Profile;
use crate::ui::{Desktop, Egui, WindowState};

fn set_window(rig: &mut Rig, is_focused: bool, is_hidden: bool) {
    rig.app.insert_resource(WindowState { is_focused, is_hidden, ..WindowState::default() });
    rig.frames(2);
}

#[test]
fn a_hidden_game_stops_unless_it_is_meant_to_run_on() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    let ticks_in_ten_frames = |rig: &mut Rig| {
        let before = rig.cell(20);
        rig.frames(10);
        (rig.cell(20) - before, rig.app.world().resource::<Desktop>().is_running)
    };
    set_window(&mut rig, false, true);
    assert_eq!(ticks_in_ten_frames(&mut rig), (0, false));

    rig.app.world_mut().resource_mut::<Profile>().change_settings(|settings| settings.pause_unfocused = false);
    assert_eq!(ticks_in_ten_frames(&mut rig), (10, true));
}

#[test]
fn the_library_previews_only_while_it_has_the_focus() {
    /// Whether a frame's ticks and updates gave egui a new picture.
    fn repaints(rig: &mut Rig) -> bool {
        use bevy::prelude::{FixedUpdate, Update};

        rig.frames(1);
        rig.app.world_mut().run_schedule(FixedUpdate);
        rig.app.world_mut().run_schedule(Update);
        let mut changes = rig.app.world().resource::<Egui>().tex_manager().write().take_delta();
        let has_changed = !changes.set.is_empty();
        changes.clear();
        has_changed
    }

    let mut rig = Rig::new(&[("count.g1", COUNTER)]);
    assert!((0..100_000).any(|_| repaints(&mut rig)));
    set_window(&mut rig, false, false);
    assert!(!(0..30).any(|_| repaints(&mut rig)));
    set_window(&mut rig, true, false);
    assert!((0..30).any(|_| repaints(&mut rig)));
}
