//! The library that comes with the assembler: `#include <NAME>`.
//!
//! A program's hash covers its source lines, the library's too. So a released part never changes, not even by a line.

use std::collections::HashMap;
use std::sync::LazyLock;

use cartwheel_assembler::Problem;

/// The name and the source of each part of the library.
pub const LIBRARY: &[(&str, &str)] = &[
    ("animation", include_str!("library/animation.g1")),
    ("buttons", include_str!("library/buttons.g1")),
    ("map", include_str!("library/map.g1")),
    ("math", include_str!("library/math.g1")),
    ("midi", include_str!("library/midi.g1")),
    ("particles", include_str!("library/particles.g1")),
    ("shapes", include_str!("library/shapes.g1")),
    ("sound", include_str!("library/sound.g1")),
    ("sprites", include_str!("library/sprites.g1")),
    ("text", include_str!("library/text.g1")),
];

/// The part that defines each global name.
static PARTS_BY_NAME: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let names_of = |&(part, source): &(&'static str, &'static str)| {
        source.lines().flat_map(declared_names).map(move |name| (name, part))
    };
    LIBRARY.iter().flat_map(names_of).collect()
});

/// The global names that a line of the library declares. Local declarations are indented.
fn declared_names(line: &str) -> Vec<&str> {
    let code = line.split(';').next().unwrap_or_default();
    let (directive, rest) = code.split_once(' ').unwrap_or_default();
    let items: Vec<&str> = match directive {
        "proc" | "#const" | "#words" | "#macro" => vec![rest],
        "#var" | "#array" => rest.split(',').collect(),
        "#enum" => rest.split([',', ' ']).collect(),
        _ => Vec::new(),
    };
    items.into_iter().filter_map(|item| item.split([' ', '(', '=']).find(|word| !word.is_empty())).collect()
}

/// The part of the library that defines a name, or the table or array that it is a property of.
pub fn part_with(name: &str) -> Option<&'static str> {
    let owner = || PARTS_BY_NAME.get(name.strip_suffix(".length")?);
    PARTS_BY_NAME.get(name).or_else(owner).copied()
}

/// Says which `#include` is missing, if `name` is the library's.
pub(super) fn suggest_include(problem: Problem, name: &str) -> Problem {
    match part_with(name) {
        Some(part) => problem.help(format!("`{name}` is in the library: add `#include <{part}>`")),
        None => problem,
    }
}
