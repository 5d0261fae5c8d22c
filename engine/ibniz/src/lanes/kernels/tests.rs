use std::f64::consts::TAU;

use super::formulas::{arc_tangent, product_by_halves, product_with_fraction, sine, square_by_halves, square_root};
use super::*;
use crate::arithmetic::{Binary, Unary};
use crate::lanes::mask::LANES;

/// Words of every size, with many at the edges and many powers of two.
fn awkward_word(random: &mut fastrand::Rng) -> i32 {
    match random.u8(..6) {
        0 => [0, 1, -1, i32::MIN, i32::MAX, 0x1_0000, -0x1_0000, 0x4000][random.usize(..8)],
        1 => random.i32(-2..4) << random.u32(..32),
        _ => random.i32(..) >> random.u32(..32),
    }
}

fn awkward_vector(random: &mut fastrand::Rng) -> Vector {
    let vector = Vector::default();
    vector.words().iter().for_each(|word| word.set(awkward_word(random)));
    vector
}

#[test]
fn the_polynomial_gives_every_sine() {
    let is_right = |turns| sine(turns) == Unary::Sin.apply(turns);
    assert!((0..0x1_0000).all(is_right));
}

#[test]
fn roots_are_exact_on_both_sides_of_each_square() {
    let squares = (0..46_341).map(|root| root * root);
    let mut words = squares.flat_map(|square| [square - 1, square, square + 1]).chain(0..0x2_0000);
    assert!(words.all(|a| square_root(a) == Unary::Sqrt.apply(a)));
}

fn arc_tangent_is_as_near_as_stated(tangent: f32) -> bool {
    let exact = f64::from(tangent).atan() * (65536.0 / TAU);
    [arc_tangent::<true>(tangent), arc_tangent::<false>(tangent)]
        .iter()
        .all(|&it| (f64::from(it) - exact).abs() < 0.002)
}

#[test]
fn arc_tangents_are_as_near_as_stated() {
    assert!((0..=1f32.to_bits()).rev().step_by(4099).map(f32::from_bits).all(arc_tangent_is_as_near_as_stated));
}

#[test]
#[ignore = "takes a minute"]
fn every_root_is_exact_and_every_arc_tangent_as_near_as_stated() {
    assert!((0..=i32::MAX).all(|a| square_root(a) == Unary::Sqrt.apply(a)));

    let least_tangent = 0.5f32.powi(31);
    assert!((least_tangent.to_bits()..=1f32.to_bits()).map(f32::from_bits).all(arc_tangent_is_as_near_as_stated));
}

#[test]
fn products_by_halves_are_exact() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100_000 {
        let (a, b) = (awkward_word(&mut random), awkward_word(&mut random));
        assert_eq!(product_by_halves(a, b), Binary::Multiply.apply(a, b));
        assert_eq!(square_by_halves(a), Binary::Multiply.apply(a, a));
        assert_eq!(product_with_fraction(a, b as u16), Binary::Multiply.apply(a, b & 0xFFFF));
    }
}

#[test]
fn kernels_compute_what_the_interpreter_does() {
    use {Binary::*, Unary::*};

    let (mut random, all, out) = (fastrand::Rng::with_seed(1), Mask::first_lanes(LANES), Vector::default());
    let result = Operand::Each(&out);
    for _ in 0..300 {
        let (a, b) = (awkward_vector(&mut random), awkward_vector(&mut random));
        let (each_a, each_b, same) = (Operand::Each(&a), Operand::Each(&b), Operand::Same(awkward_word(&mut random)));

        for operation in [Not, Sqrt, Sin, KeepNegative, KeepPositive, IsZero, IsNotZero] {
            unary(operation, &a, &out, &all);
            assert!((0..LANES).all(|lane| result.lane(lane) == operation.apply(each_a.lane(lane))), "{operation:?}");
        }
        for operation in [Add, Subtract, Multiply, Divide, Modulo, And, Or, Xor, RotateRight, Shift, AngleXy, AngleYx] {
            for (a, b) in [(each_a, each_b), (each_a, each_a), (each_a, same), (same, each_a)] {
                binary(operation, a, b, &out, &all);
                let is_right = |lane| result.lane(lane) == operation.apply(a.lane(lane), b.lane(lane));
                assert!((0..LANES).all(is_right), "{operation:?}");
            }
        }
    }
}

#[test]
fn dividing_by_one_word_is_exact_on_both_sides_of_its_multiples() {
    let (mut random, all) = (fastrand::Rng::with_seed(2), Mask::first_lanes(LANES));
    let (a, out) = (Vector::default(), Vector::default());
    for _ in 0..300 {
        let divisor = awkward_word(&mut random);
        for word in a.words() {
            let multiple = awkward_word(&mut random).checked_div(divisor).unwrap_or(0) * divisor;
            word.set(multiple.wrapping_add(random.i32(-1..=1)));
        }
        for operation in [Binary::Divide, Binary::Modulo] {
            binary(operation, Operand::Each(&a), Operand::Same(divisor), &out, &all);
            let mut pairs = a.words().iter().zip(out.words());
            assert!(pairs.all(|(a, out)| out.get() == operation.apply(a.get(), divisor)), "{operation:?} {divisor}");
        }
    }
}
