//! A program that is ready to boot.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use cartwheel_machine::{Engine, Machine, Symbols};
use cartwheel_source::{Diagnostic, Diagnostics};

use crate::{Format, Info, Saving};

/// A program with its description. Cheap to clone.
#[derive(Clone)]
pub struct Cartridge {
    contents: Arc<Contents>,
    saving: Arc<Saving>,
    symbols: Option<Arc<Symbols>>,
}

#[derive(PartialEq, Eq)]
struct Contents {
    id: [u8; 32],
    info: Info,
    program: Vec<u8>,
}

impl Cartridge {
    /// Joins a description to a program in its machine's stored form, which [`Self::boot`] checks.
    pub fn new(info: Info, program: Vec<u8>) -> Self {
        let name = info.machine.spec().name;
        let id = blake3::Hasher::new().update(name.as_bytes()).update(&[0]).update(&program).finalize().into();
        Self {
            contents: Arc::new(Contents { id, info: info.cleaned(), program }),
            saving: Arc::default(),
            symbols: None,
        }
    }

    /// Makes one of a machine's own built file, such as a ROM or a `.g1b`. `path` gives its title and may tell its format.
    pub fn from_built_file(path: &Path, bytes: &[u8]) -> Result<Self, Diagnostics> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let format = Format::detect(path, bytes)
            .ok_or_else(|| Diagnostic::error(format!("cannot tell which machine `{name}` is for")))?;
        if !format.is_built() {
            return Err(
                Diagnostic::error(format!("`{name}` is source; `cartwheel pack` makes a cartridge of it")).into()
            );
        }

        let program = (format.machine().row().store)(&name, format, bytes)?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self::new(Info::new(format.machine(), &title), program))
    }

    /// Adds the names of a program that was just built, for the machines that it boots. They are not saved with it.
    pub fn with_symbols(self, symbols: Option<Arc<Symbols>>) -> Self {
        Self { symbols, ..self }
    }

    /// The names that [`Self::with_symbols`] added.
    pub fn symbols(&self) -> Option<&Arc<Symbols>> {
        self.symbols.as_ref()
    }

    /// The same cartridge, keeping these things from one run to the next. Its [`Self::id`] stays as it is.
    pub fn with_saving(self, saving: Saving) -> Self {
        Self { saving: Arc::new(saving), ..self }
    }

    /// What it keeps from one run to the next.
    pub fn saving(&self) -> &Saving {
        &self.saving
    }

    /// What its saved progress goes by, in every version of the game: the author's `id`, or else title and author.
    pub fn identity(&self) -> String {
        match &self.saving.id {
            Some(id) => id.clone(),
            None => format!("{}\n{}", self.info().title, self.info().author),
        }
    }

    /// What a player is told about it.
    pub fn info(&self) -> &Info {
        &self.contents.info
    }

    /// A hash of the machine and the program alone, so a new title or label keeps save states valid.
    pub fn id(&self) -> [u8; 32] {
        self.contents.id
    }

    /// The program in its machine's stored form; for IBNIZ that is its text, data segment included.
    pub fn program(&self) -> &[u8] {
        &self.contents.program
    }

    /// A machine at the start of the program.
    pub fn boot(&self, engine: Engine) -> Result<Box<dyn Machine>, Diagnostics> {
        let start = self.info().machine.starter();
        let mut machine = start(&self.info().title, self.program(), engine)?;
        if let Some(symbols) = &self.symbols {
            machine.attach_symbols(symbols.clone());
        }
        Ok(machine)
    }
}

impl PartialEq for Cartridge {
    fn eq(&self, other: &Self) -> bool {
        self.contents == other.contents && self.saving == other.saving
    }
}

impl Eq for Cartridge {}

impl fmt::Debug for Cartridge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cartridge").field("info", self.info()).finish_non_exhaustive()
    }
}
