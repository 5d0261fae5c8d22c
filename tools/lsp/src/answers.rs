//! The answer to each kind of request. `None` is the protocol's null: there is nothing to say.

use std::collections::BTreeMap;

use cartwheel_language::{Completion, Problem, Symbol, SymbolKind};
use cartwheel_source::{Severity, SourceFile};
use lsp_types::{self as lsp, TextDocumentPositionParams};

use crate::places::{offset_of, range_of};
use crate::workspace::Workspace;

pub fn completion(workspace: &Workspace, request: lsp::CompletionParams) -> Option<lsp::CompletionResponse> {
    let TextDocumentPositionParams { text_document, position } = request.text_document_position;
    let (document, analysis) = workspace.find(&text_document.uri)?;
    let file = &document.file;
    let found = analysis.completions(&document.path, file.text(), offset_of(file, position));

    let item = |(rank, Completion { symbol, include, .. }): (usize, Completion)| lsp::CompletionItem {
        kind: Some(kinds(symbol.kind).0),
        sort_text: Some(format!("{rank:04}")),
        text_edit: Some(lsp::TextEdit::new(range_of(file, &found.replaced), symbol.name.clone()).into()),
        additional_text_edits: include
            .map(|(line, at)| vec![lsp::TextEdit::new(range_of(file, &(at..at)), line + "\n")]),
        documentation: (!symbol.help.is_empty()).then_some(lsp::Documentation::String(symbol.help)),
        detail: Some(symbol.signature),
        label: symbol.name,
        ..Default::default()
    };
    let items = found.items.into_iter().enumerate().map(item).collect();
    Some(lsp::CompletionList { is_incomplete: found.is_cut_short, items }.into())
}

pub fn hover(workspace: &Workspace, request: lsp::HoverParams) -> Option<lsp::Hover> {
    let TextDocumentPositionParams { text_document, position } = request.text_document_position_params;
    let (document, analysis) = workspace.find(&text_document.uri)?;
    let found = analysis.hover(&document.path, document.file.text(), offset_of(&document.file, position))?;

    let paragraphs =
        [code_block(&found.symbol.signature), prose(&found.symbol.help), prose(&found.note.unwrap_or_default())];
    let value = paragraphs.into_iter().filter(|paragraph| !paragraph.is_empty()).collect::<Vec<_>>().join("\n\n");
    let contents = lsp::HoverContents::Markup(lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value });
    Some(lsp::Hover { contents, range: Some(range_of(&document.file, &found.span)) })
}

/// A line of source in Markdown. The fence is longer than any run of backticks in it.
fn code_block(line: &str) -> String {
    let longest_run = line.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    format!("{fence}\n{line}\n{fence}")
}

/// A comment in Markdown. It may mark code with backticks, but cannot make a link, a picture or HTML.
fn prose(text: &str) -> String {
    let escape = |text: &str| text.replace('\\', r"\\").replace('<', r"\<").replace('[', r"\[").replace('`', r"\`");
    let line = |line: &str| {
        let pieces: Vec<&str> = line.split('`').collect();
        if pieces.len().is_multiple_of(2) || line.contains("``") {
            return escape(line);
        }
        let marked = |(index, piece): (usize, &str)| if index % 2 == 0 { escape(piece) } else { format!("`{piece}`") };
        pieces.into_iter().enumerate().map(marked).collect()
    };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}

pub fn signature(workspace: &Workspace, request: lsp::SignatureHelpParams) -> Option<lsp::SignatureHelp> {
    let TextDocumentPositionParams { text_document, position } = request.text_document_position_params;
    let (document, analysis) = workspace.find(&text_document.uri)?;
    let found = analysis.signature(&document.path, document.file.text(), offset_of(&document.file, position))?;
    let Symbol { name, signature, parameters, help, .. } = found.symbol;

    // Offsets, since a parameter's name may also be a part of an earlier word.
    let units = |offset: usize| signature[..offset].encode_utf16().count() as u32;
    let mut end = signature.find(&format!("{name}(")).or_else(|| signature.find(&format!("{name} ")))? + name.len();
    let parameter = |parameter: &String| {
        let start = end + signature[end..].find(parameter)?;
        end = start + parameter.len();
        let label = lsp::ParameterLabel::LabelOffsets([units(start), units(end)]);
        Some(lsp::ParameterInformation { label, documentation: None })
    };
    let parameters = Some(parameters.iter().map_while(parameter).collect());

    let (documentation, active_parameter) = (Some(lsp::Documentation::String(help)), Some(found.parameter as u32));
    let signatures = vec![lsp::SignatureInformation { label: signature, documentation, parameters, active_parameter }];
    Some(lsp::SignatureHelp { signatures, active_signature: Some(0), active_parameter })
}

pub fn definition(workspace: &Workspace, request: lsp::GotoDefinitionParams) -> Option<lsp::GotoDefinitionResponse> {
    let TextDocumentPositionParams { text_document, position } = request.text_document_position_params;
    let (document, analysis) = workspace.find(&text_document.uri)?;
    let found = analysis.definition(&document.path, document.file.text(), offset_of(&document.file, position))?;
    workspace.location(&found).map(Into::into)
}

/// A procedure's own names are its children.
pub fn symbols(workspace: &Workspace, request: lsp::DocumentSymbolParams) -> Option<lsp::DocumentSymbolResponse> {
    let (document, analysis) = workspace.find(&request.text_document.uri)?;
    let mut outermost: Vec<lsp::DocumentSymbol> = Vec::new();
    let mut last_extent = 0..0;
    for symbol in analysis.symbols(&document.path, document.file.text()) {
        let described = document_symbol(&document.file, &symbol);
        match outermost.last_mut() {
            Some(owner) if last_extent.contains(&symbol.span.start) => {
                owner.children.get_or_insert_default().push(described)
            }
            _ if symbol.kind == SymbolKind::Parameter => {}
            _ => {
                outermost.push(described);
                last_extent = symbol.extent;
            }
        }
    }
    Some(outermost.into())
}

#[allow(deprecated, reason = "the protocol's old field has to be given")]
fn document_symbol(file: &SourceFile, symbol: &Symbol) -> lsp::DocumentSymbol {
    lsp::DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.signature.clone()),
        kind: kinds(symbol.kind).1,
        range: range_of(file, &symbol.extent),
        selection_range: range_of(file, &symbol.span),
        tags: None,
        deprecated: None,
        children: None,
    }
}

pub fn workspace_symbols(
    workspace: &Workspace,
    request: lsp::WorkspaceSymbolParams,
) -> Option<lsp::WorkspaceSymbolResponse> {
    let query = request.query.to_lowercase();
    let all = workspace.analyses().iter().flat_map(|analysis| analysis.project_symbols());
    let found =
        all.filter(|(symbol, _)| symbol.name.to_lowercase().contains(&query)).filter_map(|(symbol, location)| {
            let location = lsp::OneOf::Left(workspace.location(&location)?);
            let (name, kind) = (symbol.name.clone(), kinds(symbol.kind).1);
            Some(lsp::WorkspaceSymbol { name, kind, location, tags: None, container_name: None, data: None })
        });
    Some(lsp::WorkspaceSymbolResponse::Nested(found.collect()))
}

/// The problems of each file, by its URI. Every open document has an entry.
pub fn diagnostics(workspace: &Workspace) -> BTreeMap<String, Vec<lsp::Diagnostic>> {
    let mut by_file: BTreeMap<_, _> = workspace.documents.keys().map(|uri| (uri.clone(), Vec::new())).collect();
    let programs = workspace.analyses().iter().filter(|analysis| !workspace.is_library_copy(analysis.origin()));
    for problem in programs.flat_map(|analysis| analysis.problems()) {
        let Some(location) = workspace.location(&problem.location) else { continue };
        let diagnostic = diagnostic(workspace, problem, location.range);

        // Two programs may include the same file.
        let known = by_file.entry(location.uri.as_str().to_owned()).or_default();
        if !known.contains(&diagnostic) {
            known.push(diagnostic);
        }
    }
    by_file
}

fn diagnostic(workspace: &Workspace, problem: &Problem, range: lsp::Range) -> lsp::Diagnostic {
    let related = problem.related.iter().filter_map(|(place, label)| {
        Some(lsp::DiagnosticRelatedInformation { location: workspace.location(place)?, message: label.clone() })
    });
    lsp::Diagnostic {
        range,
        severity: Some(match problem.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
        }),
        source: Some("cartwheel".to_owned()),
        message: problem.help.iter().fold(problem.message.clone(), |message, help| format!("{message}\n{help}")),
        related_information: Some(related.collect()),
        ..Default::default()
    }
}

fn kinds(kind: SymbolKind) -> (lsp::CompletionItemKind, lsp::SymbolKind) {
    use lsp::{CompletionItemKind as Item, SymbolKind as Outlined};
    match kind {
        SymbolKind::Function | SymbolKind::Macro => (Item::FUNCTION, Outlined::FUNCTION),
        SymbolKind::Label => (Item::REFERENCE, Outlined::KEY),
        SymbolKind::Constant => (Item::CONSTANT, Outlined::CONSTANT),
        SymbolKind::Variable | SymbolKind::Parameter => (Item::VARIABLE, Outlined::VARIABLE),
        SymbolKind::Data => (Item::VALUE, Outlined::ARRAY),
        SymbolKind::Asset | SymbolKind::File => (Item::FILE, Outlined::FILE),
        _ => (Item::KEYWORD, Outlined::OPERATOR),
    }
}
