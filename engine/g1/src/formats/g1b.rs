//! `.g1b`, the big-endian binary form that cg1 runs.

use cartwheel_source::{Diagnostic, Diagnostics};

use super::FormatError;
use crate::instruction::{Instruction, Opcode, Operand};
use crate::program::{Entry, Image, Meta, Origins};
use crate::{Program, limits};

const SIGNATURE: &[u8] = b"g1";

impl Program {
    /// Reads a `.g1b` file. `name` is for messages.
    pub fn from_g1b(name: &str, bytes: &[u8]) -> Result<Self, Diagnostics> {
        let mut reader = Reader::new(bytes);
        match reader.image(Opcode::Setch) {
            Ok(image) => Ok(Self::new(image, Origins::default())),
            Err(cause) => Err(Diagnostic::error(format!("{name} is not a usable .g1b program: {cause}")).into()),
        }
    }

    /// Whether the bytes are a whole `.g1b` file and nothing else.
    pub fn looks_like_g1b(bytes: &[u8]) -> bool {
        let mut reader = Reader::new(bytes);
        reader.image(Opcode::Setch).is_ok() && reader.is_at_end()
    }

    /// The program as a `.g1b` file. It fails if the program uses `log`, which has no opcode.
    pub fn to_g1b(&self) -> Result<Vec<u8>, Diagnostics> {
        let mut problems = Diagnostics::default();
        for (index, _) in self.image.code.iter().enumerate().filter(|(_, it)| it.opcode == Opcode::Log) {
            let message = "a .g1b file cannot hold `log`";
            let line = self.origins.lines.get(index).map(|origin| origin.written);
            let problem = match line.and_then(|line| Some((self.sources().get(line.file as usize)?, line.number))) {
                Some((file, line)) => Diagnostic::error(message).at(file, file.line_span(line as usize)),
                None => Diagnostic::error(format!("{message} (instruction {index})")),
            };
            problems.push(problem.help("print with `putc`, or pack a cartridge, which keeps `log`"));
        }
        problems.finish(())?;
        let mut bytes = Vec::new();
        write_image(&self.image, &mut bytes);
        Ok(bytes)
    }
}

pub(super) fn write_image(image: &Image, out: &mut Vec<u8>) {
    let Meta { memory, width, height, tick_rate } = image.meta;
    out.extend(SIGNATURE);
    out.extend(memory.to_be_bytes());
    out.extend([width, height, tick_rate].into_iter().flat_map(|value| (value as u16).to_be_bytes()));
    out.extend([image.tick, image.start].into_iter().flat_map(|index| index.unwrap_or(u32::MAX).to_be_bytes()));
    out.extend((image.code.len() as u32).to_be_bytes());
    for instruction in &image.code {
        out.push(instruction.opcode as u8);
        for operand in instruction.operands() {
            let (Operand::Literal(value) | Operand::Cell(value)) = operand;
            out.push(matches!(operand, Operand::Cell(_)).into());
            out.extend(value.to_be_bytes());
        }
    }
    out.extend((image.data.len() as u32).to_be_bytes());
    for entry in &image.data {
        out.extend(entry.address.to_be_bytes());
        out.extend((entry.words.len() as u32).to_be_bytes());
        out.extend(entry.words.iter().flat_map(|word| word.to_be_bytes()));
    }
}

/// Reads big-endian values.
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.bytes.len()
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], FormatError> {
        let taken = self.bytes[self.at..].get(..count);
        let taken = taken.ok_or(FormatError::CutShort(self.bytes.len()))?;
        self.at += count;
        Ok(taken)
    }

    pub fn number(&mut self, size: usize) -> Result<u32, FormatError> {
        Ok(self.take(size)?.iter().fold(0, |number, &byte| number << 8 | u32::from(byte)))
    }

    pub fn count(&mut self, what: &'static str, limit: usize) -> Result<usize, FormatError> {
        let count = self.number(4)? as usize;
        if count > limit { Err(FormatError::TooMany { what, count, limit }) } else { Ok(count) }
    }

    /// Reads a program whose opcodes go up to `last`.
    pub fn image(&mut self, last: Opcode) -> Result<Image, FormatError> {
        if self.take(SIGNATURE.len()) != Ok(SIGNATURE) {
            return Err(FormatError::Signature);
        }
        let meta = Meta::new([self.number(4)?, self.number(2)?, self.number(2)?, self.number(2)?].map(i64::from))?;
        let (tick, start) = (self.number(4)?, self.number(4)?);
        let count = self.count("instructions", limits::INSTRUCTIONS)?;
        let code = (0..count).map(|_| self.instruction(last)).collect::<Result<_, _>>()?;
        let data = (0..self.count("data entries", limits::ENTRIES)?).map(|_| self.entry()).collect::<Result<_, _>>()?;
        let [start, tick] = [start, tick].map(|index| Image::entry_point(index as i32, count));
        let image = Image { meta, code, start, tick, data };
        image.check_data().map(|()| image)
    }

    fn instruction(&mut self, last: Opcode) -> Result<Instruction, FormatError> {
        let number = self.number(1)? as usize;
        let opcode = Opcode::from_number(number).filter(|_| number <= last as usize);
        let opcode = opcode.ok_or(FormatError::Opcode { number, at: self.at - 1 })?;
        let mut instruction = Instruction::new(opcode, []);
        for slot in &mut instruction.slots[..opcode.arity()] {
            *slot = match (self.number(1)?, self.number(4)? as i32) {
                (0, value) => Operand::Literal(value),
                (1, address) => Operand::Cell(address),
                (kind, _) => return Err(FormatError::OperandKind { kind, at: self.at - 5 }),
            };
        }
        Ok(instruction)
    }

    fn entry(&mut self) -> Result<Entry, FormatError> {
        let address = self.number(4)?;
        let count = self.count("words of data", limits::MEMORY_WORDS as usize)?;
        let (words, _) = self.take(count * 4)?.as_chunks();
        Ok(Entry { address, words: words.iter().map(|word| i32::from_be_bytes(*word)).collect() })
    }
}
