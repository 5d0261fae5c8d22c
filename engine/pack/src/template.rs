//! The projects that `new` starts from.

use std::path::Path;

use cartwheel_cartridge::MachineKind;
use cartwheel_source::Diagnostics;
use include_dir::{Dir, include_dir};

use crate::files::real_path;
use crate::folder::write_project;
use crate::{Bundled, Field, MANIFEST_NAME, ManifestEditor};

static TEMPLATES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/templates");

/// Writes a small working project, titled after its folder, which must be new or empty.
pub fn new_project(folder: &Path, machine: MachineKind) -> Result<(), Diagnostics> {
    from_template(folder, machine.name())
}

/// Like [`new_project`], for a g1 game that is written in mlg1.
pub fn new_mlg1_project(folder: &Path) -> Result<(), Diagnostics> {
    from_template(folder, "mlg1")
}

fn from_template(folder: &Path, name: &str) -> Result<(), Diagnostics> {
    let template = Bundled::all(&TEMPLATES).into_iter().find(|template| template.name() == name);
    let mut files = template.expect("every machine has a template").files();
    let mut manifest = ManifestEditor::parse(&files.0[MANIFEST_NAME])?;
    manifest.set(Field::Title, &real_path(folder).file_name().unwrap_or_default().to_string_lossy());
    files.0.insert(MANIFEST_NAME.to_owned(), manifest.to_string().into_bytes());
    write_project(folder, &files)
}
