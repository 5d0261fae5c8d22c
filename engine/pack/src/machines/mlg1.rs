//! g1 programs that are written in mlg1. Their assets are converted as for assembly.

use cartwheel_machine::SavedVariable;
use cartwheel_mlg1::{Options, compile};
use cartwheel_source::Diagnostics;

use super::g1::built_from;
use super::g1_assets::convert_assets;
use super::{Built, Job};

pub fn build(job: &Job<'_>) -> Result<Built, Diagnostics> {
    if let Some(path) = &job.options.data_file {
        return Err(crate::file_error("use", path, "mlg1 names its data files in its source"));
    }

    let by_name = job.project.manifest.saved.iter().filter(|item| item.at.is_none());
    let options = Options { assets: convert_assets(job)?, saved: by_name.map(|item| item.name.clone()).collect() };
    let (assembly, warnings) = compile(&job.source(), &job.project.files, &options)?;
    drop(options);

    let globals = assembly.program.symbols().into_iter().flat_map(|symbols| &symbols.globals);
    let variables = globals.map(|global| SavedVariable::new(&global.name, global.address, global.length)).collect();
    Ok(Built { variables, ..built_from(assembly, warnings) })
}
