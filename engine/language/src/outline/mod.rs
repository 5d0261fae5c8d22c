//! What one file defines and includes.

mod assembly;

use std::ops::Range;

use cartwheel_mlg1::DefinitionKind;
use cartwheel_source::SourceFile;

use crate::lines::Line;
use crate::{Language, Symbol, SymbolKind};

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// In the order of the source.
    pub symbols: Vec<Symbol>,
    pub includes: Vec<Include>,
}

#[derive(Clone, Debug)]
pub(crate) struct Include {
    /// A path without its quotes, or `<NAME>` for a part of g1's library.
    pub path: String,
    pub span: Range<usize>,
}

impl Outline {
    pub fn of(file: &SourceFile, language: Language) -> Self {
        match language {
            Language::Ibniz => Self::default(),
            Language::Mlg1 => of_mlg1(file),
            _ => assembly::outline(file.text(), language),
        }
    }
}

fn of_mlg1(file: &SourceFile) -> Outline {
    let outline = cartwheel_mlg1::outline(file);
    let includes = outline.includes.into_iter().map(|it| Include { path: it.path, span: it.span }).collect();

    let mut symbols: Vec<Symbol> = Vec::new();
    let mut function = None;
    for definition in outline.definitions {
        let kind = match definition.kind {
            DefinitionKind::Function => SymbolKind::Function,
            DefinitionKind::Constant => SymbolKind::Constant,
            DefinitionKind::File | DefinitionKind::Array => SymbolKind::Data,
            DefinitionKind::Variable => SymbolKind::Variable,
            DefinitionKind::Parameter => SymbolKind::Parameter,
        };
        let signature = match kind {
            SymbolKind::Function => {
                function = Some(definition.name.clone());
                format!("fn {}({})", definition.name, definition.parameters.join(", "))
            }
            SymbolKind::Parameter => definition.name.clone(),
            _ => code_near(file.text(), definition.span.start),
        };
        let owner = definition.scope.as_ref().and(function.clone());
        let cartwheel_mlg1::Definition { name, span, extent, scope, parameters, help, .. } = definition;
        symbols.push(Symbol { signature, parameters, help, extent, scope, owner, ..Symbol::new(name, kind, span) });
    }
    Outline { symbols, includes }
}

/// The code of the mlg1 line that holds an offset. Only what is near is read, since many names may share a line.
fn code_near(text: &str, offset: usize) -> String {
    let start = text.floor_char_boundary(offset.saturating_sub(LONGEST_SIGNATURE));
    let near = &text[start..text.floor_char_boundary(offset + 2 * LONGEST_SIGNATURE)];
    let line = Line::at(near, offset - start, Language::Mlg1);
    shortened(near[line.span.start..line.comment.map_or(line.span.end, |comment| comment.start)].trim())
}

const LONGEST_SIGNATURE: usize = 100;

fn shortened(code: &str) -> String {
    match code.floor_char_boundary(LONGEST_SIGNATURE) {
        end if end < code.len() => format!("{}...", &code[..end]),
        _ => code.to_owned(),
    }
}
