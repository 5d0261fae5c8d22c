//! Getting something onto the workbench: a project, a bare file, a copy of a cartridge, or a new project.

use std::path::{Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use cartwheel_cartridge::{Format, MachineKind};
use cartwheel_pack::{
    Field, MANIFEST_NAME, ManifestEditor, OpenOptions, Origin, describe, file_error, file_stem, unpack,
};
use cartwheel_player::library::{is_cartridge, key_of};
use cartwheel_player::live::{LiveEditor, WELCOME};
use cartwheel_player::{Dirs, Document, new_folder};
use cartwheel_source::{Diagnostics, write_atomic};

use super::live_keys::Live;
use super::pages::NewProject;
use super::{SCREEN, Workshop, WorkshopAction};
use crate::base::{Actions, Exit, Holder, LiveOptions, PendingStart, Profile, Screen, Start};
use crate::game::{HandOver, Project};
use crate::menus::Menus;
use crate::ui::{Notice, Toasts};

/// Opens what the console was started with, if that is something to edit.
pub(super) fn begin(pending: Res<PendingStart>, mut menus: ResMut<Menus>, mut actions: ResMut<Actions>) {
    match &pending.0 {
        Some(Start::Edit(Some(origin))) => actions.send(WorkshopAction::Edit(origin.clone())),
        Some(Start::Edit(None)) => menus.open(NewProject),
        Some(Start::Live(options)) => actions.send(WorkshopAction::EditLive(options.clone())),
        _ => {}
    }
}

pub(super) fn create(
    mut requests: MessageReader<WorkshopAction>,
    profile: Res<Profile>,
    mut actions: ResMut<Actions>,
    mut toasts: ResMut<Toasts>,
) {
    for request in requests.read() {
        let made = match request {
            WorkshopAction::NewProject(machine) => from_template(*machine, &profile.dirs),
            WorkshopAction::NewMlg1Project => from_mlg1_template(&profile.dirs),
            WorkshopAction::MakeProject(origin) => {
                title_stem(origin).and_then(|stem| copy_to(origin, &stem, &profile.dirs))
            }
            _ => continue,
        };
        match made {
            Ok(folder) => {
                toasts.tell(format!("The project is in {}", folder.display()));
                actions.send(WorkshopAction::Edit(Origin::Path(folder)));
            }
            Err(problem) => actions.send(Notice::new("No project was made", problem)),
        }
    }
}

fn from_template(machine: MachineKind, dirs: &Dirs) -> Result<PathBuf, Diagnostics> {
    let folder = new_folder(&dirs.projects(), &format!("my-{}", machine.spec().name))?;
    cartwheel_pack::new_project(&folder, machine)?;
    Ok(folder)
}

fn from_mlg1_template(dirs: &Dirs) -> Result<PathBuf, Diagnostics> {
    let folder = new_folder(&dirs.projects(), "my-game")?;
    cartwheel_pack::new_mlg1_project(&folder)?;
    Ok(folder)
}

fn title_stem(origin: &Origin) -> Result<String, Diagnostics> {
    Ok(file_stem(&describe(origin)?.title))
}

fn copy_to(origin: &Origin, stem: &str, dirs: &Dirs) -> Result<PathBuf, Diagnostics> {
    let folder = new_folder(&dirs.projects(), stem)?;
    unpack(origin, &folder)?;
    Ok(folder)
}

/// The places that opening fills.
#[derive(SystemParam)]
pub(super) struct Workbench<'w> {
    workshop: NonSendMut<'w, Holder<Workshop>>,
    project: NonSendMut<'w, Holder<Project>>,
    screen: ResMut<'w, NextState<Screen>>,
}

impl Workbench<'_> {
    fn fill(&mut self, mut workshop: Workshop, mut project: Project) {
        // What --watch was allowed, the workshop is too.
        project.options.allow_outside = self.project.get().is_some_and(|watched| watched.options.allow_outside);
        workshop.build(&mut project);

        self.workshop.0 = Some(workshop);
        self.project.0 = Some(project);
        NextState::set_if_neq(&mut self.screen, SCREEN);
    }
}

pub(super) fn open(
    mut requests: MessageReader<WorkshopAction>,
    mut workbench: Workbench,
    profile: Res<Profile>,
    mut actions: ResMut<Actions>,
    mut toasts: ResMut<Toasts>,
) {
    for request in requests.read() {
        let opened = match request {
            WorkshopAction::Edit(origin) => open_origin(&source_of(origin, &profile), &profile.dirs, &mut toasts),
            WorkshopAction::EditLive(options) => open_live(options, &profile.dirs),
            _ => continue,
        };
        match opened {
            Ok((workshop, project)) => {
                if workshop.is_modified() {
                    toasts.tell("Unsaved text from last time is back");
                }
                workbench.fill(workshop, project);
                actions.send(HandOver);
            }
            Err(problem) => actions.send(Notice::new("It cannot be edited", problem)),
        }
    }
}

/// The project that a cartridge was packed from here, if that is still there; else the cartridge.
fn source_of(origin: &Origin, profile: &Profile) -> Origin {
    match profile.history().sources.get(&key_of(origin)) {
        Some(source) if source.exists() => Origin::Path(source.clone()),
        _ => origin.clone(),
    }
}

fn open_origin(origin: &Origin, dirs: &Dirs, toasts: &mut Toasts) -> Result<(Workshop, Project), Diagnostics> {
    let path = match origin {
        Origin::Path(path) if !is_cartridge(path) => origin.project_folder().unwrap_or(path).to_owned(),
        _ => {
            let folder = own_copy(origin, dirs)?;
            toasts.tell(format!("This is your own copy, in {}", folder.display()));
            folder
        }
    };
    let mut workshop = if path.is_dir() { open_project(&path, dirs)? } else { open_file(&path, None, dirs)? };
    if let Some(entry) = workshop.documents.first().filter(|_| workshop.machine == MachineKind::Ibniz) {
        // A bare file's own name comes first, so that a `\#file` line in it cannot send Ctrl+S elsewhere.
        let name = path.to_string_lossy();
        let mut editor = LiveEditor::new(&entry.text, workshop.folder.is_none().then_some(&name));
        editor.buffer.move_to(editor.buffer.chars().len() - entry.text.chars().count(), false);
        workshop.live = Some(Live::new(editor));
    }
    Ok((workshop, Project::new(Some(Origin::Path(path)), OpenOptions::default())))
}

/// The user's copy of a bundled or packed cartridge, which is made the first time.
fn own_copy(origin: &Origin, dirs: &Dirs) -> Result<PathBuf, Diagnostics> {
    let stem = match origin {
        Origin::Bundled(bundled) => format!("my-{}", bundled.name()),
        Origin::Path(_) => {
            let id = cartwheel_pack::open(origin, &OpenOptions::default())
                .map_err(|failed| failed.diagnostics)?
                .cartridge
                .id();
            format!("{}-{:02x}{:02x}{:02x}", title_stem(origin)?, id[0], id[1], id[2])
        }
    };
    let earlier = dirs.projects().join(&stem);
    if earlier.join(MANIFEST_NAME).is_file() {
        return Ok(earlier);
    }
    let folder = copy_to(origin, &stem, dirs)?;
    // So that the library tells the copy from the original.
    if let Some(mut manifest) =
        ManifestEditor::open(&folder).ok().filter(|manifest| !manifest.get(Field::Title).is_empty())
    {
        manifest.set(Field::Title, &format!("My {}", manifest.get(Field::Title)));
        manifest.save(&folder)?;
    }
    Ok(folder)
}

fn is_source(path: &Path) -> bool {
    Format::from_extension(path).is_some_and(Format::is_source)
}

fn open_project(folder: &Path, dirs: &Dirs) -> Result<Workshop, Diagnostics> {
    let folder = folder.canonicalize().map_err(|error| file_error("open", folder, error))?;
    let manifest = Document::load(&folder.join(MANIFEST_NAME), dirs)?;
    // A manifest with a mistake still opens, as text, so that it can be mended here.
    let fields = ManifestEditor::parse(manifest.text.as_bytes()).unwrap_or_default();
    let entry = folder.join(fields.get(Field::Entry).replace('\\', "/")).canonicalize().ok();
    let entry = entry.filter(|entry| entry.starts_with(&folder) && is_source(entry));
    let machine = fields.machine().filter(|_| entry.is_some() || fields.machine() != Some(MachineKind::Ibniz));
    let documents =
        entry.map(|entry| Document::load(&entry, dirs)).transpose()?.into_iter().chain([manifest]).collect();
    Ok(Workshop::new(machine.unwrap_or(MachineKind::G1), Some(folder), documents))
}

fn open_file(path: &Path, machine: Option<MachineKind>, dirs: &Dirs) -> Result<Workshop, Diagnostics> {
    if !path.exists() && is_source(path) {
        write_atomic(path, b"").map_err(|error| file_error("make", path, error))?;
    }
    let documents = if machine.is_some() || is_source(path) { vec![Document::load(path, dirs)?] } else { Vec::new() };
    let described = || describe(&Origin::Path(path.to_owned())).map(|info| info.machine);
    let machine = machine.or(Format::from_extension(path).map(Format::machine)).map_or_else(described, Ok)?;
    Ok(Workshop::new(machine, None, documents))
}

fn open_live(options: &LiveOptions, dirs: &Dirs) -> Result<(Workshop, Project), Diagnostics> {
    let mut workshop = match &options.file {
        Some(file) => open_file(file, Some(MachineKind::Ibniz), dirs)?,
        None => {
            let mut scratch = Document::untitled(options.code.as_deref().unwrap_or(WELCOME).to_owned(), dirs);
            // Recorded keys must meet the text that they were recorded on.
            if !options.dumps_keys && options.playback.is_none() {
                scratch.recover();
            }
            Workshop::new(MachineKind::Ibniz, None, vec![scratch])
        }
    };
    let name = options.file.as_ref().map(|file| file.to_string_lossy());
    let mut editor = LiveEditor::new(&workshop.documents[0].text, name.as_deref());
    editor.is_visible = !options.autorun;
    workshop.live =
        Some(Live { dumps_keys: options.dumps_keys, playback: options.playback.clone(), ..Live::new(editor) });
    workshop.exit = Exit::Desktop;
    let how = OpenOptions { machine: Some(MachineKind::Ibniz), ..OpenOptions::default() };
    let mut project = Project::new(options.file.clone().map(Origin::Path), how);
    project.starts_held = !options.autorun;
    Ok((workshop, project))
}
