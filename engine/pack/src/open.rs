//! From an [`Origin`] to a cartridge that is ready to boot.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cartwheel_cartridge::{Cartridge, Format, Info};
use cartwheel_source::{Diagnostics, MemoryFiles, SourceFile};

use crate::files::real_path;
use crate::machines::{self, Built, MapEntry};
use crate::manifest::Manifest;
use crate::project::{Playable, Project};
use crate::{MANIFEST_NAME, OpenOptions, Origin, file_error};

/// A cartridge, and what was learnt in building it.
#[derive(Clone, Debug)]
pub struct Opened {
    /// The program with its description.
    pub cartridge: Cartridge,
    /// What may not be as the author meant.
    pub warnings: Diagnostics,
    /// Where data lies in memory, by address. Empty unless it was built just now.
    pub memory_map: Vec<MapEntry>,
    /// Every file on disk that was read or looked for, as an absolute path: a change to one calls for a new build.
    pub inputs: Vec<PathBuf>,
    /// The source files, entry first, under the names that locations and diagnostics use.
    pub sources: Vec<SourceFile>,
    /// Where on disk each file that was read lies, by that same name.
    pub paths: BTreeMap<String, PathBuf>,
}

/// Why nothing was opened.
#[derive(Clone, Debug)]
pub struct Failed {
    /// The errors, with any warnings.
    pub diagnostics: Diagnostics,
    /// As [`Opened::inputs`], as far as the build got.
    pub inputs: Vec<PathBuf>,
    /// As [`Opened::paths`], as far as the build got.
    pub paths: BTreeMap<String, PathBuf>,
}

type WithProgram = (Opened, Option<cartwheel_g1::Program>);

impl From<Failed> for Diagnostics {
    fn from(failed: Failed) -> Self {
        failed.diagnostics
    }
}

/// Reads a cartridge, or builds a project or a bare file. Nothing is run or compressed.
pub fn open(origin: &Origin, options: &OpenOptions) -> Result<Opened, Failed> {
    open_with_g1_program(origin, options).map(|(opened, _)| opened)
}

/// Also gives [`Built::g1_program`].
pub(crate) fn open_with_g1_program(origin: &Origin, options: &OpenOptions) -> Result<WithProgram, Failed> {
    let first_input = || match (origin, origin.project_folder()) {
        (_, Some(folder)) => vec![real_path(&folder.join(MANIFEST_NAME))],
        (Origin::Path(path), None) => vec![real_path(path)],
        (Origin::Bundled(_), None) => Vec::new(),
    };
    let failed = |diagnostics| {
        let manifest = first_input().into_iter().filter(|path| path.ends_with(MANIFEST_NAME));
        let paths = manifest.map(|path| (MANIFEST_NAME.to_owned(), path)).collect();
        Failed { diagnostics, inputs: first_input(), paths }
    };
    match Playable::identify(origin, options).map_err(failed)? {
        Playable::Project(project) => build(*project, options),
        Playable::Cartridge(mut file) => {
            let (cartridge, files) = file.contents().map_err(|error| failed(origin_error(origin, error)))?;
            let (warnings, memory_map, paths) = Default::default();
            let (inputs, sources) = (first_input(), sources_in(&files));
            Ok((Opened { cartridge, warnings, memory_map, inputs, sources, paths }, None))
        }
    }
}

/// What a player is told about a cartridge. No program is inflated or assembled.
pub fn describe(origin: &Origin) -> Result<Info, Diagnostics> {
    Ok(match Playable::identify(origin, &OpenOptions::default())? {
        Playable::Cartridge(file) => file.info().clone(),
        Playable::Project(project) => project.manifest.info,
    })
}

pub(crate) fn origin_error(origin: &Origin, cause: impl std::fmt::Display) -> Diagnostics {
    file_error("open", Path::new(&origin.to_string()), cause)
}

fn build(project: Project<'_>, options: &OpenOptions) -> Result<WithProgram, Failed> {
    let built = machines::build(&project, options);
    let record = project.files.into_record();
    let (inputs, paths) = (record.inputs.into_iter().collect(), record.paths);
    match built {
        Ok(Built { program, warnings, memory_map, sources, g1_program, saving, .. }) => {
            let symbols = g1_program.as_ref().and_then(|program| program.symbols().cloned());
            let cartridge = Cartridge::new(project.manifest.info, program).with_symbols(symbols).with_saving(saving);
            Ok((Opened { cartridge, warnings, memory_map, inputs, sources, paths }, g1_program))
        }
        Err(diagnostics) => Err(Failed { diagnostics, inputs, paths }),
    }
}

/// The source files that a cartridge carries, for showing the line of a fault.
fn sources_in(files: &MemoryFiles) -> Vec<SourceFile> {
    /// Decoded text takes up to nine times its size, and nobody wrote more than this by hand.
    const MOST_BYTES: usize = 16 << 20;
    let manifest = files.0.get(MANIFEST_NAME).and_then(|bytes| Manifest::parse(bytes).ok());
    let entry = manifest.and_then(|manifest| cartwheel_source::candidate_names("", &manifest.entry.path).pop());
    let mut sources: Vec<_> = (files.0.iter())
        .filter(|(name, bytes)| Format::from_start(Path::new(name), bytes).is_some_and(Format::is_source))
        .collect();
    sources.sort_by_key(|&(name, _)| Some(name) != entry.as_ref());
    let mut total = 0;
    sources.retain(|(_, bytes)| {
        total += bytes.len();
        total <= MOST_BYTES
    });
    sources.into_iter().map(|(name, bytes)| SourceFile::decode(name, bytes)).collect()
}
