//! Getting something onto the workbench: a project, a bare file, a copy of a cartridge, or a new project.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use cartwheel_cartridge::{Format, MachineKind, is_cartridge_path};
use cartwheel_pack::{Field, MANIFEST_NAME, ManifestEditor, OpenOptions, Origin, describe, file_stem, unpack};
use cartwheel_player::library::key_of;
use cartwheel_player::live::{LiveEditor, WELCOME};
use cartwheel_player::{Dirs, Document, unused_path};
use cartwheel_source::write_atomic;

use super::Workshop;
use super::live_keys::Live;
use crate::LiveOptions;
use crate::action::{Action, Exit};
use crate::app::Screen;
use crate::game::Project;
use crate::holder::Holder;
use crate::menus::{Menu, Menus};
use crate::profile::Profile;
use crate::ui::Toasts;

pub(super) fn create(
    mut actions: ParamSet<(MessageReader<Action>, MessageWriter<Action>)>,
    profile: Res<Profile>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
) {
    for action in actions.p0().read().cloned().collect::<Vec<_>>() {
        let made = match action {
            Action::NewProject(machine) => {
                new_folder(&profile.dirs, &format!("my-{}", machine.spec().name)).and_then(|folder| {
                    cartwheel_pack::new_project(&folder, machine)
                        .map(|()| folder)
                        .map_err(|problem| problem.to_string())
                })
            }
            Action::MakeProject(origin) => {
                title_stem(&origin).and_then(|stem| copy_to(&origin, new_folder(&profile.dirs, &stem)?))
            }
            _ => continue,
        };
        match made {
            Ok(folder) => {
                toasts.tell(format!("The project is in {}", folder.display()));
                actions.p1().write(Action::Edit(Origin::Path(folder)));
            }
            Err(problem) => menus.open(Menu::notice("No project was made", problem)),
        }
    }
}

fn new_folder(dirs: &Dirs, stem: &str) -> Result<PathBuf, String> {
    std::fs::create_dir_all(dirs.projects())
        .map_err(|error| format!("cannot make {}: {error}", dirs.projects().display()))?;
    Ok(unused_path(&dirs.projects(), stem, ""))
}

fn title_stem(origin: &Origin) -> Result<String, String> {
    describe(origin).map(|info| file_stem(&info.title)).map_err(|problem| problem.to_string())
}

fn copy_to(origin: &Origin, folder: PathBuf) -> Result<PathBuf, String> {
    unpack(origin, &folder).map(|()| folder).map_err(|problem| problem.to_string())
}

pub(super) fn open(
    mut actions: MessageReader<Action>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut project: NonSendMut<Holder<Project>>,
    profile: Res<Profile>,
    (mut menus, mut toasts): (ResMut<Menus>, ResMut<Toasts>),
    mut screen: ResMut<NextState<Screen>>,
) {
    for action in actions.read() {
        let opened = match action {
            Action::Edit(origin) => {
                let packed_from = profile.history().sources.get(&key_of(origin)).filter(|source| source.exists());
                open_origin(
                    &packed_from.cloned().map_or_else(|| origin.clone(), Origin::Path),
                    &profile.dirs,
                    &mut toasts,
                )
            }
            Action::EditLive(options) => open_live(options, &profile.dirs),
            _ => continue,
        };
        match opened {
            Ok((mut bench, mut sources)) => {
                if bench.is_modified() {
                    toasts.tell("Unsaved text from last time is back");
                }
                // What --watch was allowed, the workshop is too.
                sources.options.allow_outside = project.get().is_some_and(|watched| watched.options.allow_outside);
                bench.build(&mut sources);
                (workshop.0, project.0) = (Some(bench), Some(sources));
                NextState::set_if_neq(&mut screen, Screen::Workshop);
            }
            Err(problem) => menus.open(Menu::notice("It cannot be edited", problem)),
        }
    }
}

fn open_origin(origin: &Origin, dirs: &Dirs, toasts: &mut Toasts) -> Result<(Workshop, Project), String> {
    let path = match origin {
        Origin::Path(path) if !is_cartridge_path(path) => origin.project_folder().unwrap_or(path).to_owned(),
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
fn own_copy(origin: &Origin, dirs: &Dirs) -> Result<PathBuf, String> {
    let stem = match origin {
        Origin::Bundled(bundled) => format!("my-{}", bundled.name()),
        Origin::Path(_) => {
            let id = cartwheel_pack::open(origin, &OpenOptions::default())
                .map_err(|failed| failed.diagnostics.to_string())?
                .cartridge
                .id();
            format!("{}-{:02x}{:02x}{:02x}", title_stem(origin)?, id[0], id[1], id[2])
        }
    };
    let earlier = dirs.projects().join(&stem);
    if earlier.join(MANIFEST_NAME).is_file() {
        return Ok(earlier);
    }
    let folder = copy_to(origin, new_folder(dirs, &stem)?)?;
    // So that the library tells the copy from the original.
    if let Some(mut manifest) =
        ManifestEditor::open(&folder).ok().filter(|manifest| !manifest.get(Field::Title).is_empty())
    {
        manifest.set(Field::Title, &format!("My {}", manifest.get(Field::Title)));
        manifest.save(&folder).map_err(|problem| problem.to_string())?;
    }
    Ok(folder)
}

fn is_source(path: &Path) -> bool {
    Format::from_extension(path).is_some_and(Format::is_source)
}

fn open_project(folder: &Path, dirs: &Dirs) -> Result<Workshop, String> {
    let folder = folder.canonicalize().map_err(|error| format!("cannot open {}: {error}", folder.display()))?;
    let manifest = Document::open(&folder.join(MANIFEST_NAME), dirs)?;
    // A manifest with a mistake still opens, as text, so that it can be mended here.
    let fields = ManifestEditor::parse(manifest.text.as_bytes()).unwrap_or_default();
    let entry = folder.join(fields.get(Field::Entry).replace('\\', "/")).canonicalize().ok();
    let entry = entry.filter(|entry| entry.starts_with(&folder) && is_source(entry));
    let machine = fields.machine().filter(|_| entry.is_some() || fields.machine() != Some(MachineKind::Ibniz));
    let documents =
        entry.map(|entry| Document::open(&entry, dirs)).transpose()?.into_iter().chain([manifest]).collect();
    Ok(Workshop::new(machine.unwrap_or(MachineKind::G1), Some(folder), documents))
}

fn open_file(path: &Path, machine: Option<MachineKind>, dirs: &Dirs) -> Result<Workshop, String> {
    if !path.exists() && is_source(path) {
        write_atomic(path, b"").map_err(|error| format!("cannot make {}: {error}", path.display()))?;
    }
    let documents = if machine.is_some() || is_source(path) { vec![Document::open(path, dirs)?] } else { Vec::new() };
    let described =
        || describe(&Origin::Path(path.to_owned())).map(|info| info.machine).map_err(|problem| problem.to_string());
    let machine = machine.or(Format::from_extension(path).map(Format::machine)).map_or_else(described, Ok)?;
    Ok(Workshop::new(machine, None, documents))
}

fn open_live(options: &LiveOptions, dirs: &Dirs) -> Result<(Workshop, Project), String> {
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
