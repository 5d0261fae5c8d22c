//! Programs must do the same in steps as interpreted.

use fastrand::Rng;

use super::Portable;
use super::step::{Kind, Reciprocal};
use crate::machine::generator::{EDGES, Met, compare_with_interpreter, generate, seeds};

#[test]
fn wherever_steps_stop_the_interpreter_has_the_same_state() {
    let (mut met, mut unseen) = (Met::default(), Kind::ALL.to_vec());
    for seed in seeds(1000) {
        let image = generate(&mut Rng::with_seed(seed)).image;
        let portable = Portable::new(&image);
        unseen.retain(|&kind| portable.steps.iter().all(|step| step.kind != kind));
        compare_with_interpreter(&image, seed, &mut met, |core| portable.run(&image.code, core));
    }
    assert!(met.faults > 100 && met.ticks > 100 && unseen.is_empty(), "{unseen:?}");
}

#[test]
fn kinds_are_listed_in_the_order_of_their_numbers() {
    assert!(Kind::ALL.iter().enumerate().all(|(number, &kind)| kind as usize == number));
}

#[test]
fn a_reciprocal_divides_exactly() {
    let mut random = Rng::with_seed(1);
    let powers = (1..31).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    for divisor in (2..2000).chain(powers).chain([i32::MAX]).filter(|&divisor| divisor > 1) {
        // Errors would show next to the multiples that lie furthest out.
        let multiples = [i32::MAX, i32::MIN, random.i32(..)].map(|far| far / divisor * divisor);
        for centre in multiples.into_iter().chain(EDGES) {
            for dividend in [centre.wrapping_sub(1), centre, centre.wrapping_add(1)] {
                assert_eq!(Reciprocal::of(divisor).divide(dividend), dividend / divisor, "{dividend} / {divisor}");
            }
        }
    }
}
