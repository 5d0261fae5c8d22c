//! The memory that is being assembled, and what lies where in it.

use cartwheel_assembler::{Context, Outcome, Region, Span};

use crate::MEMORY_BYTES;

/// How often `#org` and `#align` may start a region.
const MOST_REGIONS: usize = 1 << 18;
/// The names in a memory map are cut to this many characters.
const NAME_LENGTH: usize = 64;

/// What follows one `#org` or `#align`.
struct Stretch {
    start: usize,
    end: usize,
    /// Its first label.
    name: Option<String>,
    at: Span,
}

impl Stretch {
    fn name(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("data at {:06X}", self.start))
    }
}

#[derive(Default)]
pub(super) struct Image {
    bytes: Vec<u8>,
    /// The last is being filled.
    stretches: Vec<Stretch>,
    end: usize,
    filled: usize,
}

impl Image {
    pub fn new(header_bytes: usize) -> Self {
        let stretch = |start, name| Stretch { start, end: header_bytes, name, at: Span::default() };
        let stretches = vec![stretch(0, Some("header".to_owned())), stretch(header_bytes, None)];
        Self { bytes: vec![0; header_bytes], stretches, end: header_bytes, filled: 0 }
    }

    pub fn set_header(&mut self, header: &[u8]) {
        self.bytes[..header.len()].copy_from_slice(header);
    }

    /// Where the next byte goes.
    pub fn address(&self) -> usize {
        self.stretches.last().map_or(0, |stretch| stretch.end)
    }

    /// The address after the highest that is taken.
    pub fn end(&self) -> usize {
        self.end
    }

    pub fn offer_name(&mut self, name: &str) {
        if let Some(stretch) = self.stretches.last_mut() {
            stretch.name.get_or_insert_with(|| name.chars().take(NAME_LENGTH).collect());
        }
    }

    /// The name of what lies highest.
    pub fn last_name(&self) -> String {
        let taken = self.stretches.iter().filter(|stretch| stretch.end > stretch.start);
        taken.max_by_key(|stretch| stretch.end).map(|stretch| format!("`{}`", stretch.name())).unwrap_or_default()
    }

    pub fn begin_region(&mut self, start: usize, name: Option<String>, at: Span) -> Outcome {
        self.stretches.pop_if(|stretch| stretch.start == stretch.end);
        if self.stretches.len() == MOST_REGIONS {
            return Err(at.error(format!("this is past the limit of {MOST_REGIONS} regions")).fatal());
        }
        self.stretches.push(Stretch { start, end: start, name, at });
        Ok(())
    }

    /// Takes `count` bytes and leaves them 0.
    pub fn reserve(&mut self, count: usize, at: Span) -> Outcome {
        let end = self.address() + count;
        self.filled += count;
        if end.max(self.filled) > MEMORY_BYTES {
            return Err(at.error("the program does not fit into BytePusher's 16 MiB of memory").fatal());
        }
        self.stretches.last_mut().expect("there is always a stretch").end = end;
        self.end = self.end.max(end);
        Ok(())
    }

    pub fn put(&mut self, bytes: &[u8], at: Span) -> Outcome {
        let start = self.address();
        self.reserve(bytes.len(), at)?;
        self.bytes.resize(self.bytes.len().max(start + bytes.len()), 0);
        self.bytes[start..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }

    /// Adds a whole region that the source does not spell out.
    pub fn append(&mut self, start: usize, name: &str, bytes: &[u8]) -> Outcome {
        self.begin_region(start, Some(name.to_owned()), Span::default())?;
        self.put(bytes, Span::default()).map_err(|problem| problem.help(format!("there is no room for the {name}")))
    }

    fn in_order(&self) -> Vec<&Stretch> {
        let mut taken: Vec<&Stretch> = self.stretches.iter().filter(|stretch| stretch.end > stretch.start).collect();
        taken.sort_by_key(|stretch| stretch.start);
        taken
    }

    pub fn check_overlaps(&self, context: &mut Context) {
        let mut highest: Option<&Stretch> = None;
        for stretch in self.in_order() {
            if let Some(under) = highest.filter(|under| under.end > stretch.start) {
                let message = format!("`{}` overlaps `{}` at {:#08X}", stretch.name(), under.name(), stretch.start);
                let (first, second) = (under.at, stretch.at);
                context.complain(match (first == Span::default(), second == Span::default()) {
                    (true, _) => second.error(message),
                    (_, true) => first.error(message),
                    _ => second.error(message).also_at(first, "the other starts here"),
                });
            }
            highest = highest.filter(|under| under.end > stretch.end).or(Some(stretch));
        }
    }

    /// The bytes without trailing zeros, and the memory map.
    pub fn finish(mut self) -> (Vec<u8>, Vec<Region>) {
        let mut map: Vec<Region> = Vec::new();
        for stretch in self.in_order() {
            match map.last_mut() {
                Some(before) if stretch.name.is_none() && before.start > 0 => {
                    before.length = stretch.end - before.start
                }
                _ => {
                    map.push(Region { name: stretch.name(), start: stretch.start, length: stretch.end - stretch.start })
                }
            }
        }
        self.bytes.truncate(self.bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        (self.bytes, map)
    }
}
