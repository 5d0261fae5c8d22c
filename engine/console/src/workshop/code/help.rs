//! Help for the name under the mouse, and for the call that is being typed.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Align2, Rect, Response, RichText, TextFormat, Ui, vec2};
use cartwheel_language::{Analysis, Signature, Symbol};
use cartwheel_player::code::Search;

use super::Desk;
use super::assist::Asking;
use super::view::Grid;
use crate::ui::theme;

const WIDEST: f32 = 440.0;

/// Shows something in a frame over the text, below the cursor or above it.
pub(super) fn float<R>(ui: &Ui, name: &str, caret: Rect, is_below: bool, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let (pivot, at) = match is_below {
        true => (Align2::LEFT_TOP, caret.left_bottom() + vec2(-24.0, 3.0)),
        false => (Align2::LEFT_BOTTOM, caret.left_top() + vec2(-24.0, -3.0)),
    };
    let area = egui::Area::new(egui::Id::new(name)).order(egui::Order::Foreground).fade_in(false);
    let framed = |ui: &mut Ui| egui::Frame::popup(ui.style()).show(ui, contents).inner;
    area.pivot(pivot).fixed_pos(at).show(ui.ctx(), framed).inner
}

/// A name's declaration, what it is for, and a further remark.
pub(super) fn describe(ui: &mut Ui, symbol: &Symbol, note: Option<&str>) {
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.label(RichText::new(&symbol.signature).font(theme::code(13.0)).color(theme::GREEN));
    for (text, colour) in [(symbol.help.as_str(), theme::DIM), (note.unwrap_or_default(), theme::FAINT)] {
        if !text.is_empty() {
            ui.label(RichText::new(text.replace('`', "")).size(13.0).color(colour));
        }
    }
}

pub(super) fn hover(response: &Response, grid: &Grid, desk: &mut Desk) {
    let under_mouse = response.hover_pos().filter(|_| !desk.pane().is_typing).and_then(|point| {
        let (line, column) = grid.cell_at(point);
        let editor = desk.editor();
        let position = editor.position_at(line, column);
        (line < editor.line_count() && position < editor.line_span(line).end).then_some(position)
    });
    let Some(position) = under_mouse else {
        desk.pane().assistant.hover = Asking::default();
        return;
    };

    desk.ask(|assistant| &mut assistant.hover, Analysis::hover, position);
    if let Some(hover) = desk.pane().assistant.hover.answer.as_ref().filter(|hover| hover.span.contains(&position)) {
        response.clone().on_hover_ui_at_pointer(|ui| {
            ui.set_max_width(WIDEST);
            describe(ui, &hover.symbol, hover.note.as_deref());
        });
    }
}

/// While a call is typed, its parameters stand above the cursor.
pub(super) fn signature(ui: &Ui, desk: &mut Desk, caret: Rect) {
    if !desk.pane().is_typing {
        desk.pane().assistant.signature = Asking::default();
        return;
    }
    let cursor = desk.editor().cursor();
    desk.ask(|assistant| &mut assistant.signature, Analysis::signature, cursor);

    if let Some(signature) =
        desk.workshop.code.assistant.signature.answer.as_ref().filter(|_| !desk.shows_completions())
    {
        float(ui, "signature", caret, false, |ui| ui.add(egui::Label::new(with_parameter_lit(signature)).extend()));
    }
}

fn with_parameter_lit(Signature { symbol, parameter, .. }: &Signature) -> LayoutJob {
    let text = &symbol.signature;
    let find =
        |name: &String| Search { text: name.clone(), matches_case: true, is_whole_word: true }.find_all(text).pop();
    let lit = symbol.parameters.get(*parameter).and_then(find).unwrap_or_default();

    let mut job = LayoutJob::default();
    for (span, colour) in [(0..lit.start, theme::DIM), (lit.clone(), theme::ACCENT), (lit.end..text.len(), theme::DIM)]
    {
        job.append(&text[span], 0.0, TextFormat::simple(theme::code(13.0), colour));
    }
    job
}
