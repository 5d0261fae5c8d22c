//! The documents that the editor has open, and the programs that they are parts of.

use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cartwheel_language::{Analysis, Language, Location, Unsaved, real_path};
use cartwheel_source::{SourceFile, decode_text};
use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};
use tempfile::TempDir;

use crate::places::{offset_of, path_of, range_of, uri_of};

pub struct Document {
    pub uri: Uri,
    pub path: PathBuf,
    /// With `\n` for every kind of line end, which leaves the protocol's positions as they are.
    pub file: SourceFile,
    pub version: i32,
}

pub struct Workspace {
    /// By their URIs.
    pub documents: BTreeMap<String, Document>,
    /// One for each program, of the documents as they are now. `None` after a change.
    analyses: Option<Vec<Analysis>>,
    /// Holds copies of the libraries' parts, since an editor can only go to a definition that is in a file.
    scratch: LazyCell<Option<TempDir>>,
    untitled: usize,
}

impl Workspace {
    pub fn new() -> Self {
        let scratch: fn() -> Option<TempDir> = || TempDir::with_prefix("cartwheel-library-").ok();
        Self { documents: BTreeMap::new(), analyses: None, scratch: LazyCell::new(scratch), untitled: 0 }
    }

    pub fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let Some(path) = path_of(&uri).or_else(|| self.path_for_untitled(&language_id)) else { return };
        let document = Document { uri, path: real_path(&path), file: source(&text), version };
        self.documents.insert(document.uri.as_str().to_owned(), document);
    }

    /// A buffer that was never saved gets a name that tells its language, in a folder where nothing else lies.
    fn path_for_untitled(&mut self, language: &str) -> Option<PathBuf> {
        let extension = match language {
            "g1" | "mlg1" | "bbj" => language,
            "bpf" => "asm",
            "ibniz" => "ib",
            _ => return None,
        };
        self.untitled += 1;
        Some(self.scratch.as_ref()?.path().join(format!("untitled/{}.{extension}", self.untitled)))
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(document) = self.documents.get_mut(uri.as_str()) else { return };
        document.version = version;
        for change in changes {
            let old = &document.file;
            let (start, end) = match change.range {
                Some(range) => (offset_of(old, range.start), offset_of(old, range.end)),
                None => (0, old.text().len()),
            };
            document.file = source(&[&old.text()[..start], &change.text, &old.text()[end.max(start)..]].concat());
        }
    }

    /// Notes that a document or a file on disk has changed.
    pub fn forget_analyses(&mut self) {
        self.analyses = None;
    }

    /// Builds each program once, unless nothing has changed.
    pub fn analyse(&mut self) {
        if self.analyses.is_some() {
            return;
        }
        let documents = self.documents.values();
        let unsaved: Unsaved = documents.clone().map(|it| (it.path.clone(), it.file.text().to_owned())).collect();

        let mut analyses: Vec<Analysis> = Vec::new();
        for document in documents {
            if !analyses.iter().any(|analysis| serves(analysis, &document.path)) {
                let analysis = Analysis::new(&document.path, &unsaved);
                let is_ours = analysis.covers(&document.path) || Language::of(&document.path, "").is_some();
                analyses.extend(is_ours.then_some(analysis));
            }
        }
        self.analyses = Some(analyses);
    }

    /// As of the last [`Self::analyse`].
    pub fn analyses(&self) -> &[Analysis] {
        self.analyses.as_deref().unwrap_or_default()
    }

    /// A document, with the analysis of its program.
    pub fn find(&self, uri: &Uri) -> Option<(&Document, &Analysis)> {
        let document = self.documents.get(uri.as_str())?;
        let own = self.analyses().iter().find(|analysis| serves(analysis, &document.path));

        // A build that stops early, as at a missing asset, has not read all of its sources.
        let nearest = || {
            let holds = |it: &&Analysis| it.origin().parent().is_some_and(|folder| document.path.starts_with(folder));
            self.analyses().iter().filter(holds).max_by_key(|it| it.origin().components().count())
        };
        Some((document, own.or_else(nearest)?))
    }

    /// Whether a file is our copy of a part of a library, which is no program and not the author's to mend.
    pub fn is_library_copy(&self, path: &Path) -> bool {
        let scratch = LazyCell::get(&self.scratch).and_then(Option::as_ref);
        scratch.is_some_and(|scratch| path.parent() == Some(&real_path(scratch.path())))
    }

    /// The editor's own spelling, if it has the file open.
    pub fn uri_for(&self, path: &Path) -> Option<Uri> {
        let open = self.documents.values().find(|document| document.path == path);
        open.map(|document| document.uri.clone()).or_else(|| uri_of(path))
    }

    pub fn location(&self, location: &Location) -> Option<lsp_types::Location> {
        let path = location.path.clone().or_else(|| self.library_copy(&location.file))?;
        Some(lsp_types::Location::new(self.uri_for(&path)?, range_of(&location.file, &location.span)))
    }

    /// A part's name is like `<text>` for g1, and like `<math.mlg1>` for mlg1.
    fn library_copy(&self, part: &SourceFile) -> Option<PathBuf> {
        let name = part.name().strip_prefix('<')?.strip_suffix('>')?;
        let mut path = real_path(self.scratch.as_ref()?.path()).join(name);
        if path.extension().is_none() {
            path.set_extension("g1");
        }
        if !path.exists() {
            std::fs::write(&path, part.text()).ok()?;
        }
        Some(path)
    }
}

fn serves(analysis: &Analysis, path: &Path) -> bool {
    analysis.origin() == path || analysis.covers(path)
}

fn source(text: &str) -> SourceFile {
    SourceFile::new("document", decode_text(text.as_bytes()))
}
