//! The `cartwheel` executable, run as a user would run it. No test here opens a window.

mod assemble;
mod bundling;
mod files;
#[cfg(unix)]
mod interruptions;
mod library;
mod lsp;
mod packing;
mod pipes;
mod render;
mod saved;
mod tutorial;
mod usage;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use image::RgbaImage;
use tempfile::TempDir;

const CARTWHEEL: &str = env!("CARGO_BIN_EXE_cartwheel");

/// A g1 program that counts its ticks aloud, hums, and turns red while A is held.
const COUNTER: &str = "\
#width 4
#height 2
tick:
    add 20 $20 1
    log $20
    mul 21 $2 255
    color $21 0 $20
    rect 0 0 4 2
    setch 0 0 441 8000
";

/// A working folder, and a home with an empty library, that are both gone after the test.
struct Sandbox(TempDir);

impl Sandbox {
    fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        fs::create_dir(sandbox.path("")).unwrap();
        sandbox
    }

    fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.write(name, bytes);
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn image(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().to_rgba8()
    }

    /// `arguments` are separated by blanks.
    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments.split_whitespace()).current_dir(self.path(""));
        command.env("CARTWHEEL_HOME", self.0.path().join("home")).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(CARTWHEEL, arguments).output().unwrap()
    }

    /// The standard output of a command that succeeds.
    #[track_caller]
    fn ok(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{arguments}: {}", text(&output.stderr));
        text(&output.stdout)
    }

    /// Checks that a command exits with `code` and a message that has all of `parts`.
    #[track_caller]
    fn fails(&self, arguments: &str, code: i32, parts: &[&str]) -> Output {
        let output = self.run(arguments);
        assert_eq!(output.status.code(), Some(code), "{arguments}: {}", text(&output.stderr));
        assert_mentions(&text(&output.stderr), parts);
        output
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(arguments)).unwrap()
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}
