//! Finding and replacing, in the file on show or in all of the project's.

use std::ops::Range;

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Id, Modifiers, RichText, Sense, TextFormat, Ui};
use cartwheel_player::Document;
use cartwheel_player::code::Search;
use egui_phosphor::regular as icon;

use super::bar::{self, Bar};
use super::{Desk, tabs};
use crate::ui::theme;
use crate::workshop::form::tool;

/// The room that the buttons beside the field take.
const BUTTONS_WIDTH: f32 = 330.0;
const ROW_HEIGHT: f32 = 18.0;
const ROWS_SHOWN: usize = 7;
/// How much of a line is listed on each side of a match, in bytes.
const CONTEXT: (usize, usize) = (30, 120);

/// A match: the index of its document, and its span there.
type Hit = (usize, Range<usize>);

#[derive(Default)]
pub(super) struct Finder {
    pub search: Search,
    pub is_in_project: bool,
    replacement: String,
    pub shows_replacement: bool,
    /// What `hits` were found for, and in which texts.
    searched: (Search, Vec<(usize, String)>),
    hits: Vec<Hit>,
}

fn replacement_id() -> Id {
    Id::new("code replacement")
}

/// Opens the bar, on the selected words if there are any.
pub(super) fn begin(ui: &Ui, desk: &mut Desk, replaces: bool, is_in_project: bool) {
    let selected = desk.editor().selected().to_owned();
    let finder = &mut desk.pane().finder;
    if !selected.is_empty() && !selected.contains('\n') {
        finder.search.text = selected;
    }
    finder.shows_replacement = replaces;
    finder.is_in_project = is_in_project;
    bar::open(ui, desk, Bar::Find);
}

impl Desk<'_> {
    /// The index under which the file on show has its hits. A part of the library comes after the documents.
    fn shown_index(&self) -> usize {
        if self.workshop.built_in.is_some() { self.workshop.documents.len() } else { self.workshop.current }
    }

    /// The matches in order. They are looked for again only when the search or a text has changed.
    fn hits(&mut self) -> &[Hit] {
        let shown = self.shown_index();
        let workshop = &mut *self.workshop;
        let finder = &mut workshop.code.finder;
        let documents = workshop.documents.iter().map(|document| document.text.as_str());
        let all = documents.chain(workshop.built_in.as_ref().map(|source| source.text())).enumerate();
        let texts: Vec<_> = all.filter(|&(index, _)| finder.is_in_project || index == shown).collect();

        let (old_search, old_texts) = &finder.searched;
        let is_same = old_texts.iter().map(|(index, text)| (*index, text.as_str())).eq(texts.iter().copied());
        if *old_search != finder.search || !is_same {
            let hits_in = |&(index, text): &(usize, &str)| {
                finder.search.find_all(text).into_iter().map(move |span| (index, span))
            };
            finder.hits = texts.iter().flat_map(hits_in).collect();
            let texts = texts.into_iter().map(|(index, text)| (index, text.to_owned())).collect();
            finder.searched = (finder.search.clone(), texts);
        }
        &finder.hits
    }

    /// The matches to mark in a part of the file on show.
    pub(super) fn matches_within(&mut self, part: Range<usize>) -> Vec<Range<usize>> {
        if !matches!(self.pane().bar, Some(Bar::Find)) {
            return Vec::new();
        }
        let shown = self.shown_index();
        let hits = self.hits();
        let first = hits.partition_point(|(index, span)| (*index, span.end) < (shown, part.start));
        let within = hits[first..].iter().take_while(|(index, span)| *index == shown && span.start <= part.end);
        within.map(|(_, span)| span.clone()).collect()
    }

    /// How many matches begin before a position of the file on show.
    fn hits_before(&mut self, position: usize) -> usize {
        let shown = self.shown_index();
        self.hits().partition_point(|(index, span)| (*index, span.start) < (shown, position))
    }

    /// The number of the match that is selected, if one is.
    fn selected_hit(&mut self) -> Option<usize> {
        let selected = (self.shown_index(), self.editor().selection());
        let number = self.hits_before(selected.1.start);
        (self.hits().get(number) == Some(&selected)).then_some(number)
    }

    /// Selects the match `step` away from the first that begins at `position` or after it, going round.
    fn go_to_hit(&mut self, position: usize, step: isize) {
        let number = self.hits_before(position);
        let hits = self.hits();
        if let Some(hit) = hits.get(crate::ui::widgets::wrapped(number, step, hits.len())).cloned() {
            self.show_hit(hit);
        }
    }

    fn show_hit(&mut self, (index, span): Hit) {
        if index < self.workshop.documents.len() {
            self.show_document(index);
        }
        self.select(span);
    }

    fn find_next(&mut self) {
        let after = self.editor().selection().end;
        self.go_to_hit(after, 0);
    }

    fn find_previous(&mut self) {
        let before = self.editor().selection().start;
        self.go_to_hit(before, -1);
    }

    /// Replaces the selected match, if one is, and goes to the next.
    fn replace_one(&mut self) {
        if self.selected_hit().is_some() {
            let replacement = self.pane().finder.replacement.clone();
            self.edit(|editor| editor.paste(&replacement));
        }
        self.find_next();
    }

    /// Each file gets one undo step.
    fn replace_all(&mut self) {
        let mut files: Vec<_> = self.hits().iter().map(|(index, _)| *index).collect();
        files.dedup();
        files.retain(|&index| index < self.workshop.documents.len());
        let (search, replacement) = (self.pane().finder.search.clone(), self.pane().finder.replacement.clone());

        let shown = (self.workshop.current, self.workshop.built_in.take());
        for index in files {
            self.show_document(index);
            self.edit(|editor| _ = editor.replace_all(&search, &replacement));
        }
        (self.workshop.current, self.workshop.built_in) = shown;
    }
}

pub(super) fn change_field(ui: &Ui) {
    ui.memory_mut(|memory| {
        memory.request_focus(if memory.has_focus(replacement_id()) { bar::field_id() } else { replacement_id() });
        memory.move_focus(egui::FocusDirection::None);
    });
}

/// Enter, in one of the two fields.
pub(super) fn enter(ui: &Ui, desk: &mut Desk, held: Modifiers) {
    match ui.memory(|memory| memory.has_focus(replacement_id())) {
        true if held.command => desk.replace_all(),
        true => desk.replace_one(),
        false if held.shift => desk.find_previous(),
        false => desk.find_next(),
    }
}

pub(super) fn rows(ui: &mut Ui, desk: &mut Desk) {
    let width = (ui.available_width() - BUTTONS_WIDTH).clamp(90.0, 320.0);
    let before = desk.pane().finder.search.clone();

    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding = egui::vec2(6.0, 4.0);
        let finder = &mut desk.pane().finder;
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y += 1.0;
            bar::field(ui, bar::field_id(), &mut finder.search.text, "Find", width);
            if finder.shows_replacement {
                bar::field(ui, replacement_id(), &mut finder.replacement, "Replace with", width);
            }
        });
        ui.vertical(|ui| {
            ui.horizontal(|ui| find_buttons(ui, desk));
            if desk.pane().finder.shows_replacement {
                ui.horizontal(|ui| replace_buttons(ui, desk));
            }
        });
    });

    // The first match is shown while the words are being typed.
    if desk.pane().finder.search != before {
        let start = desk.editor().selection().start;
        desk.go_to_hit(start, 0);
    }
    if desk.pane().finder.is_in_project {
        list(ui, desk);
    }
}

fn find_buttons(ui: &mut Ui, desk: &mut Desk) {
    let finder = &mut desk.pane().finder;
    for (is_on, symbol, meaning) in [
        (&mut finder.search.matches_case, icon::TEXT_AA, "Capitals count"),
        (&mut finder.search.is_whole_word, icon::BRACKETS_SQUARE, "Whole words only"),
        (&mut finder.is_in_project, icon::FILES, "In all of the project's files (Ctrl+Shift+F)"),
        (&mut finder.shows_replacement, icon::SWAP, "Replace (Ctrl+H)"),
    ] {
        ui.toggle_value(is_on, RichText::new(symbol).font(theme::icons(16.0))).on_hover_text(meaning);
    }
    if tool(ui, icon::ARROW_UP, "Previous", false, "Shift+Enter").clicked() {
        desk.find_previous();
    }
    if tool(ui, icon::ARROW_DOWN, "Next", false, "Enter").clicked() {
        desk.find_next();
    }
    if tool(ui, icon::X, "Close", false, "Esc").clicked() {
        bar::close(ui, desk);
    }

    let count = match (desk.selected_hit(), desk.hits().len()) {
        _ if desk.pane().finder.search.text.is_empty() => return,
        (_, 0) => RichText::new("None").color(theme::ERROR),
        (Some(number), total) => RichText::new(format!("{} of {total}", number + 1)).color(theme::DIM),
        (None, total) => RichText::new(format!("{total} found")).color(theme::DIM),
    };
    ui.add(egui::Label::new(count.size(13.0)).truncate());
}

fn replace_buttons(ui: &mut Ui, desk: &mut Desk) {
    if ui.button("Replace").on_hover_text("Enter").clicked() {
        desk.replace_one();
    }
    let all = if desk.pane().finder.is_in_project { "All in the project" } else { "All" };
    if ui.button(all).on_hover_text("Ctrl+Enter").clicked() {
        desk.replace_all();
    }
}

/// The project's matches, a line each. A click goes there.
fn list(ui: &mut Ui, desk: &mut Desk) {
    let (count, selected) = (desk.hits().len(), desk.selected_hit());
    let height = count.min(ROWS_SHOWN) as f32 * ROW_HEIGHT;
    let area = egui::ScrollArea::vertical().id_salt("matches").max_height(height).min_scrolled_height(height);

    let mut clicked = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        area.auto_shrink(false).show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
            for number in rows {
                let Some(hit) = desk.workshop.code.finder.hits.get(number) else { break };
                let (rect, response) =
                    ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
                if selected == Some(number) || response.hovered() {
                    ui.painter().rect_filled(rect, 3, theme::RAISED);
                }
                if let Some(document) = desk.workshop.documents.get(hit.0) {
                    let line = ui.painter().layout_job(describe(document, hit.1.clone()));
                    crate::ui::widgets::put(ui.painter(), rect.left_center(), egui::Align2::LEFT_CENTER, line);
                }
                clicked = response.clicked().then(|| hit.clone()).or(clicked.take());
            }
        });
    });
    if let Some(hit) = clicked {
        desk.show_hit(hit);
    }
}

/// `file:line`, then the match among its neighbours.
fn describe(document: &Document, span: Range<usize>) -> LayoutJob {
    let text = &document.text;
    let line = text[..span.start].matches('\n').count() + 1;
    let before = &text[text.ceil_char_boundary(span.start.saturating_sub(CONTEXT.0))..span.start];
    let after = &text[span.end..text.floor_char_boundary(span.end + CONTEXT.1)];

    let mut job = LayoutJob::default();
    for (part, colour) in [
        (format!(" {}:{line}  ", tabs::name_of(document)).as_str(), theme::FAINT),
        (before.rsplit('\n').next().unwrap_or_default().trim_start(), theme::DIM),
        (&text[span], theme::ACCENT),
        (after.split('\n').next().unwrap_or_default(), theme::DIM),
    ] {
        job.append(part, 0.0, TextFormat::simple(theme::code(12.5), colour));
    }
    job
}
