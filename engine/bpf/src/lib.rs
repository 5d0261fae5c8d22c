//! The BPF machine and its assembler.
