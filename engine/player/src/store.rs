//! A TOML file that people may edit and that several consoles may share.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use cartwheel_source::{Diagnostic, SourceFile, read_file};
use serde::Serialize;
use serde::de::DeserializeOwned;
use toml_edit::{DocumentMut, Item, TableLike};

use crate::FileError;
use crate::saving::{lock_folder, write_making_folder};

/// Why a change to a [`Store`] lasts only for this run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The file has a mistake, which [`Store::problem`] shows.
    #[error("{} has a mistake and was left alone, so this change lasts until you quit", .0.display())]
    Mistake(PathBuf),
    /// The file cannot be written.
    #[error(transparent)]
    File(#[from] FileError),
}

/// The contents of a [`Store`].
pub trait Versioned: Clone + Default + PartialEq + Serialize + DeserializeOwned {
    /// The newest `version` that is understood, and the one written.
    const VERSION: i64;

    /// Finds a mistake that the types do not rule out, giving the word to mark and the cause.
    fn mistake(&self) -> Option<(String, String)> {
        None
    }
}

/// A value kept in a TOML file. A file with a mistake is reported and never written over.
#[derive(Debug)]
pub struct Store<T> {
    path: PathBuf,
    value: T,
    problem: Option<Diagnostic>,
}

impl<T: Versioned> Store<T> {
    /// Reads the file. If it is missing or has a mistake, the value is the default.
    pub fn open(path: PathBuf) -> Self {
        let (value, problem) = match read(&path) {
            Ok((value, _)) => (value, None),
            Err(problem) => (T::default(), Some(*problem)),
        };
        Self { path, value, problem }
    }

    /// The value.
    pub fn get(&self) -> &T {
        &self.value
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong with the file.
    pub fn problem(&self) -> Option<&Diagnostic> {
        self.problem.as_ref()
    }

    /// Makes a change, and makes it to the file as that is now, keeping its comments and whatever
    /// another console has changed. If the file cannot be written the change lasts for this run.
    pub fn change(&mut self, change: impl Fn(&mut T)) -> Result<(), StoreError> {
        change(&mut self.value);

        let _lock = self.path.parent().and_then(lock_folder);
        let (old, document) = read::<T>(&self.path).map_err(|problem| {
            self.problem = Some(*problem);
            StoreError::Mistake(self.path.clone())
        })?;
        self.problem = None;

        let mut new = old.clone();
        change(&mut new);
        if new != old {
            self.write(document, &old, &new)?;
        }
        self.value = new;
        Ok(())
    }

    /// Writes `document`, which says `old`, changed so that it says `new`.
    fn write(&self, mut document: DocumentMut, old: &T, new: &T) -> Result<(), FileError> {
        let failed = FileError::to("write", &self.path);
        let (old, new) = (as_document(old).map_err(&failed)?, as_document(new).map_err(&failed)?);

        document.entry("version").or_insert(toml_edit::value(T::VERSION));
        merge(document.as_table_mut(), old.as_table(), new.as_table());
        write_making_folder(&self.path, document.to_string().as_bytes())
    }
}

fn as_document(value: &impl Serialize) -> io::Result<DocumentMut> {
    toml::to_string(value).map_err(io::Error::other)?.parse().map_err(io::Error::other)
}

fn read<T: Versioned>(path: &Path) -> Result<(T, DocumentMut), Box<Diagnostic>> {
    let file = match read_file(path) {
        Ok(bytes) => SourceFile::decode(path.display().to_string(), &bytes),
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok((T::default(), DocumentMut::new())),
        Err(error) => return Err(Diagnostic::error(format!("cannot read {}: {error}", path.display())).into()),
    };

    let at = |cause: &str, span: Option<_>| Box::new(Diagnostic::error(cause).at(&file, span.unwrap_or(0..0)));
    let at_word = |cause: &str, word: &str| at(cause, file.text().find(word).map(|start| start..start + word.len()));

    let document: DocumentMut =
        file.text().parse().map_err(|error: toml_edit::TomlError| at(error.message(), error.span()))?;
    if let Some(version) = document.get("version").and_then(Item::as_integer).filter(|&version| version > T::VERSION) {
        return Err(at_word(&format!("this file has version {version}, which needs a newer Cartwheel"), "version"));
    }

    let value: T = toml::from_str(file.text()).map_err(|error| at(error.message(), error.span()))?;
    match value.mistake() {
        Some((word, cause)) => Err(at_word(&cause, &word)),
        None => Ok((value, document)),
    }
}

/// Makes `file` say what `new` says, leaving alone what is the same as in `old`.
fn merge(file: &mut dyn TableLike, old: &dyn TableLike, new: &dyn TableLike) {
    for (key, _) in old.iter().filter(|(key, _)| !new.contains_key(key)) {
        file.remove(key);
    }

    for (key, item) in new.iter() {
        let before = old.get(key);
        let Some(written) = file.get_mut(key) else {
            file.insert(key, unplaced(item));
            continue;
        };
        if let (Some(written), Some(before), Some(item)) =
            (written.as_table_like_mut(), before.and_then(Item::as_table_like), item.as_table_like())
        {
            merge(written, before, item);
        } else if before.is_none_or(|before| !before.is_value() || before.to_string() != item.to_string()) {
            let comment = written.as_value().map(|value| value.decor().clone());
            *written = unplaced(item);
            if let (Some(value), Some(comment)) = (written.as_value_mut(), comment) {
                *value.decor_mut() = comment;
            }
        }
    }
}

/// A copy of `item` whose tables have forgotten where they stood in their own document.
fn unplaced(item: &Item) -> Item {
    let Item::Table(table) = item else { return item.clone() };
    let mut copy: toml_edit::Table = table.iter().map(|(key, item)| (key, unplaced(item))).collect();
    copy.set_implicit(true);
    Item::Table(copy)
}
