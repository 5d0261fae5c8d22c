//! Being heard on Windows by a bundled game, which starts with no console.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::os::windows::io::AsRawHandle;

const ATTACH_PARENT_PROCESS: u32 = u32::MAX;
const MB_ICONERROR: u32 = 0x10;

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn AttachConsole(process: u32) -> i32;
}

#[link(name = "user32")]
unsafe extern "system" {
    fn MessageBoxW(owner: *mut c_void, text: *const u16, title: *const u16, style: u32) -> i32;
}

/// Prints to the console that the game was started from, if there is one.
pub fn join_console() {
    if !has_standard_error() {
        AttachConsole(ATTACH_PARENT_PROCESS);
    }
}

/// Shows an error in a box if it cannot be printed, so that a game that fails to start does not just vanish.
pub fn show_if_unheard(error: &str) {
    if has_standard_error() {
        return;
    }

    let wide = |text: &str| text.encode_utf16().chain([0]).collect::<Vec<u16>>();
    let (text, title) = (wide(error), wide("Cartwheel"));
    // SAFETY: both strings end in a zero and outlive the call, and a box needs no owner.
    unsafe { MessageBoxW(std::ptr::null_mut(), text.as_ptr(), title.as_ptr(), MB_ICONERROR) };
}

fn has_standard_error() -> bool {
    !std::io::stderr().as_raw_handle().is_null()
}
