//! Keys for the IBNIZ editor, from the keyboard or from a recording.

use std::time::Duration;

use bevy::input::keyboard::Key;
use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use cartwheel_player::live::{Clipboard, Command, KeyPress, LiveEditor, Playback, symbol};

use super::Workshop;
use super::live_view::Analysis;
use crate::action::Action;
use crate::game::{Deck, Printer};
use crate::holder::Holder;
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

fn key_press(&Keystroke { ref key, modifiers }: &Keystroke) -> Option<KeyPress> {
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
            u8::try_from(text.chars().next()?.to_ascii_lowercase()).map_or(u32::from(b'?'), u32::from)
        }
        _ => return None,
    };
    let character = key.text.as_ref().and_then(|text| text.chars().next()).map_or(0, u32::from);
    let toggles = matches!(symbol, symbol::TAB | symbol::ESCAPE | symbol::F1 | symbol::F12);
    (key.state.is_pressed() && !(key.repeat && toggles)).then_some(KeyPress { symbol, character, modifiers })
}

pub(super) fn press(
    mut keys: MessageReader<Keystroke>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    (menus, egui, deck): (Res<Menus>, Res<Egui>, NonSend<Deck>),
    (time, printer): (Res<Time<Real>>, Res<Printer>),
    clipboard: Option<ResMut<EguiClipboard>>,
    mut actions: MessageWriter<Action>,
) {
    let mut presses: Vec<KeyPress> = keys.read().filter_map(key_press).collect();
    let Some(workshop) = workshop.get_mut().filter(|workshop| workshop.is_live() && !menus.is_open()) else { return };
    let Some(live) = &mut workshop.live else { return };
    if egui.egui_wants_keyboard_input() {
        presses.clear();
    }
    presses.extend(std::iter::from_fn(|| live.playback.as_mut()?.next_due(time.elapsed().as_millis() as u64)));
    let mut clipboard: Box<dyn Clipboard> = match clipboard {
        Some(system) => Box::new(SystemClipboard(system)),
        None => Box::new(String::new()),
    };
    for press in presses {
        if live.dumps_keys {
            let delay = time.elapsed().as_millis() - std::mem::replace(&mut live.last_dump, time.elapsed()).as_millis();
            printer.print(format!("{}\n", press.line(delay as u64)).into_bytes());
        }
        live.follows_cursor = true;
        actions.write_batch(live.editor.press(press, &mut *clipboard).map(|command| match command {
            Command::RunOrPause => Action::Hold(deck.get().is_some_and(|game| !game.is_held)),
            Command::Reset => Action::Reset,
            Command::Save => Action::SaveSource,
            // A recording that ends with Esc ends the program, as a script expects.
            Command::Leave if live.playback.is_some() => Action::DiscardThen(Action::LeaveNow(workshop.exit).into()),
            Command::Leave => Action::Leave(workshop.exit),
        }));
    }
    if std::mem::replace(&mut live.revision, live.editor.buffer.revision()) != live.revision {
        workshop.documents[0].text = live.editor.program();
        workshop.is_edited = true;
    }
}
