//! The BytePusher cartridges.

use crate::{Run, changed, recording};

#[test]
fn wormhole_moves_in_a_loop_and_plays_its_tune_round_and_round() {
    let (mut run, tune) = (Run::start("wormhole"), recording("wormhole/tune.wav"));
    let mut sound = run.replay("", 1);
    let first = run.picture();
    sound.extend(run.replay("", 17));
    assert!(changed(&first, &run.picture()) > 0.5);
    sound.extend(run.replay("", 65));
    assert!(run.picture() == first);
    sound.extend(run.replay("", tune.len() as u64 / 256 + 10));
    assert!(sound.iter().eq(tune.iter().cycle().skip(256).take(sound.len())));
}

#[test]
fn pulse_pads_light_sound_and_repeat_a_key_four_times() {
    const LOOP: u64 = 256;
    // Key C plays a D that the opening tune does not have.
    let (mut run, script) = (Run::start("pulse-pads"), "8 C\n10");
    let heard = (0..6).map(|round| {
        run.replay(script, round * LOOP + 8);
        let sound = run.replay(script, round * LOOP + 12);
        (run.strength(&sound, 1174.7) > 0.08, run.pixel(209 + 15, 78)[0] == 255)
    });
    assert_eq!(heard.collect::<Vec<_>>(), [[(true, true); 5].as_slice(), &[(false, false)]].concat());
    assert!(run.replay(script, 6 * LOOP).iter().all(|&sample| sample == 0));
}
