//! Generated expressions, with calls that have effects, against their plain meaning.

use fastrand::Rng;

use crate::support::printed;

const PRELUDE: &str = "global g = 3, cells[] = [5, -6]
    fn bump(by) { g = g + by return g }
    fn mix(a, b) { set(cells, a) return 3 * a - b }
    fn twice(a) { return mix(a, 1) + mix(2, a) }";
const NUMBERS: [i32; 8] = [0, 1, -1, 2, 7, -9, i32::MAX, i32::MIN];
const OPERATORS: [&str; 9] = ["+", "-", "*", "<", ">", "<=", ">=", "==", "!="];

/// Writes expressions, and works each out as it goes.
struct Generator {
    random: Rng,
    global: i32,
    first_cell: i32,
    local: i32,
}

impl Generator {
    /// An expression that is no constant, since those are worked out in more than 32 bits.
    fn expression(&mut self, depth: u32) -> (String, i32) {
        match self.random.u8(..if depth == 0 { 3 } else { 14 }) {
            0 => ("g".to_owned(), self.global),
            1 => ("own".to_owned(), self.local),
            2 => ("get(cells)".to_owned(), self.first_cell),
            3 => self.wrapped("-(#)", depth, |_, value| value.wrapping_neg()),
            4 => self.wrapped("!(#)", depth, |_, value| (value == 0).into()),
            5 => self.wrapped("(# / -3)", depth, |_, value| value / -3),
            6 => self.wrapped("get(cells + # % 2)", depth, |it, value| [it.first_cell, -6][value as usize % 2]),
            7 => self.wrapped("bump(#)", depth, |it, by| {
                it.global = it.global.wrapping_add(by);
                it.global
            }),
            8 => self.wrapped("twice(#)", depth, |it, a| it.mix(a, 1).wrapping_add(it.mix(2, a))),
            9 => {
                let ((first, a), (second, b)) = (self.operand(depth - 1), self.operand(depth - 1));
                (format!("mix({first}, {second})"), self.mix(a, b))
            }
            _ => self.binary(depth - 1),
        }
    }

    fn operand(&mut self, depth: u32) -> (String, i32) {
        let number = self.random.choice(NUMBERS).unwrap();
        if self.random.bool() { (number.to_string(), number) } else { self.expression(depth) }
    }

    fn wrapped(&mut self, pattern: &str, depth: u32, meaning: fn(&mut Self, i32) -> i32) -> (String, i32) {
        let (text, value) = self.expression(depth - 1);
        (pattern.replace('#', &text), meaning(self, value))
    }

    fn mix(&mut self, a: i32, b: i32) -> i32 {
        self.first_cell = a;
        a.wrapping_mul(3).wrapping_sub(b)
    }

    fn binary(&mut self, depth: u32) -> (String, i32) {
        let ((left, a), (right, b)) = match self.random.bool() {
            true => (self.expression(depth), self.operand(depth)),
            false => (self.operand(depth), self.expression(depth)),
        };
        let comparisons = [a < b, a > b, a <= b, a >= b, a == b, a != b].map(i32::from);
        let results = [&[a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_mul(b)], &comparisons[..]].concat();
        let choice = self.random.usize(..OPERATORS.len());
        (format!("({left} {} {right})", OPERATORS[choice]), results[choice])
    }

    /// A statement that prints one number, and that number.
    fn statement(&mut self) -> (String, i32) {
        let (text, value) = self.expression(4);
        match self.random.u8(..3) {
            0 => (format!("if {text} {{ print(1) }} else {{ print(0) }}"), (value != 0).into()),
            1 => {
                self.global = value;
                (format!("g = {text} print(g)"), value)
            }
            _ => {
                self.local = value;
                (format!("own = {text} print(own)"), value)
            }
        }
    }
}

#[test]
fn expressions_mean_what_they_say() {
    for seed in 0..150 {
        let mut generator = Generator { random: Rng::with_seed(seed), global: 3, first_cell: 5, local: 4 };
        let (statements, values): (Vec<_>, Vec<_>) = (0..20).map(|_| generator.statement()).unzip();

        let text = format!("{PRELUDE}\nfn start() {{\nlet own = 4\n{}\n}}", statements.join("\n"));
        let expected: Vec<String> = values.iter().map(i32::to_string).collect();
        assert_eq!(printed(&text), expected.join(" "), "{text}");
    }
}
