//! Cartridge files from projects, and projects from cartridge files.

use std::path::{Path, PathBuf};

use cartwheel_cartridge::{Cartridge, CartridgeParts};
use cartwheel_source::{Diagnostic, Diagnostics, MemoryFiles};

use crate::art::{cartridge_picture, project_label, render_label};
use crate::export::image_png;
use crate::files::Record;
use crate::folder::write_project;
use crate::machines::{self, MapEntry};
use crate::names::is_safe_name;
use crate::open::origin_error;
use crate::project::{Playable, Project};
use crate::{MANIFEST_NAME, OpenOptions, Origin, file_error};

/// A cartridge file that is not written yet.
#[derive(Clone, Debug)]
pub struct Packed {
    /// The file. The same project always gives the same bytes.
    pub bytes: Vec<u8>,
    /// What it holds.
    pub cartridge: Cartridge,
    /// What may not be as the author meant.
    pub warnings: Diagnostics,
    /// Where data lies in memory, by address.
    pub memory_map: Vec<MapEntry>,
    /// The files on disk that it was built from, as absolute paths.
    pub inputs: Vec<PathBuf>,
}

/// Builds a project or a bare file into a cartridge file. A cartridge is checked and given back as it is.
pub fn pack(origin: &Origin, options: &OpenOptions) -> Result<Packed, Diagnostics> {
    let project = match Playable::identify(origin, options)? {
        Playable::Project(project) => *project,
        Playable::Cartridge(mut file) => {
            let (cartridge, _) = file.contents().map_err(|error| origin_error(origin, error))?;
            let bytes = file.bytes().map_err(|error| origin_error(origin, error))?;
            let (warnings, memory_map, inputs) = Default::default();
            return Ok(Packed { bytes, cartridge, warnings, memory_map, inputs });
        }
    };
    let (built, label) = match (machines::build(&project, options), project_label(&project)) {
        (Ok(built), Ok(label)) => (built, label),
        (built, label) => {
            let mut problems = built.err().unwrap_or_default();
            problems.append(label.err().unwrap_or_default());
            return Err(problems);
        }
    };
    drop(built.g1_program);
    let cartridge = Cartridge::new(project.manifest.info.clone(), built.program).with_saving(built.saving);
    let label = label.unwrap_or_else(|| render_label(&cartridge));
    let (files, inputs) = files_read(project)?;
    let parts = CartridgeParts {
        cartridge: &cartridge,
        picture: &image_png(&cartridge_picture(cartridge.info(), &label)),
        label: &image_png(&label),
        project: &files,
    };
    let bytes = parts.encode().map_err(|error| file_error("pack", Path::new(&origin.to_string()), error))?;
    Ok(Packed { bytes, cartridge, warnings: built.warnings, memory_map: built.memory_map, inputs })
}

/// Writes the project that a cartridge was packed from, or a bundled project, into a new or empty folder.
///
/// Of a project on disk or a bare file, it copies what a cartridge would hold.
pub fn unpack(origin: &Origin, folder: &Path) -> Result<(), Diagnostics> {
    let options = OpenOptions::default();
    let files = match (origin, Playable::identify(origin, &options)?) {
        (Origin::Bundled(bundled), _) => bundled.files(),
        (_, Playable::Cartridge(mut file)) => file.contents().map_err(|error| origin_error(origin, error))?.1,
        (_, Playable::Project(project)) => {
            machines::build(&project, &options)?;
            project_label(&project)?;
            files_read(*project)?.0
        }
    };
    write_project(folder, &files)
}

/// The files that a project's build has read, as a project of their own, and where they were.
fn files_read(project: Project<'_>) -> Result<(MemoryFiles, Vec<PathBuf>), Diagnostics> {
    let Record { mut files, paths, .. } = project.files.into_record();
    files.0.extend(project.completed_manifest.map(|text| (MANIFEST_NAME.to_owned(), text.into_bytes())));
    match files.0.keys().find(|name| !is_safe_name(name)) {
        Some(name) => Err(Diagnostic::error(format!("a cartridge cannot hold a file named {name:?}")).into()),
        None => Ok((files, paths.into_values().collect())),
    }
}
