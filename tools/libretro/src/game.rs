//! The game that is loaded.

use std::io::Cursor;
use std::path::Path;

use cartwheel_cartridge::{Cartridge, CartridgeError, CartridgeFile, MachineKind};
use cartwheel_machine::{Engine, FRAME_RATE, Fault, Input, Machine, Progress, SavedKeeper};
use cartwheel_source::{Diagnostic, Diagnostics};

use crate::abi::{self, GameGeometry, SystemAvInfo, SystemTiming};
use crate::controls::Controls;
use crate::frontend::Frontend;
use crate::save_ram::SaveRam;
use crate::state;

/// The work that a frame gets at first: more than any ordinary one takes. Being no time, it is the same everywhere.
const FIRST_WORK: u64 = 1 << 27;
/// What it gets in each further call, so that an endless loop leaves the frontend's menu usable.
const FURTHER_WORK: u64 = 1 << 23;
/// A machine without sound sends silence at this rate, since frontends keep time by sound.
const SILENT_RATE: u32 = 44_100;
/// How often a fault is shown again, in frames.
const FAULT_REMINDER: u64 = 5 * FRAME_RATE as u64;
/// The most printed text that is logged for one frame.
const MAX_LOGGED_BYTES: usize = 4096;
const CROSSHAIR_REACH: usize = 3;

pub struct Game {
    cartridge: Cartridge,
    machine: Box<dyn Machine>,
    controls: Controls,
    pub save_ram: SaveRam,
    /// `None` until the first frame or state, since the frontend fills the save RAM only after loading the game.
    keeper: Option<SavedKeeper>,
    pub state_size: usize,
    pixels: Vec<u32>,
    /// For how many calls the machine has stood at a fault.
    calls_since_fault: u64,
}

impl Game {
    /// Starts a cartridge, or a machine's own built file.
    pub fn load(path: &Path, bytes: &[u8], frontend: Frontend) -> Result<Self, Diagnostics> {
        let cartridge = match CartridgeFile::new(Cursor::new(bytes)).and_then(|mut file| file.contents()) {
            Ok((cartridge, _)) => cartridge,
            Err(CartridgeError::NotPng) => Cartridge::from_built_file(path, bytes)?,
            Err(error) => return Err(Diagnostic::error(error.to_string()).into()),
        };
        let machine = cartridge.boot(Engine::Fast)?;
        let controls = Controls::new(cartridge.info());
        frontend.describe_pad(&controls.descriptions);

        Ok(Self {
            save_ram: SaveRam::new(&cartridge),
            state_size: state::largest_size(machine.as_ref()),
            cartridge,
            machine,
            controls,
            keeper: None,
            pixels: Vec::new(),
            calls_since_fault: 0,
        })
    }

    pub fn av_info(&self) -> SystemAvInfo {
        let (width, height) = self.size();
        let aspect_ratio = width as f32 / height as f32;
        SystemAvInfo {
            geometry: GameGeometry {
                base_width: width,
                base_height: height,
                max_width: width,
                max_height: height,
                aspect_ratio,
            },
            timing: SystemTiming { fps: FRAME_RATE.into(), sample_rate: self.sample_rate().into() },
        }
    }

    /// Powers on again, with the saved progress.
    pub fn reset(&mut self) -> Result<(), Diagnostics> {
        self.machine = self.cartridge.boot(Engine::Fast)?;
        self.calls_since_fault = 0;
        if let Some(keeper) = &mut self.keeper {
            *keeper =
                SavedKeeper::start(&self.cartridge.saving().variables, keeper.data().clone(), self.machine.as_mut());
        }
        Ok(())
    }

    /// The input of the next frame. In the middle of one, presses wait.
    pub fn input(&mut self, frontend: Frontend, take_keys: impl FnOnce(MachineKind) -> (u32, String)) -> Input {
        if self.machine.is_mid_frame() {
            return Input::default();
        }
        let (keys, typed) = take_keys(self.cartridge.info().machine);
        let input = self.controls.read(frontend, self.size());
        Input { buttons: input.buttons | keys, typed, ..input }
    }

    /// Runs a frame, or a part of a very long one, and sends one picture and one frame's sound.
    pub fn run(&mut self, input: &Input, frontend: Frontend) {
        self.take_in_save_ram(frontend);
        let work = if self.machine.is_mid_frame() { FURTHER_WORK } else { FIRST_WORK };
        let outcome = self.machine.run(input, work);
        self.log_text(frontend);

        let mut sound = vec![[0; 2]; (self.sample_rate() / FRAME_RATE) as usize];
        match &outcome {
            Ok(Progress::FrameDone) => {
                sound.iter_mut().zip(self.machine.sound()).for_each(|(pair, &sample)| *pair = [sample; 2]);
                self.keep_progress(frontend);
            }
            Ok(Progress::Interrupted) => {}
            Err(fault) => self.report(fault, frontend),
        }
        if outcome != Ok(Progress::Interrupted) || self.pixels.is_empty() {
            self.draw();
        }

        frontend.show(&self.pixels, self.size().0);
        frontend.play(&sound);
    }

    pub fn save_state(&self, buffer: &mut [u8]) -> bool {
        state::save(&self.cartridge, self.machine.as_ref(), buffer)
    }

    /// The newest progress is carried into the state, so that going back in time never wipes it.
    pub fn load_state(&mut self, buffer: &[u8], frontend: Frontend) -> Result<(), state::LoadError> {
        self.take_in_save_ram(frontend);
        state::load(&self.cartridge, self.machine.as_mut(), buffer)?;
        self.calls_since_fault = 0;

        // Frames that run-ahead takes back never happened, and nor did their progress.
        let keeper = self.keeper.as_ref().filter(|_| !frontend.is_rolling_back());
        if keeper.is_some_and(|keeper| keeper.restore(self.machine.as_mut())) {
            frontend.tell("Your newer saved progress was kept");
        }
        Ok(())
    }

    fn take_in_save_ram(&mut self, frontend: Frontend) {
        self.keeper.get_or_insert_with(|| {
            SavedKeeper::start(&self.cartridge.saving().variables, self.save_ram.read(frontend), self.machine.as_mut())
        });
    }

    fn keep_progress(&mut self, frontend: Frontend) {
        if let Some(keeper) = &mut self.keeper
            && keeper.observe(self.machine.as_ref())
        {
            self.save_ram.write(keeper.data(), frontend);
        }
    }

    fn size(&self) -> (u32, u32) {
        (self.machine.picture().width, self.machine.picture().height)
    }

    fn sample_rate(&self) -> u32 {
        self.machine.spec().sample_rate.unwrap_or(SILENT_RATE)
    }

    fn log_text(&mut self, frontend: Frontend) {
        let text = self.machine.take_text();
        if !text.is_empty() {
            let start = String::from_utf8_lossy(&text[..text.len().min(MAX_LOGGED_BYTES)]);
            frontend.log(abi::LOG_INFO, start.trim_end());
        }
    }

    fn report(&mut self, fault: &Fault, frontend: Frontend) {
        if self.calls_since_fault.is_multiple_of(FAULT_REMINDER) {
            let text = self.machine.location().map_or(fault.to_string(), |line| format!("{line}: {}", fault.cause));
            frontend.complain(&format!("The program has stopped: {text}"));
        }
        self.calls_since_fault += 1;
    }

    fn draw(&mut self) {
        let (pixels, _) = self.machine.picture().rgba.as_chunks();
        self.pixels.clear();
        self.pixels.extend(pixels.iter().map(|&[red, green, blue, _]| u32::from_be_bytes([0, red, green, blue])));

        if self.controls.is_stick_pointing {
            self.draw_crosshair();
        }
    }

    /// Inverts a small cross round the pointer.
    fn draw_crosshair(&mut self) {
        let (x, y) = self.controls.pointer_on(self.size());
        let (x, y, width, height) = (usize::from(x), usize::from(y), self.size().0 as usize, self.size().1 as usize);
        let arm =
            |middle: usize, side: usize| middle.saturating_sub(CROSSHAIR_REACH)..side.min(middle + CROSSHAIR_REACH + 1);

        let across = arm(x, width).map(|column| y * width + column);
        let down = arm(y, height).map(|row| row * width + x);
        across.chain(down).for_each(|index| self.pixels[index] ^= 0xff_ffff);
    }
}
