//! The directives and functions that g1 shares with the other assemblers, and where its dialect keeps its own meaning.

use cartwheel_g1::{Asset, Options};
use cartwheel_source::MemoryFiles;

use crate::support::*;

#[test]
fn tables_assertions_loops_and_branches() {
    let text = "#const squares = [n * n for n in 0..4]\n#assert length(squares) == 4, \"four\"
        start:\n#for s in squares\n#if s > 1\n    log s\n#end\n#end";
    assert_eq!(logged(&mut after(program(text), 1)), [4, 9]);
    assert_eq!(
        logs("#for n in 0..3\n#if n == 0\nlog 10\n#elif n == 1\nlog 11\n#else\nlog 12\n#end\n#end"),
        [10, 11, 12]
    );
}

#[test]
fn every_built_in_function_and_operator() {
    let text = "log abs(-3)\nlog min(1, 2)\nlog max(1, 2)\nlog clamp(9, 0, 5)\nlog length(\"é!\")\nlog sqrt(99)
        log sin(30, 360, 5)\nlog cos(1, 2, 9)\nlog atan2(1, 0, 256)\n#const R = random(0)\nlog R\nlog ~0\nlog (R ? 1 : 2)";
    assert_eq!(logs(text), [3, 1, 2, 5, 2, 9, 3, -9, 64, 0x7110_541C, -1, 1]);
    assert_eq!(logs("log 0\nlog here\n#assert here == 2, \"two\""), [0, 1]);
}

#[test]
fn functions_recurse_and_take_run_time_arguments() {
    let text = "#const f(n) = n ? n * f(n - 1) : 1\n#const pick(a, b) = a > b ? a - b : one(b)\n#var x = 7
        log f(5)\nlog pick($x, 2)\nlog pick($x, 9)\nlog ($x > 3 ? $x : 0)\nlog ~$x\nproc one(n)\nreturn $n / $n\nend";
    assert_eq!(logs(text), [120, 5, 1, 7, -8]);
}

#[test]
fn a_function_does_not_see_its_callers_names() {
    let text = "#const K = 3\n#const times(n) = n * K\nproc show()\n#const K = 100\nlog times(K)\nend\nshow()";
    assert_eq!(logs(text), [300]);
}

#[test]
fn lists_are_indexed_spread_and_named_before_their_lines() {
    let text = "#var i = 2, a = 5, b = 6\n#words table 1 alias [7, 8]
        log table.length\nlog $table[3]\nlog tens[1]\nlog tens[$i]\nlog grid[1][0]\nlog names.length
        #for cell in [a, b]\ncell += 1\nlog $cell\n#end\nlog $(words[$i - 1] + 1)
        #const alias = tens\n#const tens = [10 * n for n in 0..COUNT]\n#const COUNT = 3
        #const grid = [[1, 2],\n[3, 4]]\n#const words = [\"ab\", \"cd\"]\n#words names (words[0]) words[1]";
    assert_eq!(logs(text), [6, 20, 10, 20, 3, 2, 6, 7, 99]);
}

#[test]
fn conditions_can_depend_on_labels_addresses_settings_and_assets() {
    let ship = Asset { name: "ship".into(), words: vec![0; 3], constants: vec![("width".into(), 8)], place: None };
    let options = Options { assets: vec![ship], ..Options::default() };
    let text = "#memory 40\n#var x\n#assert x == 40 && screen.width == 100, \"layout\"\nstart:
        #if ship.width == 8\nlog ship\n#end\n#for n in 0..ship.length\nlog n\n#end\nlast:\n#assert last == 4, \"length\"";
    let (assembly, warnings) = build_with(text, &MemoryFiles::default(), &options).unwrap();
    assert!(warnings.is_empty(), "{warnings}");
    assert_eq!(logged(&mut after(assembly.program, 1)), [41, 0, 1, 2]);
}

#[test]
fn a_long_list_can_be_read_item_by_item_over_several_passes() {
    let text = "#var sum\n#for i in 0..COUNT\n#if big[i] == 49999\nsum += big[i]\n#end\n#end\nlog $sum
        #const big = [n for n in 0..COUNT]\n#const COUNT = 50000\n#const NONE = 0\nlog (NONE && 1 / NONE)";
    assert_eq!(logs(text), [49999, 0]);
}

#[test]
fn names_belong_to_their_round_and_macros_take_lists() {
    let text = "#macro show values\n#for value in values\nlog value\n#end\n#end\n#macro pair a b\nlog (a - b)\n#end
        #for n in 1..3\n#const twice = 2 * n\ngoto over\nlog 99\nover: show [n, twice]\ngoto .out if n == 2\n#end
        log 99\n.out: show \"ab\"\npair(5, 3)\npair(5) 1";
    assert_eq!(logs(text), [1, 2, 2, 4, 97, 98, 2, 4]);
}

#[test]
fn a_later_local_name_hides_a_global_one_from_a_condition() {
    assert_eq!(logs("#const N = 1\nf()\nproc f()\n#if N == 2\nlog N\n#end\n#const N = 2\nend"), [2]);
}

#[test]
fn a_procedure_hides_a_built_in_function_only_where_it_can_be_called() {
    let text = "log min(1, 2)\n#const LOW = min(1, 2)\nlog LOW\nlog sin(1, 4, 9)\nlog sin(1)\n#const same(x) = x
        log same(min(1, 2))\nproc min(a, b)\nreturn 77\nend\nproc sin(angle)\nreturn 88\nend";
    assert_eq!(logs(text), [77, 1, 9, 88, 77]);
}

#[test]
fn the_dialect_keeps_what_g1_source_has_always_meant() {
    for (text, expected) in [
        ("#const A(2)\n#const B(A)-1\nlog B", 1),
        ("log (0x7fffffff + 1 < 0)", 1),
        ("#const A 5\nadd 20 A-1\nlog $20", 4),
        ("jmp if 1\nlog 0\nif: log if", 2),
        ("jmp a[b 1\nlog 0\na[b: log a[b", 2),
        ("#width7 #height 9 log screen.width", 7),
        ("#macro unused\n%% nonsense\n#include \"missing\"\n#end\nlog 3", 3),
        ("#macro unused\n#if 1\n#end\n#macro used\nlog 8\n#end\nused", 8),
        ("#macro uses\n#include <math>\n#end\nuses\nuses\nlog sign(-4)", -1),
        ("#macro declare name\n#var name = 6\n#end\ndeclare x\nlog $x", 6),
    ] {
        assert_eq!(logs(text), [expected], "{text}");
    }
}

#[test]
fn mistakes_with_the_shared_directives_are_explained() {
    for (text, cause) in [
        ("#assert 1 > 2, \"too small\"", "too small"),
        ("#assert last == 0, \"too long\"\nlog 1\nlast:", "too long"),
        ("#const a = [1]\nlog a", "found a list"),
        ("#const a = [1]\nlog a[1]", "no item 1"),
        ("#const a = [$16]", "must be a constant"),
        ("#if $16\n#end", "known before the program runs"),
        ("#if missing\n#end", "no label or other name `missing`"),
        ("#for a in 3\n#end", "a range"),
        ("#const a = [b]\n#const b = a[0]", "depends on itself"),
        ("#if last == 0\nlog 1\n#end\nlast:", "never settles"),
        ("#for n in 0..2000000\nlog 1\n#end", "1048576 instructions"),
        ("#const f(n) = f(n) + f(n)\nlog f(1)", "past the limit"),
    ] {
        let problems = build(&format!("start:\n{text}")).unwrap_err();
        assert_eq!(problems.iter().count(), 1, "{problems}");
        assert_mentions(problems, &[cause, "test.g1:"]);
    }
}
