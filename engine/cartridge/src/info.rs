//! What a player is told about a cartridge.

use std::collections::BTreeMap;

use cartwheel_source::printable;
use serde::{Deserialize, Serialize};

use crate::{MachineKind, PadButton};

/// A cartridge's description. Text that the author left out is empty.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Info {
    /// The machine that runs it.
    pub machine: MachineKind,
    /// Its name.
    pub title: String,
    /// Who made it.
    #[serde(default)]
    pub author: String,
    /// Its version, in the author's own scheme.
    #[serde(default)]
    pub version: String,
    /// What it is. This is the only text that may have several lines.
    #[serde(default)]
    pub description: String,
    /// The terms under which it may be shared.
    #[serde(default)]
    pub licence: String,
    /// Words to filter a library by.
    #[serde(default)]
    pub tags: Vec<String>,
    /// A machine button or [`Info::POINTER`] with what it does, in the author's order.
    #[serde(default)]
    pub controls: Vec<(String, String)>,
    /// The machine button that a pad button presses, where the author chose one.
    #[serde(default)]
    pub pad: BTreeMap<PadButton, String>,
}

impl Info {
    /// The name of the pointer among the [`Info::controls`].
    pub const POINTER: &'static str = "pointer";

    /// A description that has only a title.
    pub fn new(machine: MachineKind, title: &str) -> Self {
        Self {
            machine,
            title: one_line(title),
            author: String::new(),
            version: String::new(),
            description: String::new(),
            licence: String::new(),
            tags: Vec::new(),
            controls: Vec::new(),
            pad: BTreeMap::new(),
        }
    }

    /// The same description with no terminal escape, no stray line break and no binding to a button
    /// that the machine lacks.
    pub fn cleaned(mut self) -> Self {
        let single = [&mut self.title, &mut self.author, &mut self.version, &mut self.licence];
        let controls = self.controls.iter_mut().flat_map(|(button, action)| [button, action]);
        for text in single.into_iter().chain(&mut self.tags).chain(controls) {
            *text = one_line(text);
        }
        self.description = printable(self.description.lines().map(str::trim_end).collect::<Vec<_>>().join("\n").trim());
        self.pad.retain(|_, button| self.machine.spec().button_mask(button).is_some());
        self
    }
}

fn one_line(text: &str) -> String {
    printable(text.replace(['\n', '\t'], " ").trim())
}
