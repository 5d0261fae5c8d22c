//! The `cartwheel` executable.

fn main() {}
