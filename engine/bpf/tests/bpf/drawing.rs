//! `Draw`, `vDraw` and `OutputDraw`.

use cartwheel_bpf::{Bpf, CODE_START, IMAGE_BYTES, Program};
use cartwheel_machine::Machine;
use fastrand::Rng;

use crate::frame;

/// The rule for one drawing, a channel at a time.
fn draw_by_the_rule(screen: &mut [u8], graphics: &[u8], [x, y, width, height, sx, sy, sw, sh]: [i32; 8]) {
    for (column, row) in (0..width).flat_map(|column| (0..height).map(move |row| (column, row))) {
        let places = [x + column, y + row, sx + column * sw / width, sy + row * sh / height];
        if places.iter().all(|place| (0..255).contains(place)) {
            let [x, y, sx, sy] = places.map(|place| place as usize);
            for channel in 0..3 {
                let source = (sy * 255 + sx) * 3 + channel;
                let clear = f64::from(graphics[IMAGE_BYTES + source]) / 255.0;
                let under = &mut screen[(y * 255 + x) * 4 + channel];
                *under = (f64::from(graphics[source]) * (1.0 - clear) + f64::from(*under) * clear).round() as u8;
            }
        }
    }
}

#[test]
fn any_drawing_is_scaled_masked_and_clipped_by_the_rule() {
    let mut random = Rng::with_seed(1);
    let mut graphics = vec![0; CODE_START];
    random.fill(&mut graphics);
    for _ in 0..20 {
        let (mut file, mut expected) = (graphics.clone(), [0, 0, 0, 255].repeat(255 * 255));
        for _ in 0..10 {
            let mut operands = [0; 8].map(|_| if random.u8(0..8) == 0 { 255 * random.u8(0..2) } else { random.u8(..) });
            if random.bool() {
                operands.copy_within(2..4, 6);
            }
            let mut numbers = operands.map(i32::from);
            if random.bool() {
                file.extend([20].iter().chain(&operands));
            } else {
                file.extend([10, 1, 10, 1, operands[0], 10, 1, 30, 1, 99, 10, 2, 10, 1, operands[1], 10, 2, 30, 1, 99]);
                file.extend([21, 1, 2].iter().chain(&operands[2..]));
                (numbers[0], numbers[1]) = (numbers[0] - 99, numbers[1] - 99);
            }
            draw_by_the_rule(&mut expected, &graphics, numbers);
        }
        // The last drawing is never shown.
        file.extend([30, 20, 0, 0, 255, 255, 0, 0, 1, 1]);
        let mut machine = Bpf::new(Program::from_bytes(&file).unwrap());
        frame(&mut machine);
        assert!(machine.picture().rgba == expected);
    }
}

#[test]
fn the_farthest_positions_draw_nothing() {
    let mut file = [vec![200; IMAGE_BYTES], vec![0; IMAGE_BYTES], vec![10, 1, 10, 1, 1]].concat();
    file.extend([10, 1, 40, 1, 2].repeat(31));
    let draw = [21, 1, 1, 255, 255, 0, 0, 9, 9];
    file.extend([&draw[..], &[10, 1, 30, 1, 1], &draw, &[30]].concat());
    let mut machine = Bpf::new(Program::from_bytes(&file).unwrap());
    frame(&mut machine);
    assert!(!machine.picture().rgba.contains(&200));
}
