use std::time::Duration;

use cartwheel_cartridge::MachineKind;
use cartwheel_machine::{Engine, Input, InputScript, Location};
use cartwheel_player::{Advance, SaveState, Session, WatchedCell};
use cartwheel_source::SourceFile;

use crate::{open, run_frame, session_of, state_of};

const COUNTER: &str = "tick:\n  add 20 $20 1\n  add 21 $21 $2\n  color $20 $21 0\n  rect 0 0 9 9\n";

fn example(machine: MachineKind) -> Session {
    let folder = tempfile::tempdir().unwrap();
    cartwheel_pack::new_project(folder.path(), machine).unwrap();
    Session::new(open(folder.path()), Engine::Fast).unwrap()
}

fn random_input(random: &mut fastrand::Rng, machine: MachineKind) -> Input {
    let buttons = random.u32(..1 << machine.spec().buttons.len());
    Input { buttons, pointer: (random.u16(..255), random.u16(..255)), typed: random.alphanumeric().into() }
}

#[test]
fn restoring_a_state_and_running_on_equals_never_having_stopped() {
    for (machine, seed) in MachineKind::ALL.into_iter().flat_map(|machine| (0..4).map(move |seed| (machine, seed))) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut straight = example(machine);
        let mut restored = Session::new(straight.cartridge().clone(), Engine::Interpreter).unwrap();
        (0..random.usize(..12)).for_each(|_| run_frame(&mut straight, &random_input(&mut random, machine)));
        for _ in 0..random.usize(..40) {
            straight.step(&random_input(&mut random, machine));
        }
        restored.load(&SaveState::from_bytes(&straight.save().to_bytes()).unwrap()).unwrap();
        for _ in 0..8 {
            let input = random_input(&mut random, machine);
            run_frame(&mut straight, &input);
            run_frame(&mut restored, &input);
            assert!(straight.machine().picture() == restored.machine().picture(), "{machine:?} {seed}");
            assert_eq!(straight.machine().sound(), restored.machine().sound(), "{machine:?} {seed}");
        }
        assert!(state_of(&straight) == state_of(&restored), "{machine:?} {seed}");
    }
}

#[test]
fn rewinding_gives_the_very_states_that_were_passed() {
    for machine in MachineKind::ALL {
        let (mut session, mut random) = (example(machine), fastrand::Rng::with_seed(1));
        let mut hashes = vec![blake3::hash(&state_of(&session))];
        for _ in 0..60 {
            run_frame(&mut session, &random_input(&mut random, machine));
            hashes.push(blake3::hash(&state_of(&session)));
        }
        while session.rewind(7) {
            assert_eq!(blake3::hash(&state_of(&session)), hashes[session.machine().frame() as usize], "{machine:?}");
        }
        assert_eq!(blake3::hash(&state_of(&session)), hashes[0], "{machine:?}");
    }
}

#[test]
fn a_recording_replays_exactly_across_a_rewind_and_a_loaded_state() {
    let (mut played, mut random) = (session_of("count.g1", COUNTER), fastrand::Rng::with_seed(2));
    let mut play =
        |session: &mut Session| (0..30).for_each(|_| run_frame(session, &random_input(&mut random, MachineKind::G1)));
    play(&mut played);
    let state = played.save();
    play(&mut played);
    played.load(&state).unwrap();
    play(&mut played);
    played.rewind(11);
    play(&mut played);

    let script =
        InputScript::parse(&SourceFile::new("run", played.recording_text().unwrap()), MachineKind::G1.spec()).unwrap();
    let mut replayed = Session::new(played.cartridge().clone(), Engine::Fast).unwrap();
    (0..played.machine().frame()).for_each(|frame| run_frame(&mut replayed, &script.input_at(frame)));
    assert!(state_of(&replayed) == state_of(&played));
}

#[test]
fn a_foreign_or_damaged_state_is_refused_and_the_game_goes_on() {
    let mut session = session_of("count.g1", COUNTER);
    run_frame(&mut session, &Input::default());
    let before = state_of(&session);
    assert!(session.load(&session_of("other.ib", "^xp").save()).unwrap_err().contains("another cartridge, \"other\""));
    let bytes = session.save().to_bytes();
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 0x10;
        assert!(SaveState::from_bytes(&damaged).is_err() && SaveState::from_bytes(&bytes[..at]).is_err());
    }
    assert!(state_of(&session) == before);
}

#[test]
fn an_endless_tick_gives_the_time_back_and_a_fault_names_its_line() {
    let mut endless = session_of("loop.g1", "tick:\njmp tick 1\n");
    assert_eq!(endless.advance(&Input::default(), Duration::ZERO), Advance::Unfinished);
    let mut faulty = session_of("bad.g1", "tick:\nlog 7\ndiv 20 1 0\n");
    assert_eq!(faulty.advance(&Input::default(), Duration::MAX), Advance::Faulted);
    assert!(faulty.fault().unwrap().contains("bad.g1:3: division by zero"), "{:?}", faulty.fault());
    assert_eq!(faulty.take_text(), b"7\n");
    faulty.rewind(1);
    assert_eq!(faulty.fault(), None);
}

#[test]
fn the_debugger_stops_at_a_line_and_at_a_changed_cell() {
    let mut session = session_of("count.g1", COUNTER);
    let run = |session: &mut Session, buttons| loop {
        if let Advance::Stopped(reason) = session.advance(&Input { buttons, ..Input::default() }, Duration::MAX) {
            break (reason, session.machine().peek(20).unwrap());
        }
        assert!(session.machine().frame() < 10, "it never stopped");
    };
    session.step(&Input::default());
    let first = Location { line: 2, ..session.machine().location().unwrap() };
    session.restart(session.cartridge().clone()).unwrap();
    session.breakpoints.toggle(first.clone());
    assert_eq!(run(&mut session, 0), ("Breakpoint on line 2".to_owned(), 0));
    assert_eq!(run(&mut session, 0), ("Breakpoint on line 2".to_owned(), 1));
    session.breakpoints.toggle(first);
    session.breakpoints.cells.push(WatchedCell { address: 21, stops: true });
    assert_eq!(run(&mut session, 4).0, "Cell 21 changed");
    assert_eq!(session.machine().peek(21), Some(1));
}

#[test]
fn new_ibniz_code_does_not_restart_the_program() {
    let mut session = session_of("a.ib", "ppp0");
    (0..3).for_each(|_| run_frame(&mut session, &Input::default()));
    session.reload(session_of("a.ib", "ppp.FFFF").cartridge().clone()).unwrap();
    (0..2).for_each(|_| run_frame(&mut session, &Input::default()));
    assert_eq!((session.machine().frame(), session.machine().picture().rgba[4000]), (5, 255));
}

#[test]
fn new_data_goes_on_if_it_is_adapted_and_otherwise_fills_memory_afresh() {
    let other = || session_of("a.ib", "ppp0@ $2222").cartridge().clone();
    let mut session = session_of("a.ib", "ppp0@ $1111");
    run_frame(&mut session, &Input::default());
    session.reload_in_place(other(), |_, _| false).unwrap();
    assert_eq!((session.machine().frame(), session.machine().peek(0)), (0, Some(0x2222_2222)));

    let mut session = session_of("a.ib", "ppp0@ $1111");
    run_frame(&mut session, &Input::default());
    session.reload_in_place(other(), |_, _| true).unwrap();
    assert_eq!((session.machine().frame(), session.cartridge().id()), (1, other().id()));
}

#[test]
fn the_clip_is_a_gif_of_the_last_frames() {
    let mut session = session_of("count.g1", COUNTER);
    (0..30).for_each(|_| run_frame(&mut session, &Input::default()));
    let mut gif = Vec::new();
    session.clip().write_gif(&mut gif).unwrap();
    let frames =
        image::AnimationDecoder::into_frames(image::codecs::gif::GifDecoder::new(std::io::Cursor::new(gif)).unwrap());
    let reds: Vec<u8> = frames.map(|frame| frame.unwrap().buffer()[(0, 0)][0]).collect();
    assert_eq!(reds, [1, 4, 7, 10, 13, 16, 19, 22, 25, 28]);
}
