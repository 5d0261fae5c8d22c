//! Scanning and searching a library of 5,000 cartridges.

use std::sync::{Arc, LazyLock};

use cartwheel_cartridge::MachineKind;
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_player::History;
use cartwheel_player::library::{Query, scan};

const CARTRIDGES: usize = 5000;

/// Kept under the build folder, so that the window can be measured on it too.
static FOLDER: LazyLock<std::path::PathBuf> = LazyLock::new(|| {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("library/cartridges");
    std::fs::create_dir_all(&folder).unwrap();
    let packed = MachineKind::ALL.map(|machine| {
        let project = tempfile::tempdir().unwrap();
        cartwheel_pack::new_project(project.path(), machine).unwrap();
        cartwheel_pack::pack(&Origin::Path(project.path().into()), &OpenOptions::default()).unwrap().bytes
    });
    for (number, bytes) in packed.iter().cycle().take(CARTRIDGES).enumerate() {
        std::fs::write(folder.join(format!("{number}.cart.png")), bytes).unwrap();
    }
    folder
});

#[divan::bench(sample_count = 5)]
fn scan_all(bencher: divan::Bencher) {
    let places = [FOLDER.clone()];
    bencher.bench(|| assert_eq!(scan(&[], &places).len(), CARTRIDGES));
}

#[divan::bench(sample_count = 20)]
fn search_and_sort(bencher: divan::Bencher) {
    let entries: Vec<_> = scan(&[], std::slice::from_ref(&FOLDER)).into_iter().map(Arc::new).collect();
    let query = Query { text: "e".into(), ..Query::default() };
    bencher.bench(|| query.run(&entries, &History::default()));
}

fn main() {
    divan::main();
}
