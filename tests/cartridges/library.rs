//! What holds for every folder of `cartridges/`.

use cartwheel_machine::{FRAME_RATE, Input};
use fastrand::Rng;

use crate::{Run, library_folder, open};

fn names() -> Vec<String> {
    let folders = library_folder().read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_dir());
    let mut names: Vec<String> = folders.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    assert!(!names.is_empty());
    names
}

/// The screen's mean brightness, from 0 to 1, judged by a grid of its pixels.
fn brightness(run: &Run) -> f64 {
    let pixels = run.machine.picture().rgba.chunks(4).step_by(37);
    let count = pixels.len() as f64;
    pixels.map(|pixel| 0.3 * f64::from(pixel[0]) + 0.6 * f64::from(pixel[1]) + 0.1 * f64::from(pixel[2])).sum::<f64>()
        / count
        / 255.0
}

/// Plays with seeded random input. The program must not fault, end, or flash more than three times a second.
fn play_at_random(name: &str, frames: u32) {
    let (mut run, mut random, mut input) = (Run::start(name), Rng::with_seed(1), Input::default());
    let (buttons, width, height) =
        (run.machine.spec().buttons.len(), run.machine.picture().width, run.machine.picture().height);
    let (mut shown, mut jumps) = (0.0, Vec::new());
    for frame in 0..frames {
        if random.u8(0..6) == 0 {
            input.buttons ^= 1 << random.usize(0..buttons);
        }
        if random.u8(0..20) == 0 {
            input.pointer = (random.u32(0..width) as u16, random.u32(0..height) as u16);
        }
        run.frame(&input);
        run.machine.take_text();
        let before = std::mem::replace(&mut shown, brightness(&run));
        jumps.retain(|jump| frame - jump < FRAME_RATE);
        jumps.extend(((shown - before).abs() > 0.1).then_some(frame));
        assert!(jumps.len() <= 6, "{name} flashes in frames {jumps:?}");
    }
    assert!(!run.machine.has_ended(), "{name} has ended");
}

#[test]
fn each_builds_without_warnings_and_presents_itself() {
    for name in names() {
        let opened = open(&name);
        assert!(opened.warnings.is_empty(), "{}", opened.warnings);
        let info = opened.cartridge.info();
        assert!(!info.description.is_empty() && !info.tags.is_empty(), "{name} has no description or no tags");
        assert_eq!(info.author, "Cartwheel", "{name}");
        let is_played = info.tags.iter().any(|tag| tag == "game" || tag == "interactive");
        assert!(!is_played || !info.controls.is_empty(), "{name} does not name its controls");
        let manifest = std::fs::read_to_string(library_folder().join(&name).join("cartridge.toml")).unwrap();
        assert!(manifest.lines().any(|line| line.starts_with("label")), "{name} has no label");
    }
}

#[test]
fn each_takes_half_a_second_of_random_input() {
    names().iter().for_each(|name| play_at_random(name, FRAME_RATE / 2));
}

#[test]
#[ignore = "takes minutes"]
fn each_takes_ten_minutes_of_random_input() {
    std::thread::scope(|threads| {
        for name in names() {
            threads.spawn(move || play_at_random(&name, 10 * 60 * FRAME_RATE));
        }
    });
}
