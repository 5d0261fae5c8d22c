//! Turning expressions and conditions into `Do`s and jumps.

use cartwheel_assembler::{Operator, Value};

use super::code::{Code, DO_BYTES, Operand, Place, Register, steps_to};
use super::mistakes::{Lowered, Unlowerable};
use crate::instruction::{ADD, DIVIDE, MULTIPLY, Opcode, SET, SUBTRACT};
use crate::{CODE_START, MAX_CODE_BYTES};

impl From<Register> for Value {
    fn from(register: Register) -> Self {
        match register {
            Register::Numbered(number) => Value::Cell(number.into()),
            Register::Chosen(count) => Value::Variable(count),
        }
    }
}

/// The register that a value is, if it is one.
pub(super) fn as_register(value: &Value) -> Lowered<Option<Register>> {
    match *value {
        Value::Cell(number) => match u8::try_from(number) {
            Ok(number) => Ok(Some(Register::Numbered(number))),
            Err(_) => Err(Unlowerable::NoSuchRegister(number)),
        },
        Value::Variable(count) => Ok(Some(Register::Chosen(count))),
        _ => Ok(None),
    }
}

fn as_word(number: i64) -> Lowered<i32> {
    let word = i32::try_from(number).or_else(|_| u32::try_from(number).map(u32::cast_signed));
    word.map_err(|_| Unlowerable::TooWide(number))
}

/// The `Do` operation of an operator that has one.
fn operation(operator: Operator) -> Option<u8> {
    let operations = [
        (Operator::Add, ADD),
        (Operator::Subtract, SUBTRACT),
        (Operator::Multiply, MULTIPLY),
        (Operator::Divide, DIVIDE),
    ];
    operations.into_iter().find(|&(known, _)| known == operator).map(|(_, operation)| operation)
}

impl Code {
    pub fn assign(&mut self, target: &Value, value: &Value) -> Lowered {
        match (as_register(target)?, target, value) {
            (Some(register), _, Value::Operation(operator, parts))
                if let Some(operation) = operation(*operator).filter(|_| parts[0] == *target) =>
            {
                self.apply(register, operation, &parts[1])
            }
            (Some(register), ..) => self.apply(register, SET, value),
            (None, Value::Operation(Operator::Index, parts), _) => {
                let value = self.register(value)?;
                self.select(
                    parts,
                    |_| Ok(1),
                    |code, item| {
                        let item = as_register(item)?.ok_or(Unlowerable::ItemNotAssignable)?;
                        code.calculate(item, SET, Operand::Register(value));
                        Ok(())
                    },
                )
            }
            (None, Value::Unknown, _) => Ok(()),
            (None, ..) => Err(Unlowerable::NotAssignable),
        }
    }

    /// The register that holds a value: its own, or scratch into which it is worked out.
    pub fn register(&mut self, value: &Value) -> Lowered<Register> {
        if let Some(register) = as_register(value)? {
            return Ok(register);
        }
        let scratch = self.scratch();
        self.load(scratch, value).map(|()| scratch)
    }

    /// `target OPERATION= value`.
    fn apply(&mut self, target: Register, operation: u8, value: &Value) -> Lowered {
        if let Value::Number(number) = *value
            && let Ok(byte) = u8::try_from(number)
        {
            self.calculate(target, operation, Operand::Byte(byte));
        } else if let Some(register) = as_register(value)? {
            self.calculate(target, operation, Operand::Register(register));
        } else {
            self.with_scratch(|code, scratch| {
                code.load(scratch, value).map(|()| code.calculate(target, operation, Operand::Register(scratch)))
            })?;
        }
        Ok(())
    }

    /// Works a value out into `target`, which the value must not use.
    fn load(&mut self, target: Register, value: &Value) -> Lowered {
        if self.location() > CODE_START + MAX_CODE_BYTES {
            return Err(Unlowerable::TooMuchCode);
        }
        match value {
            Value::Unknown => self.calculate(target, SET, Operand::Byte(0)),
            Value::Number(number) => self.calculate_all(target, steps_to(as_word(*number)?)),
            Value::Cell(_) | Value::Variable(_) => self.apply(target, SET, value)?,
            Value::List(_) => return Err(Unlowerable::List),
            Value::Operation(operator, parts) => self.load_operation(target, *operator, parts, value)?,
        }
        Ok(())
    }

    fn load_operation(&mut self, target: Register, operator: Operator, parts: &[Value], whole: &Value) -> Lowered {
        match (operator, parts) {
            (_, [left, right]) if let Some(operation) = operation(operator) => {
                self.load(target, left)?;
                self.apply(target, operation, right)
            }
            (Operator::Modulo, [left, right]) => {
                self.load(target, left)?;
                self.modulo(target, right)
            }
            (Operator::ShiftLeft, &[ref left, Value::Number(bits @ 0..32)]) => {
                self.load(target, left)?;
                self.apply(target, MULTIPLY, &Value::Number(1 << bits))
            }
            (Operator::ShiftRight, &[ref left, Value::Number(bits @ 0..31)]) => {
                let size = Value::Number(1 << bits);
                self.load(target, left)?;
                self.apply(target, SUBTRACT, &Value::from(target).join(Operator::Modulo, size.clone()))?;
                self.apply(target, DIVIDE, &size)
            }
            (Operator::BitAnd, &[ref other, Value::Number(mask @ 0..0x4000_0000)])
            | (Operator::BitAnd, &[Value::Number(mask @ 0..0x4000_0000), ref other]) => {
                self.keep_bits(target, other, mask)
            }
            (Operator::ShiftLeft | Operator::ShiftRight | Operator::BitAnd | Operator::BitOr | Operator::BitXor, _) => {
                Err(Unlowerable::BitOperation)
            }
            (Operator::Range, _) => Err(Unlowerable::Range),
            (Operator::Index, _) => {
                let length = |item: &Value| match *item {
                    Value::Number(number) => Ok(steps_to(as_word(number)?).len()),
                    Value::Unknown | Value::Cell(_) | Value::Variable(_) => Ok(1),
                    _ => Err(Unlowerable::NestedItem),
                };
                self.select(parts, length, |code, item| code.load(target, item))
            }
            (Operator::Choose, [condition, yes, no]) => self.choose(target, condition, yes, no),
            _ => self.choose(target, whole, &Value::Number(1), &Value::Number(0)),
        }
    }

    fn choose(&mut self, target: Register, condition: &Value, yes: &Value, no: &Value) -> Lowered {
        let (otherwise, end) = (self.mark(), self.mark());
        self.branch(condition, false, otherwise)?;
        self.load(target, yes)?;
        self.jump(end);
        self.place(otherwise);
        self.load(target, no).map(|()| self.place(end))
    }

    /// `target %= divisor`, with the divisor's sign.
    fn modulo(&mut self, target: Register, divisor: &Value) -> Lowered {
        self.with_scratch(|code, held| {
            code.load(held, divisor)?;
            let (rest, by, zero) = (Value::from(target), Value::from(held), Value::Number(0));
            let whole = rest.clone().join(Operator::Divide, by.clone()).join(Operator::Multiply, by.clone());
            code.apply(target, SUBTRACT, &whole)?;
            let is = |value: &Value, operator| value.clone().join(operator, zero.clone());
            let differ = |a, b| is(a, Operator::Less).join(Operator::And, is(b, Operator::Greater));
            let signs_differ = match divisor {
                Value::Number(1..0x8000_0000) => is(&rest, Operator::Less),
                _ => differ(&rest, &by).join(Operator::Or, differ(&by, &rest)),
            };
            let end = code.mark();
            code.branch(&signs_differ, false, end)?;
            code.apply(target, ADD, &by).map(|()| code.place(end))
        })
    }

    /// A run of bits is the difference of two remainders.
    fn keep_bits(&mut self, target: Register, value: &Value, mask: i64) -> Lowered {
        self.with_scratch(|code, held| {
            code.load(held, value)?;
            code.calculate(target, SET, Operand::Byte(0));
            for bit in (1..=30).filter(|bit| (mask ^ mask << 1) >> bit & 1 == 1) {
                let below = Value::from(held).join(Operator::Modulo, Value::Number(1 << bit));
                code.apply(target, if mask >> bit & 1 == 1 { SUBTRACT } else { ADD }, &below)?;
            }
            Ok(())
        })
    }

    /// BPF cannot address registers by number at run time, so `list[index]` jumps into a table with an entry
    /// for each item. `length` gives the number of `Do`s that `entry` makes.
    fn select(
        &mut self,
        parts: &[Value],
        length: impl Fn(&Value) -> Lowered<usize>,
        mut entry: impl FnMut(&mut Self, &Value) -> Lowered,
    ) -> Lowered {
        let [Value::List(items), index] = parts else { return Err(Unlowerable::NoList) };
        let longest = items.iter().try_fold(0, |longest, item| length(item).map(|length| length.max(longest)))?;
        let stride = longest * DO_BYTES + 1 + Opcode::PtrFrom.operands();
        self.with_scratch(|code, offset| {
            let (table, inside, end) = (code.mark(), code.mark(), code.mark());
            code.load(offset, index)?;
            let is = |operator, number| Value::from(offset).join(operator, Value::Number(number));
            let is_inside = is(Operator::GreaterOrEqual, 0).join(Operator::And, is(Operator::Less, items.len() as i64));
            code.branch(&is_inside, true, inside)?;
            // Location 0 is outside the code, so this is a fault.
            code.jump(Place::Location(0));
            code.place(inside);
            code.calculate(offset, MULTIPLY, Operand::Byte(stride as u8));
            let location = code.scratch();
            code.set_to_location(location, table);
            code.calculate(offset, ADD, Operand::Register(location));
            code.set_to_location(location, end);
            code.emit(Opcode::PtrFrom, &[Operand::Register(offset)]);
            code.place(table);
            for item in items.iter() {
                let next = code.location() + stride;
                entry(code, item)?;
                code.emit(Opcode::PtrFrom, &[Operand::Register(location)]);
                (code.location()..next).for_each(|_| code.emit(Opcode::End, &[]));
            }
            code.place(end);
            Ok(())
        })
    }

    /// Goes to `place` if the condition's truth is `wanted`.
    pub fn branch(&mut self, condition: &Value, wanted: bool, place: Place) -> Lowered {
        use Operator::{And, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual, Or};
        match condition {
            Value::Number(number) if (*number != 0) == wanted => self.jump(place),
            Value::Number(_) => {}
            Value::Operation(operator @ (And | Or), parts) => {
                let (decides, end) = (*operator == Or, self.mark());
                self.branch(&parts[0], decides, if decides == wanted { place } else { end })?;
                self.branch(&parts[1], wanted, place)?;
                self.place(end);
            }
            Value::Operation(operator @ (Equal | NotEqual), parts) => self.with_scratch(|code, difference| {
                code.subtract(difference, &parts[0], &parts[1])?;
                let (not_positive, end) = (code.mark(), code.mark());
                let wants_equal = wanted == (*operator == Equal);
                let different = if wants_equal { end } else { place };
                code.jump_if_not_positive(difference, not_positive);
                code.jump(different);
                code.place(not_positive);
                code.calculate(difference, ADD, Operand::Byte(1));
                code.jump_if_not_positive(difference, different);
                if wants_equal {
                    code.jump(place);
                }
                code.place(end);
                Lowered::Ok(())
            })?,
            Value::Operation(operator @ (Less | LessOrEqual | Greater | GreaterOrEqual), parts) => {
                // The machine can ask only whether a register is below 1.
                let is_below = matches!(operator, Less | LessOrEqual) == wanted;
                let is_strict = matches!(operator, Less | Greater) == wanted;
                let (low, high) = if is_below { (&parts[0], &parts[1]) } else { (&parts[1], &parts[0]) };
                self.with_scratch(|code, difference| {
                    code.subtract(difference, low, high)?;
                    code.calculate_all(difference, is_strict.then_some((ADD, 1)));
                    code.jump_if_not_positive(difference, place);
                    Lowered::Ok(())
                })?;
            }
            _ => self.branch(&condition.clone().join(NotEqual, Value::Number(0)), wanted, place)?,
        }
        Ok(())
    }

    fn subtract(&mut self, target: Register, left: &Value, right: &Value) -> Lowered {
        self.load(target, left)?;
        if *right == Value::Number(0) { Ok(()) } else { self.apply(target, SUBTRACT, right) }
    }
}
