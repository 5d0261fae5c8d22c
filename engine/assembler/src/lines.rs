//! Which source line made which instruction.

pub use cartwheel_machine::LineMap;
