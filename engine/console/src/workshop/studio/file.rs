//! One open file: its saved bytes, its draft, and its unsaved bytes on their way to the game.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cartwheel_player::{Draft, Fingerprint, save_over};
use cartwheel_source::read_file;
use cartwheel_studio::{Document, OpenError};

use crate::base::Job;
use crate::ui::Toasts;
use crate::workshop::layout::Bench;

/// A file as an editor holds it: a document, with whatever else goes with it, such as its view.
pub(super) trait Work: Sized {
    /// Reads the bytes of the file at `path`.
    fn open(path: &Path, bytes: &[u8], bench: &Bench) -> Result<Self, OpenError>;

    fn document(&self) -> &dyn Document;

    fn document_mut(&mut self) -> &mut dyn Document;

    /// Takes another version of the file, from a draft or from the disk.
    fn reload(&mut self, bytes: &[u8]) -> Result<(), OpenError> {
        self.document_mut().reload(bytes)
    }
}

/// What the frame does with an [`OpenFile`] of any kind.
pub(super) trait Keeping {
    fn is_modified(&self) -> bool;

    /// Keeps the unsaved bytes up to date, on another thread. True when the game should be built again.
    fn encode(&mut self) -> bool;

    /// Does so here and now.
    fn finish_encoding(&mut self);

    /// The file and its newest unsaved bytes.
    fn unsaved(&self) -> Option<(PathBuf, Vec<u8>)>;

    fn keep_draft(&mut self, toasts: &mut Toasts);

    /// Takes what another program has written, unless there are unsaved edits.
    fn follow_disk(&mut self, toasts: &mut Toasts);

    /// Tells whether all went well.
    fn save(&mut self, toasts: &mut Toasts) -> bool;

    fn discard(&mut self);
}

/// A document's bytes at one revision.
struct Version {
    revision: u64,
    bytes: Vec<u8>,
}

/// Changes when a file is written.
type Stamp = Option<(SystemTime, u64)>;

pub(super) struct OpenFile<W> {
    pub path: PathBuf,
    pub work: W,
    /// As last read or saved.
    saved: Version,
    /// What the file held when these edits began.
    base: Fingerprint,
    /// The newest revision that has been encoded, and its bytes unless they are the saved ones.
    encoded: (u64, Option<Vec<u8>>),
    encoding: Job<Version>,
    draft: Draft,
    drafted_revision: u64,
    stamp: Stamp,
    /// Whether another program has changed the file under unsaved edits.
    is_behind_disk: bool,
}

impl<W: Work> OpenFile<W> {
    /// Opens a file, with the draft that a closed window left of it. With `needs_draft`, only if there is one.
    pub fn open(path: &Path, needs_draft: bool, bench: &mut Bench) -> Result<Option<Self>, OpenError> {
        let (stamp, on_disk) = (stamp_of(path), read_file(path).map_err(OpenError::new));
        let mut draft = Draft::of_file(bench.dirs, path);
        let recovered = draft.recover(on_disk.as_deref().unwrap_or_default());
        for copy in draft.take_copies() {
            bench.toasts.warn(format!("Another window's unsaved work is now {}", copy.display()));
        }
        if needs_draft && recovered.is_none() {
            return Ok(None);
        }

        // The draft comes as a step, so that Undo leads to what is on disk. If that is gone, the draft is all there is.
        let opened = on_disk.as_ref().map_err(Clone::clone).and_then(|bytes| W::open(path, bytes, bench));
        let bytes = on_disk.unwrap_or_default();
        let (mut work, revision) = match (opened, &recovered) {
            (Ok(work), _) => (work, 0),
            (Err(_), Some(recovered)) => (W::open(path, &recovered.bytes, bench)?, u64::MAX),
            (Err(error), None) => return Err(error),
        };
        let mut base = Fingerprint::of(&bytes);
        let mut is_behind_disk = false;
        if let Some(recovered) = recovered {
            work.reload(&recovered.bytes)?;
            is_behind_disk = std::mem::replace(&mut base, recovered.base) != base;
            bench.toasts.tell(format!("Unsaved work on {} is back", name_of(path)));
        }

        Ok(Some(Self {
            path: path.to_owned(),
            work,
            saved: Version { revision, bytes },
            base,
            encoded: (revision, None),
            encoding: Job::default(),
            draft,
            drafted_revision: revision,
            stamp,
            is_behind_disk,
        }))
    }

    pub fn is_behind_disk(&self) -> bool {
        self.is_behind_disk
    }

    /// Takes the file as it is on disk, as a step that can be undone.
    pub fn take_disk(&mut self) -> Result<(), OpenError> {
        let bytes = read_file(&self.path).map_err(OpenError::new)?;
        self.work.reload(&bytes)?;
        self.mark_saved(bytes);
        Ok(())
    }

    fn revision(&self) -> u64 {
        self.work.document().revision()
    }

    fn mark_saved(&mut self, bytes: Vec<u8>) {
        self.base = Fingerprint::of(&bytes);
        self.saved = Version { revision: self.revision(), bytes };
        (self.stamp, self.is_behind_disk) = (stamp_of(&self.path), false);

        // The encoded revision is left behind, so that the next frame tells the game.
        (self.encoded.1, self.encoding) = (None, Job::default());
        self.draft.remove();
    }

    fn take_encoded(&mut self, Version { revision, bytes }: Version) {
        self.encoded = (revision, (bytes != self.saved.bytes).then_some(bytes));
    }
}

impl<W: Work> Keeping for OpenFile<W> {
    fn is_modified(&self) -> bool {
        // Some steps change nothing in the file.
        self.revision() != self.saved.revision && self.encoded != (self.revision(), None)
    }

    fn encode(&mut self) -> bool {
        let (before, revision) = (self.encoded.0, self.revision());
        if let Some(version) = self.encoding.poll() {
            self.take_encoded(version);
        }

        if revision == self.saved.revision {
            (self.encoded, self.encoding) = ((revision, None), Job::default());
        } else if revision != self.encoded.0 && !self.encoding.is_pending() {
            let snapshot = self.work.document().snapshot();
            self.encoding = Job::start(move || Version { revision, bytes: snapshot() });
        }
        self.encoded.0 != before
    }

    fn finish_encoding(&mut self) {
        if self.is_modified() && self.encoded.0 != self.revision() {
            self.encoding = Job::default();
            self.take_encoded(Version { revision: self.revision(), bytes: self.work.document().snapshot()() });
        }
    }

    fn unsaved(&self) -> Option<(PathBuf, Vec<u8>)> {
        Some((self.path.clone(), self.encoded.1.clone()?))
    }

    fn keep_draft(&mut self, toasts: &mut Toasts) {
        let (revision, bytes) = &self.encoded;
        match bytes {
            _ if !self.is_modified() => self.draft.remove(),
            Some(bytes) if *revision != self.drafted_revision => {
                if let Err(problem) = self.draft.keep(bytes, &self.base) {
                    toasts.warn(format!("no draft is being kept: {problem}"));
                }
            }
            _ => {}
        }
        self.drafted_revision = *revision;
    }

    fn follow_disk(&mut self, toasts: &mut Toasts) {
        let stamp = stamp_of(&self.path);
        if std::mem::replace(&mut self.stamp, stamp) == stamp {
            return;
        }

        let Ok(bytes) = read_file(&self.path) else { return };
        let is_other = Fingerprint::of(&bytes) != self.base;
        self.is_behind_disk = is_other && self.is_modified();
        if self.is_behind_disk {
            toasts.warn(format!("{} has changed on disk. Saving will keep that beside it", name_of(&self.path)));
        } else if is_other && let Err(problem) = self.take_disk() {
            toasts.warn(format!("{} has changed on disk, and cannot be read: {problem}", name_of(&self.path)));
        }
    }

    fn save(&mut self, toasts: &mut Toasts) -> bool {
        if !self.is_modified() {
            return true;
        }
        let bytes = self.work.document().to_bytes();
        match save_over(&self.path, &bytes, |old| Fingerprint::of(old) == self.base) {
            Ok(None) => toasts.tell(format!("Saved {}", name_of(&self.path))),
            Ok(Some(copy)) => {
                toasts.warn(format!("Saved {}; what it held is now {}", name_of(&self.path), copy.display()));
            }
            Err(problem) => {
                toasts.warn(problem);
                return false;
            }
        }
        self.mark_saved(bytes);
        true
    }

    fn discard(&mut self) {
        // Bytes that cannot be read were never on screen, and then there is nothing to go back to.
        let bytes = std::mem::take(&mut self.saved.bytes);
        _ = self.work.reload(&bytes);
        self.mark_saved(bytes);
    }
}

fn stamp_of(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
