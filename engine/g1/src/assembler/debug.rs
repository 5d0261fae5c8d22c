//! The source's names, for debuggers and for compilers that link to assembly.

use cartwheel_machine::{Procedure, Symbols, Variable};

use super::Assembler;
use super::evaluate::Evaluator;
use super::memory_map::{Region, RegionKind};
use super::symbols::{Role, Symbol};
use super::terms::{Kind, Term};

impl Assembler<'_> {
    /// `regions` has one for each allocation.
    pub(super) fn debug_symbols(&self, evaluator: &mut Evaluator, regions: &[Region]) -> Symbols {
        let mut procedures: Vec<_> =
            (0..self.procedures.all.len()).map(|index| self.describe(evaluator, index)).collect();
        let mut symbols = Symbols::default();

        let has_own_name = |symbol: &&Symbol| symbol.role != Role::Label && !symbol.is_in_round;
        for &symbol in self.symbols.all.iter().filter(has_own_name) {
            let name = evaluator.context.spelling(symbol.name).to_owned();
            let owner = symbol.procedure.and_then(|index| procedures[index as usize].as_mut());
            if let Kind::Allocation(index) = self.terms[symbol.value].kind {
                let Region { kind, address, length, .. } = regions[index as usize];
                let variable = Variable { name, address, length, is_array: kind != RegionKind::Variable };
                match owner {
                    Some(procedure) => {
                        let own = variable.name.strip_prefix(&format!("{}.", procedure.name)).unwrap_or(&variable.name);
                        procedure.variables.push(Variable { name: own.to_owned(), ..variable });
                    }
                    None => symbols.globals.push(variable),
                }
            } else if symbol.role == Role::Constant && self.list(symbol.value).is_none() {
                symbols.constants.extend(evaluator.symbol(symbol).map(|value| (name, value)));
            }
        }

        symbols.procedures = procedures.into_iter().flatten().collect();
        symbols.procedures.sort_by_key(|procedure| procedure.code.start);
        symbols
    }

    /// A procedure without its variables, if it is defined.
    fn describe(&self, evaluator: &mut Evaluator, index: usize) -> Option<Procedure> {
        let procedure = &self.procedures.all[index];
        let name = evaluator.context.spelling(procedure.name).to_owned();
        let mut number = |term: Term| evaluator.evaluate(term).map(i32::cast_unsigned);
        Some(Procedure {
            name,
            code: number(procedure.entry)?..number(procedure.exit?)?,
            way_back: number(procedure.way_back),
            result: procedure.result.and_then(number),
            parameters: procedure.definition?.1,
            variables: Vec::new(),
        })
    }
}
