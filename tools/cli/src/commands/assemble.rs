//! `asm` and `disasm`.

use cartwheel_cartridge::Format;
use cartwheel_pack::{OpenOptions, OutputFormat, file_error};
use cartwheel_source::Diagnostics;

use super::{open, protect_inputs, write};
use crate::args::{AsmArgs, DisasmArgs};
use crate::library::locate;
use crate::terminal;

pub fn asm(args: AsmArgs) -> Result<(), Diagnostics> {
    let named = Format::from_extension(&args.output);
    let by_name = if named == Some(Format::G1Binary) { OutputFormat::G1b } else { OutputFormat::Json };
    let format = match args.output_format.unwrap_or(by_name) {
        OutputFormat::Json if args.include_source => OutputFormat::JsonWithSource,
        format => format,
    };
    let images = [("image", args.bitmap), ("mask", args.mask)];
    let assets = images.into_iter().filter_map(|(kind, path)| Some((kind.to_owned(), path?))).collect();
    let options = OpenOptions { data_file: args.data, assets, ..args.open.options() };
    let assembled = cartwheel_pack::assemble(&locate(&args.input)?, &options, format)?;
    terminal::report(&assembled.warnings);
    if args.include_source && format == OutputFormat::G1b {
        terminal::warn("a .g1b file cannot hold the source");
    }
    // Such a name is most likely the arguments the wrong way round, which would destroy a source.
    let is_wrong =
        |named: Format| named.machine() != assembled.machine || (named.is_source() && named != Format::Ibniz);
    if named.is_some_and(is_wrong) {
        let title = assembled.machine.spec().title;
        return Err(file_error(
            "write",
            &args.output,
            format!("its extension is not that of an assembled {title} program"),
        ));
    }
    protect_inputs(&args.output, &assembled.inputs)?;
    write(&args.output, &assembled.bytes)
}

pub fn disasm(args: &DisasmArgs) -> Result<(), Diagnostics> {
    let opened = open(&args.file, &args.open.options())?;
    let source = cartwheel_pack::disassemble(&opened.cartridge)?;
    match &args.output {
        Some(path) => protect_inputs(path, &opened.inputs).and_then(|()| write(path, source.as_bytes())),
        None => terminal::print(&source),
    }
}
