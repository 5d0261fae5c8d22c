//! What statements and expressions mean.

use cartwheel_g1::Asset;
use cartwheel_machine::Machine;
use cartwheel_mlg1::Options;
use cartwheel_source::{MemoryFiles, SourceFile};

use crate::support::{machine, machine_with, printed, printed_by, run};

#[test]
fn constants_round_down_and_the_machine_truncates() {
    assert_eq!(printed("fn start() { let n = -7 print(-7 / 2) print(n / 2) print(-7 % 2) print(n % 2) }"), "-4 -3 1 1");
    assert_eq!(printed("define BIG 65536 * 65536\nfn start() { print(BIG / 1024) }"), "4194304");
}

#[test]
fn comparisons_share_one_precedence() {
    assert_eq!(printed("fn start() { let n = 2 print(n == 2 < 2) print(3 > n > 1) print(!n == 0) }"), "1 0 1");
}

#[test]
fn the_old_print_takes_every_number() {
    let text = "fn start() { print(0) print(-2147483648) print(2147483647) print(-10) print(9) print(0xffffffff) }";
    assert_eq!(printed(text), "0 -2147483648 2147483647 -10 9 -1");
}

#[test]
fn a_define_sees_what_is_above_it_and_a_function_the_last_value() {
    let text = "define HALF WIDTH / 2\n#width 40\ndefine N 1\ndefine M N + 1\ndefine N 5
                fn start() { print(HALF) print(WIDTH) print(M) print(N) }";
    assert_eq!(printed(text), "50 40 2 5");
}

#[test]
fn variables_are_static_and_known_in_all_of_their_function() {
    let mut machine = machine("fn tick() { calls = calls + 1 if 0 { let calls = 9 } print(calls) }");
    assert_eq!(run(&mut machine, 3).unwrap(), "1\n2\n3\n");
}

#[test]
fn globals_get_their_values_in_order_even_without_start() {
    let text = "global early = late, table[] = [4, 5], late = get(table + 1) + twice(3)
                fn twice(n) { return 2 * n } fn tick() { print(early) print(late) }";
    assert_eq!(printed(text), "0 11");
}

#[test]
fn operands_and_arguments_are_worked_out_from_left_to_right() {
    let text = "global n = 1
        fn bump() { n = n + 10 return n }
        fn pair(a, b) { return 100 * a + b }
        fn through(c) { return pair(c, c) }
        fn clear(at) { set(at, 0) return 1 }
        fn start() {
            print(n + bump())
            print(pair(n, bump()))
            print(pair(7, through(2)))
            let own = 5
            print(own + clear(&own))
            let cells[2]
            n = cells
            set(n, bump() * 0 + 3)
            print(get(cells))
        }";
    assert_eq!(printed(text), "12 1121 902 6 3");
}

#[test]
fn an_arrays_name_is_a_variable_that_holds_its_address() {
    let text = "global first[] = [1], second[] = [2]
        fn point_at(at, value) { set(at, value) }
        fn start() {
            let kept = first
            first = second
            point_at(&second, kept)
            print(get(first)) print(get(second)) print(kept - &first)
        }";
    assert_eq!(printed(text), "2 1 1");
}

#[test]
fn a_string_is_its_length_and_its_bytes_with_no_escapes() {
    let text = r#"include "output" fn start() { let s = "a\n\"é" print(get(s)) println_str(s) print_str("//") }"#;
    assert_eq!(printed(text), r#"7 a\n\"é //"#);
}

#[test]
fn calling_start_begins_anew_and_ends_the_tick() {
    let text = "global n = 5
        fn lose() { start() print(-1) }
        fn start() { print(n) }
        fn tick() { n = n + 1 if n == 7 { lose() } print(n) return 0 print(-2) }";
    assert_eq!(run(&mut machine(text), 3).unwrap(), "5\n6\n5\n6\n");
}

#[test]
fn a_function_without_return_passes_on_its_last_calls_value() {
    assert_eq!(printed("fn inner() { return 4 } fn outer() { inner() } fn start() { print(outer()) }"), "4");
}

#[test]
fn a_parameter_hides_a_global_a_constant_and_a_button() {
    let text = "global a = 1\ndefine b 2\nfn sum(a, b, A) { return a + b + A } fn start() { print(sum(10, 20, 30)) }";
    assert_eq!(printed(text), "60");
}

#[test]
fn spare_memory_lies_at_the_end() {
    assert_eq!(printed("#memory 30\nfn start() { set(HEAP + 29, 1) print(get(8) - HEAP) print(MEMORY) }"), "30 30");
}

#[test]
fn files_and_assets_are_known_by_name() {
    let files = MemoryFiles::default().with("five.bin", [1, 2, 3, 4, 5]);
    let constants = vec![("width".to_owned(), 3)];
    let hero = Asset { name: "hero".to_owned(), words: vec![8, 9], constants, place: None };
    let text = r#"$RAW raw "five.bin" $PACKED pack "five.bin" $OLD "five.bin"
        global row[hero.width]
        fn start() { print(get(RAW + 4)) print(get(PACKED + 1)) print(OLD.length) print(get(hero + 1)) }"#;
    let options = Options { assets: vec![hero], ..Options::default() };
    assert_eq!(printed_by(machine_with(text, &files, &options)), format!("5 {} 5 9", 0x0530_3030));
}

#[test]
fn a_saved_value_wins_over_the_first_value() {
    let text = "global best = 7, levels[3] = [1, 2]
                fn start() { global old = 4 print(best) print(get(levels + 1)) print(old) }";
    let options = Options { saved: ["best", "levels", "old"].map(String::from).to_vec(), ..Options::default() };
    let boot = || machine_with(text, &MemoryFiles::default(), &options);
    assert_eq!(printed_by(boot()), "7 2 4");

    let mut restored = boot();
    let symbols = restored.program().symbols().unwrap().clone();
    for (name, offset, value) in [("best", 0, 70), ("levels", 1, 20), ("old", 0, 40)] {
        restored.poke(symbols.global(name).unwrap().address as usize + offset, value);
    }
    assert_eq!(printed_by(restored), "70 20 40");
}

#[test]
fn a_source_reads_alike_however_it_was_saved() {
    let text = "\u{feff}// caf\u{e9}\r\nfn start() {\r\n\tprint(1)\u{a0}\r\n}";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        assert_eq!(printed(SourceFile::decode("main.mlg1", bytes).text()), "1");
    }
}
