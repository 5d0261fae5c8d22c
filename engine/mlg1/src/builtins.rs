//! The functions and values that every program has.

use cartwheel_g1::parts::Opcode;

/// A function that is one g1 instruction.
#[derive(Debug)]
pub struct BuiltinFunction {
    /// Its name.
    pub name: &'static str,
    /// The names of its parameters.
    pub parameters: &'static [&'static str],
    /// What it does, in a sentence.
    pub help: &'static str,
    pub(crate) opcode: Opcode,
}

/// A value that the machine provides, and that a program cannot assign to.
#[derive(Debug)]
pub struct BuiltinValue {
    /// Its name.
    pub name: &'static str,
    /// What it holds, in a sentence.
    pub help: &'static str,
}

const fn function(
    name: &'static str,
    parameters: &'static [&'static str],
    opcode: Opcode,
    help: &'static str,
) -> BuiltinFunction {
    BuiltinFunction { name, parameters, help, opcode }
}

/// The functions that need no include.
pub static BUILTIN_FUNCTIONS: [BuiltinFunction; 9] = [
    function("color", &["red", "green", "blue"], Opcode::Color, "Sets the drawing colour, each part from 0 to 255."),
    function("point", &["x", "y"], Opcode::Point, "Draws a pixel."),
    function("line", &["x1", "y1", "x2", "y2"], Opcode::Line, "Draws a line, with both of its ends."),
    function("rect", &["x", "y", "width", "height"], Opcode::Rect, "Fills a rectangle."),
    function("getpixel", &["x", "y"], Opcode::Getp, "A pixel's colour: red + 256 * green + 65536 * blue."),
    function("get", &["address"], Opcode::Movp, "The value at an address."),
    function("set", &["address", "value"], Opcode::Mov, "Stores a value at an address."),
    function("putchar", &["code"], Opcode::Putc, "Prints a byte."),
    function(
        "setchannel",
        &["channel", "waveform", "frequency", "volume"],
        Opcode::Setch,
        "Sets one of the sound channels 0 to 7. The waveforms are 0 square, 1 triangle, 2 sawtooth and 3 noise.",
    ),
];

/// In the order of the cells 0 to 12, which the machine writes before each tick.
pub static BUILTIN_VALUES: [BuiltinValue; 13] = [
    BuiltinValue { name: "CONTROL1", help: "1 while the button control1 (Enter) is held, else 0." },
    BuiltinValue { name: "CONTROL2", help: "1 while the button control2 (right Shift) is held, else 0." },
    BuiltinValue { name: "A", help: "1 while the button A (Z) is held, else 0." },
    BuiltinValue { name: "B", help: "1 while the button B (X) is held, else 0." },
    BuiltinValue { name: "UP", help: "1 while up is held, else 0." },
    BuiltinValue { name: "DOWN", help: "1 while down is held, else 0." },
    BuiltinValue { name: "LEFT", help: "1 while left is held, else 0." },
    BuiltinValue { name: "RIGHT", help: "1 while right is held, else 0." },
    BuiltinValue { name: "MEMORY", help: "The words of spare memory that `#memory` asks for." },
    BuiltinValue { name: "WIDTH", help: "The screen's width in pixels." },
    BuiltinValue { name: "HEIGHT", help: "The screen's height in pixels." },
    BuiltinValue { name: "TICKRATE", help: "Ticks a second." },
    BuiltinValue { name: "DELTA", help: "The milliseconds that this tick stands for." },
];

pub(crate) fn builtin_function(name: &str) -> Option<&'static BuiltinFunction> {
    BUILTIN_FUNCTIONS.iter().find(|function| function.name == name)
}

/// The address of one of [`BUILTIN_VALUES`].
pub(crate) fn builtin_cell(name: &str) -> Option<i32> {
    BUILTIN_VALUES.iter().position(|value| value.name == name).map(|cell| cell as i32)
}
