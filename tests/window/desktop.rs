//! An Xvfb display with a scratch folder.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Drawing in software takes every core, so one window is open at a time.
static TURN: Mutex<()> = Mutex::new(());

/// A process that is killed when this is dropped.
pub struct Running(Child);

impl Running {
    /// Sends signals, and waits for the end.
    pub fn end_by(mut self, signals: &[&str]) -> ExitStatus {
        let kills: Vec<String> = signals.iter().map(|signal| format!("kill -{signal} {}", self.0.id())).collect();
        assert!(Command::new("sh").args(["-c", &kills.join(";")]).status().unwrap().success());
        self.0.wait().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Desktop {
    display: String,
    folder: tempfile::TempDir,
    _server: Running,
    _turn: MutexGuard<'static, ()>,
}

impl Desktop {
    pub fn new() -> Self {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let arguments = ["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"];
        let server = Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server = Running(server.expect("Xvfb is needed; tools/test installs it"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        Self {
            display: format!(":{}", number.trim()),
            folder: tempfile::tempdir().unwrap(),
            _server: server,
            _turn: turn,
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Leaves out what is still being written under a temporary name, since that would not outlast a kill.
    pub fn texts_in(&self, folder: &str) -> Vec<String> {
        let files = self.path(folder).read_dir().into_iter().flatten().flatten();
        let finished = files.filter(|file| file.path().extension().is_none_or(|extension| extension != "tmp"));
        finished.filter_map(|file| std::fs::read_to_string(file.path()).ok()).collect()
    }

    fn program(&self, name: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(name);
        command
            .args(arguments)
            .current_dir(self.folder.path())
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        self.console(env!("CARGO_BIN_EXE_cartwheel"), arguments)
    }

    fn console(&self, executable: &str, arguments: &[&str]) -> Command {
        let mut command = self.program(executable, arguments);
        command.env("CARTWHEEL_HOME", self.path("home")).env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    /// Starts the console and waits until its window is drawn and has the keyboard.
    pub fn open(&self, arguments: &[&str]) -> Running {
        self.open_with(&[], arguments)
    }

    /// As [`Self::open`], with further environment variables.
    pub fn open_with(&self, variables: &[(&str, &str)], arguments: &[&str]) -> Running {
        self.start(self.command(arguments).envs(variables.iter().copied()))
    }

    /// As [`Self::open`], for a game that `bundle` made.
    pub fn open_game(&self, name: &str) -> Running {
        self.start(&mut self.console(self.path(name).to_str().unwrap(), &[]))
    }

    fn start(&self, command: &mut Command) -> Running {
        self.until("an empty display", || self.pixel(2, 2) == [0; 3]);
        let console = Running(command.spawn().unwrap());
        self.until("the window", || self.pixel(2, 2) != [0; 3]);
        self.xdotool(&["search", "--onlyvisible", "--class", "cartwheel", "windowfocus", "--sync"]);
        console
    }

    pub fn xdotool(&self, arguments: &[&str]) {
        assert!(self.program("xdotool", arguments).status().unwrap().success(), "xdotool {arguments:?}");
    }

    pub fn set_keymap(&self, arguments: &[&str]) {
        assert!(self.program("setxkbmap", arguments).status().unwrap().success(), "setxkbmap {arguments:?}");
    }

    pub fn screenshot(&self) -> image::RgbImage {
        let output = self.program("import", &["-silent", "-window", "root", "-depth", "8", "rgb:-"]).output().unwrap();
        image::RgbImage::from_raw(1280, 720, output.stdout).expect("a whole screenshot")
    }

    pub fn pixel(&self, x: u32, y: u32) -> [u8; 3] {
        self.screenshot()[(x, y)].0
    }

    /// The limit only keeps a failure from hanging.
    pub fn until(&self, what: &str, holds: impl Fn() -> bool) {
        let started = Instant::now();
        while !holds() {
            assert!(started.elapsed() < Duration::from_secs(90), "never happened: {what}");
            std::thread::sleep(Duration::from_millis(150));
        }
    }
}
