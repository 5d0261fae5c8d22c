//! What is known of one program.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cartwheel_machine::Symbols;
use cartwheel_pack::{OpenOptions, Opened, Origin};

use crate::index::{File, Index};
use crate::project::Project;
use crate::view::View;
use crate::{Completions, Hover, Language, Location, Problem, Signature, Symbol, assets, problems};

/// The text of files that an editor has changed and not saved, by their paths. They need not exist on disk.
pub type Unsaved = BTreeMap<PathBuf, String>;

/// A program as it was when it was built, with its includes, its assets and its problems.
#[derive(Clone, Debug)]
pub struct Analysis {
    origin: PathBuf,
    /// The files that the build read.
    read: Vec<PathBuf>,
    problems: Vec<Problem>,
    pub(crate) unsaved: Unsaved,
    pub(crate) index: Index,
    /// The manifest, with a symbol for each name that its assets give the source.
    pub(crate) assets: Option<File>,
    /// What the constants were worked out to be, where the build tells.
    pub(crate) values: HashMap<String, i32>,
}

impl Analysis {
    /// Builds the program that `path` is a part of. That may be a source, a manifest or a project's folder.
    ///
    /// A source belongs to the nearest manifest's program if that includes it, else to a source nearby that does,
    /// and else it is a program of its own.
    pub fn new(path: &Path, unsaved: &Unsaved) -> Self {
        let unsaved: Unsaved = unsaved.iter().map(|(path, text)| (real_path(path), text.clone())).collect();
        let Project { origin, manifest, index, language } = Project::of(&real_path(path), &unsaved);

        let options = OpenOptions { machine: language.map(Language::machine), ..open_options(&unsaved) };
        let (diagnostics, paths, symbols) = match cartwheel_pack::open(&Origin::Path(origin.clone()), &options) {
            Ok(opened) => {
                let symbols = symbols_of(&opened);
                (opened.warnings, opened.paths, symbols)
            }
            Err(failed) => (failed.diagnostics, failed.paths, None),
        };

        let of_project = symbols.as_deref().filter(|_| manifest.as_ref() == Some(&origin));
        let assets = manifest.and_then(|manifest| assets::read(&manifest, &unsaved, of_project));
        let values = symbols.iter().flat_map(|symbols| symbols.constants.iter().cloned()).collect();
        let problems = problems::locate(&diagnostics, &paths, &origin, &unsaved);
        Self { origin, read: paths.into_values().collect(), problems, unsaved, index, assets, values }
    }

    /// The manifest or the bare source that was built. Two analyses are of the same program if this is the same.
    pub fn origin(&self) -> &Path {
        &self.origin
    }

    /// Whether the build read a file, so that this analysis serves for that too.
    pub fn covers(&self, path: &Path) -> bool {
        self.read.contains(&real_path(path))
    }

    /// The errors and warnings in all of the program's files.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The language of one of the program's files, or else the one that its name suggests.
    pub fn language_of(&self, path: &Path, text: &str) -> Option<Language> {
        self.index.file(&real_path(path)).map(|file| file.language).or_else(|| Language::of(path, text))
    }

    /// What could be meant by the word that is being typed before `offset`, the likeliest first.
    pub fn completions(&self, path: &Path, text: &str, offset: usize) -> Completions {
        View::new(self, path, text, offset).map(|view| view.completions()).unwrap_or_default()
    }

    /// Help for the name or the instruction at `offset`.
    pub fn hover(&self, path: &Path, text: &str, offset: usize) -> Option<Hover> {
        View::new(self, path, text, offset)?.hover()
    }

    /// The call, the instruction or the use of a macro whose operands are being typed at `offset`.
    pub fn signature(&self, path: &Path, text: &str, offset: usize) -> Option<Signature> {
        View::new(self, path, text, offset)?.signature()
    }

    /// Where the name at `offset` is defined, or the file that the include there means.
    pub fn definition(&self, path: &Path, text: &str, offset: usize) -> Option<Location> {
        View::new(self, path, text, offset)?.definition()
    }

    /// What a file defines, in the order of its text.
    pub fn symbols(&self, path: &Path, text: &str) -> Vec<Symbol> {
        View::new(self, path, text, 0).map(|view| view.file.outline.symbols).unwrap_or_default()
    }

    /// The global names of the program's own files and assets, each with where it is defined.
    pub fn project_symbols(&self) -> impl Iterator<Item = (&Symbol, Location)> {
        let own = self.index.files.iter().filter(|file| file.path.is_some()).chain(&self.assets);
        own.flat_map(|file| {
            let globals = file.outline.symbols.iter().filter(|symbol| symbol.scope.is_none());
            globals.map(|symbol| (symbol, file.location(symbol.span.clone())))
        })
    }
}

pub(crate) fn open_options(unsaved: &Unsaved) -> OpenOptions {
    let overrides = unsaved.iter().map(|(path, text)| (path.clone(), text.clone().into_bytes())).collect();
    OpenOptions { overrides, ..OpenOptions::default() }
}

pub(crate) fn symbols_of(opened: &Opened) -> Option<Arc<Symbols>> {
    opened.cartridge.symbols().cloned()
}

/// A path as every [`Location`] spells it: absolute, with links followed. The file itself need not exist.
pub fn real_path(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_real_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    absolute.canonicalize().ok().or_else(in_real_folder).unwrap_or(absolute)
}
