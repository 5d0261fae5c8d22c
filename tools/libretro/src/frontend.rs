//! The frontend's callbacks, as safe functions. One that it has not set does nothing.
//!
//! Every call here is sound because the frontend gave that function for that purpose, and libretro has it stay valid
//! while the core is loaded.

use std::ffi::{CStr, CString, c_char, c_int, c_uint};
use std::path::PathBuf;
use std::ptr;

use cartwheel_machine::FRAME_RATE;

use crate::abi;

const MESSAGE_FRAMES: c_uint = 6 * FRAME_RATE;

#[derive(Clone, Copy)]
pub struct Frontend {
    pub environment: Option<abi::Environment>,
    pub video: Option<abi::VideoRefresh>,
    pub audio: Option<abi::AudioSampleBatch>,
    pub poll: Option<abi::InputPoll>,
    pub input: Option<abi::InputState>,
}

/// Text for C, which would end at a zero.
pub fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

impl Frontend {
    pub const NONE: Self = Self { environment: None, video: None, audio: None, poll: None, input: None };

    /// Private, since `data` must have the type that libretro gives `command`.
    fn ask<T: ?Sized>(self, command: c_uint, data: &mut T) -> bool {
        // SAFETY: see the module. Each caller below passes the command's own type.
        self.environment.is_some_and(|environment| unsafe { environment(command, ptr::from_mut(data).cast()) })
    }

    pub fn use_32_bit_pixels(self) -> bool {
        self.ask(abi::SET_PIXEL_FORMAT, &mut { abi::PIXEL_FORMAT_XRGB8888 })
    }

    pub fn listen_to_keyboard(self, mut listener: abi::KeyboardEvent) {
        self.ask(abi::SET_KEYBOARD_CALLBACK, &mut listener);
    }

    /// Says what each of the pad's buttons does. The texts must live until the game is unloaded.
    pub fn describe_pad(self, buttons: &[(c_uint, CString)]) {
        let describe =
            |id, description| abi::InputDescriptor { port: 0, device: abi::DEVICE_JOYPAD, index: 0, id, description };
        let mut list: Vec<_> = buttons.iter().map(|(id, text)| describe(*id, text.as_ptr())).collect();
        list.push(describe(0, ptr::null()));
        self.ask(abi::SET_INPUT_DESCRIPTORS, list.as_mut_slice());
    }

    /// Whether a state is being loaded by run-ahead or netplay, and not by the player.
    pub fn is_rolling_back(self) -> bool {
        let mut flags: c_int = 0;
        self.ask(abi::GET_AUDIO_VIDEO_ENABLE, &mut flags) && flags & abi::FAST_SAVESTATES != 0
    }

    pub fn save_folder(self) -> Option<PathBuf> {
        let mut folder: *const c_char = ptr::null();
        if !self.ask(abi::GET_SAVE_DIRECTORY, &mut folder) || folder.is_null() {
            return None;
        }
        // SAFETY: the frontend has answered with a C string.
        Some(unsafe { CStr::from_ptr(folder) }.to_str().ok()?.into())
    }

    /// Shows a message over the picture for a few seconds.
    pub fn tell(self, text: &str) {
        let text = c_text(text);
        self.ask(abi::SET_MESSAGE, &mut abi::Message { text: text.as_ptr(), frames: MESSAGE_FRAMES });
    }

    /// Shows a problem, and logs it.
    pub fn complain(self, text: &str) {
        self.tell(text);
        self.log(abi::LOG_ERROR, text);
    }

    pub fn log(self, level: c_int, text: &str) {
        let mut log: Option<abi::LogPrintf> = None;
        self.ask(abi::GET_LOG_INTERFACE, &mut log);
        if let Some(log) = log {
            let text = c_text(&cartwheel_source::printable(text));
            // SAFETY: see the module. The format takes one C string.
            unsafe { log(level, c"%s\n".as_ptr(), text.as_ptr()) }
        }
    }

    pub fn show(self, pixels: &[u32], width: u32) {
        if let Some(video) = self.video {
            let height = pixels.len() as u32 / width;
            // SAFETY: see the module. The height is worked out from the pixels that are there.
            unsafe { video(pixels.as_ptr().cast(), width, height, size_of::<u32>() * width as usize) }
        }
    }

    /// Plays pairs of left and right samples.
    pub fn play(self, samples: &[[i16; 2]]) {
        if let Some(audio) = self.audio {
            // SAFETY: see the module.
            unsafe { audio(samples.as_ptr().cast(), samples.len()) };
        }
    }

    pub fn poll_input(self) {
        if let Some(poll) = self.poll {
            // SAFETY: see the module.
            unsafe { poll() }
        }
    }

    /// A button or an axis of the first player's.
    pub fn input(self, device: c_uint, index: c_uint, id: c_uint) -> i16 {
        // SAFETY: see the module.
        self.input.map_or(0, |input| unsafe { input(0, device, index, id) })
    }
}
