//! Which type a file has on a machine, and what to tell the author of one that the machine cannot use.

use std::path::Path;

use cartwheel_cartridge::MachineKind;
use cartwheel_source::Diagnostics;

use super::pipeline;
use crate::manifest::{AssetType, MIDI_EXTENSIONS, Medium, PathValue};
use crate::media::Media;
use crate::media::foreign::Foreign;

/// The sound files that a machine can do something with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SoundFiles {
    None,
    Recordings,
    Midi,
}

/// The type that a file has on a machine unless the manifest says otherwise.
pub fn default_type(machine: MachineKind, file: &str) -> Option<&'static AssetType> {
    if advice(machine, file).is_some() {
        return None;
    }

    let pipeline = pipeline(machine);
    let special = pipeline.types_by_extension.iter().find(|(extension, _)| has_extension(file, &[extension]));
    special.map(|&(_, kind)| kind).or_else(|| pipeline.asset_types.iter().find(|kind| kind.medium == Medium::of(file)))
}

/// For a file whose kind is known but of no use to a machine, what it is and what to export it as.
pub fn advice(machine: MachineKind, file: &str) -> Option<String> {
    let (pipeline, title) = (pipeline(machine), machine.spec().title);
    let foreign = Foreign::named(file);
    let medium = foreign.map_or_else(|| Medium::of(file), |foreign| foreign.medium);
    let takes_maps = pipeline.asset_types.iter().any(|kind| kind.medium == Medium::TileMap);
    let is_midi = has_extension(file, &MIDI_EXTENSIONS);

    let remedy = match (medium, pipeline.plays) {
        (Medium::Sound, SoundFiles::None) => {
            format!("{title} has no sound; to hear it, export it as WAV for BytePusher or IBNIZ, or as MIDI for g1")
        }
        (Medium::Sound, SoundFiles::Midi) if !is_midi => {
            format!("{title} plays notes and no recorded sound, so export the music as MIDI")
        }
        (Medium::Sound, SoundFiles::Recordings) if is_midi || foreign.is_some() => {
            format!("{title} plays recorded sound, so export it as WAV, FLAC, Ogg Vorbis or MP3")
        }
        (Medium::TileMap, _) if !takes_maps => "only g1 takes tile maps, so export the map as a PNG image".to_owned(),
        _ => foreign?.advice.to_owned(),
    };
    Some(match foreign {
        Some(foreign) => format!("it is {}; {remedy}", foreign.what),
        None => remedy,
    })
}

/// Any bytes are a BytePusher ROM and almost any text an IBNIZ program, so an entry of a known other kind is refused.
pub fn check_entry(media: &Media<'_>, entry: &PathValue, machine: MachineKind) -> Result<(), Diagnostics> {
    // A g1 program may be JSON too.
    match advice(machine, &entry.path).filter(|_| !has_extension(&entry.path, &["json"])) {
        Some(advice) => Err(media.error(entry, advice)),
        None => Ok(()),
    }
}

fn has_extension(file: &str, extensions: &[&str]) -> bool {
    let found = Path::new(file).extension().unwrap_or_default();
    extensions.iter().any(|extension| found.eq_ignore_ascii_case(extension))
}
