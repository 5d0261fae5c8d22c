//! What an editor's status line shows.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Which meaning `=` and `a` have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// As in releases 1.1 and 1.18, for which people's programs were written.
    #[default]
    Released,
    /// As in the machine's document; chosen by the line `\#dialect manual`.
    Manual,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Released => "released",
            Self::Manual => "manual",
        })
    }
}

/// What a pass of the picture's code starts with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum VideoMode {
    /// Three words: time, y and x.
    #[default]
    Tyx,
    /// One word, `TTTT.YYXX`.
    T,
}

impl fmt::Display for VideoMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Tyx => "TYX",
            Self::T => "T",
        })
    }
}

/// A summary of a running program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    /// T, in frames.
    pub time: u32,
    /// The video mode.
    pub video_mode: VideoMode,
    /// The words that a pass of the picture's code leaves on the stack. One a pixel is the norm.
    pub stack_balance: i32,
    /// Whether the program makes sound.
    pub sound_on: bool,
    /// The dialect.
    pub dialect: Dialect,
}

/// Shows a word as programs write it, such as `0001.8000`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixed(pub i32);

impl fmt::Display for Fixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}.{:04X}", self.0 as u32 >> 16, self.0 & 0xFFFF)
    }
}
