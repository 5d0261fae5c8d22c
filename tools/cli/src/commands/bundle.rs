//! `bundle`.

use std::path::PathBuf;

use cartwheel_player::export::{RUNTIME_NAME, Request, Target, export};
use cartwheel_source::Diagnostics;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::args::{FILE_HELP, OpenArgs};
use crate::library::locate;
use crate::terminal;

#[derive(Args)]
pub struct BundleArgs {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// The file to write, or a folder for it; .html, .zip and .exe pick the target [default: TITLE]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// What to make [default: by the output's name, else by the runtime, else for this computer]
    #[arg(short, long, value_name = "NAME", value_parser = target_parser(), ignore_case = true)]
    target: Option<Target>,
    /// The cartwheel-runtime to build an executable on [default: the one beside this program]
    #[arg(long, value_name = "PATH")]
    runtime: Option<PathBuf>,
    #[command(flatten)]
    open: OpenArgs,
}

pub fn run(args: BundleArgs) -> Result<(), Diagnostics> {
    let was_runtime_given = args.runtime.is_some();
    let request =
        Request { target: args.target, output: args.output, runtime: args.runtime, open: args.open.options() };
    let exported = export(&locate(&args.file)?, &request, |_| {})?;
    terminal::report(&exported.warnings);

    let found = exported.runtime.filter(|_| !was_runtime_given);
    if found.is_some() && exported.target == Target::native() && !cfg!(feature = "window") {
        terminal::warn("this Cartwheel was built without its window, so the game can only `render`");
    }
    if found.is_some_and(|runtime| runtime.file_stem().is_some_and(|name| name != RUNTIME_NAME)) {
        terminal::warn(format!("no `{RUNTIME_NAME}` was found, so the game has all of Cartwheel in it and is larger"));
    }

    terminal::note(format_args!("Bundled {}", exported.path.display()));
    Ok(())
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    let named = |name: String| Target::ALL.into_iter().find(|target| target.name().eq_ignore_ascii_case(&name));
    PossibleValuesParser::new(Target::ALL.map(Target::name)).try_map(move |name| named(name).ok_or("no such target"))
}
