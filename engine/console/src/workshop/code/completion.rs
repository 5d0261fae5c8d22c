//! The list of ways to finish the word that is being typed.

use bevy_egui::egui::{self, Align2, Key, Modifiers, Rect, Sense, Ui, vec2};
use cartwheel_language::Completion;
use cartwheel_player::code::is_word;

use super::assist::Asking;
use super::{Desk, help};
use crate::ui::{theme, widgets};

const ROW_HEIGHT: f32 = 20.0;
const ROWS_SHOWN: usize = 8;
const WIDTH: f32 = 360.0;

/// A word that is being completed.
#[derive(Default)]
pub(super) struct Completing {
    /// Whether the user asked for the list or has moved in it. Until then Enter begins a new line.
    is_wanted: bool,
    selected: usize,
    /// What is on screen, and where the word that it would replace begins.
    shown: Vec<Completion>,
    start: usize,
}

impl Completing {
    pub fn is_shown(&self) -> bool {
        !self.shown.is_empty()
    }
}

impl Desk<'_> {
    /// Opens the list at the user's request.
    pub(super) fn begin_completing(&mut self) {
        self.stop_completing();
        self.pane().completing = Some(Completing { is_wanted: true, ..Completing::default() });
    }

    pub(super) fn stop_completing(&mut self) {
        self.pane().completing = None;
        self.pane().assistant.completions = Asking::default();
    }

    /// Opens the list as a word is typed, and closes it at the word's end.
    pub(super) fn follow_typing(&mut self, typed: &str) {
        if !typed.ends_with(is_word) {
            self.stop_completing();
        }
        if typed.ends_with(|c| is_word(c) || matches!(c, '#' | '.')) {
            self.pane().completing.get_or_insert_default().selected = 0;
        }
    }

    pub(super) fn shows_completions(&self) -> bool {
        self.workshop.code.completing.as_ref().is_some_and(Completing::is_shown)
    }

    /// Takes the list's own keys, and closes it at any other that moves the cursor away.
    pub(super) fn steer_completions(&mut self, key: Key, held: Modifiers) -> bool {
        let is_shown = self.shows_completions() && held.is_none();
        let Some(completing) = &mut self.pane().completing else { return false };
        match key {
            Key::ArrowUp | Key::ArrowDown if is_shown => {
                let step = if key == Key::ArrowUp { -1 } else { 1 };
                completing.selected = widgets::wrapped(completing.selected, step, completing.shown.len());
                completing.is_wanted = true;
                return true;
            }
            Key::Tab if is_shown => return self.accept_completion(),
            Key::Enter if is_shown && completing.is_wanted => return self.accept_completion(),
            Key::Escape if is_shown => {
                self.stop_completing();
                return true;
            }
            Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight | Key::Home | Key::End => {}
            Key::PageUp | Key::PageDown | Key::Tab | Key::Enter | Key::Escape => {}
            _ if held.command => {}
            _ => return false,
        }
        self.stop_completing();
        false
    }

    /// Puts the selected name in, with the include that it needs. False if typing has overtaken the list.
    fn accept_completion(&mut self) -> bool {
        let Some(Completing { selected, shown, start, .. }) = self.pane().completing.take() else { return false };
        self.stop_completing();
        let editor = self.editor();
        let Some(typed) = editor.text().get(start..editor.cursor()) else { return false };
        let Some(item) = shown.into_iter().skip(selected).find(|item| begins_with(item, typed)) else { return false };

        if let Some((line, at)) = item.include.as_ref().filter(|(_, at)| *at <= start) {
            let (line, word) = (format!("{line}\n"), start..editor.cursor());
            self.editor().move_to(*at, false);
            self.edit(|editor| editor.paste(&line));
            self.editor().select(word.start + line.len()..word.end + line.len());
        } else {
            editor.select(start..editor.cursor());
        }
        self.edit(|editor| editor.paste(&item.symbol.name));
        true
    }
}

fn begins_with(item: &Completion, typed: &str) -> bool {
    item.symbol.name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
}

/// Brings the list up to date. An answer to an earlier letter is narrowed down, so that the list never blinks.
fn refresh(desk: &mut Desk) {
    let cursor = desk.editor().cursor();
    desk.ask(
        |assistant| &mut assistant.completions,
        |analysis, path, text, at| Some(analysis.completions(path, text, at)),
        cursor,
    );

    let Some(start) = desk.pane().assistant.completions.answer.as_ref().map(|answer| answer.replaced.start) else {
        return;
    };
    let typed = desk.editor().text().get(start..cursor).map(str::to_owned);
    let pane = desk.pane();
    let (Some(typed), Some(answer), Some(completing)) =
        (typed, &pane.assistant.completions.answer, &mut pane.completing)
    else {
        return desk.stop_completing();
    };

    completing.start = start;
    completing.shown = answer.items.iter().filter(|item| begins_with(item, &typed)).cloned().collect();
    completing.shown.sort_by_key(|item| item.symbol.name != typed);

    // Unasked, it keeps out of the way of a single letter, and of a word that is whole already.
    let is_whole = completing.shown.first().is_some_and(|item| item.symbol.name == typed && item.include.is_none());
    if !completing.is_wanted && (is_whole || (typed.len() < 2 && typed != "#")) {
        completing.shown.clear();
    }
    completing.selected = completing.selected.min(completing.shown.len().saturating_sub(1));
}

/// Shows the list by the cursor, with help for the selected name.
pub(super) fn show(ui: &Ui, desk: &mut Desk, caret: Rect) {
    if desk.pane().completing.is_some() {
        refresh(desk);
    }
    let Some(completing) = desk.pane().completing.as_mut().filter(|completing| completing.is_shown()) else {
        return;
    };

    let fits_below = caret.bottom() + ROWS_SHOWN as f32 * ROW_HEIGHT + 110.0 < ui.ctx().content_rect().bottom();
    let is_clicked = help::float(ui, "completions", caret, fits_below, |ui| {
        ui.set_width(WIDTH);
        let is_clicked = rows(ui, completing);
        let item = &completing.shown[completing.selected];
        let note = item.include.as_ref().map(|(line, _)| format!("Adds {line}"));
        ui.separator();
        help::describe(ui, &item.symbol, note.as_deref());
        is_clicked
    });
    if is_clicked {
        desk.accept_completion();
    }
}

/// True if a row was clicked, which selects it.
fn rows(ui: &mut Ui, completing: &mut Completing) -> bool {
    let count = completing.shown.len();
    let first = completing.selected.saturating_sub(ROWS_SHOWN / 2).min(count.saturating_sub(ROWS_SHOWN));
    let size = vec2(WIDTH, count.min(ROWS_SHOWN) as f32 * ROW_HEIGHT);
    let (area, _) = ui.allocate_exact_size(size, Sense::hover());

    let mut clicked = None;
    for (index, item) in completing.shown.iter().enumerate().skip(first).take(ROWS_SHOWN) {
        let rect =
            Rect::from_min_size(area.min + vec2(0.0, (index - first) as f32 * ROW_HEIGHT), vec2(WIDTH, ROW_HEIGHT));
        let response = ui.interact(rect, egui::Id::new(("completion", index)), Sense::CLICK);
        if index == completing.selected || response.hovered() {
            ui.painter().rect_filled(rect, 4, if index == completing.selected { theme::LINE } else { theme::RAISED });
        }
        clicked = clicked.or(response.clicked().then_some(index));

        let inner = rect.shrink2(vec2(6.0, 0.0));
        let name = widgets::fitted(ui.painter(), &item.symbol.name, theme::code(13.5), theme::TEXT, WIDTH - 100.0, 1);
        widgets::put(ui.painter(), inner.left_center(), Align2::LEFT_CENTER, name);
        let (kind, colour) = match index == completing.selected {
            true => ("Tab".to_owned(), theme::ACCENT),
            false => (format!("{:?}", item.symbol.kind).to_lowercase(), theme::FAINT),
        };
        ui.painter().text(inner.right_center(), Align2::RIGHT_CENTER, kind, theme::text(11.5), colour);
    }
    completing.selected = clicked.unwrap_or(completing.selected);
    clicked.is_some()
}
