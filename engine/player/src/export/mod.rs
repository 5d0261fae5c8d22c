//! Making a game into one file that runs without Cartwheel: a web page or an executable.
//!
//! The `bundle` command and the window's Export both call [`export`].
//!
//! ```
//! use cartwheel_pack::Origin;
//! use cartwheel_player::export::{Request, Target, export};
//!
//! let folder = tempfile::tempdir().unwrap();
//! std::fs::write(folder.path().join("xor.ib"), "^xp").unwrap();
//!
//! let request = Request { output: Some(folder.path().join("game.html")), ..Request::default() };
//! let exported = export(&Origin::Path(folder.path().join("xor.ib")), &request, |step| println!("{step}")).unwrap();
//! assert_eq!(exported.target, Target::WebPage);
//! ```

mod destination;
mod executable;
mod runtime;
mod target;

use std::fmt;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use cartwheel_cartridge::CartridgeFile;
use cartwheel_pack::{OpenOptions, Origin, Packed, file_error};
use cartwheel_source::{Diagnostic, Diagnostics, write_atomic};

use self::runtime::Runtime;
pub use self::runtime::{RUNTIME_MARK, RUNTIME_NAME};
pub use self::target::Target;

/// What to make, and where.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Without one, it goes by the output's name, then by the runtime, and then is this computer's own.
    pub target: Option<Target>,
    /// The file, or an existing folder in which it is named after the title. Without one, the working folder.
    pub output: Option<PathBuf>,
    /// The executable to build on. Without one, it is looked for beside this one.
    pub runtime: Option<PathBuf>,
    /// How the game is opened.
    pub open: OpenOptions,
}

/// A file that was made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// Where it is.
    pub path: PathBuf,
    /// What it is.
    pub target: Target,
    /// Its size.
    pub bytes: u64,
    /// The executable that it was built on, unless it is a page.
    pub runtime: Option<PathBuf>,
    /// What may not be as the author meant.
    pub warnings: Diagnostics,
}

/// What an export is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Finding and checking the runtime.
    Preparing,
    /// Making the cartridge.
    Building,
    /// Writing the file.
    Writing,
}

impl Step {
    /// About how much of the work lies before this step, from 0 to 1.
    pub fn fraction(self) -> f32 {
        match self {
            Self::Preparing => 0.0,
            Self::Building => 0.2,
            Self::Writing => 0.8,
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Preparing => "Preparing",
            Self::Building => "Building",
            Self::Writing => "Writing",
        })
    }
}

/// Builds a game and writes it for a target. `progress` is told of each step as it begins.
pub fn export(origin: &Origin, request: &Request, mut progress: impl FnMut(Step)) -> Result<Exported, Diagnostics> {
    // Whatever is wrong with the request is reported before the build.
    progress(Step::Preparing);
    let named = request.output.as_deref().filter(|path| !path.is_dir());
    let given = request.runtime.as_deref().map(Runtime::read).transpose()?;
    let target = target::choose(request.target, named, given.as_ref().map(|runtime| runtime.platform.target))?;
    let runtime = Runtime::choose(target, given, named)?;

    progress(Step::Building);
    let mut packed = cartwheel_pack::pack(origin, &request.open)?;
    let path = destination::choose(request.output.as_deref(), target, &packed.cartridge.info().title)?;
    let mut inputs = std::mem::take(&mut packed.inputs);
    inputs.extend(runtime.as_ref().map(|runtime| runtime.path.clone()));
    destination::protect(&path, origin, inputs)?;

    progress(Step::Writing);
    let runtime_path = runtime.as_ref().map(|runtime| runtime.path.clone());
    let bytes = match runtime {
        Some(runtime) => runtime.write_game(&packed.bytes, &path).map_err(|error| file_error("write", &path, error))?,
        None => write_page(&packed, target, &path)?,
    };
    Ok(Exported { path, target, bytes, runtime: runtime_path, warnings: packed.warnings })
}

fn write_page(packed: &Packed, target: Target, path: &Path) -> Result<u64, Diagnostics> {
    let failed = |cause: &dyn fmt::Display| Diagnostic::error(format!("cannot make the page: {cause}"));
    let label = CartridgeFile::new(Cursor::new(&packed.bytes)).and_then(|mut file| file.label());
    let label = label.map_err(|error| failed(&error))?;

    let page = match target {
        Target::WebZip => cartwheel_page::web_zip(&packed.cartridge, &label),
        _ => cartwheel_page::web_page(&packed.cartridge, &label).map(String::into_bytes),
    };
    let page = page.map_err(|error| failed(&error))?;

    write_atomic(path, &page).map_err(|error| file_error("write", path, error))?;
    Ok(page.len() as u64)
}
