//! The library's results, oddities included: games depend on them.

use cartwheel_machine::Machine;
use cartwheel_mlg1::{Options, library_modules};
use cartwheel_source::MemoryFiles;

use crate::support::{machine_with, printed_by, run};

/// What some statements print, with all modules, a `buffer`, and eight packed `BYTES`.
fn printed(statements: &str) -> String {
    let includes: String = library_modules().map(|module| format!("include \"{module}\"\n")).collect();
    let text = format!("{includes} $BYTES pack \"bytes\" global buffer[40], a, b, c fn start() {{ {statements} }}");
    let files = MemoryFiles::default().with("bytes", [0x80, 1, 0xfe, 3, 0xff, 0xff, 7, 8]);
    printed_by(machine_with(&text, &files, &Options::default()))
}

#[test]
fn functions_give_the_references_values() {
    let cases = [
        ("abs(MIN_INT)", "-2147483648"),
        ("signof(0)", "0"),
        ("min(3, -4)", "-4"),
        ("max(3, -4)", "3"),
        ("clamp(5, 9, 2)", "11"),
        ("wrap(7, 2, 7)", "2"),
        ("pow(-3, 5)", "-243"),
        ("pow(2, -1)", "-1"),
        ("factorial(13)", "1932053504"),
        ("ilog(2, 8)", "4"),
        ("ilog(10, 0)", "-1"),
        ("next_rand()", "1583458089"),
        ("float(3, 25)", "325"),
        ("fsin(-157)", "-100"),
        ("packit_next_s16(BYTES, &a)", "-32767"),
        ("packit_next_s24(BYTES, &a)", "-8388098"),
        ("packit_next_s32(BYTES, &a)", "-2147353085"),
        ("packit_next_u8(BYTES + 1, &a)", "0"),
        ("str_equals(\"ab\", \"ab\") + 2 * str_equals(\"ab\", \"ac\")", "1"),
        ("find_substr(\"a needle\", \"need\")", "2"),
        ("find_substr(\"aab\", \"ab\")", "-1"),
        ("str_to_int(&a, \"-\") + str_to_int(&a, \"1x\") + str_to_int(&a, \"\")", "3"),
        ("str_to_int(&a, \"-042\") + a", "-42"),
        ("substr(buffer, \"hello\", 1, 3) + get(buffer) + get(buffer + 1)", "3"),
    ];
    for (call, expected) in cases {
        assert_eq!(printed(&format!("print({call})")), expected, "{call}");
    }
}

#[test]
fn procedures_have_the_references_effects() {
    let cases = [
        ("print_int(MIN_INT) print_int(0)", "-0"),
        ("println_float(305) set_float_scale(100) println_float(305) print_float(-125)", "3.5 3.05 -1.75"),
        ("unpack_color_into(&a, &b, &c, 0x030201) print(100 * a + 10 * b + c)", "123"),
        ("hsv_to_rgb(&a, &b, &c, -30, 100, 100) print(a) print(b) print(c)", "255 0 127"),
        ("format(buffer, \"%d %s %i%\", \"ok\") print_str(buffer)", "%d ok %i%"),
        ("print(formatn(buffer, 4, \"n=%i!\", 1234)) print_str(buffer)", "1 n=12"),
        ("strncpy(buffer, \"ab\", 9) strncat(buffer, \"cde\", 2) print_str(buffer)", "abcd"),
        ("strncpy(buffer, \"abc\", 1) print(get(buffer)) print(get(buffer + 2))", "3 0"),
        ("set(buffer, 7) memcpy(buffer + 1, buffer, 3) print(get(buffer + 3))", "7"),
    ];
    for (statements, expected) in cases {
        assert_eq!(printed(statements), expected, "{statements}");
    }
}

#[test]
fn a_song_sounds_from_its_first_entry_until_its_last_is_read() {
    let header = [1, 1, 0, 0, 0, 3];
    let note = |time: u8, hertz: u8| [0, 0, time, 1, 0, 0, hertz, 0x20, 0];
    let song = [&header[..], &note(0, 200), &note(40, 250), &note(90, 0)].concat();
    let text =
        "include \"audio\" $SONG pack \"song\" fn start() { load_song(SONG) } fn tick() { print(play_song_tick()) }";
    let mut machine = machine_with(text, &MemoryFiles::default().with("song", song), &Options::default());

    let mut frame = || (run(&mut machine, 1).unwrap(), machine.sound().iter().any(|&sample| sample != 0));
    let frames: Vec<_> = (0..5).map(|_| frame()).collect();
    let expected = [("0\n", true), ("0\n", true), ("0\n", true), ("0\n", false), ("1\n", false)];
    assert_eq!(frames, expected.map(|(text, sounds)| (text.to_owned(), sounds)));
}
