//! g1's part of the assembler: run-time expressions, blocks, procedures and data.
//!
//! The front end parses the source and expands it. Each statement that reaches us has its expressions turned into
//! [terms](terms), which are lowered to plain instructions whose operands are constant terms. Linking then places data
//! in memory and works those out. So one pass is enough, unless the expansion itself needed to know
//! [something early](guesses).

#![forbid(unsafe_code)]

mod blocks;
mod data;
mod debug;
mod declarations;
mod evaluate;
mod font;
mod guesses;
mod library;
mod link;
mod lower;
mod memory_map;
mod procedures;
mod resolve;
mod statements;
mod storage;
mod symbols;
mod syntax;
mod target;
mod terms;

use cartwheel_assembler::{Expr, Parsed, Span};
use cartwheel_source::{Diagnostics, Files, Place, SourceFile};

use self::blocks::Block;
use self::guesses::{Guesses, Hindsight};
pub use self::library::{LIBRARY, part_with as library_part_with};
use self::lower::Code;
pub use self::memory_map::{MemoryMap, Region, RegionKind};
use self::procedures::Procedures;
use self::resolve::Resolving;
use self::storage::Storage;
use self::symbols::Symbols;
pub use self::syntax::{DIRECTIVES, KEYWORDS};
use self::terms::{Term, Terms};
use crate::Program;

/// Data that is placed in memory for the source, which knows it by name.
#[derive(Clone, Debug, Default)]
pub struct Asset {
    /// The source writes this for the asset's address.
    pub name: String,
    /// Its contents.
    pub words: Vec<i32>,
    /// Such as `("width", 16)`, for which the source writes `name.width`. `length` defaults to the count of words.
    pub constants: Vec<(String, i32)>,
    /// Where it was declared, for messages.
    pub place: Option<Place>,
}

/// What goes into a program beside its source.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The `.g1d` file.
    pub data: Option<SourceFile>,
    /// Placed after `#memory`, which grows to hold them.
    pub assets: Vec<Asset>,
}

/// What the assembler makes.
#[derive(Clone, Debug)]
pub struct Assembly {
    /// The program.
    pub program: Program,
    /// Where its data and variables lie.
    pub memory_map: MemoryMap,
}

/// Assembles a program, giving it with the warnings, or else every error.
pub fn assemble(
    source: &SourceFile,
    files: &dyn Files,
    options: &Options,
) -> Result<(Assembly, Diagnostics), Diagnostics> {
    let mut parsed = Parsed::new::<Assembler>(source, files);
    if let Some(data) = &options.data {
        parsed.append(data, data::read_file_entry);
    }
    let mut span_of = |asset: &Asset| asset.place.as_ref().map_or(Span::NOWHERE, |place| parsed.span_of(place));
    let assets: Vec<_> = options.assets.iter().map(|asset| (asset, span_of(asset))).collect();

    let mut assembler = Assembler::new(&assets, Hindsight::default());
    let warnings = parsed.assemble(&mut assembler)?.warnings;
    Ok((assembler.linked.expect("a pass without an error has linked"), warnings))
}

/// What one pass has made so far.
struct Assembler<'a> {
    /// Each with where it is declared.
    assets: &'a [(&'a Asset, Span)],
    terms: Terms,
    resolving: Resolving,
    symbols: Symbols,
    /// The values given for [`SETTINGS`](crate::program::SETTINGS).
    settings: [Term; 4],
    code: Code,
    storage: Storage,
    blocks: Vec<Block>,
    procedures: Procedures,
    /// The `if` after the statement that comes next.
    guard: Option<Expr>,
    guesses: Guesses,
    hindsight: Hindsight,
    linked: Option<Assembly>,
}

impl<'a> Assembler<'a> {
    fn new(assets: &'a [(&'a Asset, Span)], hindsight: Hindsight) -> Self {
        let mut terms = Terms::default();
        Self {
            assets,
            settings: crate::program::SETTINGS.map(|setting| terms.number(setting.default as i32)),
            terms,
            resolving: Resolving::default(),
            symbols: Symbols::default(),
            code: Code::default(),
            storage: Storage::default(),
            blocks: Vec::new(),
            procedures: Procedures::default(),
            guard: None,
            guesses: Guesses::default(),
            hindsight,
            linked: None,
        }
    }
}
