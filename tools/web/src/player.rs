//! A running game with its saved progress.

use cartwheel_cartridge::{SavedFile, SavedFileError, Starter};
use cartwheel_machine::{
    Engine, Input, Machine, Progress, SavedData, SavedKeeper, SavedVariable, StateError, StateReader,
};

/// The layout in which `cartwheel-page` puts a game into a page.
const GAME_VERSION: u8 = 1;

/// Why a game cannot start or go on.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("the game in this page is damaged")]
    Damaged(#[from] StateError),
    #[error("{0}")]
    Unusable(String),
    #[error("{place}: {cause}")]
    Fault { place: String, cause: String },
}

pub struct Player {
    machine: Box<dyn Machine>,
    identity: String,
    variables: Vec<SavedVariable>,
    keeper: SavedKeeper,
    has_unsent_progress: bool,
}

impl Player {
    pub fn start(game: &[u8], starter: Starter) -> Result<Self, Failure> {
        let mut reader = StateReader::new(game, GAME_VERSION)?;
        let program = reader.bytes()?;
        let (title, identity, variables): (String, String, Vec<SavedVariable>) = reader.value()?;
        reader.finish()?;

        // The bare message, since showing source lines would make the module much larger.
        let mut machine = starter(&title, program, Engine::Fast).map_err(|problems| {
            Failure::Unusable(problems.iter().next().map(|problem| problem.message.clone()).unwrap_or_default())
        })?;
        let keeper = SavedKeeper::start(&variables, SavedData::new(), machine.as_mut());
        Ok(Self { machine, identity, variables, keeper, has_unsent_progress: false })
    }

    pub fn machine(&self) -> &dyn Machine {
        self.machine.as_ref()
    }

    pub fn restore_saved(&mut self, file: &[u8]) -> Result<(), SavedFileError> {
        let data = SavedFile::from_bytes(file)?.data_of(&self.identity);
        self.keeper = SavedKeeper::start(&self.variables, data, self.machine.as_mut());
        Ok(())
    }

    pub fn run(&mut self, input: &Input, budget: u64) -> Result<Progress, Failure> {
        let progress = self.machine.run(input, budget).map_err(|fault| Failure::Fault {
            place: self.machine.location().map_or(fault.place, |line| line.to_string()),
            cause: fault.cause,
        })?;
        if progress == Progress::FrameDone {
            self.has_unsent_progress |= self.keeper.observe(self.machine.as_ref());
        }
        Ok(progress)
    }

    pub fn take_text(&mut self) -> Vec<u8> {
        self.machine.take_text()
    }

    /// The file of saved progress, if that has changed since the last call.
    pub fn take_saved(&mut self) -> Option<Vec<u8>> {
        let file = || SavedFile { games: [(self.identity.clone(), self.keeper.data().clone())].into() };
        std::mem::take(&mut self.has_unsent_progress).then(|| file().to_bytes())
    }
}
