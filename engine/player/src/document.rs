//! A text file being edited, with a draft that outlives the process.

use std::path::{Path, PathBuf};

use cartwheel_source::{decode_text, read_file, write_atomic};
use serde::{Deserialize, Serialize};

use crate::dirs::{hash_name, write_making_folder};
use crate::{Dirs, unused_path};

const DRAFT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Draft {
    version: u32,
    /// Only for a person who comes looking for their text.
    file: String,
    /// A hash of the file's text when the editing began.
    base: String,
    text: String,
}

/// Text in an editor, and the file that it belongs to.
#[derive(Debug)]
pub struct Document {
    /// The text as it is now.
    pub text: String,
    path: Option<PathBuf>,
    dirs: Dirs,
    /// The text as last read or saved.
    saved: String,
    /// The hash of the file's text that these edits are based on.
    base: String,
    /// What the draft on disk holds, if there is one.
    drafted: Option<String>,
}

impl Document {
    /// Opens a file. If a draft of it was left behind, the text is the draft's.
    pub fn open(path: &Path, dirs: &Dirs) -> Result<Self, String> {
        let mut document = Self::open_without_draft(path, dirs)?;
        document.recover();
        Ok(document)
    }

    /// Opens a file as it is on disk, leaving any draft of it alone.
    pub fn open_without_draft(path: &Path, dirs: &Dirs) -> Result<Self, String> {
        let saved = read_text(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        Ok(Self { path: Some(path.canonicalize().unwrap_or_else(|_| path.to_owned())), ..Self::untitled(saved, dirs) })
    }

    /// Text that has no file yet.
    pub fn untitled(text: String, dirs: &Dirs) -> Self {
        Self { base: hash(&text), saved: text.clone(), text, path: None, dirs: dirs.clone(), drafted: None }
    }

    /// Takes up the draft that an earlier run left behind, if there is one.
    pub fn recover(&mut self) {
        let draft = read_text(&self.draft_path()).ok().and_then(|text| toml::from_str::<Draft>(&text).ok());
        if let Some(draft) = draft.filter(|draft| draft.version == DRAFT_VERSION) {
            self.drafted = Some(draft.text.clone());
            self.text = draft.text;
            if self.is_modified() {
                self.base = draft.base;
            }
        }
    }

    /// The file, once there is one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether the text differs from what was last read or saved.
    pub fn is_modified(&self) -> bool {
        self.text != self.saved
    }

    /// Takes the file's text if another program has changed it, unless that would lose edits.
    /// True if the text changed.
    pub fn follow_disk(&mut self) -> bool {
        let Some(on_disk) = self.path().and_then(|path| read_text(path).ok()) else { return false };
        let follows = !self.is_modified() && on_disk != self.text;
        if follows {
            self.text = on_disk;
            self.mark_saved();
        }
        follows
    }

    /// Whether another program has changed the file under unsaved edits.
    pub fn is_behind_disk(&self) -> bool {
        self.is_modified()
            && self.path().and_then(|path| read_text(path).ok()).is_some_and(|text| hash(&text) != self.base)
    }

    /// Writes the text to `path`, which becomes the document's file.
    ///
    /// Whatever is there that these edits are not based on is first kept beside it, and that copy's
    /// path is returned.
    pub fn save_as(&mut self, path: &Path) -> Result<Option<PathBuf>, String> {
        let failed = |error: std::io::Error| format!("cannot write {}: {error}", path.display());
        let is_own = self.path.is_some() && self.path == path.canonicalize().ok();
        let mut kept = None;
        if path.exists() {
            let old = read_file(path).map_err(failed)?;
            let old_text = decode_text(&old);
            if old_text != self.text && !(is_own && hash(&old_text) == self.base) {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let copy = unused_path(path.parent().unwrap_or(Path::new("")), &name, ".bak");
                write_atomic(&copy, &old).map_err(failed)?;
                kept = Some(copy);
            }
        }
        write_atomic(path, self.text.as_bytes()).map_err(failed)?;
        self.mark_saved();
        self.remove_draft();
        self.path = Some(path.canonicalize().unwrap_or_else(|_| path.to_owned()));
        Ok(kept)
    }

    /// Throws the edits and their draft away.
    pub fn discard(&mut self) {
        self.text.clone_from(&self.saved);
        self.remove_draft();
    }

    /// Brings the draft up to date with the text.
    pub fn write_draft(&mut self) -> Result<(), String> {
        if !self.is_modified() {
            self.remove_draft();
        } else if self.drafted.as_ref() != Some(&self.text) {
            // Noted first, so that a full disk is reported once for each edit and not at every call.
            self.drafted = Some(self.text.clone());
            let draft = Draft {
                version: DRAFT_VERSION,
                file: self.draft_key(),
                base: self.base.clone(),
                text: self.text.clone(),
            };
            write_making_folder(
                &self.draft_path(),
                toml::to_string(&draft).map_err(|error| error.to_string())?.as_bytes(),
            )?;
        }
        Ok(())
    }

    fn mark_saved(&mut self) {
        self.saved.clone_from(&self.text);
        self.base = hash(&self.text);
    }

    fn remove_draft(&mut self) {
        if self.drafted.take().is_some() {
            let _ = std::fs::remove_file(self.draft_path());
        }
    }

    /// Untitled text goes by what it began as, so that starting the same way finds the draft again.
    fn draft_key(&self) -> String {
        self.path().map_or_else(|| format!("untitled {}", hash(&self.saved)), |path| path.display().to_string())
    }

    fn draft_path(&self) -> PathBuf {
        self.dirs.drafts().join(hash(&self.draft_key())).with_extension("toml")
    }
}

fn read_text(path: &Path) -> std::io::Result<String> {
    read_file(path).map(|bytes| decode_text(&bytes))
}

fn hash(text: &str) -> String {
    hash_name(blake3::hash(text.as_bytes()).into())
}
