//! Holds the modules to the layers on the crate's front page.

use std::path::{Path, PathBuf};

/// From the ground up. A module may use those of an earlier row, and no other.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["input", "audio"],
    &["ui"],
    &["window"],
    &["game"],
    &["machines"],
    &["menus"],
    &["launcher", "workshop"],
    &["app"],
    &["lib", "tests"],
];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|row| row.contains(&module))
}

fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { sources_in(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// The lines of a file that reach a module which is not below its own. `path` is relative to `src`.
fn upward_lines<'a>(path: &Path, text: &'a str) -> Vec<&'a str> {
    let parts: Vec<_> = path.with_extension("").iter().map(|part| part.to_string_lossy().into_owned()).collect();
    let module = parts[0].as_str();
    let own_layer = layer_of(module).unwrap_or_else(|| panic!("give `{module}` a layer"));

    // Enough `super`s lead to the crate's root too.
    let depth = parts.iter().filter(|part| *part != "mod").count();
    let ways_to_root = ["crate::".to_owned(), "super::".repeat(depth)];
    let is_allowed = |rest: &str| {
        let used = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
        used == module || layer_of(used).is_some_and(|layer| layer < own_layer)
    };
    let reaches_up = |line: &&str| ways_to_root.iter().any(|way| !line.split(way.as_str()).skip(1).all(is_allowed));
    text.lines().filter(|line| !line.trim_start().starts_with("//")).filter(reaches_up).collect()
}

#[test]
fn no_import_points_upward_or_sideways() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in sources_in(&root).iter().filter(|file| !file.starts_with(root.join("tests"))) {
        let text = std::fs::read_to_string(file).unwrap();
        let lines = upward_lines(file.strip_prefix(&root).unwrap(), &text);
        assert!(lines.is_empty(), "{}: {lines:#?}", file.display());
    }
}

#[test]
fn each_way_of_reaching_up_is_noticed() {
    for (file, line, is_upward) in [
        ("game/tick.rs", "use crate::ui::Toasts;", false),
        ("game/tick.rs", "use super::Deck;", false),
        ("game/tick.rs", "use crate::menus::Menus;", true),
        ("game/tick.rs", "use super::super::menus::Menus;", true),
        ("game/mod.rs", "use super::menus::Menus;", true),
        ("game/tick.rs", "use crate::{menus, ui};", true),
        ("launcher/grid.rs", "let _ = crate::workshop::SCREEN;", true),
    ] {
        assert_eq!(!upward_lines(Path::new(file), line).is_empty(), is_upward, "{file}: {line}");
    }
}
