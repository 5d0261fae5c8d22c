//! The code editor and the debugger, worked by their keys.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{Event, Key, Modifiers};
use cartwheel_pack::Origin;

use super::rig::Rig;
use crate::base::{Holder, Screen};
use crate::game::{Deck, Project};
use crate::ui::{Egui, Paint};
use crate::workshop::{SCREEN, Workshop, WorkshopAction};

const NONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;

/// Events for egui's next frame.
#[derive(Resource, Default)]
struct Typed(Vec<Event>);

/// A project that is open in the workshop.
struct Author {
    rig: Rig,
    folder: PathBuf,
}

impl Author {
    /// The first file is the entry.
    fn editing(files: &[(&str, &str)]) -> Self {
        let mut rig = Rig::new(&[]);
        let folder = rig.dirs.projects().join("game");
        std::fs::create_dir_all(&folder).unwrap();
        let manifest = format!("title = 'Game'\nmachine = 'g1'\nentry = '{}'\n", files[0].0);
        for (name, text) in files.iter().chain([&("cartridge.toml", manifest.as_str())]) {
            std::fs::write(folder.join(name), text).unwrap();
        }

        let feed =
            |egui: Res<Egui>, mut typed: ResMut<Typed>| egui.input_mut(|input| input.events.append(&mut typed.0));
        rig.app.init_resource::<Typed>().add_systems(EguiPrimaryContextPass, feed.in_set(Paint::Prepare));
        rig.app.world_mut().write_message(WorkshopAction::Edit(Origin::Path(folder.clone())));
        rig.until("the game runs", |rig| rig.app.world().non_send::<Deck>().is_some());
        rig.frames(3);
        Self { rig, folder }
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.rig.app.world_mut().resource_mut::<Typed>().0.push(event);
        self
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.send(Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers })
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.send(Event::Text(text.to_owned()))
    }

    /// Everything that was sent so far arrives within one frame, as it does when a frame is slow.
    fn wait(&mut self) -> &mut Self {
        self.rig.frames(6);
        self
    }

    fn saved(&mut self, name: &str) -> String {
        self.wait().key(CTRL, Key::S).wait();
        std::fs::read_to_string(self.folder.join(name)).unwrap()
    }

    fn until_completions_show(&mut self) -> &mut Self {
        let is_shown = |rig: &Rig| rig.app.world().non_send::<Holder<Workshop>>().get().unwrap().shows_completions();
        self.wait().rig.until("the completions", is_shown);
        self
    }

    fn until_built(&mut self, source: &str) {
        self.rig.until("the build", |rig| {
            let project = rig.app.world().non_send::<Holder<Project>>().get().unwrap();
            project.sources.iter().any(|file| file.text() == source)
        });
    }
}

#[test]
fn lines_are_gone_to_commented_and_undone() {
    let mut author = Author::editing(&[("main.g1", "tick:\n  not 9 1\n  not 9 2\n")]);
    author.key(CTRL, Key::L).text("3:9").key(NONE, Key::Enter).text("4").key(CTRL, Key::Slash);
    assert_eq!(author.saved("main.g1"), "tick:\n  not 9 1\n  ; not 9 42\n");

    author.key(CTRL, Key::Z).key(NONE, Key::End).key(NONE, Key::Enter).text("not 9 3");
    assert_eq!(author.saved("main.g1"), "tick:\n  not 9 1\n  not 9 42\n  not 9 3\n");
    author.until_built("tick:\n  not 9 1\n  not 9 42\n  not 9 3\n");
}

#[test]
fn a_name_is_found_and_replaced_in_a_file_and_in_the_project() {
    let files = [("main.g1", "#const hp 1\n#include \"a.g1\"\nnot 9 hp\n"), ("a.g1", "not 9 hp\n"), ("b.g1", "; HP\n")];
    let mut author = Author::editing(&files);
    author.key(CTRL, Key::F).text("hp").key(NONE, Key::Enter).key(NONE, Key::Escape).text("hp+1");
    assert_eq!(author.saved("main.g1"), "#const hp 1\n#include \"a.g1\"\nnot 9 hp+1\n");

    author
        .key(CTRL | Modifiers::SHIFT, Key::F)
        .key(CTRL, Key::H)
        .key(NONE, Key::Tab)
        .text("life")
        .key(CTRL, Key::Enter);
    assert_eq!([author.saved("a.g1"), author.saved("b.g1")], ["not 9 life\n", "; life\n"]);
}

#[test]
fn escape_closes_the_bar_before_it_leaves_the_workshop() {
    let mut author = Author::editing(&[("main.g1", "tick:\n")]);
    author.key(CTRL, Key::F).wait();
    for expected in [SCREEN, Screen::HOME] {
        author.rig.app.world_mut().resource_mut::<crate::input::NavQueue>().push(crate::input::Nav::Escape);
        author.key(NONE, Key::Escape).wait();
        assert_eq!(author.rig.screen(), expected);
    }
}

#[test]
fn a_new_file_is_typed_into_and_an_old_one_is_never_replaced() {
    let mut author = Author::editing(&[("main.g1", "tick:\n")]);
    author.key(CTRL, Key::N).text("parts/foe").key(NONE, Key::Enter).wait().text("not 9 1");
    assert_eq!(author.saved("parts/foe.g1"), "not 9 1");

    author.key(CTRL, Key::N).text("main").key(NONE, Key::Enter);
    assert_eq!(author.saved("main.g1"), "tick:\n");
}

#[test]
fn a_name_is_completed_with_its_include_and_followed_to_its_definition() {
    let mut author = Author::editing(&[("main.g1", "#const SPEED 2\ntick:\n")]);
    author.key(CTRL, Key::End).text("mov 20 appro").until_completions_show().key(NONE, Key::Tab);
    author.text("(").text("SP").until_completions_show().key(NONE, Key::Tab);
    author.key(NONE, Key::F12).text("PACE").key(Modifiers::SHIFT, Key::F12).key(NONE, Key::End).text(", 0, 1)");
    assert_eq!(author.saved("main.g1"), "#include <math>\n#const PACE 2\ntick:\nmov 20 approach(SPEED, 0, 1)");
}

#[test]
fn enter_begins_a_new_line_unless_the_list_was_wanted() {
    let mut author = Author::editing(&[("main.g1", "#const SPEED 2\n")]);
    author.key(CTRL, Key::End).text("mov 20 SP").until_completions_show().key(NONE, Key::Enter);
    author.text("mov 21 SP").key(CTRL, Key::Space).until_completions_show().key(NONE, Key::Enter);
    assert_eq!(author.saved("main.g1"), "#const SPEED 2\nmov 20 SP\nmov 21 SPEED");
}

#[test]
fn the_debuggers_keys_stop_at_a_line_and_step_on() {
    let source = "proc bump()\n  add 100 $100 1\nend\ntick:\n  mov 101 0\n  bump()\n  mov 101 1\n";
    let mut author = Author::editing(&[("main.g1", source)]);
    let line = |rig: &Rig| rig.game().session.machine().location().filter(|_| rig.game().is_held).map(|at| at.line);
    author.rig.app.world_mut().non_send_mut::<Holder<Workshop>>().get_mut().unwrap().open_debugger();
    author.key(CTRL, Key::L).text("6").key(NONE, Key::Enter).wait();

    for (key, expected) in [(KeyCode::F9, 6), (KeyCode::F11, 2), (KeyCode::F10, 3), (KeyCode::F10, 7)] {
        author.rig.flick(key, "");
        author.rig.until(&format!("line {expected}"), |rig| line(rig) == Some(expected));
    }
    assert!(!author.rig.dirs.captures().exists(), "F9 and F10 took no pictures");
}

/// The processor time that this thread has had, where Linux tells it.
fn thread_milliseconds() -> f64 {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    statistics.split(' ').next().and_then(|nanoseconds| nanoseconds.parse().ok()).unwrap_or(f64::NAN) / 1e6
}

#[test]
#[ignore = "a benchmark"]
fn typing_in_short_and_long_files() {
    const KEYS: u32 = 300;
    for lines in [100, 10_000] {
        let source: String = (0..lines).map(|line| format!("    add 20 $20 {line} ; a remark\n")).collect();
        let mut author = Author::editing(&[("main.g1", &source)]);
        author.key(CTRL, Key::L).text(&(lines / 2).to_string()).key(NONE, Key::Enter).wait();

        let started = thread_milliseconds();
        for letter in "mov 21 22 ".split_inclusive(|_| true).cycle().take(KEYS as usize) {
            author.text(letter).rig.frames(1);
        }
        let cost = (thread_milliseconds() - started) / f64::from(KEYS);
        println!("{lines:>6} lines: {cost:.2} ms of the main thread for a frame with a key");
    }
}
