//! `.json`, the text form that cg1 runs.

use std::fmt::{self, Write};
use std::marker::PhantomData;

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};
use serde::de::{Error, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

use super::FormatError;
use crate::instruction::{Instruction, Opcode, Operand};
use crate::program::{Entry, Image, Line, Meta, Origin, Origins, SETTINGS};
use crate::{Program, limits};

impl Program {
    /// Reads a `.json` program, keeping its line numbers if it has them.
    pub fn from_json(file: &SourceFile) -> Result<Self, Diagnostics> {
        let stored: Stored = serde_json::from_str(file.text()).map_err(|error| {
            let at = file.line_span(error.line()).start + error.column().saturating_sub(1);
            Diagnostic::error(format!("this is not a usable g1 program: {error}")).at(file, at..at + 1)
        })?;
        let name = file.name();
        stored
            .into_program(name)
            .map_err(|cause| Diagnostic::error(format!("{name} is not a usable g1 program: {cause}")).into())
    }

    /// The program as a `.json` file. `include_source` adds the source's lines, where there is source.
    pub fn to_json(&self, include_source: bool) -> String {
        Json { program: self, with_source: include_source && !self.sources().is_empty() }.to_string()
    }
}

#[derive(Deserialize)]
struct Stored {
    #[serde(default)]
    meta: StoredMeta,
    instructions: AtMost<StoredInstruction, { limits::INSTRUCTIONS }>,
    start: Option<i32>,
    tick: Option<i32>,
    data: Option<AtMost<(u32, Vec<i32>), { limits::ENTRIES }>>,
}

#[derive(Default, Deserialize)]
struct StoredMeta {
    memory: Option<i64>,
    width: Option<i64>,
    height: Option<i64>,
    tickrate: Option<i64>,
}

impl Stored {
    fn into_program(self, name: &str) -> Result<Program, FormatError> {
        let given = [self.meta.memory, self.meta.width, self.meta.height, self.meta.tickrate];
        let meta = Meta::new(std::array::from_fn(|index| given[index].unwrap_or(SETTINGS[index].default.into())))?;
        let instructions = self.instructions.0;
        let [start, tick] = [self.start, self.tick].map(|index| Image::entry_point(index?, instructions.len()));
        let data = self.data.into_iter().flat_map(|data| data.0).map(|(address, words)| Entry { address, words });
        let code = instructions.iter().map(|stored| stored.instruction).collect();
        let image = Image { meta, code, start, tick, data: data.collect() };
        image.check_data()?;
        let lines = instructions.iter().map(|stored| {
            let line = Line { file: 0, number: stored.line?.saturating_add(1) };
            Some(Origin { used: line, written: line })
        });
        let origins =
            lines.collect::<Option<_>>().map(|lines| Origins { files: vec![name.into()], lines, ..Origins::default() });
        Ok(Program::new(image, origins.unwrap_or_default()))
    }
}

#[derive(Deserialize)]
#[serde(try_from = "Parts")]
struct StoredInstruction {
    instruction: Instruction,
    /// Counted from 0.
    line: Option<u32>,
}

#[derive(Deserialize)]
#[serde(expecting = "an instruction such as [\"mov\",[16,1]]")]
struct Parts(String, AtMost<Operand, 4>, #[serde(default)] Option<u32>);

impl TryFrom<Parts> for StoredInstruction {
    type Error = FormatError;

    fn try_from(Parts(name, AtMost(operands), line): Parts) -> Result<Self, FormatError> {
        let Some(opcode) = Opcode::from_mnemonic(&name) else { return Err(FormatError::Mnemonic(name)) };
        if operands.len() != opcode.arity() {
            return Err(FormatError::OperandCount { name, wanted: opcode.arity(), given: operands.len() });
        }
        Ok(Self { instruction: Instruction::new(opcode, operands), line })
    }
}

impl<'de> Deserialize<'de> for Operand {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct NumberOrAddress;
        impl Visitor<'_> for NumberOrAddress {
            type Value = Operand;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a 32-bit integer, or an address such as \"$16\"")
            }

            fn visit_i64<E: Error>(self, value: i64) -> Result<Operand, E> {
                value.try_into().map(Operand::Literal).map_err(|_| E::invalid_value(Unexpected::Signed(value), &self))
            }

            fn visit_u64<E: Error>(self, value: u64) -> Result<Operand, E> {
                value.try_into().map(Operand::Literal).map_err(|_| E::invalid_value(Unexpected::Unsigned(value), &self))
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Operand, E> {
                let address = text.strip_prefix('$').and_then(|digits| digits.parse().ok());
                address.map(Operand::Cell).ok_or_else(|| E::invalid_value(Unexpected::Other("text"), &self))
            }
        }
        deserializer.deserialize_any(NumberOrAddress)
    }
}

/// A list that is refused as soon as it grows past `LIMIT`.
struct AtMost<T, const LIMIT: usize>(Vec<T>);

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for AtMost<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct List<T>(usize, PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for List<T> {
            type Value = Vec<T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a list")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
                let mut list = Vec::new();
                while let Some(item) = items.next_element()? {
                    if list.len() == self.0 {
                        return Err(Error::custom(format!("the list is past the limit of {} items", self.0)));
                    }
                    list.push(item);
                }
                Ok(list)
            }
        }
        deserializer.deserialize_seq(List(LIMIT, PhantomData)).map(Self)
    }
}

/// Written by hand, since it must match Python's `json.dumps` to the byte.
struct Json<'a> {
    program: &'a Program,
    with_source: bool,
}

impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Program { image, origins, .. } = self.program;
        let Meta { memory, width, height, tick_rate } = image.meta;
        write!(f, r#"{{"meta":{{"memory":{memory},"width":{width},"height":{height},"tickrate":{tick_rate}}}"#)?;
        // The format knows one file, so the lines of included ones follow the main one's.
        let lines_before: Vec<usize> = (origins.texts.iter())
            .scan(0, |total, file| Some(std::mem::replace(total, *total + file.lines().count())))
            .collect();
        f.write_str(r#","instructions":"#)?;
        list(f, image.code.iter().enumerate(), |f, (index, instruction)| {
            write!(f, r#"["{}","#, instruction.opcode.mnemonic())?;
            list(f, instruction.operands().iter().enumerate(), |f, (slot, operand)| match operand {
                Operand::Literal(value) => write!(f, "{value}"),
                Operand::Cell(address) => {
                    let digits = origins.padded.get(&(index, slot)).copied().unwrap_or(0);
                    write!(f, r#""${address:0digits$}""#)
                }
            })?;
            if self.with_source {
                let line = origins.lines[index].used;
                write!(f, ",{}", lines_before[line.file as usize] + line.number as usize - 1)?;
            }
            f.write_char(']')
        })?;
        for (name, index) in [("start", image.start), ("tick", image.tick)] {
            index.map_or(Ok(()), |index| write!(f, r#","{name}":{index}"#))?;
        }
        if !image.data.is_empty() {
            f.write_str(r#","data":"#)?;
            list(f, &image.data, |f, entry| {
                write!(f, "[{},", entry.address)?;
                list(f, &entry.words, |f, word| write!(f, "{word}"))?;
                f.write_char(']')
            })?;
        }
        if self.with_source {
            f.write_str(r#","source":"#)?;
            list(f, origins.texts.iter().flat_map(SourceFile::lines), |f, (_, line)| ascii_string(f, line))?;
        }
        f.write_char('}')
    }
}

fn list<T>(
    f: &mut fmt::Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    f.write_char('[')?;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            f.write_char(',')?;
        }
        write(f, item)?;
    }
    f.write_char(']')
}

fn ascii_string(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let quoted = serde_json::to_string(text).map_err(|_| fmt::Error)?;
    quoted.encode_utf16().try_for_each(|unit| match unit {
        ..0x7f => f.write_char(char::from(unit as u8)),
        _ => write!(f, "\\u{unit:04x}"),
    })
}
