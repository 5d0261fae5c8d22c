//! Telling whether a file in a scanned folder is meant for Cartwheel.
//!
//! Extensions of our own are believed, so that such a file is shown as broken if it is. Those that other programs use
//! too (`.png`, `.json`, `.asm`, `.bp`) go by the file's start, and more is read only if that looks like ours.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use cartwheel_cartridge::{Format, is_program_path};
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_source::{decode_text, read_file};

/// Whether a file of this name is worth a look.
pub(super) fn may_be_ours(path: &Path) -> bool {
    is_program_path(path) || has_extension(path, "png")
}

/// Whether the library lists this file when it finds it in a folder.
pub fn is_ours(path: &Path) -> bool {
    if has_extension(path, "png") {
        return is_cartridge(path);
    }

    let Some(format) = Format::from_extension(path) else { return false };
    let start = || read_start(path).unwrap_or_default();
    match format {
        Format::G1Json => is_g1_json(path, &decode_text(&start())),
        Format::BpfSource => is_assembly(path, &start()),
        // Android's build files are text, which a memory image is not.
        Format::BytePusherRom if has_extension(path, "bp") => start().contains(&0),
        _ => true,
    }
}

/// Whether a file is a cartridge or is named as one, as `game.cart.png` and a browser's `game.cart (1).png` are.
pub fn is_cartridge(path: &Path) -> bool {
    has_extension(path, "png") && (without_cart(path).is_some() || has_description(path).unwrap_or(false))
}

/// The file's stem without its `.cart`, if it has that at its end or before a copy's number.
pub(super) fn without_cart(path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_string_lossy();
    let at = stem.to_ascii_lowercase().rfind(".cart")?;
    let (name, rest) = (&stem[..at], &stem[at + ".cart".len()..]);

    let is_number = rest.chars().all(|c| c.is_ascii_digit() || " ()-_".contains(c));
    is_number.then(|| format!("{name}{rest}"))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn open_regular(path: &Path) -> io::Result<File> {
    // Even opening a pipe could wait for ever.
    if path.metadata()?.is_file() { File::open(path) } else { Err(io::ErrorKind::InvalidInput.into()) }
}

fn read_start(path: &Path) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    open_regular(path)?.take(Format::START_BYTES as u64).read_to_end(&mut start)?;
    Ok(start)
}

/// Whether a PNG has a cartridge's first chunk, which stands before the pixels.
fn has_description(path: &Path) -> io::Result<bool> {
    const SIGNATURE_BYTES: i64 = 8;
    const CRC_BYTES: i64 = 4;
    const MOST_CHUNKS: usize = 32;

    let mut file = BufReader::with_capacity(512, open_regular(path)?);
    file.seek_relative(SIGNATURE_BYTES)?;

    for _ in 0..MOST_CHUNKS {
        let (mut length, mut name) = ([0; 4], [0; 4]);
        file.read_exact(&mut length)?;
        file.read_exact(&mut name)?;
        match &name {
            b"cwIn" => return Ok(true),
            b"IDAT" => break,
            _ => file.seek_relative(i64::from(u32::from_be_bytes(length)) + CRC_BYTES)?,
        }
    }
    Ok(false)
}

fn is_g1_json(path: &Path, start: &str) -> bool {
    let compact = |text: &str| text.split_whitespace().collect::<String>();
    let start = compact(start);
    if has_g1_instructions(&start) {
        return true;
    }

    // A tool that sorts the keys puts a program's data first, which can be long.
    start.starts_with(r#"{"data":[["#)
        && read_file(path).is_ok_and(|whole| has_g1_instructions(&compact(&decode_text(&whole))))
}

/// Whether JSON without blanks has a list like `[["mov",[`, or else g1's own setting beside its instructions.
fn has_g1_instructions(json: &str) -> bool {
    let Some((_, list)) = json.split_once(r#""instructions":["#).filter(|_| json.starts_with('{')) else {
        return false;
    };
    let after_mnemonic = list.strip_prefix(r#"[""#).map(|rest| rest.trim_start_matches(char::is_alphabetic));
    after_mnemonic.is_some_and(|rest| rest.starts_with(r#"",["#)) || json.contains(r#""tickrate":"#)
}

fn is_assembly(path: &Path, start: &[u8]) -> bool {
    let by_content = |text: &[u8]| Format::from_start(Path::new(""), text);
    let text = decode_text(start);
    let lines = || text.lines().map(str::trim);

    let declares_registers = lines().any(|line| line.starts_with("#var ") || line.starts_with("#array "));
    if declares_registers || by_content(start) == Some(Format::BpfSource) {
        return true;
    }

    // Macros can hide every instruction, and g1 shares `mov` and `add` with real processors. Assembling settles it.
    let is_hint = |line: &str| line.starts_with('#') || by_content(line.as_bytes()) == Some(Format::BpfSource);
    (by_content(start).is_some() || lines().any(is_hint))
        && cartwheel_pack::open(&Origin::Path(path.to_owned()), &OpenOptions::default()).is_ok()
}
