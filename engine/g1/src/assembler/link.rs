//! Places data in memory and gives every operand its number.

use std::sync::Arc;

use cartwheel_assembler::{Context, Outcome, Span};

use super::evaluate::Evaluator;
use super::lower::{Draft, Source};
use super::memory_map::{MemoryMap, Region};
use super::storage::{Allocation, Contents};
use super::symbols::Role;
use super::terms::{Kind, Term};
use super::{Assembler, Assembly};
use crate::instruction::{Instruction, Operand};
use crate::program::{Entry, Image, Meta, Origins, RESERVED_CELLS, SETTINGS};
use crate::{Program, limits};

/// The least memory that g1's description allows, although cg1 runs with less.
const ADVISED_MEMORY: u32 = 32;

impl Assembler<'_> {
    /// Gives the program, unless there is a mistake.
    pub(super) fn link(&mut self, context: &mut Context) -> Outcome<Option<Assembly>> {
        self.define_built_ins(context)?;
        self.procedures.check_calls(context);
        let (start, tick) = (self.entry_point(context, "start")?, self.entry_point(context, "tick")?);
        if start.or(tick).is_none() && !context.has_errors() {
            context.complain(Span::default().warning("nothing will run: there is no `start:` or `tick:` label"));
        }

        // Sizes come first, since every other value may depend on an address.
        let mut evaluator = Evaluator::new(self, context);
        let [declared, width, height, tick_rate] =
            std::array::from_fn(|index| setting(&mut evaluator, index, self.settings[index]));
        let (regions, memory) = lay_out(&mut evaluator, &self.storage.allocations, declared);
        evaluator.addresses = regions.iter().map(|region| region.address).collect();

        evaluator.evaluate_all_names();
        let code = self.code.instructions.iter().map(|draft| instruction(&mut evaluator, draft)).collect();
        let pending = self.storage.allocations.iter().flat_map(|allocation| match &allocation.contents {
            Contents::Words(words) => &words.pending[..],
            Contents::Cell | Contents::Zeros(_) => &[],
        });
        let worked_out: Vec<i32> = pending.map(|&(_, term)| evaluator.evaluate(term).unwrap_or(0)).collect();
        let symbols = self.debug_symbols(&mut evaluator, &regions);
        self.hindsight = self.check_guesses(&mut evaluator);

        let (Some(memory), Some(width), Some(height), Some(tick_rate)) = (memory, width, height, tick_rate) else {
            return Ok(None);
        };
        let data = entries(std::mem::take(&mut self.storage.allocations), &regions, worked_out);
        let image = Image { meta: Meta { memory, width, height, tick_rate }, code, start, tick, data };
        let program = Program::new(image, self.origins(context)).with_symbols(Arc::new(symbols));
        Ok(Some(Assembly { program, memory_map: MemoryMap::new(memory, regions) }))
    }

    fn entry_point(&self, context: &mut Context, label: &str) -> Outcome<Option<u32>> {
        let label = self.symbols.global(context.intern(label)?).filter(|symbol| symbol.role == Role::Label);
        Ok(label.and_then(|label| match self.terms[label.value].kind {
            Kind::Number(index) => Some(index as u32),
            _ => None,
        }))
    }

    fn origins(&mut self, context: &Context) -> Origins {
        let texts = context.sources();
        Origins {
            files: texts.iter().map(|file| file.name().into()).collect(),
            lines: self.code.instructions.iter().map(|draft| draft.origin).collect(),
            texts,
            padded: std::mem::take(&mut self.code.padded),
        }
    }
}

fn setting(evaluator: &mut Evaluator, index: usize, term: Term) -> Option<u32> {
    let at = evaluator.span(term);
    let value = SETTINGS[index].check(evaluator.evaluate(term)?.into());
    if SETTINGS[index].name == "memory" && value.as_ref().is_ok_and(|&words| words < ADVISED_MEMORY) {
        evaluator.context.complain(at.warning(format!("g1 asks for a memory of at least {ADVISED_MEMORY} words")));
    }
    value.map_or_else(|cause| evaluator.fail(at.error(cause.to_string())), Some)
}

/// A number that must not be negative; 0 after a mistake.
fn amount(evaluator: &mut Evaluator, term: Term, what: &str) -> u32 {
    let amount = evaluator.evaluate(term).and_then(|value| {
        let at = evaluator.span(term);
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
            evaluator.context.complain(at.error(format!(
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
            evaluator.context.complain(at.error(message).help(format!("it needs `#memory {}`", region.end())));
        }
        if region.length == 0 {
            continue;
        }
        if let Some((other, other_at)) = furthest.filter(|(other, _)| other.end() > region.address) {
            let message = format!("the data at {} overlaps that at {}", describe(region), describe(other));
            evaluator.context.complain(at.warning(message).also_at(other_at, "the other entry"));
        } else if (region.address as usize) < RESERVED_CELLS {
            let message = format!("the data at {} overlaps the cells that the machine writes", describe(region));
            evaluator.context.complain(at.warning(message));
        }
        furthest = furthest.filter(|(other, _)| other.end() > region.end()).or(Some((region, at)));
    }
}

fn instruction(evaluator: &mut Evaluator, draft: &Draft) -> Instruction {
    let operands = draft.operands.iter().flatten().map(|value| match *value {
        Source::Literal(term) => Operand::Literal(evaluator.evaluate(term).unwrap_or(0)),
        Source::Cell(term) => Operand::Cell(evaluator.evaluate(term).unwrap_or(0)),
        Source::PlainLiteral(number) => Operand::Literal(number),
        Source::PlainCell(address) => Operand::Cell(address),
    });
    Instruction::new(draft.opcode, operands)
}

/// What memory starts with. `worked_out` has the values of all pending words, in order.
fn entries(allocations: Vec<Allocation>, regions: &[Region], worked_out: Vec<i32>) -> Vec<Entry> {
    let mut worked_out = worked_out.into_iter();
    let mut entries = Vec::new();
    for (allocation, region) in allocations.into_iter().zip(regions) {
        let Contents::Words(mut words) = allocation.contents else { continue };
        for (&(position, _), value) in words.pending.iter().zip(&mut worked_out) {
            words.known[position] = value;
        }
        entries.push(Entry { address: region.address, words: words.known });
    }
    entries
}
