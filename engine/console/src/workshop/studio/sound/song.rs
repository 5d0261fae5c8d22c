//! A song: playing it, its tempo and length, and the settings of the track in the roll.

use bevy_egui::egui::{self, Align, DragValue, Key, Layout, RichText, Ui, vec2};
use cartwheel_studio::sound::{Playback, Track};
use egui_phosphor::regular as icon;

use super::{Desk, controls, roll, voices};
use crate::ui::theme;
use crate::workshop::studio::commands::{self, Command, Keys};

const PLAY: Command = controls::PLAY.hint("From the start, or only the selection. Shift+Space plays from the cursor.");
const PLAY_FROM_CURSOR: Keys = Keys::plain(Key::Space).with_shift();
const STOP: Command = Command::new(icon::STOP, "Stop", Keys::plain(Key::Space));
const LOOP: Command = Command::new(icon::REPEAT, "Loop while playing here", Keys::alt(Key::L));

pub(super) fn show(ui: &mut Ui, desk: &mut Desk) {
    controls::top_bar(ui, desk, transport);
    voices::lanes(ui, desk);

    let Some(part) = desk.part() else {
        return voices::invite(ui, desk);
    };
    commands::footer(ui, "track", commands::SIDE, |ui| commands::bar(ui, |ui| settings(ui, desk, &part.track)));
    roll::show(ui, desk);
}

fn transport(ui: &mut Ui, desk: &mut Desk) {
    let ticks = desk.part().and_then(|part| desk.score().track(&part.track)).map_or(1, |track| track.ticks);
    let tick_of = |step: usize| (step as u32).saturating_mul(ticks);
    let (name, roll) = (desk.piece.name.clone(), &desk.piece.roll);
    let part = roll.selection().map(|steps| tick_of(steps.start)..tick_of(steps.end));

    if PLAY_FROM_CURSOR.is_pressed(ui) {
        desk.jukebox.play(Playback { from: tick_of(roll.cursor), ..Playback::whole(&name) });
    }
    if desk.playhead().is_some() {
        if STOP.labelled(ui, "Stop", true) {
            desk.jukebox.stop();
        }
    } else if PLAY.labelled(ui, "Play", false) {
        *desk.problem = None;
        desk.jukebox.play(Playback { name, from: part.as_ref().map_or(0, |part| part.start), part });
    }
    LOOP.toggle(ui, &mut desk.jukebox.is_looping);
}

/// The song's tempo and length at the left, and the track's own at the right.
fn settings(ui: &mut Ui, desk: &mut Desk, track_name: &str) {
    let Some(before) = desk.score().track(track_name).cloned() else { return };
    let song = desk.piece.name.clone();
    ui.spacing_mut().interact_size = vec2(30.0, 22.0);
    ui.spacing_mut().button_padding = vec2(6.0, 2.0);

    // Two steps of the quickest track count as a beat.
    let (pace, beats) = (desk.score().pace(&song), 30.0 * f64::from(desk.jukebox.tick_rate));
    let mut tempo = -f64::from(pace);
    let field =
        DragValue::new(&mut tempo).range(-240.0..=-1.0).clamp_existing_to_range(false).speed(0.05).max_decimals(0);
    let field = field.custom_formatter(|ticks, _| format!("{:.0}", beats / -ticks.round()));
    let field = field.custom_parser(|text| text.trim().parse().ok().map(|tempo: f64| (-beats / tempo).round()));
    if number(ui, "Tempo", field, "Beats a minute. A step is a whole number of ticks, so not every tempo exists") {
        desk.change(|score, _| score.set_pace(&song, -tempo.round() as u32));
    }

    let bar_ticks = (before.bar as u32).saturating_mul(before.ticks);
    let mut bars = desk.score().duration(&song).div_ceil(bar_ticks);
    if number(ui, "Bars", count(&mut bars, 1..=128), "The song's length. A note drawn past its end lengthens it too") {
        desk.history.revise(|score| score.set_duration(&song, bars.saturating_mul(bar_ticks)));
    }

    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let mut track = before.clone();
        let label = RichText::new("Repeats").font(theme::text(13.0));
        let repeats = ui.add(egui::Button::new(label).selected(track.repeats));
        track.repeats ^= repeats.on_hover_text("Whether this track begins again at its end, in the game").clicked();
        ui.add_space(8.0);

        let mut steps = track.steps.len();
        number(ui, "Bar", count(&mut track.bar, 1..=64), "The steps between this track's bar lines");
        number(ui, "Ticks", count(&mut track.ticks, 1..=240), "The ticks in a step of this track");
        number(ui, "Steps", count(&mut steps, 1..=Track::MAX_STEPS), "This track's length. A short one repeats sooner");
        if track != before || steps != track.steps.len() {
            // From where the drag began, so that going too far and back loses no notes.
            let change = |old: &mut Track| {
                (old.bar, old.ticks, old.repeats) = (track.bar, track.ticks, track.repeats);
                old.resize(steps);
            };
            desk.history.revise(|score| score.edit_track(track_name, change));
        }
    });
}

/// A field that leaves alone a value from the file that is outside its range, and waits for the end of the typing.
fn count<T: egui::emath::Numeric>(value: &mut T, range: std::ops::RangeInclusive<T>) -> DragValue<'_> {
    DragValue::new(value).range(range).clamp_existing_to_range(false).speed(0.1)
}

/// A labelled field, in either direction of layout. True when it changes.
fn number(ui: &mut Ui, label: &str, field: DragValue, hint: &str) -> bool {
    let label = RichText::new(label).small().color(theme::DIM);
    let is_leftward = ui.layout().prefer_right_to_left();
    if !is_leftward {
        ui.label(label.clone());
    }
    let is_changed = ui.add(field.update_while_editing(false)).on_hover_text(hint).changed();
    if is_leftward {
        ui.label(label);
    }
    ui.add_space(8.0);
    is_changed
}
