//! Damaged states of each machine, and damaged state files.

#![no_main]

use std::sync::LazyLock;

use cartwheel_cartridge::Cartridge;
use cartwheel_fuzz::{damaged, run, small_project, state_of};
use cartwheel_machine::{Engine, Input};
use cartwheel_player::SaveState;

/// Each program with a state from the middle of a frame, bare and as a file.
static ORIGINALS: LazyLock<[(Cartridge, Vec<u8>, Vec<u8>); 4]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let cartridge = small_project(index, "", &[]).open().unwrap().cartridge;
        let mut machine = cartridge.boot(Engine::Interpreter).unwrap();
        run(&mut *machine);
        machine.step(&Input::default()).unwrap();
        let file = SaveState::capture(&cartridge, &*machine).to_bytes();
        (cartridge, state_of(&*machine), file)
    })
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, edits)) = data.split_first() else { return };
    let (cartridge, state, file) = &ORIGINALS[usize::from(choice % 4)];
    let mut machine = cartridge.boot(if choice & 4 == 0 { Engine::Fast } else { Engine::Interpreter }).unwrap();
    let before = state_of(&*machine);
    let is_restored = if choice < 224 {
        machine.load_state(&damaged(state, edits)).is_ok()
    } else {
        SaveState::from_bytes(&damaged(file, edits)).and_then(|file| file.restore(cartridge, &mut *machine)).is_ok()
    };
    if is_restored {
        run(&mut *machine);
    } else {
        assert!(state_of(&*machine) == before, "a refused state has changed the machine");
    }
});
