//! The BytePusher machine and a ByteByteJump assembler.
