//! Finds the manifest's `saved` names in the program that was built.

use cartwheel_cartridge::Saving;
use cartwheel_machine::{Engine, MAX_SAVED_CELLS, SavedVariable};
use cartwheel_source::{Diagnostic, Diagnostics};

use super::{Built, pipeline};
use crate::manifest::{Manifest, SavedName};

pub fn resolve(manifest: &Manifest, built: &Built) -> Result<Saving, Diagnostics> {
    let mut saving = Saving { id: manifest.id.clone(), variables: Vec::new() };
    let Some(first) = manifest.saved.first() else { return Ok(saving) };

    let (machine, file) = (manifest.info.machine, &manifest.file);
    if !pipeline(machine).can_save {
        let problem = Diagnostic::error(format!("{} programs have no variables to save", machine.spec().title));
        return Err(problem.at(file, first.span.clone()).into());
    }
    let started = machine.starter()(&manifest.info.title, &built.program, Engine::Interpreter)?;
    let memory_cells = started.memory_layout().cells;

    let mut problems = Diagnostics::default();
    for item in &manifest.saved {
        match locate(item, &built.variables).and_then(|variable| check_fits(variable, memory_cells)) {
            Ok(variable) => saving.variables.push(variable),
            Err(problem) => problems.push(problem.at(file, item.span.clone())),
        }
        if !saving.is_within_limit() {
            let message =
                format!("with `{}`, the game saves more than the limit of {MAX_SAVED_CELLS} cells", item.name);
            problems.push(Diagnostic::error(message).at(file, item.span.clone()));
            break;
        }
    }
    problems.finish(saving).map(|(saving, _)| saving)
}

fn locate(item: &SavedName, known: &[SavedVariable]) -> Result<SavedVariable, Box<Diagnostic>> {
    let name = &item.name;
    if let Some(start) = item.at {
        return Ok(SavedVariable::new(name, start, item.length.unwrap_or(1)));
    }

    let Some(found) = known.iter().find(|variable| variable.name == *name) else {
        let problem = Diagnostic::error(format!("the program has no variable, array or table `{name}` to save"))
            .help(format!("name one outside any procedure, or give its place: {{ name = \"{name}\", at = 20 }}"))
            .suggest(name, known.iter().map(|variable| variable.name.as_str()));
        return Err(problem.into());
    };
    match (item.length, found.cells.as_slice()) {
        (None, _) if found.length() == 0 => {
            let help = format!("give it a length: {{ name = \"{name}\", length = 1 }}");
            Err(Diagnostic::error(format!("no data follows `{name}`")).help(help).into())
        }
        (None, _) => Ok(found.clone()),
        (Some(length), [stretch]) => Ok(SavedVariable::new(name, stretch.start, length)),
        (Some(_), _) => Err(Diagnostic::error(format!("`{name}` is saved whole, so it takes no `length`")).into()),
    }
}

fn check_fits(variable: SavedVariable, memory_cells: usize) -> Result<SavedVariable, Box<Diagnostic>> {
    if variable.cells.iter().any(|stretch| stretch.end as usize > memory_cells) {
        let message = format!("`{}` reaches past the machine's {memory_cells} cells", variable.name);
        return Err(Diagnostic::error(message).into());
    }
    Ok(variable)
}
