//! The built-in functions.

use std::f64::consts::TAU;

/// Each function with its parameters.
pub(crate) const FUNCTIONS: [(&str, &[&str]); 10] = [
    ("abs", &["x"]),
    ("min", &["a", "b"]),
    ("max", &["a", "b"]),
    ("clamp", &["x", "least", "most"]),
    ("length", &["list"]),
    ("sqrt", &["x"]),
    ("sin", &["angle", "turn", "radius"]),
    ("cos", &["angle", "turn", "radius"]),
    ("atan2", &["y", "x", "turn"]),
    ("random", &["seed"]),
];

/// The functions that take nothing but numbers. The error is the reason why there is no result.
pub(crate) fn apply(name: &str, arguments: &[i64]) -> Result<i64, &'static str> {
    let radians = |angle: i64, turn: i64| angle.wrapping_rem(turn) as f64 / turn as f64 * TAU;
    // A little is added so that an exact half, as of sin 30, rounds the same with every maths library.
    let round = |exact: f64| (exact + 1e-9f64.copysign(exact)).round() as i64;
    match (name, arguments) {
        ("sqrt", &[x]) => x.checked_isqrt().ok_or("a negative number has no square root"),
        ("sin" | "cos", &[_, 0, _]) => Err("a turn cannot be 0"),
        ("sin", &[angle, turn, radius]) => Ok(round(radians(angle, turn).sin() * radius as f64)),
        ("cos", &[angle, turn, radius]) => Ok(round(radians(angle, turn).cos() * radius as f64)),
        ("atan2", &[y, x, turn]) => Ok(round((y as f64).atan2(x as f64) / TAU * turn as f64)),
        ("random", &[seed]) => Ok(scramble(seed as u64)),
        _ => Err("the function does not take these numbers"),
    }
}

/// One round of SplitMix64, cut to 31 bits.
fn scramble(seed: u64) -> i64 {
    let mut bits = seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    (bits >> 33) as i64
}
