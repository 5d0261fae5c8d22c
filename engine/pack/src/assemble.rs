//! From a cartridge to its machine's own file, or back to source.

use std::path::PathBuf;

use cartwheel_cartridge::{Cartridge, MachineKind};
use cartwheel_source::{Diagnostic, Diagnostics};

use crate::machines::{self, Export};
use crate::open::open_with_g1_program;
use crate::{OpenOptions, Opened, Origin};

/// Which of its files a g1 program is written as. The other machines have only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    /// `.g1b`.
    G1b,
    /// `.json`.
    Json,
    /// `.json` with the source's lines, where there is source.
    JsonWithSource,
}

/// A machine's own file that is not written yet.
#[derive(Clone, Debug)]
pub struct Assembled {
    /// The file.
    pub bytes: Vec<u8>,
    /// The machine that it is for.
    pub machine: MachineKind,
    /// What may not be as the author meant, and what the machine's other players cannot hold.
    pub warnings: Diagnostics,
    /// As [`Opened::inputs`].
    pub inputs: Vec<PathBuf>,
}

/// Builds the file that the machine's other players read, with all assets in it.
pub fn assemble(origin: &Origin, options: &OpenOptions, format: OutputFormat) -> Result<Assembled, Diagnostics> {
    let (Opened { cartridge, mut warnings, inputs, .. }, g1_program) = open_with_g1_program(origin, options)?;
    let bytes = machines::export(Export { cartridge: &cartridge, g1_program, format, warnings: &mut warnings })?;
    Ok(Assembled { bytes, machine: cartridge.info().machine, warnings, inputs })
}

/// Source that assembles to the same g1 or BPF program.
pub fn disassemble(cartridge: &Cartridge) -> Result<String, Diagnostics> {
    let machine = cartridge.info().machine;
    if let Some(disassemble) = machines::disassembler(machine) {
        return disassemble(cartridge);
    }

    let able = MachineKind::ALL.into_iter().filter(|&other| machines::disassembler(other).is_some());
    let able = able.map(|other| other.spec().title).collect::<Vec<_>>().join(" and ");
    let message = format!("only {able} programs can be disassembled, and this is for {}", machine.spec().title);
    Err(Diagnostic::error(message).help("`cartwheel unpack` gives a cartridge's sources").into())
}
