//! The commands and their flags. The doc comments here are the help text and the man pages.

use std::path::{Path, PathBuf};

use cartwheel_cartridge::MachineKind;
use cartwheel_machine::Engine;
use cartwheel_pack::{OpenOptions, OutputFormat};
use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint, value_parser};

pub const FILE_HELP: &str = "A cartridge, a project folder, a machine's own file, or a name from `cartwheel list`";

const EXAMPLES: &str = "\
Examples:
  cartwheel                        open the library
  cartwheel demo.ib                play a file
  cartwheel new game --machine g1  start a project
  cartwheel pack game              make game.cart.png

The exit code is 0 for success, 1 for a bad file or a fault, and 2 for bad usage.";

/// A fantasy console for IBNIZ, BytePusher, g1 and BPF
#[derive(Parser)]
#[command(name = "cartwheel", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
#[command(
    override_usage = "cartwheel [--add <PATH>]\n       cartwheel <FILE> [PLAY OPTIONS]\n       cartwheel <COMMAND>"
)]
pub struct Cli {
    /// Add a file or folder to the library, and open it
    #[arg(long, value_name = "PATH")]
    pub add: Vec<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Play in a window; the word `play` may be left out
    Play {
        #[arg(help = FILE_HELP)]
        file: PathBuf,
        #[command(flatten)]
        args: PlayArgs,
    },
    /// Open the workshop, to write a program beside its running picture
    Edit {
        /// A project folder, a source file, or a name from `cartwheel list`
        file: Option<PathBuf>,
    },
    /// Open the IBNIZ editor, with the flags of IBNIZ's own player
    Ibniz(crate::commands::IbnizArgs),
    /// Run with no window or sound card, and save picture, sound, video or state
    Render {
        #[arg(help = FILE_HELP)]
        file: PathBuf,
        #[command(flatten)]
        args: RenderArgs,
        #[command(flatten)]
        open: OpenArgs,
    },
    /// Start a small working project
    New {
        /// A new or empty folder
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        /// The machine that it is for
        #[arg(short, long, value_name = "NAME", value_parser = machine_parser(), ignore_case = true)]
        machine: MachineKind,
        /// For g1, what to write it in [default: assembly]
        #[arg(long, value_name = "NAME", ignore_case = true)]
        language: Option<Language>,
    },
    /// Make a cartridge from a project or a bare file, and print its memory map
    Pack {
        /// A project folder or a machine's own file
        #[arg(default_value = ".")]
        file: PathBuf,
        /// The cartridge to write, or a folder for it [default: TITLE.cart.png]
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
        #[command(flatten)]
        open: OpenArgs,
    },
    /// Get a cartridge's project back
    Unpack {
        /// A cartridge, a bundled game, or a name from `cartwheel list`
        file: PathBuf,
        /// A new or empty folder [default: TITLE]
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: Option<PathBuf>,
    },
    /// Make a web page or an executable that starts straight into a game
    Bundle(crate::commands::BundleArgs),
    /// Describe a cartridge, and check it
    Info {
        #[arg(help = FILE_HELP)]
        file: PathBuf,
        /// Print a JSON object
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        open: OpenArgs,
    },
    /// List the library: the bundled cartridges and those in your folders
    List {
        /// Print a JSON array
        #[arg(long)]
        json: bool,
    },
    /// Build a machine's own file, for other players: .g1b, .json, .bpf, .BytePusher or .ib
    Asm(AsmArgs),
    /// Print a g1 or BPF program as source that assembles to the same program
    Disasm(DisasmArgs),
    /// Serve an editor over the Language Server Protocol, on standard input and output
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    Man {
        /// The folder, which is made if need be
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
    },
}

/// How a file is opened.
#[derive(Args, Clone, Debug, Default)]
pub struct OpenArgs {
    /// The machine of a bare file whose name and content do not tell it
    #[arg(short, long, value_name = "NAME", value_parser = machine_parser(), ignore_case = true)]
    pub machine: Option<MachineKind>,
    /// Let the source read files outside its project, or for a bare file outside its own and the working folder
    #[arg(long)]
    pub allow_outside: bool,
}

impl OpenArgs {
    pub fn options(&self) -> OpenOptions {
        OpenOptions { machine: self.machine, allow_outside: self.allow_outside, ..OpenOptions::default() }
    }
}

#[derive(Args, Clone, Debug, Default)]
pub struct PlayArgs {
    /// Open the window at N times the machine's size
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u32).range(1..=64))]
    pub scale: Option<u32>,
    /// Fill the screen
    #[arg(long)]
    pub fullscreen: bool,
    /// The window's title
    #[arg(short, long)]
    pub title: Option<String>,
    /// Show the frame rate (also -fps)
    #[arg(long, visible_alias = "show_fps")]
    pub show_fps: bool,
    /// Reload whenever a source or an asset is saved
    #[arg(long)]
    pub watch: bool,
    /// Replay an input script
    #[arg(long, value_name = "SCRIPT")]
    pub input: Option<PathBuf>,
    /// How the program is run; the results are the same
    #[arg(long, default_value = "fast", value_parser = engine_parser())]
    pub engine: Engine,
    #[command(flatten)]
    pub open: OpenArgs,
}

#[derive(Args)]
pub struct RenderArgs {
    /// How many frames to run, at 60 a second
    #[arg(short = 'n', long, value_name = "N", default_value_t = 60)]
    pub frames: u64,
    /// Take buttons and pointer from an input script
    #[arg(long, value_name = "SCRIPT")]
    pub input: Option<PathBuf>,
    /// Save the last frame as a PNG, at the machine's size
    #[arg(long, value_name = "PATH")]
    pub screenshot: Option<PathBuf>,
    /// Save the sound as a 16-bit mono WAV, at the machine's rate
    #[arg(long, value_name = "PATH")]
    pub wav: Option<PathBuf>,
    /// Save a looping GIF
    #[arg(long, value_name = "PATH")]
    pub gif: Option<PathBuf>,
    /// Save YUV4MPEG2 video. One of these four may be `-` for standard output; the text then goes to standard error
    #[arg(long, value_name = "PATH")]
    pub y4m: Option<PathBuf>,
    /// Start from a save state, and run N frames more
    #[arg(long, value_name = "PATH")]
    pub load_state: Option<PathBuf>,
    /// Save the state after the last frame
    #[arg(long, value_name = "PATH", value_parser = file_parser())]
    pub save_state: Option<PathBuf>,
    /// Read the game's saved progress from this file if it exists, and write it there at the end
    #[arg(long, value_name = "PATH", value_parser = file_parser())]
    pub saved: Option<PathBuf>,
    /// Give up on a frame that takes more than about this many instructions
    #[arg(long, value_name = "N", default_value_t = 2_000_000_000, value_parser = value_parser!(u64).range(1..))]
    pub max_work: u64,
    /// How the program is run; the results are the same
    #[arg(long, default_value = "fast", value_parser = engine_parser())]
    pub engine: Engine,
}

impl RenderArgs {
    /// The pictures and sounds that were asked for, each with its flag.
    pub fn media(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let all =
            [("--screenshot", &self.screenshot), ("--wav", &self.wav), ("--gif", &self.gif), ("--y4m", &self.y4m)];
        all.into_iter().filter_map(|(flag, path)| Some((flag, path.as_deref()?)))
    }
}

#[derive(Args)]
pub struct AsmArgs {
    /// Source, a project folder, or any other program
    pub input: PathBuf,
    /// The file to write
    pub output: PathBuf,
    /// g1: the data file [default: the .g1d beside the source]
    #[arg(short, long, value_name = "DATA.g1d", visible_alias = "data_path")]
    pub data: Option<PathBuf>,
    /// g1: the format to write [default: by OUTPUT's extension, else json]
    #[arg(short = 'o', long, value_name = "FORMAT", visible_alias = "output_format", value_parser = format_parser())]
    pub output_format: Option<OutputFormat>,
    /// g1: put the source's lines into a JSON program (also -src)
    #[arg(long, visible_alias = "include_source")]
    pub include_source: bool,
    /// BPF: an image for the bitmap; its alpha is the mask unless --mask is given
    #[arg(long, value_name = "IMAGE")]
    pub bitmap: Option<PathBuf>,
    /// BPF: an image for the mask, black where the bitmap is opaque
    #[arg(long, value_name = "IMAGE")]
    pub mask: Option<PathBuf>,
    #[command(flatten)]
    pub open: OpenArgs,
}

#[derive(Args)]
pub struct DisasmArgs {
    #[arg(help = FILE_HELP)]
    pub file: PathBuf,
    /// Write the source to a file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub open: OpenArgs,
}

/// A path for an output that cannot go to standard output.
fn file_parser() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| {
        if path.as_os_str() == "-" { Err("only --screenshot, --wav, --gif and --y4m take `-`") } else { Ok(path) }
    })
}

fn machine_parser() -> impl TypedValueParser<Value = MachineKind> {
    PossibleValuesParser::new(MachineKind::ALL.map(MachineKind::name)).try_map(|name| name.parse::<MachineKind>())
}

fn engine_parser() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["fast", "interpreter"])
        .map(|name| if name == "fast" { Engine::Fast } else { Engine::Interpreter })
}

fn format_parser() -> impl TypedValueParser<Value = OutputFormat> {
    PossibleValuesParser::new(["g1b", "json"])
        .map(|name| if name == "g1b" { OutputFormat::G1b } else { OutputFormat::Json })
}

/// What a new g1 project is written in.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// g1's assembly language
    #[value(alias = "g1")]
    Assembly,
    /// A language like C
    Mlg1,
}
