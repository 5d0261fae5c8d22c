//! The commands that open the console's window.

#[cfg(not(feature = "window"))]
pub use absent::*;
#[cfg(feature = "window")]
pub use present::*;

#[cfg(feature = "window")]
mod present {
    use std::path::PathBuf;

    use cartwheel_cartridge::Cartridge;
    use cartwheel_console::{Launch, LiveOptions, PlayOptions, Start, WindowError};
    use cartwheel_pack::Origin;
    use cartwheel_player::Dirs;
    use cartwheel_player::live::Playback;
    use cartwheel_source::{Diagnostic, Diagnostics};

    use crate::args::PlayArgs;
    use crate::commands::{IbnizArgs, read_script};
    use crate::{library, terminal};

    pub fn launcher(add: Vec<PathBuf>) -> Result<(), Diagnostics> {
        open(Start::Launcher(add))
    }

    /// A file that does not start is reported on the terminal, before any window opens.
    pub fn play(origin: Origin, args: PlayArgs) -> Result<(), Diagnostics> {
        let opened = cartwheel_pack::open(&origin, &args.open.options())?;
        terminal::report(&opened.warnings);
        open(game(opened.cartridge, Some(origin), args)?)
    }

    pub fn play_bundle(cartridge: Cartridge, args: PlayArgs) -> Result<(), Diagnostics> {
        let launch =
            Launch { dirs: Dirs::from_environment(), bundled: Vec::new(), start: game(cartridge, None, args)? };
        cartwheel_console::run_game(launch).map_err(as_diagnostics)
    }

    pub fn edit(origin: Option<Origin>) -> Result<(), Diagnostics> {
        open(Start::Edit(origin))
    }

    pub fn ibniz(args: IbnizArgs, playback: Option<Playback>) -> Result<(), Diagnostics> {
        let autorun = args.autoruns();
        open(Start::Live(LiveOptions {
            file: args.file,
            code: args.code,
            autorun,
            dumps_keys: args.dump_keys,
            playback,
        }))
    }

    fn game(cartridge: Cartridge, origin: Option<Origin>, args: PlayArgs) -> Result<Start, Diagnostics> {
        let spec = cartridge.boot(cartwheel_machine::Engine::Interpreter)?.spec();
        let options = PlayOptions {
            input: args.input.as_deref().map(|path| read_script(path, spec)).transpose()?,
            watch: args.watch.then(|| args.open.options()),
            scale: args.scale,
            fullscreen: args.fullscreen,
            title: args.title,
            show_fps: args.show_fps,
            engine: args.engine,
        };
        Ok(Start::Play(cartridge, origin, options))
    }

    fn open(start: Start) -> Result<(), Diagnostics> {
        let launch = Launch { dirs: Dirs::from_environment(), bundled: library::bundled().to_vec(), start };
        cartwheel_console::open(launch).map_err(as_diagnostics)
    }

    fn as_diagnostics(error: WindowError) -> Diagnostics {
        Diagnostic::error(error.to_string()).into()
    }
}

#[cfg(not(feature = "window"))]
mod absent {
    use cartwheel_source::{Diagnostic, Diagnostics};

    pub use self::{edit as launcher, play as ibniz, play as play_bundle};

    pub fn play<What, How>(what: What, _how: How) -> Result<(), Diagnostics> {
        edit(what)
    }

    pub fn edit<What>(_what: What) -> Result<(), Diagnostics> {
        Err(Diagnostic::error("this Cartwheel was built without its window")
            .help("build it with the default features, or use `render`, which needs no window")
            .into())
    }
}
