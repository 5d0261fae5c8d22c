//! What each key does in the IBNIZ editor.

use super::{KeyPress, TextBuffer, modifier, symbol};

/// The width at which IBNIZ's own editor folds lines. Recorded key presses depend on it.
pub const CLASSIC_COLUMNS: usize = 32;

/// What the editor holds when it is given no program.
pub const WELCOME: &str = "\\ Type, and the picture follows.\n\\ F1 runs, Tab hides, F12 helps.\n\n^xp";

/// The editor's keys and what they do, for its help.
pub const EDITOR_KEYS: [(&str, &str); 11] = [
    ("Tab", "hide or show the editor"),
    ("F1", "run or pause"),
    ("F2", "reset time and memory"),
    ("F12", "this help"),
    ("Ctrl+Up/Down", "step the number"),
    ("Ctrl+Left/Right", "previous or next word"),
    ("Shift+arrows", "select"),
    ("Ctrl+C/X/V/A", "copy, cut, paste, all"),
    ("Ctrl+Z/Y", "undo, redo"),
    ("Ctrl+S", "save to the \\#file"),
    ("Esc", "leave"),
];

const FILE_LINE: &str = "\\#file ";
const UNTITLED: &str = "untitled.ib";
const PAGE_ROWS: usize = 24;

/// Where cut and copied text goes.
pub trait Clipboard {
    /// The text on the clipboard.
    fn get(&mut self) -> String;
    /// Puts text on the clipboard.
    fn set(&mut self, text: &str);
}

/// A clipboard that only the editor sees.
impl Clipboard for String {
    fn get(&mut self) -> String {
        self.clone()
    }

    fn set(&mut self, text: &str) {
        text.clone_into(self);
    }
}

/// What a key asks of whoever runs the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Run if paused, pause if running.
    RunOrPause,
    /// Start the program again.
    Reset,
    /// Save to [`LiveEditor::file_name`].
    Save,
    /// Leave the editor.
    Leave,
}

/// The state of the IBNIZ editor.
#[derive(Clone, Debug)]
pub struct LiveEditor {
    /// The text, `\#file` lines included.
    pub buffer: TextBuffer,
    /// Whether the editor is shown. While it is not, keys go to the program.
    pub is_visible: bool,
    /// Whether the help is shown in place of the text.
    pub shows_help: bool,
    /// The width at which lines fold.
    pub columns: usize,
}

impl LiveEditor {
    /// Edits `program`, under a `\#file` line if a file's name is given.
    pub fn new(program: &str, file_name: Option<&str>) -> Self {
        let header = file_name.map(|name| format!("{FILE_LINE}{name}\n")).unwrap_or_default();
        Self {
            buffer: TextBuffer::new(&(header + program)),
            is_visible: true,
            shows_help: false,
            columns: CLASSIC_COLUMNS,
        }
    }

    /// The text as it is saved: without `\#file` lines.
    pub fn program(&self) -> String {
        self.buffer.text().split_inclusive('\n').filter(|line| !line.starts_with(FILE_LINE)).collect()
    }

    /// Replaces the program, as one undo step, keeping the `\#file` line and the cursor.
    pub fn set_program(&mut self, program: &str) {
        let header = self.file_name().map(|name| format!("{FILE_LINE}{name}\n")).unwrap_or_default();
        let cursor = self.buffer.cursor();
        self.buffer.replace(0..self.buffer.chars().len(), &(header + program));
        self.buffer.move_to(cursor, false);
    }

    /// The name on the first `\#file` line.
    pub fn file_name(&self) -> Option<String> {
        let text = self.buffer.text();
        text.lines().find_map(|line| line.strip_prefix(FILE_LINE)).map(|name| name.trim().to_owned())
    }

    /// Adds a line that names `untitled.ib` if none names a file, and gives the name.
    pub fn ensure_file_name(&mut self) -> String {
        self.file_name().unwrap_or_else(|| {
            self.buffer.replace(0..0, &format!("{FILE_LINE}{UNTITLED}\n"));
            self.buffer.move_to(0, false);
            UNTITLED.to_owned()
        })
    }

    /// Handles a key. A change to the text shows in [`TextBuffer::revision`].
    pub fn press(&mut self, key: KeyPress, clipboard: &mut dyn Clipboard) -> Option<Command> {
        // AltGr is reported as Ctrl with Alt on some systems, and types the brackets that IBNIZ needs.
        let is_chord = key.holds(modifier::CTRL) && !key.holds(modifier::ALT);
        match key.symbol {
            symbol::ESCAPE if self.shows_help && self.is_visible => self.shows_help = false,
            symbol::ESCAPE => return Some(Command::Leave),
            symbol::F1 => return Some(Command::RunOrPause),
            symbol::F2 => return Some(Command::Reset),
            symbol::TAB if !key.holds(modifier::ALT) => self.is_visible ^= true,
            _ if !self.is_visible => {}
            symbol::F12 => self.shows_help ^= true,
            _ if self.shows_help => {}
            _ if is_chord => return self.press_chord(key, clipboard),
            _ => self.press_plain(key),
        }
        None
    }

    fn press_chord(&mut self, key: KeyPress, clipboard: &mut dyn Clipboard) -> Option<Command> {
        let (buffer, shift) = (&mut self.buffer, key.holds(modifier::SHIFT));
        match (key.symbol, char::from_u32(key.symbol).unwrap_or_default()) {
            (symbol::UP, _) => buffer.step_number(1),
            (symbol::DOWN, _) => buffer.step_number(-1),
            (symbol::LEFT, _) => buffer.move_to(buffer.previous_word_end(), shift),
            (symbol::RIGHT, _) => buffer.move_to(buffer.next_word_end(), shift),
            (symbol::HOME, _) => buffer.move_to(0, shift),
            (symbol::END, _) => buffer.move_to(usize::MAX, shift),
            (_, letter @ ('c' | 'k' | 'x')) if !buffer.selection().is_empty() => {
                clipboard.set(&buffer.chars()[buffer.selection()].iter().collect::<String>());
                if letter == 'x' {
                    buffer.replace(buffer.selection(), "");
                }
            }
            (_, 'v') => buffer.replace(buffer.selection(), &cartwheel_source::decode_text(clipboard.get().as_bytes())),
            (_, 'a') => buffer.toggle_select_all(),
            (_, 'z') if !shift => buffer.undo(),
            (_, 'y' | 'z') => buffer.redo(),
            (_, 's') => return Some(Command::Save),
            _ => {}
        }
        None
    }

    fn press_plain(&mut self, key: KeyPress) {
        let (buffer, shift, columns) = (&mut self.buffer, key.holds(modifier::SHIFT), self.columns);
        let (cursor, selection) = (buffer.cursor(), buffer.selection());
        match key.symbol {
            symbol::LEFT => buffer.move_to(cursor.saturating_sub(1), shift),
            symbol::RIGHT => buffer.move_to(cursor + 1, shift),
            symbol::UP => buffer.move_to(buffer.position_above(columns), shift),
            symbol::DOWN => buffer.move_to(buffer.position_below(columns), shift),
            symbol::PAGE_UP => (0..PAGE_ROWS).for_each(|_| buffer.move_to(buffer.position_above(columns), shift)),
            symbol::PAGE_DOWN => (0..PAGE_ROWS).for_each(|_| buffer.move_to(buffer.position_below(columns), shift)),
            symbol::HOME => buffer.move_to(buffer.line_around(cursor).start, shift),
            symbol::END => buffer.move_to(buffer.line_around(cursor).end, shift),
            symbol::BACKSPACE | symbol::DELETE if !selection.is_empty() => buffer.replace(selection, ""),
            symbol::BACKSPACE => buffer.replace(cursor.saturating_sub(1)..cursor, ""),
            symbol::DELETE => buffer.replace(cursor..(cursor + 1).min(buffer.chars().len()), ""),
            _ => match char::from_u32(key.character) {
                Some('\r' | '\n') => buffer.replace(selection, "\n"),
                Some(typed) if !typed.is_control() => buffer.replace(selection, typed.encode_utf8(&mut [0; 4])),
                _ => {}
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use modifier::{CTRL, SHIFT};

    /// Runs keys on `text`, whose `|` marks the cursor, and gives the result in the same form.
    fn after(text: &str, keys: &[(u32, u32)]) -> String {
        let mut editor = LiveEditor::new(&text.replace('|', ""), None);
        editor.columns = 4;
        editor.buffer.move_to(text.find('|').unwrap(), false);
        let mut clipboard = String::new();
        for &(symbol, modifiers) in keys {
            editor.press(
                KeyPress { symbol, character: if symbol < 127 { symbol } else { 0 }, modifiers },
                &mut clipboard,
            );
        }
        let mut text = editor.buffer.text();
        text.insert(editor.buffer.cursor(), '|');
        text
    }

    #[test]
    fn numbers_step_with_carry() {
        assert_eq!(after("a1F.F|F+", &[(symbol::UP, CTRL)]), "a20.0|0+");
        assert_eq!(after("a20.0|0+", &[(symbol::DOWN, CTRL)]), "a1F.F|F+");
        assert_eq!(after("a|F", &[(symbol::UP, CTRL)]), "a|0");
        assert_eq!(after("|9 x", &[(symbol::UP, CTRL)]), "|A x");
        assert_eq!(after("9|", &[(symbol::UP, CTRL)]), "9|");
    }

    #[test]
    fn the_cursor_moves_by_words_and_folded_rows() {
        assert_eq!(after("|ab cde f", &[(symbol::RIGHT, CTRL)]), "ab cd|e f");
        assert_eq!(after("ab cd|e f", &[(symbol::LEFT, CTRL)]), "a|b cde f");
        assert_eq!(after("a|bcdef\nxyz", &[(symbol::DOWN, 0)]), "abcde|f\nxyz");
        assert_eq!(after("ab\nxyz|", &[(symbol::UP, 0)]), "ab|\nxyz");
    }

    #[test]
    fn cut_paste_and_undo() {
        let key = |letter: char| (letter as u32, CTRL);
        assert_eq!(after("|abc", &[(symbol::RIGHT, SHIFT), key('x'), (symbol::END, 0), key('v')]), "cab|");
        let typed = [('x' as u32, 0), ('y' as u32, 0), key('z')];
        assert_eq!(after("a|b", &typed), "a|b");
        assert_eq!(after("a|b", &[&typed[..], &[key('y')]].concat()), "axy|b");
        assert_eq!(after("a|b", &[key('a'), (symbol::DELETE, 0)]), "|");
    }

    #[test]
    fn a_hidden_editor_takes_no_text() {
        assert_eq!(after("a|", &[(symbol::TAB, 0), ('x' as u32, 0), (symbol::TAB, 0), ('y' as u32, 0)]), "ay|");
    }

    #[test]
    fn the_file_line_names_the_file_and_is_not_saved() {
        let mut editor = LiveEditor::new("^xp", None);
        assert_eq!(editor.ensure_file_name(), "untitled.ib");
        assert_eq!((editor.buffer.text().as_str(), editor.program().as_str()), ("\\#file untitled.ib\n^xp", "^xp"));
    }

    #[test]
    fn undoing_any_keys_gives_the_first_text() {
        let mut random = fastrand::Rng::with_seed(3);
        let symbols = [8, 13, 32, 46, 70, 97, 99, 118, 120, 121, 122, 127, 273, 274, 275, 276, 278, 279, 280, 281];
        for _ in 0..200 {
            let mut editor = LiveEditor::new("1F.FF é\n^xp", None);
            let mut clipboard = String::new();
            for _ in 0..100 {
                let symbol = symbols[random.usize(..symbols.len())];
                let modifiers = [0, SHIFT, CTRL, CTRL | SHIFT][random.usize(..4)];
                editor.press(KeyPress { symbol, character: symbol % 128, modifiers }, &mut clipboard);
            }
            (0..100).for_each(|_| editor.buffer.undo());
            assert_eq!(editor.program(), "1F.FF é\n^xp");
        }
    }
}
