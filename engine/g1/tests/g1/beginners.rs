//! What a newcomer meets first: missing includes, `x++`, printing without a font, and names for the debugger.

use cartwheel_g1::LIBRARY;
use cartwheel_machine::Machine;

use crate::support::*;

#[test]
fn every_name_of_the_library_names_its_include() {
    for (part, source) in LIBRARY {
        let whole = program(&format!("#include <{part}>\ntick:"));
        let symbols = whole.symbols().unwrap();
        let is_own = |name: &str| {
            let declares =
                |line: &str| line.starts_with(['#', 'p']) && line.split([' ', '(', ',']).any(|it| it == name);
            source.lines().any(declares)
        };

        let calls = symbols.procedures.iter().map(|it| (&it.name, format!("{}($0)", it.name)));
        let globals = symbols.globals.iter().map(|it| &it.name).chain(symbols.constants.iter().map(|(name, _)| name));
        let uses: Vec<_> = calls.chain(globals.map(|name| (name, format!("log &{name}")))).collect();
        let missing: Vec<_> =
            uses.iter().filter(|(name, _)| is_own(name)).filter_map(|(_, line)| build(line).err()).collect();
        assert!(!missing.is_empty(), "{part}");
        for problems in missing {
            assert_mentions(problems, &["is in the library: add `#include <"]);
        }
    }
    assert_mentions(build("tick: print(\"hi\", 2, 2)").unwrap_err(), &["`#include <text>`"]);
    assert_mentions(build("tick: log abs($0)").unwrap_err(), &["`#include <math>`"]);
    assert_mentions(build("tick: log $pressed.a").unwrap_err(), &["`#include <buttons>`"]);
    assert_mentions(build("tick: log random(6)").unwrap().1, &["worked out once", "`#include <math>`"]);
}

#[test]
fn stepping_a_variable_as_in_c_says_how_to() {
    for (line, help) in [
        ("x++", "`x += 1`"),
        ("x-- ; down", "`x -= 1`"),
        ("++x", "`x += 1`"),
        ("$x++ if $x < 3", "`x += 1`"),
        ("a[$x]++", "`a[$x] += 1`"),
        ("a[0] = $x++", "`x += 1`"),
    ] {
        assert_mentions(build(&format!("#var x\n#array a 2\ntick: {line}")).unwrap_err(), &[help]);
    }
}

fn rows(text: &str, width: usize) -> Vec<String> {
    let machine = after(program(&format!("#width {width}\n#height 6\n#include <text>\nstart:\n{text}")), 1);
    let pixels: Vec<u8> = machine.picture().rgba.chunks(4).map(|it| if it[0] > 0 { b'#' } else { b'.' }).collect();
    pixels.chunks(width).map(|row| String::from_utf8_lossy(row).into()).collect()
}

#[test]
fn a_program_that_chooses_no_font_prints_in_the_built_in_one() {
    assert_eq!(rows("print(\"Hi\", 0, 0)", 6), ["#.#.#.", "#.#...", "###.#.", "#.#.#.", "#.#.#.", "......"]);
    assert_eq!(logs("#include <text>\nlog text_width(\"Hi\")"), [6]);

    let pictures: std::collections::BTreeSet<_> =
        (' '..='~').map(|character| rows(&format!("#words t 1 {}\nprint(t, 0, 0)", character as u32), 5)).collect();
    assert_eq!(pictures.len(), 95);
}

#[test]
fn a_program_that_chooses_a_font_or_never_prints_gets_none() {
    let has_font = |text: &str| {
        let (assembly, _) = build(&format!("#include <text>\n#words own 1 1 0\nstart:\n{text}")).unwrap();
        assembly.memory_map.regions.iter().any(|region| region.name == "built-in font")
    };
    assert!(has_font("print_right(\"a\", 9, 0)"));
    assert!(!has_font("print(\"a\", 0, 0)\nuse_font(own, 1, 0)"));
    assert!(!has_font("font_sheet = own\nprint(\"a\", 0, 0)"));
    assert!(!has_font("log digits(5, 1)"));
}

#[test]
fn a_program_knows_its_procedures_variables_and_constants() {
    let text = "#const N = 2\n#var total\n#array cells N\nstart: total = outer(4)
        proc outer(a)\n#var b\nb = $a + 1\nreturn inner($b)\nend\nproc inner(c)\nreturn 1 / ($c - 5)\nend";
    let mut machine = cartwheel_g1::G1::new(program(text), cartwheel_machine::Engine::Interpreter);
    run_frames(&mut machine, 1).unwrap_err();

    let describe = |call: &cartwheel_machine::Call| {
        let variables = call.procedure.iter().flat_map(|procedure| &procedure.variables);
        let values = variables.map(|it| format!(" {}={}", it.name, machine.peek(it.address as usize).unwrap()));
        format!("{}{}", call.location.as_ref().unwrap(), values.collect::<String>())
    };
    let chain: Vec<String> = machine.call_chain().iter().map(describe).collect();
    assert_eq!(chain, ["test.g1:11 c=5", "test.g1:8 a=4 b=5", "test.g1:4"]);

    let symbols = machine.symbols().unwrap();
    let globals: Vec<_> = symbols.globals.iter().map(|it| (it.name.as_str(), it.length, it.is_array)).collect();
    assert_eq!(globals, [("total", 1, false), ("cells", 2, true)]);
    assert!(symbols.constants.contains(&("cells.length".to_owned(), 2)));
}

#[test]
fn a_fault_in_the_library_names_the_authors_line() {
    let built = program("#include <sprites>\ntick:\ndraw_centred(900000, 0, 0)");
    let stored = cartwheel_g1::Program::from_bytes("a cartridge", &built.to_bytes()).unwrap();
    for program in [built, stored] {
        let mut machine = cartwheel_g1::G1::new(program, cartwheel_machine::Engine::Fast);
        assert_mentions(run_frames(&mut machine, 1).unwrap_err(), &["<sprites>:"]);
        assert_eq!(machine.location().unwrap().to_string(), "test.g1:3");
    }
}
