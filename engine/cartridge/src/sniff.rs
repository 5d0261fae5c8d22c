//! Telling a format by content, only where that is certain.

use cartwheel_source::decode_text;

use crate::Format;
use crate::table::TABLE;

/// The first bytes of a file.
pub struct Start<'a> {
    bytes: &'a [u8],
    /// `None` if they are not text.
    text: Option<String>,
}

/// Whether a file's start has no control code that text would not have.
pub fn is_text(start: &[u8]) -> bool {
    let text = decode_text(&start[..start.len().min(Format::START_BYTES)]);
    !text.contains(|c| matches!(c, '\0'..='\x08' | '\x0e'..='\x19'))
}

pub fn by_start(bytes: &[u8]) -> Option<Format> {
    let start = Start { bytes, text: is_text(bytes).then(|| decode_text(bytes)) };
    TABLE.iter().find_map(|row| (row.recognise_start)(&start))
}

pub fn ibniz(start: &Start) -> Option<Format> {
    let mut lines = start.text.as_ref()?.lines().map(str::trim);
    lines.any(|line| line.starts_with("\\#file") || line.starts_with("\\#dialect")).then_some(Format::Ibniz)
}

pub fn g1(start: &Start) -> Option<Format> {
    let Some(text) = &start.text else { return is_g1b(start.bytes).then_some(Format::G1Binary) };
    let has_json_keys = ["\"meta\"", "\"instructions\""].iter().all(|key| text.contains(key));
    if text.trim_start().starts_with('{') && has_json_keys {
        return Some(Format::G1Json);
    }
    assembly(text).filter(|&format| format == Format::G1Source)
}

pub fn bpf(start: &Start) -> Option<Format> {
    assembly(start.text.as_ref()?).filter(|&format| format == Format::BpfSource)
}

/// The mark, then sizes that are not 0, entry points among the instructions, and a first opcode.
fn is_g1b(start: &[u8]) -> bool {
    let Some(header) = start.strip_prefix(b"g1").filter(|header| header.len() > 22) else { return false };
    let word = |at: usize| i32::from_be_bytes(std::array::from_fn(|byte| header[at + byte]));
    let (memory, entry_points, count) = (word(0), [word(10), word(14)], word(18));
    memory > 0
        && header[4..10].chunks(2).all(|size| size != [0, 0])
        && entry_points.iter().all(|entry| (-1..=count).contains(entry))
        && usize::from(header[22]) < cartwheel_g1::MNEMONICS.len()
}

/// g1 or BPF, where most statements are one's instructions and none is the other's.
fn assembly(text: &str) -> Option<Format> {
    const G1_MARKS: [&str; 6] = ["start:", "tick:", "#width", "#height", "#memory", "#tickrate"];
    let is_in = |word: &str, known: &[&str]| known.iter().any(|known| known.eq_ignore_ascii_case(word));
    let (mut g1_marks, mut g1, mut bpf, mut others) = (0, 0, 0, 0);
    for line in text.lines() {
        let mut words = line.split(';').next().unwrap_or_default().split_whitespace().peekable();
        g1_marks += usize::from(words.peek().is_some_and(|word| is_in(word, &G1_MARKS)));
        match words.find(|word| !word.ends_with(':')) {
            // `end` is a word of both.
            Some(word) if word.starts_with(['#', '@']) || word.eq_ignore_ascii_case("end") => {}
            Some(word) if is_in(word, &cartwheel_g1::MNEMONICS) => g1 += 1,
            Some(word) if is_in(word, &cartwheel_bpf::MNEMONICS) => bpf += 1,
            Some(_) => others += 1,
            None => {}
        }
    }
    if bpf == 0 && g1 > 0 && (g1_marks > 1 || (g1_marks == 1 && g1 > others)) {
        Some(Format::G1Source)
    } else {
        (g1 + g1_marks == 0 && bpf > others).then_some(Format::BpfSource)
    }
}
