//! The piano roll's pointer and keys.

use bevy_egui::egui::{self, CursorIcon, Event, Key, PointerButton, Pos2, RichText, Sense, Ui};
use cartwheel_studio::sound::{Grip, Part, Step};
use egui_phosphor::regular as icon;

use super::Desk;
use super::keyboard::{OCTAVE_DOWN, OCTAVE_UP};
use super::roll_view::{Geometry, Scene};
use crate::ui::theme;
use crate::workshop::studio::commands::{self, Command, Keys};
use crate::workshop::studio::pointer::{self, Touch};

const WRITE: Command = Command::new(icon::RECORD, "Write what the keys play", Keys::plain(Key::Enter)).hint(
    "Z to M and Q to P are a piano, and Z X C the drums. - holds a note and . rests.\n\
     They write at the cursor, or in time while the song plays.",
);
const LOWER: Command = Command::new(icon::CARET_DOWN, "The keys play an octave lower", OCTAVE_DOWN);
const HIGHER: Command = Command::new(icon::CARET_UP, "The keys play an octave higher", OCTAVE_UP);
const HELP: &str = "Click or drag to draw a note. Drag one to move it, or its end to stretch it.\n\
    The right button erases. Drag along the ruler, or with Shift, to select.\n\
    Up and Down transpose, by octaves with Ctrl. Shift and the wheel scroll along, Ctrl and the wheel zoom.";
/// How near to a note's end, in points, a press stretches it.
const END_GRIP: f32 = 7.0;

/// The roll, in the rest of `ui`.
pub(super) fn show(ui: &mut Ui, desk: &mut Desk) {
    let Some(part) = desk.part() else { return };
    keys(ui, desk, &part);

    let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    let Some(scene) = Scene::of(desk, &part) else { return };
    let geometry = desk.piece.view.lay_out(ui, rect, &scene);
    for touch in pointer::touches(ui, response.id, rect) {
        apply(touch, &geometry, desk, &part);
    }

    let hover = pointer::hover(ui, geometry.notes);
    if hover.is_some_and(|at| grip_at(at, &geometry, desk, &part) == Grip::Stretch) {
        ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
    }
    if let Some(scene) = Scene::of(desk, &part) {
        geometry.paint(ui, &scene, desk, hover.filter(|_| !ui.input(|input| input.pointer.any_down())));
    }

    let corner = ui.interact(geometry.corner(), response.id.with("help"), Sense::hover());
    let colour = if corner.hovered() { theme::TEXT } else { theme::FAINT };
    ui.painter().text(corner.rect.center(), egui::Align2::CENTER_CENTER, icon::QUESTION, theme::icons(15.0), colour);
    corner.on_hover_text(HELP);
}

/// Cut, copy and paste. Steps go to the system's clipboard as notation, so they pass to and from the code too.
pub(super) fn clipboard_buttons(ui: &mut Ui, desk: &mut Desk) {
    let is_cut = commands::CUT.button_if(ui, desk.piece.roll.selection().is_some());
    let (is_copied, is_pasted) = (commands::COPY.button(ui), commands::PASTE.button(ui));
    let Some(part) = desk.part() else { return };

    if is_cut || is_copied {
        *desk.clipboard = desk.piece.roll.copy(desk.score(), &part);
        ui.ctx().copy_text(Step::write_all(desk.clipboard));
    }
    if is_cut {
        desk.piece.roll.erase(desk.history, &part);
    }
    if is_pasted {
        let pasted = |event: &Event| if let Event::Paste(text) = event { Step::read_all(text) } else { None };
        let steps = ui.input(|input| input.events.iter().find_map(pasted)).unwrap_or_else(|| desk.clipboard.clone());
        desk.piece.roll.paste(desk.history, &part, &steps);
    }
}

/// Whether the keys write, and their octave. From the right.
pub(super) fn keyboard_buttons(ui: &mut Ui, desk: &mut Desk) {
    let keyboard = &mut *desk.keyboard;
    let higher = HIGHER.button(ui);
    ui.label(RichText::new(keyboard.lowest().to_string()).font(theme::code(12.0)).color(theme::DIM));
    keyboard.shift_octave(i32::from(higher) - i32::from(LOWER.button(ui)));
    keyboard.writes ^= WRITE.labelled(ui, "Write", keyboard.writes);
}

fn grip_at(at: Pos2, geometry: &Geometry, desk: &Desk, part: &Part) -> Grip {
    let note =
        desk.score().heard_note(part, geometry.step_at(at.x)).filter(|note| note.strike == geometry.row_at(at.y));
    let is_at_end = note.is_some_and(|note| {
        let (left, right) = (geometry.x_of_step(note.start), geometry.x_of_step(note.steps().end));
        right - at.x < END_GRIP.min((right - left) / 3.0)
    });
    if is_at_end { Grip::Stretch } else { Grip::Draw }
}

fn apply(touch: Touch<Pos2>, geometry: &Geometry, desk: &mut Desk, part: &Part) {
    let sounded = match touch {
        Touch::Press { at, .. } if at.x < geometry.notes.left() => {
            (at.y >= geometry.notes.top()).then(|| geometry.row_at(at.y))
        }
        Touch::Press { at, button, modifiers } => {
            let grip = match button {
                PointerButton::Secondary => Grip::Erase,
                _ if at.y < geometry.notes.top() || modifiers.shift => Grip::Select,
                _ => grip_at(at, geometry, desk, part),
            };
            desk.piece.roll.press(desk.history, part, geometry.step_at(at.x), geometry.row_at(at.y), grip)
        }
        Touch::Drag { at, .. } => {
            desk.piece.roll.drag(desk.history, part, geometry.step_at(at.x), geometry.row_at(at.y))
        }
        Touch::Release => {
            desk.piece.roll.release(desk.history);
            None
        }
    };
    desk.try_step(sounded);
}

fn keys(ui: &Ui, desk: &mut Desk, part: &Part) {
    let Some(track) = desk.score().track(&part.track) else { return };
    let (ticks, bar, plays_drums) = (track.ticks, track.bar as isize, track.instrument.is_none());
    let (before, heard) = (desk.piece.roll.cursor, desk.score().heard_steps(part));

    for step in desk.keyboard.steps(ui, plays_drums) {
        desk.try_step(Some(step).filter(|step| step.is_strike()));
        if desk.keyboard.writes {
            // The nearest step, since a player is as often early as late.
            if let Some(now) =
                desk.playhead().filter(|_| desk.is_song()).map(|tick| ((tick + ticks / 2) / ticks) as usize % heard)
            {
                desk.piece.roll.select(now..now);
            }
            desk.piece.roll.write(desk.history, part, step);
        }
        desk.piece.view.reveal_step(step);
    }

    let both_ways =
        |keys: fn(Key) -> Keys, less, more| keys(more).presses(ui) as isize - keys(less).presses(ui) as isize;
    let semitones =
        both_ways(Keys::plain, Key::ArrowDown, Key::ArrowUp) + 12 * both_ways(Keys::ctrl, Key::ArrowDown, Key::ArrowUp);
    if semitones != 0 {
        let first = desk.piece.roll.transpose(desk.history, part, semitones as i32);
        first.into_iter().for_each(|step| desk.piece.view.reveal_step(step));
        desk.try_step(first);
    }

    let roll = &mut desk.piece.roll;
    let along = |keys| both_ways(keys, Key::ArrowLeft, Key::ArrowRight);
    let moved = along(Keys::plain) + bar * along(Keys::ctrl);
    let selected = along(|key| Keys::plain(key).with_shift()) + bar * along(|key| Keys::ctrl(key).with_shift());
    for (steps, selects) in [(moved, false), (selected, true)].into_iter().filter(|&(steps, _)| steps != 0) {
        roll.move_cursor(steps, selects);
    }
    for (keys, steps) in
        [(Keys::plain(Key::Home), 0..0), (Keys::plain(Key::End), heard..heard), (commands::SELECT_ALL, 0..heard)]
    {
        if keys.is_pressed(ui) {
            roll.select(steps);
        }
    }

    for _ in 0..Keys::plain(Key::Backspace).presses(ui) {
        if roll.selection().is_none() {
            roll.move_cursor(-1, false);
        }
        roll.erase(desk.history, part);
    }
    if commands::DELETE.is_pressed(ui) {
        roll.erase(desk.history, part);
    }
    if commands::ESCAPE.is_pressed(ui) {
        roll.move_cursor(0, false);
        desk.jukebox.stop();
    }
    if roll.cursor != before {
        desk.piece.view.keep_in_view(roll.cursor as f32 * ticks as f32);
    }
}
