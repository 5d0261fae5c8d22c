//! Save states go by a program's hash, so every source of release 0.1 must keep building to the same program.
//!
//! `programs.txt` has the hash that the release gave each source, and the source's path from the repository's root.
//! The templates here are copies of the released ones, which people's projects began as.

use std::path::Path;

use cartwheel_pack::{OpenOptions, Origin, open};

fn hash_of(source: &Path) -> String {
    // The fuzzer supplies this file to the seeds that include it.
    let overrides = [(source.with_file_name("a"), Vec::new())].into();
    let options = OpenOptions { overrides, ..OpenOptions::default() };
    let opened =
        open(&Origin::Path(source.to_owned()), &options).unwrap_or_else(|failed| panic!("{}", failed.diagnostics));
    opened.cartridge.id().iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn every_released_source_builds_to_the_same_program() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut changed = Vec::new();
    for line in include_str!("programs.txt").lines() {
        let (released, source) = line.split_once(' ').expect("a hash and a path");
        let now = hash_of(&root.join(source));
        if now != released {
            changed.push(format!("{now} {source}"));
        }
    }
    assert!(changed.is_empty(), "these now build to other programs:\n{}", changed.join("\n"));
}
