//! The assembler: the document's instructions, and statements that become runs of them.

mod blocks;
mod code;
mod expressions;
mod instructions;
mod mistakes;
mod procedures;

use cartwheel_assembler::{Assignment, Command, Context, Expr, Outcome, Region, Span, Target, Value};
use cartwheel_machine::SavedVariable;
use cartwheel_source::{Diagnostics, Files, SourceFile};

use self::blocks::Block;
use self::code::{Code, Place};
use self::procedures::Procedures;
use crate::instruction::Opcode;
use crate::registers::REGISTERS;
use crate::{CODE_START, IMAGE_BYTES, MAX_CODE_BYTES, MNEMONICS, Program, SCREEN_SIDE, SPEC};

/// The words that start statements other than instructions.
pub const KEYWORDS: [&str; 14] = [
    "if", "elif", "else", "endif", "while", "endwhile", "for", "endfor", "break", "continue", "goto", "proc", "return",
    "endproc",
];
/// The words that start with `#`.
pub const DIRECTIVES: [&str; 15] =
    cartwheel_assembler::with_shared_directives(&["#var", "#array", "#byte", "#bitmap", "#mask", "#noend"]);

/// What goes into a program beside its source.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Red, green and blue for each pixel, row by row. Without it the bitmap is black.
    pub bitmap: Option<Box<[u8; IMAGE_BYTES]>>,
    /// Like the bitmap. Without it the mask is black, which is opaque.
    pub mask: Option<Box<[u8; IMAGE_BYTES]>>,
    /// Names that the source may use, such as `ship.x`.
    pub constants: Vec<(String, i32)>,
}

/// What the assembler makes.
#[derive(Clone, Debug)]
pub struct Assembly {
    /// The program, with its source lines.
    pub program: Program,
    /// What lies where in the file.
    pub memory_map: Vec<Region>,
    /// The source and the files that it includes.
    pub sources: Vec<SourceFile>,
}

/// Assembles a program, giving it with the warnings, or else every error.
pub fn assemble(
    source: &SourceFile,
    files: &dyn Files,
    options: &Options,
) -> Result<(Assembly, Diagnostics), Diagnostics> {
    assemble_with_variables(source, files, options).map(|(assembly, _, warnings)| (assembly, warnings))
}

/// Like [`assemble`], and also gives the registers of each `#var` and `#array` outside procedures and macros.
pub fn assemble_with_variables(
    source: &SourceFile,
    files: &dyn Files,
    options: &Options,
) -> Result<(Assembly, Vec<SavedVariable>, Diagnostics), Diagnostics> {
    let (graphics, code, blocks, procedures, globals) = Default::default();
    let mut assembler = Assembler { options, graphics, code, blocks, procedures, globals, adds_end: true };
    let assembled = cartwheel_assembler::assemble(source, files, &mut assembler)?;
    let variables = assembler.variables();

    let file = [assembler.graphics, assembler.code.into_bytes()].concat();
    let program = Program::from_bytes(&file).expect("the last pass has checked the size").with_lines(assembled.lines);
    let parts =
        [("bitmap", 0, IMAGE_BYTES), ("mask", IMAGE_BYTES, IMAGE_BYTES), ("code", CODE_START, program.code().len())];
    let memory_map = parts.map(|(name, start, length)| Region { name: name.to_owned(), start, length }).into();
    Ok((Assembly { program, memory_map, sources: assembled.sources }, variables, assembled.warnings))
}

struct Assembler<'a> {
    options: &'a Options,
    graphics: Vec<u8>,
    code: Code,
    blocks: Vec<Block>,
    procedures: Procedures,
    /// Each name at the top level, with the counts of its chosen registers.
    globals: Vec<(String, Vec<usize>)>,
    adds_end: bool,
}

impl Target for Assembler<'_> {
    const WORDS: &'static [&'static [&'static str]] = &[&MNEMONICS, &KEYWORDS, &DIRECTIVES];

    fn begin_pass(&mut self, context: &mut Context) {
        let images = [&self.options.bitmap, &self.options.mask];
        self.graphics =
            images.map(|image| image.as_ref().map_or(vec![0; IMAGE_BYTES], |image| image.to_vec())).concat();
        self.code.begin_pass();
        self.globals.clear();
        (self.blocks, self.procedures, self.adds_end) = (Vec::new(), Procedures::default(), true);
        context.define("buttons", Value::Cell(0), None);
        for (name, bit) in SPEC.buttons.iter().zip((0..8).rev()) {
            context.define(&format!("buttons.{name}"), Value::Number(1 << bit), None);
        }
        for (name, value) in &self.options.constants {
            context.define(name, Value::Number((*value).into()), None);
        }
    }

    fn address(&self) -> usize {
        self.code.location()
    }

    fn command(&mut self, context: &mut Context, command: &Command) -> Outcome {
        let shapes_block = |word| KEYWORDS.contains(&word) && !matches!(word, "break" | "continue" | "goto" | "return");
        if command.is_guarded && command.keyword.is_some_and(shapes_block) {
            let problem = command.at.error("a line that opens or closes a block cannot have `if` after it");
            context.complain(problem.help("`else if` is written `elif`"));
        }
        self.statement(context, |assembler, context| match command.keyword {
            None => assembler.call(context, command),
            Some(directive) if directive.starts_with('#') => assembler.directive(context, directive, command),
            Some(keyword) => match Opcode::ALL.into_iter().find(|opcode| opcode.mnemonic() == keyword) {
                Some(opcode) => assembler.code.instruction(context, opcode, command),
                None => assembler.control(context, keyword, command),
            },
        })
    }

    fn assign(&mut self, context: &mut Context, assignment: &Assignment) -> Outcome {
        self.statement(context, |assembler, context| {
            let (target, mut value) = (context.value(assignment.target)?, context.value(assignment.value)?);
            if let Some(operator) = assignment.operator {
                value = target.clone().join(operator, value);
            }
            assembler.code.assign(&target, &value).map_err(|cause| context.statement().error(cause))
        })
    }

    fn guard(&mut self, context: &mut Context, condition: Expr, body: impl FnOnce(&mut Self, &mut Context)) -> Outcome {
        let skip = self.code.mark();
        let outcome = self.statement(context, |assembler, context| assembler.jump_unless(context, condition, skip));
        body(self, context);
        self.code.place(skip);
        outcome
    }

    fn own_commands(&self) -> Vec<&str> {
        self.procedures.names()
    }

    fn end_pass(&mut self, context: &mut Context) -> Outcome {
        self.blocks.iter().for_each(|block| context.complain(block.unclosed()));
        self.procedures.check_recursion(context);
        if self.adds_end {
            self.code.emit(Opcode::End, &[]);
        }
        if self.code.is_unsettled() {
            context.unsettle();
        }
        self.check_size(context.statement())?;
        self.code.allot_registers()
    }
}

impl Assembler<'_> {
    /// Assembles one statement, whose scratch registers are free again afterwards.
    fn statement(&mut self, context: &mut Context, body: impl FnOnce(&mut Self, &mut Context) -> Outcome) -> Outcome {
        let start = self.code.begin_statement(context.statement());
        let outcome = body(self, context);
        context.note_code(start..self.code.location());
        context.work(self.code.take_effort())?;
        self.check_size(context.statement()).and(outcome)
    }

    fn check_size(&self, at: Span) -> Outcome {
        if self.code.location() > CODE_START + MAX_CODE_BYTES {
            return Err(at.error(format!("the code is past the limit of {} MiB", MAX_CODE_BYTES >> 20)).fatal());
        }
        Ok(())
    }

    /// Goes to `place` if the condition does not hold.
    fn jump_unless(&mut self, context: &mut Context, condition: Expr, place: Place) -> Outcome {
        let value = context.value(condition)?;
        self.code.branch(&value, false, place).map_err(|cause| context.span(condition).error(cause))
    }

    /// Gives a name to a register of its own.
    fn declare(&mut self, context: &mut Context, name: Expr) -> Outcome<Value> {
        let count = self.code.variable();
        self.note_global(context, context.name(name)?, vec![count]);
        context.define(context.name(name)?, Value::Variable(count), Some(context.span(name)));
        Ok(Value::Variable(count))
    }

    fn note_global(&mut self, context: &Context, name: &str, counts: Vec<usize>) {
        if context.is_at_top_level() && self.globals.len() < REGISTERS {
            self.globals.push((name.to_owned(), counts));
        }
    }

    /// Where the globals lie, once the last pass is over.
    fn variables(&self) -> Vec<SavedVariable> {
        let free = self.code.free_registers();
        let cell_of = |count: &usize| u32::from(free[*count])..u32::from(free[*count]) + 1;
        let globals = self.globals.iter();
        globals
            .map(|(name, counts)| SavedVariable { name: name.clone(), cells: counts.iter().map(cell_of).collect() })
            .collect()
    }

    fn directive(&mut self, context: &mut Context, directive: &str, command: &Command) -> Outcome {
        match directive {
            "#var" => command.operands.iter().try_for_each(|&name| self.declare(context, name).map(drop))?,
            "#array" => {
                let [name, length] = context.operands(command, ["name", "length"])?;
                let length = context.number(length, 1..=REGISTERS as i64 - 1, "an array's length")?;
                let counts: Vec<usize> = (0..length).map(|_| self.code.variable()).collect();
                let registers: Vec<Value> = counts.iter().copied().map(Value::Variable).collect();
                self.note_global(context, context.name(name)?, counts);
                context.define(context.name(name)?, Value::List(registers.into()), Some(context.span(name)));
            }
            "#byte" => {
                for (value, at) in context.spread(&command.operands)? {
                    self.code.emit_byte(context.in_range(&value, at, 0..=255, "a byte") as u8);
                }
            }
            "#noend" => self.adds_end = context.operands(command, []).map(|[]| false)?,
            _ => {
                let [x, y, colours @ ..] = &command.operands[..] else {
                    return Err(context.wrong_operands(command.at, &["x", "y", "colours"], command.operands.len()));
                };
                let last = SCREEN_SIDE as i64 - 1;
                let first = context.number(*x, 0..=last, "x")? + context.number(*y, 0..=last, "y")? * (last + 1);
                let image = &mut self.graphics[if directive == "#mask" { IMAGE_BYTES } else { 0 }..][..IMAGE_BYTES];
                let mut pixels = image.chunks_exact_mut(3).skip(first as usize);
                for (colour, at) in context.spread(colours)? {
                    let colour = context.in_range(&colour, at, 0..=0xFF_FFFF, "a colour") as u32;
                    let pixel = pixels.next().ok_or_else(|| at.error("this pixel is past the image's end"))?;
                    pixel.copy_from_slice(&colour.to_be_bytes()[1..]);
                }
            }
        }
        Ok(())
    }
}
