//! The built-in functions.

use std::f64::consts::TAU;

/// In the order of [`FUNCTIONS`].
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

/// A built-in function, as a manual or an editor shows it.
#[derive(Clone, Copy)]
pub struct BuiltIn {
    function: Function,
    /// Its name, which may be written in any letter case.
    pub name: &'static str,
    /// The names of its parameters.
    pub parameters: &'static [&'static str],
    /// What it gives.
    pub help: &'static str,
}

const fn built_in(
    function: Function,
    name: &'static str,
    parameters: &'static [&'static str],
    help: &'static str,
) -> BuiltIn {
    BuiltIn { function, name, parameters, help }
}

/// The functions that every machine has.
pub const FUNCTIONS: [BuiltIn; 10] = [
    built_in(Function::Abs, "abs", &["x"], "The number without its sign."),
    built_in(Function::Min, "min", &["a", "b"], "The smaller of two numbers."),
    built_in(Function::Max, "max", &["a", "b"], "The larger of two numbers."),
    built_in(Function::Clamp, "clamp", &["x", "least", "most"], "The number, kept between two others."),
    built_in(Function::Length, "length", &["list"], "The number of items in a list or a text."),
    built_in(Function::Sqrt, "sqrt", &["x"], "The square root, rounded down."),
    built_in(Function::Sin, "sin", &["angle", "turn", "radius"], "The sine times `radius`. `turn` is a full circle."),
    built_in(Function::Cos, "cos", &["angle", "turn", "radius"], "The cosine times `radius`. `turn` is a full circle."),
    built_in(Function::Atan2, "atan2", &["y", "x", "turn"], "The angle of a point, within half a `turn` of 0."),
    built_in(Function::Random, "random", &["seed"], "A number of 31 bits, always the same for the same seed."),
];

impl Function {
    pub fn named(word: &str) -> Option<Self> {
        FUNCTIONS.iter().find(|known| known.name.eq_ignore_ascii_case(word)).map(|known| known.function)
    }

    pub fn parameters(self) -> &'static [&'static str] {
        FUNCTIONS[self as usize].parameters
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
