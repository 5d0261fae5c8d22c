//! What the front end calls.

use std::any::Any;

use cartwheel_assembler::{
    Assignment, Command, Context, Dialect, Expr, Limits, Name, Outcome, OwnStatement, Resolver, Span, Target, Value,
};

use super::symbols::Role;
use super::syntax::{KEYWORDS, STATEMENTS, Statement};
use super::terms::Term;
use super::{Assembler, LIBRARY};
use crate::instruction::{MNEMONICS, Opcode};
use crate::limits;

impl Target for Assembler<'_> {
    const WORDS: &'static [&'static [&'static str]] = &[&MNEMONICS, &KEYWORDS];
    const DIALECT: Dialect = Dialect::G1;
    const STATEMENTS: &'static [OwnStatement] = &STATEMENTS;
    const LIBRARY: &'static [(&'static str, &'static str)] = LIBRARY;
    const LIMITS: Limits = Limits {
        files: limits::SOURCE_FILES,
        read_bytes: limits::READ_BYTES,
        // The front end counts the statements too.
        terms: 2 * limits::PROGRAM_TERMS,
        names: usize::MAX,
        name_bytes: limits::NAME_BYTES,
        nesting: limits::NESTING,
        macros: limits::MACROS,
        parameters: limits::MACRO_PARAMETERS,
        expanded_bytes: limits::EXPANDED_BYTES,
        errors: limits::ERRORS,
    };

    fn least_operands(keyword: &str) -> usize {
        Opcode::from_mnemonic(keyword).map_or(usize::from(keyword == "goto"), Opcode::arity)
    }

    fn begin_pass(&mut self, _: &mut Context) {
        *self = Self::new(self.assets, std::mem::take(&mut self.hindsight));
    }

    fn address(&self) -> usize {
        self.code.instructions.len()
    }

    fn command(&mut self, context: &mut Context, command: &Command) -> Outcome {
        self.statement(context, |assembler, context| assembler.run_command(context, command))
    }

    fn assign(&mut self, context: &mut Context, assignment: &Assignment) -> Outcome {
        self.statement(context, |assembler, context| assembler.run_assignment(context, assignment))
    }

    /// The statement itself takes the condition up, once its operands have their cells.
    fn guard(&mut self, context: &mut Context, condition: Expr, body: impl FnOnce(&mut Self, &mut Context)) -> Outcome {
        self.guard = Some(condition);
        body(self, context);
        self.guard = None;
        Ok(())
    }

    fn own_statement(&mut self, context: &mut Context, statement: &dyn Any) -> Outcome {
        match statement.downcast_ref().expect("the readers in `syntax` add nothing else") {
            Statement::Setting(index, value) => {
                self.constant(context, *value).map(|value| self.settings[*index] = value)
            }
            Statement::Variable(name, value) => self.declare_variable(context, *name, *value),
            Statement::Array(name, length) => self.declare_array(context, *name, *length),
            Statement::Table(address, items) => self.declare_table(context, *address, items),
            Statement::Entry(entry) => self.add_entry(context, entry),
            Statement::Open(opener) => self.statement(context, |this, context| this.open_block(context, opener)),
            Statement::Branch(test) => self.statement(context, |this, context| this.next_branch(context, *test)),
            Statement::End => self.statement(context, |this, context| this.end_block(context.statement())),
            Statement::Return(value) => self.statement(context, |this, context| this.run_return(context, *value)),
        }
    }

    fn resolver(&mut self) -> Option<&mut dyn Resolver> {
        Some(self)
    }

    fn end_pass(&mut self, context: &mut Context) -> Outcome {
        if context.is_halted() {
            return Ok(());
        }
        self.close_blocks(context);
        for &(asset, at) in self.assets {
            self.add_asset(context, asset, at)?;
        }
        self.supply_font(context)?;
        self.linked = self.link(context)?;
        Ok(())
    }
}

impl Resolver for Assembler<'_> {
    fn define_label(&mut self, context: &mut Context, name: Name, at: Span) -> Outcome {
        let label = self.name_to_define(context, (name, at))?;
        if self.procedures.current().is_none() && !context.spelling(name).starts_with('.') {
            self.symbols.begin_routine(name);
        }
        let index = self.terms.number(self.code.instructions.len() as i32);
        self.define(context, label, Role::Label, index);
        Ok(())
    }

    fn define_constant(&mut self, context: &mut Context, name: Name, at: Span, value: Option<Expr>) -> Outcome {
        self.declare_constant(context, (name, at), value)
    }

    fn keep(&mut self, context: &mut Context, expr: Expr) -> Outcome<usize> {
        self.resolve(context, expr).map(Term::kept)
    }

    fn keep_call(&mut self, context: &mut Context, name: Name, arguments: &[Value], at: Span) -> Outcome<usize> {
        let name = self.reference(context, (name, at))?;
        let arguments = arguments.iter().map(|value| self.term_for(context, value, at)).collect::<Outcome<_>>()?;
        self.call(name, arguments, at).map(Term::kept)
    }

    fn hides_built_in(&mut self, context: &Context, name: Name, arguments: usize, at: Span) -> bool {
        Self::DIALECT.own_names_hide_built_ins && self.may_call(context) && self.guess_procedure(name, arguments, at)
    }

    fn value_of(&mut self, context: &mut Context, kept: usize) -> Outcome<Value> {
        self.guess_value(context, Term::from_kept(kept))
    }

    fn begin_macro(&mut self, context: &mut Context, command: &Command) -> Outcome {
        self.statement(context, |assembler, context| {
            assembler.note_padding(context, &command.operands);
            let skip = assembler.guard.take().map(|condition| assembler.test(context, condition)).transpose()?;
            assembler.symbols.begin_macro(context.spelling(command.name()), skip);
            Ok(())
        })
    }

    fn end_macro(&mut self) {
        if let Some(skip) = self.symbols.end_macro() {
            self.place_mark(skip);
        }
    }

    fn begin_round(&mut self) {
        self.symbols.begin_round();
    }

    fn end_round(&mut self) {
        self.symbols.end_round();
    }
}
