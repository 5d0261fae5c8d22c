//! `#const`, `#var`, `#array` and `#words`.

use cartwheel_assembler::{Context, Expr, Outcome, Span, Value};

use super::Assembler;
use super::memory_map::RegionKind;
use super::storage::{Contents, Placement, Words};
use super::symbols::Role;
use super::syntax::{Address, Item, Word};
use super::terms::{Kind, Term};

impl Assembler<'_> {
    pub(super) fn declare_constant(&mut self, context: &mut Context, word: Word, value: Option<Expr>) -> Outcome {
        let name = self.name_to_define(context, word)?;
        let value = value.map(|value| self.constant(context, value)).transpose();

        // It is defined even after a mistake, so that its uses are not reported too.
        let stand_in = value.as_ref().ok().copied().flatten().unwrap_or_else(|| self.terms.number(1));
        self.define(context, name, Role::Constant, stand_in);
        value.map(drop)
    }

    pub(super) fn declare_variable(&mut self, context: &mut Context, word: Word, value: Option<Expr>) -> Outcome {
        let name = self.name_to_define(context, word)?;
        let contents = match value {
            Some(value) => Contents::Words(Words::single(self.constant(context, value)?)),
            None => Contents::Cell,
        };
        self.allocate(context, Placement::Named(name), RegionKind::Variable, contents, name.at).map(drop)
    }

    pub(super) fn declare_array(&mut self, context: &mut Context, word: Word, length: Expr) -> Outcome {
        let name = self.name_to_define(context, word)?;
        let length = self.constant(context, length)?;
        self.define_property(context, name, "length", length)?;
        self.allocate(context, Placement::Named(name), RegionKind::Array, Contents::Zeros(length), name.at).map(drop)
    }

    pub(super) fn declare_table(&mut self, context: &mut Context, address: Address, items: &[Item]) -> Outcome {
        let (placement, at) = (self.placement(context, address)?, context.statement());
        let mut words = Words::default();
        let mut row_ends = Vec::new();
        for item in items {
            match item {
                Item::Numbers(numbers) => words.known.extend(numbers),
                Item::Value(value) => match self.add_item(context, &mut words, *value) {
                    Err(problem) if !problem.is_fatal() => context.complain(problem),
                    outcome => outcome?,
                },
                Item::RowEnd if words.known.len() > row_ends.last().copied().unwrap_or(0) => {
                    row_ends.push(words.known.len());
                }
                Item::RowEnd => {}
            }
            self.storage.check_room(words.known.len(), at)?;
        }

        let properties = [("width", row_ends.first().copied().unwrap_or(0) as i32), ("height", row_ends.len() as i32)];
        self.place_words(context, placement, words, &properties, at).map(drop)
    }

    /// Adds a value to a table, or everything in it if it is a list.
    fn add_item(&mut self, context: &mut Context, words: &mut Words, value: Expr) -> Outcome {
        let term = self.constant(context, value)?;
        let Some(list @ Value::List(_)) = self.guess_list(term) else {
            self.push_word(words, term);
            return Ok(());
        };
        let mut items = Vec::with_capacity(list.weight());
        list.for_each_item(&mut |item| items.push(item.clone()));
        self.push_values(context, words, &items, context.span(value))
    }

    /// Adds a word for each value.
    pub(super) fn push_values(
        &mut self,
        context: &mut Context,
        words: &mut Words,
        values: &[Value],
        at: Span,
    ) -> Outcome {
        context.work(values.len())?;
        for value in values {
            if let Value::Number(number) = *value {
                words.known.push(number as i32);
            } else {
                let term = self.term_for(context, value, at)?;
                let term = self.require_constant(term)?;
                self.push_word(words, term);
            }
        }
        Ok(())
    }

    fn push_word(&self, words: &mut Words, term: Term) {
        if let Kind::Number(number) = self.terms[term].kind {
            words.known.push(number);
        } else {
            words.pending.push((words.known.len(), term));
            words.known.push(0);
        }
    }
}
