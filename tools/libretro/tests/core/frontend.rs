//! A small frontend, which knows the core only by its C functions.

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::mem::MaybeUninit;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::{ptr, slice};

use cartwheel_libretro::*;

/// What the core has sent, and what it is to be told.
#[derive(Default)]
pub struct Wires {
    /// Red, green, blue and 255.
    pub picture: Vec<u8>,
    pub sound: Vec<[i16; 2]>,
    pub messages: Vec<String>,
    pub pad_names: Vec<(c_uint, String)>,
    pub keyboard: Option<abi::KeyboardEvent>,
    /// Device, index, id and value of each input that is not 0.
    pub inputs: Vec<(c_uint, c_uint, c_uint, i16)>,
    pub is_running_ahead: bool,
    pub save_folder: CString,
}

static WIRES: LazyLock<Mutex<Wires>> = LazyLock::new(Mutex::default);
/// A process has one core, so the tests take turns.
static TURN: Mutex<()> = Mutex::new(());

pub fn wires() -> MutexGuard<'static, Wires> {
    WIRES.lock().unwrap_or_else(PoisonError::into_inner)
}

unsafe extern "C" fn environment(command: c_uint, data: *mut c_void) -> bool {
    let mut wires = wires();
    // SAFETY: libretro gives each command's data this type.
    unsafe {
        let text = |text: *const c_char| CStr::from_ptr(text).to_string_lossy().into_owned();
        match command {
            abi::SET_PIXEL_FORMAT => return *data.cast::<c_int>() == 1,
            abi::SET_MESSAGE => wires.messages.push(text((*data.cast::<abi::Message>()).text)),
            abi::SET_KEYBOARD_CALLBACK => wires.keyboard = *data.cast(),
            abi::GET_SAVE_DIRECTORY => *data.cast() = wires.save_folder.as_ptr(),
            abi::GET_AUDIO_VIDEO_ENABLE => *data.cast::<c_int>() = if wires.is_running_ahead { 7 } else { 3 },
            abi::SET_INPUT_DESCRIPTORS => {
                let all = (0..).map(|index| &*data.cast::<abi::InputDescriptor>().add(index));
                let listed = all.take_while(|it| !it.description.is_null());
                wires.pad_names = listed.map(|it| (it.id, text(it.description))).collect();
            }
            _ => return false,
        }
    }
    true
}

unsafe extern "C" fn video(pixels: *const c_void, width: c_uint, height: c_uint, pitch: usize) {
    assert_eq!(pitch, 4 * width as usize);
    // SAFETY: the core says how many pixels it sends.
    let pixels = unsafe { slice::from_raw_parts(pixels.cast::<u32>(), (width * height) as usize) };
    wires().picture = pixels.iter().flat_map(|pixel| (pixel << 8 | 255).to_be_bytes()).collect();
}

unsafe extern "C" fn audio(samples: *const i16, frames: usize) -> usize {
    // SAFETY: the core says how many pairs it sends.
    wires().sound.extend(unsafe { slice::from_raw_parts(samples.cast::<[i16; 2]>(), frames) });
    frames
}

extern "C" fn input(_port: c_uint, device: c_uint, index: c_uint, id: c_uint) -> i16 {
    wires().inputs.iter().find(|it| (it.0, it.1, it.2) == (device, index, id)).map_or(0, |it| it.3)
}

/// The core, for one test.
pub struct Core {
    _turn: MutexGuard<'static, ()>,
}

impl Core {
    pub fn new() -> Self {
        let core = Self { _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) };
        *wires() = Wires::default();
        retro_set_environment(Some(environment));
        retro_set_video_refresh(Some(video));
        retro_set_audio_sample_batch(Some(audio));
        retro_set_input_state(Some(input));
        retro_init();
        core
    }

    pub fn load(&self, name: &str, bytes: &[u8]) -> bool {
        retro_unload_game();
        wires().sound.clear();
        let path = CString::new(name).unwrap();
        let info =
            abi::GameInfo { path: path.as_ptr(), data: bytes.as_ptr().cast(), size: bytes.len(), meta: ptr::null() };
        // SAFETY: `info` points at a name and at bytes that are there.
        unsafe { retro_load_game(&info) }
    }

    pub fn run(&self, frames: usize) {
        (0..frames).for_each(|_| retro_run());
    }

    /// The red, green and blue of the first pixel after one more frame.
    pub fn next_pixel(&self) -> [u8; 3] {
        retro_run();
        *wires().picture.first_chunk().unwrap()
    }

    pub fn av_info(&self) -> abi::SystemAvInfo {
        let mut info = MaybeUninit::uninit();
        retro_get_system_av_info(Some(&mut info));
        // SAFETY: the core has filled it in.
        unsafe { info.assume_init() }
    }

    pub fn extensions(&self) -> String {
        let mut info = MaybeUninit::uninit();
        retro_get_system_info(Some(&mut info));
        // SAFETY: the core has filled it in, with C strings.
        unsafe { CStr::from_ptr(info.assume_init().valid_extensions) }.to_string_lossy().into_owned()
    }

    pub fn save(&self) -> Vec<u8> {
        let mut state = vec![0xaa; retro_serialize_size()];
        // SAFETY: the buffer has that size.
        assert!(unsafe { retro_serialize(state.as_mut_ptr().cast(), state.len()) });
        state
    }

    pub fn restore(&self, state: &[u8]) -> bool {
        // SAFETY: the buffer has that size.
        unsafe { retro_unserialize(state.as_ptr().cast(), state.len()) }
    }

    pub fn save_ram(&mut self) -> &mut [u8] {
        let (data, size) = (retro_get_memory_data(abi::MEMORY_SAVE_RAM), retro_get_memory_size(abi::MEMORY_SAVE_RAM));
        // SAFETY: it is there until the game is unloaded, and nothing else runs while it is borrowed.
        if data.is_null() { &mut [] } else { unsafe { slice::from_raw_parts_mut(data.cast(), size) } }
    }
}

impl Drop for Core {
    fn drop(&mut self) {
        retro_deinit();
    }
}
