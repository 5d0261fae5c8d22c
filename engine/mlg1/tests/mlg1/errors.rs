//! What is said about mistakes.

use cartwheel_mlg1::{Options, limits};
use cartwheel_source::MemoryFiles;

use crate::support::{assert_mentions, build, build_with, errors, printed};

#[test]
fn one_run_finds_every_mistake_and_no_more() {
    let text = "#widht 64
global score = 3 +
fn tick() {
    let speed = (1
    scroe = speed
    if speed && score {
        rect(0, 0, 1)
    }
    speed += 1
    colour(1, 2, 3)
    break
}";
    let found = build(text).unwrap_err();
    let mut lines: Vec<usize> = found.iter().map(|error| error.place.as_ref().unwrap().line()).collect();
    lines.sort_unstable();
    assert_eq!(lines, [1, 2, 4, 5, 6, 7, 9, 10, 11], "{found}");
    assert_mentions(
        found,
        &["main.mlg1:5:5", "scroe = speed", "`score`?", "`width`?", "`color`?", "multiply", "`speed = speed + ...`"],
    );
}

#[test]
fn each_mistake_names_its_cause() {
    let cases = [
        ("fn start() { let a let a }", "`a` is declared twice"),
        ("global a\nglobal a[2]", "`a` is declared twice"),
        ("define a 1\nglobal a", "`a` is declared twice"),
        ("fn f() {} fn f() {}", "`f` is declared twice"),
        ("$X raw \"a\" $X raw \"a\"", "`X` is declared twice"),
        ("fn rect() {}", "built-in function"),
        ("fn tick(n) {}", "cannot have parameters"),
        ("fn start() { UP = 1 }", "the machine's `UP`"),
        ("fn start() { let A }", "a value of the machine"),
        ("define N 1 fn start() { N = 2 }", "the constant `N`"),
        ("define N 1 fn start() { print(&N) }", "has no address"),
        ("global n define M n", "no variable or constant `n`"),
        ("global n global a[n]", "only numbers and constants"),
        ("global a[0]", "at least 1"),
        ("global a[]", "needs a length"),
        ("global a[1] = [1, 2]", "holds 1 value, but is given 2"),
        ("global a[40000000]", "past the limit"),
        ("global a[20000000]\n#memory 20000000", "past the limit"),
        ("#width 0", "1 to 4096"),
        ("define N 1 / 0", "division by zero"),
        ("fn start() { print(2147483648) }", "does not fit in 32 bits"),
        ("fn start() { print(1.5) }", "whole numbers only"),
        ("fn start() { let s = \"open\n}", "closing quote"),
        ("fn start() { if 1 {\n}", "not closed"),
        ("fn start() { let x x++ }", "`x = x + 1`"),
        ("fn start() { return }", "`return 0`"),
        ("fn start() { print(abs(1)) }", "include \"math\""),
        ("fn start() { print(MAX_INT) }", "include \"math\""),
        ("include \"math\" fn start() { clamp(1) }", "`clamp(value, low, high)`"),
        ("include \"maths\"", "`math`?"),
        ("$X img \"lost.png\"", "lost.png"),
        ("$X image \"lost.png\"", "`img`?"),
    ];
    for (text, cause) in cases {
        assert_mentions(errors(text), &[cause, "main.mlg1:"]);
    }
}

#[test]
fn recursion_shows_the_chain() {
    let text = "fn tick() { walk() }\nfn walk() { step() }\nfn step() { turn() }\nfn turn() { walk() }";
    assert_mentions(errors(text), &["walk -> step -> turn -> walk", "main.mlg1:4", "`step` calls `turn`"]);
    assert_mentions(errors("fn start() { f() } fn f() { return 1 + f() }"), &["f -> f"]);
}

#[test]
fn a_mistake_in_a_function_that_nothing_calls_is_a_warning() {
    let used = "fn start() { print(1) }";
    let (program, warnings) = build(&format!("{used} fn unused() {{ let big[9999] lost(nothing) unused() }}")).unwrap();
    assert_mentions(warnings, &["warning", "`lost`", "`nothing`", "nothing calls"]);
    assert_eq!(program, build(used).unwrap().0);
}

#[test]
fn a_let_that_hides_a_global_is_a_warning() {
    assert_mentions(build("global n fn start() { let n = 1 }").unwrap().1, &["hides `n`"]);
}

#[test]
fn a_saved_global_needs_a_constant_first_value() {
    let options = Options { saved: vec!["best".to_owned()], ..Options::default() };
    let found = build_with("global n, best = n + 1 fn tick() {}", &MemoryFiles::default(), &options).unwrap_err();
    assert_mentions(found, &["a saved global's first value"]);
}

#[test]
fn nesting_and_length_are_taken_up_to_their_limits_and_refused_past_them() {
    let wrapped = |open: &str, inner: &str, close: &str, depth: usize| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    let program = |body: String| format!("fn same(n) {{ return n }} fn start() {{ let n = 1 {body} }}");
    let shapes: [&dyn Fn(usize) -> String; 4] = [
        &|depth| wrapped("if n {", "print(n)", "}", depth),
        &|depth| format!("print({})", wrapped("(", "n", ")", depth)),
        &|depth| format!("print({})", wrapped("same(", "n", ")", depth)),
        &|depth| format!("print({})", wrapped("!", "n", "", depth)),
    ];
    for shape in shapes {
        assert_eq!(printed(&program(shape(limits::NESTING - 2))), "1");
        assert_mentions(errors(&program(shape(100_000))), &["nested deeper than the limit of 100"]);
    }

    let sum = |operators: usize| program(format!("print(n{})", " + n".repeat(operators)));
    assert_eq!(printed(&sum(limits::EXPRESSION_OPERATORS)), "257");
    assert_mentions(errors(&sum(100_000)), &["limit of 256 operators"]);
    assert_mentions(errors(&"include \"math\"".repeat(limits::INCLUDES + 1)), &["4096 includes"]);
    assert_mentions(errors(&" ".repeat(limits::SOURCE_BYTES + 1)), &["8 MiB"]);
}

#[test]
fn a_long_chain_of_calls_needs_no_stack() {
    let chain: String = (0..5000).map(|n| format!("fn f{n}() {{ return 1 + f{}() }}\n", n + 1)).collect();
    assert_eq!(printed(&format!("{chain} fn f5000() {{ return 0 }} fn start() {{ print(f0()) }}")), "5000");
}

#[test]
fn damaged_sources_never_panic() {
    let original = include_str!("../files/language.mlg1").replace("include \"parts/counter\"", "fn count() {}");
    let words: Vec<&str> = original.split_inclusive([' ', '\n', '(', ')']).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..400 {
        let mut damaged = words.clone();
        for _ in 0..random.usize(1..6) {
            damaged[random.usize(..words.len())] = random.choice(&words).unwrap();
        }
        let text = damaged.concat();
        cartwheel_mlg1::outline(&cartwheel_source::SourceFile::new("main.mlg1", &text));
        refused += usize::from(build(&text).is_err_and(|errors| errors.has_errors()));
    }
    assert!((100..400).contains(&refused), "{refused}");
}
