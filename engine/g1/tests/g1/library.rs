//! The parts of the library, each through the procedures that its page documents.

use std::f64::consts::TAU;

use cartwheel_g1::G1;
use cartwheel_machine::{Engine, Input, Machine};

use crate::support::{after, assert_mentions, build, logged, logs, program, run_frames};

/// The screen after `start`, with a character for each colour that these tests use.
fn drawn(width: u32, height: u32, text: &str) -> Vec<String> {
    let machine = after(program(&format!("#width {width}\n#height {height}\nstart:\n{text}")), 1);
    let symbol = |pixel: &[u8]| match pixel[..3] {
        [0, 0, 0] => '.',
        [255, 0, 0] => 'r',
        [0, 0, 255] => 'b',
        _ => '?',
    };
    machine.picture().rgba.chunks(4 * width as usize).map(|row| row.chunks(4).map(symbol).collect()).collect()
}

#[test]
fn each_part_stands_alone_and_is_read_once() {
    for part in ["buttons", "math", "particles", "shapes", "sound", "sprites", "text"] {
        assert_eq!(logs(&format!("#include <{part}>\n#include <{part}>\nlog 1")), [1]);
    }
}

#[test]
fn mistakes_name_the_part() {
    assert_mentions(build("#include <sprite>").unwrap_err(), &["no part `sprite`", "sprites"]);
    assert_mentions(build("#include <math").unwrap_err(), &["`>`"]);
    let mut machine = G1::new(program("#include <math>\nstart:\nrandom(0)"), Engine::Fast);
    assert_mentions(run_frames(&mut machine, 1).unwrap_err(), &["division by zero", "in the library at <math>:"]);
    let line = machine.location().unwrap();
    assert!(line.line == 3 && !line.file.starts_with('<'), "{line}");
}

#[test]
fn arithmetic() {
    let calls = "abs(-3) sign(-9) min(2,5) max(2,5) clamp(9,0,4) approach(10,0,3) approach(1,0,3)";
    let text: String = calls.split(' ').map(|call| format!("log {call}\n")).collect();
    assert_eq!(logs(&format!("#include <math>\n{text}")), [3, -1, 2, 5, 4, 7, 0]);
}

#[test]
fn angles_follow_the_circle() {
    let text = "#include <math>\n#var a\nfor a in -256..256\nlog sin($a)\nlog angle_of(cos($a), sin($a))\nend";
    for (angle, pair) in (-256..256).zip(logs(text).chunks(2)) {
        assert!((f64::from(pair[0]) - 256.0 * (f64::from(angle) / 256.0 * TAU).sin()).abs() < 1.0, "sin({angle})");
        assert_eq!(pair[1], angle & 255);
    }
}

#[test]
fn random_numbers_cover_their_range_evenly() {
    let throws = logs("#include <math>\n#var i\nfor i in 0..6000\nlog random(6)\nend");
    let counts: Vec<_> = (0..6).map(|side| throws.iter().filter(|&&throw| throw == side).count()).collect();
    assert_eq!(counts.iter().sum::<usize>(), 6000);
    assert!(counts.iter().all(|count| (900..1100).contains(count)), "{counts:?}");
}

#[test]
fn a_held_button_is_pressed_once_and_then_repeats() {
    let text = "#include <buttons>\ntick:\nread_buttons()\nlog (10 * $pressed.a + repeated(&button.a, 3, 2))";
    let mut machine = G1::new(program(text), Engine::Fast);
    for held in [0, 1, 1, 1, 1, 1, 1, 0, 1] {
        machine.run(&Input { buttons: held << 2, ..Input::default() }, 1 << 20).unwrap();
    }
    assert_eq!(logged(&mut machine), [0, 11, 0, 0, 1, 0, 1, 0, 11]);
}

#[test]
fn shapes() {
    let shape = |call| drawn(5, 5, &format!("#include <shapes>\nset_colour(0xff0000)\n{call}"));
    assert_eq!(shape("draw_disc(2, 2, 2)"), [".rrr.", "rrrrr", "rrrrr", "rrrrr", ".rrr."]);
    assert_eq!(shape("draw_ring(2, 2, 2)"), [".rrr.", "r...r", "r...r", "r...r", ".rrr."]);
    assert_eq!(shape("draw_panel(0, 0, 5, 5)"), ["..r..", ".rrr.", "rrrrr", ".rrr.", "..r.."]);
    assert_eq!(shape("draw_iris(8)"), ["rrrrr", "r..rr", "....r", "r..rr", "rrrrr"]);
    assert_eq!([shape("draw_iris(0)"), shape("draw_iris(16)")], [["....."; 5], ["rrrrr"; 5]]);
    assert_eq!(shape("draw_gradient(0, 5, 0xff0000, 0xff, 2)"), ["bbbbb", "rrrrr", "bbbbb", "bbbbb", "bbbbb"]);
    assert_eq!(logs("#include <shapes>\nlog blend(0x000080, 0xc86400, 25)"), [0x32_19_60]);
}

#[test]
fn sprites_are_keyed_clipped_mirrored_and_stretched() {
    let sprite = |calls| {
        drawn(6, 2, &format!("#include <sprites>\n#words s 3 2 255 255 0xff0000 0xff0000 0xff00ff 255\n{calls}"))
    };
    assert_eq!(sprite("draw_sprite(s, 0, 0)\ndraw_sprite(s, 4, 1)"), ["rrb...", "b.r.rr"]);
    assert_eq!(sprite("draw_sprite(s, -2, -1)\ndraw_centred(s, 4, 1)"), ["r..rrb", "...b.r"]);
    assert_eq!(sprite("draw_strip(s, 1, 0)"), ["rbrrbr", ".rb.rb"]);
    assert_eq!(sprite("draw_stretched(s, 3, 1, -200, 100, -1)"), ["bbrrrr", "rr..bb"]);
    assert_eq!(sprite("draw_stretched(s, 1, 1, 100, 100, 0xff)"), ["bbb...", "b.b..."]);
}

#[test]
fn a_run_may_be_longer_than_a_byte_can_count() {
    let text = format!("#include <sprites>\n#words s 300 1 {}\ndraw_sprite(s, 0, 0)", "255 ".repeat(300));
    assert_eq!(drawn(301, 1, &text), ["r".repeat(300) + "."]);
}

#[test]
fn text_is_proportional_and_takes_the_ink() {
    let font = "#include <text>\n#const K 0xff00ff\n#const W 0xffffff\n#words f 2 1 K K 2 1 W K 2 1 W W\n\
                use_font(f, 3, 1)\nink = 0xff0000\n";
    assert_eq!(drawn(12, 1, &format!(r#"{font}print("!\" !~!", 0, 0)"#)), ["r.rr...r...r"]);
    assert_eq!(drawn(6, 2, &format!("{font}text_scale = 2\nprint_right(\"!\", 6, 0)")), ["..rr.."; 2]);
}

#[test]
fn numbers_become_text() {
    for (arguments, expected) in
        [("0, 0", "0"), ("42, 4", "0042"), ("1234, 2", "1234"), ("-2147483648, 99", "-2147483648")]
    {
        let text =
            format!("#include <text>\n#var t, i\nt = digits({arguments})\nfor i in 0..$$t\nputc $($t + 1 + $i)\nend");
        assert_eq!(after(program(&format!("start:\n{text}")), 1).take_text(), expected.as_bytes());
    }
}

#[test]
fn a_particle_flies_and_dies() {
    let after_ticks = |ticks| {
        let moves = "move_particles()\n".repeat(ticks);
        drawn(
            4,
            1,
            &format!("#include <particles>\nadd_particle(5, 0, 600, 0, 0, 2, 0xff)\n{moves}draw_particles(5, 0)"),
        )
    };
    assert_eq!([after_ticks(0), after_ticks(1), after_ticks(2)], [["b..."], ["..b."], ["...."]]);
}

/// The hertz that are heard in each half second after `call`.
fn heard(call: &str, halves: usize) -> Vec<usize> {
    let text = format!(
        "#include <sound>\n#words organ wave.square 100 100 0 0 0\n#words once organ 30 \"a4 - | c#5 bb3 !\"\n\
         #words looped organ 30 \" a3 a5 :\"\n#words song 0 looped 0 0\nstart:\n{call}\nreturn\ntick:\nupdate_sound()"
    );
    let mut machine = G1::new(program(&text), Engine::Fast);
    let mut half_second = || {
        let mut samples = Vec::new();
        for _ in 0..30 {
            run_frames(&mut machine, 1).unwrap();
            samples.extend_from_slice(machine.sound());
        }
        samples.windows(2).filter(|pair| pair[0].signum() * pair[1].signum() < 0).count()
    };
    (0..halves).map(|_| half_second()).collect()
}

#[test]
fn tracks_play_their_notes_in_tune() {
    let is_near = |heard: &[usize], hertz: &[usize]| heard.iter().zip(hertz).all(|(a, b)| a.abs_diff(*b) <= 2);
    let effect = heard("play_effect(once, 0)", 6);
    assert!(is_near(&effect, &[440, 440, 554, 233]) && effect[5] == 0, "{effect:?}");
    let higher = heard("play_effect(once, 12)", 1);
    assert!(is_near(&higher, &[880]), "{higher:?}");
    let song = heard("play_song(song)", 4);
    assert!(is_near(&song, &[220, 880, 220, 880]), "{song:?}");
    assert_eq!(heard("play_song(song)\nplay_song(0)", 1), [0]);
}
