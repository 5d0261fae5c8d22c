//! The built-in functions.

use std::f64::consts::TAU;

#[derive(Clone, Copy)]
pub(crate) enum Function {
    Abs,
    Min,
    Max,
    Clamp,
    Length,
    Sqrt,
    Sin,
    Cos,
    Atan2,
    Random,
}

/// Each function with its name and parameters, in the order above.
pub(crate) const FUNCTIONS: [(Function, &str, &[&str]); 10] = [
    (Function::Abs, "abs", &["x"]),
    (Function::Min, "min", &["a", "b"]),
    (Function::Max, "max", &["a", "b"]),
    (Function::Clamp, "clamp", &["x", "least", "most"]),
    (Function::Length, "length", &["list"]),
    (Function::Sqrt, "sqrt", &["x"]),
    (Function::Sin, "sin", &["angle", "turn", "radius"]),
    (Function::Cos, "cos", &["angle", "turn", "radius"]),
    (Function::Atan2, "atan2", &["y", "x", "turn"]),
    (Function::Random, "random", &["seed"]),
];

impl Function {
    pub fn named(word: &str) -> Option<Self> {
        FUNCTIONS.iter().find(|(_, name, _)| name.eq_ignore_ascii_case(word)).map(|&(function, ..)| function)
    }

    pub fn parameters(self) -> &'static [&'static str] {
        FUNCTIONS[self as usize].2
    }

    /// The result for numbers, padded to three, or the reason why there is none.
    pub fn apply(self, [a, b, c]: [i64; 3]) -> Result<i64, &'static str> {
        let radians = || a.wrapping_rem(b) as f64 / b as f64 * TAU;
        // A little is added so that an exact half, as of sin 30, rounds the same with every maths library.
        let round = |exact: f64| (exact + 1e-9f64.copysign(exact)).round() as i64;
        Ok(match self {
            Self::Abs => a.wrapping_abs(),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Clamp => a.max(b).min(c),
            Self::Length => return Err("only a list has a length"),
            Self::Sqrt => a.checked_isqrt().ok_or("a negative number has no square root")?,
            Self::Sin | Self::Cos if b == 0 => return Err("a turn cannot be 0"),
            Self::Sin => round(radians().sin() * c as f64),
            Self::Cos => round(radians().cos() * c as f64),
            Self::Atan2 => round((a as f64).atan2(b as f64) / TAU * c as f64),
            Self::Random => scramble(a as u64),
        })
    }
}

/// One round of SplitMix64, cut to 31 bits.
fn scramble(seed: u64) -> i64 {
    let mut bits = seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    (bits >> 33) as i64
}
