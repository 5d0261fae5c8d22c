//! What could be meant by a word that is not finished.

use std::collections::HashSet;
use std::ops::Range;

use crate::hover::summary;
use crate::lines::Token;
use crate::view::{View, Visible};
use crate::{Language, Symbol, SymbolKind, built_in};

/// More than anyone looks through. The list is marked as cut short.
const MOST_ITEMS: usize = 1000;

/// The ways to finish a word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The bytes that are typed already, in whose place an item's name goes.
    pub replaced: Range<usize>,
    /// Those whose names begin with what is typed, in any letter case. The nearest scopes come first.
    pub items: Vec<Completion>,
    /// Whether there are more than these.
    pub is_cut_short: bool,
}

/// One way to finish a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// Its name is the text to put in.
    pub symbol: Symbol,
    /// For a name of the library, the line that the file lacks, such as `#include <text>`, and the offset of the
    /// line's start at which that is best put in.
    pub include: Option<(String, usize)>,
}

impl View<'_> {
    pub fn completions(&self) -> Completions {
        let is_open = |token: &&Token| token.start < self.offset && self.offset <= token.end();
        let typed = self.line.tokens.iter().find(is_open).copied();
        if self.line.comment.is_some_and(|comment| comment.start < self.offset) {
            return Completions::default();
        } else if let Some(completions) = self.include_completions() {
            return completions;
        }
        match typed {
            Some(word) if word.is_name() || word.is_directive() || word.is(".") => self.name_completions(word.start),
            Some(token) if token.is_quoted() || token.text.starts_with(|c: char| c.is_ascii_digit()) => {
                Completions::default()
            }
            _ => self.name_completions(self.offset),
        }
    }

    fn name_completions(&self, start: usize) -> Completions {
        let typed = &self.text[start..self.offset];
        let is_assembly = self.language() != Language::Mlg1;
        let is_first = self.line.statement().first().is_none_or(|first| first.start >= start);
        let fits = |it: &Visible| match it.symbol.kind {
            // The name that is being typed in its own declaration is no help.
            _ if it.symbol.span.start == start && it.file.is_some_and(|file| file.path == self.file.path) => false,
            SymbolKind::Directive | SymbolKind::Instruction | SymbolKind::Macro => is_first,
            SymbolKind::Keyword if is_assembly => is_first || matches!(&*it.symbol.name, "if" | "in" | "step"),
            _ => true,
        };

        let include_at = self.place_for_include();
        let offer = |visible: Visible| {
            let include = visible.missing_part.map(|part| (self.language().include_line(part), include_at));
            let is_past_name = typed.strip_prefix(&visible.symbol.name).is_some_and(|rest| rest.starts_with('.'));
            let properties = visible.symbol.properties.iter().filter(|_| is_past_name);
            let own = begins_with(&visible.symbol.name, typed).then(|| visible.symbol.clone());
            let symbols: Vec<Symbol> =
                own.into_iter().chain(properties.map(|it| visible.symbol.property(it))).collect();
            symbols.into_iter().map(move |symbol| Completion { symbol, include: include.clone() })
        };
        self.gather(start, self.visible().filter(fits).flat_map(offer))
    }

    /// Keeps the first offer of each name that fits what is typed from `start` on.
    fn gather(&self, start: usize, offers: impl Iterator<Item = Completion>) -> Completions {
        let typed = &self.text[start..self.offset];
        let mut seen = HashSet::new();
        let is_new =
            |offer: &Completion| begins_with(&offer.symbol.name, typed) && seen.insert(offer.symbol.name.clone());
        let mut items: Vec<Completion> = offers.filter(is_new).take(MOST_ITEMS + 1).collect();

        let is_cut_short = items.len() > MOST_ITEMS;
        items.truncate(MOST_ITEMS);
        items.sort_by_key(|item| !item.symbol.name.starts_with(typed));
        Completions { replaced: start..self.offset, items, is_cut_short }
    }

    /// The start of the line after the last include above this one, or else after the comment that opens the file.
    fn place_for_include(&self) -> usize {
        let above = self.file.outline.includes.iter().rfind(|include| include.span.end < self.line.span.start);
        let Some(last) = above else {
            let lines = self.text[..self.line.span.start].split_inclusive('\n');
            let is_preamble = |line: &&str| line.starts_with(self.language().comment_prefix());
            let length: usize = lines.take_while(is_preamble).map(str::len).sum();
            // A comment with no empty line after it describes what follows.
            return if self.text[length..self.line.span.start].starts_with('\n') { length + 1 } else { 0 };
        };
        self.text[last.span.end..].find('\n').map_or(0, |end| last.span.end + end + 1)
    }

    /// The library's parts and the files nearby, if the path of an include is being typed.
    fn include_completions(&self) -> Option<Completions> {
        let [word, opening, ..] = self.line.statement() else { return None };
        let start = opening.start + 1;
        let is_path = (opening.is_quoted() || opening.is("<")) && start <= self.offset;
        if !is_path || !(word.is("#include") || word.is("include")) {
            return None;
        }

        let typed = &self.text[start..self.offset];
        let parts = |language, [before, after]: [&str; 2]| {
            let part = |(name, file): &(&str, _)| Symbol {
                help: summary(file),
                ..Symbol::new([before, name, after].concat(), SymbolKind::File, 0..0)
            };
            built_in::library(language).iter().map(part).collect::<Vec<_>>()
        };
        let symbols = match self.language() {
            language if opening.is("<") => parts(language, ["", ""]),
            Language::Mlg1 => {
                [self.files_at(typed), parts(Language::Mlg1, ["", ""]), parts(Language::G1, ["<", ">"])].concat()
            }
            _ => self.files_at(typed),
        };
        Some(self.gather(start, symbols.into_iter().map(|symbol| Completion { symbol, include: None })))
    }

    /// The sources and folders in the folder that a path has reached, as this file would name them.
    fn files_at(&self, typed: &str) -> Vec<Symbol> {
        let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
        let Some(own) = &self.file.path else { return Vec::new() };
        let entries = own.with_file_name("").join(folder).read_dir().into_iter().flatten().flatten().take(MOST_ITEMS);

        let spelling = |entry: std::fs::DirEntry| {
            let (path, name) = (entry.path(), entry.file_name().into_string().ok()?);
            let is_source = Language::of(&path, "").is_some_and(|it| it.machine() == self.language().machine());
            match name.strip_suffix(".mlg1").unwrap_or(&name) {
                _ if name.starts_with('.') || path == *own => None,
                name if path.is_dir() => Some(format!("{folder}{name}/")),
                name => is_source.then(|| format!("{folder}{name}")),
            }
        };
        let mut names: Vec<String> = entries.filter_map(spelling).collect();
        names.sort();
        names.into_iter().map(|name| Symbol::new(name, SymbolKind::File, 0..0)).collect()
    }
}

fn begins_with(name: &str, typed: &str) -> bool {
    name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
}
