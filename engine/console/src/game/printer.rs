//! Standard output, written from a thread so that a full pipe cannot freeze the window.

use std::io::{IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Sender, channel};

use bevy::prelude::*;
use cartwheel_source::printable;

use super::Deck;
use crate::base::Job;

const MAX_WAITING_BYTES: usize = 1 << 20;

/// Sends text to standard output.
#[derive(Resource)]
pub struct Printer {
    sender: Sender<Vec<u8>>,
    waiting: Arc<AtomicUsize>,
    writer: Job<()>,
}

impl Default for Printer {
    fn default() -> Self {
        let (sender, texts) = channel::<Vec<u8>>();
        let waiting = Arc::new(AtomicUsize::new(0));
        let left = waiting.clone();
        let writer = Job::start(move || {
            let mut out = std::io::stdout();
            for text in texts {
                // A cartridge must not drive the terminal; a pipe gets the exact bytes.
                let safe = out.is_terminal().then(|| printable(&String::from_utf8_lossy(&text)).into_bytes());
                // With the pipe closed the game simply goes on.
                let _ = out.write_all(safe.as_ref().unwrap_or(&text)).and_then(|()| out.flush());
                left.fetch_sub(text.len(), Ordering::Relaxed);
            }
        });
        Self { sender, waiting, writer }
    }
}

impl Printer {
    pub fn print(&self, text: Vec<u8>) {
        self.waiting.fetch_add(text.len(), Ordering::Relaxed);
        let _ = self.sender.send(text);
    }

    /// Whether the reader is so far behind that the program should wait for it.
    pub(super) fn is_backed_up(&self) -> bool {
        self.waiting.load(Ordering::Relaxed) > MAX_WAITING_BYTES
    }
}

impl Drop for Printer {
    fn drop(&mut self) {
        self.sender = channel().0;
        std::mem::take(&mut self.writer).wait();
    }
}

pub(super) fn print(mut deck: NonSendMut<Deck>, printer: Res<Printer>) {
    let Some(game) = deck.get_mut() else { return };
    let text = game.session.take_text();
    if !text.is_empty() {
        game.printed_at = Some(game.played);
        printer.print(text);
    }
}
