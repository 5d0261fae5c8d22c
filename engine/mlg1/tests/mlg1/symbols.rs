//! What debuggers and editors are told.

use cartwheel_g1::{G1, Program};
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_mlg1::{DefinitionKind, Options, compile, library_module, library_modules, outline};
use cartwheel_source::{MemoryFiles, SourceFile};

use crate::support::{assert_mentions, build, machine, run};

const AVERAGE: &str = "global scores[3]
fn average(sum, count) {
    return sum / count
}
fn report() {
    let mean = average(12, 0)
}
fn tick() {
    report()
}";

#[test]
fn a_fault_in_a_stored_program_speaks_of_lines_and_names() {
    let stored = build(AVERAGE).unwrap().0.to_bytes();
    let mut machine = G1::new(Program::from_bytes("stored", &stored).unwrap(), Engine::Fast);

    let fault = run(&mut machine, 1).unwrap_err();
    assert_eq!(fault.cause, "division by zero in `average`, where `sum` is 12 and `count` is 0");
    assert_mentions(fault.place, &["called from main.mlg1:6, called from main.mlg1:9"]);
    assert_eq!(machine.location().unwrap().to_string(), "main.mlg1:3");

    let chain = machine.call_chain();
    let names: Vec<&str> = chain.iter().map(|call| call.procedure.unwrap().name.as_str()).collect();
    assert_eq!(names, ["average", "report", "tick"]);
}

#[test]
fn a_program_stored_with_symbols_keeps_opening() {
    let stored = Program::from_bytes("stored", include_bytes!("../files/version-2.program")).unwrap();
    assert_eq!(stored.symbols().unwrap().global("scores").unwrap().length, 3);
    assert_mentions(run(&mut G1::new(stored, Engine::Fast), 1).unwrap_err(), &["`count` is 0", "main.mlg1:9"]);
}

#[test]
fn a_fault_in_the_library_points_at_the_authors_line() {
    let mut machine = machine("include \"output\"\nfn start() {\n    println_str(900000)\n}");
    assert_mentions(run(&mut machine, 1).unwrap_err(), &["900000", "`print_str`", "<output.mlg1>:"]);
    assert_eq!(machine.location().unwrap().to_string(), "main.mlg1:3");
}

#[test]
fn stepping_visits_only_the_lines_that_run() {
    let text = "fn tick() {\nlet n = 1\nif n {\nif !n {\nn = 2\n}\n} else {\nn = 3\n}\nwhile n {\nn = 0\n}\n}";
    let (mut machine, mut lines) = (machine(text), Vec::new());
    while machine.frame() == 0 {
        lines.push(machine.location().unwrap().line);
        machine.step(&Input::default()).unwrap();
    }
    lines.dedup();
    assert_eq!(lines, [2, 3, 4, 3, 10, 11, 10, 13]);
}

#[test]
fn the_memory_map_has_the_sources_names() {
    let source = SourceFile::new("main.mlg1", AVERAGE);
    let (assembly, _) = compile(&source, &MemoryFiles::default(), &Options::default()).unwrap();
    let regions = &assembly.memory_map.regions;
    for (name, length) in [("scores", 3), ("average.count", 1), ("report.mean", 1)] {
        assert!(regions.iter().any(|region| region.name == name && region.length == length), "{name}");
    }
    assert!(regions.windows(2).all(|pair| pair[0].end() <= pair[1].address));
}

#[test]
fn an_outline_survives_mistakes() {
    let text = "include \"math\"\ndefine SPEED 2 // Pixels a tick.\nfn walk(by) {\n    let x = (\n\nfn rest() { global naps[2] }";
    let outline = outline(&SourceFile::new("main.mlg1", text));
    let found: Vec<_> =
        outline.definitions.iter().map(|it| (&text[it.span.clone()], it.kind, it.scope.is_some())).collect();
    let expected = [
        ("SPEED", DefinitionKind::Constant, false),
        ("walk", DefinitionKind::Function, false),
        ("by", DefinitionKind::Parameter, true),
        ("x", DefinitionKind::Variable, true),
        ("rest", DefinitionKind::Function, false),
        ("naps", DefinitionKind::Array, false),
    ];
    assert_eq!(found, expected);
    assert_eq!((outline.includes[0].path.as_str(), outline.definitions[0].help.as_str()), ("math", "Pixels a tick."));
}

#[test]
fn every_public_name_of_the_library_has_help_and_is_in_the_manual() {
    let manual = include_str!("../../../../docs/mlg1.md");
    for module in library_modules() {
        let definitions = outline(&library_module(module).unwrap()).definitions;
        for public in definitions.iter().filter(|it| it.scope.is_none() && !it.name.starts_with('_')) {
            assert!(!public.help.is_empty() && manual.contains(&format!("`{}", public.name)), "{}", public.name);
        }
    }
}
