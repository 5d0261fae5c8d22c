//! The BPF cartridges. Their sources fix the numbers of the registers that are read here.

use crate::{Run, changed};

const SCORE: usize = 1;
const LEVEL: usize = 2;
const LIVES: usize = 3;

#[test]
fn pearl_diver_is_won_with_three_pearls() {
    let mut run = Run::start("pearl-diver");
    run.replay(include_str!("pearl-diver.input"), 774);
    assert_eq!([run.peek(LEVEL), run.peek(LIVES)], [2, 3]);
    assert!(run.peek(SCORE) >= 300);
}

#[test]
fn pearl_diver_is_lost_by_staying_down_and_starts_again() {
    let (mut run, script) = (Run::start("pearl-diver"), "2 enter\n4 down\n2600 enter");
    run.replay(script, 10);
    assert_eq!(run.peek(LIVES), 3);
    let lives = (11..2600).map(|frames| {
        run.replay(script, frames);
        run.peek(LIVES)
    });
    let mut lives: Vec<i32> = lives.collect();
    lives.dedup();
    assert_eq!(lives, [3, 2, 1, 0]);
    run.replay(&format!("{script}\n2605\n2610 enter"), 2620);
    assert_eq!([run.peek(SCORE), run.peek(LEVEL), run.peek(LIVES)], [0, 1, 3]);
}

#[test]
fn koi_swim_and_eat_all_that_is_dropped() {
    const DROPPED: usize = 1;
    const EATEN: usize = 2;
    let (mut run, script) = (Run::start("koi-pond"), "10 click @5,5\n12\n14 click @250,128\n16\n18 click @128,128\n30");
    run.replay(script, 20);
    assert_eq!([run.peek(DROPPED), run.peek(EATEN)], [3, 0]);
    let before = run.picture();
    run.replay(script, 400);
    assert_eq!([run.peek(DROPPED), run.peek(EATEN)], [3, 3]);
    assert!(changed(&before, &run.picture()) > 0.05);
}
