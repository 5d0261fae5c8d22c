//! Export: a game as a web page or a program, for people who have no Cartwheel.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Ui, vec2};
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_player::export::{Exported, Request, Step, Target, export};
use cartwheel_source::Diagnostics;
use egui_phosphor::regular as icon;

use super::WorkshopAction;
use super::form::tool;
use crate::base::{Act, Actions, Job, Offer, Place, Profile, add_offer};
use crate::game::Project;
use crate::input::Nav;
use crate::menus::{Menu, Menus, Page, Pages, Row, add_page};
use crate::ui::{Notice, Toasts, theme};

/// The page that asks for the form.
#[derive(Clone)]
pub struct ExportMenu {
    origin: Origin,
    options: OpenOptions,
}

impl Menu for ExportMenu {}

/// The page that shows the progress. Closing it leaves the work to go on.
#[derive(Clone)]
struct Progress;

impl Menu for Progress {}

/// The page that says where the file went.
#[derive(Clone)]
pub struct Finished {
    pub path: PathBuf,
    text: String,
}

impl Menu for Finished {}

struct Running {
    job: Job<Result<Exported, Diagnostics>>,
    steps: Receiver<Step>,
    step: Option<Step>,
}

/// The export that is under way.
#[derive(Default)]
struct Exporter(Option<Running>);

impl Drop for Exporter {
    fn drop(&mut self) {
        // Quitting just after asking for a file still gives the file.
        if let Some(running) = self.0.take() {
            running.job.wait();
        }
    }
}

pub(super) fn add(app: &mut App) {
    app.init_non_send::<Exporter>().add_systems(Update, report.in_set(Act::Results));
    add_page::<ExportMenu, _>(app, choose_form);
    add_page::<Progress, _>(app, progress);
    add_page::<Finished, _>(app, finished);
    add_offer(app, Place::Selection, |subject| {
        let menu = ExportMenu { origin: subject.origin?.clone(), options: OpenOptions::default() };
        Some(Offer::new(icon::EXPORT, "Export", menu.opening()))
    });
}

/// The toolbar's button. It saves first, so that the file holds what the editors show.
pub(super) fn button(ui: &mut Ui, project: &Project, actions: &mut Actions) {
    let Some(origin) = &project.origin else { return };
    if tool(ui, icon::EXPORT, "Export", false, "as a web page or a program").clicked() {
        let menu = ExportMenu { origin: origin.clone(), options: project.options.clone() };
        actions.send(WorkshopAction::SaveThen(menu.opening()));
    }
}

fn form_row(target: Target) -> Row<Target> {
    let (symbol, good_for) = match target {
        Target::WebPage => (icon::GLOBE, "One file, for any browser"),
        Target::WebZip => (icon::FILE_ZIP, "To upload to itch.io"),
        Target::Windows => (icon::WINDOWS_LOGO, "Runs by itself"),
        _ => (icon::DESKTOP, "Runs by itself"),
    };
    Row::new(target, symbol, target.title()).value(good_for)
}

fn choose_form(mut pages: Pages, profile: Res<Profile>, mut exporter: NonSendMut<Exporter>) {
    let Some(ExportMenu { origin, options }) = pages.menus.top().cloned() else { return };
    if exporter.0.is_none() {
        let folder = profile.dirs.exports();
        let text = format!("For people who have no Cartwheel. The file goes to {}.", folder.display());
        let page = Page { width: 520.0, ..Page::wide("Export", &text) };
        let Some((target, _)) = pages.list(page, &Target::ALL.map(form_row)) else { return };

        let (tell, steps) = channel();
        let job = Job::start(move || {
            std::fs::create_dir_all(&folder).map_err(|error| cartwheel_pack::file_error("make", &folder, error))?;
            let request = Request { target: Some(target), output: Some(folder), runtime: None, open: options };
            export(&origin, &request, |step| _ = tell.send(step))
        });
        exporter.0 = Some(Running { job, steps, step: None });
    }
    pages.menus.close_all();
    pages.open(Progress);
}

fn progress(mut pages: Pages, exporter: NonSend<Exporter>) {
    let step = exporter.0.as_ref().and_then(|running| running.step);
    let (text, fraction) = step.map_or(("Starting".to_owned(), 0.0), |step| (step.to_string(), step.fraction()));

    let ((), is_dismissed) = Pages::panel(&pages.egui, &Page::titled("Exporting"), vec2(420.0, 50.0), |ui, inner| {
        let inner = inner.shrink2(vec2(12.0, 0.0));
        ui.painter().text(inner.min, Align2::LEFT_TOP, text, theme::text(14.5), theme::DIM);

        let track = inner.with_min_y(inner.top() + 30.0).with_max_y(inner.top() + 40.0);
        let done = ui.ctx().animate_value_with_time(ui.id().with(pages.menus.serial()), fraction, 0.2);
        ui.painter().rect_filled(track, 5, theme::RAISED);
        ui.painter().rect_filled(track.split_left_right_at_fraction(done.max(0.03)).0, 5, theme::ACCENT);
    });
    if is_dismissed || matches!(pages.nav.take(), Some(Nav::Back | Nav::Escape)) {
        pages.menus.close();
    }
}

fn report(mut exporter: NonSendMut<Exporter>, mut menus: ResMut<Menus>, mut toasts: ResMut<Toasts>) {
    let Some(running) = &mut exporter.0 else { return };
    running.step = running.steps.try_iter().last().or(running.step);
    let outcome = running.job.poll();
    if running.job.is_pending() {
        return;
    }
    exporter.0 = None;

    let is_awaited = menus.top::<Progress>().is_some();
    if is_awaited {
        menus.close();
    }
    match outcome {
        Some(Ok(exported)) if is_awaited => menus.open(Finished { text: describe(&exported), path: exported.path }),
        Some(Ok(exported)) => toasts.tell(format!("Exported {}", exported.path.display())),
        Some(Err(problems)) => menus.open(Notice::new("It was not exported", problems)),
        None => toasts.warn("the export failed"),
    }
}

fn describe(exported: &Exported) -> String {
    let mut text = format!("{}\n{}", exported.path.display(), size_text(exported.bytes));
    for warning in exported.warnings.iter() {
        text += &format!("\nWarning: {}", warning.message);
    }
    text
}

fn size_text(bytes: u64) -> String {
    match bytes {
        ..1_000_000 => format!("{} kB", bytes.div_ceil(1000)),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}

fn finished(mut pages: Pages, mut toasts: ResMut<Toasts>) {
    #[derive(Clone, Copy)]
    enum Choice {
        Close,
        OpenFolder,
        CopyPath,
    }

    let Some(Finished { path, text }) = pages.menus.top().cloned() else { return };
    let rows = [
        Row::new(Choice::Close, icon::CHECK, "OK"),
        Row::new(Choice::OpenFolder, icon::FOLDER_OPEN, "Open its folder"),
        Row::new(Choice::CopyPath, icon::COPY, "Copy its path"),
    ];
    let Some((choice, _)) = pages.list(Page::wide("Exported", &text), &rows) else { return };
    match choice {
        Choice::Close => pages.menus.close(),
        Choice::OpenFolder => {
            if let Err(error) = open_folder(path.parent().unwrap_or(&path)) {
                toasts.warn(format!("cannot start the file manager: {error}"));
            }
        }
        Choice::CopyPath => {
            pages.egui.copy_text(path.display().to_string());
            toasts.tell("Copied");
        }
    }
}

/// Shows a folder in the desktop's file manager.
fn open_folder(folder: &Path) -> std::io::Result<()> {
    let opener = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    // Absolute, so that it cannot be taken for an option.
    let mut child = std::process::Command::new(opener).arg(std::path::absolute(folder)?).spawn()?;
    std::thread::spawn(move || child.wait());
    Ok(())
}
