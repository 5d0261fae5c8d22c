//! The row of a sheet's frames, and the commands for frames.

use bevy_egui::egui::{self, Align, Align2, DragValue, Key, Layout, PopupCloseBehavior, Rect, Sense, Ui, vec2};
use cartwheel_source::MAX_IMAGE_SIDE;
use cartwheel_studio::Content;
use cartwheel_studio::picture::{Easel, Frames};
use egui_phosphor::regular as icon;

use super::sheet::Sheet;
use crate::ui::{Toasts, theme};
use crate::workshop::studio::commands::{self, Command, Keys};

const THUMBNAIL: f32 = 44.0;
const GAP: f32 = 5.0;
/// A thumbnail with its number.
pub(super) const HEIGHT: f32 = THUMBNAIL + 19.0;

const ADD: Command = Command::new(icon::PLUS, "Add a blank frame", Keys::alt(Key::N));
const DUPLICATE: Command = Command::new(icon::STACK_PLUS, "Duplicate this frame", Keys::ctrl(Key::D));
const REMOVE: Command = Command::new(icon::TRASH, "Remove this frame", Keys::alt(Key::Delete));
const EARLIER: Command = Command::new(icon::CARET_LEFT, "Move this frame earlier", Keys::alt(Key::ArrowLeft));
const LATER: Command = Command::new(icon::CARET_RIGHT, "Move this frame later", Keys::alt(Key::ArrowRight));

pub(super) fn frames(ui: &mut Ui, sheet: &mut Sheet, toasts: &mut Toasts) {
    let before = sheet.easel.frame();
    step_by_keys(ui, &mut sheet.easel);

    let size = vec2(ui.available_width(), HEIGHT);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Min), |ui| {
        ui.allocate_ui_with_layout(vec2(5.0 * (commands::SIDE + 3.0), size.y), Layout::top_down(Align::Min), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            if sheet.easel.picture().read_only_reason().is_some() {
                ui.disable();
            }
            commands::bar(ui, |ui| frame_buttons(ui, &mut sheet.easel, toasts));
            size_menu(ui, &mut sheet.easel, toasts);
        });
        ui.with_layout(Layout::left_to_right(Align::Min), |ui| thumbnails(ui, sheet, before != sheet.easel.frame()));
    });
}

/// `,` and `.` go round the frames, and so do the arrows where nothing else has taken them.
fn step_by_keys(ui: &Ui, easel: &mut Easel) {
    let presses = |key| Keys::plain(key).presses(ui) as i64;
    let across = presses(Key::Period) + presses(Key::ArrowRight) - presses(Key::Comma) - presses(Key::ArrowLeft);
    let down = presses(Key::ArrowDown) - presses(Key::ArrowUp);

    let step = across + down * i64::from(easel.picture().columns());
    if step != 0 {
        easel.go_to_frame((easel.frame() as i64 + step).rem_euclid(easel.picture().frame_count() as i64) as usize);
    }
}

fn frame_buttons(ui: &mut Ui, easel: &mut Easel, toasts: &mut Toasts) {
    let (frame, count) = (easel.frame(), easel.picture().frame_count());
    for (command, is_copy) in [(ADD, false), (DUPLICATE, true)] {
        if command.button(ui) {
            match easel.history.edit(|picture| picture.insert_frame(frame + 1, is_copy.then(|| picture.frame(frame)))) {
                Ok(()) => easel.go_to_frame(frame + 1),
                Err(problem) => toasts.warn(problem),
            }
        }
    }
    for (command, to) in [(EARLIER, frame.wrapping_sub(1)), (LATER, frame + 1)] {
        if command.button_if(ui, to < count) {
            easel.history.edit(|picture| picture.move_frame(frame, to));
            easel.go_to_frame(to);
        }
    }
    if REMOVE.button_if(ui, count > 1) {
        easel.history.edit(|picture| picture.remove_frame(frame));
        easel.go_to_frame(easel.frame());
    }
}

/// A button with the frames' size, which opens the two ways to change it.
fn size_menu(ui: &mut Ui, easel: &mut Easel, toasts: &mut Toasts) {
    let frames = easel.picture().frames;
    let symbol = egui::RichText::new(icon::RESIZE).font(theme::icons(16.0));
    let button = egui::Button::new((symbol, format!("{} × {}", frames.width, frames.height)));
    let response = ui.add_sized([ui.available_width(), commands::SIDE], button).on_hover_text("The size of a frame");

    let id = response.id.with("wanted");
    let remembered = ui.data(|data| data.get_temp(id)).filter(|_| !response.clicked());
    let [mut width, mut height] = remembered.unwrap_or([frames.width, frames.height]);
    let menu =
        egui::Popup::from_toggle_button_response(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    menu.align(egui::RectAlign::TOP_END).show(|ui| {
        ui.horizontal(|ui| {
            ui.add(DragValue::new(&mut width).range(1..=MAX_IMAGE_SIDE).speed(0.2));
            ui.label("×");
            ui.add(DragValue::new(&mut height).range(1..=MAX_IMAGE_SIDE).speed(0.2));
        });
        if ui.button("Resize each frame").on_hover_text("Adds or cuts off room at the right and the bottom").clicked() {
            let resized = easel.history.edit(|picture| picture.resize_frames(width, height));
            resized.unwrap_or_else(|problem| toasts.warn(problem));
            ui.close();
        }
        if ui.button("Cut the sheet this way").on_hover_text("Leaves every pixel where it is").clicked() {
            easel.history.edit(|picture| picture.cut(Frames { width, height, ..frames }));
            ui.close();
        }
    });
    ui.data_mut(|data| data.insert_temp(id, [width, height]));
}

/// Only those in view are drawn, since a sheet may have thousands.
fn thumbnails(ui: &mut Ui, sheet: &mut Sheet, reveals_current: bool) {
    let count = sheet.easel.picture().frame_count();
    ui.style_mut().always_scroll_the_only_direction = true;
    egui::ScrollArea::horizontal().auto_shrink([false, true]).show_viewport(ui, |ui, view| {
        let pitch = THUMBNAIL + GAP;
        let (row, _) = ui.allocate_exact_size(vec2(count as f32 * pitch, HEIGHT), Sense::hover());
        let cell = |index: usize| {
            Rect::from_min_size(row.min + vec2(index as f32 * pitch + 2.0, 2.0), vec2(THUMBNAIL, THUMBNAIL))
        };
        if reveals_current {
            ui.scroll_to_rect(cell(sheet.easel.frame()).expand(pitch), None);
        }

        for index in (view.left() / pitch) as usize..count.min((view.right() / pitch) as usize + 1) {
            let response = ui.interact(cell(index), ui.id().with(index), Sense::CLICK);
            if response.clicked() {
                sheet.easel.go_to_frame(index);
            }
            thumbnail(ui, sheet, index, cell(index), response.hovered());
            response.on_hover_text(format!("Frame {index}. The arrows, or , and . go from frame to frame"));
        }
    });
}

fn thumbnail(ui: &Ui, sheet: &Sheet, index: usize, rect: Rect, is_hovered: bool) {
    let (painter, is_current) = (ui.painter(), index == sheet.easel.frame());
    painter.rect_filled(rect, 5, if is_hovered { theme::LINE } else { theme::INK });
    sheet.texture.paint_fitted(painter, sheet.easel.picture().frame_area(index), rect.shrink(3.0));
    if is_current {
        painter.rect_stroke(rect, 5, (2.0, theme::ACCENT), egui::StrokeKind::Middle);
    }

    let colour = if is_current { theme::ACCENT } else { theme::FAINT };
    painter.text(rect.center_bottom() + vec2(0.0, 2.0), Align2::CENTER_TOP, index, theme::text(11.0), colour);
}
