//! The page for remapping controls, and the list of the console's own keys.

use std::time::Duration;

use bevy::prelude::*;
use cartwheel_player::{Control, Remap, Settings};
use egui_phosphor::regular as icon;

use super::{Menu, Page, Pages, Row};
use crate::base::Profile;
use crate::game::{Deck, Game, HOT_KEYS, is_reserved};
use crate::input::{Devices, Source, control_label};

/// Every pad button can be bound, so waiting is the way to cancel with a pad.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub(super) struct ControlsMenu;

impl Menu for ControlsMenu {}

#[derive(Clone)]
pub(super) struct HotKeys;

impl Menu for HotKeys {}

#[derive(Clone, Copy)]
enum Choice {
    Scope,
    Button(&'static str),
    Restore,
    HotKeys,
}

#[derive(Default)]
pub(super) struct Remapping {
    is_for_machine: bool,
    /// The button that waits for a press, and until when.
    waiting: Option<(&'static str, Duration)>,
}

pub(super) fn controls(
    mut pages: Pages,
    deck: NonSend<Deck>,
    devices: Res<Devices>,
    time: Res<Time<Real>>,
    mut profile: ResMut<Profile>,
    mut state: Local<Remapping>,
) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    if let Some((button, until)) = state.waiting {
        pages.nav.clear();
        let pressed = devices.pressed.first().copied();
        if let Some(control) =
            pressed.filter(|source| !matches!(source, Source::Key(key) if is_reserved(*key))).and_then(Source::control)
        {
            profile.change_settings(|settings| bind(settings, game, state.is_for_machine, button, &control));
        }
        state.waiting.take_if(|_| pressed.is_some() || time.elapsed() >= until);
    }
    let page = Page {
        width: 560.0,
        ..Page::wide("Controls", "Pick a button, then press the key or pad button that you want for it.")
    };
    match pages.list(page, &rows(game, &state)) {
        Some((Choice::Scope, _)) => state.is_for_machine ^= true,
        Some((Choice::Button(button), _)) => state.waiting = Some((button, time.elapsed() + PATIENCE)),
        Some((Choice::Restore, _)) => profile.change_settings(|settings| match state.is_for_machine {
            true => _ = settings.machine_controls.remove(&game.info().machine),
            false => _ = settings.cartridge_controls.remove(&game.key),
        }),
        Some((Choice::HotKeys, _)) => pages.open(HotKeys),
        None => {}
    }
}

fn rows(game: &Game, state: &Remapping) -> Vec<Row<Choice>> {
    let (info, spec) = (game.info(), game.info().machine.spec());
    let scope = if state.is_for_machine { format!("All of {}", spec.title) } else { "This cartridge".to_owned() };
    let mut rows = vec![Row::new(Choice::Scope, icon::STACK, "Changes are for").adjustable(scope)];
    let meaning = |button: &str| {
        info.controls.iter().find(|(name, _)| name.eq_ignore_ascii_case(button)).map(|(_, meaning)| meaning)
    };
    let mut buttons = spec.buttons.to_vec();
    buttons.sort_by_key(|button| meaning(button).is_none());
    rows.extend(buttons.into_iter().map(|button| {
        let label = meaning(button).map_or_else(|| button.to_owned(), |meaning| format!("{button}: {meaning}"));
        let row = Row::new(Choice::Button(button), "", label);
        if state.waiting.is_some_and(|(waiting, _)| waiting == button) {
            return row.value("Press a key or pad button…");
        }
        let bound = game.bindings.controls(spec.button_mask(button).unwrap_or(0));
        let mut caps: Vec<_> =
            bound.map(|control| (control_label(control), matches!(control, Control::Pad(_)))).collect();
        caps.sort_by_key(|(_, is_pad)| *is_pad);
        row.caps(caps)
    }));
    rows.push(Row::new(Choice::Restore, icon::ARROW_COUNTER_CLOCKWISE, "Restore the defaults"));
    rows.push(Row::new(Choice::HotKeys, icon::KEYBOARD, "The console's own keys"));
    rows
}

fn bind(settings: &mut Settings, game: &Game, is_for_machine: bool, button: &'static str, control: &Control) {
    let machine = game.info().machine;
    for (button, control) in game.bindings.changes_for(machine.spec(), button, control) {
        let own = settings.cartridge_controls.entry(game.key.clone()).or_default();
        if is_for_machine {
            // The cartridge's own change would hide the new one.
            own.forget(button, &control);
            settings.machine_controls.entry(machine).or_default().set(button, &control);
        } else {
            own.set(button, &control);
        }
    }
    settings.cartridge_controls.retain(|_, remap| *remap != Remap::default());
}

pub(super) fn hot_keys(mut pages: Pages) {
    let rows = HOT_KEYS.map(|(key, pad, meaning)| {
        let caps = [(key.to_owned(), false), (pad.to_owned(), true)];
        Row::new((), "", meaning).caps(caps.into_iter().filter(|(label, _)| !label.is_empty()).collect())
    });
    pages.list(Page { width: 500.0, ..Page::titled("The console's own keys") }, &rows);
}
