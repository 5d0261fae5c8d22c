use std::fs;

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_studio::{Content, swap_data};

use crate::sketch::picture;

const EACH_TICK: &str = "#include <sprites>\ntick:\ndraw_sprite(hero, 0, 0)\n";

fn game(source: &str, hero: &str) -> Cartridge {
    let folder = tempfile::tempdir().unwrap();
    let manifest = "machine = 'g1'\nentry = 'main.g1'\n[assets]\nhero = 'hero.png'\n";
    fs::write(folder.path().join("cartridge.toml"), manifest).unwrap();
    fs::write(folder.path().join("main.g1"), source).unwrap();
    fs::write(folder.path().join("hero.png"), picture(hero).to_bytes()).unwrap();
    let opened = cartwheel_pack::open(&Origin::Path(folder.path().to_owned()), &OpenOptions::default());
    opened.unwrap_or_else(|failed| panic!("{}", failed.diagnostics)).cartridge
}

fn played(source: &str, frames: usize) -> Box<dyn Machine> {
    let mut machine = game(source, "aaa").boot(Engine::Fast).unwrap();
    (0..frames).for_each(|_| _ = machine.run(&Input::default(), u64::MAX).unwrap());
    machine
}

#[test]
fn a_game_keeps_its_place_and_shows_the_new_picture() {
    for source in [EACH_TICK.to_owned(), format!("#tickrate 20\n{EACH_TICK}")] {
        // Stopped in the middle of drawing the old one.
        let mut machine = played(&source, 600);
        machine.run(&Input::default(), 20).unwrap();
        assert!(machine.is_mid_frame() && swap_data(&mut *machine, &game(&source, "aba")));

        (0..3).for_each(|_| _ = machine.run(&Input::default(), u64::MAX).unwrap());
        let reds: Vec<u8> = machine.picture().rgba.iter().step_by(4).take(3).copied().collect();
        assert_eq!((machine.frame(), reds), (604, b"aba".to_vec()));
    }
}

#[test]
fn a_game_has_to_start_again_if_it_draws_only_once_or_its_layout_changes() {
    let once = "#include <sprites>\nstart:\ndraw_sprite(hero, 0, 0)\ntick:\n";
    assert!(!swap_data(&mut *played(once, 5), &game(once, "aba")));
    assert!(!swap_data(&mut *played(EACH_TICK, 5), &game(EACH_TICK, "aaaa")));
    assert!(!swap_data(&mut *played(EACH_TICK, 5), &game(&format!("{EACH_TICK}log 1\n"), "aaa")));
}
