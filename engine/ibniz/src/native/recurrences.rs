//! Compiles the recurrences that the lanes run often.

#![allow(unsafe_code)]

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::types::I32;
use cartwheel_jit::codegen::ir::{BlockArg, InstBuilder, Value};
use cartwheel_jit::{Code, Effort, Jit};

use super::arithmetic::{Emitter, TRUSTED, Word};
use crate::recurrence::{Link, Recurrence, Source, Table};

/// A recurrence is compiled once it has been run for this many rows.
const HOT_ROWS: usize = 1 << 13;
const MAX_KNOWN: usize = 64;
/// Bounds the memory that native code takes.
const MAX_COMPILED: usize = 256;

struct Known {
    recurrence: Recurrence,
    /// The constants that have never changed. They are compiled in, which makes a shift or a division cheap.
    fixed: Vec<Option<i32>>,
    rows_run: usize,
    code: Option<Code>,
}

#[derive(Default)]
pub struct Recurrences {
    /// The one that was run last comes last.
    known: Vec<Known>,
    /// Owns the code of `known`.
    jit: Option<Jit>,
    compiled: usize,
}

impl Recurrences {
    /// Does what [`Recurrence::interpret`] does, or returns false if that has to.
    pub fn run(&mut self, recurrence: &Recurrence, constants: &[i32], table: &mut Table) -> bool {
        let (words, rows) = table.parts();
        let Some(code) = self.code_for(recurrence, constants, rows) else { return false };

        assert!((1..=Table::MAX_ROWS).contains(&rows) && constants.len() == recurrence.constants);
        assert!(words.len() >= Table::start_of(recurrence.outputs.len() + recurrence.columns));
        // SAFETY: the code was defined with this signature for this recurrence, and `self.jit` is alive. It
        // touches only the table of sines, the constants, and `rows + 1` words of each column, as checked above.
        unsafe {
            let function: extern "C" fn(*mut i32, *const i32, usize) = std::mem::transmute(code.as_ptr());
            function(words.as_mut_ptr(), constants.as_ptr(), rows);
        }
        true
    }

    fn code_for(&mut self, recurrence: &Recurrence, constants: &[i32], rows: usize) -> Option<Code> {
        let mut known = match self.known.iter().rposition(|known| known.recurrence == *recurrence) {
            Some(index) => self.known.remove(index),
            None => {
                let fixed = constants.iter().copied().map(Some).collect();
                Known { recurrence: recurrence.clone(), fixed, rows_run: 0, code: None }
            }
        };
        for (fixed, &constant) in known.fixed.iter_mut().zip(constants) {
            if fixed.is_some_and(|fixed| fixed != constant) {
                (*fixed, known.code) = (None, None);
            }
        }

        known.rows_run = known.rows_run.saturating_add(rows);
        if known.code.is_none() && known.rows_run >= HOT_ROWS && self.compiled < MAX_COMPILED {
            known.code = self.compile(&known);
            self.compiled = if known.code.is_some() { self.compiled + 1 } else { MAX_COMPILED };
        }

        let code = known.code;
        if self.known.len() == MAX_KNOWN {
            self.known.remove(0);
        }
        self.known.push(known);
        code
    }

    fn compile(&mut self, known: &Known) -> Option<Code> {
        if self.jit.is_none() {
            self.jit = Jit::new(Effort::Optimised).ok();
        }
        let jit = self.jit.as_mut()?;
        let (pointer, convention) = (jit.pointer_type(), jit.isa().default_call_conv());

        let code = jit.define(jit.signature(&[pointer; 3], &[]), |builder| {
            translate(&mut Emitter { builder, pointer, convention }, known);
        });
        debug_assert!(code.is_ok(), "{code:?}");
        code.ok()
    }
}

/// Writes a function of the table, the constants and the number of rows, which is not 0.
fn translate(emit: &mut Emitter, known: &Known) {
    let Recurrence { links, outputs, .. } = &known.recurrence;
    let [start, body, done] = [(); 3].map(|()| emit.builder.create_block());
    emit.builder.append_block_params_for_function_params(start);
    emit.builder.switch_to_block(start);
    let [table, constants, rows] = [0, 1, 2].map(|index| emit.builder.block_params(start)[index]);

    // The carried words stay in registers from one row to the next.
    let constant = |(index, fixed): (usize, &Option<i32>)| match *fixed {
        Some(word) => emit.constant(word),
        None => load(emit, constants, index),
    };
    let constants: Vec<Word> = known.fixed.iter().enumerate().map(constant).collect();
    let first: Vec<Word> = (0..outputs.len()).map(|index| load(emit, table, Table::start_of(index))).collect();
    let length = emit.builder.ins().ishl_imm_u(rows, 2);
    let end = emit.builder.ins().iadd(table, length);
    emit.builder.ins().jump(body, &arguments(table, &first));

    emit.builder.switch_to_block(body);
    let row = emit.builder.append_block_param(body, emit.pointer);
    let carried: Vec<Word> = outputs.iter().map(|_| emit.builder.append_block_param(body, I32).into()).collect();
    let word = |emit: &mut Emitter, results: &[Word], source| match source {
        Source::Carried(index) => carried[usize::from(index)],
        Source::Constant(index) => constants[usize::from(index)],
        Source::Column(index) => load(emit, row, Table::start_of(outputs.len() + usize::from(index))),
        Source::Link(index) => results[usize::from(index)],
    };

    let mut results = Vec::new();
    for &link in links {
        let [a, b, c] = link.sources().map(|source| word(emit, &results, source));
        results.push(match link {
            Link::Unary(operation, _) => emit.unary(operation, a),
            Link::Binary(operation, ..) => emit.binary(operation, a, b),
            Link::Select { .. } => emit.select(a, b.value, c.value).into(),
        });
    }

    let handed_on: Vec<Word> = outputs.iter().map(|&source| word(emit, &results, source)).collect();
    for (index, word) in handed_on.iter().enumerate() {
        emit.builder.ins().store(TRUSTED, word.value, row, (Table::start_of(index) as i32 + 1) * 4);
    }
    let next = emit.builder.ins().iadd_imm_u(row, 4);
    let goes_on = emit.builder.ins().icmp(IntCC::NotEqual, next, end);
    emit.builder.ins().brif(goes_on, body, &arguments(next, &handed_on), done, &[]);

    emit.builder.switch_to_block(done);
    emit.builder.ins().return_(&[]);
}

fn load(emit: &mut Emitter, words: Value, index: usize) -> Word {
    emit.builder.ins().load(I32, TRUSTED, words, index as i32 * 4).into()
}

fn arguments(row: Value, carried: &[Word]) -> Vec<BlockArg> {
    std::iter::once(row).chain(carried.iter().map(|word| word.value)).map(BlockArg::from).collect()
}
