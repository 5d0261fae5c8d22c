//! A song's four voices at a glance, and the instrument of the one in the roll.

use bevy_egui::egui::{self, Align, Align2, Key, Layout, Rect, Response, Sense, Ui, pos2, vec2};
use cartwheel_studio::sound::{Roll, Setting, Step, Track, VOICES};
use egui_phosphor::regular as icon;

use super::{Desk, VOICE_COLOURS, controls};
use crate::ui::{theme, widgets};
use crate::workshop::studio::commands::{self, Command, Keys};

const LANE_HEIGHT: f32 = 23.0;
const HEAD_WIDTH: f32 = 176.0;
const NEXT: Keys = Keys::plain(Key::Tab);
const PREVIOUS: Keys = Keys::plain(Key::Tab).with_shift();
const MUTE: Keys = Keys::alt(Key::M);
const SOLO: Keys = Keys::alt(Key::S);
const OWN_INSTRUMENT: Command = Command::without_keys(icon::LINK_BREAK, "A copy for this track alone")
    .hint("Other tracks play this instrument too, and change with it.");

pub(super) fn lanes(ui: &mut Ui, desk: &mut Desk) {
    let step = NEXT.presses(ui) as isize - PREVIOUS.presses(ui) as isize;
    choose(desk, widgets::wrapped(desk.piece.voice, step, VOICES));

    let (all, _) = ui.allocate_exact_size(vec2(ui.available_width(), VOICES as f32 * LANE_HEIGHT), Sense::hover());
    for voice in 0..VOICES {
        let lane =
            Rect::from_min_size(all.min + vec2(0.0, voice as f32 * LANE_HEIGHT), vec2(all.width(), LANE_HEIGHT - 2.0));
        let (head, overview) = lane.split_left_right_at_x(lane.left() + HEAD_WIDTH);
        lane_head(ui, desk, voice, head.with_max_x(head.right() - 4.0));
        lane_overview(ui, desk, voice, overview);
    }

    // What the roll shows, and where the song is.
    let strip = all.with_min_x(all.left() + HEAD_WIDTH).with_max_y(all.bottom() - 2.0);
    let duration = desk.score().duration(&desk.piece.name) as f32;
    let x = |tick: f32| egui::remap_clamp(tick, 0.0..=duration, strip.x_range());
    let seen = desk.piece.view.ticks_in_view();
    let seen = Rect::from_x_y_ranges(x(seen.min)..=x(seen.max), strip.y_range());
    if (1.0..strip.width() - 1.0).contains(&seen.width()) {
        ui.painter().rect_stroke(seen, 4, (1.0, theme::DIM), egui::StrokeKind::Inside);
    }
    if let Some(tick) = desk.playhead() {
        ui.painter().vline(x(tick as f32), strip.y_range(), (1.5, theme::TEXT));
    }
}

fn choose(desk: &mut Desk, voice: usize) {
    if voice != desk.piece.voice {
        (desk.piece.voice, desk.piece.roll) = (voice, Roll::default());
        desk.piece.view.reveal();
    }
}

fn track_name(desk: &Desk, voice: usize) -> Option<String> {
    desk.score().song(&desk.piece.name)?[voice].clone()
}

fn lane_head(ui: &mut Ui, desk: &mut Desk, voice: usize, rect: Rect) {
    let is_current = voice == desk.piece.voice;
    let response = ui.interact(rect, ui.id().with(("voice", voice)), Sense::CLICK);
    let echo = if voice == 0 { "The first voice gets an echo. " } else { "" };
    let response = response.on_hover_text(format!("{echo}Tab goes to the next voice. Right-click to choose its track"));
    if response.clicked() {
        choose(desk, voice);
    }
    response.context_menu(|ui| track_menu(ui, desk, voice));

    let painter = ui.painter().clone();
    let fill = if is_current {
        ui.visuals().selection.bg_fill
    } else if response.hovered() {
        theme::LINE
    } else {
        theme::RAISED
    };
    painter.rect_filled(rect, 5, fill);
    painter.circle_filled(rect.left_center() + vec2(11.0, 0.0), 4.0, VOICE_COLOURS[voice]);

    let name = track_name(desk, voice);
    let colour = if name.is_some() && desk.jukebox.is_audible(voice) { theme::TEXT } else { theme::FAINT };
    let label = widgets::fitted(
        &painter,
        name.as_deref().unwrap_or("unused"),
        theme::text(12.5),
        colour,
        rect.width() - 66.0,
        1,
    );
    widgets::put(&painter, rect.left_center() + vec2(21.0, 0.0), Align2::LEFT_CENTER, label);

    let jukebox = &mut *desk.jukebox;
    let place = |from_right: f32| Rect::from_center_size(rect.right_center() - vec2(from_right, 0.0), vec2(19.0, 17.0));
    let mute =
        switch(ui, place(33.0), "M", jukebox.muted[voice], voice).on_hover_text(format!("Mute ({})", MUTE.text(ui)));
    jukebox.muted[voice] ^= mute.clicked() || (is_current && MUTE.is_pressed(ui));

    let is_solo = jukebox.solo == Some(voice);
    let solo = switch(ui, place(12.0), "S", is_solo, voice).on_hover_text(format!("Solo ({})", SOLO.text(ui)));
    if solo.clicked() || (is_current && SOLO.is_pressed(ui)) {
        jukebox.solo = (!is_solo).then_some(voice);
    }
}

fn switch(ui: &Ui, rect: Rect, letter: &str, is_on: bool, voice: usize) -> Response {
    let response = ui.interact(rect, ui.id().with((letter, voice)), Sense::CLICK);
    let (fill, ink) = match (is_on, response.hovered()) {
        (true, _) => (VOICE_COLOURS[voice], theme::INK),
        (false, true) => (theme::INK, theme::TEXT),
        (false, false) => (theme::INK.gamma_multiply(0.4), theme::DIM),
    };
    ui.painter().rect_filled(rect, 4, fill);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, letter, theme::bold(10.5), ink);
    response
}

/// Any track of any song can be played by this voice too.
fn track_menu(ui: &mut Ui, desk: &mut Desk, voice: usize) {
    let (song, present) = (desk.piece.name.clone(), track_name(desk, voice));
    if ui.button(if present.is_some() { "A copy for this song alone" } else { "A new track" }).clicked() {
        desk.change(|score, is_taken| score.add_voice(&song, voice, is_taken));
    }
    ui.separator();

    let names: Vec<_> = desk.score().tracks().map(|(name, _)| Some(name.to_owned())).collect();
    egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
        for name in std::iter::once(None).chain(names) {
            if ui.selectable_label(name == present, name.as_deref().unwrap_or("No track")).clicked() {
                desk.change(|score, _| score.edit_song(&song, |song| song[voice] = name));
            }
        }
    });
}

/// The whole song in small. A click brings that place into the roll.
fn lane_overview(ui: &Ui, desk: &mut Desk, voice: usize, rect: Rect) {
    let duration = desk.score().duration(&desk.piece.name);
    let response = ui.interact(rect, ui.id().with(("overview", voice)), Sense::CLICK | Sense::DRAG);
    if let Some(at) = response.interact_pointer_pos() {
        choose(desk, voice);
        desk.piece.view.centre_on(egui::remap_clamp(at.x, rect.x_range(), 0.0..=duration as f32));
    }

    ui.painter().rect_filled(rect, 4, theme::INK);
    let Some(track) = track_name(desk, voice).and_then(|name| desk.score().track(&name)) else { return };
    let height_of = |step| match step {
        Step::Note(pitch) => pitch.semitones(),
        Step::Kick => 0,
        Step::Snare => 1,
        _ => 2,
    } as f32;
    let heights = || track.notes().map(|note| height_of(note.strike));
    let span = heights().fold(f32::MAX, f32::min) - 0.5..=heights().fold(f32::MIN, f32::max) + 0.5;

    let colour = VOICE_COLOURS[voice].gamma_multiply(if desk.jukebox.is_audible(voice) { 0.9 } else { 0.25 });
    let mut mesh = egui::Mesh::default();
    for (ticks, strike, _) in track.strikes_in(0..duration).take(Track::MAX_STEPS) {
        let x = |tick: u32| egui::remap_clamp(tick as f32, 0.0..=duration as f32, rect.x_range());
        let y = egui::remap(height_of(strike), span.clone(), rect.bottom() - 4.0..=rect.top() + 2.0);
        let right = (x(ticks.end) - 1.0).max(x(ticks.start) + 1.0);
        mesh.add_colored_rect(Rect::from_min_max(pos2(x(ticks.start), y), pos2(right, y + 2.0)), colour);
    }
    ui.painter().add(mesh);
}

/// Stands in for the roll where a voice has nothing to show in it.
pub(super) fn invite(ui: &mut Ui, desk: &mut Desk) {
    let (song, voice) = (desk.piece.name.clone(), desk.piece.voice);
    if let Some(name) = track_name(desk, voice) {
        let text = format!("{name} is not plain notation in this file, so it is played but left as it is.");
        return commands::invitation(ui, icon::CODE, "This track is code", &text, |_| {});
    }
    commands::invitation(ui, icon::MUSIC_NOTES, "This voice is unused", "A song has up to four tracks.", |ui| {
        if commands::main_button(ui, "Add a track").clicked() {
            desk.change(|score, is_taken| score.add_voice(&song, voice, is_taken));
        }
    });
}

/// The instrument of the track in the roll.
pub(super) fn instrument(ui: &mut Ui, desk: &mut Desk) {
    let Some(part) = desk.part() else { return };
    let name = desk.score().track(&part.track).and_then(|track| track.instrument.clone());
    let before = name.as_ref().and_then(|name| desk.score().instrument(name)).copied();
    let mut after = before;

    ui.add_space(6.0);
    commands::caption(ui, "Instrument");
    commands::bar(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(instrument) = &mut after {
                let size = vec2(4.0 * (commands::SIDE + 3.0) - 3.0, commands::SIDE);
                ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                    controls::waveforms(ui, instrument)
                });
            }
            let is_shared = name.as_ref().is_some_and(|name| desk.score().tracks_with(name).count() > 1);
            if before.is_some() && is_shared && OWN_INSTRUMENT.button(ui) {
                desk.change(|score, is_taken| score.own_instrument(&part.track, is_taken));
            }
            instrument_picker(ui, desk, &part.track, name.as_deref());
        });
    });

    let (Some(name), Some(before), Some(mut after)) = (name, before, after) else { return };
    let mut is_done = after.waveform != before.waveform;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for setting in Setting::ALL {
            is_done |= controls::setting(ui, &mut after, setting, VOICE_COLOURS[desk.piece.voice]);
        }
    });
    if after != before {
        desk.change(|score, _| score.edit_instrument(&name, |instrument| *instrument = after));
    }
    if is_done && desk.playhead().is_none() {
        sample_note(desk, &part.track);
    }
}

fn instrument_picker(ui: &mut Ui, desk: &mut Desk, track: &str, present: Option<&str>) {
    const NONE: &str = "Drums only";
    let names: Vec<_> = desk.score().instruments().map(|(name, _)| Some(name.to_owned())).collect();
    let list = egui::ComboBox::from_id_salt("instrument").width(ui.available_width()).height(360.0).truncate();
    let shown = list.selected_text(present.unwrap_or(NONE)).show_ui(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for name in names.into_iter().chain([None]) {
            if ui.selectable_label(name.as_deref() == present, name.as_deref().unwrap_or(NONE)).clicked() {
                desk.change(|score, _| score.edit_track(track, |track| track.instrument = name));
                sample_note(desk, track);
            }
        }
    });
    shown.response.on_hover_text("This track's instrument");
}

/// Sounds the track's first note, or else the keyboard's lowest.
fn sample_note(desk: &mut Desk, track: &str) {
    let pitch = desk.score().track(track).and_then(|track| track.pitches().next()).unwrap_or(desk.keyboard.lowest());
    desk.try_step(Some(Step::Note(pitch)));
}
