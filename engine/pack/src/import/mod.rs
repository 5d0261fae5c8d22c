//! What an editor does with a project's assets.

mod companions;

use std::fs;
use std::path::{Path, PathBuf};

use cartwheel_machine::Picture;
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile, read_file, write_atomic};
use cartwheel_tiled::Map;
use image::RgbaImage;

use self::companions::{Copies, with_companions};
use crate::export::png_bytes;
use crate::files::real_path;
use crate::project::Playable;
use crate::{
    Animation, Field, MANIFEST_NAME, ManifestEditor, Medium, OpenOptions, OptionValue, Origin, asset_types,
    decode_animation, file_error, file_stem, machines,
};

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
/// A map brings its tilesets and their pictures. For g1, the asset gets the type and the `key` that take the whole file.
/// A file that the project's machine cannot use is refused and changes nothing.
pub fn import_asset(project: &Path, file: &Path) -> Result<String, Diagnostics> {
    let bytes = read_file(file).map_err(|error| file_error("read", file, error))?;
    let (name, copies) = plan_copies(project, file, &bytes);

    let mut manifest = ManifestEditor::open(project)?;
    if let Some(machine) = manifest.machine().filter(|&machine| machines::default_type(machine, &name).is_none()) {
        let advice = machines::advice(machine, &name).map(|advice| format!(": {advice}")).unwrap_or_default();
        let cause = format!("{} has no asset type for files of this kind{advice}", machine.spec().title);
        return Err(file_error("add", file, cause));
    }
    let asset = manifest.add_asset(&name);

    // It is tried out before anything is written.
    let try_out = |manifest: &ManifestEditor| {
        let mut overrides: Copies = copies.iter().map(|(path, bytes)| (project.join(path), bytes.clone())).collect();
        overrides.insert(project.join(MANIFEST_NAME), manifest.to_string().into());
        let options = OpenOptions { overrides: overrides.into_iter().collect(), ..OpenOptions::default() };
        preview_asset(&Origin::Path(project.to_owned()), &options, &asset)
    };
    let fuller = with_fullest_settings(manifest.clone(), &asset, &name, &bytes);
    match try_out(&fuller) {
        Ok(_) => manifest = fuller,
        Err(problems) => drop(try_out(&manifest).map_err(|_| problems)?),
    }

    for (path, bytes) in &copies {
        add_file(project, path, bytes)?;
    }
    manifest.save(project).map(|()| asset)
}

/// The file's name in the project, and whatever must be written there.
fn plan_copies(project: &Path, file: &Path, bytes: &[u8]) -> (String, Copies) {
    let slashed = |path: &Path| path.to_string_lossy().replace('\\', "/");
    if let Ok(inside) = real_path(file).strip_prefix(real_path(project)) {
        return (slashed(inside), Copies::new());
    }

    let stem = format!("{ASSET_FOLDER}/{}", file_stem(&file.file_stem().unwrap_or_default().to_string_lossy()));
    let Some((own_path, copies)) = with_companions(file, bytes) else {
        let extension = file.extension().map_or_else(|| "bin".to_owned(), |found| file_stem(&found.to_string_lossy()));
        let name = free_name(project, &stem, &extension, bytes);
        return (name.clone(), [(name.into(), bytes.to_vec())].into());
    };

    // In a folder of their own the files keep their places, so none of them needs a change.
    let mut folders = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
    let is_free = |folder: &String| project.join(folder).symlink_metadata().is_err();
    let folder = PathBuf::from(folders.find(is_free).expect("the numbers never run out"));
    (slashed(&folder.join(own_path)), copies.into_iter().map(|(path, bytes)| (folder.join(path), bytes)).collect())
}

/// Where the machine has them: `level` for a Tiled map, `sprites` for an animation, and a `key` for clear pixels.
fn with_fullest_settings(mut manifest: ManifestEditor, asset: &str, file: &str, bytes: &[u8]) -> ManifestEditor {
    let types = manifest.machine().map(asset_types).unwrap_or_default();
    let named = |name: &str| types.iter().find(|kind| kind.name == name);

    match Medium::of(file) {
        Medium::TileMap if Map::read(&SourceFile::decode(file, bytes)).is_ok() => {
            named("level").into_iter().for_each(|level| manifest.set_asset_type(asset, level));
        }
        Medium::Image => {
            let (Some(sprites), Ok(Animation { frames, .. })) = (named("sprites"), decode_animation(file, bytes))
            else {
                return manifest;
            };
            if frames.len() > 1 {
                manifest.set_asset_type(asset, sprites);
            }
            if frames.iter().flat_map(|frame| frame.image.pixels()).any(|pixel| pixel[3] < 128) {
                manifest.set_asset_option(asset, "key", Some(&OptionValue::Colour([0xff, 0x00, 0xff])));
            }
        }
        _ => {}
    }
    manifest
}

/// Saves a picture in a project and makes it the label. No file is replaced, as it may be the author's art.
pub fn set_label(project: &Path, picture: Picture<'_>) -> Result<(), Diagnostics> {
    let mut manifest = ManifestEditor::open(project)?;
    let bytes = png_bytes(picture);
    let name = free_name(project, "label", "png", &bytes);
    add_file(project, name.as_ref(), &bytes)?;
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

fn add_file(project: &Path, name: &Path, bytes: &[u8]) -> Result<(), Diagnostics> {
    let path = project.join(name);
    if path.exists() {
        return Ok(());
    }
    fs::create_dir_all(path.parent().unwrap_or(project))
        .and_then(|()| write_atomic(&path, bytes))
        .map_err(|error| file_error("write", &path, error))
}
