//! What a source defines, for editors.

use std::ops::Range;

use cartwheel_source::SourceFile;

use crate::limits;
use crate::report::Report;
use crate::syntax::parse;
use crate::syntax::tree::{Declaration, Function, Item, Name, Shape};

/// The definitions and includes of one file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    /// In the order of the source, each function before its own names.
    pub definitions: Vec<Definition>,
    /// In the order of the source.
    pub includes: Vec<Include>,
}

/// An `include`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Include {
    /// What stands between the quotes. `<NAME>` and `NAME.g1` are assembly; [`find_include`](crate::find_include)
    /// finds any other.
    pub path: String,
    /// The bytes of the quoted path.
    pub span: Range<usize>,
}

/// What kind of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    /// A `fn`.
    Function,
    /// A `define`.
    Constant,
    /// A `$NAME img "PATH"`.
    File,
    /// A `global` or a `let` of one value.
    Variable,
    /// A `global` or a `let` with brackets.
    Array,
    /// A function's parameter.
    Parameter,
}

/// A name that a source defines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The name.
    pub name: String,
    /// What it stands for.
    pub kind: DefinitionKind,
    /// The bytes of the name where it is defined.
    pub span: Range<usize>,
    /// For a function, the bytes from its name to its closing brace. Otherwise the same as [`Self::span`].
    pub extent: Range<usize>,
    /// For a parameter or a `let`, the extent of its function. All other names are known everywhere.
    pub scope: Option<Range<usize>>,
    /// A function's parameters.
    pub parameters: Vec<String>,
    /// The comment lines just above it, or else the comment that ends its line, without their slashes.
    pub help: String,
}

/// Lists what a file defines, as far as it can be read. Its includes are not followed.
///
/// ```
/// use cartwheel_source::SourceFile;
///
/// let source = SourceFile::new("main.mlg1", "// Twice as much.\nfn double(n) {\n    return n *");
/// let double = &cartwheel_mlg1::outline(&source).definitions[0];
/// assert_eq!((double.name.as_str(), double.help.as_str()), ("double", "Twice as much."));
/// assert_eq!(double.parameters, ["n"]);
/// ```
pub fn outline(file: &SourceFile) -> Outline {
    let mut outliner = Outliner { file, outline: Outline::default() };
    if file.text().len() > limits::SOURCE_BYTES {
        return outliner.outline;
    }

    for item in &parse(file, &mut Report::default()).items {
        match item {
            Item::Setting { .. } => {}
            Item::Include(path) => {
                outliner.outline.includes.push(Include { path: path.text.clone(), span: path.at.range() });
            }
            Item::File { name, .. } => outliner.add(name, DefinitionKind::File, None),
            Item::Define { name, .. } => outliner.add(name, DefinitionKind::Constant, None),
            Item::Global(declaration) => outliner.add(&declaration.name, kind_of(declaration), None),
            Item::Function(function) => outliner.add_function(function),
        }
    }
    outliner.outline
}

struct Outliner<'a> {
    file: &'a SourceFile,
    outline: Outline,
}

impl Outliner<'_> {
    fn definition(&self, name: &Name, kind: DefinitionKind, scope: Option<Range<usize>>) -> Definition {
        let span = name.at.range();
        let help = if kind == DefinitionKind::Parameter { String::new() } else { self.comment_at(span.start) };
        Definition { name: name.text.clone(), kind, extent: span.clone(), span, scope, parameters: Vec::new(), help }
    }

    fn add(&mut self, name: &Name, kind: DefinitionKind, scope: Option<Range<usize>>) {
        self.outline.definitions.push(self.definition(name, kind, scope));
    }

    fn add_function(&mut self, function: &Function) {
        let extent = function.name.at.to(function.end).range();
        let parameters = function.parameters.iter().map(|parameter| parameter.text.clone()).collect();
        let definition = self.definition(&function.name, DefinitionKind::Function, None);
        self.outline.definitions.push(Definition { extent: extent.clone(), parameters, ..definition });

        for parameter in &function.parameters {
            self.add(parameter, DefinitionKind::Parameter, Some(extent.clone()));
        }
        for declaration in function.declarations() {
            self.add(&declaration.name, kind_of(declaration), (!declaration.is_global).then(|| extent.clone()));
        }
    }

    fn comment_at(&self, offset: usize) -> String {
        /// Bounds the work where many names share a line.
        const MOST_LINES: usize = 40;
        const LONGEST_LINE: usize = 400;

        let line = self.file.line_of(offset);
        let text_of =
            |line: usize| Some(&self.file.text()[self.file.line_span(line)]).filter(|text| text.len() <= LONGEST_LINE);
        let above = (1..line).rev().take(MOST_LINES).map_while(|line| text_of(line)?.trim_start().strip_prefix("//"));
        let mut lines: Vec<&str> = above.map(str::trim).collect();
        lines.reverse();

        let after = text_of(line).and_then(|text| text.rsplit_once("//")).map(|(_, comment)| comment.trim());
        match after.filter(|comment| lines.is_empty() && !comment.contains('"')) {
            Some(comment) => comment.to_owned(),
            None => lines.join("\n"),
        }
    }
}

fn kind_of(declaration: &Declaration) -> DefinitionKind {
    match declaration.shape {
        Shape::Single(_) => DefinitionKind::Variable,
        Shape::Array { .. } => DefinitionKind::Array,
    }
}
