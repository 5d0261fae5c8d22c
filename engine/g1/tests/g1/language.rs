//! What the assembler adds to plain g1.

use cartwheel_g1::{G1, Options, assemble};
use cartwheel_machine::{Engine, Machine};
use cartwheel_source::{MemoryFiles, SourceFile};

use crate::support::*;

#[test]
fn constants() {
    let text = "log A\n#const A = B * 2 + 1\n#const B 1 << 2 | 0b11\n#enum X Y, Z\nlog Z\nlog 'a'\nlog '\\n'\nlog ';'
        log 0xffffffff\nlog (-7 % 3)\nlog -B\nlog screen.width\nlog wave.noise\nlog $button.a\nlog (6 & 3 == 2)";
    assert_eq!(logs(text), [15, 2, 97, 10, 59, -1, 2, -7, 100, 3, 0, 1]);
}

#[test]
fn variables_arrays_and_pointers() {
    let text = "#var x = 5, i, p, line\n#array a 4\nadd x $x 1\ni = 2\na[$i] = $x * 2\na[$i] -= 1\nlog $a[2]
        p = &x\n($p) += 10\nlog $$p\nlog a.length\nline = 3\nline <<= 2\nlog $line\nmov a[$i + 1] 4\nlog $(a + 3)";
    assert_eq!(logs(text), [11, 16, 4, 12, 4]);
}

#[test]
fn tables_and_strings() {
    let text = "#words map {\n\"#.;\" ; row\n\n1, -2 (3 * 4)\n}\n#words names (\"ab\") here\n#const HI \"hé\"
        here: log map.width\nlog map.height\nlog map.length\nlog $map[2]\nlog $map[4]\nlog $map[5]
        log $($names + 2)\nlog $names[1]\nlog $HI\nlog $HI[2]\nlog (HI == \"hé\")";
    assert_eq!(logs(text), [3, 2, 6, 59, -2, 12, 98, 0, 2, 233, 1]);
}

#[test]
fn blocks() {
    let text = "#var i, j
        for i in 0..4
            if $i == 0\nlog 10\nelif $i < 2\nlog 11\nelse if $i != 3\nlog 12\nelse\nlog 13\nend
        end
        for i in 6..0 step -2\nlog $i\nend
        for i in 5..5\nlog 99\nend
        WHILE 1
            j += 1
            continue if $j % 2
            for i in 0..9\nbreak if $i == 1\nlog $j\nend
            break if $j >= 4
        END
        goto .out if $j == 4\nlog 99\n.out: jmp .last ($j > 3 && $i)\nlog 99\n.last: return\nlog 99";
    assert_eq!(logs(text), [10, 11, 12, 13, 6, 4, 2, 2, 4]);
}

#[test]
fn procedures() {
    let text = "#var x = 1
        log (minus(10, minus(5, 2)) + minus(1, 4) * 100)
        log ($x + bump() + $x)
        log (0 && bump())\nlog (1 || bump())\nlog $x
        show(0)\nshow(2) if $x
        proc minus(a, b)\nreturn $a * 1 - $b * 1\nend
        proc bump()\nx += 10\nreturn 0\nend
        proc show(n)\n#var x\nreturn if !$n\nagain: x += 1\nlog $x\ngoto again if $x < $n\nend
        log $x";
    assert_eq!(logs(text), [-293, 12, 0, 1, 11, 1, 2, 11]);
}

#[test]
fn macros_have_their_own_labels_and_keep_their_arguments_whole() {
    let text = "#var x
        #macro triple dest value\ndest = value * 3\n#end
        #macro count n\n#var .i\n.loop: triple x ($.i + 1)\nlog $x\n.i += 1\ngoto .loop if $.i < n\n#end
        #macro leave to\ngoto to\n#end
        count 2\ncount 9 if 0\ncount 1\nleave .loop\nlog 99\n.loop:";
    assert_eq!(logs(text), [3, 6, 3]);
}

#[test]
fn faults_name_included_files_and_both_ends_of_a_macro() {
    let files = MemoryFiles::default()
        .with("lib/a.g1", "#include 'b.g1'\nproc bad()\nmov -1 0\nend")
        .with("lib/b.g1", "#include 'a.g1'\n#macro over n\ndiv 16 1 n\n#end");
    for (call, line, place) in [("bad()", "lib/a.g1:3", "mov -1 0"), ("over 0", "test.g1:3", "lib/b.g1:3")] {
        let text = format!("#include \"lib\\a.g1\"\ntick:\n{call}");
        let mut machine = G1::new(build_with(&text, &files, &Options::default()).unwrap().0.program, Engine::Fast);
        assert_mentions(run_frames(&mut machine, 1).unwrap_err(), &[place]);
        assert_eq!(machine.location().unwrap().to_string(), line);
    }
}

/// An expression over `A`, `B` and `C`.
fn expression(random: &mut fastrand::Rng, depth: u32) -> String {
    if depth == 0 {
        return random.choice(["A", "B", "C", "0", "3", "-2"]).unwrap().to_owned();
    }
    let left = expression(random, depth - 1);
    let right = expression(random, random.clone().u32(..depth));
    match random.u8(..8) {
        0 => format!("{}({left})", random.choice(["!", "-"]).unwrap()),
        1 => format!("(({left}) {})", random.choice(["& 7", ">> 2", "<< 3", "/ -3", "% 5", "% -4"]).unwrap()),
        2 => format!("({left})"),
        _ => {
            let sign = random.choice(["+", "-", "*", "<", "<=", ">", ">=", "==", "!=", "&&", "||"]).unwrap();
            format!("{left} {sign} {right}")
        }
    }
}

#[test]
fn an_expression_has_the_same_value_at_run_time_as_when_constant() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..1000 {
        let [a, b, c] = [random.i32(-3..3), random.i32(-20..20), random.i32(..)];
        let folded = expression(&mut random, 4);
        let live = folded.replace('A', "$a").replace('B', "same($b)").replace('C', "$c");
        let results = logs(&format!(
            "#const A {a}\n#const B {b}\n#const C {c}\n#var a = A, b = B, c = C\nproc same(x)\nreturn $x + 0 * $x\nend
            log ({folded})\nif {live}\nlog 1\nelse\nlog 0\nend\ngoto .true if {live}\nlog 0\n.true: a = {live}\nlog $a"
        ));
        let expected = if results[0] == 0 { vec![0; 4] } else { vec![results[0], 1, results[0]] };
        assert_eq!(results, expected, "{live}");
    }
}

#[test]
fn the_way_a_file_is_saved_does_not_matter() {
    let text =
        "#width 9 ; café\n@40 string raw \"x\"\n#words t {\n1 2\n}\n#macro m\nputc 1\n#end\ntick:\n  m\n  mov 16 $t\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().map(|c| c as u8).collect();
    let texts = [text.replace('\n', " \r\n"), text.replace('\n', "\r"), text.replace(' ', "\t"), text.trim().into()];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, latin1]) {
        let built = assemble(&SourceFile::decode("a", &bytes), &MemoryFiles::default(), &Options::default());
        assert_eq!(built.unwrap().0.program, program(text));
    }
}
