//! Telling what an [`Origin`] is. Whatever is no cartridge is a project; a bare file gets a manifest made for it.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use cartwheel_cartridge::{CartridgeError, CartridgeFile, Format, MachineKind, is_cartridge_path};
use cartwheel_source::{Diagnostic, Diagnostics, Files, read_file};

use crate::checkout::{is_mlg1, project_folders};
use crate::files::{ProjectFiles, real_path};
use crate::manifest::Manifest;
use crate::origin::folder_of;
use crate::{Field, MANIFEST_NAME, ManifestEditor, Medium, OpenOptions, Origin, asset_types, file_error};

pub enum Playable<'a> {
    Cartridge(Box<CartridgeFile<BufReader<File>>>),
    Project(Box<Project<'a>>),
}

pub struct Project<'a> {
    pub files: ProjectFiles<'a>,
    pub manifest: Manifest,
    /// Whether the manifest was made for a bare file, so that messages should not point into it.
    pub is_bare: bool,
    /// What a cartridge holds in place of a manifest that is missing or has no title.
    pub completed_manifest: Option<String>,
}

impl<'a> Playable<'a> {
    /// Reads no more than a manifest, a description or the start of a file.
    pub fn identify(origin: &Origin, options: &'a OpenOptions) -> Result<Self, Diagnostics> {
        let playable = Self::find(origin, options)?;
        match (&playable, options.assets.first(), &options.data_file) {
            (Self::Project(project), ..) if project.is_bare => Ok(playable),
            (_, Some((_, path)), _) => {
                Err(file_error("use", path, format!("`{origin}` has a manifest for its assets")))
            }
            (Self::Cartridge(_), _, Some(path)) => {
                Err(file_error("use", path, format!("`{origin}` is assembled already")))
            }
            _ => Ok(playable),
        }
    }

    fn find(origin: &Origin, options: &'a OpenOptions) -> Result<Self, Diagnostics> {
        let project = match (origin, origin.project_folder()) {
            (Origin::Bundled(bundled), _) => Project::read(ProjectFiles::bundled(*bundled, options), bundled.name()),
            (Origin::Path(path), Some(folder)) => {
                let mut files = ProjectFiles::on_disk(&[folder], options);
                if path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(MANIFEST_NAME)) {
                    files.admit(MANIFEST_NAME, path);
                }
                Project::read(files, &real_path(folder).file_name().unwrap_or_default().to_string_lossy())
            }
            (Origin::Path(path), None) => return Self::from_file(path, options),
        };
        project.map(|project| Self::Project(Box::new(project)))
    }

    fn from_file(path: &Path, options: &'a OpenOptions) -> Result<Self, Diagnostics> {
        if path.is_dir() {
            return Err(file_error("open", path, format!("the folder has no {MANIFEST_NAME}")));
        }
        let unsaved = options.overrides.iter().find(|(other, _)| real_path(other) == real_path(path));
        let mut start = unsaved.map(|(_, bytes)| bytes.clone()).unwrap_or_default();
        if unsaved.is_none() {
            start = read_start(path).map_err(|error| file_error("read", path, error))?;
            match File::open(path)
                .map_err(CartridgeError::from)
                .and_then(|file| CartridgeFile::new(BufReader::new(file)))
            {
                Ok(file) => return Ok(Self::Cartridge(Box::new(file))),
                Err(CartridgeError::NotPng) if !is_cartridge_path(path) => {}
                Err(CartridgeError::Stripped) if options.machine.is_some() && !is_cartridge_path(path) => {}
                Err(CartridgeError::NotPng) if options.machine.is_some() => {}
                Err(error) => return Err(file_error("open", path, error)),
            }
        }
        let machine = match options.machine.or_else(|| Format::from_start(path, &start).map(Format::machine)) {
            Some(machine) => machine,
            None => {
                let bytes = read_file(path).map_err(|error| file_error("read", path, error))?;
                Format::detect(path, &bytes).ok_or_else(|| unknown_machine(path))?.machine()
            }
        };
        Project::for_bare_file(path, machine, options).map(|project| Self::Project(Box::new(project)))
    }
}

impl<'a> Project<'a> {
    fn read(files: ProjectFiles<'a>, default_title: &str) -> Result<Self, Diagnostics> {
        let bytes = files.read("", MANIFEST_NAME).map_err(Diagnostic::error)?.bytes;
        let mut manifest = Manifest::parse(&bytes)?;
        let mut completed_manifest = None;
        if manifest.info.title.is_empty() {
            // The title travels with the project, which may be unpacked under another name.
            let title = if default_title.trim().is_empty() { "Untitled" } else { default_title };
            let mut editor = ManifestEditor::parse(&bytes)?;
            editor.set(Field::Title, title);
            completed_manifest = Some(editor.to_string());
            manifest.info.title = title.to_owned();
            manifest.info = manifest.info.cleaned();
        }
        Ok(Self { files, manifest, is_bare: false, completed_manifest })
    }

    fn for_bare_file(path: &Path, machine: MachineKind, options: &'a OpenOptions) -> Result<Self, Diagnostics> {
        let folders = if is_mlg1(path) { project_folders(path) } else { vec![folder_of(path).into(), ".".into()] };
        let mut files = ProjectFiles::on_disk(&folders.iter().map(PathBuf::as_path).collect::<Vec<_>>(), options);
        let entry = plain_file_name(path);
        files.admit(&entry, path);
        let title = Path::new(&entry).file_stem().unwrap_or_default().to_string_lossy();
        let mut editor = ManifestEditor::default();
        editor.set(Field::Title, Some(title.trim()).filter(|title| !title.is_empty()).unwrap_or("Untitled"));
        editor.set(Field::Machine, machine.name());
        editor.set(Field::Entry, &entry);
        for (type_name, path) in &options.assets {
            let kind = asset_types(machine).iter().find(|kind| kind.name == type_name).ok_or_else(|| {
                file_error("use", path, format!("{} programs have no {type_name}", machine.spec().title))
            })?;
            let file = format!("{type_name}/{}", plain_file_name(path));
            files.admit(&file, path);
            let name = editor.add_asset(&file);
            editor.set_asset_type(&name, kind);
        }
        let text = editor.to_string();
        let manifest = Manifest::parse(text.as_bytes())?;
        Ok(Self { files, manifest, is_bare: true, completed_manifest: Some(text) })
    }
}

/// The folder of the project whose entry is this source file, which would not build without its assets.
pub fn owner_of_entry(path: &Path) -> Option<&Path> {
    Format::from_extension(path).filter(|format| format.is_source())?;
    let folder = folder_of(path);
    // Games in mlg1 keep their source two folders down.
    let further = is_mlg1(path).then(|| folder_of(folder_of(folder)));
    [folder, folder_of(folder)].into_iter().chain(further).find(|folder| {
        ManifestEditor::open(folder).is_ok_and(|manifest| {
            real_path(&folder.join(manifest.get(Field::Entry).replace('\\', "/"))) == real_path(path)
        })
    })
}

fn plain_file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().replace(|c: char| c == '\\' || c.is_control(), "_")
}

fn read_start(path: &Path) -> io::Result<Vec<u8>> {
    // Even opening a pipe could wait for ever.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut start = Vec::with_capacity(Format::START_BYTES);
    File::open(path)?.take(Format::START_BYTES as u64).read_to_end(&mut start)?;
    Ok(start)
}

fn unknown_machine(path: &Path) -> Diagnostic {
    let help = match Medium::of(path) {
        Medium::Image | Medium::Sound => "--machine bytepusher makes a ROM that plays it".to_owned(),
        _ => format!("name it with --machine: {}", MachineKind::ALL.map(MachineKind::name).join(", ")),
    };
    Diagnostic::error(format!("cannot tell which machine `{}` is for", path.display())).help(help)
}
