//! Asking `cartwheel_language` about the text, always on another thread, so that typing never waits.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cartwheel_language::{Analysis, Completions, Hover, Location, Signature, Unsaved};
use cartwheel_player::Document;

use super::Desk;
use crate::base::Job;

/// A place in one version of a file.
#[derive(Clone, PartialEq, Eq)]
struct Question {
    path: PathBuf,
    revision: u64,
    offset: usize,
    /// Which analysis is asked.
    generation: u64,
}

type Query<T> = fn(&Analysis, &Path, &str, usize) -> Option<T>;

/// One kind of question. While it is being answered, the last answer stands.
pub(super) struct Asking<T> {
    asked: Option<Question>,
    job: Job<Option<T>>,
    pub answer: Option<T>,
}

impl<T> Default for Asking<T> {
    fn default() -> Self {
        Self { asked: None, job: Job::default(), answer: None }
    }
}

#[derive(Default)]
pub(super) struct Assistant {
    analysis: Option<Arc<Analysis>>,
    analysing: Job<Analysis>,
    /// The document that was last analysed, unless there has been a build since.
    pub analysed: Option<PathBuf>,
    generation: u64,
    pub completions: Asking<Completions>,
    pub signature: Asking<Signature>,
    pub hover: Asking<Hover>,
}

impl Desk<'_> {
    /// Analyses the program again after each build, and when another file comes on show.
    pub(super) fn keep_analysed(&mut self) {
        let documents = &self.workshop.documents;
        let assistant = &mut self.workshop.code.assistant;
        if let Some(analysis) = assistant.analysing.poll() {
            assistant.analysis = Some(Arc::new(analysis));
            assistant.generation += 1;
        }

        let Some(path) = documents[self.workshop.current].path().map(Path::to_owned) else { return };
        if assistant.analysed.as_ref() != Some(&path) && !assistant.analysing.is_pending() {
            let modified = documents.iter().filter(|document| document.is_modified());
            let unsaved: Unsaved =
                modified.filter_map(|document| Some((document.path()?.to_owned(), document.text.clone()))).collect();
            assistant.analysed = Some(path.clone());
            assistant.analysing = Job::start(move || Analysis::new(&path, &unsaved));
        }
    }

    /// The path to ask under. A part of the library has none, so it gets one that tells its language.
    fn asked_path(&self) -> PathBuf {
        let language = self.workshop.documents[0].path().and_then(Path::extension);
        match language.filter(|_| self.workshop.built_in.is_some()) {
            Some(extension) => self.path().with_extension(extension),
            None => self.path().to_owned(),
        }
    }

    /// Takes in an answer that is ready, and asks about `offset` unless that has been done.
    pub(super) fn ask<T: Send + 'static>(
        &mut self,
        kind: fn(&mut Assistant) -> &mut Asking<T>,
        query: Query<T>,
        offset: usize,
    ) {
        let Some(analysis) = self.pane().assistant.analysis.clone() else { return };
        let generation = self.pane().assistant.generation;
        let question = Question { path: self.asked_path(), revision: self.editor().revision(), offset, generation };

        let asking = kind(&mut self.pane().assistant);
        if let Some(answer) = asking.job.poll() {
            asking.answer = answer;
        }
        if asking.job.is_pending() || asking.asked.as_ref() == Some(&question) {
            return;
        }
        asking.asked = Some(question.clone());

        let text = self.editor().text().to_owned();
        kind(&mut self.pane().assistant).job = Job::start(move || query(&analysis, &question.path, &text, offset));
    }

    /// Goes to where the name at the cursor is defined, and remembers the way back.
    pub(super) fn go_to_definition(&mut self) {
        let Some(analysis) = self.pane().assistant.analysis.clone() else { return };
        let path = self.asked_path();
        let editor = self.editor();
        let cursor = editor.cursor();
        let Some(found) = analysis.definition(&path, editor.text(), cursor) else { return };

        let way_back = Visit { document: self.workshop.current, built_in: self.workshop.built_in.clone(), cursor };
        self.pane().trail.push(way_back);
        self.show_location(found);
    }

    fn show_location(&mut self, Location { path, file, span }: Location) {
        let is_there = |document: &Document| path.is_some() && document.path() == path.as_deref();
        match self.workshop.documents.iter().position(is_there) {
            Some(index) => self.show_document(index),
            None if file.text() == self.editor().text() => {}
            None => self.workshop.built_in = Some(file),
        }
        self.select(span);
    }

    /// Returns to where the last jump to a definition began.
    pub(super) fn go_back(&mut self) {
        let Some(Visit { document, built_in, cursor }) = self.pane().trail.pop() else { return };
        self.workshop.current = document.min(self.workshop.documents.len() - 1);
        self.workshop.built_in = built_in;
        self.select(cursor..cursor);
    }
}

/// A place to come back to.
pub(super) struct Visit {
    document: usize,
    built_in: Option<cartwheel_source::SourceFile>,
    cursor: usize,
}
