//! The names that can be seen from one place in a file.

use std::path::Path;

use cartwheel_source::SourceFile;

use crate::analysis::real_path;
use crate::index::File;
use crate::lines::{Line, Token};
use crate::outline::Include;
use crate::{Analysis, Language, Location, Symbol, SymbolKind, built_in};

/// A file's text as it is now, set among the other files as they were analysed.
pub(crate) struct View<'a> {
    pub analysis: &'a Analysis,
    pub file: File,
    pub text: &'a str,
    pub offset: usize,
    /// The line that holds the offset.
    pub line: Line<'a>,
}

/// A name, and where it comes from.
#[derive(Clone, Copy)]
pub(crate) struct Visible<'a> {
    pub symbol: &'a Symbol,
    /// `None` for a built-in name.
    pub file: Option<&'a File>,
    /// The part of the library that has to be included before it can be used.
    pub missing_part: Option<&'static str>,
}

impl<'a> View<'a> {
    pub fn new(analysis: &'a Analysis, path: &Path, text: &'a str, offset: usize) -> Option<Self> {
        let (language, path) = (analysis.language_of(path, text)?, real_path(path));
        let source = SourceFile::new(path.to_string_lossy(), text);
        let offset = text.floor_char_boundary(offset);
        let file = File::new(Some(path), source, language);
        Some(Self { analysis, file, text, offset, line: Line::at(text, offset, language) })
    }

    pub fn language(&self) -> Language {
        self.file.language
    }

    /// Every name that could be meant here. Of two with the same spelling, the first hides the second.
    pub fn visible(&self) -> impl Iterator<Item = Visible<'_>> {
        let is_in_scope = |symbol: &&Symbol| {
            symbol.scope.as_ref().is_some_and(|scope| (scope.start..=scope.end).contains(&self.offset))
        };
        let mut locals: Vec<&Symbol> = self.file.outline.symbols.iter().filter(is_in_scope).collect();
        locals.sort_by_key(|symbol| symbol.scope.as_ref().map(ExactSizeIterator::len));
        let locals = locals.into_iter().map(|symbol| Visible { symbol, file: Some(&self.file), missing_part: None });

        let built_in = built_in::words(self.language()).iter();
        let built_in = built_in.map(|symbol| Visible { symbol, file: None, missing_part: None });
        let library = built_in::library(self.language()).iter().flat_map(|(name, part)| {
            let is_included = self.file.outline.includes.iter().any(|it| it.path.trim_matches(['<', '>']) == *name);
            globals_of(part, (!is_included).then_some(name))
        });
        locals.chain(self.program_files().flat_map(|file| globals_of(file, None))).chain(built_in).chain(library)
    }

    /// This file, and the others whose names it can use. mlg1 sees those of assembly, but not the other way round.
    fn program_files(&self) -> impl Iterator<Item = &File> {
        let language = self.language();
        let others = self.analysis.index.files.iter().filter(|other| other.path != self.file.path);
        let others = others.filter(move |other| other.language == language || language == Language::Mlg1);
        std::iter::once(&self.file).chain(others).chain(&self.analysis.assets)
    }

    /// What a word on this line means, and the file that defines it.
    pub fn meaning(&self, word: Token) -> Option<(Symbol, Visible<'_>)> {
        let name = word.text.trim_end_matches('.');
        let is_case_free = |symbol: &Symbol| symbol.ignores_case() && self.language() != Language::Mlg1;
        let is_spelt = |it: &Visible| it.symbol.name == name || is_case_free(it.symbol) && word.is(&it.symbol.name);

        // A variable may be called `line`, and a label like a procedure.
        let is_command = self.begins_statement(word) && !self.is_followed_by(word, &["=", "[", "+", "*", "/"]);
        let is_call = self.is_followed_by(word, &["("]);
        let fits = |it: &Visible| match it.symbol.kind {
            _ if it.symbol.span == word.span() && it.file.is_some_and(|file| file.path == self.file.path) => true,
            SymbolKind::Function => is_call,
            SymbolKind::Instruction | SymbolKind::Keyword | SymbolKind::Macro | SymbolKind::Directive => is_command,
            _ => !is_call && !is_command,
        };
        let candidates: Vec<Visible> = self.visible().filter(is_spelt).collect();
        let found = candidates.iter().copied().find(fits).or(candidates.first().copied());
        found.map(|it| (it.symbol.clone(), it)).or_else(|| self.dotted(name))
    }

    /// The meaning of `table.length`, `procedure.variable` or `label.local`.
    fn dotted(&self, name: &str) -> Option<(Symbol, Visible<'_>)> {
        let (owner, last) = name.rsplit_once('.')?;
        if let Some(table) = self.visible().find(|it| it.symbol.name == owner && it.symbol.properties.contains(&last)) {
            return Some((table.symbol.property(last), table));
        }
        let is_meant = |it: &&Symbol| it.owner.as_deref() == Some(owner) && it.name.trim_start_matches('.') == last;
        self.program_files().find_map(|file| {
            let symbol = file.outline.symbols.iter().find(is_meant)?;
            Some((symbol.clone(), Visible { symbol, file: Some(file), missing_part: None }))
        })
    }

    /// Whether nothing but labels stands before a word.
    pub fn begins_statement(&self, word: Token) -> bool {
        self.language() != Language::Mlg1 && self.line.statement().first().is_some_and(|it| it.start == word.start)
    }

    fn is_followed_by(&self, word: Token, signs: &[&str]) -> bool {
        let rest = &self.text[word.end()..self.line.span.end];
        signs.iter().any(|&sign| if matches!(sign, "(" | "[") { rest } else { rest.trim_start() }.starts_with(sign))
    }

    /// The include whose path is at the offset, and the file that it means.
    pub fn included(&self) -> Option<(&Include, File)> {
        let includes = &self.file.outline.includes;
        let include = includes.iter().find(|it| (it.span.start..=it.span.end).contains(&self.offset))?;
        Some((include, self.file.included(&include.path, &self.analysis.unsaved)?))
    }

    pub fn definition(&self) -> Option<Location> {
        if let Some((_, file)) = self.included() {
            return Some(file.location(0..0));
        }
        let (symbol, source) = self.meaning(self.line.word_at(self.offset)?)?;
        Some(source.file?.location(symbol.span))
    }
}

fn globals_of<'a>(file: &'a File, missing_part: Option<&'static str>) -> impl Iterator<Item = Visible<'a>> {
    let globals = file.outline.symbols.iter().filter(|symbol| symbol.scope.is_none());
    globals.map(move |symbol| Visible { symbol, file: Some(file), missing_part })
}
