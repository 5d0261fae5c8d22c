//! A map that the editor opens is saved as one that opens again, and is then saved as it is.

#![no_main]

use cartwheel_fuzz::accepted;
use cartwheel_source::SourceFile;
use cartwheel_tiled::{CsvMap, Map};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let file = SourceFile::decode("a", data);
    if let Some(csv) = accepted(CsvMap::read(&file)) {
        assert_eq!(csv.to_text(), file.text());
    }
    if let Some(map) = accepted(Map::read(&file)) {
        let saved = map.to_text();
        let again = Map::read(&SourceFile::new("a", saved.as_str())).expect("a saved map opens");
        assert_eq!(again.to_text(), saved);
    }
});
