//! Mistakes in source, and its limits.

use cartwheel_g1::{G1, Options, disassemble};
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_source::MemoryFiles;

use crate::support::*;

#[test]
fn one_run_finds_every_mistake_with_its_near_name() {
    let text = "#widht 5\n@40 strnig raw 'a'\ntick:\njmp tikc 1\nmvo 1 2\nadd 1 2\nmov 16 2147483648\nproc draw()\nend\ndarw()";
    let problems = build(text).unwrap_err();
    let lines: Vec<_> = problems.iter().map(|problem| problem.place.as_ref().unwrap().line()).collect();
    assert_eq!(lines, [1, 2, 4, 5, 6, 7, 10]);
    assert_mentions(problems, &["`width`?", "`string`?", "`tick`?", "`mov`?", "`add DEST A B`", "32-bit", "`draw`?"]);
}

#[test]
fn each_mistake_gives_one_error_that_names_its_cause() {
    for (text, cause) in [
        ("#width 0", "limits of 1 to 4096"),
        ("#memory 2000000000", "33554432"),
        ("#memory 5", "memory is 5"),
        ("#tickrate -1", "tickrate is -1"),
        ("@40 bytes raw 'abc'", "hexadecimal"),
        ("@40 bytes img '00'", "not a PNG"),
        ("@a file img 'gone.png'\nlog a.width", "gone.png"),
        ("@40 string raw 'open", "closing quote"),
        ("again", "colon"),
        ("log $16+1", "parentheses"),
        ("log 'ab'", "one character"),
        ("$16 = 1", "x = 1"),
        ("#const A B\n#const B A", "by way of itself"),
        ("#const A $16\nlog A", "must be a constant"),
        ("#const A 1\nA:", "already defined"),
        ("#array a 1\n#array b a", "where this is placed"),
        ("#array a -1", "cannot be -1"),
        ("log (1 / 0)", "division by zero"),
        ("log ($16 & 5)", "mask of low bits"),
        ("log ($16 | 5)", "no instruction for this"),
        ("if $16 = 1\nelse\nend", "`==`"),
        ("while 1", "no `end`"),
        ("end", "no block"),
        ("if 1\nelse\nelse\nend", "after the `else`"),
        ("break", "outside every loop"),
        ("return 1", "only a procedure"),
        ("proc f()\ng()\nend\nproc g()\nf()\nend", "recursive"),
        ("proc f(a)\nend\nf()", "takes 1 argument"),
        ("proc f()\nend\nlog f()", "returns no value"),
        ("proc line()\nend", "instruction or a keyword"),
        ("#macro m\nbad 1\n#end\nm\nm", "the macro is used here"),
        ("#macro m", "no `#end`"),
        ("#words t {\n1", "no closing"),
    ] {
        let problems = build(&format!("start:\n{text}")).unwrap_err();
        assert_eq!(problems.iter().count(), 1, "{problems}");
        assert_mentions(problems, &[cause, "test.g1:"]);
    }
}

#[test]
fn doubtful_source_gets_a_warning() {
    for (text, cause) in [
        ("tick:\ntick:", "declared again"),
        ("#var x\ntick: log (x + 1)", "`$x`"),
        ("#memory 16\ntick:", "at least 32"),
        ("@12 bytes raw '00'\ntick:", "the machine writes"),
        ("log 1", "nothing will run"),
    ] {
        assert_mentions(build(text).unwrap().1, &[cause]);
    }
}

#[test]
fn runaway_source_meets_a_limit() {
    let doubling = |first: &str, step: &dyn Fn(u32) -> String| {
        let macros: String = (1..30).map(|level| format!("#macro m{level} x\n{}\n#end\n", step(level - 1))).collect();
        format!("#macro m0 x\n{first}\n#end\n{macros}m29 1")
    };
    let chain: String = (0..5000).map(|index| format!("#const c{index} c{}\n", index + 1)).collect();
    for (text, cause) in [
        ("#macro m\nm\nm\n#end\nm".to_owned(), "macros inside each other"),
        (doubling(&format!(";{:999}", ""), &|inner| format!("m{inner} 1\nm{inner} 1")), "expanded macros"),
        (doubling("log x", &|inner| format!("m{inner} (x + x)")), "256 terms"),
        (format!("log {}", "(".repeat(100_000)), "nested"),
        (format!("log {}1", "$".repeat(100_000)), "nested"),
        (format!("log (1{})", "+1".repeat(100_000)), "256 terms"),
        ((0..10_001).map(|n| format!("#macro m{n}\n#end\n")).collect(), "10000 macros"),
        ("wrong 1\n".repeat(5000), "and 900 more"),
        ("if 1\n".repeat(1000), "blocks inside each other"),
        (format!("{}:", "a".repeat(300)), "255 characters"),
        (chain + "#const c5000 1", "chain"),
    ] {
        assert_mentions(build(&text).unwrap_err(), &[cause]);
    }
    let files =
        (0..40).fold(MemoryFiles::default(), |files, n| files.with(&n.to_string(), format!("#include '{}'", n + 1)));
    assert_mentions(build_with("#include '0'", &files, &Options::default()).unwrap_err(), &["includes inside"]);
}

#[test]
fn mangled_source_never_panics() {
    let good = "#const N 3\n#var x = 1, i\n#array a N\n#words t {\n1 \"é\" N\n}\n@s string pack 'ab'\n#macro m v\n.l: v += 1\n#end
        proc f(p)\nreturn $p >> 1\nend\ntick:\nfor i in 0..N step 1\nif $x < 2 && !$a[$i]\nm x\nelse\nlog f('a')\nend\nend\n";
    let pieces: Vec<&str> = good.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    let mut random = fastrand::Rng::with_seed(4);
    let mut accepted = 0;
    for _ in 0..3000 {
        let mut mangled = pieces.clone();
        for _ in 0..random.usize(1..4) {
            mangled[random.usize(..pieces.len())] =
                if random.bool() { "" } else { pieces[random.usize(..pieces.len())] };
        }
        match build(&mangled.concat()) {
            Ok((assembly, _)) => {
                accepted += 1;
                assert_eq!(program(&disassemble(&assembly.program)), assembly.program);
                let _ = G1::new(assembly.program, Engine::Fast).run(&Input::default(), 1000);
            }
            Err(problems) => assert_mentions(problems, &["test.g1:"]),
        }
    }
    assert!(accepted > 100);
}
