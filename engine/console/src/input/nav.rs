//! Presses as the launcher and the menus understand them.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::input::keyboard::Key;
use bevy::prelude::*;
use cartwheel_cartridge::PadButton;
use cartwheel_player::live::modifier;

use super::{Devices, Keystroke, Source};

const FIRST_REPEAT: Duration = Duration::from_millis(380);
const NEXT_REPEAT: Duration = Duration::from_millis(90);
const MAX_QUEUED: usize = 64;

/// One step through the interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nav {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
    Accept,
    /// The pad's east button.
    Back,
    /// Esc, the guide button or Start with Select: the only steps that a game does not get.
    Escape,
    /// Start by itself.
    Options,
    Favourite,
    Search,
    PreviousShelf,
    NextShelf,
    Erase,
    Character(char),
}

/// Steps that are waiting. One is handled each frame, so that each meets the screen that the last led to.
#[derive(Resource, Default)]
pub struct NavQueue(VecDeque<Nav>);

impl NavQueue {
    pub fn push(&mut self, nav: Nav) {
        if self.0.len() < MAX_QUEUED {
            self.0.push_back(nav);
        }
    }

    pub fn take(&mut self) -> Option<Nav> {
        self.0.pop_front()
    }

    /// Drops the steps up to and including the first [`Nav::Escape`], and tells whether there was one.
    pub fn take_escape(&mut self) -> bool {
        std::iter::from_fn(|| self.take()).any(|nav| nav == Nav::Escape)
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

pub(super) fn read_keys(mut keystrokes: MessageReader<Keystroke>, mut queue: ResMut<NavQueue>) {
    for stroke in keystrokes.read().filter(|stroke| stroke.key.state.is_pressed()) {
        let key = &stroke.key;
        let nav = match &key.logical_key {
            Key::ArrowUp => Nav::Up,
            Key::ArrowDown => Nav::Down,
            Key::ArrowLeft => Nav::Left,
            Key::ArrowRight => Nav::Right,
            Key::PageUp => Nav::PageUp,
            Key::PageDown => Nav::PageDown,
            Key::Home => Nav::First,
            Key::End => Nav::Last,
            Key::Backspace => Nav::Erase,
            _ if key.repeat || stroke.is_shortcut() => continue,
            Key::Enter => Nav::Accept,
            Key::Escape => Nav::Escape,
            Key::F2 => Nav::Favourite,
            Key::Tab if stroke.holds(modifier::ALT) => continue,
            Key::Tab if stroke.holds(modifier::SHIFT) => Nav::PreviousShelf,
            Key::Tab => Nav::NextShelf,
            _ => match key.text.as_ref().and_then(|text| text.chars().next()) {
                Some(typed) if !typed.is_control() => Nav::Character(typed),
                _ => continue,
            },
        };
        queue.push(nav);
    }
}

pub(super) fn read_pads(
    devices: Res<Devices>,
    time: Res<Time<Real>>,
    mut queue: ResMut<NavQueue>,
    mut repeating: Local<Option<(Source, Nav, Duration)>>,
) {
    if devices.is_in_background {
        *repeating = None;
        return;
    }

    let is_chord = [PadButton::Start, PadButton::Select].iter().all(|&button| devices.is_down(Source::Pad(button)));
    let mut chord_was_sent = false;
    for &source in &devices.pressed {
        let nav = match source {
            Source::Guide => Nav::Escape,
            Source::Pad(PadButton::Start | PadButton::Select) if is_chord => {
                match std::mem::replace(&mut chord_was_sent, true) {
                    true => continue,
                    false => Nav::Escape,
                }
            }
            Source::Pad(PadButton::Up) => Nav::Up,
            Source::Pad(PadButton::Down) => Nav::Down,
            Source::Pad(PadButton::Left) => Nav::Left,
            Source::Pad(PadButton::Right) => Nav::Right,
            Source::Pad(PadButton::LeftTrigger) => Nav::PageUp,
            Source::Pad(PadButton::RightTrigger) => Nav::PageDown,
            Source::Pad(PadButton::South) => Nav::Accept,
            Source::Pad(PadButton::East) => Nav::Back,
            Source::Pad(PadButton::West) => Nav::Favourite,
            Source::Pad(PadButton::North) => Nav::Search,
            Source::Pad(PadButton::LeftShoulder) => Nav::PreviousShelf,
            Source::Pad(PadButton::RightShoulder) => Nav::NextShelf,
            Source::Pad(PadButton::Start) => Nav::Options,
            _ => continue,
        };
        queue.push(nav);
        let repeats = matches!(nav, Nav::Up | Nav::Down | Nav::Left | Nav::Right | Nav::PageUp | Nav::PageDown);
        *repeating = repeats.then_some((source, nav, time.elapsed() + FIRST_REPEAT));
    }
    repeating.take_if(|(source, ..)| !devices.held.contains(source));
    if let Some((_, nav, due)) = repeating.as_mut().filter(|(.., due)| time.elapsed() >= *due) {
        *due = time.elapsed() + NEXT_REPEAT;
        queue.push(*nav);
    }
}
