//! A manifest's `[assets]`.

use std::collections::BTreeMap;
use std::ops::Range;

use cartwheel_cartridge::MachineKind;
use cartwheel_source::Diagnostic;

use super::reader::{Checker, Entry, entries};
use super::{AssetOption, AssetType, OptionValue, PathValue};
use crate::machines::{advice, asset_types, default_type};

const MAX_ASSETS: usize = 4096;

/// An asset whose type and options suit its machine.
pub struct Asset {
    pub name: String,
    /// Where the manifest has its name.
    pub span: Range<usize>,
    pub file: PathValue,
    pub kind: &'static AssetType,
    /// False where the type was taken from the file's extension.
    pub is_type_chosen: bool,
    options: BTreeMap<&'static str, OptionValue>,
}

impl Asset {
    /// An asset with no option set.
    pub fn plain(name: &str, file: PathValue, kind: &'static AssetType) -> Self {
        Self {
            name: name.to_owned(),
            span: file.span.clone(),
            file,
            kind,
            is_type_chosen: true,
            options: BTreeMap::new(),
        }
    }

    pub fn flag(&self, option: &AssetOption) -> Option<bool> {
        if let Some(&OptionValue::Flag(flag)) = self.options.get(option.name) { Some(flag) } else { None }
    }

    pub fn number(&self, option: &AssetOption) -> Option<u32> {
        if let Some(&OptionValue::Number(number)) = self.options.get(option.name) { Some(number) } else { None }
    }

    pub fn pair(&self, option: &AssetOption) -> Option<(u32, u32)> {
        if let Some(&OptionValue::Pair(x, y)) = self.options.get(option.name) { Some((x, y)) } else { None }
    }

    pub fn colour(&self, option: &AssetOption) -> Option<[u8; 3]> {
        if let Some(&OptionValue::Colour(colour)) = self.options.get(option.name) { Some(colour) } else { None }
    }

    pub fn text(&self, option: &AssetOption) -> Option<&str> {
        if let Some(OptionValue::Text(text)) = self.options.get(option.name) { Some(text) } else { None }
    }
}

/// Whether every assembler takes this for a name.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub fn read(checker: &mut Checker<'_>, table: &Entry<'_>, machine: MachineKind) -> Vec<Asset> {
    let entries = checker.table(table);
    if let Some(first_extra) = entries.get(MAX_ASSETS) {
        let problem = Diagnostic::error(format!("there are more than the limit of {MAX_ASSETS} assets"));
        checker.report(first_extra.key_span.clone(), problem);
    }
    entries.iter().take(MAX_ASSETS).filter_map(|entry| read_asset(checker, entry, machine)).collect()
}

fn read_asset(checker: &mut Checker<'_>, entry: &Entry<'_>, machine: MachineKind) -> Option<Asset> {
    if !is_identifier(entry.key) {
        let problem = Diagnostic::error(format!("`{}` cannot be an asset's name", entry.key))
            .help("use letters, digits and `_`, and start with a letter");
        checker.report(entry.key_span.clone(), problem);
    }
    let keys = entry.item.as_table_like().map(entries);
    let find = |key| keys.iter().flatten().find(|entry| entry.key == key);
    let file = if keys.is_some() { find("file") } else { Some(entry) };
    if file.is_none() {
        checker.report(entry.key_span.clone(), Diagnostic::error(format!("the asset `{}` has no `file`", entry.key)));
    }
    let file = file.and_then(|file| checker.path(file));
    let kind = read_type(checker, find("type"), file.as_ref(), machine);

    let mut options = BTreeMap::new();
    // Without a type, a key is wrong only if no type has it.
    let kinds = kind.map_or(asset_types(machine), std::slice::from_ref);
    let known = || kinds.iter().flat_map(|kind| kind.options);
    for entry in keys.iter().flatten().filter(|entry| !matches!(entry.key, "file" | "type")) {
        if let Some(option) = known().find(|option| option.name == entry.key) {
            let value = entry.item.as_value().and_then(|value| option.shape.read(value));
            options.extend(checker.expect(entry, option.shape, value).map(|value| (option.name, value)));
        } else {
            let names: Vec<&str> = ["file", "type"].into_iter().chain(known().map(|option| option.name)).collect();
            let what = kind.map_or_else(|| "key".to_owned(), |kind| format!("{} key", kind.name));
            checker.unknown(entry.key_span.clone(), &what, entry.key, &names);
        }
    }

    let (name, span, is_type_chosen) = (entry.key.to_owned(), entry.key_span.clone(), find("type").is_some());
    Some(Asset { name, span, file: file?, kind: kind?, is_type_chosen, options })
}

fn read_type(
    checker: &mut Checker<'_>,
    written: Option<&Entry<'_>>,
    file: Option<&PathValue>,
    machine: MachineKind,
) -> Option<&'static AssetType> {
    let names: Vec<&str> = asset_types(machine).iter().map(|kind| kind.name).collect();
    let title = machine.spec().title;
    if let Some(entry) = written {
        let name = checker.text(entry)?;
        let kind = asset_types(machine).iter().find(|kind| kind.name.eq_ignore_ascii_case(name));
        if kind.is_none() {
            checker.unknown(entry.value_span(), &format!("{title} asset type"), name, &names);
        }
        return kind;
    }
    let file = file?;
    let kind = default_type(machine, &file.path);
    if kind.is_none() {
        let help = match advice(machine, &file.path) {
            Some(advice) if names.contains(&"raw") => format!("{advice}. `type = \"raw\"` takes its bytes as they are"),
            Some(advice) => advice,
            None => format!("give it a `type`, one of: {}", names.join(", ")),
        };
        let problem = Diagnostic::error(format!("{title} has no asset type for files like `{}`", file.path));
        checker.report(file.span.clone(), problem.help(help));
    }
    kind
}
