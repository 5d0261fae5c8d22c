//! Keys for the IBNIZ editor, from the keyboard or from a recording.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::input::keyboard::Key;
use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use cartwheel_player::live::{Clipboard, Command, KeyPress, LiveEditor, Playback, modifier, symbol};

use super::live_view::Analysis;
use super::{Workshop, WorkshopAction};
use crate::base::{Actions, AskToLeave, Holder, Leave};
use crate::game::{Deck, GameAction, Printer};
use crate::input::Keystroke;
use crate::menus::Menus;
use crate::ui::Egui;

/// The IBNIZ editor with what the window adds to it.
pub(super) struct Live {
    pub editor: LiveEditor,
    pub dumps_keys: bool,
    pub playback: Option<Playback>,
    /// The first row on screen, and whether it should move to show the cursor.
    pub first_row: usize,
    pub follows_cursor: bool,
    pub last_dump: Duration,
    /// The buffer's revision that the document has.
    pub revision: u64,
    pub analysis: Analysis,
    /// That of the running program, for the help.
    pub dialect: cartwheel_ibniz::Dialect,
}

impl Live {
    pub fn new(editor: LiveEditor) -> Self {
        Self {
            editor,
            dumps_keys: false,
            playback: None,
            first_row: 0,
            follows_cursor: false,
            last_dump: Duration::ZERO,
            revision: 0,
            analysis: Analysis::default(),
            dialect: default(),
        }
    }
}

struct SystemClipboard<'w>(ResMut<'w, EguiClipboard>);

impl Clipboard for SystemClipboard<'_> {
    fn get(&mut self) -> String {
        self.0.get_text().unwrap_or_default()
    }

    fn set(&mut self, text: &str) {
        self.0.set_text(text);
    }
}

fn key_press(stroke: &Keystroke) -> Option<KeyPress> {
    let key = &stroke.key;
    let symbol = match &key.logical_key {
        Key::Backspace => symbol::BACKSPACE,
        Key::Tab => symbol::TAB,
        Key::Enter => symbol::RETURN,
        Key::Escape => symbol::ESCAPE,
        Key::Delete => symbol::DELETE,
        Key::ArrowUp => symbol::UP,
        Key::ArrowDown => symbol::DOWN,
        Key::ArrowRight => symbol::RIGHT,
        Key::ArrowLeft => symbol::LEFT,
        Key::Home => symbol::HOME,
        Key::End => symbol::END,
        Key::PageUp => symbol::PAGE_UP,
        Key::PageDown => symbol::PAGE_DOWN,
        Key::F1 => symbol::F1,
        Key::F2 => symbol::F2,
        Key::F12 => symbol::F12,
        Key::Space => u32::from(b' '),
        // Past Latin-1 a character's code could be taken for one of the keys above.
        Key::Character(text) => {
            let letter = stroke.letter().filter(|_| stroke.is_shortcut());
            u8::try_from(letter.or(text.chars().next())?.to_ascii_lowercase()).map_or(u32::from(b'?'), u32::from)
        }
        _ => return None,
    };

    // The editor, like the recordings that it reads, knows Ctrl and not Command.
    let is_command = stroke.is_shortcut() && !stroke.holds(modifier::CTRL);
    let modifiers = if is_command { stroke.modifiers | modifier::CTRL } else { stroke.modifiers };

    let character = key.text.as_ref().and_then(|text| text.chars().next()).map_or(0, u32::from);
    let toggles = matches!(symbol, symbol::TAB | symbol::ESCAPE | symbol::F1 | symbol::F12);
    (key.state.is_pressed() && !(key.repeat && toggles)).then_some(KeyPress { symbol, character, modifiers })
}

/// The keyboard, as far as nothing else has it.
#[derive(SystemParam)]
pub(super) struct Keyboard<'w, 's> {
    strokes: MessageReader<'w, 's, Keystroke>,
    menus: Res<'w, Menus>,
    egui: Res<'w, Egui>,
    clipboard: Option<ResMut<'w, EguiClipboard>>,
}

pub(super) fn press(
    mut keyboard: Keyboard,
    mut workshop: NonSendMut<Holder<Workshop>>,
    deck: NonSend<Deck>,
    time: Res<Time<Real>>,
    printer: Res<Printer>,
    mut actions: ResMut<Actions>,
) {
    let mut presses: Vec<KeyPress> = keyboard.strokes.read().filter_map(key_press).collect();
    let Some(workshop) = workshop.get_mut().filter(|workshop| workshop.is_live()) else { return };
    let Some(live) = workshop.live.as_mut().filter(|_| !keyboard.menus.is_open()) else { return };
    if keyboard.egui.egui_wants_keyboard_input() {
        presses.clear();
    }
    presses.extend(std::iter::from_fn(|| live.playback.as_mut()?.next_due(time.elapsed().as_millis() as u64)));

    let mut clipboard: Box<dyn Clipboard> = match keyboard.clipboard {
        Some(system) => Box::new(SystemClipboard(system)),
        None => Box::new(String::new()),
    };
    for press in presses {
        if live.dumps_keys {
            let delay = time.elapsed().as_millis() - std::mem::replace(&mut live.last_dump, time.elapsed()).as_millis();
            printer.print(format!("{}\n", press.line(delay as u64)).into_bytes());
        }
        live.follows_cursor = true;
        let Some(command) = live.editor.press(press, &mut *clipboard) else { continue };
        match command {
            Command::RunOrPause => actions.send(GameAction::Hold(deck.get().is_some_and(|game| !game.is_held))),
            Command::Reset => actions.send(GameAction::Reset),
            Command::Save => actions.send(WorkshopAction::Save),
            // A recording that ends with Esc ends the program, as a script expects.
            Command::Leave if live.playback.is_some() => {
                actions.send(WorkshopAction::DiscardThen(Leave(workshop.exit).into()));
            }
            Command::Leave => actions.send(AskToLeave(workshop.exit)),
        }
    }

    if std::mem::replace(&mut live.revision, live.editor.buffer.revision()) != live.revision {
        workshop.documents[0].text = live.editor.program();
        workshop.is_edited = true;
    }
}
