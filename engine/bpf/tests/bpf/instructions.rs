//! Arithmetic, jumps, input and faults, in the document's own codes.

use cartwheel_bpf::{CODE_START, Program, SPEC};
use cartwheel_machine::{Input, Machine};

use crate::{frame, frame_with, start};

const ECHO_1: &[u8] = &[11, 1];

fn printed(code: &[&[u8]]) -> Vec<i32> {
    let mut machine = start(code);
    let numbers = frame(&mut machine);
    assert!(machine.has_ended());
    numbers
}

fn holding(names: &str, pointer: (u16, u16)) -> Input {
    let buttons = names.split_whitespace().map(|name| SPEC.button_mask(name).unwrap()).sum();
    Input { buttons, pointer, ..Input::default() }
}

#[test]
fn do_has_five_operations_on_immediates_and_registers() {
    for (operation, result) in [(10, 2), (20, -5), (30, -9), (40, -14), (50, -3)] {
        let (minus_7, two): (&[u8], &[u8]) = (&[10, 1, 30, 1, 7], &[10, 9, 10, 1, 2]);
        assert_eq!(printed(&[minus_7, &[10, 1, operation, 1, 2], ECHO_1]), [result]);
        assert_eq!(printed(&[minus_7, two, &[10, 1, operation, 2, 9], ECHO_1]), [result]);
    }
}

#[test]
fn arithmetic_wraps() {
    let lowest = [vec![10, 1, 10, 1, 1], [10, 1, 40, 1, 2].repeat(31)].concat();
    let by_minus_1: &[u8] = &[10, 2, 30, 1, 1, 10, 1, 50, 2, 2];
    assert_eq!(printed(&[&lowest, by_minus_1, ECHO_1, &[10, 1, 30, 1, 1], ECHO_1]), [i32::MIN, i32::MAX]);
}

#[test]
fn ptr_to_stores_the_next_location_and_ptr_from_goes_there_until_bool_die() {
    assert_eq!(printed(&[&[12, 1], ECHO_1]), [390_152]);
    assert_eq!(printed(&[&[10, 1, 10, 1, 3], &[12, 2], &[14, 1], ECHO_1, &[10, 1, 30, 1, 1], &[13, 2]]), [3, 2, 1]);
    assert_eq!(printed(&[&[10, 1, 30, 1, 1], &[14, 1], ECHO_1]), []);
}

#[test]
fn b_ptr_to_jumps_either_way_below_one() {
    let skip = |value| printed(&[&[10, 1, 10, 1, value], &[10, 2, 10, 1, 2], &[31, 1, 10, 2], ECHO_1]);
    assert_eq!([skip(0), skip(1)], [vec![], vec![1]]);
    let count_up = printed(&[&[10, 1, 30, 1, 2], &[10, 2, 10, 1, 11], &[10, 1, 20, 1, 1], ECHO_1, &[31, 1, 20, 2]]);
    assert_eq!(count_up, [-1, 0, 1]);
}

#[test]
fn zb_ptr_to_jumps_above_its_value() {
    let skip = |value| printed(&[&[10, 1, 10, 1, value], &[10, 2, 10, 1, 2], &[35, 1, 200, 2], ECHO_1]);
    assert_eq!([skip(200), skip(201)], [vec![200], vec![]]);
}

#[test]
fn end_and_the_files_end_stop_the_program() {
    assert_eq!(printed(&[ECHO_1, &[255], ECHO_1]), [0]);
    assert_eq!(printed(&[ECHO_1, &[10, 1]]), [0]);
    assert_eq!(printed(&[]), []);
}

#[test]
fn the_pointer_is_clamped_and_cmx_and_cmy_need_a_click() {
    let mut machine = start(&[&[12, 9, 25, 1, 26, 2, 50, 3, 51, 4, 11, 1, 11, 2, 11, 3, 11, 4, 15, 1, 60, 13, 9]]);
    assert_eq!(frame_with(&mut machine, &holding("click", (7, 900))), [7, 254, 7, 254]);
    assert_eq!(frame_with(&mut machine, &holding("", (1, 2))), [1, 2, 7, 254]);
}

#[test]
fn the_controller_writes_register_0_only_when_it_changes() {
    let mut machine = start(&[&[12, 9, 11, 0, 10, 0, 10, 1, 99, 15, 1, 60, 13, 9]]);
    for (index, name) in ["space", "enter", "x", "z", "right", "left", "down", "up"].into_iter().enumerate() {
        assert_eq!(frame_with(&mut machine, &holding(name, (0, 0))), [1 << index]);
    }
    assert_eq!(frame_with(&mut machine, &holding("up click", (0, 0))), [99]);
}

#[test]
fn writing_240_is_answered_once_but_holding_all_four_directions_is_not() {
    let mut machine = start(&[&[11, 0, 10, 0, 10, 1, 240, 15, 1, 60, 11, 0, 11, 0]]);
    assert_eq!(frame_with(&mut machine, &holding("up down left right", (0, 0))), [240]);
    assert_eq!(frame_with(&mut machine, &holding("z", (0, 0))), [123, 8]);
}

#[test]
fn a_fault_names_cause_and_place_and_stays() {
    let faults: [(&[u8], &str); 9] = [
        (&[10, 1, 50, 1, 0], "division by zero"),
        (&[15, 1, 0], "division by zero"),
        (&[99], "operation code 99"),
        (&[10, 1, 11, 1, 0], "arithmetic operation 11"),
        (&[10, 1, 10, 3, 0], "data type 3"),
        (&[31, 1, 30, 1], "jump mode 30"),
        (&[13, 1], "location 0,"),
        (&[31, 1, 20, 2], "location 389961,"),
        (&[35, 2, 0, 2], "location 390361,"),
    ];
    for (code, cause) in faults {
        let mut machine = start(&[&[10, 2, 10, 1, 200], ECHO_1, code]);
        let fault = machine.run(&Input::default(), u64::MAX).unwrap_err();
        assert!(fault.cause.contains(cause) && fault.place == "location 390157", "{fault}");
        assert_eq!((machine.step(&Input::default()), machine.take_text()), (Err(fault), b"0\n".to_vec()));
    }
}

#[test]
fn a_file_without_its_graphics_is_refused() {
    assert!(Program::from_bytes(&vec![0; CODE_START - 1]).unwrap_err().contains("390149"));
}

#[test]
fn only_whole_code_that_closes_with_end_is_recognised() {
    let looks_like = |code: &[u8]| Program::looks_like(&[&vec![0; CODE_START], code].concat());
    assert!(looks_like(&[11, 1, 255]));
    assert!(![&[][..], &[11, 255], &[0, 255]].into_iter().any(looks_like));
}
