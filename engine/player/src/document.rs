//! A text file being edited, with a draft that outlives the process.

use std::path::{Path, PathBuf};

use cartwheel_source::{decode_text, read_file};

use crate::{Dirs, Draft, FileError, Fingerprint, save_over};

/// Text in an editor, and the file that it belongs to.
#[derive(Debug)]
pub struct Document {
    /// The text as it is now.
    pub text: String,
    path: Option<PathBuf>,
    dirs: Dirs,
    /// The text as last read or saved.
    saved: String,
    /// The file's text that these edits are based on.
    base: Fingerprint,
    draft: Draft,
}

impl Document {
    /// Opens a file. If a closed window left a draft of it behind, the text is the draft's.
    pub fn load(path: &Path, dirs: &Dirs) -> Result<Self, FileError> {
        let mut document = Self::load_without_draft(path, dirs)?;
        document.recover();
        Ok(document)
    }

    /// Opens a file as it is on disk, leaving any draft of it alone.
    pub fn load_without_draft(path: &Path, dirs: &Dirs) -> Result<Self, FileError> {
        let saved = read_text(path).map_err(FileError::to("read", path))?;
        let mut document = Self::untitled(saved, dirs);
        document.belong_to(path);
        Ok(document)
    }

    /// Text that has no file yet.
    pub fn untitled(text: String, dirs: &Dirs) -> Self {
        let base = Fingerprint::of(text.as_bytes());
        Self { draft: Draft::of_untitled(dirs, &base), base, saved: text.clone(), text, path: None, dirs: dirs.clone() }
    }

    /// Takes up the newest draft that a closed window left behind, if there is one.
    pub fn recover(&mut self) {
        if let Some(recovered) = self.draft.recover(self.saved.as_bytes()) {
            self.text = String::from_utf8_lossy(&recovered.bytes).into_owned();
            self.base = recovered.base;
        }
    }

    /// Where the other drafts went, if several were left behind. They are given once, to tell the user.
    pub fn take_recovered_copies(&mut self) -> Vec<PathBuf> {
        self.draft.take_copies()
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
        let Some(on_disk) = self.text_on_disk() else { return false };
        let follows = !self.is_modified() && on_disk != self.text;
        if follows {
            self.text = on_disk;
            self.mark_saved();
        }
        follows
    }

    /// Whether another program has changed the file under unsaved edits.
    pub fn is_behind_disk(&self) -> bool {
        self.is_modified() && self.text_on_disk().is_some_and(|text| !self.is_based_on(&text))
    }

    /// Writes the text to `path`, which becomes the document's file.
    ///
    /// Whatever is there that these edits are not based on is first kept beside it, and that copy's
    /// path is returned.
    pub fn save_to(&mut self, path: &Path) -> Result<Option<PathBuf>, FileError> {
        let is_own = self.path.is_some() && self.path == path.canonicalize().ok();
        let copy = save_over(path, self.text.as_bytes(), |old| {
            let old = decode_text(old);
            old == self.text || (is_own && self.is_based_on(&old))
        })?;

        self.mark_saved();
        self.draft.remove();
        self.belong_to(path);
        Ok(copy)
    }

    /// Throws the edits and their draft away.
    pub fn discard(&mut self) {
        self.text.clone_from(&self.saved);
        self.mark_saved();
        self.draft.remove();
    }

    /// Brings the draft up to date with the text.
    pub fn keep_draft(&mut self) -> Result<(), FileError> {
        if self.is_modified() {
            return self.draft.keep(self.text.as_bytes(), &self.base);
        }
        self.draft.remove();
        Ok(())
    }

    fn belong_to(&mut self, path: &Path) {
        self.path = Some(path.canonicalize().unwrap_or_else(|_| path.to_owned()));
        self.draft = Draft::of_file(&self.dirs, path);
    }

    fn mark_saved(&mut self) {
        self.saved.clone_from(&self.text);
        self.base = Fingerprint::of(self.text.as_bytes());
    }

    fn is_based_on(&self, text: &str) -> bool {
        Fingerprint::of(text.as_bytes()) == self.base
    }

    fn text_on_disk(&self) -> Option<String> {
        read_text(self.path()?).ok()
    }
}

fn read_text(path: &Path) -> std::io::Result<String> {
    read_file(path).map(|bytes| decode_text(&bytes))
}
