//! The assembler.
//!
//! One pass reads the source and lowers it to plain instructions whose operands are constant
//! expressions. Linking then places data in memory and works those expressions out.

#![forbid(unsafe_code)]

mod blocks;
mod cursor;
mod data;
mod directives;
mod evaluate;
mod expansion;
mod expressions;
mod library;
mod link;
mod lower;
mod memory_map;
mod procedures;
mod report;
mod statements;
mod storage;
mod symbols;
mod tree;

use cartwheel_source::{Diagnostics, Files, Place, SourceFile};

use self::blocks::Block;
pub use self::directives::DIRECTIVES;
use self::expansion::Expansions;
use self::lower::Code;
pub use self::memory_map::{MemoryMap, Region, RegionKind};
use self::procedures::Procedures;
use self::report::Report;
pub use self::statements::KEYWORDS;
use self::storage::Storage;
use self::symbols::Symbols;
use self::tree::{Expr, Tree};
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
    let mut assembler = Assembler::new(files);
    assembler.read_file(source);
    assembler.close_blocks();
    let code_files = assembler.report.files.len();
    if let Some(data) = &options.data {
        assembler.read_data_file(data);
    }
    options.assets.iter().for_each(|asset| assembler.add_asset(asset));
    assembler.link(code_files)
}

struct Assembler<'a> {
    files: &'a dyn Files,
    /// The size of all files read through `files`.
    bytes_read: usize,
    report: Report,
    tree: Tree,
    symbols: Symbols,
    /// The values given for [`SETTINGS`](crate::program::SETTINGS).
    settings: [Expr; 4],
    code: Code,
    storage: Storage,
    blocks: Vec<Block>,
    procedures: Procedures,
    expansions: Expansions,
}

impl<'a> Assembler<'a> {
    fn new(files: &'a dyn Files) -> Self {
        let mut tree = Tree::default();
        Self {
            files,
            bytes_read: 0,
            report: Report::default(),
            settings: crate::program::SETTINGS.map(|setting| tree.number(setting.default as i32)),
            tree,
            symbols: Symbols::default(),
            code: Code::default(),
            storage: Storage::default(),
            blocks: Vec::new(),
            procedures: Procedures::default(),
            expansions: Expansions::default(),
        }
    }
}
