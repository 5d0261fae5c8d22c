//! The form inside cartridges: a version, `.g1b` with an opcode for `log`, and the source lines.
//!
//! A compiled program has version 2, which adds the length of its symbols and their postcard encoding.

use std::sync::Arc;

use cartwheel_source::{Diagnostic, Diagnostics};

use super::FormatError;
use super::g1b::{Reader, write_image};
use crate::instruction::Opcode;
use crate::program::{Line, Origin, Origins};
use crate::{Program, limits};

const PLAIN: u8 = 1;
const WITH_SYMBOLS: u8 = 2;
/// Symbols take many times their encoded size in memory.
const MOST_SYMBOL_BYTES: usize = 16 << 20;

impl Program {
    /// The program for a cartridge. Unlike `.g1b` it keeps `log`, and each instruction's file and line.
    pub fn to_bytes(&self) -> Vec<u8> {
        let symbols = self.symbols().filter(|_| self.stores_symbols);
        let symbols = symbols.and_then(|symbols| postcard::to_stdvec(&**symbols).ok());
        let symbols = symbols.filter(|symbols| symbols.len() <= MOST_SYMBOL_BYTES);

        let mut out = vec![if symbols.is_some() { WITH_SYMBOLS } else { PLAIN }];
        write_image(&self.image, &mut out);
        out.extend((self.origins.files.len() as u32).to_be_bytes());
        for name in &self.origins.files {
            out.extend((name.len() as u32).to_be_bytes());
            out.extend(name.as_bytes());
        }
        out.push((!self.origins.lines.is_empty()).into());
        for line in self.origins.lines.iter().flat_map(|origin| [origin.used, origin.written]) {
            out.extend((line.file as u16).to_be_bytes());
            out.extend(line.number.to_be_bytes());
        }
        if let Some(symbols) = symbols {
            out.extend((symbols.len() as u32).to_be_bytes());
            out.extend(symbols);
        }
        out
    }

    /// Reads what [`Self::to_bytes`] wrote. The bytes are untrusted; `name` is for messages.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Diagnostics> {
        read(&mut Reader::new(bytes))
            .map_err(|cause| Diagnostic::error(format!("the g1 program in {name} is unusable: {cause}")).into())
    }
}

fn read(reader: &mut Reader) -> Result<Program, FormatError> {
    let version = reader.number(1)?;
    if ![PLAIN, WITH_SYMBOLS].map(u32::from).contains(&version) {
        return Err(FormatError::Version(version));
    }
    let image = reader.image(Opcode::Log)?;
    let mut origins = Origins::default();
    for _ in 0..reader.count("source files", limits::SOURCE_FILES)? {
        let length = reader.number(4)? as usize;
        origins.files.push(String::from_utf8_lossy(reader.take(length)?).into());
    }
    if reader.number(1)? != 0 {
        let mut line = || {
            let line = Line { file: reader.number(2)?, number: reader.number(4)? };
            if (line.file as usize) < origins.files.len() { Ok(line) } else { Err(FormatError::LineWithoutFile) }
        };
        let lines = image.code.iter().map(|_| Ok(Origin { used: line()?, written: line()? }));
        origins.lines = lines.collect::<Result<_, FormatError>>()?;
    }

    let mut program = Program::new(image, origins);
    if version == u32::from(WITH_SYMBOLS) {
        let length = reader.count("bytes of symbols", MOST_SYMBOL_BYTES)?;
        let symbols = postcard::from_bytes(reader.take(length)?).map_err(|_| FormatError::Symbols)?;
        program = program.with_stored_symbols(Arc::new(symbols));
    }
    if reader.is_at_end() { Ok(program) } else { Err(FormatError::GoesOn) }
}
