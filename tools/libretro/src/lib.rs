//! Cartwheel as a libretro core, which is how RetroArch, handhelds and living-room boxes play.
//!
//! A frontend loads this as a shared library and calls its `retro_` functions. This is the least that one does:
//!
//! ```
//! use cartwheel_libretro::*;
//!
//! extern "C" fn environment(command: u32, _data: *mut std::ffi::c_void) -> bool {
//!     command == abi::SET_PIXEL_FORMAT
//! }
//!
//! let program = b"^xp";
//! let (path, meta) = (c"xor.ib".as_ptr(), std::ptr::null());
//! let game = abi::GameInfo { path, data: program.as_ptr().cast(), size: program.len(), meta };
//!
//! retro_set_environment(Some(environment));
//! retro_init();
//! // SAFETY: `game` points at a name and at bytes that are there.
//! assert!(unsafe { retro_load_game(&game) });
//! retro_run();
//! retro_deinit();
//! ```
//!
//! No panic crosses the C interface: each function that does any work does it inside one guard, which turns a panic
//! into a message and a failure.

#![allow(unsafe_code, reason = "this is a C interface")]

pub mod abi;
mod controls;
mod frontend;
mod game;
mod keyboard;
mod save_ram;
mod state;

use std::ffi::{CStr, CString, c_char, c_uint, c_void};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::{ptr, slice};

use cartwheel_cartridge::MachineKind;
use cartwheel_source::Diagnostics;

use self::frontend::{Frontend, c_text};
use self::game::Game;
use self::keyboard::Keyboard;

static FRONTEND: Mutex<Frontend> = Mutex::new(Frontend::NONE);
static GAME: Mutex<Option<Game>> = Mutex::new(None);
/// Apart from the game, since keys may come while that is busy.
static KEYBOARD: Mutex<Keyboard> = Mutex::new(Keyboard::new());

static VERSION: LazyLock<CString> = LazyLock::new(|| c_text(env!("CARGO_PKG_VERSION")));
static EXTENSIONS: LazyLock<CString> = LazyLock::new(|| {
    let built = MachineKind::ALL.into_iter().flat_map(MachineKind::extensions).filter(|(_, format)| format.is_built());
    let all: Vec<&str> = ["png", "cart"].into_iter().chain(built.map(|&(extension, _)| extension)).collect();
    c_text(&all.join("|").to_lowercase())
});

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does some work, or gives `None` if it panics.
fn guard<T>(work: impl FnOnce(Frontend) -> T) -> Option<T> {
    let frontend = *lock(&FRONTEND);
    let outcome = catch_unwind(AssertUnwindSafe(|| work(frontend)));
    if outcome.is_err() {
        let _ = catch_unwind(|| frontend.complain("Cartwheel has met an internal error. Please report it."));
    }
    outcome.ok()
}

/// Gives `None` if no game is loaded, or the work panics.
fn with_game<T>(work: impl FnOnce(&mut Game, Frontend) -> T) -> Option<T> {
    guard(|frontend| lock(&GAME).as_mut().map(|game| work(game, frontend))).flatten()
}

fn complain_of(problems: &Diagnostics, frontend: Frontend) {
    if let Some(first) = problems.iter().next() {
        frontend.complain(&format!("The game does not start: {}", first.message));
    }
}

extern "C" fn note_key(is_down: bool, key: c_uint, character: u32, _modifiers: u16) {
    guard(|_| lock(&KEYBOARD).note(is_down, key, character));
}

/// The version of libretro's interface.
#[unsafe(no_mangle)]
pub extern "C" fn retro_api_version() -> c_uint {
    abi::API_VERSION
}

/// Takes the function through which the core asks things of the frontend.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_environment(callback: Option<abi::Environment>) {
    lock(&FRONTEND).environment = callback;
}

/// Takes the function that shows a picture.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_video_refresh(callback: Option<abi::VideoRefresh>) {
    lock(&FRONTEND).video = callback;
}

/// Is not used, since sound is sent a frame at a time.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_audio_sample(_callback: Option<abi::AudioSample>) {}

/// Takes the function that plays a frame's sound.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_audio_sample_batch(callback: Option<abi::AudioSampleBatch>) {
    lock(&FRONTEND).audio = callback;
}

/// Takes the function that looks at the devices.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_input_poll(callback: Option<abi::InputPoll>) {
    lock(&FRONTEND).poll = callback;
}

/// Takes the function that tells a button's or an axis's state.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_input_state(callback: Option<abi::InputState>) {
    lock(&FRONTEND).input = callback;
}

/// Has nothing to prepare.
#[unsafe(no_mangle)]
pub extern "C" fn retro_init() {}

/// Frees the game, if one is still loaded.
#[unsafe(no_mangle)]
pub extern "C" fn retro_deinit() {
    retro_unload_game();
}

/// Tells the core's name and the files that it takes.
#[unsafe(no_mangle)]
pub extern "C" fn retro_get_system_info(info: Option<&mut MaybeUninit<abi::SystemInfo>>) {
    let Some(info) = info else { return };
    guard(|_| {
        info.write(abi::SystemInfo {
            library_name: c"Cartwheel".as_ptr(),
            library_version: VERSION.as_ptr(),
            valid_extensions: EXTENSIONS.as_ptr(),
            need_fullpath: false,
            block_extract: false,
        });
    });
}

/// Tells the loaded game's screen size and its rates.
#[unsafe(no_mangle)]
pub extern "C" fn retro_get_system_av_info(info: Option<&mut MaybeUninit<abi::SystemAvInfo>>) {
    if let Some(info) = info {
        info.write(with_game(|game, _| game.av_info()).unwrap_or_default());
    }
}

/// Changes nothing: pad, pointer and keyboard are always read.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_controller_port_device(_port: c_uint, _device: c_uint) {}

/// Starts a cartridge, or a machine's own built file.
///
/// # Safety
///
/// `info` is null, or its path is null or a C string and its data is null or `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_load_game(info: *const abi::GameInfo) -> bool {
    // SAFETY: the caller promises it.
    let Some(info) = (unsafe { info.as_ref() }).filter(|info| !info.data.is_null()) else { return false };
    // SAFETY: the caller promises it.
    let bytes = unsafe { slice::from_raw_parts(info.data.cast(), info.size) };
    // SAFETY: the caller promises it.
    let path = if info.path.is_null() { c"" } else { unsafe { CStr::from_ptr(info.path) } };

    let load = |frontend: Frontend| {
        if !frontend.use_32_bit_pixels() {
            frontend.complain("Cartwheel needs a frontend that shows 32-bit pixels");
            return false;
        }
        frontend.listen_to_keyboard(note_key);
        *lock(&KEYBOARD) = Keyboard::new();

        let loaded = Game::load(Path::new(&*path.to_string_lossy()), bytes, frontend);
        let game = loaded.inspect_err(|problems| complain_of(problems, frontend)).ok();
        let is_loaded = game.is_some();
        *lock(&GAME) = game;
        is_loaded
    };
    guard(load).unwrap_or(false)
}

/// Refuses, since no game has several files.
#[unsafe(no_mangle)]
pub extern "C" fn retro_load_game_special(_kind: c_uint, _info: *const abi::GameInfo, _count: usize) -> bool {
    false
}

/// Frees the game.
#[unsafe(no_mangle)]
pub extern "C" fn retro_unload_game() {
    guard(|_| *lock(&GAME) = None);
}

/// Powers the game on again.
#[unsafe(no_mangle)]
pub extern "C" fn retro_reset() {
    with_game(|game, frontend| game.reset().inspect_err(|problems| complain_of(problems, frontend)));
}

/// Runs a frame.
#[unsafe(no_mangle)]
pub extern "C" fn retro_run() {
    guard(Frontend::poll_input);
    with_game(|game, frontend| {
        let input = game.input(frontend, |machine| lock(&KEYBOARD).take(machine));
        game.run(&input, frontend);
    });
}

/// The size of the loaded game's states, which never changes.
#[unsafe(no_mangle)]
pub extern "C" fn retro_serialize_size() -> usize {
    with_game(|game, _| game.state_size).unwrap_or(0)
}

/// Saves a state.
///
/// # Safety
///
/// `data` is null, or `size` bytes that may be written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_serialize(data: *mut c_void, size: usize) -> bool {
    if data.is_null() {
        return false;
    }
    // SAFETY: the caller promises it, and the bytes are set before they become a slice.
    let buffer = unsafe {
        data.cast::<u8>().write_bytes(0, size);
        slice::from_raw_parts_mut(data.cast(), size)
    };
    with_game(|game, _| game.save_state(buffer)).unwrap_or(false)
}

/// Loads a state. If that fails, the game goes on as it was.
///
/// # Safety
///
/// `data` is null, or `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_unserialize(data: *const c_void, size: usize) -> bool {
    if data.is_null() {
        return false;
    }
    // SAFETY: the caller promises it.
    let buffer = unsafe { slice::from_raw_parts(data.cast(), size) };
    let load = |game: &mut Game, frontend: Frontend| {
        game.load_state(buffer, frontend).inspect_err(|error| frontend.complain(&error.to_string())).is_ok()
    };
    with_game(load).unwrap_or(false)
}

/// The address of the saved progress, if the game has any.
#[unsafe(no_mangle)]
pub extern "C" fn retro_get_memory_data(id: c_uint) -> *mut c_void {
    let address = with_game(|game, _| game.save_ram.bytes.as_mut_ptr().cast());
    address.filter(|_| retro_get_memory_size(id) > 0).unwrap_or(ptr::null_mut())
}

/// The size of the saved progress. No other memory is shown.
#[unsafe(no_mangle)]
pub extern "C" fn retro_get_memory_size(id: c_uint) -> usize {
    with_game(|game, _| game.save_ram.bytes.len()).filter(|_| id == abi::MEMORY_SAVE_RAM).unwrap_or(0)
}

/// Every machine runs at 60 frames a second.
#[unsafe(no_mangle)]
pub extern "C" fn retro_get_region() -> c_uint {
    abi::REGION_NTSC
}

/// There are no cheats.
#[unsafe(no_mangle)]
pub extern "C" fn retro_cheat_reset() {}

/// There are no cheats.
#[unsafe(no_mangle)]
pub extern "C" fn retro_cheat_set(_index: c_uint, _is_enabled: bool, _code: *const c_char) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure_and_the_core_goes_on() {
        let panicking = |_| {
            let _held = lock(&GAME);
            panic!("on purpose")
        };
        assert_eq!(guard(panicking), None::<()>);
        assert_eq!((guard(|_| 7), retro_serialize_size()), (Some(7), 0));
    }
}
