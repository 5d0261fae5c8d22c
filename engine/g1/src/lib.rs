//! The g1 machine and its assembler.
