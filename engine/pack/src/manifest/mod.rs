//! `cartridge.toml`.

mod assets;
mod editor;
mod reader;
mod saved;
mod schema;

use std::ops::Range;

use cartwheel_cartridge::Info;
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};
use toml_edit::Document;

pub use assets::Asset;
pub use editor::{AssetEntry, Field, ManifestEditor};
pub use saved::SavedName;
pub use schema::{AssetOption, AssetType, MIDI_EXTENSIONS, Medium, OptionShape, OptionValue};

/// The name of the file that makes a folder a project.
pub const MANIFEST_NAME: &str = "cartridge.toml";

const MAX_MANIFEST_BYTES: usize = 1 << 20;

/// A manifest without mistakes.
pub struct Manifest {
    pub file: SourceFile,
    /// The title is empty where the manifest has none.
    pub info: Info,
    pub entry: PathValue,
    pub label: Option<PathValue>,
    pub assets: Vec<Asset>,
    pub id: Option<String>,
    pub saved: Vec<SavedName>,
    pub warnings: Diagnostics,
}

/// A path, and where the manifest gives it.
#[derive(Clone)]
pub struct PathValue {
    pub path: String,
    pub span: Range<usize>,
}

impl Manifest {
    /// Reads a manifest, reporting every mistake.
    pub fn parse(bytes: &[u8]) -> Result<Self, Diagnostics> {
        let (file, document) = parse_toml(bytes)?;
        let mut manifest = reader::read(&file, document.as_table())?;
        // UTF-16 has zeros. Any other old code page looks like Windows-1252, so text for players may be misread.
        let is_guessed = str::from_utf8(bytes).is_err() && !bytes.contains(&0);
        let mut texts = document.iter().filter_map(|(_, item)| item.as_str().zip(item.span()));
        if let Some((_, span)) = texts.find(|(text, _)| is_guessed && !text.is_ascii()) {
            let warning = Diagnostic::warning("the manifest is not UTF-8, so this is read as Windows-1252");
            manifest.warnings.push(warning.at(&file, span).help("if it looks wrong, save the file as UTF-8"));
        }
        Ok(manifest)
    }
}

fn parse_toml(bytes: &[u8]) -> Result<(SourceFile, Document<String>), Diagnostic> {
    if bytes.len() > MAX_MANIFEST_BYTES {
        let limit = MAX_MANIFEST_BYTES >> 20;
        return Err(Diagnostic::error(format!("{MANIFEST_NAME} is larger than the limit of {limit} MiB")));
    }
    let file = SourceFile::decode(MANIFEST_NAME, bytes);
    match Document::parse(file.text().to_owned()) {
        Ok(document) => Ok((file, document)),
        Err(error) => {
            let span = error.span().unwrap_or_default();
            let has_backslash = file.text()[file.line_span(file.line_of(span.start))].contains('\\');
            let problem = Diagnostic::error(error.message().trim()).at(&file, span);
            Err(if has_backslash {
                problem.help("in TOML a path with backslashes needs single quotes: 'art\\hero.png'")
            } else {
                problem
            })
        }
    }
}
