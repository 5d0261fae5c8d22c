//! Screenshots, GIFs, input recordings, and whatever else is saved from a game.

use std::io::{self, Write};
use std::path::PathBuf;

use bevy::prelude::*;
use cartwheel_player::{FileError, Session, save_new};

use super::{Deck, Game};
use crate::base::{Job, Profile};
use crate::ui::Toasts;

/// Saves something of the game in the deck to the captures folder.
#[derive(Message, Clone, Copy)]
pub enum Capture {
    Screenshot,
    Gif,
    Inputs,
    /// A machine's own kind of file: its suffix, and how to get its bytes.
    Other(&'static str, fn(&Session) -> Option<Vec<u8>>),
}

#[derive(Debug, thiserror::Error)]
enum CaptureError {
    #[error("no recording leads here from the start. Reset to begin one")]
    NoRecording,
    #[error("this machine has no such capture")]
    OtherMachine,
}

type Contents = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send>;

/// Captures that are being written.
#[derive(Resource, Default)]
pub(super) struct Captures(Vec<Job<Result<PathBuf, FileError>>>);

impl Drop for Captures {
    fn drop(&mut self) {
        // Quitting just after asking for a GIF still gives the GIF.
        self.0.drain(..).for_each(|job| _ = job.wait());
    }
}

pub(super) fn start(
    mut requests: MessageReader<Capture>,
    deck: NonSend<Deck>,
    profile: Res<Profile>,
    mut captures: ResMut<Captures>,
    mut toasts: ResMut<Toasts>,
) {
    for &request in requests.read() {
        let Some(game) = deck.get() else { continue };
        match take(request, &game.session) {
            Ok((suffix, contents)) => {
                let (folder, stem) = (profile.dirs.captures(), stem(game));
                captures.0.push(Job::start(move || save_new(&folder, &stem, suffix, contents)));
            }
            Err(problem) => toasts.warn(problem),
        }
    }
}

fn stem(game: &Game) -> String {
    format!("{}-{:06}", cartwheel_pack::file_stem(&game.info().title), game.session.machine().frame())
}

/// Takes what the file needs now, and leaves slow encoding to the thread that writes it.
fn take(capture: Capture, session: &Session) -> Result<(&'static str, Contents), CaptureError> {
    let (suffix, bytes) = match capture {
        Capture::Gif => {
            let clip = session.clip().clone();
            return Ok((".gif", Box::new(move |file| clip.write_gif(file))));
        }
        Capture::Screenshot => (".png", cartwheel_pack::export::png_bytes(session.machine().picture())),
        Capture::Inputs => (".input", session.recording_text().ok_or(CaptureError::NoRecording)?.into_bytes()),
        Capture::Other(suffix, bytes_of) => (suffix, bytes_of(session).ok_or(CaptureError::OtherMachine)?),
    };
    Ok((suffix, Box::new(move |file| file.write_all(&bytes))))
}

pub(super) fn report(mut captures: ResMut<Captures>, mut toasts: ResMut<Toasts>) {
    for outcome in captures.0.iter_mut().filter_map(Job::poll) {
        toasts.report(outcome.map(|path| format!("Saved {}", path.display())));
    }
    captures.0.retain(Job::is_pending);
}
