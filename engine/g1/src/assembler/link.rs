//! Places data in memory and gives every operand its number.

use cartwheel_source::Diagnostics;

use super::evaluate::Evaluator;
use super::lower::{Draft, Value};
use super::memory_map::{MemoryMap, Region};
use super::report::Span;
use super::storage::{Allocation, Contents};
use super::symbols::Role;
use super::tree::{Expr, Kind};
use super::{Assembler, Assembly};
use crate::instruction::{Instruction, Operand};
use crate::program::{Entry, Image, Meta, Origins, RESERVED_CELLS, SETTINGS};
use crate::{Program, limits};

/// The least memory that g1's description allows, although cg1 runs with less.
const ADVISED_MEMORY: u32 = 32;

impl Assembler<'_> {
    /// `code_files` counts the files, from the first, that hold instructions.
    pub(super) fn link(mut self, code_files: usize) -> Result<(Assembly, Diagnostics), Diagnostics> {
        let assembly = if self.report.is_halted { None } else { self.build(code_files) };
        let has_errors = self.report.has_errors();
        match (assembly, self.report.finish()) {
            (Some(assembly), warnings) if !has_errors => Ok((assembly, warnings)),
            (_, problems) => Err(problems),
        }
    }

    fn entry_point(&mut self, label: &str) -> Option<u32> {
        let name = self.symbols.name(label);
        let symbol = self.symbols.get(name).filter(|symbol| symbol.role == Role::Label)?;
        if let Kind::Number(index) = self.tree[symbol.value].kind { Some(index as u32) } else { None }
    }

    fn build(&mut self, code_files: usize) -> Option<Assembly> {
        self.define_built_ins();
        self.check_calls();
        let (start, tick) = (self.entry_point("start"), self.entry_point("tick"));
        if start.or(tick).is_none() && !self.report.has_errors() {
            self.complain(Span::new(0, 0..0).warning("nothing will run: there is no `start:` or `tick:` label"));
        }
        let texts = self.report.files[..code_files].to_vec();
        let allocations = std::mem::take(&mut self.storage.allocations);
        let mut evaluator = Evaluator::new(&self.tree, &self.symbols, &self.code, &mut self.report);

        let [declared, width, height, tick_rate] =
            std::array::from_fn(|index| setting(&mut evaluator, index, self.settings[index]));
        let (regions, memory) = lay_out(&mut evaluator, &allocations, declared);
        evaluator.addresses = regions.iter().map(|region| region.address).collect();
        // In the order of definition, so that a long chain of constants is never followed in one go.
        for (name, symbol) in self.symbols.defined() {
            evaluator.symbol(name, symbol);
        }
        let code = self.code.instructions.iter().map(|draft| instruction(&mut evaluator, draft)).collect();
        let data = (allocations.into_iter().zip(&regions))
            .filter_map(|(allocation, region)| entry(&mut evaluator, allocation.contents, region.address))
            .collect();

        let meta = Meta { memory: memory?, width: width?, height: height?, tick_rate: tick_rate? };
        let origins = Origins {
            files: texts.iter().map(|file| file.name().into()).collect(),
            lines: self.code.instructions.iter().map(|draft| draft.origin).collect(),
            texts,
            padded: std::mem::take(&mut self.code.padded),
        };
        let program = Program::new(Image { meta, code, start, tick, data }, origins);
        Some(Assembly { program, memory_map: MemoryMap::new(meta.memory, regions) })
    }
}

fn setting(evaluator: &mut Evaluator, index: usize, expr: Expr) -> Option<u32> {
    let at = evaluator.span(expr);
    let value = SETTINGS[index].check(evaluator.evaluate(expr)?.into());
    if SETTINGS[index].name == "memory" && value.as_ref().is_ok_and(|&words| words < ADVISED_MEMORY) {
        evaluator.report.push(at.warning(format!("g1 asks for a memory of at least {ADVISED_MEMORY} words")));
    }
    value.map_or_else(|cause| evaluator.fail(at.error(cause.to_string())), Some)
}

/// A number that must not be negative; 0 after a mistake.
fn amount(evaluator: &mut Evaluator, expr: Expr, what: &str) -> u32 {
    let amount = evaluator.evaluate(expr).and_then(|value| {
        let at = evaluator.span(expr);
        u32::try_from(value).ok().or_else(|| evaluator.fail(at.error(format!("{what} cannot be {value}"))))
    });
    amount.unwrap_or(0)
}

/// The region of each allocation, and the size of memory with them.
///
/// What has no address of its own goes after the declared memory, all of which the source may use by number.
fn lay_out(evaluator: &mut Evaluator, allocations: &[Allocation], declared: Option<u32>) -> (Vec<Region>, Option<u32>) {
    let region = |allocation: &Allocation| Region {
        name: allocation.title.clone(),
        kind: allocation.kind,
        address: allocation.fixed_address.map_or(0, |address| amount(evaluator, address, "an address")),
        length: match &allocation.contents {
            Contents::Cell => 1,
            Contents::Zeros(length) => amount(evaluator, *length, "a length"),
            Contents::Words(words) => words.known.len() as u32,
        },
    };
    let mut regions: Vec<_> = allocations.iter().map(region).collect();
    let Some(declared) = declared else { return (regions, None) };
    let (mut fixed, mut automatic): (Vec<_>, Vec<_>) =
        (0..regions.len()).partition(|&index| allocations[index].fixed_address.is_some());
    fixed.sort_by_key(|&index| regions[index].address);
    check_fixed(evaluator, fixed.iter().map(|&index| (&regions[index], allocations[index].at)), declared);

    automatic.sort_by_key(|&index| regions[index].kind);
    let mut end = declared;
    let mut largest = ("#memory", declared);
    for index in automatic {
        let Allocation { title, at, .. } = &allocations[index];
        let length = regions[index].length;
        if length > limits::MEMORY_WORDS - end {
            evaluator.report.push(at.error(format!(
                "`{title}` ({length} words) takes memory past the limit of {} words; \
                 the largest thing before it is `{}` ({} words)",
                limits::MEMORY_WORDS,
                largest.0,
                largest.1
            )));
            return (regions, None);
        }
        regions[index].address = end;
        end += length;
        largest = if length > largest.1 { (title, length) } else { largest };
    }
    (regions, Some(end))
}

/// Checks entries that have addresses of their own, given in the order of those.
fn check_fixed<'a>(evaluator: &mut Evaluator, entries: impl Iterator<Item = (&'a Region, Span)>, memory: u32) {
    let describe = |region: &Region| format!("{} (words {} to {})", region.name, region.address, region.end() - 1);
    let mut furthest: Option<(&Region, Span)> = None;
    for (region, at) in entries {
        if region.end() > memory {
            let message = format!("the data at {} does not fit in the memory of {memory} words", describe(region));
            evaluator.report.push(at.error(message).help(format!("it needs `#memory {}`", region.end())));
        }
        if region.length == 0 {
            continue;
        }
        if let Some((other, other_at)) = furthest.filter(|(other, _)| other.end() > region.address) {
            let message = format!("the data at {} overlaps that at {}", describe(region), describe(other));
            evaluator.report.push(at.warning(message).also_at(other_at, "the other entry"));
        } else if (region.address as usize) < RESERVED_CELLS {
            let message = format!("the data at {} overlaps the cells that the machine writes", describe(region));
            evaluator.report.push(at.warning(message));
        }
        furthest = furthest.filter(|(other, _)| other.end() > region.end()).or(Some((region, at)));
    }
}

fn instruction(evaluator: &mut Evaluator, draft: &Draft) -> Instruction {
    let operands = draft.operands.iter().flatten().map(|value| match *value {
        Value::Literal(expr) => Operand::Literal(evaluator.evaluate(expr).unwrap_or(0)),
        Value::Cell(expr) => Operand::Cell(evaluator.evaluate(expr).unwrap_or(0)),
    });
    Instruction::new(draft.opcode, operands)
}

fn entry(evaluator: &mut Evaluator, contents: Contents, address: u32) -> Option<Entry> {
    let Contents::Words(mut words) = contents else { return None };
    for (position, expr) in words.pending {
        words.known[position] = evaluator.evaluate(expr).unwrap_or(0);
    }
    Some(Entry { address, words: words.known })
}
