//! The workshop's tabs, each a key away from the others.

use bevy_egui::egui::{self, Context, Event, Key, KeyboardShortcut, Modifiers, RichText, Ui};
use egui_phosphor::regular as icon;

use super::Workshop;
use super::bench::Tab;
use crate::ui::theme;

/// A tab keeps its key on a machine that lacks those before it.
const TABS: [(Tab, &str, &str, Key); 7] = [
    (Tab::Code, icon::CODE, "Code", Key::Num1),
    (Tab::Sprites, icon::PAINT_BRUSH, "Sprites", Key::Num2),
    (Tab::Maps, icon::MAP_TRIFOLD, "Maps", Key::Num3),
    (Tab::Sound, icon::MUSIC_NOTES, "Sound", Key::Num4),
    (Tab::Cartridge, icon::IDENTIFICATION_CARD, "Cartridge", Key::Num5),
    (Tab::Assets, icon::PACKAGE, "Assets", Key::Num6),
    (Tab::MemoryMap, icon::MEMORY, "Memory map", Key::Num7),
];

fn exists(tab: Tab, workshop: &Workshop) -> bool {
    !is_studio(tab) || workshop.studio.has(tab)
}

fn is_studio(tab: Tab) -> bool {
    matches!(tab, Tab::Sprites | Tab::Maps | Tab::Sound)
}

/// The digits go by position, since some layouts type them only with Shift.
pub(super) fn switch_by_keys(context: &Context, workshop: &mut Workshop) {
    let tab_of = |event: &Event| match *event {
        Event::Key { key, physical_key, pressed: true, modifiers, .. } if modifiers.command => {
            TABS.iter().find(|(.., digit)| *digit == physical_key.unwrap_or(key)).map(|(tab, ..)| *tab)
        }
        _ => None,
    };
    let wanted = context.input(|input| input.events.iter().rev().find_map(tab_of));
    if let Some(tab) = wanted.filter(|&tab| exists(tab, workshop)) {
        (workshop.tab, workshop.is_playing) = (tab, false);
        context.memory_mut(|memory| memory.stop_text_input());
    }
}

/// Where room is short, only the editors and the tab that is shown have their names.
pub(super) fn show(ui: &mut Ui, workshop: &mut Workshop, is_roomy: bool) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        for (tab, symbol, name, digit) in TABS {
            if !exists(tab, workshop) {
                continue;
            }
            let (is_shown, symbol) = (workshop.tab == tab, RichText::new(symbol).font(theme::icons(16.0)));
            let button = match is_roomy || is_shown || tab == Tab::Code || is_studio(tab) {
                true => egui::Button::selectable(is_shown, (symbol, name)),
                false => egui::Button::selectable(is_shown, symbol),
            };

            let keys = ui.ctx().format_shortcut(&KeyboardShortcut::new(Modifiers::COMMAND, digit));
            if ui.add(button).on_hover_text(format!("{name} ({keys})")).clicked() {
                workshop.tab = tab;
            }
        }
    });
}
