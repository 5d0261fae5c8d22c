//! The stored forms of a [`Program`](crate::Program).

mod g1b;
mod json;
mod packed;
