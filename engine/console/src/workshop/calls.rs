//! The debugger's view of a program in its source's own names: the chain of calls, and variables.

use bevy_egui::egui::text::{LayoutJob, TextWrapping};
use bevy_egui::egui::{self, RichText, Sense, TextFormat, Ui};
use cartwheel_machine::{Call, Machine, Variable};

use super::layout::Bench;
use super::memory_view::value_text;
use crate::ui::theme;

/// How many of an array's cells are shown.
const CELLS_SHOWN: u32 = 6;
const ROW_HEIGHT: f32 = 17.0;

/// Which link of the chain has its variables shown.
#[derive(Default)]
pub(super) struct CallView {
    /// The instruction that was next when the link was chosen, and the link's index.
    chosen: (u32, usize),
}

/// What a click asks for.
enum Click {
    Link(usize),
    Memory(u32),
}

/// The chain of calls at the left, and the variables of one of its procedures, then the globals, at the right.
pub(super) fn show(ui: &mut Ui, bench: &mut Bench) {
    let Some(game) = bench.game.as_deref() else { return };
    let machine = game.session.machine();
    let is_stopped = game.is_held || game.session.fault().is_some();
    let chain = if is_stopped { machine.call_chain() } else { Vec::new() };

    // Once the program has moved on, the innermost procedure is shown again.
    let next = chain.first().map_or(0, |call| call.instruction);
    let (chosen_at, chosen) = bench.workshop.calls.chosen;
    let chosen = if chosen_at == next { chosen } else { 0 };

    let mut click = None;
    let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.42);
    let mut column = |rect: egui::Rect, name: &str, contents: &dyn Fn(&mut Ui) -> Option<Click>| {
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink2(egui::vec2(2.0, 0.0))).id_salt(name));
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        ui.spacing_mut().button_padding = egui::vec2(4.0, 1.0);
        let area = egui::ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
        click = area.show(&mut ui, contents).inner.or(click.take());
    };
    column(left, "calls", &|ui| links(ui, &chain, chosen));
    column(right, "variables", &|ui| variables(ui, machine, chain.get(chosen)));

    match click {
        Some(Click::Link(index)) => {
            bench.workshop.calls.chosen = (next, index);
            if let Some(at) = &chain[index].location {
                bench.workshop.show_line(&at.file, at.line as usize, bench.project);
            }
        }
        Some(Click::Memory(address)) => bench.workshop.memory.show(address as usize),
        None => {}
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add(egui::Label::new(RichText::new(text).font(theme::bold(12.5)).color(theme::ACCENT)).truncate());
}

fn pair(first: &str, second: &str, colours: [egui::Color32; 2]) -> LayoutJob {
    let mut job = LayoutJob::default();
    job.append(first, 0.0, TextFormat::simple(theme::code(12.5), colours[0]));
    job.append(second, 8.0, TextFormat::simple(theme::code(12.5), colours[1]));
    job
}

fn links(ui: &mut Ui, chain: &[Call], chosen: usize) -> Option<Click> {
    heading(ui, "Calls");
    if chain.is_empty() {
        ui.label(RichText::new("Pause, or click a line's number to stop there.").small().weak());
    }

    let mut click = None;
    for (index, call) in chain.iter().enumerate() {
        let name = call.procedure.map_or("top level", |procedure| &procedure.name);
        let place = call.location.as_ref().map(|at| format!("{}:{}", file_name(&at.file), at.line)).unwrap_or_default();
        let row = egui::Button::selectable(index == chosen, pair(name, &place, [theme::TEXT, theme::DIM]));
        if ui.add(row.truncate()).clicked() {
            click = Some(Click::Link(index));
        }
    }
    click
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn variables(ui: &mut Ui, machine: &dyn Machine, call: Option<&Call>) -> Option<Click> {
    let procedure = call.and_then(|call| call.procedure);
    let own = procedure.map(|procedure| (format!("In {}", procedure.name), &procedure.variables));
    let globals = machine.symbols().map(|symbols| ("Globals".to_owned(), &symbols.globals));

    let mut click = None;
    for (title, variables) in own.into_iter().chain(globals).filter(|(_, variables)| !variables.is_empty()) {
        heading(ui, &title);
        for variable in variables {
            // Of thousands, only those in view are read and laid out.
            let (rect, response) = ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
            if ui.is_rect_visible(rect) {
                let mut row = pair(&variable.name, &value_of(variable, machine), [theme::DIM, theme::TEXT]);
                row.wrap = TextWrapping::truncate_at_width(rect.width());
                ui.painter().galley(rect.min, ui.painter().layout_job(row), theme::TEXT);
            }
            if response.on_hover_text(format!("At {}. Click to see it in memory", variable.address)).clicked() {
                click = Some(Click::Memory(variable.address));
            }
        }
    }
    click
}

fn value_of(variable: &Variable, machine: &dyn Machine) -> String {
    let cells =
        (0..variable.length.min(CELLS_SHOWN)).filter_map(|index| machine.peek((variable.address + index) as usize));
    let values = cells.map(|value| value_text(value, machine.memory_layout())).collect::<Vec<_>>().join(", ");
    match variable.length {
        _ if !variable.is_array => values,
        ..=CELLS_SHOWN => format!("[{values}]"),
        length => format!("[{values}, … {length} in all]"),
    }
}
