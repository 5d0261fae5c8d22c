//! Checks a manifest's keys and values, pointing at each mistake.

use std::ops::Range;

use cartwheel_cartridge::{Info, MachineKind, PadButton};
use cartwheel_machine::Spec;
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};
use toml_edit::{Item, Table, TableLike};

use super::{Manifest, PathValue, assets, saved};

const FORMAT: i64 = 1;
const KEYS: [&str; 15] = [
    "title",
    "author",
    "version",
    "description",
    "tags",
    "licence",
    "machine",
    "entry",
    "label",
    "id",
    "saved",
    "controls",
    "pad",
    "assets",
    "format",
];

/// A key with its value.
#[derive(Clone)]
pub struct Entry<'a> {
    pub key: &'a str,
    pub key_span: Range<usize>,
    pub item: &'a Item,
}

impl Entry<'_> {
    pub fn value_span(&self) -> Range<usize> {
        self.item.span().unwrap_or_else(|| self.key_span.clone())
    }
}

pub fn entries(table: &dyn TableLike) -> Vec<Entry<'_>> {
    let key_span = |key| table.key(key).and_then(|key| key.span()).unwrap_or_default();
    table.iter().map(|(key, item)| Entry { key, key_span: key_span(key), item }).collect()
}

/// Collects mistakes, so that one run shows them all.
pub struct Checker<'a> {
    file: &'a SourceFile,
    problems: Diagnostics,
}

impl Checker<'_> {
    pub fn report(&mut self, span: Range<usize>, problem: Diagnostic) {
        self.problems.push(problem.at(self.file, span));
    }

    /// Reports `word` as no `what`, with the near name or else all of them.
    pub fn unknown(&mut self, span: Range<usize>, what: &str, word: &str, known: &[&str]) {
        let problem = Diagnostic::error(format!("unknown {what} `{word}`"))
            .help(format!("expected one of: {}", known.join(", ")))
            .suggest(word, known.iter().copied().filter(|name| name.len() > 1));
        self.report(span, problem);
    }

    /// Passes `value` on; where there is none, reports what the entry must be.
    pub fn expect<T>(&mut self, entry: &Entry<'_>, shape: impl std::fmt::Display, value: Option<T>) -> Option<T> {
        if value.is_none() {
            self.report(entry.value_span(), Diagnostic::error(format!("`{}` must be {shape}", entry.key)));
        }
        value
    }

    pub fn text<'e>(&mut self, entry: &Entry<'e>) -> Option<&'e str> {
        self.expect(entry, "text in quotes", entry.item.as_str())
    }

    pub fn table<'e>(&mut self, entry: &Entry<'e>) -> Vec<Entry<'e>> {
        let shape = format!("a table, written as [{}]", entry.key);
        self.expect(entry, shape, entry.item.as_table_like()).map(entries).unwrap_or_default()
    }

    pub fn path(&mut self, entry: &Entry<'_>) -> Option<PathValue> {
        // TOML takes the backslash of "art\tiles.png" for an escape, which no path means.
        const ESCAPES: [(char, &str); 6] =
            [('\t', "/t"), ('\n', "/n"), ('\r', "/r"), ('\x08', "/b"), ('\x0c', "/f"), ('\x1b', "/e")];
        let written = self.text(entry)?.to_owned();
        let path = ESCAPES.iter().fold(written, |path, &(escape, meant)| path.replace(escape, meant));
        Some(PathValue { path, span: entry.value_span() })
    }

    /// The machine's own spelling of a button, or of one of the `others`.
    fn button(&mut self, span: Range<usize>, name: &str, spec: &Spec, others: &[&'static str]) -> Option<String> {
        let known = [spec.buttons, others].concat();
        let found = known.iter().find(|known| known.eq_ignore_ascii_case(name));
        if found.is_none() {
            self.unknown(span, &format!("{} button", spec.title), name, &known);
        }
        found.map(|&name| name.to_owned())
    }
}

pub fn read(file: &SourceFile, table: &Table) -> Result<Manifest, Diagnostics> {
    let mut checker = Checker { file, problems: Diagnostics::default() };
    let entries = entries(table);
    let find = |key| entries.iter().find(|entry| entry.key == key);
    if let Some(entry) = find("format").filter(|entry| entry.item.as_integer() != Some(FORMAT)) {
        let message = format!("this Cartwheel reads manifests of format {FORMAT} only; this one needs a newer release");
        return Err(Diagnostic::error(message).at(file, entry.value_span()).into());
    }
    let machine = find("machine").and_then(|entry| read_machine(&mut checker, entry));
    let mut info = Info::new(machine.unwrap_or(MachineKind::G1), "");
    let (mut entry_file, mut label, mut assets) = (None, None, Vec::new());
    let (mut id, mut saved) = (None, Vec::new());
    for entry in &entries {
        let mut text = |field: &mut String| *field = checker.text(entry).unwrap_or_default().to_owned();
        match (entry.key, machine) {
            ("title", _) => text(&mut info.title),
            ("author", _) => text(&mut info.author),
            ("version", _) => text(&mut info.version),
            ("description", _) => text(&mut info.description),
            ("licence" | "license", _) => text(&mut info.licence),
            ("tags", _) => info.tags = read_tags(&mut checker, entry),
            ("entry", _) => entry_file = checker.path(entry),
            ("label", _) => label = checker.path(entry),
            ("id", _) => id = saved::read_id(&mut checker, entry),
            ("saved", _) => saved = saved::read(&mut checker, entry),
            ("controls", Some(_)) => read_controls(&mut checker, entry, &mut info),
            ("pad", Some(_)) => read_pad(&mut checker, entry, &mut info),
            ("assets", Some(machine)) => assets = assets::read(&mut checker, entry, machine),
            (key, _) if KEYS.contains(&key) => {}
            (key, _) => checker.unknown(entry.key_span.clone(), "key", key, &KEYS),
        }
    }
    for (key, example) in [("machine", "g1"), ("entry", "main.g1")] {
        if find(key).is_none() {
            let help = format!("add a line such as `{key} = \"{example}\"` above any [table]");
            checker.problems.push(Diagnostic::error(format!("{} has no `{key}`", file.name())).help(help));
        }
    }
    match entry_file {
        Some(entry) if !checker.problems.has_errors() => Ok(Manifest {
            file: file.clone(),
            info: info.cleaned(),
            entry,
            label,
            assets,
            id,
            saved,
            warnings: checker.problems,
        }),
        _ => Err(checker.problems),
    }
}

fn read_machine(checker: &mut Checker<'_>, entry: &Entry<'_>) -> Option<MachineKind> {
    let name = checker.text(entry)?;
    let machine = name.parse().ok();
    if machine.is_none() {
        checker.unknown(entry.value_span(), "machine", name, &MachineKind::ALL.map(MachineKind::name));
    }
    machine
}

fn read_tags(checker: &mut Checker<'_>, entry: &Entry<'_>) -> Vec<String> {
    let tags = entry.item.as_array().and_then(|tags| tags.iter().map(|tag| tag.as_str().map(str::to_owned)).collect());
    checker.expect(entry, "a list of words, such as [\"game\", \"puzzle\"]", tags).unwrap_or_default()
}

fn read_controls(checker: &mut Checker<'_>, table: &Entry<'_>, info: &mut Info) {
    let spec = info.machine.spec();
    let pointer: &[&str] = if spec.has_pointer { &[Info::POINTER] } else { &[] };
    for entry in checker.table(table) {
        let button = checker.button(entry.key_span.clone(), entry.key, spec, pointer);
        info.controls.extend(button.zip(checker.text(&entry).map(str::to_owned)));
    }
}

fn read_pad(checker: &mut Checker<'_>, table: &Entry<'_>, info: &mut Info) {
    for entry in checker.table(table) {
        let pad = PadButton::ALL.into_iter().find(|button| button.name().eq_ignore_ascii_case(entry.key));
        if pad.is_none() {
            checker.unknown(entry.key_span.clone(), "pad button", entry.key, &PadButton::ALL.map(PadButton::name));
        }
        let button =
            checker.text(&entry).and_then(|name| checker.button(entry.value_span(), name, info.machine.spec(), &[]));
        info.pad.extend(pad.zip(button));
    }
}
