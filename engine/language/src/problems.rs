//! A build's diagnostics, each at a place that an editor can show.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cartwheel_source::{Diagnostic, Diagnostics, Place, Severity, SourceFile};

use crate::Location;
use crate::analysis::Unsaved;
use crate::index::read_text;

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// Whether it stops the build.
    pub severity: Severity,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Where it is. This is always one of the author's own files, so it has a path.
    pub location: Location,
    /// Other places involved, each with a label.
    pub related: Vec<(Location, String)>,
}

/// `paths` has the path of each file by the name that the diagnostics use.
pub(crate) fn locate(
    diagnostics: &Diagnostics,
    paths: &BTreeMap<String, PathBuf>,
    origin: &Path,
    unsaved: &Unsaved,
) -> Vec<Problem> {
    let location = |Place { file, span }: &Place| Location {
        path: paths.get(file.name()).cloned(),
        file: file.clone(),
        span: span.clone(),
    };
    let start_of_origin = || {
        let file = read_text(origin, unsaved).unwrap_or_else(|| SourceFile::new(origin.to_string_lossy(), ""));
        Location { path: Some(origin.to_owned()), span: file.line_span(1), file }
    };

    let problem = |diagnostic: &Diagnostic| {
        let own_place = diagnostic.place.iter().map(|place| (location(place), "it shows here".to_owned()));
        let others = diagnostic.related.iter().map(|(place, label)| (location(place), label.clone()));
        let mut related: Vec<_> = own_place.chain(others).collect();

        // What shows inside the library, such as a clash of names, is for the author to mend in their own line.
        let first_own = related.iter().position(|(location, _)| location.path.is_some());
        let location = first_own.map_or_else(start_of_origin, |first| related.remove(first).0);
        let Diagnostic { severity, message, help, .. } = diagnostic.clone();
        Problem { severity, message, help, location, related }
    };
    diagnostics.iter().map(problem).collect()
}
