//! What the pixel editor does between two frames, on a sheet of 1024x1024 pixels.

use cartwheel_studio::picture::{Easel, Ink, Palette, Picture, Pixels, Tool, Transform};
use cartwheel_studio::{Content, Document, Point};
use divan::Bencher;

const SIDE: i32 = 1024;

fn main() {
    divan::main();
}

/// Pixel art of a sort: short runs of 40 colours on a plain ground.
fn easel(tool: Tool) -> Easel {
    let colours = Palette::standard().colours;
    let pixel =
        |x: usize, y: usize| if x % 16 < 4 || y % 16 < 4 { colours[0] } else { colours[(x / 3 * 7 + y * y) % 40] };
    let mut easel = Easel::new(Picture::new(Pixels::from_fn(SIDE as u32, SIDE as u32, pixel)));
    easel.tool = tool;
    easel
}

/// One move of the pointer, 16 pixels across and down, far from where it was pressed.
#[divan::bench(args = [Tool::Pencil, Tool::Ellipse, Tool::Move])]
fn drag(bencher: Bencher, tool: Tool) {
    let pressed = || {
        let mut easel = easel(tool);
        easel.press(Point::new(8, 8), Ink::Colour, false);
        easel.drag(Point::new(900, 900), false);
        easel
    };
    bencher.with_inputs(pressed).bench_local_refs(|easel| easel.drag(Point::new(916, 916), false));
}

#[divan::bench]
fn fill_the_ground(bencher: Bencher) {
    bencher
        .with_inputs(|| easel(Tool::Fill))
        .bench_local_refs(|easel| easel.press(Point::default(), Ink::Colour, false));
}

#[divan::bench]
fn turn_and_undo(bencher: Bencher) {
    let mut easel = easel(Tool::Select);
    bencher.bench_local(|| {
        easel.transform(Transform::Turn);
        easel.history.undo()
    });
}

/// After each stroke.
#[divan::bench]
fn list_colours(bencher: Bencher) {
    let easel = easel(Tool::Pencil);
    bencher.bench_local(|| Palette::of_picture(easel.picture()));
}

/// On another thread, for the running game and the draft.
#[divan::bench]
fn encode_quickly(bencher: Bencher) {
    let easel = easel(Tool::Pencil);
    bencher.bench_local(|| easel.picture().to_bytes_quickly());
}
