//! The IBNIZ cartridges.

use crate::{Run, changed, recording};

/// The frequency of a note, as the programs count them.
fn hertz(semitones: i32) -> f64 {
    60.0 * (f64::from(semitones) / 12.0).exp2()
}

/// Plays a quarter of a second of a demo, which must move and open with this note, in tune.
fn demo(name: &str, semitones: i32) -> Run {
    let mut run = Run::start(name);
    let mut sound = run.replay("", 1);
    let first = run.picture();
    sound.extend(run.replay("", 15));
    assert!(changed(&first, &run.picture()) > 0.1, "{name} stands still");
    let [flat, right, sharp] = [-1, 0, 1].map(|off| run.strength(&sound, hertz(semitones + off)));
    assert!(right > 0.01 && right > 2.0 * flat.max(sharp), "{name}: {flat} {right} {sharp}");
    run
}

#[test]
fn night_drive_has_a_yellow_sun_in_a_dark_sky() {
    let run = demo("night-drive", 34);
    let ([red, green, blue], sky) = (run.pixel(128, 55), run.pixel(20, 40));
    assert!(red > 220 && green > 180 && blue < 80 && sky.iter().all(|&channel| channel < 100));
}

#[test]
fn silk_has_both_sheen_and_shadow() {
    let run = demo("silk", 34);
    let greens = || (0..256).map(|y| run.pixel(128, y)[1]);
    assert!(greens().max() > Some(180) && greens().min() < Some(60));
}

#[test]
fn julia_looks_the_same_upside_down() {
    let run = demo("julia", 22);
    let is_bright = |x, y| run.pixel(x, y)[1] > 110;
    let points = (8..248).flat_map(|y| (8..248).map(move |x| (x, y)));
    let bright: Vec<_> = points.filter(|&(x, y)| is_bright(x, y)).collect();
    let mirrored = bright.iter().filter(|&&(x, y)| is_bright(258 - x, 255 - y)).count();
    assert!(bright.len() > 2000 && mirrored * 10 > bright.len() * 7, "{mirrored} of {}", bright.len());
}

#[test]
fn little_planet_shows_the_land_and_sea_of_its_map() {
    let run = demo("little-planet", 34);
    let ([_, land_green, land_blue], [sea_red, _, sea_blue]) = (run.pixel(110, 65), run.pixel(75, 150));
    assert!(land_green > land_blue && sea_blue > 2 * sea_red);
}

#[test]
fn light_harp_sounds_and_lights_the_string_that_is_clicked() {
    for (script, semitones) in [("0 @115,9\n2 click", 27), ("0 @115,9\n2 click shift", 15)] {
        let mut run = Run::start("light-harp");
        let glow = |run: &Run| (103..128).map(|x| u32::from(run.pixel(x, 128)[1])).sum::<u32>();
        assert!(run.replay(script, 2)[2..].iter().all(|&sample| sample == 0));
        let at_rest = glow(&run);
        let sound = run.replay(script, 10);
        assert!(run.strength(&sound, hertz(semitones)) > 0.03 && glow(&run) > at_rest * 3 / 2);
    }
}

#[test]
fn dubplate_plays_its_recording_and_turns() {
    let mut run = Run::start("dubplate");
    let mut sound = run.replay("", 1);
    let first = run.picture();
    sound.extend(run.replay("", 15));
    assert!(changed(&first, &run.picture()) > 0.1);
    // Every fourth sample is one of the recording's, once the slice has faded in.
    let mut pairs = sound.iter().step_by(4).zip(recording("dubplate/break.wav")).skip(64);
    assert!(pairs.all(|(played, recorded)| played.abs_diff(recorded) <= 1));
}
