//! The game that `new` writes for g1.

use cartwheel_cartridge::MachineKind;
use cartwheel_machine::{Engine, InputScript, Machine};
use cartwheel_pack::new_project;
use cartwheel_source::SourceFile;

use crate::Folder;

fn starter() -> Folder {
    let folder = Folder::new();
    new_project(&folder.root(), MachineKind::G1).unwrap();
    folder
}

fn variable(machine: &dyn Machine, name: &str) -> i32 {
    machine.peek(machine.symbols().unwrap().global(name).unwrap().address as usize).unwrap()
}

#[test]
fn it_takes_any_part_of_the_library_and_all_of_them() {
    let source = std::fs::read_to_string(starter().root().join("main.g1")).unwrap();
    let includes: Vec<String> = cartwheel_g1::LIBRARY.iter().map(|(part, _)| format!("#include <{part}>\n")).collect();
    for include in includes.iter().chain([&includes.concat()]) {
        let opened = starter().with("main.g1", format!("{include}{source}")).open();
        assert!(opened.warnings.is_empty(), "{include}{}", opened.warnings);
    }
}

#[test]
fn it_can_be_won_and_played_again() {
    let mut machine = starter().open().cartridge.boot(Engine::Interpreter).unwrap();
    let script = SourceFile::new("starter.input", include_str!("starter.input"));
    let script = InputScript::parse(&script, machine.spec()).unwrap();
    let mut play_to = |frames: u64| {
        let mut loudest = 0;
        while machine.frame() < frames {
            machine.run(&script.input_at(machine.frame()), u64::MAX).unwrap();
            loudest = machine.sound().iter().copied().fold(loudest, i16::max);
        }
        (variable(&*machine, "score"), variable(&*machine, "has_won"), loudest > 1000)
    };

    assert_eq!(play_to(30), (2, 0, true));
    assert!(matches!(play_to(330), (3.., 1, true)));
    assert_eq!(play_to(345), (0, 0, true));
}
