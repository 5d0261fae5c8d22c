//! The forms in which a game can leave, and the names that go with each.

use std::path::Path;

use cartwheel_pack::file_error;
use cartwheel_source::Diagnostics;

/// What a game is exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// One HTML file.
    WebPage,
    /// That page as `index.html` in a zip file, as itch.io takes it.
    WebZip,
    /// An executable for Linux.
    Linux,
    /// An executable for Windows.
    Windows,
    /// An executable for macOS.
    MacOs,
}

/// The extensions that promise a kind of file; with `None`, one that is not made here.
const EXTENSIONS: [(&[&str], Option<Target>); 5] = [
    (&["html", "htm"], Some(Target::WebPage)),
    (&["zip"], Some(Target::WebZip)),
    (&["exe"], Some(Target::Windows)),
    (&["x86_64", "arm64", "aarch64", "elf"], Some(Target::Linux)),
    (&["apk", "app", "appimage", "deb", "dll", "dmg", "gz", "ipa", "js", "msi", "pkg", "png", "rpm", "wasm"], None),
];

impl Target {
    /// The targets to offer: the pages, Windows, and Linux or, on a Mac, macOS.
    pub const ALL: [Self; 4] =
        [Self::WebPage, Self::WebZip, if cfg!(target_os = "macos") { Self::MacOs } else { Self::Linux }, Self::Windows];

    /// The executable for this computer.
    pub fn native() -> Self {
        match std::env::consts::OS {
            "windows" => Self::Windows,
            "macos" => Self::MacOs,
            _ => Self::Linux,
        }
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.facts().0
    }

    /// Its name in a menu.
    pub fn title(self) -> &'static str {
        self.facts().1
    }

    /// The usual end of its file's name, which may be empty.
    pub fn suffix(self) -> &'static str {
        self.facts().2
    }

    /// Whether it is built on a runtime.
    pub fn is_executable(self) -> bool {
        !matches!(self, Self::WebPage | Self::WebZip)
    }

    fn facts(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::WebPage => ("web", "Web page", ".html"),
            Self::WebZip => ("zip", "Zipped web page", ".zip"),
            Self::Linux => ("linux", "Linux game", ""),
            Self::Windows => ("windows", "Windows game", ".exe"),
            Self::MacOs => ("macos", "macOS game", ""),
        }
    }

    /// "a web page", for messages.
    pub(super) fn in_words(self) -> String {
        if self.is_executable() { format!("a {}", self.title()) } else { format!("a {}", self.title().to_lowercase()) }
    }
}

/// What a file's name promises, if anything.
pub(super) fn promised_by(path: &Path) -> Option<Option<Target>> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    EXTENSIONS.into_iter().find(|(known, _)| known.contains(&extension.as_str())).map(|(_, target)| target)
}

/// Settles the target, and refuses a name that promises something else.
pub(super) fn choose(
    asked: Option<Target>,
    output: Option<&Path>,
    of_runtime: Option<Target>,
) -> Result<Target, Diagnostics> {
    let Some((path, promised)) = output.and_then(|path| Some((path, promised_by(path)?))) else {
        return Ok(asked.or(of_runtime).unwrap_or_else(Target::native));
    };

    let cause = match (promised, asked) {
        (Some(promised), None) => return Ok(promised),
        (Some(promised), Some(asked)) if promised == asked => return Ok(promised),
        (Some(Target::WebZip), Some(Target::WebPage)) => return Ok(Target::WebZip),
        (Some(promised), Some(asked)) => {
            format!("that is the name of {}, but {} was asked for", promised.in_words(), asked.in_words())
        }
        (None, _) => {
            "Cartwheel makes no such file; end the name in .html, .zip, .exe or, for Linux, nothing".to_owned()
        }
    };
    Err(file_error("write", path, cause))
}
