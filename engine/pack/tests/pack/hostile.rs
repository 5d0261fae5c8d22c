use cartwheel_cartridge::{Cartridge, CartridgeParts, Info, MachineKind};
use cartwheel_pack::unpack;
use cartwheel_source::MemoryFiles;

use crate::*;

/// A folder with a cartridge whose project has files of these names.
fn cartridge_naming(names: &[&str]) -> (Folder, Origin) {
    let cartridge = Cartridge::new(Info::new(MachineKind::Ibniz, "x"), Vec::new());
    let project = MemoryFiles(names.iter().map(|&name| (name.to_owned(), vec![1])).collect());
    let picture = png(&gradient(1, 1));
    let parts = CartridgeParts { cartridge: &cartridge, picture: &picture, label: &picture, project: &project };
    let folder = Folder::new().with("a.cart.png", parts.encode().unwrap());
    let origin = Origin::Path(folder.root().join("a.cart.png"));
    (folder, origin)
}

#[test]
fn unpacking_writes_nothing_outside_and_nothing_at_all_on_failure() {
    for names in [&["a", "../escaped"][..], &["b/../../escaped"], &["..\\escaped"], &[".git/config"], &["a", "a/b"]] {
        let (folder, origin) = cartridge_naming(names);
        assert!(unpack(&origin, &folder.beside("copy")).is_err(), "{names:?}");
        assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1, "{names:?}");
    }
}

#[test]
fn unpacking_never_replaces_work() {
    let (folder, origin) = cartridge_naming(&["a.cart.png"]);
    assert_mentions(&unpack(&origin, &folder.root()).unwrap_err().to_string(), &["not empty"]);
    assert!(open(&origin, &OpenOptions::default()).is_ok());
}

fn mutate(random: &mut fastrand::Rng, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..4) {
        // Headers are where the sizes are.
        let at = random.usize(..bytes.len().min(if random.clone().bool() { 48 } else { usize::MAX }));
        match random.u8(..4) {
            0 => bytes.truncate(at + 1),
            1 => bytes[at] = random.choice([0, 1, 127, 255]).unwrap(),
            2 => bytes.insert(at, random.choice(*b"0-9,[]\"\n").unwrap()),
            _ => bytes[at] = random.u8(..),
        }
    }
    bytes
}

#[test]
fn a_damaged_asset_or_manifest_gives_a_result_or_a_message() {
    let tiled = br#"{"layers":[{"type":"tilelayer","width":1,"height":2,"data":"AQAAAAIAAAA="}]}"#.to_vec();
    let sheet = "type = 'sprites'\nframe = [2, 3]\nmargin = 1\nspacing = 2\nkey = '#ff00ff'";
    let mut random = fastrand::Rng::with_seed(3);
    let mut built = 0;
    let plain = [
        ("ibniz", "a.ib", "a.wav", sine_wav(50.0, 1000), "rate = 1000\nbits = 3"),
        ("ibniz", "a.ib", "a.png", png(&gradient(5, 3)), "size = [3, 9]\nbits = 3\nfit = 'cover'"),
        ("g1", "a.g1", "a.png", png(&gradient(9, 9)), sheet),
        ("g1", "a.g1", "a.csv", b"1,2\n3,4\n".to_vec(), ""),
        ("g1", "a.g1", "a.json", tiled, ""),
        ("bpf", "a.asm", "a.png", png(&gradient(9, 9)), "at = [246, 246]"),
    ];
    let samples = plain.map(|sample| (sample, true)).into_iter();
    for (sample, harms_manifest) in samples.chain(importers::samples().into_iter().map(|sample| (sample, false))) {
        let (machine, entry, file, bytes, options) = sample;
        let folder = Folder::project(machine, entry, "", &format!("[assets.a]\nfile = '{file}'\n{options}"));
        let folder = folder.with(file, bytes);
        for name in [file, "cartridge.toml"][..1 + usize::from(harms_manifest)].repeat(150) {
            let path = folder.root().join(name);
            let overrides = [(path.clone(), mutate(&mut random, &fs::read(path).unwrap()))].into();
            let options = OpenOptions { overrides, ..OpenOptions::default() };
            match open(&folder.origin(), &options) {
                Ok(_) => built += usize::from(preview_asset(&folder.origin(), &options, "a").is_ok()),
                Err(failed) => assert!(failed.diagnostics.to_string().contains("error")),
            }
        }
    }
    assert!(built > 50, "{built}");
}
