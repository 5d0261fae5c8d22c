//! Gamepads, driven with the raw events that drivers send.

use std::fs;
use std::time::Duration;

use cartwheel_cartridge::PadButton::{self, *};
use cartwheel_player::Dirs;
use cartwheel_player::pads::RawEvent::{self, Axis, Button, Hat};
use cartwheel_player::pads::{KnownPads, PadId, PadState, SetUp, StickAxis, hat};

const ID: &str = "03000000341200007856000011010000";

fn pad(mapping: &str) -> PadState {
    PadState::new(mapping.parse().unwrap())
}

/// The buttons that are down after an event.
fn after(pad: &mut PadState, event: RawEvent) -> Vec<PadButton> {
    pad.apply(event);
    PadButton::ALL.into_iter().filter(|&button| pad.is_down(button.into())).collect()
}

#[test]
fn a_pad_on_half_axes_has_four_directions_and_none_at_rest() {
    let mut pad = pad("dpdown:+a1,dpleft:-a0,dpright:+a0,dpup:-a1");
    assert_eq!(after(&mut pad, Axis(0, 0.004)), []);
    assert_eq!(after(&mut pad, Axis(0, -1.0)), [Left]);
    assert_eq!(after(&mut pad, Axis(1, 1.0)), [Down, Left]);
    assert_eq!(after(&mut pad, Axis(0, 1.0)), [Down, Right]);
    assert_eq!(after(&mut pad, Axis(1, -1.0)), [Up, Right]);
    assert_eq!(after(&mut pad, Axis(0, -0.004)), [Up]);
}

#[test]
fn a_hat_gives_diagonals_and_may_stand_for_a_stick() {
    let mut pad = pad("dpup:h0.1,dpright:h0.2,-leftx:h1.8,+leftx:h1.2,lefty:a1~");
    assert_eq!(after(&mut pad, Hat(0, hat::UP | hat::RIGHT)), [Up, Right]);
    assert_eq!(after(&mut pad, Hat(0, 0)), []);

    pad.apply(Hat(1, hat::LEFT));
    pad.apply(Axis(1, 0.75));
    assert_eq!([StickAxis::LeftX, StickAxis::LeftY].map(|axis| pad.tilt(axis)), [-1.0, -0.75]);
}

#[test]
fn a_trigger_that_rests_at_minus_one_is_up_until_it_is_pulled() {
    let mut pad = pad("a:b0,lefttrigger:a2,righttrigger:a5~");
    assert_eq!(after(&mut pad, Button(0, true)), [South]);
    pad.apply(Button(0, false));

    for (value, is_down) in [(-1.0, false), (0.4, false), (0.6, true), (0.4, true), (-1.0, false)] {
        assert_eq!(after(&mut pad, Axis(2, value)) == [LeftTrigger], is_down, "at {value}");
    }
    assert_eq!(after(&mut pad, Axis(5, 1.0)), []);
    assert_eq!(after(&mut pad, Axis(5, -1.0)), [RightTrigger]);
}

/// Sets a pad up. The events of each inner list come quickly, with a long pause after them.
fn set_up(pad: &PadState, gestures: &[&[RawEvent]]) -> SetUp {
    let mut set_up = SetUp::new(pad);
    let mut now = Duration::ZERO;
    for gesture in gestures {
        for &event in *gesture {
            now += Duration::from_millis(20);
            set_up.observe(event, now);
            set_up.update(now);
        }
        now += Duration::from_secs(1);
        set_up.update(now);
    }
    set_up
}

#[test]
fn an_unknown_pad_is_set_up_from_its_half_axes_hat_and_buttons() {
    let gestures: &[&[RawEvent]] = &[
        // The button that began the set-up comes up, and a stick trembles.
        &[Button(9, false), Axis(3, 0.04)],
        &[Axis(1, -1.0)],
        &[Axis(1, 0.0)],
        &[Axis(1, 1.0), Axis(1, 0.0)],
        &[Hat(0, hat::LEFT), Hat(0, hat::LEFT | hat::UP), Hat(0, 0)],
        &[Hat(0, hat::RIGHT), Hat(0, 0)],
        &[Button(2, true), Button(2, false)],
        &[Button(2, true), Button(2, false)],
        &[Button(0, true), Button(0, false)],
    ];
    let set_up = set_up(&pad("leftx:a0,lefty:a1,a:b7"), gestures);

    assert_eq!(set_up.question(), Some(North.into()));
    assert_eq!(set_up.mapping().to_string(), "dpup:-a1,dpdown:+a1,dpleft:h0.8,dpright:h0.2,a:b2,x:b0,leftx:a0");
}

#[test]
fn a_trigger_is_one_answer_wherever_it_rests_and_however_it_reports() {
    let mut resting_high = pad("");
    resting_high.apply(Axis(4, 1.0));
    let gestures: &[&[RawEvent]] = &[
        // Brushed, then pulled and held, then let go.
        &[Axis(2, -0.95), Axis(2, -1.0)],
        &[Axis(2, -0.8), Axis(2, 0.0), Axis(2, 1.0)],
        &[Axis(2, 0.1), Axis(2, -1.0)],
        // As a button and an axis at once.
        &[Button(7, true), Axis(5, -0.7), Axis(5, 1.0), Axis(5, -0.9), Button(7, false), Axis(5, -1.0)],
        &[Axis(4, 0.2), Axis(4, -1.0)],
        &[Axis(4, 1.0)],
    ];
    assert_eq!(set_up(&resting_high, gestures).mapping().to_string(), "dpup:+a2,dpdown:b7,dpleft:-a4");
}

#[test]
fn the_set_up_comes_before_the_variable_and_that_before_the_file() {
    let home = tempfile::tempdir().unwrap();
    let (dirs, id) = (Dirs::under(home.path()), PadId::from_hex(ID).unwrap());
    let mapping = |variable: &str| KnownPads::load_with(&dirs, variable).mapping(id).map(|found| found.to_string());
    assert_eq!(mapping(""), None);

    let lines = format!("\u{feff}# Mine\r\n{ID},Pad,a:b1,paddle1:b9,\r\n{ID},Pad,a:b5,platform:iOS,\r\n");
    fs::write(dirs.controller_database(), lines).unwrap();
    assert_eq!(mapping("").unwrap(), "a:b1");

    let with_checksum = format!("0300a1b2{},Pad,a:b2,crc:b2a1", &ID[8..]);
    assert_eq!(mapping(&with_checksum).unwrap(), "a:b2");

    KnownPads::load_with(&dirs, "").store(id, "Pad", Some(&"a:b3".parse().unwrap())).unwrap();
    assert_eq!(mapping(&with_checksum).unwrap(), "a:b3");
}

#[test]
fn a_bad_line_is_named_and_the_others_apply() {
    let home = tempfile::tempdir().unwrap();
    let dirs = Dirs::under(home.path());
    fs::write(dirs.controller_database(), format!("{ID},Pad,a:b1\n{ID},Pad,a:button\nnonsense\n")).unwrap();

    let known = KnownPads::load_with(&dirs, "");

    let problems = known.problems().to_string();
    for part in ["gamecontrollerdb.txt:2", "`a:button`", "gamecontrollerdb.txt:3"] {
        assert!(problems.contains(part), "{problems}");
    }
    assert_eq!(known.mapping(PadId::from_hex(ID).unwrap()).unwrap().to_string(), "a:b1");
}
