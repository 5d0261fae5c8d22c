use std::fs;

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Engine, Input, InputScript};
use cartwheel_player::{Dirs, ProgressNews, SavedStore, Session};
use cartwheel_source::SourceFile;
use tempfile::TempDir;

use crate::{eventually, open, run_frame, state_of};

/// Scores a point in each frame in which A is held. `sum` makes each past value of `best` matter.
const GAME: &str = "#var score, best, sum\ntick:\n score += $2\n best = $score if $score > $best\n sum += $best\n";

struct Home {
    folder: TempDir,
    dirs: Dirs,
    cartridge: Cartridge,
}

impl Home {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let manifest = "title = 'Game'\nmachine = 'g1'\nentry = 'main.g1'\nsaved = ['best']";
        fs::write(folder.path().join("cartridge.toml"), manifest).unwrap();
        fs::write(folder.path().join("main.g1"), GAME).unwrap();
        Self { dirs: Dirs::under(&folder.path().join("home")), cartridge: open(folder.path()), folder }
    }

    fn start(&self) -> Session {
        let mut session = Session::new(self.cartridge.clone(), Engine::Fast).unwrap();
        session.keep_progress(&self.dirs);
        session
    }

    fn store(&self) -> SavedStore {
        SavedStore::of(&self.dirs, &self.cartridge)
    }

    fn best_on_disk(&self) -> Option<i32> {
        self.store().read().unwrap().0.get("best").map(|values| values[0])
    }
}

fn score(session: &mut Session, points: usize) {
    (0..points).for_each(|_| run_frame(session, &Input { buttons: 1 << 2, ..Input::default() }));
}

fn best(session: &Session) -> i32 {
    let address = session.cartridge().saving().variables[0].cells[0].start;
    session.machine().peek(address as usize).unwrap()
}

#[test]
fn progress_is_written_soon_and_on_leaving_and_put_back_by_each_power_on() {
    let home = Home::new();
    let mut session = home.start();
    score(&mut session, 5);
    eventually("the record is written", || home.best_on_disk() == Some(5));

    score(&mut session, 2);
    session.restart(home.cartridge.clone()).unwrap();
    assert_eq!(best(&session), 7);
    drop(session);
    assert_eq!(best(&home.start()), 7);

    fs::write(home.folder.path().join("main.g1"), format!("#var moved\n{GAME}")).unwrap();
    let mut session = home.start();
    session.reload(open(home.folder.path())).unwrap();
    assert_eq!(best(&session), 7);
}

#[test]
fn going_back_in_time_keeps_newer_progress_and_says_so_once() {
    let home = Home::new();
    let mut session = home.start();
    score(&mut session, 4);
    let old = session.save();
    score(&mut session, 16);

    session.rewind(4);
    session.rewind(4);
    assert!(matches!(session.take_progress_news(), Some(ProgressNews::Carried)));
    assert!(session.take_progress_news().is_none());

    score(&mut session, 1);
    session.restore(&old).unwrap();
    assert!(matches!(session.take_progress_news(), Some(ProgressNews::Carried)));
    score(&mut session, 2);
    assert_eq!(best(&session), 20);
    drop(session);
    assert_eq!(home.best_on_disk(), Some(20));
}

#[test]
fn a_recording_replays_exactly_whatever_is_saved_by_then() {
    let home = Home::new();
    score(&mut home.start(), 3);

    let mut session = home.start();
    score(&mut session, 6);
    let old = session.save();
    score(&mut session, 6);
    session.restore(&old).unwrap();
    score(&mut session, 10);
    session.rewind(4);
    score(&mut session, 2);
    let recording = SourceFile::new("run.input", session.recording_text().unwrap());
    let script = InputScript::parse(&recording, session.machine().spec()).unwrap();

    let mut replay = Session::new(home.cartridge.clone(), Engine::Fast).unwrap();
    replay.replay_progress(&script);
    (0..session.machine().frame()).for_each(|frame| run_frame(&mut replay, &script.input_at(frame)));
    assert_eq!(state_of(&replay), state_of(&session));
    assert_eq!(replay.recording_text(), session.recording_text());
}

#[test]
fn erasing_starts_the_game_afresh() {
    let home = Home::new();
    let mut session = home.start();
    assert!(!session.has_progress());
    score(&mut session, 5);
    assert!(session.has_progress());

    session.erase_progress().unwrap();
    assert_eq!((best(&session), session.has_progress(), home.best_on_disk()), (0, false, None));
    score(&mut session, 1);
    drop(session);
    assert_eq!(home.best_on_disk(), Some(1));
}

#[test]
fn a_damaged_file_is_set_aside_and_a_newer_one_left_alone() {
    let home = Home::new();
    score(&mut home.start(), 5);
    let (store, whole) = (home.store(), fs::read(home.store().path()).unwrap());

    fs::write(store.path(), &whole[..20]).unwrap();
    let Some(ProgressNews::SetAside(aside)) = home.start().take_progress_news() else { panic!("nothing was said") };
    assert_eq!((fs::read(aside.path).unwrap().as_slice(), store.path().exists()), (&whole[..20], false));

    let newer = b"CWSAVED\0\x02 and more";
    fs::write(store.path(), newer).unwrap();
    let mut session = home.start();
    assert!(session.take_progress_news().unwrap().to_string().contains("newer Cartwheel"));
    score(&mut session, 5);
    drop(session);
    assert_eq!(fs::read(store.path()).unwrap(), newer);
}
