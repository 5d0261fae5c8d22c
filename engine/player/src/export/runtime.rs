//! The executable that a game is added to.

use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Write};
use std::path::{Path, PathBuf};

use cartwheel_cartridge::{CartridgeError, CartridgeFile, append_to_executable};
use cartwheel_pack::file_error;
use cartwheel_source::{Diagnostic, Diagnostics, write_atomic_with};

use super::Target;
use super::executable::{Platform, Processor, hide_console};

/// The name of the executable that only plays a game, without `.exe`.
pub const RUNTIME_NAME: &str = "cartwheel-runtime";

/// Text that every executable has in it that can play this version's games.
pub const RUNTIME_MARK: &str = concat!("the runtime of Cartwheel ", env!("CARGO_PKG_VERSION"), ",");

/// More than even an unoptimised build with its debugging information.
const MAX_BYTES: u64 = 2 << 30;

#[derive(Debug, thiserror::Error)]
enum RuntimeError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not an executable for Linux, Windows or macOS")]
    NotExecutable,
    #[error("it is not `{RUNTIME_NAME}` or `cartwheel` of version {}", env!("CARGO_PKG_VERSION"))]
    NotOurs,
    #[error("it is a bundled game already")]
    HasGame,
}

pub struct Runtime {
    pub path: PathBuf,
    pub platform: Platform,
    bytes: Vec<u8>,
}

impl Runtime {
    pub fn read(path: &Path) -> Result<Self, Diagnostics> {
        Self::check(path).map_err(|error| file_error("use the runtime", path, error))
    }

    /// The runtime for a target that needs one: the one `given`, or else one beside this executable.
    pub fn choose(target: Target, given: Option<Self>, output: Option<&Path>) -> Result<Option<Self>, Diagnostics> {
        let runtime = match given {
            Some(given) if given.platform.target != target => {
                let (made, wanted) = (given.platform.target.in_words(), target.in_words());
                return Err(file_error("use the runtime", &given.path, format!("it makes {made}, not {wanted}")));
            }
            Some(given) => given,
            None if target.is_executable() => Self::find(target)?,
            None => return Ok(None),
        };

        match output.and_then(|path| Some((path, processor_named_by(path)?))) {
            Some((path, named)) if named != runtime.platform.processor => {
                let cause = format!("`{}` is for another processor; give one with --runtime", runtime.path.display());
                Err(file_error("write", path, cause))
            }
            _ => Ok(Some(runtime)),
        }
    }

    /// Writes the runtime with a cartridge file at its end, and gives the size.
    pub fn write_game(mut self, cartridge: &[u8], path: &Path) -> io::Result<u64> {
        hide_console(&mut self.bytes);

        let mut ending = Vec::new();
        append_to_executable(&mut io::empty(), cartridge, &mut ending)?;

        write_atomic_with(path, |out| {
            out.write_all(&self.bytes)?;
            out.write_all(&ending)?;
            make_executable(out.get_ref())
        })?;
        Ok((self.bytes.len() + ending.len()) as u64)
    }

    fn check(path: &Path) -> Result<Self, RuntimeError> {
        let metadata = path.metadata()?;
        if !metadata.is_file() || metadata.len() > MAX_BYTES {
            return Err(RuntimeError::NotExecutable);
        }

        let bytes = fs::read(path)?;
        let platform = Platform::of(&bytes).ok_or(RuntimeError::NotExecutable)?;
        if memchr::memmem::find(&bytes, RUNTIME_MARK.as_bytes()).is_none() {
            return Err(RuntimeError::NotOurs);
        }
        if !matches!(CartridgeFile::new(Cursor::new(&bytes)), Err(CartridgeError::NotPng)) {
            return Err(RuntimeError::HasGame);
        }
        Ok(Self { path: path.to_owned(), platform, bytes })
    }

    /// Prefers the small runtime to the whole console, which plays a game just as well.
    fn find(target: Target) -> Result<Self, Diagnostics> {
        let own = std::env::current_exe().and_then(|path| path.canonicalize());
        let own = own.map_err(|error| Diagnostic::error(format!("cannot find Cartwheel's own executable: {error}")))?;

        let beside = |name: &str| own.with_file_name(format!("{name}{}", target.suffix()));
        let console = if target == Target::native() { own.clone() } else { beside("cartwheel") };

        let mut missing = Diagnostic::error(format!("there is no runtime for {}", target.in_words()));
        for path in [beside(RUNTIME_NAME), console].iter().filter(|path| path.exists()) {
            match Self::check(path) {
                Ok(runtime) if runtime.platform.target == target => return Ok(runtime),
                Ok(_) => {}
                Err(error) => missing.message += &format!("; `{}` will not do, as {error}", path.display()),
            }
        }

        Err(missing.help(how_to_get(target, &beside(RUNTIME_NAME))).into())
    }
}

/// Whether a file is an executable with a cartridge at its end.
pub fn is_bundled_game(path: &Path) -> bool {
    let is_cartridge = |file| CartridgeFile::new(BufReader::new(file)).is_ok();
    path.is_file() && !crate::library::is_cartridge(path) && File::open(path).is_ok_and(is_cartridge)
}

fn how_to_get(target: Target, place: &Path) -> String {
    let name = place.file_name().unwrap_or_default().display();
    let source = match target {
        Target::Windows => "Cartwheel's archive for Windows, which `tools/release windows` builds from the source",
        Target::Linux => "Cartwheel's archive for Linux, which `tools/release linux` builds from the source",
        _ => "a Cartwheel that was built on that system",
    };
    format!("take `{name}` from {source}; put it at `{}`, or name it with --runtime", place.display())
}

fn processor_named_by(path: &Path) -> Option<Processor> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "x86_64" => Some(Processor::X86_64),
        "arm64" | "aarch64" => Some(Processor::Arm64),
        _ => None,
    }
}

/// Lets whoever may read a file run it.
#[cfg(unix)]
fn make_executable(file: &File) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;

    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Ok(());
    }
    let mode = metadata.permissions().mode();
    cartwheel_source::unless_unsupported(file.set_permissions(PermissionsExt::from_mode(mode | (mode & 0o444) >> 2)))
}

#[cfg(not(unix))]
fn make_executable(_file: &File) -> io::Result<()> {
    Ok(())
}
