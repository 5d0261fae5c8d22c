//! What the player does during one frame.

use serde::{Deserialize, Serialize};

/// The input of one frame.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Input {
    /// The buttons held, as bits in the order of [`Spec::buttons`](crate::Spec::buttons).
    pub buttons: u32,
    /// The pointer's x and y in the machine's pixels. A machine clamps it to its screen.
    pub pointer: (u16, u16),
    /// The characters typed since the frame before.
    pub typed: String,
}
