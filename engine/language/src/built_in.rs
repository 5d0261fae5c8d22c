//! The words of each language, and its library.

use std::sync::LazyLock;

use cartwheel_source::SourceFile;

use crate::index::File;
use crate::{Language, Symbol, SymbolKind};

/// Reads one of the files in `help`. A line is a heading such as `[keyword]`, or `HOW IT IS WRITTEN :: what it does`.
fn read_help(text: &str) -> Vec<Symbol> {
    let mut kind = SymbolKind::Keyword;
    let mut symbols = Vec::new();
    for line in text.lines() {
        match line {
            "[instruction]" => kind = SymbolKind::Instruction,
            "[keyword]" => kind = SymbolKind::Keyword,
            "[directive]" => kind = SymbolKind::Directive,
            "[constant]" => kind = SymbolKind::Constant,
            "[variable]" => kind = SymbolKind::Variable,
            _ => {}
        }
        let Some((signature, help)) = line.split_once(" :: ") else { continue };
        let mut words = signature.split([' ', ',']).filter(|word| !word.is_empty()).map(str::to_owned);
        let symbol = Symbol::new(words.next().unwrap_or_default(), kind, 0..0);
        let parameters = if kind == SymbolKind::Instruction { words.collect() } else { Vec::new() };
        symbols.push(Symbol { signature: signature.to_owned(), help: help.to_owned(), parameters, ..symbol });
    }
    symbols
}

fn function(name: &str, parameters: &[&str], help: &str) -> Symbol {
    Symbol {
        signature: format!("{name}({})", parameters.join(", ")),
        parameters: parameters.iter().map(|&parameter| parameter.to_owned()).collect(),
        help: help.to_owned(),
        ..Symbol::new(name, SymbolKind::Function, 0..0)
    }
}

fn of_assembler(own_help: &str) -> Vec<Symbol> {
    let functions = cartwheel_assembler::FUNCTIONS.map(|it| function(it.name, it.parameters, it.help));
    [read_help(own_help), read_help(include_str!("help/assembler.txt")), functions.into()].concat()
}

fn of_mlg1() -> Vec<Symbol> {
    let functions = cartwheel_mlg1::BUILTIN_FUNCTIONS.iter().map(|it| function(it.name, it.parameters, it.help));
    let values = cartwheel_mlg1::BUILTIN_VALUES.iter();
    let values =
        values.map(|it| Symbol { help: it.help.to_owned(), ..Symbol::new(it.name, SymbolKind::Variable, 0..0) });
    functions.chain(values).chain(read_help(include_str!("help/mlg1.txt"))).collect()
}

/// The names that need no definition.
pub(crate) fn words(language: Language) -> &'static [Symbol] {
    static G1: LazyLock<Vec<Symbol>> = LazyLock::new(|| of_assembler(include_str!("help/g1.txt")));
    static BPF: LazyLock<Vec<Symbol>> = LazyLock::new(|| of_assembler(include_str!("help/bpf.txt")));
    static BBJ: LazyLock<Vec<Symbol>> = LazyLock::new(|| of_assembler(include_str!("help/bytebytejump.txt")));
    static MLG1: LazyLock<Vec<Symbol>> = LazyLock::new(of_mlg1);
    match language {
        Language::G1 => &G1,
        Language::Bpf => &BPF,
        Language::ByteByteJump => &BBJ,
        Language::Mlg1 => &MLG1,
        Language::Ibniz => &[],
    }
}

/// The parts of a language's library, each with the name that includes it.
pub(crate) fn library(language: Language) -> &'static [(&'static str, File)] {
    static G1: LazyLock<Vec<(&str, File)>> = LazyLock::new(|| {
        let help = read_help(include_str!("help/g1-library.txt"));
        cartwheel_g1::LIBRARY.iter().map(|&(name, text)| (name, g1_part(name, text, &help))).collect()
    });
    static MLG1: LazyLock<Vec<(&str, File)>> = LazyLock::new(|| {
        let module = |name| Some((name, File::new(None, cartwheel_mlg1::library_module(name)?, Language::Mlg1)));
        cartwheel_mlg1::library_modules().filter_map(module).collect()
    });
    match language {
        Language::G1 => &G1,
        Language::Mlg1 => &MLG1,
        _ => &[],
    }
}

/// A released part cannot gain comments, as its lines are in programs' hashes. So some of its help stands apart.
fn g1_part(name: &str, text: &str, help: &[Symbol]) -> File {
    let mut part = File::new(None, SourceFile::new(format!("<{name}>"), text), Language::G1);
    for symbol in part.outline.symbols.iter_mut().filter(|symbol| symbol.scope.is_none()) {
        if let Some(described) = help.iter().find(|described| described.name == symbol.name) {
            symbol.help.clone_from(&described.help);
        }
    }
    part
}

/// The part of a library that an include in a source of this language means.
pub(crate) fn library_part(language: Language, written: &str) -> Option<&'static File> {
    let (language, name) = match (language, written.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'))) {
        (Language::G1 | Language::Mlg1, Some(name)) => (Language::G1, name),
        (Language::Mlg1, None) => (language, written),
        _ => return None,
    };
    library(language).iter().find(|(known, _)| *known == name).map(|(_, part)| part)
}
