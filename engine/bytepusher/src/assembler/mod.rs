//! The ByteByteJump assembler.

mod image;
mod instructions;
mod labels;

use cartwheel_assembler::{Assignment, Command, Context, Expr, LineMap, Outcome, Region, Span, Target, Value};
use cartwheel_machine::SavedVariable;
use cartwheel_source::{Diagnostic, Diagnostics, Files, Place, SourceFile};

use self::image::Image;
use self::labels::Labels;
use crate::MEMORY_BYTES;

/// The instructions. All but `copy` are short sequences of copies.
pub const MNEMONICS: [&str; 7] = ["copy", "jump", "idle", "set", "lookup", "jumpeq", "jumpne"];
/// The words that start with `#`.
pub const DIRECTIVES: [&str; 14] =
    cartwheel_assembler::with_shared_directives(&["#byte", "#address", "#space", "#align", "#org"]);

const PAGE: usize = 1 << 8;
const BANK: usize = 1 << 16;
const HEADER_BYTES: usize = 8;
/// The names of the header's fields, and their addresses.
const HEADER: [(&str, i64); 5] =
    [("keys.high", 0), ("keys.low", 1), ("header.start", 2), ("header.screen", 5), ("header.sound", 6)];

/// What the assembler makes.
#[derive(Clone, Debug)]
pub struct Assembly {
    /// The start of memory, without trailing zeros: a `.BytePusher` file.
    pub program: Vec<u8>,
    /// For [`BytePusher::with_lines`](crate::BytePusher::with_lines).
    pub lines: LineMap,
    /// What lies where, in the order of addresses.
    pub memory_map: Vec<Region>,
    /// The source and the files that it includes.
    pub sources: Vec<SourceFile>,
}

/// Data that is placed after the program, which knows it by name.
#[derive(Clone, Debug, Default)]
pub struct Asset {
    /// The source writes this for the asset's address.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
    /// Its address is a multiple of this.
    pub alignment: usize,
    /// Such as `("width", 16)`, for which the source writes `name.width`. `length` defaults to the count of bytes.
    pub constants: Vec<(String, i32)>,
    /// Where it was declared, for messages.
    pub place: Option<Place>,
}

/// What goes into a program beside its source.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Placed in this order.
    pub assets: Vec<Asset>,
}

/// Like [`assemble`], and also gives each label with the bytes of the data that follows it, which may be none.
pub fn assemble_with_variables(
    source: &SourceFile,
    files: &dyn Files,
    options: &Options,
) -> Result<(Assembly, Vec<SavedVariable>, Diagnostics), Diagnostics> {
    let (image, labels) = Default::default();
    let mut assembler = Assembler { assets: &options.assets, image, labels, numbers: 0 };
    let assembled = cartwheel_assembler::assemble(source, files, &mut assembler)?;
    let (program, memory_map) = assembler.image.finish();
    let assembly = Assembly { program, lines: assembled.lines, memory_map, sources: assembled.sources };
    Ok((assembly, assembler.labels.into_variables(), assembled.warnings))
}

/// Assembles a program, giving it with the warnings, or else every error.
pub fn assemble(
    source: &SourceFile,
    files: &dyn Files,
    options: &Options,
) -> Result<(Assembly, Diagnostics), Diagnostics> {
    let (assembly, _labels, warnings) = assemble_with_variables(source, files, options)?;
    Ok((assembly, warnings))
}

struct Assembler<'a> {
    assets: &'a [Asset],
    image: Image,
    labels: Labels,
    /// The page that holds each number at its own index, as the pass before placed it. A scratch page follows.
    numbers: usize,
}

fn address(context: &mut Context, expr: Expr) -> Outcome<usize> {
    Ok(context.number(expr, 0..=MEMORY_BYTES as i64 - 1, "an address")? as usize)
}

fn address_bytes(address: usize) -> [u8; 3] {
    [(address >> 16) as u8, (address >> 8) as u8, address as u8]
}

impl Target for Assembler<'_> {
    const WORDS: &'static [&'static [&'static str]] = &[&MNEMONICS, &DIRECTIVES];

    fn begin_pass(&mut self, context: &mut Context) {
        self.image = Image::new(HEADER_BYTES);
        self.labels = Labels::default();
        HEADER.into_iter().for_each(|(name, address)| context.define(name, Value::Number(address), None));
        for asset in self.assets {
            let constants = asset.constants.iter().map(|(name, value)| (name.as_str(), i64::from(*value)));
            let has_length = constants.clone().any(|(name, _)| name == "length");
            for (name, value) in constants.chain((!has_length).then_some(("length", asset.bytes.len() as i64))) {
                context.define(&format!("{}.{name}", asset.name), Value::Number(value), None);
            }
        }
    }

    fn address(&self) -> usize {
        self.image.address()
    }

    fn label(&mut self, name: &str) {
        self.image.offer_name(name);
        self.labels.begin(name, self.address());
    }

    fn command(&mut self, context: &mut Context, command: &Command) -> Outcome {
        let (keyword, at) = (command.keyword.ok_or_else(|| context.unknown_command(command))?, command.at);
        let (start, most) = (self.address(), MEMORY_BYTES as i64);
        match keyword {
            "#byte" | "#address" => {
                for (value, at) in context.spread(&command.operands)? {
                    if keyword == "#byte" {
                        self.image.put(&[context.in_range(&value, at, -128..=255, "a byte") as u8], at)?;
                    } else {
                        let address = context.in_range(&value, at, 0..=most - 1, "an address");
                        self.image.put(&address_bytes(address as usize), at)?;
                    }
                }
            }
            "#space" => {
                let [count] = context.operands(command, ["bytes"])?;
                self.image.reserve(context.number(count, 0..=most, "a count of bytes")? as usize, at)?;
            }
            "#align" | "#org" => {
                let address = if keyword == "#org" {
                    let [expr] = context.operands(command, ["address"])?;
                    address(context, expr)?
                } else {
                    let [step] = context.operands(command, ["bytes"])?;
                    self.address().next_multiple_of(context.number(step, 1..=most, "an alignment")? as usize)
                };
                self.image.begin_region(address, None, at)?;
            }
            _ => {
                self.instruction(context, keyword, command)?;
                context.note_code(start..self.address());
            }
        }
        if matches!(keyword, "#byte" | "#address" | "#space") {
            self.labels.note_data(start..self.address());
        }
        Ok(())
    }

    fn assign(&mut self, context: &mut Context, _: &Assignment) -> Outcome {
        Err(context.statement().error("ByteByteJump has no assignments").help("use `#const`, `set` or `copy`"))
    }

    fn guard(&mut self, context: &mut Context, condition: Expr, _: impl FnOnce(&mut Self, &mut Context)) -> Outcome {
        Err(context.span(condition).error("ByteByteJump has no `if`").help("use `#if`, `jumpeq` or `jumpne`"))
    }

    fn end_pass(&mut self, context: &mut Context) -> Outcome {
        self.image.check_overlaps(context);
        let numbers: Vec<u8> = (0..=255).chain([0; PAGE]).collect();
        let placed = self.append("numbers and scratch page", &numbers, PAGE)?;
        if std::mem::replace(&mut self.numbers, placed) != placed {
            context.unsettle();
        }
        for asset in self.assets {
            let address = self.append(&asset.name, &asset.bytes, asset.alignment).map_err(|_| {
                let (name, length, before) = (&asset.name, asset.bytes.len(), self.image.last_name());
                let message = format!("`{name}` needs {length} bytes, for which memory has no room after {before}");
                Span::default().report(Diagnostic { place: asset.place.clone(), ..Diagnostic::error(message) }).fatal()
            })?;
            context.define(&asset.name, Value::Number(address as i64), None);
        }
        let sound = self.output(context, "sound", PAGE)?;
        let screen = self.output(context, "screen", BANK)?;
        let start = header_field(context, "start", 1).unwrap_or(HEADER_BYTES);
        let [[screen, ..], [bank, page, _]] = [screen, sound].map(address_bytes);
        self.image.set_header(&[&[0, 0], &address_bytes(start)[..], &[screen, bank, page]].concat());
        Ok(())
    }
}

impl Assembler<'_> {
    /// Places bytes after everything else, and gives their address.
    fn append(&mut self, name: &str, bytes: &[u8], alignment: usize) -> Outcome<usize> {
        let address = self.image.end().next_multiple_of(alignment.clamp(1, MEMORY_BYTES));
        self.image.append(address, name, bytes).map(|()| address)
    }

    /// Where the picture or the sound is: at its label, or else in empty memory after everything else.
    fn output(&mut self, context: &mut Context, name: &str, size: usize) -> Outcome<usize> {
        header_field(context, name, size)
            .map_or_else(|| self.append(&format!("blank {name}"), &vec![0; size], size), Ok)
    }
}

/// The address that the source or an asset gives a name, which must be a multiple of `alignment`.
fn header_field(context: &mut Context, name: &str, alignment: usize) -> Option<usize> {
    let (value, at) = (context.get(name).filter(|value| *value != Value::Unknown)?, context.place_of(name));
    let at = at.unwrap_or_default();
    let address = context.in_range(&value, at, 0..=MEMORY_BYTES as i64 - 1, &format!("`{name}`")) as usize;
    if !address.is_multiple_of(alignment) {
        let problem = at.error(format!("`{name}` is at {address:#08X}, which is not a multiple of {alignment:#X}"));
        context.complain(problem.help(format!("put `#align {alignment:#X}` before it")));
    }
    Some(address)
}
