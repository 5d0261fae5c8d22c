//! The g1 cartridges, each played by stored scripts. Variables are found by name in the memory map.

use cartwheel_machine::InputScript;
use cartwheel_source::SourceFile;

use crate::{Run, open};

/// The number of the scene that each game begins with, and of the one in which it is played.
const TITLE: i32 = 0;
const PLAYING: i32 = 1;

fn addresses<const N: usize>(name: &str, variables: [&str; N]) -> [usize; N] {
    let map = open(name).memory_map;
    variables.map(|variable| map.iter().find(|entry| entry.name == variable).expect(variable).start)
}

/// Plays a script to its end, and gives the variables' values at each frame.
fn watch<const N: usize>(name: &str, script: &str, variables: [&str; N]) -> Vec<[i32; N]> {
    let (mut run, addresses) = (Run::start(name), addresses(name, variables));
    let script = InputScript::parse(&SourceFile::new("script", script), run.machine.spec()).unwrap();
    let play = |frame| {
        run.frame(&script.input_at(frame));
        addresses.map(|address| run.peek(address))
    };
    (0..=script.last_frame().unwrap()).map(play).collect()
}

fn changes(values: impl Iterator<Item = i32>) -> Vec<i32> {
    let mut values: Vec<_> = values.collect();
    values.dedup();
    values
}

/// The script passes through every level to the scene `ending`.
fn assert_wins(name: &str, script: &str, levels: i32, ending: i32) {
    let frames = watch(name, script, ["scene", "level", "score", "best"]);
    let played = frames.iter().filter(|[scene, ..]| *scene == PLAYING).map(|[_, level, ..]| *level);
    assert_eq!(changes(played), Vec::from_iter(1..=levels));
    let [scene, _, score, best] = *frames.last().unwrap();
    assert_eq!((scene, best), (ending, score));
    assert!(score > 10_000, "{score}");
}

/// The script loses `lives` one by one, and goes from the scene `game_over` by way of the title to a new game.
fn assert_loses(name: &str, script: &str, lives: i32, game_over: i32) {
    let frames = watch(name, script, ["scene", "lives", "score", "best"]);
    let left = frames.iter().skip_while(|[scene, ..]| *scene == TITLE).map(|[_, left, ..]| *left);
    assert_eq!(changes(left), Vec::from_iter((0..=lives).rev().chain([lives])));
    let scenes = changes(frames.iter().map(|[scene, ..]| *scene));
    assert!(scenes.ends_with(&[game_over, TITLE, PLAYING]), "{scenes:?}");
    let [.., score, best] = *frames.last().unwrap();
    assert!(score == 0 && best > 0, "{score} {best}");
}

#[test]
fn lamplighter_can_be_won() {
    assert_wins("lamplighter", include_str!("lamplighter-win.input"), 6, 5);
}

#[test]
fn lamplighter_can_be_lost() {
    assert_loses("lamplighter", include_str!("lamplighter-lose.input"), 4, 4);
}

#[test]
fn starling_can_be_won() {
    assert_wins("starling", include_str!("starling-win.input"), 3, 4);
}

#[test]
fn starling_can_be_lost() {
    assert_loses("starling", include_str!("starling-lose.input"), 3, 3);
}

#[test]
fn tidepool_can_be_won() {
    assert_wins("tidepool", include_str!("tidepool-win.input"), 8, 5);
}

#[test]
fn tidepool_can_be_lost() {
    assert_loses("tidepool", include_str!("tidepool-lose.input"), 3, 4);
}

#[test]
fn floe_can_be_won() {
    const FINISHED: i32 = 5;
    let frames = watch("floe", include_str!("floe-win.input"), ["floe", "state", "moves"]);

    assert_eq!(changes(frames.iter().map(|[floe, ..]| *floe)), [0, 1, 2, 3, 4, 5]);
    assert_eq!(frames.last(), Some(&[5, FINISHED, 15]));
}

#[test]
fn floe_begins_again_after_a_splash() {
    // Waiting, standing, sliding, sinking, and standing again.
    let frames = watch("floe", "2 a\n3\n5 up\n6\n90", ["state", "moves"]);

    assert_eq!(changes(frames.iter().map(|[state, _]| *state)), [0, 1, 2, 3, 1]);
    assert_eq!(frames.last(), Some(&[1, 0]));
}

#[test]
fn soundcheck_plays_and_counts_each_button() {
    let [presses] = addresses("soundcheck", ["presses"]);
    let mut run = Run::start("soundcheck");
    // The last button raises the octave.
    let notes = [("a", 392.0), ("b", 330.0), ("up", 294.0), ("down", 262.0), ("left", 220.0), ("right", 196.0)];
    for (button, hertz) in notes.into_iter().chain([("control1", 523.0), ("control2", 880.0)]) {
        let sound = run.replay(&format!("0 {button}"), run.machine.frame() + 30);
        assert!(run.strength(&sound, hertz) > 0.05, "{button}");
    }
    assert_eq!(Vec::from_iter((0..8).map(|button| run.peek(presses + button))), [1; 8]);
    let released = run.replay("0", run.machine.frame() + 90);
    assert!(released.ends_with(&[0; 735]));
}
