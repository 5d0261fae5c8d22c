//! The types of asset and their options, as data for the manifest's reader and for editors.

use std::fmt;
use std::path::Path;

/// Those of [`Medium::Sound`]'s files that hold notes.
pub const MIDI_EXTENSIONS: [&str; 3] = ["mid", "midi", "rmi"];

/// One way in which a machine takes a file.
#[derive(Debug, PartialEq, Eq)]
pub struct AssetType {
    /// The value of `type` in a manifest.
    pub name: &'static str,
    /// What the program gets, in a sentence.
    pub help: &'static str,
    /// What it is made from. The first type of a machine that takes a file is that file's default.
    pub medium: Medium,
    /// The options that it has.
    pub options: &'static [AssetOption],
}

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A picture or an animation.
    Image,
    /// A recording, or MIDI.
    Sound,
    /// CSV, or a map or a tileset from Tiled.
    TileMap,
    /// Anything.
    Bytes,
}

impl Medium {
    /// The extensions of its files; none for [`Self::Bytes`].
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Image => &["png", "jpg", "jpeg", "gif", "bmp", "apng", "webp", "tga", "qoi", "aseprite", "ase"],
            Self::Sound => &["wav", "wave", "ogg", "oga", "mp3", "flac", "aiff", "aif", "mid", "midi", "rmi"],
            Self::TileMap => &["csv", "tsv", "json", "tmj", "tmx", "tsx", "tsj"],
            Self::Bytes => &[],
        }
    }

    /// What a file's extension says that it holds.
    pub fn of(path: impl AsRef<Path>) -> Self {
        let extension = path.as_ref().extension().unwrap_or_default();
        [Self::Image, Self::Sound, Self::TileMap]
            .into_iter()
            .find(|medium| medium.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known)))
            .unwrap_or(Self::Bytes)
    }
}

/// A key in an asset's table. Every one may be left out.
#[derive(Debug, PartialEq, Eq)]
pub struct AssetOption {
    /// The key.
    pub name: &'static str,
    /// What it does, and what holds without it.
    pub help: &'static str,
    /// The values that it takes.
    pub shape: OptionShape,
}

/// The values that an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionShape {
    /// [`OptionValue::Flag`].
    Flag,
    /// An [`OptionValue::Number`] from the first to the second.
    Number(u32, u32),
    /// One of these [`OptionValue::Number`]s.
    OneOf(&'static [u32]),
    /// An [`OptionValue::Pair`], each from the first to the second.
    Pair(u32, u32),
    /// [`OptionValue::Colour`].
    Colour,
    /// One of these [`OptionValue::Text`]s.
    Choice(&'static [&'static str]),
    /// Any [`OptionValue::Text`].
    Text,
}

/// The value of an option.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OptionValue {
    /// `true` or `false`.
    Flag(bool),
    /// A whole number.
    Number(u32),
    /// `[x, y]` or `[width, height]`.
    Pair(u32, u32),
    /// `"#rrggbb"`.
    Colour([u8; 3]),
    /// A string.
    Text(String),
}

impl OptionShape {
    /// The value, if it has this shape.
    pub(crate) fn read(self, value: &toml_edit::Value) -> Option<OptionValue> {
        let number = |value: &toml_edit::Value| u32::try_from(value.as_integer()?).ok();
        let within = |value, least, most| number(value).filter(|number| (least..=most).contains(number));
        Some(match self {
            Self::Flag => OptionValue::Flag(value.as_bool()?),
            Self::Number(least, most) => OptionValue::Number(within(value, least, most)?),
            Self::OneOf(numbers) => OptionValue::Number(number(value).filter(|number| numbers.contains(number))?),
            Self::Pair(least, most) => {
                let pair = value.as_array().filter(|array| array.len() == 2)?;
                OptionValue::Pair(within(pair.get(0)?, least, most)?, within(pair.get(1)?, least, most)?)
            }
            Self::Colour => {
                let digits = value.as_str()?.strip_prefix('#').filter(|digits| digits.len() == 6)?;
                let [_, colour @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
                OptionValue::Colour(colour)
            }
            Self::Choice(words) => {
                let word = value.as_str()?;
                OptionValue::Text((*words.iter().find(|known| known.eq_ignore_ascii_case(word))?).to_owned())
            }
            Self::Text => OptionValue::Text(value.as_str()?.to_owned()),
        })
    }
}

/// Completes "must be ...".
impl fmt::Display for OptionShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag => write!(f, "true or false"),
            Self::Number(least, most) => write!(f, "a whole number from {least} to {most}"),
            Self::OneOf(numbers) => write!(f, "one of {numbers:?}"),
            Self::Pair(least, most) => write!(f, "two numbers from {least} to {most}, such as [8, 8]"),
            Self::Colour => write!(f, "a colour, such as \"#ff00ff\""),
            Self::Choice(words) => write!(f, "one of {words:?}"),
            Self::Text => write!(f, "text in quotes"),
        }
    }
}

impl From<&OptionValue> for toml_edit::Value {
    fn from(value: &OptionValue) -> Self {
        match *value {
            OptionValue::Flag(flag) => flag.into(),
            OptionValue::Number(number) => i64::from(number).into(),
            OptionValue::Pair(first, second) => [first, second].into_iter().map(i64::from).collect(),
            OptionValue::Colour([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}").into(),
            OptionValue::Text(ref text) => text.into(),
        }
    }
}
