//! Each label with the data that follows it, so that a game can save it by name.

use std::ops::Range;

use cartwheel_machine::SavedVariable;

#[derive(Default)]
pub(super) struct Labels(Vec<(String, Range<usize>)>);

impl Labels {
    pub fn begin(&mut self, name: &str, address: usize) {
        self.0.push((name.to_owned(), address..address));
    }

    /// Gives bytes to the last label, if nothing else lies between.
    pub fn note_data(&mut self, bytes: Range<usize>) {
        if let Some((_, data)) = self.0.last_mut().filter(|(_, data)| data.end == bytes.start) {
            data.end = bytes.end;
        }
    }

    pub fn into_variables(self) -> Vec<SavedVariable> {
        self.0.into_iter().map(|(name, data)| SavedVariable::new(name, data.start as u32, data.len() as u32)).collect()
    }
}
