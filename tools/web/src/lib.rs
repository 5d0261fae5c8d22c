//! One machine as a WebAssembly module, for the web page that `cartwheel-page` writes.
//!
//! The module imports nothing, so it reaches nothing outside itself. One instance is one power-on. The page's script
//! copies bytes to the address that [`inbox`] gives, and reads results where [`outbox`] and [`picture`] point:
//!
//! ```text
//! inbox(length), start()                  the game
//! inbox(length), restore_saved()          its saved progress, if there is any
//! run(buttons, x, y, budget)              until the frame is done
//! picture(), sound(), text(), saved()     what came of it
//! ```
//!
//! `tools/web/build` makes one module for each machine, named by the variable `CARTWHEEL_WEB_MACHINE`.

#![allow(unsafe_code, reason = "exported names count as unsafe; no pointer from the page is ever followed")]

mod player;

use std::cell::RefCell;

use cartwheel_cartridge::{MachineKind, SavedFileError, Starter};
use cartwheel_machine::{Input, Progress};

use self::player::Player;

/// Being a constant, it leaves the other machines out of the module.
const STARTER: Starter = match option_env!("CARTWHEEL_WEB_MACHINE") {
    Some(name) => machine_named(name).starter(),
    None => MachineKind::ALL[0].starter(),
};

const fn machine_named(name: &str) -> MachineKind {
    let mut index = 0;
    while !MachineKind::ALL[index].spec().name.eq_ignore_ascii_case(name) {
        index += 1;
    }
    MachineKind::ALL[index]
}

/// What a call came to. `machine.js` has the same numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Outcome {
    /// It worked. For [`run`], the frame is complete.
    Done = 0,
    /// The budget ran out in the middle of a frame.
    Interrupted = 1,
    /// It failed, and the outbox says why.
    Failed = 2,
    /// The data is a later release's, and the outbox says so.
    TooNew = 3,
}

#[derive(Default)]
struct Module {
    player: Option<Player>,
    inbox: Vec<u8>,
    outbox: Vec<u8>,
    typed: String,
}

impl Module {
    fn fail(&mut self, outcome: Outcome, cause: impl ToString) -> Outcome {
        self.outbox = cause.to_string().into_bytes();
        outcome
    }
}

thread_local! {
    static MODULE: RefCell<Module> = RefCell::default();
}

/// Asks the player, or gives the default before [`start`].
fn ask<T: Default>(question: impl FnOnce(&mut Player) -> T) -> T {
    MODULE.with_borrow_mut(|module| module.player.as_mut().map(question).unwrap_or_default())
}

/// Puts the player's answer into the outbox, and gives its length.
fn send(question: impl FnOnce(&mut Player) -> Vec<u8>) -> usize {
    let answer = ask(question);
    MODULE.with_borrow_mut(|module| module.outbox = answer);
    outbox_length()
}

/// Makes room for the bytes that the next call takes, and gives their address.
#[unsafe(no_mangle)]
pub extern "C" fn inbox(length: usize) -> *mut u8 {
    MODULE.with_borrow_mut(|module| {
        module.inbox = vec![0; length];
        module.inbox.as_mut_ptr()
    })
}

/// The address of the last answer.
#[unsafe(no_mangle)]
pub extern "C" fn outbox() -> *const u8 {
    MODULE.with_borrow(|module| module.outbox.as_ptr())
}

/// The bytes in the last answer.
#[unsafe(no_mangle)]
pub extern "C" fn outbox_length() -> usize {
    MODULE.with_borrow(|module| module.outbox.len())
}

/// Powers on the game in the inbox.
#[unsafe(no_mangle)]
pub extern "C" fn start() -> Outcome {
    MODULE.with_borrow_mut(|module| match Player::start(&std::mem::take(&mut module.inbox), STARTER) {
        Ok(player) => {
            module.player = Some(player);
            Outcome::Done
        }
        Err(error) => module.fail(Outcome::Failed, error),
    })
}

/// Puts back the saved progress in the inbox. It belongs before the first [`run`].
#[unsafe(no_mangle)]
pub extern "C" fn restore_saved() -> Outcome {
    MODULE.with_borrow_mut(|module| match module.player.as_mut().map(|player| player.restore_saved(&module.inbox)) {
        Some(Err(error @ SavedFileError::Version(_))) => module.fail(Outcome::TooNew, error),
        Some(Err(error)) => module.fail(Outcome::Failed, error),
        Some(Ok(())) | None => Outcome::Done,
    })
}

/// Adds a character to the input of the next frame that begins.
#[unsafe(no_mangle)]
pub extern "C" fn type_character(code: u32) {
    MODULE.with_borrow_mut(|module| module.typed.extend(char::from_u32(code)));
}

/// Runs until the frame is complete or about `budget` instructions are done.
#[unsafe(no_mangle)]
pub extern "C" fn run(buttons: u32, x: u32, y: u32, budget: u32) -> Outcome {
    MODULE.with_borrow_mut(|module| {
        let input = Input { buttons, pointer: (x as u16, y as u16), typed: std::mem::take(&mut module.typed) };
        match module.player.as_mut().map(|player| player.run(&input, budget.into())) {
            Some(Ok(Progress::FrameDone)) | None => Outcome::Done,
            Some(Ok(Progress::Interrupted)) => Outcome::Interrupted,
            Some(Err(fault)) => module.fail(Outcome::Failed, fault),
        }
    })
}

/// The screen's width.
#[unsafe(no_mangle)]
pub extern "C" fn width() -> u32 {
    ask(|player| player.machine().picture().width)
}

/// The screen's height.
#[unsafe(no_mangle)]
pub extern "C" fn height() -> u32 {
    ask(|player| player.machine().picture().height)
}

/// The address of the screen's red, green, blue and alpha bytes.
#[unsafe(no_mangle)]
pub extern "C" fn picture() -> *const u8 {
    ask(|player| player.machine().picture().rgba.as_ptr())
}

/// Whether the program has come to its end.
#[unsafe(no_mangle)]
pub extern "C" fn has_ended() -> bool {
    ask(|player| player.machine().has_ended())
}

/// Sends the last frame's samples, 16 bits each.
#[unsafe(no_mangle)]
pub extern "C" fn sound() -> usize {
    send(|player| player.machine().sound().iter().flat_map(|sample| sample.to_le_bytes()).collect())
}

/// Sends what the program has printed since the last call.
#[unsafe(no_mangle)]
pub extern "C" fn text() -> usize {
    send(Player::take_text)
}

/// Sends the file of saved progress if that has changed since the last call, and else nothing.
#[unsafe(no_mangle)]
pub extern "C" fn saved() -> usize {
    send(|player| player.take_saved().unwrap_or_default())
}
