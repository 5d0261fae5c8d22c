//! The memory and the one instruction that works on it.

use std::ops::Range;
use std::sync::Arc;

use cartwheel_machine::{StateError, StateReader, StateWriter};

/// The size of memory, and so of the largest program.
pub const MEMORY_BYTES: usize = 1 << 24;
/// An instruction is three addresses of three bytes.
pub(crate) const INSTRUCTION_BYTES: usize = 9;

/// An instruction at the last address reads eight bytes past it, which are always 0.
const PADDED_BYTES: usize = MEMORY_BYTES + INSTRUCTION_BYTES - 1;
const PAGE_BYTES: usize = 4096;
const PAGES: usize = MEMORY_BYTES / PAGE_BYTES;

/// Memory that knows which of its pages were written, so that a state need hold only those.
pub(crate) struct Memory {
    bytes: Box<[u8; PADDED_BYTES]>,
    written: Box<[bool; PAGES]>,
    program: Arc<[u8]>,
}

/// The written pages of a state, checked but not yet restored.
pub(crate) struct SavedPages<'a>(Vec<(usize, &'a [u8])>);

impl Memory {
    /// `program` must be no longer than [`MEMORY_BYTES`].
    pub fn new(program: &[u8]) -> Self {
        // A zeroed vector takes real memory only where it is written.
        let mut bytes: Box<[u8; PADDED_BYTES]> = vec![0; PADDED_BYTES].try_into().expect("the length is the array's");
        bytes[..program.len()].copy_from_slice(program);
        Self { bytes, written: Box::new([false; PAGES]), program: program.into() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..MEMORY_BYTES]
    }

    /// Everything up to the last byte that is not 0.
    pub fn used(&self) -> &[u8] {
        let written = self.written_pages().last().map_or(0, |page| page_range(page).end);
        let bytes = &self.bytes[..written.max(self.program.len())];
        &bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
    }

    /// The big-endian 24-bit address stored at `at`.
    #[inline]
    pub fn address(&self, at: usize) -> usize {
        usize::from(self.bytes[at]) << 16 | usize::from(self.bytes[at + 1]) << 8 | usize::from(self.bytes[at + 2])
    }

    #[inline]
    pub fn write(&mut self, address: usize, value: u8) {
        self.bytes[address] = value;
        self.written[address / PAGE_BYTES] = true;
    }

    /// Executes the instruction at `pc` and gives the address of the next.
    #[inline]
    pub fn execute(&mut self, pc: usize) -> usize {
        self.write(self.address(pc + 3), self.bytes[self.address(pc)]);
        // Read after the copy, which may have changed it.
        self.address(pc + 6)
    }

    /// Executes `count` instructions from `pc` and gives the address of the next.
    pub fn interpret(&mut self, pc: usize, count: u32) -> usize {
        (0..count).fold(pc % MEMORY_BYTES, |pc, _| self.execute(pc))
    }

    fn written_pages(&self) -> impl Iterator<Item = usize> {
        (0..PAGES).filter(|&page| self.written[page])
    }

    pub fn save(&self, writer: &mut StateWriter) {
        let pages: Vec<usize> = self.written_pages().collect();
        let flags: Vec<u8> = self
            .written
            .chunks(8)
            .map(|eight| eight.iter().fold(0, |bits, &flag| bits << 1 | u8::from(flag)))
            .collect();
        writer.bytes(&flags);
        pages.into_iter().for_each(|page| writer.bytes(&self.bytes[page_range(page)]));
    }

    pub fn restore(&mut self, saved: SavedPages) {
        for page in 0..PAGES {
            if std::mem::take(&mut self.written[page]) {
                let Range { start, end } = page_range(page);
                let original = self.program.get(start..end.min(self.program.len())).unwrap_or_default();
                self.bytes[start..start + original.len()].copy_from_slice(original);
                self.bytes[start + original.len()..end].fill(0);
            }
        }
        for (page, bytes) in saved.0 {
            self.bytes[page_range(page)].copy_from_slice(bytes);
            self.written[page] = true;
        }
    }
}

impl<'a> SavedPages<'a> {
    pub fn read(reader: &mut StateReader<'a>) -> Result<Self, StateError> {
        let mut exactly = |length: usize| match reader.bytes()? {
            bytes if bytes.len() == length => Ok(bytes),
            _ => Err(StateError::Damaged("its memory has another size")),
        };
        let flags = exactly(PAGES / 8)?;
        let pages = (0..PAGES).filter(|page| flags[page / 8] << (page % 8) & 0x80 != 0);
        pages.map(|page| Ok((page, exactly(PAGE_BYTES)?))).collect::<Result<_, _>>().map(Self)
    }
}

fn page_range(page: usize) -> Range<usize> {
    page * PAGE_BYTES..(page + 1) * PAGE_BYTES
}
