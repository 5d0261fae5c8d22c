//! The draft file: TOML, so that a person who comes looking can find their text.
//!
//! Version 1 is named `KEY.toml` and has `text`. Version 2 is named `KEY.WINDOW.NUMBER.toml`, and has `base64` in
//! place of `text` if the contents are not UTF-8.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use cartwheel_source::{decode_text, read_file};
use serde::{Deserialize, Serialize};

use super::{Fingerprint, Recovered};

const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    /// Only for a person to read.
    file: String,
    base: String,
    text: Option<String>,
    base64: Option<String>,
}

pub fn encode(file: &str, bytes: &[u8], base: &Fingerprint) -> String {
    let text = str::from_utf8(bytes).ok().map(str::to_owned);
    let base64 = text.is_none().then(|| BASE64_STANDARD.encode(bytes));
    let stored = Stored { version: VERSION, file: file.to_owned(), base: base.0.clone(), text, base64 };
    toml::to_string(&stored).expect("a draft is a number and strings")
}

/// `None` for a file that is damaged or a later release's, which is then left alone.
pub fn read(path: &Path) -> Option<Recovered> {
    let stored: Stored = toml::from_str(&decode_text(&read_file(path).ok()?)).ok()?;
    if !(1..=VERSION).contains(&stored.version) {
        return None;
    }

    let bytes = match stored.text {
        Some(text) => text.into_bytes(),
        None => BASE64_STANDARD.decode(stored.base64?).ok()?,
    };
    Some(Recovered { bytes, base: Fingerprint(stored.base) })
}
