//! Screenshots, GIFs, input recordings and memory snapshots.

use std::io::{self, Write};
use std::path::PathBuf;

use bevy::prelude::*;
use cartwheel_bytepusher::BytePusher;
use cartwheel_player::unused_path;
use cartwheel_source::write_atomic_with;

use super::{Deck, Game};
use crate::action::Action;
use crate::job::Job;
use crate::profile::Profile;
use crate::ui::Toasts;

type Contents = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send>;

/// Captures that are being written.
#[derive(Resource, Default)]
pub(super) struct Captures(Vec<Job<Result<String, String>>>);

impl Drop for Captures {
    fn drop(&mut self) {
        // Quitting just after asking for a GIF still gives the GIF.
        self.0.drain(..).for_each(|job| _ = job.wait());
    }
}

pub(super) fn start(
    mut actions: MessageReader<Action>,
    deck: NonSend<Deck>,
    profile: Res<Profile>,
    mut captures: ResMut<Captures>,
    mut toasts: ResMut<Toasts>,
) {
    for action in actions.read() {
        let Some(game) = deck.get() else { continue };
        match capture(action, game) {
            Some(Ok((suffix, contents))) => {
                let stem =
                    format!("{}-{:06}", cartwheel_pack::file_stem(&game.info().title), game.session.machine().frame());
                let folder = profile.dirs.captures();
                captures.0.push(Job::start(move || write(folder, &stem, suffix, contents)));
            }
            Some(Err(problem)) => toasts.warn(problem),
            None => {}
        }
    }
}

fn capture(action: &Action, game: &Game) -> Option<Result<(&'static str, Contents), &'static str>> {
    let plain = |bytes: Vec<u8>| -> Contents { Box::new(move |file| file.write_all(&bytes)) };
    Some(match action {
        Action::Screenshot => Ok((".png", plain(cartwheel_pack::export::png_bytes(game.session.machine().picture())))),
        Action::SaveGif => {
            let clip = game.session.clip().clone();
            Ok((".gif", Box::new(move |file| clip.write_gif(file))))
        }
        Action::SaveInputs => (game.session.recording_text().map(|text| (".input", plain(text.into_bytes()))))
            .ok_or("No recording leads here from the start. Reset to begin one"),
        Action::SaveSnapshot => {
            Ok((".BytePusher", plain(game.session.machine_as::<BytePusher>()?.snapshot().to_vec())))
        }
        _ => return None,
    })
}

fn write(folder: PathBuf, stem: &str, suffix: &str, contents: Contents) -> Result<String, String> {
    let path = unused_path(&folder, stem, suffix);
    std::fs::create_dir_all(&folder)
        .and_then(|()| write_atomic_with(&path, |file| contents(file)))
        .map(|()| format!("Saved {}", path.display()))
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

pub(super) fn report(mut captures: ResMut<Captures>, mut toasts: ResMut<Toasts>) {
    captures.0.iter_mut().filter_map(Job::poll).for_each(|outcome| toasts.report(outcome));
    captures.0.retain(Job::is_pending);
}
