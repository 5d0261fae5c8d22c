//! Colours, type and spacing.

use bevy_egui::egui::epaint::text::VariationCoords;
use bevy_egui::egui::{
    self, Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, vec2,
};
use cartwheel_cartridge::MachineKind;

pub const BACKDROP: Color32 = Color32::from_rgb(0x12, 0x10, 0x1c);
pub const INK: Color32 = Color32::from_rgb(0x0b, 0x0a, 0x12);
pub const PANEL: Color32 = Color32::from_rgb(0x1c, 0x19, 0x2b);
pub const RAISED: Color32 = Color32::from_rgb(0x2a, 0x26, 0x40);
pub const LINE: Color32 = Color32::from_rgb(0x3f, 0x39, 0x5c);
pub const TEXT: Color32 = Color32::from_rgb(0xf4, 0xef, 0xe4);
pub const DIM: Color32 = Color32::from_rgb(0xb0, 0xa9, 0xc9);
pub const FAINT: Color32 = Color32::from_rgb(0x84, 0x7d, 0xa3);
pub const ACCENT: Color32 = Color32::from_rgb(0xff, 0xbe, 0x45);
pub const ERROR: Color32 = Color32::from_rgb(0xff, 0x7a, 0x7a);
pub const PINK: Color32 = Color32::from_rgb(0xff, 0x7d, 0xb8);
pub const CYAN: Color32 = Color32::from_rgb(0x5c, 0xd6, 0xe8);
pub const GREEN: Color32 = Color32::from_rgb(0x8f, 0xe0, 0x74);
pub const VIOLET: Color32 = Color32::from_rgb(0xb4, 0x9c, 0xff);

const BOLD: &str = "bold";

/// The colour of a machine's cartridges, lightened to read on a dark ground.
pub fn machine_colour(machine: MachineKind) -> Color32 {
    let [red, green, blue] = machine.colour().map(|part| part.saturating_add(0x38));
    Color32::from_rgb(red, green, blue)
}

pub fn text(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn code(size: f32) -> FontId {
    FontId::monospace(size)
}

pub(super) fn apply(context: &Context) {
    context.set_fonts(fonts());
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| {
        // A second pass would run the systems twice, and the interface size is a setting.
        options.max_passes = std::num::NonZeroUsize::MIN;
        options.zoom_with_keyboard = false;
    });
    context.all_styles_mut(style);
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let inter = |weight: f32| {
        let mut font = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE);
        font.tweak.coords = VariationCoords::new([(b"wght", weight)]);
        font.into()
    };
    fonts.font_data.insert("regular".into(), inter(430.0));
    fonts.font_data.insert(BOLD.into(), inter(660.0));
    fonts.font_data.insert("icons".into(), FontData::from_static(egui_phosphor::Variant::Regular.font_bytes()).into());
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (family, font) in [(FontFamily::Proportional, "regular"), (FontFamily::Name(BOLD.into()), BOLD)] {
        fonts.families.insert(family, [vec![font.to_owned()], fallbacks.clone()].concat());
    }
    fonts.families.insert(FontFamily::Name("icons".into()), vec!["icons".to_owned(), "regular".to_owned()]);
    fonts
}

/// The font of `egui_phosphor`'s icons. It is a family of its own, as Inter uses the same code points.
pub fn icons(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("icons".into()))
}

fn style(style: &mut egui::Style) {
    style.text_styles = [
        (TextStyle::Small, text(12.0)),
        (TextStyle::Body, text(14.0)),
        (TextStyle::Button, text(14.0)),
        (TextStyle::Heading, bold(17.0)),
        (TextStyle::Monospace, code(13.0)),
    ]
    .into();
    style.spacing.item_spacing = vec2(8.0, 7.0);
    style.spacing.button_padding = vec2(10.0, 5.0);
    style.spacing.interact_size.y = 24.0;
    style.interaction.selectable_labels = false;
    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color, visuals.faint_bg_color) =
        (PANEL, PANEL, INK, RAISED);
    (visuals.error_fg_color, visuals.warn_fg_color, visuals.weak_text_color) = (ERROR, ACCENT, Some(FAINT));
    visuals.window_stroke = Stroke::new(1.0, LINE);
    visuals.selection.bg_fill = Color32::from_rgb(0x55, 0x49, 0x8f);
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.text_cursor.stroke = Stroke::new(2.0, ACCENT);
    // Blinking would draw an untouched editor twice a second.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (widget, fill) in [
        (&mut widgets.noninteractive, PANEL),
        (&mut widgets.inactive, RAISED),
        (&mut widgets.hovered, LINE),
        (&mut widgets.active, LINE),
        (&mut widgets.open, LINE),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.corner_radius) = (fill, fill, CornerRadius::same(6));
        (widget.fg_stroke.color, widget.bg_stroke.color) = (TEXT, LINE);
    }
    // Tick boxes, which would vanish into the panel.
    widgets.inactive.bg_fill = LINE;
}
