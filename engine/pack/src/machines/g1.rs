//! g1: assets become words that the assembler places and names.

use std::path::Path;

use cartwheel_cartridge::{Cartridge, Format};
use cartwheel_g1::{Assembly, Options, Program, Region, RegionKind, assemble};
use cartwheel_machine::SavedVariable;
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

use super::g1_assets::{self, convert_assets};
use super::{Built, Export, Job, MapEntry, Pipeline, SoundFiles};
use crate::OutputFormat;
use crate::checkout::is_mlg1;

pub const PIPELINE: Pipeline = Pipeline {
    asset_types: g1_assets::TYPES,
    types_by_extension: g1_assets::TYPES_BY_EXTENSION,
    plays: SoundFiles::Midi,
    can_save: true,
    build,
    preview: g1_assets::preview,
    export,
    disassemble: Some(|cartridge| Ok(cartwheel_g1::disassemble(&stored_program(cartridge)?))),
};

fn build(job: &Job<'_>) -> Result<Built, Diagnostics> {
    let program = match job.format {
        Format::G1Binary => Program::from_g1b(&job.entry.name, &job.entry.bytes)?,
        Format::G1Json => Program::from_json(&job.source())?,
        _ if is_mlg1(Path::new(&job.entry.name)) => return super::mlg1::build(job),
        _ => return build_source(job),
    };
    job.refuse_assets()?;
    Ok(Built { program: program.to_bytes(), sources: program.sources().to_vec(), ..Built::default() })
}

fn build_source(job: &Job<'_>) -> Result<Built, Diagnostics> {
    let assets = convert_assets(job)?;
    let options = Options { data: data_file(job)?, assets };
    let (assembly, warnings) = assemble(&job.source(), &job.project.files, &options)?;
    drop(options);
    Ok(built_from(assembly, warnings))
}

pub fn built_from(Assembly { program, memory_map }: Assembly, warnings: Diagnostics) -> Built {
    let variables = memory_map.regions.iter().filter_map(variable).collect();
    let (memory_map, sources) = (memory_map.regions.into_iter().map(map_entry).collect(), program.sources().to_vec());
    Built {
        program: program.to_bytes(),
        warnings,
        memory_map,
        sources,
        variables,
        g1_program: Some(program),
        ..Built::default()
    }
}

/// The data file that the user named, or else the one beside the source, if there is one.
fn data_file(job: &Job<'_>) -> Result<Option<SourceFile>, Diagnostics> {
    let files = &job.project.files;
    let data = match &job.options.data_file {
        Some(path) => Some(files.read_named(path)),
        None => files.read_if_present(&Path::new(&job.entry.name).with_extension("g1d").to_string_lossy()),
    };
    Ok(data.transpose().map_err(Diagnostic::error)?.map(|data| SourceFile::decode(data.name, &data.bytes)))
}

fn variable(region: &Region) -> Option<SavedVariable> {
    let is_the_authors = matches!(region.kind, RegionKind::Variable | RegionKind::Array | RegionKind::Data);
    is_the_authors.then(|| SavedVariable::new(&region.name, region.address, region.length))
}

fn map_entry(region: Region) -> MapEntry {
    let group = match region.kind {
        RegionKind::Variable => Some("variables"),
        RegionKind::Text => Some("strings"),
        _ => None,
    };
    MapEntry { group, ..MapEntry::new(region.name, region.address as usize, region.length as usize) }
}

fn export(export: Export<'_>) -> Result<Vec<u8>, Diagnostics> {
    let program = match export.g1_program {
        Some(with_source) => with_source,
        None => stored_program(export.cartridge)?,
    };
    match export.format {
        OutputFormat::G1b => Ok(program.to_g1b()?),
        format => Ok(program.to_json(format == OutputFormat::JsonWithSource).into_bytes()),
    }
}

fn stored_program(cartridge: &Cartridge) -> Result<Program, Diagnostics> {
    Program::from_bytes(&cartridge.info().title, cartridge.program())
}
