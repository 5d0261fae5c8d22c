//! What the fuzz targets share.

use std::path::{Path, PathBuf};

use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_pack::{OpenOptions, Opened, Origin};
use cartwheel_source::Diagnostics;

/// Enough work for a frame of a small program on any machine.
const BUDGET: u64 = 1 << 22;

/// The value of a parser's result. Its messages are rendered, which must not panic either.
pub fn accepted<T>(result: Result<T, Diagnostics>) -> Option<T> {
    result.map_err(|errors| assert!(!errors.render(false).contains('\x1b'))).ok()
}

fn input(frame: u32) -> Input {
    Input { buttons: 0x5A5A_5A5A >> frame, pointer: (frame as u16 * 99, 7), typed: "a".to_owned() }
}

pub fn state_of(machine: &dyn Machine) -> Vec<u8> {
    let mut state = Vec::new();
    machine.save_state(&mut state);
    state
}

/// Runs a few frames, or as far as the budget goes, and looks at all that a debugger would.
pub fn run(machine: &mut dyn Machine) {
    let _ = (0..3).find(|&frame| machine.run(&input(frame), BUDGET) != Ok(Progress::FrameDone));
    let picture = machine.picture();
    assert_eq!(picture.rgba.len(), picture.width as usize * picture.height as usize * 4);
    let _ = (machine.registers(), machine.location(), machine.peek(0));
}

/// Checks the fast engine against the interpreter. It is interrupted and restored in each frame.
pub fn compare_engines<M: Machine>(start: impl Fn(Engine) -> M) {
    let (mut plain, mut fast) = (start(Engine::Interpreter), start(Engine::Fast));
    for frame in 0..3 {
        let expected = plain.run(&input(frame), BUDGET);
        let mut outcome = fast.run(&input(frame), 1000 << frame);
        let mut text = fast.take_text();
        fast.load_state(&state_of(&fast)).expect("a machine takes its own state");
        // The engines need not count work alike, so the frame is compared only where the interpreter ends it.
        if expected == Ok(Progress::Interrupted) {
            return;
        } else if outcome == Ok(Progress::Interrupted) {
            outcome = fast.run(&input(frame), 16 * BUDGET);
        }
        text.extend(fast.take_text());
        assert_eq!((&outcome, text), (&expected, plain.take_text()));
        assert!(fast.picture() == plain.picture() && fast.sound() == plain.sound(), "the output differs");
        assert!(state_of(&fast) == state_of(&plain), "the state differs");
    }
}

/// Like [`compare_engines`], unless the program is so large that each run would take long.
pub fn compare_g1_engines(program: &cartwheel_g1::Program) {
    let (width, height) = program.screen_size();
    if program.memory_size() <= 1 << 20 && width * height <= 1 << 18 {
        compare_engines(|engine| cartwheel_g1::G1::new(program.clone(), engine));
    }
}

/// A valid file, damaged as `edits` say: four bytes each, for an offset from either end and a new value.
/// Random bytes would seldom get past a binary format's header.
pub fn damaged(original: &[u8], edits: &[u8]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for &[kind, high, low, value] in edits.as_chunks().0 {
        let Some(offset) = usize::from(u16::from_be_bytes([high, low])).checked_rem(bytes.len()) else { break };
        let at = if kind & 1 == 0 { offset } else { bytes.len() - 1 - offset };
        match kind {
            0..240 => bytes[at] = value,
            240..248 => bytes.insert(at, value),
            _ => bytes.truncate(at),
        }
    }
    bytes
}

/// A project in a folder that is removed again.
pub struct Project(tempfile::TempDir);

impl Project {
    pub fn new(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
        Self(folder)
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn origin(&self) -> Origin {
        Origin::Path(self.0.path().to_owned())
    }

    pub fn open(&self) -> Option<Opened> {
        accepted(cartwheel_pack::open(&self.origin(), &OpenOptions::default()).map_err(Diagnostics::from))
    }
}

/// A small program for each machine: its name, its file's name and its source.
pub const PROGRAMS: [(&str, &str, &str); 4] = [
    (
        "g1",
        "main.g1",
        "#width 9\n#height 9\n@20 bytes raw \"0102\"\ntick:\nadd 20 $20 1\nsetch 0 1 440 99\nline 0 0 $20 5\n",
    ),
    ("ibniz", "main.ib", "^x7r+ M d8r&"),
    ("bpf", "main.asm", "again: $1 += 1\nvDraw 1 1 9 9 0 0 9 9\nOutputDraw\nWait 1 77\ngoto again"),
    ("bytepusher", "main.bbj", "copy keys.low, 0x10000\nidle"),
];

/// The project of one of [`PROGRAMS`], with more lines in its manifest and more files.
pub fn small_project(index: usize, manifest: &str, files: &[(&str, &[u8])]) -> Project {
    let (machine, entry, source) = PROGRAMS[index % PROGRAMS.len()];
    let manifest = format!("machine = '{machine}'\nentry = '{entry}'\n{manifest}");
    Project::new(&[&[("cartridge.toml", manifest.as_bytes()), (entry, source.as_bytes())], files].concat())
}
