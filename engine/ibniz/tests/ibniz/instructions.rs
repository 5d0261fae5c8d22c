//! Each instruction.

use cartwheel_machine::{Engine, Input, Machine};

use crate::{PAGE_0, after, finish_frame, start, word};

/// Checks the whole stack that `code` leaves, after the loop variables have been dropped.
#[track_caller]
fn leaves(code: &str, expected: &[u32]) {
    let (code, data) = code.split_once('$').unwrap_or((code, ""));
    let machine = after(&format!("ppp{code}T${data}"), 1);
    assert!(machine.has_ended(), "{code}");
    let pointer = machine.registers().into_iter().find(|register| register.name == "stack pointer").unwrap().value;
    let top = usize::from_str_radix(&pointer, 16).unwrap();
    let stack: Vec<u32> = (PAGE_0 + 1..=top).map(|address| word(&machine, address)).collect();
    assert_eq!(stack, expected, "{code}");
}

#[track_caller]
fn leaves_integers(code: &str, expected: &[u32]) {
    leaves(code, &expected.iter().map(|integer| integer << 16).collect::<Vec<_>>());
}

#[test]
fn numbers() {
    leaves("1F.8", &[0x001F_8000]);
    leaves("12345", &[0x2345_0001]);
    leaves(".12345678", &[0x5678_1234]);
    leaves("1.15.25", &[0x0001_1500, 0x2500]);
    leaves("1..", &[0x1_0000, 0]);
    leaves_integers("1 2,3\n4\\5\n6\u{e9}7", &[1, 2, 3, 4, 6, 7]);
}

#[test]
fn sums_and_products_wrap() {
    leaves("1.8,2+ 1,2- 7FFF,2+", &[0x3_8000, 0xFFFF_0000, 0x8001_0000]);
    leaves("1.8,3* FFFF.FFFF,.8* 100,100*", &[0x4_8000, 0xFFFF_FFFF, 0]);
}

#[test]
fn division_truncates_and_never_traps() {
    leaves("1,3/ FFFF,3/ 5,0/ 8000,FFFF.FFFF/", &[0x5555, 0xFFFF_AAAB, 0, 0]);
    leaves("5.8,2% FFFB,3% 5,0% 8000,FFFF.FFFF%", &[0x1_8000, 0xFFFE_0000, 0, 0]);
}

#[test]
fn logic_and_shifts() {
    leaves("C,A& C,A| C,A^ 0~", &[0x8_0000, 0xE_0000, 0x6_0000, u32::MAX]);
    leaves(".0001,1r 1,24r 1,0r", &[0x8000_0000, 0x1000, 0x1_0000]);
    leaves("1,4l 8000,24l 1,41l 8000,FFFFl", &[0x10_0000, 0x0800_0000, 0x2_0000, 1]);
}

#[test]
fn roots_and_sines() {
    leaves("9q 2q FFFFq", &[0x3_0000, 0x1_6A09, 0]);
    leaves("0s .4s .Cs .2s 7.Es", &[0, 0x1_0000, 0xFFFF_0000, 0xB504, 0xFFFF_4AFC]);
}

#[test]
fn signs() {
    leaves("FFFF< 1< FFFF> 1>", &[0xFFFF_0000, 0, 0, 0x1_0000]);
}

#[test]
fn the_dialect_turns_the_zero_test_and_the_angle_round() {
    leaves("0= .1= 0,1a 1,0a FFFF,0a 0,0a", &[0, 0x1_0000, 0x4000, 0, 0x8000, 0]);
    leaves("\\#dialect manual\n0= .1= 0,1a FFFF,0a", &[0x1_0000, 0, 0, 0xFFFF_C000]);
}

#[test]
fn stack_shuffles() {
    leaves_integers("1d 2p", &[1, 1]);
    leaves_integers("1,2x", &[2, 1]);
    leaves_integers("1,2,3v", &[2, 3, 1]);
    leaves_integers("1,2,3,0)3)", &[1, 2, 3, 3, 1]);
    leaves_integers("1,2,3,9,2(", &[9, 2, 3]);
    leaves("5z", &[0x5_0000, 0x0002_000E]);
}

#[test]
fn memory_addresses_have_their_halves_swapped_and_wrap() {
    leaves_integers("7,1234.FFF1! 1234.0001@", &[7]);
    assert_eq!(word(&after("7,1234.0005!T", 1), 0x5_1234), 0x7_0000);
    leaves_integers("4,5,9,1.000E!", &[9, 5]);
}

#[test]
fn conditions_do_not_nest() {
    leaves_integers("1?2:3;0?4:5;0?6;7", &[2, 5, 7]);
    leaves_integers("0?1?2;3;4", &[3, 4]);
}

#[test]
fn a_skip_with_no_mark_goes_to_the_start_without_loop_variables() {
    let machine = after("0@1+d0!3-?0:z1!T;?", 1);
    assert_eq!((word(&machine, 0), word(&machine, 1)), (0x3_0000, 0x0004_000E));
}

#[test]
fn loops() {
    leaves_integers("3XiL", &[3, 2, 1]);
    leaves_integers("2X2XjiLL", &[2, 2, 2, 1, 1, 2, 1, 1]);
    leaves_integers("3[d1-d]", &[3, 2, 1, 0]);
    leaves_integers("0,.0001X.0001+L", &[1]);
}

#[test]
fn jumps_count_instructions_and_wrap() {
    leaves_integers(".0007J1y2;", &[2]);
    leaves_integers(".0010J1,2,3", &[2, 3]);
}

#[test]
fn subroutines() {
    leaves_integers("1{d*}3,1V1V", &[81]);
    leaves("1{}1@", &[5]);
    leaves_integers("1{d?d1-1V;}2,1V", &[2, 1, 0]);
}

#[test]
fn the_return_stack_is_in_memory_with_halves_swapped() {
    leaves("1.2P C001.000C@ R", &[0x2000_0001, 0x1_2000]);
    leaves_integers("5Xi3-?L:RpR;", &[3]);
}

#[test]
fn data_is_a_ring_of_bits_in_four_digit_sizes() {
    leaves_integers("4G4G4G0G4G$b101 q3 o7 hC", &[0xB, 0xF, 0xC, 0, 0xB]);
    leaves_integers("3G$bF2F", &[5]);
    leaves("14G$12345", &[0x2345_0001]);
    leaves("0@1@$123", &[0x1231_2312, 0x3123_1231]);
    leaves("8G", &[0]);
}

#[test]
fn whereami_pushes_the_loop_variables_of_the_present_pointer() {
    leaves("0,0w", &[0, 0, 0, 0xFFFF_0004, 0xFFFF_0400]);
}

#[test]
fn user_input_has_buttons_pointer_and_each_character_once() {
    let mut machine = start("U0!U1!U2!T", Engine::Fast);
    finish_frame(&mut machine, &Input { buttons: 0b1001_0101, pointer: (0x12, 999), typed: "a\u{141}".into() });
    assert_eq!([0, 1, 2].map(|address| word(&machine, address)), [0x9A61_FF12, 0x9A41_FF12, 0x9A00_FF12]);
}
