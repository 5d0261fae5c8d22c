//! The arithmetic instructions on whole vectors. The output may be one of the inputs.

use multiversion::target::target_cfg_f;

use super::formulas::{self, HAS_WIDE_PRODUCTS, Multiplier, Rotation, bias_toward_zero, truncate};
use super::{Operand, first_difference, lane_bits, look_up};
use crate::arithmetic::{Binary, Unary, sines};
use crate::lanes::mask::{CHUNK, CHUNKS, Mask, Vector, WholeChunk};
use crate::wide::wide;

/// The lanes that a row of the picture takes.
const ROW: usize = 256;

/// For WebAssembly the compiler multiplies by a reciprocal word by word, but divides whole vectors.
const SCALES_IN_VECTORS: bool = !cfg!(target_family = "wasm");

/// A loop for each operation, so that none has a choice to make inside.
macro_rules! each_of {
    ($operation:ident: $kind:ident { $($name:ident)* } => $body:expr, $($rest:tt)*) => {
        match $operation {
            $($kind::$name => {
                const OPERATION: $kind = $kind::$name;
                $body
            })*
            $($rest)*
        }
    };
}

/// Fills `$out` with an expression in each word of the vector `$a`.
macro_rules! map {
    ($out:ident, $mask:ident, $a:ident => $word:expr) => {
        for at in $mask.chunks() {
            let words = $a.0[at].get();
            $out.0[at].set(chunk!(lane => {
                let $a = words[lane];
                $word
            }));
        }
    };
}

wide! {
    fn of_one_vector(operation: Unary, a: &Vector, out: &Vector, mask: &Mask) {
        const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
        each_of!(operation: Unary { Not KeepNegative KeepPositive IsZero IsNotZero }
            => map!(out, mask, a => OPERATION.apply(a)),
            Unary::Sqrt => map!(out, mask, a => formulas::square_root(a)),
            Unary::Sin if FUSED => map!(out, mask, a => formulas::sine(a)),
            Unary::Sin => look_up(sines(), a, out, mask),
        )
    }

    /// The first operand is a vector and the second one word, as after a literal. Many have a short cut.
    fn with_word(operation: Binary, a: &Vector, b: i32, out: &Vector, mask: &Mask) {
        let (count, is_power_of_two) = ((b >> 16) as u32 & 31, b > 0 && b & (b - 1) == 0);
        let power = b.trailing_zeros();
        each_of!(operation: Binary { Add Subtract And Or Xor } => map!(out, mask, a => OPERATION.apply(a, b)),
            Binary::RotateRight => {
                let rotation = Rotation::by(count);
                map!(out, mask, a => rotation.apply(a));
            }
            Binary::Shift if (b >> 16) & 32 == 0 => map!(out, mask, a => a << count),
            Binary::Shift => map!(out, mask, a => (a as u32 >> count) as i32),

            Binary::Multiply if is_power_of_two && power >= 16 => map!(out, mask, a => a << (power - 16)),
            Binary::Multiply if is_power_of_two => map!(out, mask, a => a >> (16 - power)),
            Binary::Multiply if power >= 16 => map!(out, mask, a => a.wrapping_mul(b >> 16)),
            Binary::Multiply if !HAS_WIDE_PRODUCTS && b >> 16 == 0 => {
                map!(out, mask, a => formulas::product_with_fraction(a, b as u16));
            }
            Binary::Multiply => {
                let multiplier = Multiplier::new();
                for at in mask.chunks() {
                    out.0[at].set(multiplier.multiply(a.0[at].get(), [b; CHUNK]));
                }
            }

            Binary::Divide if is_power_of_two && power <= 16 => map!(out, mask, a => a << (16 - power)),
            Binary::Divide if is_power_of_two => {
                map!(out, mask, a => (a + bias_toward_zero(a, (b >> 16) - 1)) >> (power - 16));
            }
            Binary::Divide if b != 0 && SCALES_IN_VECTORS => {
                let factor = formulas::reciprocal(b) * 65536.0;
                map!(out, mask, a => truncate(f64::from(a) * factor));
            }

            Binary::Modulo if is_power_of_two => map!(out, mask, a => {
                let bias = bias_toward_zero(a, b - 1);
                ((a + bias) & (b - 1)) - bias
            }),
            Binary::Modulo if b != 0 && SCALES_IN_VECTORS => {
                let factor = formulas::reciprocal(b);
                map!(out, mask, a => a.wrapping_sub(truncate(f64::from(a) * factor).wrapping_mul(b)));
            }

            _ => in_general(operation, Operand::Each(a), Operand::Same(b), out, mask),
        )
    }

    fn in_general(operation: Binary, a: Operand, b: Operand, out: &Vector, mask: &Mask) {
        const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));

        // An operand that is one word becomes one chunk, which is read again and again.
        let (spare_a, spare_b) = (a.spare_chunk(), b.spare_chunk());
        let ((a, a_wrap), (b, b_wrap)) = (a.chunks(&spare_a), b.chunks(&spare_b));
        macro_rules! zip {
            ($at:ident, $a:ident, $b:ident => $chunk:expr) => {
                for $at in mask.chunks() {
                    let ($a, $b) = (a[$at & a_wrap].get(), b[$at & b_wrap].get());
                    out.0[$at].set($chunk);
                }
            };
        }

        each_of!(operation: Binary { Add Subtract And Or Xor RotateRight Shift }
            => zip!(at, a, b => chunk!(lane => OPERATION.apply(a[lane], b[lane]))),
            Binary::Divide => {
                zip!(at, a, b => chunk!(lane => formulas::quotient(f64::from(a[lane]) * 65536.0, b[lane])));
            }
            Binary::Modulo => zip!(at, a, b => chunk!(lane => formulas::remainder(a[lane], b[lane]))),
            Binary::AngleXy => {
                let lane_bits = lane_bits();
                zip!(at, x, y => formulas::angles::<FUSED>(x, y, mask.bits(at), lane_bits));
            }
            Binary::AngleYx | Binary::Multiply => unreachable!("`binary` turns the operands round"),
        )
    }

    fn repeat_first_row(out: &Vector) {
        for at in ROW / CHUNK..CHUNKS {
            out.0[at].set(out.0[at % (ROW / CHUNK)].get());
        }
    }

    /// The operations that programs use most, with no choice of operand inside their loops.
    fn of_two_vectors(operation: Binary, a: &Vector, b: &Vector, out: &Vector, mask: &Mask) {
        macro_rules! zip {
            ($a:ident, $b:ident => $chunk:expr) => {
                for at in mask.chunks() {
                    let ($a, $b) = (a.0[at].get(), b.0[at].get());
                    out.0[at].set($chunk);
                }
            };
        }
        each_of!(operation: Binary { Add Subtract And Or Xor }
            => zip!(a, b => chunk!(lane => OPERATION.apply(a[lane], b[lane]))),
            Binary::Multiply if !HAS_WIDE_PRODUCTS && std::ptr::eq(a, b) => {
                map!(out, mask, a => formulas::square_by_halves(a));
            }
            Binary::Multiply => {
                let multiplier = Multiplier::new();
                zip!(a, b => multiplier.multiply(a, b));
            }
            _ => in_general(operation, Operand::Each(a), Operand::Each(b), out, mask),
        )
    }
}

#[inline]
pub fn unary(operation: Unary, a: &Vector, out: &Vector, mask: &Mask) {
    if operation.is_costly() && *mask == Mask::ALL && repeats_each_row(Operand::Each(a)) {
        of_one_vector(operation, a, out, &Mask::first_lanes(ROW));
        return repeat_first_row(out);
    }
    of_one_vector(operation, a, out, mask);
}

/// At least one operand is a vector.
#[inline(always)]
pub fn binary(operation: Binary, a: Operand, b: Operand, out: &Vector, mask: &Mask) {
    if operation.is_costly() {
        costly_binary(operation, a, b, out, mask)
    } else {
        choose_binary(operation, a, b, out, mask)
    }
}

#[inline(never)]
fn costly_binary(operation: Binary, a: Operand, b: Operand, out: &Vector, mask: &Mask) {
    if *mask == Mask::ALL && repeats_each_row(a) && repeats_each_row(b) {
        choose_binary(operation, a, b, out, &Mask::first_lanes(ROW));
        return repeat_first_row(out);
    }
    choose_binary(operation, a, b, out, mask);
}

/// Whatever depends only on x and T does, and a costly operation then needs to see only one row.
fn repeats_each_row(operand: Operand) -> bool {
    let Operand::Each(vector) = operand else { return true };
    let words = vector.words();
    words[1] == words[ROW + 1] && first_difference(words, &words[ROW..]).is_none()
}

#[inline(always)]
fn choose_binary(operation: Binary, a: Operand, b: Operand, out: &Vector, mask: &Mask) {
    use Binary::{Add, And, AngleXy, AngleYx, Multiply, Or, Xor};

    match (operation, a, b) {
        (AngleYx, ..) => in_general(AngleXy, b, a, out, mask),
        (_, Operand::Each(a), Operand::Each(b)) => of_two_vectors(operation, a, b, out, mask),
        (_, Operand::Each(vector), Operand::Same(word))
        | (Add | And | Multiply | Or | Xor, Operand::Same(word), Operand::Each(vector)) => {
            with_word(operation, vector, word, out, mask);
        }
        _ => in_general(operation, a, b, out, mask),
    }
}
