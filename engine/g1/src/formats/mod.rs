//! The stored forms of a [`Program`](crate::Program).

mod error;
mod g1b;
mod json;
mod packed;

pub(crate) use self::error::FormatError;
