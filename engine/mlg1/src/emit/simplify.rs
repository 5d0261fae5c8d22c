//! Makes values cheaper without changing their results.
//!
//! The name of an array that is never assigned to is a known address. So `get(array + 2)` becomes a plain cell, and
//! `array + index + 1` one addition.

use std::collections::HashMap;

use cartwheel_g1::parts::Opcode;

use crate::ir::{Action, Call, Callee, Operator, Statement, Value};

type Pointers = HashMap<i32, i32>;

pub(super) fn block(statements: &mut Vec<Statement>, pointers: &Pointers) {
    // Memory starts with each pointer in its cell.
    statements.retain(|it| !matches!(it.action, Action::Store { cell, .. } if pointers.contains_key(&cell)));

    for statement in statements {
        match &mut statement.action {
            Action::Store { value, .. } | Action::Return(value) => in_place(value, pointers),
            Action::Call(call) => call.arguments.iter_mut().for_each(|argument| in_place(argument, pointers)),
            Action::Break | Action::Continue => {}
            Action::If { arms, otherwise } => {
                for (condition, body) in arms {
                    in_place(&mut condition.value, pointers);
                    block(body, pointers);
                }
                block(otherwise, pointers);
            }
            Action::Loop { condition, body, step } => {
                in_place(&mut condition.value, pointers);
                block(body, pointers);
                block(step, pointers);
            }
        }
    }
}

fn in_place(value: &mut Value, pointers: &Pointers) {
    *value = simplified(std::mem::replace(value, Value::Number(0)), pointers);
}

fn simplified(value: Value, pointers: &Pointers) -> Value {
    match value {
        Value::Number(_) => value,
        Value::Cell(cell) => pointers.get(&cell).map_or(value, |&address| Value::Number(address)),
        Value::Not(inner) => negation(simplified(*inner, pointers)),
        Value::Binary(operator, sides) => {
            let [left, right] = *sides;
            binary(operator, simplified(left, pointers), simplified(right, pointers))
        }
        Value::Call(Call { callee, mut arguments }) => {
            arguments.iter_mut().for_each(|argument| in_place(argument, pointers));
            match (callee, arguments.as_slice()) {
                (Callee::Instruction(Opcode::Movp), &[Value::Number(address)]) => Value::Cell(address),
                _ => Value::Call(Call { callee, arguments }),
            }
        }
    }
}

fn negation(value: Value) -> Value {
    match value {
        Value::Number(number) => Value::Number((number == 0).into()),
        Value::Binary(operator, sides) => match operator.opposite() {
            Some(opposite) => Value::Binary(opposite, sides),
            None => Value::Not(Box::new(Value::Binary(operator, sides))),
        },
        other => Value::Not(Box::new(other)),
    }
}

fn binary(operator: Operator, left: Value, right: Value) -> Value {
    match (operator, left, right) {
        (Operator::Add, other, Value::Number(offset)) | (Operator::Add, Value::Number(offset), other) => {
            offset_by(other, offset)
        }
        (Operator::Subtract, other, Value::Number(offset)) => offset_by(other, offset.wrapping_neg()),
        (Operator::Multiply | Operator::Divide, other, Value::Number(1)) => other,
        (_, left, right) => Value::binary(operator, left, right),
    }
}

/// Sums wrap, so their constant parts can be joined in any order.
fn offset_by(value: Value, offset: i32) -> Value {
    match value {
        Value::Number(number) => Value::Number(number.wrapping_add(offset)),
        Value::Binary(Operator::Add, sides) => match *sides {
            [inner, Value::Number(first)] => offset_by(inner, first.wrapping_add(offset)),
            [left, right] => plus(Value::binary(Operator::Add, left, right), offset),
        },
        other => plus(other, offset),
    }
}

fn plus(value: Value, offset: i32) -> Value {
    if offset == 0 { value } else { Value::binary(Operator::Add, value, Value::Number(offset)) }
}
