//! The modules that come with the compiler.

use cartwheel_source::SourceFile;

const MODULES: [(&str, &str); 9] = [
    ("audio", include_str!("library/audio.mlg1")),
    ("bytes", include_str!("library/bytes.mlg1")),
    ("color", include_str!("library/color.mlg1")),
    ("float", include_str!("library/float.mlg1")),
    ("math", include_str!("library/math.mlg1")),
    ("output", include_str!("library/output.mlg1")),
    ("raster", include_str!("library/raster.mlg1")),
    ("string", include_str!("library/string.mlg1")),
    ("tex", include_str!("library/tex.mlg1")),
];

/// The function that stands for `print(N)` in older programs.
pub(crate) const OLD_PRINT: &str = "__print_number";

/// The names that `include` finds in the library.
pub fn library_modules() -> impl Iterator<Item = &'static str> {
    MODULES.into_iter().map(|(name, _)| name)
}

/// The source of a module. It is named like `<math.mlg1>`, which sets it apart from the project's own files.
pub fn library_module(name: &str) -> Option<SourceFile> {
    let (_, text) = MODULES.iter().find(|(known, _)| *known == name)?;
    Some(SourceFile::new(format!("<{name}.mlg1>"), *text))
}

/// The source of [`OLD_PRINT`].
pub(crate) fn old_print() -> SourceFile {
    SourceFile::new("<print.mlg1>", include_str!("library/print.mlg1"))
}

/// The advice to include the module, or else the part of g1's library, that defines a name.
pub(crate) fn include_for(name: &str) -> Option<String> {
    let defines = |line: &str| {
        let mut words = line.split([' ', '(']);
        matches!(words.next(), Some("fn" | "define")) && words.next() == Some(name)
    };
    let module = MODULES.iter().find(|(_, text)| text.lines().any(defines)).map(|(module, _)| module.to_string());
    let path = module.or_else(|| cartwheel_g1::library_part_with(name).map(|part| format!("<{part}>")))?;
    Some(format!("`{name}` is in the library: add `include \"{path}\"`"))
}
