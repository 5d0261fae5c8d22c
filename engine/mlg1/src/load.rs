//! Follows the includes, and joins all files into one list of items.

use cartwheel_source::{FileData, Files, SourceFile};

use crate::library::{library_module, library_modules, old_print};
use crate::report::{Report, Span};
use crate::syntax::parse;
use crate::syntax::tree::{Item, Name};
use crate::{EXTENSION, limits};

/// A program's source.
pub(crate) struct Sources {
    /// An included file's items stand in the place of its first `include`.
    pub items: Vec<Item>,
    /// The g1 assembly that is included, each as its assembler writes it: `<sound>` or `"music.g1"`.
    pub assembly: Vec<Name>,
    /// Whether every include was found.
    pub is_complete: bool,
}

pub(crate) fn load(main: &SourceFile, files: &dyn Files, report: &mut Report) -> Sources {
    let sources = Sources { items: Vec::new(), assembly: Vec::new(), is_complete: true };
    let mut loader = Loader { files, report, sources, loaded: Vec::new(), bytes: 0, includes: 0, has_old_print: false };
    loader.add(main, "", None, 0);
    if loader.has_old_print {
        loader.add(&old_print(), "", None, 0);
    }
    loader.sources
}

/// Reads a file that the source `from` names: from beside that source, or else from the nearest folder above it.
pub(crate) fn read_upward(files: &dyn Files, from: &str, path: &str) -> Result<FileData, String> {
    let mut folders = from.rmatch_indices('/').map(|(slash, _)| &from[..=slash]).filter(|_| !path.starts_with('/'));
    let below_root = folders.find_map(|folder| files.read("", &format!("{folder}{path}")).ok());
    below_root.map_or_else(|| files.read("", path), Ok)
}

/// The mlg1 source that `include "PATH"` means in the file `from`: one of the project's, or else a library module.
///
/// The error is a sentence that names the path and the cause.
pub fn find_include(files: &dyn Files, from: &str, path: &str) -> Result<SourceFile, String> {
    if let Some(module) = library_module(path).filter(|_| from.starts_with('<')) {
        return Ok(module);
    }
    let suffix = format!(".{EXTENSION}");
    let name = if path.to_ascii_lowercase().ends_with(&suffix) { path.to_owned() } else { format!("{path}{suffix}") };
    match read_upward(files, from, &name) {
        Ok(file) => Ok(SourceFile::decode(file.name, &file.bytes)),
        Err(cause) => library_module(path).ok_or(cause),
    }
}

struct Loader<'a> {
    files: &'a dyn Files,
    report: &'a mut Report,
    sources: Sources,
    /// Each file so far, with the path by which it was first included.
    loaded: Vec<(SourceFile, String)>,
    bytes: usize,
    /// The `include` lines so far. Each reads its file, even one that is loaded already.
    includes: usize,
    has_old_print: bool,
}

impl Loader<'_> {
    /// Parses a file, which the include `at` has named as `path`.
    fn add(&mut self, file: &SourceFile, path: &str, at: Option<Span>, depth: usize) {
        self.bytes += file.text().len();
        if let Some(limit) = self.limit_passed(depth) {
            if self.report.files.is_empty() {
                self.report.files.push(file.clone());
            }
            return self.give_up(at.unwrap_or(Span::START), format!("the source is past the limit of {limit}"), None);
        }
        self.loaded.push((file.clone(), path.to_owned()));

        let unit = parse(file, self.report);
        self.has_old_print |= unit.has_old_print;
        for item in unit.items {
            match item {
                Item::Include(path) => self.include(file, &path, depth + 1),
                other => self.sources.items.push(other),
            }
        }
    }

    fn limit_passed(&self, depth: usize) -> Option<String> {
        if self.bytes > limits::SOURCE_BYTES {
            Some(format!("{} MiB", limits::SOURCE_BYTES >> 20))
        } else if self.loaded.len() == limits::SOURCE_FILES {
            Some(format!("{} files", limits::SOURCE_FILES))
        } else {
            (depth > limits::INCLUDE_NESTING).then(|| format!("{} includes within each other", limits::INCLUDE_NESTING))
        }
    }

    fn include(&mut self, from: &SourceFile, path: &Name, depth: usize) {
        self.includes += 1;
        if self.includes == limits::INCLUDES + 1 {
            self.give_up(path.at, format!("the source is past the limit of {} includes", limits::INCLUDES), None);
        }
        if self.includes > limits::INCLUDES {
            return;
        }

        if path.text.starts_with('<') {
            return self.sources.assembly.push(path.clone());
        }
        if path.text.to_ascii_lowercase().ends_with(".g1") {
            return match read_upward(self.files, from.name(), &path.text) {
                Ok(file) => self.sources.assembly.push(Name { text: format!("\"{}\"", file.name), at: path.at }),
                Err(cause) => self.give_up(path.at, cause, None),
            };
        }

        match find_include(self.files, from.name(), &path.text) {
            Ok(file) => self.add_once(&file, path, depth),
            Err(cause) => self.give_up(path.at, cause, Some(&path.text)),
        }
    }

    fn add_once(&mut self, file: &SourceFile, path: &Name, depth: usize) {
        let Some((_, first_path)) = self.loaded.iter().find(|(loaded, _)| is_same_file(loaded, file)) else {
            return self.add(file, &path.text, Some(path.at), depth);
        };

        // Games write paths from their root. One that has `include "game/src/audio"` means the library by
        // `include "audio"`, although its own file lies beside the source.
        let is_ambiguous = *first_path != path.text && !file.name().starts_with('<');
        let module = library_module(&path.text).or_else(|| library_module(first_path)).filter(|_| is_ambiguous);
        if let Some(module) = module {
            self.add_once(&module, path, depth);
        }
    }

    fn give_up(&mut self, at: Span, message: String, module: Option<&str>) {
        let mut error = self.report.error(at, message);
        if let Some(module) = module {
            let modules: Vec<&str> = library_modules().collect();
            let help = format!("the library has {}; a part of g1's is written \"<sound>\"", modules.join(", "));
            error = error.help(help).suggest(module, modules);
        }
        self.report.push(error);
        self.sources.is_complete = false;
    }
}

/// One file can be found under two names, from its own folder and from the project's root.
fn is_same_file(a: &SourceFile, b: &SourceFile) -> bool {
    let ends_alike = a.name().rsplit('/').next() == b.name().rsplit('/').next();
    ends_alike && a.text() == b.text()
}
