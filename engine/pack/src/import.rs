//! What an editor does with a project's assets.

use std::fs;
use std::path::Path;

use cartwheel_machine::Picture;
use cartwheel_source::{Diagnostic, Diagnostics, read_file, write_atomic};
use image::RgbaImage;

use crate::export::png_bytes;
use crate::files::real_path;
use crate::project::Playable;
use crate::{Field, MANIFEST_NAME, ManifestEditor, OpenOptions, Origin, file_error, file_stem, machines};

/// The folder in a project that imported files are copied to.
const ASSET_FOLDER: &str = "assets";

/// An asset as its machine will show or play it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Preview {
    /// An image. Frames lie side by side, a tile map has a colour for each number, and plain bytes are greys.
    Picture(RgbaImage),
    /// Mono sound.
    Sound {
        /// Samples a second.
        rate: u32,
        /// The samples.
        samples: Vec<i16>,
    },
}

/// Converts the asset called `name` alone, so the rest of the project need not build.
pub fn preview_asset(origin: &Origin, options: &OpenOptions, name: &str) -> Result<Preview, Diagnostics> {
    let missing = || Diagnostic::error(format!("`{origin}` has no asset `{name}`")).into();
    let Playable::Project(project) = Playable::identify(origin, options)? else { return Err(missing()) };
    machines::preview(&project, project.manifest.assets.iter().find(|asset| asset.name == name).ok_or_else(missing)?)
}

/// Adds a file to the manifest on disk, copying it in unless it lies in the project, and gives the asset's name.
///
/// A file that the project's machine cannot use is refused and changes nothing.
pub fn import_asset(project: &Path, file: &Path) -> Result<String, Diagnostics> {
    let bytes = read_file(file).map_err(|error| file_error("read", file, error))?;
    let inside = real_path(file).strip_prefix(real_path(project)).map(|path| path.to_string_lossy().replace('\\', "/"));
    let name = inside.unwrap_or_else(|_| {
        let stem = file_stem(&file.file_stem().unwrap_or_default().to_string_lossy());
        let extension = file.extension().map_or_else(|| "bin".to_owned(), |found| file_stem(&found.to_string_lossy()));
        free_name(project, &format!("{ASSET_FOLDER}/{stem}"), &extension, &bytes)
    });
    let mut manifest = ManifestEditor::open(project)?;
    let asset = manifest.add_asset(&name);
    if let Some(machine) =
        manifest.machine().filter(|_| manifest.assets().iter().any(|entry| entry.name == asset && entry.kind.is_none()))
    {
        return Err(file_error(
            "add",
            file,
            format!("{} has no asset type for files of this kind", machine.spec().title),
        ));
    }

    let overrides = [(project.join(MANIFEST_NAME), manifest.to_string().into()), (project.join(&name), bytes.clone())];
    let options = OpenOptions { overrides: overrides.into(), ..OpenOptions::default() };
    preview_asset(&Origin::Path(project.to_owned()), &options, &asset)?;

    add_file(project, &name, &bytes)?;
    manifest.save(project).map(|()| asset)
}

/// Saves a picture in a project and makes it the label. No file is replaced, as it may be the author's art.
pub fn set_label(project: &Path, picture: Picture<'_>) -> Result<(), Diagnostics> {
    let mut manifest = ManifestEditor::open(project)?;
    let bytes = png_bytes(picture);
    let name = free_name(project, "label", "png", &bytes);
    add_file(project, &name, &bytes)?;
    manifest.set(Field::Label, &name);
    manifest.save(project)
}

/// A name in the project that is unused, or that holds these very bytes.
fn free_name(project: &Path, stem: &str, extension: &str, bytes: &[u8]) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
    let is_free = |path: &Path| path.symlink_metadata().is_err() || read_file(path).is_ok_and(|old| old == bytes);
    let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
    names.find(|name| is_free(&project.join(name))).expect("the numbers never run out")
}

fn add_file(project: &Path, name: &str, bytes: &[u8]) -> Result<(), Diagnostics> {
    let path = project.join(name);
    if path.exists() {
        return Ok(());
    }
    fs::create_dir_all(path.parent().unwrap_or(project))
        .and_then(|()| write_atomic(&path, bytes))
        .map_err(|error| file_error("write", &path, error))
}
