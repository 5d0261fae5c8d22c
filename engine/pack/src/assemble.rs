//! From a cartridge to its machine's own file, or back to source.

use std::path::PathBuf;

use cartwheel_bpf::LineMap;
use cartwheel_cartridge::{Cartridge, MachineKind};
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

use crate::machines::release_warnings;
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
    let (Opened { cartridge, mut warnings, inputs, .. }, with_source) = open_with_g1_program(origin, options)?;
    let machine = cartridge.info().machine;
    let bytes = match machine {
        MachineKind::G1 => match (with_source.map_or_else(|| g1_program(&cartridge), Ok)?, format) {
            (program, OutputFormat::G1b) => program.to_g1b()?,
            (program, _) => program.to_json(format == OutputFormat::JsonWithSource).into_bytes(),
        },
        MachineKind::Bpf | MachineKind::BytePusher => without_lines(&cartridge)?.to_vec(),
        MachineKind::Ibniz => {
            warnings.append(release_warnings(&SourceFile::decode(&cartridge.info().title, cartridge.program()))?);
            cartridge.program().to_vec()
        }
    };
    Ok(Assembled { bytes, machine, warnings, inputs })
}

/// Source that assembles to the same g1 or BPF program.
pub fn disassemble(cartridge: &Cartridge) -> Result<String, Diagnostics> {
    match cartridge.info().machine {
        MachineKind::G1 => Ok(cartwheel_g1::disassemble(&g1_program(cartridge)?)),
        MachineKind::Bpf => {
            let program = cartwheel_bpf::Program::from_bytes(without_lines(cartridge)?).map_err(Diagnostic::error)?;
            Ok(cartwheel_bpf::disassemble(&program))
        }
        other => {
            let message =
                format!("only g1 and BPF programs can be disassembled, and this is for {}", other.spec().title);
            Err(Diagnostic::error(message).help("`cartwheel unpack` gives a cartridge's sources").into())
        }
    }
}

fn g1_program(cartridge: &Cartridge) -> Result<cartwheel_g1::Program, Diagnostics> {
    cartwheel_g1::Program::from_bytes(&cartridge.info().title, cartridge.program())
}

fn without_lines(cartridge: &Cartridge) -> Result<&[u8], Diagnostic> {
    LineMap::load_with(cartridge.program()).map(|(_, file)| file).map_err(Diagnostic::error)
}
