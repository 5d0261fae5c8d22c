//! Each instruction, and each fault.

use cartwheel_g1::G1;
use cartwheel_machine::{Engine, Input, Machine};

use crate::support::*;

const MIN: i32 = i32::MIN;
const MAX: i32 = i32::MAX;

#[test]
fn arithmetic_and_logic() {
    let cases = [
        ("add", [(2, 3, 5), (MAX, 1, MIN), (-1, -1, -2), (MIN, MIN, 0)]),
        ("sub", [(2, 3, -1), (MIN, 1, MAX), (0, MIN, MIN), (5, 5, 0)]),
        ("mul", [(-4, 3, -12), (65536, 65536, 0), (MIN, -1, MIN), (MAX, 2, -2)]),
        ("div", [(7, 2, 3), (-7, 2, -3), (7, -2, -3), (MIN, -1, MIN)]),
        ("mod", [(-7, 3, 2), (7, -3, -2), (-6, 3, 0), (MIN, -1, 0)]),
        ("less", [(1, 2, 1), (2, 2, 0), (MIN, MAX, 1), (0, -1, 0)]),
        ("equal", [(1, 1, 1), (1, 2, 0), (MIN, 0, 0), (-1, -1, 1)]),
    ];
    for (name, rows) in cases {
        for (a, b, result) in rows {
            let text = format!("{name} 20 {a} {b}\nlog $20\nmov 16 {a}\nmov 17 {b}\n{name} 21 $16 $17\nlog $21");
            assert_eq!(logs(&text), [result; 2], "{name} {a} {b}");
        }
    }
    assert_eq!(logs("not 16 0\nlog $16\nnot 16 -5\nlog $16"), [1, 0]);
}

#[test]
fn moves_take_addresses_from_memory() {
    assert_eq!(logs("mov 16 40\nmov $16 7\nlog $40\nmovp 17 $16\nlog $17\nmovp 18 16\nlog $18"), [7, 7, 40]);
}

#[test]
fn jumps() {
    assert_eq!(logs("jmp a 0\nlog 1\na: jmp b -1\nlog 2\nb: mov 16 c\njmp $16 1\nlog 3\nc: log c"), [1, 7]);
    for outside in [-1, 3, MAX, MIN] {
        assert_eq!(logs(&format!("log 1\njmp {outside} 1\nlog 2")), [1]);
    }
}

#[test]
fn putc_prints_the_low_byte() {
    assert_eq!(after(program("start: putc 321\nPUTC -1\nLog -12"), 1).take_text(), b"A\xff-12\n");
}

#[test]
fn color_keeps_low_bytes_and_getp_reads_them() {
    assert_eq!(logs("getp 16 0 0\nlog $16\ncolor 257 -1 3\npoint 99 99\ngetp 16 99 99\nlog $16"), [0, 0x03ff01]);
}

fn drawn(shapes: &str) -> String {
    let machine = after(program(&format!("#width 5\n#height 3\nstart: color 9 9 9\n{shapes}")), 1);
    let row = |row: &[u8]| row.chunks(4).map(|pixel| if pixel[0] == 9 { '#' } else { '.' }).collect::<String>();
    machine.picture().rgba.chunks(20).map(row).collect::<Vec<_>>().join(" ")
}

#[test]
fn shapes_are_clipped() {
    assert_eq!(drawn("point 4 0\npoint 5 0\npoint -1 1\npoint 0 3"), "....# ..... .....");
    assert_eq!(drawn("rect 3 -1 9 3\nrect 1 1 0 1\nrect 2 2 -2 1\nrect 2 2 1 -2"), "...## ...## .....");
    assert_eq!(drawn("line 0 0 4 2"), "##... ..##. ....#");
    assert_eq!(drawn("line 2 1 2 1\nline -5 -1 9 -1"), "..... ..#.. .....");
}

#[test]
fn a_rectangle_of_any_width_covers_just_its_pixels() {
    for (x, width) in [0, 3].into_iter().flat_map(|x| (0..=41).map(move |width| (x, width))) {
        let machine = after(program(&format!("#width 40\n#height 4\nstart: color 9 9 9\nrect {x} 1 {width} 2")), 1);
        for (index, pixel) in machine.picture().rgba.chunks(4).enumerate() {
            let is_inside = (x..x + width).contains(&(index % 40)) && (1..3).contains(&(index / 40));
            assert_eq!(pixel[0] == 9, is_inside, "rect {x} 1 {width} 2");
        }
    }
}

#[test]
fn huge_shapes_cost_no_more_than_the_screen() {
    assert_eq!(drawn(&format!("rect 1 1 {MAX} {MAX}\nrect {MIN} {MIN} {MAX} {MAX}")), "..... .#### .####");
    assert_eq!(drawn(&format!("line {MIN} 0 {MAX} 2")), "..... ##### .....");
    assert_eq!(drawn(&format!("line {MIN} {MIN} {MAX} {MAX}")), "#.... .#... ..#..");
    let text = format!("tick: line {MIN} 0 {MAX} 5\nrect {MIN} 0 {MAX} {MAX}\nrect -9 -9 {MAX} {MAX}\nmov 16 1");
    let mut machine = G1::new(program(&text), Engine::Fast);
    machine.run(&Input::default(), 100 * 100).unwrap();
    assert_eq!(machine.frame(), 1);
}

fn tone(channel: &str) -> Vec<i16> {
    after(program(&format!("tick: setch {channel}")), 1).sound().to_vec()
}

#[test]
fn waveforms() {
    assert_eq!(tone("0 0 11025 800")[..5], [100, 100, -100, -100, 100]);
    assert_eq!(tone("1 1 11025 800")[..5], [100, 0, -100, 0, 100]);
    assert_eq!(tone("7 2 11025 800")[..5], [-100, -50, 0, 50, -100]);
    assert_eq!(tone("7 2 -11025 -800")[..5], [100, -50, 0, 50, 100]);
    assert_eq!(tone(&format!("0 0 {MIN} {MAX}"))[0], i16::MAX);
    let noise = tone("3 3 11025 800");
    assert!(noise.chunks(4).all(|period| period.iter().all(|&sample| sample == period[0] && sample.abs() <= 100)));
    assert!(noise.iter().any(|&sample| sample > 80) && noise.iter().any(|&sample| sample < -80));
    assert_eq!(noise, tone("3 3 11025 800"));
}

#[test]
fn a_fault_names_its_cause_and_line_and_stays() {
    for (instruction, cause) in [
        ("div 16 1 $17", "division by zero"),
        ("mod 16 1 0", "division by zero"),
        ("mov 128 1", "address 128"),
        ("add -1 1 1", "address -1"),
        ("jmp $500 0", "address 500"),
        ("movp 16 -7", "address -7"),
        ("getp 16 100 0", "pixel (100, 0)"),
        ("getp 16 0 -1", "pixel (0, -1)"),
        ("setch 8 0 0 0", "channel 8"),
        ("setch -1 0 0 0", "channel -1"),
        ("setch 0 4 0 0", "waveform 4"),
    ] {
        let mut machine = G1::new(program(&format!("tick:\nputc 65\n{instruction}\nputc 66")), Engine::Fast);
        let fault = run_frames(&mut machine, 1).unwrap_err();
        assert_mentions(&fault, &[cause, instruction]);
        assert_eq!(machine.location().unwrap().to_string(), "test.g1:3");
        assert_eq!(run_frames(&mut machine, 1), Err(fault));
        assert_eq!(machine.take_text(), b"A");
    }
}
