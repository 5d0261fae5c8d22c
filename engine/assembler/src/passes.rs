//! Running the parsed source until it settles.

use std::sync::Arc;

use cartwheel_machine::Location;
use cartwheel_source::{Diagnostics, Files, Place, SourceFile};

use crate::context::Context;
use crate::expand::run_source;
use crate::functions::FUNCTIONS;
use crate::parse::{Grammar, Parser, Reading};
use crate::problem::{Outcome, Report, Span, Vocabulary};
use crate::target::Target;
use crate::{LineMap, limits};

/// A named stretch of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    /// What lies there.
    pub name: String,
    /// The address of its first byte.
    pub start: usize,
    /// How many bytes it takes.
    pub length: usize,
}

/// What assembling gives beside the program, which is left in the target.
pub struct Assembled {
    /// The line of each instruction.
    pub lines: LineMap,
    /// The source and the files that it includes.
    pub sources: Vec<SourceFile>,
    /// What may not be as the author meant.
    pub warnings: Diagnostics,
}

/// Assembles a source into `target`, or gives every error.
pub fn assemble<T: Target>(source: &SourceFile, files: &dyn Files, target: &mut T) -> Result<Assembled, Diagnostics> {
    Parsed::new::<T>(source, files).assemble(target)
}

/// The two halves of [`assemble`], for a machine that has more to add between them.
pub struct Parsed<'a> {
    reading: Reading,
    files: &'a dyn Files,
}

impl<'a> Parsed<'a> {
    /// Parses a source and what it includes. Mistakes are kept for [`Self::assemble`].
    pub fn new<T: Target>(source: &SourceFile, files: &'a dyn Files) -> Self {
        let mut reading = Reading::new(Grammar::of::<T>());
        reading.read_source(source, files);
        Self { reading, files }
    }

    /// Parses a file that is assembled after the source. `read_line` reads each line that is not blank or a comment.
    pub fn append(&mut self, file: &SourceFile, read_line: fn(&mut Parser) -> Outcome) {
        let number = self.reading.read_lines(file, self.files, read_line);
        self.reading.tree.appendices.push(number);
    }

    /// Makes a place outside the source, such as in a manifest, one that problems can point to.
    pub fn span_of(&mut self, place: &Place) -> Span {
        let file = self.reading.tree.add_file(&place.file) as u32;
        Span { file, start: place.span.start as u32, end: place.span.end as u32 }
    }

    /// Assembles it into `target`, or gives every error.
    pub fn assemble(self, target: &mut impl Target) -> Result<Assembled, Diagnostics> {
        let Reading { grammar, tree, names, report, .. } = self.reading;
        let mut context = Context::new(&tree, &grammar, self.files, names);
        settle(&mut context, target, report);

        let sources = context.sources();
        let Context { names, symbols, pass, .. } = context;
        let text = |name| names.text(name);
        let diagnostics = pass.report.into_diagnostics(&tree.files, |vocabulary| match vocabulary {
            Vocabulary::Names => symbols.names().map(text).collect(),
            Vocabulary::Commands => {
                let macros = pass.macros.keys().copied().map(text);
                macros.chain(grammar.keywords.iter().copied()).chain(target.own_commands()).collect()
            }
            Vocabulary::Functions => {
                tree.functions.keys().copied().map(text).chain(FUNCTIONS.map(|function| function.name)).collect()
            }
        });
        let ((), warnings) = diagnostics.finish(())?;

        let file_names: Vec<Arc<str>> = tree.files.iter().map(|file| file.name().into()).collect();
        let lines = pass.lines.into_iter().map(|(addresses, at)| {
            let line = tree.files[at.file as usize].line_of(at.start as usize) as u32;
            (addresses, Location { file: file_names[at.file as usize].clone(), line })
        });
        Ok(Assembled { lines: lines.collect(), sources, warnings })
    }
}

/// Runs passes until one changes no name. Its report starts with the parser's.
fn settle(context: &mut Context, target: &mut impl Target, parsing: Report) {
    for number in 1..=limits::PASSES {
        context.begin_pass(parsing.clone());
        target.begin_pass(context);
        run_source(context, target);
        context.symbols.close_to(0);
        context.pass.is_guessing = false;
        target.end_pass(context).unwrap_or_else(|problem| context.complain(problem));

        let (unsettled, pass) = (context.symbols.end_pass(), &mut context.pass);
        match (unsettled, pass.first_guess) {
            _ if pass.report.has_fatal() => return pass.report.keep_only_last(parsing.len()),
            (None, Some(at)) if !pass.report.has_errors() => {
                return pass.report.push(at.error("this value depends on itself"));
            }
            (None, _) => return,
            (Some(at), _) if number == limits::PASSES => {
                pass.report.push(at.error("this never settles: its value changes what it is worked out from").fatal());
            }
            _ => {}
        }
    }
}
