//! The loop that runs steps, two at a time where it can.
//!
//! One `match` has an arm for each kind alone, and one for each pair that begins with a simple kind. Each arm is
//! [`Processor::execute`] with constant kinds, of which the compiler keeps only the lines that apply.

use super::execute::{Processor, Stop};
use super::step::{Kind, Step};

/// The route of a step, where `FIRST` is [`Kind::Interpret`] for one that runs alone.
struct Route<const FIRST: u16, const LAST: u16>;

impl<const FIRST: u16, const LAST: u16> Route<FIRST, LAST> {
    const NUMBER: u16 = route_number(FIRST, LAST);
}

const fn route_number(first: u16, last: u16) -> u16 {
    first * Kind::ALL.len() as u16 + last
}

/// Writes [`route`] and [`Processor::dispatch`] from the kinds that may begin a pair, those that may only end one,
/// and those that always run alone.
macro_rules! routes {
    (first: [$($first:ident)*] last: [$($last:ident)*] alone: [$($alone:ident)*]) => {
        /// How a step is run, given the kind of the one after it.
        pub(super) fn route(kind: Kind, next: Kind) -> u16 {
            if matches!(kind, $(Kind::$first)|*) && !matches!(next, $(Kind::$alone)|*) {
                route_number(kind as u16, next as u16)
            } else {
                route_number(Kind::Interpret as u16, kind as u16)
            }
        }

        routes!(@pairs [$($first)*] [$($first)* $($last)*] [$($first)* $($last)* $($alone)*]);
    };
    // A macro cannot repeat over two lists at once, so each first kind gets its own copy of the second list.
    (@pairs [$($first:ident)*] $seconds:tt $all:tt) => {
        routes!(@match [$($first $seconds)*] $all);
    };
    (@match [$($first:ident [$($second:ident)*])*] [$($single:ident)*]) => {
        impl Processor<'_> {
            #[inline(always)]
            pub(super) fn dispatch(&mut self, step: &Step, next: &Step) -> Result<(), Stop> {
                match step.route {
                    $(Route::<{ Kind::Interpret as u16 }, { Kind::$single as u16 }>::NUMBER => {
                        self.execute::<{ Kind::$single as usize }>(step)
                    })*
                    $($(Route::<{ Kind::$first as u16 }, { Kind::$second as u16 }>::NUMBER => {
                        self.execute::<{ Kind::$first as usize }>(step)?;
                        self.execute::<{ Kind::$second as usize }>(next)
                    })*)*
                    _ => Err(Stop::ForInterpreter),
                }
            }
        }
    };
}

routes! {
    first: [
        Set Copy Load Store StoreLiteral Add AddLiteral Subtract Multiply MultiplyLiteral DivideLiteral Mask
        Less Equal Within Colour Point
    ]
    last: [JumpIfLess JumpIfEqual JumpIfWithin Jump JumpIf Return]
    alone: [Interpret StoreSum SubtractFrom Divide Modulo ModuloLiteral MixedColour MixedPoint MixedRect]
}
