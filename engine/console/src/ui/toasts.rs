//! Messages for the user: toasts go away by themselves, and notices wait to be read.

use std::collections::VecDeque;
use std::fmt::Display;

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, Id, LayerId, Order};
use cartwheel_source::printable;

use super::{Egui, theme, widgets};
use crate::base::Profile;

const MAX_SHOWN: usize = 3;
/// Clear of the launcher's and the workshop's bottom bars.
const BOTTOM_MARGIN: f32 = 52.0;

/// A problem that needs reading. Sent as a message, or opened as a menu, it becomes a page.
#[derive(Message, Clone)]
pub struct Notice {
    pub title: &'static str,
    pub text: String,
}

impl Notice {
    pub fn new(title: &'static str, text: impl Display) -> Self {
        Self { title, text: text.to_string() }
    }
}

struct Toast {
    text: String,
    colour: Color32,
    seconds_left: f32,
}

/// The messages on screen, oldest first.
#[derive(Resource, Default)]
pub struct Toasts(VecDeque<Toast>);

impl Toasts {
    pub fn tell(&mut self, text: impl AsRef<str>) {
        self.show(text.as_ref(), theme::TEXT, 2.0);
    }

    /// Shows a problem for longer, and writes it to standard error.
    pub fn warn(&mut self, problem: impl Display) {
        let text = problem.to_string();
        eprintln!("warning: {}", printable(&text));
        self.show(&text, theme::ERROR, 4.0);
    }

    pub fn report(&mut self, outcome: Result<String, impl Display>) {
        match outcome {
            Ok(text) => self.tell(text),
            Err(problem) => self.warn(problem),
        }
    }

    #[cfg(test)]
    pub fn last(&self) -> &str {
        self.0.back().map_or("", |toast| &toast.text)
    }

    fn show(&mut self, text: &str, colour: Color32, seconds: f32) {
        let mut letters = text.chars();
        let text =
            printable(&letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>());
        self.0.retain(|toast| toast.text != text);
        if self.0.len() == MAX_SHOWN {
            self.0.pop_front();
        }
        self.0.push_back(Toast { seconds_left: seconds + text.len().min(150) as f32 / 30.0, text, colour });
    }
}

pub(super) fn draw(
    egui: Res<Egui>,
    time: Res<Time<Virtual>>,
    mut toasts: ResMut<Toasts>,
    mut profile: ResMut<Profile>,
) {
    if let Some(problem) = profile.write_problem.take() {
        toasts.warn(problem);
    }
    let mut painter = egui.layer_painter(LayerId::new(Order::Tooltip, Id::new("toasts")));
    let mut place = egui.content_rect().shrink(12.0);
    place.max.y -= BOTTOM_MARGIN;

    for toast in toasts.0.iter_mut().rev() {
        toast.seconds_left -= time.delta_secs();
        painter.set_opacity((toast.seconds_left * 4.0).clamp(0.0, 1.0));
        place.max.y =
            widgets::note(&painter, place, Align2::CENTER_BOTTOM, &toast.text, theme::text(15.0), toast.colour).top()
                - 6.0;
    }
    toasts.0.retain(|toast| toast.seconds_left > 0.0);
}
