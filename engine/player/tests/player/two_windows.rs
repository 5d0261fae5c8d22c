//! Several windows on one file or one game. A window with a draft is a process, so this program is started again.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use cartwheel_machine::Input;
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_player::library::{key_of, pack_into};
use cartwheel_player::{Dirs, Document, Draft, Fingerprint, History, SaveState, Slot, SlotWriter, Slots, save_new};

use crate::{run_frame, session_of};

/// What [`Desk::type_elsewhere`] runs: it types, keeps its draft, and stays open.
#[test]
#[ignore = "a part of the other tests"]
fn another_window() {
    let (Ok(home), Ok(text)) = (std::env::var("WINDOW_HOME"), std::env::var("WINDOW_TEXT")) else { return };
    let mut document = Document::load(&Path::new(&home).join("a.ib"), &Dirs::under(home.as_ref())).unwrap();
    assert_eq!(document.text, "old");

    document.text = text;
    document.keep_draft().unwrap();
    println!("drafted");
    std::io::stdin().read_to_end(&mut Vec::new()).unwrap();
}

struct Desk {
    home: tempfile::TempDir,
    file: PathBuf,
    dirs: Dirs,
}

impl Desk {
    fn new() -> Self {
        let home = tempfile::tempdir().unwrap();
        let (file, dirs) = (home.path().join("a.ib"), Dirs::under(home.path()));
        fs::write(&file, "old").unwrap();
        Self { home, file, dirs }
    }

    fn open(&self) -> Document {
        Document::load(&self.file, &self.dirs).unwrap()
    }

    fn type_elsewhere(&self, text: &str) -> Child {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--ignored", "--nocapture", "another_window"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut window = command.env("WINDOW_HOME", self.home.path()).env("WINDOW_TEXT", text).spawn().unwrap();

        let mut lines = BufReader::new(window.stdout.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains("drafted")));
        window
    }
}

fn kill(mut window: Child) {
    window.kill().unwrap();
    window.wait().unwrap();
}

#[test]
fn saving_or_discarding_leaves_another_windows_draft_alone() {
    for saves in [true, false] {
        let desk = Desk::new();
        let other = desk.type_elsewhere("theirs");

        let mut mine = desk.open();
        assert_eq!(mine.text, "old");
        mine.text = "mine".into();
        mine.keep_draft().unwrap();
        if saves {
            mine.save_to(&desk.file).unwrap();
        } else {
            mine.discard();
        }
        kill(other);

        let recovered = desk.open();
        assert_eq!((recovered.text.as_str(), recovered.is_behind_disk()), ("theirs", saves));
    }
}

#[test]
fn every_draft_that_was_left_behind_comes_back_once() {
    let desk = Desk::new();
    ["one", "two", "two", "three"].map(|text| desk.type_elsewhere(text)).into_iter().for_each(kill);

    let mut document = desk.open();
    let copies = document.take_recovered_copies();
    let mut texts: Vec<String> = copies.iter().map(|copy| fs::read_to_string(copy).unwrap()).collect();
    texts.push(document.text.clone());
    texts.sort();
    assert_eq!(texts, ["one", "three", "two"]);
    assert!(copies[0].ends_with("a.recovered.ib"));

    document.discard();
    assert_eq!(fs::read_dir(desk.dirs.drafts()).unwrap().count(), 0);
}

#[test]
fn a_draft_holds_any_bytes() {
    let desk = Desk::new();
    let (picture, base) = (b"\x89PNG\r\n\x1a\n\0\xff", Fingerprint::of(b"old"));
    Draft::of_file(&desk.dirs, &desk.file).keep(picture, &base).unwrap();

    let recovered = Draft::of_file(&desk.dirs, &desk.file).recover(b"old").unwrap();
    assert_eq!((recovered.bytes.as_slice(), recovered.base), (picture.as_slice(), base));
}

#[test]
fn two_windows_that_save_into_one_slot_both_keep_their_latest_state() {
    let desk = Desk::new();
    let mut session = session_of("a.g1", "tick:\nadd 20 $20 1");
    let slots = Slots::new(&desk.dirs, session.cartridge());
    let mut next_state = || {
        run_frame(&mut session, &Input::default());
        session.save()
    };
    let frames = || -> Vec<u64> {
        let files = [slots.path(Slot::Resume)].into_iter().chain(slots.displaced(Slot::Resume));
        files.map(|file| SaveState::load(&file).unwrap().frame()).collect()
    };

    // What was there before either began is simply replaced.
    next_state().save_to(&slots.path(Slot::Resume)).unwrap();
    let mut windows = [(); 2].map(|()| SlotWriter::new(slots.clone()));
    assert!(!windows[0].save(Slot::Resume, &next_state()).unwrap());
    assert_eq!(frames(), [2]);

    for (window, expected) in [(1, [3, 2]), (1, [4, 2]), (0, [5, 4]), (1, [6, 5])] {
        windows[window].save(Slot::Resume, &next_state()).unwrap();
        assert_eq!(frames(), expected);
    }
}

#[test]
fn two_captures_of_one_frame_are_both_kept() {
    let captures = Desk::new();
    let folder = captures.dirs.captures();

    let slow = save_new(&folder, "game", ".gif", |file| {
        save_new(&folder, "game", ".gif", |file| file.write_all(b"quick")).unwrap();
        file.write_all(b"slow")
    });

    assert_eq!([folder.join("game.gif"), slow.unwrap()].map(|path| fs::read(path).unwrap()), [&b"quick"[..], b"slow"]);
}

#[test]
fn two_projects_of_one_title_each_keep_their_own_cartridge() {
    let desk = Desk::new();
    let mut history = History::default();
    let mut pack = |folder: &str| {
        let source = desk.home.path().join(folder).join("main.g1");
        fs::create_dir_all(source.parent().unwrap()).unwrap();
        fs::write(&source, "#width 4\n#height 4\ntick:").unwrap();

        let origin = Origin::Path(source);
        let cartridge = pack_into(&desk.dirs, &history, &origin, &OpenOptions::default()).unwrap();
        history.sources.insert(key_of(&Origin::Path(cartridge.clone())), key_of(&origin).into());
        cartridge.file_name().unwrap().to_owned()
    };

    let names = ["mine", "theirs", "theirs", "mine"].map(&mut pack);
    assert_eq!(names, ["main.cart.png", "main-2.cart.png", "main-2.cart.png", "main.cart.png"]);
}
