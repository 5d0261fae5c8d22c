//! The code editor's text, searches and files.

use std::fs;

use cartwheel_player::code::{CodeEditor, Motion, Search, SourceFileError, SourceFolder, follow_rename};

/// Edits `text`, in which `|` marks the cursor or both ends of a selection, and gives the result so marked.
fn after(text: &str, edit: impl FnOnce(&mut CodeEditor)) -> String {
    let marks: Vec<_> = text.match_indices('|').enumerate().map(|(earlier, (at, _))| at - earlier).collect();
    let mut editor = CodeEditor::new(&text.replace('|', ""));
    editor.select(marks[0]..marks[marks.len() - 1]);
    edit(&mut editor);

    let (mut marked, selection) = (editor.text().to_owned(), editor.selection());
    marked.insert(selection.end, '|');
    if !selection.is_empty() {
        marked.insert(selection.start, '|');
    }
    marked
}

#[test]
fn the_cursor_moves_by_words_lines_and_columns() {
    let moved = |text, motions: &[Motion]| after(text, |editor| motions.iter().for_each(|&to| editor.go(to, false)));
    assert_eq!(moved("|é_1 += b", &[Motion::WordRight, Motion::WordRight]), "é_1 +=| b");
    assert_eq!(moved("a(bc  |", &[Motion::WordLeft]), "a(|bc  ");
    assert_eq!(moved("abcde|f\nx\n\tyz", &[Motion::Down, Motion::Down]), "abcdef\nx\n\ty|z");
    assert_eq!(moved("  ab|", &[Motion::LineStart]), "  |ab");
    assert_eq!(moved("  |ab", &[Motion::LineStart]), "|  ab");
    assert_eq!(moved("a|bc|d", &[Motion::Left]), "a|bcd");
}

#[test]
fn indents_follow_the_text() {
    assert_eq!(after("  a|", CodeEditor::new_line), "  a\n  |");
    assert_eq!(after("fn a() {|", CodeEditor::new_line), "fn a() {\n    |");
    assert_eq!(after("a:|\n\tb", CodeEditor::new_line), "a:\n\t|\n\tb");
    assert_eq!(after("a|", CodeEditor::tab), "a   |");
    assert_eq!(after("é\na|b\n\n  c\n|d", CodeEditor::tab), "é\n|    ab\n\n      c|\nd");
    assert_eq!(after("      a|b", CodeEditor::outdent), "  a|b");
    assert_eq!(after("      |a", |editor| editor.delete(Motion::Left)), "    |a");
    assert_eq!(after("a|b\nc", CodeEditor::duplicate_lines), "ab\na|b\nc");
}

#[test]
fn comments_are_put_in_one_column_and_taken_away_again() {
    let toggled = |text: &str| after(text, |editor| editor.toggle_comment("//"));
    assert_eq!(toggled("|  a\n\n    // b|"), "|  // a\n\n  //   // b|");
    assert_eq!(toggled("|  // a\n\n  //   // b|"), "|  a\n\n    // b|");
    assert_eq!(toggled("//a|b"), "a|b");
}

#[test]
fn a_word_is_undone_whole() {
    let typed = after("|", |editor| {
        "log abc".split_inclusive(|_| true).for_each(|letter| editor.type_text(letter));
        editor.undo();
    });
    assert_eq!(typed, "log |");
}

#[test]
fn searches_heed_case_and_word_ends() {
    let text = "İ Éa éa_b éa";
    let found = |search: Search| search.find_all(text).into_iter().map(|span| span.start).collect::<Vec<_>>();
    assert_eq!(found(Search::for_text("éA")), [3, 7, 13]);
    assert_eq!(found(Search { matches_case: true, ..Search::for_text("éa") }), [7, 13]);
    assert_eq!(found(Search { is_whole_word: true, ..Search::for_text("éa") }), [3, 13]);
    assert_eq!(found(Search::for_text("")), [0; 0]);
}

#[test]
fn any_run_of_edits_keeps_the_lines_right_and_undoes_to_the_start() {
    use Motion::{Down, End, Left, LineStart, Right, Up, WordLeft, WordRight};

    const START: &str = "tick:\n\tlog é ; ê\n\n  add 1 2";
    const PIECES: [&str; 8] = ["a", "é", "ê", "ᩩ", " ", "\n", "x\n\ty", ";"];
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut editor = CodeEditor::new(START);
        for _ in 0..60 {
            let motion = random.choice([Left, Right, Up, Down, WordLeft, WordRight, LineStart, End]).unwrap();
            let (piece, other) = (random.choice(PIECES).unwrap(), random.choice(PIECES).unwrap());
            match random.u8(..14) {
                0 => editor.delete(motion),
                1 => editor.new_line(),
                2 => editor.tab(),
                3 => editor.outdent(),
                4 => editor.toggle_comment(";"),
                5 => editor.duplicate_lines(),
                6 => editor.undo(),
                7 => editor.redo(),
                8 => _ = editor.replace_all(&Search::for_text(piece), other),
                9 | 10 => editor.type_text(piece),
                _ => editor.go(motion, random.bool()),
            }
            let lines = (0..editor.line_count()).map(|line| &editor.text()[editor.line_span(line)]);
            assert!(lines.eq(editor.text().split('\n')), "seed {seed}");
        }

        (0..60).for_each(|_| editor.redo());
        let last = editor.text().to_owned();
        (0..60).for_each(|_| editor.undo());
        assert_eq!(editor.text(), START, "seed {seed}");
        (0..60).for_each(|_| editor.redo());
        assert_eq!(editor.text(), last, "seed {seed}");
    }
}

#[test]
fn files_stay_inside_the_project_and_none_is_lost() {
    let home = tempfile::tempdir().unwrap();
    let folder = SourceFolder { root: home.path().canonicalize().unwrap(), extension: "g1".to_owned() };
    let (first, second) = (folder.create("a").unwrap(), folder.create("parts\\b.g1").unwrap());
    fs::write(&first, "text").unwrap();
    assert_eq!(folder.sources(), [first.clone(), second.clone()]);

    for name in ["", "../a", "/tmp/a", ".hidden", "c:a", "a\"b", "parts/"] {
        assert!(matches!(folder.create(name), Err(SourceFileError::BadName(_))), "{name}");
    }
    assert!(matches!(folder.rename(&second, "a"), Err(SourceFileError::Exists(_))));

    let kept = folder.delete(&first).unwrap();
    folder.delete(&folder.rename(&second, "a").unwrap()).unwrap();
    assert_eq!((fs::read_to_string(kept).unwrap().as_str(), folder.sources().len()), ("text", 0));
}

#[test]
fn quoted_paths_follow_a_renamed_file() {
    let home = tempfile::tempdir().unwrap();
    let at = |name: &str| home.path().join(name);
    fs::write(at("other.g1"), "").unwrap();
    let mended = |file, text| follow_rename(text, &at(file), home.path(), &at("a.g1"), &at("parts/b.g1"));

    assert_eq!(
        mended("main.g1", "#include \"./a.g1\" ; a.g1's\n\"other.g1\""),
        "#include \"parts/b.g1\" ; a.g1's\n\"other.g1\""
    );
    assert_eq!(mended("cartridge.toml", "entry = 'a.g1'\n"), "entry = 'parts/b.g1'\n");
    assert_eq!(mended("parts/c.g1", "#include \"../a.g1\""), "#include \"b.g1\"");
    assert_eq!(mended("a.g1", "#include \"other.g1\""), "#include \"../other.g1\"");
}
