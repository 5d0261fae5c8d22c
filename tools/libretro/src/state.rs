//! Save states, in the buffer of one fixed size that libretro asks for.

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Machine, StateError, StateReader, StateWriter};

const VERSION: u8 = 1;
/// For what a machine keeps beside its memory and picture, and for the header.
const SPARE_BYTES: usize = 128 << 10;

/// Why a state is not loaded.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("the state is from another game, or another version of this one")]
    OtherProgram,
    #[error(transparent)]
    Unusable(#[from] StateError),
}

/// A size that every state of this machine fits into. Some states hold only the memory that has been written.
pub fn largest_size(machine: &dyn Machine) -> usize {
    let mut now = Vec::new();
    machine.save_state(&mut now);

    let layout = machine.memory_layout();
    let memory = layout.cells * layout.cell_bits as usize / 8;
    now.len().max(memory) + machine.picture().rgba.len() + SPARE_BYTES
}

/// Fills the start of `buffer`. False if that is too small.
pub fn save(cartridge: &Cartridge, machine: &dyn Machine, buffer: &mut [u8]) -> bool {
    let (mut inner, mut whole) = (Vec::new(), Vec::new());
    machine.save_state(&mut inner);
    let mut writer = StateWriter::new(&mut whole, VERSION);
    writer.bytes(&cartridge.id());
    writer.bytes(&inner);

    buffer.get_mut(..whole.len()).map(|room| room.copy_from_slice(&whole)).is_some()
}

/// On an error the machine is left as it was.
pub fn load(cartridge: &Cartridge, machine: &mut dyn Machine, buffer: &[u8]) -> Result<(), LoadError> {
    let mut reader = StateReader::new(buffer, VERSION)?;
    if reader.bytes()? != cartridge.id() {
        return Err(LoadError::OtherProgram);
    }
    Ok(machine.load_state(reader.bytes()?)?)
}
