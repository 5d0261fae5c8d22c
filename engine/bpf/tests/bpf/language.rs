//! The language that the assemblers share, seen through BPF's `Echo`.

use cartwheel_bpf::Bpf;
use cartwheel_source::MemoryFiles;

use crate::{assert_refused, build_with, frame, output};

const SHOW: &str = "\n#macro show values\n#for value in values\n$1 = value\nEcho 1\n#end\n#end";

fn values(list: &str) -> Vec<i32> {
    output(&format!("show [{list}]{SHOW}"))
}

#[test]
fn literals_operators_and_functions() {
    assert_eq!(values("0x1F 0b101 1_000 'A' \"a;\"[1] length(\"é!\")"), [31, 5, 1000, 65, 59, 2]);
    assert_eq!(values("1 + 2 * 3, -7 / 2, -7 % 3, 1 << 4 | 1, 6 & 3 == 2, ~0, 0 && 1 / 0"), [7, -3, 2, 17, 1, -1, 0]);
    assert_eq!(values("5 -1\n5 - 1 ; four\n5-1"), [5, -1, 4, 4]);
    assert_eq!(
        values("sin(30, 360, 5) cos(1, 2, 9) atan2(1, 0, 256) sqrt(99) min(1, 2) max(1, 2)"),
        [3, -9, 64, 9, 1, 2]
    );
    assert_eq!(values("random(0)"), [0x7110_541C]);
}

#[test]
fn names_functions_and_tables_can_be_used_before_their_lines() {
    let source =
        "show [f(n) for n in 0..count]\n#const count = half * 2\n#const half = 2\n#const f(n) = n ? n * f(n - 1) : 1";
    assert_eq!(output(&format!("{source}{SHOW}")), [1, 1, 2, 6]);
}

#[test]
fn an_enum_counts_from_0_and_a_backslash_is_a_character() {
    assert_eq!(output(&format!("show [C, A, length(\"\\n\")]\n#enum A B, C{SHOW}")), [2, 0, 2]);
    assert_refused("$1++", &["`$1 += 1`"]);
}

#[test]
fn names_in_macros_and_loops_are_local() {
    let source = "#const n = 9\n#macro skip\ngoto over\nEcho 5\nover: show [n]\n#end\n\
        #for n in 0..3\n#const twice = 2 * n\n#if n == 0\nskip\n#elif n == 1\nshow [twice]\n#else\nskip\n#end\n#end";
    assert_eq!(output(&format!("{source}{SHOW}")), [9, 2, 9]);
}

#[test]
fn a_file_is_included_once_from_beside_its_user() {
    let files = MemoryFiles::default()
        .with("lib/a.asm", "#include \"b.asm\"\r\nEcho 1")
        .with("lib/b.asm", "#include \"a.asm\"\n$1 = 4")
        .with("bad.asm", "\nEcho");
    let program = build_with("#include \"lib\\a.asm\"\n#include \"lib/b.asm\"", &files).unwrap();
    assert_eq!(frame(&mut Bpf::new(program)), [4]);
    let errors = build_with("#include \"bad.asm\"\n#include \"none\"", &files).map(drop).unwrap_err();
    assert!(errors.contains("bad.asm:2") && errors.contains("`none`"), "{errors}");
}

#[test]
fn mistakes_are_explained() {
    assert_refused(
        "#cnost a 1\n#end\n#for a in 3\n#end\n#if 1",
        &["`#const`?", "closes nothing", "a range", "no `#end`"],
    );
    assert_refused("#macro m a\nWait a 1\n#end\nm 300\nm", &["main.asm:2", "in this use", "takes 1 operand,"]);
    assert_refused("#assert 1 > 2, \"too small\"\nEcho sine(1)\nEcho [1][1]", &["too small", "`sin`?", "no item 1"]);
    assert_refused("#const a = b\n#const b = a + 1", &["depends on itself"]);
    assert_refused("#if last & 1\nOutputDraw\nOutputDraw\n#else\nOutputDraw\n#end\nlast:", &["never settles"]);
}

#[test]
fn runaway_source_meets_a_limit() {
    let doubling: String = (1..60).map(|n| format!("#const a{n} = [a{0}, a{0}]\n", n - 1)).collect();
    for source in [
        "#macro m\nm\nm\n#end\nm".to_owned(),
        "#const f(n) = f(n) + f(n)\nEcho f(1)".to_owned(),
        "#for a in 0..1 << 60\n#end".to_owned(),
        "#for a in 0..9999999\nDraw 0 0 0 0 0 0 0 0\n#end".to_owned(),
        format!("#const a0 = 1\n{doubling}"),
        format!("Echo {}", "(".repeat(100_000)),
        format!("Echo {}1", "-".repeat(100_000)),
        format!("Echo {}1", "$".repeat(100_000)),
        format!("Echo 1{}", "+1".repeat(100_000)),
        "#if 1\n".repeat(100_000),
        "if 1\n".repeat(100_000),
    ] {
        assert_refused(&source, &["past the limit"]);
    }
}

#[test]
fn no_jumble_of_words_panics() {
    let words = "#const #macro #for #if #else #end #var #array #mask if else endif for in endfor proc endproc return \
        goto Do Draw Echo a b a: a( ) [ ] , .. = += - $ ? : 1 300 \" 'é' ; \n \n \n \n";
    let (words, mut random) = (words.split(' ').collect::<Vec<_>>(), fastrand::Rng::with_seed(1));
    let refused = (0..2000).filter(|_| {
        let source: Vec<&str> = (0..random.usize(0..24)).map(|_| words[random.usize(..words.len())]).collect();
        build_with(&source.join(["", " "][random.usize(0..4).min(1)]), &MemoryFiles::default()).is_err()
    });
    assert!((1000..2000).contains(&refused.count()));
}
