//! The questions of an editor, asked of projects on disk. In the sources here, `|` marks the cursor.

mod completion;
mod names;
mod projects;

use std::path::PathBuf;

use cartwheel_language::{Analysis, Completions, Hover, Unsaved};
use tempfile::TempDir;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    /// Opens a file with unsaved text.
    fn edit(&self, name: &str, marked: &str) -> Editor {
        let (path, text) = (self.path(name), marked.replacen('|', "", 1));
        let analysis = Analysis::new(&path, &Unsaved::from([(path.clone(), text.clone())]));
        Editor { analysis, path, offset: marked.find('|').unwrap_or(0), text }
    }
}

struct Editor {
    analysis: Analysis,
    path: PathBuf,
    text: String,
    offset: usize,
}

/// Opens a file in a folder of its own.
fn alone(name: &str, marked: &str) -> Editor {
    Folder::with(&[]).edit(name, marked)
}

impl Editor {
    fn completions(&self) -> Completions {
        self.analysis.completions(&self.path, &self.text, self.offset)
    }

    fn offered(&self) -> Vec<String> {
        self.completions().items.into_iter().map(|item| item.symbol.name).collect()
    }

    fn hover(&self) -> Option<Hover> {
        self.analysis.hover(&self.path, &self.text, self.offset)
    }

    /// Everything that hovering shows.
    fn help(&self) -> String {
        let Hover { symbol, note, .. } = self.hover().unwrap_or_else(|| panic!("no help in {}", self.text));
        format!("{}\n{}\n{}", symbol.signature, symbol.help, note.unwrap_or_default())
    }

    /// As `FILE:LINE`.
    fn definition(&self) -> Option<String> {
        let found = self.analysis.definition(&self.path, &self.text, self.offset)?;
        let name =
            found.path.map_or(found.file.name().to_owned(), |path| path.file_name().unwrap().display().to_string());
        Some(format!("{name}:{}", found.file.line_of(found.span.start)))
    }

    /// Each as `FILE:LINE MESSAGE`.
    fn problems(&self) -> Vec<String> {
        let describe = |problem: &cartwheel_language::Problem| {
            let (place, name) = (&problem.location, problem.location.path.as_ref().unwrap().file_name().unwrap());
            format!("{}:{} {}", name.display(), place.file.line_of(place.span.start), problem.message)
        };
        self.analysis.problems().iter().map(describe).collect()
    }
}
