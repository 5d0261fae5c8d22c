//! What is drawn over a running game.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, Rect, Stroke, vec2};

use super::{Controls, Deck, Game, Machines, Project, ProjectNews, Transport};
use crate::base::{Covered, Holder, Profile, Screen};
use crate::input::Devices;
use crate::ui::{Egui, Stage, legend, theme, widgets};

const CONTROLS_SECONDS: f32 = 5.0;
const TEXT_TIME: Duration = Duration::from_secs(6);
const TEXT_LINES: usize = 12;
const ERROR_LINES: usize = 24;
const MARGIN: f32 = 14.0;

/// The controls, for the first seconds of a game.
pub(super) fn controls_card(
    egui: Res<Egui>,
    deck: NonSend<Deck>,
    devices: Res<Devices>,
    machines: Res<Machines>,
    covered: Res<Covered>,
) {
    let Some(game) = deck.get().filter(|game| !covered.0 && game.replay.is_none()) else { return };
    let opacity = ((CONTROLS_SECONDS - game.played.as_secs_f32()) * 2.0).min(1.0);
    if opacity <= 0.0 {
        return;
    }
    let uses_pad = devices.pad_in_use.is_some();
    let mut lines = machines.legend(game.info(), &game.bindings, uses_pad);
    lines.push(legend::Line::new(&[if uses_pad { "Start+Select" } else { "Esc" }], "Menu"));
    let mut painter = egui.overlay();
    painter.set_opacity(opacity);
    let screen = egui.content_rect().shrink(MARGIN);
    let size = legend::size(&painter, &lines).min(screen.size() - vec2(28.0, 24.0));
    let card = Align2::LEFT_BOTTOM.align_size_within_rect(size + vec2(28.0, 24.0), screen);
    widgets::plate(&painter, card);
    legend::paint(&painter, Rect::from_center_size(card.center(), size), &lines, uses_pad);
}

pub(super) fn is_text_shown(game: &Game) -> bool {
    let is_fresh = |at| game.played < at + TEXT_TIME || game.session.machine().has_ended();
    game.shows_text.unwrap_or(game.printed_at.is_some_and(is_fresh))
}

pub(super) fn printed_text(egui: Res<Egui>, deck: NonSend<Deck>) {
    let Some(game) = deck.get().filter(|game| is_text_shown(game)) else { return };
    let lines = game.session.log().last_lines(TEXT_LINES);
    let text = if lines.is_empty() { "Nothing printed yet".to_owned() } else { lines.join("\n") };
    widgets::note(
        &egui.overlay(),
        egui.content_rect().shrink(MARGIN),
        Align2::RIGHT_BOTTOM,
        &text,
        theme::code(13.0),
        theme::TEXT,
    );
}

/// With `--watch`, why the last good build is still running.
pub(super) fn build_errors(egui: Res<Egui>, project: NonSend<Holder<Project>>, mut news: MessageReader<ProjectNews>) {
    let is_new = news.read().filter(|news| **news == ProjectNews::Built).count() > 0;
    let Some(project) = project.get().filter(|project| project.diagnostics.has_errors()) else { return };
    let text = project.diagnostics.to_string();
    if is_new {
        eprintln!("{text}");
    }
    let text = text.lines().take(ERROR_LINES).collect::<Vec<_>>().join("\n");
    widgets::note(
        &egui.overlay(),
        egui.content_rect().shrink(MARGIN),
        Align2::LEFT_TOP,
        &text,
        theme::code(13.0),
        theme::ERROR,
    );
}

/// The sign for rewinding, fast-forwarding and stepping, and the pointer when the stick moves it.
pub(super) fn transport(
    egui: Res<Egui>,
    deck: NonSend<Deck>,
    controls: Res<Controls>,
    devices: Res<Devices>,
    stage: Res<Stage>,
    screen: Res<State<Screen>>,
) {
    let Some(game) = deck.get().filter(|_| controls.is_open) else { return };
    let painter = egui.overlay();
    if controls.is_stick_pointing {
        let share = controls.pointer / stage.picture_size();
        let at = stage.picture().lerp_inside(vec2(share.x, share.y));
        painter.circle_stroke(at, 6.0, Stroke::new(4.0, Color32::BLACK));
        painter.circle_stroke(at, 6.0, Stroke::new(2.0, Color32::WHITE));
    }
    let frame = game.session.machine().frame();
    let text = match game.transport {
        Transport::Rewind => {
            let left = frame.saturating_sub(game.session.past().oldest_frame().unwrap_or(frame));
            format!("◀◀  {:.1} s left", left as f32 / 60.0)
        }
        _ if game.is_held && *screen.get() == Screen::GAME => {
            let keys = if devices.pad_in_use.is_some() {
                "RT steps, Resume in the menu runs on"
            } else {
                "F6 steps, Shift+F6 runs on"
            };
            format!("Frame {frame}   ·   {keys}")
        }
        Transport::FastForward if !game.is_held => "▶▶  Fast-forward".to_owned(),
        _ => return,
    };
    let place = egui.content_rect().with_min_y(stage.picture().top()).shrink(MARGIN);
    widgets::note(&painter, place, Align2::CENTER_TOP, &text, theme::text(15.0), theme::ACCENT);
}

/// The machine's frame rate, counted a second at a time.
#[derive(Default)]
pub(super) struct FrameCounter {
    began: Duration,
    first_frame: u64,
    rate: f32,
}

/// The machine's frames in the last second, and what a frame costs it.
pub(super) fn frame_time(
    egui: Res<Egui>,
    deck: NonSend<Deck>,
    profile: Res<Profile>,
    time: Res<Time<Real>>,
    stage: Res<Stage>,
    mut counter: Local<FrameCounter>,
) {
    let Some(game) = deck.get().filter(|_| profile.shows_frame_time()) else { return };
    let (span, frame) = (time.elapsed() - counter.began, game.session.machine().frame());
    if span >= Duration::from_secs(1) {
        let rate = frame.saturating_sub(counter.first_frame) as f32 / span.as_secs_f32();
        *counter = FrameCounter { began: time.elapsed(), first_frame: frame, rate };
    }

    let text = format!("{:.0} fps  {:.2} ms", counter.rate, game.frame_cost.as_secs_f32() * 1000.0);
    let place = egui.content_rect().with_min_y(stage.picture().top()).shrink(MARGIN);
    widgets::note(&egui.overlay(), place, Align2::RIGHT_TOP, &text, theme::code(13.0), theme::TEXT);
}
