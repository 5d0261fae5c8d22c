//! The names that a manifest's assets give the source.

use std::path::Path;
use std::sync::Arc;

use cartwheel_cartridge::MachineKind;
use cartwheel_machine::Symbols;
use cartwheel_pack::{AssetEntry, ManifestEditor, Medium, Origin};
use toml_edit::{Document, DocumentMut};

use crate::analysis::{Unsaved, open_options, symbols_of};
use crate::index::{File, read_text};
use crate::outline::Outline;
use crate::project::entry_of;
use crate::{Language, Symbol, SymbolKind};

/// The manifest as a file that defines those names. `built` has the names of its program, if that could be built.
pub(crate) fn read(manifest: &Path, unsaved: &Unsaved, built: Option<&Symbols>) -> Option<File> {
    let source = read_text(manifest, unsaved)?;
    let editor = ManifestEditor::parse(source.text().as_bytes()).ok()?;
    let (machine, assets) = (editor.machine()?, editor.assets());
    let document = Document::parse(source.text()).ok()?;

    let needs_build = built.is_none() && machine == MachineKind::G1 && !assets.is_empty();
    let without_source = needs_build.then(|| build_without_source(manifest, source.text(), unsaved)).flatten();
    let built = built.or(without_source.as_deref());

    let mut symbols = Vec::new();
    for asset in &assets {
        let key = document.get("assets").and_then(|assets| assets.as_table_like()?.key(&asset.name));
        let mut symbol =
            Symbol::new(&asset.name, SymbolKind::Asset, key.and_then(|key| key.span()).unwrap_or_default());
        symbol.signature = format!("{} = {:?}", asset.name, asset.file);
        symbol.help =
            asset.kind.map(|kind| format!("An asset of the type `{}`. {}", kind.name, kind.help)).unwrap_or_default();

        let parts = match built {
            Some(built) => built_parts(&symbol, built),
            None => usual_properties(machine, asset).iter().map(|property| symbol.property(property)).collect(),
        };
        symbols.push(symbol);
        symbols.extend(parts);
    }
    let (path, outline) = (Some(manifest.to_owned()), Outline { symbols, includes: Vec::new() });
    Some(File { path, language: Language::of_machine(machine)?, outline, source: source.clone() })
}

/// A level's layers and a sprite's tags depend on their files, so only a build tells them. One with an empty program
/// tells them while the real one is broken.
fn build_without_source(manifest: &Path, text: &str, unsaved: &Unsaved) -> Option<Arc<Symbols>> {
    let entry = entry_of(manifest, unsaved)?;
    let mut document: DocumentMut = text.parse().ok()?;
    document.remove("saved");

    let empty = if entry.language == Language::Mlg1 { "fn tick() {}" } else { "tick:" };
    let mut unsaved = unsaved.clone();
    unsaved.extend([(entry.path?, empty.to_owned()), (manifest.to_owned(), document.to_string())]);
    symbols_of(&cartwheel_pack::open(&Origin::Path(manifest.to_owned()), &open_options(&unsaved)).ok()?)
}

/// The names that begin with an asset's and a dot.
fn built_parts(asset: &Symbol, built: &Symbols) -> Vec<Symbol> {
    let part = |name: &str| Some(asset.property(name.strip_prefix(&asset.name)?.strip_prefix('.')?));
    let tables =
        built.globals.iter().filter_map(|global| Some(Symbol { kind: SymbolKind::Asset, ..part(&global.name)? }));
    let constants = built
        .constants
        .iter()
        .filter_map(|(name, value)| Some(Symbol { signature: format!("{name} = {value}"), ..part(name)? }));
    tables.chain(constants).collect()
}

/// The properties that an asset has whatever is in its file.
fn usual_properties(machine: MachineKind, asset: &AssetEntry) -> &'static [&'static str] {
    let Some(kind) = asset.kind else { return &[] };
    match (machine, kind.name, kind.medium) {
        (MachineKind::Bpf, ..) => &["x", "y", "width", "height"],
        (MachineKind::BytePusher, "screen" | "sound", _) => &["count", "length"],
        (_, _, Medium::Image | Medium::TileMap) => &["width", "height", "length"],
        _ => &["length"],
    }
}
