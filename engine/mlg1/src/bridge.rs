//! g1 assembly inside an mlg1 program: parts of g1's library, and the project's own `.g1` files.
//!
//! All of it is assembled as one program with nothing to do. The compiler then adds its own code and memory after
//! that program's, so nothing has to be moved, and calls its procedures as the assembler does.

use cartwheel_g1::parts::Parts;
use cartwheel_g1::{Assembly, Options, Region};
use cartwheel_source::{Diagnostics, Files, Place, SourceFile};

use crate::memory::FIRST_FREE_CELL;
use crate::report::Report;
use crate::settings::Settings;
use crate::syntax::tree::Name;

/// The name of the source that holds the includes, one a line.
const STUB: &str = "<includes>";
const TEXT_PART: &str = "<text>";

/// The assembled part of a program. It is empty if no assembly is included.
#[derive(Default)]
pub(crate) struct Linked {
    pub parts: Parts,
    pub regions: Vec<Region>,
}

pub(crate) fn assemble(
    includes: &[Name],
    settings: &Settings,
    files: &dyn Files,
    report: &mut Report,
) -> Option<Linked> {
    if includes.is_empty() {
        return Some(Linked::default());
    }

    // The assembler builds its font in only for a program that prints, which shows once `<text>` is found.
    let assemble = |prints| cartwheel_g1::assemble(&stub(includes, settings, prints), files, &Options::default());
    let prints = includes.iter().any(|include| include.text == TEXT_PART);
    let has_text = |assembly: &Assembly| assembly.program.sources().iter().any(|file| file.name() == TEXT_PART);
    let assembled = match assemble(prints) {
        Ok((assembly, _)) if !prints && has_text(&assembly) => assemble(true),
        other => other,
    };

    match assembled {
        Ok((assembly, warnings)) => {
            pass_on(&warnings, includes, report);
            Some(Linked { parts: assembly.program.to_parts(), regions: assembly.memory_map.regions })
        }
        Err(errors) => {
            pass_on(&errors, includes, report);
            None
        }
    }
}

/// The program that includes it all. Its entry points are never used.
fn stub(includes: &[Name], settings: &Settings, prints: bool) -> SourceFile {
    let Settings { width, height, tick_rate, .. } = settings;
    let mut text: String = includes.iter().map(|include| format!("#include {}\n", include.text)).collect();
    text += &format!("#memory {FIRST_FREE_CELL}\n#width {width}\n#height {height}\n#tickrate {tick_rate}\n");
    text += "start:\ntick:\n";
    if prints {
        text += "text_width(0)\n";
    }
    SourceFile::new(STUB, text)
}

/// Reports the assembler's messages, pointing at the author's includes in place of the stub's lines.
fn pass_on(diagnostics: &Diagnostics, includes: &[Name], report: &mut Report) {
    for diagnostic in diagnostics.iter() {
        let mut diagnostic = diagnostic.clone();
        let related = diagnostic.related.iter_mut().map(|(place, _)| place);
        for place in diagnostic.place.iter_mut().chain(related).filter(|place| place.file.name() == STUB) {
            let at = includes[(place.line() - 1).min(includes.len() - 1)].at;
            *place = Place::new(report.file(at), at.range());
        }
        report.push(diagnostic);
    }
}
