//! Saved progress in `render`: from `--saved`, or from the recording that is replayed.

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{InputScript, Machine, SavedKeeper};
use cartwheel_player::{SavedStore, SetAside};
use cartwheel_source::{Diagnostic, Diagnostics};

use crate::args::RenderArgs;
use crate::terminal;

/// The file of `--saved`, and what the program has saved since it was read.
pub struct SavedRun {
    store: SavedStore,
    keeper: SavedKeeper,
}

impl SavedRun {
    /// Puts the file's values into a machine that has just been powered on. `None` if nothing is to be kept.
    pub fn start(
        cartridge: &Cartridge,
        args: &RenderArgs,
        script: &InputScript,
        machine: &mut dyn Machine,
    ) -> Result<Option<Self>, Diagnostics> {
        let Some(path) = &args.saved else { return Ok(None) };
        if script.has_saved_data() {
            let path = path.display();
            warn(format!("the recording brings its own saved data, so {path} is neither read nor written"));
            return Ok(None);
        }
        let variables = &cartridge.saving().variables;
        if variables.is_empty() {
            warn("this game saves nothing, since its manifest names nothing under `saved`".to_owned());
        }

        let store = SavedStore::at(path.clone(), cartridge);
        let (data, set_aside) = store.read()?;
        report(set_aside);
        Ok(Some(Self { store, keeper: SavedKeeper::start(variables, data, machine) }))
    }

    /// Carries the file's values into a state, which may be older than they are.
    pub fn after_loading_state(&self, machine: &mut dyn Machine) {
        if self.keeper.restore(machine) {
            warn(format!("the state has other saved progress than {}, whose values win", self.store.path().display()));
        }
    }

    pub fn after_frame(&mut self, machine: &dyn Machine) {
        self.keeper.observe(machine);
    }

    /// Writes the values as they were after the last whole frame.
    pub fn finish(self) -> Result<(), Diagnostics> {
        report(self.store.write(self.keeper.data())?);
        Ok(())
    }
}

fn report(set_aside: Option<SetAside>) {
    if let Some(set_aside) = set_aside {
        warn(set_aside.to_string());
    }
}

fn warn(message: String) {
    terminal::report(&Diagnostic::warning(message).into());
}
