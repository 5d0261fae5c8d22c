//! The editor for the assemblers' source.

use std::ops::Range;

use bevy_egui::egui::cache::{ComputerMut, FrameCache};
use bevy_egui::egui::text::{CCursor, CCursorRange, LayoutJob};
use bevy_egui::egui::{self, RichText, TextFormat, Ui, vec2};
use cartwheel_pack::MANIFEST_NAME;
use cartwheel_source::SourceFile;

use super::Workshop;
use super::highlight::line_colours;
use super::indent::{continue_indent, shift_lines};
use super::marks::{GUTTER, Lines};
use crate::game::{Game, Project};
use crate::ui::theme;

const FONT_SIZE: f32 = 14.0;
const LINE_HEIGHT: f32 = 18.0;

#[derive(Default)]
struct Highlighter;

impl ComputerMut<(&str, char), LayoutJob> for Highlighter {
    fn compute(&mut self, (text, comment_mark): (&str, char)) -> LayoutJob {
        let format = |colour| TextFormat {
            line_height: Some(LINE_HEIGHT),
            ..TextFormat::simple(theme::code(FONT_SIZE), colour)
        };
        let mut job = LayoutJob::default();
        for line in text.split_inclusive('\n') {
            for (span, colour) in line_colours(line, comment_mark) {
                job.append(&line[span], 0.0, format(colour));
            }
        }
        if job.is_empty() {
            job.append("", 0.0, format(theme::TEXT));
        }
        job
    }
}

pub(super) fn editor(ui: &mut Ui, workshop: &mut Workshop, project: &Project, game: Option<&mut Game>) {
    if workshop.documents.is_empty() {
        ui.weak("This program has no source. `cartwheel disasm` makes one for g1 and BPF; the debugger works without.");
        return;
    }
    file_tabs(ui, workshop);
    let index = workshop.current;
    let path = workshop.documents[index].path().map(std::path::PathBuf::from).unwrap_or_default();
    let comment_mark = if path.ends_with(MANIFEST_NAME) { '#' } else { ';' };
    let built_in = workshop.built_in.clone();
    let id = egui::Id::new(("source", &path, built_in.as_ref().map(SourceFile::name)));
    if built_in.is_none() {
        workshop.is_edited |= prepare(ui, id, &mut workshop.documents[index].text);
    }
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _wrap: f32| {
        let job = ui.memory_mut(|memory| {
            memory.caches.cache::<FrameCache<LayoutJob, Highlighter>>().get((text.as_str(), comment_mark)).clone()
        });
        ui.painter().layout_job(job)
    };
    ui.painter().rect_filled(ui.available_rect_before_wrap(), 6, theme::INK);
    egui::ScrollArea::both().id_salt(id).auto_shrink(false).show(ui, |ui| {
        let bands = ui.painter().add(egui::Shape::Noop);
        let margin = egui::Margin { left: GUTTER as i8, right: 8, top: 8, bottom: 8 };
        let mut read_only = built_in.as_ref().map(SourceFile::text);
        let text: &mut dyn egui::TextBuffer = match &mut read_only {
            Some(text) => text,
            None => &mut workshop.documents[index].text,
        };
        let edit = egui::TextEdit::multiline(text).id(id).code_editor().font(theme::code(FONT_SIZE));
        let edit = edit
            .frame(egui::Frame::new().inner_margin(margin))
            .min_size(ui.available_size())
            .desired_width(f32::INFINITY);
        let output = edit.layouter(&mut layouter).show(ui);
        if output.response.changed() && built_in.is_none() {
            workshop.is_edited = true;
            if let Some(cursor) = output.cursor_range.filter(|_| ui.input(|input| input.key_pressed(egui::Key::Enter)))
            {
                let position = continue_indent(&mut workshop.documents[index].text, cursor.primary.index.into());
                select(ui, id, position..position);
            }
        }
        if workshop.is_playing || !ui.is_enabled() {
            output.response.surrender_focus();
        } else if ui.memory(|memory| memory.focused().is_none()) {
            output.response.request_focus();
        }
        let lines = Lines { output: &output, ui };
        if let Some(rect) = workshop.jump.take().and_then(|line| lines.rect(line)) {
            ui.scroll_to_rect(rect.with_max_x(rect.left()).expand2(vec2(GUTTER, 80.0)), None);
        }
        let is_here = |name: &str| {
            built_in
                .as_ref()
                .map_or_else(|| workshop.find(name, project) == Some(index), |source| source.name() == name)
        };
        ui.painter().set(bands, lines.mark_all(&project.diagnostics, game.as_deref(), is_here));
        let name = project.sources.iter().map(|source| source.name()).find(|name| is_here(name));
        lines.gutter(name.zip(game));
    });
}

fn file_tabs(ui: &mut Ui, workshop: &mut Workshop) {
    ui.horizontal_wrapped(|ui| {
        for (index, document) in workshop.documents.iter().enumerate() {
            let name = document.path().and_then(|path| path.file_name()).unwrap_or_default().display();
            let label = RichText::new(format!("{name}{}", if document.is_modified() { " •" } else { "" })).size(13.0);
            if ui.selectable_label(index == workshop.current && workshop.built_in.is_none(), label).clicked() {
                (workshop.current, workshop.built_in) = (index, None);
            }
        }
        if let Some(source) = &workshop.built_in {
            _ = ui.selectable_label(true, RichText::new(format!("{} (read-only)", source.name())).size(13.0));
        }
    });
}

/// Starts the cursor at the top, and takes Tab before the text field would put it in a selection's place.
/// True if the text changed.
fn prepare(ui: &Ui, id: egui::Id, text: &mut String) -> bool {
    let Some(selection) = egui::TextEdit::load_state(ui.ctx(), id).and_then(|state| state.cursor.char_range()) else {
        select(ui, id, 0..0);
        return false;
    };
    let [start, end] = selection.sorted_cursors().map(|cursor| usize::from(cursor.index));
    let takes_tab = |modifiers| {
        start < end
            && ui.memory(|memory| memory.has_focus(id))
            && ui.input_mut(|input| input.consume_key(modifiers, egui::Key::Tab))
    };
    let is_outwards = takes_tab(egui::Modifiers::SHIFT);
    let is_shifted = is_outwards || takes_tab(egui::Modifiers::NONE);
    if is_shifted {
        select(ui, id, shift_lines(text, start..end, !is_outwards));
    }
    is_shifted
}

fn select(ui: &Ui, id: egui::Id, range: Range<usize>) {
    let mut state = egui::TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(range.start), CCursor::new(range.end))));
    state.store(ui.ctx(), id);
}
