//! BytePusher's keypad on screen, for the mouse and the gamepad.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Rect, pos2, vec2};
use cartwheel_cartridge::{MachineKind, PadButton};
use cartwheel_player::Control;

use crate::base::{Act, Screen, Sense};
use crate::game::{Controls, Deck, Game, gate_input};
use crate::input::{Devices, Source, control_label};
use crate::ui::{Egui, Paint, Stage, legend, theme, widgets};

/// The keys, row by row.
const KEYS: [&str; 16] = ["1", "2", "3", "C", "4", "5", "6", "D", "7", "8", "9", "E", "A", "0", "B", "F"];
const KEY_SIDE: f32 = 46.0;
const GAP: f32 = 6.0;
const WIDTH: f32 = 4.0 * KEY_SIDE + 3.0 * GAP;
const MARGIN: f32 = 18.0;

/// Shows the keypad, or hides it.
#[derive(Message, Clone, Copy)]
pub(super) struct ToggleKeypad;

#[derive(Resource, Default)]
struct Keypad {
    /// The user's choice. Without one it is shown where that costs the picture nothing.
    wanted: Option<bool>,
    is_shown: bool,
    /// The key that the gamepad is on, while it works the keypad.
    cursor: Option<usize>,
    is_select_alone: bool,
}

pub(super) fn add(app: &mut App) {
    app.init_resource::<Keypad>()
        .add_message::<ToggleKeypad>()
        .add_systems(OnExit(Screen::GAME), |mut keypad: ResMut<Keypad>| keypad.cursor = None)
        .add_systems(PreUpdate, steer.after(gate_input).in_set(Sense::Route).run_if(in_state(Screen::GAME)))
        .add_systems(Update, toggle.in_set(Act::Actions))
        .add_systems(EguiPrimaryContextPass, draw.in_set(Paint::Screen).run_if(in_state(Screen::GAME)));
}

fn bytepusher_in(deck: &Deck) -> Option<&Game> {
    deck.get().filter(|game| game.info().machine == MachineKind::BytePusher)
}

fn mask_of(index: usize) -> u32 {
    MachineKind::BytePusher.spec().button_mask(KEYS[index]).unwrap_or(0)
}

fn toggle(mut actions: MessageReader<ToggleKeypad>, mut keypad: ResMut<Keypad>) {
    for _ in actions.read() {
        keypad.wanted = Some(!keypad.is_shown);
        keypad.cursor = None;
    }
}

/// Select moves the gamepad onto the keypad and off it. That waits for its release, as it may be half of the pause chord.
fn steer(devices: Res<Devices>, deck: NonSend<Deck>, mut keypad: ResMut<Keypad>, mut controls: ResMut<Controls>) {
    let select = Source::Pad(PadButton::Select);
    let is_free = bytepusher_in(&deck).is_some_and(|game| game.mask_of(select) == 0);
    keypad.is_select_alone =
        is_free && controls.is_open && (keypad.is_select_alone || controls.pressed.contains(&select));
    if keypad.is_select_alone && !devices.held.contains(&select) {
        keypad.is_select_alone = false;
        keypad.cursor = keypad.cursor.xor(Some(5));
    }
    let Some(cursor) = &mut keypad.cursor else { return };
    for source in &controls.pressed {
        *cursor = match source {
            Source::Pad(PadButton::Up) => (*cursor + 12) % 16,
            Source::Pad(PadButton::Down) => (*cursor + 4) % 16,
            Source::Pad(PadButton::Left) => *cursor / 4 * 4 + (*cursor + 3) % 4,
            Source::Pad(PadButton::Right) => *cursor / 4 * 4 + (*cursor + 1) % 4,
            _ => *cursor,
        };
    }
    if controls.take(Source::Pad(PadButton::South)) {
        controls.on_screen |= mask_of(*cursor);
    }
    for direction in [PadButton::Up, PadButton::Down, PadButton::Left, PadButton::Right] {
        controls.take(Source::Pad(direction));
    }
}

fn draw(
    egui: Res<Egui>,
    deck: NonSend<Deck>,
    mut keypad: ResMut<Keypad>,
    mut stage: ResMut<Stage>,
    mut controls: ResMut<Controls>,
) {
    let Some(game) = bytepusher_in(&deck) else { return };
    let screen = egui.content_rect();
    let strip = WIDTH + 2.0 * MARGIN;
    let picture = stage.picture_in(screen);
    let fits_beside = screen.width() - picture.width() >= strip;
    keypad.is_shown =
        keypad.cursor.is_some() || keypad.wanted.unwrap_or(fits_beside && !legend::is_only_watched(game.info()));
    if !keypad.is_shown {
        return;
    }
    if screen.right() - picture.right() < strip {
        stage.area = Some(screen.with_max_x(screen.right() - strip));
    }
    let left = (picture.right() + screen.right() - WIDTH).min(2.0 * (screen.right() - WIDTH - MARGIN)) / 2.0;
    let corner = pos2(left, screen.center().y - WIDTH / 2.0);
    let ui = egui.background("keypad");
    for (index, name) in KEYS.iter().enumerate() {
        let offset = vec2((index % 4) as f32, (index / 4) as f32) * (KEY_SIDE + GAP);
        let rect = Rect::from_min_size(corner + offset, vec2(KEY_SIDE, KEY_SIDE));
        let response = ui.interact(rect, ui.id().with(index), egui::Sense::CLICK);
        if response.is_pointer_button_down_on() || response.clicked() {
            controls.on_screen |= mask_of(index);
        }
        let (fill, ink) = match (controls.buttons & mask_of(index) != 0, response.hovered()) {
            (true, _) => (theme::machine_colour(MachineKind::BytePusher), theme::INK),
            (false, true) => (theme::LINE, theme::TEXT),
            (false, false) => (theme::RAISED, theme::TEXT),
        };
        ui.painter().rect_filled(rect, 8, fill);
        widgets::pixel_text(ui.painter(), rect.center() - vec2(0.0, 5.0), Align2::CENTER_CENTER, name, 2.0, ink);
        if let Some(control) = game.bindings.controls(mask_of(index)).find(|control| matches!(control, Control::Key(_)))
        {
            let at = rect.center_bottom() - vec2(0.0, 3.0);
            ui.painter().text(
                at,
                Align2::CENTER_BOTTOM,
                control_label(control),
                theme::text(10.0),
                ink.gamma_multiply(0.55),
            );
        }
        if keypad.cursor == Some(index) {
            widgets::focus_ring(ui.painter(), rect, 8);
        }
    }
    if game.mask_of(Source::Pad(PadButton::Select)) == 0 {
        let hint = if keypad.cursor.is_some() { "A presses, Select leaves" } else { "Select moves the pad here" };
        ui.painter().text(
            corner + vec2(WIDTH / 2.0, WIDTH + 12.0),
            Align2::CENTER_TOP,
            hint,
            theme::text(12.0),
            theme::FAINT,
        );
    }
}
