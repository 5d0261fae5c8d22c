use cartwheel_cartridge::MachineKind;
use cartwheel_pack::{OutputFormat, assemble, disassemble, new_project, unpack};

use crate::*;

/// Checks that a cartridge unpacks to a project that packs to the same bytes.
#[track_caller]
fn assert_comes_back(bytes: &[u8]) {
    let scratch = Folder::new().with("a.cart.png", bytes);
    unpack(&Origin::Path(scratch.root().join("a.cart.png")), &scratch.beside("copy")).unwrap();
    assert!(pack_path(&scratch.beside("copy")).bytes == bytes);
}

#[test]
fn every_new_project_shows_something_and_comes_back() {
    for machine in MachineKind::ALL {
        let folder = Folder::new();
        new_project(&folder.root(), machine).unwrap();
        let packed = folder.pack();
        assert_eq!((packed.cartridge.info().title.as_str(), packed.warnings.to_string()), ("game", String::new()));
        assert!(folder.pack().bytes == packed.bytes);
        assert_comes_back(&packed.bytes);
        let picture = folder.boot().picture(5);
        assert!(picture.pixels().any(|pixel| *pixel != picture[(0, 0)]), "{machine}");
        assert!(new_project(&folder.root(), machine).unwrap_err().to_string().contains("not empty"));
    }
}

#[test]
fn a_project_without_a_title_and_a_bare_file_come_back() {
    assert_comes_back(&Folder::project("ibniz", "a.ib", "^", "# no title").pack().bytes);
    let folder = Folder::new()
        .with("My Game.g1", "#memory 64\n@40 file raw \"data/a.bin\"\nstart:\nlog $40")
        .with("data/a.bin", [7])
        .with("rom.bp", [0, 0, 0, 0, 8, 0, 0, 0, 1]);
    assert_comes_back(&pack_path(&folder.root().join("My Game.g1")).bytes);
    assert_comes_back(&pack_path(&folder.root().join("rom.bp")).bytes);
}

#[test]
fn files_outside_need_the_flag_and_come_back_inside() {
    let folder = Folder::project("g1", "main.g1", "#include \"../lib.g1\"", "[assets]\na = '../a.bin'")
        .with("../lib.g1", "start:\nlog $a")
        .with("../a.bin", [7]);
    assert_mentions(&folder.errors(), &["../a.bin", "--allow-outside"]);
    let options = OpenOptions { allow_outside: true, ..OpenOptions::default() };
    assert_comes_back(&pack(&folder.origin(), &options).unwrap().bytes);

    let absolute = format!("[assets]\na = '{}'", folder.beside("a.bin").display());
    let other = Folder::project("g1", "main.g1", "", &absolute);
    assert_mentions(&other.errors(), &["--allow-outside"]);
    assert_comes_back(&pack(&other.origin(), &options).unwrap().bytes);
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_out() {
    let folder = Folder::project("g1", "main.g1", "", "[assets]\na = 'link/a.bin'").with("../a.bin", [7]);
    std::os::unix::fs::symlink("..", folder.root().join("link")).unwrap();
    assert_mentions(&folder.errors(), &["--allow-outside"]);
}

#[test]
fn a_cartridge_holds_only_what_was_read_and_knows_its_source() {
    let folder = Folder::project("g1", "src/main.g1", "start:\nlog 1", "").with("diary.txt", "private");
    unpack(&folder.cartridge(), &folder.beside("copy")).unwrap();
    assert_eq!(fs::read_dir(folder.beside("copy")).unwrap().count(), 2);
    assert_eq!(open(&folder.cartridge(), &OpenOptions::default()).unwrap().sources, folder.open().sources);
    assert_eq!(Origin::Path(folder.root().join("src/main.g1")).project_folder(), Some(&*folder.root()));
}

#[test]
fn a_disassembly_assembles_to_the_same_program() {
    for (machine, name) in [(MachineKind::G1, "again.g1"), (MachineKind::Bpf, "again.asm")] {
        let folder = Folder::new();
        new_project(&folder.root(), machine).unwrap();
        let again = Folder::new().with(name, disassemble(&folder.open().cartridge).unwrap());
        let file = |path| assemble(&Origin::Path(path), &OpenOptions::default(), OutputFormat::G1b).unwrap().bytes;
        assert!(file(folder.root()) == file(again.root().join(name)), "{machine}");
    }
}
