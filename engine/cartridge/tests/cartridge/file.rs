use std::io::Cursor;

use cartwheel_cartridge::{
    Cartridge, CartridgeError, CartridgeFile, CartridgeParts, Info, MachineKind, PadButton, Saving,
    append_to_executable,
};
use cartwheel_machine::{Engine, Input, Progress, SavedVariable};
use cartwheel_source::MemoryFiles;

/// Packed by the first release, from a g1 source that prints 42.
const VERSION_1: &[u8] = include_bytes!("version-1.cart.png");

fn read(bytes: &[u8]) -> Result<(Cartridge, MemoryFiles), CartridgeError> {
    CartridgeFile::new(Cursor::new(bytes))?.contents()
}

/// Each chunk's name and data.
fn chunks(png: &[u8]) -> Vec<([u8; 4], Vec<u8>)> {
    let (mut rest, mut chunks) = (&png[8..], Vec::new());
    while let Some((length, after)) = rest.split_first_chunk() {
        let length = u32::from_be_bytes(*length) as usize;
        chunks.push((after[..4].try_into().unwrap(), after[4..][..length].to_vec()));
        rest = &after[length + 8..];
    }
    chunks
}

/// [`VERSION_1`] with its chunks changed, and their CRCs right.
fn edited(edit: impl FnOnce(&mut Vec<([u8; 4], Vec<u8>)>)) -> Vec<u8> {
    let (mut png, mut chunks) = (VERSION_1[..8].to_vec(), chunks(VERSION_1));
    edit(&mut chunks);
    for (name, data) in chunks {
        let body = [name.as_slice(), &data].concat();
        png.extend(
            [&(data.len() as u32).to_be_bytes(), body.as_slice(), &crc32fast::hash(&body).to_be_bytes()].concat(),
        );
    }
    png
}

fn with_chunk(wanted: &[u8; 4], edit: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    edited(|chunks| edit(&mut chunks.iter_mut().find(|(name, _)| name == wanted).unwrap().1))
}

fn encode(cartridge: &Cartridge, project: &MemoryFiles) -> Result<Vec<u8>, CartridgeError> {
    let picture = edited(|chunks| chunks.retain(|(name, _)| name[0] == b'I'));
    CartridgeParts { cartridge, picture: &picture, label: &picture, project }.encode()
}

#[test]
fn version_1_still_plays() {
    let (cartridge, project) = read(VERSION_1).unwrap();
    assert_eq!((cartridge.info().title.as_str(), cartridge.info().machine), ("Version 1", MachineKind::G1));
    assert_eq!(cartridge.info().pad[&PadButton::RightTrigger], "a");
    assert_eq!(project.0.keys().collect::<Vec<_>>(), ["cartridge.toml", "main.g1"]);
    let mut machine = cartridge.boot(Engine::Fast).unwrap();
    assert_eq!(machine.run(&Input::default(), 100_000), Ok(Progress::FrameDone));
    assert_eq!(machine.take_text(), b"42\n");
}

#[test]
fn what_is_written_is_read_back_also_from_an_executable() {
    for machine in MachineKind::ALL {
        let pad = PadButton::ALL.map(|pad| (pad, machine.spec().buttons[0].to_owned())).into();
        let cartridge = Cartridge::new(Info { pad, ..Info::new(machine, "Zoë \"1\"") }, vec![1, 2, 3]);
        let project = MemoryFiles::default().with("a/b", "text").with("empty", "");
        let bytes = encode(&cartridge, &project).unwrap();
        assert_eq!(read(&bytes).unwrap(), (cartridge.clone(), project.clone()));

        let mut game = Vec::new();
        append_to_executable(&mut b"\x7fELF".as_slice(), &bytes, &mut game).unwrap();
        assert_eq!(read(&game).unwrap(), (cartridge, project));
        assert!(CartridgeFile::new(Cursor::new(game)).unwrap().bytes().unwrap() == bytes);
    }
}

#[test]
fn the_id_follows_machine_and_program_alone() {
    let id = |machine, title, program: &[u8]| Cartridge::new(Info::new(machine, title), program.to_vec()).id();
    assert_eq!(id(MachineKind::Ibniz, "a", b"^"), *blake3::hash(b"ibniz\0^").as_bytes());
    assert_eq!(id(MachineKind::Ibniz, "a", b"^"), id(MachineKind::Ibniz, "b", b"^"));
    assert_ne!(id(MachineKind::Ibniz, "a", b"^"), id(MachineKind::G1, "a", b"^"));
}

#[test]
fn title_and_label_are_read_without_the_program() {
    let bytes = with_chunk(b"cwPg", |data| data.fill(255));
    let mut file = CartridgeFile::new(Cursor::new(bytes)).unwrap();
    assert_eq!(file.info().title, "Version 1");
    assert!(file.label().unwrap().starts_with(b"\x89PNG"));
    assert!(file.contents().unwrap_err().to_string().contains("checksum"));
}

#[test]
fn each_kind_of_harm_has_its_message() {
    let message = |bytes: &[u8]| read(bytes).unwrap_err().to_string();
    assert!(message(&edited(|chunks| chunks.retain(|(name, _)| name[0] == b'I'))).contains("stripped"));
    assert!(message(&edited(|chunks| chunks.retain(|(name, _)| name != b"cwPg"))).contains("stripped"));
    assert!(message(b"\xff\xd8\xff\xe0").contains("not a PNG"));
    assert!(message(&VERSION_1[..VERSION_1.len() - 20]).contains("cut short"));
    assert!(message(&with_chunk(b"cwIn", |data| data[1] = 2)).contains("version 2"));
    assert!(message(&with_chunk(b"cwIn", |data| data.resize(1 << 20, b' '))).contains("64 KiB"));
    let wordy = Cartridge::new(Info::new(MachineKind::G1, &"a".repeat(1 << 16)), Vec::new());
    assert!(encode(&wordy, &MemoryFiles::default()).unwrap_err().to_string().contains("64 KiB"));
}

#[test]
fn an_editor_may_move_the_chunks_and_add_its_own() {
    let moved = edited(|chunks| {
        let last = chunks.len() - 1;
        chunks[1..last].reverse();
        chunks.insert(1, (*b"tEXt", b"Software\0Paint".to_vec()));
    });
    assert_eq!(read(&moved).unwrap(), read(VERSION_1).unwrap());
}

#[test]
fn no_changed_byte_gives_another_cartridge() {
    let (mut random, original) = (fastrand::Rng::with_seed(1), read(VERSION_1).unwrap());
    for at in 0..VERSION_1.len() {
        let mut bytes = VERSION_1.to_vec();
        bytes[at] ^= random.u8(1..);
        assert!(read(&bytes).ok().is_none_or(|contents| contents == original), "{at}");
        assert!(read(&VERSION_1[..at]).is_err(), "{at}");
    }
}

#[test]
fn a_description_stays_text() {
    let text = "machine = 'g1'\ntitle = \"a\\u001b[2J\\nb\"\npad = { south = \"\\u009b\" }";
    let bytes = with_chunk(b"cwIn", |data| *data = [&[0, 1], text.as_bytes()].concat());
    assert_eq!(CartridgeFile::new(Cursor::new(bytes)).unwrap().info(), &Info::new(MachineKind::G1, "a\u{fffd}[2J b"));
}

#[test]
fn what_a_game_saves_travels_in_its_description_and_leaves_its_id_alone() {
    let (plain, project) = read(VERSION_1).unwrap();
    assert_eq!((plain.saving(), plain.identity().lines().next()), (&Saving::default(), Some("Version 1")));

    let scattered = SavedVariable { name: "open".into(), cells: vec![30..32, 40..41] };
    let saving = Saving { id: Some("answer".into()), variables: vec![SavedVariable::new("best", 20, 1), scattered] };
    let (back, _) = read(&encode(&plain.clone().with_saving(saving.clone()), &project).unwrap()).unwrap();
    assert_eq!((back.saving(), back.info(), back.id()), (&saving, plain.info(), plain.id()));
    assert_eq!(back.identity(), "answer");

    let greedy = Saving { id: None, variables: vec![SavedVariable::new("all", 0, u32::MAX)] };
    let refusal = read(&encode(&plain.with_saving(greedy), &project).unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("past the limit"), "{refusal}");
}
