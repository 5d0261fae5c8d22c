//! What the editor's shortcuts and its menu can do.

use bevy_egui::egui::{Key, KeyboardShortcut, Modifiers, Ui};
use cartwheel_player::code::CodeEditor;

use super::bar::{self, Bar};
use super::files::{self, ConfirmDeletion};
use super::{Desk, finding};
use crate::menus::Menu;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Find,
    Replace,
    FindInProject,
    GoToLine,
    GoToDefinition,
    GoBack,
    Complete,
    ToggleComment,
    DuplicateLines,
    NextFile,
    PreviousFile,
    NewFile,
    RenameFile,
    DeleteFile,
}

/// A command as the menu lists it.
pub(super) struct Listed {
    pub command: Command,
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

const fn listed(command: Command, label: &'static str, modifiers: Modifiers, key: Key) -> Listed {
    Listed { command, label, shortcut: Some(KeyboardShortcut::new(modifiers, key)) }
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);

/// The menu's groups.
pub(super) const MENU: &[&[Listed]] = &[
    &[
        listed(Command::Find, "Find", CTRL, Key::F),
        listed(Command::Replace, "Replace", CTRL, Key::H),
        listed(Command::FindInProject, "Find in the project", CTRL_SHIFT, Key::F),
        listed(Command::GoToLine, "Go to line", CTRL, Key::L),
        listed(Command::GoToDefinition, "Go to definition", Modifiers::NONE, Key::F12),
        listed(Command::GoBack, "Go back", Modifiers::SHIFT, Key::F12),
    ],
    &[
        listed(Command::Complete, "Complete the word", CTRL, Key::Space),
        listed(Command::ToggleComment, "Toggle comment", CTRL, Key::Slash),
        listed(Command::DuplicateLines, "Duplicate lines", CTRL, Key::D),
    ],
    &[
        listed(Command::NextFile, "Next file", CTRL, Key::PageDown),
        listed(Command::PreviousFile, "Previous file", CTRL, Key::PageUp),
        listed(Command::NewFile, "New file", CTRL, Key::N),
        Listed { command: Command::RenameFile, label: "Rename this file", shortcut: None },
        Listed { command: Command::DeleteFile, label: "Delete this file", shortcut: None },
    ],
];

impl Command {
    /// The command of a key press. One that asks for exactly these modifiers comes first.
    pub fn of(key: Key, place: Option<Key>, held: Modifiers) -> Option<Self> {
        let with = |is_match: &dyn Fn(KeyboardShortcut) -> bool| {
            let mut all = MENU.iter().copied().flatten();
            all.find(|listed| listed.shortcut.is_some_and(is_match)).map(|listed| listed.command)
        };
        // Many layouts need Shift for the slash, or have another sign in its place.
        let is_slash = key == Key::Slash || (place == Some(Key::Slash) && key != Key::Z);
        with(&|shortcut| shortcut.logical_key == key && held.matches_exact(shortcut.modifiers))
            .or((is_slash && held.command).then_some(Self::ToggleComment))
    }

    pub fn is_possible(self, desk: &Desk) -> bool {
        match self {
            Self::GoBack => !desk.workshop.code.trail.is_empty(),
            Self::Complete | Self::ToggleComment | Self::DuplicateLines => desk.workshop.built_in.is_none(),
            Self::NewFile => files::folder_of(desk.workshop).is_some(),
            Self::RenameFile => files::own_name(desk).is_some(),
            Self::DeleteFile => files::own_name(desk).is_some() && desk.workshop.current > 0,
            _ => true,
        }
    }

    pub fn run(self, ui: &Ui, desk: &mut Desk) {
        if !self.is_possible(desk) {
            return;
        }
        desk.stop_completing();
        desk.pane().is_typing = false;
        match self {
            Self::GoToDefinition => desk.go_to_definition(),
            Self::GoBack => desk.go_back(),
            Self::Complete => desk.begin_completing(),
            Self::Find => finding::begin(ui, desk, false, false),
            Self::Replace => finding::begin(ui, desk, true, desk.workshop.code.finder.is_in_project),
            Self::FindInProject => finding::begin(ui, desk, false, true),
            Self::GoToLine => bar::open(ui, desk, Bar::Line(String::new())),
            Self::ToggleComment => {
                let mark = desk.comment_mark();
                desk.edit(|editor| editor.toggle_comment(mark));
            }
            Self::DuplicateLines => desk.edit(CodeEditor::duplicate_lines),
            Self::NextFile => turn_file(desk, 1),
            Self::PreviousFile => turn_file(desk, -1),
            Self::NewFile => bar::open(ui, desk, Bar::NewFile(String::new())),
            Self::RenameFile => {
                let name = files::own_name(desk).unwrap_or_default();
                bar::open(ui, desk, Bar::Rename(desk.path().to_owned(), name));
            }
            Self::DeleteFile => {
                let question = ConfirmDeletion(desk.path().to_owned());
                desk.actions.send(question.opening());
            }
        }
    }
}

fn turn_file(desk: &mut Desk, step: isize) {
    desk.show_document(crate::ui::widgets::wrapped(desk.workshop.current, step, desk.workshop.documents.len()));
}
