//! The project's songs and effects, and making new ones.

use bevy_egui::egui::{self, Align, Key, Layout, RichText, Ui, vec2};
use cartwheel_studio::Document;
use cartwheel_studio::sound::{Playback, Preset};
use egui_phosphor::regular as icon;

use super::SoundEditor;
use crate::ui::{theme, widgets};
use crate::workshop::layout::Bench;
use crate::workshop::studio::commands::{self, Command, Keys};
use crate::workshop::studio::offer;

const NEW_SONG: Command = Command::new(icon::PLUS, "New song", Keys::ctrl(Key::N).with_shift());
const NEW_EFFECT: Command = Command::new(icon::PLUS, "New sound", Keys::ctrl(Key::N));
const PREVIOUS: Keys = Keys::ctrl(Key::PageUp);
const NEXT: Keys = Keys::ctrl(Key::PageDown);

/// A song or an effect, in one of the sources.
#[derive(Clone, PartialEq)]
struct Entry {
    source: usize,
    name: String,
    is_song: bool,
}

/// What a project without sound shows.
pub(super) fn invite(ui: &mut Ui, editor: &mut SoundEditor, bench: &mut Bench) {
    if let Some(source) =
        editor.sources.iter_mut().find(|source| source.history.can_undo() || source.history.can_redo())
    {
        commands::bar(ui, |ui| commands::undo_and_redo(ui, &mut source.history));
    }
    let text = "Begin an effect from a preset, or write a song.\nThey are kept as text that the program includes.";
    commands::invitation(ui, icon::MUSIC_NOTES, "No sounds yet", text, |ui| {
        if commands::main_button(ui, "New sound").on_hover_text("Ctrl+N").clicked() || NEW_EFFECT.is_pressed(ui) {
            add(editor, bench, Some(Preset::Coin));
        }
        if ui.button("New song").on_hover_text("Ctrl+Shift+N").clicked() || NEW_SONG.is_pressed(ui) {
            add(editor, bench, None);
        }
    });
}

pub(super) fn show(ui: &mut Ui, editor: &mut SoundEditor, bench: &mut Bench) {
    let entries = entries(editor);
    let is_open = |entry: &Entry| {
        editor.piece.as_ref().is_some_and(|piece| (piece.source, &piece.name) == (entry.source, &entry.name))
    };
    let open = entries.iter().position(is_open);

    let step = NEXT.presses(ui) as isize - PREVIOUS.presses(ui) as isize;
    let mut chosen = open.filter(|_| step != 0).map(|open| widgets::wrapped(open, step, entries.len()));
    let wants_song = heading(ui, "Songs", NEW_SONG);
    chosen = chips(ui, &entries, true, open).or(chosen);
    let wants_effect = heading(ui, "Effects", NEW_EFFECT);
    chosen = chips(ui, &entries, false, open).or(chosen);

    if let Some(Entry { source, name, is_song }) = chosen.map(|index| entries[index].clone()) {
        editor.open(source, name.clone());
        if !is_song {
            editor.jukebox.play(Playback::whole(&name));
        }
    } else if wants_song || wants_effect {
        // The first preset that has not been used, since the name follows it.
        let is_used = |preset: &Preset| entries.iter().any(|entry| entry.name == preset.name());
        let preset = Preset::ALL.into_iter().find(|preset| !is_used(preset)).unwrap_or(Preset::Blip);
        add(editor, bench, wants_effect.then_some(preset));
    }
}

/// Adds an effect, or without a preset a song, and opens it.
fn add(editor: &mut SoundEditor, bench: &mut Bench, preset: Option<Preset>) {
    let Some(index) = editor.source_for_new(bench) else { return };
    let source = &mut editor.sources[index];
    let is_taken = |name: &str| offer::has_name_outside(bench, Some(&source.path), name);
    let name = source.history.edit(|score| match preset {
        Some(preset) => score.add_effect(preset, &is_taken),
        None => score.add_song("main_song", &is_taken),
    });

    editor.open(index, name.clone());
    if preset.is_some() {
        editor.jukebox.play(Playback::whole(&name));
    }
}

/// The songs, and then the effects.
fn entries(editor: &SoundEditor) -> Vec<Entry> {
    let scores = || editor.sources.iter().map(|source| source.history.content()).enumerate();
    let entry = |source, name: &str, is_song| Entry { source, name: name.to_owned(), is_song };
    let songs = scores().flat_map(|(index, score)| score.songs().map(move |(name, _)| entry(index, name, true)));
    let effects = scores().flat_map(|(index, score)| score.effects().map(move |(name, _)| entry(index, name, false)));
    songs.chain(effects).collect()
}

/// True when its button is used.
fn heading(ui: &mut Ui, title: &str, new: Command) -> bool {
    let is_used = commands::bar(ui, |ui| {
        commands::caption(ui, title);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| new.button(ui)).inner
    });
    ui.add_space(-6.0);
    is_used
}

/// The songs or the effects. Gives the one that was clicked.
fn chips(ui: &mut Ui, entries: &[Entry], are_songs: bool, open: Option<usize>) -> Option<usize> {
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding) = (vec2(4.0, 4.0), vec2(8.0, 2.0));
        for (index, entry) in entries.iter().enumerate().filter(|(_, entry)| entry.is_song == are_songs) {
            let short = entry.name.replace(if are_songs { "_song" } else { "_sound" }, "");
            let chip = egui::Button::new(RichText::new(short).font(theme::text(13.0))).selected(open == Some(index));
            let hint = format!("{}. {} and {} go through the list", entry.name, PREVIOUS.text(ui), NEXT.text(ui));
            if ui.add(chip).on_hover_text(hint).clicked() {
                clicked = Some(index);
            }
        }
    });
    clicked
}
