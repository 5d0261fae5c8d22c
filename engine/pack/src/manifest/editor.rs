//! Changing a manifest while keeping the author's comments and order.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use cartwheel_cartridge::{MachineKind, PadButton};
use cartwheel_source::{Diagnostics, read_file, write_atomic};
use toml_edit::{DocumentMut, Item, Key, Table, TableLike, Value};

use super::assets::is_identifier;
use super::{AssetType, MANIFEST_NAME, OptionValue, parse_toml};
use crate::machines::default_type;
use crate::{asset_types, file_error};

/// A key of the manifest that holds one piece of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each is the key of the same name")]
pub enum Field {
    Title,
    Author,
    Version,
    Description,
    Licence,
    Machine,
    Entry,
    Label,
}

/// An asset as the manifest has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AssetEntry {
    /// The name by which the source refers to it.
    pub name: String,
    /// Its file, from the project's folder.
    pub file: String,
    /// Its type, written or implied; `None` where the machine has no such type.
    pub kind: Option<&'static AssetType>,
    /// Those of the type's options that are set to a valid value.
    pub options: BTreeMap<&'static str, OptionValue>,
}

/// A manifest being edited. It needs only to be valid TOML; `to_string` gives its text.
#[derive(Clone, Debug, Default)]
pub struct ManifestEditor(DocumentMut);

impl ManifestEditor {
    /// Reads a manifest's bytes.
    pub fn parse(bytes: &[u8]) -> Result<Self, Diagnostics> {
        Ok(Self(parse_toml(bytes)?.1.into_mut()))
    }

    /// Reads the manifest in a project's folder.
    pub fn open(project: &Path) -> Result<Self, Diagnostics> {
        let path = project.join(MANIFEST_NAME);
        Self::parse(&read_file(&path).map_err(|error| file_error("read", &path, error))?)
    }

    /// Replaces the manifest in a project's folder, atomically.
    pub fn save(&self, project: &Path) -> Result<(), Diagnostics> {
        let path = project.join(MANIFEST_NAME);
        write_atomic(&path, self.to_string().as_bytes()).map_err(|error| file_error("write", &path, error))
    }

    /// The machine, if the manifest names a known one.
    pub fn machine(&self) -> Option<MachineKind> {
        self.get(Field::Machine).parse().ok()
    }

    /// A field's text; empty if it is left out.
    pub fn get(&self, field: Field) -> &str {
        self.0.get(self.key(field)).and_then(Item::as_str).unwrap_or_default()
    }

    /// Sets a field. Empty text removes the key.
    pub fn set(&mut self, field: Field, text: &str) {
        let key = self.key(field);
        put(self.0.as_table_mut(), key, text_value(text));
    }

    /// The tags.
    pub fn tags(&self) -> Vec<String> {
        let tags = self.0.get("tags").and_then(Item::as_array);
        tags.into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect()
    }

    /// Replaces the tags.
    pub fn set_tags(&mut self, tags: &[String]) {
        put(self.0.as_table_mut(), "tags", (!tags.is_empty()).then(|| tags.iter().collect()));
    }

    /// What a machine button, or `pointer`, does; empty if the manifest does not say.
    pub fn control(&self, button: &str) -> &str {
        self.text_in("controls", button)
    }

    /// Says what a button does. Empty text removes the line.
    pub fn set_control(&mut self, button: &str, action: &str) {
        self.set_text_in("controls", button, action);
    }

    /// The machine button that a pad button presses; empty if that is left to the console.
    pub fn pad(&self, pad: PadButton) -> &str {
        self.text_in("pad", pad.name())
    }

    /// Binds a pad button. An empty name removes the line.
    pub fn set_pad(&mut self, pad: PadButton, button: &str) {
        self.set_text_in("pad", pad.name(), button);
    }

    /// The assets, in the manifest's order.
    pub fn assets(&self) -> Vec<AssetEntry> {
        let entries = self.table("assets").into_iter().flat_map(TableLike::iter);
        entries.map(|(name, item)| self.asset_entry(name, item)).collect()
    }

    /// Adds an asset for a file in the project, and gives the unused name that it made from the file's.
    pub fn add_asset(&mut self, file: &str) -> String {
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let stem = if is_identifier(&stem) { stem } else { format!("asset_{stem}") };
        let is_new = !self.0.contains_key("assets");
        let assets = self.table_mut("assets");
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let name = std::iter::once(stem.clone()).chain(numbered).find(|name| !assets.contains_key(name));
        let name = name.expect("the numbers never run out");
        assets.insert(&name, Item::Table(Table::from_iter([("file", file)])));
        if let Some(table) = self.0["assets"].as_table_mut().filter(|_| is_new) {
            table.set_implicit(true);
        }
        name
    }

    /// Renames an asset in its place. False, with nothing changed, if the new name is taken or is no identifier.
    pub fn rename_asset(&mut self, name: &str, new_name: &str) -> bool {
        let assets = self.0.get_mut("assets").and_then(Item::as_table_like_mut);
        let is_free = |assets: &dyn TableLike| is_identifier(new_name) && !assets.contains_key(new_name);
        let Some(assets) = assets.filter(|assets| assets.contains_key(name) && is_free(*assets)) else { return false };
        // A key cannot be changed in its place, so all are put back in their order.
        let keys: Vec<Key> = assets.iter().filter_map(|(name, _)| assets.key(name).cloned()).collect();
        for key in keys {
            let item = assets.remove(&key).unwrap_or_default();
            let renamed = || Key::new(new_name).with_leaf_decor(key.leaf_decor().clone());
            assets.entry_format(&if key.get() == name { renamed() } else { key }).or_insert(item);
        }
        true
    }

    /// Takes an asset out of the manifest. Its file stays.
    pub fn remove_asset(&mut self, name: &str) {
        self.0.get_mut("assets").and_then(Item::as_table_like_mut).map(|assets| assets.remove(name));
    }

    /// Changes an asset's type, dropping the options that the new type lacks.
    pub fn set_asset_type(&mut self, name: &str, kind: &AssetType) {
        let Some(asset) = self.asset_mut(name) else { return };
        let stays = |key: &str| matches!(key, "file" | "type") || kind.options.iter().any(|option| option.name == key);
        let dropped: Vec<String> = asset.iter().map(|(key, _)| key.to_owned()).filter(|key| !stays(key)).collect();
        dropped.iter().for_each(|key| put(asset, key, None));
        put(asset, "type", text_value(kind.name));
    }

    /// Sets an option of an asset, or with `None` leaves it to its default.
    pub fn set_asset_option(&mut self, name: &str, option: &str, value: Option<&OptionValue>) {
        if let Some(asset) = self.asset_mut(name) {
            put(asset, option, value.map(Value::from));
        }
    }

    fn key(&self, field: Field) -> &'static str {
        match field {
            Field::Title => "title",
            Field::Author => "author",
            Field::Version => "version",
            Field::Description => "description",
            Field::Licence if self.0.contains_key("license") => "license",
            Field::Licence => "licence",
            Field::Machine => "machine",
            Field::Entry => "entry",
            Field::Label => "label",
        }
    }

    fn table(&self, name: &str) -> Option<&dyn TableLike> {
        self.0.get(name)?.as_table_like()
    }

    fn table_mut(&mut self, name: &str) -> &mut dyn TableLike {
        if self.table(name).is_none() {
            self.0.insert(name, toml_edit::table());
        }
        self.0[name].as_table_like_mut().expect("it was just made a table")
    }

    /// Buttons match in any letter case.
    fn entry_in(&self, table: &str, key: &str) -> Option<(&str, &Item)> {
        self.table(table)?.iter().find(|(written, _)| written.eq_ignore_ascii_case(key))
    }

    fn text_in(&self, table: &str, key: &str) -> &str {
        self.entry_in(table, key).and_then(|(_, item)| item.as_str()).unwrap_or_default()
    }

    fn set_text_in(&mut self, table: &str, key: &str, text: &str) {
        if self.text_in(table, key) != text {
            let key = self.entry_in(table, key).map_or(key, |(written, _)| written).to_owned();
            put(self.table_mut(table), &key, text_value(text));
        }
    }

    fn asset_entry(&self, name: &str, item: &Item) -> AssetEntry {
        let file = item.get("file").unwrap_or(item).as_str().unwrap_or_default();
        let kind = self.machine().and_then(|machine| match item.get("type").and_then(Item::as_str) {
            Some(written) => asset_types(machine).iter().find(|kind| kind.name.eq_ignore_ascii_case(written)),
            None => default_type(machine, file),
        });
        let options = (kind.iter().flat_map(|kind| kind.options))
            .filter_map(|option| Some((option.name, option.shape.read(item.get(option.name)?.as_value()?)?)))
            .collect();
        AssetEntry { name: name.to_owned(), file: file.to_owned(), kind, options }
    }

    /// An asset's table; the short form `name = "file"` becomes one in place.
    fn asset_mut(&mut self, name: &str) -> Option<&mut dyn TableLike> {
        let assets = self.0.get_mut("assets")?.as_table_like_mut()?;
        if let Some(file) = assets.get(name)?.as_str().map(str::to_owned) {
            put(assets, name, Some(Value::from_iter([("file", file)])));
        }
        assets.get_mut(name)?.as_table_like_mut()
    }
}

impl fmt::Display for ManifestEditor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn text_value(text: &str) -> Option<Value> {
    (!text.is_empty()).then(|| text.into())
}

/// Sets or removes a key. A changed value keeps its comments; those above a removed key go to the next.
fn put(table: &mut dyn TableLike, key: &str, value: Option<Value>) {
    match (table.get_mut(key).and_then(Item::as_value_mut), value) {
        (Some(old), Some(mut new)) => {
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        (None, Some(new)) => drop(table.insert(key, Item::Value(new))),
        (_, None) => {
            let above = |table: &dyn TableLike, key: &str| {
                let prefix = table.key(key).and_then(|key| key.leaf_decor().prefix()?.as_str());
                prefix.unwrap_or_default().to_owned()
            };
            let next = table.iter().skip_while(|(name, _)| *name != key).skip(1).find(|(_, item)| item.is_value());
            if let Some(next) = next.map(|(name, _)| name.to_owned()).filter(|_| above(table, key).contains('#')) {
                let comments = above(table, key) + &above(table, &next);
                table.key_mut(&next).into_iter().for_each(|mut next| next.leaf_decor_mut().set_prefix(&comments));
            }
            table.remove(key);
        }
    }
}
