use cartwheel_studio::{Content, Document, History, OpenError};

/// Text that is read-only if it begins with `!`, and claims a mebibyte for each letter.
#[derive(Clone, Debug, PartialEq)]
struct Note(String);

impl Content for Note {
    fn to_bytes(&self) -> Vec<u8> {
        self.0.clone().into()
    }

    fn reread(&self, bytes: &[u8]) -> Result<Self, OpenError> {
        String::from_utf8(bytes.to_vec()).map(Self).map_err(OpenError::new)
    }

    fn read_only_reason(&self) -> Option<&str> {
        self.0.starts_with('!').then_some("it is locked")
    }

    fn bytes_apart_from(&self, _: &Self) -> usize {
        self.0.len() << 20
    }
}

fn note(text: &str) -> History<Note> {
    History::new(Note(text.to_owned()))
}

#[test]
fn steps_are_undone_and_redone_with_their_revisions() {
    let mut history = note("");
    history.edit(|note| note.0.push('a'));
    let after_a = history.revision();
    history.edit(|note| note.0.push('b'));

    assert!(history.undo());
    assert_eq!((history.to_bytes(), history.revision()), (b"a".to_vec(), after_a));
    assert!(history.redo() && !history.redo());
    assert_eq!(history.to_bytes(), b"ab");

    let after_b = history.revision();
    history.undo();
    history.edit(|note| note.0.push('c'));
    assert!(!history.can_redo());
    assert_ne!(history.revision(), after_b);
}

#[test]
fn a_gesture_is_one_step_and_can_be_revised_or_cancelled() {
    let mut history = note("");
    history.extend(|note| note.0.push('a'));
    history.extend(|note| note.0.push('b'));
    history.finish();
    history.revise(|note| note.0.push('x'));
    history.revise(|note| note.0.push('y'));
    assert_eq!(history.to_bytes(), b"aby");

    history.cancel();
    assert_eq!(history.to_bytes(), b"ab");
    assert!(history.undo() && !history.can_undo());
}

#[test]
fn what_changes_nothing_is_no_step_and_keeps_the_redo() {
    let mut history = note("");
    history.edit(|note| note.0.push('a'));
    history.undo();
    history.edit(|_| {});
    history.extend(|note| note.0.push('b'));
    history.extend(|note| note.0.clear());
    history.finish();
    assert_eq!((history.can_undo(), history.can_redo(), history.revision()), (false, true, 0));
}

#[test]
fn read_only_content_takes_no_edit_but_follows_its_file() {
    let mut history = note("!a");
    history.edit(|note| note.0.clear());
    assert_eq!(history.to_bytes(), b"!a");
    assert!(history.reload(b"\xff").is_err());
    history.reload(b"!b").unwrap();
    assert_eq!(history.snapshot()(), b"!b");
}

#[test]
fn the_oldest_steps_go_when_memory_runs_short() {
    let mut history = note(&"a".repeat(100));
    for letter in ["b", "c", "d", "e"] {
        history.edit(|note| note.0 = letter.repeat(100));
    }
    while history.undo() {}
    assert_eq!(history.to_bytes()[0], b'c');
}
