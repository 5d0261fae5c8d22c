//! The copies that each mnemonic stands for.

use cartwheel_assembler::{Command, Context, Expr, Outcome};

use super::{Assembler, BANK, PAGE, address, address_bytes};
use crate::memory::INSTRUCTION_BYTES;

/// The offsets of the low bytes of an instruction's three addresses.
const FROM_LOW: usize = 2;
const TO_LOW: usize = 5;
const NEXT_LOW: usize = 8;

impl Assembler<'_> {
    pub(super) fn instruction(&mut self, context: &mut Context, mnemonic: &str, command: &Command) -> Outcome {
        // The address of the instruction that comes `count` after the first.
        let (start, scratch) = (self.image.address(), self.numbers + PAGE);
        let nth = |count: usize| start + count * INSTRUCTION_BYTES;
        let jump = |target: usize| [scratch, scratch, target];
        let copies: &[[usize; 3]] = match (mnemonic, command.operands.len()) {
            ("copy", 3..) => &[addresses(context, command, ["from", "to", "next (may be left out)"])?],
            ("copy", _) => {
                let [from, to] = addresses(context, command, ["from", "to"])?;
                &[[from, to, nth(1)]]
            }
            ("jump", _) => &addresses(context, command, ["target"])?.map(jump),
            ("idle", _) => &[context.operands(command, []).map(|[]| jump(start))?],
            ("set", _) => {
                let [to, value] = context.operands(command, ["to", "value"])?;
                &[[self.numbers + byte(context, value)?, address(context, to)?, nth(1)]]
            }
            ("lookup", 4..) => {
                let [table, row, column, to] = addresses(context, command, ["table", "row", "column", "to"])?;
                check_table(context, command.operands[0], table, BANK);
                &[[row, nth(2) + FROM_LOW - 1, nth(1)], [column, nth(2) + FROM_LOW, nth(2)], [table, to, nth(3)]]
            }
            ("lookup", _) => {
                let [table, index, to] = addresses(context, command, ["table", "index", "to"])?;
                check_table(context, command.operands[0], table, PAGE);
                &[[index, nth(1) + FROM_LOW, nth(1)], [table, to, nth(2)]]
            }
            _ => {
                let [cell, value, target] = context.operands(command, ["cell", "value", "target"])?;
                let (cell, value, target) = (address(context, cell)?, byte(context, value)?, address(context, target)?);
                // Only the jump's low byte is chosen, so both ways must start in one page.
                let taken = if nth(4) / PAGE == nth(5) / PAGE { nth(4) } else { nth(5) };
                let passed = taken + INSTRUCTION_BYTES;
                let (equal, different) = if mnemonic == "jumpeq" { (taken, passed) } else { (passed, taken) };
                // The second write to the scratch page replaces the first only if the cell holds the value.
                &[
                    [self.numbers + different % PAGE, scratch + value, nth(1)],
                    [cell, nth(2) + TO_LOW, nth(2)],
                    [self.numbers + equal % PAGE, scratch, nth(3)],
                    [scratch + value, nth(3) + NEXT_LOW, taken],
                    jump(target),
                    jump(if taken == nth(5) { target } else { nth(6) }),
                ]
            }
        };
        copies.iter().try_for_each(|copy| self.image.put(copy.map(address_bytes).as_flattened(), command.at))
    }
}

fn addresses<const N: usize>(context: &mut Context, command: &Command, parameters: [&str; N]) -> Outcome<[usize; N]> {
    let mut addresses = [0; N];
    for (slot, expr) in addresses.iter_mut().zip(context.operands(command, parameters)?) {
        *slot = address(context, expr)?;
    }
    Ok(addresses)
}

fn byte(context: &mut Context, expr: Expr) -> Outcome<usize> {
    Ok(usize::from(context.number(expr, -128..=255, "a byte")? as u8))
}

/// An index replaces the low bytes of a table's address, so those must be 0.
fn check_table(context: &mut Context, expr: Expr, table: usize, size: usize) {
    if !table.is_multiple_of(size) {
        let problem = context.span(expr).error(format!("the table is at {table:#08X}, not at a multiple of {size:#X}"));
        context.complain(problem.help(format!("put `#align {size:#X}` before it")));
    }
}
