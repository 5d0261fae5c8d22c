//! BPF's own part of the assembler, and the disassembler.

use cartwheel_bpf::{Bpf, CODE_START, IMAGE_BYTES, Options, Program, assemble, disassemble};
use cartwheel_machine::{Input, Machine};
use cartwheel_source::{MemoryFiles, SourceFile};
use fastrand::Rng;

use crate::{assert_refused, build, output};

#[test]
fn the_documents_syntax_gives_its_bytes_in_any_letter_case_and_a_final_end() {
    let source = "Do 1 10 1 007\t; set\n\nPtrTo 2\nPtrFrom 3\nbPtrTo 1 20 2\nzbPtrTo 1 0 2\nBoolDie 4\nEcho 5\nWait 1 2\n\
        Draw 1 2 3 4 5 6 7 8\nvDraw 1 2 3 4 5 6 7 8\nOutputDraw\nmx 1\nmy 2\ncmx 3\ncmy 4\nEnd";
    let code = [
        10, 1, 10, 1, 7, 12, 2, 13, 3, 31, 1, 20, 2, 35, 1, 0, 2, 14, 4, 11, 5, 15, 1, 2, 20, 1, 2, 3, 4, 5, 6, 7, 8,
        21, 1, 2, 3, 4, 5, 6, 7, 8, 30, 25, 1, 26, 2, 50, 3, 51, 4, 255, 255,
    ];
    for source in [source.to_owned(), source.to_uppercase(), source.to_lowercase()] {
        assert_eq!(build(&source).code(), code);
    }
}

#[test]
fn every_jump_takes_a_label_in_either_direction_and_at_any_distance() {
    for gap in [0, 40_000] {
        let gap = format!("#for n in 0..{gap}\nEcho 9\n#end");
        let source = format!(
            "PtrFrom a\nb: Echo 1\nDo 1 20 1 1\nzbPtrTo 1 0 d\nc: Echo 1\nDo 2 10 1 e\nPtrFrom 2\n{gap}\n\
             a: bPtrTo 1 20 b\nd: bPtrTo 1 10 b\nDo 1 20 1 1\nzbPtrTo 1 1 c\ne: Echo 1"
        );
        assert_eq!(output(&source), [0, 2, 2]);
    }
}

#[test]
fn chosen_registers_avoid_those_used_by_number() {
    assert_eq!(
        output("#var a b\na = 1000\nb = a * 3\nDo 1 10 1 5\n$3 = 6\nEcho a\nEcho b\nEcho 1\nEcho 3"),
        [1000, 3000, 5, 6]
    );
    assert_refused("#array a 200\n#array b 56", &["main.asm:2", "no register left"]);
}

fn expression(random: &mut Rng, depth: u32) -> String {
    let mut inner = || expression(random, depth.saturating_sub(1));
    if depth == 0 {
        return random.choice(["a", "b", "c", "0", "1", "255", "(-7)", "300"]).unwrap().to_owned();
    }
    let (x, y, z) = (inner(), inner(), inner());
    match random.u8(0..10) {
        0 => format!("({x} ? {y} : {z})"),
        1 => format!("({}{x})", random.choice(["-", "!"]).unwrap()),
        2 => format!("({x} & {})", random.u16(..)),
        3 => format!("({x} {} {})", random.choice(["<<", ">>"]).unwrap(), random.u8(0..4)),
        4 => format!("({x} {} ({y} ? {y} : 3))", random.choice(["/", "%"]).unwrap()),
        5 => random.choice([format!("abs({x})"), format!("clamp({x}, {y}, {z})")]).unwrap(),
        6 => format!("[a, -70000, 5, 256][{x} % 4]"),
        7 => format!("({x} * {})", random.i8(..) / 4),
        _ => format!("({x} {} {y})", random.choice(["+", "-", "<", "<=", ">", ">=", "==", "!=", "&&", "||"]).unwrap()),
    }
}

#[test]
fn an_expression_gives_the_same_at_run_time_as_in_the_assembler() {
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let lines: String = (0..8).map(|n| format!("$1 = {}\nEcho 1\n", expression(&mut random, n % 3 + 1))).collect();
        let [a, b, c] = [random.i32(-2..3), random.i32(-300..300), random.i32(-2..3)];
        let known = output(&format!("#const a = {a}\n#const b = {b}\n#const c = {c}\n{lines}"));
        assert_eq!(output(&format!("#var a b c\na = {a}\nb = {b}\nc = {c}\n{lines}")), known, "{lines}");
    }
}

#[test]
fn the_extremes_are_loaded_and_told_apart() {
    let source = "#for n in [-2147483648, 2147483647, 0xFFFFFFFF, 0]\n$1 = n\nEcho 1\nEcho $1 == 0\n#end";
    assert_eq!(output(source), [i32::MIN, 0, i32::MAX, 0, -1, 0, 0, 1]);
    assert_refused("$1 = 1 << 32", &["32 bits"]);
}

#[test]
fn blocks_loops_arrays_and_procedures_work_together() {
    let source = "#var i\n#array squares 6\n\
        for i in 0..6\n continue if i == 1\n squares[i] += i * i\nendfor\n\
        while 1\n i -= 1\n break if i < 1\n report(squares[i], 9)\nendwhile\n\
        proc report(n, limit)\n return if n == 16\n\
         if n > limit\n Echo -n\n elif n == limit\n twice n\n else\n Echo n\n endif\nendproc\n\
        proc twice(n)\n Echo n\n Echo n\nendproc";
    assert_eq!(output(source), [-25, 9, 9, 4, 0]);
}

#[test]
fn mistakes_in_blocks_and_procedures_are_explained() {
    assert_refused(
        "while 1\nif $1\nendwhile\nbreak\nendif",
        &["`if` has no `endif`", "outside every loop", "has no `if`"],
    );
    assert_refused("if $1\nelse if $2\nendif", &["`elif`"]);
    assert_refused("proc a\nb\nendproc\nproc b\na\nendproc", &["no stack"]);
    assert_refused("proc paint(x)\nendproc\npaint\npiant 1", &["takes 1 arg", "did you mean `paint`"]);
    assert_refused(
        "#const a = 1\na = 2\n$1 = $1 | 2\n$256 = 1",
        &["only a register", "bit operations", "no register 256"],
    );
}

#[test]
fn all_errors_come_in_one_run_with_near_names() {
    let source = "loop: Ehco 1\nDo 1 10 1 256\nWait 1\ngoto lop\nEcho 1 @\nloop:";
    let parts = ["`Echo`?", "0 to 255, not 256", "numerator, denominator", "`loop`?", "found `@`", "defined twice"];
    assert_refused(source, &parts);
}

#[test]
fn a_fault_names_its_line_and_an_index_outside_a_list_is_one() {
    let mut machine = Bpf::new(build("#macro pick n\n Echo [1, 2][n]\n#end\n$1 = 2\n\npick $1\nEcho 1"));
    assert_eq!(machine.location().unwrap().line, 4);
    assert!(machine.run(&Input::default(), u64::MAX).is_err());
    assert_eq!(machine.location().unwrap().to_string(), "main.asm:6");
}

#[test]
fn the_caller_gives_graphics_and_constants_and_draw_takes_any_position() {
    let constants = vec![("dot.size".to_owned(), 2)];
    let options = Options { bitmap: Some(Box::new([9; IMAGE_BYTES])), mask: None, constants };
    let source = "#const dot = [0 0 dot.size 1]\n$1 = 5\nDraw -1 0 2 1 dot\nDraw $1 - 3, 0 1 1 dot\nOutputDraw";
    let (assembly, _) = assemble(&SourceFile::new("a", source), &MemoryFiles::default(), &options).unwrap();
    let mut machine = Bpf::new(assembly.program);
    crate::frame(&mut machine);
    assert_eq!([0, 4, 8, 12].map(|at| machine.picture().rgba[at]), [9, 0, 9, 0]);
}

#[test]
fn any_program_disassembles_to_source_that_gives_the_same_bytes() {
    let mut random = Rng::with_seed(1);
    for round in 0..40 {
        let mut file = vec![0; CODE_START];
        random.fill(&mut file[if round == 0 { 0 } else { CODE_START - 99 }..]);
        file.extend((0..round * 9).map(|_| if random.bool() { random.u8(10..36) } else { random.u8(..) }));
        file.extend(random.bool().then_some(255));
        assert!(build(&disassemble(&Program::from_bytes(&file).unwrap())).as_bytes() == file);
    }
}
