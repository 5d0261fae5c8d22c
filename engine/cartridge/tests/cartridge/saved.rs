use cartwheel_cartridge::{Cartridge, Info, MachineKind, SavedFile, SavedFileError};
use cartwheel_machine::{Engine, LineMap, Machine, SavedData, SavedKeeper, SavedVariable};

const VERSION_1: &[u8] = include_bytes!("version-1.saved");

fn data<const N: usize>(values: [(&str, &[i32]); N]) -> SavedData {
    values.into_iter().map(|(name, values)| (name.to_owned(), values.to_vec())).collect()
}

/// A BPF machine with no code, for its registers.
fn registers() -> Box<dyn Machine> {
    let program = LineMap::default().store_with(&vec![0; cartwheel_bpf::CODE_START]);
    Cartridge::new(Info::new(MachineKind::Bpf, "Registers"), program).boot(Engine::Fast).unwrap()
}

#[test]
fn version_1_is_read_and_written_and_may_be_padded() {
    let file = SavedFile::from_bytes(VERSION_1).unwrap();
    assert_eq!(file.data_of("answer"), data([("best", &[300]), ("open", &[1, -1])]));
    assert_eq!(file.data_of("question"), SavedData::new());
    assert_eq!(file.to_bytes(), VERSION_1);
    assert_eq!(SavedFile::from_bytes(&[VERSION_1, &[0; 99]].concat()), Ok(file));
}

#[test]
fn any_damage_is_noticed() {
    for at in 0..VERSION_1.len() {
        assert!(SavedFile::from_bytes(&VERSION_1[..at]).is_err());
        let mut changed = VERSION_1.to_vec();
        changed[at] ^= 3;
        let error = SavedFile::from_bytes(&changed).unwrap_err();
        assert_eq!(error == SavedFileError::Version(2), at == 8);
    }
}

#[test]
fn values_go_by_name_and_those_without_a_place_are_kept() {
    let mut machine = registers();
    let best = SavedVariable::new("best", 5, 1);
    let variables = [best, SavedVariable::new("short", 10, 1), SavedVariable::new("long", 20, 2)];
    let old = data([("best", &[7]), ("short", &[1, 2]), ("long", &[3]), ("gone", &[4])]);

    let mut keeper = SavedKeeper::start(&variables, old, machine.as_mut());
    assert_eq!([5, 10, 11, 20, 21].map(|address| machine.peek(address).unwrap()), [7, 1, 0, 3, 0]);
    assert!(!keeper.observe(machine.as_ref()));

    machine.poke(10, 8);
    assert!(keeper.observe(machine.as_ref()));
    assert_eq!(keeper.data(), &data([("best", &[7]), ("short", &[8, 2]), ("long", &[3]), ("gone", &[4])]));
}

#[test]
fn an_old_state_gets_the_newest_progress_or_brings_the_first() {
    let (mut machine, mut state) = (registers(), Vec::new());
    machine.poke(5, 100);
    machine.save_state(&mut state);

    let mut machine = registers();
    let mut keeper = SavedKeeper::start(&[SavedVariable::new("best", 5, 1)], SavedData::new(), machine.as_mut());
    machine.load_state(&state).unwrap();
    assert!(!keeper.restore(machine.as_mut()));
    assert!(keeper.observe(machine.as_ref()));
    assert_eq!(keeper.data(), &data([("best", &[100])]));

    machine.poke(5, 500);
    keeper.observe(machine.as_ref());
    machine.load_state(&state).unwrap();
    assert!(keeper.restore(machine.as_mut()));
    assert_eq!(machine.peek(5), Some(500));
}
