//! `info` and `list`.

use std::collections::BTreeMap;

use cartwheel_cartridge::{Cartridge, Info};
use cartwheel_machine::Engine;
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_player::library::Entry;
use cartwheel_source::{Diagnostics, printable};
use serde::Serialize;

use crate::{library, terminal};

/// What only the program itself can tell.
#[derive(Serialize)]
struct Details {
    id: String,
    program_bytes: usize,
    width: u32,
    height: u32,
}

#[derive(Serialize)]
struct Described<'a> {
    #[serde(flatten)]
    info: &'a Info,
    #[serde(flatten)]
    details: Details,
}

#[derive(Serialize)]
struct Listed<'a> {
    name: String,
    /// `None` for a bundled cartridge.
    path: Option<String>,
    #[serde(flatten)]
    info: Option<&'a Info>,
    /// For a broken file, the `error`, with the keys that every other entry has.
    #[serde(flatten)]
    broken: BTreeMap<&'static str, Option<String>>,
}

pub fn info(origin: &Origin, json: bool, options: &OpenOptions) -> Result<(), Diagnostics> {
    let checked = cartwheel_pack::open(origin, options).map_err(Diagnostics::from).and_then(|opened| {
        terminal::report(&opened.warnings);
        Ok((details(&opened.cartridge)?, opened.cartridge))
    });
    match checked {
        Ok((details, cartridge)) if json => print_json(&Described { info: cartridge.info(), details }),
        Ok((details, cartridge)) => terminal::print(&info_text(cartridge.info(), Some(details))),
        Err(problems) => {
            // A cartridge whose program is broken can still say what it is.
            if let (false, Ok(info)) = (json, cartwheel_pack::describe(origin)) {
                terminal::print(&info_text(&info, None))?;
            }
            Err(problems)
        }
    }
}

pub fn list(json: bool) -> Result<(), Diagnostics> {
    let entries = library::entries();
    if json {
        return print_json(&entries.iter().map(listed).collect::<Vec<_>>());
    }
    let row = |entry: &Entry| match &entry.info {
        Ok(info) => [entry.name.clone(), info.machine.name().to_owned(), info.title.clone()],
        Err(problems) => [entry.name.clone(), "broken".to_owned(), reason(problems)],
    };
    terminal::print(&terminal::columns(&entries.iter().map(row).collect::<Vec<_>>()))
}

fn details(cartridge: &Cartridge) -> Result<Details, Diagnostics> {
    let machine = cartridge.boot(Engine::Interpreter)?;
    let (id, picture) = (cartridge.id().map(|byte| format!("{byte:02x}")).concat(), machine.picture());
    Ok(Details { id, program_bytes: cartridge.program().len(), width: picture.width, height: picture.height })
}

fn info_text(info: &Info, details: Option<Details>) -> String {
    let one = |text: &str| vec![text.to_owned()];
    let pairs = |pairs: Vec<[String; 2]>| terminal::columns(&pairs).lines().map(str::to_owned).collect();
    let mut fields: Vec<(&str, Vec<String>)> = vec![
        ("title", one(&info.title)),
        ("machine", one(info.machine.name())),
        ("author", one(&info.author)),
        ("version", one(&info.version)),
        ("licence", one(&info.licence)),
        ("tags", one(&info.tags.join(", "))),
        ("description", info.description.lines().map(str::to_owned).collect()),
        ("controls", pairs(info.controls.iter().cloned().map(Into::into).collect())),
        ("pad", pairs(info.pad.iter().map(|(pad, button)| [pad.name().to_owned(), button.clone()]).collect())),
    ];

    if let Some(Details { id, program_bytes, width, height }) = details {
        let (screen, size) = (format!("{width}x{height}"), format!("{program_bytes} bytes"));
        fields.extend([("screen", vec![screen]), ("program", vec![size]), ("id", vec![id])]);
    }

    // A field's name stands only on its first line.
    let mut rows = Vec::new();
    for (name, lines) in fields.into_iter().filter(|(_, lines)| lines != &[""]) {
        for (index, line) in lines.into_iter().enumerate() {
            rows.push([if index == 0 { name.to_owned() } else { String::new() }, line]);
        }
    }
    terminal::columns(&rows)
}

fn listed(entry: &Entry) -> Listed<'_> {
    let broken = entry.info.as_ref().err().map(|problems| [("machine", None), ("error", Some(reason(problems)))]);
    Listed {
        name: printable(&entry.name),
        path: matches!(entry.origin, Origin::Path(_)).then(|| printable(&entry.origin.to_string())),
        info: entry.info.as_ref().ok(),
        broken: broken.into_iter().flatten().collect(),
    }
}

fn reason(problems: &Diagnostics) -> String {
    problems.iter().next().map(|problem| printable(&problem.message)).unwrap_or_default()
}

fn print_json(value: &impl Serialize) -> Result<(), Diagnostics> {
    terminal::print(&(serde_json::to_string_pretty(value).expect("a description is plain data") + "\n"))
}
