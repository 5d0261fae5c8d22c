//! Definitions, help, signatures and symbols within one file.

use cartwheel_language::{Language, SymbolKind};

use crate::alone;

#[test]
fn a_name_means_its_nearest_definition() {
    for (name, text, line) in [
        ("a.g1", "#var x\nproc f(x)\nlog $|x\nend", 2),
        ("a.g1", "#var x\nproc f(x)\nif 1\nend\nend\nlog $x|", 1),
        ("a.g1", "proc f()\nfor |i in 0..n\nend\n#var n = 2 * 3, i\nend", 4),
        ("a.g1", "#const n = 3\n#var i\nfor i in 0..|n\nend", 1),
        ("a.g1", "one:\n.loop: goto .loop\ntwo:\n.loop:\ngoto .lo|op", 4),
        ("a.g1", "one:\n.loop:\ntwo: goto one.lo|op", 2),
        ("a.g1", "#const N = 2\n#array a N, b N\nlog b.len|gth", 2),
        ("a.g1", "#const N = 2\n#array a N b N\nlog |N", 1),
        ("a.g1", "proc draw()\n#var row\nend\nlog $draw.r|ow", 2),
        ("a.g1", "#macro make\n#var made\n#end\nlog $ma|de", 2),
        ("a.g1", "#var min\nproc min(a)\nend\nlog m|in(1)", 2),
        ("a.g1", "\n@ship file img \"a.png\"\nlog sh|ip.width", 2),
        ("a.asm", "#const n = 1\n#for n in 0..3\nEcho |n\n#end", 2),
        ("a.asm", "#var a b\nproc show(b)\nendproc\nEcho |b", 1),
        ("a.asm", "#const f(n) = n\n#const t = [f(n|) for n in 0..3]\nEcho 1", 2),
        ("a.bbj", "l: idle\n#macro m\nl: jump |l\n#end", 3),
        ("a.bbj", "#enum A, B\n#byte |B", 1),
        ("a.mlg1", "global x = 1\nfn f(x) {\n return |x\n}", 2),
        ("a.mlg1", "fn tick() {\n la|ter(\n}\nfn later() {}", 4),
    ] {
        assert_eq!(alone(name, text).definition(), Some(format!("{name}:{line}")), "{text}");
    }
}

#[test]
fn a_procedure_without_its_end_hides_nothing() {
    let text = "proc broken(a,\n%%% \"\nproc whole(b)\nend\n#var late\ntick: whole($la|te";
    let editor = alone("a.g1", text);
    assert_eq!(editor.definition().unwrap(), "a.g1:5");
    let symbols = editor.analysis.symbols(&editor.path, &editor.text);
    let names: Vec<_> = symbols.iter().map(|it| (it.name.as_str(), it.kind, it.owner.as_deref())).collect();
    let expected = [
        ("broken", SymbolKind::Function, None),
        ("a", SymbolKind::Parameter, Some("broken")),
        ("whole", SymbolKind::Function, None),
        ("b", SymbolKind::Parameter, Some("whole")),
        ("late", SymbolKind::Variable, None),
        ("tick", SymbolKind::Label, None),
    ];
    assert_eq!(names, expected);
    assert_eq!(&editor.text[symbols[2].extent.clone()], "proc whole(b)\nend");
}

#[test]
fn help_shows_parameters_comments_values_and_origins() {
    for (name, text, parts) in [
        ("a.g1", "; Twice.\n; Really.\nproc dou|ble(n)\nend", &["proc double(n)", "Twice.\nReally."][..]),
        ("a.g1", "#const A = 6 * 7 ; The answer.\ntick: log |A", &["The answer.", "It is 42."]),
        ("a.g1", "tick: RE|CT 1 2 3 4", &["rect X Y WIDTH HEIGHT", "Fills"]),
        ("a.g1", "#var line\nli|ne = 3", &["#var line"]),
        ("a.g1", "#var line\nli|ne 1 2 3 4", &["line X1 Y1"]),
        ("a.g1", "#include <text>\ntick: pri|nt(\"a\", 1, 2)", &["proc print(text, x, y)", "Draws a string", "<text>"]),
        ("a.g1", "tick: draw_sp|rite(1)", &["needs `#include <sprites>`"]),
        ("a.g1", "#include <so|und>", &["Music and sound effects"]),
        ("a.g1", "#as|sert 1", &["MESSAGE"]),
        ("a.asm", "vdr|aw 1", &["SOURCE_X"]),
        ("a.bbj", "#byte sq|rt(4)", &["sqrt(x)", "square root"]),
        ("a.mlg1", "// Jumps.\nfn hop(height) {}\nfn tick() { h|op(1) }", &["fn hop(height)", "Jumps."]),
        ("a.mlg1", "fn tick() { re|ct(", &["rect(x, y, width, height)"]),
        ("a.ib", "\\ sum\n1.8|+", &["add", "a b -- a+b"]),
        ("a.ib", "\\#dialect manual\n|=", &["iszero"]),
    ] {
        let help = alone(name, text).help();
        assert!(parts.iter().all(|part| help.contains(part)), "{text}\n{help}");
    }
    for (name, text) in [("a.g1", "; re|ct"), ("a.g1", "log \"re|ct\""), ("a.ib", "\\ |+"), ("a.txt", "re|ct")] {
        assert_eq!(alone(name, text).hover(), None, "{text}");
    }
}

#[test]
fn every_word_of_every_assembler_has_help() {
    let g1_directives = cartwheel_g1::DIRECTIVES.map(|word| format!("#{word}"));
    let g1_directives: Vec<&str> = g1_directives.iter().map(String::as_str).collect();
    let shared = &cartwheel_assembler::SHARED_DIRECTIVES[..];
    for (name, words) in [
        ("a.g1", [&cartwheel_g1::MNEMONICS[..], &cartwheel_g1::KEYWORDS, &g1_directives, shared].concat()),
        ("a.asm", [&cartwheel_bpf::MNEMONICS[..], &cartwheel_bpf::KEYWORDS, &cartwheel_bpf::DIRECTIVES].concat()),
        ("a.bbj", [&cartwheel_bytepusher::MNEMONICS[..], &cartwheel_bytepusher::DIRECTIVES].concat()),
        ("a.mlg1", cartwheel_mlg1::KEYWORDS.to_vec()),
    ] {
        let editor = alone(name, "");
        for word in words {
            assert!(editor.analysis.hover(&editor.path, word, 1).is_some_and(|it| it.symbol.name == word), "{word}");
        }
    }
}

#[test]
fn a_signature_tells_which_parameter_is_being_typed() {
    for (name, text, expected) in [
        ("a.g1", "#include <math>\nx = clamp(1, abs(2), |", Some(("clamp", 2))),
        ("a.g1", "#include <math>\nx = clamp(1, abs((2|", Some(("abs", 0))),
        ("a.g1", "rect |", Some(("rect", 0))),
        ("a.g1", "l: rect ($x + 1) -2 $t[1 + 1]|", Some(("rect", 2))),
        ("a.bbj", "copy a + 1, |", Some(("copy", 1))),
        ("a.mlg1", "fn tick() {\n point(1, |", Some(("point", 1))),
        ("a.g1", "rect 1 ; |", None),
    ] {
        let editor = alone(name, text);
        let found = editor.analysis.signature(&editor.path, &editor.text, editor.offset);
        assert_eq!(found.as_ref().map(|it| (it.symbol.name.as_str(), it.parameter)), expected, "{text}");
    }
}

#[test]
fn each_language_has_its_comment() {
    let prefix = |name: &str| Language::of(name.as_ref(), "").map(Language::comment_prefix);
    assert_eq!(["a.G1", "a.mlg1", "a.asm", "a.bbj", "a.ib"].map(prefix), [";", "//", ";", ";", "\\"].map(Some));
    assert_eq!(prefix("a.png"), None);
}

#[test]
fn no_jumble_panics_at_any_offset() {
    let pieces: Vec<&str> =
        "#const #macro #for #end #var #array #include include proc end endproc fn let if for in a b \
        a: .l a.length ( ) [ ] { } < > , .. . = \" ' ` \\ ; // é 漢 1 $ @ \n \n \n"
            .split(' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut answers = 0;
    for name in ["a.g1", "a.mlg1", "a.asm", "a.bbj", "a.ib"] {
        let crate::Editor { analysis, path, .. } = alone(name, "");
        for _ in 0..60 {
            let words: Vec<&str> = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let text = words.join(if random.bool() { " " } else { "" });
            for offset in 0..text.len() + 2 {
                assert!(text.get(analysis.completions(&path, &text, offset).replaced).is_some());
                answers += analysis
                    .hover(&path, &text, offset)
                    .iter()
                    .filter(|it| text.get(it.span.clone()).is_some())
                    .count();
                answers += analysis.definition(&path, &text, offset).iter().count();
                answers += analysis.signature(&path, &text, offset).iter().count();
            }
        }
    }
    assert!(answers > 100);
}
