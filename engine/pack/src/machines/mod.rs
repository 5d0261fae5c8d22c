//! How a project is built for each machine.

mod atlas;
mod bpf;
mod bytepusher;
mod g1;
mod g1_assets;
mod ibniz;
mod mlg1;
mod player_rom;
mod saved;
mod sheet;
mod suitability;

use std::path::Path;

use cartwheel_bpf::LineMap;
use cartwheel_cartridge::{Cartridge, Format, MachineKind, Saving};
use cartwheel_machine::SavedVariable;
use cartwheel_source::{Diagnostic, Diagnostics, FileData, Place, SourceFile};

use self::suitability::SoundFiles;
pub use self::suitability::{advice, default_type};
use crate::manifest::{Asset, AssetType};
use crate::media::Media;
use crate::project::Project;
use crate::{OpenOptions, OutputFormat, Preview};

/// A stretch of a machine's memory, counted in its cells. For BPF these are the bytes of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MapEntry {
    /// What lies there.
    pub name: String,
    /// Its first cell.
    pub start: usize,
    /// How many cells it takes.
    pub length: usize,
    /// For one of many small things, what they are together, such as `variables`. A listing may fold them.
    pub group: Option<&'static str>,
}

impl MapEntry {
    fn new(name: impl Into<String>, start: usize, length: usize) -> Self {
        Self { name: name.into(), start, length, group: None }
    }
}

/// A program in its machine's stored form.
#[derive(Default)]
pub struct Built {
    pub program: Vec<u8>,
    pub warnings: Diagnostics,
    pub memory_map: Vec<MapEntry>,
    pub sources: Vec<SourceFile>,
    /// A g1 program as assembled, which unlike the stored form has its source text.
    pub g1_program: Option<cartwheel_g1::Program>,
    /// Everything with a name that the manifest may ask to save.
    pub variables: Vec<SavedVariable>,
    /// What it does ask to save.
    pub saving: Saving,
}

/// What the pipeline knows of one machine.
struct Pipeline {
    asset_types: &'static [AssetType],
    /// The default types of those files for which the first type of their medium is the wrong one.
    types_by_extension: &'static [(&'static str, &'static AssetType)],
    plays: SoundFiles,
    /// Whether its programs can have saved progress.
    can_save: bool,
    build: fn(&Job<'_>) -> Result<Built, Diagnostics>,
    preview: fn(&Media<'_>, &Asset) -> Result<Preview, Diagnostics>,
    /// The file that the machine's other players read.
    export: fn(Export<'_>) -> Result<Vec<u8>, Diagnostics>,
    disassemble: Option<Disassembler>,
}

/// Gives source that assembles to the same program.
type Disassembler = fn(&Cartridge) -> Result<String, Diagnostics>;

/// A cartridge that is to be written as its machine's own file.
pub struct Export<'a> {
    pub cartridge: &'a Cartridge,
    /// As [`Built::g1_program`], if it was built just now.
    pub g1_program: Option<cartwheel_g1::Program>,
    pub format: OutputFormat,
    /// Takes whatever the machine's other players cannot hold.
    pub warnings: &'a mut Diagnostics,
}

fn pipeline(machine: MachineKind) -> &'static Pipeline {
    match machine {
        MachineKind::Ibniz => &ibniz::PIPELINE,
        MachineKind::BytePusher => &bytepusher::PIPELINE,
        MachineKind::G1 => &g1::PIPELINE,
        MachineKind::Bpf => &bpf::PIPELINE,
    }
}

/// One build.
struct Job<'a> {
    project: &'a Project<'a>,
    options: &'a OpenOptions,
    media: &'a Media<'a>,
    entry: FileData,
    format: Format,
}

impl Job<'_> {
    fn assets(&self) -> &[Asset] {
        &self.project.manifest.assets
    }

    fn source(&self) -> SourceFile {
        SourceFile::decode(&self.entry.name, &self.entry.bytes)
    }

    /// Where an asset is declared, for an assembler's messages.
    fn place_of(&self, asset: &Asset) -> Option<Place> {
        (!self.project.is_bare).then(|| Place::new(&self.project.manifest.file, asset.span.clone()))
    }

    fn entry_error(&self, cause: impl std::fmt::Display) -> Diagnostics {
        self.media.error(&self.project.manifest.entry, cause)
    }

    /// The error for an asset that needs more than is left after the one `before` it.
    fn overflow(&self, asset: &Asset, before: Option<&Asset>, unit: &str, needed: usize, left: usize) -> Diagnostics {
        let after = before.map(|before| format!(" after `{}`", before.name)).unwrap_or_default();
        let message = format!("`{}` needs {needed} {unit}, but the limit leaves only {left}{after}", asset.name);
        match before {
            Some(before) => self.media.blame_both(&asset.file, before, Diagnostic::error(message)).into(),
            None => self.media.blame(&asset.file, Diagnostic::error(message)).into(),
        }
    }

    /// An entry that is assembled already has no room for assets.
    fn refuse_assets(&self) -> Result<(), Diagnostics> {
        match self.assets().first() {
            Some(asset) => Err(self
                .media
                .error(&asset.file, format!("assets need source, but `{}` is assembled", self.entry.name))),
            None => Ok(()),
        }
    }
}

/// The types of asset that a machine takes, with their options.
pub fn asset_types(machine: MachineKind) -> &'static [AssetType] {
    pipeline(machine).asset_types
}

pub fn media<'a>(project: &'a Project<'_>) -> Media<'a> {
    Media::new(&project.files, (!project.is_bare).then_some(&project.manifest.file))
}

pub fn build(project: &Project<'_>, options: &OpenOptions) -> Result<Built, Diagnostics> {
    let (machine, media) = (project.manifest.info.machine, media(project));
    let entry = media.read(&project.manifest.entry)?;
    suitability::check_entry(&media, &project.manifest.entry, machine)?;
    let format = Format::detect_for(machine, Path::new(&entry.name), &entry.bytes);
    let job = Job { project, options, media: &media, entry, format };
    if let Some(path) = options.data_file.as_ref().filter(|_| format != Format::G1Source) {
        return Err(crate::file_error("use", path, "a data file goes with g1 source only"));
    }
    let mut built = (pipeline(machine).build)(&job)?;
    built.saving = saved::resolve(&project.manifest, &built)?;
    built.warnings.append(media.into_warnings());
    built.warnings.append(project.manifest.warnings.clone());
    Ok(built)
}

pub fn preview(project: &Project<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    (pipeline(project.manifest.info.machine).preview)(&media(project), asset)
}

pub fn export(export: Export<'_>) -> Result<Vec<u8>, Diagnostics> {
    (pipeline(export.cartridge.info().machine).export)(export)
}

pub fn disassembler(machine: MachineKind) -> Option<Disassembler> {
    pipeline(machine).disassemble
}

/// A stored BPF or BytePusher program without its source lines.
fn without_lines(cartridge: &Cartridge) -> Result<&[u8], Diagnostic> {
    LineMap::load_with(cartridge.program()).map(|(_, file)| file).map_err(Diagnostic::error)
}

/// Such as `width` with its value, which the source writes as `name.width`.
fn constants<const N: usize>(values: [(&str, usize); N]) -> Vec<(String, i32)> {
    values.into_iter().map(|(name, value)| (name.to_owned(), value as i32)).collect()
}
