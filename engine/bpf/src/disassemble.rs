//! A program as source that assembles to the same bytes.

use std::fmt::Write;

use crate::instruction::{self, Opcode};
use crate::{CODE_START, Program, SCREEN_SIDE};

const PIXELS_PER_LINE: usize = 15;

/// The code with the location of each instruction, and then every pixel of the graphics that is not black.
pub fn disassemble(program: &Program) -> String {
    let mut text = String::new();
    let code = program.code().strip_suffix(&[Opcode::End as u8]).unwrap_or_else(|| {
        text.push_str("#noend\n");
        program.code()
    });
    let mut offset = 0;
    while offset < code.len() {
        let (line, length) = match instruction::decode(&code[offset..]) {
            Some((opcode, operands)) => (instruction::to_text(opcode, operands), 1 + operands.len()),
            None => (format!("#byte {}", code[offset]), 1),
        };
        let _ = writeln!(text, "{line:<23} ; {}", CODE_START + offset);
        offset += length;
    }
    write_image(&mut text, "#bitmap", program.bitmap());
    write_image(&mut text, "#mask", program.mask());
    text
}

fn write_image(text: &mut String, directive: &str, image: &[u8]) {
    let runs = image.as_chunks::<3>().0.chunks(PIXELS_PER_LINE).zip((0..).step_by(PIXELS_PER_LINE));
    for (pixels, index) in runs.filter(|(pixels, _)| pixels.iter().any(|pixel| *pixel != [0; 3])) {
        let _ = write!(text, "{directive} {} {}", index % SCREEN_SIDE, index / SCREEN_SIDE);
        for [red, green, blue] in pixels {
            let _ = write!(text, " 0x{red:02X}{green:02X}{blue:02X}");
        }
        text.push('\n');
    }
}
