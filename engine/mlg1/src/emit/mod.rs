//! Turns a checked program into g1 instructions.
//!
//! There is no stack. A call stores its arguments and its way back in the callee's own cells and jumps, and each
//! function has its own scratch cells, so what a caller has worked out so far survives any call.

mod calls;
mod code;
mod simplify;
mod statements;
mod values;

use std::fmt;

use cartwheel_g1::limits::{INSTRUCTIONS, MEMORY_WORDS};
use cartwheel_g1::parts::{Line, Origin, Parts, PartsError};
use cartwheel_g1::{Assembly, MemoryMap, Program, Region, RegionKind};
use cartwheel_machine::Procedure;
use cartwheel_source::SourceFile;

use self::code::{Code, Label};
use crate::bridge::Linked;
use crate::builtins::BUILTIN_VALUES;
use crate::ir;
use crate::memory::{HEAP_CELL, Memory, MemoryFull, RESULT_CELL};
use crate::settings::Settings;

/// Why a checked program cannot be built.
pub(crate) enum EmitError {
    TooLong,
    MemoryFull,
    Parts(PartsError),
}

impl fmt::Display for EmitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(f, "the program is past the limit of {INSTRUCTIONS} instructions"),
            Self::MemoryFull => write!(f, "the program's memory is past the limit of {MEMORY_WORDS} words"),
            Self::Parts(error) => error.fmt(f),
        }
    }
}

/// Writes the code of one function.
struct Emitter<'a> {
    code: &'a mut Code,
    memory: &'a mut Memory,
    files: &'a [SourceFile],
    functions: &'a [ir::Function],
    /// Where each of `functions` begins.
    entries: &'a [Label],
    procedures: &'a [Procedure],
    function: &'a ir::Function,
    /// The end of all code. A jump there ends the tick.
    end: Label,
    /// The function's scratch cells, of which the first `scratch_in_use` hold values that are still needed.
    scratch: Vec<i32>,
    scratch_in_use: usize,
    /// Whether a scratch cell did not fit in memory.
    is_memory_full: bool,
    /// Where `continue` and `break` go in each enclosing loop.
    loops: Vec<(Label, Label)>,
}

pub(crate) fn emit(
    mut program: ir::Program,
    linked: Linked,
    settings: &Settings,
    files: &[SourceFile],
) -> Result<Assembly, EmitError> {
    for function in &mut program.functions {
        simplify::block(&mut function.body, &program.fixed_pointers);
    }

    let Linked { mut parts, regions } = linked;
    put_sources_first(&mut parts, files);
    write_functions(&mut program, &mut parts, files)?;
    if parts.code.len() > INSTRUCTIONS {
        return Err(EmitError::TooLong);
    }

    let ir::Program { mut memory, mut symbols, .. } = program;
    let heap = memory.reserve("#memory", RegionKind::Array, settings.spare_memory as usize);
    memory.fill(HEAP_CELL, vec![heap.map_err(|MemoryFull| EmitError::MemoryFull)?]);

    // The program's own names come first, since they hide those of the assembly.
    symbols.procedures.append(&mut parts.symbols.procedures);
    symbols.globals.append(&mut parts.symbols.globals);
    symbols.constants.append(&mut parts.symbols.constants);
    parts.data.append(&mut memory.data);

    let screen = (settings.width, settings.height);
    let parts = Parts { memory: memory.end, screen, tick_rate: settings.tick_rate, symbols, ..parts };
    let program = Program::from_parts(parts).map_err(EmitError::Parts)?;
    Ok(Assembly { program, memory_map: memory_map(regions, memory) })
}

/// Puts the mlg1 files before those of the included assembly.
fn put_sources_first(parts: &mut Parts, files: &[SourceFile]) {
    let moved = |line: Line| Line { file: line.file + files.len() as u32, ..line };
    for origin in &mut parts.lines {
        *origin = Origin { used: moved(origin.used), written: moved(origin.written) };
    }
    parts.sources.splice(0..0, files.iter().cloned());
}

/// Appends the functions to the code of `parts`, and sets its entry points.
fn write_functions(program: &mut ir::Program, parts: &mut Parts, files: &[SourceFile]) -> Result<(), EmitError> {
    let mut code = Code::after(parts.code.len());
    let entries: Vec<Label> = program.functions.iter().map(|_| code.new_label()).collect();
    let end = code.new_label();
    (parts.start, parts.tick) = (None, None);

    for (function, &entry) in program.functions.iter().zip(&entries) {
        let first = code.position();
        code.place(entry);
        let mut emitter = Emitter {
            code: &mut code,
            memory: &mut program.memory,
            files,
            functions: &program.functions,
            entries: &entries,
            procedures: &parts.symbols.procedures,
            function,
            end,
            scratch: Vec::new(),
            scratch_in_use: 0,
            is_memory_full: false,
            loops: Vec::new(),
        };
        emitter.body();
        if emitter.is_memory_full {
            return Err(EmitError::MemoryFull);
        }

        match function.name.as_str() {
            "start" => parts.start = Some(first),
            "tick" => parts.tick = Some(first),
            _ => {}
        }
        program.symbols.procedures.push(Procedure {
            name: function.name.clone(),
            code: first..code.position(),
            way_back: function.way_back.map(|cell| cell as u32),
            result: function.way_back.map(|_| RESULT_CELL as u32),
            parameters: function.parameters.len(),
            variables: function.variables.clone(),
        });
    }

    code.place(end);
    code.append_to(parts);
    Ok(())
}

fn memory_map(mut regions: Vec<Region>, memory: Memory) -> MemoryMap {
    if regions.is_empty() {
        let (name, length) = ("buttons and settings".to_owned(), BUILTIN_VALUES.len() as u32);
        regions.push(Region { name, kind: RegionKind::Reserved, address: 0, length });
    }
    regions.extend(memory.regions.into_iter().filter(|region| region.length > 0));
    MemoryMap { size: memory.end, regions }
}
